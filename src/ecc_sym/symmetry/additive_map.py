"""Maps of additive codes: an invertible matrix on the digits of each symbol, then a permutation."""

from __future__ import annotations

from math import lcm
from typing import TYPE_CHECKING, Any, Self, TypeVar, overload

import numpy as np

from ecc_sym.algebra import matrices, stacks
from ecc_sym.algebra.additive import (
    AdditiveSpace,
    combine_by_position,
    from_digits,
    prime_field,
    to_digits,
)
from ecc_sym.algebra.field import Field, as_field, field_on, require_same_field
from ecc_sym.algebra.inner import Code, image
from ecc_sym.algebra.intake import as_count, as_matrix, as_rng, as_words, is_row
from ecc_sym.algebra.paulis import LETTERS, as_paulis, spell_paulis
from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.limits import Budget, guarded, require_memory
from ecc_sym.symmetry.kinds import as_kind
from ecc_sym.symmetry.monomial_map import MonomialMap
from ecc_sym.symmetry.position_map import PositionMap, as_permutation, cycles, describe, listing

if TYPE_CHECKING:
    from galois import FieldArray

C = TypeVar("C", bound=Code[Any])

ADDITIVE_KINDS = ("additive", "permutation")
CLIFFORD_KINDS = ("local-clifford", "permutation", "zx")
HADAMARD = np.array([[0, 1], [1, 0]], np.uint8)


