"""`read`, `read_all` and `parse`: tell the format from the content, and build the codes."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, TYPE_CHECKING, Any

from ecc_sym.algebra.field import as_field
from ecc_sym.algebra.intake import as_count
from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.io import alist, arrays, circulants, market, pauli, qextension, saved
from ecc_sym.io.building import Loaded, codes_of, css_code, side_of
from ecc_sym.io.declared import ELEMENTS, EXPONENTS
from ecc_sym.io.declared.roles import (
    ADDITIVE,
    CSS,
    GENERATOR,
    PARITY_CHECK,
    STABILISER,
    role_of_file,
)
from ecc_sym.io.folders import files_in, halves_of
from ecc_sym.io.formats import format_named, format_of_path
from ecc_sym.io.printed import read_printed
from ecc_sym.io.request import Matrix, Request
from ecc_sym.io.text import MAX_BYTES, MAX_SIDE, decode, gunzip, normalise, require_size, unframe
from ecc_sym.io.unread import name_form
from ecc_sym.limits import Budget, guarded

if TYPE_CHECKING:
    from ecc_sym.io.building import AnyCode

File = str | os.PathLike[str] | IO[Any]
Source = File | tuple[File, File]

ROLES = (GENERATOR, PARITY_CHECK, STABILISER, CSS, ADDITIVE)

_READERS = {
    "alist": alist.read_alist,
    "mtx": market.read_market,
    "pauli": pauli.read_paulis,
    "qc": circulants.read_qc,
    "qext": qextension.read_qextension,
}


class MissingFileError(InputError, FileNotFoundError):
    """There is no such file."""


@guarded
def read(
    path: Source,
    field: Any = None,
    role: str | None = None,
    *,
    format: str | None = None,
    header: bool | None = None,
    entries: str | None = None,
    lifting: int | None = None,
) -> AnyCode:
    """The one code in a file, given as a path or an open stream.

    A pair of files holds the X checks and the Z checks of a `CSSCode`. Text is parsed, never
    evaluated. What is ambiguous raises an `InputError` that names the line, and a convention that
    the file cannot settle raises an `InputWarning` that names the option.

    Args:
        field: An order or a galois class; needed unless the file names its field or is sparse.
        role: "generator" or "parity-check" for a linear code, or else "stabiliser", "css" or
            "additive". By default an alist and a table of shifts hold checks, and the rest a
            generator.
        format: Overrides what the content suggests.
        header: Whether a first line of numbers is a header, where that is unclear.
        entries: Whether the numbers are "elements", or "exponents" of the primitive element.
        lifting: The size of the circulants, if the file is a table of their shifts.

    >>> from pathlib import Path
    >>> _ = Path("tetracode.csv").write_text("1,0,1,1\\n0,1,1,-1\\n")
    >>> ecc.read("tetracode.csv", 3)
    LinearCode([4, 2] over GF(3))
    """
    codes = load_file(path, request_for(field, role, header, entries, lifting), format).codes
    return only(codes, name_of(path), "use read_all")


@guarded
def read_all(
    path: Source,
    field: Any = None,
    role: str | None = None,
    *,
    format: str | None = None,
    header: bool | None = None,
    entries: str | None = None,
    lifting: int | None = None,
) -> list[AnyCode]:
    """Every code in a file or a folder, in order. The arguments are those of `read`.

    >>> ecc.write([ecc.LinearCode(["11"], 2), ecc.LinearCode(["120"], 3)], "two.json")
    >>> ecc.read_all("two.json")
    [LinearCode([2, 1] over GF(2)), LinearCode([3, 1] over GF(3))]
    """
    request = request_for(field, role, header, entries, lifting)
    if isinstance(path, str | os.PathLike) and os.path.isdir(path):
        files = in_pairs(files_in(os.fsdecode(path)), role)
        request = replace(request, shared=True)
        return [code for file in files for code in load_file(file, request, format).codes]
    return load_file(path, request, format).codes


@guarded
def parse(
    text: str | bytes,
    field: Any = None,
    role: str | None = None,
    *,
    format: str | None = None,
    header: bool | None = None,
    entries: str | None = None,
    lifting: int | None = None,
) -> AnyCode:
    """The one code in a text, in any format that `read` takes.

    >>> ecc.parse("[[Z(2)^0, 0*Z(2), Z(2^2)^2]]").generator_matrix.tolist()
    [[1, 0, 3]]
    >>> ecc.parse("H = [1 1 1 1]", 2, "parity-check")
    LinearCode([4, 3] over GF(2))
    """
    if not isinstance(text, str | bytes):
        raise InputTypeError(f"parse takes text, not {type(text).__name__}; for a file use read")
    request = request_for(field, role, header, entries, lifting)
    format = None if format is None else format_named(format)
    codes = _built(_contents(text, request, format), request).codes
    return only(codes, "the text", "use read_all(io.StringIO(text))")


def only(codes: list[AnyCode], source: str, advice: str) -> AnyCode:
    """The code in a list that must hold one."""
    if len(codes) != 1:
        raise InputError(f"{source} holds {len(codes)} codes, where one is expected; {advice}")
    return codes[0]


def request_for(
    field: Any, role: str | None, header: bool | None, entries: str | None, lifting: int | None
) -> Request:
    """The caller's options, checked, with no time limit."""
    role = STABILISER if isinstance(role, str) and role == "stabilizer" else role
    if role is not None and (not isinstance(role, str) or role not in ROLES):
        raise InputError(f"role is one of {', '.join(map(repr, ROLES))}, not {role!r}")
    if header is not None and not isinstance(header, bool):
        raise InputTypeError(f"header is True, False or None, not {header!r}")
    if entries is not None and (
        not isinstance(entries, str) or entries not in (ELEMENTS, EXPONENTS)
    ):
        raise InputError(f"entries is {ELEMENTS!r} or {EXPONENTS!r}, not {entries!r}")
    lifting = None if lifting is None else as_count(lifting, "lifting", 1, MAX_SIDE)
    if lifting is not None and entries == EXPONENTS:
        raise InputError("the numbers are shifts or exponents, not both; give lifting or entries")
    exact = field is not None and not isinstance(field, numbers.Integral)
    field = None if field is None else as_field(field)
    return Request(field, exact, role, header, entries, lifting, Budget())


