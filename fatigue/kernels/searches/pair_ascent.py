"""The best frame for one pair of steps.

With `step` taken as the critical instant and `opposite` as the instant of the smallest resolved value, the
resolved value about its mid is  swing(m) = m . (d[step] - d[opposite] / 2) - max over i of m . d[i] / 2.
Dang Van maximises the swing; the energy criterion maximises (m . load) x swing. The inner maximum puts
ridges in both, so each Newton step is a small quadratic programme over the steps i.

Any blend c of steps gives the bound  swing <= tresca(d[step] - d[opposite] / 2 - c / 2)  for all frames.
At the solution the programme's own blend, the cut, usually makes that bound tight, which proves it global.
"""

from math import copysign, cos, sin
from typing import NamedTuple

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, maximum, minimum, root
from fatigue.kernels.compiler.vectors import Array, Vector, columns, dot, dot_plus, plus, put, scaled
from fatigue.kernels.geometry.paths import furthest, scratch
from fatigue.kernels.geometry.simplex import blend, new_support, solve, start_support
from fatigue.kernels.geometry.tensors import (
    HUGE,
    Frame,
    cross,
    frame_between,
    probe,
    rotated,
    tangents,
    tresca,
)

KEPT_CUTS = 4
_MOST_STEPS = 60
_LONGEST_STEP, _CONVERGED = 0.7, 1e-4  # radians
_ROOT_HALF = 0.5**0.5


class Space(NamedTuple):
    """Working arrays: two for the quadratic programme, then what a search remembers.

    For each opposite step, `solved` holds the last pair that no cut could bound, and its largest swing.
    The energy search keeps the probes of its maxima there instead. `listed` is for `pairs.far_steps`, and
    `patience` holds how many more climbs on rings Dang Van's search may make.
    """

    table: Array
    support: Array
    cuts: Array
    best: Array
    solved: Array
    listed: Array
    patience: Array


def new_space(tables: Array) -> Space:
    """Return working arrays for the paths in `tables`."""
    table, solved = scratch(2, 6, tables.shape[2])
    listed = np.empty(tables.shape[2], np.int64)
    return Space(
        table, new_support(), np.empty((5, KEPT_CUTS)), np.empty((6, 1)), solved, listed, np.empty(1)
    )


@inline
def frame_on_ring(axis: Vector, sign: float, angle: float) -> Frame:
    """One of the ring of frames at 45 degrees to an axis, which tie in uniaxial stress; its period is pi."""
    u, v = tangents(axis)
    return frame_between(axis, sign, plus(scaled(u, cos(angle)), sin(angle), v))


@inline
def _slopes(basis: tuple[Vector, ...], tensor: Vector) -> Vector:
    return dot(basis[0], tensor), dot(basis[1], tensor), dot(basis[2], tensor)


@inner
def _model(frame: Frame, tensor: Vector, bend: Vector, damping: float) -> tuple[tuple[Vector, ...], ...]:
    """Three turns along which the objective's curvature is -1, and the change of the probe along each.

    The curvature is that of m . tensor - (m . bend)^2 / 2, made definite where it is not.
    """
    n, s = frame
    b = cross(n, s)
    shear, coupling = dot(probe(n, s), tensor), 1.5 * dot(probe(b, b), tensor)
    sign = copysign(1.0, coupling)
    # The turn that is nearly free under uniaxial stress comes last, so that only its pivot is small.
    stiff, soft = scaled(plus(s, -sign, n), _ROOT_HALF), scaled(plus(s, sign, n), _ROOT_HALF)
    basis = scaled(probe(plus(s, -1.0, n), plus(s, 1.0, n)), 0.5), probe(b, stiff), probe(b, soft)
    slopes, (x, y, z) = _slopes(basis, tensor), _slopes(basis, bend)
    least = damping + root(dot(slopes, slopes))
    first = 1.0 / root(maximum(abs(shear + x * x), least))
    l21, l31 = x * y * first, x * z * first
    second = 1.0 / root(maximum(abs(shear + abs(coupling) + y * y - l21 * l21), least))
    l32 = (y * z - l21 * l31) * second
    third = 1.0 / root(maximum(abs(shear - abs(coupling) + z * z - l31 * l31 - l32 * l32), least))
    change1, turn1 = scaled(basis[0], first), scaled(b, 0.5 * first)
    change2 = scaled(plus(basis[1], -l21, change1), second)
    turn2 = scaled(plus(scaled(soft, -1.0), -l21, turn1), second)
    change3 = scaled(plus(plus(basis[2], -l31, change1), -l32, change2), third)
    turn3 = scaled(plus(plus(scaled(stiff, -1.0), -l31, turn1), -l32, turn2), third)
    return (turn1, turn2, turn3), (change1, change2, change3)


