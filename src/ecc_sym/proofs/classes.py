"""A classification: its codes, that no two are equivalent, and that no class is missing.

A code with at most a automorphisms lies in a class of at least |G|/a codes. If these numbers, over
inequivalent codes of a family, add up to the size of the family, no class is left (the mass
formula). Further conditions, and a larger group, are then applied to the codes listed.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from ecc_sym.algebra import matrices
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.proofs import enumeration
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.code_counts import Group, group_order
from ecc_sym.proofs.codes import Word, Words, as_words, legend, read_field, read_span
from ecc_sym.proofs.derived import derive
from ecc_sym.proofs.least_form import condensed, least_form
from ecc_sym.proofs.maps import KINDS, Map, map_name, orbits_fixing
from ecc_sym.proofs.mass import FamilyOfCodes, Tally, say_sum
from ecc_sym.proofs.notation import count, listing, noun_for, number, word
from ecc_sym.proofs.step import Record, Statement, Step


class Conditions(Record):
    """What is asked of the codes, beside their family."""

    d: int = 1
    divisor: int = 1
    projective: bool = False
    lcd: bool = False

    def met_by(self, space: Subspace, checker: Checker) -> bool:
        if self.projective and not _is_projective(space):
            return False
        if self.d > 1 or self.divisor > 1:
            counts = enumeration.distribution(space.field, space.basis, checker)
            weights = [w for w in range(1, len(counts)) if counts[w]]
            if any(w < self.d or w % self.divisor for w in weights):
                return False
        return not self.lcd or not derive(space, ("hull",), checker).dimension

    def _say(self) -> str:
        asked = [f"minimum distance at least ${number(self.d)}$"] if self.d > 1 else []
        asked += [f"all weights divisible by ${number(self.divisor)}$"] if self.divisor > 1 else []
        asked += ["columns that are distinct projective points"] if self.projective else []
        asked += ["a zero hull"] if self.lcd else []
        return " with " + " and ".join(asked) if asked else ""


class Codes(FamilyOfCodes):
    """The codes of a family, under a group of maps."""

    group: Group

    @property
    def keeps_form(self) -> bool:
        """Whether the maps keep Σ xᵢ·yᵢ, by which the families are defined over every field."""
        return self.q <= 3 or self.group in ("permutation", "signed")

    def holds(self, space: Subspace, checker: Checker) -> bool:
        """Whether an [n, k] code is of the family."""
        family = self.family
        if family == "distance_2":
            return bool(derive(space, ("dual",), checker).basis.any(axis=0).all())
        if family == "distance_3":
            return _is_projective(derive(space, ("dual",), checker))
        if family in ("even", "doubly_even"):
            return enumeration.divisor(space, checker) % (2 if family == "even" else 4) == 0
        if family in ("self_orthogonal", "self_dual"):
            fits = family == "self_orthogonal" or self.n == 2 * self.k
            return fits and not space.gram(0, checker.budget).any()
        asked = Conditions(projective=family == "projective", lcd=family == "lcd")
        return asked.met_by(space, checker)


def _is_projective(space: Subspace) -> bool:
    columns = matrices.normalise_rows(space.field, space.basis.T)
    return bool(columns.any(axis=1).all()) and len(set(as_words(columns))) == space.length


def _form(
    space: Subspace, group: Group, maps: tuple[Map, ...], checker: Checker
) -> tuple[Words, int]:
    """The least matrix, and a bound on the automorphisms. `maps` keep the `condensed` code."""
    colouring, left_out = condensed(space, group, checker)
    moves = colouring.points.automorphisms(maps)
    form, paths = least_form(colouring, lambda path, _: orbits_fixing(moves, path, checker))
    return form, paths * left_out


class Survey(Step, rule="survey"):
    codes: Codes
    polynomial: int

    def _check(self, checker: Checker) -> None:
        codes = self.codes
        codes._checked(checker)
        on_form = codes.family in ("lcd", "self_orthogonal", "self_dual")
        require(codes.keeps_form or not on_form, "these maps do not keep the family")
        checker.define("survey", note=(codes, read_field(codes.q, self.polynomial)))

    def _say(self) -> str:
        codes = self.codes
        return (
            f"Sort the {codes._name()} into classes under {map_name(codes.group, True)}. Label "
            "each code below in every way that one fixed rule of colouring allows, and take the "
            "least matrix that results. Equivalent codes have the same least matrix, and each "
            "automorphism gives another way to reach it, so counting the ways bounds the group."
            + legend(codes.q, self.polynomial)
        )


class Representative(Step, rule="class"):
    number: int
    q: int
    generator: Words
    order: int
    maps: tuple[Map, ...] = ()  # they only shorten the check

    def _check(self, checker: Checker) -> None:
        codes, field = checker.need("survey")
        if self.number != 1:
            checker.need("class", self.number - 1)
        require((self.q, len(self.generator)) == (codes.q, codes.k), "q or the dimension is wrong")
        space = read_span(field, codes.n, self.generator, checker).linear()
        require(space.dimension == codes.k, "the rows are dependent")
        checker.define("class", self.number, note=(space, self.order))
        require(codes.holds(space, checker), "the code is not of the family")
        form, order = _form(space, codes.group, self.maps, checker)
        require(order == self.order, "the bound on the automorphisms is another")
        require(not checker.knows("form", form), "an earlier code has the same least matrix")
        checker.conclude("form", form)

    def _say(self) -> str:
        rows = listing((word(row, self.q) for row in self.generator), 4)
        code = f"spanned by {rows}" if self.generator else "the zero code"
        new = ", and no earlier code has its least matrix" if self.number > 1 else ""
        return (
            f"Code ${number(self.number)}$, {code}, is of this family. It has at most "
            f"{count(self.order, 'automorphism')}{new}."
        )


class Mass(Step, rule="mass"):
    whole: int
    tallies: tuple[Tally, ...]
    total: int

    def _check(self, checker: Checker) -> None:
        codes: Codes = checker.need("survey")[0]
        checker.need("code count", codes.family, codes.n, codes.k, codes.q, self.total)
        require(self.whole == group_order(codes.group, codes.n, codes.q), "the group is another")
        classes = sum(tally.classes for tally in self.tallies)
        orders = Counter(checker.need("class", i + 1)[1] for i in range(classes))
        listed = [(tally.order, tally.classes) for tally in self.tallies]
        require(sorted(listed) == sorted(orders.items()), "these are not the orders of the groups")
        require(all(a > 0 and self.whole % a == 0 for a in orders), "an order does not divide")
        mass = sum(self.whole // order * times for order, times in listed)
        require(mass == self.total, "the classes do not hold every code")
        checker.conclude("classes", codes, Conditions(), classes)
        checker.define("mass", note=classes)

    def _say(self) -> str:
        if not self.tallies:
            return "The family is empty, so it has no class."
        whole = number(self.whole)
        return (
            f"There are ${whole}$ maps, so a code with at most $a$ automorphisms has at least "
            f"${whole}/a$ codes in its class. No code above is equivalent to another, so the list "
            f"accounts for at least ${say_sum(self.whole, self.tallies)} = {number(self.total)}$ "
            "codes. That is the whole family: no class is missing, and each bound is the order."
        )


class Chosen(Step, rule="chosen classes"):
    conditions: Conditions
    numbers: Word

    def _check(self, checker: Checker) -> None:
        codes, asked, classes = checker.need("survey")[0], self.conditions, checker.need("mass")
        require(asked.d >= 1 and asked.divisor >= 1, "a condition is out of range")
        spaces = [checker.need("class", number)[0] for number in self.numbers]
        checker.define("chosen", note=(asked, spaces))
        checker.conclude("classes", codes, asked, len(spaces))
        met = []
        for i in range(1, classes + 1):
            checker.renew()
            space = checker.need("class", i)[0]
            if asked.met_by(space, checker):
                met.append(i)
            elif not codes.keeps_form:  # the hull then depends on the code, and not on its class
                excluded = not replace(asked, lcd=False).met_by(space, checker)
                require(excluded, "another code of a class left out may have a zero hull")
        require(tuple(met) == self.numbers, "other codes meet the conditions")

    def _say(self) -> str:
        if self.conditions == Conditions():
            return "Choose every code above."
        which = f"codes{self.conditions._say()}"
        if not self.numbers:
            return f"Testing each code above shows that the family has no {which}."
        chosen = f"{noun_for(len(self.numbers), 'code')} {listing(map(number, self.numbers), 12)}"
        return f"Test each code above, and choose {chosen}. Just these classes have {which}."


class Merged(Step, rule="merged classes"):
    group: Group
    maps: tuple[tuple[Map, ...], ...]  # for each code chosen
    classes: int

    def _check(self, checker: Checker) -> None:
        codes, (asked, spaces) = checker.need("survey")[0], checker.need("chosen")
        require(KINDS.index(codes.group) <= KINDS.index(self.group), "the group is no larger")
        require(len(self.maps) == len(spaces), "there is not one list of maps for each code")
        checker.conclude("classes", replace(codes, group=self.group), asked, self.classes)
        forms = set()
        for space, maps in zip(spaces, self.maps):
            checker.renew()
            forms.add(_form(space, self.group, maps, checker)[0])
        require(len(forms) == self.classes, "the number of classes is another")

    def _say(self) -> str:
        return (
            f"Label the codes chosen in the same way under {map_name(self.group, True)}. A least "
            "matrix determines its class, and comparing them leaves "
            f"{count(self.classes, 'class')}."
        )


class Classified(Statement, rule="classification"):
    codes: Codes
    conditions: Conditions
    classes: int

    def _check(self, checker: Checker) -> None:
        checker.need("classes", self.codes, self.conditions, self.classes)

    def _say(self) -> str:
        return (
            f"Up to {map_name(self.codes.group, True)}, the number of {self.codes._name()}"
            f"{self.conditions._say()} is ${number(self.classes)}$."
        )
