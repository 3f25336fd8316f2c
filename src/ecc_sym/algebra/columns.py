"""What the columns of a matrix show at a glance: repeats, components and a standard scaling."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ecc_sym.algebra.field import Field
from ecc_sym.algebra.matrices import fingerprint, normalise_rows
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.forest import forest_scalars, spanning_forest


def column_classes(field: Field, matrix: np.ndarray, scaling: bool) -> tuple[np.ndarray, int]:
    """A label for each column, shared by equal ones (proportional, if `scaling`); and how many."""
    columns = normalise_rows(field, matrix.T) if scaling else matrix.T
    if not columns.size:
        return np.zeros(len(columns), np.int64), min(len(columns), 1)
    if field.compiled:
        width = columns.shape[1] * columns.itemsize
        names = np.ascontiguousarray(columns).view(f"V{width}").ravel().tolist()
    else:
        names = list(map(fingerprint, columns))
    numbers = dict(zip(dict.fromkeys(names), range(len(names))))
    return np.fromiter(map(numbers.__getitem__, names), np.int64, len(names)), len(numbers)


def members(labels: np.ndarray, count: int) -> list[np.ndarray]:
    """For each label, where it occurs."""
    order, ends = labels.argsort(kind="stable"), np.bincount(labels, minlength=count).cumsum()
    return [order[start:end] for start, end in pairwise([0, *ends.tolist()])]


def _forest(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    return spanning_forest(np.ascontiguousarray(matrix != 0).view(np.uint8))


def components(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """The component of each row and of each column, linked by non-zero entries; and how many."""
    _, _, component, count = _forest(matrix)
    return component[: len(matrix)], component[len(matrix) :], count


def summands(space: Subspace) -> list[tuple[Subspace, np.ndarray]]:
    """The indecomposable codes of which this is the direct sum, each with its positions.

    They are the components of the reduced matrix. A zero column is a summand of dimension 0.
    """
    _, labels, count = components(space.basis)
    places = members(labels, count)
    return list(zip(split(space, labels, places) if count > 1 else [space], places))


def split(space: Subspace, labels: np.ndarray, places: list[np.ndarray]) -> list[Subspace]:
    """The parts of a direct sum, given each position's part and each part's positions."""
    field, basis, pivots = space.field, space.basis, space.pivots
    return [
        Subspace(field, basis[rows[:, None], mine], mine.searchsorted(pivots[rows]))
        for rows, mine in zip(members(labels[pivots], len(places)), places)
    ]


def standard_scaling(field: Field, matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Scalars for the rows and the columns that give one matrix for all scalings of this one.

    They put 1 on each edge of a spanning forest, which the pattern of zeros alone determines.
    """
    k = len(matrix)
    order, parent, _, _ = _forest(matrix)
    if field.compiled:
        scalars = forest_scalars(field.tables, np.array(matrix, order="C"), order, parent)
    else:
        scalars = np.ones(len(order), object)
        for vertex in order[parent[order] >= 0]:
            row, column = sorted((vertex, parent[vertex]))
            product = field.multiply(matrix[row, column - k], scalars[parent[vertex]])
            scalars[vertex] = int(field.invert(product))
    return scalars[:k], scalars[k:]


def standard_form(field: Field, matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The matrix in its `standard_scaling`, and the scalars of its columns."""
    rows, columns = standard_scaling(field, matrix)
    return field.multiply(field.multiply(matrix, columns), rows[:, None]), columns
