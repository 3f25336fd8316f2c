"""Gathering light words, from a code and from codes derived from it, until they are enough.

The work goes in rounds, each allowed four times the steps of the last. A round takes in the words
that it can afford, and then tries the search with as many leaves as it can afford. So no source
need be known to be the right one, and the wrong ones cost a bounded share. Steps are counted by
formula and never by the clock, so equivalent codes stop at the same point.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from math import lgamma, log

import numpy as np

from ecc_sym.algebra.subspace import Subspace
from ecc_sym.symmetry.evidence import Evidence, Words
from ecc_sym.symmetry.routes import geometry
from ecc_sym.symmetry.routes.derived import SEED_SIZE, Closure, shortened
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.routes.trials import Trials
from ecc_sym.symmetry.routes.words import Source
from ecc_sym.symmetry.search import Found, Search, count_cells
from ecc_sym.weights.running import describe_cost

FIRST_ROUND = 1 << 22  # steps
CHEAP = 3 * 10**8  # well under a second
AFFORDABLE = 2 * 10**12  # under an hour
_HOPEFUL = 10**11  # how far to look when a typical code of this shape would be out of reach
_MOST_EDGES = 6 * 10**7
_STEPS_FOR_AN_EDGE = 16  # of the code's own words; those of derived codes are worth far less
_DERIVE_FROM = 1 << 26  # steps; before that, a code whose own words look cheap goes on with them
_SLIGHT = 1 << 20  # steps to the code's next words, up to which it is not worth shortening
_CUT_ENTRIES = 1 << 14  # in all the words of a shortened code, if the cells allow the choice
_cap: ContextVar[int | None] = ContextVar("cap", default=None)


class TooDear(Exception):
    """A search inside `at_most` needs a dearer round."""


@contextmanager
def at_most(steps: int) -> Iterator[None]:
    """For a caller who has another way. A search that finishes gives its usual answer."""
    token = _cap.set(steps)
    try:
        yield
    finally:
        _cap.reset(token)


class Gathering:
    def __init__(self, task: Task, *, derive: bool = True) -> None:
        self.task, self.ranks, self.allowance = task, task.ranks, FIRST_ROUND // 4
        self.closure = Closure(task) if derive else None
        self.sides = [self._sides(space) for space in task.bundle.spaces if space.dimension]
        self.own = [side for sides in self.sides for side in sides]
        self.derived: list[Source] = []
        self.trials, self._cut_at = Trials(task, aided=derive), 0
        self._spans_taken: dict[Source, int] = {}  # the dimensions of those in the closure

    def _sides(self, space: Subspace) -> list[Source]:
        task, dual = self.task, space.dual(self.task.budget)
        if task.action.keeps_duality and dual == space:
            return [Source(task, space, 1)]
        return [Source(task, space, 1), Source(task, dual, -1)]

    @property
    def words(self) -> list[Words]:
        return _distinct(self.own + self.derived)

    @property
    def spanning(self) -> bool:
        return all(any(side.spans for side in sides) for sides in self.sides)

    @property
    def _is_discrete(self) -> bool:
        return count_cells(self.ranks) == self.ranks.size

    def _open_sides(self) -> list[Source]:
        waiting = (sides for sides in self.sides if not any(side.spans for side in sides))
        return [side for sides in waiting for side in sides]

    def _next_cost(self) -> int | None:
        costs = (side.cost(_MOST_EDGES) for side in self._open_sides())
        return min((cost for cost in costs if cost is not None), default=None)

    def run(self, most: int) -> Found | None:
        """The answer, or None if it takes more than `most` steps to get enough words."""
        task, cap = self.task, _cap.get()
        task.outlook = self._outlook
        while self.allowance < most:
            self.allowance = min(most, 4 * self.allowance)
            if cap is not None and self.allowance > cap:
                raise TooDear
            if self.ranks.any() and self.allowance == FIRST_ROUND:  # the colours may be enough
                self._refine()
            self._take_own_words()
            if not self.spanning and self.closure is not None:
                has_table = self.trials.make_tables(self._open_sides(), self.allowance)
                if has_table and (found := self._try()):
                    return found
                if self.allowance >= _DERIVE_FROM or max(self._likely_costs) > CHEAP:
                    self._take_derived_words(self.closure)
                    self.trials.make_tables(_smallest_open(self.derived)[:2], self.allowance)
            if self._is_discrete:
                return Found(self.ranks, [], [], [])
            if self.spanning:
                return self.search().run()
            if found := self._try():
                return found
            for side in self._open_sides():
                if found := self.trials.through_a_path(side, self.ranks, self.allowance):
                    return found
            cost = self._next_cost()
            if self.allowance > CHEAP and (cost is None or cost > most):
                break
            if self.allowance > _HOPEFUL and task.budget.timeout is None and self._is_hopeless():
                raise task.out_of_reach()
        if cap is not None and most > cap:
            raise TooDear
        return None

    def search(self) -> Search:
        return self.task.search(self.evidence(), self.ranks)

    def evidence(self) -> Evidence:
        return geometry.completing(self.task, self.words, self.spanning)

    def _take_own_words(self) -> None:
        is_aided = any(map(self.trials.tables.get, self.own))  # a crowd of words then adds little
        edges = min(_MOST_EDGES, self.allowance // _STEPS_FOR_AN_EDGE // (16 if is_aided else 1))
        while not self._is_discrete:
            side, cost = self._next_side(edges)
            if (side is None or cost > _SLIGHT) and not (self.spanning or self.closure is None):
                self._cut()
            if side is None or self._is_discrete:
                return
            if side.extend(self.allowance, edges) and not self.spanning:
                self._refine()

    def _next_side(self, edges: int) -> tuple[Source | None, int]:
        """Of those that are about as cheap as any, the one with the lightest words to come."""
        costs = {side: side.cost(edges) for side in self._open_sides()}
        within = {side: c for side, c in costs.items() if c is not None and c <= self.allowance}
        if not within:
            return None, 0
        cheap = (side for side, cost in within.items() if 4 * cost <= 5 * min(within.values()))
        side = min(cheap, key=lambda side: (side.next_weight, within[side]))
        return side, within[side]

    def _refine(self) -> None:
        """Refine the root by the words so far."""
        cheap = geometry.invariants(self.task, cross_ratios=False)
        self.ranks = self.task.search(Evidence(self.words, cheap), self.ranks).ranks

    def _cut(self) -> None:
        """Refine the root by the codes shortened on its cells, for as long as that gains."""
        task, q = self.task, self.task.action.field.order
        while (cells := count_cells(self.ranks)) not in (1, self._cut_at, task.length):
            self._cut_at = cells
            wanted = sum(q**k * task.length <= _CUT_ENTRIES or k < 2 for k in range(16))
            cuts = [(shortened(task, s.space, self.ranks, wanted), s.power) for s in self.own]
            new = [Source(task, cut[0], power, cut[1]) for cut, power in cuts if cut is not None]
            self.derived += new
            if self._take_from(new):
                self._refine()

    def _take_derived_words(self, closure: Closure) -> None:
        for side in self.own:
            closure.add(side.space, side.power, SEED_SIZE)
        for side in self.own + self.derived:
            if side.places is None and len(side.messages) > self._spans_taken.get(side, 0):
                self._spans_taken[side] = len(side.messages)
                span = Subspace.span(side.space.field, side.space.encode(side.messages))
                closure.add(span, side.power)
        if not self._is_discrete:
            self.derived += [Source(self.task, *code) for code in closure.grow(self.allowance)]
            if self._take_from(self.derived):
                self._refine()
                self._cut()

    def _take_from(self, sources: list[Source]) -> bool:
        """The smallest codes get the largest shares. Returns whether any words were kept."""
        kept, rank = False, 0
        for source in _smallest_open(sources):
            if (share := self.allowance // (rank + 1) ** 2) < FIRST_ROUND // 4:
                break
            if not (is_small := source.smaller_side == source.space.dimension):
                share //= 16
            edges, before = min(share // (4 * _STEPS_FOR_AN_EDGE), _MOST_EDGES // 30), source.weight
            left = 2 * share
            while (cost := source.cost(edges)) is not None and cost <= min(share, left):
                kept, left = source.extend(share, edges) or kept, left - cost
            rank += is_small and source.weight > before and not source.spans
        return kept

    def _try(self) -> Found | None:
        own = _distinct(self.own)
        novel = self.closure.novel if self.closure else {}
        unspanned = {(source.space, source.power) for source in self.derived if not source.spans}
        codes = sorted(novel, key=lambda code: (-novel[code], code.space.dimension))
        small = [code.space for code in codes if code in unspanned]
        return self.trials.attempt(own, self.words[len(own) :], small, self.ranks, self.allowance)

    def last_resort(self) -> Found | None:
        """The search by what there is, unless that leaves the tree far too large."""
        space, supports = self.task.space, [w.rows != 0 for w in self.task.words + self.words]
        k, n = space.basis.shape
        twins, frames = geometry.log_twins(supports, n), lgamma(n + 1) - lgamma(max(n - k, 1))
        # Where the words reach every position, its twins may be truly alike; the tree will show.
        reached = bool(supports) and np.vstack(supports).any(axis=0).all()
        if geometry.is_affordable(space.field, n, k) or min(twins, frames) < log(10**8) or reached:
            return self.search().run()
        return None

    def _outlook(self) -> str:
        """What the words have shown so far, and what the next would cost."""
        parts, cells = [], count_cells(self.ranks)
        for side in self._open_sides():
            k, n = side.space.basis.shape
            count = f"{side.listed:,} words" if side.listed else "no word"
            name = "code" if side.power == 1 else "dual"
            parts.append(f"the [{n}, {k}] {name} has {count} of weight up to {side.weight}")
            if side.cost(_MOST_EDGES) is not None:
                weight = max(side.next_weight, 0 if side.listed else side.likely_weight)
                time = describe_cost(10 * side.cost_to(weight))
                parts[-1] += f", and reaching weight {weight} takes {time} on one core"
        told = f"{cells:,} kinds of position are" if cells > 1 else "no positions are"
        return f". Known so far: {'; '.join([*parts, told])} told apart"

    @cached_property
    def _likely_costs(self) -> list[int]:
        """The steps to the lightest words of a random code like each side."""
        return [side.cost_to(side.likely_weight) for side in self.own]

    def _is_hopeless(self) -> bool:
        """Whether no word is known, and the lightest of a random code like this are out of reach.

        This only decides when to refuse, so it does not bear on the canonical form.
        """
        return min(self._likely_costs) > AFFORDABLE and not any(side.sets for side in self.own)


def _distinct(sources: list[Source]) -> list[Words]:
    """Each set once, since derived codes often share their lightest words."""
    return list({name: words for s in sources for name, words in s.sets.items()}.values())


def _smallest_open(sources: list[Source]) -> list[Source]:
    return sorted((s for s in sources if not s.spans), key=lambda s: s.smaller_side)
