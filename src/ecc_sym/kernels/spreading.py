"""Refining one node of the tree by a graph of words, and by a colour for each pair of positions.

Colours pass from points to words and back until nothing splits. If that gains nothing, as in a
design, the words through the whole path are counted on pairs of positions. Where there is a crowd
of words, those that meet the path most are tried first: they tell nearly as much, and are few.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ecc_sym.kernels.bits import popcount
from ecc_sym.kernels.compiling import inline, kernel
from ecc_sym.kernels.hints import out_of_line, short_loops
from ecc_sym.kernels.refinement import mix, split

# The entries of `Scratch.status`. ENTERED is the number of cells before the node was refined.
STAGE, CELLS, TRACE, STEPS, ENTERED, ROOT_CELLS, REQUEST, NARROW, _DISTINCT, _CHOSEN = range(10)
STATUS = 10
BEGIN, _SPREADING, RESUME, _SETTLED = range(4)

_ENOUGH, _PLENTY = 12, 48  # words of the crowd for each position: at first, and at most
_MOST_MEETINGS = 1 << 26
_TABLED = 256  # words of the crowd, from which it pays to take them a byte at a time
_RUN = 2048  # and how many of them share the tables
_U = np.uint64  # an unsigned index needs no test for wrapping round
_LOW = _U(0xFFFFFFFF)


class Graph(NamedTuple):
    """Word w is `points[starts[w]:starts[w + 1]]`. Each position owns so many points in a row."""

    starts: np.ndarray
    points: np.ndarray
    word_colours: np.ndarray
    point_colours: np.ndarray
    crowd: np.ndarray  # the positions of each of the last words, packed in bits
    gauge: bool  # whether scalars permute each position's points


class Scratch(NamedTuple):
    status: np.ndarray
    colours: np.ndarray  # of the points
    chosen: np.ndarray  # the words in use


@kernel(allocates=False)
def incidence(words: np.ndarray, fibre: int, starts: np.ndarray, points: np.ndarray) -> None:
    """Write out words given as bytes from `starts[0]` on, and spoil one entry of `points` beyond.

    Entry v > 0 at position i is point i·fibre + v − 1, or just point i if `fibre` is 1.
    """
    filled = _U(starts[0])
    for w in range(len(words)):
        for i in range(words.shape[1]):
            value = np.int64(words[w, i])
            points[filled] = i * fibre + (value - 1 if fibre > 1 and value else 0)
            filled += _U(words[w, i] != 0)
        starts[w + 1] = filled


@inline
def _count_distinct(colours: np.ndarray) -> int:
    slots = np.zeros(2 * colours.size + 1, np.uint64)
    count = 0
    for colour in colours:
        slot = np.int64(colour >> np.uint64(33)) % slots.size
        while slots[slot] != 0 and slots[slot] != colour:
            slot = (slot + 1) % slots.size
        count += slots[slot] == 0
        slots[slot] = colour
    return count


@kernel
def _choose(crowd: np.ndarray, path: np.ndarray, enough: int, chosen: np.ndarray) -> int:
    """Every word outside the crowd, and enough of those in it that meet the path most."""
    count = first = chosen.size - len(crowd)
    mask = np.zeros(crowd.shape[1], np.uint64)
    for point in path:
        mask[point >> 6] |= np.uint64(1) << np.uint64(point & 63)
    if not path.size or enough >= len(crowd):
        for w in range(first, chosen.size):
            chosen[_U(w)] = w
        return chosen.size
    tallies = np.zeros((path.size + 1, 4), np.int64)  # one would make each count wait for the last
    for w in range(len(crowd)):
        met = popcount(crowd[w, 0] & mask[0])
        for j in range(1, mask.size):
            met += popcount(crowd[w, j] & mask[j])
        chosen[_U(first + w)] = met
        tallies[_U(met), _U(w & 3)] += 1
    fewest, held = path.size + 1, 0
    while fewest and held < enough:
        fewest -= 1
        for j in range(4):
            held += tallies[fewest, j]
    for w in range(first, chosen.size):
        met, chosen[_U(count)] = chosen[_U(w)], w
        count += met >= fewest
    return count


@inline(allocates=False)
def _total(values: np.ndarray, points: np.ndarray, start: np.uint64, stop: np.uint64) -> np.uint64:
    """The sum of the values of some points."""
    total, edge = _U(0), start
    while edge + _U(4) <= stop:
        total += values[points[edge]] + values[points[edge + _U(1)]]
        total += values[points[edge + _U(2)]] + values[points[edge + _U(3)]]
        edge += _U(4)
    for rest in range(edge, stop):
        total += values[points[rest]]
    return total


@kernel
def _echo(graph: Graph, words: np.ndarray, colours: np.ndarray, heard: np.ndarray) -> None:
    """Each word hashes the sum of its points' colours, and adds that to what they have heard."""
    out_of_line()
    short_loops()  # vectors would have to be gathered
    starts, points, said = graph.starts, graph.points, np.empty(len(words), np.uint64)
    for i in range(len(words)):
        word = _U(words[i])
        total = _total(colours, points, _U(starts[word]), _U(starts[word + _U(1)]))
        said[i] = mix(total + graph.word_colours[word])
    for i in range(len(words)):
        word, hashed = _U(words[i]), said[i]
        edge, stop = _U(starts[word]), _U(starts[word + _U(1)])
        while edge + _U(4) <= stop:
            heard[points[edge]] += hashed
            heard[points[edge + _U(1)]] += hashed
            heard[points[edge + _U(2)]] += hashed
            heard[points[edge + _U(3)]] += hashed
            edge += _U(4)
        for rest in range(edge, stop):
            heard[points[rest]] += hashed


