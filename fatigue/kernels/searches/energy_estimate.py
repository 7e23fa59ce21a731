"""One point's paths, and an estimate that spares most tied frames the float64 sums of `energy`."""

from typing import NamedTuple

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, if_above, largest, maximum, minimum, spread
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cells,
    column,
    columns,
    dot,
    dot_plus,
    plus,
    scaled,
)
from fatigue.kernels.geometry.paths import PEAK, RADIUS
from fatigue.kernels.geometry.tensors import HUGE, Frame, probe
from fatigue.kernels.searches.energy import Loading, signed_energy

# A strain path this near to the stress path, in radii, is elastic but for rounding.
_ELASTIC = 1e-3
# More than float32 loses, as a share of the largest terms.
_ROUNDING = 1e-6


class Point(NamedTuple):
    """One point's paths. In radii, the stress is `mean` + a column of `stress`, and `peak` + its row 5.

    `unit` is the product of the radii of stress and strain.
    """

    stress: Array
    strain: Array
    mean: Vector
    peak: float
    unit: float
    kept: int
    elastic: bool


@inner
def point_at(tables: Array, counts: Array, origins: Array, index: int) -> Point:
    """One point of a chunk's paths, which may hold no strain of their own."""
    stress = tables[index]
    strain, radius = stress[len(stress) - 6 :], origins[index, RADIUS, 0]
    apart = spread(0.0)
    for start in range(0, stress.shape[1] if len(stress) > 6 else 0, WIDTH):
        difference = plus(columns(stress, start), -1.0, columns(strain, start))
        apart = maximum(apart, dot(difference, difference))
    shrink, unit = (
        1.0 / radius if radius > 0.0 else 1.0,
        radius * origins[index, RADIUS, origins.shape[2] - 1],
    )
    mean, peak = scaled(column(origins[index], 0), shrink), origins[index, PEAK, 0] * shrink
    return Point(stress, strain, mean, peak, unit, counts[index], largest(apart) < _ELASTIC**2)


@inline
def _resolve(path: Array, start: int, probes: tuple[Vector, ...], volume: float) -> Vector:
    steps, mean = columns(path, start), volume * cells(path, 5, start)
    return dot(probes[0], steps), dot_plus(probes[1], steps, mean), dot_plus(probes[2], steps, mean)


@inner
def estimate(point: Point, loading: Loading, frame: Frame, value: float) -> float:
    """No less than the energy that a frame and its twin enter in a record.

    `value` is the frame's largest shear stress x strain swing. The unit is `point.unit` x `weights[2]`.
    """
    (n, s), weights = frame, loading.weights
    probes = probe(n, s), probe(n, n), probe(s, s)
    beta, kappa, volume = weights[0], weights[1], weights[3] / weights[2]
    low = high = _resolve(point.strain, 0, probes, volume)
    depth = spread(0.0)
    for start in range(0, point.strain.shape[1], WIDTH):
        a, b, c = _resolve(point.strain, start, probes, volume)
        low = minimum(low[0], a), minimum(low[1], b), minimum(low[2], c)
        high = maximum(high[0], a), maximum(high[1], b), maximum(high[2], c)
        depth = minimum(depth, minimum(cells(point.stress, 5, start), cells(point.strain, 5, start)))
    low = scaled(low, -1.0)
    mid = (
        largest(high[0]) - largest(low[0]),
        largest(high[1]) - largest(low[1]),
        largest(high[2]) - largest(low[2]),
    )
    mean = (
        dot(probes[0], point.mean),
        dot_plus(probes[1], point.mean, point.peak),
        dot_plus(probes[2], point.mean, point.peak),
    )
    worst, least_shear = spread(-HUGE), 0.4999 * value if loading.at_peak else -HUGE
    for start in range(0, point.strain.shape[1], WIDTH):
        stress = plus(_resolve(point.stress, start, probes, 1.0), 1.0, mean)
        strain = plus(_resolve(point.strain, start, probes, volume), -0.5, mid)
        shear = signed_energy(stress[0], strain[0])
        normal = maximum(
            kappa * signed_energy(stress[1], strain[1]), kappa * signed_energy(stress[2], strain[2])
        )
        worst = maximum(worst, if_above(shear, least_shear, beta * shear + normal, -HUGE))
    span = 2.0 + largest(-1.0 * depth)
    error = _ROUNDING * (abs(beta) + abs(kappa)) * (span + abs(mean[0]) + abs(mean[1]) + abs(mean[2])) * span
    return largest(worst) + error * maximum(abs(volume), 1.0)
