"""The steps that bring a code into a proof.

Each concludes ("code", name), whose note is a `Given`. The other steps name the code they use.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ecc_sym.algebra.field import Field, field_on, prime_power
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.algebra.terms import coefficients, terms
from ecc_sym.limits import require_memory
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.notation import count, either, field_name, listing, number, raised, word
from ecc_sym.proofs.step import Step, is_name

Name = Literal["C", "D"]
Word = tuple[int, ...]
Words = tuple[Word, ...]

LARGEST_PRIME_BITS, LARGEST_EXTENSION_BITS = 1024, 64  # galois must factor q − 1 for an extension
LARGEST_ALPHABET = 1 << 32


@dataclass(frozen=True)
class Given:
    """A code that the checker has read: a basis of `space`, or else all the words, in `rows`."""

    n: int
    q: int
    size: int
    rows: np.ndarray
    space: Subspace | None
    symbols: tuple[str, ...] = ()

    def linear(self) -> Subspace:
        require(self.space is not None, "this step is for a linear code")
        assert self.space is not None
        return self.space

    def words(self, checker: Checker) -> np.ndarray:
        """Every word."""
        if self.space is None:
            return self.rows
        checker.spend(self.size * self.n * 40 * effort(self.space.field))
        require_memory(16 * self.size * self.n, "listing the code")
        return np.vstack(list(self.space.batches()))

    @classmethod
    def of(cls, space: Subspace) -> Given:
        """A linear code that the checker has made."""
        return cls(space.length, space.field.order, space.size, space.basis, space)

    def read(self, words: Words) -> np.ndarray:
        """Saved words of this code's length and alphabet, as rows."""
        return _array(words, self.n, self.q).astype(self.rows.dtype)

    def holds(self, rows: np.ndarray) -> bool:
        """Whether every row is a codeword."""
        if self.space is not None:
            return bool(self.space.contains(rows).all())
        return set(as_words(rows)) <= set(as_words(self.rows))


def as_words(rows: np.ndarray) -> Words:
    return tuple(map(tuple, rows.tolist()))


