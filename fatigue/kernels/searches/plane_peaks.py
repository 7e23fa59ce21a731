"""The peaks over planes of the shear radius plus normal stress, or of the normal energy.

A beam search (see `beam`) narrows the planes down. Where the angle matters as well as the value, each peak is
then converged in float64 on the history as given, since ties turn on differences of one part in a million.
"""

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    maximum,
    minimum,
    root,
)
from fatigue.kernels.compiler.vectors import (
    Array,
    dot,
    put,
)
from fatigue.kernels.geometry.paths import fixed_axis, pad, scratch, write_steps
from fatigue.kernels.geometry.thinning import thinned
from fatigue.kernels.searches.beam import (
    FIRST_REACH,
    SCORE,
    best_cell,
    first_cells,
    halved,
    keep_best,
    new_beam,
    normal,
    normals,
    split,
)
from fatigue.kernels.searches.circle_peaks import climb_circle, forget_holders, new_shear
from fatigue.kernels.searches.landscape import Landscape, height_on, polish, rough_heights
from fatigue.kernels.searches.plane_starts import (
    MOST_CHORD_STEPS,
    SPIRAL_FIRST,
    add_chords,
    add_spirals,
    choose_starts,
    without_chords,
)
from fatigue.kernels.searches.plane_ties import (
    START_SPACING,
    TIE,
    Peaks,
    Survey,
    peak_normal,
)

# A normal energy below this, in radii of stress x strain, is rounding error and picks no plane.
LEAST_ENERGY = 1e-4
_LEVELS = 7
# Above that many cells it pays to thin the path, by this many radii for each squared radian of their reach.
_MANY_CELLS, _THINNING = 48, 0.25
_MOST_SPLIT, _MOST_SPLIT_FOR_VALUE = 512, 64


def new_survey(tables: Array, grid: Array | None) -> Survey:
    """Return working arrays for the paths in `tables`."""
    grid, steps = np.empty((0, 3)) if grid is None else grid, tables.shape[2]
    peaks = np.empty((4, max(4 * _MOST_SPLIT, len(grid))))
    exact, rough = np.empty((2, *tables.shape[1:]))
    shears = scratch(steps, 2 * WIDTH), new_shear(steps)
    return Survey(new_beam(_MOST_SPLIT, 3), *shears, grid, peaks, exact, rough, scratch(6, steps))


@inline
def _is_radius(land: Landscape) -> bool:
    return land.weights[1] == 0.0 and not land.energy


@inline
def _by_chords(land: Landscape, count: int) -> bool:
    """Whether the peaks that two steps hold come from a list of chords."""
    return _is_radius(land) and 2 < count <= MOST_CHORD_STEPS


@inline
def _on_table(land: Landscape, table: Array) -> Landscape:
    return Landscape(table, table[len(table) - 6 :], land.mean, land.peak, land.weights, land.energy)


@inner
def exact_landscape(
    land: Landscape, stress: Array, strain: Array, origins: Array, survey: Survey
) -> Landscape:
    """The same function on the histories as given."""
    for part in range(origins.shape[1]):
        write_steps(strain if part else stress, survey.exact, origins, part)
    pad(survey.exact, len(stress))
    return _on_table(land, survey.exact)


@inline
def _margin(land: Landscape, best: float, reach: float) -> float:
    """How far below the peak a plane may lie that is `reach` radians from it."""
    load = 1.0 + root(dot(land.mean, land.mean))
    if land.energy:
        # The mid strain has ridges, so a part of the fall is linear in the angle.
        return (6.0 * abs(best) + 2.0 * load) * reach * reach + (0.2 * reach + 2.0 * TIE) * abs(best)
    # The radius alone falls in proportion to its peak, which the best cell nearly has.
    size = (
        minimum(best * (1.0 + 3.0 * reach * reach), 1.0)
        if _is_radius(land)
        else land.weights[0] + land.weights[1] * load
    )
    return 2.0 * size * reach * reach + 2.0 * TIE


