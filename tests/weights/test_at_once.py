import random

import numpy as np
import pytest

from ecc_sym.limits import Budget
from ecc_sym.weights.at_once import AtOnce
from ecc_sym.weights.light_words import LightWords
from oracle import PlainField, random_matrix, span
from weight_oracle import FIELDS, small_matrices, subspace


def as_list(words):
    return sorted(map(tuple, words.tolist()))


def assert_lists(rows, q, ranges):
    points = [w for w in span(PlainField(q), rows) if next(filter(None, w), 0) == 1]
    lister = AtOnce(subspace(rows, q)) if points else None
    for least, most in ranges if points else ():
        expected = sorted(w for w in points if least <= len(w) - w.count(0) <= most)
        assert as_list(lister.words(least, most)) == expected


@pytest.mark.parametrize("q", [q for q in FIELDS if q <= 256])
def test_it_lists_what_brute_force_does(q):
    for rows in small_matrices(q, 8):
        n = len(rows[0])
        assert_lists(rows, q, [(least, w) for w in range(1, n + 1) for least in (1, w)])


@pytest.mark.parametrize("n", [12, 63, 64, 65, 129])
@pytest.mark.parametrize(("q", "k"), [(2, 9), (3, 5), (4, 4), (7, 3), (9, 3), (27, 2)])
def test_lengths_around_a_machine_word(q, k, n):
    typical = n * (q - 1) // q
    rows = random_matrix(random.Random(n), k, n, q)
    assert_lists(rows, q, [(1, typical - 4), (typical - 2, typical), (1, n)])


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(("q", "n", "k"), [(2, 44, 22), (2, 70, 24), (3, 25, 12), (8, 15, 6)])
def test_sparse_codes_whose_information_sets_must_overlap(q, n, k, seed):
    rng = np.random.default_rng(seed)
    rows = rng.integers(1, q, (k, n)) * (rng.random((k, n)) < 0.1 + 0.05 * seed)
    space = subspace(rows, q)
    lister, planned = AtOnce(space), LightWords(space, "information-sets")
    for w in range(1, 7):
        assert as_list(lister.words(1, w)) == as_list(planned.up_to(w, Budget(), 10**6))


def test_it_declines_what_is_far_off_or_crowded_and_the_planner_goes_on():
    far = subspace(random_matrix(random.Random(0), 60, 120, 2), 2)
    assert AtOnce(far).words(1, 14) is None
    full = subspace(np.eye(60, dtype=int), 2)
    assert AtOnce(full).words(1, 3) is None
    light = LightWords(full)
    assert [len(light.up_to(w, Budget(), 10**6)) for w in (2, 3)] == [1830, 36050]
