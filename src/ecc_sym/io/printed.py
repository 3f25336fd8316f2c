"""Matrices as people type them or as programs print them: find their form, field and notation."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.errors import InputError
from ecc_sym.io import dialects, sections
from ecc_sym.io.brackets import has_lists, lists_in
from ecc_sym.io.conventions import doubt_minus_one, doubt_paragraphs, lifted
from ecc_sym.io.declared import EXPONENTS, Declared, declared_in
from ecc_sym.io.declared.fields import Weight
from ecc_sym.io.declared.roles import STABILISER
from ecc_sym.io.entries import Exponents, Notation, Shifts, field_of_gap_entries, tokens_of
from ecc_sym.io.latex import BEGIN, latex_in
from ecc_sym.io.request import GIVE_ENTRIES, Matrix, Request, require_compatible, settle_field
from ecc_sym.io.sections import Section
from ecc_sym.io.text import (
    Line,
    line_at,
    require_shallow,
    require_shape,
    split_comments,
    whole_number,
)

_STATEMENT = re.compile(
    r":=|[\w>] *= *[\w.]+ *[(<]|(?:[Mm]atrix|Code|One|Space|Algebra)(?:\(| *<)|order=|^\s*\]"
    r"|^where \w+ is G"
)
_RESIDUES = re.compile(r"[Mm]atrix\w*\( *(?:GF|Fin|[A-Z]\w? *,)|Code *<|One\(|Z\(")


def read_printed(text: str, request: Request) -> list[Matrix]:
    """Every matrix in a text that has none of the formats with a header of their own."""
    text, remarks = split_comments(text)
    require_shallow(text)
    if request.lifting is not None:
        text = re.sub(r"(?<!\S)-(?!\S)", "-1", text)  # a dash for a zero block
    asides: list[Line] = []
    if BEGIN.search(text):
        found = sections.around(text, latex_in(text))
    else:
        text, asides = dialects.plain_text(text)
        if has_lists(text):
            found = sections.around(text, lists_in(text, asides))
        else:
            found = sections.of_grid(text, remarks + asides)
    if not found:
        raise InputError("no matrix was found: no line is a row of entries")
    reader = _Reader(text, asides, request)
    lasts, retitled = [section.last for section in found], {line.number for line in asides}
    said = []
    for section, comments, titles in zip(
        found, sections.share_out(remarks, lasts), sections.share_out(asides, lasts)
    ):
        request.budget.check()
        prose, program = _prose_and_program(section, titles, retitled)
        said.append((declared_in(comments + prose, program, section.first), comments + prose))
    result = []
    for section, declared, (_, prose) in zip(found, _inherited([own for own, _ in said]), said):
        request.budget.check()
        result += reader.matrices(section, declared, prose)
    return result


def _prose_and_program(
    section: Section, asides: list[Line], retitled: set[int]
) -> tuple[list[Line], list[Line]]:
    """The prose and the statements of a section. An aside is a fuller form of its line."""
    prose: list[Line] = []
    program = [Line(section.first, name) for name in set(re.findall(dialects.FIELD, section.body))]
    own = [
        line
        for line in section.words
        if line.number not in retitled or "[" in line.text or _STATEMENT.search(line.text)
    ]
    for line in asides + own:
        is_statement = _STATEMENT.search(line.text) and "array." not in line.text
        (program if is_statement else prose).append(line)
    return prose, program


def _inherited(said: list[Declared]) -> list[Declared]:
    """What is said of each matrix, with what is said of the others where that holds for all.

    A text that names one field names it for every matrix; otherwise each must name its own.
    A role carries on down the text, but only as a hint.
    """
    claims = tuple({claim[1:]: claim for own in said for claim in own.claims}.values())
    moduli = tuple({modulus.text: modulus for own in said for modulus in own.moduli}.values())
    several = len({claim[1:3] for claim in claims if claim.weight == Weight.FIRM}) > 1
    several = several or len(moduli) > 1
    result, role = [], None
    for own in said:
        if not (several and any(claim.weight == Weight.FIRM for claim in own.claims)):
            own = replace(own, claims=claims, moduli=moduli)
        role = own.role or (role and role._replace(firm=False, side=None))
        result.append(replace(own, role=role))
    return result


class _Reader:
    """Turns the sections of one text into matrices."""

    def __init__(self, text: str, asides: list[Line], request: Request) -> None:
        self.text, self.request = text, request
        self.names = dialects.letters_in(text, asides) if re.search("[=(]", text) or asides else []
        self.residues = bool(_RESIDUES.search(text))
        self.gap_field = cache(lambda: field_of_gap_entries(text))
        self.null = re.search(r":= *NullCode\( *([0-9]{1,20}) *,", text)
        self.letters: set[str] = set()

    def matrices(self, section: Section, declared: Declared, prose: list[Line]) -> list[Matrix]:
        request, role = self.request, declared.role
        header = False if request.header is None and role and role.firm else request.header
        if request.lifting is not None:
            tables = [Shifts().matrix(rows) for rows in section.read(Shifts(), header)]
            return [lifted(table, request.lifting, declared, request) for table in tables]
        field = self._field(section, declared, prose)
        if self.null:
            line = line_at(self.text, self.null.start())
            require_shape(0, int(self.null[1]), line)
            return [Matrix(matrices.zeros(field, 0, int(self.null[1])), field)]
        if role and role.name == STABILISER and "|" in section.body:  # as in (X | Z)
            declared = replace(declared, role=role._replace(firm=True))
        notation = self._notation(section, declared, field)
        found = []
        for rows in section.read(notation, header):
            found.append(Matrix(notation.matrix(rows), field, declared))
            if "\n\n" in self.text and "[[" not in section.body and not declared.sizes:
                doubt_paragraphs(found[-1].rows, [row.line.number for row in rows], request)
            tokens = tokens_of(rows)
            if notation.has_letters(tokens):
                if not tokens <= self.letters:
                    dialects.require_plain_letters(self.text, tokens)
                    self.letters |= tokens
            elif not self.residues and not re.search(r"\]\s*,\s*\[", section.body):  # not source
                numbers = [whole_number(token) or 0 for token in tokens]
                if not isinstance(notation, Exponents) and declared.entries is None:
                    doubt_minus_one(min(numbers), max(numbers), field, request)
        return found

    def _field(self, section: Section, declared: Declared, prose: list[Line]) -> Field:
        firm = any(claim.weight == Weight.FIRM for claim in declared.claims)
        field = settle_field(
            self.request,
            declared,
            None if firm else self.gap_field(),
            lambda: not re.search(r"[2-9]|-1|\b[wazω]\b|α", section.body),
        )
        if not firm:
            require_compatible(field, prose)
        return field

    def _notation(self, section: Section, declared: Declared, field: Field) -> Notation:
        entries = self.request.entries
        lettered = re.search(r"\b[wazZ]|[ωα$]|\\alpha|\\omega|[A-Z]\.1", section.body)
        if entries is None and declared.entries == EXPONENTS and not lettered:
            if not re.search("(?i)-1|-inf", section.body):
                raise InputError(
                    "the text calls its entries exponents, but shows no -1 for zero, so 0 could be "
                    f"zero or one; {GIVE_ENTRIES}"
                )
            entries = EXPONENTS
        if entries == EXPONENTS:
            return Exponents(field)
        return Notation(field, self.names, residues=self.residues)
