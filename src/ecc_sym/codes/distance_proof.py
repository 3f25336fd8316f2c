"""The proof of a minimum distance: a lightest word, and an argument that none is lighter."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Literal

import numpy as np

from ecc_sym.algebra.additive import AdditiveSpace
from ecc_sym.algebra.cyclic import is_kept
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes import additive_weighing, alternant_checks
from ecc_sym.codes.additive_state import AdditiveState, StabiliserState
from ecc_sym.codes.weighing import Where
from ecc_sym.errors import SearchLimitError
from ecc_sym.limits import Budget, require_memory
from ecc_sym.proofs import Proof, distance, enumeration, lightest
from ecc_sym.proofs.checker import ALLOWANCE, Checker
from ecc_sym.proofs.clusters import Clusters
from ecc_sym.proofs.codes import Name, Words, as_words, generated_code
from ecc_sym.proofs.digits import Digits
from ecc_sym.proofs.lightest import Counted, Part
from ecc_sym.proofs.maps import Map, orbits
from ecc_sym.proofs.step import Step
from ecc_sym.proofs.sweeps import NEVER, InformationSets
from ecc_sym.proofs.symbols import Symbols
from ecc_sym.symmetry.group_proof import after, as_map, definitions
from ecc_sym.symmetry.pipeline import analyse
from ecc_sym.symmetry.proof_search import best_plan
from ecc_sym.weights.sparse_checks import sparse_checks

if TYPE_CHECKING:
    from ecc_sym.codes.block_state import BlockState
    from ecc_sym.codes.linear_state import LinearState

_PLAIN = 1 << 26  # a sweep of a tenth of a second, which nothing need shorten
_WORTH_GROUP = ALLOWANCE // 4
_GROUP_SECONDS = 20.0
_SPARSE = 16  # positions in a check

Maps = Callable[[bool], Sequence[Map]]
"""Automorphisms: those that are known, or if asked to search, those that are found soon too."""


def of_linear(
    state: LinearState, subcode: Subspace | None, word: np.ndarray, budget: Budget
) -> Proof:
    """`word` is a lightest one outside the subcode."""
    space, facts, d = state.space, state.facts, int(np.count_nonzero(word))
    part: Literal["C", "outside"] = "C" if subcode is None else "outside"
    steps = [_given("C", space, state.generator)]
    if subcode is not None:
        steps += [_given("D", subcode), lightest.Subcode()]
    steps.append(lightest.LightWord(part, state.q, tuple(word.tolist()), d))
    words = Counted(space, subcode)

    def maps(searching: bool) -> list[Map]:
        keeping = (g for g in facts.automorphisms if subcode is None or is_kept(subcode, g))
        known = [Map(tuple(g.argsort().tolist())) for g in keeping]
        lacking = searching and len(np.unique(_orbits(known, space.length))) > 2
        return known + _group(words, None, budget) if lacking else known

    def theorems(bound: int, cost: int, moves: Sequence[Map]) -> Iterator[Step]:
        with suppress(SearchLimitError):
            checker = after(steps[:1], budget)
            price, method = distance.cheapest_method(checker.need("code", "C"), d, checker)
            if subcode is None and method in ("cauchy", "columns") and price < min(cost, ALLOWANCE):
                yield distance.Distance("C", state.q, d, method, ())
        yield from alternant_checks.of_decoder(part, facts.decoder, bound)
        plain = [m.permutation for m in moves if len(set(m.scalars)) <= 1]
        yield from alternant_checks.of_cycles(part, space, plain, bound, budget)

    argument = _argument(steps, part, words, d, budget, state.typed_checks, maps, theorems)
    return Proof(lightest.MinimumDistance(part, d), steps + argument)


def of_block(state: BlockState, d: int, budget: Budget) -> Proof:
    code = state.value
    for i, row in enumerate(code.rows):
        budget.check()
        if len(near := np.flatnonzero((code.rows[i:] != row).sum(axis=1) == d)):
            break
    costly = enumeration.pair_cost(*code.rows.shape) > ALLOWANCE
    closest = as_words(code.rows[[i, i + near[0]]])
    step = distance.Distance("C", state.q, d, "reported" if costly else "pairs", closest)
    return Proof(lightest.MinimumDistance("C", d), [*definitions("C", code, None), step])


def of_additive(state: AdditiveState, budget: Budget) -> Proof:
    if isinstance(state, StabiliserState):
        return _of_stabiliser(state, budget)
    digits = additive_weighing.lightest(state, "all", budget, Where())
    prime, m = state.space.digits.field, state.field.degree
    stretch = prime.order ** (m - 1)
    steps = [_given("C", state.space.digits, state.digits), Symbols(m, stretch)]
    words = lightest.counted("symbols", after(steps, budget))
    (word,) = as_words(Digits(m, "linear").write_out(prime, digits[None]))
    weight = int(np.count_nonzero(word))
    steps.append(lightest.LightWord("symbols", prime.order, word, weight))
    steps += _argument(steps, "symbols", words, weight, budget)
    return Proof(lightest.MinimumDistance("symbols", weight // stretch), steps)


def _of_stabiliser(state: StabiliserState, budget: Budget) -> Proof:
    x, z = np.hsplit(additive_weighing.lightest(state, "all", budget, Where()), 2)
    d, layers = int(np.count_nonzero(x | z)), state.space.layers
    if layers is None:
        word = tuple(np.concatenate([x, z, x ^ z]).tolist())
        steps = [
            _given("C", state.space.digits, state.digits),
            lightest.Stabiliser(state.dimension),
            lightest.LightWord("Pauli", 2, word, 2 * d),
        ]
        words = lightest.counted("Pauli", after(steps, budget))
        steps += _argument(steps, "Pauli", words, 2 * d, budget)
        return Proof(lightest.MinimumDistance("Pauli", d), steps)
    steps = [
        _given("C", layers[0], state.css_checks[0]),
        _given("D", layers[1], state.css_checks[1]),
        lightest.CSS(state.dimension),
        lightest.LightWord("X" if x.any() else "Z", 2, tuple((x | z).tolist()), d),
    ]
    known, opening = after(steps, budget), list(steps)

    @cache
    def maps(searching: bool) -> Sequence[Map]:
        sparse = (_sparse(*each, budget) for each in zip(layers, state.css_checks))
        return _group(Counted(*layers), list(sparse), budget) if searching else ()

    sides: tuple[Part, Part] = ("X", "Z")
    for part, checks in zip(sides, state.css_checks[::-1]):
        words = lightest.counted(part, known)
        steps += _argument(opening, part, words, d, budget, checks, maps)
    return Proof(lightest.MinimumDistance("CSS", d), steps)


def _given(name: Name, space: Subspace, rows: np.ndarray | None = None) -> Step:
    """With the rows as they were given, if those are a basis."""
    require_memory(60 * space.basis.size, "a proof that holds this code")
    if rows is None or len(rows) != space.dimension:
        return generated_code(name, space.field, space.basis, reduced=True)
    return generated_code(name, space.field, rows)


def _orbits(maps: Sequence[Map], n: int) -> np.ndarray:
    return orbits(np.array([range(n), *(m.permutation for m in maps)]))


def _sparse(dual: Subspace, given: np.ndarray | None, budget: Budget) -> np.ndarray:
    return sparse_checks(AdditiveSpace(dual.field, dual), given, budget)


def _group(both: Counted, words: list[np.ndarray] | None, budget: Budget) -> list[Map]:
    """Maps that keep the two codes, if they are found soon. With `words`, those that keep them."""
    left = budget.remaining
    limit = Budget(_GROUP_SECONDS if left is None else min(_GROUP_SECONDS, left / 4))
    others = [] if both.subcode is None else [both.subcode]
    try:
        found = analyse(both.space, "monomial", limit, companions=others, words=words)
        return list(map(as_map, found.checked_generators(limit)))
    except SearchLimitError:
        budget.check()
        return []


def _argument(
    opening: list[Step],
    part: Part,
    words: Counted,
    d: int,
    budget: Budget,
    checks: np.ndarray | None = None,
    maps: Maps = lambda _: (),
    theorems: Callable[[int, int, Sequence[Map]], Iterator[Step]] | None = None,
) -> list[Step]:
    """Steps that end in ("distance", part, d). The plainest argument that is cheap comes first."""
    space, checker = words.space, Checker(budget, NEVER)
    if d == 1:
        return []
    bound, rounded = d, None
    if InformationSets(space, checker).cost(d - 1) > _PLAIN:
        bound, rounded = _rounding(part, space, d, checker)

    def ending(*steps: Step) -> list[Step]:
        last = steps[-1]
        if rounded and isinstance(last, lightest.Bound) and last.bound < d:
            return [*steps, replace(rounded, before=last.bound)]
        return [*steps]

    cost, sets = best_plan(space, bound - 1, checker)
    best = ending(lightest.Sweep(part, bound, sets, False, cost > ALLOWANCE))
    if cost <= _PLAIN:
        return best
    supports = _sparse_supports(space, checks, budget) if part not in ("Pauli", "symbols") else None
    for searching in (False, True):  # for more automorphisms than are known
        if searching and cost <= _WORTH_GROUP:
            break
        moves = maps(searching)
        if theorems and (step := next(theorems(bound, cost, moves), None)) is not None:
            return ending(step)
        symmetry = _joining(part, moves, space.length)
        if symmetry:
            least = _orbits(symmetry[0].maps, space.length)
            shorter, sets = best_plan(space, bound - 1, checker, least)
            if 2 * shorter < cost:
                cost = shorter
                best = ending(*symmetry, lightest.Sweep(part, bound, sets, True, cost > ALLOWANCE))
        if supports is not None and cost > _PLAIN:
            grown = Clusters(part, bound, supports, bool(symmetry))
            allowance = min(cost, ALLOWANCE if searching else _WORTH_GROUP // 4)
            if _passes([*opening, *symmetry, grown], allowance, budget):
                return ending(*symmetry, grown)
            # Clusters branch on the rest of a check, and most end at three quarters of the weight.
            branches = max(map(len, supports), default=1) - 1
            if cost > max(ALLOWANCE, 100 * space.length * branches ** (3 * bound // 4)):
                best = ending(*symmetry, replace(grown, costly=True))
    return best


def _rounding(
    part: Part, space: Subspace, d: int, checker: Checker
) -> tuple[int, lightest.RoundedUp | None]:
    """The least bound that divisibility raises to d, and the step that does so."""
    punctured = d % 4 == 3 and space.field.order == 2
    if punctured and enumeration.divisor(lightest.with_parity(space), checker) == 4:
        return d - 2, lightest.RoundedUp(part, d, 4, d - 2, True)
    divisor = math.gcd(d, enumeration.divisor(space, checker))
    bound = d - divisor + 1
    return bound, lightest.RoundedUp(part, d, divisor, bound) if divisor > 1 else None


def _sparse_supports(space: Subspace, checks: np.ndarray | None, budget: Budget) -> Words | None:
    if space.field.order != 2:
        return None
    rows = _sparse(space.dual(budget), checks, budget)
    supports = tuple(tuple(np.flatnonzero(row).tolist()) for row in rows)
    return supports if all(len(check) <= _SPARSE for check in supports) else None


def _joining(part: Part, maps: Sequence[Map], n: int) -> list[lightest.Symmetries]:
    """The step that lists those of the maps that join orbits, if any does."""
    kept: list[Map] = []
    count = n
    for m in maps:
        if (fewer := len(np.unique(_orbits([*kept, m], n)))) < count:
            kept.append(m)
            count = fewer
    return [lightest.Symmetries(part, tuple(kept), count)] if kept else []


def _passes(steps: list[Step], allowance: int, budget: Budget) -> bool:
    """Whether the checker finishes the last step with so much work."""
    try:
        after(steps[:-1], budget).run(steps[-1], allowance)
    except SearchLimitError:
        budget.check()
        return False
    return True
