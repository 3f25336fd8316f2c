"""Running the search tree of `kernels.tree` on a graph of words.

The tree, the refinement and the leaves are compiled. Python is called only for the clock, for more
room, for a route's costly invariants, and for certificates that are too large for one slice.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ecc_sym.algebra.field import field_on
from ecc_sym.kernels import spreading
from ecc_sym.kernels import tree as machine
from ecc_sym.kernels.descent import SERVED, Matrices, certificate_size, descend, target_cell
from ecc_sym.kernels.refinement import mixed
from ecc_sym.kernels.spreading import Graph, Scratch
from ecc_sym.limits import Budget, require_memory
from ecc_sym.symmetry.evidence import NO_PAIRS, Invariant

_SLICE = 1 << 26  # steps between looks at the clock; a step is about a nanosecond
_PYTHON_STEPS = 50_000  # what a call back into Python costs
_PATIENCE = 3 * 10**11  # steps before a search with no timeout gives up: some minutes
_REMEMBERED_BYTES = 1 << 26  # of leaves kept so that a second leaf like them is noticed
MOST_LEAVES = 4096  # that are kept, and so that a trial can have

Certifier = Matrices | Callable[[np.ndarray], bytes]
"""What is compared at the leaves. A function of the ranks must give bytes of one length."""


class Found(NamedTuple):
    """The canonical order, and the group as a base with strong generators."""

    ranks: np.ndarray
    base: list[int]
    orbit_sizes: list[int]
    generators: list[np.ndarray]


class Node:
    """An ordered partition, as `kernels.refinement` describes, while invariants refine it."""

    def __init__(self, search: Search, ranks: np.ndarray, path: np.ndarray) -> None:
        self._search, self._status = search, search.scratch.status
        self.ranks, self.path, self.pairs = ranks, path, search.pairs
        self.wanted: np.ndarray | None = None  # marks the positions to branch among, if not all

    @property
    def cells(self) -> int:
        return int(self._status[spreading.CELLS])

    @property
    def is_discrete(self) -> bool:
        return self.cells == self.ranks.size

    def spread(self, pairs: np.ndarray | None = None, stage: int = spreading.RESUME) -> None:
        """Pass colours through the words and the pairs, new ones if given, until they settle."""
        search, status = self._search, self._status
        self.pairs, status[spreading.STAGE] = self.pairs if pairs is None else pairs, stage
        state = search.graph, self.pairs, self.ranks, self.path, search.scratch
        while not spreading.settle(*state, status[spreading.STEPS] + _SLICE):
            search.budget.check()

    def split(self, keys: np.ndarray | None) -> None:
        """Split the cells by key, and follow that up."""
        if keys is not None and spreading.take_in(self.ranks, keys, self._status):
            self.spread()

    def deepen(self, invariants: Sequence[Invariant]) -> None:
        for invariant in invariants:
            if not self.is_discrete:
                self._status[spreading.STEPS] += _PYTHON_STEPS + self.ranks.size**2
                self.split(invariant(self))

    def signature(self) -> tuple[int, int, int]:
        """As `tree.report` takes it."""
        target = target_cell(self.ranks, self._status[spreading.NARROW], self.path.size)
        if self.wanted is not None and (sizes := np.bincount(self.ranks[self.wanted])).max() > 1:
            target = sizes.argmax()
        return self.cells, int(self._status[spreading.TRACE]), target


class Search:
    """A search whose root has been refined. Renumbering the points renumbers every answer alike."""

    def __init__(
        self,
        graph: Graph,
        ranks: np.ndarray,
        certifier: Certifier,
        budget: Budget,
        invariants: Sequence[Invariant] = (),
        pairs: np.ndarray = NO_PAIRS,
        sparing: bool = False,
    ) -> None:
        self.graph, self.pairs, self.certifier, self.budget = graph, pairs, certifier, budget
        self.invariants, self.size = invariants, ranks.size
        self._poor = -1 if not invariants else 0 if sparing else ranks.size
        status = np.zeros(spreading.STATUS, np.int64)
        words = np.arange(graph.word_colours.size)
        self.scratch = Scratch(status, graph.point_colours.copy(), words)
        root = Node(self, ranks.copy(), words[:0])
        root.spread(stage=spreading.BEGIN)
        root.deepen(invariants)
        self.cells = status[spreading.ROOT_CELLS] = root.cells
        self.ranks, self._root = root.ranks, (root, status.copy())

    def run(self) -> Found:
        found = self.attempt(0)
        assert found is not None
        return found

    def attempt(self, most_leaves: int, *, narrow: bool = False) -> Found | None:
        """The answer, or None if more than `most_leaves` leaves are unlike; 0 is no limit.

        Which of the two depends on the class of the code alone, so a route may choose by it. A
        `narrow` tree splits small cells where it can, and so may have fewer leaves.
        """
        if self.cells == self.size:
            return Found(self.ranks, [], [], [])
        status, budget = self.scratch.status, self.budget
        status[:], status[spreading.NARROW] = self._root[1], narrow
        tree, code = self._planted(most_leaves)
        budget.stage("search tree")
        while True:
            status[spreading.REQUEST] = SERVED
            request = self._descend(tree, code)
            if request == machine.REFINE:
                depth = tree.state[machine.DEPTH]
                node = Node(self, tree.ranks[depth], tree.levels[:depth, machine.POINT].copy())
                node.deepen(self.invariants)
                machine.report(tree, *node.signature())
            elif request == machine.CERTIFY:
                tree.certificates[machine.PROBE] = self._certificate(tree.leaves[machine.PROBE])
            elif request == machine.GROW:
                require_memory(8 * tree.ranks.nbytes, "a search tree this deep")
                tree = machine.grown(tree)
            elif request == machine.TOO_MANY:
                return None
            else:
                levels = tree.levels[: tree.state[machine.HEIGHT]]
                base, sizes = levels[:, machine.BASE].tolist(), levels[:, machine.ORBIT].tolist()
                best = tree.leaves[machine.BEST].copy()
                return Found(best, base, sizes, list(machine.generators(tree).copy()))

    def _planted(self, most_leaves: int) -> tuple[machine.Tree, Matrices]:
        """A tree that has been told of the root, and the matrices for its leaves, if any."""
        if isinstance(code := self.certifier, Matrices):
            size = certificate_size(code)
        else:
            size = self._certificate(self.ranks.argsort(kind="stable").argsort()).size
            code = Matrices(field_on(2).tables, np.zeros((0, 0), np.uint8), np.zeros(1, int), False)
        leaves = max(1, min(MOST_LEAVES, _REMEMBERED_BYTES // (8 * (size + self.size))))
        require_memory(8 * (size + self.size) * (leaves + 2), "the leaves of the search tree")
        tree = machine.new_tree(self.size, size, min(most_leaves or leaves, leaves), 30)
        tree.ranks[0] = self.ranks
        machine.restart(tree, min(most_leaves, leaves))
        machine.advance(tree)
        machine.report(tree, *self._root[0].signature())
        return tree, code

    def _certificate(self, ranks: np.ndarray) -> np.ndarray:
        assert callable(self.certifier)
        octets = self.certifier(ranks)
        self.scratch.status[spreading.STEPS] += _PYTHON_STEPS + 50 * len(octets)
        return np.frombuffer(octets + bytes(-len(octets) % 8), "<u8")

    def _descend(self, tree: machine.Tree, code: Matrices) -> int:
        """Run the kernel until it has a request."""
        status, budget = self.scratch.status, self.budget
        while True:
            budget.check(1)
            if budget.timeout is None and status[spreading.STEPS] > _PATIENCE:
                raise budget.give_up(
                    "the search tree of this code is too large, as too little tells its positions "
                    "apart; pass a timeout to let the search go on for that long"
                )
            until = status[spreading.STEPS] + _SLICE
            request = descend(tree, self.graph, self.pairs, code, self.scratch, self._poor, until)
            if request >= 0:
                return int(request)


def cell_hashes(ranks: np.ndarray) -> np.ndarray:
    """A scattered uint64 for each position, the same throughout a cell."""
    return mixed(ranks.astype(np.uint64))


def ranks_of(colours: np.ndarray) -> np.ndarray:
    """The partition by colour, least colour first."""
    return np.sort(colours).searchsorted(colours).astype(np.int64, copy=False)


def count_cells(ranks: np.ndarray) -> int:
    return int(np.count_nonzero(np.bincount(ranks)))
