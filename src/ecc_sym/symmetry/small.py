"""Canonical forms and groups of small codes, a whole stack of them in one compiled search.

`kernels.small_codes` has the method. The maps are the permutations of positions, with the scalars
of a subgroup of the field: `scalars` is its order, 1 for permutations and q − 1 for monomial maps.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from math import log2, prod
from typing import NamedTuple

import numpy as np

from ecc_sym.algebra import columns
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels import small_codes, small_words
from ecc_sym.kernels.short_words import Words
from ecc_sym.kernels.small_codes import Results, Room
from ecc_sym.kernels.small_words import Light
from ecc_sym.kernels.tree import Tree, new_tree
from ecc_sym.limits import Budget
from ecc_sym.symmetry.factors import Factor, chain_factors, symmetric_factors, symmetric_generators
from ecc_sym.symmetry.monomial_map import MonomialMap
from ecc_sym.symmetry.search import Found

_SLICE = 1 << 24  # steps between looks at the clock
_LEAVES = 32  # remembered, so that a second leaf like one of them is noticed
_SHAPES_KEPT = 16
_LARGE = 1 << 17  # words; only one shape with more keeps its memory


def is_small(n: int, k: int, q: int) -> bool:
    """Whether [n, k] codes over GF(q) are searched here, whatever the maps."""
    if q > 9 or n > 64 or n * (q - 1) > 256:
        return False
    return bool(q ** min(k, n - k) <= (1 << 20 if q <= 3 else 1 << 16))


@lru_cache(_SHAPES_KEPT)
def _tables(field: Field) -> tuple[np.ndarray, np.ndarray]:
    q, elements = field.order, field.array(np.arange(field.order))
    fused = field.add(elements[:, None], field.multiply(elements[:, None, None], elements))
    powers = np.resize(field.tables[2][: q - 1], q)
    logs = np.append(0, powers[:-1].argsort())
    unary = np.array([field.negate(elements), powers[-logs % (q - 1)], logs, powers], np.uint8)
    return np.ascontiguousarray(fused, np.uint8), unary


def new_words(field: Field, n: int, count: int) -> Words:
    """A table of so many zero words."""
    q = field.order
    supports = np.zeros(count, np.uint64)
    octets = np.zeros((count if q > 2 else 0, -(-n // 8)), "<u8")
    return Words(q, n, supports, octets.view(np.uint8), octets, *_tables(field))


class _Memory(NamedTuple):
    room: Room
    words: Words
    light: Light
    tree: Tree


_idle: dict[tuple[Field, int, int], list[_Memory]] = {}  # making one costs more than most searches


def _new_memory(field: Field, n: int, k: int) -> _Memory:
    q, points = field.order, n * (field.order - 1)
    places = small_words.POOL + 2 * ((q**k - 1) // (q - 1))
    taken, block = min(q**k, small_words.MOST_WORDS), small_codes.BLOCK
    # Listing from many information sets leaves out all but about q^(−k²/n) of the words.
    sets = min(-(-n // k), small_words.MOST_SETS) if q**k > 128 and k * k * log2(q) > 2 * n else 1
    room = Room(
        state=np.zeros(small_codes.STATE, np.int64),
        rows=np.zeros((small_codes.ROWS, points), np.int64),
        hashes=np.full((small_codes.HASHES, -(-points // block) * block), 2**32 - 1, np.uint32),
        through=np.zeros((n, n), np.int32),
    )
    light = Light(
        state=np.zeros(small_words.STATE, np.int64),
        starts=np.empty(taken + 1, np.int32),
        points=np.empty(taken * n, np.uint8),
        supports=np.empty(taken, np.uint64),
        chosen=np.empty(taken, np.uint32),
        sets=np.zeros((sets, small_words.COLUMNS), np.int64),
        heads=np.empty(n + 1, np.int32),
        links=np.empty(places, np.int32),
    )
    tree = new_tree(points, small_codes.certificate_size(n, k, q), _LEAVES)
    return _Memory(room, new_words(field, n, places), light, tree)


def search(
    field: Field,
    matrices: np.ndarray,
    scalars: int,
    budget: Budget,
    *,
    colours: np.ndarray | None = None,
    marked: int = 0,
    declines: bool = False,
    generators: bool = False,
) -> Results:
    """Search the codes of a stack of matrices with independent rows.

    Args:
        colours: An integer for each position, which maps must keep. The canonical form has its
            positions in order of colour.
        marked: If 1 or 2, leave out the codes in which another non-zero position, or pair of
            positions, outranks the last one or two. Some position or pair of each code is first.
        declines: Leave out the codes whose spanning light words are too many, which depends on the
            class alone. The tree does not see those words, and may take very long without them.
    """
    (count, k, n), fibre = matrices.shape, field.order - 1
    results = Results(
        kept=np.zeros(count, bool),
        forms=np.empty((count, k, n), np.uint8),
        targets=np.empty((count, n), np.uint8),
        scalars=np.empty((count, n), np.uint8),
        base=np.empty((count, n), np.uint8),
        sizes=np.empty((count, 2 * n), np.int16),
        starts=np.zeros(count + 1, np.int64),
        moves=np.empty((n * field.order + 8 * count if generators else 0, n * fibre), np.uint8),
    )
    ranks = np.zeros(n, np.int64) if colours is None else np.sort(colours).searchsorted(colours)
    matrices = np.require(matrices, np.uint8, ["C", "W"])  # a read-only one would compile anew
    shape = field, n, min(k, n - k)
    try:
        memory = _idle[shape].pop()
    except (KeyError, IndexError):
        memory = _new_memory(*shape)
    state = memory.room.state
    state.fill(0)
    while True:
        small_codes.search_codes(
            *memory, matrices, ranks, fibre // scalars, marked, declines, results, _SLICE
        )
        if state[small_codes.INDEX] == count:
            break
        budget.check()
        if generators and state[small_codes.MOVES] + n * field.order > len(results.moves):
            results = results._replace(moves=np.vstack([results.moves, results.moves]))
    if shape not in _idle and (len(_idle) >= _SHAPES_KEPT or memory.light.links.size > _LARGE):
        _idle.clear()
    _idle.setdefault(shape, []).append(memory)
    return results


class Solution:
    """One code's map onto its canonical form, and the group of that form."""

    def __init__(self, space: Subspace, scalars: int, results: Results) -> None:
        self._space, self._scaling, self._results = space, scalars > 1, results
        self.labelling = MonomialMap._of(space.field, results.targets[0], results.scalars[0])
        self.order: int = prod(results.sizes[0].tolist())

    @property
    def form(self) -> Subspace:
        basis = self._results.forms[0]
        return Subspace(self._space.field, basis, (basis != 0).argmax(axis=1))

    @cached_property
    def diagonal_rank(self) -> int:
        """How many scalars can be chosen freely: one for each summand."""
        return len(columns.summands(self._space)) if self._scaling else 0

    @cached_property
    def _on_points(self) -> tuple[Found, list[np.ndarray]]:
        """On the points of the form: the chain that keeps the twins' numbers; and the twins."""
        results, n, fibre = self._results, self._space.length, self._space.field.order - 1
        shifts = self._space.field.tables[3][results.scalars[0], None]
        moved = (
            self.labelling._targets[:, None] * fibre + (np.arange(fibre) + shifts) % fibre
        ).ravel()
        moves = moved[results.moves[: results.starts[1], moved.argsort()]]
        own = moved.reshape(n, fibre)[results.sizes[0, n:] > 1][::-1]
        swaps = np.arange(len(moves))[::-1][: len(own), None]  # each with its twin numbered 0
        firsts = np.sort(moves[swaps, own])
        twins: dict[int, list[list[int]]] = {}
        for first, other in zip(firsts.tolist(), moves[swaps, firsts].tolist()):
            twins.setdefault(first[0], [first]).append(other)
        levels = (results.sizes[0, :n] > 1).nonzero()[0]
        base, sizes = moved[results.base[0, levels]].tolist(), results.sizes[0, levels].tolist()
        found = Found(moved, base, sizes, list(moves[: len(moves) - len(own)]))
        return found, list(map(np.array, twins.values()))

    def _as_map(self, images: np.ndarray) -> MonomialMap:
        field = self._space.field
        targets, exponents = np.divmod(images[:: field.order - 1], field.order - 1)
        return MonomialMap._of(field, targets, field.array(field.tables[2][exponents]))

    def generators(self) -> list[MonomialMap]:
        found, twins = self._on_points
        swaps = [s for blocks in twins for s in symmetric_generators(blocks, found.ranks.size)]
        return list(map(self._as_map, found.generators + swaps))

    def factors(self) -> list[Factor]:
        found, twins = self._on_points
        size, maps = found.ranks.size, list(map(self._as_map, found.generators))
        swaps = [
            f.lifted(self._as_map) for blocks in twins for f in symmetric_factors(blocks, size)
        ]
        return swaps + chain_factors(found, maps, self._as_map(np.arange(size)))


def solve(
    space: Subspace, scaling: bool, colours: np.ndarray | None, budget: Budget
) -> Solution | None:
    """The search of one code for which `is_small` holds; None if its class is declined."""
    field, scalars = space.field, space.field.order - 1 if scaling else 1
    results = search(
        field, space.basis[None], scalars, budget, colours=colours, declines=True, generators=True
    )
    return Solution(space, scalars, results) if results.kept[0] else None
