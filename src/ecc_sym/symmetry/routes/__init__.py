"""The choice of route. It depends on the class of the code alone, as the canonical form must."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from math import perm
from types import ModuleType

from ecc_sym.errors import SearchLimitError
from ecc_sym.symmetry.evidence import Aid, Evidence
from ecc_sym.symmetry.routes import (
    cosets,
    full_words,
    geometry,
    hulls,
    local_hulls,
    overgroup,
    reed_muller,
    through,
    words,
)
from ecc_sym.symmetry.routes.gathering import AFFORDABLE, CHEAP, Gathering
from ecc_sym.symmetry.routes.projector import Projector
from ecc_sym.symmetry.routes.reed_solomon import reed_solomon
from ecc_sym.symmetry.routes.task import RouteDoesNotApply, Task
from ecc_sym.symmetry.search import Found

_FEW_LEAVES, _SOME_LEAVES = 4, 256
_EARLY = 1 << 24  # steps, in which the light words of most sparse codes are found
_MOST_FRAMES = 10**8  # leaves of the tree that tries every frame, with nothing to prune it


def _by(route: Callable[[Task], Evidence | None]) -> Callable[[Task], Found | None]:
    def run(task: Task) -> Found | None:
        return None if (evidence := route(task)) is None else task.search(evidence).run()

    return run


def _aided(aid: Aid | None) -> Evidence | None:
    return None if aid is None else Evidence(invariants=[aid.invariant])


def _by_table(route: ModuleType) -> Callable[[Task], Found | None]:
    return _by(
        lambda task: _aided(route.aid(task, task.space)) if route.cost(task, task.space) else None
    )


def _by_projector(task: Task) -> Found | None:
    projected = Projector.of(task)
    return None if projected is None else projected.search.run()


def _as_reed_muller(task: Task) -> Found | None:
    evidence = reed_muller.evidence(task)
    return None if evidence is None else task.search(evidence).attempt(_SOME_LEAVES)


def _by_light_words(gathering: Gathering) -> Found | None:
    task = gathering.task
    field, (k, n), most = task.action.field, task.space.basis.shape, AFFORDABLE
    if geometry.is_affordable(field, n, k):
        most = min(most, max(geometry.cross_ratio_cost(n, k), 10**6))
    return gathering.run(most) or gathering.last_resort()


def _by_gathering(task: Task, *, derive: bool = True) -> Found | None:
    return _by_light_words(Gathering(task, derive=derive)) if task.action.field.compiled else None


def _by_hulls(gathering: Gathering, projected: Projector | None) -> Found | None:
    """Turn about with the light words, which are left where they can be taken further."""
    if found := gathering.run(_EARLY) or (projected and projected.search.attempt(hulls.LEAVES)):
        return found
    trial = hulls.Hulls(gathering.task)
    return trial.run(4 * _EARLY) or gathering.run(16 * _EARLY) or trial.run(256 * _EARLY)


ROUTES: dict[str, Callable[[Task], Found | None]] = {
    "listed words": _by(words.listed_words),
    "light words": lambda task: _by_gathering(task, derive=False),
    "derived codes": _by_gathering,
    "cosets": _by_table(cosets),
    "full words": _by_table(full_words),
    "hulls": lambda task: hulls.Hulls(task).run(CHEAP) if hulls.serves(task) else None,
    "overgroup": overgroup.forced,
    "through the path": through.forced,
    "local hulls": _by(lambda task: _aided(local_hulls.aid(task))),
    "projector": _by_projector,
    "reed-muller": _by(reed_muller.evidence),
    "reed-solomon": _by(reed_solomon),
    "geometry": _by(geometry.geometry),
}


def solve(task: Task, route: str | None = None) -> Found:
    """The search by the route named, or else by the first that suits the code."""
    try:
        found = _by_the_first_that_suits(task) if route is None else ROUTES[route](task)
    except SearchLimitError as error:
        error.args = (f"{error.args[0]}{task.outlook()}", *error.args[1:])
        raise
    if found is None:
        raise RouteDoesNotApply(f"the {route} route does not serve {task.space}")
    return found


def _by_the_first_that_suits(task: Task) -> Found:
    space = task.space
    if task.bundle.supports is not None:
        return task.search(Evidence()).run()
    # Over the smallest fields, listing a small code is quicker than any linear algebra.
    if space.field.order <= 4 and (listed := words.listed_words(task, words.SMALL)):
        return task.search(listed).run()
    # Colours or a second code may settle what `reed_muller` would give up on, so they go first.
    if task.is_plain and (found := _as_reed_muller(task)):
        return found
    gather = cache(partial(Gathering, task))
    # Two large codes are mostly the sparse halves of a CSS code, whose tree may be deep.
    is_pair = sum(words.listing_size(each) > words.SMALL for each in task.bundle.spaces) > 1
    if is_pair and space.field.compiled and (found := gather().run(_EARLY)):
        return found
    projected = Projector.of(task)
    if projected is not None and projected.is_promising() and (found := task.run(projected.search)):
        return found
    is_split = projected is not None and projected.search.cells > 8  # then one point may do
    if projected is not None and is_split and (found := projected.search.attempt(_FEW_LEAVES)):
        return found
    if (line := reed_solomon(task)) and (found := task.run(task.search(line))):
        return found
    if listed := words.listed_words(task, words.SMALL):
        return task.search(listed).run()
    if projected is not None and len(task.bundle.spaces) == 1:
        # It will finish in the end, so only cheap words are better.
        return (space.field.compiled and Gathering(task).run(CHEAP)) or projected.search.run()
    if hulls.serves(task) and (found := _by_hulls(gather(), projected)):
        return found
    if not task.is_plain and (found := _as_reed_muller(task)):
        return found
    if space.field.compiled and (found := _by_light_words(gather())):
        return found
    if projected is not None:
        return projected.search.run()
    if perm(space.length, space.dimension + 1) <= _MOST_FRAMES:
        return task.search(geometry.geometry(task)).run()
    raise task.out_of_reach()
