"""`LinearCode`. Each method checks its arguments, and calls down through a `LinearState`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np

from ecc_sym.algebra import cyclic, matrices, words
from ecc_sym.algebra.closure import missing_combination
from ecc_sym.algebra.inner import outer
from ecc_sym.algebra.intake import (
    as_count,
    as_matrix,
    as_positions,
    as_rng,
    as_words,
    require_not_empty,
)
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.codes import correcting, derived, enumerators, export, fixed
from ecc_sym.codes.facts import NO_FACTS, Facts
from ecc_sym.codes.linear_state import LinearState
from ecc_sym.codes.symmetric import Symmetric
from ecc_sym.codes.weighing import Where
from ecc_sym.display.objects import code_latex
from ecc_sym.display.shorten import abridged
from ecc_sym.errors import InputError
from ecc_sym.limits import Budget, describe_integer, guarded, require_memory
from ecc_sym.symmetry import orbit
from ecc_sym.symmetry.group import AutomorphismGroup
from ecc_sym.symmetry.monomial_map import MonomialMap, image_of, monomial_map
from ecc_sym.symmetry.symbol_map import SymbolMap
from ecc_sym.weights import shells
from ecc_sym.weights.designs import Design
from ecc_sym.weights.distance import DistanceBounds

if TYPE_CHECKING:
    from galois import FieldArray, Poly
    from sympy import Expr, Matrix, Rational

    from ecc_sym.codes.additive import AdditiveCode
    from ecc_sym.codes.block import BlockCode
    from ecc_sym.proofs import Proof

_BLOCK = 1 << 22  # entries tested at a time, so that Ctrl-C is heard
_DISTANCE = "the search for the minimum distance"


def linear_code(
    space: Subspace,
    rows: np.ndarray | None = None,
    checks: np.ndarray | None = None,
    facts: Facts = NO_FACTS,
) -> LinearCode:
    """The code on a subspace, keeping `rows` and `checks` as its matrices if independent."""
    return LinearCode._on_state(LinearState(space, rows, checks, facts))


@guarded
class LinearCode(Symmetric[LinearState, MonomialMap], state=LinearState):
    """The subspace of GF(q)^n spanned by the rows of `generator`.

    `generator` is nested lists, a NumPy or galois array, a SciPy sparse matrix, a SymPy matrix or
    strings. `field` is an order or a galois field class; a galois array brings its own. Dependent
    rows are accepted; independent ones stay the generator matrix. A code is immutable, and equals
    any other with the same words.

    >>> C = ecc.LinearCode(["1011", "0112"], 3)
    >>> C
    LinearCode([4, 2] over GF(3))
    >>> "1120" in C, C.dual() == C
    (True, True)
    """

    def __init__(self, generator: Any, field: Any = None) -> None:
        if isinstance(generator, LinearCode):
            generator = generator.generator_matrix  # and not each of its q^k words
        rows, field = as_matrix(generator, field)
        super().__init__(LinearState(Subspace.span(field, rows), rows))

    @classmethod
    def from_parity_check_matrix(cls, H: Any, field: Any = None) -> Self:
        """The code of the words x with x·Hᵗ = 0. Independent rows stay the check matrix.

        >>> ecc.LinearCode.from_parity_check_matrix(["11111"], 2)
        LinearCode([5, 4] over GF(2))
        """
        checks, field = as_matrix(H, field)
        return cls._on_state(LinearState(Subspace.kernel(field, checks), None, checks))

    @classmethod
    def from_words(cls, words: Any, field: Any = None) -> Self:
        """The code with exactly these words, which must form a subspace.

        >>> ecc.LinearCode.from_words(["0000", "0120", "0210"], 3)
        LinearCode([4, 1] over GF(3))
        """
        rows, field = as_matrix(words, field)
        if (missing := missing_combination(field, rows)) is not None:
            raise InputError(
                f"these words are not a subspace: {abridged(missing)} is missing; "
                "use BlockCode for a nonlinear code"
            )
        return cls._on_state(LinearState(Subspace.span(field, rows)))

    # Parameters and matrices

    @property
    def field(self) -> type[FieldArray]:
        """The galois field class."""
        return self._state.field.galois

    @property
    def dimension(self) -> int:
        """k, the number of message symbols."""
        return self._state.space.dimension

    @property
    def redundancy(self) -> int:
        """n − k."""
        return self.length - self.dimension

    @property
    def size(self) -> int:
        """q^k, the number of words."""
        return self._state.size

    @property
    def rate(self) -> Rational:
        """k/n, as a SymPy rational."""
        from sympy import Rational

        return Rational(self.dimension, self.length)

    @property
    def generator_matrix(self) -> FieldArray:
        """The rows given, if they were independent; otherwise the reduced row echelon form."""
        return self._state.present(self._state.generator)

    @property
    def parity_check_matrix(self) -> FieldArray:
        """The check matrix given, if its rows were independent; otherwise (−Aᵗ | I) for (I | A)."""
        return self._state.present(self._state.checks)

    def rref(self) -> FieldArray:
        """The generator matrix in reduced row echelon form.

        >>> ecc.LinearCode(["00314", "24140", "53016"], 7).rref().tolist()
        [[1, 2, 0, 3, 4], [0, 0, 1, 5, 6]]
        """
        return self._state.present(self._state.space.basis)

    # Words

    def encode(self, message: Any) -> FieldArray:
        """message·G, for one message or a matrix of them.

        >>> ecc.LinearCode(["10234", "01056"], 7).encode([1, 5]).tolist()
        [1, 5, 2, 0, 6]
        """
        field = self._state.field
        messages, single = as_words(message, field, self.dimension, "message")
        return self._state.present(matrices.matmul(field, messages, self._state.generator), single)

    def unencode(self, codeword: Any) -> FieldArray:
        """The message that encodes to a codeword, for one or a matrix of them.

        >>> ecc.LinearCode(["12034", "00156"], 7).unencode("65350").tolist()
        [6, 3]
        """
        rows, single = self._state.read(codeword)
        return self._state.present(self._state.messages(rows), single)

    def systematic(self, positions: Any = None) -> Self:
        """The same code, encoding so that message symbol i stands at `positions[i]`.

        They must be an information set. By default they are the first such, the pivots of `rref`.

        >>> C = ecc.families.cyclic(7, "x^3 + x + 1")
        >>> C.systematic([3, 4, 5, 6]).encode("1000").tolist()
        [1, 1, 0, 1, 0, 0, 0]
        """
        return self._on_state(derived.systematic(self._state, positions))

    def syndrome(self, word: Any) -> FieldArray:
        """word·Hᵗ, for one word or a matrix of them.

        >>> ecc.LinearCode.from_parity_check_matrix(["102", "012"], 3).syndrome("120").tolist()
        [1, 2]
        """
        state = self._state
        rows, single = state.read(word)
        return state.present(matrices.matmul(state.field, rows, state.checks.T), single)

    def sphere(self, centre: Any, radius: int) -> Iterator[FieldArray]:
        """Every word of the space within `radius` of `centre`, lazily, the nearer ones first.

        >>> [word.tolist() for word in ecc.LinearCode(["11"], 3).sphere("11", 1)]
        [[1, 1], [0, 1], [2, 1], [1, 0], [1, 2]]
        """
        field = self._state.field
        middle = self._state.read_one(centre).tolist()
        listed = words.sphere(middle, as_count(radius, "radius"), field.order)
        return (field.wrap(field.array(word)) for word in listed)

    def __contains__(self, word: Any) -> bool:
        rows, _ = self._state.read(word)
        require_not_empty(rows, word, self.length)
        return bool(self._state.space.contains(rows).all())

    def __iter__(self) -> Iterator[FieldArray]:
        """Every word, lazily, with the messages in counting order."""
        for batch in self._state.batches():
            yield from self._state.present(batch)

    # Comparing and combining

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LinearCode):
            return NotImplemented
        return self._state.space == other._state.space

    def __hash__(self) -> int:
        return self._state.hashed

    def __le__(self, other: Self) -> bool:
        theirs, rows = self._state.partner(other).space, self._state.space.basis
        blocks = np.array_split(rows, 1 + rows.size // _BLOCK)
        return all(theirs.contains(block).all() for block in blocks)

    def __lt__(self, other: Self) -> bool:
        return self <= other and self.dimension < other.dimension

    def __and__(self, other: Self) -> Self:
        return self._on_state(LinearState(self._state.space & self._state.partner(other).space))

    def __add__(self, other: Self) -> Self:
        return self._on_state(LinearState(self._state.space + self._state.partner(other).space))

    def puncture(self, positions: Any) -> Self:
        """The code with one position, or several, deleted from every word. They count from 0.

        The rows of the generator matrix are kept, if they stay independent.

        >>> ecc.families.golay(24).puncture(23) == ecc.families.golay(23)
        True
        """
        return self._on_state(derived.punctured(self._state, as_positions(positions, self.length)))

    def shorten(self, positions: Any) -> Self:
        """The words that are zero at one position, or several, with those positions deleted.

        >>> ecc.families.hamming(3).shorten([0, 1])
        LinearCode([5, 2] over GF(2))
        """
        return self._on_state(derived.shortened(self._state, as_positions(positions, self.length)))

    def extend(self) -> Self:
        """The code with a last position added, which makes the entries of each word sum to zero.

        >>> ecc.LinearCode(["101", "011"], 3).extend().generator_matrix.tolist()
        [[1, 0, 1, 1], [0, 1, 1, 1]]
        """
        return self._on_state(derived.extended(self._state))

    def direct_sum(self, other: Self) -> Self:
        """The words (u | v), for u in this code and v in the other.

        >>> ecc.families.hamming(3).direct_sum(ecc.families.repetition(3))
        LinearCode([10, 5] over GF(2))
        """
        theirs = self._state.partner(other, same_length=False)
        return self._on_state(derived.direct_sum(self._state, theirs))

    # Duality

    def dual(self) -> Self:
        """The words orthogonal to every codeword. Its generator matrix is this check matrix.

        >>> ecc.LinearCode(["111"], 2).dual()
        LinearCode([3, 2] over GF(2))
        """
        return self._on_state(self._state.dual)

    def hermitian_dual(self) -> Self:
        """The dual under the form Σ xᵢ·yᵢ^√q, for q a square.

        >>> C = ecc.LinearCode(["12"], 4)
        >>> C.hermitian_dual() == C
        True
        """
        field = self._state.field
        if field.degree % 2:
            raise InputError(
                f"the Hermitian form needs a field whose order is a square, not {field}; use dual()"
            )
        return self._on_state(LinearState(self._state.space.dual().conjugate(field.degree // 2)))

    def hull(self) -> Self:
        """The intersection of the code with its dual.

        >>> ecc.LinearCode(["1100", "0010"], 2).hull()
        LinearCode([4, 1] over GF(2))
        """
        return self._on_state(self._state.hull)

    def is_self_orthogonal(self) -> bool:
        """Whether the code lies in its dual.

        >>> ecc.LinearCode(["111"], 3).is_self_orthogonal()
        True
        """
        return self.dimension <= self.redundancy and not self._state.space.gram().any()

    def is_self_dual(self) -> bool:
        """Whether the code equals its dual.

        >>> ecc.LinearCode(["1100", "0011"], 2).is_self_dual()
        True
        """
        return self.dimension == self.redundancy and self.is_self_orthogonal()

    def is_lcd(self) -> bool:
        """Whether the code meets its dual in the zero word alone.

        >>> ecc.LinearCode(["111"], 2).is_lcd()
        True
        """
        space = self._state.space.smaller_side()  # the code and its dual share their hull
        return matrices.rank(space.field, space.gram()) == space.dimension

    # Cyclic codes

    def is_cyclic(self) -> bool:
        """Whether the cyclic shift of every codeword is a codeword.

        >>> ecc.LinearCode(["110", "011"], 2).is_cyclic()
        True
        """
        return self._state.is_cyclic()

    def generator_polynomial(self) -> Poly:
        """The monic divisor of x^n − 1 that generates a cyclic code, as a galois polynomial.

        Position i of a word is the coefficient of x^i.

        >>> print(ecc.families.bch(15, 5).generator_polynomial())
        x^8 + x^7 + x^6 + x^4 + 1
        """
        state = self._state
        return state.present_polynomial(state.generator_polynomial("generator polynomial"))

    def check_polynomial(self) -> Poly:
        """h = (x^n − 1)/g, for a cyclic code: the codewords are those with c·h ≡ 0.

        >>> print(ecc.families.cyclic(7, "x^3 + x^2 + 1").check_polynomial())
        x^4 + x^3 + x^2 + 1
        """
        state, g = self._state, self._state.generator_polynomial("check polynomial")
        return state.present_polynomial(cyclic.cofactor(state.field, self.length, g))

    def idempotent(self) -> Poly:
        """The codeword e with c·e ≡ c for each codeword c of a cyclic code. So e² ≡ e.

        If n is prime to q there always is one. Otherwise it raises unless g and h are coprime.

        >>> print(ecc.families.cyclic(7, "x^3 + x^2 + 1").idempotent())
        x^6 + x^5 + x^3
        """
        state, g = self._state, self._state.generator_polynomial("idempotent")
        return state.present_polynomial(cyclic.idempotent(state.field, self.length, g))

    def defining_set(self) -> list[int]:
        """The i with g(α^i) = 0, in order, for a cyclic code whose length is prime to q.

        α is the element of order n that `families.bch` uses.

        >>> ecc.families.bch(15, 5).defining_set()
        [1, 2, 3, 4, 6, 8, 9, 12]
        """
        g = self._state.generator_polynomial("defining set")
        return cyclic.defining_set(self._state.field, self.length, g)

    # Weights

    def minimum_distance(
        self,
        *,
        outside: LinearCode | None = None,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> int:
        """d, the least weight of a non-zero word. The zero code has none, and raises.

        With `outside`, a proper subcode, it is the least weight of a word that is not in that.

        The cost is exponential in d. When the time is up, or with no `timeout` if the work would
        take days, `SearchLimitError` carries the bounds proved so far as `lower` and `upper`.
        `workers` limits the cores used; `executor` is a `concurrent.futures` executor or a Dask
        `Client` to use instead; `checkpoint` is a file from which the same call resumes.

        >>> ecc.LinearCode(["1011", "0112"], 3).minimum_distance()
        3
        """
        budget, where = Budget(timeout, progress, _DISTANCE), Where(workers, executor, checkpoint)
        return self._state.weights_outside(outside).distance(budget, where)

    def minimum_weight_word(
        self,
        *,
        outside: LinearCode | None = None,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> FieldArray:
        """A word of weight d that begins with 1; the same one however many workers look for it.

        The search and its options are those of `minimum_distance`.

        >>> ecc.LinearCode(["11110", "01111"], 2).minimum_weight_word().tolist()
        [1, 0, 0, 0, 1]
        """
        budget, where = Budget(timeout, progress, _DISTANCE), Where(workers, executor, checkpoint)
        return self._state.present(self._state.weights_outside(outside).lightest(budget, where))

    def distance_proof(
        self,
        *,
        outside: LinearCode | None = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> Proof:
        """A proof of `minimum_distance`: a lightest word, and an argument that none is lighter.

        >>> proof = ecc.families.golay(24).distance_proof()
        >>> proof.statement, proof.verify()
        ('The minimum distance of C is 8.', True)
        """
        from ecc_sym.codes.distance_proof import of_linear

        weights = self._state.weights_outside(outside)
        with Budget(timeout, progress, _DISTANCE) as budget:
            return of_linear(self._state, weights.outside, weights.lightest(budget), budget)

    def distance_bounds(
        self,
        *,
        outside: LinearCode | None = None,
        timeout: float | None = None,
        seed: Any = 0,
        progress: bool = True,
        workers: int | None = None,
    ) -> DistanceBounds:
        """A proved lower bound on d, and an upper bound with its word, for a code of any size.

        The result has `lower`, `upper`, `word` and `exact`. The search stops when the bounds meet
        or the time is up, and does not raise. With no `timeout` it does a fixed amount of work,
        some seconds' worth, and then the result depends on `seed` alone. `outside` is as for
        `minimum_distance`.

        >>> ecc.LinearCode(["1011", "0112"], 3).distance_bounds(timeout=10)
        DistanceBounds(lower=3, upper=3)
        """
        budget = Budget(timeout, progress, "the search for bounds on the distance")
        return self._state.weights_outside(outside).bounds(budget, workers, as_rng(seed))

    def parameters(
        self, *, timeout: float | None = None, progress: bool = True
    ) -> tuple[int, int, int]:
        """(n, k, d), at the cost of `minimum_distance`. A `BlockCode` has its size in place of k.

        >>> ecc.LinearCode(["1011", "0112"], 3).parameters()
        (4, 2, 3)
        """
        d = self.minimum_distance(timeout=timeout, progress=progress)
        return self.length, self.dimension, d

    def words_of_weight(
        self, w: int, *, timeout: float | None = None, progress: bool = True
    ) -> FieldArray:
        """Every word of weight w, scalar multiples included, as the sorted rows of a matrix.

        The cost is exponential in w, and at most that of visiting every word.

        >>> ecc.LinearCode(["110", "001"], 3).words_of_weight(2).tolist()
        [[1, 1, 0], [2, 2, 0]]
        """
        w = as_count(w, "the weight w")
        task = f"the search for the words of weight {describe_integer(w)}"
        with Budget(timeout, progress, task) as budget:
            return self._state.present(shells.words_of_weight(self._state.space, w, budget))

    def weight_distribution(
        self,
        *,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> list[int]:
        """The number of words of each weight from 0 to n.

        With m the smaller of k and n − k, it visits q^m/(q − 1) words or about C(n, m) sets of
        columns, whichever is less work. The options are those of `minimum_distance`.

        >>> ecc.LinearCode(["1011", "0112"], 3).weight_distribution()
        [1, 0, 0, 8, 0]
        """
        budget = Budget(timeout, progress, "the weight distribution")
        return self._state.weights.distribution(budget, Where(workers, executor, checkpoint))

    def weight_enumerator(
        self,
        x: Any = "x",
        y: Any = "y",
        *,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
    ) -> Expr:
        """W(x, y) = Σ A_w·x^(n−w)·y^w, as a SymPy expression, from `weight_distribution`.

        `x` and `y` are SymPy expressions, numbers, or the names of symbols.

        >>> ecc.LinearCode(["1011", "0112"], 3).weight_enumerator()
        x**4 + 8*x*y**3
        """
        x, y = enumerators.as_expression(x, "x"), enumerators.as_expression(y, "y")
        budget = Budget(timeout, progress, "the weight enumerator")
        weights = self.weight_distribution(timeout=timeout, progress=progress, workers=workers)
        terms = (count * x ** (self.length - w) * y**w for w, count in enumerate(weights) if count)
        with budget:
            return enumerators.sum_of(terms, budget)

    def complete_weight_enumerator(
        self, *symbols: Any, timeout: float | None = None, progress: bool = True
    ) -> Expr:
        """The sum over the codewords of the product of the symbols for their entries.

        There is a symbol for each element, from 0 to q − 1, in any form that `weight_enumerator`
        takes; by default they are z0, z1, …. It visits the words of the code or of its dual.

        >>> ecc.LinearCode(["1011", "0112"], 3).complete_weight_enumerator("a", "b", "c")
        a**4 + a*b**3 + 3*a*b**2*c + 3*a*b*c**2 + a*c**3
        """
        variable = enumerators.as_variables(symbols, self._state.q)
        with Budget(timeout, progress, "the complete weight enumerator") as budget:
            counts = self._state.weights.compositions(budget)
            return enumerators.complete_enumerator(counts, self.length, variable, budget)

    def generalised_weights(
        self, *, timeout: float | None = None, progress: bool = True
    ) -> list[int]:
        """d₁, …, d_k, where d_r is the least size of the support of a subcode of dimension r.

        The cost is exponential in the length. `SearchLimitError` may carry the first `weights`.

        >>> ecc.families.hamming(3).generalised_weights()
        [3, 5, 6, 7]
        """
        with Budget(timeout, progress, "the search for the generalised weights") as budget:
            return self._state.weights.hierarchy(budget)

    def design(self, w: int, *, timeout: float | None = None, progress: bool = True) -> Design:
        """The distinct supports of the words of weight w, as a t-design for the greatest t.

        It has `t`, `v`, `k`, `lambda_` and `blocks`, and costs about what `words_of_weight` does.

        >>> ecc.families.golay(24).design(8)
        Design(5-(24,8,1), 759 blocks)
        """
        w = as_count(w, "the weight w", 0, self.length)
        with Budget(timeout, progress, f"the design of the words of weight {w}") as budget:
            return self._state.weights.design(w, budget)

    def is_mds(
        self, *, timeout: float | None = None, progress: bool = True, workers: int | None = None
    ) -> bool:
        """Whether d = n − k + 1. The zero code counts, as the dual of the full space.

        Generalised Reed–Solomon codes of any size are answered at once; other codes can need a
        search through the sets of k columns.

        >>> ecc.LinearCode(["1011", "0112"], 3).is_mds()
        True
        """
        budget = Budget(timeout, progress, "the test for an MDS code")
        return self._state.weights.distance_at_least(self.redundancy + 1, budget, workers)

    def is_perfect(
        self, *, timeout: float | None = None, progress: bool = True, workers: int | None = None
    ) -> bool:
        """Whether spheres of one radius about the codewords fill the space without overlapping.

        The zero code and the full space are perfect. There is a search only if the sizes fit.

        >>> ecc.LinearCode(["1011", "0112"], 3).is_perfect()
        True
        """
        budget = Budget(timeout, progress, "the test for a perfect code")
        return self._state.weights.is_perfect(budget, workers)

    # Cosets and decoding

    def errors_detected(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """d − 1: so many errors never give another codeword. For the zero code it is n.

        >>> ecc.LinearCode(["1011", "0112"], 3).errors_detected()
        2
        """
        if not self.dimension:
            return self.length
        return self.minimum_distance(timeout=timeout, progress=progress) - 1

    def errors_corrected(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """⌊(d−1)/2⌋: after so many errors the word sent is the only nearest. The zero code's is n.

        >>> ecc.LinearCode(["1011", "0112"], 3).errors_corrected()
        1
        """
        detected = self.errors_detected(timeout=timeout, progress=progress)
        return detected // 2 if self.dimension else detected

    def coset_leader_weights(
        self, *, timeout: float | None = None, progress: bool = True
    ) -> list[int]:
        """For i from 0 to n, the number of cosets whose lightest word has weight i.

        It searches the q^(n−k) syndromes, with one byte for each up to scalars.

        >>> ecc.LinearCode(["1111"], 2).coset_leader_weights()
        [1, 4, 3, 0, 0]
        """
        with Budget(timeout, progress, "the search of the cosets") as budget:
            return list(self._state.coset_counts(budget))

    def coset_weight_distribution(
        self,
        word: Any,
        *,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
    ) -> list[int]:
        """The number of words of each weight from 0 to n in the coset of a word.

        It costs the `weight_distribution` of the code, and of its span with the word.

        >>> ecc.families.hamming(3).coset_weight_distribution("1000000")
        [0, 1, 3, 4, 4, 3, 1, 0]
        """
        budget = Budget(timeout, progress, "the weight distribution of the coset")
        return self._state.coset_distribution(self._state.read_one(word), budget, Where(workers))

    def covering_radius(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """The greatest distance from any word to the code: the weight of the heaviest coset.

        It costs what `coset_leader_weights` does.

        >>> ecc.LinearCode(["1011", "0112"], 3).covering_radius()
        1
        """
        with Budget(timeout, progress, "the covering radius") as budget:
            if self.dimension == 1:  # a word agrees with some multiple on 1/q of the support
                support = int(np.count_nonzero(self._state.space.basis))
                return self.length - math.ceil(support / self._state.q)
            return max(i for i, count in enumerate(self._state.coset_counts(budget)) if count)

    def nearest_neighbours(
        self, word: Any, *, timeout: float | None = None, progress: bool = True
    ) -> FieldArray:
        """All the codewords at the least distance from a word, as rows in dictionary order.

        The search grows exponentially with that distance.

        >>> ecc.LinearCode(["1111"], 2).nearest_neighbours("0110").tolist()
        [[0, 0, 0, 0], [1, 1, 1, 1]]
        """
        row = self._state.read_one(word)
        with Budget(timeout, progress, "the search for nearest neighbours") as budget:
            return self._state.present(correcting.nearest_neighbours(self._state, row, budget))

    def decode(
        self,
        word: Any,
        *,
        erasures: Any = None,
        complete: bool = True,
        timeout: float | None = None,
        progress: bool = True,
    ) -> FieldArray:
        """A nearest codeword, for one word or a matrix of them.

        It uses the family's algebraic decoder as far as that reaches, and then the cheapest of a
        table of cosets, a scan of the codewords and an information-set search. The last grows
        exponentially with the number of errors.

        Of several nearest codewords it always gives the same one; with `complete=False` that case
        raises `DecodingFailure`. Positions written "?" or None, or listed in `erasures`, are left
        out of the distance and filled in; if more than one codeword fits, it raises.

        >>> C = ecc.LinearCode(["1011", "0112"], 3)
        >>> C.decode("1100").tolist(), C.decode("?1?0").tolist()
        ([1, 1, 2, 0], [1, 1, 2, 0])
        """
        with Budget(timeout, progress, "decoding") as budget:
            state, corrector = self._state, correcting.nearest_corrector(complete, budget)
            return correcting.decode(state, word, erasures, corrector, budget, state.facts.decoder)

    # Symmetry, beyond what `Symmetric` gives every code

    def MAut(
        self, *, colours: Any = None, timeout: float | None = None, progress: bool = True
    ) -> AutomorphismGroup[MonomialMap]:
        """The monomial matrices that take the code to itself, the scalar ones included.

        >>> ecc.families.golay(12).MAut().order()
        190080
        """
        return self.automorphism_group(
            "monomial", colours=colours, timeout=timeout, progress=progress
        )

    @overload
    def fixed_subcode(  # type: ignore[overload-overlap]
        self, map: SymbolMap, *, timeout: float | None = None, progress: bool = True
    ) -> BlockCode: ...

    @overload
    def fixed_subcode(
        self, map: object, *, timeout: float | None = None, progress: bool = True
    ) -> Self: ...

    def fixed_subcode(
        self, map: object, *, timeout: float | None = None, progress: bool = True
    ) -> Self | AdditiveCode | BlockCode:
        """The codewords that a map fixes; or that each map of a list or a group does.

        They form an `AdditiveCode` if a map has a field automorphism, and a `BlockCode`, which
        needs a list of all the words, if one is a `SymbolMap`.

        >>> shift = ecc.MonomialMap([2, 3, 4, 5, 0, 1])
        >>> ecc.families.parity_check(6).fixed_subcode(shift).generator_matrix.tolist()
        [[1, 1, 1, 1, 1, 1]]
        """
        with Budget(timeout, progress, "finding the fixed subcode") as budget:
            return outer(fixed.of_linear(self._state, fixed.as_maps(map), budget), self)

    def standard_form(self) -> tuple[Self, MonomialMap]:
        """An equivalent code with generator matrix (I | A), and the permutation onto it.

        The pivot columns of the reduced matrix come first, and the rest follow in their order.

        >>> D, m = ecc.LinearCode(["12034", "00156"], 7).standard_form()
        >>> D.generator_matrix.tolist(), str(m)
        ([[1, 0, 2, 3, 4], [0, 1, 0, 5, 6]], 'permute by (2 3)')
        """
        space = self._state.space
        sources = matrices.moved_to_front(space.pivots, space.length)
        onto = monomial_map(space.field, sources.argsort())
        return self._on_state(LinearState(space.restrict(sources))), onto

    def equivalent_codes(
        self, kind: str | None = None, *, timeout: float | None = None
    ) -> Iterator[Self]:
        """Every code equivalent to this one, once each and lazily, beginning with itself.

        It remembers those already given. Of the general kind, they are `BlockCode`s.

        >>> sum(1 for D in ecc.families.hamming(3).equivalent_codes())
        30
        """
        state, budget = self._state, Budget(timeout, task="listing the equivalent codes")
        if (kind := state.checked_kind(kind)) == "general":
            return map(outer, state.listed(budget).equivalents(kind, budget))
        maps = orbit.linear_generators(state.field, self.length, kind)
        moves = [partial(image_of, m, budget=budget) for m in maps]
        spaces = orbit.orbit(state.space, moves, Subspace.key, budget)
        return (self._on_state(LinearState(space)) for space in spaces)

    # Other systems, and display

    def to_sympy(self) -> Matrix:
        """The generator matrix as a SymPy matrix of galois's integers.

        >>> ecc.LinearCode(["1011", "0112"], 3).to_sympy()
        Matrix([
        [1, 0, 1, 1],
        [0, 1, 1, 2]])
        """
        from sympy import Matrix

        require_memory(200 * self._state.generator.size, "a SymPy copy of the generator matrix")
        return Matrix(self.dimension, self.length, self._state.generator.ravel().tolist())

    def to_gap(self, name: str = "C") -> str:
        """GAP statements that assign this code, as a GUAVA code, to `name`.

        GAP builds every field on the Conway polynomial. A code over another polynomial is carried
        over by a field isomorphism, and a comment lets `ecc.read` undo it.

        >>> print(ecc.LinearCode(["123"], 4).to_gap())
        LoadPackage("guava");;
        C := GeneratorMatCode([
          [Z(4)^0, Z(4)^1, Z(4)^2]
        ], GF(4));
        """
        return export.to_gap(self._state, name)

    def to_magma(self, name: str = "C") -> str:
        """Magma statements that assign this code to `name`, its field to F and F's generator to w.

        >>> print(ecc.LinearCode(["123"], 4).to_magma())
        F<w> := GF(4);
        C := LinearCode(Matrix(F, 1, 3, [
          1, w, w + 1
        ]));
        """
        return export.to_magma(self._state, name)

    def to_sage(self, name: str = "C") -> str:
        """Sage statements that assign this code to `name`, its field to F and F's generator to w.

        They are plain Python, so they run with or without Sage's preparser.

        >>> print(ecc.LinearCode(["123"], 4).to_sage())
        F = GF(4, "w", modulus=[1, 1, 1])
        w = F.gen()
        C = LinearCode(matrix(F, [
          [1, w, w + 1]
        ]))
        """
        return export.to_sage(self._state, name)

    def _repr_latex_(self) -> str:
        return code_latex(self.length, self.dimension, self._state.q, self._state.generator)

    def __setstate__(self, saved: dict[str, Any]) -> None:
        if "_space" in saved:  # a pickle from the first release
            space, rows, checks = map(saved.pop, ("_space", "_given_generator", "_given_checks"))
            facts = Facts(decoder=saved.pop("_algebraic", None))
            saved["_state"] = LinearState(space, rows, checks, facts)
        self.__dict__.update(saved)

    # Shorthands for tests and debugging. The source uses `inner`.
    _of = staticmethod(linear_code)
    _space = property(lambda self: self._state.space)
    _generator = property(lambda self: self._state.generator)
    _cosets = property(lambda self: self._state.cosets)
    _coset_counts = property(lambda self: self._state.coset_counts)