def in_pairs(files: list[str], role: str | None) -> list[Source]:
    """The files; but for CSS codes each pair of halves once, in the place of the first of them."""
    if role != CSS:
        return list(files)
    return list(dict.fromkeys(halves_of(file) or file for file in files))


def load_file(path: Source, request: Request, format: str | None) -> Loaded:
    """The codes of a file, or of a pair of files. Every complaint begins with the name."""
    name = name_of(path)
    format = None if format is None else format_named(format)
    if isinstance(path, tuple | list):
        return _load_pair(path, request, format)
    request = replace(request, source=name)
    found = _contents_of_file(path, request, format)
    if request.role == CSS and _is_half(found):
        if isinstance(path, str | os.PathLike) and (halves := halves_of(name)):
            return _load_pair(halves, request, format)
        raise InputError(
            f"{name} holds half of a CSS code, and no one file beside it has its name with x and z "
            "swapped; give both, as X_FILE,Z_FILE (a pair of paths in Python)"
        )
    with _named(name):
        return _built(found, request)


def _is_half(found: list[Matrix] | Loaded) -> bool:
    if isinstance(found, Loaded) or len(found) != 1:
        return False
    role = found[0].declared.role
    return found[0].usual != STABILISER and not (role and role.name in (STABILISER, CSS))


def _load_pair(files: Any, request: Request, format: str | None) -> Loaded:
    if request.role not in (None, CSS, PARITY_CHECK):
        raise InputError(f"a pair of files holds the checks of a CSS code, not a {request.role}")
    halves = []
    for file, other in zip(files, "zx"):
        own = replace(request, role=CSS, source=name_of(file))
        found = _contents_of_file(file, own, format)
        if isinstance(found, Loaded) or not _is_half(found):
            raise InputError(f"{own.source} is one of a pair, so it must hold one bare matrix")
        named = role_of_file(os.path.basename(name_of(file)))
        if other == (side_of(found[0]) or (named and named.side)):
            own.warn(f"it is named as {other.upper()} checks; in a pair the X checks come first")
        halves += found
    with _named(name_of(files)):
        return Loaded([css_code(*halves)], None)


