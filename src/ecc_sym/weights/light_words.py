"""Listing all the words of a code up to a given weight, by the cheapest of the `routes`."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from functools import cached_property, lru_cache
from math import comb
from typing import Any

import numpy as np

from ecc_sym.algebra.field import Field
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.limits import Budget, require_memory
from ecc_sym.weights.at_once import AtOnce
from ecc_sym.weights.divisibility import divisor
from ecc_sym.weights.planner import Planner, ideal_cost, worth_looking
from ecc_sym.weights.routes import Route, furthest
from ecc_sym.weights.running import Runner, describe_cost
from ecc_sym.weights.stages import Stage, row_weights
from ecc_sym.weights.sweeps import Piece

_TINY = 1 << 17  # entries
_HANDFUL = 1 << 25  # entries written out between looks at the clock
_WORTH_SHOWING = 3 * 10**9
_CHEAP = 3_000_000  # a cost that is worth paying to answer later calls too
_SPARE_WORDS = 2000  # how many words such a look ahead may list
_AHEAD = 30  # stages are made to serve the weights within this many times the cost
_STAKE = 10**9  # or within twice the cost and this much, as the later call may never come


@lru_cache(maxsize=1 << 14)
def light_word_cost(n: int, k: int, q: int, w: int) -> int:
    """About how many words are visited to list those of weight at most w in an [n, k] code.

    It counts the plain routes only, so it stays as it is when the others are tuned.
    """
    if k == 0 or w <= 0:
        return 0
    w = min(w, n)
    best = (q**k - 1) // (q - 1)
    for overlap in range(1, 7):  # information sets that hold each position so many times
        count = overlap * n // k
        level, higher = divmod(overlap * w + 1 - count, count)
        total = 0
        for size in range(1, min(level + 1, k) + 1):
            total += (count if size <= level else higher) * comb(k, size) * (q - 1) ** (size - 1)
            if total >= best:
                break
        best = min(best, max(total, k))
    tail = 0  # collisions: the table is of bounded size, and a look-up is worth 64 words
    while tail < w // 2 and comb(n, tail + 1) * (q - 1) ** (tail + 1) <= 1 << 21:
        tail += 1
    heads = comb(n - tail, min(w - tail, (n - tail + 1) // 2)) * (q - 1) ** (w - tail - 1)
    return min(best, 64 * (heads + comb(n, tail) * (q - 1) ** tail))


@lru_cache(maxsize=1 << 14)
def listing_nanoseconds(field: Field, n: int, k: int, w: int, divisor: int = 1) -> int:
    """About how long one core takes to list the words up to weight w, less the writing of them.

    It depends on nothing but its arguments. Canonical forms depend on it through the choices made
    with it, so whatever changes it must raise `CANONICAL_VERSION`; a test pins its values.
    """
    w = min(w, n) // divisor * divisor
    if k == 0 or w <= 0:
        return 0
    return ideal_cost(field, k, n, w) // 10


class LightWords:
    """The light words of a code over a compiled field. Not to be shared between threads.

    A long listing uses `workers` threads, or every core for None; the list does not depend on that.
    """

    def __init__(self, space: Subspace, route: str | None = None, workers: int | None = 1) -> None:
        self._space, self._route, self._runner = space, route, Runner(workers=workers)
        self._words = np.zeros((0, space.length), space.field.dtype)  # lightest first
        self._weights = np.zeros(0, np.int64)
        self._complete = 0 if space.dimension else space.length  # the list is whole to this weight
        self._look_ahead, self._typical = True, tuple[int, ...]()
        self._following: Route | None = None
        self._pending: list[np.ndarray] = []  # the heavier words that this route has met so far

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self._space, self._route)

    @cached_property
    def _at_once(self) -> AtOnce:
        return AtOnce(self._space)

    @cached_property
    def _divisor(self) -> int:
        return divisor(self._space)

    def up_to(self, w: int, budget: Budget, limit: int) -> np.ndarray | None:
        """The non-zero words of weight at most w that begin with 1, lightest first.

        None if, and only if, there are more than `limit`. The array is not to be written to.
        """
        w = min(w, self._space.length)
        if w > self._complete and not self._extend(w, budget, min(limit, 1 << 62)):
            return None
        count = int(self._weights.searchsorted(w, side="right"))
        return None if count > limit else self._words[:count]

    def _extend(self, w: int, budget: Budget, limit: int) -> bool:
        space = self._space
        if self._route is None and is_tiny(space):
            self._pending = [all_points(space)]
            self._keep(space.length)
            return True
        if len(self._words) > limit:
            return False
        step = self._divisor
        w -= w % step
        if w <= self._complete:
            return True
        if self._route is None and (few := self._at_once.words(self._complete + 1, w)) is not None:
            self._following, self._pending = None, [few]
            self._keep(min(w + step - 1, space.length))
            return True
        if self._look_ahead:
            self._typical = self._typical or _typical_weights(space, step, budget)
            cost, (first, crowded) = self._planner.cost, self._typical
            far = max(w, crowded - step)
            now = w if self._route else furthest(w, far, step, lambda v: cost(v, _CHEAP) <= _CHEAP)
            far = min(far, now + (now // 8 + 2) // step * step)
            allowed = min(worth_looking(cost(w), _AHEAD), 2 * cost(w) + _STAKE)
            aim = furthest(now, min(first, far), step, lambda v: cost(v, allowed) <= allowed)
            if far > w and self._search(now, aim, far, budget, _SPARE_WORDS):
                return True
            self._look_ahead = far == w
        return self._search(w, w, w, budget, limit - len(self._words))

    def _search(self, w: int, aim: int, far: int, budget: Budget, limit: int) -> bool:
        """Make the list whole to weight w, unless that meets more than `limit` words up to `far`.

        Stages serve for weights up to `aim`, and those that cost no more for it up to `far`.
        """
        route = self._planner.choose(aim, budget)
        if route is not self._following:
            self._following, self._pending = route, []
            route.done.clear()
        count = sum(int((row_weights(words) <= far).sum()) for words in self._pending)
        task = f"listing words to weight {w} ({len(self._words):,} to weight {self._complete})"
        for stage, pieces in _stages(route, w, aim, budget, task):
            least = max(self._complete, route.done.get(stage.label, 0)) + 1
            parts: list[np.ndarray] = []
            limits = least, far, limit, _HANDFUL
            found = self._runner.run(Stage.new_words, stage, limits, budget, pieces)
            with closing(found):
                for words in found:
                    if words is False or (count := count + len(words)) > limit:
                        return False
                    _append(parts, words, count)
            self._pending += parts
            route.done[stage.label] = min(stage.heaviest, far)
        complete = route.reached(w, far) // self._divisor * self._divisor + self._divisor - 1
        self._keep(min(complete, self._space.length))
        return True

    def _keep(self, complete: int) -> None:
        """Move the pending words up to this weight to the list."""
        words = np.concatenate([self._words, *self._pending])
        weights = row_weights(words)
        if (weights[1:] < weights[:-1]).any():
            order = weights.argsort(kind="stable")
            words, weights = words.take(order, axis=0), weights[order]
        count = int(weights.searchsorted(complete, side="right"))
        self._words, self._weights, self._pending = words[:count], weights[:count], [words[count:]]
        self._complete = complete


def _append(parts: list[np.ndarray], words: np.ndarray, count: int) -> None:
    if len(words):
        parts.append(words)
        require_memory(3 * count * words[0].nbytes, f"a list of {count:,} words")


def collect(route: Route, w: int, budget: Budget) -> np.ndarray:
    """One multiple of each word of weight w."""
    parts, count = [route.space.basis[:0]], 0
    task, runner = f"listing words of weight {w}", Runner(workers=1)
    for words in _run(route, w, Stage.new_words, (w, w, 1 << 62, _HANDFUL), budget, runner, task):
        _append(parts, words, count := count + len(words))
    return np.concatenate(parts)


def count_light(
    space: Subspace, w: int, budget: Budget, runner: Runner | None = None, route: str | None = None
) -> list[int]:
    """The number of words of each weight from 0 to w, in bounded memory. The field is compiled."""
    counts = [1] + [0] * w
    if space.dimension and (top := min(w, space.length) // (step := divisor(space)) * step):
        chosen, task = Planner(space, route).choose(top, budget), f"counting words to weight {top}"
        for some in _run(
            chosen, top, Stage.counts, (top, _HANDFUL), budget, runner or Runner(), task
        ):
            for weight, count in enumerate(some):
                counts[weight] += count * (space.field.order - 1)
    return counts


def count_light_cost(space: Subspace, w: int) -> int:
    """The cost of `count_light` in the unit of `sweeps`, less about 3000 for each word found."""
    return (
        Planner(space).cost(min(w, space.length) // (step := divisor(space)) * step)
        if space.dimension
        else 0
    )


def _run(
    route: Route,
    w: int,
    function: Callable[..., Any],
    arguments: tuple[int, ...],
    budget: Budget,
    runner: Runner,
    task: str,
) -> Generator[Any, None, None]:
    """The results of every piece on the way to weight w."""
    for stage, pieces in _stages(route, w, w, budget, task):
        yield from runner.run(function, stage, arguments, budget, pieces)
        route.done[stage.label] = w


def _stages(
    route: Route, w: int, aim: int, budget: Budget, task: str
) -> Iterator[tuple[Stage, Iterator[tuple[Piece, int]]]]:
    """The stages with their pieces, sized by cost. A long job gets a progress bar."""
    total = route.cost_left(w)
    if is_long := total > _WORTH_SHOWING:
        budget.stage(f"{task}, {describe_cost(total)} on one core", total)
    for stage in route.stages(w, aim):
        cost, size = stage.cost if is_long else 0, stage.sweep.size
        pieces = ((piece, part * cost // size) for piece, part in stage.pieces())
        yield replace(stage, earlier=route.met_before(stage)), pieces


def is_tiny(space: Subspace, entries: int = _TINY) -> bool:
    """Whether the code is quicker to write out than to search."""
    q = space.field.order
    return space.dimension < 18 and space.size // (q - 1) * space.length <= entries


def _typical_weights(space: Subspace, step: int, budget: Budget) -> tuple[int, int]:
    """The weights by which a random code like this has a word, and too many to list in passing."""
    n, q = space.length, space.field.order
    one = (q - 1) * q ** (n - space.dimension)  # vectors for each word and its multiples
    first, total, shell = n, 0, 1
    for w in range(1, n + 1):
        shell = shell * (n - w + 1) * (q - 1) // w
        total += 0 if w % step else shell * step
        if total >= one:
            first = min(first, w)
        if total > one * _SPARE_WORDS // 4:
            return first, w
        if not w & 1023:
            budget.check()
    return first, n // step * step + step


def all_points(space: Subspace) -> np.ndarray:
    """Every word that begins with 1."""
    field, q = space.field, space.field.order
    if q == 2:
        span = np.zeros((1 << space.dimension, space.length), field.dtype)
        for i, row in enumerate(space.basis[::-1]):
            np.bitwise_xor(span[: 1 << i], row, out=span[1 << i : 2 << i])
        return span[1:]
    points = [space.basis[-1:]]
    if space.dimension > 1:
        multiples = field.multiply(np.arange(q)[:, None, None], space.basis[1:, None, None])
        span = multiples[-1, :, 0]
        for each in multiples[-2::-1]:
            sums = field.add(span, each)
            span, points = sums.reshape(-1, space.length), [*points, sums[1]]
        points.append(field.add(span, space.basis[0]))
    return np.concatenate(points)
