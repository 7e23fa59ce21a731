"""The climb to a local maximum, over planes, of the radius of the shear path's smallest circle, in float64.

Two or three steps hold that circle, and their own circle is smooth and never larger. So the climb goes to
the peak of those few steps, finds the steps that hold the circle there, and so on until they stay the same.
"""

from math import copysign

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    doubles,
    if_above,
    lane,
    lane_numbers,
    largest,
    maximum,
    root,
    top_lane,
)
from fatigue.kernels.compiler.vectors import Array, Vector, cells, column, columns, dot, plus, put, scaled
from fatigue.kernels.geometry.circle import round_three
from fatigue.kernels.geometry.tensors import (
    cross,
    frame_between,
    lone_axis,
    probe,
    shear_frame,
    tangents,
    unit,
)

# A ring of planes ties whole when its radius is level to this share.
_LEVEL = 1e-4
# In squared radii of the path.
_ROUNDING = 1e-13
# Radians: the step of the finite differences, the longest Newton step, and the last.
_NUDGE, _LONGEST, _CONVERGED = 2e-5, 0.2, 1e-5
_MOST_ROUNDS = 200

# The first row of the holders, below the two rows of a shear path.
_HOLDERS = 2

Trio = tuple[Vector, Vector, Vector]


def new_shear(steps: int) -> Array:
    """Return the working space for paths of that many columns."""
    return np.empty((_HOLDERS + 5, steps))


@inline
def _shear_probes(plane: Vector) -> tuple[Vector, Vector]:
    u, v = tangents(plane)
    return probe(plane, u), probe(plane, v)


@inline
def _shear(probes: tuple[Vector, Vector], tensor: Vector) -> Vector:
    return dot(probes[0], tensor), dot(probes[1], tensor)


@inner
def _circle(trio: Trio, probes: tuple[Vector, Vector]) -> tuple[float, Vector]:
    return round_three(_shear(probes, trio[0]), _shear(probes, trio[1]), _shear(probes, trio[2]))


@inner
def _square(trio: Trio, place: Vector) -> float:
    return _circle(trio, _shear_probes(unit(place)))[0]


@inner
def forget_holders(path: Array, shear: Array) -> None:
    """Start the search for the holders of a circle afresh, as a new path needs."""
    for slot in range(3):
        put(shear, _HOLDERS, slot, column(path, 0))


@inner
def circle_on(path: Array, count: int, plane: Vector, shear: Array) -> tuple[float, Trio]:
    """The squared radius on a plane and the steps that hold the circle, by exchanges from the last holders.

    `shear` is working space from `new_shear`. The path must be padded to whole lanes with its own steps.
    """
    probes, holders = _shear_probes(plane), shear[_HOLDERS:]
    for start in range(0, count, WIDTH):
        put(shear, 0, start, _shear(probes, columns(path, start)))
    trio = column(holders, 0), column(holders, 1), column(holders, 2)
    square, centre = _circle(trio, probes)
    for _ in range(_MOST_ROUNDS):
        reach = starts = doubles(0.0)
        for start in range(0, count, WIDTH):
            arm = cells(shear, 0, start) - centre[0], cells(shear, 1, start) - centre[1]
            starts, reach = if_above(dot(arm, arm), reach, start, starts), maximum(dot(arm, arm), reach)
        if largest(reach) <= square + _ROUNDING:
            break
        furthest = int(lane(starts + lane_numbers(), top_lane(reach)))
        (a, b, c), new, last = trio, column(path, furthest), square
        for other in ((new, a, b), (new, a, c), (new, b, c)):
            larger, middle = _circle(other, probes)
            if larger > square:
                square, centre, trio = larger, middle, other
        if square == last:
            break
    for slot in range(3):
        put(shear, _HOLDERS, slot, trio[slot])
    return square, trio


@inner
def _peak_of_chord(chord: Vector, plane: Vector) -> tuple[float, Vector]:
    """The squared radius of two steps at its nearer peak, or on the nearest plane of a level ring."""
    n, s = shear_frame(chord)
    top, axis = dot(probe(n, s), chord), lone_axis(chord)[0]
    third = plus(plane, -1.0 * dot(plane, axis), axis)
    middle = dot(probe(cross(n, s), cross(n, s)), chord)
    if top - 1.5 * abs(middle) < 2.0 * _LEVEL * top and dot(third, third) > 0.01:
        return 0.25 * top * top, frame_between(
            scaled(axis, copysign(1.0, dot(plane, axis))), 1.0, unit(third)
        )[0]
    return 0.25 * top * top, n if abs(dot(n, plane)) > abs(dot(s, plane)) else s


@inner
def _newton_step(trio: Trio, plane: Vector, square: float) -> Vector:
    """From finite differences, with the curvature made negative where it is not."""
    (u, v), h = tangents(plane), _NUDGE
    east, west = _square(trio, plus(plane, h, u)) - square, _square(trio, plus(plane, -h, u)) - square
    north, south = _square(trio, plus(plane, h, v)) - square, _square(trio, plus(plane, -h, v)) - square
    x, y = (east - west) / (2.0 * h), (north - south) / (2.0 * h)
    xx, yy = -(east + west) / h**2, -(north + south) / h**2
    xy = -(_square(trio, plus(plus(plane, h, u), h, v)) - square - east - north) / h**2
    least = 0.5 * (xx + yy) - root(0.25 * (xx - yy) ** 2 + xy * xy)
    shift = maximum(root(x * x + y * y) / _LONGEST + 1e-6 - least, 0.0)
    xx, yy = xx + shift, yy + shift
    return scaled(plus(scaled(u, yy * x - xy * y), xx * y - xy * x, v), 1.0 / (xx * yy - xy * xy))


@inner
def _peak_of_trio(trio: Trio, plane: Vector, square: float) -> tuple[float, Vector]:
    """Climb the squared radius of three steps, from its value on a plane."""
    a, b, c = trio
    for _ in range(_MOST_ROUNDS):
        probes = _shear_probes(plane)
        for chord in (plus(a, -1.0, b), plus(a, -1.0, c), plus(b, -1.0, c)):
            if 0.25 * dot(_shear(probes, chord), _shear(probes, chord)) > square - _ROUNDING:
                return _peak_of_chord(chord, plane)
        step = _newton_step(trio, plane, square)
        higher = _square(trio, plus(plane, 1.0, step))
        while higher <= square and dot(step, step) > _CONVERGED**2:
            step = scaled(step, 0.4)
            higher = _square(trio, plus(plane, 1.0, step))
        if higher > square:
            square, plane = higher, unit(plus(plane, 1.0, step))
        if not dot(step, step) > _CONVERGED**2:
            break
    return square, plane


@inner
def climb_circle(path: Array, count: int, plane: Vector, shear: Array) -> tuple[float, Vector]:
    """Return the radius and the plane of a peak. `shear` is as for `circle_on`."""
    reached = -1.0
    for _ in range(_MOST_ROUNDS):
        square, trio = circle_on(path, count, plane, shear)
        if square <= reached + 10.0 * _ROUNDING:
            break
        reached, plane = _peak_of_trio(trio, plane, square)
    return root(reached), plane
