"""MacKay's alist format for sparse parity-check matrices.

The lines are `n m` (and `q`, if not binary), the largest column and row weights, the column
weights, the row weights, the rows met by each column, and the columns met by each row. Indices
count from 1, zeros are padding, and with `q` each index is followed by its entry. A short form
leaves out the weights and the rows.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field, field_on
from ecc_sym.errors import InputError
from ecc_sym.io.conventions import exponent, may_be_exponents
from ecc_sym.io.declared import ELEMENTS, EXPONENTS, declared_in
from ecc_sym.io.declared.fields import Claim, order_of
from ecc_sym.io.declared.roles import PARITY_CHECK
from ecc_sym.io.request import GIVE_ENTRIES, Matrix, Request, settle_field
from ecc_sym.io.text import Line, numbers_on, require_shape, split_remarks

Entry = tuple[Line, int, int]  # where it stands, its index from 1, and its value
Numbered = list[tuple[Line, list[int]]]
Meaning = Callable[[int], int] | None  # from an entry to its element; None if there are no entries


def looks_like_alist(text: str, request: Request) -> bool:
    """Whether the text opens as an alist does, and cannot be a plain matrix."""
    remarks, lines = split_remarks(text)
    if len(lines) < 3 or not all(re.fullmatch(r'[0-9\s,;"]+', line.text) for line in lines[:3]):
        return False
    first, second = (re.findall("[0-9]+", line.text) for line in lines[:2])
    if len(first) not in (2, 3) or len(second) != 2 or any(n[0] == "0" for n in first):
        return False
    if max(map(len, second)) > 2 and len(lines) == 1 + int(first[0][:9]):
        return False  # a line of sizes, and then rows such as 1000 110
    if any(len(re.findall("[0-9]+", line.text)) != 2 for line in lines[2:]):
        return True
    # Two numbers on every line: a plain matrix too, unless they all fit together as an alist.
    short = len(lines) == int(first[0][:9]) + 2
    if short and len(first) == 2 and request.field is not None and request.field.order > 2:
        return False
    try:
        read_alist(text, replace(request, entries=request.entries or ELEMENTS, lifting=None))
    except InputError:
        return False
    return max(int(n) for n in first) > 1 and not (short and declared_in(remarks).claims)


def read_alist(text: str, request: Request) -> list[Matrix]:
    request.refuse_conventions("an alist", exponents=False)
    remarks, lines = split_remarks(text)
    if len(lines) < 3:
        raise InputError("an alist has a line of sizes, a line of weights and then the columns")
    sizes, largest = numbers_on(lines[0]), numbers_on(lines[1])
    if len(sizes) not in (2, 3):
        raise lines[0].error("an alist begins with the numbers of columns and rows, and perhaps q")
    if len(largest) != 2:
        raise lines[1].error(
            "this should hold the largest column weight and the largest row weight"
        )
    n, m, valued = sizes[0], sizes[1], len(sizes) == 3
    require_shape(m, n, lines[0])
    declared = declared_in(remarks)
    if valued:
        own = Claim(lines[0], order_of(str(sizes[2]), lines[0]))
        declared = replace(declared, claims=(*declared.claims, own))
    field = settle_field(request, declared, field_on(2), lambda: True)
    entries = request.entries or declared.entries
    meaning = _meaning(field, entries) if valued else None
    body = [(line, numbers_on(line)) for line in lines[2:]]
    try:
        matrix = _long_form(body, (m, n), largest, field, meaning)
    except InputError:
        weighted = len(body[0][1]) == n > largest[0] * (2 if valued else 1)
        if len(body) != n or weighted:
            raise
        columns = [list(_entries([numbered], meaning)) for numbered in body]
        for (line, _), column in zip(body, columns):
            if len(column) > largest[0]:
                raise line.error(f"the largest column weight is given as {largest[0]}") from None
        matrix = _filled(columns, m, field).T
    if valued and entries is None and may_be_exponents(matrix, field):
        request.warn(
            f"the entries were read as elements of {field}, but some collections write exponents "
            f"in the same layout, which gives another code; {GIVE_ENTRIES}"
        )
    return [Matrix(np.ascontiguousarray(matrix), field, declared, PARITY_CHECK)]


def _meaning(field: Field, entries: str | None) -> Meaning:
    def element(number: int) -> int:
        if not 0 < number < field.order:
            raise InputError(
                f"is {number}, which is not a non-zero element of {field}; entries are read as "
                f"elements, not as exponents, unless you {GIVE_ENTRIES}"
            )
        return number

    def power(number: int) -> int:
        if number < 0:
            raise InputError(f"is {number}, but an alist lists only the non-zero entries")
        return exponent(number, field)

    return cache(power) if entries == EXPONENTS else element


def _long_form(
    body: Numbered, shape: tuple[int, int], largest: list[int], field: Field, meaning: Meaning
) -> np.ndarray:
    (m, n), used = shape, 0
    weights: list[int] = []
    while used < len(body) and len(weights) < n + m:
        weights += body[used][1]
        used += 1
    last = body[used - 1][0]
    if len(weights) != n + m:
        raise last.error(f"{n} column weights and {m} row weights should end here, but do not")
    if min(weights) < 0 or max(weights[:n]) > min(m, largest[0]) or max(weights) > max(n, m):
        raise body[0][0].error("a weight is negative, or larger than the lines above allow")
    if sum(weights[:n]) != sum(weights[n:]):
        raise last.error("the column weights and the row weights have different sums")
    entries, total = list(_entries(body[used:], meaning)), sum(weights[:n])
    rows_missing = len(entries) == total > 0 and len(body) > used + n
    if len(entries) not in (total, 2 * total) or rows_missing:
        raise body[-1][0].error(
            f"the weights call for {total} entries by column and {total} by row, but there "
            f"are {len(entries)} in all; is the text cut short, or counted from 0?"
        )
    stream = iter(entries)
    lists = [list(islice(stream, weight)) for weight in weights]
    matrix = _filled(lists[:n], m, field).T
    for i, row in enumerate(lists[n:] if len(entries) > total else []):
        for line, j, value in row:
            if not 1 <= j <= n or matrix[i, j - 1] != value:
                raise line.error(f"row {i + 1} lists column {j}, but the columns above disagree")
        if len({j for _, j, _ in row}) < len(row):
            raise row[0][0].error(f"row {i + 1} lists a column twice")
    if np.count_nonzero(matrix, axis=1).tolist() != weights[n:]:
        raise last.error("the row weights disagree with the columns below")
    return matrix


def _entries(body: Numbered, meaning: Meaning) -> Iterator[Entry]:
    for line, numbers in body:
        if meaning is None:
            yield from ((line, index, 1) for index in numbers if index)
        elif len(numbers) % 2 and any(numbers):
            raise line.error("with q on the first line, each index is followed by its entry")
        else:
            try:
                yield from [(line, i, meaning(x)) for i, x in zip(numbers[::2], numbers[1::2]) if i]
            except InputError as error:
                raise line.error(f"an entry {error}") from None


def _filled(columns: list[list[Entry]], height: int, field: Field) -> np.ndarray:
    """The transposed matrix."""
    matrix = matrices.zeros(field, len(columns), height)
    for j, column in enumerate(columns):
        for line, i, value in column:
            if not 1 <= i <= height:
                raise line.error(f"column {j + 1} lists row {i}, but the rows are 1 to {height}")
            if matrix[j, i - 1]:
                raise line.error(f"column {j + 1} lists row {i} twice")
            matrix[j, i - 1] = value
    return matrix


def write_alist(matrix: np.ndarray, field: Field) -> Iterator[str]:
    valued = field.order > 2
    weights = [np.count_nonzero(matrix, axis=axis).tolist() for axis in (0, 1)]
    yield f"{matrix.shape[1]} {len(matrix)}" + (f" {field.order}" if valued else "")
    yield " ".join(str(max(side)) for side in weights)
    yield from (" ".join(map(str, side)) for side in weights)
    for vectors, width in zip((matrix.T, matrix), map(max, weights)):
        for vector in vectors:
            places = np.flatnonzero(vector).tolist()
            cells = [f"{i + 1} {vector[i]}" if valued else str(i + 1) for i in places]
            yield " ".join(cells + ["0 0" if valued else "0"] * (max(width, 1) - len(cells)))
