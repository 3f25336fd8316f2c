"""`BlockCode`. Each method checks its arguments, and calls down through a `BlockState`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ecc_sym.algebra.alphabet import Alphabet, Word, ordered, split_words
from ecc_sym.algebra.closure import missing_combination
from ecc_sym.algebra.field import Field, is_galois_class, prime_power
from ecc_sym.algebra.intake import as_count, as_positions, field_of, require_not_empty
from ecc_sym.algebra.words import sphere
from ecc_sym.codes import fixed
from ecc_sym.codes.block_state import BlockState
from ecc_sym.codes.linear import LinearCode
from ecc_sym.codes.linear_state import linear_state
from ecc_sym.codes.metric import sphere_size
from ecc_sym.codes.symmetric import Symmetric
from ecc_sym.display.tables import Table
from ecc_sym.errors import InputError
from ecc_sym.limits import Budget, guarded
from ecc_sym.symmetry.symbol_map import SymbolMap

if TYPE_CHECKING:
    from sympy import Expr, Rational

    from ecc_sym.proofs import Proof

_SHOWN_WORDS, _SHOWN_SYMBOLS = 16, 64  # in a notebook


def block_code(rows: np.ndarray, alphabet: Any, field: Field | None = None) -> BlockCode:
    """The code on rows of indices, in any order, into `alphabet` (its symbols or its size)."""
    return BlockCode._on_state(BlockState(rows, alphabet, field))


@guarded
class BlockCode(Symmetric[BlockState, SymbolMap], state=BlockState):
    """A set of words of one length, over any alphabet.

    `words` are strings, sequences of symbols or the rows of an array; repeats count once.
    `alphabet` is a size q (for the symbols 0 to q−1), the symbols themselves, or a galois field
    class. Without it, the alphabet is the symbols that occur. Digits are read as whole numbers, and
    words come back as tuples. A code is immutable, and equals any other `BlockCode` with the same
    words and symbols.

    >>> C = ecc.BlockCode(["abc", "bca", "cab"])
    >>> C, C.parameters()
    (BlockCode((3, 3) over {a, b, c}), (3, 3, 3))
    >>> C.decode("aba")
    ('a', 'b', 'c')
    """

    def __init__(self, words: Any, alphabet: Any = None) -> None:
        if isinstance(words, LinearCode | BlockCode) and alphabet is None:
            super().__init__(words._state.listed(Budget(progress=True)))
            return
        words = list(words) if isinstance(words, Iterator | LinearCode) else words
        sample = words[0] if isinstance(words, list | tuple) and words else words
        field = None
        if is_galois_class(alphabet) or (alphabet is None and is_galois_class(type(sample))):
            field = field_of(words, alphabet)
            alphabet = field.order
        known = None if alphabet is None else Alphabet(alphabet)
        rows, _ = split_words(words, known, None)
        if not len(rows) or not len(rows[0]):
            raise InputError("a code needs at least one word, of at least one symbol")
        if known is None:
            seen = np.unique(rows) if isinstance(rows, np.ndarray) else chain.from_iterable(rows)
            known = Alphabet(ordered(seen))
        super().__init__(BlockState(known.indices(rows), known, field))

    @classmethod
    def from_linear(
        cls, code: LinearCode, *, timeout: float | None = None, progress: bool = True
    ) -> Self:
        """The q^k words of a linear code, over the alphabet 0 to q−1.

        >>> ecc.BlockCode.from_linear(ecc.LinearCode(["1011", "0112"], 3))
        BlockCode((4, 9) over {0, 1, 2})
        """
        with Budget(timeout, progress, "listing the words") as budget:
            return cls._on_state(linear_state(code).listed(budget))

    def to_linear(self, field: Any = None) -> LinearCode:
        """The same words as a `LinearCode`. They must form a subspace; see `is_linear`.

        >>> ecc.BlockCode(["000", "111"]).to_linear()
        LinearCode([3, 1] over GF(2))
        """
        return LinearCode.from_words(*self._state.elements(field))

    def is_linear(self, field: Any = None) -> bool:
        """Whether the words form a subspace over `field`, by default that of the alphabet's size.

        Whole numbers are galois's integers for the elements. Other symbols stand for 0, 1, … in
        the order of the alphabet. `linearity_counterexample` gives the reason for a False.

        >>> ecc.BlockCode(["000", "121", "212"]).is_linear()
        True
        """
        return self.linearity_counterexample(field) is None

    def linearity_counterexample(self, field: Any = None) -> str | None:
        """A sum or multiple of codewords that is not a codeword, in words; None if there is none.

        >>> ecc.BlockCode(["000", "110", "011"]).linearity_counterexample()
        '011 + 110 = 101 is missing'
        """
        q = self._state.q
        if field is None and q > 1 and prime_power(q) is None:
            return f"there is no field with {q} elements"
        rows, chosen = self._state.elements(field)
        missing = missing_combination(chosen, rows)
        return None if missing is None else f"{missing} is missing"

    # The set of words

    @property
    def alphabet(self) -> Word:
        """The symbols, in order."""
        return self._state.symbols

    @property
    def size(self) -> int:
        """M, the number of words."""
        return self._state.size

    @property
    def rate(self) -> Expr:
        """log_q(M)/n, exactly, as a SymPy number."""
        from sympy import Integer, expand_log, log

        if self.size == 1:
            return Integer(0)
        logs = [expand_log(log(x), factor=True) for x in (self.size, self._state.q)]
        return logs[0] / logs[1] / self.length

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Word]:
        """Every word as a tuple of symbols, in dictionary order."""
        return chain.from_iterable(map(self._state.present, self._state.batches()))

    def __contains__(self, word: Any) -> bool:
        rows, _ = self._state.read(word)
        require_not_empty(rows, word, self.length)
        return bool(self._state.holds(rows).all())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BlockCode):
            return NotImplemented
        return self.size == other.size and self._state.same_space(other._state) and other <= self

    def __hash__(self) -> int:
        return self._state.hashed

    def __le__(self, other: BlockCode) -> bool:
        self._state.rows_of(other)  # refuses a code of another length or alphabet
        return bool(other._state.holds(other._state.rows_of(self)).all())

    def __lt__(self, other: BlockCode) -> bool:
        return self <= other and self.size < other.size

    def __and__(self, other: BlockCode) -> Self:
        rows = self._state.rows_of(other)
        common = rows[self._state.holds(rows)]
        if not len(common):
            raise InputError("the two codes have no word in common, and a code cannot be empty")
        return self._on_state(self._state.with_rows(common))

    def __or__(self, other: BlockCode) -> Self:
        state = self._state
        return self._on_state(state.with_rows(np.vstack([state.rows, state.rows_of(other)])))

    def puncture(self, positions: Any) -> Self:
        """The words with these positions deleted.

        >>> list(ecc.BlockCode(["001", "011", "110"]).puncture(1))
        [(0, 1), (1, 0)]
        """
        chosen = as_positions(positions, self.length)
        return self._on_state(self._state.without(self._state.rows, chosen))

    def shorten(self, positions: Any, symbol: Any = None) -> Self:
        """The words that hold `symbol` (by default the alphabet's first) there, punctured there.

        >>> list(ecc.BlockCode(["001", "011", "110"]).shorten(0))
        [(0, 1), (1, 1)]
        """
        chosen = as_positions(positions, self.length)
        index = 0 if symbol is None else self._state.alphabet.read([symbol], 1)[0][0, 0]
        words = self._state.rows[(self._state.rows[:, chosen] == index).all(axis=1)]
        if not len(words):
            raise InputError(
                f"no codeword has {self._state.alphabet.symbols[index]!r} at all the positions "
                f"{chosen.tolist()}, and a code cannot be empty; choose another symbol"
            )
        return self._on_state(self._state.without(words, chosen))

    def fixed_subcode(
        self, map: object, *, timeout: float | None = None, progress: bool = True
    ) -> Self:
        """The codewords that a map fixes; or that each map of a list or a group does.

        >>> list(ecc.BlockCode(["ab", "bb"]).fixed_subcode(ecc.MonomialMap([1, 0])))
        [('b', 'b')]
        """
        with Budget(timeout, progress, "finding the fixed subcode") as budget:
            return self._on_state(fixed.of_block(self._state, fixed.as_maps(map), budget))

    def equivalent_codes(
        self, kind: str | None = None, *, timeout: float | None = None
    ) -> Iterator[Self]:
        """Every code equivalent to this one, once each and lazily, beginning with itself.

        It remembers those already given.

        >>> [list(D) for D in ecc.BlockCode(["00", "11"]).equivalent_codes()]
        [[(0, 0), (1, 1)], [(0, 1), (1, 0)]]
        """
        budget = Budget(timeout, task="listing the equivalent codes")
        return map(self._on_state, self._state.equivalents(self._state.checked_kind(kind), budget))

    # Distances

    def minimum_distance(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """The least distance between two different codewords. It compares all M²/2 pairs.

        >>> ecc.BlockCode(["0123", "4501", "0145"], 6).minimum_distance()
        2
        """
        if self.size == 1:
            raise InputError("a code of one word has no minimum distance, as that takes two words")
        with Budget(timeout, progress, "comparing the words") as budget:
            counts = self._state.pair_counts(budget)
        return next(i for i, count in enumerate(counts) if i and count)

    def distance_proof(self, *, timeout: float | None = None, progress: bool = True) -> Proof:
        """A proof of `minimum_distance`: two closest words, and a comparison of all pairs.

        >>> ecc.BlockCode(["0123", "4501", "0145"], 6).distance_proof().verify()
        True
        """
        from ecc_sym.codes.distance_proof import of_block

        with Budget(timeout, progress, "the proof of the distance") as budget:
            d = self.minimum_distance(timeout=timeout, progress=progress)
            return of_block(self._state, d, budget)

    def parameters(
        self, *, timeout: float | None = None, progress: bool = True
    ) -> tuple[int, int, int]:
        """(n, M, d).

        >>> ecc.BlockCode(["0123", "4501", "0145"], 6).parameters()
        (4, 3, 2)
        """
        return self.length, self.size, self.minimum_distance(timeout=timeout, progress=progress)

    def errors_detected(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """d − 1: so many errors never give another codeword. For a code of one word it is n.

        >>> ecc.BlockCode(["aaaa", "bbbb"]).errors_detected()
        3
        """
        if self.size == 1:
            return self.length
        return self.minimum_distance(timeout=timeout, progress=progress) - 1

    def errors_corrected(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """⌊(d−1)/2⌋: after so many errors the word sent is the only nearest. For one word it is n.

        >>> ecc.BlockCode(["aaaa", "bbbb"]).errors_corrected()
        1
        """
        detected = self.errors_detected(timeout=timeout, progress=progress)
        return detected if self.size == 1 else detected // 2

    def distance_distribution(
        self, *, timeout: float | None = None, progress: bool = True
    ) -> list[Rational]:
        """For i from 0 to n, the mean number of codewords at distance i from a codeword.

        The entries are SymPy rationals. It compares all M²/2 pairs.

        >>> ecc.BlockCode(["000", "001", "111"]).distance_distribution()
        [1, 2/3, 2/3, 2/3]
        """
        from sympy import Rational

        with Budget(timeout, progress, "comparing the words") as budget:
            return list(map(Rational, self._state.distance_counts(budget)))

    def weight_distribution(
        self, *, timeout: float | None = None, progress: bool = True
    ) -> list[int]:
        """For i from 0 to n, the number of codewords with i symbols other than 0.

        >>> ecc.BlockCode(["000", "001", "111"]).weight_distribution()
        [1, 1, 0, 1]
        """
        if (zero := self._state.alphabet.index(0)) < 0:
            raise InputError(
                f"weights need the symbol 0, which {self._state.alphabet} lacks; "
                "use distance_distribution()"
            )
        counts = np.zeros(self.length + 1, np.int64)
        with Budget(timeout, progress, "the weight distribution") as budget:
            for rows in self._state.batches():
                counts += np.bincount(np.count_nonzero(rows != zero, axis=1), minlength=len(counts))
                budget.check()
        return list(counts.tolist())

    def is_mds(self, *, timeout: float | None = None, progress: bool = True) -> bool:
        """Whether M = q^(n−d+1), the most that the Singleton bound allows.

        >>> ecc.BlockCode(["abc", "bca", "cab"]).is_mds()
        True
        """
        detected = self.errors_detected(timeout=timeout, progress=progress)
        return bool(self.size == self._state.q ** (self.length - detected))

    def is_perfect(self, *, timeout: float | None = None, progress: bool = True) -> bool:
        """Whether the spheres of some radius about the codewords partition the space.

        >>> ecc.BlockCode(["01010", "10101"]).is_perfect()
        True
        """
        n, q = self.length, self._state.q
        if q**n % self.size:
            return False
        t = self.errors_corrected(timeout=timeout, progress=progress)
        return bool(self.size * sphere_size(n, t, q) == q**n)

    def covering_radius(self, *, timeout: float | None = None, progress: bool = True) -> int:
        """The greatest distance from any word to the code. It takes a byte for each of q^n words.

        >>> ecc.BlockCode(["abc", "bca", "cab"]).covering_radius()
        2
        """
        with Budget(timeout, progress, "the covering radius") as budget:
            return max(i for i, count in enumerate(self._state.census(budget)[0]) if count)

    def sphere(self, centre: Any, radius: int) -> Iterator[Word]:
        """Every word of the space within `radius` of `centre`, lazily, the nearer ones first.

        >>> ["".join(word) for word in ecc.BlockCode(["aa", "bc"]).sphere("aa", 1)]
        ['aa', 'ba', 'ca', 'ab', 'ac']
        """
        symbols, middle = self._state.alphabet.symbols, self._state.read_one(centre).tolist()
        near = sphere(middle, as_count(radius, "radius"), len(symbols))
        return (tuple(symbols[i] for i in word) for word in near)

    def nearest_neighbours(self, word: Any) -> list[Word]:
        """All the codewords at the least distance from a word, in dictionary order.

        >>> ecc.BlockCode(["0000", "0011", "1111"]).nearest_neighbours("0001")
        [(0, 0, 0, 0), (0, 0, 1, 1)]
        """
        distances = np.count_nonzero(self._state.rows != self._state.read_one(word), axis=1)
        return list(self._state.present(self._state.rows[distances == distances.min()]))

    def decode(
        self,
        word: Any,
        *,
        erasures: Any = None,
        complete: bool = True,
        timeout: float | None = None,
        progress: bool = True,
    ) -> Word | list[Word]:
        """A nearest codeword to one word, or a list of them for many. Each costs M comparisons.

        Of several nearest it is the first in dictionary order; with `complete=False` that case
        raises `DecodingFailure`. Positions written "?" or None, or listed in `erasures`, are left
        out of the distance and filled in; if more than one codeword fits, it raises.

        >>> ecc.BlockCode(["0123", "4501", "0145"], 6).decode("?505")
        (4, 5, 0, 1)
        """
        with Budget(timeout, progress, "decoding") as budget:
            return self._state.decode(word, erasures, complete, budget)

    def _repr_html_(self) -> str:
        shown = self._state.rows[:_SHOWN_WORDS, :_SHOWN_SYMBOLS]
        end = " …" if self.length > _SHOWN_SYMBOLS else ""
        rows = [[self._state.alphabet.spell(word) + end] for word in shown]
        if self.size > _SHOWN_WORDS:
            rows.append(["⋮"])
        return Table(None, rows, repr(self))._repr_html_()

    _of = staticmethod(block_code)  # which pickles from the first release call
