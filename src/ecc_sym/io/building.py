"""From matrices to codes: settle each one's role, and hold it against what its text says."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from ecc_sym.algebra.additive import to_digits
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes.linear import LinearCode, linear_code
from ecc_sym.errors import InputError
from ecc_sym.io.declared import sizes
from ecc_sym.io.declared.roles import (
    ADDITIVE,
    CSS,
    GENERATOR,
    PARITY_CHECK,
    STABILISER,
    Role,
    role_of_file,
)
from ecc_sym.io.request import Matrix, Request
from ecc_sym.io.text import quote
from ecc_sym.limits import Budget

if TYPE_CHECKING:
    from ecc_sym.codes.additive import AdditiveCode
    from ecc_sym.codes.block import BlockCode
    from ecc_sym.codes.stabiliser import StabiliserCode

    AnyCode = LinearCode | BlockCode | AdditiveCode | StabiliserCode

_WHAT = {
    GENERATOR: "a generator matrix",
    PARITY_CHECK: "a parity-check matrix",
    STABILISER: "the matrix (X | Z) of a stabiliser code",
    ADDITIVE: "an additive code",
}


class Loaded(NamedTuple):
    """The codes of a text, and the role that its matrices took (None if they need none)."""

    codes: list[AnyCode]
    role: str | None


def codes_of(found: Sequence[Matrix], request: Request) -> Loaded:
    """A code for each matrix, or for two in a row: Hx with Hz, or G with its own H."""
    codes, roles, i = [], set[str | None](), 0
    while i < len(found):
        request.budget.check()
        pair = found[i : i + 2]
        both = _of_two(pair, len(found), request) if len(pair) == 2 else None
        code, role = (both, None) if both is not None else _of_one(found[i], request)
        codes.append(code)
        roles.add(role)
        i += 1 if both is None else 2
    if found and found[0].declared.role is None and request.role is None and request.source:
        _doubt_name(found[0].usual, request)
    return Loaded(codes, next(iter(roles)) if len(roles) == 1 else None)


def side_of(matrix: Matrix) -> str | None:
    """Which half of a CSS code the text calls this matrix, if either."""
    return matrix.declared.role.side if matrix.declared.role else None


def _of_two(pair: Sequence[Matrix], count: int, request: Request) -> Any:
    sides = [side_of(matrix) for matrix in pair]
    if request.role in (None, CSS) and sides in (["x", "z"], ["z", "x"]):
        return css_code(*(pair if sides[0] == "x" else pair[::-1]))
    if request.role == CSS and count == 2 and pair[0].usual != STABILISER and not any(sides):
        return css_code(*pair)
    named = {matrix.declared.role.name: matrix for matrix in pair if matrix.declared.role}
    if request.role is None and named.keys() == {GENERATOR, PARITY_CHECK}:
        rows, checks = named[GENERATOR], named[PARITY_CHECK]
        space = Subspace.span(rows.field, rows.rows, request.budget)
        if space == Subspace.kernel(checks.field, checks.rows, request.budget):
            for matrix in pair:
                sizes.require_stated_size(matrix.declared.sizes, space.length, [space.dimension])
            return linear_code(space, rows.rows, checks.rows)
    return None


def _of_one(matrix: Matrix, request: Request) -> tuple[Any, str]:
    hint, stated = matrix.declared.role, matrix.declared.sizes
    height, width = matrix.rows.shape
    role = request.role or (hint.name if hint else matrix.usual)
    rests_on_hint = request.role is None and role != matrix.usual
    doubted = hint if rests_on_hint and hint and not hint.firm else None
    sizes.require_stated_shape(stated, height, width)
    if role in (STABILISER, CSS):
        if doubted and not any(2 * (size.length or 0) == width for size in stated):
            raise _doubt(doubted, matrix.usual)
        return _stabiliser_code(matrix, role), STABILISER
    if role == ADDITIVE:
        if doubted:
            raise _doubt(doubted, matrix.usual)
        from ecc_sym.codes.additive import AdditiveCode

        sizes.require_stated_size(stated, width, [])
        return AdditiveCode(matrix.rows, matrix.field), role
    code = _linear_code(matrix, role, request.budget)
    k = code.dimension
    # A hint stands if the stated size fits that reading alone.
    if doubted and (not sizes.states(stated, width, k) or sizes.states(stated, width, width - k)):
        raise _doubt(doubted, matrix.usual)
    allowed = [k, width - height] if role == PARITY_CHECK else [k]  # as designed, or as it is
    if request.role is not None:
        allowed.append(width - k)  # the caller may want the dual of the code that is described
    if any(size.loose for size in stated) and k < 32:
        allowed.append(matrix.field.order**k)  # (n, M, d)
    sizes.require_stated_size(stated, width, allowed)
    return code, role


def _linear_code(matrix: Matrix, role: str, budget: Budget) -> LinearCode:
    if role == GENERATOR:
        return linear_code(Subspace.span(matrix.field, matrix.rows, budget), matrix.rows)
    return linear_code(Subspace.kernel(matrix.field, matrix.rows, budget), None, matrix.rows)


def _doubt(hint: Role, usual: str) -> InputError:
    return hint.line.error(
        f"{quote(hint.line.text)} suggests {_WHAT[hint.name]}; say which it is with "
        + _options(hint, usual)
    )


def _options(hint: Role, usual: str) -> str:
    pair = ", or --role css to read it with its other half" if hint.side else ""
    return f"--role {hint.name} or --role {usual}{pair} (role= in Python)"


def _doubt_name(usual: str, request: Request) -> None:
    hint = role_of_file(PurePath(str(request.source)).name)
    if hint and usual not in (hint.name, STABILISER):
        request.warn(
            f"it was read as {_WHAT[usual]}, but its name suggests {_WHAT[hint.name]}; say which "
            f"with {_options(hint, usual)}"
        )


def _require_qubits(matrix: Matrix, orders: Sequence[int]) -> None:
    if matrix.field.order not in orders:
        raise InputError(
            f"this is a quantum code over {matrix.field}, but only codes on qubits are served; for "
            "the span of its rows pass --role generator (role= in Python)"
        )


def _stabiliser_code(matrix: Matrix, role: str) -> Any:
    """From binary rows (X | Z), or from rows over GF(4) in which X is 1 and Z is w."""
    from ecc_sym.codes.css import CSSCode
    from ecc_sym.codes.stabiliser import StabiliserCode

    _require_qubits(matrix, (2, 4))
    rows = to_digits(matrix.field, matrix.rows) if matrix.field.order == 4 else matrix.rows
    code = CSSCode.from_stabiliser(rows) if role == CSS else StabiliserCode(rows)
    _require_stated(code, matrix)
    return code


def css_code(x: Matrix, z: Matrix) -> Any:
    """The CSS code with these X checks and Z checks."""
    from ecc_sym.codes.css import CSSCode

    for matrix in (x, z):
        _require_qubits(matrix, (2,))
        sizes.require_stated_shape(matrix.declared.sizes, *matrix.rows.shape)
    code = CSSCode(x.rows, z.rows)
    for matrix in (x, z):
        _require_stated(code, matrix)
    return code


def _require_stated(code: Any, matrix: Matrix) -> None:
    sizes.require_stated_size(matrix.declared.sizes, code.length, [code.dimension], sizes.QUANTUM)
