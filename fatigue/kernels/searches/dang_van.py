"""The frame of the largest |tau - mid tau| + slope x p(t).

Every pair of steps is ruled out by a bound or solved (see `dang_van_pairs`), so no grid can miss a peak.
"""

from functools import partial
from math import inf

import numpy as np

from fatigue.kernels.compiler.decorators import inner, kernel
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    doubles,
    lane,
    maximum,
    minimum,
    spread,
    top_lane,
)
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cells,
    column,
    columns,
    dot,
    pick,
    put,
    scaled,
)
from fatigue.kernels.geometry.histories import block, block_steps, earliest_best, midway
from fatigue.kernels.geometry.pairs import far_steps, within
from fatigue.kernels.geometry.paths import PEAK, RADIUS, Paths, columns_at, even_sample, fixed_axis, on_probes
from fatigue.kernels.geometry.tensors import (
    HUGE,
    ZERO,
    deviator,
    frame_at,
    hydrostatic,
    probe,
    shear_probe,
)
from fatigue.kernels.searches.dang_van_boxes import new_boxes, search_boxes
from fatigue.kernels.searches.dang_van_cells import new_cells, search_cells
from fatigue.kernels.searches.dang_van_pairs import (
    TOLERANCE,
    Task,
    climb,
    try_pairs,
    unbounded,
)
from fatigue.kernels.searches.pair_ascent import KEPT_CUTS, Space, new_space
from fatigue.kernels.searches.shortlist import (
    LEVEL,
    ROWS,
    WEIGHT,
    candidates_at,
    longest_pair,
    shortlist,
    with_candidates,
)
from readers.field import Floats, Integers

# Rows of what is found for a point, after the five of its last cut.
_BEST, _SLOPE, _SLACK, _FRAME, _ROWS = 5, 6, 7, 8, 14
# Climbs on rings times steps: about as much work as the search by boxes needs at the least.
_RING_WORK = 2e6


def critical_frames(paths: Paths, slopes: Floats) -> Floats:
    """Return the (2, points, 3) normals and directions."""
    found = np.full((_ROWS, len(slopes)), -np.inf)
    # Compression can leave a result much smaller than the path, which then needs a finer search.
    compressed = paths.origins[:, PEAK, 0] * slopes < 0.2 * paths.origins[:, RADIUS, 0]
    found[_SLOPE], found[_SLACK] = slopes, TOLERANCE * np.where(compressed, 0.5, 1.0)
    paths, candidates = with_candidates(paths, partial(_choose, found))
    _search_all(paths.tables, paths.counts, candidates, new_space(paths.tables), _new_spares(), found)
    return found[_FRAME:].reshape(2, 3, -1).swapaxes(1, 2).copy()


def _new_spares() -> tuple[Array, Array]:
    return new_cells(), new_boxes()


def _choose(found: Floats, paths: Paths, points: Integers) -> Integers:
    """Shortlist the steps of long paths, once the pair of the highest bound has given a good result."""
    own, bound = found[:, points].copy(order="C"), np.zeros((ROWS, len(points)))
    bound[WEIGHT], bound[LEVEL] = 2 * own[_SLOPE], -np.inf
    _search_all(
        paths.tables, paths.counts, longest_pair(paths, bound), new_space(paths.tables), _new_spares(), own
    )
    found[:, points], bound[LEVEL] = own, 2 * (own[_BEST] + own[_SLACK])
    return shortlist(paths, bound, with_cuts=True)


@kernel
def worst_instants(stress: Array, frames: Array, slopes: Array, outcome: Array) -> None:
    """On given frames, find the step of the largest |tau - mid tau| + slope x p, in float64.

    The (3, points) outcome takes the two terms and the step.
    """
    for point in range(len(stress)):
        history, (normal, direction) = stress[point], frame_at(frames, point)
        m, low, high = probe(normal, direction), doubles(inf), doubles(-inf)
        for start in range(0, len(history), WIDTH):
            shear = dot(m, deviator(block(history, start)))
            low, high = minimum(low, shear), maximum(high, shear)
        mid, worst = midway(low, high), scaled((0.0, -inf, 0.0), doubles(1.0))
        for start in range(0, len(history), WIDTH):
            now = block(history, start)
            shear, part = dot(m, deviator(now)) - mid, slopes[point] * hydrostatic(now)
            entry = maximum(shear, -1.0 * shear), part, block_steps(history, start)
            worst = pick(entry[0] + entry[1], worst[0] + worst[1], entry, worst)
        which = earliest_best(worst[0] + worst[1], worst[2])
        put(outcome, 0, point, (lane(worst[0], which), lane(worst[1], which), lane(worst[2], which)))


@inner
def _first_pair(path: Array, count: int, slope: float) -> tuple[int, int, int]:
    """A good first pair and the step of its cut, which saves solving poor ones.

    Each lane tries the frame of one step. A uniaxial step has no true probe, and may give a poor pair.
    """
    m = shear_probe(columns_at(path, count, even_sample(count)))[0]
    reach, high, low = on_probes(path, count, slope, m)
    which = top_lane(reach[0] - 0.5 * (high[0] + low[0]))
    return int(lane(reach[1], which)), int(lane(low[1], which)), int(lane(high[1], which))


@inner
def _search_pairs(task: Task, candidates: Vector, cut: Vector, best: float) -> tuple[float, bool]:
    """Try the pairs of the candidates (see `shortlist`); return the new best, and whether all were done."""
    (path, count, slope, tolerance, space), done = task, True
    first, stop, first_opposite, opposites = candidates
    for start in range(0, count, WIDTH):
        put(space.solved, 0, start, (*columns(path, start), spread(HUGE)))
    if best == -inf:
        step, opposite, top = _first_pair(path, count, slope)
        best, cut, done = climb(task, step, opposite, column(path, top), best)
    for slot in range(KEPT_CUTS):
        put(space.cuts, 0, slot, cut)
    for start in range(first & -WIDTH, stop if done else 0, WIDTH):
        slack = within(start, first, stop, tolerance - slope * cells(path, 5, start))
        far = far_steps(
            columns(path, start), 2.0 * (best + slack), path, first_opposite, opposites, space.listed
        )
        for opposite in space.listed[:far]:
            waiting = unbounded(path, start, opposite, best + slack, space)
            if waiting:
                best, done = try_pairs(task, start, opposite, waiting, slack, best)
                if not done:
                    return best, False
    return best, done


@kernel
def _search_all(
    tables: Array, counts: Array, candidates: Array, space: Space, spares: tuple[Array, Array], found: Array
) -> None:
    """Improve on what is `found`, or start afresh where its best is -inf."""
    for point in range(len(tables)):
        path, count, best = tables[point], counts[point], found[_BEST, point]
        task, axis = (
            Task(path, count, found[_SLOPE, point], found[_SLACK, point], space),
            fixed_axis(path, count, ZERO),
        )
        # Pairs are quickest while they can be proved. They are also the last resort, which always ends.
        for patience in (0.0 if axis >= 0 else _RING_WORK / count, inf):
            space.patience[0] = patience
            cut = column(found, point) if best == found[_BEST, point] else column(space.cuts, 0)
            best, done = _search_pairs(task, candidates_at(candidates, point), cut, best)
            if not done and axis >= 0:
                best, done = search_cells(task, axis, best, spares[0])
            if not done:
                best, done = search_boxes(task, best, spares[1])
            if done:
                break
        if best > found[_BEST, point]:
            for axis in range(6):
                found[_FRAME + axis, point] = space.best[axis, 0]
        put(found, 0, point, (*column(space.cuts, 0), best))
