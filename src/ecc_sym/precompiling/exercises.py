"""Small questions that between them call every kernel, with every type of argument that it gets.

A kernel that only large inputs would reach is reached here by forcing its route. Each exercise
returns its answers, which the tests hold to be the same compiled and uncompiled.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import ecc_sym as ecc
from ecc_sym import families
from ecc_sym.algebra import matrices
from ecc_sym.algebra.inner import inner
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.bounds import symmetric_search
from ecc_sym.codes import additive_weighing
from ecc_sym.groups.chain import Chain
from ecc_sym.kernels.bits import pack
from ecc_sym.kernels.coset_graph import add_common_neighbours
from ecc_sym.limits import Budget
from ecc_sym.symmetry import chance
from ecc_sym.symmetry.pipeline import analyse
from ecc_sym.weights import distribution, hierarchy, light_words
from ecc_sym.weights.anchors import anchorings
from ecc_sym.weights.at_once import AtOnce
from ecc_sym.weights.cluster_trees import Forest, tanner
from ecc_sym.weights.coset_routes import Cosets
from ecc_sym.weights.routes import ROUTES
from ecc_sym.weights.running import Runner
from ecc_sym.weights.sweeps import Level

Exercise = Callable[[int], Any]

EXERCISES: dict[str, Callable[[], Any]] = {}

_WIDE = 257  # the elements of a field this large take four bytes, and other machine code


def _over(*orders: int) -> Callable[[Exercise], Exercise]:
    def add(exercise: Exercise) -> Exercise:
        for q in orders:
            EXERCISES[f"{exercise.__name__[1:]} over GF({q})"] = partial(exercise, q)
        return exercise

    return add


def _code(n: int, k: int, q: int) -> ecc.LinearCode:
    return families.random(n, k, q, seed=1)


def _space(n: int, k: int, q: int) -> Subspace:
    return inner(_code(n, k, q)).space


@_over(2, 4, _WIDE, 289)
def _algebra(q: int) -> Any:
    code = _code(6, 3, q)
    return code.dual(), code.hull(), list(families.cyclic_codes(3, q))


@_over(2, 3)
def _small_codes(q: int) -> Any:
    code = _code(6, 3, q)
    group = code.MAut()
    return code.canonical_form(), group.generators, list(group), code.find_equivalence(code.dual())


@_over(2, 3, _WIDE)
def _light_words(q: int) -> Any:
    space, w = (_space(12, 6, q), 4) if q < 5 else (_space(4, 2, q), 3)
    return [
        (
            light_words.LightWords(space, route).up_to(w, Budget(), 10**4),
            light_words.count_light(space, w, Budget(), route=route),
        )
        for route in ROUTES
    ]


@_over(2, 3)
def _light_words_at_once(q: int) -> Any:
    return AtOnce(_space(12, 6, q)).words(1, 4)


@_over(2)
def _enumeration(q: int) -> Any:
    return distribution.weight_distribution(_space(12, 6, q), Budget(), route="enumeration")


@_over(3)
def _sieve(q: int) -> Any:
    return light_words.count_light(_space(8, 4, q), 6, Budget(), route="solving")


@_over(3)
def _free_rows(q: int) -> Any:
    space = _space(8, 4, q)
    level = Level(space.field, space.basis, 2, free=1)
    return [level.messages(piece, 1, 8, 10**4) for piece, _ in level.pieces()]


def _searched(space: Subspace, kind: str, route: str) -> Any:
    analysis = analyse(space, kind, Budget(), route)
    return analysis.order, analysis.to_canonical, analysis.generators


@_over(2, 3)
def _search_by_words(q: int) -> Any:
    space = inner(families.hamming(3, q)).space
    return [_searched(space, "monomial", route) for route in ("listed words", "derived codes")]


@_over(2)
def _search_by_cosets(q: int) -> Any:
    pairs = np.ones((4, 4), np.uint32)
    add_common_neighbours(pack(np.tri(4, dtype=np.uint8)), pairs)
    return pairs, _searched(inner(families.reed_muller(1, 4, q)).space, "monomial", "cosets")


@_over(3)
def _search_by_full_words(q: int) -> Any:
    code = ecc.LinearCode(["100111", "010120", "001102"], q)
    return _searched(inner(code).space, "monomial", "full words")


@_over(7)
def _samples_for_a_map(q: int) -> Any:
    space, room = _space(12, 6, q), np.zeros((9, 2), np.uint64)
    return chance.sample(
        chance.arithmetic(space.field), chance.walk(space, 0), 4, True, 2, room
    ), room


@_over(17, _WIDE)
def _search_by_the_projector(q: int) -> Any:
    return _searched(inner(families.reed_solomon(8, 3, q)).space, "permutation", "projector")


@_over(11, _WIDE)
def _search_by_geometry(q: int) -> Any:
    return _searched(_space(7, 3, q), "monomial", "geometry")


@_over(2, 3, _WIDE)
def _decoding(q: int) -> Any:
    space = _space(7, 3, q) if q < 5 else _space(2, 1, q)
    words = np.triu(np.ones((space.length, space.length), space.field.dtype))
    cosets = Cosets(space)
    routes = ("table", "scan", "search")
    errors = [cosets.errors(words, Budget(), ties=True, route=route) for route in routes]
    return errors, cosets.table(Budget()).unique_counts(Budget())


@_over(_WIDE)
def _decoding_by_search(q: int) -> Any:
    word = np.array([[1, 2, 0, 4, 3, 9]], np.uint32)
    return Cosets(_space(6, 2, q)).errors(word, Budget(), ties=True, route="search")


@_over(2)
def _anchors(q: int) -> Any:
    shift = np.roll(np.arange(7, dtype=np.int32), 1)[None]
    return [orbits for _, orbits in anchorings(_space(7, 2, q), shift, Budget())]


@_over(2, 3, 11)
def _classification(q: int) -> Any:
    return list(ecc.classify(4, 2, q, workers=1))


@_over(2)
def _groups(q: int) -> Any:
    code = families.hamming(3, q)
    group, chain = (
        code.PAut(),
        Chain.of_order(6, np.array([[1, 0, 2], [1, 2, 0]], np.int32), Budget()),
    )
    return (
        chain.is_complete(range(3)),
        group.name(),
        group.stabiliser("1110000").order(),
        group.orbits(code),
        [batch.positions for batch in group.batches(100)],
    )


@_over(2, 3)
def _block_codes(q: int) -> Any:
    code = ecc.BlockCode.from_linear(_code(4, 2, q))
    return (
        code.distance_distribution(),
        code.covering_radius(),
        code.decode("1101"),
        code.canonical_form(),
    )


@_over(2)
def _quantum_codes(q: int) -> Any:
    answers = []
    for code in (families.toric(3), families.five_qubit()):
        search = additive_weighing.search(
            inner(code), "all", Budget(), Runner(workers=1), route="clusters"
        )
        search.settle()
        answers.append((search.word, code.automorphism_group().order()))
    graph = tanner(np.ones((1, 3), np.uint8))
    forest = Forest(graph, graph, np.ones((3, 1), np.uint64), q - 1)
    return answers, forest.under(np.array([[1, 2, 0]])).roots


@_over(2, 3)
def _generalised_weights(q: int) -> Any:
    space = _space(10, 4, q)
    return [hierarchy.generalised_weights(space, Budget(), route) for route in hierarchy.ROUTES]


@_over(2, 3)
def _search_for_a_code(q: int) -> Any:
    return symmetric_search.search(_space(1, 1, q).field, 6, 3, 3, Budget())


@_over(2)
def _blocks_of_rows(q: int) -> Any:
    return matrices.row_reduce(_space(1, 1, q).field, np.eye(192, 512, 500, np.uint8))
