"""A stage is one sweep of a route, with the matrix that turns its messages into codewords."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.kernels.bits import pack
from ecc_sym.weights import sweeps, windows
from ecc_sym.weights.slicing import width
from ecc_sym.weights.solving import Solving, solving_cost
from ecc_sym.weights.sweeps import ENDLESS, Crowded, Level, Piece, Shape, Sweep

_FEW, _CACHED = 1 << 11, 1 << 17  # entries
_SHORT = 10**7  # no cleverer sweep beats a level of this cost
SLIGHT = 2 * _SHORT  # nor one of this, if the time to plan it is counted

# Other sets of positions, as `supports`: for each weight on one, the weight up to which words have
# been met.
Earlier = tuple[tuple[np.ndarray, np.ndarray], ...]


def row_weights(words: np.ndarray) -> np.ndarray:
    """The weight of each row; faster than `count_nonzero`."""
    n = words.shape[1]
    if words.size <= _FEW:
        return np.add.reduce(words != 0, axis=1, dtype=np.int32)
    weights, step = np.empty(len(words), np.int32), _CACHED // max(n, 1) + 1
    narrow = np.uint8 if n < 256 else np.int32
    for start in range(0, len(words), step):
        some = words[start : start + step] != 0
        weights[start : start + step] = np.einsum("ij->i", some.view(np.uint8), dtype=narrow)
    return weights


def supports(words: np.ndarray) -> np.ndarray:
    """The non-zero entries of each row as bits, in a column of machine words."""
    return pack(words != 0).T.copy()


@dataclass(frozen=True)
class Stage:
    """Its methods that take a piece return None if the piece is to be halved, as `Runner` does."""

    label: str
    sweep: Sweep
    generator: np.ndarray | None  # None if the messages are the codewords
    unseen: int = 0  # the weight of each word outside the columns that the sweep looks at
    origin: int = -1  # the number of its information set
    earlier: Earlier = ()

    @property
    def cost(self) -> int:
        return self.sweep.cost

    @property
    def heaviest(self) -> int:
        """The weight up to which it meets every word of its family."""
        return self.unseen + self.sweep.bound

    def name(self) -> str:
        return f"{self.label} {self.sweep.name()}"

    def pieces(self) -> Iterator[tuple[Piece, int]]:
        return self.sweep.pieces()

    def lightest(self, piece: Piece, weight: int) -> list[int] | None:
        """The first lightest word of a piece, or [] if none has at most this weight."""
        try:
            words = self._words(piece, 1, weight, -1)
        except Crowded:
            return None
        return [] if words is None else words.ravel().tolist()

    def new_words(
        self, piece: Piece, least: int, weight: int, limit: int, entries: int
    ) -> np.ndarray | bool | None:
        """The words of a piece that no earlier stage has met; False if it has more than `limit`.

        A piece is sized by the time to scan it. One that is rich in words takes far longer to write
        out, so it is halved until its words have at most so many `entries`.
        """
        handful = max(1, entries // sum(self.sweep.rows.shape))
        most = min(limit, handful) if piece[1] > 1 else limit
        try:
            words = self._words(piece, least, weight, most)
        except Crowded:
            return None
        if words is None:
            return None if most < limit else False
        if not len(words) or not self.earlier:
            return words
        bits, is_new = supports(words), np.ones(len(words), bool)
        weights = np.bitwise_count(bits).sum(axis=0, dtype=np.int32)
        for positions, met in self.earlier:
            shown = np.bitwise_count(bits & positions).sum(axis=0, dtype=np.int32)
            is_new &= met.take(shown, mode="clip") < weights
        return words if is_new.all() else words[is_new]

    def counts(self, piece: Piece, weight: int, entries: int) -> list[int] | None:
        """How many `new_words` there are of each weight up to this one."""
        words = self.new_words(piece, 1, weight, 1 << 62, entries)
        if not isinstance(words, np.ndarray):
            return None
        return np.bincount(row_weights(words), minlength=weight + 1).tolist()

    def _words(self, piece: Piece, least: int, weight: int, most: int) -> np.ndarray | None:
        """As `Sweep.messages`, but the codewords themselves, each beginning with 1."""
        # A sweep with no generator weighs syndromes, and these must vanish.
        weight = min(weight, self.unseen if self.generator is None else self.heaviest)
        messages = self.sweep.messages(piece, least - self.unseen, weight - self.unseen, most)
        if messages is None:
            return None
        if self.generator is None:
            return matrices.normalise_rows(self.sweep.field, messages)
        return sweeps.combine(self.sweep.field, messages, self.generator, monic=True)


@lru_cache(maxsize=1 << 14)
def _plain_cost(shape: Shape) -> int:
    field, k, free, length, size, bound = shape
    q = field.order
    seen = min(length + free, (bound + 12) * q // (q - 1))  # heavy words are dropped part way
    return sweeps.level_cost(k, q, size, width(field, seen), False, free)[0]


def _level_costs(shape: Shape, only: str | None, slight: int, cap: int = ENDLESS) -> dict[str, int]:
    """The ways to sweep a level, with their costs. `only` forces one wherever it applies.

    No more is planned where the plain way or the `cap` is `slight`, nor if it cannot be within cap.
    """
    field, _, free, length, _, bound = shape
    q, plain = field.order, _plain_cost(shape)
    costs = {"information-sets": plain}
    if only is None and (plain <= _SHORT or min(plain, cap) <= slight):
        return costs
    is_sparse = (length + free) * q.bit_length() > 3 * bound + length  # or windows are too narrow
    if only == "solving" or (only is None and q > 4):
        costs["solving"] = solving_cost(shape)
    if only == "windows" or (only is None and is_sparse and windows.floor(shape) <= cap):
        costs["windows"] = windows.plan(shape)[0]
    if only is not None and costs[only] < ENDLESS:
        return {only: costs[only]}
    return {way: cost for way, cost in costs.items() if cost < ENDLESS or cost == plain}


def level_cost(shape: Shape, only: str | None, slight: int, cap: int) -> int:
    """The cost of the cheapest sweep; or, if that is past `cap`, any cost that is."""
    if not shape.size:
        return sweeps.span_cost(shape.field, shape.free, shape.length)
    return min(_level_costs(shape, only, slight, cap).values())


def level_sweep(
    field: Field,
    rows: np.ndarray,
    free: int,
    size: int,
    bound: int,
    tags: np.ndarray | None,
    only: str | None,
) -> Sweep:
    """The cheapest sweep of the `Shape` that this matrix has. Its last rows are the free ones."""
    k, used = len(rows) - free, rows.any(axis=0)
    shape = Shape(field, k, free, int(used.sum()), size, bound)
    costs = _level_costs(shape, only, SLIGHT)
    ways = sorted(costs, key=costs.__getitem__)

    def with_pivots(matrix: np.ndarray) -> np.ndarray:
        return np.hstack([matrix, np.eye(k + free, free, -k, rows.dtype)]) if free else matrix

    if ways[0] == "windows":
        sweep = windows.Windows(shape, with_pivots(rows[:, used]), tags)
        if only or not sweep.is_crowded(costs[ways[1]]):
            return sweep
        del ways[0]
    if ways[0] == "solving":
        return Solving(shape, rows[:, used], tags)
    return Level(field, with_pivots(rows), size, None, tags, free)
