"""Matrices with a row on each line: typed, saved as CSV, or displayed by GAP, Sage or MATLAB.

The danger is to take a damaged row for a title, or a header for a row. So a line is passed over
only when it is clearly no row, and refused when it could be either.
"""

from __future__ import annotations

import re
import string
from collections.abc import Sequence

from ecc_sym.errors import InputError
from ecc_sym.io.cells import is_packed, split_cells, split_rows, unpack
from ecc_sym.io.entries import Notation, Row, Shifts
from ecc_sym.io.text import Line, quote, whole_number

_LABEL = re.compile(r"\s*(?:(?![nkdqmNKDQM] *[=:])[^\W\d][\w' ]{0,24}(?::=|=|:)(?!\")|\[[0-9]+,\])")
_RULE = re.compile(r"[\s\[\]()|+:,;]*(?:[-=_]{2}[-=_\s\[\]()|+:,;]*)?")
COLUMNS = re.compile(r"\s*Columns? ([0-9]{1,9})(?: (?:through|and) ([0-9]{1,9}))?:?\s*")
WORD = re.compile(r"(?!nan|inf|null|none|www)[^\W\d_]{3}|[^\x00-\x7f]{2}", re.IGNORECASE)
_TOKEN = re.compile(r"[^\s,;|\[\]\"':=]+")
_INDEX_NAMES = {"", "id", "row", "index", "no", "no.", "nr", "i", "unnamed: 0"}


def is_row(cells: Sequence[str], notation: Notation) -> bool:
    """Whether every cell that is filled has the form of an entry or of a run of digits."""
    filled = set(cells) - {""}
    return bool(filled) and all(is_packed(cell) or notation.is_entry(cell) for cell in filled)


def read_grid(lines: list[Line], notation: Notation, header: bool | None) -> list[Row]:
    """The rows among the lines of a text."""
    lines = [line for line in lines if not _RULE.fullmatch(line.text)]
    if any(COLUMNS.fullmatch(line.text) for line in lines):
        return _join_blocks(lines, notation)
    q = notation.order
    pieces = [piece for line in lines for piece in split_rows(line, q, len(lines) == 1)]
    table = [Row(piece, cells_of(piece, notation)) for piece in pieces]
    table = _without_row_names(table, notation)
    places = [i for i, row in enumerate(table) if is_row(row.cells, notation)]
    if not places:
        for row in table:
            if any(map(notation.is_entry, row.cells)) or row.line.text.strip()[0].isdigit():
                notation.matrix([row])
        raise InputError("no matrix was found: no line is a row of entries")
    above, rows = table[: places[0]], table[places[0] : places[-1] + 1]
    for row in rows:
        if not is_row(row.cells, notation):
            _require_no_tail(row, len(rows[0].cells), notation)
            if WORD.search(row.line.text) and not is_mostly_entries(row.line.text, notation):
                raise row.line.error(
                    f"{quote(row.line.text)} stands between the rows of the matrix; put # before "
                    "a remark, or a blank line before the title of another matrix"
                )
            notation.matrix(unpack([row], q) if len(row.cells) > 1 else [_as_digits(row)])
    rows = _without_margins(above, rows, notation, header)
    for row in above + table[places[-1] + 1 :]:
        _require_no_row(row, len(rows[0].cells), notation, row.line.number < rows[0].line.number)
    if len(rows) > 1 and _counts([row.cells[0] for row in rows]):
        listed = [[cell.endswith(".") for cell in row.cells[:2]] == [True, False] for row in rows]
        if all(listed):
            raise rows[0].line.error("the rows look like a numbered list; delete the numbers")
    return rows


def cells_of(line: Line, notation: Notation) -> list[str]:
    """The cells of a line, without a label before them or brackets around them."""
    if label := _LABEL.match(line.text):
        cells = split_cells(_unwrapped(line.text[label.end() :]))
        number = len(cells) == 1 and (len(cells[0]) < 3 or WORD.search(label[0]))
        if is_row(cells, notation) and not number:  # "Length: 24" is a title
            return cells
    return split_cells(_unwrapped(line.text))


def _unwrapped(text: str) -> str:
    inner = text.strip().rstrip(",; \t")
    if inner[:1] + inner[-1:] in ("[]", "()", "{}", "||"):
        return inner[1:-1].strip()
    return text


def _as_digits(row: Row) -> Row:
    """A lone cell with a slip in it, cut up so that the message can point at the slip."""
    cell = "".join(row.cells)
    return row if re.search(r"[.+]", cell) else Row(row.line, cell)


