"""What a bound is asked about: a code, or its parameters, checked once."""

from __future__ import annotations

import functools
import inspect
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from ecc_sym.algebra.field import LARGEST_TABLE, Field, as_field, is_galois_class, prime_power
from ecc_sym.algebra.inner import inner
from ecc_sym.algebra.intake import as_count
from ecc_sym.codes.block import BlockCode
from ecc_sym.codes.linear import LinearCode
from ecc_sym.errors import InputError, InputTypeError, SearchLimitError
from ecc_sym.limits import Budget
from ecc_sym.proofs.checker import LARGEST_SPACE, space_fits
from ecc_sym.proofs.codes import Name
from ecc_sym.proofs.greedy import is_field_order

Code = LinearCode | BlockCode
F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Request:
    n: int
    d: int
    q: int
    size: int | None = None
    k: int | None = None
    code: Code | None = None
    field: Field | None = None  # the user's own, if they gave one

    @property
    def name(self) -> Name | None:
        """What the proof calls the code, if there is one."""
        return None if self.code is None else "C"


def by_name(function: F) -> F:
    """Explain a call such as hamming(15, 5, 2), which is how other systems take parameters."""
    takes_code = "code" in inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*given: Any, **named: Any) -> Any:
        if len(given) > (1 if takes_code else 0):
            taken = "a code, or parameters" if takes_code else "parameters"
            example = "n=15, d=5, q=2" if takes_code else "n=15, k=7, d=5, q=2"
            raise InputTypeError(
                f"{function.__name__} takes {taken} by name, since books differ on their order; "
                f"write it as in {function.__name__}({example})"
            )
        return function(*given, **named)

    return cast(F, checked)


def require_field(q: int, why: str) -> None:
    if not is_field_order(q):
        raise InputError(
            f"{why}, but there is no field with q = {q} elements; "
            "give the number of words as M= to a bound that holds for every code"
        )


def floor_log(value: int, base: int) -> int:
    """The greatest k with base^k ≤ value."""
    most = value.bit_length() // (base.bit_length() - 1)
    return bisect_right(range(1, most + 1), value, key=lambda k: base**k)


def whole(value: Any, name: str, least: int, most: int | None = None) -> int:
    """A parameter that must be a number."""
    if value is None:
        raise InputError(f"{name} is missing; give a code, or n=, d= and q=")
    if getattr(value, "free_symbols", None):
        raise InputTypeError(
            f"{name} must be a whole number here, not {value}; "
            "only singleton and hamming take SymPy symbols"
        )
    return as_count(value, name, least, most)


def field_for(asked: Request) -> Field | None:
    """The field to build codes over: none for a large extension, unless the user brought it."""
    parts = prime_power(asked.q) if is_field_order(asked.q) else None
    if parts is None or (parts[1] > 1 and asked.q > LARGEST_TABLE and asked.field is None):
        return None
    return asked.field or as_field(asked.q)


def require_space(n: int, q: int) -> None:
    if not space_fits(n, q):
        raise SearchLimitError(
            f"at length {n} over {q} symbols a proof would count with numbers of more than "
            f"{LARGEST_SPACE} bits, which its checker refuses"
        )


def of_parameters(n: Any, d: Any, q: Any, M: Any, k: Any, *, any_distance: bool = False) -> Request:
    """A request without a code. The distance may exceed the length only if `any_distance`."""
    field = as_field(q) if is_galois_class(q) else None
    n = whole(n, "the length n", 1)
    q = whole(q, "the alphabet size q", 2) if field is None else field.order
    require_space(n, q)
    d = whole(d, "the distance d", 1, None if any_distance else n)
    if M is not None and k is not None:
        raise InputError(f"give M or k, not both (M = {M!r}, k = {k!r}); M is q^k")
    if k is None:
        size = None if M is None else whole(M, "the number of words M", 1)
        if size is not None and size.bit_length() > 2 * LARGEST_SPACE:
            raise InputError(f"M has {size.bit_length()} bits, far more than q^n can have here")
        return Request(n, d, q, size, field=field)
    k = whole(k, "the dimension k", 0, 2 * LARGEST_SPACE // (q - 1).bit_length())
    require_field(q, "a dimension k means a linear code")
    return Request(n, d, q, q**k, k, field=field)


def request(
    code: Any, n: Any, d: Any, q: Any, M: Any, k: Any, budget: Budget, progress: bool
) -> Request:
    """Either form of a request. For a code, this finds its minimum distance."""
    if code is None:
        return of_parameters(n, d, q, M, k)
    if not isinstance(code, Code):
        raise InputTypeError(
            f"a bound takes a LinearCode or a BlockCode, not {type(code).__name__}; "
            "give parameters by name, as in n=7, d=3, q=2"
        )
    for name, value in {"n": n, "d": d, "q": q, "M": M, "k": k}.items():
        if value is not None:
            raise InputError(f"a code brings its own parameters, so leave out {name}={value!r}")
    q, k = inner(code).q, code.dimension if isinstance(code, LinearCode) else None
    require_space(code.length, q)
    d = code.minimum_distance(timeout=budget.remaining, progress=progress)
    return Request(code.length, d, q, code.size, k, code)
