"""What the caller asks for, and settling it with what a text declares."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ecc_sym.algebra.field import Field, characteristic_of, field_on
from ecc_sym.errors import InputError, warn_of_input
from ecc_sym.io.declared import EXPONENTS, Declared
from ecc_sym.io.declared.fields import NAMED, Claim, Weight, is_about_another_field, order_of
from ecc_sym.io.declared.roles import CSS, GENERATOR, STABILISER
from ecc_sym.io.text import Line, quote
from ecc_sym.limits import Budget

GIVE_FIELD = "give its order with -q (field= in Python)"
GIVE_ENTRIES = "say which with --entries elements or --entries exponents (entries= in Python)"


@dataclass(frozen=True)
class Request:
    """The caller's options and time limit. `exact` says that `field` came with its polynomial.

    `source` is the name of the file, if there is one. `shared` says that other files get the same
    options, so that one which this format has no use for is no mistake.
    """

    field: Field | None
    exact: bool
    role: str | None
    header: bool | None
    entries: str | None
    lifting: int | None
    budget: Budget
    source: str | None = None
    shared: bool = False

    def warn(self, message: str) -> None:
        warn_of_input(f"{self.source}: {message}" if self.source else message)

    def refuse_conventions(self, what: str, *, exponents: bool = True) -> None:
        """Refuse `lifting`, and perhaps exponents, for a format that has no such reading."""
        if self.lifting is not None and not self.shared:
            raise InputError(f"{what} is no table of shifts; leave out --lifting (lifting=)")
        if exponents and self.entries == EXPONENTS and not self.shared:
            raise InputError(f"{what} holds no exponents; leave out --entries (entries=)")


class Matrix(NamedTuple):
    """What a reader found, what the text says of it, and the role that is usual in its format."""

    rows: np.ndarray
    field: Field
    declared: Declared = Declared()
    usual: str = GENERATOR


def settle_field(
    request: Request,
    declared: Declared,
    default: Field | None = None,
    only_bits: Callable[[], bool] = lambda: False,
) -> Field:
    """The field on which the caller and the text agree; `default` if neither names one.

    `only_bits` says whether the entries are all 0 or 1, and so bear out no remark on the field.
    """
    asked, role = request.field, declared.role
    if {request.role, role and role.name} & {STABILISER, CSS} or (role and role.side):
        default = default or field_on(2)
    claims = [claim for claim in declared.claims if claim.weight == Weight.FIRM]
    if not claims and declared.claims:
        claims = _from_remarks(request, declared, default, only_bits)
    if not claims:
        field = asked or default
        if field is None:
            raise InputError(
                "this does not name its field, and that is never guessed from the entries; "
                + GIVE_FIELD
            )
        claims = _polynomials(declared, field.order)
        if not claims:
            return field
    else:
        claims += _polynomials(declared, claims[0].order)
    first = next((claim for claim in claims if claim.polynomial is not None), claims[0])
    for claim in claims:
        if claim.order != first.order or claim.polynomial not in (None, first.polynomial):
            raise claim.line.error(
                f"this names {claim.field().describe()}, but line {first.line.number} names "
                f"{first.field().describe()}; keep one"
            )
    if asked is not None and asked.order != first.order:
        raise first.line.error(
            f"the text says GF({first.order}), but {asked} was asked for; "
            "leave out -q (field= in Python), or correct the line"
        )
    if asked is None or not request.exact:
        return first.field()
    if first.polynomial is not None and first.field() != asked:
        raise first.line.error(
            f"the text says {first.field().describe()}, but {asked.describe()} was asked for"
        )
    return asked


def _from_remarks(
    request: Request, declared: Declared, default: Field | None, only_bits: Callable[[], bool]
) -> list[Claim]:
    """The weightiest mentions, unless they may well be of something else."""
    best = max(declared.claims, key=lambda claim: claim.weight)
    if request.field is not None:
        if best.weight != Weight.LOOSE or only_bits():
            return []
    elif best.order > 2 and best.weight < Weight.ADJECTIVE and only_bits():
        if default is not None or best.weight == Weight.PASSING:
            return []
        request.warn(
            f"line {best.line.number}: GF({best.order}) was taken from the remark "
            f"{quote(best.line.text)}, but every entry is 0 or 1; to be sure of the field, "
            + GIVE_FIELD
        )
    return [claim for claim in declared.claims if claim.weight == best.weight]


def _polynomials(declared: Declared, order: int) -> list[Claim]:
    """The stated polynomials of this field. One of another degree defines some other field."""
    p, found = characteristic_of(order), []
    if p == order:
        return []
    for modulus in declared.moduli:
        value = modulus.value(p)
        if order <= value < p * order:
            found.append(Claim(modulus.line, order, value))
        elif not modulus.is_of_another_field(p, order):
            raise modulus.line.error(
                f"{modulus.text} does not define GF({order}); write out the field's polynomial, "
                "with the right degree"
            )
    return found


def require_compatible(field: Field, remarks: Iterable[Line]) -> None:
    """Refuse a passing mention of another field, unless it extends ours, as a BCH code's does."""
    for line in remarks:
        for found in re.finditer(NAMED, line.text[:500]):
            order = order_of(found[1], line)
            extends = not order % field.order and not (order - 1) % (field.order - 1)
            if not extends and not is_about_another_field(line):
                raise line.error(
                    f"the text mentions GF({order}), but {field} was asked for; "
                    "correct -q (field= in Python), or delete the line"
                )
