"""Stabiliser codes as Pauli strings: one on each line, or in lists, dense or sparse.

A title or a list begins another code. Logical operators under a title or a label that says so are
passed over, and any other line must be a check or plainly a title.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ecc_sym.algebra.field import field_on
from ecc_sym.algebra.paulis import as_paulis, commutators, is_pauli, spell_paulis
from ecc_sym.errors import InputError
from ecc_sym.io.declared import Declared, declared_in
from ecc_sym.io.declared.roles import CSS, STABILISER
from ecc_sym.io.declared.sizes import of_quantum_code
from ecc_sym.io.request import Matrix, Request
from ecc_sym.io.sections import begins_another
from ecc_sym.io.text import Line, lines_of, quote, require_shape, split_comments
from ecc_sym.limits import require_memory

_LABEL = re.compile(
    r"\s*(?:(?P<name>[^\W\d][\w{}\u0304 ]{0,24}?) *(?::?=|:)"
    r"|[0-9]+ *[:.)]|[gsSM]_?[0-9]+\b|\* )"
)
_WRAPPING = re.compile(r"(?:stim\.)?Pauli(?:String|List)|\\otimes|[\[\]{}()<>⟨⟩\"'$⊗&]")
_LOGICAL = re.compile(
    r"(?i)^\W*(?:[XZ][ _-])?(?:logical(?!\s+qubit)|destabili)"
    r"|^\W*(?:[XZ]_?\{?(?:L|bar)|L_?[XZ]|[XZ]\u0304)[_0-9}]*\W*$"
)
_SIDE = re.compile(r"(?i)^\W*(?:H_?|S_?)?([XZ])(?:\W*$|[ _-](?:type|check|stab|gen))")
_NUMBERS = re.compile(r"(?m)^[^A-Za-z0-9\n]*+[0-9][^A-Za-z0-9\n]*+[0-9][^A-Za-z\n]*+$")


@dataclass
class _Run:
    """Checks that follow one another, and the words above them."""

    titles: list[Line] = field(default_factory=list)
    checks: list[Line] = field(default_factory=list)
    uncommented: list[Line] = field(default_factory=list)  # those titles that are no comments
    closed: bool = False  # by the bracket that ends a list


def looks_like_paulis(text: str) -> bool:
    """Whether some line is Pauli strings, and none is a row of numbers."""
    if not re.search(r"[XYZ](?![(a-z])|II", text):
        return False
    text, _ = split_comments(text)
    if re.search(r"\bZ\(", text) or _NUMBERS.search(text):
        return False
    strings = [string for line in lines_of(text[:100_000]) for string in _strings(line)[1]]
    return len(re.findall("[IXYZ]", "".join(strings))) > 1


def _unlabelled(line: Line) -> tuple[str, str]:
    """The name before a line, and the rest without brackets and quotes."""
    label = _LABEL.match(line.text)
    rest = re.sub(r"(?<=[\"'])\s+(?=[\"'])", ",", line.text[label.end() if label else 0 :])
    return (label and label["name"]) or "", _WRAPPING.sub("", rest)


def _strings(line: Line) -> tuple[str, list[str]]:
    """The name before a line, and its Pauli strings if it holds nothing else."""
    name, text = _unlabelled(line)
    items = [item.strip() for item in re.split(r"[,;]|\\\\", text) if item.strip()]
    items = [item if re.search("[0-9]", item) else item.replace(".", "I") for item in items]
    if not items or not all(map(is_pauli, items)) or text.strip() == "...":
        return name, []
    if all(len(item.lstrip("+-")) == 1 for item in items):  # a cell for each qubit
        return name, ["".join(items)]
    return name, items


def read_paulis(text: str, request: Request) -> list[Matrix]:
    request.refuse_conventions("a file of Pauli strings")
    if request.field is not None and request.field.order not in (2, 4):
        raise InputError(f"Pauli strings act on qubits, but {request.field} was asked for")
    found = []
    for code in _codes(text):
        request.budget.check()
        declared = declared_in(code.titles)
        role = declared.role if declared.role and declared.role.name == CSS else None
        sizes = of_quantum_code(declared.sizes)
        length = next((size.length for size in sizes if size.length and not size.loose), None)
        for rows in _matrices(code.checks, length, request):
            found.append(Matrix(rows, field_on(2), Declared(role=role, sizes=sizes), STABILISER))
    if not found:
        raise InputError("no line is a Pauli string such as XZZXI or X0 Z3")
    return found


def _runs(text: str) -> Iterator[_Run]:
    body, comments = split_comments(text)
    lines = [
        line._replace(text=part)
        for line in lines_of(body)
        for part in re.split(r"(?<=[\"']\]),", line.text)  # several lists on one line
    ]
    if body.count("[") > body.count("]"):
        raise lines[-1].error("a list is never closed with ']'; was the text cut short?")
    bare = {line.number for line in lines}
    run = _Run()
    lines += [comment for comment in comments if comment.number not in bare]
    for line in sorted(lines, key=lambda line: line.number):
        name, strings = _strings(line) if line.number in bare else ("", [])
        if strings and _LOGICAL.search(name) and "[" not in line.text:
            continue
        title = line._replace(text=name) if strings else line
        titled = re.search(r"\w", title.text) and (not strings or "[" in line.text)
        if run.checks and (titled or (run.closed and strings)):
            yield run
            run = _Run()
        if not strings and line.number in bare:
            _require_title(line)
        if titled:
            run.titles.append(title)
            if line.number in bare:
                run.uncommented.append(title)
        for string in strings:
            _require_one_string(string, line)
            run.checks.append(line._replace(text=string))
        if line.number in bare and run.checks and re.search(r"\][\s,;)]*$", line.text):
            run.closed = len(strings) != 1 or "[" not in line.text or bool(name)
    yield run


def _codes(text: str) -> Iterator[_Run]:
    """The runs, joined where the words between them begin no other code."""
    code, sides, heading = _Run(), set[str](), None
    for run in _runs(text):
        heading = run.titles if heading is None else heading
        if run.checks and run.titles and _LOGICAL.search(run.titles[-1].text):
            run.checks, run.titles, run.uncommented = [], [], []
            code.closed = bool(code.checks)
        own = {found[1].upper() for line in run.titles if (found := _SIDE.match(line.text))}
        others = [line for line in run.titles if not _SIDE.match(line.text)]
        another = (
            any(line in run.uncommented for line in others)
            or (others and begins_another(others, heading, False, False))
            or (own & sides if own else code.closed)
        )
        if code.checks and run.checks and another:
            yield code
            code, sides = _Run(), set()
        code.titles += run.titles
        code.checks += run.checks
        sides |= own
        if run.checks:
            code.closed = run.closed
    if code.checks:
        yield code


def _require_one_string(string: str, line: Line) -> None:
    lengths = [len(word.lstrip("+-")) for word in string.split()]
    in_groups = len(lengths) > 1 and lengths[0] > 1 and len(set(lengths)) == 1
    if in_groups and not string[-1].isdigit():
        raise line.error(
            f"{quote(line.text)} could be one Pauli string in groups, or several; put commas "
            "between strings, and no spaces within one"
        )


def _require_title(line: Line) -> None:
    """Refuse a line that is no check, unless it cannot be a damaged one either."""
    if re.search(r"(?i)\bgauge\b", line.text):
        raise line.error("gauge operators make a subsystem code, and those are not served")
    if "..." in line.text:
        raise line.error("the list was shortened in print, at '...'; print all of it")
    if _SIDE.match(line.text) or _LOGICAL.search(line.text):
        return
    text = _unlabelled(line)[1].strip(" ,;")
    words = re.findall(r"[^\W\d]\w*", text)
    alike = [word for word in words if 2 * len(re.findall("[IXYZ_ixyz0-9]", word)) > len(word)]
    if 2 * len(alike) > len(words) or any(len(word) > 3 for word in alike):
        try:
            as_paulis(re.split("[,;]", text))
        except InputError as error:
            raise line.error(str(error)) from None


def _matrices(checks: list[Line], length: int | None, request: Request) -> list[np.ndarray]:
    """One matrix; or one for each paragraph, if together they cannot be the checks of one code.

    A line of several strings counts as a paragraph. Those of X alone or Z alone stay together.
    """
    counts = Counter(line.number for line in checks)
    step = 0 if min(counts.values()) > 1 else 1
    cuts = [i for i, (a, b) in enumerate(pairwise(checks), 1) if b.number > a.number + step]
    paragraphs = [checks[i:j] for i, j in pairwise([0, *cuts, len(checks)])]
    letters = [set("".join(line.text for line in lines)) & set("XYZ") for lines in paragraphs]
    if cuts and min(map(len, paragraphs)) > 1 and max(map(len, letters)) > 1:
        dense = not checks[0].text[-1].isdigit()
        each = [_rows(lines, length) for lines in paragraphs]
        widths = {rows.shape[1] for rows in each}
        if (dense and len(widths) > 1) or len(checks) > 2 * max(widths):
            return each
        if commutators(together := _rows(checks, length), together).any():
            return each
    rows = _rows(checks, length)
    if length is None and checks[0].text[-1].isdigit() and not rows[:, :: rows.shape[1] // 2].any():
        request.warn(
            f"line {checks[0].number}: qubits are counted from 0, but no check acts on qubit 0; "
            "if they are counted from 1, renumber them, and if not, state the length, as '# n = 9'"
        )
    return [rows]


def _rows(checks: list[Line], length: int | None) -> np.ndarray:
    texts = [line.text for line in checks]
    qubits = [int(digits) for text in texts for digits in re.findall("(?<=[IXYZ_])[0-9]+", text)]
    if not qubits:
        length = None  # dense strings show it, and a stated one is held against them later
    width = length or max([*qubits, len(texts[0])]) + 1
    require_shape(len(texts), width, checks[0])
    require_memory(100 * sum(map(len, texts)), "reading the Pauli strings")
    try:
        return as_paulis(texts, length)[0]
    except InputError as error:
        number = re.match("Pauli string ([0-9]+)", str(error))
        raise checks[int(number[1]) - 1 if number else 0].error(str(error)) from None


def write_paulis(rows: np.ndarray, remark: str) -> Iterator[str]:
    yield f"# {remark}"
    yield from spell_paulis(rows) or ["I" * (rows.shape[1] // 2)]
