"""Cheap invariants, tried in order of cost before any search, and quoted when codes differ."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.columns import column_classes
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.limits import Budget
from ecc_sym.symmetry.general import WordSet
from ecc_sym.weights.block_distances import pair_counts
from ecc_sym.weights.distribution import weight_distribution
from ecc_sym.weights.light_words import LightWords, light_word_cost

Difference = tuple[str, Any, Any]
"""The name of an invariant, and its two different values."""

ColourPair = tuple[np.ndarray, np.ndarray] | None

_CHEAP_WORDS = 1 << 22  # words visited: some milliseconds
_CHEAP_LENGTH = 512  # beyond it, choosing information sets costs as much as the projector
_CHEAP_PAIRS = 1 << 26  # symbols compared


def first_difference(
    first: Any, second: Any, kind: str, budget: Budget, colours: ColourPair = None
) -> Difference | None:
    """The cheapest invariant on which two subspaces, or two word sets, are found to differ."""
    if colours is not None and first.length == second.length:
        ours, theirs = (np.bincount(c, minlength=np.max(colours) + 1).tolist() for c in colours)
        if ours != theirs:
            return "colours", ours, theirs
    listed = _of_words(first) if isinstance(first, WordSet) else _of_subspace(first, kind, budget)
    for name, measure in listed:
        ours = measure(first)
        if ours is not None and (theirs := measure(second)) is not None and ours != theirs:
            return name, ours, theirs
    return None


def _of_subspace(
    space: Subspace, kind: str, budget: Budget
) -> Iterator[tuple[str, Callable[[Subspace], Any]]]:
    """Each is reached only if the earlier ones agree, so either code's n and k will do."""
    field, (k, n) = space.field, space.basis.shape
    yield "length", lambda s: s.length
    yield "dimension", lambda s: s.dimension
    yield "zero columns", lambda s: int(np.count_nonzero(~s.basis.any(axis=0)))
    yield "repeated columns", partial(_repeats, kind != "permutation")
    if kind == "permutation" or field.order <= 3:
        yield "hull dimension", partial(_hull_dimension, 0, budget)
    if field.order == 4:
        yield "Hermitian hull dimension", partial(_hull_dimension, 1, budget)
    if field.compiled and n <= _CHEAP_LENGTH:
        if field.order ** min(k, n - k) <= _CHEAP_WORDS:
            yield "weight distribution", lambda s: weight_distribution(s, budget)
        else:
            yield "lightest words", partial(_lightest_words, budget)


def _repeats(scaling: bool, space: Subspace) -> list[int]:
    columns = space.basis[:, space.basis.any(axis=0)]
    sizes = np.bincount(column_classes(space.field, columns, scaling)[0])
    return sorted(sizes[sizes > 1].tolist())


def _hull_dimension(twist: int, budget: Budget, space: Subspace) -> int:
    gram = space.smaller_side(budget).gram(twist, budget)
    return len(gram) - len(matrices.row_reduce(space.field, gram, budget)[1])


def _lightest_words(budget: Budget, space: Subspace) -> tuple[int, int] | None:
    """The minimum distance and the number of words of that weight, if they are cheap."""
    (k, n), q = space.basis.shape, space.field.order
    source = LightWords(space)
    for weight in range(1, n + 1):
        if light_word_cost(n, k, q, weight) > _CHEAP_WORDS:
            break
        if (words := source.up_to(weight, budget, 10**5)) is None:
            break
        if len(words):
            return weight, len(words) * (q - 1)
    return None


def _of_words(words: WordSet) -> Iterator[tuple[str, Callable[[WordSet], Any]]]:
    yield "length", lambda w: w.length
    yield "size", lambda w: len(w.rows)
    if len(words.rows) * words.rows.size <= _CHEAP_PAIRS:
        # A budget of its own, or the bounds on d that it notes would turn up in a later error.
        yield "distance distribution", lambda w: pair_counts(w.rows, len(w.alphabet), Budget())


def describe(evidence: Difference) -> str:
    """The reason, as a sentence without its full stop."""
    name, ours, theirs = evidence
    if name == "canonical form":
        return "the canonical forms differ"
    if name == "colours":
        a, b = next((a, b) for a, b in zip(ours, theirs) if a != b)
        return f"the numbers of positions of one colour differ: {a} against {b}"
    if name == "lightest words" and ours[0] != theirs[0]:
        return f"the minimum distances differ: {ours[0]} against {theirs[0]}"
    if name == "lightest words":
        return f"the numbers of words of weight {ours[0]} differ: {ours[1]} against {theirs[1]}"
    if name.endswith("distribution"):
        i = next(i for i, (a, b) in enumerate(zip(ours, theirs)) if a != b)
        what = "words of weight" if name.startswith("weight") else "ordered pairs at distance"
        return f"the {name}s differ: {ours[i]} against {theirs[i]} {what} {i}"
    if name == "repeated columns":
        size = min(s for s in ours + theirs if ours.count(s) != theirs.count(s))
        counts = f"{ours.count(size)} against {theirs.count(size)}"
        return f"the repeated columns differ: {counts} that occur exactly {size} times"
    plural = "numbers of zero columns" if name == "zero columns" else f"{name}s"
    return f"the {plural} differ: {ours} against {theirs}"
