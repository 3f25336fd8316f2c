"""Proofs that there is no linear [n, k, d] code, from those that there are no smaller ones.

A code gives shortened, punctured and residual codes, and a dual. So a refutation of any of those is
one of the code, and each that fails still limits the weights that the code and its dual can have.
The linear program then looks for a weight distribution within those limits.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain

from ecc_sym.algebra.field import field_on
from ecc_sym.algebra.krawtchouk import krawtchouk_values
from ecc_sym.bounds import arguments, known_codes, refutation
from ecc_sym.bounds.inequalities import contradiction
from ecc_sym.bounds.memory import remembered
from ecc_sym.bounds.program import primitive
from ecc_sym.limits import Budget
from ecc_sym.proofs import linear_bounds, macwilliams, reductions
from ecc_sym.proofs.step import Step

Steps = tuple[Step, ...]
Refuter = Callable[[int, int, int, int, Budget], Steps | None]

LONGEST = 160  # the number of smaller codes to consider grows as the square of the length
_LONGEST_PROGRAM = 40  # for even binary codes it is half the size, so they may be longer
_LONGEST_EVEN_PROGRAM = 66


def joined(*parts: Iterable[Step]) -> Steps:
    """The steps in order, each once."""
    return tuple(dict.fromkeys(chain(*parts)))


def premise(refute: Refuter, n: int, k: int, d: int, q: int, budget: Budget) -> Steps | None:
    """What `linear_bounds.need_none` needs, which for Griesmer's bound is no step."""
    if k < 1 or d < 1:
        return None
    return () if n < arguments.griesmer(k, d, q).length else refute(n, k, d, q, budget)


def surely_exists(n: int, k: int, d: int, q: int) -> bool:
    """As a code of one of the families, or by Varshamov's bound."""
    if k < 1 or k + d - 1 > n:
        return k < 1
    if k == 1 or d <= 2 or k + d - 1 <= q + 1:
        return True
    if q == 2 and d % 2:
        n, d = n + 1, d + 1
    if q <= known_codes.LARGEST_FIELD and known_codes.single(field_on(q), k, d).n <= n:
        return True
    if q == 2:  # the parity bit is added to a code of odd distance
        n, d = n - 1, d - 1
    return arguments.varshamov(n, d, q, k) is not None


def through_smaller(
    refute: Refuter, n: int, k: int, d: int, q: int, budget: Budget
) -> Steps | None:
    """A refutation of the code with a parity bit, or shortened, or punctured."""
    moves = [(False, 1, 0), (False, 0, 2 if q == 2 else 1)]
    if q == 2 and d % 2:
        moves = [(True, 0, 0)]
    for extended, shortened, punctured in moves:
        step = linear_bounds.Derived(n, k, d, q, extended, shortened, punctured)
        smaller = n + extended - shortened - punctured, k - shortened, d + extended - punctured, q
        if min(smaller) >= 1 and (steps := refute(*smaller, budget)):
            if isinstance(last := steps[-1], linear_bounds.Derived) and not last.extended:
                shortened, punctured = shortened + last.shortened, punctured + last.punctured
                steps, step = steps[:-1], replace(step, shortened=shortened, punctured=punctured)
            return (*steps, step)
    return None


