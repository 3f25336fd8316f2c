"""The checker's own listing of the light words of a linear code, in plain NumPy.

A word is fixed by its entries on an information set. If the words with at most l_j non-zero
entries on set j have all been tried, any other has Σ(l_j + 1) on the sets together, which takes a
certain weight (Brouwer and Zimmermann). `reach` gives that weight and `sweep` tries the words.
The sets may come from anywhere, as both check them. Every cost is known before the work starts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import comb

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.limits import require_memory
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.codes import Word, as_words, effort, reduction_cost
from ecc_sym.proofs.notation import listing, number
from ecc_sym.proofs.step import Record

NEVER = 1 << 200  # the cost of a method that does not apply
_BLOCK = 1 << 20  # entries made at a time
_CACHED = 1 << 16  # pairs of words compared at a time, which then stay in the processor's cache
_FEW = 1 << 12  # words that it is quicker to list than to plan for
_MOST_SETS = 32


class InformationSet(Record):
    """Positions, counted from 0, and the `most` non-zero entries there of the words tried."""

    positions: Word
    most: int


def say_sets(sets: Sequence[InformationSet]) -> str:
    if len(sets) <= 1:
        most = number(sets[0].most if sets else 0)
        return f"the words of weight at most ${most}$ on an information set"
    limits = listing(number(each.most) for each in sets)
    return (
        f"the words that are light on one of ${len(sets)}$ information sets (weights to {limits})"
    )


def packed(field: Field, rows: np.ndarray) -> np.ndarray:
    """The rows in the form that `combinations` adds: binary ones go eight symbols to a byte."""
    return np.packbits(rows, axis=1) if field.order == 2 else rows


def weights(field: Field, rows: np.ndarray) -> np.ndarray:
    """The weights of packed rows."""
    return (np.bitwise_count(rows) if field.order == 2 else rows != 0).sum(axis=1, dtype=np.int64)


def _plus_multiples(field: Field, block: np.ndarray, row: np.ndarray) -> np.ndarray:
    if field.order == 2:
        return block ^ row
    require_memory(16 * field.order * block.size, "the multiples of a word")
    multiples = field.multiply(np.arange(1, field.order)[:, None], row)
    return field.add(block[:, None], multiples).reshape(len(block) * len(multiples), len(row))


def combinations(
    field: Field, rows: np.ndarray, most: int, checker: Checker
) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
    """In batches, each combination of 1 to `most` rows that has 1 as its first coefficient.

    A batch comes after the number of rows in its combinations, and before the last row of each.
    """
    width = max(rows.shape[1], 1)
    stride = max(1, _BLOCK // ((field.order - 1) * width))

    def grow(
        used: int, block: np.ndarray, last: np.ndarray
    ) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
        checker.budget.check(len(block))
        yield used, block, last
        parts, ends, held = [], [], 0
        for i in range(last[0] + 1, len(rows) if used < most else 0):
            earlier = block[: np.searchsorted(last, i)]  # those whose last row comes before i
            for start in range(0, len(earlier), stride):
                parts.append(_plus_multiples(field, earlier[start : start + stride], rows[i]))
                ends.append(np.full(len(parts[-1]), i))
                held += len(parts[-1]) * width
                if held >= _BLOCK:
                    yield from grow(used + 1, np.vstack(parts), np.concatenate(ends))
                    parts, ends, held = [], [], 0
        if parts:
            yield from grow(used + 1, np.vstack(parts), np.concatenate(ends))

    if most > 0 and len(rows):
        yield from grow(1, rows, np.arange(len(rows)))


def combination_count(q: int, rows: int, most: int) -> int:
    """How many `combinations` there are, or `NEVER` if absurdly many."""
    total = 0
    for used in range(1, min(most, rows) + 1):
        total += comb(rows, used) * (q - 1) ** (used - 1)
        if total >= NEVER:
            return NEVER
    return total


def _tails(field: Field, rows: np.ndarray, most: int) -> tuple[np.ndarray, list[int]]:
    """Every combination of 0 to `most` rows, and for each i how many use the last i rows only."""
    table, sizes = np.zeros_like(rows[:1]), [1] * (len(rows) + 1)
    for _ in range(most):
        longer = (_plus_multiples(field, table[:size], row) for size, row in zip(sizes, rows[::-1]))
        parts = [table[:1], *longer]
        table, sizes = np.vstack(parts), list(accumulate(map(len, parts)))
    return table, sizes


def _planes(field: Field, rows: np.ndarray) -> np.ndarray:
    """The bits of packed rows, indexed by the group of 64 positions, the bit, and the row."""
    bits = range((field.order - 1).bit_length())
    octets = np.array([rows if field.order == 2 else np.packbits(rows >> b & 1, 1) for b in bits])
    padded = np.zeros((*octets.shape[:2], -(-octets.shape[2] // 8) * 8), np.uint8)
    padded[:, :, : octets.shape[2]] = octets
    return np.ascontiguousarray(padded.view(np.uint64).transpose(2, 0, 1))


def _close(heads: np.ndarray, tails: np.ndarray, weight: int) -> tuple[np.ndarray, ...] | None:
    """The pairs of a head and a tail, given as planes, that differ in `weight` places or fewer."""
    total = None
    for ours, theirs in zip(heads, tails):
        differ = ours[0][:, None] ^ theirs[0]
        for a, b in zip(ours[1:], theirs[1:]):
            differ |= a[:, None] ^ b
        counts = np.bitwise_count(differ)
        total = counts if total is None else np.add(total, counts, dtype=np.int32)
        if int(total.min()) > weight:
            return None
    assert total is not None
    return np.divmod(np.flatnonzero(total <= np.int32(weight)), tails.shape[2])


def _tail_length(q: int, k: int, most: int) -> int:
    if combination_count(q, k, most) <= _FEW:
        return 0
    return max(b for b in range(most // 2 + 1) if (q - 1) * combination_count(q, k, b) <= 1 << 17)


def _light_sums(
    field: Field, rows: np.ndarray, most: int, weight: int, checker: Checker
) -> Iterator[np.ndarray]:
    """The light `combinations`. A long one is a head less a tail, which weighs their distance."""
    tail = _tail_length(field.order, len(rows), most)
    if tail:
        table, sizes = _tails(field, rows, tail)
        tails = _planes(field, table)
    for used, block, last in combinations(field, rows, most - tail, checker):
        if not tail or used < most - tail:
            yield block[weights(field, block) <= weight]
            continue
        heads, start = _planes(field, block), 0
        while start < len(block):
            checker.budget.check()
            size = sizes[len(rows) - 1 - last[start]]  # the tails that follow these heads
            stop = min(start + 1 + _CACHED // size, int(last.searchsorted(last[start], "right")))
            if pairs := _close(heads[:, :, start:stop], tails[:, :, :size], weight):
                yield field.subtract(block[start + pairs[0]], table[pairs[1]])
            start = stop


def word_cost(field: Field, width: int) -> int:
    """The work of making one word and weighing it."""
    return 20 + (width // 8 if field.order == 2 else width * effort(field))


def sweep_cost(space: Subspace, depths: Iterable[int]) -> int:
    field, (k, n) = space.field, space.basis.shape
    q, cost = field.order, 0
    for most in depths:
        heads = combination_count(q, k, most - _tail_length(q, k, most))
        cost += 100_000 + reduction_cost(field, k, n)
        cost += heads * word_cost(field, n)
        cost += combination_count(q, k, most) * (q - 1).bit_length() * (2 + n // 128) // 3
    return cost


def sweep(
    space: Subspace, sets: Sequence[InformationSet], weight: int, checker: Checker
) -> Iterator[np.ndarray]:
    """In batches, a multiple of each non-zero word up to this weight that some set tries."""
    field, (k, n) = space.field, space.basis.shape
    checker.spend(sweep_cost(space, (each.most for each in sets)))
    for each in sets:
        order = matrices.moved_to_front(np.array(each.positions, np.int64), n)
        rows, pivots = matrices.row_reduce(field, space.basis[:, order], checker.budget)
        require((pivots < k).all(), "the positions are not an information set")
        # The other positions go first, where they rule out most words on their own.
        rows, back = packed(field, np.ascontiguousarray(rows[:, ::-1])), order[::-1].argsort()
        for light in _light_sums(field, rows, each.most, weight, checker):
            checker.spend(len(light) * (100 + 4 * n * effort(field)))
            yield (np.unpackbits(light, axis=1, count=n) if field.order == 2 else light)[:, back]


def _most_on_sets(sets: Iterable[Word], orbits: np.ndarray) -> list[Fraction | int]:
    """For each weight from 0, the most entries on the sets, averaged over a word's images."""
    cover = np.zeros(len(orbits), np.int64)
    for positions in sets:
        np.add.at(cover, orbits[list(positions)], 1)
    pairs = zip(cover[orbits].tolist(), np.bincount(orbits)[orbits].tolist())
    loads = sorted((c if size == 1 else Fraction(c, size) for c, size in pairs), reverse=True)
    return list(accumulate(loads, initial=0))


