"""The projector route, for long codes with a small hull.

If G·Ḡᵗ is invertible, P = Ḡᵗ(G·Ḡᵗ)⁻¹G depends on the code alone and colours each pair of positions
(Bardet, Otmani and Saeed-Taha, 2019). The form must be one that the maps preserve: the dot product
under permutations and under the signs of GF(3), the Hermitian form under the scalars of GF(4).

With a hull, P is built from any complement of it, and is determined only on vectors orthogonal to
the hull. Three things are then invariant. The words of the hull, as in Sendrier's support
splitting. Sums round a rectangle of P whose rows share a hull column, as do its columns. And, once
some positions are singled out, P on every position whose hull column they span, after that
combination of them is subtracted. When they span the hull, that is all of P.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from math import prod

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.columns import column_classes
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.invariants import rectangle_counts
from ecc_sym.kernels.refinement import singletons_first
from ecc_sym.limits import require_memory
from ecc_sym.symmetry.evidence import NO_PAIRS, Evidence, Words
from ecc_sym.symmetry.routes import geometry, words
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.search import Node

_MOST_RECTANGLES = 3 * 10**10  # steps: about a minute
_BLAS_ABOVE = 3 * 10**7  # steps, above which binary rectangles are counted by matrix products
_FEW_BRANCHES = 5000
_SHORT = 80  # up to this length, rectangles cost less than finding out whether they are needed
_SLICE = 1 << 24  # steps between looks at the clock
_ROWS = 1024  # of a block, between looks at the clock


class Projector:
    """The hull and the matrix P of one code of a task, and the search that they guide."""

    def __init__(self, task: Task, hull: Subspace, matrix: np.ndarray) -> None:
        self.hull, self.matrix, self.budget, self.size = hull, matrix, task.budget, task.length
        self.field, self.scaling = hull.field, task.action.scales
        self.twist = task.action.twist or 0
        self.rectangles = NO_PAIRS
        self._coloured: tuple[object, np.ndarray] = (None, NO_PAIRS)  # the last pairs, and for what
        listable = self.field.compiled and 0 < words.listing_size(hull) <= words.LISTABLE
        sets = [Words(words.rare_classes(hull, hull.length)[0])] if listable else []
        sets += words.of_small_companions(task)
        extra = geometry.invariants(task, cross_ratios=False) if self.scaling else []
        if not hull.dimension and not self.scaling:  # all of P is known, once and for all
            pairs = self._colours(matrix, task.ranks, task.ranks)
            self.search = task.search(Evidence(sets, pairs=pairs))
            return
        evidence, ranks = Evidence(sets, [self._pin_down, *extra]), task.ranks
        if not hull.dimension or self.size > _SHORT:
            self.search = task.search(evidence)
            ranks = self.search.ranks
            if self.search.cells == self.size or len(self._pinned(ranks)[0]) == hull.dimension:
                return
        self.rectangles, self._coloured = self._count_rectangles(), (None, NO_PAIRS)
        self.search = task.search(evidence, ranks)

    @classmethod
    def of(cls, task: Task) -> Projector | None:
        """For the first of the task's large codes that has a small hull, if one has."""
        spaces = task.bundle.spaces
        large = [space for space in spaces if words.listing_size(space) > words.SMALL]
        for space in large or spaces[:1] if task.action.twist is not None else ():
            if (gram := space.gram(task.action.twist or 0, task.budget)).any():
                hull, projector = hull_and_projector(task, gram, space.basis)
                if hull.dimension <= 6 or words.listing_size(hull) <= words.LISTABLE:
                    return cls(task, hull, projector())
        return None

    def is_promising(self) -> bool:
        """Whether few branches are enough to single out an information set of the hull."""
        if not self.hull.dimension or self.search.cells == self.size:
            return True
        sizes = np.bincount(self.search.ranks)[self.search.ranks]
        order = sizes.argsort()
        chosen = order[self.hull.restrict(order).pivots]  # greedy, so the sizes are invariant
        return prod(sizes[chosen].tolist()) <= _FEW_BRANCHES

    def _pinned(self, ranks: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Singletons with independent hull columns, coordinates on them, and whom they span."""
        order, count = singletons_first(ranks)
        reduced, pivots = matrices.row_reduce(self.field, self.hull.basis.take(order, axis=1))
        rank, reduced = int(pivots.searchsorted(count)), reduced[:, order.argsort()]
        return order[pivots[:rank]], reduced[:rank], np.asarray(~reduced[rank:].any(axis=0))

    def _pin_down(self, node: Node) -> None:
        """Refine by as much of P as the singletons pin down, for as long as that grows.

        Until it is all of P, the node is to split the smallest cell that helps.
        """
        used = -1
        while not node.is_discrete:
            chosen, coordinates, spanned = self._pinned(node.ranks)
            if len(chosen) == used:
                if not spanned.all():
                    useful = node.ranks[~spanned]
                    sizes = np.bincount(node.ranks)[useful]
                    node.wanted = node.ranks == (sizes * self.size + useful).min() % self.size
                return
            used, inside = len(chosen), spanned.nonzero()[0]
            if self._coloured[0] != (key := chosen.tolist()):
                self._coloured = key, self._block(chosen, coordinates[:, inside], inside)
            colours = self._colours(self._coloured[1], node.ranks, node.ranks[inside])
            if len(inside) < self.size:
                pairs = self._room
                pairs[:] = self.rectangles if self.rectangles.size else 0
                pairs[inside[:, None], inside] += colours + np.uint32(1)
                colours = pairs
            node.spread(colours)

    def _block(self, chosen: np.ndarray, coordinates: np.ndarray, inside: np.ndarray) -> np.ndarray:
        """P on the positions `inside`, less the combinations of `chosen` that match their hull."""
        field, rows = self.field, self.matrix[np.concatenate([inside, chosen])]
        block = rows.take(inside, axis=1)
        if not len(chosen):
            return block
        block = field.subtract(block, matrices.matmul(field, rows[:, chosen], coordinates))
        conjugates = field.frobenius(coordinates, self.twist).T
        shift = matrices.matmul(field, conjugates, block[len(inside) :])
        return field.subtract(block[: len(inside)], shift)

    @cached_property
    def _room(self) -> np.ndarray:
        """For the pairs of one node at a time."""
        return self._blank()

    def _blank(self) -> np.ndarray:
        return np.zeros((self.size, self.size), np.uint32)

    def _colours(self, block: np.ndarray, all_ranks: np.ndarray, ranks: np.ndarray) -> np.ndarray:
        """Invariant colours for a pinned block, whose positions have these `ranks`."""
        field = self.field
        if not self.scaling:
            return np.array(
                block if field.compiled else block % ((1 << 32) - 5), np.uint32, order="C"
            )
        colours = np.array(block != 0, np.uint32, order="C")
        np.fill_diagonal(colours, block.diagonal())
        alone = np.bincount(all_ranks)[ranks] == 1
        anchors = np.flatnonzero(alone & (np.count_nonzero(block, axis=1) > 1))
        if anchors.size:  # scalars cancel round a triangle through the anchor
            a = anchors[ranks[anchors].argmin()]
            colours += 4 * field.multiply(field.multiply(block[a][:, None], block), block[:, a])
        return colours

    def _count_rectangles(self) -> np.ndarray:
        field, columns = self.field, self.hull.basis
        labels, count = column_classes(field, columns, True)
        labels = np.where(columns.any(axis=0), labels + 1, 0)
        order, sizes = labels.argsort(), np.bincount(labels, minlength=count + 1)
        edges = np.append(0, sizes.cumsum())
        cost = int(sizes[1:] @ sizes[1:]) * self.size
        by_blas = field.order == 2 and cost > _BLAS_ABOVE
        if not field.compiled or (cost > _MOST_RECTANGLES and not by_blas):
            return NO_PAIRS
        self.budget.stage("projector", self.size)
        if by_blas:
            return self._binary_rectangles(order, edges.tolist())
        # Scaled so that proportional hull columns become equal.
        scale = field.invert(matrices.leading_entries(columns.T))[order]
        matrix = field.multiply(self.matrix[order].take(order, axis=1), scale)
        matrix = field.multiply(matrix, field.frobenius(scale, self.twist)[:, None])
        matrix, counts = np.ascontiguousarray(matrix), self._blank()
        for start in range(edges[1], self.size, step := 1 + _SLICE // self.size**2):
            stop = min(start + step, self.size)
            rectangle_counts(field.tables, matrix, edges, start, stop, counts)
            self.budget.check(stop - start)
        back = order.argsort()
        counts = counts[back].take(back, axis=1)
        return np.ascontiguousarray(counts * np.uint32(0x9E3779B1) + counts.T)

    def _binary_rectangles(self, order: np.ndarray, edges: list[int]) -> np.ndarray:
        """With signs for entries, B∘(B·Bᵗ·B) sums the rectangles at each corner of a block B."""
        counts = self._room  # with its columns in `order`
        for (top, bottom), (left, right) in combinations_with_replacement(pairwise(edges), 2):
            rows, columns = order[top:bottom], order[left:right]
            # The type is wide enough to hold every sum exactly.
            real = np.float32 if rows.size * columns.size < 1 << 24 else np.float64
            signs: np.ndarray = 1 - 2 * self.matrix[rows].take(columns, axis=1).astype(real)
            for start in range(0, rows.size, _ROWS):
                some = signs[start : start + _ROWS]
                with np.errstate(invalid="ignore"):  # as in `matrices.matmul`
                    sums = (some @ signs.T @ signs * some).astype(np.int32).view(np.uint32)
                counts[rows[start : start + _ROWS], left:right] = sums
                counts[columns, top + start : top + start + len(some)] = sums.T  # by symmetry
                self.budget.check(len(some) * (top == left))
        return counts.take(order.argsort(), axis=1)


def hull_and_projector(
    task: Task, gram: np.ndarray, columns: np.ndarray
) -> tuple[Subspace, Callable[[], np.ndarray]]:
    """For G = `columns` and a form's Gram matrix: the hull, and a function that gives P.

    Reducing (gram | G) solves for P in its first rows, and leaves the hull in the others.
    """
    field, budget, (k, n) = task.action.field, task.budget, columns.shape
    solved, pivots = matrices.row_reduce(field, np.concatenate([gram, columns], axis=1), budget)
    rank = int(pivots.searchsorted(k))

    def projector() -> np.ndarray:
        size = n * n * (20 + 4 * field.dtype.itemsize)
        require_memory(size, f"the projector of a code of length {n}")
        complement = field.frobenius(columns[pivots[:rank]], task.action.twist or 0)
        return matrices.matmul(field, complement.T, solved[:rank, k:], budget)

    return Subspace(field, solved[rank:, k:], pivots[rank:] - k), projector
