"""The files of Bouyukliev's Q-Extension: `? k n q name`, then k rows, for each of many codes.

A row is a run of digits, or has a comma after each entry where q > 10. The programs print group
orders and weights between the matrices, and pass over them when they read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.errors import InputError
from ecc_sym.io.cells import split_cells, unpack
from ecc_sym.io.declared import Declared, declared_in
from ecc_sym.io.declared.fields import Claim, order_of
from ecc_sym.io.entries import Notation, Row
from ecc_sym.io.request import Matrix, Request, settle_field
from ecc_sym.io.sections import share_out
from ecc_sym.io.text import Line, lines_of, quote, require_shape, split_comments

NO_CODES = "# a Q-Extension file with no codes"
HEADER = re.compile(rf"(?m)^[ \t\"]*[?!][ \t,;]*[0-9]+[ \t,;]+[0-9]|^{NO_CODES}$")
_SIZES = re.compile(r"[\s\"]*\?" + r"[\s,;]*([0-9]{1,160})\b" * 3)


def read_qextension(text: str, request: Request) -> list[Matrix]:
    request.refuse_conventions("a Q-Extension file")
    body, remarks = split_comments(text)
    lines = lines_of(body)
    starts = [i for i, line in enumerate(lines) if line.text.lstrip(' \t"')[:1] in "?!"]
    if not starts:
        if text.strip() == NO_CODES:
            return []
        raise InputError("no line has the form '? k n q name', which begins a Q-Extension matrix")
    _require_no_rows(lines[: starts[0]], None, "stands above the first '?' line")
    titles = share_out(lines[: starts[0]] + remarks, [lines[start].number for start in starts])
    opening = replace(declared_in(titles[0]), sizes=())  # it speaks of every matrix
    found, notations = [], cache(Notation)
    for start, stop, own in zip(starts, [*starts[1:], len(lines)], titles):
        request.budget.check()
        header, block = lines[start], lines[start + 1 : stop]
        sizes = _SIZES.match(header.text)
        if not sizes:
            complaint = f"{quote(header.text)} does not have the form '? k n q name'"
            if "!" in header.text:
                complaint += "; '!' begins a matrix of exponents, which is not read"
            raise header.error(complaint)
        k, n = int(sizes[1]), int(sizes[2])
        require_shape(k, n, header)
        name = header.text[sizes.end() :]
        if re.search(r"(?i)check|pcm|\[", name):  # but H8 is a Hamming code
            own = [*own, Line(header.number, name)]
        declared = _declared(opening, own, Claim(header, order_of(sizes[3], header)))
        field = settle_field(request, declared)
        if len(block) < k:
            raise header.error(f"{k} rows are announced here, but {len(block)} follow")
        _require_no_rows(
            block[k:], n, f"is a row more than the {k} announced; correct the '?' line"
        )
        found.append(Matrix(_matrix(block[:k], n, notations(field), request), field, declared))
    return found


def _declared(opening: Declared, remarks: list[Line], claim: Claim) -> Declared:
    """What holds for one matrix, whose own remarks come before those that open the file."""
    own = declared_in(remarks) if remarks else Declared()
    role, moduli = own.role or opening.role, own.moduli or opening.moduli
    return Declared((claim, *(own.claims or opening.claims)), moduli, role, own.sizes)


def _matrix(lines: list[Line], n: int, notation: Notation, request: Request) -> np.ndarray:
    if not lines:
        return matrices.zeros(notation.field, 0, n)
    cut = [_first_entries(line, n, notation.order) for line in lines]
    rows = [row for row, _ in cut]
    if long := [row.line for row, rest in cut if re.fullmatch(r"[0-9][0-9\s,;]*", rest)]:
        request.warn(
            f"line {long[0].number} has more than the {n} entries announced, and the rest was "
            "skipped as Q-Extension skips it; correct the '?' line, or put # before the rest"
        )
    if any(len(row.cells) != n for row in rows):
        rows = unpack(rows, notation.order)
    matrix = notation.matrix(rows)
    if matrix.shape[1] != n:
        raise lines[0].error(f"this row has {matrix.shape[1]} entries, but {n} are announced")
    return matrix


def _first_entries(line: Line, n: int, q: int) -> tuple[Row, str]:
    """Q-Extension reads n symbols, and skips the rest of the line, which is returned too."""
    text = line.text.strip(' \t"')
    if q <= 10 and len(text) >= n and text[:n].isascii() and text[:n].isdigit():
        return Row(line, text[:n]), text[n:]
    entries = list(islice(re.finditer(r"[0-9]+[\s,;]*", text), n))
    end = sum(len(entry[0]) for entry in entries)
    if len(entries) < n or end != entries[-1].end() or re.match(r"[.^*+eE]", text[end:]):
        return Row(line, split_cells(text)), ""
    return Row(line, [entry[0].rstrip(" \t,;") for entry in entries]), text[end:]


def _require_no_rows(lines: list[Line], n: int | None, complaint: str) -> None:
    """Refuse a row among the lines that are passed over. Other lines of numbers are results."""
    for line in lines:
        text = line.text.strip(' \t"')
        numbers = re.findall("[0-9]+", text) if re.fullmatch(r"[0-9\s,;]+", text) else []
        if n is None:
            is_row = len("".join(numbers)) > 1
        else:
            packed = len(text) >= n and text[:n].isdigit() and (n > 2 or bool(numbers))
            is_row = packed or n in (len(numbers), len("".join(numbers)))
        if is_row:
            raise line.error(f"{quote(line.text)} {complaint}")


def write_qextension(matrix: np.ndarray, field: Field, number: int) -> Iterator[str]:
    yield f"? {len(matrix)} {matrix.shape[1]} {field.order} {number}"
    after = "" if field.order <= 10 else ","
    yield from (after.join(map(str, row.tolist())) + after for row in matrix)
