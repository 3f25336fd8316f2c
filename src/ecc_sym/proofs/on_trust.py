"""Claims about classes that rest on the word of a search, and so never verify.

A family may have no mass formula. And a classification in version 1 of the format holds only the
orders of the groups: its sum is checked, and the proof then ends as not rechecked.
"""

from __future__ import annotations

from ecc_sym.errors import SearchLimitError
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.code_counts import Group, group_order
from ecc_sym.proofs.maps import map_name
from ecc_sym.proofs.mass import FamilyOfCodes, Tally, say_sum
from ecc_sym.proofs.notation import count, number
from ecc_sym.proofs.step import Record, Statement, Step


class OrbitSizes(FamilyOfCodes, Step, rule="orbit-sizes"):
    """The number of codes in the classes that the search reports."""

    group: Group
    whole: int
    tallies: tuple[Tally, ...]
    mass: int

    def _check(self, checker: Checker) -> None:
        codes = self._checked(checker)
        require(self.whole == group_order(self.group, self.n, self.q), "the group's order is wrong")
        checker.spend(len(self.tallies) * (self.whole.bit_length() // 30 + 1) ** 2)
        for tally in self.tallies:
            require(tally.classes > 0 and tally.order > 0, "a count or an order is not positive")
            require(self.whole % tally.order == 0, "an order does not divide that of the group")
        mass = sum(t.classes * (self.whole // t.order) for t in self.tallies)
        require(mass == self.mass, "the sizes of the classes have another sum")
        classes = sum(t.classes for t in self.tallies)
        checker.conclude("mass", *codes, self.group, classes, mass)
        raise SearchLimitError("it holds no codes, so it rests on the search; classify them again")

    def _say(self) -> str:
        whole, classes = number(self.whole), sum(t.classes for t in self.tallies)
        distinct = ", no two alike," if classes > 1 else ""
        return (
            "Taken from the search, and not rechecked: it lists "
            f"{count(classes, 'class')} of such codes{distinct} under "
            f"the ${whole}$ {map_name(self.group, True)}, and the order of each group. "
            f"A class whose group has order $a$ holds ${whole}/a$ codes, so together they hold "
            f"${say_sum(self.whole, self.tallies)} = {number(self.mass)}$."
        )


class Selection(Record):
    """What the search went on to make of the classes that the formula covers."""

    group: Group
    classes: int


class Complete(FamilyOfCodes, Statement, rule="complete-classification"):
    """No class is missing."""

    group: Group
    classes: int
    total: int
    selection: Selection | None

    def _check(self, checker: Checker) -> None:
        codes = self.family, self.n, self.k, self.q
        checker.need("code count", *codes, self.total)
        checker.need("mass", *codes, self.group, self.classes, self.total)
        if self.selection is not None:
            require(0 <= self.selection.classes <= self.classes, "more is selected than was found")

    def _say(self) -> str:
        claim = (
            f"No class is missing: given what is taken from the search, the {self._name()} form "
            f"{count(self.classes, 'class')} under {map_name(self.group, True)}."
        )
        if (kept := self.selection) is None:
            return claim
        return (
            f"{claim} That those with every property asked for form "
            f"{count(kept.classes, 'class')} under {map_name(kept.group, True)} is also taken "
            "from the search."
        )


class Searched(Step, rule="exhaustive-search"):
    """A search that no formula backs."""

    def _check(self, checker: Checker) -> None:
        raise SearchLimitError("no mass formula is known, so completeness rests on the search")

    def _say(self) -> str:
        return (
            "The search is exhaustive: every such code shortens to one of the dimension below, "
            "and every extension of those is accounted for. Nothing here rechecks it."
        )


class RestsOnSearch(Statement, rule="searched-classification"):
    """The number of classes, on the word of the search alone."""

    n: int
    k: int
    q: int
    group: Group
    classes: int

    holds = None

    def _check(self, checker: Checker) -> None:
        Searched()._check(checker)

    def _say(self) -> str:
        codes = FamilyOfCodes("all", self.n, self.k, self.q)._name()
        return (
            f"The search found {count(self.classes, 'class')} of {codes} with the properties "
            f"asked for, under {map_name(self.group, True)}. No mass formula is known for these "
            "codes, so completeness rests on the search."
        )
