"""Measures that need no search over planes, in float64 on the histories as given."""

from math import inf

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import WIDTH, doubles, largest, maximum, minimum, root
from fatigue.kernels.compiler.vectors import Array, Vector, column, dot, plus, put, scaled
from fatigue.kernels.geometry.histories import block, midway
from fatigue.kernels.geometry.tensors import components, deviator, hydrostatic, put_frame, shear_frame, tresca


@inline
def _lower(a: Vector, b: Vector) -> Vector:
    normal = minimum(a[0], b[0]), minimum(a[1], b[1]), minimum(a[2], b[2])
    return (*normal, minimum(a[3], b[3]), minimum(a[4], b[4]), minimum(a[5], b[5]))


@inline
def _upper(a: Vector, b: Vector) -> Vector:
    normal = maximum(a[0], b[0]), maximum(a[1], b[1]), maximum(a[2], b[2])
    return (*normal, maximum(a[3], b[3]), maximum(a[4], b[4]), maximum(a[5], b[5]))


@inner
def mid_components(history: Array) -> tuple[Vector, float, float]:
    """The deviator of the mid components, the peak hydrostatic part, and the largest sqrt J2 about it."""
    low = high = scaled(components(history, 0), doubles(1.0))
    peak, square = doubles(-inf), doubles(0.0)
    for start in range(0, len(history), WIDTH):
        now = block(history, start)
        low, high, peak = _lower(low, now), _upper(high, now), maximum(peak, hydrostatic(now))
    normal = midway(low[0], high[0]), midway(low[1], high[1]), midway(low[2], high[2])
    centre = deviator((*normal, midway(low[3], high[3]), midway(low[4], high[4]), midway(low[5], high[5])))
    for start in range(0, len(history), WIDTH):
        swing = plus(deviator(block(history, start)), -1.0, centre)
        square = maximum(square, dot(swing, swing))
    return centre, largest(peak), root(largest(square))


@kernel
def about_mid_components(stress: Array, outcome: Array) -> None:
    """Fill (2, points) with the largest sqrt J2 about the mid values and the peak hydrostatic stress."""
    for point in range(len(stress)):
        _, peak, radius = mid_components(stress[point])
        put(outcome, 0, point, (radius, peak))


@kernel
def worst_tresca(
    stress: Array, centres: Array, slopes: Array, floor: float, outcome: Array, frames: Array
) -> None:
    """Find the step of the largest Tresca shear about a centre + slope x max(hydrostatic stress, floor).

    `centres` is (5, points). The (3, points) outcome takes the two terms and the step.
    """
    for point in range(len(stress)):
        history, centre = stress[point], column(centres, point)
        best, worst = -inf, centre
        for step in range(len(history)):
            now = components(history, step)
            tensor = plus(deviator(now), -1.0, centre)
            part = slopes[point] * maximum(hydrostatic(now), floor)
            if root(dot(tensor, tensor)) + part > best:
                shear = tresca(tensor)
                if shear + part > best:
                    best, worst = shear + part, tensor
                    put(outcome, 0, point, (shear, part, step))
        put_frame(frames, point, shear_frame(worst))
