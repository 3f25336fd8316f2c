"""Decoding a linear code: erasures first, then a family's decoder, then a search."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes import received
from ecc_sym.codes.linear_state import LinearState
from ecc_sym.limits import Budget
from ecc_sym.weights.coset_routes import Cosets, batches
from ecc_sym.weights.coset_search import Hunt

if TYPE_CHECKING:
    from ecc_sym.decoding.algebraic import AlternantDecoder

# From the cosets of the code (punctured where erased), received rows and a number of errors that
# it is known to correct: the error in each row, and why it cannot be decoded (or 0).
Corrector = Callable[[Cosets, np.ndarray, int], tuple[np.ndarray, np.ndarray]]


def decode(
    state: LinearState,
    word: Any,
    erasures: Any,
    corrector: Corrector,
    budget: Budget,
    algebraic: AlternantDecoder | None = None,
) -> Any:
    """The codewords, in the user's form."""
    field = state.field
    rows, erased, single = received.read_received(word, erasures, state.read, (0, 1))
    decoded, faults = np.empty_like(rows), np.zeros(len(rows), np.uint8)
    for group, kept in received.by_pattern(erased):
        sure = max(0, _known_detected(state) - (state.length - len(kept))) // 2
        if len(kept) == state.length:
            found = _correct(state.cosets, rows[group], sure, corrector, algebraic, budget)
            decoded[group], faults[group] = found
            continue
        # With the erased columns last, the kept ones determine a codeword just when they hold
        # every pivot; and then the reduced matrix fills in the rest.
        order = matrices.moved_to_front(kept, state.length)
        moved = state.space.restrict(order, budget)
        if (moved.pivots >= len(kept)).any():
            faults[group] = received.UNDETERMINED
            continue
        punctured = Cosets(Subspace(field, moved.basis[:, : len(kept)], moved.pivots))
        shorter = algebraic and algebraic.punctured(kept)
        codewords, faults[group] = _correct(
            punctured, rows[group][:, kept], sure, corrector, shorter, budget
        )
        decoded[group[:, None], order] = moved.encode(codewords[:, moved.pivots])
        budget.check()
    return received.deliver(rows, decoded, faults, single, state.present)


def nearest_neighbours(state: LinearState, row: np.ndarray, budget: Budget) -> np.ndarray:
    sure = _known_detected(state) // 2
    hunt = Hunt(state.cosets.search(budget), row, budget, ties=None, sure=sure)
    hunt.run()
    neighbours = state.field.subtract(row, hunt.errors)
    return neighbours[np.lexsort(neighbours.T[::-1])]


def _known_detected(state: LinearState) -> int:
    """A lower bound on d − 1 that takes no search."""
    if (d := state.weights.known_distance) is not None:
        return d - 1
    return state.facts.distance - 1


def nearest_corrector(complete: bool, budget: Budget) -> Corrector:
    def corrector(cosets: Cosets, rows: np.ndarray, sure: int) -> tuple[np.ndarray, np.ndarray]:
        errors, tied = cosets.errors(rows, budget, not complete, sure)
        return errors, received.ties_as_faults(tied, complete)

    return corrector


def _correct(
    cosets: Cosets,
    rows: np.ndarray,
    sure: int,
    corrector: Corrector,
    algebraic: AlternantDecoder | None,
    budget: Budget,
) -> tuple[np.ndarray, np.ndarray]:
    """The codewords and the faults: by `algebraic` where it succeeds, and else by `corrector`."""
    decoded, left = rows.copy(), np.ones(len(rows), bool)
    if algebraic is not None:
        budget.stage("words", len(rows))
        for part in batches(rows, 1 << 14):
            head, _ = algebraic.correct(rows[part, : algebraic.length])
            # It may work in a larger code, and on fewer positions. But any codeword within its
            # radius is the only nearest.
            decoded[part] = cosets.space.encode(head[:, cosets.space.pivots])
            left[part] = np.count_nonzero(decoded[part] != rows[part], axis=1) > algebraic.radius
            budget.check(len(head))
    faults = np.zeros(len(rows), np.uint8)
    if left.any():
        errors, faults[left] = corrector(cosets, rows[left], sure)
        decoded[left] = cosets.space.field.subtract(rows[left], errors)
    return decoded, faults
