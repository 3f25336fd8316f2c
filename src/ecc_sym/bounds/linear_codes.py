"""Finding a linear [n, k, d] code, or showing by a search that there is none.

A code is also had by shortening, puncturing or padding a better one. So every search is run at all
the parameters that would give the code and that no bound refutes, the nearest first. What a search
does there does not depend on the question, and so the answers are closed under those operations.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, takewhile

from ecc_sym.algebra.field import Field, field_on
from ecc_sym.algebra.inner import inner
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.bounds import exhaustive, known_codes, linear_search, no_linear_code, symmetric_search
from ecc_sym.bounds.memory import remembered
from ecc_sym.bounds.no_linear_code import Steps, by_weights
from ecc_sym.codes.facts import with_parity
from ecc_sym.limits import Budget

Search = Callable[[Field, int, int, int, Budget], Subspace | None]

_NEARBY = 5  # beyond the longest symmetric search, how far from the question searches are run
_LONGEST_WEIGHED = 40  # beyond it, a search that must fail costs less than showing that it must
_LARGEST_EXHAUSTED = 1 << 34  # q^n; beyond it an exhaustive search hardly ever ends
_FEW_SYNDROMES = 1 << 16


def quickly(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    """A code that takes no search, or only a short one."""
    found = linear_search.outright(field, n, k, d)
    if found or k * n > linear_search.MOST_ENTRIES or k + d - 1 > n:
        return found
    return _evenly(_short_greedy, field, n, k, d, budget) or _evenly(_known, field, n, k, d, budget)


def by_search(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    """A code from any of the searches."""
    found = _evenly(_search, field, n, k, d, budget)
    return found or linear_search.greedily(field, n, k, d, budget)


def _evenly(way: Search, field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    """A binary code of odd distance is a punctured one of even distance."""
    if field.order > 2 or d % 2 == 0:
        return way(field, n, k, d, budget)
    found = way(field, n + 1, k, d + 1, budget)
    return found and linear_search.cut(found, k, 1)


def _short_greedy(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    binary = field.order == 2
    if n - k > 17 or field.order ** (n - k - binary) > _FEW_SYNDROMES:
        return None
    found = linear_search.greedily(field, n - binary, k, d - binary, budget)
    if found is None or not binary:
        return found
    return Subspace(field, with_parity(field, found.basis), found.pivots)


def _known(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    if field.order > known_codes.LARGEST_FIELD or k > known_codes.LONGEST:
        return None
    plan = known_codes.shortest(field, k, d)
    budget.check()
    return linear_search.stretched(inner(plan.build()).space, n) if plan.n <= n else None


_SEARCHES: list[Search] = [
    remembered(1 << 12)(search)
    for search in (
        _short_greedy,
        linear_search.cyclic,
        symmetric_search.search,
        linear_search.by_swapping,
    )
]


def _search(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
    if k * n > linear_search.MOST_ENTRIES or field.order > linear_search.LARGEST_FIELD:
        return None
    for search in _SEARCHES[:-1]:  # before the cost of listing the better codes
        if found := search(field, n, k, d, budget):
            return found
    better = sorted(_better(n, k, d, field.order, budget))
    for search in _SEARCHES:
        budget.stage("searches", len(better))
        for _, length, dimension, distance in better:
            budget.check(1)
            if found := search(field, length, dimension, distance, budget):
                return linear_search.stretched(linear_search.cut(found, k, distance - d), n)
    return None


def _better(n: int, k: int, d: int, q: int, budget: Budget) -> Iterator[tuple[int, int, int, int]]:
    """The [N, K, D] that give an [n, k, d] code and may exist, each after the changes it takes."""

    def is_open(punctured: int, shortened: int = 0, padded: int = 0) -> bool:
        length, changes = n + punctured + shortened - padded, punctured + shortened + padded
        if changes > _NEARBY and length > symmetric_search.LONGEST:
            return False
        refute = by_weights if length <= _LONGEST_WEIGHED else no_linear_code.directly
        return not refute(length, k + shortened, d + punctured, q, budget)

    for p in takewhile(is_open, count(0, 2 if q == 2 else 1)):
        for s in takewhile(partial(is_open, p), count()):
            for z in takewhile(partial(is_open, p, s), count()):
                yield p + s + z, n + p + s - z, k + s, d + p


def _is_small(n: int, q: int) -> bool:
    return q <= exhaustive.LARGEST_FIELD and q**n <= _LARGEST_EXHAUSTED


@remembered(1 << 14)
def refutation(n: int, k: int, d: int, q: int, budget: Budget) -> Steps | None:
    """As `by_weights`, with exhaustive searches for the code and for those that it would give."""
    if steps := by_weights(n, k, d, q, budget):
        return steps
    if no_linear_code.surely_exists(n, k, d, q):
        return None
    if not _is_small(n, q) or (q == 2 and d % 2):
        return no_linear_code.through_smaller(refutation, n, k, d, q, budget)
    if _is_found(n, k, d, q, budget):
        return None
    if steps := no_linear_code.from_others(refutation, n, k, d, q, budget):
        return steps
    found = _census(n, k, d, q, budget)
    return found.steps if found and not found.codes else None


def _is_found(n: int, k: int, d: int, q: int, budget: Budget) -> bool:
    field = field_on(q)
    return bool(quickly(field, n, k, d, budget) or _evenly(_search, field, n, k, d, budget))


def _census(n: int, k: int, d: int, q: int, budget: Budget) -> exhaustive.Census | None:
    """The search passes through the shortened codes, so it is spared if those are in doubt."""
    if _is_small(n, q) and _is_found(n - 1, k - 1, d, q, budget):
        return exhaustive.census(n, k, d, q, budget)
    return None


def exhaustively(n: int, k: int, d: int, q: int, budget: Budget) -> Subspace | None:
    """A code that the exhaustive search comes upon, over the usual field."""

    def first(field: Field, n: int, k: int, d: int, budget: Budget) -> Subspace | None:
        found = _census(n, k, d, q, budget)
        return found.codes[0] if found and found.codes else None

    return _evenly(first, field_on(q), n, k, d, budget)
