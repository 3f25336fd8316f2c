"""Sweeps: families of combinations of the rows of a matrix, visited in small independent pieces.

Every combination is a head minus a tail, so its weight is the Hamming distance between the two.
The tails are tabulated once, each piece lists a run of heads, and `kernels.pairs` does the rest.
Of each class of scalar multiples one member is visited. Memory does not grow with the family.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from math import comb
from typing import Any, NamedTuple

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field
from ecc_sym.kernels import pairs
from ecc_sym.kernels.bits import pack
from ecc_sym.kernels.lanes import LANES
from ecc_sym.kernels.sliced import COEFFICIENT_BITS, combinations, count_up, spread
from ecc_sym.kernels.sparse_product import sparse_product
from ecc_sym.limits import require_memory
from ecc_sym.weights.slicing import digit_bits, in_lanes, planes, sliced, sliced_basis, width

Piece = tuple[int, int]  # the number of the first head, and how many heads

# Costs are counted in pairs scanned, about a tenth of a nanosecond each for one-limb binary words.
LISTING = 150  # writing down a head or a tail
LOOKUP = 250  # listing a head and looking it up in a hash table
CALL = 400_000  # the Python around one sweep
ENDLESS = 1 << 200  # costs are not told apart beyond this
_FIRST_ROOM = 500_000  # machine words; a larger array would be given whole huge pages
_PIECE = 1 << 29
_HEAD_WORDS = 1 << 18  # machine words in the heads of one piece
_TAIL_WORDS = 1 << 20
_HASHED_WORDS = 1 << 23


class Shape(NamedTuple):
    """A level: the combinations of exactly `size` of k rows, and any of some `free` rows more.

    Wanted are those with at most `bound` non-zero entries, among `length` columns and the
    coefficients of the free rows.
    """

    field: Field
    k: int
    free: int
    length: int
    size: int
    bound: int


class Crowded(Exception):
    """A piece of more than one head has proved far slower than planned, and must be halved."""


def _gather(
    search: Callable[[np.ndarray], int], most: int, row_bytes: int, across: int = 2
) -> np.ndarray | None:
    """The rows that a kernel finds, by a second run if the first had too little room."""
    out = np.empty((min(max(most, 1), _FIRST_ROOM // across), across), np.int64)
    found = search(out)
    if found > most >= 0:
        return None
    if found > len(out):
        require_memory(found * row_bytes, f"a list of {found:,} words")
        search(out := np.empty((found, across), np.int64))
    return out[:found]


def from_terms(
    sweep: Sweep, size: int, most: int, search: Callable[[np.ndarray], int]
) -> np.ndarray | None:
    """`Sweep.messages`, from a kernel that lists terms as row·(q − 1) + coefficient − 1.

    The number after the last of them stands for no term.
    """
    if (terms := _gather(search, most, sweep._row_bytes, size)) is None:
        return None
    messages = np.zeros((len(terms), len(sweep.rows) + 1), sweep.field.dtype)
    rows = terms // (each := sweep.field.order - 1)  # several times quicker than `divmod`
    starts = np.arange(0, messages.size, messages.shape[1])[:, None]
    messages.reshape(-1)[starts + rows] = terms - each * rows + 1
    return messages[:, :-1].copy()


def combine(
    field: Field, messages: np.ndarray, rows: np.ndarray, monic: bool = False
) -> np.ndarray:
    """messages·rows, with each word scaled to begin with 1 if `monic`."""
    if not len(messages):
        return rows[:0].copy()
    return sparse_product(field.tables, messages, np.array(rows, order="C"), monic)


class Sweep:
    """What the kinds of sweep share. It travels to other processes without its tables.

    With `tags`, a row for each of `rows`, it passes over the combinations whose tags cancel.
    """

    size: int  # combinations visited
    cost: int
    bound = 1 << 62  # it meets every combination of at most this weight
    _cut: str  # how they are divided into heads and tails

    def __init__(self, field: Field, rows: np.ndarray, tags: np.ndarray | None = None) -> None:
        self.field, self.rows, self.tags = field, rows, tags
        self._weighed = width(field, rows.shape[1])
        self._width = self._weighed + (0 if tags is None else width(field, tags.shape[1]))
        self._row_bytes = 96 + 2 * sum(rows.shape) * field.dtype.itemsize

    def __getstate__(self) -> dict[str, Any]:
        return {name: v for name, v in self.__dict__.items() if name not in ("_tails", "_basis")}

    @cached_property
    def _basis(self) -> np.ndarray:
        return sliced_basis(self.field, self._tagged())

    def _tagged(self) -> np.ndarray:
        """The rows, and their tags from the start of the next limb."""
        if self.tags is None:
            return self.rows
        gap = self._weighed // planes(self.field) * 64 - self.rows.shape[1]
        return np.hstack([np.pad(self.rows, ((0, 0), (0, gap))), self.tags])

    def _digits(self, numbers: np.ndarray, count: int) -> np.ndarray:
        digits = np.zeros((len(numbers), count), self.field.dtype)
        for j in range(min(count, 63)):
            numbers, digits[:, j] = np.divmod(numbers, self.field.order)
        return digits

    def name(self) -> str:
        """Text that, with the field, fixes what each piece means: a key for checkpoints."""
        digest = hashlib.sha256(matrices.fingerprint(self._tagged())).hexdigest()[:16]
        return f"{digest} {self._cut}"

    def pieces(self) -> Iterator[tuple[Piece, int]]:
        """The pieces, lazily, each with the number of combinations that it stands for."""
        raise NotImplementedError

    def messages(self, piece: Piece, least: int, bound: int, most: int) -> np.ndarray | None:
        """The coefficients of the combinations with a weight from `least` to `bound`.

        None if there are more than `most`. If `most` is −1, the first of the lightest alone,
        which does not depend on `bound`.
        """
        raise NotImplementedError


def lines_listed(q: int, k: int, depth: int) -> int:
    """The combinations of up to `depth` of k rows, up to scalars."""
    return sum(comb(k, i) * int((q - 1) ** (i - 1)) for i in range(1, depth + 1))


def span_cost(field: Field, k: int, length: int) -> int:
    """The cost of a `Span` of k rows, if this many columns of each word are looked at."""
    q, across = field.order, width(field, length)
    each = 1 if q * across <= _TAIL_WORDS else LISTING
    return 3 * CALL + q**k // (q - 1) * across * each + min(q * across, _TAIL_WORDS) * LISTING


class Span(Sweep):
    """All non-zero combinations. Number x has the base-q digits of x as its coefficients."""

    def __init__(self, field: Field, rows: np.ndarray, tags: np.ndarray | None = None) -> None:
        super().__init__(field, rows, tags)
        q, k = field.order, len(rows)
        self.size, self.cost = (q**k - 1) // (q - 1), span_cost(field, k, rows.shape[1])
        self._low = 0  # rows in the tails: as many as stay in the first-level cache
        while self._low < k and (
            (words := q ** (self._low + 1) * self._width) <= 4096
            or (q**self._low < 2 * LANES and words <= _TAIL_WORDS)
        ):
            self._low += 1
        self._cut = f"span {self._low}"

    @cached_property
    def _tails(self) -> np.ndarray:
        field = self.field
        negated = sliced_basis(field, field.negate(self._tagged()[: self._low]))
        words = np.zeros((field.order**self._low, self._width), np.uint64)
        count_up(field.characteristic, digit_bits(field), negated, 0, words)
        return in_lanes(words)

    def pieces(self) -> Iterator[tuple[Piece, int]]:
        q, tails = self.field.order, self.field.order**self._low
        work = (tails + LISTING) * (self._width + 3)
        step = max(1, min(_PIECE // work, _HEAD_WORDS // self._width))
        yield (0, 1), (tails - 1) // (q - 1)
        top = len(self.rows) - self._low
        runs = [(1, 2**top)] if q == 2 else ((q**i, 2 * q**i) for i in range(top))
        for low, high in runs:  # the numbers whose leading digit is 1
            for start in range(low, high, step):
                count = min(step, high - start)
                yield (start, count), count * tails

    def _heads(self, piece: Piece) -> np.ndarray:
        field, (start, count), rows = self.field, piece, self._tagged()[self._low :]
        heads = np.zeros((count, self._width), np.uint64)
        if start:
            heads[0] = sliced(
                field, combine(field, self._digits(np.array([start]), len(rows)), rows)
            )
            basis = self._basis[self._low * field.degree :]
            count_up(field.characteristic, digit_bits(field), basis, start, heads)
        return heads

    def weights(self, piece: Piece) -> list[tuple[int, int]]:
        """Each weight in the piece, with its number of words, multiples and zero included."""
        field = self.field
        counts = pairs.count_distances(
            self._heads(piece),
            self._tails,
            field.order**self._low,
            planes(field),
            self.rows.shape[1],
        )
        multiples = field.order - 1 if piece[0] else 1
        return [(int(w), int(counts[w]) * multiples) for w in np.flatnonzero(counts)]

    def messages(self, piece: Piece, least: int, bound: int, most: int) -> np.ndarray | None:
        field, heads, size = self.field, self._heads(piece), self.field.order**self._low
        reach = np.full(len(heads), size)
        cap = most if piece[0] else size  # the zero head meets zero and every multiple
        found = _gather(
            lambda out: pairs.close_pairs(
                heads, reach, self._tails, planes(field), self._weighed, least, bound, cap, out
            ),
            cap,
            self._row_bytes,
        )
        if found is None:
            return None
        high = self._digits(found[:, 0] + piece[0], len(self.rows) - self._low)
        messages = np.hstack([self._digits(found[:, 1], self._low), high])
        if piece[0]:
            return messages
        messages = messages[(matrices.leading_entries(messages) == 1) & messages.any(axis=1)]
        if most < 0 and len(messages):
            lightest = np.count_nonzero(combine(field, messages, self.rows), axis=1).argmin()
            return messages[lightest : lightest + 1]
        return None if len(messages) > most >= 0 else messages


@lru_cache(maxsize=1 << 14)
def level_cost(
    k: int, q: int, size: int, across: int, hashed: bool, free: int = 0
) -> tuple[int, int]:
    """The cost of a `Level` on k rows of `across` machine words, and its best size of tail."""
    options = []
    for tail in range(size):
        tails = comb(k - size + tail, tail) * (q - 1) ** tail * q**free
        if tail and tails * (across + tail) > (_HASHED_WORDS if hashed else _TAIL_WORDS):
            break
        heads = comb(k - tail, size - tail) * (q - 1) ** (size - tail - 1)
        options.append(((heads + tails) * (LOOKUP if hashed else LISTING), tail))
    listing, tail = min(options)
    scanned = 0 if hashed else comb(k, size) * (q - 1) ** (size - 1) * q**free
    return CALL + listing * (across + 7) // 8 + scanned * min(across, 2 * q.bit_length()), tail


@lru_cache(maxsize=256)
def _reaches(k: int, q: int, tail: int, free: int) -> np.ndarray:
    """For each row, how many tails use only rows after it. Those come first among the tails."""
    counts = (comb(k - 1 - row, tail) * (q - 1) ** tail * q**free for row in range(k))
    return np.array([min(count, 1 << 62) for count in counts])  # no head ends on a row so early


class Level(Sweep):
    """The combinations of exactly `size` rows, and any of the last `free` rows besides.

    With a `window`, only those that vanish on that many first columns are sure to be met; they are
    found by hashing, with no need to try every pair.
    """

    def __init__(
        self,
        field: Field,
        rows: np.ndarray,
        size: int,
        window: int | None = None,
        tags: np.ndarray | None = None,
        free: int = 0,
    ) -> None:
        super().__init__(field, rows, tags)
        k, q = len(rows) - free, field.order
        self.size, self._k, self._free = comb(k, size) * (q - 1) ** (size - 1) * q**free, k, free
        self._window, self._hashed = window, window is not None
        self.cost, self._tail = level_cost(k, q, size, self._width, self._hashed, free)
        self._head, self._reach = size - self._tail, _reaches(k, q, self._tail, free)
        self._cut = f"{self._head}+{self._tail}/{window}" + (f" free {free}" if free else "")

    def _heads_before(self, row: int) -> int:
        return comb(row, self._head) * (self.field.order - 1) ** (self._head - 1)

    def _list(
        self, basis: np.ndarray, size: int, piece: Piece, monic: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        field, (number, count), first = self.field, piece, np.empty(size, np.int64)
        if not number:
            first[:] = [row << COEFFICIENT_BITS | 1 for row in reversed(range(size))]
        for t in range(size if number else 0):
            left, row = size - t, size - t - 1
            scalars = (field.order - 1) ** (left - (monic and t == 0))
            while comb(row + 1, left) * scalars <= number:
                row += 1
            number -= comb(row, left) * scalars
            each = comb(row, left - 1) * (field.order - 1) ** (left - 1)
            coefficient, number = divmod(number, each)
            first[t] = row << COEFFICIENT_BITS | coefficient + 1
        words, terms = np.empty((count, self._width), np.uint64), np.empty((count, size), np.int64)
        p, degree = field.characteristic, field.degree
        combinations(p, digit_bits(field), degree, basis, first, monic, words, terms)
        return words, terms

    @cached_property
    def _tails(self) -> tuple[np.ndarray, tuple[np.ndarray, ...]]:
        """Their terms, with rows counted from the last but the free ones, and their table."""
        k, field, count = self._k, self.field, int(self._reach[self._head - 1])
        require_memory(8 * count * (2 * self._width + self._tail + 3), "a table of partial sums")
        own, free = self._basis[: k * field.degree], self._basis[k * field.degree :]
        backwards = own.reshape(k, -1)[::-1].reshape(-1, self._width).copy()
        each = field.order**self._free
        words, terms = self._list(backwards, self._tail, (0, count // each), False)
        if self._free:
            words = words.repeat(each, axis=0)
            spread(field.characteristic, digit_bits(field), free, each, words)
        if self._window is None:
            return terms, (in_lanes(words),)
        buckets = np.full(2 << count.bit_length(), count, np.int32)
        key = pack(np.ones((1, self._window), np.uint8))[0].repeat(planes(self.field))
        pairs.chain(words, key, buckets, following := np.empty(count, np.int32))
        return terms, (words, key, buckets, following)

    def pieces(self) -> Iterator[tuple[Piece, int]]:
        room = max(1, _HEAD_WORDS // (self._width + self._head))
        heads = self._heads_before(self._k - self._tail)
        if heads <= room and self.cost <= _PIECE:
            yield (0, heads), self.size
            return
        start = count = covered = work = 0
        for row in range(self._head - 1, self._k - self._tail):
            left, reach = self._heads_before(row + 1) - start - count, int(self._reach[row])
            each = (LOOKUP if self._hashed else LISTING + reach) * self._width
            while left:
                taken = min(left, room - count, (_PIECE - work) // each + 1)
                left, count = left - taken, count + taken
                covered, work = covered + taken * reach, work + taken * each
                if count == room or work >= _PIECE:
                    yield (start, count), covered
                    start, count, covered, work = start + count, 0, 0, 0
        if count:
            yield (start, count), covered

    def _single_rows(self, piece: Piece, least: int, bound: int, most: int) -> np.ndarray | None:
        weights = (self.rows[piece[0] : sum(piece)] != 0).sum(axis=1)
        found = ((least <= weights) & (weights <= bound)).nonzero()[0]
        if most < 0 < len(found):
            found = found[weights[found].argmin(keepdims=True)]
        if len(found) > most >= 0:
            return None
        messages = np.zeros((len(found), len(self.rows)), self.field.dtype)
        messages[np.arange(len(found)), found + piece[0]] = 1
        return messages

    def messages(self, piece: Piece, least: int, bound: int, most: int) -> np.ndarray | None:
        if self._head + self._tail == 1 and not self._free and self.tags is None:
            return self._single_rows(piece, least, bound, most)  # which needs no tables
        field, (tail_terms, table) = self.field, self._tails
        heads, head_terms = self._list(self._basis, self._head, piece, True)
        reach = self._reach[head_terms[:, 0] >> COEFFICIENT_BITS]

        def search(out: np.ndarray) -> int:
            scan = pairs.colliding_pairs if self._hashed else pairs.close_pairs
            return scan(heads, reach, *table, planes(field), self._weighed, least, bound, most, out)

        if (found := _gather(search, most, self._row_bytes)) is None:
            return None
        messages = np.zeros((len(found), len(self.rows)), field.dtype)
        if len(found):
            each, mask = np.arange(len(found))[:, None], (1 << COEFFICIENT_BITS) - 1
            tails, free = np.divmod(found[:, 1], field.order**self._free)
            plus, minus = head_terms[found[:, 0]], tail_terms[tails]
            messages[each, plus >> COEFFICIENT_BITS] = plus & mask
            messages[each, self._k - 1 - (minus >> COEFFICIENT_BITS)] = field.negate(minus & mask)
            if self._free:
                messages[:, self._k :] = field.negate(self._digits(free, self._free))
        return messages
