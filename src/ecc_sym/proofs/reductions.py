"""Steps that carry a bound from one length and distance to another, and the linear bounds.

The fact ("no linear code", n, k, d, q) says that no [n, k] code over GF(q) has distance d or more.
"""

from __future__ import annotations

from ecc_sym.proofs.checker import LARGEST_SPACE, Checker, require
from ecc_sym.proofs.codes import require_field_order
from ecc_sym.proofs.counting import Parameters, largest, power, some_code
from ecc_sym.proofs.notation import count, number, raised, series
from ecc_sym.proofs.step import Step


def linear(n: int, k: int, d: int, q: int) -> str:
    """The formula [n, k, d]_q."""
    return f"[{number(n)}, {number(k)}, {number(d)}]_{{{number(q)}}}"


def _derived(source: str) -> str:
    return source.removesuffix(", derived") + ", derived"


class TooFar(Parameters, rule="distance exceeds length"):
    def _check(self, checker: Checker) -> None:
        checker.space(self.n, self.q)
        require(self.d > self.n, "the distance does not exceed the length")
        checker.conclude("at most", self.n, self.d, self.q, 1, note="length")

    def _say(self) -> str:
        return (
            f"Two words of length ${number(self.n)}$ cannot differ in "
            f"{count(self.d, 'position')}. So ${largest(self.n, self.d, self.q)} = 1$."
        )


class Puncturing(Parameters, rule="puncturing"):
    positions: int
    bound: int

    def _check(self, checker: Checker) -> None:
        n, d, q, gone = self.n, self.d, self.q, self.positions
        checker.space(n, q)
        require(0 < gone < d, "from 1 to d − 1 positions can be deleted")
        source = checker.need("at most", n - gone, d - gone, q, self.bound)
        checker.conclude("at most", n, d, q, self.bound, note=_derived(source))

    def _say(self) -> str:
        n, d, q, gone = self.n, self.d, self.q, self.positions
        return (
            f"Puncture a {self._code()}: deleting {count(gone, 'position')} loses no word, and "
            rf"lowers the distance by at most ${number(gone)}$. So ${largest(n, d, q)} \le "
            rf"{largest(n - gone, d - gone, q)} \le {number(self.bound, q)}$."
        )


class Shortening(Parameters, rule="shortening"):
    positions: int
    shorter: int
    bound: int

    def _check(self, checker: Checker) -> None:
        (n, d, q), gone = self._checked(checker), self.positions
        require(0 < gone < n, "from 1 to n − 1 positions can be removed")
        source = checker.need("at most", n - gone, d, q, self.shorter)
        require(self.bound == q**gone * self.shorter, "the product is wrong")
        checker.conclude("at most", n, d, q, self.bound, note=_derived(source))

    def _say(self) -> str:
        n, d, q, gone = self.n, self.d, self.q, self.positions
        groups = number(q) if gone == 1 else raised(q, gone)
        return (
            f"Shorten a {self._code()}: sort its words into ${groups}$ groups by their last "
            f"{'symbol' if gone == 1 else count(gone, 'symbol')}. With that ending removed, each "
            f"group is a code of length ${number(n - gone)}$ and distance at least "
            rf"${number(d)}$. So ${largest(n, d, q)} \le {groups} \cdot "
            rf"{number(self.shorter, q)} = {number(self.bound, q)}$."
        )


class ParityBit(Step, rule="parity bit"):
    n: int
    d: int
    bound: int

    def _check(self, checker: Checker) -> None:
        require(self.d % 2 == 1 and self.n >= 1, "the distance is not odd")
        source = checker.need("at most", self.n + 1, self.d + 1, 2, self.bound)
        checker.conclude("at most", self.n, self.d, 2, self.bound, note=_derived(source))

    def _say(self) -> str:
        return (
            f"Add a parity bit to each word of a {some_code(self.n, self.d, 2)}. All distances "
            f"become even, and so at least ${number(self.d + 1)}$. So "
            rf"${largest(self.n, self.d, 2)} \le {largest(self.n + 1, self.d + 1, 2)} \le "
            f"{number(self.bound, 2)}$."
        )


