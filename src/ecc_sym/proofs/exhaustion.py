"""An exhaustive search for the linear [n, k, d] codes, replayed from its record.

A code is built up from a subcode by adding a position and a word at a time. Only one code of each
equivalence class need be kept at each stage. The record says which, and gives the maps that excuse
the others. So the checker lists cosets and multiplies maps out, and never decides an equivalence.

The fact ("all codes", n, k, d, q, polynomial) has as its note a list of codes, to one of which
every [n, k, d] code is equivalent; or every even one, where `may_be_even`.
"""

from __future__ import annotations

from collections.abc import Iterable

from ecc_sym.algebra.subspace import Subspace
from ecc_sym.proofs.checker import Checker, require
from ecc_sym.proofs.codes import Word, read_field
from ecc_sym.proofs.cosets import Cosets, lengthened, moved, zero_code
from ecc_sym.proofs.linear_bounds import RULED_OUT, need_none
from ecc_sym.proofs.macwilliams import evenness, may_be_even
from ecc_sym.proofs.notation import count, listing, number
from ecc_sym.proofs.reductions import LinearParameters, linear
from ecc_sym.proofs.step import Record

LONGEST_SEARCH, MOST_COSETS = 64, 1 << 21


class Move(Record):
    """Entry i is multiplied by `scalars[i]`, if there are any, and goes to `targets[i]`."""

    targets: Word
    scalars: Word


class Repeat(Record):
    """The code that a coset gives is moved onto one that is kept."""

    coset: int
    move: Move
    onto: int


class Branch(Record):
    """What can be added to one code: up to its `symmetries`, the cosets `kept` and `repeated`."""

    symmetries: tuple[Move, ...]
    kept: tuple[int, ...]
    repeated: tuple[Repeat, ...]


class Exhaustion(LinearParameters, rule="exhaustive search"):
    """Some `dependent` columns are dependent, and each but one of them takes a round."""

    polynomial: int
    dependent: int
    rounds: tuple[tuple[Branch, ...], ...]

    def _shortened(self) -> tuple[int, int, int, int]:
        return self.n - self.dependent, self.k - self.dependent + 1, self.d, self.q

    def _check(self, checker: Checker) -> None:
        n, k, d, q = self._checked(checker)
        s = self.dependent
        require(k < n <= LONGEST_SEARCH and d <= LONGEST_SEARCH, "n or d is out of range")
        require(q ** (n - k + 1) <= MOST_COSETS, "there are too many cosets")
        require(1 <= s <= k + 1 and len(self.rounds) == s - 1, "a round is missing or extra")
        field = read_field(q, self.polynomial)
        codes = [zero_code(field, n - k)]
        if s <= k:
            need_none(checker, n, n - k, s + 1, q)
            shorter = checker.need("all codes", *self._shortened(), self.polynomial)
            codes = list(map(lengthened, shorter))
        for branches in self.rounds:
            require(len(branches) == len(codes), "a round does not treat every code")
            codes = self._grown(zip(codes, branches), checker)
        checker.conclude("all codes", n, k, d, q, self.polynomial, note=codes)
        if not codes:
            self._rule_out(checker)

    def _grown(self, pairs: Iterable[tuple[Subspace, Branch]], checker: Checker) -> list[Subspace]:
        kept: list[Subspace] = []
        for code, branch in pairs:
            cosets = Cosets(code, self.d, may_be_even(self.d, self.q), checker)
            starts = [*branch.kept, *(repeat.coset for repeat in branch.repeated)]
            images = [cosets.images(move.targets, move.scalars) for move in branch.symmetries]
            require(cosets.reached(starts, images).all(), "a word that could be added is left out")
            kept += map(cosets.code_with, branch.kept)
            for repeat in branch.repeated:
                require(0 <= repeat.onto < len(kept), "a repeat names no code that was kept")
                move = repeat.move
                image = moved(cosets.code_with(repeat.coset), move.targets, move.scalars)
                require(image == kept[repeat.onto], "a map does not give the code that was kept")
        return kept

    def _say(self) -> str:
        s = self.dependent
        if s > self.k:
            start = (
                f"Shortening it by {count(self.k, 'position')} leaves the zero code of length "
                f"${number(self.n - self.k)}$. So it is built from that code"
            )
        else:
            start = (
                f"A linear ${linear(self.n, self.n - self.k, s + 1, self.q)}$ code is {RULED_OUT}, "
                f"so the dual has a non-zero word of weight at most ${number(s)}$. Shortening on "
                f"{count(s, 'position')} that hold its support gives a code that contains, up to "
                f"equivalence, one of the ${linear(*self._shortened())}$ codes found above. So it "
                "is built from one of those, with a zero position added"
            )
        sizes = [sum(len(branch.kept) for branch in branches) for branches in self.rounds]
        even = " with even weights" if may_be_even(self.d, self.q) else ""
        closing = f"Every such code{even} is equivalent to one that is left."
        if 0 in sizes:
            sizes, closing = sizes[: sizes.index(0) + 1], self._so()
        if sizes:
            left = f"in each of ${number(s - 1)}$ rounds" if s > 2 else "once"
            start += (
                f", by adding a position and a word {left}. Try every word that keeps the "
                "distance, and drop a code if a map in the data of this step shows it equivalent "
                f"to one that is kept. The number of codes kept is "
                f"{listing(map(number, sizes), 32)}{' in turn' if len(sizes) > 1 else ''}"
            )
        return (
            f"Search for a linear ${self._name()}$ code.{evenness(self.d, self.q)} {start}. "
            + closing
        )
