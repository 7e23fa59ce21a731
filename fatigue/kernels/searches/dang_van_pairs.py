"""Pairs of steps in Dang Van's search: each is ruled out by a bound, or solved (see `pair_ascent`)."""

from math import pi

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    first_lane,
    Lanes,
    lanes_above,
    maximum,
    minimum,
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
    ZERO,
    Frame,
    lone_axis,
    probe,
    shear_frame,
    tresca,
    tresca_above,
)
from fatigue.kernels.searches.pair_ascent import KEPT_CUTS, Space, ascend, frame_on_ring

TOLERANCE = 1e-4
_RING_STARTS = 6
_TIGHTENINGS = 3


@inner
def score(path: Array, count: int, slope: float, m: Vector) -> tuple[float, int, int]:
    """The criterion on one side of a probe, with its critical step and the step of the smallest shear."""
    high = furthest(path, count, m, 0.0)[0]
    depth, opposite = furthest(path, count, scaled(m, -1.0), 0.0)
    reach, step = furthest(path, count, m, slope)
    return reach - 0.5 * (high - depth), step, opposite


@inner
def _solve_pair(
    path: Array, count: int, step: int, opposite: int, cut: Vector, needed: float, space: Space
) -> tuple[float, Frame, Vector]:
    """The largest swing of a pair, if it exceeds `needed`, with its frame and the tightest cut."""
    pair = plus(column(path, step), -0.5, column(path, opposite))
    best, frame, bound, cut = ascend(
        path, count, pair, ZERO, cut, shear_frame(plus(pair, -0.5, cut)), needed, space
    )
    if bound <= maximum(needed, best + TOLERANCE):
        return best, frame, cut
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
            return best, frame, cut
    put(space.solved, 0, opposite, (*pair, best))
    return best, frame, cut


@inner
def climb(
    path: Array,
    count: int,
    slope: float,
    step: int,
    opposite: int,
    cut: Vector,
    best: float,
    tolerance: float,
    space: Space,
) -> tuple[float, Vector]:
    """Solve a pair, then the pair that is critical on its frame, and so on while `best` is beaten.

    Returns the new best, whose frame is kept in `space`, and the last cut.
    """
    for _ in range(count):
        lift = slope * cell(path, 5, step)
        swing, frame, cut = _solve_pair(path, count, step, opposite, cut, best + tolerance - lift, space)
        value, step, opposite = score(path, count, slope, probe(frame[0], frame[1]))
        if value <= best:
            break
        best = value
        put(space.best, 0, 0, frame[0] + frame[1])
        if value <= swing + lift + 1e-6:
            break
    return best, cut


@inner
def _remember(cuts: Array, cut: Vector) -> None:
    for slot in range(KEPT_CUTS - 1, 0, -1):
        put(cuts, 0, slot, column(cuts, slot - 1))
    put(cuts, 0, 0, cut)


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
    path: Array,
    count: int,
    slope: float,
    start: int,
    opposite: int,
    waiting: int,
    slack: Lanes,
    best: float,
    tolerance: float,
    space: Space,
) -> float:
    """Rule out or solve the `waiting` pairs of WIDTH steps with one opposite; return the new best.

    A pair matters if its swing exceeds the best by more than its `slack`.
    """
    pairs = plus(columns(path, start), -0.5, column(path, opposite))
    for slot in range(1, KEPT_CUTS):
        waiting &= tresca_above(plus(pairs, -0.5, column(space.cuts, slot)), best + slack)
        if not waiting:
            return best
    while waiting:
        # A swing changes by no more than the Tresca shear of the change in its pair.
        room = maximum(best + slack - cell(space.solved, 5, opposite), 0.0)
        if waiting & lanes_above(room, 0.0):
            waiting &= ~lanes_above(room, tresca(plus(pairs, -1.0, column(space.solved, opposite))))
        if not waiting:
            break
        which = first_lane(waiting)
        cut = now = column(path, start + which)
        for attempt in range(_TIGHTENINGS + 1):
            if attempt < _TIGHTENINGS:
                cut = _tighten(path, count, plus(now, -0.5, column(path, opposite)), cut)
            else:
                best, cut = climb(path, count, slope, start + which, opposite, cut, best, tolerance, space)
                waiting &= waiting - 1
            waiting &= tresca_above(plus(pairs, -0.5, cut), best + slack)
            if not waiting >> which & 1:
                break
        _remember(space.cuts, cut)
    return best
