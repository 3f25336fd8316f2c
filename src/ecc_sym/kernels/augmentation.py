"""Listing the cosets of a code, joining them into orbits, and colouring positions.

A coset is named by its word that is zero on the pivots, read at the other positions. Equal
columns stand together, `first[j]` is the first position with the column of position j, and the
entries on equal columns are sorted. On a zero column (`blank[j]`) an entry v is `least[v]`.
"""

from __future__ import annotations

import numpy as np

from ecc_sym.kernels.arithmetic import Tables, add, multiply, negate
from ecc_sym.kernels.bits import popcount, trailing_zeros
from ecc_sym.kernels.compiling import inline, kernel
from ecc_sym.kernels.refinement import mix

Layout = tuple[np.ndarray, np.ndarray, np.ndarray]  # first, blank, least
Rules = tuple[int, int, int, int]  # most zeros, zeros modulo the divisor, divisor, longest run


@inline
def _is_orthogonal(tables: Tables, word: np.ndarray, checks: np.ndarray, norm: int) -> bool:
    for i in range(len(checks)):
        total = 0
        for j in range(word.size):
            total = add(tables, total, multiply(tables, word[j], checks[i, j]))
        if total:
            return False
    if norm < 0:
        return True
    total = 0
    for j in range(word.size):
        total = add(tables, total, multiply(tables, word[j], word[j]))
    return total == norm


@kernel
def list_cosets(
    tables: Tables,
    layout: Layout,
    rules: Rules,
    checks: np.ndarray,
    norm: int,
    allowed: np.ndarray,
    codewords: np.ndarray,
    zeros: np.ndarray,
    word: np.ndarray,
    depth: int,
    steps: int,
    found: np.ndarray,
) -> tuple[int, int]:
    """Go on with a depth-first listing, in lexicographic order; return the depth and the count.

    The listing starts with depth 0 and `word` all −1, and has ended when the depth is −1. A word
    is kept if it is orthogonal to `checks`, has the given `norm` (unless that is −1), is marked in
    `allowed` (unless that is empty), and meets the `rules`. `zeros[c]` counts the places where it
    agrees with the codeword `codewords[:, c]`.
    """
    first, blank, least = layout
    most_zeros, residue, divisor, longest_run = rules
    q, count = tables[1], 0
    while depth >= 0 and steps > 0 and count < len(found):
        steps -= 1
        if depth == word.size:
            depth -= 1
            keep = True
            if allowed.size:
                index = 0
                for j in range(word.size):
                    index = index * q + word[j]
                keep = allowed[index]
            keep = keep and _is_orthogonal(tables, word, checks, norm)
            c = 0
            while keep and divisor > 1 and c < zeros.size:
                keep = zeros[c] % divisor == residue
                c += 1
            if keep:
                for j in range(word.size):
                    found[count, j] = word[j]
                count += 1
            continue
        old = word[depth]
        value = old + 1
        if old < 0 and first[depth] < depth:
            value = word[depth - 1]
        while value < q and blank[depth] and least[value] != value:
            value += 1
        worst = np.int32(0)
        for c in range(zeros.size):
            entry = np.int32(codewords[depth, c])
            agreed = np.int32(zeros[c] + (entry == np.int32(value)) - (entry == np.int32(old)))
            zeros[c] = agreed
            worst = max(worst, agreed)
        if value == q:
            word[depth] = -1
            depth -= 1
            continue
        word[depth] = value
        back = depth - longest_run
        if worst <= most_zeros and not (back >= first[depth] and word[back] == value):
            depth += 1
    return depth, count


@inline
def _root(parent: np.ndarray, i: int) -> int:
    while parent[i] != i:
        parent[i] = parent[parent[i]]
        i = parent[i]
    return i


@kernel
def join_images(
    tables: Tables,
    layout: Layout,
    cosets: np.ndarray,
    matrix: np.ndarray,
    twist: np.ndarray,
    parent: np.ndarray,
    start: int,
    stop: int,
) -> None:
    """Join each coset x from `start` to `stop` with twist[x]·matrix; the first stays the root."""
    first, blank, least = layout
    count, width = cosets.shape
    previous = np.zeros(width, np.int64)
    image = np.zeros(width, np.int64)
    name = np.zeros(width, np.int64)
    for i in range(start, stop):
        for j in range(width):  # neighbours in the list differ in few places
            if cosets[i, j] != previous[j]:
                change = add(tables, twist[cosets[i, j]], negate(tables, twist[previous[j]]))
                previous[j] = cosets[i, j]
                for t in range(width):
                    image[t] = add(tables, image[t], multiply(tables, change, matrix[j, t]))
        for j in range(width):
            value, t = least[image[j]] if blank[j] else image[j], j
            while t > first[j] and name[t - 1] > value:
                name[t] = name[t - 1]
                t -= 1
            name[t] = value
        low, high, low_match, high_match = 0, count, 0, 0
        while low < high:
            middle, j = (low + high) >> 1, min(low_match, high_match)
            while j < width and cosets[middle, j] == name[j]:
                j += 1
            if j == width:
                a, b = _root(parent, i), _root(parent, middle)
                parent[max(a, b)] = min(a, b)
                break
            if cosets[middle, j] < name[j]:
                low, low_match = middle + 1, j
            else:
                high, high_match = middle, j


@kernel
def supports(tables: Tables, degree: int, rows: np.ndarray) -> np.ndarray:
    """The support, as bits, of one word on each line of the span of rows of at most 64 entries."""
    p, q = tables[0], tables[1]
    k, n = rows.shape
    result = np.zeros((q**k - 1) // (q - 1), np.uint64)
    word = np.zeros(n, np.int64)
    count = 0
    for lead in range(k):
        for j in range(n):
            word[j] = rows[lead, j]
        for step in range(1, q**lead + 1):  # a Gray code on the rows before `lead`, over GF(p)
            digit, rest = 0, step
            while rest % p == 0:
                digit, rest = digit + 1, rest // p
            row, factor = digit // degree, p ** (digit % degree)
            for j in range(n):
                result[count] |= np.uint64(word[j] != 0) << np.uint64(j)
                word[j] = add(tables, word[j], multiply(tables, factor, rows[row, j]))
            count += 1
    return result


@kernel
def colour_positions(words: np.ndarray, n: int) -> np.ndarray:
    """A hash for each position, from the weights and from how the light supports cover pairs."""
    counts = np.zeros(n + 1, np.int64)
    for word in words:
        counts[popcount(word)] += 1
    seed, taken, heaviest = np.uint64(0), 0, 0
    for weight in range(n + 1):
        seed = mix(seed + np.uint64(counts[weight]))
        if taken < 8 * n:  # enough words to tell most positions apart
            taken, heaviest = taken + counts[weight], weight
    pairs = np.zeros((n, n), np.uint64)
    places = np.zeros(n, np.int64)
    for word in words:
        weight = popcount(word)
        if weight <= heaviest:
            rest, mark = word, mix(np.uint64(weight))
            for i in range(weight):
                places[i] = trailing_zeros(rest)
                rest &= rest - np.uint64(1)
                for j in range(i + 1):
                    pairs[places[i], places[j]] += mark
    colours, refined = np.zeros(n, np.uint64), np.zeros(n, np.uint64)
    for _ in range(3):
        for i in range(n):
            total = mix(seed + colours[i] + mix(pairs[i, i]))
            for j in range(n):
                total += mix(colours[j] + pairs[max(i, j), min(i, j)])
            refined[i] = total
        colours, refined = refined, colours
    return colours
