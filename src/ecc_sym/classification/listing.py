"""The immutable sequences that `classify` and `equivalence_classes` return."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NoReturn, TypeVar, overload

from ecc_sym.algebra.field import Field
from ecc_sym.classification.texts import spaces_of
from ecc_sym.codes.linear import LinearCode, linear_code
from ecc_sym.proofs import Proof

T = TypeVar("T")


class Listing(Sequence[T]):
    """One item for each class under a kind of equivalence."""

    _kind: str
    _subject: str
    _count: int

    def _build(self) -> tuple[T, ...]:
        raise NotImplementedError

    @cached_property
    def _items(self) -> tuple[T, ...]:
        """Made on first use: as objects they cost nearly as much as the search."""
        return self._build()

    @property
    def kind(self) -> str:
        """The kind of equivalence."""
        return self._kind

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[T, ...]: ...
    def __getitem__(self, index: int | slice) -> T | tuple[T, ...]:
        return self._items[index]

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a list of classes cannot be changed, so {name!r} cannot be set")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({summary(self)})"


def summary(classes: Listing[Any]) -> str:
    """Such as "7 monomial classes among 9 codes"."""
    noun = "class" if len(classes) == 1 else "classes"
    return f"{len(classes)} {classes.kind} {noun} {classes._subject}"


class Classification(Listing[LinearCode]):
    """One code from each class, as `ecc.classify` returns them: the most symmetric first.

    >>> found = ecc.classify(8, 4, 2, self_dual=True)
    >>> found
    Classification(2 monomial classes of [8, 4] codes over GF(2))
    >>> found.group_orders, found.proof.verify()
    ((1344, 384), True)
    """

    _field: Field
    _classes: dict[str, int]  # each code as text, and the order of its group
    _prove: Callable[[dict[str, int]], Proof]

    def __init__(
        self,
        field: Field,
        classes: dict[str, int],
        kind: str,
        prove: Callable[[dict[str, int]], Proof],
        of: str,
    ) -> None:
        self.__dict__.update(_field=field, _classes=classes, _count=len(classes))
        self.__dict__.update(_kind=kind, _prove=prove, _subject=of)

    @cached_property
    def _texts(self) -> list[str]:
        """Sorted on first use, since counting the classes does not need it."""
        return sorted(sorted(self._classes), key=self._classes.__getitem__, reverse=True)

    @cached_property
    def _orders(self) -> tuple[int, ...]:
        return tuple(map(self._classes.__getitem__, self._texts))

    def _build(self) -> tuple[LinearCode, ...]:
        return tuple(map(linear_code, spaces_of(self._field, self._texts)))

    @property
    def group_orders(self) -> tuple[int, ...]:
        """The order of each code's automorphism group, of the same kind."""
        return self._orders

    @cached_property
    def proof(self) -> Proof:
        """The codes, that no two are equivalent, and by the mass formula that none is missing.

        Where no formula is known it says that completeness rests on the search; `holds` is then
        None, and `verify()` raises `SearchLimitError`.
        """
        return self._prove(dict(zip(self._texts, self._orders)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Classification):
            return NotImplemented
        return (self._kind, self._items) == (other._kind, other._items)

    def __hash__(self) -> int:
        return hash((self._kind, self._items))
