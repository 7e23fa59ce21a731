"""A beam search over planes: a coarse grid on three faces of a cube, whose best cells are split in turn.

The criteria searched this way are maxima of smooth functions of the normal. Near their peak they fall by at
most a known curvature times the squared angle, so a cell further below the best cannot hold the peak.
"""

from itertools import product

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    count_lanes,
    first_lane,
    if_above,
    lane_numbers,
    lanes_above,
    largest,
    maximum,
    spread,
    top_lane,
)
from fatigue.kernels.compiler.shuffles import shuffled
from fatigue.kernels.compiler.vectors import Array, Vector, cell, cells, put
from fatigue.kernels.geometry.paths import scratch
from fatigue.kernels.geometry.tensors import HUGE, unit

# A beam is a table with one cell a column: its face, its two coordinates in -1..1, and its score.
_FACE, _ACROSS, _UP, SCORE = 0, 1, 2, 3
_SIDE = 6
# Radians from the middle of a first cell to its corner.
FIRST_REACH = 0.19


def new_beam(most_parents: int, more_rows: int = 0) -> Array:
    """Return a beam that can split that many cells at once."""
    return scratch(SCORE + 1 + more_rows, max(4 * most_parents, 3 * _SIDE**2) + WIDTH)


@inline
def _normal(face: Lanes, across: Lanes, up: Lanes) -> Vector:
    # The cubic is close to a tangent, which makes the cells equal in angle.
    u, v = across * (0.76 + 0.24 * across * across), up * (0.76 + 0.24 * up * up)
    x = if_above(face, 1.5, u, if_above(face, 0.5, v, 1.0))
    y = if_above(face, 1.5, v, if_above(face, 0.5, 1.0, u))
    return unit((x, y, if_above(face, 1.5, 1.0, if_above(face, 0.5, u, v))))


@inline
def normals(beam: Array, start: int) -> Vector:
    """The normals of WIDTH cells."""
    return _normal(cells(beam, _FACE, start), cells(beam, _ACROSS, start), cells(beam, _UP, start))


@inline
def normal(beam: Array, index: int) -> Vector:
    """The normal of one cell."""
    return _normal(cell(beam, _FACE, index), cell(beam, _ACROSS, index), cell(beam, _UP, index))


@inline
def pad_cells(beam: Array, count: int) -> None:
    """Lanes past the last cell are scored too, and must not depend on an earlier point."""
    put(beam, _FACE, count, (spread(0.0), spread(0.0), spread(0.0)))


def _coarse_grids() -> Array:
    """Three rows for no fixed axis, and then for each axis. Zeros pad them."""
    grids = np.zeros((12, 3 * _SIDE**2 + WIDTH), np.float32)
    middles = np.arange(1 - _SIDE, _SIDE, 2) / _SIDE
    whole = np.array(list(product(range(3), middles, middles))).T
    grids[:3, : whole.shape[1]] = whole
    for axis in range(3):
        half = whole[:, np.where((whole[_FACE] + 1) % 3 == axis, whole[_ACROSS], whole[_UP]) > 0]
        grids[3 * axis + 3 : 3 * axis + 6, : half.shape[1]] = half
    return grids


_GRIDS = _coarse_grids()
_QUARTERS = np.tile(np.array([[-1, 1, -1, 1], [-1, -1, 1, 1]], np.float32), WIDTH // 4)


@inner
def first_cells(beam: Array, axis: int) -> int:
    """Fill the beam with the coarse grid, and return the count of cells.

    With a fixed axis (see `paths.fixed_axis`), one of each two mirrored planes is enough.
    """
    count, row = 3 * _SIDE**2 // (1 if axis < 0 else 2), 3 * axis + 3
    for start in range(0, count, WIDTH):
        put(
            beam,
            _FACE,
            start,
            (cells(_GRIDS, row, start), cells(_GRIDS, row + 1, start), cells(_GRIDS, row + 2, start)),
        )
    return count


@inline
def halved(most: int, axis: int) -> int:
    """How many cells stand for `most` of them, if a fixed axis gives each a mirror image."""
    return most if axis < 0 else (most + 2) // 2


@inner
def best_cell(beam: Array, count: int) -> tuple[float, int]:
    """The highest score and its cell."""
    put(beam, SCORE, count, (spread(-HUGE),))
    best, index = -HUGE, 0
    for start in range(0, count, WIDTH):
        scores = cells(beam, SCORE, start)
        if lanes_above(scores, best):
            best = largest(scores)
            index = start + top_lane(scores)
    return best, index


@inner
def count_above(beam: Array, count: int, level: float) -> int:
    """How many cells score more than `level`; `best_cell` must have been called."""
    above = 0
    for start in range(0, count, WIDTH):
        above += count_lanes(lanes_above(cells(beam, SCORE, start), level))
    return above


@inner
def keep_best(beam: Array, count: int, margin: float, most: int) -> int:
    """Keep the cells within `margin` of the best, but no more than the `most` highest."""
    best = best_cell(beam, count)[0]
    low, high = best - maximum(margin, 2e-7 * abs(best) + 1e-9), best
    if count_above(beam, count, low) > most:
        for _ in range(12):
            middle = 0.5 * (low + high)
            low, high = (middle, high) if count_above(beam, count, middle) >= most else (low, middle)
    spare, kept = most - count_above(beam, count, high), 0
    for start in range(0, count, WIDTH):
        scores = cells(beam, SCORE, start)
        waiting, certain = lanes_above(scores, low), lanes_above(scores, high)
        while waiting:
            which = first_lane(waiting)
            waiting &= waiting - 1
            spare -= 1 - (certain >> which & 1)
            if spare >= 0 or certain >> which & 1:
                put(beam, _FACE, kept, _cell_at(beam, _FACE, start + which))
                kept += 1
    pad_cells(beam, kept)
    return kept


@inline
def _cell_at(beam: Array, row: int, index: int) -> Vector:
    return (
        cell(beam, row, index),
        cell(beam, row + 1, index),
        cell(beam, row + 2, index),
        cell(beam, row + 3, index),
    )


@inner
def split(beam: Array, count: int, level: int) -> int:
    """Replace each cell of a level (0 is the coarse grid) by its four quarters."""
    shift = 0.5 / (_SIDE << level)
    across, up, parents = (
        shift * cells(_QUARTERS, 0, 0),
        shift * cells(_QUARTERS, 1, 0),
        0.25 * lane_numbers(),
    )
    # Backwards, so that no parent is overwritten before its turn.
    for start in range((4 * count - 1) & -WIDTH, -1, -WIDTH):
        face, x, y = (
            cells(beam, _FACE, start // 4),
            cells(beam, _ACROSS, start // 4),
            cells(beam, _UP, start // 4),
        )
        put(
            beam,
            _FACE,
            start,
            (shuffled(face, parents), shuffled(x, parents) + across, shuffled(y, parents) + up),
        )
    pad_cells(beam, 4 * count)
    return 4 * count
