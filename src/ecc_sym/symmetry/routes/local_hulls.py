"""The projector again, for a form that sums over one cell of a node's partition only.

A self-orthogonal code has no projector. But the maps that keep a cell keep the form on that cell,
and for that form the hull is usually small. It turns any split that other evidence has made into
a statement about the code itself, which matters when that evidence has a larger group.
"""

from __future__ import annotations

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.subspace import Subspace
from ecc_sym.symmetry.evidence import Aid
from ecc_sym.symmetry.routes.geometry import company_keys
from ecc_sym.symmetry.routes.projector import hull_and_projector
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.search import Node, cell_hashes

_CELLS = 3  # the largest are tried


def aid(task: Task) -> Aid | None:
    if task.action.twist is None or not task.action.field.compiled:
        return None
    spaces = [space for space in task.bundle.spaces if space.dimension]
    steps = 2 * _CELLS * task.leaf_cost + task.length**2 + 300_000
    return Aid(lambda node: _refine(task, spaces, node), steps)


def _refine(task: Task, spaces: list[Subspace], node: Node) -> None:
    ranks, sizes = node.ranks.copy(), np.bincount(node.ranks)
    for rank in np.argsort(-sizes, kind="stable")[:_CELLS]:
        for space in spaces:
            if not node.is_discrete and 1 < sizes[rank] < ranks.size:
                _by_cell(task, space, ranks == rank, node)


def _by_cell(task: Task, space: Subspace, cell: np.ndarray, node: Node) -> None:
    field, part, scales = space.field, space.basis[:, cell], task.action.scales
    conjugate = field.frobenius(part, task.action.twist or 0)
    gram = matrices.matmul(field, part, conjugate.T, task.budget)
    hull, projector = hull_and_projector(task, gram, space.basis)
    if hull.dimension:
        keys = company_keys(field, hull.basis, scales, cell_hashes(node.ranks))
        node.split(keys + hull.basis.any(axis=0))
    else:
        node.spread(np.array(projector() != 0 if scales else projector(), np.uint32))
