"""Ways to find an [n, k] code of distance at least d.

Each does a fixed amount of work, so that the answer does not depend on the machine, and returns
None if that finds nothing. None refutes nothing.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ecc_sym.algebra import matrices, polynomials
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.algebra.words import counting
from ecc_sym.codes.facts import with_parity
from ecc_sym.limits import Budget
from ecc_sym.proofs.checker import ALLOWANCE
from ecc_sym.proofs.macwilliams import may_be_even
from ecc_sym.proofs.sweeps import combination_count, word_cost
from ecc_sym.weights.distance import DistanceSearch

MOST_ENTRIES = 1 << 21  # of a generator matrix, which the proof must hold
LARGEST_FIELD = 256
_MOST_SYNDROMES, _GREEDY_WORK = 1 << 24, 1 << 29
_LONGEST_CYCLIC, _MOST_CYCLIC = 265, 48
_MOST_POINTS, _SWAP_WORK = 1400, 1 << 31
# Among more points than these, swaps are tried only where a random code has few light words.
_FEW_POINTS, _FEW_LIGHT_WORDS = 160, 30


def cut(code: Subspace, k: int, punctured: int) -> Subspace:
    """The code shortened to dimension k, and then punctured."""
    gone = code.dimension - k
    rows = np.delete(code.basis[gone:], code.pivots[:gone], axis=1)
    return Subspace.span(code.field, rows[:, : rows.shape[1] - punctured])


def stretched(code: Subspace, n: int) -> Subspace:
    """The code made up to length n by repeating columns."""
    return Subspace(code.field, code.basis[:, np.arange(n) % code.length], code.pivots)


def outright(field: Field, n: int, k: int, d: int) -> Subspace | None:
    """The zero code, or a `separable` one."""
    if k == 0:
        return Subspace.span(field, matrices.zeros(field, 0, n))
    if k * n > MOST_ENTRIES // (1 if field.compiled else 1000) or k + d - 1 > n:
        return None
    if k == 1 or d <= 2 or k + d - 1 <= field.order + 1:
        return separable(field, n, k, d)
    return None


def separable(field: Field, n: int, k: int, d: int) -> Subspace:
    """(I | A) with every minor of A non-zero: repetition, parity-check and Reed–Solomon codes."""
    if k == 1 or d <= 2:
        rows = np.hstack([matrices.identity(field, k), np.ones((k, d - 1), field.dtype)])
        return stretched(Subspace.span(field, rows), n)
    # A Cauchy matrix on all but one of the points, and a column of ones for infinity.
    points = field.array(np.arange(min(n, field.order + 1) - 1))
    cauchy = field.invert(field.subtract(points[:k, None], points[k:]))
    rows = np.hstack([matrices.identity(field, k), np.ones((k, 1), field.dtype), cauchy])
    # Repeated columns would hide the Cauchy form from the checker.
    return Subspace.span(field, np.pad(rows, ((0, 0), (0, n - rows.shape[1]))))


def light_words_expected(n: int, k: int, d: int, q: int) -> int:
    """The words of weight below d in a random code, up to scalars; an even one, if it may be."""
    step = 2 if may_be_even(d, q) else 1
    light = sum(math.comb(n, w) * (q - 1) ** w for w in range(step, d, step))
    return int(step * light * (q**k - 1) // (q - 1) // q**n)


def greedily(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    """Varshamov's choice: each check column is the first that is no combination of d − 2 before."""
    q, r = field.order, n - k
    if d <= 2 or k == 1:
        return outright(field, n, k, d)
    if r > 24 or q**r > _MOST_SYNDROMES or n * q ** (r + 1) > _GREEDY_WORK or k * n > MOST_ENTRIES:
        return None
    # A syndrome is a pair of halves, so that adding a column permutes rows and columns of a table.
    halves = [_vectors(field, r // 2), _vectors(field, r - r // 2)]
    places = [q ** np.arange(half.shape[1])[::-1] for half in halves]
    needed = np.full([len(half) for half in halves], 100, np.uint8)  # columns, for each syndrome
    needed[0, 0], columns = 0, []
    for _ in range(n):
        where = np.unravel_index(np.argmax(needed > min(d - 2, 99)), needed.shape)
        if needed[where] <= d - 2:
            return None
        parts = [half[i] for half, i in zip(halves, where)]
        columns.append(np.concatenate(parts))
        before = needed + 1
        for scalar in range(1, q):
            budget.check()
            down, across = (
                field.add(half, field.multiply(scalar, part)) @ place
                for half, part, place in zip(halves, parts, places)
            )
            np.minimum(needed, before[down].take(across, axis=1), out=needed)
    return Subspace.span(field, Subspace.kernel(field, np.array(columns).T).basis[:k])


def _vectors(field: Field, length: int) -> np.ndarray:
    return counting(field.order, length, 0, field.order**length, field.dtype).T


def projective_points(field: Field, k: int) -> np.ndarray:
    """The vectors of length k whose first non-zero entry is 1."""
    vectors = _vectors(field, k)[1:]
    return vectors[matrices.leading_entries(vectors).ravel() == 1]


def has_distance(space: Subspace, d: int, budget: Budget) -> bool:
    """Whether no non-zero word has weight below d."""
    search = DistanceSearch(space, budget)
    search.settle(d)
    return search.lower >= d


def cyclic(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    """A cyclic code, or an extended one."""
    if n > _LONGEST_CYCLIC or not _is_checkable(field, n, k, d):
        return None
    for m in (n, n - 1):
        if m <= k or math.gcd(m, field.order) > 1:
            continue
        for g in islice(_divisors(field, _factors(field, m), m - k), _MOST_CYCLIC):
            budget.check()
            if np.count_nonzero(g) + n - m < d:
                continue
            rows = np.zeros((k, m), field.dtype)
            for i, row in enumerate(rows):
                row[i : i + len(g)] = g
            if m < n:
                rows = with_parity(field, rows)
            if has_distance(code := Subspace.span(field, rows), d, budget):
                return code
    return None


_factors = functools.lru_cache(1 << 8)(polynomials.cycle_factors)


def _is_checkable(field: Field, n: int, k: int, d: int) -> bool:
    """Whether the checker could confirm the distance of a typical such code."""
    q, sets, overlap = field.order, n // k, k - n % k
    depth = next(w for w in range(d) if sets * (w + 1) + max(0, w + 1 - overlap) >= d)
    words = (sets + 1) * combination_count(q, k, depth)
    syndromes = combination_count(q, n, d // 2) * 8
    return min(words, syndromes) * word_cost(field, n) < ALLOWANCE // 4


def _divisors(field: Field, factors: list[np.ndarray], degree: int) -> Iterator[np.ndarray]:
    """The products of some of the factors that have this degree."""
    reachable = [{0}]  # the degrees that the first i factors can make
    for factor in factors:
        reachable.append(reachable[-1] | {total + len(factor) - 1 for total in reachable[-1]})
    stack = [(len(factors), degree, np.ones(1, field.dtype))]
    while stack:
        count, left, g = stack.pop()
        if left == 0:
            yield g
        elif left in reachable[count]:
            factor = factors[count - 1]
            stack.append((count - 1, left, g))
            stack.append(
                (count - 1, left - len(factor) + 1, polynomials.multiply(field, g, factor))
            )


def by_swapping(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    """For a small dimension: a tabu search over the columns, as points of projective space."""
    q = field.order
    if k > 11 or (q**k - 1) // (q - 1) > _MOST_POINTS:
        return None
    points = projective_points(field, k)
    if (
        len(points) > _FEW_POINTS
        and n <= 1000
        and light_words_expected(n, k, d, q) > _FEW_LIGHT_WORDS
    ):
        return None
    # Whether each message has a non-zero symbol in each column. Small sums are exact in floats.
    hits = (matrices.matmul(field, points, points.T) != 0).astype(np.float32)
    rng, size = np.random.default_rng(0), len(points)
    chosen = np.full(size, n // size)  # whole copies of the simplex code add equally to all weights
    chosen[rng.permutation(size)[: n % size]] += 1
    weights, banned = hits @ chosen, np.zeros(size, np.int64)
    for turn in range(1, min(3000, _SWAP_WORK // (size * size * min(n, size)) * 16 + 50)):
        budget.check()
        if weights.min() >= d:
            return Subspace.span(field, np.repeat(points, chosen, axis=0).T)
        # The penalty is the sum of the squared shortfalls, and a swap moves a weight by at most 1.
        near = np.flatnonzero(weights <= d)
        short, part = (d - weights[near]).astype(np.float32), hits[:, near]
        loss, gain = 2 * short + 1, np.maximum(2 * short - 1, 0)
        present = np.flatnonzero(chosen)
        leaving = part[present]
        change = (leaving @ loss)[:, None] - part @ gain - (leaving * (loss - gain)) @ part.T
        change += rng.random(change.shape, np.float32) + 1e6 * (banned >= turn)
        change += 1e6 * (banned[present] >= turn)[:, None]
        change[np.arange(len(present)), present] = np.inf
        i, new = np.unravel_index(change.argmin(), change.shape)
        old = present[i]
        chosen[old] -= 1
        chosen[new] += 1
        weights += hits[new] - hits[old]
        banned[[old, new]] = turn + rng.integers(1, 2 + min(len(present), 24) // 4, 2)
    return None
