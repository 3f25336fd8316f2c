"""Algebraic decoding of alternant codes, among them BCH, Reed–Solomon and Goppa codes.

An alternant code has the checks Σ cⱼ·yⱼ·aⱼ^i = 0 for i < r, with distinct points aⱼ and non-zero
multipliers yⱼ in an extension field. The syndromes of t ≤ r/2 errors satisfy one shortest linear
recurrence, found by the algorithm of Berlekamp and Massey. The roots of its characteristic
polynomial σ are the points in error, and the errors are the residues of the syndrome series there
(Forney). Each step works on a whole batch of words at once.

galois's decoders serve only cyclic codes, its BCH decoder only prime fields, and they compile anew
in each process; the tests hold this one to them where both apply.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ecc_sym.algebra import matrices, polynomials
from ecc_sym.algebra.extension import Extension
from ecc_sym.algebra.field import Field


class AlternantDecoder:
    """Corrects up to `radius` = ⌊r/2⌋ errors.

    If there is one multiplier more than there are points, the last position is the point at
    infinity, which enters only the last check.
    """

    def __init__(
        self, extension: Extension, points: np.ndarray, multipliers: np.ndarray, r: int
    ) -> None:
        self.extension, self.points, self.multipliers = extension, points, multipliers
        self.r, self.radius, self.distance, self.length = r, r // 2, r + 1, len(multipliers)

    def __reduce__(self) -> tuple[Any, ...]:
        return AlternantDecoder, (self.extension, self.points, self.multipliers, self.r)

    @cached_property
    def _checks(self) -> np.ndarray:
        """Hᵗ, over the extension field."""
        rows = matrices.vandermonde(self.extension.large, self.points, self.multipliers, self.r)
        return np.ascontiguousarray(rows.T)

    @cached_property
    def _powers(self) -> np.ndarray:
        """A polynomial times this matrix is its value at every point."""
        field = self.extension.large
        ones = np.ones(len(self.points), field.dtype)
        return matrices.vandermonde(field, self.points, ones, self.radius + 1)

    def correct(self, words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each row the codeword within `radius`, or else the row itself; and which had one."""
        field = self.extension.large
        syndromes = self._syndromes(self.extension.embed(words))
        errors, found = np.zeros_like(words), ~np.any(syndromes != 0, axis=1)
        # An error at infinity spoils only the last syndrome, and leaves one error fewer to find.
        has_infinity = words.shape[1] > len(self.points)
        for radius in [self.radius, self.radius - 1] if has_infinity else [self.radius]:
            rows = np.flatnonzero(~found)
            if radius < 0 or not rows.size:
                break
            guess = self._solve(syndromes[rows, : 2 * radius])
            if radius < self.radius:
                left = field.subtract(syndromes[rows], self._syndromes(guess))
                guess[:, -1] = field.divide(left[:, -1], self.multipliers[-1])
            # The guess has at most `self.radius` entries. It is right just when it lies in the
            # code's own field and has the word's syndromes.
            guess = self.extension.restrict(guess)
            right = (self._syndromes(self.extension.embed(guess)) == syndromes[rows]).all(axis=1)
            errors[rows[right]], found[rows[right]] = guess[right], True
        return self.extension.small.subtract(words, errors), found

    def punctured(self, kept: np.ndarray) -> AlternantDecoder | None:
        """A decoder for a code that contains the one punctured to `kept`; None if there is none.

        The checks are Σ cⱼ·yⱼ·f(aⱼ) = 0 for each f of degree below r. Those f that vanish at the e
        erased points check another alternant code, with r − e in place of r (Forney). So τ errors
        and e erasures are corrected if 2τ + e ≤ r.
        """
        field, points = self.extension.large, self.points
        kept = kept[kept < self.length]
        r = self.r - (self.length - len(kept))
        if r < 2:
            return None
        # The point at infinity reads the leading coefficient of f, which monic factors leave alone.
        finite, multipliers = kept[kept < len(points)], self.multipliers[kept]
        for erased in np.delete(points, finite):
            factors = field.subtract(points[finite], erased)
            multipliers[: len(finite)] = field.multiply(multipliers[: len(finite)], factors)
        return AlternantDecoder(self.extension, points[finite], multipliers, r)

    def shortened(self, kept: np.ndarray) -> AlternantDecoder | None:
        """The same checks, on the positions kept."""
        kept = kept[kept < self.length]
        points = self.points[kept[kept < len(self.points)]]
        if not len(points):
            return None
        return AlternantDecoder(self.extension, points, self.multipliers[kept], self.r)

    def extended(self) -> AlternantDecoder:
        """With a position for the sum of a word, if that is one more check of the same kind.

        It is the check before the first if the yⱼ/aⱼ are equal, and the new point is then 0; or the
        one after the last if the yⱼ·aⱼ^r are, and the new point is at infinity.
        """
        field, points, r = self.extension.large, self.points, self.r
        if self.length > len(points):
            return self
        if points.all() and len(set(scales := field.divide(self.multipliers, points))) == 1:
            points, scales = np.append(points, field.array([0])), np.append(scales, scales[:1])
            return AlternantDecoder(self.extension, points, scales, r + 1)
        last = field.multiply(self.multipliers, field.power(points, r))
        if last[0] and len(set(last)) == 1:
            scales = np.append(self.multipliers, last[:1])
            return AlternantDecoder(self.extension, points, scales, r + 1)
        return self

    def _syndromes(self, words: np.ndarray) -> np.ndarray:
        return matrices.matmul(self.extension.large, words, self._checks)

    def _solve(self, syndromes: np.ndarray) -> np.ndarray:
        """From 2t syndromes, the at most t errors at finite points, if there are such."""
        field, t = self.extension.large, syndromes.shape[1] // 2
        connection, lengths = _berlekamp_massey(field, syndromes)
        # Σ Sᵢ/x^(i+1) = ω(x)/σ(x), where σ is the connection polynomial Λ reversed at its length L,
        # and ω is Λ·S reversed at L − 1. Unlike Λ, σ has a root for an error at the point 0.
        product = np.zeros_like(connection)
        for i in range(t):
            terms = field.multiply(connection[:, i, None], syndromes[:, : t - i])
            product[:, i:t] = field.add(product[:, i:t], terms)
        locator, evaluator = _reverse(connection, lengths), _reverse(product, lengths - 1)
        degrees = np.array([i % field.characteristic for i in range(1, t + 1)], field.dtype)
        derivative = field.multiply(locator[:, 1:], degrees)

        word, position = np.nonzero(matrices.matmul(field, locator, self._powers[: t + 1]) == 0)
        above, below = (
            polynomials.evaluate(field, f[word].T, self.points[position])
            for f in (evaluator, derivative)
        )
        errors = np.zeros((len(syndromes), len(self.multipliers)), field.dtype)
        below = field.multiply(below, self.multipliers[position])
        errors[word, position] = field.divide(above, below)
        return errors


