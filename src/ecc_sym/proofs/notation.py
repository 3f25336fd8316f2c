r"""One source for the text and the LaTeX of a claim.

A claim is written as prose with LaTeX between dollars, and its text is derived from that. The
commands understood are those of `_SIGNS`, and \frac, \binom, \mathrm, \mathtt, ^ and _, with
braces. `either` gives both forms outright for anything else.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ecc_sym.limits import leading_digits

_SIGNS = {
    "le": "≤", "ge": "≥", "ne": "≠", "cdot": "·", "times": "×", "lfloor": "⌊", "rfloor": "⌋",
    "lceil": "⌈", "rceil": "⌉", "langle": "⟨", "rangle": "⟩", "dots": "…", "cdots": "⋯",
    "sum": "Σ", "prod": "Π", "theta": "θ", "mapsto": "↦", "to": "→", "approx": "≈", "in": "∈",
    "perp": "⊥", "_": "_", "cap": "∩", "left": "", "right": "",
    "{": "\x04", "}": "\x05", ",": " ", " ": " ",
}  # fmt: skip
_EITHER = re.compile("\x01(.*?)\x02(.*?)\x03", re.DOTALL)
_GROUP = re.compile(r"\\(frac|binom)\{([^{}]*)\}\{([^{}]*)\}|(\\math..|[_^])\{([^{}]*)\}")
_MOST_DIGITS = 40


def either(text: str, latex: str) -> str:
    """A piece of a formula that is written differently in the two forms."""
    return f"\x01{text}\x02{latex}\x03"


def as_latex(markup: str) -> str:
    return _EITHER.sub(r"\2", markup)


def as_text(markup: str) -> str:
    parts = _EITHER.sub(r"\1", markup).split("$")
    parts[1::2] = map(_formula, parts[1::2])
    return "".join(parts)


def _formula(latex: str) -> str:
    text = re.sub(r"\\([a-z]+|.)", lambda m: _SIGNS.get(m[1], m[0]), latex)
    text = re.sub(r" ?· ?", "·", re.sub(r"([⌊⌈⟨θ]) (?!=)| ([⌋⌉⟩])", r"\1\2", text))
    replaced = 1
    while replaced:
        text, replaced = _GROUP.subn(_flatten, text)
    return text.replace("-", "−").replace("\x04", "{").replace("\x05", "}")


def _flatten(match: re.Match[str]) -> str:
    if match[1] == "binom":
        return f"C({match[2]}, {match[3]})"
    if match[1] == "frac":
        return f"{_bracket(match[2])}/{_bracket(match[3])}"
    return match[4] + _bracket(match[5]) if match[4] in "_^" else match[5]


def _bracket(text: str) -> str:
    return text if re.fullmatch(r"[\w^⊥]+", text) else f"({text})"


def number(value: int | Fraction, base: int = 0) -> str:
    """A number for a formula. A long one is a power of `base` if it can be, or loses its middle."""
    if value < 0:
        return "-" + number(-value, base)
    if value.denominator != 1:
        return rf"\frac{{{number(value.numerator)}}}{{{number(value.denominator)}}}"
    value = value.numerator
    if value > 10**9 and 2 <= base < 10**9:
        exponent = round(math.log(value) / math.log(base))
        if base**exponent == value:
            return f"{base}^{{{exponent}}}"
    if value < 10**_MOST_DIGITS:
        return str(value)
    (head, digits), tail = leading_digits(value), f"{value % 10**6:06}"
    return either(
        f"{head}…{tail} [{digits} digits]", rf"{head}\dots{tail}\ [{digits}\ \mathrm{{digits}}]"
    )


def raised(base: int, exponent: int) -> str:
    """The formula base^exponent."""
    return f"{number(base)}^{{{number(exponent)}}}"


def field_name(q: int) -> str:
    """The formula GF(q)."""
    return rf"\mathrm{{GF}}({number(q)})"


def noun_for(value: object, noun: str) -> str:
    """The noun, in the plural unless the value is 1."""
    if value == 1:
        return noun
    return noun + ("es" if noun.endswith("s") else "s")


def count(value: int, noun: str, base: int = 0) -> str:
    """Prose such as "1 word" or "16 words"."""
    return f"${number(value, base)}$ {noun_for(value, noun)}"


def word(symbols: Sequence[int], q: int) -> str:
    """A word for a formula, without its middle if it is long."""
    shown = [number(symbol) for symbol in symbols[:33]]
    if len(symbols) > (32 if q <= 10 else 12):
        shown = [*shown[: 16 if q <= 10 else 6], r"{\dots}", *map(number, symbols[-3:])]
    body = "".join(shown) if q <= 10 else "(" + r"\,".join(shown) + ")"
    return r"\mathtt{" + body.replace(r"{\dots}", either("…", r"{\dots}")) + "}"


def series(terms: Sequence[str], joint: str = ", ", most: int = 8) -> str:
    """Terms of one formula, with dots for the middle of a long run."""
    if len(terms) > most:
        terms = [*terms[: most - 2], r"\cdots" if "+" in joint else r"\dots", terms[-1]]
    return joint.join(terms)


def listing(formulas: Iterable[str], most: int = 8) -> str:
    """Several formulas as prose, so that a line can break between them."""
    return f"${series(list(formulas), '$, $', most)}$"
