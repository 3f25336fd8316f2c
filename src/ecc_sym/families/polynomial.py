"""Cyclic and quasi-cyclic codes. Position i of a word is the coefficient of x^i."""

from __future__ import annotations

import operator
import sys
from collections.abc import Sequence
from dataclasses import replace
from math import gcd
from typing import Any, overload

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra import polynomials as poly
from ecc_sym.algebra.cyclic import cofactor, core_length
from ecc_sym.algebra.field import Field, as_field, is_galois_class
from ecc_sym.algebra.inner import inner
from ecc_sym.algebra.intake import as_count, as_word
from ecc_sym.algebra.polynomial_intake import as_polynomial, carried_field
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes.facts import NO_FACTS, Facts, cyclic_automorphisms
from ecc_sym.codes.linear import LinearCode, linear_code
from ecc_sym.errors import InputError, InputTypeError, SearchLimitError
from ecc_sym.limits import guarded, require_memory
from ecc_sym.symmetry.position_map import cycles


@guarded
def cyclic(n: int, polynomial: Any, q: Any = None) -> LinearCode:
    """The cyclic code of the multiples of a generator polynomial g, which must divide x^n − 1.

    `polynomial` is a galois or SymPy polynomial, text, or the coefficients from the constant term
    up. Without `q` the field is the polynomial's own, or GF(2) if it has none. The rows of the
    generator matrix are g, x·g, x²·g, …, so encoding multiplies by g.

    >>> ecc.families.cyclic(7, "x^3 + x + 1").encode("1000").tolist()
    [1, 1, 0, 1, 0, 0, 0]
    """
    return constacyclic(n, polynomial, 1, q)


@guarded
def constacyclic(n: int, polynomial: Any, constant: Any, q: Any = None) -> LinearCode:
    """The code of the multiples of a polynomial g that divides x^n − λ, where λ is `constant`.

    With each word it holds (λ·c_(n−1), c_0, …, c_(n−2)). λ = 1 gives a cyclic code, and λ = −1 a
    negacyclic one. The other arguments and the generator matrix are as for `cyclic`.

    >>> ecc.families.constacyclic(4, "x^2 + x + 2", -1, 3).parameters()
    (4, 2, 3)
    """
    field = carried_field([polynomial, constant], q) or as_field(2)
    n = as_count(n, "the length n", 1)
    require_memory(32 * n, f"a code of length {n}")
    factor = as_word([constant], field, 1, "constant")[0]
    if not factor:
        raise InputError(f"the constant must not be 0, but {constant!r} is 0 in {field}")
    g, modulus = as_polynomial(polynomial, field), poly.cycle(field, n)
    modulus[0] = field.negate(factor)
    kind = "cyclic" if factor == 1 else "constacyclic"
    require_memory(2 * n * (n + 1 - len(g)), f"a {kind} code of length {n}")
    common = poly.gcd(field, modulus, g)
    if len(common) != len(g):
        raise InputError(
            f"{poly.spell(g)} does not divide x^{n} − {factor} over {field}, so it is not a "
            f"generator polynomial; the {kind} code that it spans has the generator "
            f"{poly.spell(common)}"
        )
    if factor == 1:
        return generated_by(field, n, g)
    rows = shifts(field, g, n, n + 1 - len(g))
    return linear_code(Subspace.span(field, rows), rows)


@guarded
def cyclotomic_cosets(n: int, q: Any = 2) -> list[list[int]]:
    """The classes i, iq, iq², … modulo n, each from its least member, in the order of those.

    n is prime to q. They are the exponents of the roots of the irreducible factors of x^n − 1.

    >>> ecc.cyclotomic_cosets(7, 2)
    [[0], [1, 2, 4], [3, 6, 5]]
    """
    n = as_count(n, "n", 1)
    q = as_count(q.order if is_galois_class(q) else q, "q", 2)
    if (common := gcd(n, q)) > 1:
        raise InputError(
            f"cyclotomic cosets need n prime to q, but both are multiples of {common}; "
            "divide that factor out of n"
        )
    require_memory(200 * n, "the list of cyclotomic cosets")
    return cycles(np.arange(n) * (q % n) % n)


def generated_by(
    field: Field, n: int, g: np.ndarray, space: Subspace | None = None, facts: Facts = NO_FACTS
) -> LinearCode:
    """The cyclic code of a divisor of x^n − 1, on its subspace if that is known already."""
    rows = shifts(field, g, n, n + 1 - len(g))
    if space is None and 2 * len(rows) > n:
        h = cofactor(field, n, poly.monic(field, g))
        space = Subspace.kernel(field, shifts(field, h[::-1], n, n - len(rows)))
    facts = replace(facts, automorphisms=cyclic_automorphisms(field, n))
    return linear_code(space or Subspace.span(field, rows), rows, None, facts)


def shifts(field: Field, f: np.ndarray, n: int, count: int) -> np.ndarray:
    """The words f, x·f, x²·f, … modulo x^n − 1."""
    rows = matrices.zeros(field, count, n)
    word = np.zeros(n, field.dtype)
    for start in range(0, len(f), n):
        part = f[start : start + n]
        word[: len(part)] = field.add(word[: len(part)], part)
    for i, row in enumerate(rows):
        row[i:], row[:i] = word[: n - i], word[n - i :]
    return rows


@guarded
def cyclic_codes(n: int, q: Any = 2, *, k: int | None = None) -> Sequence[LinearCode]:
    """Every cyclic code of length n, or every one of dimension k, by increasing dimension.

    There is one for each monic divisor of x^n − 1; n may share a factor with q. The sequence builds
    a code only when it is asked for, so it may be very long.

    >>> [code.dimension for code in ecc.families.cyclic_codes(7)]
    [0, 1, 3, 3, 4, 4, 6, 7]
    >>> len(ecc.families.cyclic_codes(255, k=128))
    610775235
    """
    n = as_count(n, "the length n", 1)
    return CyclicCodes(as_field(q), n, None if k is None else as_count(k, "the dimension k", 0, n))