def _berlekamp_massey(field: Field, sequences: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A connection polynomial and the length of the shortest recurrence, for rows of 2t terms.

    The polynomial is not scaled to begin with 1, which saves the divisions. Where the length would
    pass t it is given as 0.
    """
    count, t = len(sequences), sequences.shape[1] // 2
    current = np.zeros((count, t + 1), field.dtype)
    current[:, 0] = 1
    earlier, scale = current.copy(), current[:, :1].copy()
    lengths = np.zeros(count, np.int64)
    for step in range(2 * t):
        window = sequences[:, step::-1][:, : t + 1]
        discrepancy = _row_sums(field, field.multiply(current[:, : step + 1], window))
        shifted = np.zeros_like(earlier)
        shifted[:, 1:] = earlier[:, :-1]
        grows = (discrepancy != 0) & (2 * lengths[:, None] <= step)
        earlier = np.where(grows, current, shifted)
        current = field.subtract(
            field.multiply(current, scale), field.multiply(shifted, discrepancy)
        )
        scale = np.where(grows, discrepancy, scale)
        lengths = np.where(grows[:, 0], step + 1 - lengths, lengths)
    return current, np.where(lengths <= t, lengths, 0)


def _row_sums(field: Field, terms: np.ndarray) -> np.ndarray:
    """The sum of each row, as a column. `terms` is used up."""
    width = terms.shape[1]
    while half := width // 2:
        terms[:, :half] = field.add(terms[:, :half], terms[:, width - half : width])
        width -= half
    return terms[:, :1]


def _reverse(rows: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """Entries d, d − 1, …, 0 of each row, and then zeros."""
    sources = degrees[:, None] - np.arange(rows.shape[1])
    reversed_rows = np.take_along_axis(rows, np.maximum(sources, 0), axis=1)
    reversed_rows[sources < 0] = 0
    return reversed_rows
