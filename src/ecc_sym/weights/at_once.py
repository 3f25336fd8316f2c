"""Listing the light words of a short code with no planner: see `kernels.at_once`."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.at_once import information_sets, list_at_once
from ecc_sym.kernels.bits import pack
from ecc_sym.weights.slicing import digit_bits, sliced_basis, width
from ecc_sym.weights.sweeps import lines_listed

_MOST_WORK = 1 << 23  # machine words compared: about as long as the planned stages take to set up
_MOST_ENTRIES = 1 << 14  # in the generator matrix
_MOST_SETS = 8
_ROOM = 1 << 14  # words


@lru_cache(maxsize=1 << 12)
def _levels(q: int, k: int, overlaps: tuple[int, ...], w: int) -> tuple[np.ndarray, int]:
    """A level for each set, which shares so many positions with earlier ones; and the words met."""
    levels = [0] * len(overlaps)
    while max(levels) < k and sum(max(0, a + 1 - b) for a, b in zip(levels, overlaps)) <= w:
        useful = [max(a + 1, b) for a, b in zip(levels, overlaps)]  # the next that adds to the sum
        levels[useful.index(min(useful))] = min(useful)
    met = sum(lines_listed(q, k, level) for level in levels)
    if met > (every := (q**k - 1) // (q - 1)):
        return np.array([k]), every
    return np.array(levels), met


class AtOnce:
    """The information sets of one non-zero code, found when they are first of use."""

    def __init__(self, space: Subspace) -> None:
        k, n = space.basis.shape
        self._space, self._sets = space, list[np.ndarray]()
        count = min(-(-n // k), _MOST_SETS)
        self._overlaps = tuple(max(0, (s + 1) * k - n) for s in range(count))  # at best

    def _plan(self, w: int) -> np.ndarray | None:
        field, (k, n) = self._space.field, self._space.basis.shape
        if field.order > 256 or k * n > _MOST_ENTRIES:
            return None
        levels, met = _levels(field.order, k, self._overlaps, w)
        return levels if met * width(field, n) <= _MOST_WORK else None

    def _find_sets(self) -> None:
        field, (k, n), count = self._space.field, self._space.basis.shape, len(self._overlaps)
        rows, pivots = np.empty((count, k, n), np.uint8), np.empty((count, k), np.int64)
        information_sets(field.tables, self._space.basis, rows, pivots)
        flags = np.zeros((count, n), bool)
        flags[np.arange(count)[:, None], pivots] = True
        covered = np.logical_or.accumulate(flags).sum(axis=1).tolist()
        self._overlaps = tuple(k + a - b for a, b in zip([0, *covered], covered))
        sliced = sliced_basis(field, rows.reshape(-1, n)).reshape(count, k * field.degree, -1)
        self._sets = [sliced, pack(flags)]

    def words(self, least: int, w: int) -> np.ndarray | None:
        """Those of weight `least` to w that begin with 1; None if they are far off, or many."""
        if not self._sets and self._plan(w) is not None:
            self._find_sets()
        if (levels := self._plan(w)) is None:
            return None
        field, out = self._space.field, np.empty((_ROOM, self._space.length), np.uint8)
        count = list_at_once(field.tables, digit_bits(field), *self._sets, levels, least, w, out)
        return None if count < 0 else out[:count]
