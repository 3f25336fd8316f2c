"""`AdditiveCode`, and the methods that it shares with the quantum codes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from ecc_sym.algebra.additive import AdditiveSpace, multiples, to_digits, weights
from ecc_sym.algebra.field import as_field, require_same_field
from ecc_sym.algebra.inner import inner, is_linear
from ecc_sym.algebra.intake import as_flag, as_matrix, as_rng, require_not_empty
from ecc_sym.codes import additive_weighing
from ecc_sym.codes.additive_state import AdditiveState
from ecc_sym.codes.linear_state import LinearState
from ecc_sym.codes.symmetric import Symmetric
from ecc_sym.codes.weighing import Where
from ecc_sym.errors import InputError
from ecc_sym.limits import Budget, guarded
from ecc_sym.symmetry.additive_map import AdditiveMap
from ecc_sym.weights.distance import DistanceBounds

if TYPE_CHECKING:
    import numpy as np
    from galois import FieldArray

    from ecc_sym.proofs import Proof

S = TypeVar("S", bound=AdditiveState)
M = TypeVar("M", bound=AdditiveMap)


class AdditiveBase(Symmetric[S, M], Generic[S, M]):
    def _lightest(
        self, part: str, timeout: float | None, progress: bool, where: Where
    ) -> np.ndarray:
        budget = Budget(timeout, progress, "the search for the minimum distance")
        return additive_weighing.lightest(self._state, part, budget, where)

    def _distance(self, part: str, timeout: float | None, progress: bool, where: Where) -> int:
        word = self._lightest(part, timeout, progress, where)
        return int(weights(word[None], self._state.field.degree)[0])

    def minimum_distance(
        self,
        *,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> int:
        """d, the least weight of a non-zero word; in a quantum code, of a logical operator.

        With no logical qubit it is the least weight of a stabiliser. The cost is exponential in d,
        and far lower if there are sparse checks. The options, and the bounds that
        `SearchLimitError` carries, are those of `LinearCode.minimum_distance`.

        >>> ecc.families.shor().minimum_distance()
        3
        """
        return self._distance("all", timeout, progress, Where(workers, executor, checkpoint))

    def minimum_weight_word(
        self,
        *,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> FieldArray:
        """A word of weight d; in a quantum code, a row (X | Z). See `minimum_distance`.

        >>> Q = ecc.StabiliserCode(["XXX", "ZZI"])
        >>> Q.to_paulis(Q.minimum_weight_word())
        'IIX'
        """
        word = self._lightest("all", timeout, progress, Where(workers, executor, checkpoint))
        return self._state.present(word[None])[0]

    def distance_proof(self, *, timeout: float | None = None, progress: bool = True) -> Proof:
        """A proof of `minimum_distance`: a lightest word, and an argument that none is lighter.

        >>> proof = ecc.families.steane().distance_proof()
        >>> proof.statement, proof.verify()
        ('The distance of the CSS code with X checks C and Z checks D is 3.', True)
        """
        from ecc_sym.codes.distance_proof import of_additive

        with Budget(timeout, progress, "the proof of the distance") as budget:
            return of_additive(self._state, budget)

    def distance_bounds(
        self,
        *,
        timeout: float | None = None,
        seed: Any = 0,
        progress: bool = True,
        workers: int | None = None,
    ) -> DistanceBounds:
        """A proved lower bound on d, and an upper bound with its word, as for a `LinearCode`.

        >>> ecc.families.toric(4).distance_bounds(timeout=60)
        DistanceBounds(lower=4, upper=4)
        """
        budget = Budget(timeout, progress, "the search for bounds on the distance")
        return additive_weighing.bounds(self._state, budget, workers, as_rng(seed))

    def __iter__(self) -> Iterator[FieldArray]:
        """Every word, lazily; of a quantum code, every stabiliser."""
        for batch in self._state.space.digits.batches():
            yield from self._state.present(batch)

    def __contains__(self, word: Any) -> bool:
        rows, _ = self._state.read(word)
        require_not_empty(rows, word, self.length)
        return bool(self._state.space.digits.contains(rows).all())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AdditiveBase) or not self._state.is_like(other):
            return NotImplemented
        return bool(self._state.space == inner(other).space)

    def __hash__(self) -> int:
        return hash(self._state.space)


@guarded
class AdditiveCode(AdditiveBase[AdditiveState, AdditiveMap], state=AdditiveState):
    """The sums of the rows of `generator`: their span over the prime field.

    `generator` is a matrix in any form that `LinearCode` takes, or a `LinearCode` itself. The kinds
    of map are "additive", with any additive bijection of the symbols at each position, and
    "permutation".

    >>> C = ecc.AdditiveCode(["211", "121", "112"], 4)
    >>> C, C.minimum_distance(), C.automorphism_group().order()
    (AdditiveCode((3, 2^3) over GF(4)), 2, 24)
    """

    def __init__(self, generator: Any, field: Any = None) -> None:
        if isinstance(generator, AdditiveCode):
            generator = generator.generator_matrix
        if is_linear(generator):
            linear: LinearState = inner(generator)
            if field is not None:
                require_same_field(linear.field, as_field(field), "the code and `field`")
            field, digits = linear.field, multiples(linear.field, linear.rows)
        else:
            rows, field = as_matrix(generator, field)
            digits = to_digits(field, rows)
        super().__init__(AdditiveState(AdditiveSpace.span(field, digits), digits))

    @property
    def field(self) -> type[FieldArray]:
        """The galois field class."""
        return self._state.field.galois

    @property
    def size(self) -> int:
        """The number of words."""
        return self._state.size

    @property
    def generator_matrix(self) -> FieldArray:
        """The rows given, if independent over the prime field; otherwise a reduced basis."""
        state, basis = self._state, self._state.space.digits.basis
        return state.present(state.digits if len(state.digits) == len(basis) else basis)

    def dual(self, *, hermitian: bool | None = None) -> Self:
        """The words y with Tr(Σ xᵢȳᵢ) = 0 for every word x, where Tr goes to the prime field.

        If q is a square then ȳ = y^√q, so that the self-orthogonal codes over GF(4) are the
        stabilisers. Otherwise, or with `hermitian=False`, ȳ = y.

        >>> C = ecc.AdditiveCode(["211", "121", "112"], 4)
        >>> C.dual() == C
        True
        """
        field = self._state.field
        is_square = field.degree % 2 == 0
        twisted = is_square if hermitian is None else as_flag(hermitian, "hermitian")
        if twisted and not is_square:
            raise InputError(
                f"{field} has no Hermitian form, as {field.order} is not a square; use dual()"
            )
        dual = self._state.space.dual(field.degree // 2 if twisted else 0)
        return self._on_state(AdditiveState(dual))

    def weight_distribution(
        self,
        *,
        timeout: float | None = None,
        progress: bool = True,
        workers: int | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> list[int]:
        """The number of words of each weight from 0 to n. It lists the code or its dual.

        >>> ecc.AdditiveCode(["211", "121", "112"], 4).weight_distribution()
        [1, 0, 3, 4]
        """
        budget = Budget(timeout, progress, "the weight distribution")
        where = Where(workers, executor, checkpoint)
        return additive_weighing.distribution(self._state, budget, where)
