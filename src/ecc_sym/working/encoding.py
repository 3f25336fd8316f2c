"""From a message to its codeword, and back."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.algebra.intake import as_word
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes.linear_state import LinearState
from ecc_sym.errors import InputError
from ecc_sym.limits import guarded
from ecc_sym.working.blocks import Equations, Formula, Matrix
from ecc_sym.working.given import given_matrix
from ecc_sym.working.notation import arithmetic, listed, named, vector
from ecc_sym.working.reduction import eliminate
from ecc_sym.working.steps import Step, Working

if TYPE_CHECKING:
    from galois import FieldArray

_ONE_LINE = 72  # characters: a longer sum is written one term to a line


def weighted_sum(
    field: Field, name: str, coefficients: np.ndarray, rows: np.ndarray
) -> tuple[Equations, np.ndarray]:
    """The lines that work out `name` = coefficients·rows, and the total."""
    total = matrices.matmul(field, coefficients[None], rows)[0]
    used = np.flatnonzero(coefficients if rows.size else [])
    scaled = [vector(field.multiply(coefficients[i], rows[i])) for i in used]
    terms = [f"{coefficients[i]}·{vector(rows[i])}" for i in used]
    if (coefficients[used] == 1).all():
        terms = scaled
    sides = [" + ".join(terms), " + ".join(scaled), vector(total)]
    first, *rest = (side for side in dict.fromkeys(sides) if side)
    if len(first) > _ONE_LINE and len(used) > 1:
        parts = [named("t", i) for i in used]
        lines = [" = ".join(dict.fromkeys(three)) for three in zip(parts, terms, scaled)]
        return Equations(*lines, f"{name} = {' + '.join(parts)}", f"= {vector(total)}"), total
    return Equations(f"{name} = {first}", *(f"= {side}" for side in rest)), total


@guarded
def encode(generator: Any, message: Any, field: Any = None) -> Working[FieldArray]:
    """Multiply one message by a matrix, or by a code's generator matrix. `result` is the word.

    >>> print(ecc.working.encode(["1011", "0112"], "21", 3).steps[1])
    The product is a combination of the rows of G, with the entries of x as coefficients.
      c = 2·(1, 0, 1, 1) + 1·(0, 1, 1, 2)
        = (2, 0, 2, 2) + (0, 1, 1, 2)
        = (2, 1, 0, 1)
    """
    rows, field = given_matrix(generator, field, "LinearCode.encode()")
    k, n = rows.shape
    x = as_word(message, field, k, "message")
    lines, word = weighted_sum(field, "c", x, rows)
    closing = f"The message ${vector(x)}$ encodes to ${vector(word)}$."
    if (rank := matrices.rank(field, rows)) < k:
        closing += (
            f" But the {k} rows of $G$ have rank {rank}, so $G$ is not a generator matrix: other "
            "messages give the same word."
        )
    elif 0 < k < n and np.array_equal(rows[:, :k], matrices.identity(field, k)):
        closing += (
            " As $G$ is in standard form, that is the message followed by the check digits "
            f"${vector(word[k:])}$."
        )
    steps = [
        Step(
            f"The codeword of a message $x$ is $x·G$. {arithmetic(field)}",
            Formula(f"c = x·G = {vector(x)}", rows),
        ),
        Step(
            "The product is a combination of the rows of $G$, with the entries of $x$ as "
            "coefficients.",
            lines,
        ),
        Step(closing),
    ]
    return Working("Encoding", steps, word, field)


@guarded
def unencode(generator: Any, codeword: Any, field: Any = None) -> Working[FieldArray]:
    """Find the message of one codeword (channel decoding). `result` is the message.

    It is read off where G has an identity matrix among its columns, and solved for otherwise.

    >>> ecc.working.unencode(["1120", "2101"], "0221", 3).result.tolist()
    [1, 1]
    """
    rows, field = given_matrix(generator, field, "LinearCode.unencode()")
    k, n = rows.shape
    c = as_word(codeword, field, n)
    space = Subspace.span(field, rows)
    if space.dimension < k:
        raise InputError(
            f"the {k} rows have rank {space.dimension}, so a codeword has several messages; "
            "row reduce them to a generator matrix first"
        )
    LinearState(space).messages(c[None])  # refuses a word that is not a codeword, with the cure
    unknowns = vector(named("x", i) for i in range(k))
    steps = [
        Step(
            f"We want the message $x$ with $x·G = c$. {arithmetic(field)}",
            Formula(unknowns, rows, f"= {vector(c)}"),
        )
    ]
    units = (np.count_nonzero(rows, axis=0) == 1) & (rows == 1)
    if k and units.any(axis=1).all():
        places = units.argmax(axis=1)
        x = c[places]
        lines = [f"{named('x', i)} = {named('c', j)} = {c[j]}" for i, j in enumerate(places)]
        sentence = (
            f"$G$ has an identity matrix in {listed('column', places)}, so the message can be "
            "read off there."
        )
        steps.append(Step(sentence, Equations(*lines)))
    else:
        system = np.hstack([rows.T, c[:, None]])
        operations, solved, _ = eliminate(field, system, k)
        x = solved[:k, k]
        sentence = "Each position gives one equation. Write them as rows, and reduce."
        steps += [Step(sentence, Formula("(Gᵗ | cᵗ) =", Matrix(system, k))), *operations]
        zero_rows = " The zero rows show that the equations agree." if k < n else ""
        steps.append(Step(f"The last column now begins with ${unknowns}$.{zero_rows}"))
    check, _ = weighted_sum(field, "x·G", x, rows)
    steps.append(Step(f"The message is $x = {vector(x)}$. Check it by encoding:", check))
    return Working("From a codeword to its message", steps, x, field)
