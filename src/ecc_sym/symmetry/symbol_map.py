"""Maps of the general kind: any permutation of the symbols at each position, then of positions."""

from __future__ import annotations

from math import lcm
from typing import TYPE_CHECKING, Any, Self, TypedDict, overload

import numpy as np

from ecc_sym.algebra.alphabet import Alphabet, Word
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.inner import Code, image
from ecc_sym.algebra.intake import as_count, as_rng
from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.limits import guarded, require_memory
from ecc_sym.symmetry.monomial_map import MonomialMap
from ecc_sym.symmetry.position_map import PositionMap, as_permutation, cycles, describe, listing

if TYPE_CHECKING:
    from ecc_sym.codes.block import BlockCode


class SymbolData(TypedDict):
    permutation: list[int]
    symbols: list[list[int]]


@guarded
class SymbolMap(PositionMap):
    """At position i change symbol number s to number `symbols[i][s]`; move it to `permutation(i)`.

    Symbols are numbered in the order of `alphabet`, by default 0 to q−1. A map found between codes
    over two alphabets takes the one to the other. Call a map on a word, a list of words or a code;
    the image of a linear code is a `BlockCode`. `a * b` is a, then b.

    >>> m = ecc.SymbolMap([1, 0], [[1, 2, 0], [0, 1, 2]], "abc")
    >>> m("ac")
    ('c', 'b')
    >>> print(m)
    at position 1 change a→b, b→c, c→a; then permute by (1 2)
    """

    _table: np.ndarray
    _source: Word
    _target: Word

    def __init__(self, permutation: Any, symbols: Any, alphabet: Any = None) -> None:
        targets = as_permutation(permutation)
        if not np.iterable(symbols):
            raise InputTypeError(f"symbols is a permutation for each position, not {symbols!r}")
        rows = [as_permutation(row, "permutation of the symbols") for row in symbols]
        if len(rows) != len(targets) or len({len(row) for row in rows}) != 1:
            raise InputError(
                f"symbols needs {len(targets)} permutations of one size, one for each position, "
                f"but their sizes are {[len(row) for row in rows]}"
            )
        letters = _as_alphabet(len(rows[0]) if alphabet is None else alphabet)
        if len(letters) != len(rows[0]):
            raise InputError(f"the alphabet has {len(letters)} symbols, not {len(rows[0])}")
        self.__dict__.update(self._of(targets, np.array(rows), letters).__dict__)

    @classmethod
    def _of(
        cls,
        targets: np.ndarray,
        table: np.ndarray,
        source: Word,
        target: Word | None = None,
    ) -> Self:
        made = cls.__new__(cls)
        made.__dict__.update(
            _targets=targets, _table=table, _source=source, _target=target or source
        )
        return made

    @classmethod
    def _from_monomial(cls, linear: MonomialMap) -> Self:
        table = linear._symbol_table()
        return cls._of(linear._targets, table, tuple(range(table.shape[1])))

    @classmethod
    def random(cls, n: int, alphabet: Any, seed: Any = None) -> Self:
        """A uniformly random map, over an alphabet given by its symbols or its size.

        >>> ecc.SymbolMap.random(5, "abc", seed=1).length
        5
        """
        n, letters, rng = as_count(n, "n", 1), _as_alphabet(alphabet), as_rng(seed)
        require_memory(24 * n * len(letters), f"a map of {n} positions")
        table = rng.permuted(np.tile(np.arange(len(letters)), (n, 1)), axis=1)
        return cls._of(rng.permutation(n), table, letters)

    @property
    def symbols(self) -> tuple[tuple[int, ...], ...]:
        """For each position, the number of the image of each symbol."""
        return tuple(map(tuple, self._table.tolist()))

    @property
    def alphabet(self) -> Word:
        """The symbols that it acts on, in the order in which `symbols` numbers them."""
        return self._source

    def _as_linear(self, field: Field) -> MonomialMap | None:
        """The same map as a semilinear one over `field`, if it is one."""
        elements = tuple(range(len(self._source)))
        on_numbers = set(self._source) == set(self._target) == set(elements)
        if len(elements) != field.order or not on_numbers:
            return None
        table = np.array(self._target)[self._reading(elements)._table]
        for times in range(field.degree):
            linear = MonomialMap._of(field, self._targets, field.array(table[:, 1]), times)
            if np.array_equal(linear._symbol_table(), table):
                return linear
        return None

    def to_dict(self) -> SymbolData:
        """Plain data, which `SymbolMap(**data, alphabet=m.alphabet)` turns back into the map.

        >>> ecc.SymbolMap([0], [[1, 0]]).to_dict()
        {'permutation': [0], 'symbols': [[1, 0]]}
        """
        return {"permutation": self._targets.tolist(), "symbols": self._table.tolist()}

    def inverse(self) -> Self:
        """The map that undoes this one.

        >>> ecc.SymbolMap([0], [[1, 2, 0]]).inverse()
        SymbolMap([0], [[2, 0, 1]])
        """
        sources = self._targets.argsort()
        return self._of(sources, self._table[sources].argsort(axis=1), self._target, self._source)

    def order(self) -> int:
        """The least power that is the identity.

        >>> ecc.SymbolMap([1, 0], [[1, 0], [0, 1]]).order()
        4
        """
        return lcm(*map(len, cycles(self._reading(self._target)._on_points())))

    def _reading(self, alphabet: Word) -> Self:
        """The same map, on symbols numbered as in `alphabet`."""
        if alphabet == self._source:
            return self
        if set(alphabet) != set(self._source):
            raise InputError(
                f"this map acts on the symbols {self._source}, not on {alphabet}; "
                "give the map and the code one alphabet"
            )
        table = self._table[:, [self._source.index(symbol) for symbol in alphabet]]
        return self._of(self._targets, table, alphabet, self._target)

    def __mul__(self, other: Self) -> Self:
        if isinstance(other, MonomialMap):
            other = self._from_monomial(other)
        if not isinstance(other, SymbolMap):
            return NotImplemented
        self._require_length(other.length, "the other")
        table = other._reading(self._target)._table[self._targets[:, None], self._table]
        return self._of(other._targets[self._targets], table, self._source, other._target)

    def __rmul__(self, other: MonomialMap) -> Self:
        if not isinstance(other, MonomialMap):
            return NotImplemented
        return self._from_monomial(other) * self

    @overload
    def __call__(self, item: Code[Any]) -> BlockCode: ...  # type: ignore[overload-overlap]

    @overload
    def __call__(self, item: object) -> Word | list[Word]: ...

    def __call__(self, item: object) -> BlockCode | Word | list[Word]:
        if isinstance(item, Code):
            return image(item, self)
        rows, single = self._read(item)
        words = self._write(self._apply(rows))
        return words[0] if single else words

    def _read(self, words: Any) -> tuple[np.ndarray, bool]:
        return Alphabet(self._source).read(words, self.length)

    def _write(self, rows: np.ndarray) -> list[Word]:
        return Alphabet(self._target).words(rows)

    def _apply(self, rows: np.ndarray) -> np.ndarray:
        table = self._table.astype(rows.dtype)
        return table[np.arange(self.length), rows].take(self._targets.argsort(), axis=1)

    def _is_of_kind(self, kind: str) -> bool:
        return kind == "general" or not self._changes()

    def _changes(self) -> dict[int, list[tuple[Any, Any]]]:
        """For each position where there are any, the symbols that change, with their images."""
        every = (
            [(old, self._target[t]) for old, t in zip(self._source, row) if old != self._target[t]]
            for row in self._table.tolist()
        )
        return {i: changes for i, changes in enumerate(every) if changes}

    def _on_points(self) -> np.ndarray:
        """Point iq + s is symbol number s at position i."""
        return (self._targets[:, None] * self._table.shape[1] + self._table).ravel()

    @property
    def _width(self) -> int:
        return int(self._table.shape[1])

    def _from_points(self, images: np.ndarray) -> Self:
        q, points = self._width, np.asarray(images, np.int64)
        return self._of(points[::q] // q, points.reshape(-1, q) % q, self._source)

    def _permuting(self, targets: np.ndarray) -> Self:
        return self._of(targets, self._table, self._source)

    def _value(self) -> tuple[Any, ...]:
        changes = frozenset((i, *pair) for i, pairs in self._changes().items() for pair in pairs)
        return self.positions, frozenset(self._source), changes

    def __eq__(self, other: object) -> bool:
        return self._value() == other._value() if isinstance(other, SymbolMap) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value())

    def __repr__(self) -> str:
        text = f"{listing(self._targets)}, {listing(self._table)}"
        if self._source != self._target:
            return f"SymbolMap({text}, {self._source} to {self._target})"
        standard = self._source == tuple(range(len(self._source)))
        return f"SymbolMap({text})" if standard else f"SymbolMap({text}, {self._source})"

    def _description(self) -> str:
        steps = [
            f"at position {i + 1} change {', '.join(f'{old}→{new}' for old, new in changes)}"
            for i, changes in self._changes().items()
        ]
        return describe(steps, self._targets)


symbol_map = SymbolMap._of  # from bare arrays and alphabets, which are trusted


def symbol_changes(m: SymbolMap) -> dict[int, list[tuple[Any, Any]]]:
    return m._changes()


def symbol_images(
    m: MonomialMap | SymbolMap, rows: np.ndarray, alphabet: Word
) -> tuple[np.ndarray, Word]:
    """The images of a code's rows of indices into an alphabet, and the alphabet that they index."""
    m._require_length(rows.shape[1], "the code")
    if isinstance(m, MonomialMap):
        if m._is_of_kind("permutation"):
            return rows[:, m._targets.argsort()], alphabet
        m = SymbolMap._from_monomial(m)
    return m._reading(alphabet)._apply(rows), m._target


def _as_alphabet(alphabet: Any) -> Word:
    known = Alphabet(alphabet)
    require_memory(40 * known.size, f"listing the alphabet {known}")
    return tuple(known.symbols)
