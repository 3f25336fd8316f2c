"""The light words of a short code in one call, for listings that cost less than planning them.

This is the method of Brouwer and Zimmermann. Each information set lists the words with at most its
level of non-zero entries on it, as differences of a head and a tail, and passes over those that an
earlier set has listed. A word that none lists exceeds every level, and so is too heavy.
"""

from __future__ import annotations

import numpy as np

from ecc_sym.kernels.arithmetic import Tables, add, invert, multiply, negate
from ecc_sym.kernels.bits import popcount, trailing_zeros
from ecc_sym.kernels.compiling import inline, kernel
from ecc_sym.kernels.elimination import reduce_rows
from ecc_sym.kernels.hints import out_of_line, short_loops
from ecc_sym.kernels.lanes import LANES
from ecc_sym.kernels.pairs import close_pairs
from ecc_sym.kernels.sliced import COEFFICIENT_BITS, combinations

_RETRIES = 8  # sets that are chosen again, in the hope that they overlap less
_ONE = np.uint64(1)


@kernel
def information_sets(
    tables: Tables, basis: np.ndarray, rows: np.ndarray, pivots: np.ndarray
) -> None:
    """Fill each of a stack of `rows` with the basis reduced on `pivots` that the others lack."""
    short_loops()
    count, k, n = rows.shape
    held, order, work = np.zeros(n, np.int64), np.empty(n, np.int64), np.empty((k, n), rows.dtype)
    covered = 0
    for turn in range(count + _RETRIES):
        own = pivots[turn % count]
        if turn >= count and covered == min(n, count * k):
            return
        for i in range(k if turn >= count else 0):
            held[own[i]] -= 1
            covered -= held[own[i]] == 0
        front, back = 0, n - 1
        for step in range(n):
            j = (step + 7 * turn) % n
            order[back if held[j] else front] = j
            front, back = front + (held[j] == 0), back - (held[j] > 0)
        for i in range(k):
            for j in range(n):
                work[i, j] = basis[i, order[j]]
        reduce_rows(tables, work, own, 0, 0, n)
        for i in range(k):
            for j in range(n):
                rows[turn % count, i, order[j]] = work[i, j]
            own[i] = order[own[i]]
            covered += held[own[i]] == 0
            held[own[i]] += 1


@inline(allocates=False)
def _count(k: int, size: int, q: int) -> int:
    """The combinations of exactly `size` of k rows."""
    count = 1
    for i in range(size):
        count = count * (k - i) * (q - 1) // (i + 1)
    return count


@kernel
def _combined(
    tables: Tables, bits: int, rows: np.ndarray, k: int, size: int, spare: int, monic: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The `combinations` of `size` of k sliced rows that leave out the last `spare`."""
    out_of_line()
    p, q, first = tables[0], tables[1], np.empty(size, np.int64)
    for t in range(size):
        first[t] = size - 1 - t << COEFFICIENT_BITS | 1
    count = _count(k - spare, size, q) // (q - 1 if monic else 1)
    words, terms = np.empty((count, rows.shape[1]), np.uint64), np.empty((count, size), np.int64)
    combinations(p, bits, len(rows) // k, rows, first, monic, words, terms)
    return words, terms


@kernel(allocates=False)
def _write(
    tables: Tables,
    worths: np.ndarray,
    head: np.ndarray,
    tail: np.ndarray,
    support: np.ndarray,
    word: np.ndarray,
) -> None:
    """head − tail, scaled to begin with 1. A one in plane c adds `worths[c]` to an element."""
    out_of_line()
    short_loops()
    scale = 0
    for limb in range(len(support)):
        rest = support[limb]
        while rest:
            j, rest, value = np.uint64(trailing_zeros(rest)), rest & rest - _ONE, 1
            if tables[1] > 2:
                x = y = 0
                for c in range(len(worths)):
                    plane = np.uint64(limb * len(worths) + c)
                    x += np.int64(head[plane] >> j & _ONE) * worths[c]
                    y += np.int64(tail[plane] >> j & _ONE) * worths[c]
                value = add(tables, x, negate(tables, y))
                scale = scale or invert(tables, value)
                value = multiply(tables, value, scale)
            word[np.uint64(64 * limb) + j] = value


@kernel
def list_at_once(
    tables: Tables,
    bits: int,
    sliced: np.ndarray,
    masks: np.ndarray,
    levels: np.ndarray,
    least: int,
    bound: int,
    out: np.ndarray,
) -> int:
    """Write the words of weight `least` to `bound` that begin with 1. Their number, or −1 if many.

    Set s has the `sliced[s]` basis, the packed positions `masks[s]`, and the level `levels[s]`.
    """
    short_loops()
    p, q, width, limbs = tables[0], tables[1], sliced.shape[2], masks.shape[1]
    planes = width // limbs
    degree = planes // bits
    k, written = sliced.shape[1] // degree, 0
    pairs, support = np.empty((len(out), 2), np.int64), np.empty(limbs, np.uint64)
    backwards, worths = np.empty(sliced.shape[1:], np.uint64), np.empty(planes, np.int64)
    for c in range(planes):
        worths[c] = p ** (c // bits) << c % bits
    for s in range(len(levels)):
        for i in range(k * degree):
            for c in range(width):
                backwards[(k - 1 - i // degree) * degree + i % degree, c] = sliced[s, i, c]
        for size in range(1, levels[s] + 1):
            short = size // 2
            heads, terms = _combined(tables, bits, sliced[s], k, size - short, short, True)
            tails, _ = _combined(tables, bits, backwards, k, short, size - short, False)
            in_lanes = np.zeros((len(tails) // LANES + 1, width, LANES), np.uint64)
            for i in range(len(tails)):
                for c in range(width):
                    in_lanes[i // LANES, c, i % LANES] = tails[i, c]
            reach, row, after = np.empty(len(heads), np.int64), -1, 0
            for i in range(len(heads)):
                if row != terms[i, 0] >> COEFFICIENT_BITS:
                    row = terms[i, 0] >> COEFFICIENT_BITS
                    after = _count(k - 1 - row, short, q)
                reach[i] = after
            room = len(out) - written
            found = close_pairs(heads, reach, in_lanes, planes, width, least, bound, room, pairs)
            if found > room:
                return -1
            for i in range(found):
                head, tail = heads[pairs[i, 0]], tails[pairs[i, 1]]
                for limb in range(limbs):
                    support[limb] = 0
                    for c in range(limb * planes, (limb + 1) * planes):
                        support[limb] |= head[c] ^ tail[c]
                is_new = True
                for earlier in range(s):
                    shown = 0
                    for limb in range(limbs):
                        shown += popcount(support[limb] & masks[earlier, limb])
                    is_new &= shown > levels[earlier]
                if is_new:
                    out[written] = 0
                    _write(tables, worths, head, tail, support, out[written])
                    written += 1
    return written