@inner
def _tabulate(
    path: Array, count: int, m: Vector, changes: tuple[Vector, ...], pull: Vector, table: Array
) -> None:
    """Write each step's linear model of the objective."""
    first, second, third = scaled(changes[0], -0.5), scaled(changes[1], -0.5), scaled(changes[2], -0.5)
    for start in range(0, count, WIDTH):
        steps = columns(path, start)
        slopes = (
            dot_plus(first, steps, pull[0]),
            dot_plus(second, steps, pull[1]),
            dot_plus(third, steps, pull[2]),
        )
        nothing = 0.0 * slopes[0]
        put(table, 0, start, (*slopes, nothing, nothing, -0.5 * dot(m, steps)))


@inner
def ascend(
    path: Array,
    count: int,
    pair: Vector,
    load: Vector,
    cut: Vector,
    frame: Frame,
    needed: float,
    space: Space,
) -> tuple[float, Frame, float, Vector]:
    """Climb from a frame to a local maximum of the swing, or of the energy if `load` is not zero.

    `pair` is d[step] - d[opposite] / 2. With `count` 0 the cut stays as given and there are no ridges. The
    climb ends early once the bound shows that `needed` is out of reach.

    Returns the value, its frame, a bound over all frames, and the cut of that bound.
    """
    load_size = root(dot(load, load))
    best, best_frame, best_cut, bound, bound_cut = -HUGE, frame, cut, HUGE, cut
    damping, misses, size, finished = 0.0, 0, 0, False
    for attempt in range(_MOST_STEPS):
        m = probe(frame[0], frame[1])
        top, index = furthest(path, count, m, 0.0) if count else (dot(m, cut), 0)
        value = swing = dot(m, pair) - 0.5 * top
        weight = bend = 0.0
        if load_size > 0.0:
            force = dot(m, load)
            value = force * swing if minimum(force, swing) > 0.0 else minimum(force / load_size, swing)
            weight = maximum(swing, 0.02) / maximum(force, 0.02 * load_size)
            bend = weight * root(2.0 / maximum(swing, 0.02))
        if value > best - 1e-7 * abs(best):
            best, best_frame, best_cut, damping, misses = value, frame, cut, 0.5 * damping, 0
        elif misses == 1:
            # One miss is allowed, since a step along a curved ridge leaves it and the next one returns.
            frame, cut, damping, misses = best_frame, best_cut, 4.0 * damping + 0.1, 0
            continue
        else:
            misses += 1
        pull = plus(pair, weight, load)
        tensor = plus(pull, -0.5, cut)
        limit = tresca(tensor)
        limit = limit * limit / (4.0 * weight) if load_size > 0.0 else limit
        if limit < bound:
            bound, bound_cut = limit, cut
        if finished or bound <= needed or (load_size == 0.0 and bound < best + 2e-6):
            break
        turns, changes = _model(frame, tensor, scaled(load, bend), damping + 1e-5)
        x, y, z = _slopes(changes, tensor)
        if count:
            _tabulate(path, count, m, changes, _slopes(changes, pull), space.table)
            (x, y, z, _, _), size = solve(
                space.table, count, space.support, size or start_support(space.support, index)
            )
            cut = blend(path, space.support, size)[0]
        turn = plus(plus(scaled(turns[0], x), y, turns[1]), z, turns[2])
        # With a fixed longest step, a climb can jump for ever between two slopes of equal height.
        longest = _LONGEST_STEP / maximum(1.0, 0.25 * attempt - 1.0)
        turn = scaled(turn, minimum(1.0, longest / root(dot(turn, turn))))
        frame = rotated(frame[0], turn), rotated(frame[1], turn)
        # Steps are short near a saddle too, so a looser limit would take some saddles for peaks.
        finished = dot(turn, turn) < _CONVERGED**2
    return best, best_frame, bound, bound_cut
