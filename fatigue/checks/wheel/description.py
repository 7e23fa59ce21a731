"""The inputs and assumptions of a wheel check, in words."""

import math
from collections.abc import Iterator
from pathlib import Path

from fatigue.checks.case.files import Strict
from fatigue.checks.wheel.case import WheelCase
from fatigue.checks.wheel.geometry import Surface
from fatigue.checks.wheel.model import Wheel
from fatigue.checks.wheel.rails import find_rail
from fatigue.checks.wheel.sketch import shape_text
from fatigue.materials.estimates import TENSILE_PER_BRINELL

_CODE_INPUTS = {
    "wheel_hardness": "hardness of the wheel {:g} HB",
    "core_hardness": "hardness of its core {:g} HB",
    "hardened_depth": "hardened to a depth of {:g} mm",
    "contacts": "{:,.0f} rolling contacts of the wheel",
    "rail_hardness": "hardness of the rail {:g} HB",
    "rail_contacts": "{:,.0f} rolling contacts of the rail",
    "spectrum_factor": "spectrum factor {:g}",
    "static_force": "static design force {:g} kN",
    "skew": "skew angle {:g} rad",
    "group": "mechanism group {}",
    "min_load": "lightest wheel load {:g} kN",
    "limiting_pressure": "limiting pressure {:g} MPa",
    "service_class": "service class {}",
    "load_factor": "load factor {:g}",
}
_FORCES = ("static_force", "min_load")


def describe_inputs(case: WheelCase, wheel: Wheel) -> dict[str, str]:
    geometry = wheel.geometry
    source = find_rail(case.rail).source if case.rail else ""
    inputs = {
        "Wheel diameter": f"{case.diameter:g} mm",
        "Tread": _shape(geometry.tread, case.tread_profile),
        "Rail": case.rail and case.rail + (f" ({source})" if source else ""),
        "Rail head": _shape(geometry.head, case.rail_profile),
        "Smoothing of the profile": case.smoothing and f"{case.smoothing:g} mm",
        "Tilt": case.tilt and f"{case.tilt:g}°",
        **dict(_loads(case)),
        "Coefficient of friction": _has_traction(wheel)
        and f"{wheel.friction:g}{'' if case.friction else ' (assumed)'}",
        "Travel speed": case.speed and f"{case.speed:g} m/min",
        "Required life": case.required_life,
        "Target safety factor": case.target != 1 and f"{case.target:g}",
        "State of the contact in the proof": case.state.replace("-", " "),
        "For EN 13001-3-3": _code_inputs(case.en13001),
        "For FEM 1.001": _code_inputs(case.fem1001),
        "For CMAA 70": _code_inputs(case.cmaa70),
    }
    return {label: str(text) for label, text in inputs.items() if text}


def _code_inputs(table: Strict | None) -> str:
    keys = table.model_dump(exclude_defaults=True) if table else {}
    return "; ".join(
        _CODE_INPUTS.get(key, key + " = {:g}").format(value / 1e3 if key in _FORCES else value)
        for key, value in keys.items()
    )


def _loads(case: WheelCase) -> Iterator[tuple[str, str]]:
    if case.recording:
        yield "Duty", f"recorded in {case.recording.file.name}"
        return
    for number, block in enumerate(case.blocks, 1):
        text = f"{block.load / 1e3:g} kN, rolling freely"
        if block.torque:
            sense = "driving" if block.torque > 0 else "braking"
            text = f"{block.load / 1e3:g} kN, with a {sense} torque of {abs(block.torque) / 1e6:g} kNm"
        if case.duty is None:
            yield "Wheel load", text
        else:
            name = f" ({block.name})" if block.name else ""
            yield f"Block {number}{name}", f"{text}, for {100 * block.share:g} % of the distance"


def _shape(surface: Surface, profile: Path | None) -> str:
    if profile is not None:
        return f"as measured in {profile.name}"
    text = shape_text(surface) + ("" if surface.width is None else f", {surface.width:.4g} mm wide")
    if surface.shoulder:
        text += f"; R {surface.shoulder[1]:g} mm from {surface.shoulder[0]:g} mm off the middle"
    return text


