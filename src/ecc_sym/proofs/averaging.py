"""The steps of the bounds that count one thing in two ways: Plotkin, Johnson, Elias–Bassalygo."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import comb

from ecc_sym.proofs.checker import Checker, require, space_fits
from ecc_sym.proofs.counting import Parameters, largest, shell, sphere_size
from ecc_sym.proofs.notation import count, number, raised


def _plotkin_directly(n: int, d: int, q: int) -> int:
    excess = q * d - (q - 1) * n
    require(excess > 0, "the distance is not above (1 − 1/q)·n")
    return 2 * (d // excess) if q == 2 else q * d // excess


def plotkin_values(n: int, d: int, q: int) -> Iterator[int]:
    """Plotkin's bound is the least of these: at the last few lengths where it applies."""
    longest = min(n, (q * d - 1) // (q - 1))
    for m in range(max(d, longest - 3), longest + 1):
        yield q ** (n - m) * _plotkin_directly(m, d, q)
    if q == 2 and d % 2 and space_fits(n + 1, q):
        yield from plotkin_values(n + 1, d + 1, q)


class Plotkin(Parameters, rule="plotkin"):
    bound: int
    goal: tuple[int, ...] = ()  # the length and distance of the claim, if they are not these

    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        require(self.bound == _plotkin_directly(n, d, q), "the quotient is wrong")
        if self.goal:
            require(len(self.goal) == 2 and self.goal != (n, d), "the goal is no other code")
            parity = self.goal[1] != d
            require(not parity or (q, d % 2, self.goal[1]) == (2, 0, d - 1), "no parity bit helps")
            require(self.goal[0] + parity >= n, "the goal is a shorter code")
            checker.define("goal", note=(*self.goal, q))
        checker.conclude("at most", n, d, q, self.bound, note="Plotkin")

    def _plan(self) -> str:
        if not self.goal:
            return ""
        (n, d), q = self.goal, self.q
        share = "half" if q == 2 else f"${number(q - 1)}/{number(q)}$ of"
        need = (
            f"Plotkin's count needs the distance to exceed {share} the length, and at length "
            f"${number(n)}$ the distance ${number(d)}$ does not. "
            if q * d <= (q - 1) * n
            else ""
        )
        moves = ["a parity bit"] if d != self.d else []
        moves += ["shortening"] if n + self.d - d > self.n else []
        return (
            f"{need}We will reduce the question of ${largest(n, d, q)}$, by {' and '.join(moves)}, "
            f"to that of ${largest(self.n, self.d, q)}$, which we bound first. "
        )

    def _say(self) -> str:
        n, d, q = self.n, self.d, self.q
        average = Fraction((q - 1) * n, q)
        quotient = f"{number(d)}/({number(d)} - {number(average)})"
        if q == 2:
            finish = (
                r"For odd $M$ a position gives at most $(M^2 - 1)/2$, and the same bound holds for "
                rf"$M + 1$. Either way an even number is bounded, so ${largest(n, d, q)} \le 2 "
                rf"\cdot \lfloor {number(d)}/(2 \cdot {number(d)} - {number(n)}) \rfloor = "
                f"{number(self.bound)}$."
            )
        else:
            finish = (
                rf"So ${largest(n, d, q)} \le \lfloor {quotient} \rfloor = {number(self.bound)}$."
            )
        return (
            f"{self._plan()}Let a {self._code()} have $M$ words, and add up the distances over "
            rf"all ordered pairs. Pair by pair, the sum is at least ${number(d)} \cdot M(M - 1)$. "
            rf"A position gives at most $(1 - 1/{number(q)}) \cdot M^2$, when its symbols are "
            rf"evenly spread, so the sum is at most $M^2 \cdot {number(average)}$. As "
            rf"${number(d)} > {number(average)}$, this gives $M \le {quotient}$. {finish}"
        )


def _of_one_weight(n: int, d: int, q: int, weight: int, checker: Checker) -> int:
    least = (d + 1) // 2
    require(least <= weight <= n, "the weight is out of range")
    checker.spend((weight - least) * n * q.bit_length() // 8)
    most = (n - weight + least) * (q - 1 if d % 2 else 1) // least
    for w in range(least + 1, weight + 1):
        most = most * (n - weight + w) * (q - 1) // w
    return most


class ConstantWeight(Parameters, rule="constant weight"):
    weight: int
    bound: int

    def _check(self, checker: Checker) -> None:
        (n, d, q), weight = self._checked(checker), self.weight
        most = _of_one_weight(n, d, q, weight, checker)
        require(self.bound == most, "the recursion gives another number")
        checker.conclude("of one weight", n, d, q, weight, self.bound)

    def _say(self) -> str:
        n, d, q, w = self.n, self.d, self.q, self.weight
        opening = (
            f"At most {count(self.bound, 'word')} of length ${number(n)}$ and weight "
            f"${number(w)}$ over {count(q, 'symbol')} can be at distance ${number(d)}$ or more "
            "from each other"
        )
        if 2 * w == d:
            return (
                f"{opening}: their supports are disjoint, and "
                rf"$\lfloor {number(n)}/{number(w)} \rfloor = {number(self.bound)}$."
            )
        places = number(n) if q == 2 else rf"{number(n)} \cdot {number(q - 1)}"
        if 2 * w == d + 1:
            return (
                f"{opening}: no two have the same non-zero symbol in the same position, and "
                rf"$\lfloor {places}/{number(w)} \rfloor = {number(self.bound)}$."
            )
        factor = "n" if q == 2 else rf"n \cdot {number(q - 1)}"
        return (
            f"{opening}. This is Johnson's recursion for the most such words, "
            rf"$T(n, w) \le \lfloor {factor} \cdot T(n - 1, w - 1)/w \rfloor$, which counts them "
            f"by their non-zero symbols, taken down to $w = {number((d + 1) // 2)}$."
        )


def johnson_values(n: int, d: int, q: int, checker: Checker) -> Iterator[int]:
    """Johnson's bound is the least of these: for an even binary d, also the punctured code's."""
    t = (d - 1) // 2
    neighbours = _of_one_weight(n, d, q, d, checker) if d % 2 else 0
    share = Fraction(_outside(n, d, q, neighbours), _of_one_weight(n, d, q, t + 1, checker))
    yield q**n // (sphere_size(n, t, q, checker) + share)
    if q == 2 and d % 2 == 0:
        yield from johnson_values(n - 1, d - 1, q, checker)


def _outside(n: int, d: int, q: int, neighbours: int) -> int:
    t = (d - 1) // 2
    return max(0, comb(n, t + 1) * (q - 1) ** (t + 1) - comb(d, t) * neighbours)


class Johnson(Parameters, rule="johnson"):
    sphere: int
    neighbours: int  # bounds the codewords at distance d from a codeword; 0 if d is even
    sharing: int  # bounds the codewords at distance t + 1 from any word
    outside: int  # at least this many words at distance t + 1 from a codeword are in no sphere
    bound: int

    def _check(self, checker: Checker) -> None:
        (n, d, q), t = self._checked(checker), (self.d - 1) // 2
        checker.need("disjoint spheres", n, d, q, t)
        checker.need("sphere size", n, q, t, self.sphere)
        checker.need("of one weight", n, d, q, t + 1, self.sharing)
        if d % 2:
            checker.need("of one weight", n, d, q, d, self.neighbours)
        else:
            require(self.neighbours == 0, "with an even distance, no other sphere is that near")
        outside = _outside(n, d, q, self.neighbours)
        require(self.outside == outside, "the words in no sphere are miscounted")
        share = self.sphere + Fraction(self.outside, self.sharing)
        require(self.bound == q**n // share, "the quotient is wrong")
        checker.conclude("at most", n, d, q, self.bound, note="Johnson")

    def _say(self) -> str:
        n, d, q, t = self.n, self.d, self.q, (self.d - 1) // 2
        if d % 2:
            covered = (
                f"Only a codeword at distance ${number(d)}$ from it can have any of them in its "
                rf"own sphere, and then has $\binom{{{number(d)}}}{{{number(t)}}}$. With at most "
                f"{count(self.neighbours, 'such codeword')}, that leaves at least "
                f"${number(self.outside)}$ in no sphere."
            )
        else:
            covered = f"As the distance is even, all ${number(self.outside)}$ are in no sphere."
        return (
            f"In a {self._code()}, there are ${shell(n, t + 1, q)}$ words at distance "
            f"${number(t + 1)}$ from a codeword, just outside its sphere of radius ${number(t)}$. "
            f"{covered} Such a word is that close to at most {count(self.sharing, 'codeword')}. "
            "Counting these words with the spheres, "
            rf"${largest(n, d, q)} \le \lfloor {raised(q, n)}/({number(self.sphere)} + "
            rf"{number(self.outside)}/{number(self.sharing)}) \rfloor = {number(self.bound, q)}$."
        )


class CrowdedSphere(Parameters, rule="codewords in a sphere"):
    radius: int
    most: int

    def _check(self, checker: Checker) -> None:
        checker.parameters(self.n, self.d, self.q)
        reach, denominator = self._quantities()
        require(0 <= self.radius <= reach, "the radius is not from 0 to θn")
        require(denominator > 0, "r² − 2θnr + θnd is not positive")
        require(self.most == reach * self.d // denominator, "the quotient is wrong")
        checker.conclude("in a sphere", self.n, self.d, self.q, self.radius, self.most)

    def _quantities(self) -> tuple[Fraction, Fraction]:
        reach, r = Fraction((self.q - 1) * self.n, self.q), self.radius
        return reach, r * r - 2 * reach * r + reach * self.d

    def _say(self) -> str:
        reach, denominator = self._quantities()
        r = number(self.radius)
        return (
            rf"Take a code of length $n = {number(self.n)}$ and distance at least $d = "
            rf"{number(self.d)}$ over {count(self.q, 'symbol')}, and put $\theta = 1 - "
            rf"1/{number(self.q)}$. By Johnson's theorem, a sphere of radius "
            r"$r$ holds at most $\theta nd/D$ codewords, provided that $r \le \theta n$ and that "
            r"$D = r^2 - 2\theta nr + \theta nd$ is positive. "
            rf"For $r = {r}$, indeed ${r} \le {number(reach)}$ and $D = {number(denominator)}$. "
            f"So no sphere of radius ${r}$ holds more than {count(self.most, 'codeword')}."
        )


def bassalygo_value(n: int, d: int, q: int, checker: Checker) -> int:
    """The Elias–Bassalygo bound, which is the one at the best radius."""
    reach = (q - 1) * n  # q·θn
    checker.spend(n * n * (q - 1).bit_length() // 8)
    best, layer, sphere = (1, 1), 1, 1
    for r in range(1, reach // q + 1):
        checker.budget.check()
        if (denominator := q * r * r - 2 * reach * r + reach * d) <= 0:
            break
        layer = layer * ((n - r + 1) * (q - 1)) // r
        sphere, most = sphere + layer, reach * d // denominator
        if most * best[1] < best[0] * sphere:
            best = most, sphere
    return best[0] * q**n // best[1]


class Bassalygo(Parameters, rule="elias-bassalygo"):
    radius: int
    sphere: int
    most: int
    bound: int

    def _check(self, checker: Checker) -> None:
        n, d, q = self._checked(checker)
        checker.need("sphere size", n, q, self.radius, self.sphere)
        checker.need("in a sphere", n, d, q, self.radius, self.most)
        require(self.bound == self.most * q**n // self.sphere, "the quotient is wrong")
        checker.conclude("at most", n, d, q, self.bound, note="Elias-Bassalygo")

    def _say(self) -> str:
        space, sphere = raised(self.q, self.n), number(self.sphere, self.q)
        total = rf"{number(self.most)} \cdot {space}"
        return (
            f"Let a {self._code()} have $M$ words, and count the pairs of a codeword and a word "
            f"within distance ${number(self.radius)}$ of it. By "
            rf"codewords there are $M \cdot {sphere}$, and by words at most ${total}$. So "
            rf"${largest(self.n, self.d, self.q)} \le \lfloor {total}/{sphere} \rfloor = "
            f"{number(self.bound, self.q)}$."
        )
