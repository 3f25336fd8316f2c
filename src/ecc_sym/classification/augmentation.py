"""Building codes up one dimension at a time, by canonical augmentation (McKay; Bouyukliev).

Shortening an [n, k] code at a non-zero position leaves an [n−1, k−1] subcode, its parent, which
inherits the distance, the divisor and self-orthogonality. So every code is a parent with one more
position and one more word (x | 1), and only the orbit of the coset of x under the parent's group
matters. A child is kept only if its new position has the greatest colour under an invariant, so
nearly every class is built once; canonical forms remove the repeats that ties let through.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import compress

import numpy as np

from ecc_sym.classification.conditions import are_lcd, can_become_projective
from ecc_sym.classification.coset_orbits import Cosets, position_colours
from ecc_sym.classification.groups import classes_of, gather_columns
from ecc_sym.classification.job import Classes, Job, require_room
from ecc_sym.classification.problem import Problem
from ecc_sym.classification.small_orbits import MOST_COSETS, small_orbits
from ecc_sym.classification.texts import from_text, from_texts, shape_of, to_text
from ecc_sym.kernels.small_cosets import Rules
from ecc_sym.limits import Budget
from ecc_sym.symmetry.small import is_small
from ecc_sym.weights.sweeps import lines_listed

# With few different columns, most cosets differ by a shuffle of equal ones, which `Cosets` never
# lists. That outweighs its millisecond of Python above this many cosets.
_FEW_COSETS, _FEW_COLUMNS = 1 << 17, 32
_STACK = 1 << 12  # codes tested at a time
_MOST_LINES = 1 << 16  # codewords against which a coset is weighed; beyond, `Cosets` has a table


def augment(problem: Problem, job: Job) -> Classes:
    """Every class, for 0 < k < n."""
    field, r = problem.field, problem.n - problem.k
    classes = {to_text(field, np.zeros((0, r), field.dtype)): 0}
    for k in range(1, problem.k + 1):
        name = f"[{r + k}, {k}]"
        level = partial(_next_level, name, list(classes), k, problem, job)
        classes = job.stage(f"{name} towards {problem}", level)
        job.budget.known.update(length=r + k, dimension=k, classes=len(classes))
        if not classes:
            break
    return classes


def _next_level(name: str, parents: list[str], k: int, problem: Problem, job: Job) -> Classes:
    q, r, label = problem.field.order, problem.n - problem.k, f"building {name}"
    if _lists_every_coset(problem, k):
        cosets = _coset_count(problem, k)
        sizes = min(max((1 << 15) // cosets, 4), 64), max((1 << 20) // cosets, 4)
        return job.gather(job.map(label, small_children, parents, (problem,), sizes, compiled=True))
    least = min(max(2048 // q**r, 1), 16)
    if is_small(r + k, k, q):
        return job.gather(job.map(label, small_children, parents, (problem,), (least, 16 * least)))
    found: list[str] = []
    for some in job.map(label, children, parents, (problem,), (least, 16 * least)):
        found += some
        if some:
            require_room(len(found), len(some[0]))
    return dict(job.canonical_forms(f"sorting {name}", found, problem.field, problem.group))


def _coset_count(problem: Problem, k: int) -> int:
    """How many cosets a parent of dimension k − 1 has; in its dual, if it is self-orthogonal."""
    r = problem.n - problem.k
    return problem.field.order ** (r - (k - 1) if problem.orthogonal else r)


def _lists_every_coset(problem: Problem, k: int) -> bool:
    """Whether the children of dimension k come from `small_orbits`, or else from `Cosets`."""
    q, r = problem.field.order, problem.n - problem.k
    most = MOST_COSETS if q ** (k - 1) >= _FEW_COLUMNS else _FEW_COSETS
    return (
        is_small(r + k, k, q)
        and _coset_count(problem, k) <= most
        and lines_listed(q, k - 1, _rules(problem, k).depth) <= _MOST_LINES
    )


def _rules(problem: Problem, k: int) -> Rules:
    """For the coset that makes a child of dimension k."""
    q, weights = problem.field.order, np.arange(1, problem.n - problem.k + k + 1)
    allowed = (weights >= problem.d) & (weights % problem.divisor == 0)
    # A combination of i rows adds i to the weight off the pivots. These divisors need no codewords:
    # the coset's name has a weight of the right residue, and is orthogonal to the code.
    plain = problem.divisor in {2: (1, 2, 4), 3: (1, 3)}.get(q, (1,))
    depth = min(max(problem.d - problem.divisor - 1, 0), k - 1) if plain else k - 1
    norm = problem.field.characteristic - 1 if problem.orthogonal else -1
    return Rules(problem.orthogonal, norm, depth, allowed, crossing=False)


def small_children(texts: list[str], problem: Problem, budget: Budget) -> Classes:
    """The classes of the next dimension that have one of these codes as their canonical parent."""
    field = problem.field
    found: Classes = {}
    for stack in _candidates(texts, problem, budget):
        found.update(classes_of(field, stack, problem.group, budget, marked=1))
        require_room(len(found), 2 * stack[:1].size)
    listed = list(found) if problem.projective or problem.lcd else []
    for i in range(0, len(listed), _STACK):
        some = listed[i : i + _STACK]
        for text in compress(some, ~_can_be_completed(problem, from_texts(field, some), budget)):
            del found[text]
    return found


def children(texts: list[str], problem: Problem, budget: Budget) -> list[str]:
    """The same for codes that are not small, as any matrices, and with some repeats."""
    field, kept = problem.field, []
    for stack in _candidates(texts, problem, budget):
        for rows in stack[_can_be_completed(problem, stack, budget)]:
            budget.check()
            colours = position_colours(field, rows)
            if colours is None or colours[-1] == colours[rows.any(axis=0)].max():
                kept.append(to_text(field, rows))
                require_room(len(kept), len(kept[0]))
    return kept


def _candidates(texts: list[str], problem: Problem, budget: Budget) -> Iterator[np.ndarray]:
    """Stacks of children: each parent with one coset from each orbit that meets the conditions."""
    field, group, k = problem.field, problem.group, shape_of(texts[0])[0] + 1
    if _lists_every_coset(problem, k):
        parents = from_texts(field, texts)
        for owners, names, _ in small_orbits(field, parents, group, _rules(problem, k), budget):
            yield _extended(parents, owners, names)
        return
    for text in texts:
        parent = gather_columns(from_text(field, text), group)
        cosets = Cosets(parent, group, budget)
        allowed = cosets.select(
            lightest=problem.d - 1 if problem.limits_weights else 0,
            divisor=problem.divisor if problem.limits_weights else 1,
            orthogonal=problem.orthogonal,
            norm=field.characteristic - 1 if problem.orthogonal else -1,
            longest_run=field.order ** (problem.k - k) if problem.projective else None,
        )
        entries, step = cosets.orbits(allowed)[0], 1 + (1 << 20) // (k * parent.length)
        for i in range(0, len(entries), step):
            names = cosets.words(entries[i : i + step])
            yield _extended(parent.basis[None], np.zeros(len(names), int), names)


def _extended(parents: np.ndarray, owners: np.ndarray, names: np.ndarray) -> np.ndarray:
    count, k, n = parents.shape
    padded = np.zeros((count, k + 1, n + 1), parents.dtype)
    padded[:, :k, :n], padded[:, k, n] = parents, 1
    stack = padded.take(owners, axis=0)
    stack[:, k, :n] = names
    return stack


def _can_be_completed(problem: Problem, stack: np.ndarray, budget: Budget) -> np.ndarray:
    """The conditions that are tested on the child, and not on its coset."""
    to_come, able = problem.k - stack.shape[1], np.ones(len(stack), bool)
    if problem.projective:
        able &= can_become_projective(problem.field, stack, to_come)
    if problem.lcd and not to_come:
        able &= are_lcd(problem.field, stack, budget)
    return able
