"""The table of proofs and the headline of a bearing or a slewing ring.

A hardened raceway is sized for a finite life, so its rating life decides. That life does not cover a soft
core or a raceway that is not hardened. There the criteria and the steel's S-N curves decide as well.
"""

from dataclasses import dataclass, replace
from math import inf

from fatigue.analysis.proofs import Proof, factor_proof, limit_proof, unchecked
from fatigue.analysis.study import Study
from fatigue.checks.raceway.hardness import is_soft, surface_hardness
from fatigue.checks.raceway.keys import RacewayCase
from fatigue.checks.raceway.ratings import Row
from fatigue.rounding import factor_text

# The contact pressure at the fatigue load limit of ISO 281, MPa.
FATIGUE_PRESSURE = 1500.0
NO_REQUIRED_LIFE = "To prove a finite life, give required_life (--required-life), such as 12500h or 2e6turns."


@dataclass(frozen=True)
class Lifetime:
    """A life in turns, and the words for what it is the life of."""

    name: str
    turns: float
    is_upper_bound: bool


def add_proofs(study: Study, case: RacewayCase, row: Row, method: str, turns: float, static: Proof) -> None:
    """Fill the proofs and the headline, given the rating life in `turns` and the `method` that gave it."""
    units, required, soft = case.life_units, case.required, is_soft(case.body)
    rated = Lifetime(f"Rating life L10 ({method})", turns, study.unresolved or soft)
    rating = units.proof(rated.name, turns, required, rated.is_upper_bound)
    if not soft:
        study.summary["rating_life"] = {"method": method, **units.summary(turns)}
    elif rating.met is not False:
        rating = unchecked(
            "Rating life L10",
            f"The raceway has about {surface_hardness(case.body):.0f} HV. The rating life of ISO 281 needs "
            "hardened steel of at least 45 HRC (446 HV), so here it is only an upper bound.",
        )
    rows, lives = [rating], [rated]
    if (unrated := _soft_steel_life(study)) is not None:
        rows.append(units.proof(unrated.name, unrated.turns, required, unrated.is_upper_bound))
        lives.append(unrated)
    limit = _limit_proof(study, row)
    if required is None:
        study.proofs = [limit, static, *rows, unchecked("Required life", NO_REQUIRED_LIFE)]
    else:
        study.proofs = [*rows, static, limit.as_information()]
    study.proofs += _criteria_life_rows(study, case)
    # For soft steel within its fatigue limit, a bound on a rating life that nobody asked for says nothing.
    lives = lives[1:] if soft and limit.met and required is None else lives
    _add_headline(study, case, min(lives, key=lambda life: life.turns), limit, static)


def static_proof(study: Study, case: RacewayCase, name: str, safety: float) -> Proof:
    study.summary["static_safety"] = study.safety_factor = safety
    if safety < 1:
        study.warnings.append("The static safety is below 1. Expect permanent indentations in the raceways.")
    return factor_proof(name, safety, case.required_static_safety, study.unresolved)


def fatigue_pressure(row: Row) -> float:
    """Return the contact pressure at the fatigue load limit, which ISO 281 lowers for large bearings, MPa.

    Above 100 mm that load falls with the pitch diameter to the power 0.5 for balls, and 0.3 for rollers.
    """
    return FATIGUE_PRESSURE * min(100 / row.pitch_diameter, 1.0) ** (0.5 / 3 if row.has_balls else 0.3 / 2)


def _limit_proof(study: Study, row: Row) -> Proof:
    """Return the proof of unlimited life. Inclusions, which the criteria do not see, limit a hard steel."""
    assert study.result is not None
    verdict, pressure = study.result.verdict, study.summary["peak_pressure"]
    by_pressure = fatigue_pressure(row) / pressure
    note = (
        "The safety factor for unlimited life is the lower of two values. The fatigue criteria give "
        f"{factor_text(verdict.safety_factor)}. The pressure at the fatigue load limit of ISO 281, divided "
        f"by the peak pressure, gives {fatigue_pressure(row):.0f}/{pressure:.0f} = "
        f"{factor_text(by_pressure)}."
    )
    if fatigue_pressure(row) < FATIGUE_PRESSURE:
        note += (
            f" The pressure at that limit is {FATIGUE_PRESSURE:g} MPa up to a pitch diameter of 100 mm, and "
            "lower for larger bearings."
        )
    proof = limit_proof(min(verdict.safety_factor, by_pressure), study.unresolved)
    return replace(proof, note=note, by_criteria=False)


def _soft_steel_life(study: Study) -> Lifetime | None:
    if (found := study.summary.get("soft_steel_life")) is None:
        return None
    found["is_upper_bound"] |= study.unresolved
    return Lifetime(
        f"Life of the {found['part']} (fatigue criteria)", found["turns"], found["is_upper_bound"]
    )


def _criteria_life_rows(study: Study, case: RacewayCase) -> list[Proof]:
    """Explain the life by the criteria where it is shown for hardened steel, as it can be far from L10."""
    if study.duty is None or is_soft(case.body):
        return []
    life = study.life()
    turns, is_bound = life.cycles * study.per_cycle["revolutions"], life.is_upper_bound
    note = (
        "The life by the criteria is based on S-N curves of specimens, which do not describe hardened "
        "steel in rolling contact. The rating life is based on tests of bearings, so it decides for the "
        "hardened steel."
    )
    if "soft_steel_life" in study.summary:
        note += " The rating life does not cover the core, so the criteria decide there."
    # It is given in the unit of the required life, so that it can be compared with the rows above it.
    proof = case.life_units.proof("Life by the fatigue criteria", turns, case.required, is_bound)
    return [replace(proof, required="", met=None, role="information", note=note)]


def _add_headline(study: Study, case: RacewayCase, life: Lifetime, limit: Proof, static: Proof) -> None:
    units, required = case.life_units, case.required
    text = units.text(life.turns, life.is_upper_bound, required)
    against = f", against {units.required_text(required)} required" if required else ""
    sentences = [
        f"{life.name}: {text}{against}.",
        f"Static safety: {static.reached}, at a peak pressure of {study.summary['peak_pressure']:.0f} MPa.",
    ]
    if required is None and not limit.met:
        study.leads_with = f"finite life of {text}"
        sentences.append("No required life was given, so the proof is for an unlimited life.")
    elif required is None and life.turns < inf:
        study.leads_with = f"rating life of {text}"
    if limit.met and life.turns < (units.required_turns(required) if required else inf):
        sentences.append(
            "The load is below the fatigue limit, so with clean oil and a full lubricant film no fatigue is "
            "expected. The rating life gives no credit for that limit."
        )
    study.headline = " ".join(sentences)
