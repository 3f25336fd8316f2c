"""Counts that tell positions apart where the words alone do not: cross ratios and rectangles."""

from __future__ import annotations

import numpy as np

from ecc_sym.kernels.arithmetic import Tables, add, invert, multiply, negate
from ecc_sym.kernels.compiling import inline, kernel
from ecc_sym.kernels.refinement import mix


@inline
def _project(tables: Tables, work: np.ndarray, centre: np.ndarray) -> bool:
    """Project the columns from those in `centre` onto the last two rows. False if dependent."""
    k, n = work.shape
    for row in range(centre.size):
        column, found = centre[row], row
        while found < k and work[found, column] == 0:
            found += 1
        if found == k:
            return False
        scale = negate(tables, invert(tables, work[found, column]))
        for j in range(n):
            entry = work[found, j]
            work[found, j] = work[row, j]
            work[row, j] = multiply(tables, entry, scale)
        for i in range(row + 1, k):
            factor = work[i, column]
            for j in range(n):
                work[i, j] = add(tables, work[i, j], multiply(tables, factor, work[row, j]))
    return True


@kernel
def cross_ratio_keys(
    tables: Tables,
    columns: np.ndarray,
    centres: np.ndarray,
    anchors: int,
    hashes: np.ndarray,
    colours: np.ndarray,
    keys: np.ndarray,
) -> None:
    """Project from each centre onto a line, and add to `keys` the cross ratios seen there.

    `hashes[i]` names the cross ratio with logarithm i mod (q−1), whatever the order of its four
    points. Only the fours that hold the first `anchors` points (at most two) are counted.
    """
    q, log = tables[1], tables[3]
    k, n = columns.shape
    work = np.empty((k, n), np.int64)
    alive = np.empty(n, np.int64)
    gaps = np.empty((n, n), np.int32)
    colour = np.empty(n, np.uint64)
    sums = np.empty(n, np.uint64)
    zero = log[0]
    for centre in centres:
        for i in range(k):
            for j in range(n):
                work[i, j] = columns[i, j]
        if not _project(tables, work, centre):
            continue
        x, y = work[k - 2], work[k - 1]
        m = 0
        for j in range(n):
            if x[j] or y[j]:
                alive[m], colour[m], sums[m] = j, colours[j] | np.uint64(1), 0
                m += 1
        for a in range(m):
            for b in range(a + 1, m):
                i, j = alive[a], alive[b]
                minus = negate(tables, multiply(tables, x[j], y[i]))
                gaps[a, b] = log[add(tables, multiply(tables, x[i], y[j]), minus)]
        for a in range(1 if anchors else m):
            for b in range(a + 1, 2 if anchors > 1 else m):
                for c in range(b + 1, m):
                    if gaps[a, b] == zero or gaps[a, c] == zero or gaps[b, c] == zero:
                        continue
                    offset = gaps[a, c] - gaps[b, c] + 2 * (q - 1)
                    three, total = colour[a] * colour[b] * colour[c], np.uint64(0)
                    for d in range(c + 1, m):
                        if max(gaps[a, d], gaps[b, d], gaps[c, d]) != zero:
                            seen = hashes[offset + gaps[b, d] - gaps[a, d]] * colour[d] * three
                            sums[d] += seen
                            total += seen
                    sums[a] += total
                    sums[b] += total
                    sums[c] += total
        name = np.uint64(0)
        for j in centre:
            name += colours[j]
        for a in range(m):
            name += mix(sums[a])
        for a in range(m):
            keys[alive[a]] += mix(sums[a] + name)
        for j in centre:
            keys[j] += mix(~name)


@kernel
def rectangle_counts(
    tables: Tables, matrix: np.ndarray, edges: np.ndarray, start: int, stop: int, out: np.ndarray
) -> None:
    """Colour some rows' entries in a way that survives shifts of a block's rows and columns.

    Block b spans `edges[b]` to `edges[b + 1]`. Each row is taken from each other row of its block,
    and each entry of the difference notes how often its value recurs in its block of columns.
    Block 0 has no common scale, so there only zero counts.
    """
    n = len(matrix)
    tally = np.zeros(tables[1], np.int32)
    minus = np.empty(n, np.int64)
    difference = np.empty(n, np.int64)
    block = 0
    for row in range(start, stop):
        while edges[block + 1] <= row:
            block += 1
        for j in range(n):
            minus[j] = negate(tables, matrix[row, j])
        for other in range(edges[block], edges[block + 1]):
            for j in range(n):
                difference[j] = add(tables, matrix[other, j], minus[j])
            for j in range(edges[1]):
                out[row, j] += difference[j] == 0
            for b in range(1, edges.size - 1):
                for j in range(edges[b], edges[b + 1]):
                    tally[difference[j]] += 1
                for j in range(edges[b], edges[b + 1]):
                    out[row, j] += np.uint32(mix(tally[difference[j]]) >> np.uint64(32))
                for j in range(edges[b], edges[b + 1]):
                    tally[difference[j]] = 0
