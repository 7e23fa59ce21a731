"""Łagoda and Macha's strain energy densities on a given frame, in float64 on the histories as given."""

from math import inf
from typing import NamedTuple

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, doubles, if_above, lane, largest, maximum, minimum
from fatigue.kernels.compiler.vectors import Array, Vector, cell, dot, plus, put, scaled
from fatigue.kernels.geometry.histories import block, block_steps, earliest_best, midway
from fatigue.kernels.geometry.tensors import Frame, components, deviator, hydrostatic, probe

# Local maxima of the shear energy within this share of the largest count as tied.
TIE = 0.005
# A shear energy above this share of its peak is still at the peak.
_RESTING = 1.0 - 1e-9
# Rows of a record, which is a table of one column.
ENERGY, SHEAR_ENERGY, STEP, RANK, NORMAL, DIRECTION, ROWS = 0, 1, 2, 3, 4, 7, 10


class Loading(NamedTuple):
    """One point's histories and weights, or a chunk's with points along the first axis.

    Attributes
    ----------
    stress, strain : (steps, 6).
    weights : (4,) beta, kappa, and the compliances that scale the deviator and hydrostatic part of `strain`.
    hooke : the strain is the stress again.
    at_peak : a frame counts with its energy at the peak of its shear energy, and not with its largest.
    """

    stress: Array
    strain: Array
    weights: Array
    hooke: bool
    at_peak: bool


def new_records(points: int) -> Array:
    """Return unfilled (points, ROWS, 1) records."""
    return np.empty((points, ROWS, 1))


@inline
def loading_at(loading: Loading, index: int) -> Loading:
    """One point of a chunk."""
    return Loading(
        loading.stress[index], loading.strain[index], loading.weights[index], loading.hooke, loading.at_peak
    )


@inline
def clear(record: Array) -> None:
    """Forget every frame."""
    record[ENERGY, 0] = -inf


@inline
def signed_energy(stress: Lanes, strain: Lanes) -> Lanes:
    """0.5 stress strain (sgn stress + sgn strain) / 2, eq. 3.4.1."""
    return 0.5 * (maximum(stress, 0.0) * maximum(strain, 0.0) - minimum(stress, 0.0) * minimum(strain, 0.0))


@inline
def _resolve(tensor: Vector, probes: tuple[Vector, ...], shape: float, volume: float) -> Vector:
    """The shear, and the normal components on both planes of a frame."""
    distortion, mean = deviator(tensor), volume * hydrostatic(tensor)
    return (
        shape * dot(probes[0], distortion),
        shape * dot(probes[1], distortion) + mean,
        shape * dot(probes[2], distortion) + mean,
    )


@inner
def _mid_strains(loading: Loading, probes: tuple[Vector, ...]) -> Vector:
    low, high = scaled((inf, inf, inf), doubles(1.0)), scaled((-inf, -inf, -inf), doubles(1.0))
    for start in range(0, len(loading.strain), WIDTH):
        a, b, c = _resolve(block(loading.strain, start), probes, loading.weights[2], loading.weights[3])
        low = minimum(low[0], a), minimum(low[1], b), minimum(low[2], c)
        high = maximum(high[0], a), maximum(high[1], b), maximum(high[2], c)
    return midway(low[0], high[0]), midway(low[1], high[1]), midway(low[2], high[2])


@inline
def _energies(
    stress: Vector, strain: Vector, probes: tuple[Vector, ...], mid: Vector, weights: Array
) -> Vector:
    """The shear energy, and kappa times the normal energy on each of the two planes."""
    forces, swings = (
        _resolve(stress, probes, 1.0, 1.0),
        plus(_resolve(strain, probes, weights[2], weights[3]), -1.0, mid),
    )
    first, second = signed_energy(forces[1], swings[1]), signed_energy(forces[2], swings[2])
    return signed_energy(forces[0], swings[0]), weights[1] * first, weights[1] * second


@inner
def record_frame(loading: Loading, frame: Frame, both_planes: bool, rank: float, record: Array) -> None:
    """Enter a frame, and with `both_planes` its twin (direction, normal), if it is the worst yet.

    `rank` is kept with it: the caller's measure of how critical the frame is.
    """
    n, s = frame
    probes = probe(n, s), probe(n, n), probe(s, s)
    mid, beta = _mid_strains(loading, probes), loading.weights[0]
    worst = peak = steps = doubles(-inf)
    # The shear may rest at its peak while the normal stress moves; then the worst such step counts.
    for _ in range(1 + loading.at_peak):
        worst, least = doubles(-inf), largest(peak) * _RESTING
        for start in range(0, len(loading.stress), WIDTH):
            stress = block(loading.stress, start)
            strain = stress if loading.hooke else block(loading.strain, start)
            shear, first, second = _energies(stress, strain, probes, mid, loading.weights)
            energy = if_above(
                least, shear, -inf, beta * shear + (maximum(first, second) if both_planes else first)
            )
            steps = if_above(energy, worst, block_steps(loading.stress, start), steps)
            worst, peak = maximum(energy, worst), maximum(shear, peak)
    if largest(worst) > cell(record, ENERGY, 0):
        step = int(lane(steps, earliest_best(worst, steps)))
        now = components(loading.stress, step), components(loading.strain, step)
        parts = _energies(now[0], now[1], probes, mid, loading.weights)
        put(record, ENERGY, 0, (largest(worst), beta * parts[0], step, rank))
        put(record, NORMAL, 0, s + n if both_planes and parts[2] > parts[1] else n + s)
