"""The package's own JSON, which keeps everything that defines a code.

    {"format": "ecc-sym", "version": 1, "codes": [...]}

A linear code has `q`, `polynomial` (over an extension field), `n`, `k`, and `generator` or
`parity_check` or both. A block code has `n`, `alphabet`, and `words` as indices into it.

Version 2 gives each code a `type`, and adds three: an additive code has `additive_generator`, a
stabiliser code has `paulis`, and a CSS code has `checks`, the supports of its X and Z checks.
Version 1 is still written where it will do, so that earlier releases open the file.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field, characteristic_of, field_on
from ecc_sym.algebra.inner import inner, is_linear
from ecc_sym.algebra.intake import as_matrix
from ecc_sym.algebra.notation import polynomial_text
from ecc_sym.algebra.paulis import is_pauli, spell_paulis
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes.linear import LinearCode, linear_code
from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.io.declared import Declared
from ecc_sym.io.declared.fields import Claim, order_of, polynomial_of
from ecc_sym.io.declared.roles import (
    ADDITIVE,
    CSS,
    GENERATOR,
    PARITY_CHECK,
    STABILISER,
    role_of_name,
)
from ecc_sym.io.request import Request, settle_field
from ecc_sym.io.text import Line, Place, line_at, require_shallow, require_shape
from ecc_sym.limits import require_memory

VERSIONS = (1, 2)
LINEAR, BLOCK = "linear", "block"
OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*["}\'A-Za-z/]')
_VALUE = re.compile(r"\S")
_KEYS = {GENERATOR: "generator", PARITY_CHECK: "parity_check"}

Entry = dict[str, Any]


def _key(name: str) -> Place:
    return Place(0, f'"{name}"')


def is_saved(text: str) -> bool:
    """Whether JSON holds objects, and is not a bare matrix or list of strings."""
    return not re.match(r"\s*\[\s*[^\s{]", text)


def read_saved(text: str, request: Request) -> list[Any]:
    """The codes of a saved file. A bare code, a list of them, or one on each line is read too."""
    request.refuse_conventions("a JSON file of codes")
    codes = []
    for data in _load(text):
        for entry in _entries(data):
            request.budget.check()
            try:
                codes.append(_code(entry, request))
            except (InputError, InputTypeError) as error:
                raise InputError(f"code {len(codes) + 1}: {error}") from None
    return codes


def _entries(data: Any) -> list[Entry]:
    version = None
    if isinstance(data, dict) and ("format" in data or "version" in data):
        if data.get("format") != "ecc-sym":
            raise InputError(f'this JSON has "format": {data.get("format")!r}, not "ecc-sym"')
        version = data.get("version")
        if type(version) not in (int, float) or version not in VERSIONS:
            raise InputError(
                f"this file has version {version!r}, but this release reads versions 1 and 2, "
                "written as a number; a later version needs a later ecc-sym"
            )
    entries = data.get("codes", [data]) if isinstance(data, dict) else data
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError('"codes" must be a list of objects')
    if version == 2 and not all(str(entry.get("type")) in _READERS for entry in entries):
        raise InputError(f'in version 2 each code has a "type", one of {", ".join(_READERS)}')
    return entries


def _code(entry: Entry, request: Request) -> Any:
    """Without a type it is told from the keys, which may be those of other programs."""
    kind = str(entry.get("type"))
    if "words" in entry:
        kind = BLOCK
    elif all(entry.get(key) is None for key in _KEYS.values()):
        entry = _renamed(entry)
        held = {
            "checks": CSS,
            "x_checks": CSS,
            "paulis": STABILISER,
            "additive_generator": ADDITIVE,
        }
        kind = next((held[key] for key in held if key in entry), kind)
    else:
        kind = kind if kind == ADDITIVE else LINEAR
    kind = kind if kind in _READERS else LINEAR
    if kind not in (LINEAR, BLOCK) and request.role in _KEYS and not request.shared:
        raise InputError(f"this is a {kind} code, so it takes no role {request.role}")
    return _READERS[kind](entry, request)


def _renamed(entry: Entry) -> Entry:
    """The entry with our names for its matrices: G, H, hx, hz, or any list of Pauli strings."""
    result = {key: value for key, value in entry.items() if key != "checks" or type(value) is dict}
    for key, value in entry.items():
        role = role_of_name(key[:100], _key(key)) if isinstance(value, list) else None
        if role is None or key == "additive_generator":
            continue
        if role.side:
            name = f"{role.side}_checks"
        elif value and all(isinstance(item, str) and is_pauli(item) for item in value):
            name = "paulis"
        else:
            name = _KEYS.get(role.name, "paulis")
        if result.setdefault(name, value) != value:
            raise InputError(f'"{key}" and another key both hold the "{name}"; keep one')
    return result


def _load(text: str) -> Iterator[Any]:
    """Each JSON value in the text."""
    bare = re.sub(r'"(?:[^"\\\n]|\\.)*+"?', '""', text)
    require_shallow(bare)
    if long := re.search("(?<![0-9])[0-9]{4000}", bare):
        raise line_at(bare, long.start()).error("this number is too long")
    decoder, end = json.JSONDecoder(object_pairs_hook=_without_repeats), 0
    while start := _VALUE.search(text, end):
        try:
            value, end = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            line = Line(error.lineno, "")
            raise line.error(
                f"this is not valid JSON at column {error.colno}: {error.msg}"
            ) from None
        yield value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {key!r} occurs twice in one object; keep one")
        result[key] = value
    return result


def _count(entry: Entry, key: str) -> int | None:
    value = entry.get(key)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if value is not None and (type(value) is not int or value < 0):
        raise _key(key).error(f"this must be a whole number, not {str(value)[:40]!r}")
    return value


def _field(entry: Entry, request: Request) -> Field:
    q, written = _count(entry, "q"), entry.get("polynomial")
    if q is None:
        if written is not None:
            raise InputError('"polynomial" is given without "q"; add the order of the field')
        return settle_field(request, Declared())
    order, polynomial = order_of(str(q), _key("q")), None
    if written is not None:
        polynomial = polynomial_of(str(written), characteristic_of(order), _key("polynomial"))
    return settle_field(request, Declared((Claim(_key("q"), order, polynomial),)))


def _linear(entry: Entry, request: Request) -> LinearCode:
    if all(entry.get(key) is None for key in _KEYS.values()):
        raise InputError('there is no "generator", "parity_check", "words", "paulis" or "checks"')
    if request.role is not None and entry.get(_KEYS.get(request.role, "")) is None:
        raise InputError(
            f"the role {request.role} was asked for, but no matrix here has that name; "
            "leave out the role, since JSON names its matrices"
        )
    field, n, k = _field(entry, request), _count(entry, "n"), _count(entry, "k")
    rows, checks = (_matrix(entry, key, field, n) for key in _KEYS.values())
    spaces = [] if rows is None else [Subspace.span(field, rows, request.budget)]
    if checks is not None:
        spaces.append(Subspace.kernel(field, checks, request.budget))
    if spaces[0] != spaces[-1]:
        raise InputError('"generator" and "parity_check" describe different codes')
    if k not in (None, spaces[0].dimension):
        raise InputError(f'"k" is {k}, but the matrix gives dimension {spaces[0].dimension}')
    return linear_code(spaces[0], rows, checks)


def _matrix(entry: Entry, key: str, field: Field, n: int | None) -> np.ndarray | None:
    rows, place = entry.get(key), _key(key)
    if rows is None:
        return None
    if not isinstance(rows, list):
        raise place.error("this must be a list of rows")
    if n is not None:
        require_shape(len(rows), n, place)
        if not rows:
            return matrices.zeros(field, 0, n)
    try:
        matrix = as_matrix(rows, field)[0]
    except InputError as error:
        raise place.error(str(error)) from None
    if n not in (None, matrix.shape[1]):
        raise place.error(f'the rows have {matrix.shape[1]} entries, but "n" is {n}')
    return matrix


def _additive(entry: Entry, request: Request) -> Any:
    from ecc_sym.codes.additive import AdditiveCode

    field, key = _field(entry, request), "additive_generator"
    rows = _matrix(entry, key if key in entry else "generator", field, _count(entry, "n"))
    if rows is None:
        raise InputError(f'there is no "{key}"')
    return AdditiveCode(rows, field)


def _stabiliser(entry: Entry, request: Request) -> Any:
    from ecc_sym.codes.css import CSSCode
    from ecc_sym.codes.stabiliser import StabiliserCode

    paulis, n = entry.get("paulis"), _count(entry, "n")
    if not isinstance(paulis, list):
        raise _key("paulis").error("this must be a list of Pauli strings")
    require_shape(len(paulis), 1 if n is None else n, _key("paulis"))
    code = StabiliserCode(paulis, n)
    return _checked(CSSCode.from_stabiliser(code) if request.role == CSS else code, entry)


def _css(entry: Entry, request: Request) -> Any:
    from ecc_sym.codes.css import CSSCode

    n, checks = _count(entry, "n"), entry.get("checks")
    if checks is None:
        halves = [_matrix(entry, f"{side}_checks", field_on(2), n) for side in "xz"]
        if any(half is None for half in halves):
            raise InputError("a CSS code needs both its X checks and its Z checks")
    elif not isinstance(checks, dict) or n is None or sorted(checks) != ["X", "Z"]:
        raise _key("checks").error('this must hold "X" and "Z" alone, and needs "n" beside it')
    else:
        halves = [_of_supports(checks[side], n, _key(side)) for side in "XZ"]
    return _checked(CSSCode(*halves), entry)


def _of_supports(supports: Any, n: int, place: Line) -> np.ndarray:
    if not isinstance(supports, list):
        raise place.error("this must be a list of checks")
    require_shape(len(supports), n, place)
    rows = matrices.zeros(field_on(2), len(supports), n)
    for number, (row, support) in enumerate(zip(rows, supports), 1):
        valid = isinstance(support, list) and all(
            type(i) in (int, float) and 0 <= i < n and i == int(i) for i in support
        )
        if not valid or len(set(support)) < len(support):
            raise place.error(f"check {number} is not a list of different qubits from 0 to {n - 1}")
        row[list(map(int, support))] = 1
    return rows


def _checked(code: Any, entry: Entry) -> Any:
    if _count(entry, "q") not in (None, 2, 4):
        raise InputError(f'"q" is {entry["q"]}, but only codes on qubits are served')
    if _count(entry, "k") not in (None, code.dimension):
        raise InputError(f'"k" is {entry["k"]}, but the checks leave {code.dimension} qubits')
    return code


def _block(entry: Entry, request: Request) -> Any:
    from ecc_sym.codes.block import BlockCode

    alphabet, words, n = entry.get("alphabet"), entry["words"], _count(entry, "n")
    if not isinstance(alphabet, list) or not isinstance(words, list):
        raise InputError('"alphabet" and "words" must be lists')
    symbols = [_symbol(symbol) for symbol in alphabet]
    for number, word in enumerate(words, 1):
        indices = isinstance(word, list) and all(
            type(i) in (int, float) and i in range(len(symbols)) for i in word
        )
        if not indices or n not in (None, len(word)):
            raise InputError(f'word {number} is not a list of "n" indices into the alphabet')
    return BlockCode([[symbols[int(i)] for i in word] for word in words], symbols)


_READERS: dict[str, Callable[[Entry, Request], Any]] = {
    LINEAR: _linear,
    BLOCK: _block,
    ADDITIVE: _additive,
    STABILISER: _stabiliser,
    CSS: _css,
}


def _symbol(value: Any) -> Any:
    """A symbol as JSON gives it back, with tuples for lists; refused if JSON cannot hold it."""
    value = value.item() if isinstance(value, np.generic) else value
    if type(value) in (list, tuple):
        return tuple(map(_symbol, value))
    if type(value) in (str, int, bool, type(None)) or (
        type(value) is float and math.isfinite(value)
    ):
        return value
    raise InputError(
        f"the symbol {value!r} has no form in JSON; use strings, numbers or tuples of them"
    )


def type_of(code: Any) -> str | None:
    """Which sort of code this is, or None for anything else."""
    if is_linear(code):
        return LINEAR
    from ecc_sym.codes.additive import AdditiveCode
    from ecc_sym.codes.block import BlockCode
    from ecc_sym.codes.css import CSSCode
    from ecc_sym.codes.stabiliser import StabiliserCode

    classes = {BLOCK: BlockCode, ADDITIVE: AdditiveCode, CSS: CSSCode, STABILISER: StabiliserCode}
    return next((name for name, cls in classes.items() if isinstance(code, cls)), None)


def describe(code: Any, *, generator: bool = False) -> Entry:
    """A code as JSON data: with the matrices it was given, or with its generator alone."""
    state, kind = inner(code), type_of(code)
    if kind == BLOCK:
        alphabet = [_symbol(symbol) for symbol in code.alphabet]
        return {"n": code.length, "alphabet": alphabet, "words": _listed(state.rows)}
    entry: Entry = {"n": code.length} if kind == LINEAR else {"type": kind, "n": code.length}
    if kind != ADDITIVE:
        entry["k"] = code.dimension
    if kind == STABILISER:
        return entry | {"paulis": spell_paulis(state.digits)}
    if kind == CSS:
        require_memory(48 * int(np.count_nonzero(state.digits)), "the checks as JSON")
        supports = ([np.flatnonzero(row).tolist() for row in rows] for rows in state.css_checks)
        return entry | {"checks": dict(zip("XZ", supports))}
    entry["q"] = state.field.order
    if state.field.degree > 1:
        entry["polynomial"] = polynomial_text(state.field.polynomial, state.field.characteristic)
    if kind == ADDITIVE:
        return entry | {"additive_generator": _listed(state.rows)}
    checks = None if generator else state.typed_checks
    rows = state.generator if checks is None else state.given_generator
    held = zip(_KEYS.values(), (rows, checks))
    return entry | {key: _listed(matrix) for key, matrix in held if matrix is not None}


def _listed(matrix: np.ndarray) -> Any:
    require_memory(24 * matrix.size, "the matrix as JSON")
    return matrix.tolist()


def write_saved(codes: Sequence[Any]) -> Iterator[str]:
    version = 1 if all(type_of(code) in (LINEAR, BLOCK) for code in codes) else 2
    yield f'{{"format": "ecc-sym", "version": {version}, "codes": ['
    for number, code in enumerate(codes, 1):
        entry = describe(code) if version == 1 else {"type": type_of(code), **describe(code)}
        yield f"  {json.dumps(entry)}{',' if number < len(codes) else ''}"
    yield "]}"