@contextmanager
def _named(name: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        hint = "; to read the text itself use parse" if "\n" in name else ""
        raise MissingFileError(f"there is no file {name!r}{hint}") from None
    except OSError as error:
        hint = "; read_all reads a folder" if os.path.isdir(name) else ""
        raise InputError(f"{name} cannot be read: {error.strerror or error}{hint}") from error
    except (InputError, UnicodeError) as error:
        raise InputError(f"{name}: {error}") from None


def _contents_of_file(path: File, request: Request, format: str | None) -> list[Matrix] | Loaded:
    with _named(name_of(path)):
        if isinstance(path, str | os.PathLike):
            with open(path, "rb") as stream:
                require_size(os.fstat(stream.fileno()).st_size, 2)
                data = read_bounded(stream)
        else:
            data = read_bounded(path)
        return _contents(data, request, format)


def read_bounded(stream: IO[Any]) -> Any:
    """Everything, or just more than the limit if the stream has no end."""
    pieces, size = [stream.read(0)], 0
    while size <= MAX_BYTES and (piece := stream.read(1 << 20)):
        pieces.append(piece)
        size += len(piece)
    return pieces[0].join(pieces)


def name_of(path: Source) -> str:
    """A file's name for messages, or those of a pair."""
    if isinstance(path, str | os.PathLike):
        if "\0" in (name := os.fsdecode(path)):
            raise InputError(f"{name!r} cannot be the name of a file")
        return name
    if isinstance(path, tuple | list):
        if len(path) != 2 or any(isinstance(file, tuple | list) for file in path):
            raise InputTypeError(
                "a path is expected, or a pair of them for a CSS code; read other files in turn"
            )
        return ",".join(map(name_of, path))
    if not hasattr(path, "read"):
        raise InputTypeError(f"a path or an open file is expected, not {type(path).__name__}")
    return str(getattr(path, "name", "the stream"))


def _built(found: list[Matrix] | Loaded, request: Request) -> Loaded:
    return found if isinstance(found, Loaded) else codes_of(found, request)


def _contents(data: str | bytes, request: Request, format: str | None) -> list[Matrix] | Loaded:
    """The matrices in the data, or its saved codes."""
    require_size(len(data), 2)
    if isinstance(data, bytes):
        data = gunzip(data)
        if format in (None, "npy", "npz") and data.startswith((arrays.NPY, *arrays.NPZ)):
            reader = arrays.read_npy if data.startswith(arrays.NPY) else arrays.read_npz
            return reader(data, request)
    require_size(len(data))
    raw = unframe(decode(data) if isinstance(data, bytes) else data)
    text = normalise(raw)
    if not text.strip():
        raise InputError("it is empty, so it holds no code")
    format = format or _detect(text, request)
    if format in ("npy", "npz"):
        raise InputError(f"this is text, and no {format} file; open one in binary mode")
    if format == "json" and saved.is_saved(text):
        return Loaded(saved.read_saved(raw, request), None)
    if format == "json" and pauli.looks_like_paulis(text):
        format = "pauli"
    if format in _READERS:
        return _READERS[format](text, request)
    try:
        return read_printed(text, request)
    except InputError as error:
        raise name_form(text, request, error) from None


def _detect(text: str, request: Request) -> str:
    ending = format_of_path(request.source) if request.source else None
    if saved.OPENING.match(text) or (ending == "json" and '":' in text):
        return "json"
    if market.BANNER.search(text):
        return "mtx"
    if qextension.HEADER.search(text):
        return "qext"
    if ending in ("alist", "mtx", "qext", "pauli") or (ending == "qc" and request.lifting is None):
        return str(ending)
    if pauli.looks_like_paulis(text):
        return "pauli"
    if circulants.looks_like_qc(text, request):
        return "qc"
    return "alist" if alist.looks_like_alist(text, request) else "plain"
