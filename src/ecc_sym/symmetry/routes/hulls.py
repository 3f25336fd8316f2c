"""Codes with no light words and a hull too large for the projector, as many quasi-cyclic ones are.

The hull is far smaller than the code, and yields a first few cells: by its own words, by those of
the dual of its square, and by the light words of its dual, on which the projector is determined.

Permutations that keep a set of positions also keep the dot product on that set alone. The hull of
the code under such a form is seldom as large as the usual one, whose size is owed to the
construction, and then the projector for that form colours the pairs. Once the cells are small, the
code shortened on the first of them has a few words, which tell the rest apart.
"""

from __future__ import annotations

from functools import partial, reduce
from operator import add, and_

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.schur import schur_product
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.refinement import mixed, singletons_first
from ecc_sym.symmetry.evidence import NO_PAIRS, Evidence, Words
from ecc_sym.symmetry.routes.derived import shortened
from ecc_sym.symmetry.routes.projector import hull_and_projector
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.routes.words import LISTABLE, SMALL, Source, listing_size, rare_classes
from ecc_sym.symmetry.search import Found, Node, cell_hashes

_LONGEST = 2048
_MOST_EDGES = 1 << 17
_MOST_PAIRED = 2048  # words
_FORMS = 2  # that are tried at a node
LEAVES = 16


def serves(task: Task) -> bool:
    return not task.action.scales and task.action.field.compiled and task.length <= _LONGEST


class Hulls:
    """Gathers evidence from the hulls, and tries the search with it."""

    def __init__(self, task: Task) -> None:
        self.task, self.pairs, budget = task, NO_PAIRS, task.budget
        large = [space for space in task.bundle.spaces if listing_size(space) > SMALL]
        self.codes = [code for code in large if code.gram(0, budget).any()]
        hulls = [code.hull(0, budget) for code in self.codes]
        self.sources = [(Source(task, h.dual(budget), 1), c) for c, h in zip(self.codes, hulls)]
        derived = list(task.bundle.spaces)
        for family in (hulls, [schur_product(h, h, budget).dual(budget) for h in hulls]):
            derived += [*family, reduce(and_, family)] if family else []
        small = (code for code in dict.fromkeys(derived) if 0 < listing_size(code) <= LISTABLE)
        self.words = [Words(rare_classes(code, task.length)[0]) for code in small]
        if len(hulls) > 1:  # those of a CSS code can be null under every form, but not their sum
            self.codes.insert(0, reduce(add, hulls))
        self._tried_with = -1 if task.ranks.any() else 0

    def run(self, most: int) -> Found | None:
        """The answer, or None if the words that cost up to `most` steps are not enough."""
        while self.codes:
            for source, code in self.sources:
                while (cost := source.cost(_MOST_EDGES)) is not None and cost <= most:
                    if source.extend(most, _MOST_EDGES):
                        self._take([*source.sets.values()][-1], code)
                        break
            if len(self.words) == self._tried_with:
                break
            self._tried_with = len(self.words)
            evidence = Evidence(self.words, [partial(_refine, self.task, self.codes)], self.pairs)
            if (found := self.task.search(evidence).attempt(LEAVES)) is not None:
                return found
        return None

    def _take(self, words: Words, code: Subspace) -> None:
        """Colour each pair of positions by the projector's values on the words through them."""
        self.words.append(words)
        if len(words.rows) <= _MOST_PAIRED:
            products = matrices.matmul(code.field, code.basis, words.rows.T)
            values = _projector(self.task, code.gram(0, self.task.budget), products)
            supports = (words.rows != 0).astype(np.float64)  # in which these counts are exact
            self.pairs = _joined(self.pairs, (supports.T @ (values != 0) @ supports).astype(int))


def _refine(task: Task, codes: list[Subspace], node: Node) -> None:
    """By the cheapest means that gains, for as long as one does."""
    steps = [partial(_by_shortening, task, code) for code in (*codes, *task.bundle.spaces)]
    steps += [partial(_by_form, task, code, form) for form in range(_FORMS) for code in codes]
    while 1 < (before := node.cells) < task.length:
        for step in steps:
            step(node)
            if node.cells > before:
                break
        else:
            return


def _by_shortening(task: Task, code: Subspace, node: Node) -> None:
    """Key each position by a sum, over the words that hold it, of a hash of their cells."""
    cut = shortened(task, code, node.ranks, 6)
    if cut is not None and listing_size(cut[0]) <= SMALL:
        supports = (np.vstack(list(cut[0].batches())) != 0).astype(np.uint64)
        keys = np.zeros(task.length, np.uint64)
        keys[cut[1]] = mixed(supports @ cell_hashes(node.ranks)[cut[1]]) @ supports
        node.split(keys)


def _by_form(task: Task, code: Subspace, number: int, node: Node) -> None:
    """By the projector for the dot product on a set: a cell or the first cells, near half of all.

    Shortening the code on singletons that the hull does not vanish on makes the hull smaller.
    """
    field, budget, ranks = code.field, task.budget, node.ranks
    starts, sizes = (array.tolist() for array in np.unique(ranks, return_counts=True))
    spans = {*zip(starts, sizes), *((0, size) for size in starts[1:])}
    start, size = sorted(spans, key=lambda span: (abs(2 * span[1] - task.length), span))[number]
    inside, basis = (ranks >= start) & (ranks < start + size), code.basis
    gram = matrices.matmul(field, basis[:, inside], basis[:, inside].T, budget)
    order, count = singletons_first(ranks)
    on_singletons = basis[:, order[:count]]
    hull = matrices.matmul(field, Subspace.kernel(field, gram, budget).basis, on_singletons)
    if len(pinned := matrices.row_reduce(field, hull, budget)[1]):
        kept = Subspace.kernel(field, on_singletons[:, pinned].T, budget).basis
        basis = matrices.matmul(field, kept, basis, budget)
        gram = matrices.matmul(field, basis[:, inside], basis[:, inside].T, budget)
    node.spread(_joined(node.pairs, _projector(task, gram, basis)))


def _projector(task: Task, gram: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """uᵗ·gram⁻¹·v for each pair of columns in the span of `gram`, and q for any other pair."""
    hull, projector = hull_and_projector(task, gram, columns)
    values, outside = projector().astype(np.uint32), hull.basis.any(axis=0)
    values[outside] = values[:, outside] = task.action.field.order
    return values


def _joined(pairs: np.ndarray, more: np.ndarray) -> np.ndarray:
    colours = np.array(more, np.uint32, order="C")
    return colours + pairs * np.uint32(0x9E3779B1) if pairs.size else colours
