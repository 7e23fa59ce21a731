"""Tensor algebra on deviators.

A deviator is five numbers whose Euclidean length is sqrt J2. A frame is a pair (normal, direction) of
perpendicular unit vectors. Its probe is the five numbers whose dot product with a deviator is n . S . s.
"""

from math import sqrt

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import Lanes, if_above, lane, lanes_above, maximum, root
from fatigue.kernels.compiler.vectors import Array, Vector, cell, dot, pick, plus, scaled

Frame = tuple[Vector, Vector]

ZERO = (0.0, 0.0, 0.0, 0.0, 0.0)
ANY_FRAME = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
# Beyond any number in a path.
HUGE = 1e30
_ROOT_THIRD = sqrt(1 / 3)
_ROOT_HALF = sqrt(1 / 2)


@inline
def components(history: Array, step: int) -> Vector:
    """One row of a (steps, 6) history."""
    normal = cell(history, step, 0), cell(history, step, 1), cell(history, step, 2)
    return (*normal, cell(history, step, 3), cell(history, step, 4), cell(history, step, 5))


@inline
def deviator(tensor: Vector) -> Vector:
    """The deviator of six components."""
    xx, yy, zz, xy, yz, xz = tensor
    return ((xx - yy) + (xx - zz)) * (_ROOT_THIRD / 2), (yy - zz) * 0.5, xy, yz, xz


@inline
def hydrostatic(tensor: Vector) -> float:
    """A third of the trace of six components."""
    return (tensor[0] + tensor[1] + tensor[2]) * (1 / 3)


@inline
def probe(left: Vector, right: Vector) -> Vector:
    """The five numbers that take left . S . right from a deviator S."""
    (a, b, c), (x, y, z) = left, right
    return (
        (2.0 * a * x - b * y - c * z) * _ROOT_THIRD,
        b * y - c * z,
        a * y + b * x,
        b * z + c * y,
        a * z + c * x,
    )


@inline
def cross(left: Vector, right: Vector) -> Vector:
    """left x right"""
    (a, b, c), (x, y, z) = left, right
    return b * z - c * y, c * x - a * z, a * y - b * x


@inline
def unit(vector: Vector) -> Vector:
    """The vector at length 1."""
    return scaled(vector, 1.0 / root(dot(vector, vector)))


@inline
def tangents(normal: Vector) -> Frame:
    """Two unit vectors that span the plane of a unit normal."""
    x, y, z = normal
    sign = if_above(0.0, z, -1.0, 1.0)
    shrink = -1.0 / (sign + z)
    both = x * y * shrink
    return (1.0 + sign * x * x * shrink, sign * both, -1.0 * sign * x), (
        both,
        sign + y * y * shrink,
        -1.0 * y,
    )


@inline
def about_axis(vector: Vector, axis: int) -> Vector:
    """A vector in x, y and z, from its components along the two axes after `axis` and along that axis."""
    a, b, c = vector
    return (c, a, b) if axis == 0 else (b, c, a) if axis == 1 else (a, b, c)


@inline
def parts_about(tensor: Vector, axis: int) -> Vector:
    """A deviator with a principal `axis`, as a vector of the two shears across that axis and the rest."""
    a, b, xy, yz, xz = tensor
    if axis == 0:
        return b, yz, a
    b = b if axis == 1 else -1.0 * b
    return (0.5 / _ROOT_THIRD) * a + 0.5 * b, xz if axis == 1 else xy, (0.5 / _ROOT_THIRD) * b - 0.5 * a


@inline
def _lode(tensor: Vector) -> Lanes:
    """(3 sqrt 3 / 2) J3. At length 1 it is 1 in uniaxial tension and 0 in pure shear."""
    a, b, xy, yz, xz = tensor
    skew = b * (xz * xz - xy * xy) - 2.0 * xy * yz * xz
    return a * (a * a - 3.0 * (b * b + yz * yz) + 1.5 * (xy * xy + xz * xz)) - 1.5 / _ROOT_THIRD * skew


@inline
def _cosine_of_third(cosine: Lanes) -> Lanes:
    """cos(acos(x) / 3) on [0, 1], to 3e-9: a cubic, then a Newton step on 4 c^3 - 3 c = x."""
    guess = 0.866058 + cosine * (0.165410 + cosine * (-0.040965 + cosine * 0.009520))
    return (8.0 * guess * guess * guess + cosine) / (12.0 * guess * guess - 3.0)


@inline
def tresca(tensor: Vector) -> Lanes:
    """Half the spread of the principal values: the largest resolved shear over all frames."""
    size = root(dot(tensor, tensor))
    lode = _lode(scaled(tensor, if_above(size, 0.0, 1.0 / size, 0.0)))
    return size * _cosine_of_third(root(maximum(1.0 - lode * lode, 0.0)))


