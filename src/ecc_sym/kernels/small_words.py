"""What the search of a small code sees of it: light words that span, and interchangeable positions.

A point is a position j with a non-zero value γ^e, and has the number j·(q − 1) + e. A word is the
set of its points, so a map takes the words to themselves just when it is an automorphism.

The words are taken weight by weight, each unless the lighter ones span it, which depends on the
class of the code alone. They are listed from several information sets (Brouwer and Zimmermann).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ecc_sym.kernels.bits import popcount, trailing_zeros
from ecc_sym.kernels.compiling import inline, kernel
from ecc_sym.kernels.hints import short_loops
from ecc_sym.kernels.short_words import (
    EVERYWHERE,
    FREE,
    INVERSE,
    LOG,
    NEGATIVE,
    Words,
    copy,
    eliminate,
    entry,
    int64,
    next_level,
    normalise,
    reduce,
)

# Places in the table of words: the code; the smaller of it and its dual, reduced on each
# information set; a basis of the words taken; a matrix to work on; and the lists. Those hold every
# word up to scalars from the first information set, and as many again from the others.
GIVEN, SIDE, _SPAN, WORK, POOL = (FREE + before for before in (0, 64, 160, 193, 257))

MOST_WORDS = 1 << 13  # a weight that would bring more is LEFT_OUT, with all after it
MOST_SETS = 8

TAKEN, WEIGHT, RANK, LEFT_OUT, _END, _SPARE, STATE = range(7)  # the entries of `Light.state`
# The columns of `Light.sets`. The combinations of _LEVEL rows start at _BEFORE, and those of one
# more will be _COUNT in number. _OVERLAP of the pivots are those of earlier sets.
_PIVOTS, _OVERLAP, _LEVEL, _BEFORE, _COUNT, COLUMNS = range(6)


class Light(NamedTuple):
    """Word w of those taken has the points `points[starts[w]:starts[w + 1]]`."""

    state: np.ndarray
    starts: np.ndarray
    points: np.ndarray
    supports: np.ndarray
    chosen: np.ndarray  # room for a list of words
    sets: np.ndarray  # a row for each information set
    heads: np.ndarray  # for each weight, a linked list of MOST_SETS·place + set
    links: np.ndarray


@kernel(allocates=False)
def begin(words: Words, light: Light, k: int, pivots: np.uint64) -> None:
    """Start on the k reduced rows at SIDE."""
    state, sets, used = light.state, light.sets, np.uint64(0)
    state[TAKEN] = state[WEIGHT] = state[RANK] = state[LEFT_OUT] = light.starts[0] = 0
    state[_END], state[_SPARE] = POOL, (words.supports.size - POOL) // 2
    for weight in range(words.n + 1):
        light.heads[weight] = 0
    for s in range(len(sets)):
        if s:
            for i in range(k):
                copy(words, SIDE + s * k + i, SIDE + i)
            pivots = reduce(words, SIDE + s * k, k, used ^ EVERYWHERE)
        sets[s, _PIVOTS], sets[s, _OVERLAP] = int64(pivots), popcount(pivots & used)
        sets[s, _LEVEL], sets[s, _COUNT] = 0, k
        used |= pivots


@kernel(allocates=False)
def _list_up_to(words: Words, light: Light, k: int, weight: int) -> None:
    """A word not yet listed is heavier than the level reached, on each information set."""
    state, sets = light.state, light.sets
    while sets[0, _LEVEL] < k:
        bound, s, least = 0, 0, k + 1
        for t in range(len(sets)):
            bound += max(0, sets[t, _LEVEL] + 1 - sets[t, _OVERLAP])
            useful = max(sets[t, _LEVEL] + 1, sets[t, _OVERLAP])  # the level that adds to it
            if useful < least and (t == 0 or sets[t, _COUNT] <= state[_SPARE]):
                s, least = t, useful
        if bound > weight:
            return
        level, start = sets[s, _LEVEL] + 1, state[_END]
        end = next_level(words, start, SIDE + s * k, k, level, sets[s, _BEFORE])
        state[_END], state[_SPARE] = end, state[_SPARE] - (end - start if s else 0)
        sets[s, _LEVEL], sets[s, _BEFORE] = level, start
        sets[s, _COUNT] = (end - start) * (k - level) * (words.q - 1) // (level + 1)
        for word in range(np.uint64(start), np.uint64(end)):
            found = np.uint64(popcount(words.supports[word]))
            light.links[word] = light.heads[found]
            light.heads[found] = MOST_SETS * int64(word) + s


@inline(allocates=False)
def _first_lister(light: Light, support: np.uint64) -> int:
    """The first information set from which a listed word has been listed."""
    s = 0
    while popcount(support & np.uint64(light.sets[s, _PIVOTS])) > light.sets[s, _LEVEL]:
        s += 1
    return s


@inline(allocates=False)
def _is_outside(words: Words, word: int, first: int, last: int) -> bool:
    """Reduce a word by some rows of the basis of those taken."""
    for row in range(_SPAN + first, _SPAN + last):
        eliminate(words, word, row, trailing_zeros(words.supports[row]))
    return bool(words.supports[word] != 0)


@inline(allocates=False)
def exponent(words: Words, value: int, dual: bool) -> int:
    """Of the point for a value. A map scales the dual by the inverses of its scalars."""
    return int64(words.unary[LOG, words.unary[INVERSE, value] if dual else value])


@kernel(allocates=False)
def _take(words: Words, light: Light, word: int, dual: bool) -> None:
    """Take a word and its multiples."""
    taken, fibre = light.state[TAKEN], words.q - 1
    filled = int64(light.starts[taken])
    for a in range(1, words.q):
        rest = words.supports[word]
        while rest:
            j = trailing_zeros(rest)
            rest &= rest - np.uint64(1)
            if fibre > 1:
                j = j * fibre + exponent(words, words.fused[a, 0, words.entries[word, j]], dual)
            light.points[filled] = j
            filled += 1
        light.starts[taken + a], light.supports[taken + a - 1] = filled, words.supports[word]
    light.state[TAKEN] += fibre


@kernel(allocates=False)
def take_more(words: Words, light: Light, k: int, dual: bool) -> None:
    """Take the words of the next weight that has any. RANK is k once there are no more to take."""
    short_loops()
    state, lighter, before = light.state, light.state[RANK], light.state[TAKEN]
    while state[RANK] == lighter:
        state[WEIGHT] += 1
        _list_up_to(words, light, k, state[WEIGHT])
        link = int64(light.heads[state[WEIGHT]])
        while link:
            word = link // MOST_SETS
            if _first_lister(light, words.supports[word]) == link % MOST_SETS:
                residue = _SPAN + state[RANK]
                copy(words, residue, word)
                if _is_outside(words, residue, 0, lighter):
                    if state[TAKEN] + words.q - 1 > MOST_WORDS:
                        state[TAKEN], state[RANK], state[LEFT_OUT] = before, k, 1
                        return
                    _take(words, light, word, dual)
                    if state[RANK] < k and _is_outside(words, residue, lighter, state[RANK]):
                        normalise(words, residue, trailing_zeros(words.supports[residue]))
                        state[RANK] += 1
            link = int64(light.links[word])


@kernel(allocates=False)
def name_twins(
    words: Words, light: Light, k: int, dual: bool, names: np.ndarray, shifts: np.ndarray
) -> None:
    """Give one name to positions whose columns are proportional, in the code or in its dual.

    Exchanging the points of exponents e + `shifts[i]` and e + `shifts[j]` at two positions of one
    name, for every e, is an automorphism.
    """
    n, q, fibre = words.n, words.q, words.q - 1
    for j in range(n):
        names[j] = shifts[j] = 0
    if q == 2:
        for row in range(SIDE, SIDE + k):
            support = words.supports[row]
            for j in range(n):
                names[j] = 2 * names[j] + int64(support >> np.uint64(j) & np.uint64(1))
    for j in range(n if q > 2 else 0):
        scale = 0
        for row in range(SIDE, SIDE + k):
            value = entry(words, row, j)
            if value and not scale:
                scale = int64(words.unary[INVERSE, value])
                shifts[j] = exponent(words, value, dual)
            names[j] = q * names[j] + words.fused[scale, 0, value]
    opposite = int64(words.unary[LOG, words.unary[NEGATIVE, 1]])
    for w in range(0, light.state[TAKEN], fibre):  # the dual's columns show in the lightest words
        start, end = light.starts[w], light.starts[w + 1]
        if end - start > 2:
            break
        a, b = int64(light.points[start]), int64(light.points[end - 1])
        i, j = a // fibre, b // fibre
        name = -1 - i if i < j else -1 - n
        if not name <= names[i] < 0:
            names[i], shifts[i] = name, 0
        if not name <= names[j] < 0:
            names[j], shifts[j] = name, (b + fibre - a + opposite) % fibre


@kernel(allocates=False)
def write(words: Words, source: int, k: int, targets: np.ndarray, scalars: np.ndarray) -> np.uint64:
    """Put the reduced image of k rows at WORK, and return its pivots."""
    for i in range(k):
        support, moved = words.supports[source + i], np.uint64(0)
        for j in range(words.n):
            moved |= (support >> np.uint64(j) & np.uint64(1)) << np.uint64(targets[j])
        words.supports[WORK + i] = moved
        for j in range(words.n if words.q > 2 else 0):
            value = words.entries[source + i, j]
            words.entries[WORK + i, targets[j]] = words.fused[scalars[j], 0, value]
    return reduce(words, WORK, k, EVERYWHERE)
