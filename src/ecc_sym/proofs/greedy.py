"""The steps of the Gilbert and Varshamov bounds, which show that a code exists.

The fact ("at least", n, d, q, B) says that A_q(n, d) ≥ B, and ("linear code", n, k, d, q) that
some [n, k] code over GF(q) has distance d or more.
"""

from __future__ import annotations

from ecc_sym.algebra.field import prime_power
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.codes import LARGEST_PRIME_BITS, require_field_order
from ecc_sym.proofs.counting import Parameters, largest, power
from ecc_sym.proofs.notation import count, field_name, number, raised
from ecc_sym.proofs.step import Step


def is_field_order(q: int) -> bool:
    """Whether there is a field of q elements, and not one too large for a proof."""
    return q.bit_length() <= LARGEST_PRIME_BITS and prime_power(q) is not None


class Gilbert(Parameters, rule="gilbert"):
    sphere: int
    bound: int

    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        checker.need("sphere size", n, q, d - 1, self.sphere)
        require(0 <= self.bound * self.sphere - q**n < self.sphere, "the quotient is wrong")
        checker.conclude("at least", n, d, q, self.bound)
        if not is_field_order(q):  # over a field, Varshamov's bound is the one of that name
            checker.conclude("Gilbert-Varshamov", n, d, q, self.bound)

    def _say(self) -> str:
        space = raised(self.q, self.n)
        return (
            f"Choose words of length ${number(self.n)}$ one by one, each at distance "
            f"${number(self.d)}$ or more from those before, until no more can be chosen. Then the "
            f"spheres of radius ${number(self.d - 1)}$ about "
            rf"them cover all ${space}$ words. So ${largest(self.n, self.d, self.q)} \ge "
            rf"\lceil {space}/{number(self.sphere, self.q)} \rceil = {number(self.bound, self.q)}$."
        )


class Varshamov(Step, rule="varshamov"):
    n: int
    k: int
    d: int
    q: int
    combinations: int
    bound: int

    def _check(self, checker: Checker) -> None:
        n, k, d, q = self.n, self.k, self.d, self.q
        checker.parameters(n, d, q)
        require_field_order(q)
        require(1 <= k <= n, "the dimension is out of range")
        if d > 1:
            checker.need("sphere size", n - 1, q, d - 2, self.combinations)
        else:
            require(self.combinations == 0, "for distance 1 no column is forbidden")
        require(self.combinations < q ** (n - k), "the columns could run out")
        require(self.bound == q**k, "the number of words is wrong")
        checker.conclude("linear code", n, k, d, q)
        checker.conclude("at least", n, d, q, self.bound)
        if k == n or self.combinations >= q ** (n - k - 1):  # it gives no greater dimension
            checker.conclude("Gilbert-Varshamov", n, d, q, self.bound)

    def _say(self) -> str:
        n, k, d, q = self.n, self.k, self.d, self.q
        so = rf"So ${largest(n, d, q)} \ge {power(q, k, self.bound)}$."
        if d == 1:
            return f"Every subspace of dimension ${number(k)}$ has distance at least $1$. {so}"
        opening = (
            f"Build a check matrix over ${field_name(q)}$ with {count(n - k, 'row')} "
            f"and {count(n, 'column')}"
        )
        if d == 2:
            choice = ", none of which is zero. Then no word of weight $1$ is in the code, so it"
        else:
            forbidden = f"a combination of ${number(d - 2)}$ or fewer earlier ones"
            if d == 3:
                forbidden = "zero or a multiple of an earlier one"
            columns = power(q, n - k, q ** min(abs(n - k), 64))
            choice = (
                f", one column at a time, so that none is {forbidden}. The coefficients that give "
                f"a forbidden column form a word of length ${number(n - 1)}$ and weight at most "
                f"${number(d - 2)}$. So at most ${number(self.combinations)}$ of the ${columns}$ "
                "possible columns are ever forbidden, and the choice never runs out. Any "
                f"${number(d - 1)}$ columns are then independent, so the code"
            )
        return (
            f"{opening}{choice} has distance at least ${number(d)}$, and its dimension is at least "
            f"${number(k)}$. {so}"
        )
