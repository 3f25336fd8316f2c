"""What every kind of code answers in the same way: its length, and the questions about symmetry.

A new kind of code supplies a `SymmetricState`, and derives its public class from `Symmetric`.
"""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any, ClassVar, Generic, Self, TypeVar

from ecc_sym.algebra.inner import Code, State, inner, outer
from ecc_sym.codes.colours import ColourPair, Colours, as_colour_pair, as_colours
from ecc_sym.limits import Budget
from ecc_sym.symmetry.factors import Structure
from ecc_sym.symmetry.group import AutomorphismGroup
from ecc_sym.symmetry.kinds import KINDS, as_kind
from ecc_sym.symmetry.verdict import Verdict, decide


class SymmetricState(State):
    """What `Symmetric` asks of a code's state."""

    default_kind: ClassVar[str]
    kinds: ClassVar[tuple[str, ...]] = KINDS
    advice_on_kinds: ClassVar[str] = ""  # for a kind that only other codes have

    @property
    @abstractmethod
    def value(self) -> Any:
        """The bare value that the searches work on."""

    @abstractmethod
    def holding(self, value: Any) -> SymmetricState:
        """A state like this one, on another bare value."""

    @abstractmethod
    def analyse(self, kind: str, budget: Budget, colours: Colours) -> Any:
        """Search. The result has `form(budget)`, a bare value, and the map `to_canonical`."""

    @abstractmethod
    def compare(self, other: Any, kind: str, budget: Budget, colours: ColourPair) -> Verdict:
        """Check that `other`, as the user gave it, is a code to compare with; then `decide`."""

    def default_kind_with(self, other: SymmetricState) -> str:
        """The default kind of a comparison."""
        return "general" if other.default_kind == "general" else self.default_kind

    def checked_kind(self, kind: str | None) -> str:
        return as_kind(
            self.default_kind if kind is None else kind, self.kinds, self.advice_on_kinds
        )

    @cached_property
    def analyses(self) -> dict[tuple[str, bytes | None], Any]:
        """The searches that have finished, by kind and colours."""
        return {}

    def analysis(self, kind: str, budget: Budget, colours: Colours = None) -> Any:
        """The result of `analyse`, remembered."""
        key = kind, None if colours is None else colours.tobytes()
        if key not in self.analyses:
            self.analyses.setdefault(key, self.analyse(kind, budget, colours))
        return self.analyses[key]

    def structure(self, kind: str, budget: Budget, colours: Colours = None) -> Structure:
        """The group, which by default is the analysis itself."""
        found: Structure = self.analysis(kind, budget, colours)
        return found

    def decide(
        self, other: SymmetricState, kind: str, budget: Budget, colours: ColourPair
    ) -> Verdict:
        ours, theirs = colours or (None, None)

        def analyses() -> tuple[Any, Any]:
            return self.analysis(kind, budget, ours), other.analysis(kind, budget, theirs)

        return decide(self.value, other.value, kind, budget, analyses, colours)


S = TypeVar("S", bound=SymmetricState)
M = TypeVar("M")  # the class of the maps of the default kind


class Symmetric(Code[S], Generic[S, M]):
    @classmethod
    def _on_state(cls, state: State) -> Self:
        """A code of this very class."""
        code = cls.__new__(cls)
        Code.__init__(code, state)
        return code

    @property
    def length(self) -> int:
        """n, the number of positions."""
        return self._state.length

    def __repr__(self) -> str:
        return repr(self._state)

    def compare(
        self,
        other: Any,
        kind: str | None = None,
        *,
        colours: Any = None,
        other_colours: Any = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> Verdict[M]:
        """Whether a map of the kind takes this code to `other`: the map, or the reason for none.

        `kind` is "permutation", "monomial" (the default for linear codes), "semilinear" or
        "general" (the default if either is a block code). Cheap invariants are tried first, and
        then the canonical forms. A search that gives up raises `SearchLimitError`.

        With `colours`, a label for each position, the map must take each position to one with the
        same label in `other_colours`, which by default is `colours` again.

        >>> ecc.LinearCode(["1100"], 2).compare(ecc.LinearCode(["1110"], 2)).reason
        'the numbers of zero columns differ: 2 against 1'
        """
        state, pair = self._state, None
        if isinstance(other, Symmetric):  # if not, the state will say what it expected
            theirs = inner(other)
            kind = state.default_kind_with(theirs) if kind is None else kind
            pair = as_colour_pair(colours, other_colours, state.length, theirs.length)
        with Budget(timeout, progress, "the comparison") as budget:
            return state.compare(other, state.checked_kind(kind), budget, pair)

    def find_equivalence(
        self,
        other: Any,
        kind: str | None = None,
        *,
        colours: Any = None,
        other_colours: Any = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> M | None:
        """A map that takes this code to `other`, or None if there is none. See `compare`.

        >>> C, D = ecc.LinearCode(["1011", "0112"], 3), ecc.LinearCode(["1022", "0112"], 3)
        >>> C.find_equivalence(D)(C) == D
        True
        """
        labels = {"colours": colours, "other_colours": other_colours}
        return self.compare(other, kind, timeout=timeout, progress=progress, **labels).map

    def is_equivalent(
        self,
        other: Any,
        kind: str | None = None,
        *,
        colours: Any = None,
        other_colours: Any = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> bool:
        """Whether a map of the kind takes this code to `other`. See `compare`.

        >>> C, D = ecc.LinearCode(["11"], 3), ecc.LinearCode(["12"], 3)
        >>> C.is_equivalent(D), C.is_equivalent(D, "permutation")
        (True, False)
        """
        labels = {"colours": colours, "other_colours": other_colours}
        return bool(self.compare(other, kind, timeout=timeout, progress=progress, **labels))

    def automorphism_group(
        self,
        kind: str | None = None,
        *,
        colours: Any = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> AutomorphismGroup[M]:
        """The maps of the kind that take the code to itself. It shares `canonical_form`'s search.

        With `colours`, any hashable label for each position, only the maps that keep the labels.

        >>> ecc.families.hexacode().automorphism_group("semilinear").order()
        2160
        """
        state = self._state
        kind, numbers = state.checked_kind(kind), as_colours(colours, state.length)
        with Budget(timeout, progress, "the search for the group") as budget:
            return AutomorphismGroup(state.structure(kind, budget, numbers))

    def PAut(
        self, *, colours: Any = None, timeout: float | None = None, progress: bool = True
    ) -> AutomorphismGroup[M]:
        """The permutations of positions that take the code to itself.

        >>> ecc.families.golay(24).PAut().order()
        244823040
        """
        return self.automorphism_group(
            "permutation", colours=colours, timeout=timeout, progress=progress
        )

    def canonical_form(
        self,
        kind: str | None = None,
        *,
        colours: Any = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> tuple[Self, M]:
        """The one code chosen to stand for this one's class, and a map from this code onto it.

        Two codes are equivalent just when their canonical forms are equal. Compare only forms
        computed by one release. With `colours`, the map also tells where each label went, and two
        coloured codes are equivalent just when the forms and the labels so moved are equal.

        >>> C, D = ecc.LinearCode(["1011", "0112"], 3), ecc.LinearCode(["1022", "0112"], 3)
        >>> form, m = C.canonical_form()
        >>> m(C) == form == D.canonical_form()[0]
        True
        """
        state = self._state
        kind, numbers = state.checked_kind(kind), as_colours(colours, state.length)
        with Budget(timeout, progress, "the search for the canonical form") as budget:
            analysis = state.analysis(kind, budget, numbers)
            return outer(state.holding(analysis.form(budget)), self), analysis.to_canonical
