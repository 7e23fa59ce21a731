"""A bearing in words: its inputs, what was assumed, and what was not checked."""

from collections.abc import Iterator, Sequence

from fatigue.analysis.proofs import unchecked
from fatigue.analysis.study import Study
from fatigue.checks.bearing.assembly import Loading
from fatigue.checks.bearing.case import BearingCase, LoadBlock
from fatigue.checks.bearing.roller_profile import logarithmic_coefficient
from fatigue.checks.raceway.working import kilonewtons, shared_inputs

NAMES = {
    "deep-groove": "Deep-groove ball bearing",
    "angular-contact": "Angular-contact ball bearing",
    "cylindrical": "Cylindrical roller bearing",
    "tapered": "Tapered roller bearing",
    "spherical-thrust": "Spherical roller thrust bearing",
}
# A spherical thrust bearing needs this much axial load per radial load (Romanowicz 2009, eq. 6.1a).
AXIAL_PER_RADIAL = 1.8


def noun(case: BearingCase) -> str:
    return "roller" if case.ball is None else "ball"


def describe(study: Study, case: BearingCase, loadings: Sequence[Loading]) -> None:
    study.inputs = _geometry(case) | _loads(case) | shared_inputs(case)
    study.assumptions += _assumptions(case)
    study.warnings += _warnings(case, loadings)
    parts = "Cage, ribs, fits and speed limit" if case.ball is None else "Cage, fits and speed limit"
    study.proofs += [
        unchecked(
            "Lubrication and contamination",
            "The rating life assumes good lubrication and normal cleanliness. For other conditions, use the "
            "command rating-life.",
        ),
        unchecked(parts, ""),
    ]


def _geometry(case: BearingCase) -> dict[str, str]:
    row, name = case.row, NAMES[case.type]
    found = {
        "Bearing": f"{name}{f's, a pair mounted {case.arrangement}' if case.is_pair else ''}",
        "Ring that rotates relative to the load": case.rotating_ring,
        "Pitch diameter Dpw": f"{case.pitch_diameter:g} mm",
    }
    elements = f"Z = {row.count}{' in each row' if case.is_pair else ''}, diameter Dw = {row.diameter:g} mm"
    if case.ball is None:
        found["Rollers"] = f"{elements}, effective length Lwe = {row.length:g} mm, {_profile(case)}"
    else:
        inner, outer = case.ball.groove_radii
        given = case.ball.inner_groove_radius and case.ball.outer_groove_radius
        found["Balls"] = elements
        found["Groove radii"] = f"inner {inner:.5g} mm, outer {outer:.5g} mm" + (
            "" if given else " (0.52 Dw and 0.53 Dw are assumed where none is given)"
        )
    if case.contact_angle is None:
        found["Radial clearance, on the diameter"] = f"{case.clearance:g} mm"
    else:
        found["Contact angle α"] = f"{case.contact_angle:g}° from the bearing's plane"
    if case.raceway_radius is not None:
        found["Radius of the raceways' profile"] = f"{case.raceway_radius:g} mm"
    if case.is_pair:
        found["Distance between the rows"] = f"{case.row_distance:g} mm"
        mounting = {"Axial preload": kilonewtons(case.preload)}
        found |= mounting if case.preload else {"Axial clearance": f"{case.axial_clearance:g} mm"}
    return found


def _loads(case: BearingCase) -> dict[str, str]:
    found = {}
    if not case.row.is_thrust and any(block.moment is None for block in case.blocks):
        found["Misalignment, held by the shaft"] = f"{case.misalignment_arcmin:g} minutes of arc"
    for number, block in enumerate(case.blocks, 1):
        name = f"Block {number}{f' ({block.name})' if block.name else ''}"
        found[f"{name}, {100 * block.share:g} % of the revolutions" if case.duty else "Load"] = _load(block)
    if case.static_rating is not None:
        found["Static load rating C0 of one row"] = f"{case.static_rating / 1e3:g} kN"
    return found


def _load(block: LoadBlock) -> str:
    forces = {"radial Fr": block.radial_load, "axial Fa": block.axial_load}
    parts = [f"{name} = {force / 1e3:g} kN" for name, force in forces.items() if force]
    if block.moment is not None:
        parts.append(f"moment M = {block.moment / 1e3:g} Nm, with the inner ring free to tilt")
    return ", ".join(parts)


def _profile(case: BearingCase) -> str:
    roller = case.rollers
    if roller.profile_file is not None:
        return f"profile from {roller.profile_file.name}"
    if roller.profile == "crowned":
        flat = f" beyond a flat of {roller.flat_length:g} mm" if roller.flat_length else ""
        return f"crowned to a radius of {roller.profile_radius:g} mm{flat}"
    if roller.profile == "logarithmic":
        return f"logarithmic profile with a coefficient of {logarithmic_coefficient(case):.4g} mm"
    return "straight"


def _assumptions(case: BearingCase) -> Iterator[str]:
    yield "The rings are rigid. Centrifugal forces are neglected, so the results hold for moderate speeds."
    if case.type == "tapered":
        yield (
            "A tapered roller is given its mean diameter throughout, and the same load on both raceways. "
            "The force on the rib is neglected."
        )
    elif case.ball is None:
        yield (
            "For the pressure and the map, the rollers share the load by Palmgren's law for a straight "
            "roller. The profile and any misalignment shape the pressure along each roller, but not its "
            "load."
        )


def _warnings(case: BearingCase, loadings: Sequence[Loading]) -> Iterator[str]:
    if case.row.is_thrust:
        if any(block.axial_load < AXIAL_PER_RADIAL * block.radial_load for block in case.blocks):
            yield "The axial load is under 1.8 times the radial load, the least that such a bearing needs."
        return
    for name, block, loading in zip(case.block_names, case.blocks, loadings, strict=True):
        if loading.axial_load > block.axial_load + 1e-6 * loading.loads.sum():
            yield (
                f"{f'Under {name}, the' if case.duty else 'The'} axial load of "
                f"{kilonewtons(block.axial_load)} is too small to keep this single row from separating. It "
                "is assumed that an opposite bearing without play raises it to "
                f"{kilonewtons(loading.axial_load)}. Add the difference to that bearing's load, or describe "
                "both with arrangement."
            )