def _without_row_names(table: list[Row], notation: Notation) -> list[Row]:
    """Drop a first column of names, such as r1, r2, r3, if every row has one."""
    named = [
        i
        for i, (_, cells) in enumerate(table)
        if len(cells) > 2
        and re.fullmatch(r"[^\W\d]+[ _]?[0-9]+", cells[0])
        and is_row(cells[1:], notation)
    ]
    if len(named) < 2 or any(is_row(table[i].cells, notation) for i in named):
        return table
    return [Row(row.line, row.cells[1:]) if i in named else row for i, row in enumerate(table)]


def _without_margins(
    above: list[Row], rows: list[Row], notation: Notation, header: bool | None
) -> list[Row]:
    """Drop a line of sizes or of column numbers, a column of row numbers, and empty columns."""
    q = notation.order
    titles = list(above[-1].cells) if above else None
    if header is None:
        header = len(rows) > 1 and _is_header(rows, titles, notation)
    elif titles and len(titles) == len(rows[0].cells):
        header = False  # the line of names above is the header
    if header and len(rows) > 1:
        titles, rows = list(rows[0].cells), rows[1:]
    first = rows[0].line
    slots = first.text.count(first.text[-1]) + 1 if first.text[-1] in ",;\t" else 0
    if titles and len(titles) == slots > len(rows[0].cells) > 1:
        raise first.error(f"the column headed {quote(titles[-1])} is empty; write 0 for zero")
    while all(row.cells[0] == "" for row in rows):
        rows = _without_first_column(rows)
        titles = titles[1:] if titles and not titles[0] else titles
    width = len(rows[0].cells)
    if titles and width > 1 and _counts([row.cells[0] for row in rows]):
        named = len(titles) == width and titles[0].lower() in _INDEX_NAMES
        worded = [bool(WORD.search(title)) for title in titles]
        odd = worded in ([False] * (width - 1), [True] + [False] * (width - 1))
        if named or (len(titles) == width - 1 > 1 and _counts(titles)):
            rows = _without_first_column(rows)
        elif odd and width > 3 and len(rows) > 1:
            raise rows[0].line.error(
                "the first column is not headed like the rest, so it could be row numbers or "
                "entries; delete it, or head it like them"
            )
    if all("\t" in row.line.text and len(row.cells) == len(rows[0].cells) for row in rows):
        filled = [j for j in range(len(rows[0].cells)) if any(row.cells[j] for row in rows)]
        rows = [Row(row.line, [row.cells[j] for j in filled]) for row in rows]
    return unpack(rows, q)


def _without_first_column(rows: list[Row]) -> list[Row]:
    for row in rows:
        if len(row.cells) < 2:
            raise row.line.error("this row has a number but no entries; complete it or delete it")
    return [Row(row.line, row.cells[1:]) for row in rows]


