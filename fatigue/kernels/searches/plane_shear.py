"""The plane on which the root mean square of the shear amplitude over directions is largest."""

import numpy as np

from fatigue.kernels.compiler.decorators import inner, kernel
from fatigue.kernels.compiler.lanes import WIDTH
from fatigue.kernels.compiler.vectors import Array, column, plus, put
from fatigue.kernels.geometry.paths import RADIUS, Paths, fixed_axis
from fatigue.kernels.geometry.tensors import ZERO, shear_frame, tangents, tresca
from fatigue.kernels.searches.beam import (
    FIRST_REACH,
    SCORE,
    best_cell,
    first_cells,
    keep_best,
    new_beam,
    normal,
    normals,
    split,
)
from fatigue.kernels.searches.plane_shear_meridians import meridian_normal, meridian_rule, narrow_meridians
from fatigue.kernels.searches.shear_ranges import Ranges, exact_score, new_ranges, pack_steps, rough_scores
from readers.field import Floats

# One row a level: directions on each plane, how far the path is thinned (in radii), the relative error that
# these two and the 16-bit numbers may leave, and the most cells kept.
_LEVELS = np.array(
    [
        (8, 8e-3, 0.01, 32),
        (8, 8e-3, 0.008, 24),
        (16, 1e-3, 0.002, 14),
        (24, 1e-3, 0.001, 6),
        (32, 1e-3, 0.0006, 8),
    ]
)
_DIRECTIONS, _THINNING, _ERROR, _MOST = range(4)


def worst_planes(paths: Paths) -> tuple[Floats, Floats]:
    """Return sqrt(1/pi x integral of tau_a^2 over a full turn), (points,) MPa, and (points, 3) normals."""
    points, _, steps = paths.tables.shape
    outcome = np.empty((4, points))
    beam = new_beam(int(_LEVELS[:, _MOST].max()))
    _search(paths.tables, paths.counts, meridian_rule(), beam, new_ranges(steps), outcome)
    return outcome[0] * paths.origins[:, RADIUS, 0], outcome[1:].T.copy()


@inner
def _narrow(path: Array, count: int, beam: Array, ranges: Ranges) -> int:
    """Run the beam, and return how many cells are left."""
    size, half = first_cells(beam, -1), 0
    for level in range(len(_LEVELS)):
        size = split(beam, size, level - 1) if level else size
        if level == 0 or _LEVELS[level, _THINNING] != _LEVELS[level - 1, _THINNING]:
            half = pack_steps(path, count, -1, _LEVELS[level, _THINNING], ranges)
        for start in range(0, size, WIDTH):
            planes = normals(beam, start)
            scores = rough_scores(
                ranges, half, -1, planes, tangents(planes), int(_LEVELS[level, _DIRECTIONS])
            )
            put(beam, SCORE, start, (scores,))
        reach = FIRST_REACH / (1 << level)
        margin = best_cell(beam, size)[0] * (2.0 * reach * reach + _LEVELS[level, _ERROR])
        size = keep_best(beam, size, margin, int(_LEVELS[level, _MOST]))
    return size


@kernel
def _search(tables: Array, counts: Array, rule: Array, beam: Array, ranges: Ranges, outcome: Array) -> None:
    for point in range(len(tables)):
        path, count, best = tables[point], counts[point], -1.0
        if count <= 2:
            # On every plane a straight path gives a straight shear path, whose amplitude is the result.
            chord = plus(column(path, 0), -1.0, column(path, count - 1))
            put(outcome, 0, point, (0.5 * tresca(chord), *shear_frame(chord)[0]))
            continue
        axis = fixed_axis(path, count, ZERO)
        size = (
            _narrow(path, count, beam, ranges)
            if axis < 0
            else narrow_meridians(path, count, axis, rule, beam, ranges)
        )
        # The survivors are scored again in float32, on the whole path.
        for index in range(size):
            plane = normal(beam, index) if axis < 0 else meridian_normal(beam, index, axis)
            score = exact_score(path, count, plane, ranges)
            if score > best:
                best = score
                put(outcome, 0, point, (best, *plane))
