"""The steps of a path that can be set aside, because they move no extreme by more than a tolerance."""

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    count_lanes,
    lane_numbers,
    lanes_above,
    maximum,
    minimum,
    root,
)
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cell,
    column,
    columns,
    dot,
    plus,
    put,
    scaled,
)

# A step this near to a line between two others, in radii, moves no extreme by more than that.
REDUNDANT = 5e-5
_FEW_STEPS = 96
# Rows in which `thinned` keeps its measures, until the steps overwrite them.
_LENGTH, _BEND = 4, 5
# Dropping steps pays once this share of them lies on straight stretches. For a path of middling length the
# exact pass costs more than it saves, until the larger share.
_SOME_STRAIGHT, _MANY_STRAIGHT, _MIDDLING_STEPS = 0.125, 0.4, 32


@inline
def _distance_to_segment(table: Array, step: int, start: int, end: int) -> float:
    length = along = offset = 0.0
    for row in range(0, len(table), 6):
        first = _six(table, row, start)
        line, arm = plus(_six(table, row, end), -1.0, first), plus(_six(table, row, step), -1.0, first)
        length, along, offset = length + dot(line, line), along + dot(line, arm), offset + dot(arm, arm)
    return _distance(length, along, offset)


@inline
def _distance(length: float, along: float, offset: float) -> float:
    """From the end of an arm to a line segment, given line . line, line . arm and arm . arm."""
    share = minimum(maximum(along / (length + 1e-300), 0.0), 1.0)
    # The last term covers the rounding error of the others.
    return root(offset - share * (2.0 * along - share * length) + 1e-14 * offset)


@inline
def _six(table: Array, row: int, step: int) -> Vector:
    return (*column(table[row:], step), cell(table, row + 5, step))


@inner
def _keep_ends_if_straight(table: Array, keep: Array) -> bool:
    """A proportional history needs its two ends only."""
    start = end = 0
    for step in range(1, len(keep)):
        if _distance_to_segment(table, step, start, end) <= REDUNDANT / 2:
            continue
        if _distance_to_segment(table, end, start, step) <= REDUNDANT / 2:
            end = step
        elif _distance_to_segment(table, start, end, step) <= REDUNDANT / 2:
            start = step
        else:
            return False
    for step in range(len(keep)):
        # The line has turned a little with each new end, so every step is tried again.
        if _distance_to_segment(table, step, start, end) > REDUNDANT:
            return False
        keep[step] = step in (start, end)
    return True


@inner
def _keep_corners(table: Array, keep: Array) -> int:
    """Drop steps while the summed distances from the shortened path stay within REDUNDANT."""
    anchor, error, count = 0, 0.0, 2
    for step in range(len(keep)):
        keep[step] = step in (0, len(keep) - 1)
    for step in range(1, len(keep) - 1):
        error += _distance_to_segment(table, step, anchor, step + 1)
        # The store keeps this a branch, so that the processor starts on the next step without waiting.
        if error > REDUNDANT:
            keep[step] = True
            anchor, error, count = step, 0.0, count + 1
    return count


@inner
def _drop_repeats(table: Array, keep: Array, seen: Array) -> None:
    """Drop steps that repeat an earlier one, as in a history of many like cycles."""
    for slot in range(len(seen)):
        seen[slot] = -1
    for step in range(len(keep)):
        if keep[step]:
            key = 0
            for row in range(5):
                key = (key + int(cell(table, row, step) * (1.0 / REDUNDANT))) * 1_000_003
            slot = (key ^ key >> 23) & (len(seen) - 1)
            if seen[slot] >= 0 and _distance_to_segment(table, step, seen[slot], seen[slot]) <= REDUNDANT:
                keep[step] = False
            else:
                seen[slot] = step


@inner
def _is_winding(table: Array, steps: int, tolerance: float, share: float) -> bool:
    """Whether less than `share` of the steps lie on the line through their neighbours: little to drop."""
    straight = 0
    for start in range(1, steps - 1, WIDTH):
        before = columns(table, start - 1)
        line, arm = plus(columns(table, start + 1), -1.0, before), plus(columns(table, start), -1.0, before)
        aside = plus(arm, -1.0 * dot(line, arm) / (dot(line, line) + 1e-20), line)
        inside = lanes_above(steps - 1 - start, lane_numbers())
        straight += count_lanes(lanes_above(tolerance * tolerance, dot(aside, aside)) & inside)
    return straight < share * steps


@inner
def _measure_bends(path: Array, count: int, spare: Array) -> None:
    """For each step, write the length of the segment that leads to the next, and by how much that one turns.

    Lanes past the end of a row read the row below, and what they give is not used.
    """
    for start in range(0, count, WIDTH):
        middle = columns(path, start + 1)
        first, second = plus(middle, -1.0, columns(path, start)), plus(columns(path, start + 2), -1.0, middle)
        lengths = root(dot(first, first)), root(dot(second, second))
        turn = plus(scaled(first, 1.0 / (lengths[0] + 1e-18)), -1.0 / (lengths[1] + 1e-18), second)
        put(spare, _LENGTH, start, (lengths[0], root(dot(turn, turn))))


@inner
def thinned(path: Array, count: int, tolerance: float, spare: Array) -> tuple[Array, int]:
    """A path of fewer steps whose deviator stays within `tolerance` of this one's, and its count.

    It is written to `spare`, unless there is little to gain.
    """
    if count < WIDTH or _is_winding(path, count, tolerance, _SOME_STRAIGHT):
        return path, count
    _measure_bends(path, count, spare)
    length, bend, kept = cell(spare, _LENGTH, 0), 0.0, 1
    put(spare, 0, 0, column(path, 0))
    for step in range(1, count - 1):
        # A stretch strays from its chord by at most a quarter of its length times its bend.
        onward = cell(spare, _LENGTH, step)
        length, bend = length + onward, bend + cell(spare, _BEND, step - 1)
        keep = length * bend > 4.0 * tolerance
        put(spare, 0, kept, column(path, step))
        length, bend, kept = onward if keep else length, 0.0 if keep else bend, kept + keep
    put(spare, 0, kept, column(path, count - 1))
    return spare, kept + 1


@inner
def kept_first(table: Array, keep: Array) -> int:
    """Move the marked steps to the front, in their order, and return their count."""
    front = 0
    for step in range(len(keep)):
        if keep[step]:
            for row in range(len(table) if front < step else 0):
                kept, other = cell(table, row, step), cell(table, row, front)
                put(table, row, front, (kept,))
                put(table, row, step, (other,))
            front += 1
    return front


@inner
def needed_first(table: Array, keep: Array, seen: Array) -> int:
    """Move the redundant steps to the end, if there are enough of them; return the count of the others."""
    steps = len(keep)
    share = _SOME_STRAIGHT if steps < _MIDDLING_STEPS else _MANY_STRAIGHT
    if steps <= _FEW_STEPS and _is_winding(table, steps, REDUNDANT, share):
        return steps
    if not _keep_ends_if_straight(table, keep) and _keep_corners(table, keep) > _FEW_STEPS:
        _drop_repeats(table, keep, seen)
    return kept_first(table, keep)
