"""`classify`: choosing the search that suits the conditions, and finishing what it finds.

The search runs under a group that preserves the conditions. Over fields beyond GF(3), scaling a
position changes the inner product, so self-orthogonal codes are found under signed permutations
and merged afterwards, and an LCD code is found as any code and scaled afterwards.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field, as_field
from ecc_sym.algebra.intake import as_count, as_flag
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.classification.augmentation import augment
from ecc_sym.classification.conditions import reversed_duals, scaled_to_lcd
from ecc_sym.classification.job import Classes, Job, require_room
from ecc_sym.classification.listing import Classification
from ecc_sym.classification.neighbours import walk
from ecc_sym.classification.pairs import add_pairs
from ecc_sym.classification.problem import Problem
from ecc_sym.classification.proving import classification_proof
from ecc_sym.classification.texts import from_text, from_texts, shape_of, to_text, to_texts
from ecc_sym.errors import SearchLimitError
from ecc_sym.jobs import check_executor, open_journal
from ecc_sym.limits import Budget, guarded
from ecc_sym.proofs.code_counts import Family, Group, count_codes, counting_work, group_order
from ecc_sym.symmetry.kinds import KINDS, as_kind
from ecc_sym.symmetry.pipeline import confirm
from ecc_sym.symmetry.small import is_small

_LONGEST = 1000
_MOST_COUNTING = 1 << 29  # about a second, which cannot be interrupted


@guarded
def classify(
    n: int,
    k: int,
    q: Any,
    d: int = 1,
    kind: str = "monomial",
    self_dual: bool = False,
    self_orthogonal: bool = False,
    lcd: bool = False,
    divisor: int = 1,
    projective: bool = False,
    *,
    executor: Any = None,
    workers: int | None = None,
    checkpoint: Any = None,
    timeout: float | None = None,
    progress: bool = True,
) -> Classification:
    """One code from every class of [n, k] codes over GF(q) with distance at least d.

    A class is listed if one of its codes meets all the conditions, and such a code stands for it.
    The cost is about one canonical form for each class of the codes asked for and of their
    shortenings. For self-dual codes, it is that of all self-dual (or doubly-even) classes.

    Args:
        q: The order of the field, or a galois field class.
        kind: "permutation", "monomial" or "semilinear".
        self_dual: Only codes equal to their dual, under the form Σ xᵢ·yᵢ.
        self_orthogonal: Only codes that lie in their dual.
        lcd: Only codes that meet their dual in zero alone.
        divisor: Only codes whose weights are all multiples of this.
        projective: Only codes with no zero column, and no two columns proportional.
        executor: A `concurrent.futures` executor or a Dask `Client`; by default, this machine.
        workers: How many of this machine's cores to use, if not all.
        checkpoint: A file that keeps the work done, from which the same call resumes.

    >>> len(ecc.classify(6, 3, 2)), len(ecc.classify(6, 3, 4, d=4))
    (22, 1)
    """
    n, field = as_count(n, "n", 1), as_field(q)
    k, d, divisor = as_count(k, "k", 0, n), as_count(d, "d", 1), as_count(divisor, "divisor", 1)
    advice = "; linear codes have the same 'semilinear' classes"
    group = cast(Group, as_kind(kind, KINDS[:3], advice))
    given = {
        "self_dual": self_dual,
        "self_orthogonal": self_orthogonal,
        "lcd": lcd,
        "projective": projective,
    }
    flags = {name: as_flag(value, name) for name, value in given.items()}
    check_executor(executor, workers)
    if n > _LONGEST or not field.compiled:
        raise SearchLimitError(
            f"codes are classified up to length {_LONGEST} and over fields of up to 2^20 elements, "
            f"which leaves out length {n} over {field}"
        )
    orthogonal = flags["self_dual"] or flags["self_orthogonal"]
    asked = Problem(field, n, k, group, d, divisor, orthogonal, flags["lcd"], flags["projective"])
    asked = asked.completed()
    description = {"job": "classify", "n": n, "k": k, "q": field.order, "d": d, "kind": group}
    description |= {"polynomial": field.polynomial, "divisor": divisor, **flags}

    with Budget(timeout, progress, "the classification") as budget:
        searched = _widened(asked)
        family = searched.family
        if flags["self_dual"] and n != 2 * k:
            family = "self_dual"
        total = _count(family, searched)
        with open_journal(checkpoint, description) as journal:
            job = Job(budget, executor, workers, journal)
            found = {} if total == 0 else _search(searched, total, job)
            kept = _select(found, searched, asked, job)
        if total is not None:
            whole, tally = group_order(searched.group, n, field.order), Counter(found.values())
            mass = sum(whole // order * count for order, count in tally.items())
            confirm(mass == total, "the mass formula")
        if asked.lcd and not searched.lcd:
            kept = _changed(field, kept, partial(scaled_to_lcd, field, budget=budget), budget)
    prove = partial(classification_proof, family, searched, found, asked)
    return Classification(field, kept, group, prove, f"of [{n}, {k}] codes over {field}")


def _widened(problem: Problem) -> Problem:
    """The problem that is searched, whose classes lead to those asked for."""
    field = problem.field
    if field.order > 3 and problem.group != "permutation":
        if problem.orthogonal:
            problem = replace(problem, group="signed" if field.order % 2 else "permutation")
        else:
            problem = replace(problem, lcd=False)
    if problem.orthogonal and problem.n == 2 * problem.k:
        divisor = 4 if field.order == 2 and problem.divisor % 4 == 0 else 1
        return replace(problem, d=1, divisor=divisor, lcd=False, projective=False).completed()
    return problem


def _count(family: Family | None, problem: Problem) -> int | None:
    """The number of codes, if it is known. Refuses a list of classes that could never be held."""
    if family is None:
        return None
    n, k, q = problem.n, problem.k, problem.field.order
    if counting_work(family, n, k, q) > _MOST_COUNTING:
        raise SearchLimitError(
            f"the [{n}, {k}] codes over GF({q}) are far too many to classify; add conditions, such "
            "as a larger d, or shorten the length"
        )
    total = count_codes(family, n, k, q)
    require_room(total // group_order(problem.group, n, q), n * k)
    return total


def _search(problem: Problem, total: int | None, job: Job) -> Classes:
    field, n, k = problem.field, problem.n, problem.k
    if k in (0, n):
        space = Subspace.span(field, matrices.identity(field, n)[:k])
        only = {to_text(field, space.basis): group_order(problem.group, n, field.order)}
        return only if problem.admits(space, job.budget) else {}
    if problem.d > n - k + 1 or (problem.orthogonal and (problem.lcd or 2 * k > n)):
        return {}
    if problem.orthogonal and n == 2 * k:
        assert total is not None
        method = partial(walk, problem, total, job)
        if field.order == 2 and problem.divisor == 2 and is_small(n, k, 2):
            method = partial(add_pairs, problem, job)
        return job.stage(f"neighbours for {problem}", method)  # checkpoints know it by this name
    if problem.d == 1 and (problem.projective or 2 * k > n):
        # The dual has fewer levels, or turns "projective" into a distance that every level has.
        dual = replace(problem, k=n - k, d=3 if problem.projective else 1, projective=False)
        return _changed(field, augment(dual, job), partial(reversed_duals, field), job.budget)
    return augment(problem, job)


def _changed(
    field: Field, classes: Classes, change: Callable[[np.ndarray], np.ndarray], budget: Budget
) -> Classes:
    """The codes after a change that is made to a stack of them at a time."""
    if not (texts := list(classes)):
        return {}
    changed, step = [], 1 + (1 << 22) // shape_of(texts[0])[1] ** 2
    for i in range(0, len(texts), step):
        changed += to_texts(field, change(from_texts(field, texts[i : i + step])))
        budget.check()
    return dict(zip(changed, classes.values()))


def _select(found: Classes, searched: Problem, asked: Problem, job: Job) -> Classes:
    """The classes that meet the conditions which the search left out, under the group asked for."""
    field = asked.field
    if asked.orthogonal and replace(searched, group=asked.group) != asked:
        job.budget.stage("testing the conditions", len(found))
        candidates, found = found, {}
        for text, order in candidates.items():
            if asked.admits(from_text(field, text), Budget(job.budget.remaining, task="testing")):
                found[text] = order
            job.budget.check(1)
    if searched.group == asked.group:
        return found
    texts = sorted(found)
    merged: dict[str, tuple[str, int]] = {}
    forms = job.canonical_forms("merging", texts, field, asked.group)
    for (form, order), text in zip(forms, texts):
        merged.setdefault(form, (text, order))
    return dict(merged.values())
