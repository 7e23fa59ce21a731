"""Which way round a solid cell's nodes run.

The base runs anticlockwise as seen from the top, in a wedge too. That is the sense of meshio's cells, and
gives a positive volume in VTK 9.7. The VTK files that meshio writes have their wedges the other way round.
"""

import numpy as np

from readers.field import Floats, Integers

_BRICK = (0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17, 22, 23, 20, 21, 24, 25, 26)
_WEDGE = (0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13)
_TETRAHEDRON = (0, 2, 1, 3, 6, 5, 4, 7, 9, 8)
# The corners of the base, those of the whole cell, and the order of nodes that turns the cell over.
_SOLIDS = {
    "tetra": (3, 4, _TETRAHEDRON),
    "pyramid": (4, 5, (0, 3, 2, 1, 4)),
    "wedge": (3, 6, _WEDGE),
    "hexahedron": (4, 8, _BRICK),
}


def right_way_out(kind: str, cells: Integers, coordinates: Floats) -> Integers:
    """Return (cells, nodes) indices into `coordinates`, with every solid that is inside out turned over."""
    if (solid := _SOLIDS.get(kind.rstrip("0123456789"))) is None or coordinates.shape[1] < 3:
        return cells
    base, corners, over = solid
    # One corner at a time, since numpy is slow to reduce over a short axis.
    points = [coordinates.take(cells[:, corner], axis=0) for corner in range(corners)]
    # The diagonals of the base give its normal, even where a brick is collapsed.
    normal = np.cross(points[2] - points[0], points[3 % base] - points[1])
    rise = sum(points[base:]) / (corners - base) - sum(points[:base]) / base
    inside_out = np.einsum("ij,ij->i", normal, rise) < 0
    return (
        np.where(inside_out[:, None], cells[:, over[: cells.shape[1]]], cells) if inside_out.any() else cells
    )
