"""The two sides of a mass formula, as a proof holds them: a family's size, and groups' orders."""

from __future__ import annotations

from ecc_sym.algebra.field import prime_power
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.code_counts import Family, count_codes, counting_work
from ecc_sym.proofs.notation import field_name, number, series
from ecc_sym.proofs.step import Record, Step

_FAMILIES = {  # how each is named, and what counts it
    "all": ("{}", "the Gaussian binomial coefficient"),
    "distance_2": ("{} of distance at least $2$", "inclusion and exclusion on the dual's columns"),
    "distance_3": ("{} of distance at least $3$", "counting the dual's columns as distinct points"),
    "projective": ("projective {}", "counting the columns as distinct points that span"),
    "lcd": ("LCD {}", "Sendrier's formula for the dimension of the hull"),
    "self_orthogonal": ("self-orthogonal {}", "the formula for totally singular subspaces"),
    "self_dual": ("self-dual {}", "the formula for totally singular subspaces of half the length"),
    "even": ("even {}", "the formula for subspaces on which the weight is even"),
    "doubly_even": ("doubly-even {}", "the formula for singular subspaces of half the weight"),
}


class FamilyOfCodes(Record):
    """The [n, k] codes of a family over GF(q)."""

    family: Family
    n: int
    k: int
    q: int

    def _checked(self, checker: Checker) -> tuple[Family, int, int, int]:
        """Reject parameters at which no formula counts the family."""
        family, n, k, q = self.family, self.n, self.k, self.q
        checker.space(n, q)
        require(q < 1 << 256 and prime_power(q), "q must be the order of a field, below 2^256")
        require(0 <= k <= n, "the dimension must be from 0 to the length")
        fields = {"even": (2, 4), "doubly_even": (2,)}.get(family, (q,))
        require(q in fields, "this family has no formula over this field")
        return family, n, k, q

    def _name(self) -> str:
        codes = f"$[{number(self.n)}, {number(self.k)}]$ codes over ${field_name(self.q)}$"
        return _FAMILIES[self.family][0].format(codes)


class CodeCount(FamilyOfCodes, Step, rule="code-count"):
    """The number of codes in a family, by a closed formula."""

    total: int

    def _check(self, checker: Checker) -> None:
        family, n, k, q = self._checked(checker)
        checker.conclude("code count", family, n, k, q, self.total)
        checker.spend(counting_work(family, n, k, q))
        require(count_codes(family, n, k, q) == self.total, "the number of codes is wrong")

    def _say(self) -> str:
        formula = _FAMILIES[self.family][1]
        return f"The number of {self._name()} is ${number(self.total)}$, by {formula}."


class Tally(Record):
    """How many of the classes have a group of one order."""

    order: int
    classes: int


def say_sum(whole: int, tallies: tuple[Tally, ...]) -> str:
    terms = [rf"\frac{{{number(t.classes)}}}{{{number(t.order)}}}" for t in tallies]
    return rf"{number(whole)} \cdot ({series(terms or ['0'], ' + ')})"
