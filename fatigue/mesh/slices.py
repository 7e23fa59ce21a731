"""Triangles from a plane's cut through solid cells."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array, vstack

from fatigue.mesh.cells import edges_of, tetrahedra_of
from fatigue.mesh.shapes import SHAPES
from readers.field import Floats, Integers

# The cut edges, three to a triangle, by how many corners lie below the plane; those come first.
_CUT_EDGES = {
    1: [(0, 1), (0, 2), (0, 3)],
    2: [(0, 2), (0, 3), (1, 3), (0, 2), (1, 3), (1, 2)],
    3: [(0, 3), (1, 3), (2, 3)],
}


def cut_solids(cells: Iterable[tuple[str, Integers]], height: Floats) -> csr_array:
    """Return (vertices, points) weights for the cut at `height` 0, with three vertices to a triangle."""
    found = [csr_array((0, len(height)))]
    for kind, rows in cells:
        if SHAPES[kind].dimension < 3:
            continue
        below = height[rows] < 0
        rows = rows[below.any(axis=1) & ~below.all(axis=1)]
        # A quadratic cell is halved, so that its midside nodes show.
        weights, pattern = tetrahedra_of(kind, edges_of(kind).shape[1] - 1)
        heights = (height[rows] @ weights.T).ravel()
        pieces = (np.arange(len(rows))[:, None, None] * len(weights) + pattern).reshape(-1, 4)
        pieces = np.take_along_axis(pieces, np.argsort(heights[pieces], axis=1), axis=1)
        count = (heights[pieces] < 0).sum(axis=1)
        low, high = np.vstack(
            [pieces[count == n][:, edges].reshape(-1, 2) for n, edges in _CUT_EDGES.items()]
        ).T
        share = heights[low] / (heights[low] - heights[high])
        ends = np.column_stack([1 - share, share]).ravel(), np.column_stack([low, high]).ravel()
        on_edges = csr_array((*ends, 2 * np.arange(len(low) + 1)), shape=(len(low), len(heights)))
        found.append(on_edges @ _at_corners(weights, rows, len(height)))
    return vstack(found, format="csr")


def _at_corners(weights: Floats, rows: Integers, points: int) -> csr_array:
    """Return (cells x corners, points) weights, from the (corners, nodes) weights of one cell."""
    corner, node = np.nonzero(weights)
    starts = np.cumsum([0, *np.bincount(corner, minlength=len(weights))])
    starts = np.append(
        (len(node) * np.arange(len(rows))[:, None] + starts[:-1]).ravel(), len(rows) * len(node)
    )
    entries = np.tile(weights[corner, node], len(rows)), rows[:, node].ravel(), starts
    return csr_array(entries, shape=(len(rows) * len(weights), points))


def cut_triangles(corners: Floats, height: Floats) -> Floats:
    """Return the (segments, 2, 3) cut through (triangles, 3, 3) corners, whose `height` is (triangles, 3)."""
    onward, next_height = np.roll(corners, -1, axis=1), np.roll(height, -1, axis=1)
    crossing = (height < 0) != (next_height < 0)
    share = (height[crossing] / (height[crossing] - next_height[crossing]))[:, None]
    return ((1 - share) * corners[crossing] + share * onward[crossing]).reshape(-1, 2, 3)