@inline
def shear_probe(tensor: Vector) -> tuple[Vector, Lanes]:
    """The probe of `shear_frame`, as the gradient of `tresca`, and how far the tensor is from uniaxial.

    That measure runs from 0 to 1. The rounding error of the probe grows with the inverse of its square.
    """
    a, b, xy, yz, xz = tensor = unit(tensor)
    lode, twist = _lode(tensor), 3.0 / _ROOT_THIRD
    shear = _cosine_of_third(root(maximum(1.0 - lode * lode, 0.0)))
    gap = 4.0 * shear * shear - 3.0
    slopes = (
        3.0 * (a * a - b * b - yz * yz) + 1.5 * (xy * xy + xz * xz),
        0.5 * twist * (xy * xy - xz * xz) - 6.0 * a * b,
        3.0 * a * xy + twist * (b * xy + yz * xz),
        twist * xy * xz - 6.0 * a * yz,
        3.0 * a * xz + twist * (xy * yz - b * xz),
    )
    return unit(plus(scaled(tensor, 3.0 + 6.0 * shear * shear * gap), -1.0 * lode, slopes)), gap


@inline
def tresca_above(tensor: Vector, level: float) -> int:
    """The bits of the lanes where `tresca` exceeds a positive level, from its cubic, with no root."""
    square, lode = dot(tensor, tensor), _lode(tensor)
    excess = 4.0 * level * level - 3.0 * square
    return lanes_above(0.0, excess) | lanes_above(
        square * square * square - lode * lode, level * level * excess * excess
    )


@inline
def _direction(tensor: Vector) -> Vector:
    """The tensor at length 1. Tension along x stands in for zero."""
    size = root(dot(tensor, tensor))
    return pick(size, 1e-150, scaled(tensor, 1.0 / size), (1.0, 0.0, 0.0, 0.0, 0.0))


@inline
def _longer(first: Vector, second: Vector) -> Vector:
    return pick(dot(second, second), dot(first, first), second, first)


@inline
def _lone_axis(direction: Vector) -> tuple[Vector, Lanes]:
    lode = _lode(direction)
    sign = if_above(0.0, lode, -1.0, 1.0)
    value = 2.0 * _ROOT_THIRD * sign * _cosine_of_third(sign * lode)
    a, b, xy, yz, xz = direction
    a *= _ROOT_THIRD
    first, second, third = (2.0 * a - value, xy, xz), (xy, b - a - value, yz), (xz, yz, 0.0 - a - b - value)
    return unit(_longer(_longer(cross(first, second), cross(second, third)), cross(third, first))), sign


@inner
def lone_axis(tensor: Vector) -> tuple[Vector, Lanes]:
    """The principal axis whose value is furthest from the other two, and that value's sign."""
    return _lone_axis(_direction(tensor))


@inline
def frame_between(axis: Vector, sign: float, other: Vector) -> Frame:
    """The frame of largest shear between two principal axes; `sign` is 1 if `axis` has the larger value."""
    return scaled(plus(axis, 1.0, other), _ROOT_HALF), scaled(plus(axis, -1.0, other), sign * _ROOT_HALF)


@inner
def shear_frame(tensor: Vector) -> Frame:
    """A frame on which the resolved shear is `tresca(tensor)`."""
    tensor = _direction(tensor)
    axis, sign = _lone_axis(tensor)
    u, v = tangents(axis)
    half_gap = -0.5 * sign * (dot(probe(u, u), tensor) - dot(probe(v, v), tensor))
    coupling = -1.0 * sign * dot(probe(u, v), tensor)
    # The last term gives a direction to a uniaxial tensor, and its square still fits float32.
    radius = root(half_gap * half_gap + coupling * coupling) + 1e-18
    along, across = pick(0.0, half_gap, (coupling, radius - half_gap), (half_gap + radius, coupling))
    return frame_between(axis, sign, unit(plus(scaled(u, along), across, v)))


@inline
def principal_axes(tensor: Vector) -> Frame:
    """The axes of the largest and the smallest principal value."""
    normal, direction = shear_frame(tensor)
    return frame_between(normal, 1.0, direction)


@inline
def rotated(vector: Vector, turn: Vector) -> Vector:
    """The vector turned about `turn`, by about its length in radians (Cayley's formula)."""
    swing = cross(turn, vector)
    return plus(vector, 1.0 / (1.0 + 0.25 * dot(turn, turn)), plus(swing, 0.5, cross(turn, swing)))


@inline
def frame_in_lane(frames: Frame, which: int) -> Frame:
    """One of the frames in lanes."""
    (a, b, c), (x, y, z) = frames
    return (lane(a, which), lane(b, which), lane(c, which)), (lane(x, which), lane(y, which), lane(z, which))


@inline
def squared_up(frame: Frame) -> Frame:
    """A frame that comes from float32, made perpendicular and of length 1 in float64."""
    normal = unit(frame[0])
    return normal, unit(plus(frame[1], -dot(frame[1], normal), normal))


@inline
def put_frame(frames: Array, point: int, frame: Frame) -> None:
    """Write a frame into a (2, points, 3) array."""
    normal, direction = frame
    for axis in range(3):
        frames[0, point, axis], frames[1, point, axis] = normal[axis], direction[axis]


@inline
def frame_at(frames: Array, point: int) -> Frame:
    """Read a frame from a (2, points, 3) array."""
    normal = frames[0, point, 0], frames[0, point, 1], frames[0, point, 2]
    return normal, (frames[1, point, 0], frames[1, point, 1], frames[1, point, 2])