def _by_residual(refute: Refuter, n: int, k: int, d: int, q: int, budget: Budget) -> Steps | None:
    steps = refute(n - d, k - 1, -(-d // q), q, budget) if n > d else None
    return steps and (*steps, reductions.Residual(n, k, d, q))


def directly(n: int, k: int, d: int, q: int, budget: Budget) -> Steps | None:
    """By a bound that has a closed form."""
    budget.check()
    length = arguments.griesmer(k, d, q)
    if n < length.length:
        return length, reductions.TooShort(n, k, d, q, length.length)
    for found in refutation.direct(n, d, q):
        if found.bound < q**k:
            return (*found.steps, reductions.TooManyWords(n, k, d, q, found.bound))
    return None


@remembered(1 << 15)
def plainly(n: int, k: int, d: int, q: int, budget: Budget) -> Steps | None:
    """As `directly`, on the code or on one that it would give."""
    if surely_exists(n, k, d, q):
        return None
    return (
        directly(n, k, d, q, budget)
        or _by_residual(plainly, n, k, d, q, budget)
        or through_smaller(plainly, n, k, d, q, budget)
    )


@remembered(1 << 15)
def by_weights(n: int, k: int, d: int, q: int, budget: Budget) -> Steps | None:
    """As `plainly`, and then by what the weights of the code and of its dual would be."""
    if surely_exists(n, k, d, q):
        return None
    return plainly(n, k, d, q, budget) or from_others(by_weights, n, k, d, q, budget, plainly)


def from_others(
    refute: Refuter, n: int, k: int, d: int, q: int, budget: Budget, dual: Refuter = by_weights
) -> Steps | None:
    """From what `refute` shows of smaller codes. The dual is no smaller, so `dual` is weaker."""
    steps = through_smaller(refute, n, k, d, q, budget)
    if steps or (q == 2 and d % 2):
        return steps
    steps = _by_residual(refute, n, k, d, q, budget)
    return steps or _by_distribution(refute, dual, n, k, d, q, budget)


@functools.lru_cache(1 << 12)
def _krawtchouk_column(n: int, q: int, w: int) -> list[int]:
    return list(krawtchouk_values(n, q, w))


def _by_distribution(
    refute: Refuter, refute_dual: Refuter, n: int, k: int, d: int, q: int, budget: Budget
) -> Steps | None:
    """From what is known of the weights of the code and of its dual, each fact with its proof."""
    dual_above: list[Steps] = [()]  # entry s shows that the dual distance exceeds s
    for s in range(1, k + 1):
        if (steps := premise(refute, n - s, k - s + 1, d, q, budget)) is None:
            break
        dual_above.append((*steps, linear_bounds.DualDistance(n, k, d, q, s)))
        if (dual := premise(refute_dual, n, n - k, s + 1, q, budget)) is not None:
            return joined(dual, dual_above[s], [linear_bounds.DualTooGood(n, k, d, q, s)])
    even = macwilliams.may_be_even(d, q)
    if n > (_LONGEST_EVEN_PROGRAM if even else _LONGEST_PROGRAM):
        return None
    weights, excluded = [0], {}
    for w in range(d, n + 1, 2 if even else 1):
        if (steps := premise(refute, *linear_bounds.residual_of(n, k, d, q, w), budget)) is None:
            weights.append(w)
        else:
            excluded[w] = steps
    top = n // 2 if even else n  # in an even code K_j = K_(n−j) at every weight
    if (y := _multipliers(n, k, q, weights, top, min(top, len(dual_above) - 1), budget)) is None:
        return None
    f = {w: sum(a * b for a, b in zip(y, _krawtchouk_column(n, q, w))) for w in (0, *excluded)}
    # Only the facts that these multipliers use go into the proof.
    missing = tuple(w for w in excluded if f[w] > 0)
    s = max((j for j, value in enumerate(y) if value < 0), default=0)
    return joined(
        *(excluded[w] for w in missing),
        dual_above[s],
        [linear_bounds.MissingWeights(n, k, d, q, missing)] if missing else [],
        [macwilliams.Identities(n, k, d, q)],
        [macwilliams.Infeasible(n, k, d, q, missing, s, tuple(y), f[0])],
    )


def _multipliers(
    n: int, k: int, q: int, weights: list[int], top: int, zeros: int, budget: Budget
) -> list[int] | None:
    """A combination of identities 0 to `top` that fails if the dual distance exceeds `zeros`."""
    columns = [_krawtchouk_column(n, q, w) for w in weights]
    rows = [[column[j] for column in columns] for j in range(top + 1)]
    rows[0][0] -= q**k
    rows += [[-entry for entry in row] for row in rows[: zeros + 1]]  # these are equations
    if (found := contradiction(rows, budget)) is None:
        return None
    y = found[: top + 1]
    y[: zeros + 1] = (a - b for a, b in zip(y[: zeros + 1], found[top + 1 :]))
    while len(y) > 1 and not y[-1]:
        y.pop()
    return primitive(y)