def reach(space: Subspace, sets: Sequence[InformationSet], orbits: np.ndarray | None = None) -> int:
    """The greatest weight up to which the sets try every word.

    With the `orbits` on positions of a group of automorphisms, they try an image of every word:
    one that no set tries has Σ(l_j + 1) entries on the sets, and so then has the average image.
    """
    k, n = space.basis.shape
    for each in sets:
        fits = len(each.positions) == len(set(each.positions)) == k and 0 <= each.most <= k
        require(fits and all(0 <= i < n for i in each.positions), "a set is out of range")
    if k == 0 or any(each.most == k for each in sets):
        return n
    most = _most_on_sets((s.positions for s in sets), np.arange(n) if orbits is None else orbits)
    untried = sum(each.most + 1 for each in sets)
    return sum(entries < untried for entries in most[1:])


def minimal_cost(space: Subspace) -> int:
    k, n = space.basis.shape
    if k > 200:  # the recursion would be too deep
        return NEVER
    return comb(n + 1, max(k - 1, 0)) * 12 * n * effort(space.field) + 30_000 * k * n


def minimal_words(space: Subspace, weight: int, checker: Checker) -> Iterator[np.ndarray]:
    """In batches, a multiple of each word up to this weight whose support holds no smaller one.

    These are the words that vanish on k − 1 independent columns, whatever the size of the field.
    """
    field, n = space.field, space.length
    require(space.dimension <= 200, "the dimension is too great for this method")
    checker.spend(minimal_cost(space))

    def descend(subcodes: np.ndarray, last: np.ndarray) -> Iterator[np.ndarray]:
        """Bases of subcodes of one dimension, and the last column that each was cut on."""
        size = subcodes.shape[1]
        if size == 1:
            yield subcodes[(subcodes[:, 0] != 0).sum(axis=1) <= weight, 0]
            return
        parts, ends = [], []
        for j in range(n + 2 - size):  # later columns leave too few for the other cuts
            checker.budget.check()
            rows = subcodes[(last < j) & (subcodes[:, :, j] != 0).any(axis=1)]
            at = np.arange(len(rows)), (rows[:, :, j] != 0).argmax(axis=1)
            pivots = field.divide(rows[at], rows[at][:, j, None])[:, None]
            rows[at] = rows[:, 0]
            parts.append(field.subtract(rows[:, 1:], field.multiply(rows[:, 1:, j, None], pivots)))
            ends.append(np.full(len(rows), j))
            if j == n + 1 - size or sum(part.size for part in parts) >= _BLOCK:
                yield from descend(np.concatenate(parts), np.concatenate(ends))
                parts, ends = [], []

    if space.dimension:
        yield from descend(space.basis[None], np.array([-1]))


