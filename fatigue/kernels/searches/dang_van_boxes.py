"""Dang Van's search by boxes of rotations, for a path whose pairs the cuts cannot all rule out.

It is slow, but linear in the steps. A frame is a rotation of one fixed frame, and by symmetry a cube of
Cayley's vectors holds them all. Within a box, each resolved shear is bounded by its slope and its largest
curvature. A box that is not ruled out is split, and hands down only the steps that may be extreme in it.
"""

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    first_lane,
    lane_numbers,
    lanes_above,
    largest,
    maximum,
    root,
    spread,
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
from fatigue.kernels.geometry.paths import furthest
from fatigue.kernels.geometry.tensors import HUGE, Frame, cross, frame_between, probe, rotated
from fatigue.kernels.searches.dang_van_pairs import Task, climb_from

# A box is a column: its middle, half its side, and how many steps are left for it.
_MOST_WAITING, _MOST_BOXES = 256, 3_000_000
# In radii: more than float32 loses.
_ROUNDING = 1e-6


def new_boxes() -> Array:
    """Return the working space for the boxes that wait."""
    return np.empty((5, _MOST_WAITING))


@inline
def _angle(middle: Vector, half: float) -> float:
    """The largest angle in radians between the frame of a box's middle and any other of its frames."""
    corner = 3.0**0.5 * half
    return corner / root(1.0 + 0.25 * maximum(root(dot(middle, middle)) - corner, 0.0) ** 2)


@inline
def _most(frame: Frame, angle: float, tensor: Vector) -> Lanes:
    """No less than the resolved shear of a tensor on any frame within an angle of this one."""
    (n, s), b = frame, cross(frame[0], frame[1])
    slopes = (
        dot(probe(plus(s, -1.0, n), plus(s, 1.0, n)), tensor),
        dot(probe(n, b), tensor),
        dot(probe(b, s), tensor),
    )
    return (
        dot(probe(n, s), tensor)
        + angle * root(dot(slopes, slopes))
        + 2.0 * angle * angle * root(dot(tensor, tensor))
    )


@inner
def _highest(
    steps: Array, size: int, frame: Frame, angle: float, sign: float, origin: Vector, slope: float
) -> float:
    """A bound on sign x (the resolved shear about an origin) + slope x p, over steps and nearby frames."""
    bound = spread(-HUGE)
    for start in range(0, size, WIDTH):
        tensors = scaled(plus(columns(steps, start), -1.0, origin), sign)
        bound = maximum(bound, _most(frame, angle, tensors) + slope * cells(steps, 5, start))
    return largest(bound)


@inner
def _hand_down(steps: Array, size: int, frame: Frame, angle: float, slope: float, holders: Vector) -> int:
    """Put first the steps that may overtake the critical step, the highest or the lowest; count them."""
    step, top, bottom = column(steps, holders[0]), column(steps, holders[1]), column(steps, holders[2])
    lift, front = slope * cell(steps, 5, holders[0]), 0
    for start in range(0, size, WIDTH):
        now = columns(steps, start)
        gain = _most(frame, angle, plus(now, -1.0, step)) + (slope * cells(steps, 5, start) - lift)
        gain = maximum(
            gain,
            maximum(_most(frame, angle, plus(now, -1.0, top)), _most(frame, angle, plus(bottom, -1.0, now))),
        )
        kept = lanes_above(gain, -_ROUNDING) & lanes_above(size - start, lane_numbers())
        while kept:
            index, kept = start + first_lane(kept), kept & (kept - 1)
            for row in range(6 if front < index else 0):
                steps[row, front], steps[row, index] = steps[row, index], steps[row, front]
            front += 1
    return front


@inner
def search_boxes(task: Task, best: float, waiting: Array) -> tuple[float, bool]:
    """Return the new best, and whether it is proved."""
    (path, count, slope, tolerance, space), size = task, 1
    # A box reorders only its own steps, and those that wait under it have the same steps or more.
    steps, fixed = space.solved, frame_between((1.0, 0.0, 0.0), 1.0, (0.0, 1.0, 0.0))
    for start in range(0, count, WIDTH):
        put(steps, 0, start, (*columns(path, start), cells(path, 5, start)))
    put(waiting, 0, 0, (0.0, 0.0, 0.0, 2.0, count))
    for _ in range(_MOST_BOXES):
        if not size or size + 7 > _MOST_WAITING:
            break
        size -= 1
        x, y, z, half, own = column(waiting, size)
        frame, angle, left = (
            (rotated(fixed[0], (x, y, z)), rotated(fixed[1], (x, y, z))),
            _angle((x, y, z), half),
            int(own),
        )
        m = probe(frame[0], frame[1])
        (reach, step), (high, top) = furthest(steps, left, m, slope), furthest(steps, left, m, 0.0)
        depth, bottom = furthest(steps, left, scaled(m, -1.0), 0.0)
        if reach - 0.5 * (high - depth) > best + 0.5 * tolerance:
            best = climb_from(task, frame)
        opposite = column(steps, bottom)
        needed = best + tolerance - 0.5 * _highest(steps, left, frame, angle, -1.0, opposite, 0.0)
        for cut in (column(steps, top), column(space.cuts, 0)):
            if (
                _highest(steps, left, frame, angle, 1.0, scaled(plus(opposite, 1.0, cut), 0.5), slope)
                <= needed
            ):
                break
        else:
            left, half = _hand_down(steps, left, frame, angle, slope, (step, top, bottom)), 0.5 * half
            for part in range(8):
                sides = 2 * (part & 1) - 1, (part & 2) - 1, (part & 4) // 2 - 1
                put(waiting, 0, size, (*plus((x, y, z), half, sides), half, left))
                size += 1
    return best, not size
