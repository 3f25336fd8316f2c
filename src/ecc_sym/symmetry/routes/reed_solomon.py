"""Generalised Reed–Solomon codes, which give up their points on the projective line.

A code (I | A) is one just when A is a Cauchy matrix up to scalars (Roth and Seroussi, 1985): then
1/Aᵢⱼ = det(uᵢ, vⱼ) for points uᵢ and vⱼ of the line. They are unique up to PGL(2, q), as in the
attack of Sidelnikov and Shestakov, so the tree is three levels deep whatever k is.
"""

from __future__ import annotations

from functools import partial
from math import comb

import numpy as np

from ecc_sym.algebra.subspace import Subspace
from ecc_sym.kernels.refinement import singletons_first
from ecc_sym.symmetry.evidence import Evidence
from ecc_sym.symmetry.routes import geometry
from ecc_sym.symmetry.routes.task import Task
from ecc_sym.symmetry.routes.words import of_small_companions
from ecc_sym.symmetry.search import Node
from ecc_sym.weights.mds import cauchy_points


def reed_solomon(task: Task) -> Evidence | None:
    if (points := cauchy_points(task.space, task.budget)) is None:
        return None
    line = Subspace.span(task.space.field, points)
    coordinates = partial(geometry.coordinate_keys, line, True, task.budget)
    return Evidence(of_small_companions(task), [coordinates, partial(_anchored_keys, task, line)])


def _anchored_keys(task: Task, line: Subspace, node: Node) -> np.ndarray | None:
    """Cross ratios through the points already singled out."""
    field, n = line.field, line.length
    order, count = singletons_first(node.ranks)
    anchors, missing = min(count, 2), field.order + 1 - n
    # PGL(2, q) is 3-transitive, so the missing points and the anchors say nothing until they and
    # the point in question make four.
    silent = missing + anchors < 3 or (missing <= 3 and not anchors)
    if silent or not geometry.has_cross_ratios(field) or n > 4096:
        return None
    if comb(n, 4 - anchors) > geometry.MOST_AT_ONCE:
        return None
    return geometry.line_keys(field, line.basis[:, order], order, anchors, node, task.budget)