@kernel
def _echo_by_bytes(graph: Graph, words: np.ndarray, colours: np.ndarray, heard: np.ndarray) -> None:
    """`_echo` for dense words of the crowd, with a table of sums for each eight positions."""
    out_of_line()
    n, first = colours.size, graph.word_colours.size - len(graph.crowd)
    said, table = np.empty(len(words), np.uint64), np.empty(256, np.uint64)
    octets = np.empty((8 * graph.crowd.shape[1], len(words)), np.uint8)
    for i in range(len(words)):
        said[i] = graph.word_colours[_U(words[i])]
    limbs = np.empty(len(words), np.uint64)
    for column in range((n + 7) >> 3):
        own, shift = octets[column], _U(8 * (column & 7))
        for i in range(0 if shift else len(words)):
            limbs[i] = graph.crowd[_U(words[i] - first), _U(column >> 3)]
        for i in range(len(words)):
            own[i] = limbs[i] >> shift & _U(255)
        table[0] = 0
        for bit in range(min(8, n - 8 * column)):
            for rest in range(1 << bit):
                table[_U((1 << bit) + rest)] = table[rest] + colours[_U(8 * column + bit)]
        for i in range(len(words)):
            said[i] += table[own[i]]
    for i in range(len(words)):
        said[i] = mix(said[i])
    for column in range((n + 7) >> 3):
        own = octets[column]
        for value in range(256):
            table[value] = 0
        for i in range(len(words)):
            table[own[i]] += said[i]
        for bit in range(min(8, n - 8 * column) - 1, -1, -1):
            for rest in range(1 << bit):
                heard[_U(8 * column + bit)] += table[_U((1 << bit) + rest)]
                table[rest] += table[_U((1 << bit) + rest)]


