"""Making a code smaller before the search, and lifting the answer back.

A direct sum is solved a summand at a time; a code of high rate through its dual; repeated columns
as one column with a colour. Each step returns a `Solved`: the map onto the canonical form, and the
group of that canonical form, whose regular layout makes the lifts simple.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import groupby
from math import factorial, prod
from typing import NamedTuple, Protocol

import numpy as np

from ecc_sym.algebra import columns, matrices
from ecc_sym.limits import Budget
from ecc_sym.symmetry import routes, small
from ecc_sym.symmetry.actions import Action
from ecc_sym.symmetry.bundle import Bundle
from ecc_sym.symmetry.factors import Factor, chain_factors, symmetric_factors, symmetric_generators
from ecc_sym.symmetry.monomial_map import MonomialMap
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.search import Found

_MOST_MERGES = 30  # in a row; any repeats left after that are found by the search


class Settings(NamedTuple):
    action: Action
    budget: Budget
    route: str | None


class Solved(Protocol):
    labelling: MonomialMap  # takes the code to its canonical form

    @property
    def order(self) -> int:
        """It can have millions of digits, and a canonical form does not need it."""

    def generators(self) -> list[MonomialMap]: ...

    def factors(self) -> list[Factor]: ...


def solve(bundle: Bundle, settings: Settings) -> Solved:
    if (found := _solve_small(bundle, settings)) is not None:
        return found
    parts = bundle.summands()
    return _Sum(bundle, parts, settings) if len(parts) > 1 else _solve_connected(bundle, settings)


def _solve_small(bundle: Bundle, settings: Settings) -> Solved | None:
    space, *companions = bundle.spaces
    if (
        companions
        or settings.route
        or not small.is_small(space.length, space.dimension, space.field.order)
    ):
        return None
    return small.solve(space, settings.action.scales, bundle.colours, settings.budget)


def _solve_connected(bundle: Bundle, settings: Settings, merges: int = 0) -> Solved:
    if (found := _solve_small(bundle, settings)) is not None:
        return found
    action, budget, n = settings.action, settings.budget, bundle.length
    if action.keeps_duality:
        bundle = bundle._replace(spaces=tuple(each.smaller_side(budget) for each in bundle.spaces))
    elif 2 * bundle.spaces[0].dimension > n:
        duals = bundle._replace(spaces=tuple(space.dual(budget) for space in bundle.spaces))
        return _Dual(_solve_connected(duals, settings, merges))
    labels, count = columns.column_classes(action.field, bundle.rows, action.scales)
    if count < n and merges < _MOST_MERGES:
        return _Merged(bundle, columns.members(labels, count), settings, merges)
    return _Searched(Task(bundle, action, budget), settings.route)


class _Searched:
    """An indecomposable code. The only maps that fix it and every position are the scalars."""

    def __init__(self, task: Task, route: str | None) -> None:
        action = task.action
        found = routes.solve(task, route) if task.length > 1 else Found(task.ranks, [], [], [])

        def onto_standard(ranks: np.ndarray) -> MonomialMap:
            scalars = task.written(ranks)[1] if action.scales else None
            return MonomialMap._of(action.field, ranks, scalars)

        self.labelling = onto_standard(found.ranks)
        self.scalar_count = action.period
        self.order = self.scalar_count * prod(found.orbit_sizes)
        # Following an automorphism by the labelling is another labelling: undoing the first
        # leaves the automorphism, scalars and all, in canonical coordinates.
        undo = self.labelling.inverse() if found.generators else self.labelling
        self.maps = [undo * onto_standard(found.ranks[images]) for images in found.generators]
        base = found.ranks[found.base].tolist()
        self.found = Found(found.ranks, base, found.orbit_sizes, [m._targets for m in self.maps])

    def _scalar(self, exponent: int) -> MonomialMap:
        field, n = self.labelling._field, self.labelling.length
        scalars = field.power(np.full(n, field.primitive, field.dtype), exponent)
        return MonomialMap._of(field, np.arange(n), scalars)

    def generators(self) -> list[MonomialMap]:
        return [*self.maps, self._scalar(1)] if self.scalar_count > 1 else self.maps

    def factors(self) -> list[Factor]:
        identity = MonomialMap._of(self.labelling._field, np.arange(self.labelling.length))
        scalars = Factor(self.scalar_count, self._scalar)
        return [scalars, *chain_factors(self.found, self.maps, identity)]


class _Dual:
    """A code solved through its dual."""

    def __init__(self, dual: Solved) -> None:
        self.dual, self.labelling = dual, dual.labelling._on_the_dual()

    @property
    def order(self) -> int:
        return self.dual.order

    def generators(self) -> list[MonomialMap]:
        return [m._on_the_dual() for m in self.dual.generators()]

    def factors(self) -> list[Factor]:
        return [factor.lifted(MonomialMap._on_the_dual) for factor in self.dual.factors()]


class _Assembled(ABC):
    """A code made of parts with groups of their own, and of blocks that can be rearranged."""

    labelling: MonomialMap
    swaps: list[np.ndarray]  # each a matrix whose rows of positions are interchangeable

    @abstractmethod
    def _parts(self, every: bool) -> Iterator[tuple[Solved, Callable[[MonomialMap], MonomialMap]]]:
        """The parts, with their lifts; unless `every`, just one of those that can be swapped."""

    def _moving(self, targets: np.ndarray) -> MonomialMap:
        return MonomialMap._of(self.labelling._field, targets)

    def generators(self) -> list[MonomialMap]:
        n = self.labelling.length
        inner = [lift(m) for part, lift in self._parts(False) for m in part.generators()]
        return inner + [self._moving(t) for s in self.swaps for t in symmetric_generators(s, n)]

    def _inner_factors(self) -> list[Factor]:
        return [f.lifted(lift) for part, lift in self._parts(True) for f in part.factors()]

    def _swap_factors(self) -> list[Factor]:
        n = self.labelling.length
        return [f.lifted(self._moving) for s in self.swaps for f in symmetric_factors(s, n)]


class _Merged(_Assembled):
    """Repeated columns are scaled to be equal, and stand together in order of colour."""

    def __init__(
        self, bundle: Bundle, classes: list[np.ndarray], settings: Settings, merges: int
    ) -> None:
        field, colours = bundle.field, bundle.colours.tolist()
        members = [sorted(positions.tolist(), key=colours.__getitem__) for positions in classes]
        palettes = [tuple(colours[i] for i in positions) for positions in members]
        numbers = {palette: number for number, palette in enumerate(sorted(set(palettes)))}
        firsts = np.array([positions[0] for positions in members])
        merged = bundle.restrict(firsts, settings.budget)
        merged = merged._replace(colours=np.array([numbers[palette] for palette in palettes]))
        self.inner = _solve_connected(merged, settings, merges + 1)
        placed = self.inner.labelling._targets.argsort()  # the class at each canonical place
        self.sizes = np.array([len(members[c]) for c in placed])
        sources = np.array([i for c in placed for i in members[c]])
        scalars = None
        if settings.action.scales:
            leading = matrices.leading_entries(bundle.rows.T)
            wanted = field.multiply(leading[firsts], self.inner.labelling._scalars)[placed]
            scalars = field.divide(wanted.repeat(self.sizes)[sources.argsort()], leading)
        self.labelling = MonomialMap._of(field, sources.argsort(), scalars)
        runs = [len(list(run)) for c in placed for _, run in groupby(palettes[c])]
        ends = np.cumsum(runs).tolist()
        self.swaps = [np.arange(end - run, end)[:, None] for run, end in zip(runs, ends) if run > 1]

    @cached_property
    def order(self) -> int:
        return self.inner.order * prod(factorial(len(run)) for run in self.swaps)

    def _lift(self, m: MonomialMap) -> MonomialMap:
        starts = self.sizes.cumsum() - self.sizes
        targets = np.arange(self.labelling.length) + (starts[m._targets] - starts).repeat(
            self.sizes
        )
        return MonomialMap._of(m._field, targets, m._scalars.repeat(self.sizes))

    def _parts(self, every: bool) -> Iterator[tuple[Solved, Callable[[MonomialMap], MonomialMap]]]:
        yield self.inner, self._lift

    def factors(self) -> list[Factor]:
        return self._swap_factors() + self._inner_factors()


class _Sum(_Assembled):
    """Summands stand in order of their canonical forms; equal ones give a wreath product."""

    def __init__(
        self, bundle: Bundle, parts: list[tuple[Bundle, np.ndarray]], settings: Settings
    ) -> None:
        field, known, summands = bundle.field, {}, []
        for part, places in parts:
            if (name := part.key()) not in known:
                solved = _solve_connected(part, settings)
                known[name] = part.image(solved.labelling, settings.budget).key(), solved
            summands.append((*known[name], places))
            settings.budget.check()
        summands.sort(key=lambda summand: summand[0])
        targets, scalars = np.empty(bundle.length, np.int64), np.empty(bundle.length, field.dtype)
        self.kinds: list[Solved] = []
        self.swaps, start = [], 0
        for _, alike in groupby(summands, key=lambda summand: summand[0]):
            first = start
            for _, solved, places in alike:
                targets[places] = solved.labelling._targets + start
                scalars[places] = solved.labelling._scalars
                start += len(places)
            blocks = np.arange(first, start).reshape(-1, len(places))
            self.kinds.append(solved)
            self.swaps.append(blocks)
        self.labelling = MonomialMap._of(field, targets, scalars)

    @cached_property
    def order(self) -> int:
        counts = map(len, self.swaps)
        return prod(kind.order**count * factorial(count) for kind, count in zip(self.kinds, counts))

    def _embed(self, block: np.ndarray, m: MonomialMap) -> MonomialMap:
        n = self.labelling.length
        targets, scalars = np.arange(n), np.ones(n, m._field.dtype)
        targets[block], scalars[block] = block[m._targets], m._scalars
        return MonomialMap._of(m._field, targets, scalars)

    def _parts(self, every: bool) -> Iterator[tuple[Solved, Callable[[MonomialMap], MonomialMap]]]:
        for solved, blocks in zip(self.kinds, self.swaps):
            for block in blocks if every else blocks[:1]:
                yield solved, partial(self._embed, block)

    def factors(self) -> list[Factor]:
        return self._inner_factors() + self._swap_factors()
