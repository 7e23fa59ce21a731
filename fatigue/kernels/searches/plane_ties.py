"""The list of one point's peaks over planes, and which of them tie."""

from typing import NamedTuple

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import maximum, minimum, root
from fatigue.kernels.compiler.vectors import (
    Array,
    Vector,
    cell,
    dot,
)
from fatigue.kernels.searches.landscape import Landscape, height_on, peak_normal_stress, polish

# Peaks within this share of the highest tie with it: the rounding of a five-digit export.
TIE = 1e-4
_EQUAL = 1e-6
_SUMMIT = 0.035  # radians
START_SPACING = 0.025  # radians
# Peaks of equal height within this angle are samples of a level ring.
SAME, _RING_SPACING = 1e-3, 0.15

# How many peaks there are, the column of the highest, and the fixed axis that gives each a mirror image.
Peaks = tuple[int, int, int]


class Survey(NamedTuple):
    """Working arrays. `grid` holds (planes, 3) normals that replace the search, or none.

    `exact` holds a path in float64 with all its steps, and `rough` its needed steps alone. `thin` takes a
    thinned path for the beam.
    """

    beam: Array
    shear: Array
    exact_shear: Array
    grid: Array
    peaks: Array
    exact: Array
    rough: Array
    thin: Array


@inner
def slide_along_ring(land: Landscape, count: int, index: int, peaks: Peaks, survey: Survey) -> Vector:
    """The plane of the largest normal stress near a peak, among those of equal shear radius.

    Peaks only sample a level ring. A slight weight on the normal stress tilts it towards that plane.
    """
    plane, height, shear = peak_normal(survey, index), survey.peaks[0, index], survey.exact_shear
    for other in range(peaks[0]):
        is_near = SAME < angle_between(survey, index, other, peaks[2]) < _RING_SPACING
        if is_near and abs(survey.peaks[0, other] - height) < _EQUAL:
            break
    else:
        return plane
    tilt = 3e-4 / (1.0 + root(dot(land.mean, land.mean)))
    tilted = Landscape(land.stress, land.strain, land.mean, land.peak, (1.0, tilt), False)
    moved = polish(tilted, count, plane, 0.5 * START_SPACING, shear)[1]
    loss = height_on(land, count, plane, shear) - height_on(land, count, moved, shear)
    gain = peak_normal_stress(land, count, moved) - peak_normal_stress(land, count, plane)
    # Sliding off a true peak loses half of the weighted gain; along a ring it loses almost nothing.
    return moved if loss < minimum(_EQUAL, 0.1 * tilt * gain) else plane


@inline
def peak_normal(survey: Survey, index: int) -> Vector:
    """The normal of one peak."""
    return cell(survey.peaks, 1, index), cell(survey.peaks, 2, index), cell(survey.peaks, 3, index)


@inner
def angle_between(survey: Survey, index: int, other: int, axis: int) -> float:
    """The sine of the angle from one peak to another, or to its mirror image if that is nearer."""
    mirrored = survey.peaks[1 + axis, index] * survey.peaks[1 + axis, other] if axis >= 0 else 0.0
    cosine = abs(dot(peak_normal(survey, index), peak_normal(survey, other)) - mirrored) + abs(mirrored)
    return root(maximum(1.0 - cosine * cosine, 0.0))


@inner
def is_tied(survey: Survey, peaks: Peaks, index: int) -> bool:
    """Whether a peak ties with the highest.

    Steps ripple a summit into small peaks, and grid planes are no peaks at all. These must be equal to tie.
    """
    found, highest, axis = peaks
    height, top = survey.peaks[0, index], survey.peaks[0, highest]
    if len(survey.grid) or height < top * (1.0 - TIE):
        return height >= top * (1.0 - _EQUAL)
    for other in range(found):
        if (
            height < survey.peaks[0, other] * (1.0 - _EQUAL)
            and angle_between(survey, index, other, axis) < _SUMMIT
        ):
            return False
    return True
