"""The static and fatigue proofs of EN 13001-3-3, for the wheel and the rail."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fatigue.analysis.proofs import unchecked
from fatigue.checks.wheel.case import En13001
from fatigue.checks.wheel.codes.en13001_formulas import EXPONENT, Part, edge_factor, skew_factor
from fatigue.checks.wheel.codes.worksheet import Worksheet
from fatigue.checks.wheel.findings import Findings
from fatigue.checks.wheel.geometry import Geometry
from fatigue.checks.wheel.model import Wheel
from fatigue.materials.layers import HardenedLayer, core_of
from readers.errors import InputError


def en13001_findings(wheel: Wheel, given: En13001, required_turns: float | None = None) -> Findings:
    """A required life, in turns, stands in for `contacts`."""
    given = given.model_copy(update={"contacts": given.contacts or required_turns})
    geometry, parts = wheel.geometry, _parts(wheel, given)
    sheet = Worksheet("EN 13001-3-3", "the program marsDemonstrator of TU Munich")
    narrower = geometry.narrower
    formula = f"the width of the {narrower.name} between its corners = {{}} − 2 × {{}}"
    sheet.step(
        "Effective width b",
        formula,
        geometry.effective_width,
        "mm",
        narrower.width or 0,
        narrower.corner_radius or 0,
    )
    moduli = core_of(wheel.body).youngs_modulus, (wheel.rail_material or core_of(wheel.body)).youngs_modulus
    formula = "2 Ew Er/(Ew + Er) = 2 × {0} × {1}/({0} + {1})"
    sheet.step("Mean modulus Em", formula, parts["wheel"].mean_modulus, "MPa", *moduli)
    f1 = _edge_factor(sheet, geometry, parts["wheel"])
    summary = {}
    for name, part in parts.items():
        numbers = part.diameter, part.width, part.poisson_ratio, part.mean_modulus
        formula = "π D b (1 − ν²)/Em = π × {} × {} × (1 − {}²)/{}"
        sheet.step(f"Contact term G of the {name}", formula, part.contact_term, "mm⁴/N", *numbers)
        summary[f"{name}_static"] = _static(
            sheet, name, part, given.static_force or wheel.largest_force, f1, given
        )
        surface, contacts = (
            (geometry.tread, given.contacts) if name == "wheel" else (geometry.head, given.rail_contacts)
        )
        if contacts is None:
            key = "contacts" if name == "wheel" else "rail_contacts"
            how = f"For the fatigue proof of the {name} to EN 13001-3-3, give {key}."
            sheet.proofs.append(unchecked(f"EN 13001-3-3: fatigue of the {name}", how))
        else:
            ff1 = f1 if surface.effective_width == part.width else 1.0
            summary[f"{name}_fatigue"] = _fatigue(sheet, name, part, wheel, ff1, contacts, given)
    if "rail" not in parts:
        how = "For the proofs of the rail to EN 13001-3-3, give rail_hardness."
        sheet.proofs.append(unchecked("EN 13001-3-3: the rail", how))
    note = "The hardness HB is entered as a stress in MPa, so a formula with G gives a force in N."
    if parts["wheel"].crown_radius:
        note += " This is a point contact, for which the formulas still use the whole width b."
    return sheet.findings({"en13001": summary}, note, _warnings(given, required_turns))


def _edge_factor(sheet: Worksheet, geometry: Geometry, part: Part) -> float:
    if part.crown_radius:
        return sheet.step("Edge factor f1", "point contact", 1.0)
    # A part of unknown width overhangs without end, which gives the lowest factor.
    overhang = abs(geometry.tread.effective_width - geometry.head.effective_width) / 2
    corner = geometry.narrower.corner_radius or 0
    formula = "(0.58 + 0.15 r/w)/0.7, kept from 0.85 to 1, with r = {} mm and the overhang w = {} mm"
    if math.isinf(overhang):
        formula = "the lowest value, because the overhang of the wider part is not known"
    return sheet.step("Edge factor f1", formula, edge_factor(corner, overhang), "", corner, overhang)


def _static(
    sheet: Worksheet, name: str, part: Part, force: float, f1: float, given: En13001
) -> dict[str, Any]:
    part, f2 = _by_layer(sheet, part, force, given), given.f2 or 1
    symbol, factor, strength = (
        ("fy", 4.2, part.yield_strength) if part.counts_as_hardened(force) else ("HB", 7, part.hardness)
    )
    sheet.step("Design force F_Sd,s", "given" if given.static_force else "the largest load", force, "kN")
    formula = f"({factor} {symbol})² G f1 f2/1.1 = ({factor} × {{}})² × {{}} × {{}} × {{}}/1.1"
    limit = part.static_limit(force, f1, f2)
    sheet.step(
        f"Static limit F_Rd,s of the {name}", formula, limit, "kN", strength, part.contact_term, f1, f2
    )
    met = sheet.prove(f"static strength of the {name}", "F_Sd,s", force, limit, "kN")
    return {"design_force": force, "limit_force": limit, "met": met}


def _fatigue(
    sheet: Worksheet, name: str, part: Part, wheel: Wheel, ff1: float, contacts: float, given: En13001
) -> dict[str, Any]:
    force, (loads, shares) = wheel.heaviest.force, wheel.spectrum
    sheet.step("Design force F_Sd,f", "the largest load in rolling", force, "kN")
    part = _by_layer(sheet, part, force, given)
    symbol, factor, strength = (
        ("fy", 1.8, part.yield_strength) if part.counts_as_hardened(force) else ("HB", 3, part.hardness)
    )
    formula, reference = f"({factor} {symbol})² G = ({factor} × {{}})² × {{}}", part.reference_force(force)
    sheet.step("Reference force Fu", formula, reference, "kN", strength, part.contact_term)
    spectrum = given.spectrum_factor or float(shares @ (loads / force) ** EXPONENT)
    sheet.step(
        "Spectrum factor kc", "given" if given.spectrum_factor else "Σ share (F/F_Sd,f)^(10/3)", spectrum
    )
    count = sheet.step("Relative number of contacts vc", "{}/6.4e6", contacts / 6.4e6, "", contacts)
    formula = "(0.005/α)^(1/3), at most 1, with α = {} rad"
    ff3 = sheet.step("Skew factor ff3", formula, skew_factor(given.skew), "", given.skew)
    factors = ff1, given.ff2 or 1, ff3, given.ff4 or 1
    ff = sheet.step("Factor ff", "ff1 ff2 ff3 ff4 = {} × {} × {} × {}", math.prod(factors), "", *factors)
    limit = part.fatigue_limit(force, ff, spectrum, contacts)
    formula = "Fu ff/(1.1 (kc vc)^0.3) = {} × {}/(1.1 × ({} × {})^0.3)"
    sheet.step(
        f"Fatigue limit F_Rd,f of the {name}", formula, limit, "kN", reference / 1e3, ff, spectrum, count
    )
    met = sheet.prove(f"fatigue of the {name}", "F_Sd,f", force, limit, "kN")
    return {"design_force": force, "limit_force": limit, "met": met}


def _parts(wheel: Wheel, given: En13001) -> dict[str, Part]:
    geometry, steel = wheel.geometry, core_of(wheel.body)
    rail = wheel.rail_material or steel
    width = geometry.effective_width
    if not 0 < width < math.inf:
        raise InputError("en13001 needs the width between the corners. Name the rail, or add head_width.")
    common = Part(
        diameter=geometry.diameter,
        width=width,
        crown_radius=1 / geometry.curvature if geometry.curvature * 200 * width >= 1 else None,
        mean_modulus=2 / (1 / steel.youngs_modulus + 1 / rail.youngs_modulus),
        poisson_ratio=steel.poisson_ratio,
        hardness=given.wheel_hardness,
    )
    parts = {
        "wheel": replace(
            common, yield_strength=steel.yield_strength or 0, hardened_depth=_depth(wheel, given)
        )
    }
    if parts["wheel"].hardened_depth and not steel.yield_strength:
        raise InputError(
            f"en13001: a surface-hardened wheel is judged by its core's yield strength, which "
            f"{steel.name} lacks. Use a material file with yield_strength."
        )
    if given.rail_hardness is not None:
        parts["rail"] = replace(common, poisson_ratio=rail.poisson_ratio, hardness=given.rail_hardness)
    return parts


def _depth(wheel: Wheel, given: En13001) -> float:
    if given.hardened_depth is not None or wheel.body is core_of(wheel.body):
        return given.hardened_depth or 0.0
    if isinstance(wheel.body, HardenedLayer):
        return wheel.body.case_depth
    raise InputError("en13001: a hardness profile does not say where the layer ends. Add hardened_depth.")


def _by_layer(sheet: Worksheet, part: Part, force: float, given: En13001) -> Part:
    """A layer too thin to count must not lend its hardness to the whole wheel."""
    depth = part.shear_depth(force)
    if not part.hardened_depth:
        return part
    formula = (
        "0.68 (F (1 − ν²)/(Em (2/D + 1/rk)))^(1/3)" if part.crown_radius else "0.5 √(F π D (1 − ν²)/(b Em))"
    )
    formula += " with F = {} N. The layer of {} mm counts if it is deeper and HB ≥ 0.6 fy"
    sheet.step("Depth z of the largest shear", formula, depth, "mm", force, part.hardened_depth)
    if part.hardened_depth > depth:
        return part
    if given.core_hardness is None:
        raise InputError(
            f"en13001: the hardened layer ({part.hardened_depth:g} mm) does not reach the depth of the "
            f"largest shear ({depth:.3g} mm), so the core's hardness counts. Add core_hardness."
        )
    return replace(part, hardness=given.core_hardness)


def _warnings(given: En13001, required_turns: float | None) -> Iterator[str]:
    if given.contacts and required_turns and given.contacts < 0.99 * required_turns:
        yield (
            f"EN 13001-3-3: the fatigue proof is for {given.contacts:,.0f} contacts, but the required life "
            f"is {required_turns:,.0f} turns. Leave out contacts to make the proof for the required life."
        )
    wanted = ("f2", "ff2", "ff4") if given.contacts or given.rail_contacts else ("f2",)
    if missing := [name for name in wanted if getattr(given, name) is None]:
        yield (
            f"EN 13001-3-3: no value is given for {', '.join(missing)}, so 1 is used, which is the most "
            "favourable value. Take the right one from the standard, and give it under [en13001] in a case "
            "file."
        )
    if given.static_force is None:
        yield (
            "EN 13001-3-3: the static proof uses the load without partial factors. Give the design force as "
            "static_force under [en13001] in a case file."
        )