class AdditiveMap(PositionMap):
    """At position i multiply the symbol's digits by `blocks[i]`; move it to `permutation(i)`.

    The digits of an element of GF(p^m) are those of its integer in base p, the lowest first. So row
    j of a block is the image of p^j. With no `blocks` the symbols stay as they are. Call a map on a
    word, a matrix or an `AdditiveCode`. `a * b` is a, then b.

    >>> m = ecc.AdditiveMap([1, 0], [[[0, 1], [1, 0]], [[1, 0], [0, 1]]], 4)
    >>> m([1, 3]).tolist()
    [3, 2]
    >>> print(m)
    at position 1 change 1→2, 2→1; then permute by (1 2)
    """

    _FIXED = 1
    _field: Field
    _blocks: np.ndarray

    def __init__(self, permutation: Any, blocks: Any = None, field: Any = None) -> None:
        targets, field = as_permutation(permutation), as_field(field)
        prime, m = prime_field(field), field.degree
        if blocks is not None:
            given = [as_matrix(block, prime)[0] for block in blocks] if is_row(blocks) else []
            if len(given) != len(targets):
                raise InputError(
                    f"a map of {len(targets)} positions needs a block for each, not {len(given)}"
                )
            for i, block in enumerate(given):
                if block.shape != (m, m) or matrices.rank(prime, block) < m:
                    raise InputError(
                        f"the block at position {i} (counted from 0) is {block.tolist()}, which is "
                        f"not an invertible {m} × {m} matrix over {prime}"
                    )
            blocks = np.array(given)
        self.__dict__.update(self._of(field, targets, blocks).__dict__)

    @classmethod
    def _of(cls, field: Field, targets: np.ndarray, blocks: np.ndarray | None = None) -> Self:
        """`blocks` may be one matrix for all positions."""
        m, made = field.degree, cls.__new__(cls)
        blocks = matrices.identity(prime_field(field), m) if blocks is None else blocks
        blocks = np.broadcast_to(blocks, (len(targets), m, m))
        made.__dict__.update(_field=field, _targets=targets, _blocks=blocks)
        return made

    @classmethod
    def _random(cls, n: int, field: Field, kind: str, seed: Any) -> Self:
        n, rng, prime, m = as_count(n, "n", 1), as_rng(seed), prime_field(field), field.degree
        require_memory(n * (200 + 8 * m * m), f"a map of {n} positions")
        if kind in ("permutation", "zx"):
            swap = kind == "zx" and rng.integers(2)
            return cls._of(field, rng.permutation(n), HADAMARD if swap else None)
        blocks = np.zeros((0, m, m), prime.dtype)
        while len(blocks) < n:
            drawn = prime.random((n - len(blocks), m, m), rng)
            blocks = np.concatenate([blocks, drawn[stacks.are_invertible(prime, drawn, Budget())]])
        return cls._of(field, rng.permutation(n), blocks)

    @classmethod
    def random(cls, n: int, field: Any, kind: str = "additive", seed: Any = None) -> Self:
        """A uniformly random map of the kind.

        >>> ecc.AdditiveMap.random(5, 4, seed=1).length
        5
        """
        return cls._random(n, as_field(field), as_kind(kind, ADDITIVE_KINDS), seed)

    @classmethod
    def _from(cls, m: Any, field: Field) -> Self:
        """An additive or semilinear map over `field`, or any bare permutation, as one of these."""
        if isinstance(m, PositionMap) and m._is_of_kind("permutation"):
            return cls._of(field, m._targets)
        if not isinstance(m, AdditiveMap | MonomialMap):
            raise InputTypeError(
                f"an AdditiveMap or a CliffordMap is expected here, not {type(m).__name__}"
            )
        require_same_field(m._field, field, "the map and the code")
        if isinstance(m, AdditiveMap):
            return cls._of(field, m._targets, m._blocks)
        units = field.array([[field.characteristic**j] * m.length for j in range(field.degree)])
        images = to_digits(field, m._apply(units)[:, m._targets])
        blocks = images.reshape(field.degree, field.degree, m.length).transpose(2, 0, 1)
        return cls._of(field, m._targets, blocks)

    @property
    def blocks(self) -> FieldArray:
        """The matrix at each position, as a galois array over the prime field."""
        return prime_field(self._field).wrap(self._blocks)

    @property
    def matrix(self) -> FieldArray:
        """The matrix on words written as all first digits, then all second ones: (X | Z)."""
        prime = prime_field(self._field)
        units = matrices.identity(prime, self.length * self._field.degree)
        return prime.wrap(self._on_digits(units))

    def to_dict(self) -> dict[str, object]:
        """Plain data, which `AdditiveMap(**data, field=q)` turns back into the map.

        >>> ecc.AdditiveMap([0], field=4).to_dict()
        {'permutation': [0], 'blocks': [[[1, 0], [0, 1]]]}
        """
        return {"permutation": self._targets.tolist(), "blocks": self._blocks.tolist()}

    def inverse(self) -> Self:
        """The map that undoes this one.

        >>> ecc.CliffordMap([1, 0], ["ZY", "XZ"]).inverse()
        CliffordMap([1, 0], ['XZ', 'YX'])
        """
        sources, prime = self._targets.argsort(), prime_field(self._field)
        names = [matrices.fingerprint(block) for block in self._blocks]
        undo = {k: matrices.inverse(prime, b) for k, b in dict(zip(names, self._blocks)).items()}
        return self._of(self._field, sources, np.array([undo[names[i]] for i in sources]))

    def order(self) -> int:
        """The least power that is the identity.

        >>> ecc.CliffordMap([1, 0], ["ZY", "XZ"]).order()
        6
        """
        return lcm(*map(len, cycles(self._on_points())))

    def __mul__(self, other: Self) -> Self:
        if not isinstance(other, AdditiveMap | MonomialMap):
            return NotImplemented
        self._require_length(other.length, "the other")
        other = self._from(other, self._field)
        following = other._blocks[self._targets]
        blocks = stacks.products(prime_field(self._field), self._blocks, following, Budget())
        return self._of(self._field, other._targets[self._targets], blocks)

    def __rmul__(self, other: MonomialMap) -> Self:
        if not isinstance(other, MonomialMap):
            return NotImplemented
        return self._from(other, self._field) * self

    @overload
    def __call__(self, item: C) -> C: ...

    @overload
    def __call__(self, item: object) -> FieldArray | str | list[str]: ...

    def __call__(self, item: object) -> C | FieldArray | str | list[str]:
        if isinstance(item, Code):
            return image(item, self)
        rows, single = self._read(item)
        words = self._write_like(item, self._apply(rows))
        return words[0] if single else words

    def _read(self, words: Any) -> tuple[np.ndarray, bool]:
        return as_words(words, self._field, self.length)

    def _write(self, rows: np.ndarray) -> Any:
        return self._field.wrap(rows)

    def _write_like(self, given: Any, rows: np.ndarray) -> Any:
        return self._write(rows)

    def _apply(self, rows: np.ndarray) -> np.ndarray:
        return from_digits(self._field, self._on_digits(to_digits(self._field, rows)))

    def _on_digits(self, digits: np.ndarray) -> np.ndarray:
        if self._changed().size:
            blocks = np.ascontiguousarray(self._blocks.transpose(1, 2, 0))
            digits = combine_by_position(self._field, digits, blocks)
        layers = self.length * np.arange(self._field.degree)[:, None]
        return digits.take((layers + self._targets.argsort()).ravel(), axis=1)

    def _image(self, space: AdditiveSpace, budget: Budget | None = None) -> AdditiveSpace:
        return AdditiveSpace.span(space.field, self._on_digits(space.digits.basis), budget)

    def _changed(self) -> np.ndarray:
        """The positions at which symbols change."""
        return np.flatnonzero((self._blocks != np.eye(self._field.degree, dtype=int)).any((1, 2)))

    def _is_of_kind(self, kind: str) -> bool:
        if kind in ("additive", "local-clifford", "general") or not self._changed().size:
            return True
        return kind == "zx" and bool((self._blocks == HADAMARD).all())

    def _on_points(self) -> np.ndarray:
        """Point i(q − 1) + v − 1 is the non-zero element v at position i."""
        field, q = self._field, self._field.order
        require_memory(24 * self.length * q * field.degree, "the map's action on symbols")
        words = field.array(np.arange(1, q))[:, None].repeat(self.length, axis=1)
        images = self._apply(words)[:, self._targets].astype(np.int64)
        return (self._targets * (q - 1) + images - 1).T.ravel()

    def _from_points(self, images: np.ndarray) -> Self:
        field, m = self._field, self._field.degree
        units = images.reshape(self.length, -1)[:, field.characteristic ** np.arange(m) - 1]
        targets, symbols = np.divmod(units.astype(np.int64), field.order - 1)
        blocks = to_digits(field, field.array(symbols + 1).reshape(-1, 1))
        return self._of(field, targets[:, 0].copy(), blocks.reshape(-1, m, m))

    def _value(self) -> tuple[Any, ...]:
        return self._field, self.positions, matrices.fingerprint(self._blocks)

    def __eq__(self, other: object) -> bool:
        return self._value() == other._value() if isinstance(other, AdditiveMap) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value())

    def __repr__(self) -> str:
        return (
            f"AdditiveMap({listing(self._targets)}, {listing(self._blocks)}, {self._field.order})"
        )

    def _symbol_name(self, symbol: int) -> str:
        return str(symbol)

    def _unit_images(self) -> np.ndarray:
        """For each position, the images of 1, p, p², …"""
        m = self._field.degree
        return from_digits(self._field, self._blocks.reshape(-1, m)).reshape(-1, m)

    def _description(self) -> str:
        p, name, changed = self._field.characteristic, self._symbol_name, self._changed().tolist()
        texts = [
            ", ".join(f"{name(p**j)}→{name(v)}" for j, v in enumerate(row) if v != p**j)
            for row in self._unit_images()[changed].tolist()
        ]
        steps = [f"at position {i + 1} change {text}" for i, text in zip(changed, texts)]
        if len(steps) == self.length > 1 and len(set(texts)) == 1:
            steps = [f"at every position change {texts[0]}"]
        return describe(steps, self._targets)


