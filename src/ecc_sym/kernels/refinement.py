"""Refining an ordered partition of positions by hashing what each position can see.

A partition is an array `ranks`: each position holds the number of positions in earlier cells.
Every hash is a sum over a set, so it does not depend on how anything is numbered. A collision can
only leave a cell unsplit, which costs time and changes no answer.
"""

from __future__ import annotations

import numpy as np

from ecc_sym.kernels.compiling import inline, kernel


@inline(allocates=False)
def mix(value: int) -> np.uint64:
    """The finaliser of SplitMix64 (Steele, Lea and Flood): a bijection that scatters bits."""
    x = np.uint64(value) + np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


@kernel
def mixed(values: np.ndarray) -> np.ndarray:
    """`mix` of each uint64."""
    result = np.empty(values.size, np.uint64)
    for i in range(values.size):
        result[i] = mix(values[i])
    return result


@kernel
def split(ranks: np.ndarray, keys: np.ndarray) -> tuple[int, int]:
    """Split each cell by key, in place. Returns the number of cells and a hash of what was seen."""
    n = ranks.size
    order = np.empty(n, np.int64)
    sizes = np.zeros(n, np.int64)
    seen = np.uint64(0)
    for i in range(n):
        order[ranks[i] + sizes[ranks[i]]] = i
        sizes[ranks[i]] += 1
        seen += mix(keys[i] + mix(ranks[i]))
    cells = start = 0
    while start < n:
        stop = start + sizes[start]
        gap = stop - start
        while gap > 1:  # Shell sort
            gap = 1 if gap < 5 else gap * 5 // 11
            for i in range(start + gap, stop):
                moving, j = order[i], i
                while j - gap >= start and keys[order[j - gap]] > keys[moving]:
                    order[j] = order[j - gap]
                    j -= gap
                order[j] = moving
        rank = start
        for i in range(start, stop):
            if i == start or keys[order[i]] != keys[order[i - 1]]:
                rank = i
                cells += 1
            ranks[order[i]] = rank
        start = stop
    return cells, int(np.int64(seen))


@kernel
def singletons_first(ranks: np.ndarray) -> tuple[np.ndarray, int]:
    """The positions with those alone in their cells first, by rank; and how many these are."""
    sizes, places = np.zeros(ranks.size, np.int64), np.empty(ranks.size, np.int64)
    for rank in ranks:
        sizes[rank] += 1
    count = 0
    for rank in range(ranks.size):
        places[rank], count = count, count + (sizes[rank] == 1)
    filled, order = count, np.empty(ranks.size, np.int64)
    for rank in range(ranks.size):
        if sizes[rank] > 1:
            places[rank], filled = filled, filled + sizes[rank]
    for i in range(ranks.size):
        order[places[ranks[i]]] = i
        places[ranks[i]] += 1
    return order, count
