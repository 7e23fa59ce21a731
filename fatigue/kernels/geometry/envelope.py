"""A few numbers that enclose a history, from which every criterion can be bounded without a search."""

from math import inf

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    doubles,
    if_above,
    lane_numbers,
    largest,
    maximum,
    minimum,
    root,
    smallest,
    total,
)
from fatigue.kernels.compiler.vectors import Array, Vector, column, dot, plus, put, scaled
from fatigue.kernels.geometry.histories import block, block_start
from fatigue.kernels.geometry.invariants import mid_components
from fatigue.kernels.geometry.tensors import ZERO, deviator, hydrostatic

# Of the trace. It gives the ellipsoid of a flat or straight path some thickness.
_THICKNESS = 1e-3


@inner
def _invert(matrix: Array) -> None:
    """Invert a positive definite 5 x 5 matrix in place, by Gauss and Jordan's method."""
    for pivot in range(5):
        factor, matrix[pivot, pivot] = 1.0 / matrix[pivot, pivot], 1.0
        put(matrix, 0, pivot, scaled(column(matrix, pivot), factor))
        for other in range(5):
            if other != pivot:
                factor, matrix[pivot, other] = matrix[pivot, other], 0.0
                put(matrix, 0, other, plus(column(matrix, other), -factor, column(matrix, pivot)))


@inline
def _totals(sums: Vector) -> Vector:
    return total(sums[0]), total(sums[1]), total(sums[2]), total(sums[3]), total(sums[4])


@inner
def _ellipsoid(history: Array, centre: Vector, radius: float, matrix: Array) -> float:
    """The root of the trace of an ellipsoid round the path: its second moments, grown to hold every step."""
    a = b = c = d = e = scaled(ZERO, doubles(0.0))
    for start in range(0, len(history), WIDTH):
        x = scaled(plus(deviator(block(history, start)), -1.0, centre), 1.0 / radius)
        # A step that a block repeats must count once.
        y = scaled(x, if_above(start, doubles(block_start(history, start)) + lane_numbers(), 0.0, 1.0))
        y = scaled(y, if_above(len(history), lane_numbers(), 1.0, 0.0))
        a, b, c = plus(a, x[0], y), plus(b, x[1], y), plus(c, x[2], y)
        d, e = plus(d, x[3], y), plus(e, x[4], y)
    rows = _totals(a), _totals(b), _totals(c), _totals(d), _totals(e)
    trace = rows[0][0] + rows[1][1] + rows[2][2] + rows[3][3] + rows[4][4]
    for index in range(5):
        put(matrix, 0, index, rows[index])
        matrix[index, index] += _THICKNESS * trace
    _invert(matrix)
    growth = doubles(0.0)
    for start in range(0, len(history), WIDTH):
        x, square = plus(deviator(block(history, start)), -1.0, centre), doubles(0.0)
        for index in range(5):
            square += x[index] * dot(column(matrix, index), x)
        growth = maximum(growth, square)
    return root(largest(growth) * trace * (1.0 + 5.0 * _THICKNESS))


@kernel
def enclose(histories: Array, matrix: Array, outcome: Array) -> None:
    """Fill (5, points) with the first five attributes of `criteria.bounds.Envelope`. `matrix` is (5, 5)."""
    for point in range(len(histories)):
        history, low = histories[point], doubles(inf)
        centre, high, radius = mid_components(history)
        for start in range(0, len(history), WIDTH):
            low = minimum(low, hydrostatic(block(history, start)))
        breadth = _ellipsoid(history, centre, radius, matrix) if radius > 0.0 else 0.0
        put(outcome, 0, point, (radius, breadth, root(dot(centre, centre)), high, smallest(low)))
