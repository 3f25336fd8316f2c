"""Steps that run on a given code: its images under deletion, and its spheres."""

from __future__ import annotations

from ecc_sym.algebra import matrices
from ecc_sym.proofs import enumeration
from ecc_sym.proofs.checker import ALLOWANCE, Checker, require
from ecc_sym.proofs.codes import Given, Name, Word, Words, as_words, reduction_cost
from ecc_sym.proofs.notation import count, listing, number, raised, word
from ecc_sym.proofs.step import Step

# What a finder may leave for one step to do, so that a whole proof stays within the allowance.
AFFORDABLE = ALLOWANCE // 3


class Images(Step, rule="images"):
    """Deleting the last positions keeps the words distinct. All are `shown`, or none."""

    code: Name
    q: int
    kept: int
    size: int
    rank: int | None  # of the kept columns, if that is the argument
    shown: Words

    def _check(self, checker: Checker) -> None:
        code: Given = checker.need("code", self.code)
        require(self.q == code.q and self.size == code.size, "q or the size is not the code's")
        require(1 <= self.kept <= code.n, "the number of positions kept is out of range")
        checker.conclude("images", self.code, self.kept)
        if self.rank is not None:
            space = code.linear()
            checker.spend(reduction_cost(space.field, space.dimension, self.kept))
            pivots = matrices.row_reduce(space.field, code.rows[:, : self.kept], checker.budget)[1]
            require(self.rank == len(pivots) == space.dimension, "the kept columns lose rank")
            require(not self.shown, "an argument by rank shows no words")
            return
        words = as_words(code.words(checker))
        require(not self.shown or sorted(self.shown) == sorted(words), "these are not the words")
        require(len({row[: self.kept] for row in words}) == code.size, "two images are the same")

    def _say(self) -> str:
        kept = "position" if self.kept == 1 else count(self.kept, "position")
        opening = f"For ${self.code}$ itself, keep the first {kept}"
        distinct = f"its {count(self.size, 'word', self.q)} have distinct images"
        if self.rank is not None:
            return (
                f"{opening}. These columns of the generator matrix still have rank "
                f"${number(self.rank)}$, so {distinct}."
            )
        if not self.shown:
            return f"{opening}. Comparing the results, {distinct}."
        arrows = (rf"{word(w, self.q)} \mapsto {word(w[: self.kept], self.q)}" for w in self.shown)
        return f"{opening}: {listing(arrows, 16)}. Indeed {distinct}."


class Spheres(Step, rule="spheres"):
    """The spheres about all the codewords, listed. Each of those `shown` has its centre first."""

    code: Name
    n: int
    q: int
    radius: int
    covered: int
    shown: tuple[Words, ...]
    missed: Word | None

    def _check(self, checker: Checker) -> None:
        code: Given = checker.need("code", self.code)
        n, q, radius = self.n, self.q, self.radius
        require((n, q) == (code.n, code.q) and 0 <= radius <= n, "n, q or the radius is wrong")
        checker.space(n, q)
        size = 1 + (q - 1) * enumeration.combination_count(q, n, radius)
        require(self.covered == code.size * size, "the count is wrong")
        checker.spend(self.covered * (2000 + 200 * n))
        words = as_words(code.words(checker))
        union: set[Word] = set()
        for centre in words:
            union |= _sphere(centre, radius, q, checker)
        require(len(union) == self.covered, "two spheres meet")
        for sphere in self.shown:
            require(sphere and sphere[0] in words, "a sphere shown has no codeword as its centre")
            checker.spend(size * (2000 + 200 * n))
            actual = _sphere(sphere[0], radius, q, checker)
            require(sorted(sphere) == sorted(actual), "a sphere shown has the wrong words")
        if self.missed is not None:
            code.read((self.missed,))
            require(self.missed not in union, "the word said to be in no sphere is in one")
        else:
            require(self.covered == q**n, "the spheres do not fill the space")

    def _say(self) -> str:
        radius, space = number(self.radius), raised(self.q, self.n)
        examples = "; ".join(
            f"about ${word(sphere[0], self.q)}$ lie "
            + listing((word(row, self.q) for row in sphere), 10)
            for sphere in self.shown
        )
        if self.missed is None:
            rest = f"That is all ${space}$ words."
        else:
            rest = f"Of the ${space}$ words, ${word(self.missed, self.q)}$ is one that they miss."
        return (
            f"For ${self.code}$ itself, list the sphere of radius ${radius}$ about every codeword"
            f"{f' ({examples})' if examples else ''}. No word comes up twice, and together they "
            f"hold ${number(self.covered)}$. {rest}"
        )


def _sphere(centre: Word, radius: int, q: int, checker: Checker) -> set[Word]:
    """The words reached from the centre by changing positions from left to right."""
    sphere, layer = {centre}, [(centre, 0)]
    for _ in range(radius):
        checker.budget.check()
        layer = [
            ((*row[:i], symbol, *row[i + 1 :]), i + 1)
            for row, start in layer
            for i in range(start, len(row))
            for symbol in range(q)
            if symbol != row[i]
        ]
        sphere.update(row for row, _ in layer)
    return sphere
