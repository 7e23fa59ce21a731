"""Every local maximum of the shear energy that ties with the largest, and the worst of them.

Each pair of steps is ruled out by this bound, which holds for any positive ratio, or else solved:

    stress x swing <= tresca(ratio x stress[step] + (strain[step] - strain[opposite]) / 2)^2 / (4 ratio)
"""

from functools import partial
from math import inf

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    count_lanes,
    first_lane,
    lane_numbers,
    lanes_above,
    maximum,
    root,
    spread,
)
from fatigue.kernels.compiler.vectors import Array, column, columns, dot, plus, put, scaled
from fatigue.kernels.geometry.pairs import NEVER, far_steps, within
from fatigue.kernels.geometry.paths import PEAK, RADIUS, Paths
from fatigue.kernels.geometry.tensors import ZERO, principal_axes, shear_frame, squared_up, tresca_above
from fatigue.kernels.searches.energy import (
    ENERGY,
    RANK,
    TIE,
    Loading,
    clear,
    loading_at,
    new_records,
    record_frame,
)
from fatigue.kernels.searches.energy_batches import add_pair, new_batch, solve_batch
from fatigue.kernels.searches.energy_estimate import Point, point_at
from fatigue.kernels.searches.energy_pairs import Search, climb, enter, terms
from fatigue.kernels.searches.energy_start import first_maximum
from fatigue.kernels.searches.pair_ascent import Space, new_space
from fatigue.kernels.searches.shortlist import (
    GAIN,
    LEVEL,
    ROWS,
    candidates_at,
    every_step,
    longest_pair,
    shortlist,
    with_candidates,
)
from readers.field import Floats, Integers

# Many like cycles, or a finely stepped circle, tie more pairs than can be tested or solved in linear time.
# Past either count, the search climbs from an even sample of the pairs.
_MOST_TESTED, _MOST_SOLVED, _SAMPLES = 200_000, 4000, 500
# The share of the best energy that a pair's bound must reach.
_NEEDED = 1.0 - TIE - 3e-4


def worst_tied_frames(paths: Paths, loading: Loading) -> Array:
    """Return the records (see `energy`) of a chunk."""
    found = np.zeros((2, len(paths.counts)))
    return _searched(*with_candidates(paths, partial(_choose, found)), loading, found)


def _searched(paths: Paths, candidates: Integers, loading: Loading, found: Floats) -> Array:
    """Return the records. `found` is (2, points): an energy already reached and a ratio, both updated."""
    records = new_records(len(paths.counts))
    _search_all(*paths, candidates, loading, new_space(paths.tables), new_batch(), records, found)
    return records


def _choose(found: Floats, paths: Paths, points: Integers) -> Integers:
    """Shortlist the steps of long paths. Climbs give the bound's ratio, and its longest pair the level."""
    # The records are not kept, so any history of one step will do.
    history, radii = np.zeros((len(points), 1, 6)), paths.origins[:, RADIUS, 0]
    history.flags.writeable = False
    loading, own = (
        Loading(history, history, np.ones((len(points), 4)), True, False),
        np.zeros((2, len(points))),
    )
    _searched(paths, 0 * every_step(paths), loading, own)
    ratio, bound = own[1].copy(), np.zeros((ROWS, len(points)))
    bound[:GAIN] = 2 * ratio * paths.origins[:, :PEAK, 0].T / np.where(radii > 0, radii, 1.0)
    bound[GAIN] = 2 * ratio
    _searched(paths, longest_pair(paths, bound), loading, own)
    found[:, points], bound[LEVEL] = own, 4 * np.sqrt(ratio * _NEEDED * own[0])
    return shortlist(paths, bound)


@inline
def _least_length(ratio: float, best: float) -> float:
    """The Tresca shear that twice the tensor of a pair's bound must reach to tie with the best energy."""
    return 4.0 * root(ratio * _NEEDED * best)


