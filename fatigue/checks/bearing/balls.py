"""The worst ball of a ball bearing: its contacts, and whether they stay inside the grooves."""

from collections.abc import Sequence
from math import acos, degrees

from fatigue.analysis.study import Study
from fatigue.checks.bearing.assembly import Loading, ball_contact
from fatigue.checks.bearing.case import BearingCase
from fatigue.checks.raceway.geometry import RACEWAYS, half_arc
from fatigue.contact.hertz import EllipticalContact

# Where the shoulder's height is not given, it is taken as this share of the ball's diameter.
ASSUMED_SHOULDER = {"deep-groove": 0.2, "angular-contact": 0.45}


def worst_contacts(case: BearingCase, loading: Loading) -> dict[str, EllipticalContact]:
    load, angle = float(loading.loads[loading.worst]), float(loading.angles[loading.worst])
    return {raceway: ball_contact(case, raceway, load, angle) for raceway in RACEWAYS}


def add_groove(study: Study, case: BearingCase, loadings: Sequence[Loading]) -> None:
    ball = case.ball
    assert ball is not None
    if case.type == "angular-contact" and any((one.angles[one.loads > 0] <= 0).any() for one in loadings):
        study.unresolved = True
        study.warnings.append(
            "Some balls are pushed beyond the bottom of their groove, where an angular-contact ring has no "
            "shoulder. The results are not reliable. Lower the moment, the misalignment or the clearance."
        )
    height = ball.shoulder_height or ASSUMED_SHOULDER[case.type] * ball.diameter
    edges = {
        name: degrees(acos(1 - height / radius))
        for name, radius in zip(RACEWAYS, ball.groove_radii, strict=True)
    }
    reaches = [
        (abs(degrees(angle)) + half_arc(ball_contact(case, name, load, angle), ball.diameter), name)
        for loading in loadings
        for load, angle in zip(loading.loads.ravel(), loading.angles.ravel(), strict=True)
        for name in RACEWAYS
        if load > 0
    ]
    reach, name = max(reaches, key=lambda one: one[0] - edges[one[1]])
    study.summary["groove_margin"] = edges[name] - reach
    text = f"contact ellipses on the {name} reach {reach:.1f}°, and the groove ends at {edges[name]:.1f}°."
    if ball.shoulder_height is None:
        text += f" That is for an assumed shoulder_height of {height:.3g} mm."
    if reach > edges[name]:
        study.unresolved = True
        study.warnings.append(
            "The contact runs over the edge of the groove, so the true pressure is higher and the life is "
            f"shorter than shown. The {text}"
        )
    else:
        study.assumptions.append(f"The {text}")
