"""Interrupts, threads, copies, forks and memory caps, across the whole public interface."""

import copy
import inspect
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import numpy as np
import pytest

import ecc_sym as ecc
import huge_inputs
from ecc_sym.limits import Budget
from ecc_sym.weights import light_words, shells
from ecc_sym.weights.routes import ROUTES

HANG = 600  # seconds


def linear():
    return ecc.families.random(24, 14, 3, seed=1)


def block():
    return ecc.families.nordstrom_robinson().shorten([0, 1, 2])


def scrambled(code):
    return ecc.MonomialMap.random(code.length, 3, seed=2)(code)


QUESTIONS = {
    "distance": (linear, lambda C: C.minimum_distance()),
    "distribution": (linear, lambda C: C.weight_distribution()),
    "shell": (linear, lambda C: C.words_of_weight(6).tolist()),
    "cosets": (linear, lambda C: C.coset_leader_weights()),
    "decode": (linear, lambda C: C.decode([1, 2, 0] * 8).tolist()),
    "neighbours": (linear, lambda C: C.nearest_neighbours([1, 2, 0] * 8).tolist()),
    "table": (linear, lambda C: ecc.SyndromeTable(C).decode([1, 2, 0] * 8).tolist()),
    "group": (lambda: ecc.families.golay(12), lambda C: C.MAut().order()),
    "form": (linear, lambda C: C.canonical_form()[0]),
    "verdict": (linear, lambda C: C.find_equivalence(scrambled(C))(C)),
    "bound": (linear, lambda C: ecc.bounds.delsarte(C).to_json()),
    "pairs": (block, lambda C: C.distance_distribution()),
    "covering": (block, lambda C: C.covering_radius()),
    "block group": (block, lambda C: C.automorphism_group().order()),
    "classify": (lambda: 6, lambda n: list(ecc.classify(n, 3, 2, workers=1))),
}
each_question = pytest.mark.parametrize(("make", "ask"), QUESTIONS.values(), ids=QUESTIONS)


@each_question
@pytest.mark.parametrize("stop", [KeyboardInterrupt(), ecc.SearchLimitError("out of time")])
def test_a_search_stopped_at_any_stage_leaves_right_answers(make, ask, stop, monkeypatch):
    subject, expected, stops = make(), ask(make()), 0

    def check(budget, advance=0):
        if next(looks) >= stops**2:
            raise stop

    monkeypatch.setattr(Budget, "check", check)
    while True:
        looks = count()
        try:
            answer = ask(subject)
            break
        except type(stop):
            stops += 1
    assert stops and answer == expected


@each_question
def test_threads_that_share_a_code_agree(make, ask):
    subject, gate, interval = make(), threading.Barrier(4), sys.getswitchinterval()

    def run(_):
        gate.wait(HANG)
        return ask(subject)

    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(run, range(4), timeout=HANG))
    finally:
        sys.setswitchinterval(interval)
    assert answers == [ask(make())] * 4


@pytest.mark.skipif(sys.platform != "linux", reason="fork is safe only on Linux")
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_forked_child_gives_the_same_answers():
    def answers():
        threaded = ecc.families.random(64, 30, 2, seed=1).weight_distribution(workers=2)
        return [threaded, *(ask(make()) for make, ask in QUESTIONS.values())]

    expected = answers()
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(answers() != expected), daemon=True
    )
    child.start()
    child.join(HANG)
    assert child.exitcode == 0


def used_objects():
    """One or more of each public class, after use, with a way to read its answers."""
    C, B = ecc.families.golay(11), ecc.BlockCode(["abc", "bca", "cab"])
    channel, word = ecc.SymmetricChannel(3, "1/10"), [1] * 10 + [0]
    groups = [C.MAut(), C.automorphism_group("general"), B.automorphism_group()]
    groups += [ecc.families.hexacode().automorphism_group("semilinear"), C.direct_sum(C).PAut()]
    decoders = [ecc.NearestNeighbourDecoder, ecc.InformationSetDecoder, ecc.SyndromeTable]
    decoders = [decoder(C) for decoder in (*decoders, ecc.StandardArray)]
    verdicts = [C.compare(scrambled(C)), C.compare(C.dual()), B.compare(B)]
    additive = [ecc.AdditiveCode(["121"], 4), ecc.families.five_qubit(), ecc.families.steane()]
    groups += [code.automorphism_group() for code in additive]
    verdicts += [code.compare(code) for code in additive]
    return [
        *((A, lambda A: (A, hash(A), A.minimum_distance())) for A in additive),
        *((G.random_element(seed=1), lambda m: (m, m.order())) for G in groups[-3:]),
        (C, lambda C: (C, C.MAut().order(), C.generator_matrix.tolist())),
        (ecc.families.bch(15, 5), lambda C: C.decode([1, 1] + [0] * 13).tolist()),
        (B, lambda B: (B, hash(B), B.decode("aba"))),
        (ecc.MonomialMap.random(11, 3, seed=1), lambda m: (m, m(C))),
        (ecc.SymbolMap.random(3, "abc", seed=1), lambda m: (m, m(B))),
        *((G, lambda G: (G.order(), G.generators, list(islice(G, 3)))) for G in groups),
        *((v, lambda v: (bool(v), v.reason, v.map, v.verify())) for v in verdicts),
        *((decoder, lambda d: d.decode(word).tolist()) for decoder in decoders),
        (channel, lambda channel: channel.error_count_probability(4, 1)),
        (ecc.bounds.hamming(C), lambda proof: (proof.to_json(), proof.verify())),
        (ecc.bounds.exists(n=7, k=4, d=3, q=2), str),
        (ecc.bounds.table(6, 3, 2), str),
        (C.distance_bounds(), lambda bounds: (bounds.lower, bounds.word.tolist())),
        (ecc.classify(4, 2, 2), list),
        (ecc.equivalence_classes([C, scrambled(C)]), repr),
        (ecc.working.row_reduce(C), lambda work: (str(work), work.result.tolist())),
        (ecc.SearchLimitError("stopped", lower=2), lambda error: (str(error), error.lower)),
    ]


