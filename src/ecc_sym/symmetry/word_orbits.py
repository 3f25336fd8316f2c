"""The orbits of a group on words, from its generators."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ecc_sym.algebra.inner import Code, inner, is_linear
from ecc_sym.errors import InputError
from ecc_sym.groups.permutations import classes
from ecc_sym.kernels.permutations import join_orbits
from ecc_sym.kernels.row_table import number_rows
from ecc_sym.limits import Budget, describe_integer, require_memory
from ecc_sym.symmetry.factors import Structure
from ecc_sym.symmetry.monomial_map import MonomialMap
from ecc_sym.symmetry.stabiliser import stabiliser

_SLICE = 1 << 21  # entries moved at a time
_UNCOUNTED = 1 << 22  # entries of an orbit that are listed before its size is worked out


class _Numbering:
    """Numbers for at most `capacity` distinct words, in the order in which they are first seen."""

    def __init__(self, identity: Any, capacity: int) -> None:
        self.count, self._q = 0, identity._width + identity._FIXED
        width = self._keys(np.zeros((1, identity.length), np.uint8)).shape[1]
        self._slots = np.full(1 << (2 * capacity).bit_length(), -1, np.int64)
        self._held = np.empty((capacity, width), np.uint64)

    def _keys(self, rows: np.ndarray) -> np.ndarray:
        if self._q == 2:
            octets = np.packbits(rows, axis=1)
        elif self._q <= 1 << 32:
            octets = np.ascontiguousarray(rows, np.min_scalar_type(self._q - 1)).view(np.uint8)
        else:
            places = range(0, self._q.bit_length(), 8)
            octets = np.hstack([(rows.astype(object) >> s) & 255 for s in places]).astype(np.uint8)
        keys = np.zeros((len(rows), -(-octets.shape[1] // 8) * 8), np.uint8)
        keys[:, : octets.shape[1]] = octets
        return keys.view(np.uint64)

    def add(self, rows: np.ndarray) -> np.ndarray:
        numbers = np.empty(len(rows), np.int64)
        self.count = number_rows(self._slots, self._held, self.count, self._keys(rows), numbers)
        return numbers

    def add_new(self, rows: np.ndarray) -> np.ndarray:
        """The rows not seen before, in the order of their numbers."""
        before, numbers = self.count, self.add(rows)
        return rows[np.diff(np.maximum.accumulate(np.append(before - 1, numbers))) > 0]


def _slices(rows: np.ndarray, budget: Budget) -> Iterator[slice]:
    step = 1 + _SLICE // rows.shape[1]
    for start in range(0, len(rows), step):
        budget.check()
        yield slice(start, start + step)


def _require_room(count: int, identity: Any, extra: int, what: str) -> None:
    q = identity._width + identity._FIXED
    each = identity.length * (3 if q <= 256 else 12 if q <= 1 << 20 else 64) + 40 + extra
    require_memory(count * each, f"{what} {describe_integer(count)} words")


def bare_words(identity: Any, words: Any, budget: Budget) -> np.ndarray:
    """A user's words, or those of a code in the order of iteration."""
    if isinstance(words, Code):
        state: Any = inner(words)
        identity._require_length(state.length, "the code")
        _require_room(state.size, identity, 100, "listing the code's")
        if not is_linear(words):
            return identity._read(list(words))[0]  # type: ignore[call-overload]
        if isinstance(identity, MonomialMap):
            identity._over(state.field, "the group and the code")
        parts = []
        for rows in state.batches():
            budget.check()
            parts.append(identity._read(rows)[0])
        return np.concatenate(parts)
    return identity._read(words)[0]


def orbit(structure: Structure, word: np.ndarray, budget: Budget) -> np.ndarray:
    found = _closure(structure, word, min(structure.order, 1 + _UNCOUNTED // len(word)), budget)
    if found is None:
        size = structure.order // stabiliser(structure, [], [word], budget).order
        tuples = 0 if isinstance(structure.identity, MonomialMap) else 120 + 16 * len(word)
        _require_room(size, structure.identity, tuples, "an orbit of")
        budget.stage("listing the orbit", size)
        found = _closure(structure, word, size, budget)
    assert found is not None
    return found


def _closure(
    structure: Structure, word: np.ndarray, most: int, budget: Budget
) -> np.ndarray | None:
    """The orbit, breadth first; None if it has more than `most` words."""
    step = min(most, 1 + _SLICE // len(word))
    seen = _Numbering(structure.identity, most + step)
    rows = np.empty((most, len(word)), word.dtype)
    rows[0], done = seen.add_new(word[None])[0], 0
    while done < seen.count:
        some = rows[done : min(done + step, seen.count)]
        for m in structure.generators:
            budget.check()
            new = seen.add_new(m._apply(some))
            if seen.count > most:
                return None
            rows[seen.count - len(new) : seen.count] = new
        done += len(some)
        budget.check(len(some))
    return rows[:done]


def orbits(structure: Structure, words: Any, budget: Budget) -> list[list[int]]:
    identity = structure.identity
    rows = bare_words(identity, words, budget)
    if not len(rows):
        return []
    _require_room(len(rows), identity, 100, "finding the orbits on")
    seen = _Numbering(identity, len(rows) + min(len(rows), 1 + _SLICE // identity.length))
    numbers = np.concatenate([seen.add(rows[part]) for part in _slices(rows, budget)])
    count = seen.count
    least, images = np.arange(count), np.empty((1, count), np.int64)
    for m in structure.generators:
        for part in _slices(rows, budget):
            moved = m._apply(rows[part])
            images[0, numbers[part]] = found = seen.add(moved)
            if seen.count > count:
                i = int(np.argmax(found >= count))
                image = identity._write(moved[i : i + 1])[0]
                raise InputError(
                    f"the group takes words[{part.start + i}] to {_spelt(image)}, which is not "
                    "among the words; pass a union of orbits, or use orbit(word) for each"
                )
        join_orbits(least, images)
    return [orbit.tolist() for orbit in classes(least[numbers])]


def _spelt(word: Any) -> str:
    return word if isinstance(word, str) else " ".join(map(str, np.asarray(word).tolist()))