@inner
def _narrow(land: Landscape, count: int, value_only: bool, axis: int, survey: Survey) -> tuple[int, float]:
    """Run the beam; return how many cells are left, and their reach."""
    beam, size, reach = survey.beam, first_cells(survey.beam, axis), FIRST_REACH
    most, levels = (_MOST_SPLIT_FOR_VALUE, _LEVELS - 1) if value_only else (_MOST_SPLIT, _LEVELS)
    levels -= _is_radius(land)
    for level in range(levels):
        # Coarse cells need only rough circles. Their squared radius may be this much too small.
        rough = 0.5 * reach * reach if _is_radius(land) else 0.0
        tolerance = maximum(rough, 1e-4) if level < _LEVELS - 1 else 1e-5
        loss = _THINNING * reach * reach if _is_radius(land) and size > _MANY_CELLS else 0.0
        path, steps = thinned(land.stress, count, loss, survey.thin) if loss else (land.stress, count)
        seen = Landscape(path, land.strain, land.mean, land.peak, land.weights, land.energy)
        for start in range(0, size, WIDTH):
            put(
                beam,
                SCORE,
                start,
                (rough_heights(seen, steps, normals(beam, start), tolerance, survey.shear),),
            )
        margin = (
            _margin(land, best_cell(beam, size)[0], reach) + 0.6 * rough + (loss if steps < count else 0.0)
        )
        size = keep_best(beam, size, margin, size)
        # A level ring has more cells than this, and needs them all.
        if (
            _by_chords(land, count)
            and level >= 3
            and size < halved(_MOST_SPLIT >> (levels - 1 - level), axis)
        ):
            size = without_chords(land.stress, count, beam, size, survey.shear)
        # A wide plateau is better covered whole and coarsely than in part and finely.
        if level == levels - 1 or (level >= 3 and size > halved(_MOST_SPLIT, axis) and not land.energy):
            break
        size = keep_best(beam, size, margin, halved(most, axis)) if size > halved(most, axis) else size
        size, reach = split(beam, size, level), 0.5 * reach
    return size, reach


@inner
def _converge(land: Landscape, steps: int, first: int, stop: int, size: float, survey: Survey) -> int:
    """Replace some starts by their peaks, unless `size` is 0; return the highest of all peaks so far."""
    highest = 0
    forget_holders(land.stress, survey.exact_shear)
    for index in range(first, stop):
        height, plane = 0.0, peak_normal(survey, index)
        if size == 0.0:
            height = height_on(land, steps, plane, survey.exact_shear)
        elif _is_radius(land):
            height, plane = climb_circle(land.stress, steps, plane, survey.exact_shear)
        else:
            # A simplex can collapse on a ridge of the energy, and a fresh one gets past that.
            for _ in range(1 + land.energy):
                height, plane = polish(land, steps, plane, size, survey.exact_shear)
        put(survey.peaks, 0, index, (height, *plane))
    for index in range(stop):
        highest = index if survey.peaks[0, index] > survey.peaks[0, highest] else highest
    return highest


@inner
def find_peaks(
    land: Landscape, count: int, exact: Landscape, steps: int, value_only: bool, survey: Survey
) -> Peaks:
    """Fill `survey.peaks` with (height, normal) columns. `count` and `steps` go with the landscapes."""
    peaks, found = survey.peaks, len(survey.grid)
    for index in range(found):
        put(peaks, 1, index, (survey.grid[index, 0], survey.grid[index, 1], survey.grid[index, 2]))
    if found:
        return found, _converge(exact, steps, 0, found, 0.0, survey), -1
    axis = fixed_axis(land.stress, count, land.mean)
    axis = axis if axis == fixed_axis(land.strain, count, land.mean) else -1
    size, reach = _narrow(land, count, value_only, axis, survey)
    height, index = best_cell(survey.beam, size)
    if value_only or (land.energy and height < LEAST_ENERGY):
        put(peaks, 0, 0, (height, *normal(survey.beam, index)))
        return 1, 0, axis
    plateau = size > halved(_MOST_SPLIT, axis)
    # Climbs on the radius alone are quick, so they can start closer together.
    spacing = maximum(0.0 if _is_radius(land) else START_SPACING, 2.0 * reach)
    found = choose_starts(survey.beam, size, reach, spacing, plateau, peaks)
    # Redundant steps can move a peak's angle, which matters unless the path is straight or on a plateau.
    if count < steps and (count <= 2 or plateau):
        for row in range(len(survey.rough)):
            for step in range(count):
                survey.rough[row, step] = land.stress[row, step]
        pad(survey.rough, count)
        exact, steps = _on_table(land, survey.rough), count
    highest = _converge(exact, steps, 0, found, 0.5 * reach, survey)
    size = found
    if land.energy and count > 2:
        size = add_spirals(survey, found, highest, axis)
    elif _by_chords(land, count):
        size = add_chords(land.stress, count, peaks[0, highest], peaks, found)
    return size, _converge(exact, steps, found, size, 0.5 * SPIRAL_FIRST, survey), axis
