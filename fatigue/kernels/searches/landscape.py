"""The functions of a plane whose peaks Findley, Matake and E1 look for."""

from typing import NamedTuple

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    doubles,
    if_above,
    largest,
    maximum,
    minimum,
    root,
    spread,
)
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cell,
    cells,
    column,
    columns,
    dot,
    dot_plus,
    plus,
    put,
    scaled,
)
from fatigue.kernels.geometry.circle import shear_radius
from fatigue.kernels.geometry.histories import midway
from fatigue.kernels.geometry.tensors import HUGE, probe, tangents, unit
from fatigue.kernels.searches.circle_peaks import circle_on

_CONVERGED = 1e-6  # radians


class Landscape(NamedTuple):
    """A function of the plane for one point, in radii of its path.

    With `energy` it is the largest normal stress x normal strain about its mid, where the strain is
    weights . (deviatoric, hydrostatic part); else it is weights . (shear radius, largest normal stress).
    """

    stress: Array
    strain: Array
    mean: Vector
    peak: float
    weights: Vector
    energy: bool


@inline
def _energy(stress: Lanes, strain: Lanes) -> Lanes:
    # Where the energy is not positive, the slope of its worse factor leads to where it may be.
    return if_above(minimum(stress, strain), 0.0, stress * strain, minimum(stress, strain))


@inner
def _rough_energy(land: Landscape, count: int, planes: Vector, strains: Array) -> Lanes:
    m = probe(planes, planes)
    stretch, mean = scaled(m, land.weights[0]), dot_plus(m, land.mean, land.peak)
    best, high, low = spread(-HUGE), spread(-HUGE), spread(HUGE)
    for step in range(count):
        strain = dot_plus(
            stretch, column(land.strain, step), spread(land.weights[1]) * cell(land.strain, 5, step)
        )
        put(strains, step, 0, (strain,))
        low, high = minimum(low, strain), maximum(high, strain)
    for step in range(count):
        stress = dot_plus(m, column(land.stress, step), mean + cell(land.stress, 5, step))
        best = maximum(best, _energy(stress, cells(strains, step, 0) - 0.5 * (low + high)))
    return best


@inner
def rough_heights(land: Landscape, count: int, planes: Vector, tolerance: float, shear: Array) -> Lanes:
    """The function on a plane a lane, in float32. `shear` is working space, as for `shear_radius`."""
    if land.energy:
        return _rough_energy(land, count, planes, shear)
    m, high = probe(planes, planes), spread(-HUGE)
    for step in range(count if land.weights[1] else 1):
        high = maximum(high, dot_plus(m, column(land.stress, step), cell(land.stress, 5, step)))
    radius = shear_radius(land.stress, count, planes, tolerance, shear)
    return land.weights[0] * radius + land.weights[1] * (high + dot(m, land.mean))


@inner
def peak_normal_stress(land: Landscape, count: int, plane: Vector) -> float:
    """The largest normal stress on one plane of a float64 path, less the peak hydrostatic stress."""
    m, high = probe(plane, plane), doubles(-HUGE)
    for start in range(0, count, WIDTH):
        high = maximum(high, dot_plus(m, columns(land.stress, start), cells(land.stress, 5, start)))
    return largest(high) + dot(m, land.mean)


@inner
def _exact_energy(land: Landscape, count: int, plane: Vector, strains: Array) -> float:
    m = probe(plane, plane)
    stretch, mean = scaled(m, land.weights[0]), dot_plus(m, land.mean, land.peak)
    best, high, low = doubles(-HUGE), doubles(-HUGE), doubles(HUGE)
    for start in range(0, count, WIDTH):
        strain = dot_plus(
            stretch, columns(land.strain, start), land.weights[1] * cells(land.strain, 5, start)
        )
        put(strains, 0, start, (strain,))
        low, high = minimum(low, strain), maximum(high, strain)
    mid = midway(low, high)
    for start in range(0, count, WIDTH):
        stress = dot_plus(m, columns(land.stress, start), mean + cells(land.stress, 5, start))
        best = maximum(best, _energy(stress, cells(strains, 0, start) - mid))
    return largest(best)


@inner
def height_on(land: Landscape, count: int, plane: Vector, shear: Array) -> float:
    """The function on one plane of a float64 path. `shear` is working space, as for `circle_on`."""
    if land.energy:
        return _exact_energy(land, count, plane, shear)
    height = land.weights[0] * root(circle_on(land.stress, count, plane, shear)[0])
    return height + land.weights[1] * peak_normal_stress(land, count, plane) if land.weights[1] else height


@inner
def _vertex(land: Landscape, count: int, place: Vector, shear: Array) -> tuple[float, Vector]:
    return height_on(land, count, unit(place), shear), place


@inner
def polish(land: Landscape, count: int, plane: Vector, size: float, shear: Array) -> tuple[float, Vector]:
    """Climb to a peak by Nelder and Mead's simplex, whose first `size` is in radians."""
    u, v = tangents(plane)
    best = _vertex(land, count, plane, shear)
    next_best = _vertex(land, count, plus(plane, size, u), shear)
    worst = _vertex(land, count, plus(plane, size, v), shear)
    for _ in range(300):
        if worst[0] > next_best[0]:
            worst, next_best = next_best, worst
        if next_best[0] > best[0]:
            next_best, best = best, next_best
        if worst[0] > next_best[0]:
            worst, next_best = next_best, worst
        far, near = plus(worst[1], -1.0, best[1]), plus(next_best[1], -1.0, best[1])
        if dot(far, far) + dot(near, near) < _CONVERGED**2:
            break
        away = plus(scaled(near, 0.5), -1.0, far)
        trial = _vertex(land, count, plus(worst[1], 2.0, away), shear)
        if trial[0] > best[0]:
            further = _vertex(land, count, plus(worst[1], 3.0, away), shear)
            worst = further if further[0] > trial[0] else trial
        elif trial[0] > next_best[0]:
            worst = trial
        else:
            trial = _vertex(land, count, plus(worst[1], 1.5 if trial[0] > worst[0] else 0.5, away), shear)
            if trial[0] <= worst[0]:
                trial = _vertex(land, count, plus(best[1], 0.5, far), shear)
                next_best = _vertex(land, count, plus(best[1], 0.5, near), shear)
            worst = trial
    return best[0], unit(best[1])
