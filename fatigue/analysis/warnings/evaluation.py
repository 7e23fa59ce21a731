"""Warnings about a finished evaluation: doubtful input, and criteria used outside their range."""

from collections.abc import Iterator

import numpy as np

from fatigue.analysis.counting.warnings import count_warnings
from fatigue.analysis.places import at_how_many, in_brackets
from fatigue.analysis.result import Result
from fatigue.analysis.shakedown import has_shaken_down
from fatigue.analysis.warnings.doubtful_setup import setup_doubts
from fatigue.analysis.warnings.materials import material_warnings
from fatigue.analysis.warnings.transient import transient_warnings
from fatigue.analysis.warnings.verdict import verdict_warnings
from fatigue.criteria.table import CRITERIA
from fatigue.materials.layers import plain_materials
from readers.field import StressField

_LOOKS_LIKE_PASCALS = 2e4


def cautions(result: Result) -> list[str]:
    return [
        *setup_doubts(result.setup),
        *transient_warnings(result),
        *_stress_level(result),
        *_strain(result),
        *material_warnings(result.setup),
        *_criteria(result),
        *verdict_warnings(result),
        *count_warnings(result),
    ]


def _stress_level(result: Result) -> Iterator[str]:
    peak = result.peak_von_mises
    if peak.max() > _LOOKS_LIKE_PASCALS:
        found = f"The von Mises stress reaches {peak.max():.3g} MPa, far above the strength of any steel."
        yield f"{found} {_unit_advice(result.field)}"
        return
    if has_shaken_down(result.field):
        return
    strength = result.limits.static_strength
    over = np.flatnonzero(peak > strength)
    if len(over):
        worst = over[np.argmax(peak[over] / strength[over])]
        known = all(steel.yield_strength for steel in plain_materials(result.setup.material))
        yield (
            f"The von Mises stress exceeds the {'yield' if known else 'yield or tensile'} strength"
            f"{at_how_many(result.field, len(over))}. It reaches {peak[worst]:.4g} MPa against a strength of "
            f"{strength[worst]:.4g} MPa{in_brackets(result.field, worst)}. "
            "The criteria assume elastic behaviour."
        )
    # Steels seldom yield below 1.3 times their bending limit.
    elif (doubtful := np.isnan(strength) & (peak > 1.3 * result.limits.bending)).any():
        yield (
            f"The von Mises stress reaches {peak[doubtful].max():.4g} MPa, and the material gives no yield "
            "strength to check it against. The criteria assume elastic behaviour."
        )


def _unit_advice(field: StressField) -> str:
    if field.stress_unit is None:
        return (
            "If the stresses are in pascals, add --stress-unit Pa. If they are in psi, add --stress-unit psi."
        )
    # A check from dimensions reads no stresses, and has no --stress-unit.
    read = f"The stresses were read in {field.stress_unit}. Check that unit. " if field.sources else ""
    return f"{read}Check the loads and their units."


def _strain(result: Result) -> Iterator[str]:
    """Compare the file's strain with Hooke's law where the stress is highest."""
    field = result.field
    if field.strain is None or not any(CRITERIA[name].uses_strain for name in result):
        return
    point = int(np.argmax(result.peak_von_mises))
    stress, strain = (np.asarray(array[point : point + 1])[0] for array in (field.stress, field.strain))
    poisson = result.limits.poisson_ratio[point]
    elastic = (1 + poisson) * stress - poisson * stress[:, :3].sum(axis=1, keepdims=True) * (np.arange(6) < 3)
    expected = np.ptp(elastic, axis=0) / result.limits.youngs_modulus[point]
    mismatch = np.linalg.norm(np.ptp(strain, axis=0) - expected)
    size = np.linalg.norm(expected)
    if mismatch > 0.2 * size > 0:
        yield (
            f"The strain range in the file differs from Hooke's law by {mismatch / size:.0%}"
            f"{in_brackets(field, point)}, and the Łagoda-Macha criteria use that strain. "
            "Check the shear-strain convention, the units and the material."
        )


def _criteria(result: Result) -> Iterator[str]:
    affected = [name for name in result if name.startswith(("crossland", "papadopoulos-1"))]
    ratio = float((result.limits.torsion / result.limits.bending).min())
    if affected and round(ratio, 2) < 0.6:
        yield (
            f"The ratio of torsion to bending limit is {ratio:.2f}. Below 0.6 Romanowicz advises against "
            f"{', '.join(affected)}."
        )
    if result.setup.plane_step is not None:
        yield (
            f"The planes were searched on a fixed {result.setup.plane_step:g}° grid, so the result is not "
            "converged. With a 5° grid, lagoda-macha is wrong by up to 5 %."
        )
    if result.field.local_axes:
        yield (
            "The stresses are in local axes. The critical planes are given in those axes too, and the "
            "value of crossland depends on them."
        )
