"""Critical planes of the criteria that look at a plane before a direction: Findley, Matake and E1."""

from math import cos, inf, pi, sin

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import maximum, root
from fatigue.kernels.compiler.vectors import Array, Vector, column, dot, plus, put, scaled
from fatigue.kernels.geometry.paths import PEAK, RADIUS, Paths, furthest
from fatigue.kernels.geometry.tensors import cross, principal_axes, probe, tangents, unit
from fatigue.kernels.searches.circle_peaks import circle_on, forget_holders
from fatigue.kernels.searches.energy import Loading, clear, loading_at, new_records, record_frame
from fatigue.kernels.searches.energy_estimate import Point, point_at
from fatigue.kernels.searches.energy_pairs import score
from fatigue.kernels.searches.landscape import Landscape, peak_normal_stress
from fatigue.kernels.searches.plane_peaks import LEAST_ENERGY, exact_landscape, find_peaks, new_survey
from fatigue.kernels.searches.plane_ties import TIE, Survey, is_tied, peak_normal, slide_along_ring
from readers.field import Floats

# Above this many radii, a mean stress makes the peak a narrow ridge that the beam alone cannot follow.
_LARGE_MEAN = 3.0
_DIRECTIONS = 360


def shear_and_normal_stress(
    stress: Floats, paths: Paths, weights: Floats, grid: Floats | None
) -> tuple[Floats, Floats, Floats]:
    """Find the plane of the largest weighted sum of shear radius and peak normal stress.

    Parameters
    ----------
    weights : (2, points). Where the second is 0, the tied plane of the largest normal stress is taken.
    grid : (planes, 3) normals to try in place of the search.

    Returns
    -------
    The (points,) shear radius and peak normal stress in MPa, and the (points, 3) normals.
    """
    outcome = np.empty((5, len(paths.counts)))
    _shear_and_normal_stress(stress, *paths, weights, new_survey(paths.tables, grid), outcome)
    return outcome[0], outcome[1], outcome[2:].T.copy()


@kernel
def _shear_and_normal_stress(
    stress: Array,
    tables: Array,
    counts: Array,
    origins: Array,
    weights: Array,
    survey: Survey,
    outcome: Array,
) -> None:
    for point in range(len(tables)):
        path, centre, radius = tables[point], column(origins[point], 0), origins[point, RADIUS, 0]
        plane, steps, peak = principal_axes(centre)[0], stress.shape[1], origins[point, PEAK, 0]
        if radius == 0.0:
            put(outcome, 0, point, (0.0, peak + dot(probe(plane, plane), centre), *plane))
            continue
        land = Landscape(
            path, path, scaled(centre, 1.0 / radius), 0.0, (weights[0, point], weights[1, point]), False
        )
        value_only = 0.0 < weights[1, point] ** 2 * (1e-30 + dot(land.mean, land.mean)) < _LARGE_MEAN**2
        exact = exact_landscape(land, stress[point], stress[point], origins[point], survey)
        peaks = find_peaks(land, counts[point], exact, steps, value_only, survey)
        worst, chosen = -inf, peaks[1]
        for index in range(peaks[0] if weights[1, point] == 0.0 else 0):
            if is_tied(survey, peaks, index):
                m = probe(peak_normal(survey, index), peak_normal(survey, index))
                tension = furthest(path, path.shape[1], m, 1.0)[0] + dot(m, land.mean)
                worst, chosen = (tension, index) if tension > worst else (worst, chosen)
        plane = peak_normal(survey, chosen)
        forget_holders(exact.stress, survey.exact_shear)
        if weights[1, point] == 0.0 and not len(survey.grid):
            plane = slide_along_ring(exact, steps, chosen, peaks, survey)
        worst = peak_normal_stress(exact, steps, plane)
        shear = root(circle_on(exact.stress, steps, plane, survey.exact_shear)[0])
        put(outcome, 0, point, (radius * shear, peak + radius * worst, *plane))


def normal_energy_frames(
    paths: Paths, loading: Loading, grid: Floats | None, directions: int | None
) -> Array:
    """Return the records (see `energy`) on the planes of the largest normal energy.

    A record stays at -inf where no plane has a positive one. `grid` holds (planes, 3) normals to try in place
    of the search, and `directions` is then the number of directions in a full turn.
    """
    records, energies = new_records(len(paths.counts)), np.empty(directions or _DIRECTIONS)
    _normal_energy_frames(*paths, loading, new_survey(paths.tables, grid), energies, records)
    return records


@inline
def _direction(plane: Vector, angle: float) -> Vector:
    """As in Romanowicz's eq. 3.3.3, the angle starts from the direction that is level with the xy plane."""
    level = (-plane[1], plane[0], 0.0)
    u = unit(level) if dot(level, level) > 1e-20 else tangents(plane)[0]
    return plus(scaled(u, cos(angle)), sin(angle), cross(plane, u))


@inner
def _shear_energy(point: Point, plane: Vector, angle: float) -> float:
    return score(point, point.strain.shape[1], probe(plane, _direction(plane, angle)))[0]


@inner
def _refine(point: Point, plane: Vector, angle: float, reach: float) -> tuple[float, float]:
    best = _shear_energy(point, plane, angle)
    while reach > 1e-5:
        reach *= 0.5
        for trial in (angle - reach, angle + reach):
            energy = _shear_energy(point, plane, trial)
            if energy > best:
                best, angle = energy, trial
    return best, angle


@inner
def _record_directions(
    point: Point, loading: Loading, plane: Vector, refined: bool, energies: Array, record: Array
) -> None:
    """Record the tied directions of the largest shear energy on a plane."""
    count, spacing, best = len(energies), 2.0 * pi / len(energies), 0.0
    for index in range(count):
        energies[index] = _shear_energy(point, plane, index * spacing)
        best = maximum(best, energies[index])
    for recording in (False, True):
        for index in range(count):
            if energies[index] >= maximum(
                0.98 * best, maximum(energies[index - 1], energies[(index + 1) % count])
            ):
                energy, angle = _refine(point, plane, index * spacing, spacing if refined else 0.0)
                best = maximum(best, energy)
                if recording and energy >= (1.0 - TIE) * best:
                    record_frame(loading, (plane, _direction(plane, angle)), False, energy, record)


@kernel
def _normal_energy_frames(
    tables: Array,
    counts: Array,
    origins: Array,
    loading: Loading,
    survey: Survey,
    energies: Array,
    records: Array,
) -> None:
    for index in range(len(tables)):
        point, radius = point_at(tables, counts, origins, index), origins[index, RADIUS, 0]
        clear(records[index])
        if radius == 0.0:
            continue
        weights = 1.0, loading.weights[index, 3] / loading.weights[index, 2]
        land = Landscape(point.stress, point.strain, point.mean, point.peak, weights, True)
        exact = exact_landscape(land, loading.stress[index], loading.strain[index], origins[index], survey)
        peaks = find_peaks(land, point.kept, exact, loading.stress.shape[1], False, survey)
        last = (0.0, 0.0, 0.0)
        for peak in range(peaks[0] if survey.peaks[0, peaks[1]] >= LEAST_ENERGY else 0):
            plane = peak_normal(survey, peak)
            if is_tied(survey, peaks, peak) and abs(dot(plane, last)) < 1.0 - 1e-9:
                _record_directions(
                    point, loading_at(loading, index), plane, len(survey.grid) == 0, energies, records[index]
                )
                last = plane
