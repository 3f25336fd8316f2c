"""What the proofs of `ecc.bounds` prove.

Each statement is checked like a step, against the facts that the steps established. That ties
`bound`, `holds` and `tight` to the argument. A statement that names a bound also needs the number
to be that bound's own, since a weaker one can be proved as validly from the same kinds of step.
"""

from __future__ import annotations

from typing import Literal

from ecc_sym.proofs import averaging
from ecc_sym.proofs.checker import LARGEST_SPACE, Checker, require
from ecc_sym.proofs.codes import Given, Name, require_field_order
from ecc_sym.proofs.counting import Parameters, hold_to_claim, largest, some_code
from ecc_sym.proofs.notation import count, field_name, number
from ecc_sym.proofs.reductions import linear
from ecc_sym.proofs.step import Statement

UpperName = Literal["Singleton", "Hamming", "Plotkin", "Johnson", "Elias-Bassalygo", "Delsarte"]


def _block(n: int, size: int, d: int, q: int) -> str:
    return f"({number(n)}, {number(size, q)}, {number(d)})_{{{number(q)}}}"


def _need_code(checker: Checker, name: str, n: int, d: int, q: int, size: int | None) -> Given:
    code: Given = checker.need("code", name)
    require((code.n, code.q, code.size) == (n, q, size), "n, q or the size is not the code's")
    checker.need("exact distance", name, d)
    return code


class UpperBound(Statement, rule="upper bound"):
    """`holds` and `tight` compare `size`, if there is one, with the bound."""

    name: UpperName
    n: int
    d: int
    q: int
    size: int | None
    code: Name | None
    bound: int
    holds: bool
    tight: bool | None
    ruled_out: bool  # the size satisfies the bound, but a further step excludes it

    def _check(self, checker: Checker) -> None:
        n, d, q, size = self.n, self.d, self.q, self.size
        checker.parameters(n, d, q)
        source = checker.need("at most", n, d, q, self.bound)
        if self.name in ("Plotkin", "Johnson"):  # whose usual forms include those reductions
            source = source.removesuffix(", derived")
        require(source == self.name, "the steps prove another bound than the one named")
        require(self._is_the_bound(checker), "the bound of that name is another number")
        hold_to_claim(checker, n, d, q)
        if self.code is not None:
            _need_code(checker, self.code, n, d, q, size)
            if self.name == "Singleton":
                checker.need("images", self.code, n - d + 1)
        if self.ruled_out:
            require(
                self.tight and self.code is None, "only parameters that are tight are ruled out"
            )
            checker.need("at most", n, d, q, self.bound - 1)
        if size is None:
            require(self.holds and self.tight is None, "no size was given to compare")
            return
        require(size >= 1, "a code has at least one word")
        require(self.holds == (size <= self.bound), "'holds' is wrong")
        if self.name == "Hamming":
            tight = size * checker.need("packing", n, d, q) == q**n
        else:
            tight = size == self.bound
        require(self.tight is tight, "'tight' is wrong")

    def _is_the_bound(self, checker: Checker) -> bool:
        n, d, q = self.n, self.d, self.q
        if self.name == "Plotkin":
            return self.bound == min(averaging.plotkin_values(n, d, q))
        if self.name == "Johnson":
            return self.bound == min(averaging.johnson_values(n, d, q, checker))
        if self.name == "Elias-Bassalygo":
            return self.bound == averaging.bassalygo_value(n, d, q, checker)
        if self.name == "Delsarte":
            checker.need("optimum", n, d, q, self.bound)
        return True  # the steps of the other two leave no choice

    def _say(self) -> str:
        n, d, q = self.n, self.d, self.q
        opening = (
            f"By the {self.name.replace('-', '–')} bound, a {some_code(n, d, q)} has at most "
            rf"{count(self.bound, 'word', q)}: ${largest(n, d, q)} \le {number(self.bound, q)}$."
        )
        if self.size is None:
            return opening
        parameters = f"${_block(n, self.size, d, q)}$"
        if not self.holds:
            return f"{opening} So there is no {parameters} code."
        title = {"Singleton": "MDS", "Hamming": "perfect"}.get(self.name)
        if self.tight:
            relation = "the bound with equality"
        elif self.size == self.bound:  # Hamming's, whose quotient was rounded down
            relation = "the bound with that many words, but spheres about them leave gaps"
        else:
            relation = "the bound" + (", but not with equality" if title else "")
        verb = "meet" if self.tight else "satisfy"
        if self.code is not None:
            verb = "meets" if self.tight else "satisfies"
            so = f": it is {'' if self.tight else 'not '}{title}" if title else ""
            return f"{opening} The {parameters} code ${self.code}$ {verb} {relation}{so}."
        so = f", so such a code would be {title}" if title and self.tight else ""
        closing = (
            "Yet there is none." if self.ruled_out else "This does not show that a code exists."
        )
        return f"{opening} The parameters {parameters} {verb} {relation}{so}. {closing}"


