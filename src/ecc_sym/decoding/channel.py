"""The q-ary symmetric channel."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from math import comb
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ecc_sym.algebra.alphabet import Alphabet, Word, split_word
from ecc_sym.algebra.field import is_galois_class
from ecc_sym.algebra.inner import inner, is_linear
from ecc_sym.algebra.intake import as_count, as_rng, field_of
from ecc_sym.codes.block import BlockCode
from ecc_sym.codes.enumerators import sum_of
from ecc_sym.codes.linear import LinearCode
from ecc_sym.codes.metric import hamming_distance
from ecc_sym.decoding.probabilities import as_answer, as_probability
from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.limits import Budget, guarded, require_memory
from ecc_sym.weights.coset_routes import batches

if TYPE_CHECKING:
    from sympy import Expr
    from sympy.logic.boolalg import Boolean

    from ecc_sym.codes.block_state import BlockState
    from ecc_sym.codes.linear_state import LinearState

Code = LinearCode | BlockCode

_FLOAT_SLACK = 1e-9  # how far from 1 a prior given in floats may sum


def as_any_code(code: Any) -> Code:
    if not isinstance(code, LinearCode | BlockCode):
        raise InputTypeError(
            f"a LinearCode or a BlockCode is expected here, not {type(code).__name__}; "
            "wrap a matrix as LinearCode(matrix, field), or words as BlockCode(words)"
        )
    return code


def state_of(code: Code) -> LinearState | BlockState:
    return cast("LinearState | BlockState", inner(code))


@guarded
class SymmetricChannel:
    """Changes each symbol independently with probability p, to any of the q−1 others alike.

    `q` is the number of symbols (0 to q−1), a galois field class, or the symbols themselves. With
    `p` a SymPy symbol, a fraction or a string such as "1/100", every probability is exact SymPy;
    with a float it is a float. If p ≥ (q−1)/q it warns that nearest is no longer likeliest.

    >>> import sympy
    >>> ecc.SymmetricChannel(3, sympy.Symbol("p")).word_probability("0120", "0110")
    p*(1 - p)**3/2
    """

    def __init__(self, q: Any, p: Any) -> None:
        self._alphabet, self._p = Alphabet(q), as_probability(p, "p")
        if self.q < 2:
            raise InputError(f"a channel needs at least 2 symbols, but this has {self.q}")
        if self.nearest_is_likeliest is False:
            warnings.warn(
                f"p = {p} is at least (q−1)/q = {self.q - 1}/{self.q}, so a nearest codeword is no "
                "longer likelier than a farther one; use posterior() to compare them",
                stacklevel=3,
            )

    @property
    def q(self) -> int:
        """The number of symbols."""
        return self._alphabet.size

    @property
    def p(self) -> Expr | float:
        """The probability that a symbol is changed."""
        return as_answer(self._p, self._p)

    @property
    def nearest_is_likeliest(self) -> bool | Boolean:
        """Whether p < (q−1)/q, so that nearer means likelier. For a symbol, that inequality."""
        from sympy import Rational

        bound = Rational(self.q - 1, self.q)
        if isinstance(self.p, float):  # 2/3 typed as a float means 2/3
            return self.p < float(bound)
        condition = self._p < bound
        return condition if condition.free_symbols else bool(condition)

    def _chance(self, n: int, t: int) -> Any:
        """The probability of one particular change of t symbols among n."""
        return (self._p / (self.q - 1)) ** t * (1 - self._p) ** (n - t)

    def _total(self, counts: Iterable[Any], n: int) -> Any:
        """The probability of one of `counts[t]` particular changes of t symbols, over all t."""
        terms = (count * self._chance(n, t) for t, count in enumerate(counts) if count)
        return as_answer(sum_of(terms, Budget.current()), self._p)

    def _checked(self, code: Any) -> Code:
        """The code, which must have as many symbols as the channel."""
        code = as_any_code(code)
        q = state_of(code).q
        if q != self.q:
            raise InputError(
                f"the channel carries {self.q} symbols, but {code!r} has {q}; "
                f"use SymmetricChannel({q}, p)"
            )
        return code

    def word_probability(self, received: Any, sent: Any) -> Expr | float:
        """The probability of `received` given `sent`: (p/(q−1))^t·(1−p)^(n−t) at distance t.

        >>> ecc.SymmetricChannel(2, "1/10").word_probability("0110", "0100")
        729/10000
        """
        t, words = hamming_distance(received, sent), [split_word(received), split_word(sent)]
        symbols = {*words[0], *words[1]}
        # Letters need no declaring, so long as there are not too many of them.
        lettered = self._alphabet.is_standard and not all(type(s) is int for s in symbols)
        if not lettered or len(symbols) > self.q:
            self._alphabet.indices(words)
        return as_answer(self._chance(len(words[0]), t), self._p)

    def error_count_probability(self, n: int, t: int) -> Expr | float:
        """The probability of exactly t errors among n symbols: C(n, t)·p^t·(1−p)^(n−t).

        >>> ecc.SymmetricChannel(5, "1/10").error_count_probability(4, 1)
        729/2500
        """
        n, t = as_count(n, "n"), as_count(t, "t")
        if t > n:
            return self._total([], n)
        require_memory(min(n * self.q.bit_length(), t * (n * self.q).bit_length()), "C(n, t)")
        return as_answer(comb(n, t) * (self.q - 1) ** t * self._chance(n, t), self._p)

    def undetected_error_probability(
        self, code: Code, *, timeout: float | None = None, progress: bool = True
    ) -> Expr | float:
        """The probability that a codeword, chosen uniformly, arrives as another codeword.

        It costs the weight distribution, or for a `BlockCode` the distance distribution.

        >>> ecc.SymmetricChannel(2, "1/10").undetected_error_probability(ecc.LinearCode("1111", 2))
        1/10000
        """
        code = self._checked(code)
        with Budget(timeout, progress, "the probability of an undetected error") as budget:
            counts = state_of(code).distance_counts(budget)
            return self._total([0, *counts[1:]], code.length)

    def received_probability(
        self,
        code: Code,
        received: Any,
        prior: Any = None,
        *,
        timeout: float | None = None,
        progress: bool = True,
    ) -> Expr | float:
        """The probability that this word arrives, whichever codeword is sent.

        It is the denominator of `posterior`, and takes the same `prior`.

        >>> ecc.SymmetricChannel(2, "1/10").received_probability(ecc.LinearCode("111", 2), "010")
        9/200
        """
        with Budget(timeout, progress, "the probability of the word") as budget:
            total = self._joint(code, received, prior, budget)[2]
        return as_answer(total, total, self._p)

    def _joint(
        self, code: Code, received: Any, prior: Any, budget: Budget
    ) -> tuple[dict[Word, Any], dict[Any, Any], Any]:
        """Each codeword's kind; the chance that one of a kind is sent and this received; the sum.

        Codewords at one distance and with one prior are of one kind.
        """
        from sympy import Add

        code = self._checked(code)
        size = code.size * (400 + 20 * code.length)
        require_memory(size, f"a probability for each word of {code!r}", "decode the word instead")
        word, distances = _one_word(code, received), {}
        state = state_of(code)
        for codeword in chain.from_iterable(map(state.tuples, state.batches())):
            distances[codeword] = sum(a != b for a, b in zip(codeword, word))
            budget.check(1)
        kinds = dict(zip(distances, zip(distances.values(), _shares(code, list(distances), prior))))
        counts = Counter(kinds.values())
        joint = {(t, share): share * self._chance(code.length, t) for t, share in counts}
        return kinds, joint, Add(*(joint[kind] * count for kind, count in counts.items()))

    def posterior(
        self,
        code: Code,
        received: Any,
        prior: Any = None,
        *,
        timeout: float | None = None,
        progress: bool = True,
    ) -> dict[Word, Expr | float]:
        """For each codeword, as a tuple, the probability that it was sent given the word received.

        `prior` maps codewords to their probabilities (0 for those left out), or lists them in the
        order in which the code iterates. By default all are equally likely.

        >>> ecc.SymmetricChannel(2, "1/10").posterior(ecc.BlockCode(["000", "111"]), "010")
        {(0, 0, 0): 9/10, (1, 1, 1): 1/10}
        """
        from sympy import factor

        with Budget(timeout, progress, "the posterior") as budget:
            kinds, joint, total = self._joint(code, received, prior, budget)
            if total.is_zero:
                raise InputError(
                    "this word cannot be received: every codeword gives it probability 0 under "
                    "this p and this prior"
                )
            total, answers = factor(total), {}
            for kind, chance in joint.items():
                answers[kind] = as_answer(factor(chance) / total, total, self._p)
                budget.check()
        return {codeword: answers[kind] for codeword, kind in kinds.items()}

    def transmit(self, words: Any, seed: Any = None) -> np.ndarray | Word | list[Word]:
        """What arrives when one word or many are sent. `seed` is a number or a NumPy generator.

        A galois array comes back as one, other numbers as a NumPy array, and other symbols as
        tuples.

        >>> ecc.SymmetricChannel(2, 0).transmit("0110", seed=1).tolist()
        [0, 1, 1, 0]
        """
        if not self._p.is_number:
            raise InputError(f"sending words needs a number for p, not {self._p}")
        words = list(words) if isinstance(words, Iterator) or is_linear(words) else words
        sample = words[0] if isinstance(words, list | tuple) and words else words
        field = field_of(words) if is_galois_class(type(sample)) else None
        if field is not None and field.order != self.q:
            raise InputError(
                f"the channel carries {self.q} symbols, but the words are over {field}"
            )
        alphabet = self._alphabet if field is None else Alphabet(self.q)
        rows, single = alphabet.read(words)
        rng = as_rng(seed)
        for part in batches(rows):
            block = rows[part]
            hit = self._hits(block.shape, rng)
            block[hit] = (block[hit] + rng.integers(1, self.q, np.count_nonzero(hit))) % self.q
        arrived: Any = rows if alphabet.is_standard else alphabet.words(rows)
        arrived = arrived[0] if single else arrived
        if field is not None:
            return field.wrap(np.asarray(arrived))
        if not alphabet.is_standard:
            return arrived
        require_memory(8 * rows.size, f"{len(rows)} received words")
        return np.asarray(arrived, np.int64)

    def _hits(self, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
        if self._p.is_Rational and self._p.q < 1 << 63:
            return np.asarray(rng.integers(0, self._p.q, shape) < self._p.p)
        return rng.random(shape) < float(self._p)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SymmetricChannel):
            return NotImplemented
        return self._alphabet.symbols == other._alphabet.symbols and bool(self._p == other._p)

    def __hash__(self) -> int:
        return hash((self._alphabet.symbols, self._p))

    def __repr__(self) -> str:
        symbols = self.q if self._alphabet.is_standard else self._alphabet.symbols
        return f"SymmetricChannel({symbols}, {self.p})"


def _one_word(code: Code, word: Any) -> Word:
    return state_of(code).tuples(state_of(code).read_one(word)[None])[0]


def _shares(code: Code, codewords: list[Word], prior: Any) -> list[Any]:
    """The prior of each codeword."""
    from sympy import Add, Rational, simplify

    if prior is None:
        return [Rational(1, len(codewords))] * len(codewords)
    if isinstance(prior, Mapping):
        named = {_one_word(code, word): share for word, share in prior.items()}
        if len(named) < len(prior):
            raise InputError("the prior names one codeword twice; list each once")
        if strangers := named.keys() - set(codewords):
            raise InputError(f"the prior names {strangers.pop()}, which is not a codeword")
        given = [named.get(codeword, 0) for codeword in codewords]
    elif isinstance(prior, str) or not np.iterable(prior):
        raise InputTypeError(f"a prior is a dict or a list of probabilities, not {prior!r}")
    elif len(given := list(prior)) != len(codewords):
        raise InputError(
            f"the prior lists {len(given)} probabilities, but there are {len(codewords)} codewords"
        )
    shares = [as_probability(share, "an entry of the prior") for share in given]
    excess = as_answer(simplify(Add(*shares) - 1), *shares)
    is_one = abs(excess) <= _FLOAT_SLACK if isinstance(excess, float) else excess.is_zero
    if not is_one:
        raise InputError(f"the prior must sum to 1, but sums to {excess + 1}")
    return shares
