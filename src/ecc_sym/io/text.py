"""From bytes to clean text, and the limits on what a file may hold or claim."""

from __future__ import annotations

import codecs
import re
import unicodedata
import zlib
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ecc_sym.errors import InputError
from ecc_sym.limits import require_memory

MAX_BYTES = 1 << 28
MAX_SIDE = 10**6  # rows or columns
MAX_ENTRIES = 1 << 31
MAX_DEPTH = 8  # brackets within brackets
MAX_FIELD_BITS = 512
_WORKING_COPIES = 24  # bytes of memory that parsing takes for a byte of text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"PK\x03\x04": "a zip archive; unpack it",
    b"\xd0\xcf\x11\xe0": "a spreadsheet workbook; save the sheet as CSV",
    b"\x93NUMPY": "a NumPy array; leave out --format (format= in Python)",
    b"MATLAB 5": "a MATLAB workspace; save the matrix with writematrix",
    b"MATLAB 7": "a MATLAB workspace; save the matrix with writematrix",
    b"\x89HDF": "an HDF5 file; save the matrix with numpy.save or as CSV",
    b"\x80P\0\0": "a pchk file of Neal's LDPC programs; convert it with pchk-to-alist",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"\x89PNG": "a picture; type the matrix into a text file",
    b"x\x9c": "a Sage object, which is a pickle; print the matrix into a text file",
    **{
        bytes([128, protocol]): "a pickle, which is never opened as it can run code; save the "
        "matrix with numpy.save or scipy.sparse.save_npz"
        for protocol in range(2, 6)
    },
    b"%PDF": "a PDF document; copy the matrix into a text file",
}
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–‐‑‒", "-")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " ")
    | dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict.fromkeys("·⋅", ".")
    | {"│": "|", "─": "-"}
)
_DECIMAL = str.maketrans(",dD", ".ee")
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|(?:#|//|(?<![0-9\\])%)[^\n]*", re.DOTALL)
_CELL_ERROR = re.compile(r"#(?:N/A|(?:REF|VALUE|DIV/0|NUM|NULL)!|NAME\?)|#{3,}[,;\t]-?[0-9]")
_NUMBER = re.compile(  # Fortran writes D for E
    r"[+-]?[0-9]{1,200}(?:[.,][0-9]{0,200}(?:[dDeE][+-]?0?[0-9]{1,2})?|[eE][+-]?[0-9]{1,2})?"
)


class Line(NamedTuple):
    """A piece of text, with the line (counted from 1) on which it starts."""

    number: int
    text: str

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.number}: {message}")


class Place(Line):
    """A place in a file that has no lines: a key in JSON, or an array."""

    def error(self, message: str) -> InputError:
        return InputError(f"{self.text}: {message}")


def line_at(text: str, place: int, words: str = "") -> Line:
    """The line on which this character of the text stands."""
    return Line(text.count("\n", 0, place) + 1, words)


def decode(data: bytes) -> str:
    """The text of a file in any encoding that people save, perhaps compressed with gzip."""
    data = gunzip(data)
    require_size(len(data))
    for start, what in _BINARY.items():
        if data.startswith(start):
            raise InputError(f"this is not text, but {what}")
    if data[257:262] == b"ustar":
        raise InputError("this is not text, but a tar archive; unpack it")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 4 * data[:64].count(0) >= len(data[:64]) > 0:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise InputError(f"this is not text: byte {error.start} is not {encoding}") from None
    # Some legacy code page. Which one cannot matter: a byte that is not ASCII is never guessed,
    # so it passes in a comment or title and is refused in an entry.
    return data.removeprefix(codecs.BOM_UTF8).replace(b"\xa0", b" ").decode("ascii", "replace")


def gunzip(data: bytes) -> bytes:
    """The data, unpacked if it is compressed with gzip."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    result = b""
    while data:
        stream = zlib.decompressobj(wbits=31)
        try:
            result += stream.decompress(data, MAX_BYTES + 1 - len(result))
        except zlib.error as error:
            raise InputError(f"the gzip data is damaged ({error})") from None
        require_size(len(result), 2)
        if not stream.eof:
            raise InputError("the gzip data is cut short")
        data = stream.unused_data
    return result


def require_size(size: int, copies: int = _WORKING_COPIES) -> None:
    """Refuse a file that is past the limit, or whose parsing would not fit in memory."""
    if size > MAX_BYTES:
        raise InputError(f"the text is larger than {MAX_BYTES >> 20} MiB, the limit for a file")
    require_memory(copies * size, "parsing the text")


def unframe(text: str) -> str:
    """The text without what copying leaves around it: a code fence, colours, an end mark."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", text.lstrip("\ufeff").rstrip("\x1a"))
    return re.sub(r"(?m)^```\w*[ \t]*(?=\r?$)", "", text)


