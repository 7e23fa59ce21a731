"""Warnings about the materials of an evaluation: which of their constants are only estimates."""

from collections.abc import Iterator

from fatigue.analysis.setup import Setup
from fatigue.analysis.verdict import listed
from fatigue.materials import Material
from fatigue.materials.estimates import FAMILIES, SMOOTH_EXPONENTS
from fatigue.materials.layers import (
    HIGHEST_CREDITED_HARDNESS,
    Body,
    HardenedLayer,
    HardnessProfile,
    bodies,
    core_of,
    plain_materials,
)


def material_warnings(setup: Setup) -> Iterator[str]:
    if estimated := [steel.name for steel in plain_materials(setup.material) if steel.estimated]:
        yield f"The fatigue limits of {listed(estimated)} are estimates, not test results."
    for steel in plain_materials(setup.material):
        if steel.torsion_limit < 0.5 * steel.bending_limit:
            yield (
                f"The torsion limit of {steel.name} is less than half its bending limit. The criteria are "
                "not intended for such a material, and overestimate the damage from normal stress."
            )
    for body in bodies(setup.material):
        if isinstance(body, HardnessProfile):
            yield (
                "The fatigue limits in the hardened layer are estimates. They are those of the steel, "
                f"scaled with hardness up to {HIGHEST_CREDITED_HARDNESS:g} HV."
            )
    if setup.life:
        yield from dict.fromkeys(text for body in bodies(setup.material) for text in _curves(body))


def _curves(body: Body) -> Iterator[str]:
    core = core_of(body)
    if core.bending_curve is None:
        yield estimated_life_warning(core)
    if isinstance(body, HardenedLayer) and body.case.bending_curve is None:
        yield (
            estimated_life_warning(body.case)
            if core.bending_curve is None
            else f"The material of the hardened layer ({body.case.name}) has no S-N curves. Its life is "
            "estimated with the slopes and knee points of the core's curves."
        )


def estimated_life_warning(steel: Material) -> str:
    exponents = FAMILIES[steel.family].exponents
    origin = "measured on 30CrNiMo8" if exponents == SMOOTH_EXPONENTS else "of the FKM guideline"
    return (
        f"The life is an estimate, because {steel.name} has no measured S-N curves. It uses the exponents "
        f"{origin}, {exponents[0]:g} in bending and {exponents[1]:g} in torsion, with the knee at one "
        "million cycles. Such a life can be wrong by a factor of ten or more."
    )
