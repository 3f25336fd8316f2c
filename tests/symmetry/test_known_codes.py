"""Codes whose groups are published, or follow from theory."""

import hashlib
import math

import numpy as np
import pytest

import ecc_sym as ecc
from ecc_sym.symmetry.pipeline import CANONICAL_VERSION
from oracle import PlainField, cases


def case(name):
    return ecc.LinearCode(cases()[name]["generator"], cases()[name]["q"])


def scrambled(code, kind, seed):
    """A randomly mapped copy, in a random basis."""
    space, rng = code._space, np.random.default_rng(seed)
    image = ecc.MonomialMap.random(code.length, space.field, kind, rng)(code)._space
    messages = space.field.random((code.dimension + 30, code.dimension), rng)
    return ecc.LinearCode(image.encode(messages), space.field)


@pytest.mark.parametrize("name", cases())
def test_reference_code(name):
    C, known = case(name), cases()[name]
    assert (C.PAut().order(), C.MAut().order()) == (known["paut"], known["maut"])
    assert all(g(C) == C for g in C.PAut().generators + C.MAut().generators)
    assert C.PAut() <= C.MAut()
    for kind in ("permutation", "monomial")[known["q"] == 2 :]:
        D = scrambled(C, kind, 1)
        assert C.find_equivalence(D, kind)(C) == D
        assert C.canonical_form(kind)[0] == D.canonical_form(kind)[0]


@pytest.mark.parametrize("name", ["golay-12", "hexacode", "rs-9-4", "padded-tetracode"])
def test_the_matrix_multiplies_out(name):
    C, q = case(name), cases()[name]["q"]
    D = scrambled(C, "monomial", 2)
    product = PlainField(q).matmul(
        C.generator_matrix.tolist(), C.find_equivalence(D).matrix.tolist()
    )
    assert ecc.LinearCode(product, q) == D


@pytest.mark.parametrize("names", [("e8+e8", "d16+"), ("rm-2-5", "xqr-32")])
def test_equal_weights_are_not_enough(names):
    C, D = map(case, names)
    assert C.weight_distribution() == D.weight_distribution()
    verdict = C.compare(D)
    assert not verdict
    assert verdict.reason == "the canonical forms differ"
    assert verdict.verify()


def test_canonical_forms_change_only_with_their_version():
    digest = hashlib.sha256()
    for name in cases():
        for kind in ("permutation", "semilinear"):
            if name != "pless-36":
                digest.update(case(name).canonical_form(kind)[0]._space.key())
    assert {CANONICAL_VERSION: digest.hexdigest()[:16]} == {2: "b77d1d8b1bf632ae"}


@pytest.mark.parametrize(("q", "k"), [(16, 9), (32, 5), (49, 20), (256, 100), (257, 3)])
def test_full_length_reed_solomon(q, k):
    C = ecc.families.reed_solomon(q, k, q)
    assert C.MAut().order() == q * (q - 1) ** 2
    assert C.PAut().order() == q * (q - 1)


@pytest.mark.parametrize(("q", "order"), [(257, 256 * 4), (2**16, 65535 * 4), (2**61 - 1, None)])
def test_four_points_on_a_line_over_large_fields(q, order):
    """Four points in general position are kept by the Klein four-group alone."""
    C = ecc.LinearCode([[1, 0, 1, 1], [0, 1, 1, 77]], q)
    assert C.MAut().order() == (order or 4 * (q - 1))
    D = scrambled(C, "monomial", 3)
    assert C.find_equivalence(D)(C) == D
    assert not C.is_equivalent(ecc.LinearCode([[1, 0, 1, 1], [0, 1, 1, 5]], q))


def test_a_conjugate_that_is_only_semilinearly_equivalent():
    C = ecc.families.random(9, 4, 8, seed=1)
    D = ecc.MonomialMap(range(9), None, 8, frobenius=1)(C)
    assert not C.is_equivalent(D)
    assert C.find_equivalence(D, "semilinear").frobenius == 1
    assert C.find_equivalence(D, "general")(C) == D


def test_huge_symmetric_groups():
    assert ecc.families.parity_check(500, 3).MAut().order() == 2 * math.factorial(500)
    assert ecc.LinearCode([[0] * 300], 5).MAut().order() == 4**300 * math.factorial(300)
    pairs = np.repeat(np.eye(40, dtype=int), 2, axis=1)
    d80_plus = ecc.LinearCode([*(pairs[1:] + pairs[0]), [0, 1] * 40], 2)
    assert d80_plus.PAut().order() == 2**39 * math.factorial(40)


def test_different_shapes_and_fields():
    C = ecc.LinearCode(["110"], 2)
    assert C.compare(ecc.LinearCode(["1100"], 2)).reason == "the lengths differ: 3 against 4"
    assert C.compare(C.dual()).reason == "the dimensions differ: 1 against 2"
    with pytest.raises(ecc.InputError, match="different fields"):
        C.compare(ecc.LinearCode(["110"], 3))
    with pytest.raises(ecc.InputError, match="kind must be"):
        C.compare(C, "linear")
    with pytest.raises(ecc.InputTypeError, match="LinearCode is expected"):
        C.compare(["110"])


@pytest.mark.parametrize(
    ("first", "second", "q", "kind", "reason"),
    [
        ("1110;0011", "1100;0011", 2, "monomial", "1 against 2 that occur exactly 2 times"),
        ("1011;0112", "1022;0113", 5, "permutation", "hull dimensions differ: 0 against 1"),
        ("1001;0101;0011", "1001;0101;0010", 5, "monomial", "0 against 4 words of weight 1"),
    ],
)
def test_reasons(first, second, q, kind, reason):
    verdict = ecc.LinearCode(first, q).compare(ecc.LinearCode(second, q), kind)
    assert reason in verdict.reason
    assert verdict.verify()
    assert verdict.proof.verify()
