"""Monomial and semilinear maps of GF(q)^n."""

from __future__ import annotations

from math import gcd, lcm
from typing import TYPE_CHECKING, Any, Self, TypedDict, TypeVar, overload

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field, as_field, field_on, require_same_field
from ecc_sym.algebra.inner import Code, image
from ecc_sym.algebra.intake import as_count, as_matrix, as_rng, as_word, as_words, field_of
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.errors import InputError
from ecc_sym.groups.primes import prime_factors
from ecc_sym.limits import Budget, guarded, require_memory
from ecc_sym.symmetry.kinds import KINDS, as_kind
from ecc_sym.symmetry.position_map import PositionMap, as_permutation, cycle_text, cycles, listing

if TYPE_CHECKING:
    from galois import FieldArray
    from sympy import Matrix

C = TypeVar("C", bound=Code[Any])

_LARGE = 1 << 20  # entries, above which a code of high rate is quicker to move through its dual


class MonomialData(TypedDict):
    permutation: list[int]
    scalars: list[int]
    frobenius: int


@guarded
class MonomialMap(PositionMap):
    """Raise each entry to the power p^`frobenius`, scale entry i, and move it to `permutation(i)`.

    `permutation` is a SymPy `Permutation` or a list of images. With no scalars and no field the
    map only permutes, and serves codes over any field. Call a map on a word, a matrix or a code.
    `a * b` is a, then b.

    >>> m = ecc.MonomialMap([1, 2, 0], [2, 3, 1], 5)
    >>> m("111").tolist()
    [1, 2, 3]
    >>> print(m)
    scale by (2, 3, 1), then permute by (1 2 3)
    """

    _FIXED = 1
    _field: Field
    _scalars: np.ndarray
    _frobenius: int
    _any_field: bool  # a bare permutation, held over GF(2)

    def __init__(
        self, permutation: Any, scalars: Any = None, field: Any = None, frobenius: int = 0
    ) -> None:
        targets = as_permutation(permutation)
        bare = scalars is None and field is None and not frobenius
        field = field_on(2) if bare else field_of(scalars, field)
        if scalars is not None:
            scalars = as_word(scalars, field, len(targets), "list of scalars")
            if not scalars.all():
                i = scalars.argmin()
                raise InputError(f"scalars[{i}] is 0, but a monomial map scales by non-zero ones")
        times = as_count(frobenius, f"frobenius over {field}", 0, field.degree - 1)
        self.__dict__.update(self._of(field, targets, scalars, times).__dict__, _any_field=bare)

    @classmethod
    def _of(
        cls,
        field: Field,
        targets: np.ndarray,
        scalars: np.ndarray | None = None,
        frobenius: int = 0,
        any_field: bool = False,
    ) -> Self:
        made = cls.__new__(cls)
        made.__dict__.update(
            _field=field,
            _targets=np.asarray(targets, np.int64),
            _scalars=np.ones(len(targets), field.dtype) if scalars is None else scalars,
            _frobenius=frobenius % field.degree,
            _any_field=any_field,
        )
        return made

    @classmethod
    def from_matrix(cls, M: Any, field: Any = None) -> Self:
        """The map x ↦ x·M, for a matrix with one non-zero entry in each row and column.

        >>> ecc.MonomialMap.from_matrix(["020", "003", "100"], 5)
        MonomialMap([1, 2, 0], [2, 3, 1], 5)
        """
        matrix, field = as_matrix(M, field)
        height, width = matrix.shape
        if height != width or not matrix.size:
            raise InputError(f"a monomial matrix is square, but this is {height} × {width}")
        for axis, name in ((1, "row"), (0, "column")):
            counts = np.count_nonzero(matrix, axis=axis)
            if (is_wrong := counts != 1).any():
                i = is_wrong.argmax()
                raise InputError(
                    f"{name} {i + 1} has {counts[i]} non-zero entries, but a monomial matrix has "
                    "exactly one in each row and column"
                )
        rows, targets = np.nonzero(matrix)
        return cls._of(field, targets, matrix[rows, targets])

    @classmethod
    def random(cls, n: int, field: Any, kind: str = "monomial", seed: Any = None) -> Self:
        """A uniformly random map of the kind.

        >>> ecc.MonomialMap.random(4, 3, "permutation", seed=1).scalars
        (1, 1, 1, 1)
        """
        n, field, rng = as_count(n, "n", 1), as_field(field), as_rng(seed)
        kind = as_kind(kind, KINDS[:3], "; use SymbolMap.random for the general kind")
        require_memory(24 * n, f"a map of {n} positions")
        targets = rng.permutation(n)
        scalars = None if kind == "permutation" else field.random(n, rng, nonzero=True)
        times = int(rng.integers(field.degree)) if kind == "semilinear" else 0
        return cls._of(field, targets, scalars, times)

    @property
    def field(self) -> type[FieldArray] | None:
        """The galois field class, or None for a bare permutation."""
        return None if self._any_field else self._field.galois

    @property
    def scalars(self) -> tuple[int, ...]:
        """What each entry is multiplied by, before it moves."""
        return tuple(self._scalars.tolist())

    @property
    def frobenius(self) -> int:
        """Each entry is first raised to the power p to this."""
        return self._frobenius

    @property
    def matrix(self) -> FieldArray:
        """M = D·P, as a galois array. The map is x ↦ x·M, after any field automorphism."""
        return self._field.wrap(self._matrix(self._targets, self._scalars))

    def _matrix(self, targets: np.ndarray, entries: Any) -> np.ndarray:
        matrix = matrices.zeros(self._field, self.length, self.length)
        matrix[np.arange(self.length), targets] = entries
        return matrix

    def factor(self) -> tuple[FieldArray, FieldArray, FieldArray]:
        """D, P and D′, diagonal, permutation and diagonal, with M = D·P = P·D′.

        >>> D, P, E = ecc.MonomialMap([1, 2, 0], [2, 3, 1], 5).factor()
        >>> E.tolist()
        [[1, 0, 0], [0, 2, 0], [0, 0, 3]]
        """
        diagonal, wrap = np.arange(self.length), self._field.wrap
        return (
            wrap(self._matrix(diagonal, self._scalars)),
            wrap(self._matrix(self._targets, 1)),
            wrap(self._matrix(diagonal, self._scalars[self._targets.argsort()])),
        )

    def to_sympy(self) -> Matrix:
        """M as a SymPy matrix of galois's integers.

        >>> ecc.MonomialMap([1, 0], [1, 2], 3).to_sympy().tolist()
        [[0, 1], [2, 0]]
        """
        from sympy import Matrix

        require_memory(40 * self.length**2, "a SymPy copy of the matrix")
        return Matrix(self._matrix(self._targets, self._scalars).tolist())

    def to_dict(self) -> MonomialData:
        """Plain data, with `MonomialMap(**data, field=q)` as its inverse.

        >>> ecc.MonomialMap([1, 0], [1, 2], 3).to_dict()
        {'permutation': [1, 0], 'scalars': [1, 2], 'frobenius': 0}
        """
        return {
            "permutation": self._targets.tolist(),
            "scalars": self._scalars.tolist(),
            "frobenius": self._frobenius,
        }

    def inverse(self) -> Self:
        """The map that undoes this one.

        >>> ecc.MonomialMap([1, 2, 0], [2, 3, 1], 5).inverse()
        MonomialMap([2, 0, 1], [1, 3, 2], 5)
        """
        field, sources = self._field, self._targets.argsort()
        scalars = field.frobenius(field.invert(self._scalars[sources]), -self._frobenius)
        return self._of(field, sources, scalars, -self._frobenius, self._any_field)

    def order(self) -> int:
        """The least power that is the identity.

        >>> ecc.MonomialMap([1, 0], [1, 2], 3).order()
        4
        """
        field = self._field
        conjugates = field.degree // gcd(field.degree, self._frobenius)
        moves = lcm(*map(len, cycles(self._targets)), conjugates)
        diagonal, scales = (self**moves)._scalars, field.order - 1
        for prime in prime_factors(scales):
            while scales % prime == 0 and (field.power(diagonal, scales // prime) == 1).all():
                scales //= prime
        return moves * int(scales)

    def __mul__(self, other: Self) -> Self:
        if not isinstance(other, MonomialMap):
            return NotImplemented
        self._require_length(other.length, "the other")
        field = other._field if self._any_field else self._field
        first, second = self._over(field, "the two maps"), other._over(field, "the two maps")
        raised = field.frobenius(first._scalars, second._frobenius)
        return self._of(
            field,
            second._targets[first._targets],
            field.multiply(raised, second._scalars[first._targets]),
            first._frobenius + second._frobenius,
            self._any_field and other._any_field,
        )

    @overload
    def __call__(self, item: C) -> C: ...

    @overload
    def __call__(self, item: object) -> FieldArray: ...

    def __call__(self, item: object) -> C | FieldArray:
        if isinstance(item, Code):
            return image(item, self)
        field = self._field
        if self._any_field:
            try:
                field = field_of(item)
            except InputError:
                raise InputError(
                    "neither this map nor the word has a field; build the map with one, as in "
                    "MonomialMap(permutation, field=2), or pass a galois array"
                ) from None
        words, single = as_words(item, field, self.length)
        images = self._over(field, "the map and the word")._apply(words)
        return field.wrap(images[0] if single else images)

    def _read(self, words: Any) -> tuple[np.ndarray, bool]:
        return as_words(words, self._field, self.length)

    def _write(self, rows: np.ndarray) -> FieldArray:
        return self._field.wrap(rows)

    def _over(self, field: Field, what: str) -> Self:
        if self._any_field:
            return self._of(field, self._targets)
        if field is not self._field:
            require_same_field(self._field, field, what)
        return self

    def _apply(self, rows: np.ndarray) -> np.ndarray:
        field = self._field
        if field.order > 2:
            rows = field.multiply(field.frobenius(rows, self._frobenius), self._scalars)
        return rows.take(self._targets.argsort(), axis=1)

    def _image(self, space: Subspace, budget: Budget | None = None) -> Subspace:
        if space.basis.size > _LARGE and 2 * space.dimension > space.length:
            return self._on_the_dual()._image(space.dual(budget), budget).dual(budget)
        return Subspace.span(space.field, self._apply(space.basis), budget)

    def _on_the_dual(self) -> Self:
        """The inverse transpose, which does to the dual what this map does to the code."""
        scalars = self._field.invert(self._scalars)
        return self._of(self._field, self._targets, scalars, self._frobenius)

    def _is_of_kind(self, kind: str) -> bool:
        if kind == "permutation" and (self._scalars != 1).any():
            return False
        return not self._frobenius or kind in ("semilinear", "general")

    def _symbol_table(self) -> np.ndarray:
        """For each position, the image of each element."""
        field = self._field
        require_memory(64 * self.length * field.order, f"the action on {field} at each position")
        elements = field.frobenius(np.arange(field.order), self._frobenius)
        return field.multiply(self._scalars[:, None], elements).astype(np.int64)

    def _on_points(self) -> np.ndarray:
        """Point i(q−1) + v − 1 is the word with v at position i."""
        table = self._symbol_table()[:, 1:]
        return (self._targets[:, None] * table.shape[1] + table - 1).ravel()

    @property
    def _width(self) -> int:
        return self._field.order - 1

    def _from_points(self, images: np.ndarray) -> Self:
        field, width = self._field, self._width
        targets, places = np.divmod(images[::width], width)
        scalars, times = field.array(places + 1), 0
        if field.degree > 1:  # the image of the element x, numbered p, shows the automorphism
            x = field.characteristic
            raised = field.divide(images[x - 1] % width + 1, scalars[0])
            times = next(t for t in range(field.degree) if field.frobenius(x, t) == raised)
        return self._of(field, targets, scalars, times)

    def _permuting(self, targets: np.ndarray) -> Self:
        return self._of(self._field, targets, self._scalars)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MonomialMap):
            return NotImplemented
        same_field = self._field == other._field or self._is_of_kind("permutation")
        return same_field and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.positions, self.scalars, self._frobenius))

    def __repr__(self) -> str:
        parts = [listing(self._targets)]
        if not self._any_field:
            field = str(self._field.order) if self._field.is_default else self._field.describe()
            plain = (self._scalars == 1).all()
            parts += [f"field={field}"] if plain else [listing(self._scalars), field]
        if self._frobenius:
            parts.append(f"frobenius={self._frobenius}")
        return f"MonomialMap({', '.join(parts)})"

    def _description(self) -> str:
        steps = []
        if self._frobenius:
            steps.append(f"raise to the power {self._field.characteristic**self._frobenius}")
        if (self._scalars != 1).any():
            steps.append(f"scale by ({', '.join(map(str, self.scalars))})")
        if (moves := cycle_text(self._targets)) != "()":
            steps.append(f"permute by {moves}")
        return ", then ".join(steps) or "the identity"

    def _repr_latex_(self) -> str:
        from ecc_sym.display.objects import map_latex

        return map_latex(self._targets, self._scalars, self._frobenius, self._field.order)


monomial_map = MonomialMap._of  # from a `Field` and bare arrays, which are trusted


def over_field(m: MonomialMap, field: Field) -> MonomialMap:
    """The map as one over a code's field, which must be its own unless it has none."""
    return m._over(field, "the map and the code")


def image_of(m: MonomialMap, space: Subspace, budget: Budget | None = None) -> Subspace:
    return m._image(space, budget)
