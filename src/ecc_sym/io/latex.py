"""Matrices in LaTeX's matrix, array and tabular environments."""

from __future__ import annotations

import re
from functools import partial

from ecc_sym.io.cells import unpack
from ecc_sym.io.entries import Notation, Row
from ecc_sym.io.sections import Span
from ecc_sym.io.text import Line

BEGIN = re.compile(r"\\begin\{([pbBvV]?(?:small)?matrix\*?|array|tabular)\}")
_COLUMNS = re.compile(r"(?:\[[a-z]\])?(?:\s*\{(?:[^{}]|\{[^{}]*\})*\})?")
_ROW_END = re.compile(r"(\\\\(?:\[[^\]\n]{0,20}\])?|\\cr\b)")
_DECORATION = re.compile(
    r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|(?:cline|h?phantom)\{[^{}]*\}"
    r"|math(?:bf|rm|tt)|[,;! ]|q?quad)|[${}~\s]"
)
_OPERATOR = r"(?:[|+*^']|\\(?:mid|middle|vert|otimes|oplus|cdot|times)\b|\bI(?:_\{?[\w-]+\}?)?)"
_SPACE = r"(?:[\s()&]|\\(?:left|right|[bB]igg?[lr]?)[()\[\].]?|\\[,;! ]|\\q?quad)*"


def latex_in(text: str) -> list[Span]:
    """Each matrix in the text."""
    found, end, number, seen = [], 0, 1, 0
    for begin in BEGIN.finditer(text):
        number, seen = number + text.count("\n", seen, begin.start()), begin.start()
        line = Line(number, begin[0])
        if begin.start() < end:
            raise line.error("this matrix stands inside another; write the blocks as one matrix")
        closing = f"\\end{{{begin[1]}}}"
        end = text.find(closing, begin.end())
        if end < 0:
            raise line.error(f"{begin[0]} is never closed; is the text cut short?")
        before, after = text[max(0, seen - 80) : seen], text[end + len(closing) :][:80]
        if re.search(f"{_OPERATOR}{_SPACE}$", before) or re.match(_SPACE + _OPERATOR, after):
            raise line.error(
                "this matrix is part of a formula, and text is never evaluated; "
                "write out the finished matrix"
            )
        body = text[begin.end() : end]
        if begin[1] in ("array", "tabular") or body.startswith("["):
            body = _COLUMNS.sub("", body, count=1)
        stop = end + len(closing)
        found.append(Span(begin.start(), stop, stop, partial(_read, body, line)))
    return found


def _read(body: str, start: Line, notation: Notation, header: bool | None) -> list[list[Row]]:
    rows, number = [], start.number
    for i, piece in enumerate(_ROW_END.split(body)):
        blank = len(piece) - len(piece.lstrip())
        line = Line(number + piece.count("\n", 0, blank), piece)
        cells = [_cell(cell) for cell in piece.split("&")]
        if i % 2 == 0 and cells != [""]:
            rows.append(Row(line, cells))
        number += piece.count("\n")
    if not rows:
        raise start.error("the matrix is empty; for the zero code give a row of zeros")
    return [unpack(rows, notation.order) if notation.order <= 10 else rows]


def _cell(text: str) -> str:
    if text.strip().isdigit():
        return text.strip()
    text = _DECORATION.sub("", re.sub(r"(?<=[0-9]) +(?=[0-9])", "?", text))
    text = re.sub(r"\\(?:bar|overline)(?:\\omega|w)", "ω\u0304", text)
    text = text.replace(r"\omega", "ω").replace(r"\alpha", "α")
    text = re.sub(r"^z_(?=[0-9])|(?<=[0-9+])z_(?=[0-9])", "z", text)  # Sage's z_{2}
    return "." if text == r"\cdot" else text
