"""The small immutable value that the algorithms work on: a field and a reduced matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.limits import Budget

_BATCH = 1 << 16  # entries in one batch of words


class Subspace:
    """A subspace of GF(q)^n. `basis` is its reduced row echelon form, and is read-only.

    It keeps its dual and its last Gram matrix where they are smaller than it: one question about
    a code asks for them several times.
    """

    __slots__ = ("_dual", "_gram", "basis", "field", "pivots")

    def __init__(self, field: Field, basis: np.ndarray, pivots: np.ndarray) -> None:
        """Trusts that `basis` is reduced; `span` and `kernel` take any matrix."""
        self.field, self.basis, self.pivots = field, np.ascontiguousarray(basis), pivots
        self.basis.flags.writeable = False
        self._dual: Subspace | None = None
        self._gram: tuple[int, np.ndarray] | None = None

    @classmethod
    def span(cls, field: Field, rows: np.ndarray, budget: Budget | None = None) -> Subspace:
        """The row space."""
        return cls(field, *matrices.row_reduce(field, rows, budget))

    @classmethod
    def kernel(cls, field: Field, checks: np.ndarray, budget: Budget | None = None) -> Subspace:
        """The words orthogonal to every row."""
        # Pivots taken from the right leave the complement already reduced from the left.
        length = checks.shape[1]
        reduced, pivots = matrices.row_reduce(field, checks[:, ::-1], budget)
        basis = matrices.complement_rows(field, reduced[:, ::-1], length - 1 - pivots)
        return cls(field, basis, matrices.non_pivots(length - 1 - pivots, length))

    @property
    def length(self) -> int:
        return self.basis.shape[1]

    @property
    def dimension(self) -> int:
        return self.basis.shape[0]

    @property
    def size(self) -> int:
        return self.field.order**self.dimension

    def key(self) -> bytes:
        """Bytes that name the subspace among those of its field, length and dimension."""
        if self.field.order == 2:
            return np.packbits(self.basis).tobytes()
        return matrices.fingerprint(self.basis)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subspace):
            return NotImplemented
        return self.field == other.field and np.array_equal(self.basis, other.basis)

    def __hash__(self) -> int:
        return hash((self.field, self.basis.shape, self.key()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Subspace, (self.field, self.basis, self.pivots)

    def __repr__(self) -> str:
        return f"Subspace([{self.length}, {self.dimension}] over {self.field})"

    def check_matrix(self) -> np.ndarray:
        """One row for each non-pivot column: (−Aᵗ | I) when the basis is (I | A)."""
        return matrices.complement_rows(self.field, self.basis, self.pivots)

    def dual(self, budget: Budget | None = None) -> Subspace:
        if 2 * self.dimension <= self.length:
            return Subspace.kernel(self.field, self.basis, budget)
        self._dual = self._dual or Subspace.span(self.field, self.check_matrix(), budget)
        return self._dual

    def smaller_side(self, budget: Budget | None = None) -> Subspace:
        """Itself, unless its dual is smaller."""
        return self.dual(budget) if 2 * self.dimension > self.length else self

    def conjugate(self, times: int) -> Subspace:
        """Every entry raised to the power p^times."""
        return Subspace(self.field, self.field.frobenius(self.basis, times), self.pivots)

    def gram(self, twist: int = 0, budget: Budget | None = None) -> np.ndarray:
        """G·Ḡᵗ, where the bar raises entries to the power p^twist. It is read-only."""
        if (kept := self._gram) is None or kept[0] != twist:
            conjugate = self.field.frobenius(self.basis, twist)
            kept = twist, matrices.matmul(self.field, self.basis, conjugate.T, budget)
            kept[1].flags.writeable = False
            self._gram = kept if 2 * self.dimension <= self.length else None
        return kept[1]

    def subcode(self, checks: np.ndarray, budget: Budget | None = None) -> Subspace:
        """The words whose messages, their coefficients in the basis, pass these checks."""
        messages = Subspace.kernel(self.field, checks, budget)
        return Subspace.span(self.field, self.encode(messages.basis), budget)

    def hull(self, twist: int = 0, budget: Budget | None = None) -> Subspace:
        """The words orthogonal to the whole subspace, under the form of `gram`."""
        return self.subcode(self.gram(twist, budget).T, budget)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        """The combinations of the basis with these rows of coefficients."""
        return matrices.matmul(self.field, messages, self.basis)

    def contains(self, words: np.ndarray, budget: Budget | None = None) -> np.ndarray:
        """For each row, whether it lies in the subspace."""
        spanned = matrices.matmul(self.field, words.take(self.pivots, axis=1), self.basis, budget)
        return np.asarray((spanned == words).all(axis=1))

    def __add__(self, other: Subspace) -> Subspace:
        return Subspace.span(self.field, np.vstack([self.basis, other.basis]))

    def __and__(self, other: Subspace) -> Subspace:
        residues = self.field.subtract(self.basis, other.encode(self.basis[:, other.pivots]))
        return self.subcode(residues.T)

    def fixed(self, linear_map: Callable[[np.ndarray], np.ndarray], budget: Budget) -> Subspace:
        """The words that a map of rows leaves as they are."""
        changes = matrices.zeros(self.field, *self.basis.shape)
        for start in range(0, self.dimension, step := 1 + 64 * _BATCH // self.length):
            rows = self.basis[start : start + step]
            changes[start : start + step] = self.field.subtract(linear_map(rows), rows)
            budget.check()
        return self.subcode(changes.T, budget)

    def restrict(self, positions: np.ndarray, budget: Budget | None = None) -> Subspace:
        """The words read at `positions`, in that order."""
        return Subspace.span(self.field, self.basis.take(positions, axis=1), budget)

    def batches(self, rows: np.ndarray | None = None) -> Iterator[np.ndarray]:
        """Every combination of `rows` (by default the basis), in batches, in counting order."""
        rows = self.basis if rows is None else rows
        q, k = self.field.order, self.dimension
        low = 0
        while low < k and q ** (low + 1) * max(self.length, 1) <= _BATCH:
            low += 1
        messages = np.zeros((q**low, k), self.field.dtype)
        if low:
            messages[:, k - low :] = list(product(range(q), repeat=low))
        for count in range(q ** (k - low)):
            messages[:, : k - low] = [count // q**i % q for i in reversed(range(k - low))]
            yield matrices.matmul(self.field, messages, rows)
