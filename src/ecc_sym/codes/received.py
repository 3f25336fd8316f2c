"""Received words: their erased positions, and the failure to decode them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ecc_sym.algebra.intake import as_positions
from ecc_sym.errors import DecodingFailure, InputError
from ecc_sym.groups.permutations import classes

Reader = Callable[[Any], tuple[np.ndarray, bool]]

# Why a word was not decoded. Zero means that it was.
TIED, UNDETERMINED, TOO_FAR = 1, 2, 3
_REASONS = {
    TIED: "has more than one nearest codeword; decode with complete=True to choose one",
    UNDETERMINED: "fits more than one codeword: too many of its positions are erased",
    TOO_FAR: "has no codeword within the decoder's radius; allow a larger radius",
}


def read_received(
    word: Any, erasures: Any, read: Reader, fillers: tuple[Any, Any] | None
) -> tuple[np.ndarray, np.ndarray, bool]:
    """The rows (zero where erased), the mask of erased positions, and whether it was one word.

    "?" and None mark erasures. Such a word is read twice, with each of the two `fillers` for the
    marks, so that `read` alone decides what a position is; they are where the readings differ.
    """
    word = list(word) if isinstance(word, Iterator) else word
    if fillers is not None and _is_marked(word):
        rows, single = read(_filled(word, fillers[0]))
        erased = rows != read(_filled(word, fillers[1]))[0]
    else:
        rows, single = read(word)
        erased = np.zeros(rows.shape, bool)
    if erasures is not None:
        erased |= _mask(erasures, rows.shape)
        rows[erased] = 0
    return rows, erased, single


def _is_marked(data: Any) -> bool:
    if isinstance(data, np.ndarray) and data.dtype.kind in "OU":
        data = data.tolist()
    if isinstance(data, list | tuple):
        return not set(map(type, data)) <= {int} and any(map(_is_marked, data))
    return data is None or (isinstance(data, str) and "?" in data)


def _filled(data: Any, filler: Any, inside: bool = False) -> Any:
    if isinstance(data, np.ndarray) and data.dtype.kind in "OU":
        data = data.tolist()
    if isinstance(data, list | tuple):
        return [_filled(item, filler, True) for item in data]
    if inside and (data is None or (isinstance(data, str) and data == "?")):
        return filler
    return data.replace("?", str(filler)) if isinstance(data, str) else data


def _mask(erasures: Any, shape: tuple[int, ...]) -> np.ndarray:
    """Positions, or a mask of booleans for one word or for each."""
    given = list(erasures) if isinstance(erasures, Iterator) else erasures
    try:
        mask = np.asarray(given)
    except ValueError:  # ragged, so not a mask
        mask = np.empty(0)
    if mask.dtype != bool:
        mask = np.zeros(shape[1], bool)
        mask[as_positions(given, shape[1])] = True
    elif mask.shape not in (shape, shape[1:]):
        raise InputError(
            f"a mask of erasures has the shape of a word, {shape[1:]}, or of all the words, "
            f"{shape}, but this one has {mask.shape}"
        )
    return mask


def by_pattern(erased: np.ndarray) -> Iterator[tuple[Any, np.ndarray]]:
    """The rows that share one pattern of erasures, with the positions that they keep."""
    if not erased.any():
        yield slice(None), np.arange(erased.shape[1])
        return
    packed = np.packbits(erased, axis=1)
    for rows in classes(packed.view(f"V{packed.shape[1]}").ravel()):
        yield rows, np.flatnonzero(~erased[rows[0]])


def ties_as_faults(tied: np.ndarray, complete: bool) -> np.ndarray:
    return np.where(tied & (not complete), TIED, 0)


def deliver(
    rows: np.ndarray,
    decoded: np.ndarray,
    faults: np.ndarray,
    single: bool,
    wrap: Callable[[np.ndarray, bool], Any],
) -> Any:
    """The codewords in the user's form, or a failure that carries all that was decoded."""
    failed = np.flatnonzero(faults)
    if not failed.size:
        return wrap(decoded, single)
    subject = "the word" if single else f"word {failed[0] + 1} of {len(rows)}"
    others = f" ({len(failed)} words fail in all)" if len(failed) > 1 else ""
    failure = DecodingFailure(f"{subject} {_REASONS[int(faults[failed[0]])]}{others}")
    decoded[failed] = rows[failed]
    failure.__dict__.update(failed=failed.tolist(), decoded=wrap(decoded, single))
    raise failure
