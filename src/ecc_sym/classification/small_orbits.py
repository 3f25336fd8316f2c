"""The orbits on cosets, as in `coset_orbits`, for a whole stack of small codes at once."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from ecc_sym.algebra.field import Field
from ecc_sym.kernels import small_cosets
from ecc_sym.kernels.small_cosets import Orbits, Rules, Walk
from ecc_sym.limits import Budget
from ecc_sym.proofs.code_counts import Group
from ecc_sym.proofs.maps import scalar_count
from ecc_sym.symmetry import small
from ecc_sym.weights.sweeps import lines_listed

MOST_COSETS = 1 << 20  # one orbit is marked without a look at the clock
_SLICE = 1 << 24
_CHUNK = 1 << 12  # orbits handed over at a time


@cache
def _digit_tables(p: int) -> tuple[np.ndarray, np.ndarray]:
    """`Walk.spread` and `Walk.plain`. Two halves hold any number up to MOST_COSETS."""
    wide = 2 * p - 1
    digits = 0 if p == 2 else sum(wide**i <= 1 << 16 for i in range(1, 16))
    places = np.arange(digits)
    spread = np.arange(p ** len(places))[:, None] // p**places % p @ wide**places
    plain = np.arange(wide ** len(places))[:, None] // wide**places % wide % p @ p**places
    return spread.astype(np.uint16), plain.astype(np.uint16)


def small_orbits(
    field: Field,
    codes: np.ndarray,
    group: Group,
    rules: Rules,
    budget: Budget,
    *,
    projective: bool = False,
) -> Iterator[Orbits]:
    """One coset from each orbit of each code, in chunks. If `projective`, up to all scalars."""
    (count, k, n), p, q = codes.shape, field.characteristic, field.order
    groups = small.search(field, codes, scalar_count(group, q), budget, generators=True)
    starts, moves = groups.starts, groups.moves[: groups.starts[-1]]
    if projective:
        scaling = np.roll(np.arange(n * (q - 1)).reshape(n, -1), 1, axis=1).ravel()
        moves, starts = np.insert(moves, starts[1:], scaling, axis=0), starts + np.arange(count + 1)
    m = n - (2 * k if rules.orthogonal else k)
    low, high = q ** (m // 2), q ** (m - m // 2)
    words = small.new_words(
        field, n, small_cosets.LISTS + low + high + lines_listed(q, k, rules.depth)
    )
    walk = Walk(
        p,
        *_digit_tables(p),
        low=low,
        state=np.zeros(small_cosets.STATE, np.int64),
        images=np.empty((np.diff(starts).max(), low + high), np.uint32),
        seen=np.empty(q**m, bool),
        queue=np.empty(q**m + 1, np.uint32),
    )
    codes, state = np.array(codes, np.uint8, order="C"), walk.state
    while state[small_cosets.INDEX] < count:
        room = min(_CHUNK, count * q**m + 1)
        found = Orbits(np.empty(room, np.int64), np.empty((room, n), np.uint8), np.empty(room, int))
        state[small_cosets.COUNT] = 0
        while state[small_cosets.INDEX] < count and state[small_cosets.COUNT] < room:
            small_cosets.list_orbits(words, walk, rules, codes, starts, moves, found, _SLICE)
            budget.check()
        yield Orbits(*(part[: state[small_cosets.COUNT]] for part in found))
