"""A bearing's static safety: the lower of that by the catalogue method and that of the worst element."""

from math import inf

from fatigue.analysis.proofs import Proof
from fatigue.analysis.study import Study
from fatigue.checks.bearing import catalogue
from fatigue.checks.bearing.case import BearingCase
from fatigue.checks.raceway import working
from fatigue.checks.raceway.hardness import pressure_factor, surface_hardness
from fatigue.checks.raceway.proofs import static_proof
from fatigue.checks.raceway.ratings import BALL_PRESSURE, ROLLER_PRESSURE
from fatigue.checks.raceway.working import kilonewtons
from fatigue.rounding import number


def add_static_safety(study: Study, case: BearingCase) -> Proof:
    """Add the static load rating and the working to the study, and return the proof."""
    row, softening = case.row, pressure_factor(case.body)
    limit, exponent = (BALL_PRESSURE, 3) if row.has_balls else (ROLLER_PRESSURE, 2)
    rating, formula = catalogue.static_rating(row)
    steps = [("Static load rating from the geometry", f"C0 = {formula}", kilonewtons(rating))]
    if case.static_rating is not None:
        rating = case.static_rating
        steps.append(("Static load rating used, C0", "As given", kilonewtons(rating)))
    study.summary["static_rating"] = rating
    if case.is_pair:
        rating *= 2
        steps.append(("C0 of the pair", "2 C0", kilonewtons(rating)))
    equivalent = max((catalogue.static_load(case, block) for block in case.blocks), key=lambda one: one.load)
    by_rating = rating / equivalent.load if equivalent.load else inf
    formula = f"s0 = C0/P0 = {number(rating / 1e3)}/{number(equivalent.load / 1e3)}"
    steps += [
        (
            "Equivalent static load",
            f"P0 = X0 Fr + Y0 Fa = {equivalent.numbers()}",
            kilonewtons(equivalent.load),
        ),
        ("Static safety by the catalogue method", formula, number(by_rating)),
    ]
    if softening < 1:
        formula = f"{limit:g} MPa × {surface_hardness(case.body):.0f} HV/653 HV, for a raceway under 58 HRC"
        steps.append(("Permissible pressure", formula, f"{limit * softening:.0f} MPa"))
    limit, pressure = limit * softening, study.summary["peak_pressure"]
    steps.append(working.pressure_safety_step(limit, pressure, exponent))
    note = "The proof uses the lower of the two static safety factors."
    study.exhibits.append(working.working_table("Calculation: static safety, ISO 76", steps, note))
    return static_proof(study, case, "Static safety (ISO 76)", min(by_rating, (limit / pressure) ** exponent))
