"""The closed-form bounds on A_q(n, d), each as its value and the steps that prove it."""

from __future__ import annotations

import math
from bisect import bisect_right
from itertools import islice
from typing import NamedTuple

from ecc_sym.algebra.krawtchouk import krawtchouk_values
from ecc_sym.bounds.request import floor_log
from ecc_sym.codes.metric import sphere_size
from ecc_sym.proofs import averaging, counting, greedy, reductions
from ecc_sym.proofs.checker import space_fits
from ecc_sym.proofs.step import Step


class Argument(NamedTuple):
    bound: int
    steps: tuple[Step, ...]

    def then(self, step: Step, bound: int | None = None) -> Argument:
        return Argument(self.bound if bound is None else bound, (*self.steps, step))


def strongest(*arguments: Argument) -> Argument:
    """The least upper bound; of equals, the first."""
    return min(arguments, key=lambda argument: argument.bound)


def sphere(n: int, radius: int, q: int) -> counting.SphereSize:
    return counting.SphereSize(n, q, radius, sphere_size(n, radius, q))


def shortened(shorter: Argument, n: int, d: int, q: int, positions: int) -> Argument:
    """From a bound at length n − positions."""
    if not positions:
        return shorter
    bound = shorter.bound * q**positions
    return shorter.then(reductions.Shortening(n, d, q, positions, shorter.bound, bound), bound)


def punctured(shorter: Argument, n: int, d: int, q: int, positions: int) -> Argument:
    """From a bound at length n − positions and distance d − positions."""
    return shorter.then(reductions.Puncturing(n, d, q, positions, shorter.bound))


def with_parity(longer: Argument, n: int, d: int) -> Argument:
    """From a binary bound at length n + 1 and the even distance d + 1."""
    return longer.then(reductions.ParityBit(n, d, longer.bound))


def singleton(n: int, d: int, q: int) -> Argument:
    bound = q ** (n - d + 1)
    return Argument(bound, (counting.Deletion(n, d, q), counting.Singleton(n, d, q, bound)))


