"""A spanning forest of the graph that joins row i to column j where entry (i, j) is not zero."""

from __future__ import annotations

import numpy as np

from ecc_sym.kernels.arithmetic import Tables, invert, multiply
from ecc_sym.kernels.compiling import kernel


@kernel
def spanning_forest(nonzero: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Breadth-first search, with the rows numbered first and then the columns.

    Returns the vertices in the order met, each one's parent (−1 at a root) and component, and the
    number of components.
    """
    k, n = nonzero.shape
    order = np.empty(k + n, np.int64)
    parent = np.empty(k + n, np.int64)
    component = np.empty(k + n, np.int64)
    component[:] = -1
    done = found = count = 0
    for root in range(k + n):
        if component[root] >= 0:
            continue
        order[found], parent[root], component[root] = root, -1, count
        found += 1
        while done < found < k + n:
            vertex = order[done]
            done += 1
            first = k if vertex < k else root  # the rows before the root have all been met
            line = nonzero[vertex] if vertex < k else nonzero[first:, vertex - k]
            met = component[first:]
            for i in range(line.size):
                if met[i] < 0 and line[i]:
                    order[found], parent[first + i], met[i] = first + i, vertex, count
                    found += 1
        count += 1
    return order, parent, component, count


@kernel
def forest_scalars(
    tables: Tables, matrix: np.ndarray, order: np.ndarray, parent: np.ndarray
) -> np.ndarray:
    """Scalars for the rows, then the columns, that make every entry on the forest 1."""
    k = len(matrix)
    scalars = np.empty(order.size, matrix.dtype)
    for vertex in order:
        above = parent[vertex]
        scalars[vertex] = 1
        if above >= 0:
            entry = matrix[min(vertex, above), max(vertex, above) - k]
            scalars[vertex] = invert(tables, multiply(tables, entry, scalars[above]))
    return scalars
