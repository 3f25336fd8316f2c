"""The steps of the Singleton and Hamming bounds, and what follows for perfect codes.

The fact ("at most", n, d, q, B) says that A_q(n, d) ≤ B: no code of length n over q symbols whose
words are at distance d or more has over B words. Its note names the bound that gave it.

A proof may treat codes of several lengths. So a step says which codes it is about, and its sentence
is true wherever it stands.
"""

from __future__ import annotations

from math import comb

from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.notation import count, listing, number, raised, series
from ecc_sym.proofs.step import Step


def largest(n: int, d: int, q: int) -> str:
    """The formula A_q(n, d)."""
    return f"A_{{{number(q)}}}({number(n)}, {number(d)})"


def power(base: int, exponent: int, value: int) -> str:
    """The formula base^exponent, with its value if that is short."""
    shown = raised(base, exponent)
    return shown if value > 10**15 else f"{shown} = {number(value)}"


def shell(n: int, i: int, q: int) -> str:
    """The formula for the number of words at distance exactly i from a given one."""
    choices = rf"\binom{{{number(n)}}}{{{number(i)}}}"
    return choices if q == 2 or i == 0 else rf"{choices} \cdot {raised(q - 1, i)}"


def some_code(n: int, d: int, q: int) -> str:
    """Prose such as "binary code of length 7 and distance at least 3"."""
    shape = f"code of length ${number(n)}$ and distance at least ${number(d)}$"
    named = {2: "binary", 3: "ternary"}.get(q)
    return f"{named} {shape}" if named else f"{shape} over {count(q, 'symbol')}"


