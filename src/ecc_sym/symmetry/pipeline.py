"""One search gives a linear code's canonical form and group: reduce, search, lift and check."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from ecc_sym.algebra.columns import components
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.errors import CodeError
from ecc_sym.limits import Budget
from ecc_sym.symmetry.actions import Action
from ecc_sym.symmetry.bundle import Bundle
from ecc_sym.symmetry.factors import Factor
from ecc_sym.symmetry.monomial_map import MonomialMap
from ecc_sym.symmetry.reductions import Settings, solve
from ecc_sym.symmetry.routes import ROUTES
from ecc_sym.symmetry.routes.task import RouteDoesNotApply
from ecc_sym.symmetry.symbol_map import SymbolMap

__all__ = ["CANONICAL_VERSION", "ROUTES", "Analysis", "RouteDoesNotApply", "analyse"]

# Canonical forms are comparable while this stands. Any change to a route, a threshold, a hash or
# `listing_nanoseconds` must raise it; a test holds known forms against it.
CANONICAL_VERSION = 2


def confirm(holds: bool, what: str) -> None:
    """The last check on an answer, which only a fault in this package can fail."""
    if not holds:
        raise CodeError(f"{what} failed its check; this is a fault in ecc_sym, please report it")


class Analysis:
    """The canonical form and the group of a bundle, under one kind of map."""

    def __init__(self, bundle: Bundle, kind: str, budget: Budget, route: str | None) -> None:
        self.bundle, self.space, self.kind = bundle, bundle.spaces[0], kind
        self.action = Action.named(kind, bundle.field)
        settings = Settings(self.action, budget, route)
        self._solved = solve(bundle, settings)
        self.to_canonical = self._solved.labelling
        self._conjugating: list[MonomialMap] = []  # one with the least field automorphism, if any
        self._conjugations = 1
        self._image: Bundle | None = None
        self._generators: tuple[MonomialMap, ...] | None = None
        if self.action.conjugates > 1:
            self._try_conjugates(settings)

    @cached_property
    def order(self) -> int:
        return self._solved.order * self._conjugations

    def _try_conjugates(self, settings: Settings) -> None:
        """The semilinear class is the union of the monomial classes of the conjugates."""
        bundle, field, budget = self.bundle, self.bundle.field, settings.budget
        own = least = self.image(budget).key()
        for times in range(1, field.degree):
            conjugation = MonomialMap._of(field, np.arange(bundle.length), None, times)
            conjugate = bundle._replace(spaces=tuple(s.conjugate(times) for s in bundle.spaces))
            labelling = conjugation * solve(conjugate, settings).labelling
            image = bundle.image(labelling, budget)
            if (key := image.key()) == own:  # from here on the conjugates repeat
                self._conjugating = [labelling * self._solved.labelling.inverse()]
                self._conjugations = field.degree // times
                return
            if key < least:
                least, self._image, self.to_canonical = key, image, labelling

    @property
    def colours(self) -> np.ndarray:
        return self.bundle.colours

    @property
    def diagonal_rank(self) -> int:
        """The linear automorphisms that move no position are so many copies of the scalars."""
        return components(self.bundle.rows)[2] if self.action.scales else 0

    def narrowed(self, colours: np.ndarray, words: np.ndarray, budget: Budget) -> Analysis:
        """The subgroup that also keeps these colours, and the span of each of these words."""
        both = np.unique([self.colours, colours], axis=1, return_inverse=True)[1].ravel()
        lines = (Subspace.span(self.space.field, word[None]) for word in words)
        bundle = Bundle((*self.bundle.spaces, *lines), both, self.bundle.supports)
        return Analysis(bundle, self.kind, budget, None)

    def as_kind(self, kind: str) -> Analysis:
        """The same answers, for a kind whose maps over this field are the same."""
        renamed = copy(self)
        renamed.kind = kind
        return renamed

    @property
    def canonical(self) -> Subspace:
        return self.form(None)

    def form(self, budget: Budget | None) -> Subspace:
        return self.image(budget).spaces[0]

    def image(self, budget: Budget | None) -> Bundle:
        """The canonical bundle, worked out on first use, since a group does not need it."""
        if self._image is None:
            self._image = self.bundle.image(self.to_canonical, budget)
        return self._image

    @cached_property
    def identity(self) -> MonomialMap:
        return MonomialMap._of(self.space.field, np.arange(self.space.length))

    @cached_property
    def _back(self) -> MonomialMap:
        return self._solved.labelling.inverse()

    def _lift(self, m: MonomialMap) -> MonomialMap:
        return self._solved.labelling * m * self._back

    @property
    def generators(self) -> tuple[MonomialMap, ...]:
        return self.checked_generators(Budget.current())

    def checked_generators(self, budget: Budget) -> tuple[MonomialMap, ...]:
        """Worked out on first use, since a canonical form does not need them."""
        if self._generators is None:
            found = [*map(self._lift, self._solved.generators()), *self._conjugating]
            for m in found:
                budget.check()
                confirm(self.contains(m), "a generator")
            self._generators = tuple(found)
        return self._generators

    def factors(self) -> list[Factor]:
        factors = [factor.lifted(self._lift) for factor in self._solved.factors()]
        return factors + [Factor(self._conjugations, m.__pow__) for m in self._conjugating]

    def contains(self, m: Any) -> bool:
        space = self.space
        if isinstance(m, SymbolMap):
            m = m._as_linear(space.field)
        if not isinstance(m, MonomialMap) or m.length != space.length:
            return False
        if m._is_of_kind("permutation"):
            m = MonomialMap._of(space.field, m._targets)
        if m._field != space.field or not m._is_of_kind(self.kind):
            return False
        return np.array_equal(self.colours[m._targets], self.colours) and all(
            _is_kept(each, m, Budget.current()) for each in self.bundle.spaces
        )


def _is_kept(space: Subspace, m: MonomialMap, budget: Budget) -> bool:
    side = space.smaller_side(budget)
    images = (m if side is space else m._on_the_dual())._apply(side.basis)
    return bool(side.contains(images, budget).all())


def analyse(
    space: Subspace,
    kind: str,
    budget: Budget,
    route: str | None = None,
    colours: np.ndarray | None = None,
    companions: Sequence[Subspace] = (),
    words: Sequence[np.ndarray] | None = None,
) -> Analysis:
    """The maps of a kind, any but "general", that keep `space`, `colours` and each companion.

    `route` forces one of `ROUTES` on every reduced part. With `words`, sets of vectors whose
    supports depend on the class alone, no others are looked for.
    """
    budget.check()
    colours = np.zeros(space.length, np.int64) if colours is None else colours
    supports = None if words is None else tuple((rows != 0).view(np.uint8) for rows in words)
    return Analysis(Bundle((space, *companions), colours, supports), kind, budget, route)
