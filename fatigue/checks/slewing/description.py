"""A slewing ring in words: its inputs, what was assumed, and what was not checked."""

from fatigue.analysis.proofs import unchecked
from fatigue.analysis.study import Study
from fatigue.checks.raceway.working import shared_inputs
from fatigue.checks.slewing.case import Elements, SlewingCase
from fatigue.checks.slewing.support_keys import Support

NAMES = {
    "thrust-ball": "Thrust ball slewing ring",
    "four-point": "Four-point ball slewing ring",
    "two-row-ball": "Two-row ball slewing ring",
    "crossed-roller": "Crossed-roller slewing ring",
}
RIGID_WARNING = (
    "The supports are taken as rigid. On real supports the peak element load has been found to be 1.3 to "
    "2.5 times higher on cranes, and 3 to 4 times on large mining machines (Smolnicki 2013). Describe them "
    "in [fixed_support] and [turning_support]."
)


def describe(study: Study, case: SlewingCase) -> None:
    study.inputs = _geometry(case) | _loads(case) | shared_inputs(case)
    _add_assumptions(study, case)
    study.proofs.append(unchecked("Bolts, gear and lubrication", "The rating life assumes good lubrication."))
    if case.is_rigid:
        study.proofs.append(unchecked("Flexibility of the supports", ""))


def _geometry(case: SlewingCase) -> dict[str, str]:
    found = {
        "Ring": f"{NAMES[case.type]}; the {case.turning_ring} ring turns",
        "Pitch diameter Dpw": f"{case.pitch_diameter:g} mm",
        "Rollers" if case.elements.length else "Balls": _row(case, case.elements),
    }
    if second := case.retaining_row:
        found["Retaining row"] = (
            f"{_row(case, second)}, pitch diameter {second.pitch_diameter:g} mm, "
            f"{abs(second.height):g} mm {'above' if second.height > 0 else 'below'} the main row"
        )
    return found | {"Permissible pressure": f"{case.permissible_pressure:g} MPa"}


def _row(case: SlewingCase, row: Elements) -> str:
    if row.conformity is None:
        shape = f"effective length Lwe = {row.length:g} mm, half of them in each direction"
    else:
        shape = f"conformity {row.conformity:g} (groove radius {row.diameter / 2 / row.conformity:.4g} mm)"
    angle = f"contact angle α = {case.contact_angle(row):g}° from the ring's plane"
    return f"{row.count} of diameter Dw = {row.diameter:g} mm, {shape}, {angle}"


def _loads(case: SlewingCase) -> dict[str, str]:
    if case.element_loads_file is not None:
        return {"Element loads": f"from {case.element_loads_file.name}"}
    found = {} if case.type == "thrust-ball" else {"Clearance along the contact": f"{case.clearance:g} mm"}
    for number, block in enumerate(case.blocks, 1):
        name = f"Block {number}{f' ({block.name})' if block.name else ''}"
        found[f"{name}, {100 * block.share:g} % of the turns" if case.duty else "Load"] = (
            f"axial Fa = {block.axial_load / 1e3:g} kN, moment M = {block.moment / 1e6:g} kNm, "
            f"radial Fr = {block.radial_load / 1e3:g} kN towards {block.radial_direction:g}°"
        )
    heights = case.raceway_height_file
    return found | {
        "Fixed support": _support(case.fixed_support),
        "Turning support": _support(case.turning_support),
        "Height of the raceways": "flat" if heights is None else f"from {heights.name}",
    }


def _support(support: Support | None) -> str:
    if support is None:
        return "rigid"
    if support.flexibility_file is not None:
        return f"{support.directions} flexibility from {support.flexibility_file.name}"
    legs = "rigid legs" if support.leg_stiffness is None else f"legs of {support.leg_stiffness:g} N/mm"
    shear = (
        "no shear deflection" if support.shear_area is None else f"a shear area of {support.shear_area:g} mm²"
    )
    return (
        f"ring girder with a second moment of area of {support.second_moment:g} mm⁴, a torsion constant of "
        f"{support.torsion_constant:g} mm⁴ and {shear}, on {legs} at "
        f"{', '.join(f'{angle:g}°' for angle in support.legs or [])}"
    )


def _add_assumptions(study: Study, case: SlewingCase) -> None:
    supports = [support for support in (case.fixed_support, case.turning_support) if support is not None]
    if case.is_rigid:
        study.warnings.append(RIGID_WARNING)
    elif len(supports) == 1:
        study.assumptions.append(
            "One support is taken as rigid. Stiff points on it would raise the peak load."
        )
    if any(support.legs for support in supports):
        study.assumptions.append(
            "A girder is a circular beam under the pitch circle, rigid in its plane. Each leg holds one "
            "point of it in the axial direction, and does not lift off."
        )
    if case.type == "crossed-roller":
        study.assumptions.append(
            "The pressure is uniform along each roller. Peaks at the ends and tilting are neglected."
        )
    if case.element_loads_file is not None:
        study.assumptions.append(
            "The element loads are given for one slewing position, and are taken to hold at all others. "
            "Without the ring's stiffness there is no capacity diagram."
        )
