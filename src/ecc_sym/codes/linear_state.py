"""The inside of a `LinearCode`: its subspace, its matrices, and what has been found about it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ecc_sym.algebra import cyclic, matrices, polynomials
from ecc_sym.algebra.alphabet import Word
from ecc_sym.algebra.field import require_same_field
from ecc_sym.algebra.inner import Code, inner, is_linear
from ecc_sym.algebra.intake import as_word, as_words, spell
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes.block_state import BlockState
from ecc_sym.codes.colours import ColourPair, Colours
from ecc_sym.codes.facts import NO_FACTS, Facts
from ecc_sym.codes.symmetric import SymmetricState
from ecc_sym.codes.weighing import Weights, Where
from ecc_sym.display.shorten import abridged
from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.limits import Budget, require_memory
from ecc_sym.symmetry.actions import Action
from ecc_sym.symmetry.factors import Structure
from ecc_sym.symmetry.general import AffineAnalysis
from ecc_sym.symmetry.monomial_map import MonomialMap, over_field
from ecc_sym.symmetry.pipeline import Analysis, analyse
from ecc_sym.symmetry.position_map import apply_map
from ecc_sym.symmetry.verdict import Verdict, linear_kind
from ecc_sym.weights.coset_formulas import counted_weights
from ecc_sym.weights.coset_routes import Cosets

if TYPE_CHECKING:
    from galois import Poly


class LinearState(SymmetricState):
    """A subspace, which keeps `rows` and `checks` as its matrices if they are independent."""

    linear = True
    default_kind = "monomial"
    _listed: BlockState | None = None

    def __init__(
        self,
        space: Subspace,
        rows: np.ndarray | None = None,
        checks: np.ndarray | None = None,
        facts: Facts = NO_FACTS,
    ) -> None:
        k, n = space.basis.shape
        if n == 0:
            raise InputError("a code needs at least one position, but this would have length 0")
        self.space, self.field, self.length, self.q = space, space.field, n, space.field.order
        self.facts = facts
        self.typed_checks = checks  # dependent rows too, since sparse ones shorten searches
        self.given_generator = rows if rows is not None and len(rows) == k else None
        self.given_checks = checks if checks is not None and len(checks) == n - k else None
        self.generator = space.basis if self.given_generator is None else self.given_generator
        self._outside: dict[Subspace, Weights] = {}  # by the subcode
        self._supercodes: dict[Subspace, Weights] = {}  # the spans with one more word

    def __reduce__(self) -> tuple[Any, ...]:
        return LinearState, (self.space, self.given_generator, self.typed_checks, self.facts)

    def partner(self, other: Any, *, same_length: bool = True) -> LinearState:
        """The state of another code, which is to be combined with this one."""
        theirs = linear_state(other)
        require_same_field(self.field, theirs.field, "the two codes")
        if same_length and theirs.length != self.length:
            raise InputError(
                f"the two codes need the same length, but have {self.length} and {theirs.length}"
            )
        return theirs

    # Words. `BlockState` has these too.

    @property
    def size(self) -> int:
        return self.space.size

    @property
    def rows(self) -> np.ndarray:
        """The matrix that defines the code."""
        return self.generator

    def batches(self) -> Iterator[np.ndarray]:
        """Every word, with the messages in counting order."""
        return self.space.batches(self.generator)

    def read(self, words: Any) -> tuple[np.ndarray, bool]:
        """One word or many as rows, and whether it was a single word."""
        return as_words(words, self.field, self.length)

    def read_one(self, word: Any) -> np.ndarray:
        return as_word(word, self.field, self.length)

    def present(self, rows: np.ndarray, single: bool = False) -> Any:
        """A galois array for the user: the first row alone if `single`."""
        return self.field.wrap(rows[0] if single else rows)

    def tuples(self, rows: np.ndarray) -> list[Word]:
        return list(map(tuple, rows.tolist()))

    def listed(self, budget: Budget) -> BlockState:
        """The same code as a set of words."""
        if self._listed is None:
            require_memory(
                self.size * (6 * self.length * self.field.dtype.itemsize + 24),
                f"listing the {self.q}^{self.space.dimension} words of {self!r}",
                "keep it as a LinearCode",
            )
            batches = []
            budget.stage("words", self.size)
            for batch in self.space.batches():
                batches.append(batch)
                budget.check(len(batch))
            self._listed = BlockState(np.vstack(batches), self.q, self.field)
        return self._listed

    def __repr__(self) -> str:
        return f"LinearCode([{self.length}, {self.space.dimension}] over {self.field})"

    def title(self) -> str:
        field = self.field if self.field.is_default else self.field.describe()
        return f"[{self.length}, {self.space.dimension}] code over {field}"

    def sizes(self) -> dict[str, int]:
        return {"n": self.length, "k": self.space.dimension, "q": self.q}

    # Linear algebra

    @cached_property
    def checks(self) -> np.ndarray:
        return self.space.check_matrix() if self.given_checks is None else self.given_checks

    @cached_property
    def dual(self) -> LinearState:
        return LinearState(self.space.dual(), self.checks, self.generator, self.facts.dual())

    @cached_property
    def hull(self) -> LinearState:
        return LinearState(self.space.smaller_side().hull())  # the dual has the same hull

    def is_cyclic(self) -> bool:
        """A code and its dual are cyclic together."""
        return cyclic.is_kept(self.space.smaller_side(), np.roll(np.arange(self.length), 1))

    def generator_polynomial(self, wanted: str) -> np.ndarray:
        """g, on the way to what is `wanted`."""
        if not self.is_cyclic():
            raise InputError(f"{self!r} is not cyclic, so it has no {wanted}")
        return polynomials.generator(self.space)

    def present_polynomial(self, f: np.ndarray) -> Poly:
        import galois

        return galois.Poly(self.present(f[::-1] if len(f) else self.field.array([0])))

    @cached_property
    def hashed(self) -> int:
        return hash(self.space)

    def messages(self, words: np.ndarray) -> np.ndarray:
        """The rows that encode to these codewords."""
        strangers = words[~self.space.contains(words)]
        if len(strangers):
            raise InputError(
                f"{abridged(spell(strangers[0], self.q))} is not a codeword, so no message "
                "encodes to it; decode it first"
            )
        on_pivots = words[:, self.space.pivots]
        if self.given_generator is None:  # the reduced form is the identity on its pivots
            return on_pivots
        return matrices.matmul(self.field, on_pivots, self._unencoder)

    @cached_property
    def _unencoder(self) -> np.ndarray:
        return matrices.inverse(self.field, self.generator[:, self.space.pivots])

    # Weights and cosets

    @cached_property
    def weights(self) -> Weights:
        return Weights(self)

    def weights_outside(self, subcode: Any) -> Weights:
        """The weights of the words that are not in a subcode, which may be None."""
        if subcode is None or not (space := self.partner(subcode).space).dimension:
            return self.weights
        return self._outside.setdefault(space, Weights(self, space))

    def coset_distribution(self, row: np.ndarray, budget: Budget, where: Where) -> list[int]:
        """Outside the code, its span with the row is q − 1 cosets with the same weights."""
        larger = Subspace.span(self.field, np.vstack([self.space.basis, row]), budget)
        if larger.dimension == self.space.dimension:
            return self.weights.distribution(budget, where)
        weights = self._supercodes.setdefault(larger, LinearState(larger).weights)
        counts = zip(weights.distribution(budget, where), self.weights.distribution(budget, where))
        return [(total - own) // (self.q - 1) for total, own in counts]

    @cached_property
    def cosets(self) -> Cosets:
        return Cosets(self.space, lambda: self.checks)

    def coset_counts(self, budget: Budget, unique: bool = False) -> list[int]:
        """Cosets by weight; if `unique`, only those with a single lightest word."""
        if (counts := counted_weights(self.space, unique, budget)) is not None:
            return counts
        table = self.cosets.table(budget, "there is no way to weigh every coset without it")
        return table.unique_counts(budget) if unique else table.counts

    def corrected_counts(self, budget: Budget, complete: bool) -> list[Fraction]:
        """By weight, how many errors nearest-neighbour decoding corrects."""
        return list(map(Fraction, self.coset_counts(budget, unique=not complete)))

    def distance_counts(self, budget: Budget) -> list[Fraction]:
        """How many codewords lie at each distance from one."""
        return list(map(Fraction, self.weights.distribution(budget, Where())))

    # Symmetry

    @property
    def value(self) -> Subspace:
        return self.space

    def holding(self, value: Subspace) -> LinearState:
        return LinearState(value)

    def analyse(self, kind: str, budget: Budget, colours: Colours) -> Analysis:
        return analyse(self.space, kind, budget, colours=colours)

    def analysis(self, kind: str, budget: Budget, colours: Colours = None) -> Analysis:
        """Kinds that have the same maps over this field share one search."""
        is_monomial = Action.named(kind, self.field) == Action.named("monomial", self.field)
        searched = "monomial" if is_monomial else linear_kind(kind)
        found: Analysis = super().analysis(searched, budget, colours)
        return found

    def structure(self, kind: str, budget: Budget, colours: Colours = None) -> Structure:
        if kind == "general" and self.q > 3:
            return self.listed(budget).structure(kind, budget, colours)
        shared = self.analysis(kind, budget, colours)
        shared.checked_generators(budget)
        analysis = shared.as_kind(linear_kind(kind))
        return AffineAnalysis(analysis) if kind == "general" else analysis

    def compare(self, other: Any, kind: str, budget: Budget, colours: ColourPair) -> Verdict:
        if isinstance(other, Code) and isinstance(inner(other), BlockState):
            if kind not in BlockState.kinds:
                raise InputTypeError(
                    f"a BlockCode has no {kind} maps; pass kind='general', or use its to_linear()"
                )
            return self.listed(budget).compare(other, kind, budget, colours)
        return self.decide(self.partner(other, same_length=False), kind, budget, colours)

    def mapped_by(self, m: Any) -> LinearState | BlockState:
        """The image, with G·M as its generator matrix."""
        if not isinstance(m, MonomialMap):
            return self.listed(Budget()).mapped_by(m)
        rows = apply_map(over_field(m, self.field), self.generator)
        return LinearState(Subspace.span(self.field, rows), rows)


def linear_state(code: Any) -> LinearState:
    """The state of an argument that must be a `LinearCode`."""
    if not is_linear(code):
        raise InputTypeError(
            f"a LinearCode is expected here, not {type(code).__name__}; wrap a matrix as "
            "LinearCode(matrix, field), or convert a BlockCode with to_linear(field)"
        )
    state: LinearState = inner(code)
    return state
