"""Sets of words that every map must keep: a code's lightest, or a small code's rarest.

Leon (1982) took the lightest words. Every choice here rests on n, k, q and counts of words, so
equivalent codes choose alike.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from math import gcd

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.rare_words import rare_words
from ecc_sym.limits import require_memory
from ecc_sym.symmetry.evidence import Evidence, Words
from ecc_sym.symmetry.routes import geometry
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.weights.distribution import weight_distribution
from ecc_sym.weights.divisibility import divisor
from ecc_sym.weights.light_words import LightWords, is_tiny, listing_nanoseconds
from ecc_sym.weights.routes import furthest

SMALL = 1 << 20  # entries in a list of all words that is made without a thought: a millisecond
LISTABLE = 1 << 26  # and in one that is still worth making
_NAMED = 1 << 16  # entries in a set of words that is compared with others
_STRIDE = 400_000  # steps that are not worth dividing
_SLIGHT = 10**6  # and that are not worth a risk to save
_MOST_ENTRIES = 3 * 10**8  # in a list of light words


def listing_size(space: Subspace) -> int:
    """The entries in a list of all words, up to scalars."""
    return (space.size - 1) // (space.field.order - 1) * space.length


def rare_classes(space: Subspace, heaviest: int) -> tuple[np.ndarray, bool]:
    """The rarest weights up to `heaviest` that span, and whether they do."""
    size, field = listing_size(space), space.field
    require_memory(size * (field.dtype.itemsize + 1), "the list of all words")
    count = size // space.length
    words, rank = rare_words(field.tables, space.basis, space.pivots, count, heaviest)
    return words, rank == space.dimension


def heaviest_useful(space: Subspace) -> int:
    """Over a large field, words heavier than n − k are too many and their supports all alike."""
    return space.length - (space.dimension if geometry.has_cross_ratios(space.field) else 0)


def listed_words(task: Task, most: int = LISTABLE) -> Evidence | None:
    spaces = task.bundle.spaces
    if not task.action.field.compiled or max(map(listing_size, spaces)) > most:
        return None
    listed = [rare_classes(space, heaviest_useful(space)) for space in spaces if space.dimension]
    spanning = all(spans for _, spans in listed)
    return geometry.completing(task, [Words(rows) for rows, _ in listed], spanning)


def of_small_companions(task: Task) -> list[Words]:
    """Words for a route that looks at one large code, so that it does not pass over the others."""
    spaces = (
        task.bundle.spaces if len(task.bundle.spaces) > 1 and task.action.field.compiled else ()
    )
    small = [space for space in spaces if 0 < listing_size(space) <= SMALL]
    return [Words(rare_classes(space, space.length)[0]) for space in small]


def _enumeration_steps(q: int, k: int, n: int) -> int:
    entries = (q**k - 1) // (q - 1) * n + 128 * 2**k * (q == 2)  # a tally costs two limbs
    return int(entries // (400 if q == 2 else 128 if q <= 4 else 16))


class Source:
    """The light words of a code on some of the positions, taken in lightest first.

    A map with scalars s acts on the code with s to the `power`.
    """

    def __init__(
        self, task: Task, space: Subspace, power: int, places: np.ndarray | None = None
    ) -> None:
        self.task, self.space, self.power, self.places = task, space, power, places
        self.sets: dict[object, Words] = {}  # equal sets have equal names, unless they are large
        self.smaller_side = min(space.dimension, space.length - space.dimension)
        self.messages = np.zeros((0, space.dimension), space.field.dtype)  # a basis of their span
        self.weight = self.listed = 0  # every word up to this weight has been seen: so many
        q, (k, n) = space.field.order, space.basis.shape
        self._cost_of_all = _enumeration_steps(q, k, n)
        by_macwilliams = _enumeration_steps(q, self.smaller_side, n) + 100 * n * n
        self._cost_of_counts = min(self._cost_of_all, by_macwilliams)
        self._crowded = (0, 0)  # the words up to this weight have more edges than this

    @cached_property
    def _light(self) -> LightWords:
        return LightWords(self.space, workers=None)

    @cached_property
    def _counts(self) -> Sequence[int]:
        return weight_distribution(self.space, self.task.budget)

    @cached_property
    def step(self) -> int:
        return divisor(self.space, self.task.budget)

    @property
    def spans(self) -> bool:
        return len(self.messages) == self.space.dimension

    @property
    def next_weight(self) -> int:
        return (self.weight // self.step + 1) * self.step

    @cached_property
    def likely_weight(self) -> int:
        """That of the lightest words in a random code of this shape."""
        q, (k, n) = self.space.field.order, self.space.basis.shape
        weight, sphere, cosets = 0, 1, q ** (n - k)
        while sphere < cosets and weight < n - k:
            sphere = sphere * (n - weight) * (q - 1) // (weight + 1)
            weight += 1
        return weight

    def cost_to(self, weight: int) -> int:
        if self._cost_of_all <= _STRIDE:
            return self._cost_of_all
        k, n = self.space.basis.shape
        return min(
            self._cost_of_all, listing_nanoseconds(self.space.field, n, k, weight, self.step)
        )

    def _ceiling(self, edges: int) -> int:
        """No weight above this can be of use."""
        weight, exceeded = self._crowded
        return weight - 1 if edges <= exceeded else heaviest_useful(self.space)

    def cost(self, edges: int) -> int | None:
        """The steps to the next weight, or None if there is none within so many edges."""
        if self.spans or self.next_weight > self._ceiling(edges):
            return None
        return self.cost_to(self.next_weight)

    def _stride(self, allowance: int, edges: int) -> int:
        """A weight that costs about twice the next, as a long code has too many to try each."""
        first, ceiling = self.next_weight, self._ceiling(edges)
        if ceiling < heaviest_useful(self.space):
            ceiling = (first + ceiling) // 2
        if self.cost_to(first) <= _SLIGHT:  # a crowd that is passed into would cost far more
            ceiling = min(ceiling, self.likely_weight)
        most = min(allowance, max(2 * self.cost_to(first), _STRIDE))
        return furthest(first, ceiling, self.step, lambda w: self.cost_to(w) <= most)

    def extend(self, allowance: int, edges: int) -> bool:
        """Look at the next weights, up to the first with words. Returns whether any were kept."""
        n, first = self.space.length, self.next_weight
        worth = min(allowance, 4 * max(self.cost_to(first), _STRIDE))
        if self._cost_of_counts <= worth and not is_tiny(self.space):
            weight = next(w for w in range(first, n + 2) if w > n or self._counts[w])
            self.weight = weight - 1
            if first < weight and self._cost_of_all > worth:  # its cost is to be asked again
                return False
            first, count = weight, self._counts[min(weight, n)]
        else:
            weight, count = self._stride(allowance, edges), 0
        limit = min(edges // max(1, min(weight, n - first + 1)), _MOST_ENTRIES // n)
        if weight > heaviest_useful(self.space) or count > limit * (self.space.field.order - 1):
            words = None
        else:
            words = self._light.up_to(weight, self.task.budget, self.listed + limit)
        if words is None:
            self._crowded = weight, edges
            return False
        new = words[self.listed :]
        if len(new) and (least := int(np.count_nonzero(new[0]))) < weight:
            weight, new = least, new[: bisect_right(new, least, key=np.count_nonzero)]
        self.listed, self.weight = self.listed + len(new), weight
        if not len(new) or (not self._enlarge_span(new) and len(new) > n):
            return False  # the words already kept determine these
        kept = self._as_evidence(new)
        self.sets[self._name(kept)] = kept
        return True

    def _name(self, words: Words) -> object:
        """Made of what the maps keep, so that equivalent codes find the same names equal."""
        if words.rows.size > _NAMED:
            return self, self.weight
        rows = words.rows != 0
        if words.exact and self.space.field.order > 2:
            rows = matrices.normalise_rows(self.space.field, words.rows)
        return words.exact, len(rows), frozenset(map(bytes, rows))

    def _as_evidence(self, rows: np.ndarray) -> Words:
        """Raised to the power at which the maps act on them as on the code, if there is one."""
        field, period = self.space.field, self.task.action.period
        if (exact := gcd(self.power, period) == 1) and (self.power - 1) % period:
            rows = field.power(rows, pow(self.power, -1, period))
        if self.places is None:
            return Words(rows, exact)
        padded = matrices.zeros(field, len(rows), self.task.length)
        padded[:, self.places] = rows
        return Words(padded, exact)

    def _enlarge_span(self, words: np.ndarray) -> bool:
        space, before = self.space, len(self.messages)
        # An even spread of the words usually spans already, and is far quicker to reduce.
        for step in sorted({1 + len(words) // (4 * space.dimension), 1}, reverse=True):
            if not self.spans:
                rows = np.vstack([self.messages, words[::step].take(space.pivots, axis=1)])
                self.messages = matrices.row_reduce(space.field, rows, self.task.budget)[0]
        return len(self.messages) > before
