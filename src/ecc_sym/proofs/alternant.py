"""The BCH bound and that of Hartmann and Tzeng, for any code with checks of their form.

Let Σ cᵢ·yᵢ·aᵢ^j·bᵢ^l = 0 for every word c, all j < r and all l ≤ s, in a field that holds the
code's. Let the aᵢ be distinct, the yᵢ not zero, and no r + 1 of the bᵢ equal. Of any r + s
positions, some f(a)·g(b) of degrees below r and at most s vanishes at all but a chosen one; so a
word that is zero elsewhere is zero there too. This covers BCH, Goppa and Reed–Muller codes.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.limits import require_memory
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.codes import Word, effort, read_field, reduction_cost
from ecc_sym.proofs.lightest import Bound
from ecc_sym.proofs.notation import count, field_name, number


def _evaluated(large: Field, values: np.ndarray, root: int, digits: int) -> np.ndarray:
    """Numbers read as polynomials, by their digits in base p, at an element of the field."""
    p, total = large.characteristic, large.array(np.zeros_like(values))
    for place in reversed(range(digits)):
        total = large.add(large.multiply(total, root), values // p**place % p)
    return total


class Alternant(Bound, rule="alternant checks"):
    order: int  # of the larger field
    polynomial: int
    root: int  # there, of the polynomial of the code's field; 0 for a prime field
    positions: Word  # those that the checks use, counted from 0
    points: Word  # the a; the order of the field stands for infinity
    multipliers: Word  # the y
    r: int
    second: Word = ()  # the b
    s: int = 0

    def _check(self, checker: Checker) -> None:
        space, r, s = self._claim(checker).space, self.r, self.s
        field, large, n = space.field, read_field(self.order, self.polynomial), len(self.positions)
        second = self.second if s else (0,) * n
        require(r >= 1 and s >= 0 and self.bound == r + s + 1, "the bound is not r + s + 1")
        require(len(self.points) == len(self.multipliers) == len(second) == n, "a list is short")
        require(len(set(self.points)) == len(set(self.positions)) == n, "two entries are equal")
        require(all(0 <= i < space.length for i in self.positions), "there is no such position")
        require(all(0 <= a <= large.order for a in self.points), "a point is out of range")
        require(all(0 < y < large.order for y in self.multipliers), "a multiplier is out of range")
        require(all(0 <= b < large.order for b in (*second, self.root)), "no such element")
        require(not s or max(Counter(second).values(), default=0) <= r, "too many b are equal")
        require(large.characteristic == field.characteristic, "the characteristic is another")
        if field.degree > 1:
            modulus = np.array([field.polynomial], object)
            require(not _evaluated(large, modulus, self.root, field.degree + 1).any(), "not a root")
        k = space.dimension
        checker.spend(reduction_cost(field, k, n) + r * (s + 1) * n * (k + 8) * effort(large) // 4)
        require_memory(32 * (k + r) * n, "the checks over the larger field")
        part = space.restrict(np.array(self.positions, np.int64), checker.budget)
        require(part.dimension == k, "a non-zero word is zero at all these positions")
        rows = part.basis.astype(np.int64 if field.compiled else object)
        rows = _evaluated(large, rows, self.root, field.degree)
        points = large.array([a % large.order for a in self.points])
        checks = matrices.vandermonde(large, points, large.array(self.multipliers), r)
        if large.order in self.points:  # it reads the leading coefficient of f
            at = self.points.index(large.order)
            checks[:, at] = checks[::-1, at].copy()
        for _ in range(s + 1):
            sums = matrices.matmul(large, rows, checks.T, checker.budget)
            require(not sums.any(), "a row fails one of the checks")
            checks = large.multiply(checks, large.array(second))

    def _say(self) -> str:
        where = rf"{count(len(self.positions), 'position')}, which determine a word"
        field, r = f"${field_name(self.order)}$", number(self.r)
        sums, extra = rf"$\sum_i c_i y_i a_i^j = 0$ for $0 \le j < {r}$", ""
        reason = "These checks form a Vandermonde matrix, so the BCH bound applies."
        infinity = " (at infinity, only the last power counts)" if self.order in self.points else ""
        if self.s:
            sums = (
                rf"$\sum_i c_i y_i a_i^j b_i^l = 0$ for $0 \le j < {r}$ and "
                rf"$0 \le l \le {number(self.s)}$"
            )
            extra = f", and values $b_i$ of which at most ${r}$ are alike"
            reason = "The bound of Hartmann and Tzeng applies."
        return (
            f"This step's data give to {where}, distinct points $a_i$ of the projective line over "
            f"{field}, and non-zero multipliers $y_i${extra}. Each word $c$ of {self._within} has "
            f"{sums}{infinity}. {reason} {self._so()}"
        )