class LengthBound(Statement, rule="length bound"):
    """Griesmer's. If `greatest`, k was not given, and is the largest that the bound allows."""

    n: int | None
    k: int
    d: int
    q: int
    code: Name | None
    greatest: bool
    bound: int
    holds: bool
    tight: bool | None

    def _check(self, checker: Checker) -> None:
        n, k, d, q = self.n, self.k, self.d, self.q
        checker.need("length at least", k, d, q, self.bound)
        hold_to_claim(checker, n or 0, d, q)
        if n is None:
            nothing = self.code is None and self.tight is None and not self.greatest
            require(self.holds and nothing, "no length was given to compare")
            return
        checker.space(n, q)
        require(self.holds == (n >= self.bound), "'holds' is wrong")
        require(self.tight is (n == self.bound), "'tight' is wrong")
        if self.greatest:
            require(self.holds and self.code is None, "this dimension is not the greatest allowed")
            checker.need("too short for Griesmer", n, k + 1, d, q)
        if self.code is not None:
            require(k <= n, "the dimension exceeds the length")
            _need_code(checker, self.code, n, d, q, q**k).linear()

    def _say(self) -> str:
        opening = (
            f"By the Griesmer bound, a linear code over ${field_name(self.q)}$ of "
            f"dimension ${number(self.k)}$ and distance at least ${number(self.d)}$ has length at "
            f"least ${number(self.bound)}$."
        )
        if self.n is None:
            return opening
        if self.greatest:
            return f"{opening} At length ${number(self.n)}$ it allows no greater dimension."
        parameters = f"${linear(self.n, self.k, self.d, self.q)}$"
        if not self.holds:
            return f"{opening} So there is no linear {parameters} code."
        if self.code is not None:
            relation = "meets it with equality" if self.tight else "satisfies it"
            return f"{opening} The {parameters} code ${self.code}$ {relation}."
        relation = "meet it with equality" if self.tight else "satisfy it"
        return (
            f"{opening} The parameters {parameters} {relation}. "
            "This does not show that a code exists."
        )


class LowerBound(Parameters, Statement, rule="lower bound"):
    """Gilbert and Varshamov's. It `holds` if a code of the size asked is shown to exist."""

    size: int | None
    code: Name | None
    bound: int
    holds: bool
    tight: bool | None

    def _check(self, checker: Checker) -> None:
        (n, d, q), size = self._checked(checker), self.size
        checker.need("Gilbert-Varshamov", n, d, q, self.bound)
        hold_to_claim(checker, n, d, q)
        if self.code is not None:
            _need_code(checker, self.code, n, d, q, size)
        require(size is None or size >= 1, "a code has at least one word")
        exists = size is None or self.code is not None or size <= self.bound
        require(self.holds == exists, "'holds' is wrong")
        require(self.tight is (None if size is None else size == self.bound), "'tight' is wrong")

    def _say(self) -> str:
        n, d, q, size = self.n, self.d, self.q, self.size
        opening = (
            f"By the Gilbert–Varshamov bound, some {self._code()} has "
            rf"{count(self.bound, 'word', q)}: ${largest(n, d, q)} \ge {number(self.bound, q)}$."
        )
        if size is None:
            return opening
        if self.code is not None:
            relation = "more" if size > self.bound else "as many" if self.tight else "fewer"
            return f"{opening} The ${_block(n, size, d, q)}$ code ${self.code}$ has {relation}."
        if self.holds:
            return f"{opening} So there is one with {count(size, 'word', q)}."
        return f"{opening} It does not decide whether one has {count(size, 'word', q)}."


class Existence(Statement, rule="existence"):
    """Whether there is a linear code of dimension k, or else any code of a given size.

    If that is undecided, `least` and `most` are what is proved of the greatest size.
    """

    n: int
    k: int | None
    size: int | None
    d: int
    q: int
    holds: bool | None
    least: int | None
    most: int | None

    def _check(self, checker: Checker) -> None:
        n, k, d, q = self.n, self.k, self.d, self.q
        checker.space(n, q)
        require(d >= 1 and (k is None) != (self.size is None), "d and one of k and M are needed")
        if k is not None:
            require_field_order(q)
            require(0 <= k <= 2 * LARGEST_SPACE, "the dimension is out of range")
        size = self.size if k is None else q ** min(k, n + 1)
        assert size is not None
        require(size >= 1, "a code has at least one word")
        hold_to_claim(checker, n, d, q)
        require(self.holds is not None or self.least is not None, "nothing is claimed")
        if self.least is not None:
            checker.need("at least", n, d, q, self.least)
        if self.most is not None:
            checker.need("at most", n, d, q, self.most)
        if self.holds is None:
            assert self.least is not None
            require(self.most is not None and self.least < size <= self.most, "they do decide")
            require(size <= q**n, "there are not that many words")
        elif not self.holds and k is not None:
            checker.need("no linear code", n, k, d, q)
        elif not self.holds:
            require(self.most is not None and self.most < size, "the bound allows the code")
        elif checker.knows("code", "C"):
            code: Given = checker.need("code", "C")
            require((code.n, code.q) == (n, q) and code.size >= size, "this is another code")
            require(k is None or code.linear().dimension == k, "the code has another dimension")
            if size > 1:
                checker.need("distance", "C", d)
        elif k is not None:
            checker.need("linear code", n, k, d, q)
        else:
            require(self.least is not None and self.least >= size, "no such code is shown")

    def _say(self) -> str:
        n, d, q = self.n, self.d, self.q
        if self.k is None:
            wanted = f"{some_code(n, d, q)} with {count(self.size or 0, 'word', q)}"
        else:
            wanted = (
                f"linear $[{number(n)}, {number(self.k)}]$ code over ${field_name(q)}$"
                f" of distance at least ${number(d)}$"
            )
        if self.holds is not None:
            return f"There is {'a' if self.holds else 'no'} {wanted}."
        least, most = number(self.least or 0, q), number(self.most or 0, q)
        return (
            rf"${least} \le {largest(n, d, q)} \le {most}$. This does not decide whether there is "
            f"a {wanted}."
        )
