"""What every map shares: it moves positions, and it is an element of a group."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self

import numpy as np

from ecc_sym.algebra.intake import as_count
from ecc_sym.display.encoding import printable
from ecc_sym.errors import InputError, InputTypeError

if TYPE_CHECKING:
    from sympy.combinatorics import Permutation

_LONGEST_SHOWN = 1000  # as in NumPy


def as_permutation(permutation: Any, what: str = "permutation") -> np.ndarray:
    """The images of 0, 1, …, from a SymPy `Permutation` or a list of them."""
    listed = getattr(permutation, "array_form", permutation)
    if isinstance(listed, str | set | dict) or not np.iterable(listed):
        raise InputTypeError(
            f"a {what} is a SymPy Permutation or the list of the images of 0, 1, …, "
            f"not {permutation!r}"
        )
    given = list(listed)
    if not given:
        raise InputError(f"a {what} needs at least one point")
    name = f"an image in a {what} of {len(given)} points (counted from 0)"
    images = np.array([as_count(image, name, 0, len(given) - 1) for image in given], np.int64)
    if (counts := np.bincount(images)).max() > 1:
        raise InputError(f"{counts.argmax()} is the image of two points, so this is no {what}")
    return images


def cycles(images: np.ndarray) -> list[list[int]]:
    """The cycles of a permutation, fixed points included."""
    following, found = dict(enumerate(images.tolist())), []
    for start in range(len(images)):
        cycle, point = [], start
        while point in following:
            cycle.append(point)
            point = following.pop(point)
        if cycle:
            found.append(cycle)
    return found


def cycle_text(images: np.ndarray, separator: str = " ") -> str:
    """Cycle notation for reading, so counted from 1."""
    moved = [cycle for cycle in cycles(images) if len(cycle) > 1]
    return "".join(f"({separator.join(str(i + 1) for i in cycle)})" for cycle in moved) or "()"


def describe(changes: list[str], targets: np.ndarray) -> str:
    """A map in words: what it does to the symbols, and then to the positions."""
    steps = list(changes)
    if (moves := cycle_text(targets)) != "()":
        steps.append(f"then permute by {moves}" if changes else f"permute by {moves}")
    return "; ".join(steps) or "the identity"


def listing(array: np.ndarray) -> str:
    """An array as a Python list, or just its start if it is too long to read."""
    if array.size <= _LONGEST_SHOWN:
        return str(array.tolist())
    return f"[{', '.join(listing(x) if np.ndim(x) else str(x) for x in array[:3])}, ...]"


class PositionMap(ABC):
    """The abstract methods are all that a group needs of its elements.

    A bare word is a row of symbol numbers. The points of a map are its (position, symbol) pairs:
    point i·`_width` + s − `_FIXED` is symbol number s at position i.
    """

    _FIXED: ClassVar[int] = 0  # 1 if symbol 0 never changes, and so has no point
    _targets: np.ndarray

    @property
    def length(self) -> int:
        """The number of positions."""
        return len(self._targets)

    @property
    def positions(self) -> tuple[int, ...]:
        """Where each position goes."""
        return tuple(self._targets.tolist())

    @property
    def permutation(self) -> Permutation:
        """The same, as a SymPy `Permutation`."""
        from sympy.combinatorics import Permutation

        return Permutation(self._targets.tolist())

    @abstractmethod
    def __mul__(self, other: Self) -> Self: ...

    @abstractmethod
    def inverse(self) -> Self: ...

    @abstractmethod
    def to_dict(self) -> Mapping[str, object]: ...

    @abstractmethod
    def _is_of_kind(self, kind: str) -> bool: ...

    @abstractmethod
    def _on_points(self) -> np.ndarray:
        """The permutation of the points."""

    @abstractmethod
    def _from_points(self, images: np.ndarray) -> Self:
        """The map, on the same symbols as this one, that permutes the points so."""

    @abstractmethod
    def _apply(self, rows: np.ndarray) -> np.ndarray:
        """The images of bare words."""

    @abstractmethod
    def _read(self, words: Any) -> tuple[np.ndarray, bool]:
        """A user's word or words, bare, and whether it was a single word."""

    @abstractmethod
    def _write(self, rows: np.ndarray) -> Any:
        """Bare images as the user gets them."""

    @property
    def _width(self) -> int:
        """The number of points at each position."""
        return len(self._on_points()) // self.length

    def _permuting(self, targets: np.ndarray) -> Self:
        """Of the identity: the map on the same symbols that only moves positions."""
        return self._from_points((targets[:, None] * self._width + np.arange(self._width)).ravel())

    def __pow__(self, exponent: int) -> Self:
        if isinstance(exponent, bool) or not isinstance(exponent, int | np.integer):
            raise InputTypeError(f"the power of a map must be a whole number, not {exponent!r}")
        base = self if exponent >= 0 else self.inverse()
        result = self * self.inverse()
        for digit in f"{abs(exponent):b}":
            result = result * result * base if digit == "1" else result * result
        return result

    def _require_length(self, length: int, what: str) -> None:
        if length != self.length:
            raise InputError(f"this map has {self.length} positions, but {what} has {length}")

    @abstractmethod
    def _description(self) -> str:
        """The map in words."""

    def __str__(self) -> str:
        return printable(self._description())

    def _repr_latex_(self) -> str:
        from ecc_sym.display.objects import steps_latex

        return steps_latex(self._description())

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a map cannot be changed, so {name!r} cannot be set; build a new one")


# What the other packages use of any map, on bare arrays.


def targets_of(m: PositionMap) -> np.ndarray:
    """Where each position goes."""
    return m._targets


def points_of(m: PositionMap) -> np.ndarray:
    """The permutation of the symbols at every position."""
    return m._on_points()


def apply_map(m: PositionMap, rows: np.ndarray) -> np.ndarray:
    """The images of a code's words."""
    m._require_length(rows.shape[1], "the code")
    return m._apply(rows)