def test_every_public_object_survives_pickle_and_deepcopy():
    objects = used_objects()
    classes = {c for name in ecc.__all__ if inspect.isclass(c := getattr(ecc, name))}
    untried = classes - {type(subject) for subject, _ in objects}
    assert all(issubclass(c, ecc.CodeError | Warning) for c in untried)
    for subject, read in objects:
        expected = read(subject)
        for twin in (pickle.loads(pickle.dumps(subject)), copy.deepcopy(subject)):
            assert read(twin) == expected, subject


def test_a_long_thin_code_is_not_planned_one_weight_at_a_time():
    code = ecc.families.random(200_000, 2, 2, seed=1)
    a, b = code._generator
    assert code.minimum_distance(timeout=HANG) == min(int(w.sum()) for w in (a, b, a ^ b))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(("n", "k", "q"), [(30, 15, 2), (16, 10, 3)])
def test_pieces_rich_in_words_are_halved_without_loss(n, k, q, route, monkeypatch):
    space = ecc.families.random(n, k, q, seed=1)._space
    words = np.vstack(list(space.batches()))
    expected = sorted(words[np.count_nonzero(words, axis=1) == 6].tolist())
    monkeypatch.setattr(light_words, "_HANDFUL", 100)
    assert shells.words_of_weight(space, 6, Budget(), route).tolist() == expected != []


def test_the_repr_of_long_working_is_short():
    work = ecc.working.row_reduce(ecc.families.random(60, 30, 2, seed=1))
    assert len(repr(work)) < 21_000 < len(str(work))
    assert repr(work).endswith("are left out; print to see all.)")


def test_a_number_too_large_for_memory_is_refused():
    with pytest.raises(ecc.SearchLimitError, match="memory"):
        ecc.sphere_size(10**18, 10**17, 2)


SEARCHES = [
    "ecc.families.random(300, 150, 2, seed=1).minimum_distance(timeout=1e6, workers=2)",
    "ecc.families.random(100, 50, 2, seed=1).weight_distribution(timeout=1e6, workers=2)",
    "ecc.families.random(400, 200, 5, seed=1).MAut(timeout=1e6)",
    "ecc.families.random(400, 200, 2, seed=1).decode([1, 0, 0, 1] * 100, timeout=1e6)",
    "ecc.families.random(6000, 3000, 251, seed=1).hull()",
    "ecc.classify(36, 18, 2, self_dual=True, workers=2)",
]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("search", SEARCHES)
def test_sigint_ends_a_search_and_its_workers(search):
    script = f"""
import os, signal, sys, threading, ecc_sym as ecc
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(8, os.kill, (os.getpid(), {int(signal.SIGINT)})).start()
try:
    while True:  # however fast the machine
        {search}
except KeyboardInterrupt:
    print("stopped", ecc.families.golay(12).minimum_distance())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=HANG)
    assert done.stdout == b"stopped 6\n", done.stderr.decode()
    assert b"\r" not in done.stderr  # no bar in a pipe


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap is seen only on Linux")
@pytest.mark.parametrize("subject", huge_inputs.SUBJECTS)
def test_under_a_memory_cap_everything_works_or_refuses(subject):
    command = [sys.executable, huge_inputs.__file__, subject]
    lines = subprocess.check_output(command, text=True, timeout=3 * HANG).splitlines()
    assert lines[-1] == "finished"
    assert [line for line in lines if line.startswith("FAULT")] == []
