"""The mean square, over the directions on a plane, of the range of the resolved shear.

Directions are evenly spaced, and come in fours that mirror each other about the plane's two tangents.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, maximum, minimum, root, spread, total
from fatigue.kernels.compiler.twins import (
    PRODUCT,
    add,
    multiply,
    no_ends,
    pack_all,
    products,
    twin_at,
    unpack,
    widened,
)
from fatigue.kernels.compiler.vectors import Array, Vector, cell, cells, columns, dot, either_side, put
from fatigue.kernels.geometry.paths import scratch
from fatigue.kernels.geometry.tensors import HUGE, Frame, parts_about, probe, tangents
from fatigue.kernels.geometry.thinning import thinned

# The fours in a half turn of `exact_score`, which are also the most for `rough_scores`.
_FOURS = 16


class Ranges(NamedTuple):
    """Working arrays.

    `slopes` holds, for each count of fours, the tangents of the directions below 45 degrees, then the same as
    twins, then their squared cosines. `squares` takes the terms of `rough_scores`, in the order of their
    angles from the first tangent, each summed with its mirror image.
    """

    slopes: Array
    spare: Array
    packed: Array
    shear: Array
    squares: Array


def new_ranges(steps: int) -> Ranges:
    """Return working arrays for paths of that many columns."""
    work = scratch(6, steps), scratch(5, steps), scratch(steps // 2, 4 * WIDTH), scratch(2 * _FOURS, WIDTH)
    return Ranges(_slopes(), *work)


@cache
def _slopes() -> Array:
    fours = np.maximum(np.arange(_FOURS + 1), 1)[:, None]
    slopes = np.tan(np.pi / 4 * np.minimum((np.arange(_FOURS) + 0.5) / fours, 0.99))
    twins = np.repeat(np.round(slopes * 32768).astype(np.int16), 2, axis=1).view(np.float32)
    return np.hstack([slopes.astype(np.float32), twins, (1 / (1 + slopes**2)).astype(np.float32)])


@inline
def _parts(tensor: Vector, axis: int) -> Vector:
    """A deviator or a probe, as `parts_about` gives it if there is a fixed axis."""
    if axis < 0:
        return tensor
    a, b, c = parts_about(tensor, axis)
    return a, b, c, spread(0.0), spread(0.0)


@inner
def pack_steps(path: Array, count: int, axis: int, tolerance: float, ranges: Ranges) -> int:
    """Write the path, thinned by `tolerance` radii, with two steps a column; return the count of columns."""
    path, count = thinned(path, count, tolerance, ranges.spare)
    half = (count + 1) // 2
    for start in range(0, half, WIDTH):
        first, second = _parts(columns(path, start), axis), _parts(columns(path, count - half + start), axis)
        put(ranges.packed, 0, start, pack_all(first, second))
    return half


@inline
def _summed(terms: Vector, axis: int) -> Lanes:
    three = add(add(terms[0], terms[1]), terms[2])
    return add(three, add(terms[3], terms[4])) if axis < 0 else three


@inline
def _project(ranges: Ranges, count: int, along: Vector, across: Vector, axis: int) -> None:
    for step in range(count):
        u = _summed(products(along, ranges.packed, step), axis)
        v = _summed(products(across, ranges.packed, step), axis)
        for place, twins in enumerate((u, v, add(u, u), add(v, v))):
            put(ranges.shear, step, place * WIDTH, (twins,))


@inline
def _squared_ranges(ends: Vector) -> Lanes:
    (a, b), (c, d), (e, f), (g, h) = unpack(ends[0]), unpack(ends[1]), unpack(ends[2]), unpack(ends[3])
    both = maximum(a, b) - minimum(c, d), maximum(e, f) - minimum(g, h)
    return dot(both, both)


@inner
def rough_scores(
    ranges: Ranges, count: int, axis: int, plane: Vector, sides: Frame, directions: int
) -> Lanes:
    """The root mean square for a plane a lane with the tangents `sides`, in 16-bit numbers."""
    along, across = _parts(probe(plane, sides[0]), axis), _parts(probe(plane, sides[1]), axis)
    # With constants for the axis, each call gets a loop of its own.
    if axis < 0:
        _project(ranges, count, pack_all(along, along), pack_all(across, across), -1)
    else:
        _project(ranges, count, pack_all(along, along), pack_all(across, across), 0)
    shear, fours = ranges.shear, directions // 4
    mean, unit = spread(0.0), 0.125 / (fours * PRODUCT**2)
    for four in range(fours):
        ends = others = no_ends()
        factor = twin_at(ranges.slopes, fours, _FOURS + four)
        for step in range(count):
            ends = widened(ends, cells(shear, step, 0), multiply(factor, cells(shear, step, 3 * WIDTH)))
            others = widened(
                others, cells(shear, step, WIDTH), multiply(factor, cells(shear, step, 2 * WIDTH))
            )
        # This divides out the common length of the four directions.
        weight = unit * cell(ranges.slopes, fours, 2 * _FOURS + four)
        near, far = _squared_ranges(ends) * weight, _squared_ranges(others) * weight
        put(ranges.squares, four, 0, (near,))
        put(ranges.squares, 2 * fours - 1 - four, 0, (far,))
        mean += near + far
    return root(mean)


@inner
def exact_score(path: Array, count: int, plane: Vector, ranges: Ranges) -> float:
    """The root mean square for one plane, in float32 with a direction a lane."""
    (first, second), shear = tangents(plane), ranges.spare
    along, across, squares = probe(plane, first), probe(plane, second), spread(0.0)
    for start in range(0, count, WIDTH):
        put(shear, 0, start, (dot(along, columns(path, start)), dot(across, columns(path, start))))
    for start in range(0, _FOURS, WIDTH):
        slope = cells(ranges.slopes, _FOURS, start)
        high0 = high1 = high2 = high3 = spread(-HUGE)
        low0 = low1 = low2 = low3 = spread(HUGE)
        for step in range(count):
            u, v = cell(shear, 0, step), cell(shear, 1, step)
            (a, b), (c, d) = either_side(u, slope, v), either_side(v, slope, u)
            high0, low0 = maximum(high0, a), minimum(low0, a)
            high1, low1 = maximum(high1, b), minimum(low1, b)
            high2, low2 = maximum(high2, c), minimum(low2, c)
            high3, low3 = maximum(high3, d), minimum(low3, d)
        spans = (high0 - low0, high1 - low1, high2 - low2, high3 - low3)
        squares += dot(spans, spans) / (1.0 + slope * slope)
    return root(total(squares) * (0.125 / _FOURS))
