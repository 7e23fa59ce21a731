"""Pairs of steps in Dang Van's search: each is ruled out by a bound, or solved (see `pair_ascent`)."""

from math import pi
from typing import NamedTuple

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    Lanes,
    if_set,
    lanes_above,
    maximum,
    minimum,
    top_lane,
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
from fatigue.kernels.geometry.paths import furthest
from fatigue.kernels.geometry.tensors import (
    HUGE,
    ZERO,
    Frame,
    lone_axis,
    probe,
    shear_frame,
    squared_up,
    tresca,
    tresca_above,
)
from fatigue.kernels.searches.pair_ascent import KEPT_CUTS, Space, ascend, frame_on_ring

TOLERANCE = 1e-4
# In radii: a pair counts as solved if its bound is no further above its best frame.
_HARMLESS_GAP = 4e-4
_RING_STARTS = 6
_TIGHTENINGS = 3


class Task(NamedTuple):
    """One point's search."""

    path: Array
    steps: int
    slope: float
    tolerance: float
    space: Space


@inline
def _can_afford(space: Space, climbs: int) -> bool:
    """Spend some of the climbs on rings that a search may make before it leaves its pairs undone."""
    space.patience[0] -= climbs
    return space.patience[0] >= 0.0


@inner
def score(path: Array, count: int, slope: float, m: Vector) -> tuple[float, int, int]:
    """The criterion on one side of a probe, with its critical step and the step of the smallest shear."""
    high = furthest(path, count, m, 0.0)[0]
    depth, opposite = furthest(path, count, scaled(m, -1.0), 0.0)
    reach, step = furthest(path, count, m, slope)
    return reach - 0.5 * (high - depth), step, opposite


@inner
def _solve_pair(
    task: Task, step: int, opposite: int, cut: Vector, needed: float
) -> tuple[float, Frame, Vector, bool]:
    """A pair's largest swing if it exceeds `needed`, its frame, the tightest cut, and whether it is done."""
    path, count, _, _, space = task
    pair = plus(column(path, step), -0.5, column(path, opposite))
    best, frame, bound, cut = ascend(
        path, count, pair, ZERO, cut, shear_frame(plus(pair, -0.5, cut)), needed, space
    )
    if bound <= maximum(needed, best + TOLERANCE):
        return best, frame, cut, True
    if not _can_afford(space, _RING_STARTS):
        return best, frame, cut, False
    # No proof: the tensor is then nearly uniaxial, and the ring of frames round its axis has several peaks.
    axis, sign = lone_axis(plus(pair, -0.5, cut))
    for start in range(_RING_STARTS):
        guess = frame_on_ring(axis, sign, 0.2 + start * (pi / _RING_STARTS))
        value, found, limit, found_cut = ascend(
            path, count, pair, ZERO, cut, guess, maximum(needed, best), space
        )
        if value > best:
            best, frame = value, found
        if limit < bound:
            bound, cut = limit, found_cut
        if bound <= maximum(needed, best + TOLERANCE):
            return best, frame, cut, True
    # The starts can all miss a narrow peak, so a wide gap leaves the proof to the search by boxes.
    if bound > maximum(needed, best) + _HARMLESS_GAP and space.patience[0] < HUGE:
        return best, frame, cut, False
    put(space.solved, 0, opposite, (*pair, best))
    return best, frame, cut, True


@inner
def climb(task: Task, step: int, opposite: int, cut: Vector, best: float) -> tuple[float, Vector, bool]:
    """Solve a pair, then the pair that is critical on its frame, and so on while `best` is beaten.

    Returns the new best, whose frame is kept in the space, the last cut, and whether all pairs were done.
    """
    (path, count, slope, tolerance, space), done = task, True
    for _ in range(count):
        lift = slope * cell(path, 5, step)
        swing, frame, cut, done = _solve_pair(task, step, opposite, cut, best + tolerance - lift)
        value, step, opposite = score(path, count, slope, probe(frame[0], frame[1]))
        if value <= best:
            break
        best = value
        put(space.best, 0, 0, frame[0] + frame[1])
        if value <= swing + lift + 1e-6 or not done:
            break
    return best, cut, done


