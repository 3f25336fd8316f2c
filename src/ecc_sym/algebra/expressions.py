"""Polynomials as people write them, in text or in SymPy, worked out in the field.

An integer names an element, so a product may not be expanded over the integers first: over GF(4)
(x + 1)² is x² + 1, and not x² + 2x + 1, whose 2 is the root of the field's polynomial.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from functools import reduce
from typing import Any

import numpy as np

from ecc_sym.algebra import polynomials
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.polynomials import trim
from ecc_sym.errors import InputError
from ecc_sym.limits import describe_integer, require_memory

_ROOTS = ("w", "a", "α", "ω", "alpha", "omega")
_TOKEN = re.compile(r"[0-9]{1,4000}|alpha|omega|\S")
_SIGNS = str.maketrans("−–·⋅×{}[]$", "--***()() ")
_DEEPEST = 50  # parentheses within parentheses
_LARGEST_PRODUCT = 10**9  # multiplications of coefficients: about a second


def monomial(field: Field, coefficient: int, degree: int = 0) -> np.ndarray:
    """One term. A negative coefficient is an additive inverse."""
    if abs(coefficient) >= field.order:
        raise InputError(
            f"the coefficient of x^{degree} is {describe_integer(coefficient)}, but the elements "
            f"of {field} are 0 to {field.order - 1}; is the field right?"
        )
    require_memory(16 * degree, f"a polynomial of degree {describe_integer(degree)}")
    f = np.zeros(degree + 1, field.dtype)
    f[degree] = coefficient if coefficient >= 0 else int(field.negate(-coefficient))
    return trim(f)


def add(field: Field, f: np.ndarray, g: np.ndarray) -> np.ndarray:
    return polynomials.subtract(field, f, field.negate(g))


def _product(field: Field, f: np.ndarray, g: np.ndarray) -> np.ndarray:
    _require_short(f, g)
    return polynomials.multiply(field, f, g)


def _require_short(f: np.ndarray, g: np.ndarray) -> None:
    if len(f) * len(g) > _LARGEST_PRODUCT:
        raise InputError(
            f"polynomials of degrees {len(f) - 1} and {len(g) - 1} are too long to multiply or "
            "divide; give the terms of the result"
        )


def _power(field: Field, f: np.ndarray, exponent: int) -> np.ndarray:
    if np.count_nonzero(f) == 1:
        return monomial(field, int(field.power(int(f[-1]), exponent)), (len(f) - 1) * exponent)
    result = monomial(field, 1)
    for bit in bin(exponent)[2:]:
        result = _product(field, result, result)
        if bit == "1":
            result = _product(field, result, f)
    return result


def _quotient(field: Field, f: np.ndarray, g: np.ndarray) -> np.ndarray:
    _require_short(f, g)
    if len(g):
        quotient, remainder = polynomials.divide(field, f, polynomials.monic(field, g))
        if not len(remainder):
            return field.divide(quotient, g[-1])
    raise InputError(
        f"{polynomials.spell(g)} does not divide {polynomials.spell(f)} over {field}, so the "
        "quotient is not a polynomial in one variable"
    )


def _letters(field: Field, names: Collection[str], written: Any) -> dict[str, np.ndarray]:
    """What each letter stands for: one is the variable, and one may be the field's root."""
    usual = (*_ROOTS, "z") if {"x", "X"} & set(names) else _ROOTS
    roots = [name for name in names if name in usual] if field.degree > 1 else []
    variables = [name for name in names if name not in roots]
    if len(variables) > 1 or len(roots) > 1:
        advice = "call the field's generator w" if field.degree > 1 else "use integers"
        raise InputError(
            f"{written} is not a polynomial in one variable over {field}, as it has "
            f"{' and '.join(sorted(names))}; for the coefficients {advice}"
        )
    values = {name: monomial(field, field.characteristic) for name in roots}
    return values | {name: monomial(field, 1, 1) for name in variables}