def hold_to_claim(checker: Checker, n: int, d: int, q: int) -> None:
    """Reject a statement if a step before it makes a remark on another length or distance."""
    if checker.knows("goal"):
        require(checker.need("goal") == (n, d, q), "a step announces another claim")
    if checker.knows("divisibility test"):
        tested = checker.need("divisibility test")
        require(tested == (n, (d - 1) // 2, q), "the divisibility test is for other spheres")


class Parameters(Step):
    """A step about every code of length n and distance at least d over q symbols."""

    n: int
    d: int
    q: int

    def _checked(self, checker: Checker) -> tuple[int, int, int]:
        checker.parameters(self.n, self.d, self.q)
        return self.n, self.d, self.q

    def _code(self) -> str:
        return some_code(self.n, self.d, self.q)


class Deletion(Parameters, rule="deletion"):
    def _check(self, checker: Checker) -> None:
        checker.conclude("distinct images", *self._checked(checker))

    def _say(self) -> str:
        if self.d == 1:
            return f"In a {self._code()}, delete $d - 1 = 0$ positions: the words stay distinct."
        last = "position" if self.d == 2 else f"$d - 1 = {number(self.d - 1)}$ positions"
        return (
            f"In a {self._code()}, delete the last {last}. Two codewords differ in at least "
            f"{count(self.d, 'position')}, so they still differ in one that is kept: their images "
            "are distinct."
        )


class Singleton(Parameters, rule="singleton"):
    bound: int

    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        checker.need("distinct images", n, d, q)
        require(self.bound == q ** (n - d + 1), "the number of shorter words is wrong")
        checker.conclude("at most", n, d, q, self.bound, note="Singleton")

    def _say(self) -> str:
        kept = self.n - self.d + 1
        return (
            f"The images are words of length ${number(kept)}$, of which there are only "
            f"${power(self.q, kept, self.bound)}$. "
            rf"So ${largest(self.n, self.d, self.q)} \le {number(self.bound, self.q)}$."
        )


def sphere_size(n: int, radius: int, q: int, checker: Checker) -> int:
    checker.spend(radius * n * (q - 1).bit_length() // 8)
    total = term = 1
    for i in range(radius):
        term = term * ((n - i) * (q - 1)) // (i + 1)
        total += term
    return total


class SphereSize(Step, rule="sphere size"):
    n: int
    q: int
    radius: int
    size: int

    def _check(self, checker: Checker) -> None:
        n, q, radius = self.n, self.q, self.radius
        checker.space(n, q)
        require(0 <= radius <= n, "the radius must be from 0 to the length")
        require(self.size == sphere_size(n, radius, q, checker), "the sum is wrong")
        checker.conclude("sphere size", n, q, radius, self.size)

    def _say(self) -> str:
        n, q, radius = self.n, self.q, self.radius
        if radius == 0:
            return f"A sphere of radius $0$ holds {count(self.size, 'word')}, its centre."
        shown = range(radius + 1) if radius < 6 else (0, 1, 2, 3, 4, radius)
        total = series([shell(n, i, q) for i in shown], " + ", 6 if radius < 6 else 5)
        if radius < 6 and max(n, q) < 1000:
            total += " = " + " + ".join(number(comb(n, i) * (q - 1) ** i) for i in shown)
        symbols = "" if q == 2 else f", and one of ${number(q - 1)}$ other symbols at each"
        word = "binary word" if q == 2 else "word"
        return (
            f"A {word} at distance $i$ from a given one is fixed by choosing $i$ of the "
            f"{count(n, 'position')}{symbols}. So a sphere of radius ${number(radius)}$ holds "
            f"${total} = {number(self.size, q)}$ words."
        )


class DisjointSpheres(Parameters, rule="disjoint spheres"):
    radius: int

    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        require(self.radius == (d - 1) // 2, "the radius is not ⌊(d − 1)/2⌋")
        checker.conclude("disjoint spheres", n, d, q, self.radius)

    def _say(self) -> str:
        t, d = number(self.radius), number(self.d)
        return (
            rf"In a {self._code()}, the spheres of radius $t = \lfloor ({d} - 1)/2 \rfloor = {t}$ "
            "about the codewords are disjoint: by the triangle inequality, a word in two of them "
            f"would put their centres at distance at most ${t} + {t} < {d}$."
        )


class SpherePacking(Parameters, rule="sphere packing"):
    sphere: int
    bound: int

    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        checker.need("disjoint spheres", n, d, q, (d - 1) // 2)
        checker.need("sphere size", n, q, (d - 1) // 2, self.sphere)
        require(0 <= q**n - self.bound * self.sphere < self.sphere, "the quotient is wrong")
        checker.conclude("at most", n, d, q, self.bound, note="Hamming")
        checker.conclude("packing", n, d, q, note=self.sphere)

    def _say(self) -> str:
        space, sphere = raised(self.q, self.n), number(self.sphere, self.q)
        return (
            rf"The spheres about $M$ codewords hold $M \cdot {sphere}$ different words, out of "
            rf"${space}$ in all. So ${largest(self.n, self.d, self.q)} \le "
            rf"\lfloor {space}/{sphere} \rfloor = {number(self.bound, self.q)}$."
        )


class Divisibility(Step, rule="divisibility"):
    n: int
    q: int
    radius: int
    sphere: int
    remainder: int

    def _check(self, checker: Checker) -> None:
        checker.need("sphere size", self.n, self.q, self.radius, self.sphere)
        checker.space(self.n, self.q)
        require(self.remainder == pow(self.q, self.n, self.sphere), "the remainder is wrong")
        checker.define("divisibility test", note=(self.n, self.radius, self.q))

    def _say(self) -> str:
        space, sphere = raised(self.q, self.n), number(self.sphere, self.q)
        if self.remainder:
            return (
                f"${sphere}$ does not divide ${space}$ (the remainder is "
                f"${number(self.remainder)}$), so spheres of radius ${number(self.radius)}$ "
                f"cannot fill the space: no code of length ${number(self.n)}$ and distance "
                f"${number(2 * self.radius + 1)}$ or ${number(2 * self.radius + 2)}$ over "
                f"{count(self.q, 'symbol')} is perfect."
            )
        return (
            f"${sphere}$ divides ${space}$, as it must if spheres of radius "
            f"${number(self.radius)}$ are to fill the space. That alone does not show they can."
        )


class _Imperfect(Parameters):
    """No code fills the space with its spheres, so the Hamming bound drops by one."""

    size: int

    def _rule_out(self, checker: Checker) -> None:
        n, d, q = self.n, self.d, self.q
        sphere = checker.need("packing", n, d, q)
        require(self.size * sphere == q**n, "a code of this size would not be perfect")
        require(self.size > 1, "one word has no distance")
        checker.conclude("at most", n, d, q, self.size - 1, note="perfect codes")

    def _suppose(self) -> str:
        return f"With {count(self.size, 'word', self.q)}, a {self._code()} would be perfect"

    def _so(self) -> str:
        return f"So ${largest(self.n, self.d, self.q)} < {number(self.size, self.q)}$."


class OddDistance(_Imperfect, rule="perfect codes have odd distance"):
    def _check(self, checker: Checker) -> None:
        self._rule_out(checker)
        require(self.d % 2 == 0, "the distance is odd")

    def _say(self) -> str:
        half = number(self.d // 2)
        return (
            f"{self._suppose()}. But take a word at distance ${half}$ from one codeword. It is at "
            f"distance at least ${number(self.d)} - {half} = {half}$ from every other, and so lies "
            f"in no sphere of radius ${number(self.d // 2 - 1)}$. {self._so()}"
        )


class Lloyd(_Imperfect, rule="lloyd"):
    zeros: tuple[int, ...]

    def _check(self, checker: Checker) -> None:
        self._rule_out(checker)
        n, q, t = self.n, self.q, (self.d - 1) // 2
        checker.spend(n * (t + 1) * (1000 + t * t * (n * q).bit_length()))
        zeros = []
        for x in range(1, n + 1):
            value = 0
            for j in range(t + 1):
                checker.budget.check()
                value += (-1) ** j * (q - 1) ** (t - j) * comb(x - 1, j) * comb(n - x, t - j)
            if value == 0:
                zeros.append(x)
        require(tuple(zeros) == self.zeros, "these are not the zeros of the Lloyd polynomial")
        require(len(zeros) < t, "the Lloyd polynomial has all the zeros that it should")

    def _say(self) -> str:
        n, t = number(self.n), number((self.d - 1) // 2)
        weight = "" if self.q == 2 else rf" \cdot {number(self.q - 1)}^{{{t}-j}}"
        found = f"only {listing(map(number, self.zeros))}" if self.zeros else "none"
        return (
            f"{self._suppose()}. By Lloyd's theorem, "
            rf"$L(x) = \sum_{{j}} (-1)^j{weight} \cdot \binom{{x-1}}{{j}} \cdot "
            rf"\binom{{{n}-x}}{{{t}-j}}$ would then have ${t}$ distinct zeros among "
            rf"$1, \dots, {n}$. Trying each finds {found}. {self._so()}"
        )