def effort(field: Field) -> int:
    """The units of work in one operation of the field."""
    if not field.compiled:
        return 100 * field.degree**2 * (1 + field.order.bit_length() // 64)
    return field.dtype.itemsize * (1 if field.characteristic == 2 else 5 * field.degree)


def reduction_cost(field: Field, k: int, n: int) -> int:
    """The work of reducing a k × n matrix."""
    if field.order == 2:
        return k * k * n // 128 + 4 * k * n
    return k * k * n * (1 if field.compiled else effort(field))


def require_field_order(q: int) -> None:
    require(q >= 2 and q.bit_length() <= LARGEST_PRIME_BITS, "the field is out of range")
    require(prime_power(q), "there is no field of this order")


def _array(words: Words, n: int, q: int) -> np.ndarray:
    require(all(len(row) == n for row in words), "a word has the wrong length")
    require(all(min(row) >= 0 and max(row) < q for row in words), "a symbol is out of range")
    return np.array(words, np.int64 if q <= LARGEST_ALPHABET else object).reshape(len(words), n)


def read_field(q: int, polynomial: int) -> Field:
    """The field that a step names."""
    require_field_order(q)
    require(0 <= polynomial < 2 * q, "the polynomial is out of range")
    if q.bit_length() > LARGEST_EXTENSION_BITS + 1:
        require(polynomial == 0, "the field is too large an extension")
    field = field_on(q, polynomial)
    require(field.polynomial == polynomial, "a prime field has no polynomial")
    return field


def read_span(field: Field, n: int, generator: Words, checker: Checker) -> Given:
    """The code that saved rows span."""
    require(1 <= n <= 1 << 24, "the length is out of range")
    rows, k = field.array(_array(generator, n, field.order)), len(generator)
    leading = rows[:, (rows != 0).argmax(axis=1)]
    reduced = leading.diagonal().all() and (leading != 0).sum() == k
    checker.spend(4 * k * n * effort(field) if reduced else reduction_cost(field, k, n))
    space = Subspace.span(field, rows, checker.budget)
    return Given(n, field.order, space.size, rows, space)


def legend(q: int, polynomial: int) -> str:
    """A sentence that says what the numbers stand for, in a field that is not prime."""
    if not polynomial:
        return ""
    require(0 < polynomial < 2 * q <= 2 << LARGEST_EXTENSION_BITS, "out of range")
    p = (prime_power(q) or (0,))[0]
    modulus = " + ".join(terms(coefficients(polynomial, p), power="^{{{}}}"))
    x = either("α", r"\alpha")
    rule = f"an element's digits in base ${p}$ are its coefficients as a polynomial in ${x}$, so "
    rule = rule if q > 4 else ""
    return (
        f" In ${field_name(q)}$, with ${x}$ a root of ${modulus}$, {rule}"
        f"${p}$ stands for ${x}$ and ${p + 1}$ for ${x} + 1$."
    )


class GeneratedCode(Step, rule="linear code"):
    name: Name
    n: int
    q: int
    polynomial: int  # of the field, evaluated at p; 0 for a prime field
    generator: Words
    reduced: bool = False  # the rows stand in for those that the code was given by

    def _check(self, checker: Checker) -> None:
        code = read_span(read_field(self.q, self.polynomial), self.n, self.generator, checker)
        basis = code.linear().basis
        require(len(basis) == len(code.rows), "the rows are dependent")
        require(not self.reduced or (basis == code.rows).all(), "the rows are not reduced")
        checker.define("code", self.name, note=code)

    def _say(self) -> str:
        k, q = len(self.generator), self.q
        code = f"code of length ${number(self.n)}$ over ${field_name(q)}$"
        if not k:
            return f"Let ${self.name}$ be the zero {code}.{legend(q, self.polynomial)}"
        short = k * q.bit_length() <= 100 and q**k <= 10**15
        size = raised(q, k) + (f" = {number(q**k)}" if short else "")
        remark = " (its basis in reduced echelon form, in place of any rows it was given by)"
        return (
            f"Let ${self.name}$ be the {code} spanned by "
            f"{listing(word(row, q) for row in self.generator)}{remark if self.reduced else ''}. "
            f"{'These rows are independent, so it' if k > 1 else 'It'} has ${size}$ words."
            + legend(q, self.polynomial)
        )


def generated_code(
    name: Name, field: Field, rows: np.ndarray, *, reduced: bool = False
) -> GeneratedCode:
    """The step for a bare array."""
    n, generator = rows.shape[1], as_words(rows)
    return GeneratedCode(name, n, field.order, field.polynomial, generator, reduced)


def _symbol_name(symbol: object) -> str:
    """Signs cannot be saved, so they go by their Unicode names: + is plus_sign, −1 is minus_1."""
    text = str(symbol).replace("_", " ").replace("-", " minus ")
    spelt = re.sub(r"[^\w ]", lambda sign: f" {unicodedata.name(sign[0], '').lower()} ", text)
    return "_".join(spelt.split())


class ListedCode(Step, rule="block code"):
    name: Name
    n: int
    q: int
    words: Words
    symbols: tuple[str, ...]  # what 0, 1, … stand for, if they stand for something with a name

    def _check(self, checker: Checker) -> None:
        require(self.n >= 1 and 1 <= self.q <= LARGEST_ALPHABET, "n or q is out of range")
        require(0 < len(self.words) == len(set(self.words)), "the words are not distinct")
        require(
            not self.symbols or len(set(self.symbols)) == len(self.symbols) == self.q,
            "the symbols are not q distinct names",
        )
        rows = _array(self.words, self.n, self.q).astype(np.min_scalar_type(self.q - 1))
        code = Given(self.n, self.q, len(rows), rows, None, self.symbols)
        checker.define("code", self.name, note=code)

    def _say(self) -> str:
        names = (r"\mathtt{" + symbol.replace("_", r"\_") + "}" for symbol in self.symbols)
        key = f" (The symbols {listing(names)} are numbered from $0$.)" if self.symbols else ""
        return (
            f"Let ${self.name}$ be the code of length ${number(self.n)}$ over "
            f"{count(self.q, 'symbol')} with the {count(len(self.words), 'word')} "
            f"{listing(word(row, self.q) for row in self.words)}.{key}"
        )


def listed_code(name: Name, rows: np.ndarray, q: int, alphabet: Sequence[object]) -> ListedCode:
    """The step for a bare array. It names the symbols only if they have distinct, plain names."""
    symbols = tuple(map(_symbol_name, alphabet))
    numbered = symbols == tuple(map(str, range(len(symbols))))
    if numbered or len(set(symbols)) < q or not all(map(is_name, symbols)):
        symbols = ()
    return ListedCode(name, rows.shape[1], q, as_words(rows), symbols)


class Colours(Step, rule="colours"):
    """Labels for the positions, which the maps of a `coloured` step must keep."""

    code: Name
    colours: Word

    def _check(self, checker: Checker) -> None:
        code: Given = checker.need("code", self.code)
        require(len(self.colours) == code.n, "there is not one colour for each position")
        require(all(abs(c) < 1 << 63 for c in self.colours), "a colour is out of range")
        checker.define("colours", self.code, note=np.array(self.colours, np.int64))

    def _say(self) -> str:
        colours = listing(map(number, self.colours), 32)
        return f"Give the positions of ${self.code}$ the colours {colours}."
