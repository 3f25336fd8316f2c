"""Binary words packed 64 to a machine word: position j is bit j % 64 of word j // 64."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from ecc_sym.kernels.compiling import twin_of

_SHORT = 256  # NumPy packs shorter rows sooner as one long row


def pack(matrix: np.ndarray, unit: int = 1) -> np.ndarray:
    """Rows of 0 and 1 as rows of uint64, padded with zeros to a multiple of `unit` words."""
    rows, length = matrix.shape
    words = unit * -(-length // (64 * unit))
    if length < _SHORT:
        flags = np.zeros((rows, 64 * words), np.uint8)
        flags[:, :length] = matrix
        return np.packbits(flags, bitorder="little").view("<u8").reshape(rows, words)
    packed = np.zeros((rows, 8 * words), np.uint8)
    packed[:, : (length + 7) // 8] = np.packbits(matrix, axis=1, bitorder="little")
    return packed.view("<u8")


def unpack(packed: np.ndarray, length: int) -> np.ndarray:
    """The inverse of `pack`."""
    octets = np.ascontiguousarray(packed).view(np.uint8)
    return np.unpackbits(octets, axis=1, count=length, bitorder="little")


@intrinsic
def popcount(context: Any, word: Any) -> Any:
    """The number of ones in a uint64, as an int64."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


@twin_of(popcount)
def _popcount(word: int) -> int:
    return (word % (1 << 64)).bit_count()


@intrinsic
def trailing_zeros(context: Any, word: Any) -> Any:
    """The index of the lowest one in a uint64, as an int64; 64 for zero."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


@twin_of(trailing_zeros)
def _trailing_zeros(word: int) -> int:
    return (word & -word).bit_length() - 1 if word else 64
