"""The amplitude and the mean of the shear and normal stress on a plane, for a plane a lane."""

from typing import NamedTuple

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, maximum, minimum, root, spread
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cell,
    column,
    dot,
    dot_plus,
    pick,
    plus,
    put,
    scaled,
)
from fatigue.kernels.geometry.circle import smallest_circle
from fatigue.kernels.geometry.paths import PEAK, RADIUS, Paths
from fatigue.kernels.geometry.tensors import HUGE, ZERO, components, deviator, hydrostatic, probe, tangents
from fatigue.kernels.geometry.thinning import REDUNDANT
from readers.field import Floats

# Rows of a frame, after the five of the mean deviator and the peak hydrostatic stress.
UNIT, _SWING, _SYMMETRIC, _STEPS, _DEPTH = 6, 7, 8, 9, 10
# A deviatoric path this much smaller than the hydrostatic range is left out.
_NEGLIGIBLE = 1e-7
# In radii.
_MIRRORED = 1e-6


class Cycle(NamedTuple):
    """One point's path with its mean, in the point's own unit of stress.

    `symmetric` says that the deviatoric path is its own mirror image about its centre. Every shear circle
    is then centred there, and needs no search. If the hydrostatic stress is mirrored too, `steps` covers only
    half of the cycle and `depth` is its range; otherwise `depth` is negative.
    """

    path: Array
    steps: int
    mean: Vector
    peak: float
    symmetric: bool
    depth: float


def make_frames(stress: Floats, paths: Paths) -> Floats:
    """Return what `cycle_at` needs beside the paths, (11, points). Row UNIT is the unit of stress in MPa."""
    frames = np.empty((11, len(stress)))
    _fill(stress, paths.counts, paths.origins, frames)
    return frames


@inner
def _is_symmetric(history: Array, steps: int, centre: Vector, radius: float) -> bool:
    """Whether the second half of the first `steps` mirrors the first half, as under one frequency."""
    for step in range(steps // 2):
        both = plus(components(history, step), 1.0, components(history, step + steps // 2))
        gap = plus(deviator(both), -2.0, centre)
        if dot(gap, gap) > (REDUNDANT * radius) ** 2:
            return False
    return steps % 2 == 0


@inner
def _pressure_is_mirrored(history: Array, half: int, middle: float, radius: float) -> bool:
    for step in range(half):
        both = plus(components(history, step), 1.0, components(history, step + half))
        if abs(hydrostatic(both) - 2.0 * middle) > _MIRRORED * radius:
            return False
    return True


@kernel
def _fill(stress: Array, counts: Array, origins: Array, frames: Array) -> None:
    steps = stress.shape[1]
    for point in range(len(stress)):
        history, centre = stress[point], column(origins[point], 0)
        peak, radius, swing = origins[point, PEAK, 0], origins[point, RADIUS, 0], 0.0
        for step in range(steps):
            swing = maximum(swing, peak - hydrostatic(components(history, step)))
        closing = deviator(plus(components(history, steps - 1), -1.0, components(history, 0)))
        repeated = steps % 2 if dot(closing, closing) <= (REDUNDANT * radius) ** 2 else 0
        symmetric = counts[point] <= 2 or _is_symmetric(history, steps - repeated, centre, radius)
        # Once steps are set aside, the first columns are no longer the first half.
        half = steps // 2 if symmetric and counts[point] == steps > 2 else 0
        half = half if _pressure_is_mirrored(history, half, peak - 0.5 * swing, radius) else 0
        unit, lone_swing = radius, -1.0
        if radius <= _NEGLIGIBLE * swing:
            unit = swing + root(dot(centre, centre)) + abs(peak) + 1e-300
            lone_swing = swing / unit
        put(frames, 0, point, (*scaled(centre, 1.0 / unit), peak / unit, unit, lone_swing, 1.0 * symmetric))
        put(frames, _STEPS, point, (half or counts[point], swing / unit if half else -1.0))


@inline
def cycle_at(tables: Array, frames: Array, point: int, spare: Array) -> Cycle:
    """The cycle of a point. A path that is only hydrostatic is written to `spare`, a (6, 2) table."""
    mean, peak, swing = column(frames, point), cell(frames, PEAK, point), cell(frames, _SWING, point)
    if swing < 0.0:
        steps, symmetric = int(cell(frames, _STEPS, point)), cell(frames, _SYMMETRIC, point) > 0.0
        return Cycle(tables[point], steps, mean, peak, symmetric, cell(frames, _DEPTH, point))
    put(spare, 0, 0, (*ZERO, 0.0))
    put(spare, 0, 1, (*ZERO, -swing))
    return Cycle(spare, 2, mean, peak, True, -1.0)


@inner
def on_planes(cycle: Cycle, normal: Vector, tolerance: float, shear: Array) -> tuple[Lanes, ...]:
    """Ca^2, Cm^2, Na and Nm. `tolerance` is that of Ca^2, and `shear` is a (steps, 2 WIDTH) table."""
    first, second = tangents(normal)
    along, across, out = probe(normal, first), probe(normal, second), probe(normal, normal)
    high, low, square = spread(-HUGE), spread(HUGE), spread(-1.0)
    far = centre = spread(0.0), spread(0.0)
    for step in range(cycle.steps):
        now = column(cycle.path, step)
        place, tension = (dot(along, now), dot(across, now)), dot_plus(out, now, cell(cycle.path, 5, step))
        put(shear, step, 0, place[:1])
        put(shear, step, WIDTH, place[1:])
        reach = dot(place, place)
        far = pick(reach, square, place, far)
        high, low, square = maximum(high, tension), minimum(low, tension), maximum(square, reach)
    if cycle.depth >= 0.0:
        high, low = maximum(high, -cycle.depth - low), minimum(low, -cycle.depth - high)
    if not cycle.symmetric:
        square, centre, _ = smallest_circle(shear, cycle.steps, far, tolerance)
    centre = dot_plus(along, cycle.mean, centre[0]), dot_plus(across, cycle.mean, centre[1])
    return (
        square,
        dot(centre, centre),
        0.5 * (high - low),
        dot_plus(out, cycle.mean, 0.5 * (high + low) + cycle.peak),
    )
