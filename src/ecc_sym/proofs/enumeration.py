"""The checker's own ways of counting words by weight, and of bounding a distance.

They are plain NumPy and share nothing with `weights`. Each has a cost that is known before it
starts, so that a file cannot ask for more work than the checker is allowed.
"""

from __future__ import annotations

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.limits import require_memory
from ecc_sym.proofs.checker import Checker
from ecc_sym.proofs.codes import as_words, effort, reduction_cost
from ecc_sym.proofs.sweeps import NEVER, combination_count, combinations, packed, weights, word_cost


def listing_cost(field: Field, k: int, n: int) -> int:
    """The work of `distribution`."""
    return combination_count(field.order, k, k) * word_cost(field, n)


def distribution(field: Field, basis: np.ndarray, checker: Checker) -> list[int]:
    """The number of words of each weight in the span of independent rows."""
    k, n = basis.shape
    checker.spend(listing_cost(field, k, n))
    counts = np.zeros(n + 1, np.int64)
    for _, block, _ in combinations(field, packed(field, basis), k, checker):
        counts += np.bincount(weights(field, block), minlength=n + 1)
    return [1, *(count * (field.order - 1) for count in counts[1:].tolist())]


def divisor(space: Subspace, checker: Checker) -> int:
    """The greatest of 4 and 2 (for q = 2), 3 (q = 3) or 2 (q = 4) that divides all weights, or 1.

    A weight is x·x modulo 3 over GF(3), and x·x̄ modulo 2 over GF(4). Over GF(2), the weight of
    x + y is that of x plus that of y, less twice their overlap.
    """
    q = space.field.order
    if q > 4:
        return 1
    checker.spend(reduction_cost(space.field, *space.basis.shape))
    orthogonal = not space.gram(int(q == 4), checker.budget).any()
    if q > 2:
        return {3: 3, 4: 2}[q] if orthogonal else 1
    row_weights = np.count_nonzero(space.basis, axis=1)
    return int(np.gcd.reduce(row_weights, initial=4 if orthogonal else 2))


def syndrome_cost(space: Subspace, d: int) -> int:
    """The work of `columns_independent`."""
    field, n, q = space.field, space.length, space.field.order
    if not field.compiled or space.dimension == n:
        return NEVER
    redundancy = n - space.dimension
    each = word_cost(field, redundancy) + (100 if q == 2 and redundancy <= 64 else 600)
    if q > 2:
        each += 20 * redundancy  # for scaling it to begin with 1
    return n * redundancy + combination_count(q, n, d // 2) * each


def columns_independent(space: Subspace, d: int, checker: Checker) -> bool:
    """Whether every d − 1 columns of a check matrix are independent.

    A dependency splits into two halves with proportional sums, of at most ⌊(d−1)/2⌋ and ⌊d/2⌋
    columns. So the smaller halves are sorted, and the larger are looked up among them.
    """
    field, t = space.field, (d - 1) // 2
    checker.spend(syndrome_cost(space, d))
    columns = packed(field, np.ascontiguousarray(space.check_matrix().T))
    count = combination_count(field.order, len(columns), t)
    require_memory(3 * count * max(8, columns[0].nbytes), "sorting the syndromes")

    def keys(block: np.ndarray) -> np.ndarray:
        raw = np.ascontiguousarray(matrices.normalise_rows(field, block)).view(np.uint8)
        if raw.shape[1] > 8:
            return raw.view(f"V{raw.shape[1]}").ravel()
        return np.pad(raw, ((0, 0), (0, 8 - raw.shape[1]))).view(np.uint64).ravel()

    halves = [keys(block) for _, block, _ in combinations(field, columns, t, checker)]
    seen = np.sort(np.concatenate([keys(np.zeros_like(columns[:1])), *halves]))
    if (seen[1:] == seen[:-1]).any():
        return False
    for used, block, _ in combinations(field, columns, 0 if d % 2 else t + 1, checker):
        if used > t:
            sums = np.sort(keys(block))
            if (seen[np.searchsorted(seen, sums) % len(seen)] == sums).any():
                return False
    return True


def is_cauchy(space: Subspace, checker: Checker) -> bool:
    """Whether the code is (I | A) for a generalised Cauchy matrix A, and so is MDS.

    That is so if the inverses of the entries are the determinants |u_i v_j| of distinct points of
    a projective line: a matrix of rank 2 with no two rows and no two columns proportional.
    """
    field = space.field
    block = space.basis[:, matrices.non_pivots(space.pivots, space.length)]
    if not block.all():
        return False
    if min(block.shape) <= 1:
        return True
    checker.spend(20 * block.size * effort(field))
    inverses = field.invert(block)
    for side in (inverses, inverses.T):
        if len(set(as_words(matrices.normalise_rows(field, side)))) < len(side):
            return False
    checker.spend(reduction_cost(field, *block.shape))
    return len(matrices.row_reduce(field, inverses, checker.budget)[1]) == 2


def pair_counts(words: np.ndarray, checker: Checker) -> list[int]:
    """The number of ordered pairs of rows at each distance."""
    size, n = words.shape
    checker.spend(pair_cost(size, n))
    counts, columns = np.zeros(n + 1, np.int64), np.ascontiguousarray(words.T)
    for i in range(1, size):
        checker.budget.check()
        distances = (columns[:, :i] != columns[:, i, None]).sum(axis=0, dtype=np.int32)
        counts += np.bincount(distances, minlength=n + 1)
    return [size, *(2 * counts[1:]).tolist()]


def pair_cost(size: int, n: int) -> int:
    return size * size * (n + 4) // 4
