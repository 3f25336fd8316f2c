import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ecc_sym as ecc
import oracle
from ecc_sym.algebra import subspace
from ecc_sym.algebra.field import field_on
from ecc_sym.algebra.subspace import Subspace
from plain_algebra import plain


@st.composite
def pairs(draw):
    """A field and two matrices of one width, few enough words to list."""
    q, polynomial, longest = draw(
        st.sampled_from([(2, None, 6), (3, None, 4), (4, None, 4), (9, 10, 3)])
    )
    field, n = field_on(q, polynomial), draw(st.integers(1, longest))
    rows = st.lists(st.lists(st.integers(0, q - 1), min_size=n, max_size=n), max_size=n + 1)
    return field, *(field.array(draw(rows)).reshape(-1, n) for _ in range(2))


def listed(space):
    return oracle.span(plain(space.field), [[0] * space.length, *space.basis.tolist()])


@given(pairs())
def test_the_lattice_matches_brute_force(pair):
    field, first, second = pair
    slow, a, b = plain(field), Subspace.span(field, first), Subspace.span(field, second)
    everything = list(itertools.product(range(field.order), repeat=a.length))
    words = oracle.span(slow, [[0] * a.length, *first.tolist()])
    assert listed(a) == words
    assert a.contains(field.array(everything)).tolist() == [x in words for x in everything]
    assert listed(a & b) == words & listed(b)
    assert listed(a + b) == oracle.span(slow, [*words, *listed(b)])
    dual = {x for x in everything if not any(slow.dot(x, row) for row in first.tolist())}
    assert listed(a.dual()) == dual
    assert listed(a.hull()) == words & dual
    assert a.hull(field.degree // 2) == a & a.dual().conjugate(field.degree // 2)
    assert listed(a.restrict(np.arange(a.length)[::-2])) == {word[::-2] for word in words}
    for result in (Subspace.kernel(field, first), a.dual(), a.conjugate(1)):
        again = Subspace.span(field, result.basis)
        assert (result, result.pivots.tolist()) == (again, again.pivots.tolist())


@given(pairs())
def test_equality_hashing_and_pickling(pair):
    field, first, second = pair
    a, b = Subspace.span(field, first), Subspace.span(field, second)
    assert (a == b) == (listed(a) == listed(b))
    copy = pickle.loads(pickle.dumps(Subspace.span(field, first[::-1])))
    assert (copy, hash(copy), copy.key()) == (a, hash(a), a.key())
    assert not copy.basis.flags.writeable


def test_zero_spaces_of_different_lengths_or_fields_differ():
    zeros = {Subspace.span(field_on(q), np.zeros((1, n), np.uint8)) for q in (2, 3) for n in (1, 2)}
    assert len(zeros) == 4


@pytest.mark.parametrize("batch", [1, 20, 1000])
def test_batches_count_through_the_messages(batch, monkeypatch):
    monkeypatch.setattr(subspace, "_BATCH", batch)
    space = Subspace.span(field_on(3), np.eye(3, 4, dtype=np.uint8))
    expected = [[*message, 0] for message in itertools.product(range(3), repeat=3)]
    assert np.vstack(list(space.batches())).tolist() == expected


@pytest.mark.parametrize("k", [2, 5])
def test_what_is_kept_is_what_a_fresh_subspace_gives(k):
    field = field_on(4)
    rows = field.random((k, 7), np.random.default_rng(k))
    space = Subspace.span(field, rows)
    for twist in (0, 1, 1, 0):
        assert np.array_equal(space.gram(twist), Subspace.span(field, rows).gram(twist))
        assert not space.gram(twist).flags.writeable
    assert not np.array_equal(space.gram(0), space.gram(1))
    assert space.smaller_side() is space.smaller_side()
    assert space.smaller_side() == (space if k == 2 else Subspace.kernel(field, rows))


@pytest.mark.parametrize("k", [30, 50])
def test_a_comparison_forms_each_gram_matrix_once(k, monkeypatch):
    code = ecc.LinearCode(np.random.default_rng(0).integers(0, 2, (k, 80)), 2)
    copy = ecc.MonomialMap.random(80, 2, seed=1)(code)
    shapes, matmul = [], subspace.matrices.matmul

    def noting(field, left, right, budget=None):
        shapes.append((*left.shape, right.shape[1]))
        return matmul(field, left, right, budget)

    monkeypatch.setattr(subspace.matrices, "matmul", noting)
    assert code.is_equivalent(copy)
    assert shapes.count((30, 80, 30)) == 2
