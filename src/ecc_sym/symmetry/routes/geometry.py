"""The geometric route: the columns are points of projective space.

A projective map is fixed by the image of a frame, so once a frame is individualised every other
point has coordinates. Before that, projecting from k − 2 points puts the rest on a line, where any
four have a cross ratio. These two invariants need no light words, so they serve MDS codes.
"""

from __future__ import annotations

from functools import lru_cache, partial
from itertools import combinations, islice
from math import comb, lgamma

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.columns import column_classes, components, members, standard_scaling
from ecc_sym.algebra.field import Field, field_on
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.invariants import cross_ratio_keys
from ecc_sym.kernels.refinement import mixed, singletons_first
from ecc_sym.limits import Budget
from ecc_sym.symmetry.evidence import Evidence, Invariant, Words
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.search import Node, cell_hashes

MOST_AT_ROOT = 4 * 10**10  # cross ratios, about a minute: the tree without them costs far more
MOST_AT_ONCE = 4 * 10**8  # below the root, and on any one line: under a second
_SLICE = 3 * 10**7


def has_cross_ratios(field: Field) -> bool:
    """Whether the field has tables, and more than one kind of four points on a line."""
    return field.compiled and field.order >= 7


def cross_ratio_cost(n: int, k: int) -> int:
    """The steps to visit every line of n points in dimension k ≥ 2."""
    return comb(n, k - 2) * (comb(max(n - k + 2, 0), 4) + k * k * n + 2 * n * n)


def is_affordable(field: Field, n: int, k: int, most: int = MOST_AT_ROOT) -> bool:
    return (
        has_cross_ratios(field)
        and 2 <= k <= n - 2
        and comb(n - k + 2, 4) <= MOST_AT_ONCE
        and cross_ratio_cost(n, k) <= most
    )


def geometry(task: Task) -> Evidence:
    return Evidence([], invariants(task, cross_ratios=True))


def completing(task: Task, words: list[Words], spanning: bool) -> Evidence:
    """These words, with as much geometry as they need."""
    field, (k, n) = task.space.field, task.space.basis.shape
    if spanning:
        cheap = invariants(task, cross_ratios=False) if field.order > 2 else []
        return Evidence(words, cheap, sparing=field.order <= 4)
    # Cross ratios are dear, so they are left out where many words already separate the positions.
    wanted = (
        is_affordable(field, n, k, MOST_AT_ONCE)
        or sum(len(some.rows) for some in words) < n
        or log_twins([some.rows != 0 for some in words], n) > 0
    )
    return Evidence(words, invariants(task, cross_ratios=wanted))


def log_twins(supports: list[np.ndarray], n: int) -> float:
    """The logarithm of the number of permutations that fix every one of these supports."""
    packed = np.packbits(np.vstack([np.zeros((0, n), bool), *supports]), axis=0)
    sizes = np.bincount(column_classes(field_on(2), packed, False)[0])
    return sum(lgamma(size + 1) for size in sizes.tolist() if size > 1)


def invariants(task: Task, *, cross_ratios: bool) -> list[Invariant]:
    scales, budget = task.action.scales, task.budget
    chosen: list[Invariant] = [
        partial(coordinate_keys, space, scales, budget) for space in task.bundle.spaces
    ]
    if cross_ratios and has_cross_ratios(task.space.field):
        chosen.append(partial(_projected_keys, task))
    return chosen


def _beside_singletons(
    space: Subspace, node: Node, budget: Budget
) -> tuple[np.ndarray, int, np.ndarray, np.ndarray]:
    """The positions, singletons first; their number; and the matrix in a basis that they begin.

    The matrix comes in two parts: the rows of the singletons' pivots, and the quotient by them.
    """
    order, count = singletons_first(node.ranks)
    reduced, pivots = matrices.row_reduce(space.field, space.basis.take(order, axis=1), budget)
    rank = int(pivots.searchsorted(count))
    return order, count, reduced[:rank], reduced[rank:]


def company_keys(field: Field, matrix: np.ndarray, scaling: bool, hashes: np.ndarray) -> np.ndarray:
    """For each column, the sum of the hashes of the columns in its class."""
    labels, count = column_classes(field, matrix, scaling)
    sums = np.zeros(count, np.uint64)
    np.add.at(sums, labels, hashes)
    return np.asarray(sums[labels])


def coordinate_keys(
    space: Subspace, scaling: bool, budget: Budget, node: Node
) -> np.ndarray | None:
    """Points in the span of the singletons by their coordinates; the rest by who hides whom."""
    field = space.field
    order, count, top, quotient = _beside_singletons(space, node, budget)
    if not len(top):
        return None
    inside = np.flatnonzero(~quotient.any(axis=0))
    coordinates = top[:, inside]
    if scaling:
        coordinates = _up_to_scalars(field, top[:, :count], coordinates)
    if not field.compiled:
        coordinates = coordinates % ((1 << 61) - 1)
    keys = np.empty(len(order), np.uint64)
    keys[order] = company_keys(field, quotient, True, cell_hashes(node.ranks)[order])
    keys[order[inside]] += cell_hashes(np.arange(len(top))) @ coordinates.astype(np.uint64)
    return keys


def _up_to_scalars(field: Field, singletons: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The singletons fix the ratios between the basis points that they link, and no others."""
    kept = (points != 0).astype(field.dtype)
    if singletons.shape[1] > len(singletons):
        linked, _, parts = components(singletons)
        scaled = field.multiply(points, standard_scaling(field, singletons)[0][:, None])
        for rows in members(linked, parts):
            if len(rows) > 1:
                kept[rows] = matrices.normalise_rows(field, scaled[rows].T).T
    return kept


def _projected_keys(task: Task, node: Node) -> np.ndarray | None:
    field = task.space.field
    order, _, _, quotient = _beside_singletons(task.space, node, task.budget)
    outside = np.flatnonzero(quotient.any(axis=0))
    k, n = len(quotient), len(outside)
    if not is_affordable(field, n, k, MOST_AT_ONCE if node.path.size else MOST_AT_ROOT):
        return None
    return line_keys(field, quotient[:, outside], order[outside], 0, node, task.budget)


def line_keys(
    field: Field,
    points: np.ndarray,
    positions: np.ndarray,
    anchors: int,
    node: Node,
    budget: Budget,
) -> np.ndarray:
    """Keys from the cross ratios of `points`, which stand at `positions`."""
    k, n = points.shape
    points, colours = np.array(points, order="C"), cell_hashes(node.ranks)[positions]
    found = np.zeros(n, np.uint64)
    total, centres = comb(n, k - 2), combinations(range(n), k - 2)
    if not node.path.size:
        budget.stage("cross ratios", total)
    while batch := list(islice(centres, max(1, _SLICE * total // cross_ratio_cost(n, k)))):
        chosen = np.array(batch, np.int64).reshape(len(batch), k - 2)
        cross_ratio_keys(field.tables, points, chosen, anchors, _hashes(field), colours, found)
        budget.check(0 if node.path.size else len(batch))
    keys = np.zeros(node.ranks.size, np.uint64)
    keys[positions] = found
    return keys


@lru_cache(maxsize=8)
def _hashes(field: Field) -> np.ndarray:
    """By logarithm, a hash that λ shares with the five other values of its cross ratio."""
    value = field.array(field.tables[2][: field.order - 1])
    flipped = field.subtract(1, value)
    three = np.array([value, flipped, field.subtract(1, field.invert(value))])
    least = np.minimum(three, field.invert(three)).min(axis=0)
    return np.tile(mixed(least.astype(np.uint64)), 4)