@kernel
def _hear(
    graph: Graph, pairs: np.ndarray, ranks: np.ndarray, scratch: Scratch, keys: np.ndarray
) -> None:
    """One round: recolour the points by their cells and their words, and key each position."""
    status, colours, chosen = scratch
    starts, crowd, n = graph.starts, graph.crowd, ranks.size
    fibre = colours.size // n
    heard = np.zeros(colours.size, np.uint64)
    halves = np.empty(n, np.uint32)
    for i in range(n):
        cell = mix(ranks[i])
        halves[i] = cell & _LOW
        for point in range(i * fibre, (i + 1) * fibre):
            colours[point] = mix(colours[point] + cell)
    first, count, edges = chosen.size - len(crowd), status[_CHOSEN], 0
    for word in chosen[:count]:
        edges += starts[_U(word + 1)] - starts[_U(word)]
    status[STEPS] += 30 * colours.size + pairs.size // 4 + 2 * edges
    is_dense = starts[chosen.size] - starts[first] > len(crowd) * (n // 5 + 1)
    plain = first if fibre == 1 and is_dense and count - first > _TABLED else count
    _echo(graph, chosen[:plain], colours, heard)
    for start in range(plain, count, _RUN):
        _echo_by_bytes(graph, chosen[start : min(start + _RUN, count)], colours, heard)
    for i in range(n):
        key = np.uint64(0)
        for point in range(i * fibre, (i + 1) * fibre):
            colours[point] = mix(colours[point] + heard[point])
            key += colours[point]
        if pairs.size:
            key += mix(pairs[i, i])
            for j in range(n):
                x = (np.uint64(pairs[i, j]) * np.uint64(0x9E3779B1)) & _LOW
                key += (x ^ (x >> np.uint64(15))) * np.uint64(halves[j])
        keys[i] = key


@kernel
def _meet(graph: Graph, path: np.ndarray, scratch: Scratch, keys: np.ndarray) -> bool:
    """Key positions by how often two meet in a word through the path. False if that is too dear."""
    status, colours, chosen = scratch
    starts, points, n = graph.starts, graph.points, keys.size
    short_loops()
    fibre = colours.size // n
    owner, on_path = np.empty(colours.size, np.uint64), np.zeros(colours.size, np.uint64)
    for point in range(colours.size):
        owner[point] = point // fibre
    for position in path:
        for point in range(position * fibre, (position + 1) * fibre):
            on_path[point] = 1
    through = np.empty(status[_CHOSEN], np.uint64)
    count, cost = 0, n * n
    for word in chosen[: status[_CHOSEN]]:
        start, stop = starts[_U(word)], starts[_U(word + 1)]
        if not path.size or _total(on_path, points, _U(start), _U(stop)) == _U(path.size):
            through[count] = word
            count, cost = count + 1, cost + (stop - start) ** 2
    if not count or cost > min(8 * points.size + 100_000, _MOST_MEETINGS):  # a few rounds' worth
        return False
    status[STEPS] += cost
    meetings = np.zeros((n, n), np.uint64)  # of a position with itself or an earlier one
    places, tones = np.empty(n, np.uint64), np.empty(n, np.uint64)
    for word in through[:count]:
        start, size = _U(starts[word]), starts[word + _U(1)] - starts[word]
        for i in range(size):
            point = points[start + _U(i)]
            places[i], tones[i] = owner[point], (colours[point] + _U(size)) | _U(1)
            row, factor = meetings[places[i]], tones[i]
            for j in range(i + 1):
                row[places[j]] += factor * tones[j]
    for i in range(n):
        keys[i] = 0
        for j in range(n):
            keys[i] += mix(meetings[max(i, j), min(i, j)])
    return True


@kernel
def take_in(ranks: np.ndarray, keys: np.ndarray, status: np.ndarray) -> bool:
    """Split the cells by key, and add what was seen to the trace. Returns whether any split."""
    before = status[CELLS]
    status[CELLS], seen = split(ranks, keys)
    status[TRACE] = np.int64(mix(status[TRACE]) + np.uint64(seen))
    return status[CELLS] > before


@kernel
def settle(
    graph: Graph,
    pairs: np.ndarray,
    ranks: np.ndarray,
    path: np.ndarray,
    scratch: Scratch,
    until: int,
) -> bool:
    """Refine `ranks`, from the stage BEGIN, or RESUME after a change. False if `until` came first.

    It is then called again as it stands.
    """
    status, colours, chosen = scratch
    n, keys = ranks.size, np.zeros(ranks.size, np.uint64)
    if status[STAGE] == BEGIN:
        for point in range(colours.size):
            colours[point] = graph.point_colours[point]
        if graph.gauge and path.size:
            # The scalar matrices fix the code and permute this position's points transitively,
            # so it does not matter which of them is singled out.
            colours[path[0] * (colours.size // n)] ^= np.uint64(1)
        status[STAGE], status[TRACE], status[_DISTINCT] = _SPREADING, 0, 0
        status[_CHOSEN] = _choose(graph.crowd, path, _ENOUGH * n, chosen)
        status[STEPS] += graph.crowd.size + 1000
        take_in(ranks, keys, status)
        status[ENTERED] = status[CELLS]
    while status[STAGE] != _SETTLED and status[CELLS] < n:
        if status[STEPS] > until:
            return False
        _hear(graph, pairs, ranks, scratch, keys)
        distinct = status[_DISTINCT]
        if colours.size > n:
            status[_DISTINCT] = _count_distinct(colours)
        if take_in(ranks, keys, status) or status[_DISTINCT] > distinct:
            continue
        if status[STAGE] == _SPREADING:
            status[STAGE] = RESUME
            stalled = status[CELLS] == status[ENTERED] or not path.size
            if stalled and _meet(graph, path, scratch, keys) and take_in(ranks, keys, status):
                continue
        is_design = status[CELLS] <= status[ROOT_CELLS] + path.size
        taken = status[_CHOSEN] - (chosen.size - len(graph.crowd))
        if taken < min(len(graph.crowd), _PLENTY * n) and not is_design:
            status[_CHOSEN] = _choose(graph.crowd, path, _PLENTY * n, chosen)
        else:
            status[STAGE] = _SETTLED
    return True
