"""Linear algebra on bare arrays over a `Field`. No function here changes its arguments."""

from __future__ import annotations

import numpy as np

from ecc_sym.algebra.field import Field
from ecc_sym.errors import InputError
from ecc_sym.kernels.bits import pack, unpack
from ecc_sym.kernels.elimination import reduce_binary, reduce_rows
from ecc_sym.kernels.lanes import LINE
from ecc_sym.kernels.products import add_binary_product, add_product, binary_table, take_pivots
from ecc_sym.limits import Budget, one_blas_thread, require_memory

_SLICE = 1 << 27  # element operations between looks at the clock: about 0.1 s
_BLOCK = 1 << 22  # entries converted to floating point at a time
_CACHED = 1 << 17  # entries of a product that stay in the cache while they are reduced
# Work in blocks pays from about this many element operations, and this many rows.
_LARGE, _TALL = 1 << 24, 192
_SLIGHT = 1 << 13  # element operations that take less time than packing bits does


def zeros(field: Field, rows: int, columns: int) -> np.ndarray:
    """A zero matrix, refused if it and a working copy would not fit in memory."""
    require_memory(2 * rows * columns * field.dtype.itemsize, f"a {rows} × {columns} matrix")
    return np.zeros((rows, columns), field.dtype)


def identity(field: Field, size: int) -> np.ndarray:
    matrix = zeros(field, size, size)
    np.fill_diagonal(matrix, 1)
    return matrix