def normalise(text: str) -> str:
    """One kind of line end, and plain characters for those that word processors put in."""
    text = re.sub(r"\r\r?\n|\r", "\n", text).replace("\f", " ").replace("\v", " ")
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹]+", r"^\g<0>", text)
        text = re.sub("[₀-₉]+", r"_\g<0>", text)
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    if "\0" in text:
        raise line_at(text, text.index("\0")).error("a NUL byte; is this text?")
    return text


def split_comments(text: str) -> tuple[str, list[Line]]:
    """The text without its comments, on the same lines, and the comments."""
    comments, number, seen = [], 1, 0

    def take(found: re.Match[str]) -> str:
        nonlocal number, seen
        number, seen = number + text.count("\n", seen, found.start()), found.start()
        comment = Line(number, found[0].strip("#%/* \t"))
        if _CELL_ERROR.match(found[0]):
            raise comment.error(f"{quote(found[0])} is a spreadsheet's error value; mend the cell")
        if found[0].startswith("/*") and not found[0].endswith("*/"):
            raise comment.error("this /* comment is never closed")
        comments.append(comment)
        return " " + "\n" * found[0].count("\n")

    return _COMMENT.sub(take, text), comments


def lines_of(text: str, first: int = 1) -> list[Line]:
    """The lines that hold more than spaces and separators."""
    numbered = enumerate(text.split("\n"), first)
    return [Line(number, line) for number, line in numbered if line.strip(' \t,;"')]


def split_remarks(text: str) -> tuple[list[Line], list[Line]]:
    """The comments and titles, and the lines from the first that has no letters."""
    text, remarks = split_comments(text)
    lines = lines_of(text)
    start = next((i for i, line in enumerate(lines) if not re.search(r"[^\W\d]", line.text)), 0)
    return remarks + lines[:start], lines[start:]


def whole_number(token: str) -> int | None:
    """The value of 1, -1, 1.0, 1,0 or 1.00e+00; None for anything else."""
    if not _NUMBER.fullmatch(token):
        return None
    numerator, denominator = Decimal(token.translate(_DECIMAL)).as_integer_ratio()
    return numerator if denominator == 1 else None


def numbers_on(line: Line) -> list[int]:
    """The whole numbers that make up a line."""
    numbers = []
    for token in re.findall(r'[^\s,;"]+', line.text):
        is_plain = len(token) < 19 and token.isascii() and token.isdigit()
        if (value := int(token) if is_plain else whole_number(token)) is None:
            raise line.error(f"{quote(token)} is not a whole number")
        numbers.append(value)
    return numbers


def require_shape(rows: int, columns: int, line: Line) -> None:
    """Refuse a size that is impossible or past the limits, before anything is allocated."""
    if rows < 0 or columns < 1:
        raise line.error(f"a matrix cannot have {rows} rows and {columns} columns")
    if max(rows, columns) > MAX_SIDE or rows * columns > MAX_ENTRIES:
        raise line.error(
            f"a matrix of {rows} rows and {columns} columns is past the limit for a file, "
            f"which is {MAX_SIDE:,} rows or columns and {MAX_ENTRIES:,} entries"
        )


def require_shallow(text: str) -> None:
    """Refuse deep nesting, before a parser meets it."""
    codes = np.frombuffer(text.encode("ascii", "replace"), np.uint8)
    steps = np.zeros(256, np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    places = np.flatnonzero(steps[codes])
    if len(too_deep := places[np.cumsum(steps[codes[places]]) > MAX_DEPTH]):
        line = line_at(text, too_deep[0])
        raise line.error(f"brackets are nested more than {MAX_DEPTH} deep, which no matrix needs")


def quote(text: str) -> str:
    """A piece of the user's text, short enough for a message."""
    text = text.strip()
    return repr(text if len(text) <= 48 else f"{text[:45]}...")
