"""Maps of every kind as permutations of points, and the exact test of a map against a code.

A point is a symbol at a position; of a linear code, a non-zero one. The semilinear kind has one
more point for each automorphism of the field. Each point has a label that maps must keep, which
is how a narrower kind, the colours of positions and a fixed word are all enforced.
"""

from __future__ import annotations

import numpy as np

from ecc_sym.algebra.subspace import Subspace
from ecc_sym.limits import require_memory
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.codes import Given, Word, Words, as_words, effort
from ecc_sym.proofs.digits import Digits
from ecc_sym.proofs.maps import KINDS, Kind, Map, monomial_image, read_permutation, symbol_image


class Points:
    """The points of one code, under the maps of one kind that keep `colours` and `fixed` words."""

    def __init__(
        self,
        code: Given,
        kind: Kind,
        checker: Checker,
        colours: np.ndarray | None = None,
        fixed: Words = (),
        digits: Digits | None = None,
    ) -> None:
        """With `digits`, the code, its colours and its words are first written out."""
        self.digits = digits
        self.frame: list[np.ndarray] = []
        self._spans: list[Subspace] = []
        if digits is not None:
            require(kind == digits.kind, "such a code has no maps of this kind")
            prime, given, code = code.linear().field, code, digits.code(code, checker)
            self.frame = digits.frame(prime, given.n // digits.each)
            self._spans = [Subspace.span(prime, words, checker.budget) for words in self.frame]
            colours = None if colours is None else digits.colours(colours, code.n)
            fixed = as_words(digits.write_out(prime, given.read(fixed)))
        self.code, self.kind, self.checker = code, kind, checker
        self.field = field = None if code.space is None else code.space.field
        allowed = ("permutation", "general") if field is None else KINDS[:4]
        require(kind in allowed, "such a code has no maps of this kind")
        self.first = int(field is not None)  # the least symbol that has a point
        self.width = code.q - self.first
        self.placed = code.n * self.width  # the points that lie at a position
        # The other points, one for each automorphism of the field.
        self.twists = field.degree if field and field.degree > 1 and kind == "semilinear" else 0
        self.size = self.placed + self.twists
        checker.spend(500 * self.size * (1 + len(fixed)))
        require_memory(200 * self.size * (1 + len(fixed)), "the symbols at every position")
        self.symbols = symbols = np.arange(self.first, code.q)
        self.labels = np.full((self.size, 2 + len(fixed)), -1)
        labels = self.labels[: self.placed].reshape(code.n, self.width, -1)
        labels[:, :, 0] = symbols if kind == "permutation" else 0
        if field and kind == "signed":
            labels[:, :, 0] = np.minimum(symbols, field.negate(symbols))
        if digits is not None and digits.change == "none":
            labels[:, :, 0] += code.q * (np.arange(code.n) * digits.each // code.n)[:, None]
        labels[:, :, 1] = 0 if colours is None else colours[:, None]
        labels[:, :, 2:] = code.read(fixed).T[:, None] == symbols[:, None]

    def at(self, positions: np.ndarray | int, symbols: np.ndarray) -> np.ndarray:
        return positions * self.width + symbols.astype(np.int64) - self.first

    def name(self, point: int) -> Word:
        """A position and a symbol; or, alone, a power of the Frobenius automorphism."""
        position, place = divmod(point, self.width)
        return (position, place + self.first) if point < self.placed else (point - self.placed,)

    def find(self, name: Word) -> int:
        """The inverse of `name`."""
        require(len(name) in (1, 2), "a point is misnamed")
        if len(name) == 1:
            point = self.placed + name[0]
        else:
            point = name[0] * self.width + name[1] - self.first
        require(0 <= point < self.size and self.name(point) == name, "there is no such point")
        return point

    def images(self, m: Map) -> np.ndarray:
        """A map as a permutation of the points."""
        code, field = self.code, self.field
        targets, table = read_permutation(m.permutation, code.n), self.symbols
        require(0 <= m.frobenius < max(self.twists, 1), "the field automorphism is out of range")
        require(not (m.symbols if field else m.scalars), "the map is for another sort of code")
        if field:
            scalars = code.read((m.scalars or (1,) * code.n,))[0]
            require(scalars.all(), "a scalar is zero")
            table = field.multiply(scalars[:, None], field.frobenius(table, m.frobenius))
        elif m.symbols:
            permutes = all(sorted(row) == list(range(code.q)) for row in m.symbols)
            require(len(m.symbols) == code.n and permutes, "the symbols are not permuted")
            table = np.array(m.symbols)
        twists = np.roll(np.arange(self.placed, self.size), -m.frobenius)
        return np.concatenate([self.at(targets[:, None], table).ravel(), twists])

    def as_map(self, images: np.ndarray) -> Map | None:
        """The map that a permutation of the points is, if it is one."""
        targets, table = np.divmod(images[: self.placed].reshape(-1, self.width), self.width)
        if targets.max() >= self.code.n or (targets != targets[:, :1]).any():
            return None
        moves = tuple(targets[:, 0].tolist())
        if self.field is None:
            renames = (table != self.symbols).any()
            return Map(moves, symbols=as_words(table) if renames else ())
        scalars = tuple((table[:, 0] + 1).tolist()) if table[:, 0].any() else ()
        m = Map(moves, scalars, int(images[self.placed]) - self.placed if self.twists else 0)
        return m if (self.images(m) == images).all() else None

    def carries(self, m: Map, other: Points) -> bool:
        """Whether the map keeps the labels and takes this code onto another of its size."""
        code, field = self.code, self.field
        self.checker.spend(30_000 + 50 * self.labels.size + code.rows.size * 20)
        if (other.labels[self.images(m)] != self.labels).any():
            return False
        targets = np.array(m.permutation)
        if field is None:
            table = np.array(m.symbols or np.tile(self.symbols, (code.n, 1)))
            return other.code.holds(symbol_image(code.rows, targets, table))
        self.checker.spend(code.rows.size * len(code.rows) * effort(field) // 32)
        scalars = field.array(m.scalars or 1)
        for span in self._spans:
            self.checker.spend(span.basis.size * (20 + span.dimension * effort(field) // 32))
            if not span.contains(monomial_image(field, span.basis, targets, scalars)).all():
                return False
        return other.code.holds(monomial_image(field, code.rows, targets, scalars, m.frobenius))

    def automorphisms(self, maps: tuple[Map, ...]) -> np.ndarray:
        """Maps that take the code to itself, as the rows of an array."""
        require(all(self.carries(m, self) for m in maps), "a map is not an automorphism")
        require_memory(32 * len(maps) * self.size, "the automorphisms")
        return np.array([self.images(m) for m in maps], np.int64).reshape(-1, self.size)
