"""What a route finds out about a code, as data for the search: words, pair colours, invariants."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ecc_sym.kernels.bits import pack
from ecc_sym.kernels.spreading import Graph, incidence
from ecc_sym.limits import require_memory
from ecc_sym.symmetry.actions import Action

if TYPE_CHECKING:
    from ecc_sym.symmetry.search import Node

NO_PAIRS = np.zeros((0, 0), np.uint32)

# Following the symbols, and not only the supports, multiplies the graph by q − 1. Under scalars it
# pays only while the graph is small, for many supports say enough by themselves.
_MOST_LIFTED = {True: 200_000, False: 8_000_000}
_CROWD = 24  # words for each position, from which a node does not begin with all of them

Invariant = Callable[["Node"], np.ndarray | None]
"""Gives each position a uint64 key, or None if it has nothing to say or refines the node itself."""


class Words(NamedTuple):
    """A set of words that every map keeps, with one row for all the multiples of a word."""

    rows: np.ndarray
    exact: bool = True  # if not, the maps are only known to keep the supports


class Aid(NamedTuple):
    """An invariant that rests on a table, with about how many steps it takes at a node."""

    invariant: Invariant
    steps: int


@dataclass
class Evidence:
    """Everything here must depend on the class of the code alone. It need not determine it."""

    words: list[Words] = field(default_factory=list)
    invariants: list[Invariant] = field(default_factory=list)  # costly, and run from Python
    pairs: np.ndarray = field(default_factory=lambda: NO_PAIRS)
    sparing: bool = False  # whether the invariants are wanted only where the words gain nothing


def word_graph(action: Action, n: int, sets: Sequence[Words]) -> Graph:
    field, q = action.field, action.field.order
    edges = sum(int(np.count_nonzero(words.rows)) for words in sets)
    entries = sum(words.rows.size for words in sets)
    require_memory(entries + 4 * edges, "the graph of the light words")
    lifted = max(edges, n, entries // 16) * (q - 1)
    exact = all(words.exact for words in sets)
    if 2 < q <= 256 and exact and edges and lifted <= _MOST_LIFTED[action.scales]:
        scalars = np.arange(1, q)[:, None, None]
        multiples = [field.multiply(scalars, words.rows).reshape(-1, n) for words in sets]
        symbols = np.zeros(q - 1) if action.scales else np.arange(q - 1)
        return _graph(multiples, np.tile(symbols, n).astype(np.uint64), n, action.scales)
    supports = [words.rows if q == 2 else (words.rows != 0).view(np.uint8) for words in sets]
    # Where the zeros are fewer, they say the same.
    supports = [s ^ 1 if 2 * np.count_nonzero(s) > s.size else s for s in supports]
    return _graph(supports, np.zeros(n, np.uint64), n, False)


def _graph(sets: list[np.ndarray], point_colours: np.ndarray, n: int, gauge: bool) -> Graph:
    sets = sorted(sets, key=lambda rows: len(rows) >= _CROWD * n)
    starts, done = np.zeros(sum(map(len, sets)) + 1, np.int64), 0
    points = np.empty(sum(map(np.count_nonzero, sets)) + 1, np.uint32)
    word_colours = np.empty(len(starts) - 1, np.uint64)
    for colour, rows in enumerate(sets):
        incidence(np.array(rows, order="C"), point_colours.size // n, starts[done:], points)
        word_colours[done : done + len(rows)] = colour
        done += len(rows)
    crowds = [pack(rows) for rows in sets if len(rows) >= _CROWD * n]
    crowd = np.vstack(crowds) if crowds else np.zeros((0, -(-n // 64)), np.uint64)
    return Graph(starts, points[:-1], word_colours, point_colours, crowd, gauge)