def moved_digits(m: Any, field: Field, digits: np.ndarray) -> np.ndarray:
    """The images of a code's rows of digits, under any map that a user may give for it."""
    if isinstance(m, PositionMap):
        m._require_length(digits.shape[1] // field.degree, "the code")
    return AdditiveMap._from(m, field)._on_digits(digits)


@guarded
class CliffordMap(AdditiveMap):
    """A Clifford gate on each qubit, up to signs; then qubit i moves to `permutation(i)`.

    A gate is given as the images of X and of Z, such as "ZX" for Hadamard's and "YZ" for the phase
    gate, or as the 2 × 2 binary matrix with those rows. Call a map on Pauli strings, on rows
    (X | Z) or on a code. `matrix` is its symplectic matrix. `a * b` is a, then b.

    >>> m = ecc.CliffordMap([1, 2, 0], ["ZX", "XZ", "XZ"])
    >>> m("XYZ")
    'ZZY'
    >>> print(m)
    at position 1 change X→Z, Z→X; then permute by (1 2 3)
    """

    def __init__(self, permutation: Any, gates: Any = None) -> None:
        if isinstance(gates, str):
            gates = [gates] * len(as_permutation(permutation))
        super().__init__(permutation, list(map(_gate, gates)) if is_row(gates) else gates, 4)

    @classmethod
    def random(cls, n: int, kind: str = "local-clifford", seed: Any = None) -> Self:  # type: ignore[override]
        """A uniformly random map of the kind.

        >>> ecc.CliffordMap.random(3, "permutation", seed=1).gates
        ('XZ', 'XZ', 'XZ')
        """
        return cls._random(n, field_on(4), as_kind(kind, CLIFFORD_KINDS), seed)

    @property
    def gates(self) -> tuple[str, ...]:
        """For each qubit, the images of X and of Z."""
        return tuple(LETTERS[x] + LETTERS[z] for x, z in self._unit_images().tolist())

    def to_dict(self) -> dict[str, object]:
        """Plain data, which `CliffordMap(**data)` turns back into the map.

        >>> ecc.CliffordMap([1, 0], "ZX").to_dict()
        {'permutation': [1, 0], 'gates': ['ZX', 'ZX']}
        """
        return {"permutation": self._targets.tolist(), "gates": list(self.gates)}

    def _read(self, words: Any) -> tuple[np.ndarray, bool]:
        rows, single = as_paulis(words, self.length)
        return from_digits(self._field, rows), single

    def _write(self, rows: np.ndarray) -> Any:
        return field_on(2).wrap(to_digits(self._field, rows))

    def _write_like(self, given: Any, rows: np.ndarray) -> Any:
        first = given[0] if isinstance(given, list | tuple) and given else given
        if isinstance(first, str) and not set(first).isdisjoint(LETTERS + "_"):
            return spell_paulis(to_digits(self._field, rows))
        return self._write(rows)

    def _symbol_name(self, symbol: int) -> str:
        return LETTERS[symbol]

    def __repr__(self) -> str:
        return f"CliffordMap({listing(self._targets)}, {listing(np.array(self.gates))})"


def _gate(gate: Any) -> Any:
    if not isinstance(gate, str):
        return gate
    if len(gate) != 2 or len(set(gate) & set("XYZ")) != 2:
        raise InputError(
            f"a gate is the images of X and of Z, two different letters such as 'ZX', not {gate!r}"
        )
    return [[letter != "Z", letter != "X"] for letter in gate]