def _early_terms(k: int, d: int, q: int) -> list[int]:
    """The terms of Griesmer's sum that are above 1; all later ones are 1."""
    terms: list[int] = []
    while d > 1 and len(terms) < min(k, 64):
        terms.append(d)
        d = -(-d // q)
    return terms


def griesmer_length(k: int, d: int, q: int) -> int:
    early = _early_terms(k, d, q)
    return sum(early) + k - len(early)


class Griesmer(Step, rule="griesmer"):
    k: int
    d: int
    q: int
    length: int

    def _check(self, checker: Checker) -> None:
        require(1 <= self.k <= 2 * LARGEST_SPACE, "the dimension is out of range")
        require(1 <= self.d <= LARGEST_SPACE, "the distance is out of range")
        require_field_order(self.q)
        require(self.length == griesmer_length(self.k, self.d, self.q), "the sum is wrong")
        checker.conclude("length at least", self.k, self.d, self.q, self.length)

    def _say(self) -> str:
        k, d, q = number(self.k), number(self.d), number(self.q)
        terms = [number(term) for term in _early_terms(self.k, self.d, self.q)]
        ones = self.k - len(terms)
        terms += ["1"] * ones if ones <= 8 else [rf"{number(ones)} \cdot 1"]
        total = f"{series(terms, ' + ', 16)} = " if len(terms) > 1 else ""
        return (
            "By Griesmer's theorem, deleting the support of a lightest word of a linear "
            r"$[n, k, d]_q$ code leaves an $[n - d, k - 1]$ code of distance at least "
            rf"$\lceil d/q \rceil$. Repeat this from $k = {k}$ and $d = {d}$ over $\mathrm{{GF}}"
            rf"({q})$: then $n \ge \sum_{{i < {k}}} \lceil {d}/{q}^i \rceil = {total}"
            f"{number(self.length)}$."
        )


class LinearParameters(Step):
    """A step about every linear [n, k] code over GF(q) of distance at least d."""

    n: int
    k: int
    d: int
    q: int

    def _checked(self, checker: Checker) -> tuple[int, int, int, int]:
        checker.space(self.n, self.q)
        require_field_order(self.q)
        require(1 <= self.k <= 2 * LARGEST_SPACE and self.d >= 1, "k or d is out of range")
        return self.n, self.k, self.d, self.q

    def _rule_out(self, checker: Checker) -> None:
        checker.conclude("no linear code", self.n, self.k, self.d, self.q)

    def _name(self) -> str:
        return linear(self.n, self.k, self.d, self.q)

    def _so(self) -> str:
        return f"So there is no linear ${self._name()}$ code."


class TooShort(LinearParameters, rule="too short"):
    length: int

    def _check(self, checker: Checker) -> None:
        n, k, d, q = self._checked(checker)
        checker.need("length at least", k, d, q, self.length)
        require(n < self.length, "the length is enough")
        checker.conclude("too short for Griesmer", n, k, d, q)
        self._rule_out(checker)

    def _say(self) -> str:
        return f"But ${number(self.n)} < {number(self.length)}$. {self._so()}"


class TooManyWords(LinearParameters, rule="too many words"):
    bound: int

    def _check(self, checker: Checker) -> None:
        n, k, d, q = self._checked(checker)
        checker.need("at most", n, d, q, self.bound)
        size = q ** min(k, n + 1)  # no bound that is worth stating exceeds q^n
        require(size > self.bound, "the bound allows that many words")
        self._rule_out(checker)

    def _say(self) -> str:
        small = 0 <= self.k * self.q.bit_length() <= 100
        size = power(self.q, self.k, self.q**self.k if small else 1 << 100)
        return (
            f"A linear code of dimension ${number(self.k)}$ has ${size}$ words, which is more than "
            f"${number(self.bound, self.q)}$. {self._so()}"
        )


class Residual(LinearParameters, rule="residual code"):
    def _check(self, checker: Checker) -> None:
        n, k, d, q = self._checked(checker)
        checker.need("no linear code", n - d, k - 1, -(-d // q), q)
        self._rule_out(checker)

    def _say(self) -> str:
        n, k, d, q = self.n, self.k, self.d, self.q
        return (
            f"Suppose that there is a linear ${self._name()}$ code. (If its distance is greater, "
            f"set positions to zero until it is ${number(d)}$.) By the residual code theorem, "
            f"deleting the support of a word of weight ${number(d)}$ leaves a linear "
            f"${linear(n - d, k - 1, -(-d // q), q)}$ code, which was ruled out above. {self._so()}"
        )
