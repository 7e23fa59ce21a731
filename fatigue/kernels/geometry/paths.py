"""Histories in the form that the searches read: centred, scaled, float32, redundant steps last.

A path is a table with one step a column. Rows 0-4 hold the deviator about its centre and row 5 the
hydrostatic part below its peak, both over the path's radius. Rows 6-11, if any, hold the strain likewise.
"""

from math import prod
from typing import NamedTuple

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    if_above,
    lane,
    lane_numbers,
    lanes_above,
    maximum,
    minimum,
    root,
    spread,
    top_lane,
)
from fatigue.kernels.compiler.shuffles import shuffled
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cell,
    cells,
    column,
    columns,
    dot,
    dot_plus,
    pick,
    plus,
    put,
    scaled,
)
from fatigue.kernels.geometry.histories import block, block_start
from fatigue.kernels.geometry.invariants import mid_components
from fatigue.kernels.geometry.tensors import HUGE, deviator, hydrostatic
from fatigue.kernels.geometry.thinning import needed_first
from readers.field import Floats, Integers

# Rows of an origin, after the five of the centre.
PEAK, RADIUS = 5, 6
# Below this share of the stress itself, a change of the deviator is rounding error.
_ROUNDING = 1e-13
_NO_SHEAR = 1e-7


class Paths(NamedTuple):
    """The paths of a chunk.

    Attributes
    ----------
    tables : (points, 6 or 12, steps rounded up to whole lanes) float32; a step is repeated as padding.
    counts : (points,) how many leading columns are enough to find any extreme.
    origins : (points, 7, 1 or 2) centre, peak hydrostatic part and radius, of stress and of strain.
    """

    tables: Array
    counts: Array
    origins: Array

    def copied(self, points: Integers) -> "Paths":
        """Return a copy of some of the paths, whose steps may be put in another order."""
        tables = scratch(len(points), *self.tables.shape[1:])
        return Paths(self.tables.take(points, 0, tables, "clip"), self.counts[points], self.origins[points])


def make_paths(stress: Floats, strain: Floats | None = None) -> Paths:
    """Return the paths of read-only (points, steps, 6) histories."""
    points, steps, _ = stress.shape
    parts = 1 if strain is None else 2
    padded = -(-steps // WIDTH) * WIDTH
    paths = Paths(
        scratch(points, 6 * parts, padded), np.empty(points, np.int64), np.empty((points, 7, parts))
    )
    keep, seen = np.empty(steps, np.bool_), np.empty(4 << steps.bit_length(), np.int64)
    _fill(stress, stress if strain is None else strain, *paths, keep, seen)
    return paths


def scratch(*shape: int) -> Array:
    """Return an unfilled float32 array that starts on a cache line."""
    size = prod(shape)
    memory = np.empty(size + 16, np.float32)
    start = -memory.__array_interface__["data"][0] % 64 // 4
    return memory[start : start + size].reshape(shape)


@inner
def furthest(table: Array, count: int, along: Vector, last_row: float) -> tuple[float, int]:
    """The largest of along . column + last_row x row 5 over the first `count` columns, and its column."""
    best, where = spread(-HUGE), spread(0.0)
    for start in range(0, count, WIDTH):
        value = dot_plus(along, columns(table, start), last_row * cells(table, 5, start))
        where = if_above(value, best, spread(start), where)
        best = maximum(value, best)
    winner = top_lane(best)
    index = int(lane(where + lane_numbers(), winner))
    return dot_plus(along, column(table, index), last_row * cell(table, 5, index)), index


@inline
def on_probes(path: Array, count: int, slope: float, m: Vector) -> tuple[Vector, Vector, Vector]:
    """For a probe a lane: the largest shear + slope x p, and both extreme shears, each with its step."""
    step = spread(0.0)
    reach = high = spread(-HUGE), step
    low = spread(HUGE), step
    for index in range(count):
        shear = dot(m, column(path, index))
        value = shear + cell(path, 5, index) * spread(slope)
        reach = maximum(value, reach[0]), if_above(value, reach[0], step, reach[1])
        high = maximum(shear, high[0]), if_above(shear, high[0], step, high[1])
        low, step = (minimum(shear, low[0]), if_above(low[0], shear, step, low[1])), step + 1.0
    return reach, high, low


@inner
def ends_along(table: Array, count: int, along: Vector) -> tuple[Lanes, Lanes]:
    """For a direction a lane, the columns of the largest and of the smallest along . column."""
    _, high, low = on_probes(table, count, 0.0, along)
    return high[1], low[1]


@inner
def columns_at(table: Array, count: int, steps: Lanes) -> Vector:
    """In each lane, the deviator of the column that `steps` names, among the first `count`."""
    found = columns(table, 0)
    for start in range(0, count, WIDTH):
        a, b, c, d, e = columns(table, start)
        here = shuffled(a, steps), shuffled(b, steps), shuffled(c, steps), shuffled(d, steps)
        found = pick(start, steps, found, (*here, shuffled(e, steps)))
    return found


@inline
def even_sample(count: int) -> Lanes:
    """A step a lane, spread evenly over `count` steps. `columns_at` rounds them down."""
    return lane_numbers() * (count / WIDTH)


@inner
def fixed_axis(table: Array, count: int, mean: Vector) -> int:
    """The coordinate axis that is a principal axis of every step and of a mean, or -1.

    Plane models and many free surfaces have one. The plane across it is then a mirror for every search.
    """
    xy, yz, xz = spread(mean[2] * mean[2]), spread(mean[3] * mean[3]), spread(mean[4] * mean[4])
    for start in range(0, count, WIDTH):
        _, _, a, b, c = columns(table, start)
        xy, yz, xz = maximum(xy, a * a), maximum(yz, b * b), maximum(xz, c * c)
    for axis, shears in enumerate((xy + xz, xy + yz, yz + xz)):
        if not lanes_above(shears, _NO_SHEAR**2):
            return axis
    return -1


@inner
def _normalise(history: Array, table: Array, origins: Array, part: int) -> None:
    centre, peak, radius = mid_components(history)
    if radius <= _ROUNDING * (root(dot(centre, centre)) + abs(peak)):
        radius = 0.0
    put(origins, 0, part, (*centre, peak, radius))
    write_steps(history, table, origins, part)


@inner
def write_steps(history: Array, table: Array, origins: Array, part: int) -> None:
    """Write the stress (part 0) or the strain (part 1) of a path in the order given, in any precision."""
    centre, peak, radius = column(origins, part), cell(origins, PEAK, part), cell(origins, RADIUS, part)
    shrink = 1.0 / radius if radius > 0.0 else 0.0
    for start in range(0, len(history), WIDTH):
        now = block(history, start)
        swing, depth = plus(deviator(now), -1.0, centre), maximum((hydrostatic(now) - peak) * shrink, -1e15)
        put(table, 6 * part, block_start(history, start), (*scaled(swing, shrink), depth))


@inner
def pad(table: Array, count: int) -> None:
    """Repeat the first column after the first `count`, up to a whole number of lanes."""
    for step in range(count, -(-count // WIDTH) * WIDTH):
        for row in range(len(table)):
            put(table, row, step, (cell(table, row, 0),))


@kernel
def _fill(
    stress: Array, strain: Array, tables: Array, counts: Array, origins: Array, keep: Array, seen: Array
) -> None:
    steps = len(keep)
    for point in range(len(stress)):
        table = tables[point]
        for part in range(origins.shape[2]):
            _normalise(strain[point] if part else stress[point], table, origins[point], part)
        counts[point] = needed_first(table, keep, seen)
        pad(table, steps)