class CyclicCodes(Sequence[LinearCode]):
    """The codes of the divisors of x^n − 1, numbered by counting the divisors of each degree."""

    def __init__(self, field: Field, n: int, k: int | None) -> None:
        self._field, self._n = field, n
        self._degrees = range(n, -1, -1) if k is None else range(n - k, n - k + 1)
        core, what = core_length(field, n), f"listing the cyclic codes of length {n}"
        self._multiplicity = n // core
        require_memory(64 * n, what)
        count = len(np.unique(poly.coset_leaders(core, field.order)))
        require_memory(n * count * (40 + count // 8), what)
        self._factors = poly.cycle_factors(field, core)
        # _ways[i][d] counts the divisors of degree d that use only the first i factors.
        self._ways = [np.array([1] + [0] * n, object)]
        for factor in self._factors:
            ways = np.zeros(n + 1, object)
            for degree in np.arange(self._multiplicity + 1) * (len(factor) - 1):
                ways[degree:] += self._ways[-1][: n + 1 - degree]
            self._ways.append(ways)
        self._size: int = sum(self._ways[-1][degree] for degree in self._degrees)

    def __len__(self) -> int:
        if self._size > sys.maxsize:
            raise SearchLimitError(
                f"there are {self._size} of these codes, too many for len() or a list; "
                "index them, loop over them, or name a dimension k"
            )
        return self._size

    def __bool__(self) -> bool:
        return self._size > 0

    @overload
    def __getitem__(self, index: int) -> LinearCode: ...

    @overload
    def __getitem__(self, index: slice) -> list[LinearCode]: ...

    def __getitem__(self, index: int | slice) -> LinearCode | list[LinearCode]:
        if isinstance(index, slice):
            return [self._code(i) for i in range(self._size)[index]]
        if not -self._size <= operator.index(index) < self._size:
            raise IndexError(f"there are {self._size} of these codes, so none has index {index}")
        return self._code(operator.index(index) % self._size)

    def __contains__(self, code: object) -> bool:
        return (
            isinstance(code, LinearCode)
            and (inner(code).field, code.length) == (self._field, self._n)
            and code.redundancy in self._degrees
            and code.is_cyclic()
        )

    def __repr__(self) -> str:
        return f"<{self._size} cyclic codes of length {self._n} over {self._field}>"

    def _code(self, index: int) -> LinearCode:
        for degree in self._degrees:
            if index < self._ways[-1][degree]:
                break
            index -= self._ways[-1][degree]
        g = self._field.array([1])
        for factor, ways in zip(self._factors[::-1], self._ways[-2::-1]):
            while index >= ways[degree]:
                index -= ways[degree]
                g, degree = poly.multiply(self._field, g, factor), degree - (len(factor) - 1)
        return generated_by(self._field, self._n, g)


@guarded
def quasi_cyclic(m: int, polynomials: Any, q: Any = None) -> LinearCode:
    """The code spanned by a row of m × m circulant matrices, or by several such rows.

    `polynomials` lists the first rows of the circulants, each in any form that `cyclic` takes; a
    list of such lists gives several rows of circulants. The code is unchanged when every block of m
    positions is shifted at once.

    >>> ecc.families.quasi_cyclic(4, ["1", "x^2 + x + 1"])
    LinearCode([8, 4] over GF(2))
    >>> ecc.families.quasi_cyclic(3, [["110", "110"], ["000", "111"]])
    LinearCode([6, 3] over GF(2))
    """
    m, table = as_count(m, "the size m of a circulant", 1), _rows_of_polynomials(polynomials)
    field = carried_field(table, q) or as_field(2)
    rows = matrices.zeros(field, m * len(table), m * len(table[0]))
    for i, line in enumerate(table):
        for j, entry in enumerate(line):
            block = shifts(field, as_polynomial(entry, field), m, m)
            rows[i * m : (i + 1) * m, j * m : (j + 1) * m] = block
    facts = Facts(automorphisms=cyclic_automorphisms(field, m, len(table[0])))
    return linear_code(Subspace.span(field, rows), rows, None, facts)


def _rows_of_polynomials(polynomials: Any) -> list[list[Any]]:
    """Rows of polynomials. A list of whole numbers alone is one polynomial, not a row of them."""
    if getattr(polynomials, "is_Matrix", False):
        table = polynomials.tolist()
    elif isinstance(polynomials, str) or not np.iterable(polynomials):
        raise InputTypeError(
            f"the circulants are given as a list of polynomials, not as {polynomials!r}"
        )
    else:
        table = list(polynomials)
        if not any(_holds_polynomials(item) for item in table):
            table = [table]
    if not table or not all(_is_list(line) and 0 < len(line) == len(table[0]) for line in table):
        raise InputError(
            "every row of circulants needs the same number of polynomials, and at least one, "
            f"but the rows are {table!r}"
        )
    return [list(line) for line in table]


def _is_list(item: Any) -> bool:
    return isinstance(item, list | tuple) or (isinstance(item, np.ndarray) and item.ndim > 0)


def _holds_polynomials(item: Any) -> bool:
    return _is_list(item) and any(map(_is_polynomial, item))


def _is_polynomial(entry: Any) -> bool:
    """As opposed to one coefficient."""
    is_symbolic = hasattr(entry, "coeffs") or bool(getattr(entry, "free_symbols", ()))
    return is_symbolic or isinstance(entry, str) or _is_list(entry)