def hamming(n: int, d: int, q: int) -> Argument:
    ball = sphere(n, (d - 1) // 2, q)
    bound = q**n // ball.size
    disjoint = counting.DisjointSpheres(n, d, q, ball.radius)
    return Argument(bound, (disjoint, ball, counting.SpherePacking(n, d, q, ball.size, bound)))


def imperfection(n: int, d: int, q: int, size: int) -> Step | None:
    """Why no code of this size, which would fill the space, can exist; if we know a reason."""
    t = (d - 1) // 2
    if size > 1 and d % 2 == 0:
        return counting.OddDistance(n, d, q, size)
    if size == 1 or n * (t + 5) ** 3 > 10**7:
        return None
    # The Lloyd polynomial is K_0 + … + K_t, and so K_t(x − 1) for length n − 1.
    values = (next(islice(krawtchouk_values(n - 1, q, x), t, None)) for x in range(n))
    zeros = [x for x, value in enumerate(values, 1) if value == 0]
    return counting.Lloyd(n, d, q, size, tuple(zeros)) if len(zeros) < t else None


def plotkin(n: int, d: int, q: int) -> Argument:
    """The averaging argument needs d > (1 − 1/q)·n, so a longer code is shortened first."""
    options = []
    longest = min(n, (q * d - 1) // (q - 1))
    for m in range(longest, max(d, longest - 3) - 1, -1):
        excess = q * d - (q - 1) * m
        bound = 2 * (d // excess) if q == 2 else q * d // excess
        direct = Argument(bound, (averaging.Plotkin(m, d, q, bound),))
        options.append(shortened(direct, n, d, q, n - m))
    if q == 2 and d % 2 and space_fits(n + 1, q):
        options.append(with_parity(plotkin(n + 1, d + 1, q), n, d))
    return strongest(*options)


def _of_one_weight(n: int, d: int, q: int, weight: int) -> averaging.ConstantWeight:
    most = 1  # while the weight is below d/2
    for w in range((d + 1) // 2, weight + 1):
        length = n - (weight - w)
        most = length // w if 2 * w == d else most * length * (q - 1) // w
    return averaging.ConstantWeight(n, d, q, weight, most)


def johnson(n: int, d: int, q: int) -> Argument:
    t = (d - 1) // 2
    ball, sharing = sphere(n, t, q), _of_one_weight(n, d, q, t + 1)
    near = _of_one_weight(n, d, q, d) if d % 2 else None
    neighbours = 0 if near is None else near.bound
    outside = max(0, math.comb(n, t + 1) * (q - 1) ** (t + 1) - math.comb(d, t) * neighbours)
    bound = q**n * sharing.bound // (ball.size * sharing.bound + outside)
    steps = [counting.DisjointSpheres(n, d, q, t), ball, sharing]
    if near is not None and near != sharing:
        steps.append(near)
    last = averaging.Johnson(n, d, q, ball.size, neighbours, sharing.bound, outside, bound)
    direct = Argument(bound, (*steps, last))
    if q == 2 and d % 2 == 0:
        return strongest(direct, punctured(johnson(n - 1, d - 1, q), n, d, q, 1))
    return direct


def elias_bassalygo(n: int, d: int, q: int) -> Argument:
    """The best radius. Logarithms shortlist the radii; the bound itself is exact."""
    reach = (q - 1) * n  # q·θn
    scores, ratio, log_layer = {}, 1.0, 0.0  # ratio is the sphere over its outer layer
    for r in range(reach // q + 1):
        if (denominator := q * r * r - 2 * reach * r + reach * d) <= 0:
            break
        most = reach * d // denominator
        scores[r, most] = math.log(most) - log_layer - math.log(ratio)
        log_growth = math.log((n - r) * (q - 1)) - math.log(r + 1)
        ratio, log_layer = 1 + ratio * math.exp(-log_growth), log_layer + log_growth
    options, best = [], min(scores.values())
    for r, most in (choice for choice, score in scores.items() if score <= best + 1e-6):
        ball = sphere(n, r, q)
        bound = most * q**n // ball.size
        crowd = averaging.CrowdedSphere(n, d, q, r, most)
        last = averaging.Bassalygo(n, d, q, r, ball.size, most, bound)
        options.append(Argument(bound, (crowd, ball, last)))
    return strongest(*options)


def griesmer(k: int, d: int, q: int) -> reductions.Griesmer:
    large = min(k, d.bit_length())  # the later terms are all 1
    return reductions.Griesmer(k, d, q, sum(-(-d // q**i) for i in range(large)) + k - large)


def griesmer_dimension(n: int, d: int, q: int) -> int:
    """The greatest k that Griesmer's bound allows."""
    return bisect_right(range(1, n + 1), n, key=lambda k: griesmer(k, d, q).length)


def gilbert(n: int, d: int, q: int) -> Argument:
    ball = sphere(n, d - 1, q)
    bound = -(-(q**n) // ball.size)
    return Argument(bound, (ball, greedy.Gilbert(n, d, q, ball.size, bound)))


def varshamov(n: int, d: int, q: int, k: int | None = None) -> Argument | None:
    """A linear code of dimension k, by default the greatest that the argument gives."""
    ball = sphere(n - 1, d - 2, q) if d > 1 else None
    greatest = n if ball is None else n - 1 - floor_log(ball.size, q)
    k = greatest if k is None else k
    if not 1 <= k <= greatest:
        return None
    last = greedy.Varshamov(n, k, d, q, 0 if ball is None else ball.size, q**k)
    return Argument(q**k, (last,) if ball is None else (ball, last))


def gilbert_varshamov(n: int, d: int, q: int) -> Argument:
    """Varshamov's bound where there is a field, as it is never the weaker; else Gilbert's."""
    return (varshamov(n, d, q) if greedy.is_field_order(q) else None) or gilbert(n, d, q)
