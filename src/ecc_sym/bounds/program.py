"""Delsarte's linear program, solved exactly.

Maximise ΣB_i over B_0 = 1, B_i ≥ 0 for i ≥ d, and Σ_i B_i·K_j(i) ≥ 0 for j = 1, …, n. Doubles
cannot hold its coefficients, and an exact simplex spends its time on very long fractions. So a
simplex in high-precision decimals only proposes a basis. The primal and dual solutions of that
basis are then found in integers, and accepted only if both are feasible, which makes both
optimal. Otherwise the precision is doubled.
"""

from __future__ import annotations

import decimal
import math
from decimal import Decimal

import numpy as np

from ecc_sym.algebra.krawtchouk import krawtchouk_values
from ecc_sym.bounds.arguments import Argument
from ecc_sym.errors import SearchLimitError
from ecc_sym.limits import Budget, require_memory
from ecc_sym.proofs import delsarte as steps

_DOUBLINGS = 4
_LONGEST_FRACTION = 29_000  # bits; the checker reads no longer one


def delsarte(n: int, d: int, q: int, budget: Budget) -> Argument:
    digits = int(n * math.log10(q)) + 1
    if n > steps.LONGEST_PROGRAM or (budget.timeout is None and n * n * digits > 5 * 10**6):
        advice = "give a timeout to try it, or " if n <= steps.LONGEST_PROGRAM else ""
        raise SearchLimitError(
            f"Delsarte's program for length {n} over {q} symbols would take very long to solve "
            f"exactly; {advice}use elias_bassalygo"
        )
    require_memory(n * n * (600 + 8 * digits), "Delsarte's program")
    columns = (krawtchouk_values(n, q, i) for i in range(n + 1))
    table = [list(row) for row in zip(*columns)]  # K_j(i) in row j and column i
    budget.stage("simplex steps")
    for doubling in range(_DOUBLINGS):
        basis = _propose_basis(table, d, (2 * digits + 40) << doubling, budget)
        if basis is not None and (solutions := _exact_solutions(table, d, *basis, budget)):
            break
    else:
        raise SearchLimitError(
            f"no optimal basis of Delsarte's program was found for n = {n}, d = {d}, q = {q}; "
            "use elias_bassalygo"
        )
    primal, dual = solutions
    total, value = sum(primal), sum(y * row[0] for y, row in zip(dual, table))
    if max(total, value).bit_length() > _LONGEST_FRACTION:
        raise SearchLimitError(
            "the exact solution of Delsarte's program is too long for a proof; use elias_bassalygo"
        )
    common, bound = math.gcd(value, dual[0]), value // dual[0]
    return Argument(
        bound,
        (
            steps.DelsarteInequalities(n, d, q),
            steps.DualSolution(n, d, q, dual[0], tuple(dual[1:]), value),
            steps.DelsarteBound(n, d, q, value // common, dual[0] // common, bound),
            steps.PrimalSolution(n, d, q, primal[0], tuple(primal[1:]), total),
        ),
    )


def _propose_basis(
    table: list[list[int]], d: int, precision: int, budget: Budget
) -> tuple[list[int], list[int]] | None:
    """The distances that occur and the inequalities that are tight, at what seems the optimum."""
    n = len(table) - 1
    with decimal.localcontext(decimal.Context(prec=precision)):
        tiny = Decimal(10) ** -(2 * precision // 3)
        # Each row gives a basic variable in terms of the others and a constant; row 0 is the sum.
        grid = np.array([[Decimal(v) / row[0] for v in (*row[d:], row[0])] for row in table])
        # Variable i is B_i and variable n + j the slack of inequality j. Bland's rule, in that
        # order, takes fewer pivots here than the steepest-edge or greatest-improvement rules.
        outside, inside = list(range(d, n + 1)), list(range(n, 2 * n + 1))
        for _ in range(20 * n * n):
            budget.check(1)
            improving = np.flatnonzero(grid[0, :-1] > tiny)
            if not len(improving):
                distances = sorted(v for v in inside[1:] if v <= n)
                return distances, sorted(v - n for v in outside if v > n)
            j = min(improving, key=lambda column: outside[column])
            ratios = {i: grid[i, -1] / -grid[i, j] for i in np.flatnonzero(grid[:, j] < -tiny)}
            if not ratios:
                return None
            least = min(ratios.values())
            ties = (i for i, ratio in ratios.items() if ratio <= least + tiny)
            i = min(ties, key=lambda row: inside[row])
            pivot, column = grid[i, j], grid[:, j].copy()
            grid[:, j], grid[i, j] = Decimal(0), Decimal(-1)
            row = grid[i] / -pivot
            grid += column[:, None] * row
            grid[i] = row
            inside[i], outside[j] = outside[j], inside[i]
    return None


def _exact_solutions(
    table: list[list[int]], d: int, distances: list[int], tight: list[int], budget: Budget
) -> tuple[list[int], list[int]] | None:
    """Multiples of (B_0, …, B_n) and (y_0, …, y_n) for a basis, if both are feasible."""
    n = len(table) - 1
    primal = _kernel([[table[j][i] for i in (*distances, 0)] for j in tight], budget)
    dual = _kernel([[table[j][i] for j in (*tight, 0)] for i in distances], budget)
    if primal is None or dual is None or min(primal + dual) < 0:
        return None
    weights, multipliers = dict(zip((*distances, 0), primal)), dict(zip((*tight, 0), dual))
    if any(sum(b * row[i] for i, b in weights.items()) < 0 for row in table):
        return None
    if any(sum(y * table[j][i] for j, y in multipliers.items()) > 0 for i in range(d, n + 1)):
        return None
    return [weights.get(i, 0) for i in range(n + 1)], [multipliers.get(j, 0) for j in range(n + 1)]


def _kernel(rows: list[list[int]], budget: Budget) -> list[int] | None:
    """The least integer solution, with a positive last entry, of m equations in m + 1 unknowns.

    Dividing each row by its content keeps the numbers far shorter than Bareiss's method does, as
    minors of Krawtchouk matrices have large common factors.
    """
    echelon = []
    while rows:
        found = next((row for row in rows if row[0]), None)
        if found is None:
            return None
        echelon.append(found)
        remaining = []
        for row in rows:
            budget.check()
            if row is not found:
                common = math.gcd(found[0], row[0])
                a, b = found[0] // common, row[0] // common
                remaining.append(primitive([a * x - b * y for x, y in zip(row[1:], found[1:])]))
        rows = remaining
    solution = [1]
    for lead, *rest in reversed(echelon):
        budget.check()
        total = -sum(a * x for a, x in zip(rest, solution))
        solution = primitive([total, *(lead * x for x in solution)])
    return solution if solution[-1] > 0 else [-x for x in solution]


def primitive(row: list[int]) -> list[int]:
    """The row divided by the greatest common divisor of its entries."""
    content = math.gcd(*row)
    return row if content <= 1 else [entry // content for entry in row]
