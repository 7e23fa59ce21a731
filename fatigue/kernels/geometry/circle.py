"""The smallest circle round the shear path on a plane, for a plane a lane."""

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, lanes_above, maximum, root, spread
from fatigue.kernels.compiler.vectors import Array, Vector, cells, column, dot, pick, plus, put, scaled
from fatigue.kernels.geometry.tensors import probe, tangents

_MOST_EXCHANGES = 16


@inner
def _through(new: Vector, first: Vector, second: Vector) -> tuple[Lanes, Vector]:
    """The squared radius and centre of the smallest circle round three points that has `new` on its rim."""
    a, b, side = plus(first, -1.0, new), plus(second, -1.0, new), plus(first, -1.0, second)
    aa, bb, area = dot(a, a), dot(b, b), a[0] * side[1] - a[1] * side[0]
    weight_a, weight_b = maximum(bb * dot(a, side), 0.0), maximum(-1.0 * aa * dot(b, side), 0.0)
    # Any weights that sum to 1 or less give a lower bound, so a sliver of a triangle cannot overstate it.
    share = 1.0 / maximum(maximum(2.0 * area * area, weight_a + weight_b), 1e-30)
    centre = plus(scaled(a, weight_a * share), weight_b * share, b)
    square, diameter = (weight_a * aa + weight_b * bb) * share - dot(centre, centre), 0.25 * maximum(aa, bb)
    centre = pick(square, diameter, centre, scaled(pick(aa, bb, a, b), 0.5))
    return maximum(square, diameter), plus(new, 1.0, centre)


@inner
def round_three(a: Vector, b: Vector, c: Vector) -> tuple[Lanes, Vector]:
    """The squared radius and centre of the smallest circle round three points."""
    (square, centre), half = _through(a, b, c), scaled(plus(c, -1.0, b), 0.5)
    return maximum(square, dot(half, half)), pick(square, dot(half, half), centre, plus(b, 1.0, half))


@inline
def shear_radius(path: Array, count: int, normal: Vector, tolerance: float, shear: Array) -> Lanes:
    """The radius on a plane. `shear` is (steps, 2 WIDTH) and receives the shear path."""
    return root(shear_circle(path, count, normal, tolerance, shear)[0])


@inner
def shear_circle(path: Array, count: int, normal: Vector, tolerance: float, shear: Array) -> Vector:
    """What `smallest_circle` returns, for the shear path on a plane."""
    first, second = tangents(normal)
    along, across = probe(normal, first), probe(normal, second)
    far, reach = (spread(0.0), spread(0.0)), spread(-1.0)
    for step in range(count):
        place = dot(along, column(path, step)), dot(across, column(path, step))
        put(shear, step, 0, place[:1])
        put(shear, step, WIDTH, place[1:])
        far, reach = pick(dot(place, place), reach, place, far), maximum(dot(place, place), reach)
    return smallest_circle(shear, count, far, tolerance)


@inline
def _furthest(shear: Array, count: int, centre: Vector) -> tuple[Lanes, Vector]:
    reach, place = spread(0.0), centre
    for step in range(count):
        now = cells(shear, step, 0), cells(shear, step, WIDTH)
        arm = plus(now, -1.0, centre)
        place, reach = pick(dot(arm, arm), reach, now, place), maximum(dot(arm, arm), reach)
    return reach, place


@inner
def smallest_circle(shear: Array, count: int, a: Vector, tolerance: float) -> Vector:
    """The squared radius, the centre, and the squared half of the longest chord between its holders.

    This is Elzinga and Hearn's exchange from one point of the path: the furthest replaces one of three.
    """
    b = _furthest(shear, count, a)[1]
    half = scaled(plus(b, -1.0, a), 0.5)
    c, centre, square = b, plus(a, 1.0, half), dot(half, half)
    for _ in range(_MOST_EXCHANGES):
        reach, new = _furthest(shear, count, centre)
        if not lanes_above(reach, square + tolerance):
            break
        (without_c, centre), (without_b, other) = _through(new, a, b), _through(new, a, c)
        centre, partner = pick(without_b, without_c, other, centre), pick(without_b, without_c, c, b)
        with_a, (without_a, other) = maximum(without_b, without_c), _through(new, b, c)
        a, b, c = pick(without_a, with_a, b, a), pick(without_a, with_a, c, partner), new
        centre, square = pick(without_a, with_a, other, centre), maximum(without_a, with_a)
    ab, ac, bc = plus(a, -1.0, b), plus(a, -1.0, c), plus(b, -1.0, c)
    return square, centre, 0.25 * maximum(maximum(dot(ab, ab), dot(ac, ac)), dot(bc, bc))
