"""Driving the search tree through a stack of small codes, without leaving compiled code.

The tree orders the points of `kernels.small_words`. The scalars allowed are the powers of γ^step.
An order of the points gives a map: positions go in the order of their first points that a scalar
can take to 1, and are scaled to do so.

Twins, the positions that can be exchanged on their own, are numbered and the numbers used as
colours. Any numbering is as good as another, and the tree is spared their symmetric groups.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ecc_sym.kernels.compiling import inline, kernel
from ecc_sym.kernels.hints import out_of_line, short_loops
from ecc_sym.kernels.refinement import mix
from ecc_sym.kernels.short_words import (
    EVERYWHERE,
    EXP,
    INVERSE,
    Words,
    bit,
    complement,
    copy,
    int64,
    load,
    reduce,
    row_number,
)
from ecc_sym.kernels.small_words import (
    GIVEN,
    LEFT_OUT,
    RANK,
    SIDE,
    TAKEN,
    WORK,
    Light,
    begin,
    name_twins,
    take_more,
    write,
)
from ecc_sym.kernels.tree import (
    BASE,
    BEST,
    CELLS,
    CERTIFY,
    DEPTH,
    FIRST_GENERATOR,
    GENERATORS,
    HEIGHT,
    ORBIT,
    POINT,
    PROBE,
    REFINE,
    Tree,
    advance,
    report,
    restart,
)

_CROWD = 8  # words for each point
BLOCK = 32  # keys are compared this many at a time
INDEX, _OPEN, MOVES, _CELLS, _TRACE, _TARGET, STATE = range(7)  # the entries of `Room.state`
_NAMES, _SHIFTS, _LEADERS, _NUMBERS, _TARGETS, _SCALARS, _FIRSTS, _SIZES, ROWS = range(9)
_COLOURS, _HEARD, _KEYS, HASHES = range(4)


class Room(NamedTuple):
    """The working memory, apart from the tree and the words."""

    state: np.ndarray
    rows: np.ndarray  # ROWS × points
    hashes: np.ndarray  # HASHES × points, rounded up to whole blocks
    through: np.ndarray  # n × n


class Results(NamedTuple):
    """A row for each code. Of a code that is not `kept`, nothing else is filled in."""

    kept: np.ndarray
    forms: np.ndarray  # the reduced matrix of the canonical form
    targets: np.ndarray  # with `scalars`, the map onto it
    scalars: np.ndarray
    base: np.ndarray  # points, as far as `sizes` is above 1
    sizes: np.ndarray  # their orbit sizes, filled up with ones; then 1 + each twin's number
    starts: np.ndarray  # code i has the generators `moves[starts[i]:starts[i + 1]]`
    moves: np.ndarray  # on points: the tree's, then a swap of each twin with the one numbered 0


@inline(allocates=False)
def _mix(value: int) -> np.uint32:
    return np.uint32(mix(value) >> np.uint64(32))


@kernel(allocates=False)
def _rank(room: Room, ranks: np.ndarray) -> int:
    """Order the points by their keys, and note the largest cell. Returns the number of cells."""
    out_of_line()
    keys, sizes = room.hashes[_KEYS], room.rows[_SIZES]
    for point in range(ranks.size):
        sizes[point] = 0
    for point in range(ranks.size):
        key, below = keys[point], np.uint32(0)
        for other in range(keys.size):
            below = np.uint32(below + np.uint32(keys[other] < key))
        ranks[point] = below
        sizes[below] += 1
    cells = largest = 0
    for rank in range(ranks.size):
        cells += sizes[rank] > 0
        largest = max(largest, 256 * sizes[rank] + 255 - rank)
    room.state[_TARGET] = 255 - largest % 256
    return cells


@kernel(allocates=False)
def _refine(room: Room, light: Light, ranks: np.ndarray, fibre: int, count: int) -> int:
    """Split the cells by what their points hear through the words, until they settle.

    It uses the first `count` words chosen, unless that is all. Every hash is a sum over a set. A
    collision can only leave a cell unsplit. Returns the work.
    """
    out_of_line()
    short_loops()
    colours, heard, keys = room.hashes[_COLOURS], room.hashes[_HEARD], room.hashes[_KEYS]
    starts, points, taken = light.starts, light.points, light.state[TAKEN]
    before, work, cells, trace = 0, 0, room.state[_CELLS], room.state[_TRACE]
    while before < cells < ranks.size:
        for point in range(ranks.size):
            colours[point], heard[point] = _mix(ranks[point]), 0
        for first in range(0, ranks.size if fibre > 1 else 0, fibre):
            for point in range(first, first + fibre):
                heard[point] = colours[point + 1 if point + 1 < first + fibre else first]
        for place in range(count):
            w = int64(light.chosen[place]) if count < taken else place
            start, end, total = np.uint64(starts[w]), np.uint64(starts[w + 1]), np.uint64(0)
            for i in range(start, end):
                total += colours[points[i]]
            said = _mix(total)
            for i in range(start, end):
                heard[points[i]] = np.uint32(heard[points[i]] + said)
        for point in range(ranks.size):
            keys[point] = ranks[point] << 24 | int64(heard[point]) >> 8
            trace += int64(_mix(keys[point]))
        before, cells = cells, _rank(room, ranks)
        work += 2 * starts[count] + 16 * ranks.size
    room.state[_CELLS], room.state[_TRACE] = cells, trace
    return work


@kernel(allocates=False)
def _refine_child(room: Room, light: Light, tree: Tree, fibre: int) -> int:
    """Among many words, those through the new position go first. Returns the work.

    If they split off no more than its points, the others cannot: the parent had settled.
    """
    depth, taken = tree.state[DEPTH], light.state[TAKEN]
    ranks, above, work = tree.ranks[depth], tree.levels[depth - 1, CELLS], 256
    room.state[_CELLS], room.state[_TRACE] = above + 1, 0
    if taken > _CROWD * ranks.size:
        position, count = np.uint64(tree.levels[depth - 1, POINT] // fibre), 0
        for w in range(taken):
            light.chosen[count] = w
            count += int64(light.supports[w] >> position & np.uint64(1))
        work += taken + _refine(room, light, ranks, fibre, count)
        if room.state[_CELLS] <= above + fibre:
            return work
    return work + _refine(room, light, ranks, fibre, taken)


@kernel(allocates=False)
def _label(room: Room, words: Words, ranks: np.ndarray, step: int, dual: bool) -> None:
    """The map that an order of the points gives, as it acts on the code or on its dual."""
    short_loops()
    targets, scalars, firsts = room.rows[_TARGETS], room.rows[_SCALARS], room.rows[_FIRSTS]
    fibre = words.q - 1
    if fibre == 1:
        for j in range(words.n):
            targets[j], scalars[j] = ranks[j], 1
        return
    for j in range(words.n):
        first = j * fibre
        for point in range(first, first + fibre, step):
            first = point if ranks[point] < ranks[first] else first
        value = words.unary[EXP, first - j * fibre]
        firsts[j], scalars[j] = ranks[first], value if dual else words.unary[INVERSE, value]
    for j in range(words.n):
        below = 0
        for other in range(words.n):
            below += firsts[other] < firsts[j]
        targets[j] = below


def certificate_size(n: int, k: int, q: int) -> int:
    """In uint64, for a code or dual of dimension k."""
    return k if q == 2 else k * (n // 16 + 1) + n * (q - 1) // 4 + 1


@kernel(allocates=False)
def _certify(room: Room, words: Words, tree: Tree, k: int, step: int, dual: bool) -> None:
    """The image of the code; and where each point goes, so that equal leaves differ by a map."""
    ranks, certificate, fibre = tree.leaves[PROBE], tree.certificates[PROBE], words.q - 1
    targets, scalars, width = room.rows[_TARGETS], room.rows[_SCALARS], words.n // 16 + 1
    _label(room, words, ranks, step, dual)
    pivots = write(words, SIDE, k, targets, scalars)
    if fibre == 1:
        for row in range(WORK, WORK + k):
            certificate[row_number(words, row, pivots)] = words.supports[row]
        return
    for i in range(certificate.size):
        certificate[i] = 0
    for row in range(WORK, WORK + k):
        start = width * row_number(words, row, pivots)
        for j in range(words.n):
            certificate[start + j // 16] |= np.uint64(words.entries[row, j]) << np.uint64(
                j % 16 * 4
            )
    for j in range(words.n):
        scalar = words.unary[INVERSE, scalars[j]] if dual else scalars[j]
        for e in range(fibre):
            rank, image = ranks[j * fibre + e], words.fused[scalar, 0, words.unary[EXP, e]]
            place = np.uint64(16 * targets[j] + image) << np.uint64(rank % 4 * 16)
            certificate[k * width + rank // 4] |= place


@kernel(allocates=False)
def _count_through(room: Room, light: Light, n: int, fibre: int, marked: int) -> None:
    """How many of the words taken so far cover each position, and each pair if two are marked."""
    for i in range(n):
        for j in range(0 if marked == 2 else i, i + 1):
            room.through[i, j] = 0
    for w in range(0, light.state[TAKEN], fibre):
        for a in range(light.starts[w], light.starts[w + 1]):
            i = light.points[a] if fibre == 1 else light.points[a] // fibre
            room.through[i, i] += 1
            for b in range(light.starts[w], a if marked == 2 else 0):
                room.through[i, light.points[b]] += 1


@kernel(allocates=False)
def _is_outranked(room: Room, n: int, marked: int, support: np.uint64) -> bool:
    """Whether a position, or a pair, scores more than the last one. `_FIRSTS` breaks ties."""
    through, cells, best, score = room.through, room.rows[_FIRSTS], 0, 0
    for i in range(n):
        if support & bit(i):
            for j in range(0 if marked == 2 else i, i + 2 - marked):
                score = int64(through[i, j]) << 40 | int64(through[i, i] + through[j, j]) << 20
                score += 65535 - 256 * min(cells[i], cells[j]) - max(cells[i], cells[j])
                best = max(best, score)
    return score < best


@kernel(allocates=False)
def _colour(room: Room, colours: np.ndarray, n: int, fibre: int, step: int) -> None:
    """Number the twins from the last position back, and give each point its first key."""
    names, shifts = room.rows[_NAMES], room.rows[_SHIFTS]
    leaders, numbers = room.rows[_LEADERS], room.rows[_NUMBERS]
    for j in range(n):
        names[j] = (64 * names[j] + colours[j]) * 8 + (shifts[j] % step if step > 1 else 0)
    for j in range(n):
        number, leader = 0, j
        for other in range(j + 1, n):
            if names[other] == names[j]:
                number, leader = number + 1, other
        numbers[j], leaders[j] = number, leader
        for e in range(fibre):
            key = (64 * int64(colours[j]) + number) * 8 + (e % step if step > 1 else 0)
            room.hashes[_KEYS, j * fibre + e] = key


@kernel(allocates=False)
def _open(
    room: Room,
    words: Words,
    light: Light,
    ranks: np.ndarray,
    colours: np.ndarray,
    k: int,
    step: int,
    marked: int,
    declines: bool,
) -> bool:
    """Make the root of the tree for the rows at GIVEN. False if they are not to be kept."""
    n, fibre, dual, side = words.n, words.q - 1, 2 * k > words.n, min(k, words.n - k)
    pivots, support = reduce(words, GIVEN, k, EVERYWHERE), np.uint64(0)
    for i in range(k):
        support |= words.supports[GIVEN + i]
    if dual:
        complement(words, SIDE, GIVEN, k, pivots)
        pivots = reduce(words, SIDE, side, EVERYWHERE)
    else:
        for i in range(k):
            copy(words, SIDE + i, GIVEN + i)
    begin(words, light, side, pivots)
    if side:
        take_more(words, light, side, dual)
    cells = room.rows[_FIRSTS]
    if marked:
        for j in range(n):
            cells[j] = 0
        _count_through(room, light, n, fibre, marked)
        if _is_outranked(room, n, marked, support):
            return False
    while light.state[RANK] < side:
        take_more(words, light, side, dual)
    if declines and light.state[LEFT_OUT]:
        return False
    name_twins(words, light, side, dual, room.rows[_NAMES], room.rows[_SHIFTS])
    _colour(room, colours, n, fibre, step)
    room.state[_CELLS], room.state[_TRACE] = _rank(room, ranks), 0
    _refine(room, light, ranks, fibre, light.state[TAKEN])
    if not marked:
        return True
    for j in range(n):
        cells[j] = ranks[j * fibre]
        for point in range(j * fibre + 1, (j + 1) * fibre):
            cells[j] = min(cells[j], ranks[point])
    return not _is_outranked(room, n, marked, support)


@kernel(allocates=False)
def _close(room: Room, words: Words, tree: Tree, results: Results, step: int) -> None:
    """Write down what a finished tree has found."""
    index, k, n, fibre = room.state[INDEX], results.forms.shape[1], words.n, words.q - 1
    targets, scalars, shifts = room.rows[_TARGETS], room.rows[_SCALARS], room.rows[_SHIFTS]
    _label(room, words, tree.leaves[BEST], step, False)
    pivots = write(words, GIVEN, k, targets, scalars)
    for row in range(WORK, WORK + k):
        form, support = results.forms[index, row_number(words, row, pivots)], words.supports[row]
        for j in range(n):
            form[j] = support >> np.uint64(j) & np.uint64(1)
        for j in range(n if fibre > 1 else 0):
            form[j] = words.entries[row, j]
    for j in range(n):
        results.targets[index, j], results.scalars[index, j] = targets[j], scalars[j]
        results.sizes[index, j], results.sizes[index, n + j] = 1, 1 + room.rows[_NUMBERS, j]
    for level in range(tree.state[HEIGHT]):
        results.base[index, level] = tree.levels[level, BASE]
        results.sizes[index, level] = tree.levels[level, ORBIT]
    results.kept[index] = True
    moves, count = results.moves, room.state[MOVES]
    if not len(moves):
        return
    for i in range(tree.state[GENERATORS]):
        for point in range(n * fibre):
            moves[count, point] = tree.symmetries[FIRST_GENERATOR + i, point]
        count += 1
    for j in range(n):
        leader = room.rows[_LEADERS, j]
        if leader != j:
            for point in range(n * fibre):
                moves[count, point] = point
            for e in range(fibre):
                a = j * fibre + (e + shifts[j]) % fibre
                b = leader * fibre + (e + shifts[leader]) % fibre
                moves[count, a], moves[count, b] = b, a
            count += 1
    room.state[MOVES] = count


@kernel(allocates=False)
def search_codes(
    room: Room,
    words: Words,
    light: Light,
    tree: Tree,
    matrices: np.ndarray,
    colours: np.ndarray,
    step: int,
    marked: int,
    declines: bool,
    results: Results,
    work: int,
) -> None:
    """Go on from code `room.state[INDEX]`, for about so much work, or until `moves` is too full.

    `symmetry.small.search` says which codes are kept. Generators are written if `moves` has rows.
    """
    short_loops()
    state, k, n, fibre = room.state, matrices.shape[1], words.n, words.q - 1
    while state[INDEX] < len(matrices) and work > 0:
        if not state[_OPEN]:
            if 0 < len(results.moves) < state[MOVES] + n * fibre + n:
                return
            load(words, GIVEN, matrices, state[INDEX])
            state[_OPEN] = _open(
                room, words, light, tree.ranks[0], colours, k, step, marked, declines
            )
            restart(tree, 0)
            work -= 2048 + words.supports.size * fibre // 4
        if state[_OPEN]:
            request = advance(tree)
            if request == REFINE:
                if tree.state[DEPTH]:
                    work -= _refine_child(room, light, tree, fibre)
                report(tree, state[_CELLS], state[_TRACE], state[_TARGET])
                continue
            if request == CERTIFY:
                _certify(room, words, tree, min(k, n - k), step, 2 * k > n)
                work -= 256 + k * n * fibre
                continue
            _close(room, words, tree, results, step)
        state[INDEX] += 1
        state[_OPEN], results.starts[state[INDEX]] = 0, state[MOVES]
