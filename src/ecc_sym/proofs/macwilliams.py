"""The linear programming bound for linear codes: no weight distribution meets every condition.

The checker solves nothing. It multiplies out a combination of the MacWilliams identities whose two
sides cannot be equal.
"""

from __future__ import annotations

from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.delsarte import LONGEST_PROGRAM, krawtchouk, polynomial_values
from ecc_sym.proofs.notation import listing, number, raised
from ecc_sym.proofs.reductions import LinearParameters


def may_be_even(d: int, q: int) -> bool:
    """Whether a code of this distance can be replaced by one whose weights are all even."""
    return q == 2 and d % 2 == 0


def evenness(d: int, q: int) -> str:
    """The sentence that goes with `may_be_even`."""
    if not may_be_even(d, q):
        return ""
    return (
        " We may suppose that every weight is even, as replacing the last position by a parity "
        "bit keeps an even distance."
    )


class Identities(LinearParameters, rule="macwilliams identities"):
    def _check(self, checker: Checker) -> None:
        checker.conclude("identities", *self._checked(checker))

    def _say(self) -> str:
        return (
            f"Suppose that a linear ${self._name()}$ code exists.{evenness(self.d, self.q)} Let it "
            "have $A_w$ words of weight $w$, and its dual $B_j$ of weight $j$. By the MacWilliams "
            rf"identities, $\sum_w A_w K_j(w) = {raised(self.q, self.k)} \cdot B_j$, "
            f"where ${krawtchouk(self.n, self.q, 'w')}$."
        )


class Infeasible(LinearParameters, rule="no weight distribution"):
    missing: tuple[int, ...]  # weights that an earlier step excludes
    dual_above: int  # the dual has no non-zero word of this weight or less
    multipliers: tuple[int, ...]  # y_0, y_1, …; the rest are zero
    at_zero: int

    def _weights(self) -> list[int]:
        """Those that a non-zero word may have."""
        require(1 <= self.k <= self.n <= LONGEST_PROGRAM and self.d >= 1, "n or k is out of range")
        step = 2 if may_be_even(self.d, self.q) else 1
        return [w for w in range(self.d, self.n + 1, step) if w not in self.missing]

    def _check(self, checker: Checker) -> None:
        (n, k, d, q), y = self._checked(checker), self.multipliers
        checker.need("identities", n, k, d, q)
        if self.missing:
            checker.need("missing weights", n, k, d, q, self.missing)
        if self.dual_above:
            checker.need("dual distance above", n, k, d, q, self.dual_above)
        weights = set(self._weights())
        require(1 <= len(y) <= n + 1, "there are too many multipliers, or none")
        require(all(v >= 0 for v in y[self.dual_above + 1 :]), "a multiplier is negative")
        longest = max(abs(v).bit_length() for v in y)
        checker.spend(n * n * (200 + longest * n * q.bit_length() // 500))
        for w, value in enumerate(polynomial_values(n, q, y)):
            checker.budget.check()
            require(w > 0 or value == self.at_zero, "f(0) is wrong")
            require(w not in weights or value <= 0, f"f({w}) is positive")
        require(self.at_zero < q**k * y[0], "the two sides can be equal")
        self._rule_out(checker)

    def _say(self) -> str:
        require(self.q < 1 << 1024, "the field is out of range")
        y, weights = self.multipliers, self._weights()
        terms = [f"y_{{{j}}} = {number(value)}" for j, value in enumerate(y) if value]
        signs = "No $y_j$ with $j > 0$ is negative"
        if self.dual_above:
            signs += rf" except where $B_j = 0$, as it is for $j \le {number(self.dual_above)}$"
        left = f"only {listing(map(number, weights), 24)}" if weights else "nothing"
        return (
            f"In that ${self._name()}$ code, {left} can be the weight of a non-zero word. Take "
            rf"$f = \sum_j y_j K_j$, with {listing(terms, 12)} and the rest zero. {signs}, so the "
            rf"identities give $\sum_w A_w f(w) \ge {raised(self.q, self.k)} \cdot "
            rf"y_0 = {number(self.q**self.k * y[0])}$. But evaluating exactly, $f(w) \le 0$ at "
            f"each of those weights, so the sum is at most $f(0) = {number(self.at_zero)}$, which "
            f"is less. {self._so()}"
        )
