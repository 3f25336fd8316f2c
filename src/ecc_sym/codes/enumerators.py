"""Weight enumerators as SymPy expressions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.limits import Budget
from ecc_sym.weights.compositions import Composition

if TYPE_CHECKING:
    from sympy import Expr

_FEW_TERMS = 1000  # SymPy takes some tenths of a second for so many


def as_expression(value: object, name: str) -> Expr:
    """A variable of an enumerator."""
    import sympy

    if isinstance(value, str) and value.isidentifier():
        return sympy.Symbol(value)
    try:
        if isinstance(expression := sympy.sympify(value, strict=True), sympy.Expr):
            return expression
    except sympy.SympifyError:
        pass
    raise InputTypeError(
        f"{name} must be a SymPy expression, a number or the name of a symbol, not {value!r}"
    )


def as_variables(given: Sequence[object], q: int) -> Callable[[int], Expr]:
    """The variable of each element: one of those given, singly or as a list; or else z0, z1, …."""
    if not given:
        return lambda element: as_expression(f"z{element}", "a symbol")
    if len(given) == 1 and isinstance(given[0], list | tuple | np.ndarray):
        given = list(given[0])
    if len(given) != q:
        raise InputError(
            f"one symbol is needed for each of the {q} elements of GF({q}), not {len(given)}; "
            "pass none for z0, z1, …"
        )
    return [as_expression(value, f"symbols[{i}]") for i, value in enumerate(given)].__getitem__


def sum_of(terms: Iterable[Expr], budget: Budget) -> Expr:
    """A short sum is made however late it is, so that a known distribution never times out."""
    from sympy import Add

    made = []
    for term in terms:
        made.append(term)
        if len(made) > _FEW_TERMS:
            budget.check()
    return Add(*made)


def complete_enumerator(
    counts: Counter[Composition], n: int, variable: Callable[[int], Expr], budget: Budget
) -> Expr:
    from sympy import Add, Mul

    power, terms = cache(lambda element, times: variable(element) ** times), []
    budget.stage("terms", len(counts))
    for composition, count in counts.items():
        zeros = n - sum(times for _, times in composition)
        terms.append(Mul(count, power(0, zeros), *(power(*pair) for pair in composition)))
        budget.check(1)
    return Add(*terms)
