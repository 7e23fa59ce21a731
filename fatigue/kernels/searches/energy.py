"""Łagoda and Macha's strain energy densities on a given frame, in float64 on the histories as given."""

from math import inf
from typing import NamedTuple

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, doubles, if_above, lane, largest, maximum, minimum, smallest
from fatigue.kernels.compiler.vectors import Array, Vector, cell, dot, pick, plus, put, scaled
from fatigue.kernels.geometry.histories import block, block_steps, earliest_best
from fatigue.kernels.geometry.tensors import Frame, deviator, hydrostatic, probe

# Local maxima of the shear energy within this share of the largest count as tied.
TIE = 0.005
# A shear energy above this share of its peak is still at the peak.
_RESTING = 1.0 - 1e-9
# Rows of a record. Its two columns are the worst over the cycle and the worst at the shear energy's peak.
ENERGY, SHEAR_ENERGY, STEP, RANK, NORMAL, DIRECTION, ROWS = 0, 1, 2, 3, 4, 7, 10


class Loading(NamedTuple):
    """One point's histories and weights, or a chunk's with points along the first axis.

    Attributes
    ----------
    stress, strain : (steps, 6). For Hooke's law the strain is the stress again.
    weights : (4,) beta, kappa, and the compliances that scale the deviator and hydrostatic part of `strain`.
    """

    stress: Array
    strain: Array
    weights: Array


def new_records(points: int) -> Array:
    """Return unfilled (points, ROWS, 2) records."""
    return np.empty((points, ROWS, 2))


@inline
def loading_at(loading: Loading, index: int) -> Loading:
    """One point of a chunk."""
    return Loading(loading.stress[index], loading.strain[index], loading.weights[index])


@inline
def clear(record: Array) -> None:
    """Forget every frame."""
    record[ENERGY, 0] = record[ENERGY, 1] = -inf


@inline
def signed_energy(stress: Lanes, strain: Lanes) -> Lanes:
    """0.5 stress strain (sgn stress + sgn strain) / 2, eq. 3.4.1."""
    return 0.5 * (maximum(stress, 0.0) * maximum(strain, 0.0) - minimum(stress, 0.0) * minimum(strain, 0.0))


@inline
def _resolve(history: Array, start: int, probes: tuple[Vector, ...], shape: float, volume: float) -> Vector:
    """The shear, and the normal components on both planes of a frame, for a block of steps."""
    now = block(history, start)
    tensor, mean = deviator(now), volume * hydrostatic(now)
    return (
        shape * dot(probes[0], tensor),
        shape * dot(probes[1], tensor) + mean,
        shape * dot(probes[2], tensor) + mean,
    )


@inner
def record_frame(loading: Loading, frame: Frame, both_planes: bool, rank: float, record: Array) -> None:
    """Enter a frame, and with `both_planes` its twin (direction, normal), if it is the worst yet.

    `rank` is kept with it: the caller's measure of how critical the frame is.
    """
    n, s = frame
    probes = probe(n, s), probe(n, n), probe(s, s)
    beta, kappa, shape, volume = (
        loading.weights[0],
        loading.weights[1],
        loading.weights[2],
        loading.weights[3],
    )
    low, high = scaled((inf, inf, inf), doubles(1.0)), scaled((-inf, -inf, -inf), doubles(1.0))
    for start in range(0, len(loading.stress), WIDTH):
        a, b, c = _resolve(loading.strain, start, probes, shape, volume)
        low = minimum(low[0], a), minimum(low[1], b), minimum(low[2], c)
        high = maximum(high[0], a), maximum(high[1], b), maximum(high[2], c)
    twice_mid = (
        smallest(low[0]) + largest(high[0]),
        smallest(low[1]) + largest(high[1]),
        smallest(low[2]) + largest(high[2]),
    )
    # Each lane keeps its worst step: the energy, the shear energy, the step, and the lead of the twin.
    over_cycle = at_peak = scaled((-inf, -inf, 0.0, 0.0), doubles(1.0))
    for start in range(0, len(loading.stress), WIDTH):
        stress = _resolve(loading.stress, start, probes, 1.0, 1.0)
        strain = plus(_resolve(loading.strain, start, probes, shape, volume), -0.5, twice_mid)
        shear, first = signed_energy(stress[0], strain[0]), kappa * signed_energy(stress[1], strain[1])
        second = kappa * signed_energy(stress[2], strain[2]) if both_planes else first
        steps = block_steps(loading.stress, start)
        entry = beta * shear + maximum(first, second), shear, steps, second - first
        over_cycle = pick(entry[0], over_cycle[0], entry, over_cycle)
        # The shear may rest at its peak while the normal stress moves; then the worst such step counts.
        worse = pick(entry[0], at_peak[0], entry, at_peak)
        at_peak = pick(shear * _RESTING, at_peak[1], entry, pick(at_peak[1] * _RESTING, shear, at_peak, worse))
    resting = if_above(largest(at_peak[1]) * _RESTING, at_peak[1], -inf, at_peak[0])
    for kind in range(2):
        energies, shears, steps, lead = (resting, *at_peak[1:]) if kind else over_cycle
        worst = earliest_best(energies, steps)
        if lane(energies, worst) > cell(record, ENERGY, kind):
            found = lane(energies, worst), beta * lane(shears, worst), lane(steps, worst), rank
            put(record, ENERGY, kind, found)
            put(record, NORMAL, kind, s + n if lane(lead, worst) > 0.0 else n + s)
