"""How other systems write field elements: as polynomials in a root, or as powers of GAP's Z(q)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ecc_sym.algebra.field import Field, field_on
from ecc_sym.algebra.polynomials import evaluate
from ecc_sym.algebra.terms import coefficients, terms
from ecc_sym.errors import InputError


def polynomial_text(value: int, p: int, variable: str = "x", power: str = "^") -> str:
    """The polynomial that an integer stands for, as in 2*x^2 + x + 1."""
    return " + ".join(terms(coefficients(value, p), variable, power + "{}", "*")) or "0"


def spelled(matrix: np.ndarray, names: dict[int, str], separator: str) -> list[str]:
    """Each row as the names of its entries."""
    return [separator.join([names[entry] for entry in row.tolist()]) for row in matrix]


@lru_cache(maxsize=64)
def conway_root(field: Field) -> int:
    """The element that stands for GAP's Z(q): the least root of the Conway polynomial."""
    if field.degree == 1:
        return field.primitive
    if field.is_default:
        return field.characteristic
    if not field.compiled:
        raise InputError(
            f"{field.describe()} is too large to be matched with GAP's field; "
            "build the code on the Conway polynomial"
        )
    conway = field.array(coefficients(field_on(field.order).polynomial, field.characteristic))
    values = evaluate(field, conway, field.array(np.arange(field.order)))
    return int(np.flatnonzero(values == 0)[0])


def logarithms(field: Field, base: int, elements: np.ndarray) -> np.ndarray | None:
    """The exponents of non-zero elements; None without a table or a primitive base."""
    if not field.compiled:
        return None
    _, q, _, log, _ = field.tables
    try:
        return log[elements].astype(np.int64) * pow(int(log[base]), -1, q - 1) % (q - 1)
    except ValueError:
        return None
