"""Rating life over a duty, static safety and minimum load."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from os import PathLike
from typing import Any

from fatigue.analysis.proofs import Proof, factor_proof, unchecked
from fatigue.analysis.study import Study
from fatigue.checks.case.files import load_case
from fatigue.checks.raceway.life_units import LifeUnits
from fatigue.checks.raceway.proofs import NO_REQUIRED_LIFE
from fatigue.checks.rating import description, exhibits
from fatigue.checks.rating.block import BlockLife, block_life, minimum_load
from fatigue.checks.rating.case import RatingCase
from fatigue.checks.rating.factors import reliability_factor
from fatigue.rounding import factor_text
from readers.errors import InputError


def rating_life(case: str | PathLike[str] | None = None, **keys: Any) -> Study:
    """Find a bearing's rating life from its catalogue ratings.

    Parameters
    ----------
    case : a TOML case file.
    **keys : the case's keys (docs/rating-life.md), in place of the file or laid over it.

    Returns
    -------
    A Study with no `result`. Its `summary` has `life_hours`, and `static_safety` where it can be found.
    """
    rating = load_case(case, RatingCase, keys)
    lives = _lives(rating, "" if case is None else f"{case}: ")
    units = _units(rating, lives)
    study = Study(
        title="Rating life",
        inputs=description.inputs(rating, units),
        options=rating.options(),
        files=rating.files,
        assumptions=description.assumptions(rating, lives),
        warnings=description.warnings(rating, lives),
    )
    _add_life(study, rating, lives, units)
    _add_static_safety(study, rating, lives)
    if not study.summary:
        raise InputError("The bearing never turns. Give a speed, or static_rating and a static load.")
    margins = [proof.safety_factor for proof in study.proofs if proof.safety_factor is not None]
    study.safety_factor = min(margins, default=None)
    study.exhibits += exhibits.exhibits(rating, lives, study.summary)
    return rating.label(study)


def _lives(case: RatingCase, file: str) -> list[BlockLife]:
    lives = []
    for number, block in enumerate(case.blocks, 1):
        try:
            lives.append(block_life(case, block))
        except InputError as error:
            raise InputError(f"{file}duty[{number}]: {error}" if case.duty else f"{file}{error}") from None
    return lives


def _units(case: RatingCase, lives: Sequence[BlockLife]) -> LifeUnits:
    """Return the duty's mean speed; if all its motion is oscillation, the mean rate and amplitude."""
    moving = [block for block in case.blocks if block.speed]
    speed = sum(block.share * life.speed for block, life in zip(case.blocks, lives, strict=True))
    if case.wheel_diameter is not None and any(block.oscillation_amplitude for block in moving):
        raise InputError("wheel_diameter does not apply to an oscillating bearing. Remove it.")
    if moving and all(block.oscillation_amplitude for block in moving):
        rate = sum(block.share * (block.speed or 0) for block in moving)
        return LifeUnits("revolutions", rate, 90 * speed / rate)
    return LifeUnits("revolutions", speed or None, wheel_diameter=case.wheel_diameter)


def _add_life(study: Study, case: RatingCase, lives: Sequence[BlockLife], units: LifeUnits) -> None:
    if units.speed is None:
        study.proofs.append(unchecked("Rating life", "The bearing never turns, so it has no rating life."))
        return
    pairs = [(block.share, life) for block, life in zip(case.blocks, lives, strict=True)]
    # Shares of time go with lives in hours.
    turns = 1 / sum(share / life.hours for share, life in pairs) / units.per_turn["hours"]
    study.summary |= {f"life_{key}": value for key, value in units.summary(turns).items()} | {
        "basic_life_hours": 1 / sum(share / life.basic_hours for share, life in pairs),
        "reliability_factor": reliability_factor(case.reliability),
        "minimum_load": minimum_load(case),
    }
    symbol, required = f"L{100 - case.reliability:.4g}", case.required
    # A life factor can make the life many times L10, so ISO 281 gives it another name.
    modified = any(life.speed and life.life_factor is not None for life in lives)
    name = f"Modified rating life {symbol}m" if modified else f"Rating life {symbol}"
    proof = units.proof(f"{name} (ISO 281)", turns, required)
    subject = "Modified rating life" if modified else "Life"
    study.headline = f"{subject} at {case.reliability:g} % reliability: {units.text(turns, False, required)}"
    if required is None:
        study.leads_with = f"finite life of {units.text(turns)}"
        study.headline += ". No life was required."
        study.proofs += [proof, unchecked("Required life", NO_REQUIRED_LIFE)]
    else:
        study.headline += f", against {proof.required} required."
        study.proofs.append(replace(proof, safety_factor=turns / units.required_turns(required)))
        if not proof.met:
            study.warnings.append(f"The life is shorter than the required {proof.required}.")
    if any(life.speed and life.life_factor is None for life in lives):
        how = (
            "For lubrication and contamination, give viscosity_ratio, contamination_factor and "
            "fatigue_load_limit."
        )
        study.proofs.append(unchecked("Lubrication and contamination", how))


def _add_static_safety(study: Study, case: RatingCase, lives: Sequence[BlockLife]) -> None:
    loads = [inf if life.static_load is None else life.static_load for life in lives]
    if case.static_rating is None or not 0 < max(loads) < inf:
        study.proofs.append(_static_unchecked(study, case))
        return
    safety, wanted = case.static_rating / max(loads), case.required_static_safety or 1.0
    study.summary["static_safety"] = safety
    # In this check --fail-below applies to what is reached over what is required.
    proof = replace(factor_proof("Static safety (ISO 76)", safety, wanted), safety_factor=safety / wanted)
    study.proofs.append(proof)
    sentence = f"Static safety {factor_text(safety)}, against {wanted:g} required."
    study.headline = f"{study.headline} {sentence}".strip()
    if not proof.met:
        study.warnings.append(f"The static safety is below {wanted:g}.")


def _static_unchecked(study: Study, case: RatingCase) -> Proof:
    how = (
        "For the static safety, give static_rating, and for every block static_load (or radial_load and "
        "axial_load with factors.x0 and factors.y0)."
    )
    if case.required_static_safety is not None:
        raise InputError(f"required_static_safety cannot be checked. {how}")
    if case.static_rating is not None:
        study.warnings.append("The static safety was not checked. Give static_load for every block.")
    return unchecked("Static safety", how)