def _has_traction(wheel: Wheel) -> bool:
    return any(load.traction for load in wheel.loads)


def describe_assumptions(case: WheelCase, wheel: Wheel) -> Iterator[str]:
    yield (
        "Wheel and rail are smooth elastic half-spaces in steady rolling. Roughness, wear, flange forces, "
        "skew, and bending of the rim, web or rail are neglected."
    )
    yield "One turn of the wheel is one cycle, always on the same track of the tread."
    if case.rail_material is None:
        yield "The rail has the wheel's elastic constants, and its own strength is not checked."
    else:
        yield "The surface and size factors apply to the rail too; hardening and residual stress do not."
        yield "A rail's cycles are not the wheel's turns, so damage and life are those of the wheel alone."
    if math.isinf(wheel.geometry.span[1]):
        yield "No width is given: the tread and the head are taken to be much wider than the contact."
    if _has_traction(wheel):
        yield "Traction follows Carter's partial slip, strip by strip, and does not change the pressure."
        yield _reversals(wheel)
    if wheel.is_slow and wheel.geometry.is_symmetric and not wheel.geometry.is_line_contact:
        yield "The contact is symmetric, so only one side of the section is evaluated and drawn."
    if case.hardening:
        yield "The contact is solved with the core's elastic constants."
    if wheel.recorded and wheel.recorded.hours and wheel.recorded.distance:
        yield "A life in hours counts the whole time of the recording, standstill included."


def _reversals(wheel: Wheel) -> str:
    if len(wheel.cycles[0].passes) == 1:
        return (
            "The traction always acts in the same direction. If the wheel also brakes or drives back, give "
            "a duty with torques of both signs, because a reversal increases the stress range."
        )
    how_often = "as often as the recording reverses" if wheel.recorded else "as often as their shares allow"
    return (
        f"Turns with opposite traction are paired {how_often}, the most severe first. Each pair makes one "
        "cycle over the stress range of both turns, and one cycle of the less severe turn."
    )


def input_warnings(case: WheelCase, wheel: Wheel) -> Iterator[str]:
    if _has_traction(wheel) and case.friction is None:
        yield (
            f"No friction is given, so {wheel.friction:g} is assumed, as for a crane indoors. A higher one "
            "raises the stress at the surface; give it with --friction."
        )
    if case.rail and find_rail(case.rail).assumed_crown and not (case.crown_radius or case.rail_profile):
        yield (
            f"The crown radius of {case.rail} could not be checked against a standard or a data sheet, so "
            f"{wheel.geometry.head.crown_radius:.4g} mm is assumed. Give the radius of your rail with "
            "--crown-radius."
        )
    narrower = wheel.geometry.narrower
    if narrower.width and narrower.corner_radius is None and math.isfinite(narrower.crown_radius):
        yield (
            f"The {narrower.name} has no corner radius, so its whole width of {narrower.width:g} mm counts "
            "as effective. If it has rounded corners, give their radius."
        )
    yield from _hardness_doubts(case)


def _hardness_doubts(case: WheelCase) -> Iterator[str]:
    """The codes go by the hardness alone, so one that the steel cannot have would pass unnoticed."""
    code = case.en13001
    is_hardened = case.hardening or (code and code.hardened_depth)
    given = [
        (table.wheel_hardness, case.material) for table in (code, case.cmaa70) if table and not is_hardened
    ]
    given += (
        [(code.rail_hardness, case.rail_material)]
        if code and code.rail_hardness and case.rail_material
        else []
    )
    for hardness, steel in given:
        own = (steel.tensile_strength or math.inf) / TENSILE_PER_BRINELL
        if hardness > 1.25 * own:
            yield (
                f"The code proof uses a hardness of {hardness:g} HB, but the tensile strength of "
                f"{steel.name} means about {own:.0f} HB. Check both. A surface-hardened wheel needs its "
                "hardened depth."
            )
