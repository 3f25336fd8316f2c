"""Sorting small codes beside a C program on nauty (Debian's libnauty2-dev), and classifying."""

import multiprocessing
import time
from statistics import median

import numpy as np

from benchmarks.bench import cells, seconds
from benchmarks.targets import Table, show_outcome, show_time

HEADERS = ["ecc_sym", "peak", "released", "ratio"]
DOUBLY_EVEN = {20: (6, 1211), 22: (7, 5118), 24: (8, 37496)}  # the dearest k; the published total
SELF_DUAL = [  # q, n, the published count, cores, and the seconds allowed
    (2, 28, 261, 1, 60),
    (2, 32, 3295, 1, 60),
    (2, 34, 24147, 2, 600),
    (3, 20, 24, 1, 60),
    (3, 24, 338, 2, 600),
]
ROUNDS = 21


def deduplicate(clock, matrices, q):
    import ecc_sym as ecc

    codes = [ecc.LinearCode(rows, q) for rows in matrices]
    with clock():
        count = len(ecc.equivalence_classes(codes, workers=1))
    return count


def classify(clock, n, dimensions, q, options):
    """The number of classes. `classify` raises unless they meet the mass formula."""
    import ecc_sym as ecc

    with clock():
        count = sum(len(ecc.classify(n, k, q, **options)) for k in dimensions)
    return count


def _timed(n, k, q, options, workers=1):
    import ecc_sym as ecc

    start = time.perf_counter()
    count = len(ecc.classify(n, k, q, workers=workers, **options))
    return time.perf_counter() - start, count


def in_turn(clock, *job):
    """Round by round, the seconds on one core, on two, and for two one-core jobs side by side.

    A shared host changes speed from minute to minute, so only neighbouring runs are compared. The
    last figure shows what the machine gives to work that shares nothing.
    """
    _, count = _timed(*job)
    rounds = np.zeros((ROUNDS, 3))
    with multiprocessing.get_context("fork").Pool(2) as pool, clock():
        ways = [
            lambda: [_timed(*job)],
            lambda: [_timed(*job, 2)],
            lambda: pool.starmap(_timed, [job, job], 1),
        ]
        for turn in range(ROUNDS):
            for way in np.roll(range(3), turn):
                times, counts = zip(*ways[way]())
                assert set(counts) == {count}
                rounds[turn, way] = np.mean(times)
    return rounds.tolist()


def shuffled_pairs(count, n, k, q):
    """Random generator matrices, each twice, with its positions shuffled."""
    rng, identity = np.random.default_rng(n), np.eye(k, dtype=int)
    halves = [np.hstack([identity, rng.integers(0, q, (k, n - k))]) for _ in range(count // 2)]
    return np.array([rows[:, rng.permutation(n)] for rows in 2 * halves], np.uint8)


def deduplication(bench):
    target = "binary codes faster than C with nauty; ternary ones 6× the release; one core"
    table = Table("Deduplication", target, [*HEADERS, "C with nauty", "ratio"])
    nauty = bench.build("nauty_classes.c", "-lnauty")
    for count, n, k, q in ((10_000, 20, 10, 2), (2_000, 32, 16, 2), (5_000, 14, 6, 3)):
        if not bench.wants(name := f"deduplicate {count:,} [{n}, {k}] codes over GF({q})"):
            continue
        matrices, peer = shuffled_pairs(count, n, k, q), None
        ours = bench.ours(deduplicate, matrices, q, warm=(matrices[:200], q))
        old = bench.released(deduplicate, matrices, q, warm=(matrices[:200], q))
        if q == 2:
            matrices.tofile(path := bench.folder / "matrices")
            peer = bench.program([nauty, path, count, k, n])
        most = seconds(peer) if q == 2 else seconds(old) and seconds(old) / 6
        met = bench.agree(name, ours, old, peer) and ours.seconds < (most or 0)
        table.add(name, cells(ours, old, peer), met, bool(most))
    return table


def doubly_even(bench):
    table = Table("Doubly-even codes", "20× the release for the dearest k; one core", HEADERS)
    options = {"divisor": 4}
    for n, (k, total) in DOUBLY_EVEN.items():
        warm = (16, range(9), 2, options)
        if bench.wants(name := f"doubly-even [{n}, {k}] codes"):
            ours = bench.ours(classify, n, [k], 2, options, warm=warm)
            limit = 600 if bench.long else max(15, 25 * (seconds(ours) or 0))
            old = bench.released(classify, n, [k], 2, options, warm=warm, limit=limit)
            met = bench.agree(name, ours, old) and 20 * ours.seconds <= (seconds(old) or 0)
            table.add(name, cells(ours, old), met, bool(seconds(old)))
        if bench.wants(name := f"all {total:,} doubly-even codes of length {n}"):
            ours = bench.ours(classify, n, range(n // 2 + 1), 2, options, warm=warm)
            table.add(name, cells(ours, None), bench.agree(name, ours, expected=total), True)
    return table


def self_dual(bench):
    table = Table("Self-dual codes", "60 s on one core, or ten minutes on two", HEADERS)
    options = {"self_dual": True}
    for q, n, count, cores, limit in SELF_DUAL:
        name = f"the {count:,} self-dual codes of length {n} over GF({q}), {cores} core"
        if not bench.wants(name := name + "s" * (cores > 1)):
            continue
        job, how = (n, [n // 2], q, options), {"warm": (12, [6], q, options), "cores": cores}
        ours = bench.ours(classify, *job, **how, limit=limit)
        old = bench.released(classify, *job, **how) if bench.long and cores == 1 else None
        table.add(name, cells(ours, old), bench.agree(name, ours, old, expected=count), True)
    return table


def second_core(bench):
    headers = ["one core", "two cores", "ratio", "range", "two separate jobs"]
    target = f"1.7×, as the median of {ROUNDS} rounds"
    table = Table("Classifying on a second core", target, headers)
    for name, *job in (
        ("self-dual [32, 16] codes", 32, 16, 2, {"self_dual": True}),
        ("doubly-even [26, 10] codes", 26, 10, 2, {"divisor": 4}),
        ("binary [14, 7] codes", 14, 7, 2, {}),
        ("ternary [11, 5] codes", 11, 5, 3, {}),
    ):
        if not bench.wants(name := f"second core: {name}"):
            continue
        if not bench.agree(name, outcome := bench.ours(in_turn, *job, cores=2, limit=600)):
            table.add(name, [show_outcome(outcome), "", "", "", ""], False, True)
            continue
        one, two, together = np.transpose(outcome.answer)
        gains, ceiling = one / two, median(2 * one / together)
        entries = [show_time(median(one)), show_time(median(two)), f"{median(gains):.2f}×"]
        entries += [f"{min(gains):.2f} to {max(gains):.2f}", f"{ceiling:.2f}×"]
        table.add(name, entries, median(gains) >= 1.7, True)
    return table


def tables(bench):
    for table in (deduplication, doubly_even, self_dual, second_core):
        yield table(bench)