def block_diagonal(field: Field, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    height, width = first.shape
    matrix = zeros(field, height + len(second), width + second.shape[1])
    matrix[:height, :width], matrix[height:, width:] = first, second
    return matrix


def vandermonde(field: Field, points: np.ndarray, scales: np.ndarray, height: int) -> np.ndarray:
    """The rows (vⱼ·aⱼ^i) for i < height.

    A scale beyond the points is that of the point at infinity, whose column is (0, …, 0, v).
    """
    matrix, finite = zeros(field, height, len(scales)), len(points)
    for i, row in enumerate(matrix):
        row[:finite] = field.multiply(matrix[i - 1, :finite], points) if i else scales[:finite]
    matrix[-1:, finite:] = scales[finite:]
    return matrix


def row_reduce(
    field: Field, matrix: np.ndarray, budget: Budget | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The reduced row echelon form without its zero rows, and its pivot columns."""
    height, width = matrix.shape
    require_memory(2 * matrix.nbytes, f"reducing a {height} × {width} matrix")
    pivots = np.empty(min(height, width), np.int64)
    binary = field.order == 2 and len(pivots) * matrix.size > _SLIGHT
    work = len(pivots) * matrix.size if len(pivots) >= _TALL else 0
    unit = LINE if work >= _LARGE else 1
    rows = pack(matrix, unit) if binary else np.array(matrix, field.dtype, order="C")
    if binary and work >= _LARGE:
        rank = _reduce_words(rows, pivots, budget)
    elif work >= 4 * _LARGE and field.compiled and (field.order <= 256 or field.degree == 1):
        rank = _reduce_panels(field, rows, pivots, budget)
    else:
        rank = _reduce_columns(field, rows, width, pivots, budget)
    return unpack(rows[:rank], width) if binary else rows[:rank], pivots[:rank]


def _reduce_columns(
    field: Field, rows: np.ndarray, width: int, pivots: np.ndarray, budget: Budget | None
) -> int:
    """Gauss–Jordan elimination in place, a column at a time. Returns the rank."""
    rank, step = 0, max(1, _SLICE // max(1, rows.size)) if field.compiled else 1
    for start in range(0, width, step):
        stop = min(start + step, width)
        if rows.dtype == np.uint64:
            rank = reduce_binary(rows, pivots, rank, start, stop)
        elif field.compiled:
            rank = reduce_rows(field.tables, rows, pivots, rank, start, stop)
        else:
            rank = _clear_column(field, rows, pivots, rank, start)
        if rank == len(rows):
            break
        _check(budget)
    return rank


def _reduce_words(rows: np.ndarray, pivots: np.ndarray, budget: Budget | None) -> int:
    """The same on packed bits, clearing the 64 columns of a word by one product."""
    rank, table = 0, binary_table()
    for word in range(rows.shape[1]):
        block = np.zeros((64, rows.shape[1]), np.uint64)
        before, rank = rank, take_pivots(rows, word, pivots, rank, block)
        if rank > before:
            add_binary_product(rows, rows[:, word].copy(), block, word, table)
            rows[before:rank] = block[pivots[before:rank] & 63]
        if rank == len(rows):
            break
        _check(budget)
    return rank


def _reduce_panels(
    field: Field, rows: np.ndarray, pivots: np.ndarray, budget: Budget | None
) -> int:
    """The same over a larger field, clearing a panel of columns by one product."""
    rank, step = 0, 96 if _suits_blas(field) else 48
    for start in range(0, rows.shape[1], step):
        # Rows that span the panel: usually the next few, and else all are looked at.
        panel = rows[rank:, start : start + step]
        chosen = row_reduce(field, panel[: step + 8].T)[1]
        if len(chosen) < step and panel[step + 8 :].any():
            chosen = row_reduce(field, panel.T, budget)[1]
        if not len(chosen):
            continue
        block, found = row_reduce(field, rows[rank + chosen, start:], budget)
        stop = rank + len(chosen)
        near = chosen < len(chosen)  # the others change places with rows that are in the way
        rows[rank + chosen[~near]] = rows[rank + non_pivots(chosen[near], len(chosen))]
        _add_product(field, rows, start, field.negate(rows[:, start + found]), block, budget)
        rows[rank:stop, start:], pivots[rank:stop], rank = block, start + found, stop
        if rank == len(rows):
            break
    return rank


def _check(budget: Budget | None) -> None:
    if budget is not None:
        budget.check()


def _clear_column(field: Field, rows: np.ndarray, pivots: np.ndarray, rank: int, j: int) -> int:
    """One step of the reduction, for fields too large for tables."""
    candidates = np.flatnonzero(rows[rank:, j])
    if not candidates.size:
        return rank
    found = rank + candidates[0]
    pivot = field.divide(rows[found], rows[found, j])
    rows[found] = rows[rank]
    rows[:] = field.subtract(rows, field.multiply(rows[:, j, None], pivot))
    rows[rank], pivots[rank] = pivot, j
    return rank + 1


def rank(field: Field, matrix: np.ndarray) -> int:
    return len(row_reduce(field, matrix)[1])


def non_pivots(pivots: np.ndarray, width: int) -> np.ndarray:
    """The other columns, in order."""
    taken = np.zeros(width, bool)
    taken[pivots] = True
    return (~taken).nonzero()[0]


def moved_to_front(columns: np.ndarray, width: int) -> np.ndarray:
    """These columns, and then the others in order."""
    return np.concatenate([columns, non_pivots(columns, width)])


def complement_rows(field: Field, reduced: np.ndarray, pivots: np.ndarray) -> np.ndarray:
    """A basis of the words orthogonal to a reduced matrix: (−Aᵗ | I) for (I | A)."""
    free = non_pivots(pivots, reduced.shape[1])
    rows = zeros(field, len(free), reduced.shape[1])
    rows[np.arange(len(free)), free] = 1
    rows[:, pivots] = field.negate(reduced.take(free, axis=1)).T
    return rows


def matmul(
    field: Field, left: np.ndarray, right: np.ndarray, budget: Budget | None = None
) -> np.ndarray:
    """left·right, for two matrices."""
    (height, inner), width = left.shape, right.shape[1]
    p = field.characteristic
    if p == field.order < 128 and inner < 1024 and 0 < left.size * width <= _CACHED:
        _check(budget)
        sums = _exact_product(left, right, "float32")  # below 2²⁴, and too few for BLAS's threads
        return (sums - sums // p * p).astype(np.uint8)
    result = zeros(field, height, width)
    if field.order == 2 and height >= _TALL and result.size * inner >= _LARGE:
        masks, rows = pack(left), pack(right, LINE)
        sums, table = np.zeros((height, rows.shape[1]), np.uint64), binary_table()
        for word in range(masks.shape[1]):
            add_binary_product(sums, masks[:, word].copy(), rows[64 * word :][:64], 0, table)
            _check(budget)
        return unpack(sums, width)
    if result.size and inner:
        _add_product(field, result, 0, left, right, budget)
    return result


def _suits_blas(field: Field) -> bool:
    """Tables of rows win where one spans several rows, or where adding is exclusive or."""
    return field.characteristic > 2 and field.order > 5 and (field.degree == 1 or field.order < 256)


def _add_product(
    field: Field,
    target: np.ndarray,
    start: int,
    left: np.ndarray,
    right: np.ndarray,
    budget: Budget | None,
) -> None:
    """Add left·right to the columns of `target` from `start` on, in blocks."""
    (height, inner), width = left.shape, right.shape[1]
    p, m = field.characteristic, field.degree
    if m == 1:  # for a small product BLAS is as good, and needs no compiling
        by_blas = _suits_blas(field) or height < _TALL or height * right.size < _LARGE
    else:
        by_blas = _suits_blas(field) and min(height, inner) >= 32
    by_blas &= (m * inner + 1) * (p - 1) ** 2 < 1 << 53
    spread = m * m if by_blas else 1
    columns = max(1, min(width, _BLOCK // (inner * spread)))
    work = _SLICE * (16 if by_blas or (field.order <= 256 and (m == 1 or p == 2)) else 1) // spread
    rows = max(1, min(_BLOCK // max(inner, columns), work // (inner * columns)))
    for j in range(0, width, columns):
        part = np.array(right[:, j : j + columns], field.dtype, order="C")
        for i in range(0, height, rows):
            factors = left[i : i + rows]
            sums = target[i : i + rows, start + j : start + j + columns]
            if by_blas:
                (_add_by_blas if m == 1 else _add_by_digits)(field, sums, factors, part)
            elif field.compiled:
                factors = np.array(factors, field.dtype, order="C")
                add_product(field.tables, target[i : i + rows], start + j, factors, part)
            else:
                for column, row in zip(factors.T, part):
                    sums[:] = field.add(sums, field.multiply(column[:, None], row))
            _check(budget)


def _add_by_blas(field: Field, target: np.ndarray, left: np.ndarray, right: np.ndarray) -> None:
    """Every partial sum is an integer that the float type holds exactly, so BLAS is exact."""
    p = field.characteristic
    real = "float32" if (len(right) + 1) * (p - 1) ** 2 < 1 << 24 else "float64"
    factors, rows = right.astype(real), max(64, _CACHED // right.shape[1])
    with one_blas_thread:
        for i in range(0, len(left), rows):
            sums = _exact_product(left[i : i + rows], factors, real)
            sums += target[i : i + rows].astype(sums.dtype)
            target[i : i + rows] = sums - sums // p * p  # NumPy's % is several times slower


def _exact_product(left: np.ndarray, right: np.ndarray, real: str) -> np.ndarray:
    with np.errstate(invalid="ignore"):  # some BLAS raise it on finite input
        sums = left.astype(real) @ right.astype(real, copy=False)
    return np.asarray(sums.astype(real.replace("float", "int")))


def _add_by_digits(field: Field, target: np.ndarray, left: np.ndarray, right: np.ndarray) -> None:
    """A product over GF(p^m) as one over GF(p), of the digits of `left` by those of xⁱ·right."""
    p, m = field.characteristic, field.degree
    places = p ** np.arange(m, dtype=np.int32)
    spelt = (np.arange(field.order, dtype=np.int32)[:, None] // places % p).astype(field.dtype)
    multiples = field.multiply(right[:, None], places[:, None]).reshape(m * len(right), -1)
    sums, factors, rows = (spelt.take(a, 0).reshape(len(a), -1) for a in (target, left, multiples))
    _add_by_blas(field, sums, factors, rows)
    target[:] = sum(sums[:, i::m] * place for i, place in enumerate(places.tolist()))


def inverse(field: Field, matrix: np.ndarray, budget: Budget | None = None) -> np.ndarray:
    """The inverse of a square matrix."""
    size = len(matrix)
    reduced, pivots = row_reduce(field, np.hstack([matrix, identity(field, size)]), budget)
    if size and pivots[-1] != size - 1:
        raise InputError("the matrix is singular, so it has no inverse")
    return reduced[:, size:]


def leading_entries(rows: np.ndarray) -> np.ndarray:
    """The first non-zero entry of each row, and 1 for a zero row."""
    if not rows.shape[1]:
        return np.ones(len(rows), rows.dtype)
    leading = rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)]
    leading[leading == 0] = 1
    return leading


def normalise_rows(field: Field, rows: np.ndarray) -> np.ndarray:
    """Each row scaled to begin with 1: one name for each point of projective space."""
    return rows if field.order == 2 else field.divide(rows, leading_entries(rows)[:, None])


def fingerprint(matrix: np.ndarray) -> bytes:
    """Bytes that are equal just when two arrays of one shape and field are, on any machine."""
    if matrix.dtype == object:
        return ",".join(map(hex, matrix.flat)).encode()
    return matrix.tobytes() if matrix.itemsize == 1 else matrix.astype(">u4").tobytes()