@inner
def _remember(cuts: Array, cut: Vector) -> None:
    for slot in range(KEPT_CUTS - 1, 0, -1):
        put(cuts, 0, slot, column(cuts, slot - 1))
    put(cuts, 0, 0, cut)


@inner
def climb_from(task: Task, frame: Frame) -> float:
    """Climb from a frame to the peak of its pair; keep frame and cut, and return the value."""
    (path, count, slope, _, space), m = task, probe(frame[0], frame[1])
    _, step, opposite = score(path, count, slope, m)
    pair, top = plus(column(path, step), -0.5, column(path, opposite)), furthest(path, count, m, 0.0)[1]
    _, frame, _, cut = ascend(path, count, pair, ZERO, column(path, top), squared_up(frame), -HUGE, space)
    put(space.best, 0, 0, frame[0] + frame[1])
    _remember(space.cuts, cut)
    return score(path, count, slope, probe(frame[0], frame[1]))[0]


@inline
def _tighten(path: Array, count: int, pair: Vector, cut: Vector) -> Vector:
    """One step of Frank and Wolfe's method towards the cut that is best in sqrt J2, and so good in Tresca."""
    left = plus(pair, -0.5, cut)
    towards = plus(column(path, furthest(path, count, left, 0.0)[1]), -1.0, cut)
    return plus(
        cut, minimum(maximum(2.0 * dot(left, towards) / (dot(towards, towards) + 1e-30), 0.0), 1.0), towards
    )


@inline
def unbounded(path: Array, start: int, opposite: int, needed: Lanes, space: Space) -> int:
    """The bits of the pairs of WIDTH steps with one opposite that the two likeliest cuts do not rule out."""
    steps, end = columns(path, start), column(path, opposite)
    by_last_cut = tresca_above(plus(steps, -0.5, plus(end, 1.0, column(space.cuts, 0))), needed)
    return by_last_cut and by_last_cut & tresca_above(plus(steps, -1.0, end), 2.0 * needed)


@inner
def try_pairs(
    task: Task, start: int, opposite: int, waiting: int, slack: Lanes, best: float
) -> tuple[float, bool]:
    """Rule out or solve the `waiting` pairs of WIDTH steps with one opposite, as `climb` does.

    A pair matters if its swing exceeds the best by more than its `slack`.
    """
    (path, count, _, _, space), done = task, True
    pairs = plus(columns(path, start), -0.5, column(path, opposite))
    for slot in range(1, KEPT_CUTS):
        waiting &= tresca_above(plus(pairs, -0.5, column(space.cuts, slot)), best + slack)
        if not waiting:
            return best, True
    while waiting and done:
        # A swing changes by no more than the Tresca shear of the change in its pair.
        room = maximum(best + slack - cell(space.solved, 5, opposite), 0.0)
        if waiting & lanes_above(room, 0.0):
            waiting &= ~lanes_above(room, tresca(plus(pairs, -1.0, column(space.solved, opposite))))
        if not waiting:
            break
        # The cut of the likeliest pair tends to rule out the others too.
        cut = column(space.cuts, 0)
        which = top_lane(if_set(waiting, tresca(plus(pairs, -0.5, cut)) - slack, -HUGE))
        now = column(path, start + which)
        for attempt in range(_TIGHTENINGS + 1):
            if attempt < _TIGHTENINGS:
                cut = _tighten(path, count, plus(now, -0.5, column(path, opposite)), cut)
            else:
                best, cut, done = climb(task, start + which, opposite, cut, best)
                waiting &= ~(1 << which)
            waiting &= tresca_above(plus(pairs, -0.5, cut), best + slack)
            if not waiting >> which & 1:
                break
        _remember(space.cuts, cut)
    return best, done