def from_sympy(expression: Any, field: Field) -> np.ndarray:
    """The coefficients of a SymPy expression or `Poly`."""
    expression = expression.as_expr() if hasattr(expression, "as_expr") else expression
    names = {str(symbol) for symbol in expression.free_symbols}
    if len(names) == 1:
        letters = {names.pop(): monomial(field, 1, 1)}
    else:
        letters = _letters(field, names, expression)

    def value(node: Any) -> np.ndarray:
        if node.is_Symbol:
            return letters[str(node)]
        if node.is_Integer:
            return monomial(field, int(node))
        if node.is_Add:
            return reduce(lambda f, g: add(field, f, g), map(value, node.args))
        if node.is_Pow and node.exp.is_Integer and node.exp >= 0:
            return _power(field, value(node.base), int(node.exp))
        if node.is_Mul:
            number, factors = node.as_coeff_mul(rational=False)
            if not number.is_Integer:
                raise InputError(
                    f"{expression} has a coefficient that is not a whole number; "
                    "write each element as its integer, from 0 to q−1"
                )
            below = [f for f in factors if f.is_Pow and f.exp.is_negative]
            above = [value(f) for f in factors if f not in below]
            result = reduce(lambda f, g: _product(field, f, g), above, monomial(field, 1))
            result = reduce(lambda f, g: _quotient(field, f, value(1 / g)), below, result)
            coefficient = monomial(field, int(number), max(len(result) - 1, 0))[-1:]
            return _product(field, coefficient, result)
        raise InputError(f"{expression} is not a polynomial in one variable")

    return value(expression)


def from_text(text: str, field: Field, *, residues: bool = False) -> np.ndarray:
    """The coefficients of text such as "g(X) = (X + 1)(X^{3} + wX² + 1)".

    With `residues` an integer is a multiple of 1, and may be as large as it likes.
    """
    return _Parser(text, field, residues).whole()


class _Parser:
    """Recursive descent: a sum of products of powers of numbers, letters and bracketed sums."""

    def __init__(self, text: str, field: Field, residues: bool) -> None:
        self.text, self.field, self.residues = text, field, residues
        plain = unicodedata.normalize("NFKC", re.sub("[⁰¹²³⁴-⁹]+", r"^\g<0> ", text))
        plain = re.sub(r"\\(?:cdot|times)", "*", plain).replace("**", "^").translate(_SIGNS)
        plain = re.sub(r"^\s*\w+ *(?:\(\w\))? *:?=|\\(?:left|right|(?=alpha|omega))", "", plain)
        self.tokens = ["", *reversed(_TOKEN.findall(plain.rstrip(" \t\r\n.,;")))]
        self.letters = _letters(field, {t for t in self.tokens if t.isalpha()}, repr(text))

    def whole(self) -> np.ndarray:
        f = self._sum(0)
        if self.tokens[-1]:
            raise self._stuck()
        return f

    def _take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def _stuck(self) -> InputError:
        rest = "".join(reversed(self.tokens))
        what = f"{rest[:20]!r} in {self.text!r}" if rest else f"the end of {self.text!r}"
        return InputError(
            f"{what} is not a term of a polynomial; write it as in '(x + 1)(x^3 + 2x - 1)'"
        )

    def _sum(self, depth: int) -> np.ndarray:
        total, sign = monomial(self.field, 0), self._take("+", "-") or "+"
        while sign:
            combine = add if sign == "+" else polynomials.subtract
            total, sign = combine(self.field, total, self._term(depth)), self._take("+", "-")
        return total

    def _term(self, depth: int) -> np.ndarray:
        result = self._factor(depth)
        while True:
            sign = self._take("*", "/")
            if not sign and self.tokens[-1] != "(" and not self.tokens[-1].isalpha():
                return result
            combine = _quotient if sign == "/" else _product
            result = combine(self.field, result, self._factor(depth))

    def _factor(self, depth: int) -> np.ndarray:
        if self.tokens[-1].isalpha():
            base = self.letters[self.tokens.pop()]
        elif depth < _DEEPEST and self._take("("):
            base = self._sum(depth + 1)
            self._close()
        else:
            number = self._number()
            if abs(number) >= self.field.order and not self.residues:
                raise InputError(
                    f"{self.text!r} has the coefficient {describe_integer(number)}, but the "
                    f"elements of {self.field} are 0 to {self.field.order - 1}; is the field right?"
                )
            p = self.field.characteristic
            if p <= number < self.field.order and len(self.letters) > 1:
                raise InputError(
                    f"in {self.text!r}, {number} could be the element numbered {number} or "
                    f"{number} mod {p}; write it with the field's generator, like the rest"
                )
            base = monomial(self.field, number % self.field.order)
        if not self._take("^"):
            return base
        bracketed, exponent = self._take("("), self._number()
        if bracketed:
            self._close()
        return _power(self.field, base, exponent)

    def _number(self) -> int:
        if not (self.tokens[-1].isascii() and self.tokens[-1].isdigit()):
            raise self._stuck()
        return int(self.tokens.pop())

    def _close(self) -> None:
        if not self._take(")"):
            raise self._stuck()
