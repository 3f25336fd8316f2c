import numpy as np
import pytest

import ecc_sym as ecc
from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import field_on
from ecc_sym.limits import Budget
from plain_algebra import plain, reduced

ORDERS = [2, 3, 9, 256, 257, 2**16, 1048573, 1048583, 2**61 - 1, 2**23]


@pytest.mark.parametrize("q", ORDERS)
@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (1, 1), (4, 7), (6, 3)])
def test_reduction_and_complement(q, shape):
    field = field_on(q)
    matrix = field.random(shape, np.random.default_rng(q))
    matrix[-1:], matrix[:, 1:2] = matrix[:1], 0
    before = matrix.tolist()
    rows, pivots = matrices.row_reduce(field, matrix)
    assert rows.tolist() == reduced(plain(field), before)
    assert pivots.tolist() == [np.flatnonzero(row)[0] for row in rows]
    assert matrix.tolist() == before
    checks = matrices.complement_rows(field, rows, pivots)
    assert matrices.rank(field, checks) == shape[1] - len(rows)
    assert not matrices.matmul(field, matrix, checks.T).any()


@pytest.mark.parametrize("q", ORDERS)
def test_products_in_small_blocks(q, monkeypatch):
    field, rng = field_on(q), np.random.default_rng(q)
    left, right = field.random((5, 4), rng), field.random((4, 7), rng)
    expected = plain(field).matmul(left.tolist(), right.tolist())
    assert matrices.matmul(field, left, right).tolist() == expected
    monkeypatch.setattr(matrices, "_BLOCK", 9)
    assert matrices.matmul(field, left, right).tolist() == expected
    assert matrices.matmul(field, left[:, :0], right[:0]).tolist() == [[0] * 7] * 5


@pytest.fixture
def in_blocks(monkeypatch):
    """Takes the methods for large matrices from 110 rows on, which is above any panel's width."""
    monkeypatch.setattr(matrices, "_LARGE", 1)
    monkeypatch.setattr(matrices, "_TALL", 110)


def by_entries(field, left, right):
    total = np.zeros((len(left), right.shape[1]), field.dtype)
    for column, row in zip(left.T, right):
        total = field.add(total, field.multiply(column[:, None], row))
    return total


BLOCKED = [2, 3, 4, 5, 7, 8, 9, 27, 32, 251, 256, 257, 512, 65537]


@pytest.mark.parametrize("q", BLOCKED)
@pytest.mark.parametrize("shape", [(130, 67, 129), (520, 45, 70), (111, 1, 1), (112, 9, 4200)])
def test_large_products(q, shape, in_blocks):
    field, rng = field_on(q), np.random.default_rng(q)
    left, right = field.random(shape[:2], rng), field.random(shape[1:], rng)
    left[::7] = 0
    assert np.array_equal(matrices.matmul(field, left, right), by_entries(field, left, right))


@pytest.mark.parametrize("q", BLOCKED)
@pytest.mark.parametrize(("rank", "height", "width"), [(115, 115, 300), (70, 260, 193), (128,) * 3])
def test_large_reductions_recover_the_form_that_was_hidden(q, rank, height, width, in_blocks):
    field, rng = field_on(q), np.random.default_rng(q)
    pivots = np.sort(rng.choice(width, rank, replace=False))
    form = field.random((rank, width), rng) * (np.arange(width) > pivots[:, None])
    form[:, pivots] = np.eye(rank)
    mixing = np.tril(field.random((height, rank), rng), -1)
    mixing[np.arange(rank), np.arange(rank)] = field.random(rank, rng, nonzero=True)
    for rows in (
        mixing,
        mixing * (rng.random(mixing.shape) < 0.02) | np.eye(height, rank, 0, "u1"),
    ):
        matrix = by_entries(field, np.minimum(rows, q - 1), form)[rng.permutation(height)]
        found = matrices.row_reduce(field, matrix)
        assert np.array_equal(found[0], form) and np.array_equal(found[1], pivots)


@pytest.mark.parametrize(("p", "limit"), [(251, 2**24), (1048573, 2**53), (1048583, 2**53)])
def test_products_stay_exact_where_floats_give_out(p, limit):
    field, edge = field_on(p), limit // (p - 1) ** 2
    for inner in (edge, edge + 1, edge + 9):
        row = np.full((1, inner), p - 2, field.dtype)  # odd, so that rounding would show
        assert matrices.matmul(field, row, row.T).tolist() == [[4 * inner % p]]


@pytest.mark.parametrize("q", [2, 9, 2**61 - 1])
def test_inverse(q):
    field = field_on(q)
    matrix = ecc.families.random(4, 4, q, 1)._generator
    product = matrices.matmul(field, matrix, matrices.inverse(field, matrix))
    assert product.tolist() == np.eye(4).tolist()
    with pytest.raises(ecc.InputError, match="singular"):
        matrices.inverse(field, matrix[[0, 1, 2, 0]])


def test_rows_are_scaled_to_begin_with_one():
    field = field_on(5)
    rows = field.array([[0, 2, 1], [0, 0, 0], [4, 4, 0]])
    assert matrices.normalise_rows(field, rows).tolist() == [[0, 1, 3], [0, 0, 0], [1, 1, 0]]


def test_fingerprints_do_not_depend_on_the_machine():
    assert matrices.fingerprint(field_on(257).array([1, 256])) == b"\0\0\0\1\0\0\1\0"
    first, second = field_on(2**61 - 1).array([[1, 17], [17, 1]])
    assert matrices.fingerprint(first) != matrices.fingerprint(second)


def test_limits_are_kept():
    field = field_on(3)
    with pytest.raises(ecc.SearchLimitError, match="memory"):
        matrices.zeros(field, 10**8, 10**8)
    with pytest.raises(ecc.SearchLimitError, match="did not finish"):
        matrices.row_reduce(field, np.ones((3, 3), field.dtype), Budget(0))
    for size in (3, 300):
        with pytest.raises(ecc.SearchLimitError, match="did not finish"):
            matrices.matmul(field, *np.ones((2, size, size), field.dtype), Budget(0))
