"""Warnings about what a verdict rests on."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fatigue.analysis.result import Result
from fatigue.analysis.verdict import highest_limit_ratio, listed
from fatigue.criteria.mean_stress import LARGEST_RATIO
from fatigue.criteria.table import VERDICTS, compute
from fatigue.loading.section import RollingField
from fatigue.materials.estimates import zenner_repeated_torsion
from fatigue.materials.layers import plain_materials
from readers.field import Floats

# In the published tests, the estimates scatter by 13 % and 8 % about the measured limits.
_USUAL_ERRORS = {"repeated_bending_limit": 0.15, "repeated_torsion_limit": 0.1}
# An estimate matters if its usual error raises the equivalent stress by more than this.
_MATTERS = 0.05
_MANY_STEPS = 2000


def verdict_warnings(result: Result) -> Iterator[str]:
    if result.verdict.loading == "contact":
        yield from _in_contact(result)
    if names := [name for name in result.verdict.criteria if name in VERDICTS["general"]]:
        yield from _outside_range(result)
        yield from _estimated_repeated_limits(result, names)


def _in_contact(result: Result) -> Iterator[str]:
    criteria, rule = result.verdict.criteria, VERDICTS["contact"]
    if all(name.startswith("lagoda-macha") for name in criteria):
        yield (
            "The verdict is based on Łagoda-Macha alone, which falls to zero under heavy compression. Add "
            f"{listed(rule)}."
        )
    elif not set(criteria) & set(rule):
        yield f"The verdict uses none of the criteria trusted in rolling contact: {listed(rule)}."
    if "caim" in criteria:
        yield (
            "In caim, compression lowers the equivalent stress without limit, so this criterion is not "
            "suitable for a contact."
        )
    if "crossland" in criteria and not isinstance(result.field, RollingField):
        yield (
            "The axes of the contact are not known, and crossland depends on its axes. Give the stresses "
            "along the rolling direction, across it and normal to the surface, or use "
            "--verdict crossland-sphere,dang-van-mod,papadopoulos-2, which does not depend on the axes."
        )


def _outside_range(result: Result) -> Iterator[str]:
    ratio, when = highest_limit_ratio(result.limits), "The ratio"
    outcome = result[result.verdict.criterion]
    spot = outcome.hot_spot
    if ratio <= LARGEST_RATIO and outcome.life is not None and 0 < outcome.life[spot] < np.inf:
        at_life = result.limits[[spot]].at_life(np.log10(outcome.life[[spot]]))
        ratio, when = highest_limit_ratio(at_life), "At the calculated life, the ratio"
    if ratio > LARGEST_RATIO:
        yield (
            f"{when} of bending to torsion strength, f/t, reaches {ratio:.3g}, but caim and pcr hold only "
            f"from 1 to {LARGEST_RATIO:g}. They use a bending strength of twice the torsion strength "
            "instead. That is on the safe side, but no published test covers it."
        )


def _estimated_repeated_limits(result: Result, names: list[str]) -> Iterator[str]:
    """Vary the estimates by their usual error, at the hot spots and where mean stress counts most."""
    points = {result[name].hot_spot for name in names}
    for outcome in map(result.__getitem__, names):
        points.add(
            int(
                np.argmax(
                    (outcome.equivalent_stress + np.nan_to_num(outcome.hydrostatic_part)) / outcome.limit
                )
            )
        )
    found = {point: _utilisations(result, names, point) for point in sorted(points)}
    point = max(found, key=lambda point: found[point].max())
    before, after = max(values[0] for values in found.values()), found[point].max()
    if after > (1 + _MATTERS) * before > 0:
        key, error = _doubtful_limit(result, point)
        yield (
            f"The mean stress matters here, but the material has no measured {key}, so it is estimated. If "
            f"the estimate is wrong by {100 * error:g} %, which is common, the equivalent stress is "
            f"{100 * (after / before - 1):.0f} % higher. Give a measured value in a material file."
        )


def _doubtful_limit(result: Result, point: int) -> tuple[str, float]:
    """Return the first repeated limit that is only estimated at a point, and its usual error."""
    materials, parts = result.setup.material, result.field.parts
    steels = plain_materials(
        materials[parts[point]] if isinstance(materials, Mapping) and parts is not None else materials
    )
    missing = (key for key in _USUAL_ERRORS if any(getattr(steel, key) is None for steel in steels))
    key = next(missing, "")
    return key, _USUAL_ERRORS.get(key, 0.0)


def _utilisations(result: Result, names: list[str], point: int) -> Floats:
    """Return the verdict's utilisation at a point: as it is, and with a lower and a higher estimate."""
    key, error = _doubtful_limit(result, point)
    limits, change = result.limits[[point] * 3], 1 + error * np.array([0, -1, 1])
    bending, torsion = limits.repeated_bending_ratio, limits.repeated_torsion_ratio * change
    if key == "repeated_bending_limit":
        bending = np.clip(bending * change, 1, 2)
        follows = zenner_repeated_torsion(1, 1, bending)
        torsion = limits.repeated_torsion_ratio * follows / follows[0]
    limits = replace(limits, repeated_bending_ratio=bending, repeated_torsion_ratio=np.clip(torsion, 1, 2))
    values = compute(names, np.array([_extremes(result.history(point))] * 3), None, limits.constants())
    return np.max([values[name].equivalent_stress for name in names], axis=0) / limits.torsion


def _extremes(history: Floats) -> Floats:
    """Return a long history's extreme steps along some directions, which are enough for a warning."""
    if len(history) <= _MANY_STEPS:
        return history
    along = (history @ direction for direction in np.random.default_rng(0).normal(size=(64, 6)))
    return history[[step for values in along for step in (values.argmin(), values.argmax())]]