def _counts(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    start = whole_number(cells[0])
    return start in (0, 1) and all(whole_number(c) == i for i, c in enumerate(cells, start or 0))


def _is_header(rows: list[Row], titles: list[str] | None, notation: Notation) -> bool:
    """Whether the first row numbers the columns or gives the size. If unclear, it is refused."""
    line, q = rows[0].line, notation.order
    cells = [cell for cell in rows[0].cells if cell]
    second = [cell for cell in rows[1].cells if cell]
    packed = q <= 10 and len(second) == 1
    width = len(second[0]) if packed else len(second)
    numbers = [whole_number(cell) for cell in cells[:4]]
    size = sorted([len(rows) - 1, width])
    sizes = numbers[2:] in ([], [q]) and numbers[:2] in (size, size[::-1])
    strangers = sum(not notation.is_element(cell) for cell in cells)
    if len(rows) == 2 and not strangers:
        sizes = False  # too little to go on: 1 2 above 0 1 is a matrix
    if not sizes and not (len(cells) > 1 and _counts(cells)):
        return False
    if not sizes and len(cells) == width - 1:  # as pandas prints, with row numbers below
        return _counts([row.cells[0] for row in rows[1:]]) and (
            rows[0].cells[0] == "" or line.text.startswith("  ")
        )
    if len(cells) != width:
        return sizes
    if strangers and (sizes or (strangers > 1 and width > 3)):
        return True
    # Short rows count up by chance too often: 0 1 2 is a common row, and no one's header.
    short = width < (3 if re.search("[,;\t]", line.text) else 4)
    headed = titles is not None and len(titles) == width
    by_chance = not sizes and (short or isinstance(notation, Shifts))
    if by_chance or headed or line.text.strip()[0] in "[(":
        return False
    raise line.error(
        f"{quote(line.text)} could be a header or the first row; "
        "say which with --header or --no-header (header=True or False in Python)"
    )


def _require_no_row(row: Row, width: int, notation: Notation, above: bool) -> None:
    """Refuse a line above or below the matrix that may be a damaged row."""
    _require_no_tail(row, width, notation)
    text = row.line.text
    tokens = _TOKEN.findall(text)
    entries = sum(notation.is_element(token) or is_packed(token.strip("()")) for token in tokens)
    runs = [t for t in tokens if 2 * sum(c in "0123456789.wω" for c in t) >= max(len(t), width)]
    if WORD.search(text):
        exact = sum(notation.is_element(token.strip("()")) for token in tokens)
        enough = width // 2 + 1 if len(row.cells) == width else width - 1
        digits = any(len(run) == width > 4 and run.isdigit() for run in runs)
        suspect = exact >= max(2, enough) or digits
    elif re.match(r"\s*[nkdqmNKDQM] *[=:]|\s*\[,1\]|\s*[0-9]+ ?[x×] ?[0-9]+\s*$", text):
        suspect = False
    elif len(tokens) > 1 and not any(re.search("[0-9]", token) for token in tokens):
        # Letters head columns if they run a, b, c; but w, W, w or +, -, + is a row.
        letters = "".join(tokens)
        names = letters.lower() in string.ascii_lowercase or min(map(len, tokens)) > 1
        header = above and names
        suspect = entries >= max(1, width - 1) or (len(tokens) == width and not header)
    else:
        aligned = entries > 0 and len(row.cells) == width
        suspect = aligned or 2 * entries >= width or (bool(runs) and len(tokens) <= 2 < width)
    if suspect or re.fullmatch(r"[\s.,;:⋮]+", text):
        if WORD.search(text) and is_mostly_entries(text, notation):
            cure = "if this is a row, leave only its entries"
        elif WORD.search(text) or not entries:
            cure = "mend it if it is a row, or put # before it if it is a title"
        else:
            cure = "mend the row"
        try:
            notation.matrix([row if len(row.cells) > 1 else _as_digits(row)])
        except InputError as error:
            raise InputError(f"{error}; {cure}") from None
        raise row.line.error(f"{quote(text)} could be a title or a row; {cure}")


def is_mostly_entries(text: str, notation: Notation) -> bool:
    """Whether a line is a row, though perhaps a damaged one or one with a remark."""
    tokens = [token.strip("()") for token in _TOKEN.findall(text)]
    entries = sum(map(notation.is_entry, tokens))
    return entries > max(1, len(tokens) - entries) or bool(re.search("[01]{5}", text))


def _require_no_tail(row: Row, width: int, notation: Notation) -> None:
    """Refuse a whole row with words after it, which must not be passed over with them."""
    text, count = row.line.text, 0
    for token in _TOKEN.finditer(text):
        entry = token[0].strip("()")
        if notation.order <= 10 and not count and len(entry) == width and is_packed(entry):
            count = width
        elif notation.is_element(entry):
            count += 1
        elif count == width > 2:
            raise row.line.error(
                f"this row is followed by {quote(text[token.start() :])}; delete that, or put # "
                "between the row and it"
            )
        else:
            return


def _join_blocks(lines: list[Line], notation: Notation) -> list[Row]:
    """A wide matrix as MATLAB prints it, in blocks headed "Columns 1 through 13"."""
    starts = [i for i, line in enumerate(lines) if COLUMNS.fullmatch(line.text)]
    for line in lines[: starts[0]]:
        if is_row(split_cells(line.text), notation):
            raise line.error("this row stands above the first block of columns")
    rows: list[Row] = []
    for start, stop in zip(starts, [*starts[1:], len(lines)]):
        first, *last = map(int, re.findall("[0-9]+", lines[start].text))
        block = read_grid(lines[start + 1 : stop], notation, False)
        rows = rows or [Row(row.line, []) for row in block]
        fits = all(len(row.cells) == (last or [first])[0] - first + 1 for row in block)
        if not fits or len(block) != len(rows) or first != len(rows[0].cells) + 1:
            raise lines[start].error("this block does not fit its heading or the blocks before it")
        rows = [Row(row.line, [*row.cells, *more.cells]) for row, more in zip(rows, block)]
    return rows