def distinct(space: Subspace, batches: Iterable[np.ndarray]) -> np.ndarray:
    """The words of the batches, scaled to begin with 1, once each and the lightest first."""
    field, parts, held = space.field, [space.basis[:0]], 0
    for batch in batches:
        held += batch.nbytes
        require_memory(4 * held, "keeping the light words")
        parts.append(matrices.normalise_rows(field, batch))
    words = np.ascontiguousarray(np.vstack(parts))
    if not field.compiled:
        words = field.array(sorted(set(as_words(words)))).reshape(-1, space.length)
    elif len(words):
        words = words[np.unique(words.view(f"V{words[0].nbytes}"), return_index=True)[1]]
    return words[(words != 0).sum(axis=1).argsort(kind="stable")]


class InformationSets:
    """A choice of sets for `sweep`, each on the positions that the earlier ones use least."""

    def __init__(
        self, space: Subspace, checker: Checker, orbits: np.ndarray | None = None, seed: int = 0
    ) -> None:
        k, n = space.basis.shape
        self._space, self._sets, self._most = space, [], []
        orbits = np.arange(n) if orbits is None else orbits
        order = np.random.default_rng(seed).permutation(n) if seed else np.arange(n)
        used = np.zeros(n, np.int64)
        count = 1 if space.size <= _FEW else min(_MOST_SETS, 2 * n // k + 1)
        for _ in range(count if k else 0):
            checker.spend(reduction_cost(space.field, k, n))
            order = order[used[order].argsort(kind="stable")]
            chosen = order[
                matrices.row_reduce(space.field, space.basis[:, order], checker.budget)[1]
            ]
            used[chosen] += 1
            self._sets.append(tuple(sorted(chosen.tolist())))
            self._most.append(_most_on_sets(self._sets, orbits))

    def plan(self, weight: int) -> tuple[int, tuple[InformationSet, ...]]:
        """The cost and the sets that cheapest `reach` this weight."""
        plans, k = [], self._space.dimension
        for count, most in enumerate(self._most, 1):
            entries = max(count, int(most[weight]) + 1)
            depths = [min(k, (entries - 1 - i) // count) for i in range(count)]
            plans.append((sweep_cost(self._space, depths), depths))
        cost, depths = min(plans, default=(0, []))
        return cost, tuple(map(InformationSet, self._sets, depths))

    def cost(self, weight: int) -> int:
        return self.plan(weight)[0]

    def light_words(self, weight: int, checker: Checker) -> np.ndarray:
        """One multiple of each non-zero word up to this weight."""
        return light_words(self._space, self.plan(weight)[1], weight, checker)


def light_words(
    space: Subspace, sets: Sequence[InformationSet], weight: int, checker: Checker
) -> np.ndarray:
    """One multiple of each non-zero word up to this weight, the lightest first."""
    require(reach(space, sets) >= weight, "the sets do not reach every word of this weight")
    return distinct(space, sweep(space, sets, weight, checker))


def spanning_part(space: Subspace, words: np.ndarray, checker: Checker) -> np.ndarray | None:
    """Of words in order of weight, those up to the least weight at which they span, if any."""
    field, k = space.field, space.dimension
    checker.spend(4 * k * len(words) * (1 if field.order == 2 else k))
    if not k:
        return words
    pivots = matrices.row_reduce(field, words[:, space.pivots].T, checker.budget)[1]
    if len(pivots) < k:
        return None
    weight = (words != 0).sum(axis=1)
    return words[weight <= weight[pivots[-1]]]


def spanning_words(space: Subspace, checker: Checker) -> np.ndarray:
    """One multiple of each non-zero word, up to the least weight at which they span."""
    sets = InformationSets(space, checker)
    weight = space.length if space.size <= _FEW else 1
    while (words := spanning_part(space, sets.light_words(weight, checker), checker)) is None:
        weight += 1
    return words