@inner
def _sweep(search: Search, ratio: float, best: float) -> tuple[float, int, int]:
    """Test and solve the pairs that the bound lets by.

    Returns the new best, and the `rows` and `stride` for `_sample`; that stride is 0 if all is done.
    """
    first, count, first_opposite, opposites = search.candidates
    point, listed, seen, solved = search.point, search.space.listed, 0, 0
    for start in range(first & -WIDTH, count, WIDTH):
        loads = plus(point.mean, 1.0, columns(point.stress, start))
        places = plus(columns(point.strain, start), 2.0 * ratio, loads)
        needed = within(start, first, count, spread(_least_length(ratio, best)))
        for index in range(far_steps(places, needed, point.strain, first_opposite, opposites, listed)):
            tensors = plus(places, -1.0, column(point.strain, listed[index]))
            waiting = tresca_above(tensors, _least_length(ratio, best)) & lanes_above(NEVER, needed)
            while waiting and solved <= _MOST_SOLVED:
                add_pair(search.batch, seen % WIDTH, point, start + first_lane(waiting), listed[index])
                waiting, seen = waiting & (waiting - 1), seen + 1
                if seen % WIDTH == 0:
                    best, promising = solve_batch(search, WIDTH, ratio, best)
                    solved += count_lanes(promising)
            seen += count_lanes(waiting)
        if seen > _MOST_TESTED and start + WIDTH < count:
            # Odd, so that it does not fall in step with the cycles.
            rows = count // (start + WIDTH) // 4 | 1
            return best, rows, seen * count // (start + WIDTH) // rows // _SAMPLES | 1
    if solved > _MOST_SOLVED:
        return best, 1, seen // _SAMPLES | 1
    return solve_batch(search, seen % WIDTH, ratio, best)[0], 1, 0


@inner
def _sample(search: Search, ratio: float, best: float, rows: int, stride: int) -> float:
    """Climb from one in `stride` of the pairs that the bound lets by, pairing one step in `rows`."""
    (first, count, first_opposite, opposites), point, seen = search.candidates, search.point, 0
    for step in range(first, count, rows):
        _, load, now = terms(point, step, step)
        row, needed = plus(now, 2.0 * ratio, load), _least_length(ratio, best)
        for start in range(first_opposite, opposites, WIDTH):
            tensors = plus(row, -1.0, columns(point.strain, start))
            waiting = lanes_above(dot(tensors, tensors), needed * needed)
            if waiting:
                waiting &= tresca_above(tensors, needed) & lanes_above(opposites - start, lane_numbers())
            while waiting:
                opposite, waiting, seen = start + first_lane(waiting), waiting & (waiting - 1), seen + 1
                if seen % stride == 0:
                    guess = shear_frame(plus(row, -1.0, column(point.strain, opposite)))
                    value, frame, _ = climb(point, point.kept, guess, search.space)
                    best = enter(search, value, frame, best)
    return best


@inner
def _search(search: Search, known: float) -> tuple[float, float]:
    """Fill the record; return the best energy, at least `known`, and the strain swing over the stress."""
    point, record = search.point, search.record
    best, frame, ratio = first_maximum(point, search.candidates, search.space)
    best = maximum(best, known) if best > 0.0 else best
    for _ in range(2):
        clear(record)
        for start in range(0, point.kept, WIDTH):
            put(search.space.solved, 0, start, scaled(ZERO, spread(0.0)))
        if best > 0.0:
            best, rows, stride = _sweep(search, ratio, best)
            best = _sample(search, ratio, best, rows, stride) if stride else best
        # With no shear energy all planes tie, and the mean's principal planes have the extreme normal stress.
        if record[ENERGY, 0] == -inf:
            frame = (
                climb(point, point.kept, squared_up(frame), search.space)[1]
                if best > 0.0
                else principal_axes(point.mean)
            )
            record_frame(search.loading, frame, True, best, record)
        # If the best has risen, a frame recorded before that may no longer tie with it.
        if record[RANK, 0] >= (1.0 - TIE) * best:
            break
    return best, ratio


@kernel
def _search_all(
    tables: Array,
    counts: Array,
    origins: Array,
    candidates: Array,
    loading: Loading,
    space: Space,
    batch: Array,
    records: Array,
    found: Array,
) -> None:
    for index in range(len(tables)):
        point, own = point_at(tables, counts, origins, index), candidates_at(candidates, index)
        # Elastic strain has its extremes at the two steps of a pair, so a shortlist holds all that matter.
        if point.elastic and own[1] - own[0] > 1:
            point = Point(point.stress, point.strain, point.mean, point.peak, point.unit, own[3], True)
        search = Search(point, loading_at(loading, index), space, records[index], own, batch)
        put(found, 0, index, _search(search, found[0, index]))
