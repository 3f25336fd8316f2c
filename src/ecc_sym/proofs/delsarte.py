"""The steps of Delsarte's bound. The checker solves nothing: it multiplies a certificate out."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.counting import Parameters, largest
from ecc_sym.proofs.notation import listing, number

LONGEST_PROGRAM = 1024
_LONGEST_FRACTION = 30_000  # bits, above and below the line
_LONGEST_SHOWN = 32  # up to this length the values of the polynomial are printed


def krawtchouk_columns(n: int, q: int) -> Iterator[list[int]]:
    """For i = 0, …, n, the coefficients K_0(i), …, K_n(i) of (1 + (q−1)z)^(n−i)·(1 − z)^i."""
    column = [1]
    for j in range(n):
        column.append(column[j] * (n - j) * (q - 1) // (j + 1))
    for _ in range(n + 1):
        yield column
        following = [1]  # multiplied by 1 − z, and divided by 1 + (q−1)z
        for j in range(1, n + 1):
            following.append(column[j] - column[j - 1] - (q - 1) * following[-1])
        column = following


def polynomial_values(n: int, q: int, y: tuple[int, ...]) -> Iterator[int]:
    """f(0), …, f(n), where f = Σ y_j·K_j."""
    return (sum(a * b for a, b in zip(y, column)) for column in krawtchouk_columns(n, q))


def krawtchouk(n: int, q: int, letter: str) -> str:
    """The formula that defines K_j."""
    weight = "" if q == 2 else rf" \cdot {number(q - 1)}^{{j-s}}"
    return (
        rf"K_j({letter}) = \sum_s (-1)^s{weight} \cdot \binom{{{letter}}}{{s}} \cdot "
        rf"\binom{{{number(n)}-{letter}}}{{j-s}}"
    )


def _fraction(numerator: int, denominator: int) -> Fraction:
    longest = max(numerator.bit_length(), denominator.bit_length())
    require(longest <= _LONGEST_FRACTION, "a fraction is too long")
    return Fraction(numerator, denominator)


class _Solution(Parameters):
    """Non-negative rationals over one denominator, as `numerators` numbered from 1."""

    denominator: int
    numerators: tuple[int, ...]
    total: int  # the value of the solution, times the denominator

    def _checked(self, checker: Checker) -> tuple[int, int, int]:
        n, d, q = super()._checked(checker)
        require(len(self.numerators) == n <= LONGEST_PROGRAM, "there is not one entry for each j")
        require(self.denominator > 0 and min(self.numerators) >= 0, "an entry is negative")
        longest = max(self.denominator, self.total, *self.numerators).bit_length()
        checker.spend(n * n * (200 + longest * n * q.bit_length() // 500) + longest**2 // 256)
        return n, d, q

    def _entries(self, letter: str) -> str:
        chosen = [(j, value) for j, value in enumerate(self.numerators, 1) if value]
        require(chosen, "no solution is all zero")
        most = 10 if self.denominator < 10**9 else 4
        rest = " and the rest zero" if len(chosen) < len(self.numerators) else ""
        if len(chosen) > most:
            rest += " (all are in the data of this step)"
            chosen = chosen[:most] + chosen[-1:]
        entries = (f"{letter}_{{{j}}} = {number(self._over(value))}" for j, value in chosen)
        return listing(entries, most) + rest

    def _over(self, value: int) -> Fraction:
        return _fraction(value, self.denominator)


class DelsarteInequalities(Parameters, rule="delsarte inequalities"):
    def _check(self, checker: Checker) -> None:
        checker.conclude("inequalities", *self._checked(checker))

    def _say(self) -> str:
        between = f", and $B_i = 0$ for $0 < i < {number(self.d)}$" if self.d > 1 else ""
        return (
            f"Let a {self._code()} have $M$ words, and let $B_i$ be the average number of "
            r"codewords at distance $i$ from a codeword. Then $M = \sum_i B_i$ and "
            rf"$B_0 = 1${between}. By Delsarte's theorem, $\sum_i B_i K_j(i) \ge 0$ for "
            rf"$j = 1, \dots, {number(self.n)}$, where $K_j$ is the Krawtchouk polynomial "
            f"${krawtchouk(self.n, self.q, 'i')}$."
        )


class DualSolution(_Solution, rule="delsarte polynomial"):
    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        checker.need("inequalities", n, d, q)
        for i, value in enumerate(polynomial_values(n, q, (self.denominator, *self.numerators))):
            checker.budget.check()
            require(i > 0 or value == self.total, "f(0) is wrong")
            require(i < d or value <= 0, f"f({i}) is positive")
        checker.conclude("polynomial", n, d, q, self._over(self.total))

    def _say(self) -> str:
        n, d = self.n, self.d
        values = ""
        if 1 <= d <= n <= _LONGEST_SHOWN and max(self.q, self.denominator) < 10**6:
            sums = list(polynomial_values(n, self.q, (self.denominator, *self.numerators)))[d:]
            values = f" (the values are {listing((number(self._over(s)) for s in sums), 12)})"
        return (
            rf"Take $f = 1 + \sum_j y_j K_j$, with {self._entries('y')}. No $y_j$ is negative. "
            rf"Evaluating exactly, $f(i) \le 0$ for ${number(d)} \le i \le {number(n)}${values}"
            f", and $f(0) = {number(self._over(self.total))}$."
        )


class DelsarteBound(Parameters, rule="delsarte"):
    numerator: int
    denominator: int
    bound: int

    def _check(self, checker: Checker) -> None:
        n, d, q = self.n, self.d, self.q
        require(0 < self.denominator <= self.numerator, "f(0) is out of range")
        checker.need("inequalities", n, d, q)
        checker.need("polynomial", n, d, q, _fraction(self.numerator, self.denominator))
        require(self.bound == self.numerator // self.denominator, "f(0) is rounded wrongly")
        checker.conclude("at most", n, d, q, self.bound, note="Delsarte")

    def _say(self) -> str:
        value = number(_fraction(self.numerator, self.denominator))
        between = f", each $i$ from $1$ to ${number(self.d - 1)}$ gives $0$ as $B_i = 0$"
        return (
            r"Now work out $S = \sum_i B_i f(i)$ in two ways. By the definition of $f$, "
            r"$S = \sum_i B_i + \sum_j y_j (\sum_i B_i K_j(i))$. The first sum is $M$, and neither "
            r"a $y_j$ nor a bracket is negative, so $S \ge M$. Term by term, $i = 0$ gives $f(0)$"
            + (between if self.d > 1 else "")
            + rf", and for $i \ge {number(self.d)}$ we have $B_i \ge 0$ and $f(i) \le 0$, so "
            rf"$S \le f(0)$. Hence $M \le f(0) = {value}$, and as $M$ is a whole number, "
            rf"${largest(self.n, self.d, self.q)} \le {number(self.bound, self.q)}$."
        )


class PrimalSolution(_Solution, rule="delsarte optimum"):
    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        checker.need("polynomial", n, d, q, self._over(self.total))
        require(not any(self.numerators[: d - 1]), "a distance below d occurs")
        sums = [0] * (n + 1)
        weights = (self.denominator, *self.numerators)
        for weight, column in zip(weights, krawtchouk_columns(n, q)):
            checker.budget.check()
            sums = [total + weight * entry for total, entry in zip(sums, column)]
        require(min(sums) >= 0, "one of the inequalities fails")
        require(sums[0] == self.total, "the sum is wrong")
        checker.conclude("optimum", n, d, q, self.total // self.denominator)

    def _say(self) -> str:
        return (
            f"No other $y_j$ do better for ${largest(self.n, self.d, self.q)}$. For take "
            f"$B_0 = 1$, {self._entries('B')}. These meet all of Delsarte's inequalities, and add "
            f"up to ${number(self._over(self.total))}$, so the same argument shows that $f(0)$ "
            "cannot be less. This is the optimum of the linear program."
        )
