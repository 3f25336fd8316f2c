"""The length, the dimension and the shape that a text states, and holding a code against them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ecc_sym.io.text import Line, quote

CLASSICAL, QUANTUM, MATRIX = "code", "quantum code", "matrix"

_QUANTUM = re.compile(r"(?i)quantum|qu[bd]it|\bCSS\b|stabili[sz]er|\bqLDPC|\bH_?[xz]\b|\[\[ *[0-9]")
_N = r"([0-9]{1,7})"
_DISTANCE = r"(?: *[,;] *(?:d *[=≥>]+ *|[≥>]=? *)?(?:[0-9][0-9.-]*|[d?]))?"
PARAMETERS = re.compile(
    rf"(\[\[?|\() *(?:n *= *)?{_N} *, *(?:k *= *)?{_N}{_DISTANCE} *(?:\]\]?|\))"
)
_SETTING = re.compile(rf"(?i)(?<![\w(-])([nk]) *(?::?=|:) *{_N}(?![\w^*/+-]|\.[0-9]| [*/+-])")
_ONLY_SETTINGS = re.compile(
    r"(?i)(?:\b\w+ *(?::?=|:) *[0-9^./]+|\b(?:parameters|code|with|and|over|GF)\b|[\W0-9])*+"
)
_IN_WORDS = re.compile(
    r"(?i)(?:^|[,;:(] *|\b(?:code|block|of|with|has|and) |\bblock)(length|dim(?:ension)?)"
    rf"(?: is| \(?[nk]\)?)? *[=:]? *{_N}(?![\w^*/+-]|\.[0-9]| ?[x×] ?[0-9])"
)
_SHAPE = re.compile(
    rf"(?i)(?<![\w.]){_N}(?: rows,?)? ?(?:[x×]|by|\\times|and) ?{_N}"
    r"(?: columns|\$? (?:[\w-]+ ){0,2}(?:matrix|array)|\W*$)"
    rf"|\bshape *[=:] *\({_N}, *{_N}\)"
)
_OF_BLOCKS = re.compile(r"(?i)block|circulant|identity|base|proto|grid|lattice|tor(?:us|ic)|sub-?m")
_SIDE = re.compile(rf"(?i)^\W*(?:number of |n)?(rows|col(?:umn)?s) *[=:] *{_N}\W*$")
_CONSTRUCTOR = re.compile(rf"LinearCode *<[^|]*, *{_N} *\|")

# After one of these, the numbers are those of some other code.
_ANOTHER_CODE = re.compile(
    r"(?i)\b(?:from|than|see|cf|compare[ds]?|like|unlike|to|in|into|by|on|using|not|versus|vs|as"
    r"|contains?|beats?|improves?|inner|outer|component|constituent|mother|parent|base|each|was)\b"
    r"|\bref(?:s|erences?)?\b"
    r"|\b(?!(?:matrix|generators?|basis|rows|checks|code|[GH]|example|construction|pcm)\b)\w+ of\b"
)
_RELATIVE = re.compile(
    r"(?i)(?<!self.)(?<!self)\b(?:dual|hull|subcode|supercode|expurgat|augment|part\b|first|half)"
)
_RESIZED = re.compile(
    r"(?i)\b(?:exten[ds]|shorten|punctur|lengthen|residual|added|append|delet|remov|repeat|twice"
    r"|product|sum\b|concatenat|image|expan|interleav|copies)"
)


class Size(NamedTuple):
    """Numbers that a line states. Of a matrix, they are its columns and its rows.

    A `loose` statement may be of another code, and is taken to be if the length differs.
    """

    line: Line
    length: int | None
    dimension: int | None
    loose: bool = False
    of: str = CLASSICAL


def sizes_in(lines: Sequence[Line]) -> Iterator[Size]:
    """Every size that the lines state of their own code."""
    quantum = any(_QUANTUM.search(line.text) for line in lines)
    for line in lines:
        for size in _stated(line):
            yield size._replace(of=QUANTUM) if quantum and size.of == CLASSICAL else size


def of_quantum_code(sizes: Sequence[Size]) -> tuple[Size, ...]:
    """The sizes of a code, taken as those of a quantum code."""
    return tuple(size._replace(of=QUANTUM) for size in sizes if size.of != MATRIX)


def _stated(line: Line) -> Iterator[Size]:
    text = line.text.strip()
    if not re.search("[0-9]", text):
        return

    def own(found: re.Match[str]) -> bool:
        before = re.sub(r'"[^"]*"', "", text[: found.start()])
        return not _ANOTHER_CODE.search(before) and (not _RELATIVE.search(text) or titled)

    titled = "Linear Code over" in text  # Magma's line is of the code itself, whatever its name
    resized = bool(_RESIZED.search(text)) and not titled
    coded = bool(re.search(r"(?i)\b(?:code|parameters)\b(?! *[(<=])", text))
    for found in PARAMETERS.finditer(text):
        n, k = int(found[2]), int(found[3])
        if n >= k and own(found) and not re.search(r"[\]\[,=|] *$", text[: found.start()]):
            loose = resized or found[1] == "(" or not (coded or found[0] == text)
            if found[1] != "(" or coded:
                yield Size(line, n, k, loose, QUANTUM if found[1] == "[[" else CLASSICAL)
    settings = {found[1].lower(): int(found[2]) for found in _SETTING.finditer(text) if own(found)}
    if settings and not re.search(r"\b[jJ] *=", text):  # Gallager's j and k are weights
        bare = _ONLY_SETTINGS.fullmatch(text) and re.search(r"\b[nk]\b", text)
        if bare or len(settings) == 2:
            yield Size(line, settings.get("n"), settings.get("k"), resized)
    words = {found[1][0].lower(): int(found[2]) for found in _IN_WORDS.finditer(text) if own(found)}
    if words and not re.search(r"(?i)(?<!code )\bof (?:length|dim)", text):
        yield Size(line, words.get("l"), words.get("d"), resized)
    worded = re.search(r"(?i)matrix|rows|size|shape|^\W*[0-9]", text)
    if worded and not resized and not _OF_BLOCKS.search(text):
        for found in filter(own, _SHAPE.finditer(text)):
            rows, columns = (int(number) for number in found.groups() if number)
            yield Size(line, columns, rows, of=MATRIX)
    if side := _SIDE.match(text):
        count, of_rows = int(side[2]), side[1].lower() == "rows"
        yield Size(line, None if of_rows else count, count if of_rows else None, of=MATRIX)
    if constructor := _CONSTRUCTOR.search(text):
        yield Size(line, int(constructor[1]), None)


def require_stated_shape(sizes: Sequence[Size], rows: int, columns: int) -> None:
    """Refuse a matrix that has none of the shapes stated. People say n by k as well as k by n."""
    shapes = [size for size in sizes if size.of == MATRIX]
    if not any((size.length, size.dimension) == (rows, columns) for size in shapes):
        stated = [(size.line, size.length) for size in shapes if size.length]
        _require_among(stated, [columns], f"{{}} columns, but the matrix has {columns}")
        stated = [(size.line, size.dimension) for size in shapes if size.dimension]
        _require_among(stated, [rows], f"{{}} rows, but the matrix has {rows}")


def states(sizes: Sequence[Size], length: int, dimension: int) -> bool:
    """Whether one line gives just this length and this dimension."""
    wanted = length, dimension, CLASSICAL
    return any((size.length, size.dimension, size.of) == wanted for size in sizes)


def require_stated_size(
    sizes: Sequence[Size], length: int, dimensions: Sequence[int], of: str = CLASSICAL
) -> None:
    """Refuse a code that has none of the sizes stated. The first of `dimensions` is its own."""
    held = [size for size in sizes if size.of == of and (size.length == length or not size.loose)]
    lengths = [(size.line, size.length) for size in held if size.length is not None]
    _require_among(lengths, [length], f"n = {{}}, but the code has length {length}")
    stated = [
        (size.line, size.dimension)
        for size in held
        if size.dimension is not None and size.length in (None, length)
    ]
    if stated and dimensions:
        complaint = f"k = {{}}, but the code has dimension {dimensions[0]}"
        if of == CLASSICAL and any(k == length - dimensions[0] for _, k in stated):
            complaint += " (its dual fits: see --role, or role= in Python)"
        _require_among(stated, dimensions, complaint)


def _require_among(stated: list[tuple[Line, int]], found: Collection[int], complaint: str) -> None:
    if stated and not any(number in found for _, number in stated):
        line, number = stated[0]
        raise line.error(
            f"{quote(line.text)} says {complaint.format(number)}; restore what is missing, or "
            "correct this line"
        )
