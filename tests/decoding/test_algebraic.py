import itertools
import pickle

import galois
import numpy as np
import pytest

from ecc_sym import families
from ecc_sym.algebra.field import field_on
from ecc_sym.algebra.inner import inner
from plain_algebra import corrupt, words

GRS = families.generalised_reed_solomon

SMALL = {
    "binary BCH": lambda: families.bch(15, 5),
    "BCH from α^0": lambda: families.bch(9, 4, first=0),
    "zero code": lambda: families.bch(7, 5, first=0),
    "ternary BCH": lambda: families.bch(8, 5, 3),
    "BCH over GF(4)": lambda: families.bch(5, 3, 4, first=2),
    "RS with 0": lambda: families.reed_solomon(5, 1, 5),
    "RS with ∞, even r": lambda: families.reed_solomon(6, 2, 5),
    "RS with ∞, odd r": lambda: families.reed_solomon(6, 3, 5),
    "RS with ∞, r = 2": lambda: families.reed_solomon(5, 3, 4),
    "RS with ∞, r = 1": lambda: families.reed_solomon(4, 3, 3),
    "full space": lambda: families.reed_solomon(4, 4, 3),
    "generalised RS": lambda: GRS([5, 0, 2, 7], 2, 9, multipliers=[3, 8, 1, 4]),
    "binary Goppa": lambda: families.goppa("x^2 + x + 1", extension=8),
    "Goppa with a square": lambda: families.goppa("x^2", extension=8),
    "ternary Goppa": lambda: families.goppa("x^2 + 2", extension=9),
}

# Codes far beyond any table, with the radius that their design promises.
LARGE = {
    "BCH 1023": (lambda: families.bch(1023, 101), 50),
    "BCH 242 over GF(3)": (lambda: families.bch(242, 41, 3), 20),
    "BCH 255 over GF(4)": (lambda: families.bch(255, 31, 4, first=7), 15),
    "BCH over a user's GF(9)": (lambda: families.bch(80, 19, field_on(9, 10)), 9),
    "BCH split by GF(2^23)": (lambda: families.bch(47, 5), 2),
    "BCH split by GF(3^16)": (lambda: families.bch(170, 9, 3), 4),
    "BCH split by GF(4^11)": (lambda: families.bch(69, 7, 4), 3),
    "RS 255": (lambda: families.reed_solomon(255, 127, 256), 64),
    "RS 258 over GF(257)": (lambda: families.reed_solomon(258, 200, 257), 29),
    "RS over GF(2^16)": (lambda: families.reed_solomon(300, 240, 2**16), 30),
    "RS over GF(2^61 − 1)": (lambda: families.reed_solomon(30, 10, 2**61 - 1), 10),
    "generalised RS": (lambda: GRS(range(70), 30, 81, multipliers=range(5, 75)), 20),
    "Goppa 1024": (lambda: families.goppa("x^31 + x^3 + 1", extension=1024), 31),
}


@pytest.mark.parametrize("name", SMALL)
def test_just_the_words_within_the_radius_are_corrected(name):
    code = SMALL[name]()
    field, decoder = inner(code).field, inner(code).facts.decoder
    everything = field.array(list(itertools.product(range(field.order), repeat=code.length)))
    expected, near = everything.copy(), np.zeros(len(everything), bool)
    for codeword in words(code):
        sphere = np.count_nonzero(everything != field.array(codeword), axis=1) <= decoder.radius
        assert not near[sphere].any()
        expected[sphere], near[sphere] = codeword, True
    corrected, found = decoder.correct(everything)
    assert np.array_equal(found, near)
    assert np.array_equal(corrected, expected)


@pytest.mark.parametrize("name", LARGE)
def test_large_codes_at_exactly_their_radius_and_beyond(name):
    build, radius = LARGE[name]
    code, rng = pickle.loads(pickle.dumps(build())), np.random.default_rng(0)
    field, decoder = inner(code).field, inner(code).facts.decoder
    assert decoder.radius >= radius
    sent = inner(code).space.encode(field.random((4, code.dimension), rng))
    for errors in (1, decoder.radius):
        corrected, found = decoder.correct(corrupt(field, sent, errors, rng))
        assert found.all() and np.array_equal(corrected, sent)
    corrected, found = decoder.correct(corrupt(field, sent, decoder.radius + 1, rng))
    assert inner(code).space.contains(corrected).tolist() == found.tolist()


def test_decode_needs_no_search():
    code = families.bch(1023, 101)
    sent = inner(code).generator[:20]  # more than one batch
    received = corrupt(field_on(2), sent, 50, np.random.default_rng(0))
    assert code.decode(received).tolist() == sent.tolist()


@pytest.mark.slow
def test_galois_builds_and_decodes_the_same_codes():
    pairs = [
        (families.bch(63, 11), galois.BCH(63, d=11, extension_field=galois.GF(64))),
        (families.reed_solomon(31, 19, 32), galois.ReedSolomon(31, 19, field=galois.GF(32))),
    ]
    rng = np.random.default_rng(0)
    for ours, theirs in pairs:
        sent = np.asarray(theirs.encode(theirs.field.Random((50, theirs.k), seed=1)))
        for errors in (theirs.t, theirs.t + 1):
            received = corrupt(inner(ours).field, sent, errors, rng)
            expected, counts = theirs.decode(received, output="codeword", errors=True)
            corrected, found = inner(ours).facts.decoder.correct(
                received[:, ::-1]
            )  # galois writes x^0 last
            assert found.tolist() == (counts >= 0).tolist()
            assert corrected[found, ::-1].tolist() == expected[found].tolist()
