"""Groups of steps: runs of columns in a table, which are described, sifted and halved in place."""

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    first_lane,
    if_above,
    lane_numbers,
    lanes_above,
    largest,
    root,
    spread,
    top_lane,
    total,
)
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cell,
    cells,
    column,
    columns,
    dot,
    plus,
    put,
    scaled,
)
from fatigue.kernels.geometry.tensors import HUGE, tresca

# Rows of a table, after the five of a member's place.
LIFT, STEP, SCORE = 5, 6, 7
# Two groups with fewer pairs than this, or with a smaller spread in radii, are not halved.
_FEW_PAIRS, _SMALL = 512, 1e-3
MOST_WAITING = 256


@inline
def norm(tensor: Vector, in_tresca: bool) -> Lanes:
    """The Tresca shear, or sqrt J2."""
    return tresca(tensor) if in_tresca else root(dot(tensor, tensor))


@inner
def describe(group: Array, start: int, stop: int) -> tuple[Vector, float, int]:
    """The centre of a group, its largest variance, and the row that has it."""
    variance, widest = 0.0, 0
    for row in range(5):
        first, sums, squares = cell(group, row, start), spread(0.0), spread(0.0)
        for index in range(start, stop, WIDTH):
            arm = if_above(stop - index, lane_numbers(), cells(group, row, index) - first, 0.0)
            sums, squares = sums + arm, squares + arm * arm
        mean = total(sums) / (stop - start)
        # The last column is spare.
        put(group, row, group.shape[1] - 1, (first + mean,))
        if total(squares) / (stop - start) - mean * mean > variance:
            variance, widest = total(squares) / (stop - start) - mean * mean, row
    return column(group, group.shape[1] - 1), variance, widest


@inner
def score(
    group: Array, start: int, stop: int, gain: float, middle: Vector, in_tresca: bool
) -> tuple[float, int]:
    """Fill in norm(gain x place - middle) + lift for each member; return the largest, and its column."""
    best, where = -HUGE, start
    for index in range(start, stop, WIDTH):
        share = norm(plus(scaled(middle, -1.0), gain, columns(group, index)), in_tresca) + cells(
            group, LIFT, index
        )
        share = if_above(stop - index, lane_numbers(), share, -HUGE)
        put(group, SCORE, index, (share,))
        if lanes_above(share, best):
            best = largest(share)
            where = index + top_lane(share)
    return best, where


@inline
def _member(group: Array, index: int) -> Vector:
    return (*column(group, index), cell(group, LIFT, index), cell(group, STEP, index))


@inner
def above_first(group: Array, start: int, stop: int, row: int, level: float) -> int:
    """Move the members that exceed a level in one row to the front of their group; return where they end."""
    front = start
    for index in range(start, stop, WIDTH):
        waiting = lanes_above(cells(group, row, index), level) & lanes_above(stop - index, lane_numbers())
        while waiting:
            member, waiting = index + first_lane(waiting), waiting & (waiting - 1)
            mine, other = _member(group, member), _member(group, front)
            put(group, 0, front, mine)
            put(group, 0, member, other)
            front += 1
    return front


@inner
def halve(rows: Array, ends: Array, spans: Vector, waiting: Array, size: int) -> int:
    """Add to `waiting` the two halves of a pair of groups, if that is worthwhile; return its new size."""
    a, b, c, d = spans
    if (b - a) * (d - c) <= _FEW_PAIRS or size + 2 > MOST_WAITING:
        return size
    of_rows, of_ends = describe(rows, a, b), describe(ends, c, d)
    by_rows = of_rows[1] > of_ends[1]
    (centre, variance, row), start, stop = (of_rows, a, b) if by_rows else (of_ends, c, d)
    middle = above_first(rows if by_rows else ends, start, stop, row, centre[row])
    if variance < _SMALL**2 or middle in (start, stop):
        return size
    put(waiting, 0, size, (a, middle, c, d) if by_rows else (a, b, c, middle))
    put(waiting, 0, size + 1, (middle, b, c, d) if by_rows else (a, b, middle, d))
    return size + 2


@inner
def all_marked(group: Array, start: int, stop: int, marks: Array) -> bool:
    """Whether the steps of all members are marked."""
    for index in range(start, stop):  # noqa: SIM110
        if not marks[int(cell(group, STEP, index))]:
            return False
    return True


@inner
def mark(group: Array, start: int, stop: int, marks: Array) -> None:
    """Mark the steps of all members."""
    for index in range(start, stop):
        marks[int(cell(group, STEP, index))] = True
