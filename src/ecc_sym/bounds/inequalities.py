"""Whether linear inequalities have a non-negative solution, decided in integers."""

from __future__ import annotations

import numpy as np

from ecc_sym.limits import Budget

_MOST_PIVOTS = 400  # far more than are needed, unless the method cycles
_TINY = 1e-12


def _seems_solvable(rows: list[list[int]]) -> bool:
    """The same method in doubles, which is far quicker. A wrong yes only forgoes a refutation.

    It uses no sums of many terms, whose order could differ from one machine to another.
    """
    grid = np.array([*rows, range(len(rows[0]))], float)
    grid[:-1] /= np.abs(grid[:-1, :1]) + 1
    for _ in range(_MOST_PIVOTS):
        broken = np.flatnonzero(grid[:-1, 0] < -_TINY)
        if not len(broken):
            return True
        gains = grid[broken, 1:].max(axis=1, initial=0)
        if gains.min() <= 0:
            return False
        i = broken[(grid[broken, 0] / gains).argmin()]
        row = grid[i].copy()
        usable = 1 + np.flatnonzero(row[1:] > _TINY * row[1:].max())
        j = usable[(grid[-1, usable] / row[usable]).argmin()]
        column = grid[:, j] / row[j]
        grid -= column[:, None] * row
        grid[:, j], grid[i] = column, -row / row[j]
        grid[i, j] = 1 / row[j]
    return False


def contradiction(rows: list[list[int]], budget: Budget) -> list[int] | None:
    """Multipliers that refute b + Σ a_j·x_j ≥ 0 for all the rows (b, a_1, a_2, …), with x ≥ 0.

    None is negative, and their combination of the rows has b < 0 and no a_j > 0 (Farkas). The
    method is the dual simplex, on a tableau of integers over one denominator. If it ends at a
    solution, or does not end, the result is None.
    """
    if _seems_solvable(rows):
        return None
    height, width = len(rows), len(rows[0])
    grid = np.array([*rows, list(range(width))], object)  # unequal costs avert ties
    # The variable of a row is its slack, at first. Those of x are numbered below zero.
    inside, outside, denominator = list(range(height)), [-1] * width, 1
    for _ in range(_MOST_PIVOTS):
        budget.check()
        broken = [i for i in range(height) if grid[i, 0] < 0]
        if not broken:
            return None
        gains = {i: max(grid[i, 1:], default=0) for i in broken}
        if hopeless := [i for i in broken if gains[i] <= 0]:
            i = hopeless[0]
            found = dict(zip(outside[1:], -grid[i, 1:])) | {inside[i]: denominator}
            return [found.get(row, 0) for row in range(height)]
        i = min(broken, key=lambda row: (grid[row, 0] << 32) // gains[row])
        j = 0
        for column in range(1, width):
            if grid[i, column] > 0 and (
                not j or grid[-1, column] * grid[i, j] < grid[-1, j] * grid[i, column]
            ):
                j = column
        pivot, across, down = grid[i, j], grid[i].copy(), grid[:, j].copy()
        grid = (grid * pivot - down[:, None] * across) // denominator
        grid[:, j], grid[i] = down, -across
        grid[i, j], denominator = denominator, pivot
        inside[i], outside[j] = outside[j], inside[i]
    return None
