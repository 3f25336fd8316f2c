"""Building a syndrome table by hand: go through the errors, lightest first."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.inner import inner
from ecc_sym.algebra.intake import as_flag, spell
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes.linear import linear_code
from ecc_sym.decoding.syndrome_table import SyndromeTable
from ecc_sym.display.shorten import counted
from ecc_sym.display.tables import Table
from ecc_sym.errors import SearchLimitError
from ecc_sym.limits import guarded
from ecc_sym.weights.cosets import point_count
from ecc_sym.working.blocks import Formula
from ecc_sym.working.given import given_matrix
from ecc_sym.working.notation import arithmetic
from ecc_sym.working.steps import Step, Working

_MOST_TRIED = 4096  # errors, each a line of the working


@guarded
def syndrome_table(
    checks: Any, field: Any = None, *, reduced: bool = False
) -> Working[SyndromeTable]:
    """Build the syndrome table of a check matrix, or of a code. `result` is a `SyndromeTable`.

    Errors are tried by weight, and each one with a new syndrome becomes a leader. If `reduced`, a
    multiple of an earlier syndrome does not count as new.

    >>> print(ecc.working.syndrome_table(["110", "001"], 2).steps[2])
    Try the errors of weight 1.
      error  syndrome  outcome
      -----  --------  -------------
      100    10        new row
      010    10        same as 100's
      001    01        new row
    """
    rows, field = given_matrix(checks, field, "SyndromeTable", checks=True)
    code = linear_code(Subspace.kernel(field, rows), None, rows)
    H, q, reduced = inner(code).checks, field.order, as_flag(reduced, "reduced")
    height = point_count(q, len(H)) if reduced else q ** len(H)
    leaders: dict[bytes, np.ndarray] = {}
    tried = []
    allowed = _MOST_TRIED if height <= _MOST_TRIED else 0  # a taller table is refused at once
    for error in islice(_errors(code.length, q, reduced), allowed):
        word = field.array([error])
        syndrome = matrices.matmul(field, word, H.T)
        sought = matrices.normalise_rows(field, syndrome) if reduced else syndrome
        key = matrices.fingerprint(sought)
        outcome = "new row"
        if key in leaders:
            outcome = f"{'a multiple of' if reduced else 'same as'} {spell(leaders[key], q)}'s"
        leaders.setdefault(key, word[0])
        tried.append((np.count_nonzero(word), spell(error, q), spell(syndrome[0], q), outcome))
        if len(leaders) == height:
            break
    else:
        raise SearchLimitError(
            f"working lists up to {_MOST_TRIED} errors, but the table of {code!r} takes more; "
            "SyndromeTable gives the result alone"
        )
    plan = f"The table needs {counted(height, 'row')}, one for each syndrome $e·Hᵗ$"
    if reduced:
        plan += " up to multiples, so only errors whose first non-zero entry is 1 need trying"
    if len(H) != len(rows):
        plan = f"The rows given are dependent, so use this check matrix of the same code. {plan}"
    steps = [Step(f"{plan}. {arithmetic(field)}", Formula("H =", H))]
    for weight, lines in groupby(tried, key=lambda line: line[0]):
        sentence = f"Try the errors of weight {weight}." if weight else "Begin with no error."
        shown = Table(["error", "syndrome", "outcome"], (line[1:] for line in lines))
        steps.append(Step(sentence, shown))
    table = SyndromeTable(code, np.array(list(leaders.values())), reduced=reduced)
    closing = "The table is full, so stop. No error lighter than a leader has its syndrome."
    steps.append(Step(closing, table.table()))
    return Working("Building a syndrome table", steps, table, field)


def _errors(n: int, q: int, monic: bool) -> Iterator[tuple[int, ...]]:
    """Every word by weight, and within a weight in the order that `SyndromeTable` prefers."""

    def of_weight(length: int, weight: int, entries: range) -> Iterator[tuple[int, ...]]:
        if not weight:
            yield (0,) * length
            return
        for first in range(length - weight + 1):
            for entry in entries:
                for rest in of_weight(length - first - 1, weight - 1, range(1, q)):
                    yield (0,) * first + (entry, *rest)

    for weight in range(n + 1):
        yield from of_weight(n, weight, range(1, 2 if monic else q))
