"""Dang Van's search by cells of frames, for a path with a fixed axis (see `paths.fixed_axis`).

Where such a path is nearly uniaxial along that axis, no cut bounds its pairs over all frames at once. But
its worst frame lies between two principal axes, one across the fixed axis and one tilted towards it; any
other frame resolves a fraction of what one of these does. That leaves two angles. With a cut in place of the
largest shear, the criterion is convex in the probe, so a cell of these angles is bounded at its corners.
"""

from math import cos, pi, sin

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    first_lane,
    lane,
    lane_numbers,
    lanes_above,
    largest,
    maximum,
    minimum,
    root,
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
    plus,
    put,
    scaled,
)
from fatigue.kernels.geometry.paths import columns_at, on_probes, scratch
from fatigue.kernels.geometry.tensors import (
    HUGE,
    Frame,
    about_axis,
    frame_between,
    frame_in_lane,
    parts_about,
    probe,
    unit,
)
from fatigue.kernels.searches.dang_van_pairs import Task, climb_from
from fatigue.kernels.searches.pair_ascent import KEPT_CUTS

# A cell is a column: the directions of its two sides in the plane, the squared sines of its least and its
# largest tilt, and the sign of its shear.
_TILTS, _SIGN = 4, 6
_FIRST_SIDES, _MOST_WAITING, _MOST_ROUNDS = 16, 1024, 200


def new_cells() -> Array:
    """Return the working space for the cells that wait."""
    return scratch(_SIGN + 1, _MOST_WAITING + WIDTH)


@inline
def _frame(side: Vector, tilt: Lanes, sign: Lanes, axis: int) -> Frame:
    x, y = scaled(side, root(1.0 - tilt))
    tilted, level = (x, y, root(tilt)), (-1.0 * side[1], side[0], 0.0 * x)
    return frame_between(about_axis(tilted, axis), sign, about_axis(level, axis))


@inner
def _corner(path: Array, count: int, slope: float, frames: Frame) -> tuple[Lanes, Vector, Lanes, Vector]:
    """The criterion on a frame a lane, the probe, the criterion's convex part, and the best cut."""
    m = probe(frames[0], frames[1])
    reach, high, low = on_probes(path, count, slope, m)
    convex = reach[0] - 0.5 * low[0]
    return convex - 0.5 * high[0], m, convex, columns_at(path, count, high[1])


@inner
def _bound(corners: Vector, cut: Vector) -> Lanes:
    bound = spread(-HUGE)
    for _, m, convex, _ in corners:
        bound = maximum(bound, convex - 0.5 * dot(m, cut))
    return bound


@inner
def _breadth(path: Array, count: int, axis: int) -> float:
    """The largest shear of any step in the plane across the axis."""
    square = spread(0.0)
    for start in range(0, count, WIDTH):
        shears = parts_about(columns(path, start), axis)[:2]
        square = maximum(square, dot(shears, shears))
    return root(largest(square))


@inner
def _quarter(waiting: Array, size: int, cells_at: Vector, which: int) -> None:
    """Write the four quarters of the cell in one lane from column `size`."""
    first, last, (low, high), sign = cells_at
    first, last = (lane(first[0], which), lane(first[1], which)), (lane(last[0], which), lane(last[1], which))
    low, high, middle = lane(low, which), lane(high, which), unit(plus(first, 1.0, last))
    for quarter in range(4):
        sides = first + middle if quarter & 1 else middle + last
        tilts = (low, 0.5 * (low + high)) if quarter & 2 else (0.5 * (low + high), high)
        put(waiting, 0, size + quarter, (*sides, *tilts, lane(sign, which)))


@inner
def search_cells(task: Task, axis: int, best: float, waiting: Array) -> tuple[float, bool]:
    """Return the new best, and whether it is proved; a long level ridge can need too many cells for that."""
    path, count, slope, tolerance, space = task
    for index in range(2 * _FIRST_SIDES):
        angle, width = index * (pi / _FIRST_SIDES), pi / _FIRST_SIDES
        sides = cos(angle), sin(angle), cos(angle + width), sin(angle + width)
        put(waiting, 0, index, (*sides, 0.0, 1.0, 1.0 - 2.0 * (index // _FIRST_SIDES)))
    size, breadth = 2 * _FIRST_SIDES, _breadth(path, count, axis)
    for _ in range(_MOST_ROUNDS):
        start = max(size - WIDTH, 0)
        first, last = (cells(waiting, 0, start), cells(waiting, 1, start)), columns(waiting, start)[2:4]
        tilts, sign = (
            (cells(waiting, _TILTS, start), cells(waiting, _TILTS + 1, start)),
            cells(waiting, _SIGN, start),
        )
        frames = (
            _frame(first, tilts[0], sign, axis),
            _frame(first, tilts[1], sign, axis),
            _frame(last, tilts[0], sign, axis),
            _frame(last, tilts[1], sign, axis),
        )
        corners = (
            _corner(path, count, slope, frames[0]),
            _corner(path, count, slope, frames[1]),
            _corner(path, count, slope, frames[2]),
            _corner(path, count, slope, frames[3]),
        )
        # Lanes past the last cell hold earlier cells of this point, which do no harm.
        bound, blend = spread(HUGE), scaled(corners[0][3], 0.0)
        for index in range(4):
            values, _, _, cut = corners[index]
            if lanes_above(values, best + 0.5 * tolerance):
                best = climb_from(task, frame_in_lane(frames[index], top_lane(values)))
            bound, blend = minimum(bound, _bound(corners, cut)), plus(blend, 0.25, cut)
        bound = minimum(bound, _bound(corners, blend))
        for slot in range(KEPT_CUTS):
            bound = minimum(bound, _bound(corners, scaled(column(space.cuts, slot), spread(1.0))))
        # The probes of a cell bulge beyond its corners, and the criterion is made of shears of weight 2.
        gap = plus(first, -1.0, last)
        bound += dot(gap, gap) * (1.0 - 0.5 * tilts[0]) * breadth
        left, size = lanes_above(bound, best + tolerance) & lanes_above(size - start, lane_numbers()), start
        while left:
            if size + 4 > _MOST_WAITING:
                return best, False
            _quarter(waiting, size, (first, last, tilts, sign), first_lane(left))
            left, size = left & (left - 1), size + 4
        if not size:
            return best, True
    return best, False
