"""What the check shows of the contact: its size and pressure, and the static stress against yield."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fatigue.analysis.exhibits import Cell, Curve, Exhibit, GridPlot, LinePlot, Table
from fatigue.analysis.result import Result
from fatigue.checks.wheel.findings import Findings
from fatigue.checks.wheel.geometry import is_converged
from fatigue.checks.wheel.loads import Load
from fatigue.checks.wheel.model import Wheel
from fatigue.checks.wheel.state import State
from fatigue.contact.half_space import GridContact
from fatigue.contact.hertz import EllipticalContact, LineContact
from fatigue.contact.traction import Contact, Traction, strips
from fatigue.loading.section import RollingField
from fatigue.materials.layers import plain_materials
from readers.field import Floats

_MODELS = {LineContact: "Hertz line", EllipticalContact: "Hertz ellipse", GridContact: "half-space"}


def contact_findings(state: State) -> Findings:
    """The plots are of the most severe load in the cycle with the lowest safety factor."""
    wheel, worst = state.wheel, state.worst
    cycle = next(cycle for cycle, result in zip(wheel.cycles, state.results, strict=True) if result is worst)
    shown = max((one.load for one in cycle.passes), key=lambda index: wheel.loads[index].severity)
    records = [
        _record(wheel, load, field, worst) for load, field in zip(wheel.loads, state.fields, strict=True)
    ]
    summary = {"contact": records[shown]} | ({"block_contacts": records} if len(records) > 1 else {})
    listed = [shown] if wheel.recorded else range(len(records))
    table = _table(state.name, [wheel.loads[at].name for at in listed], [records[at] for at in listed])
    return Findings(
        [table, *_plots(wheel, wheel.loads[shown])], summary, list(dict.fromkeys(_warnings(wheel)))
    )


def _record(wheel: Wheel, load: Load, field: RollingField, result: Result) -> dict[str, Any]:
    """`result` is that of any cycle: they all have the same strength and residual stress."""
    from fatigue.kernels.geometry.von_mises import peak_von_mises

    contact, converged = wheel.contact(load), is_converged(wheel.contact(load))
    stress = peak_von_mises(field.stress[:] + (0 if result.residual is None else result.residual[:, None]))
    own = np.arange(field.point_count) if field.parts is None else np.flatnonzero(field.parts == "wheel")
    peak = own[stress[own].argmax()]
    known = all(steel.yield_strength for steel in plain_materials(wheel.body))
    use = float((stress / result.limits.static_strength)[own].max())
    return {
        "model": _MODELS[type(contact)],
        "load": load.force,
        "torque": load.traction * load.force * wheel.geometry.diameter / 2,
        "half_width": contact.half_width,
        "half_length": wheel.geometry.effective_width / 2
        if isinstance(contact, LineContact)
        else contact.half_length,
        "converged": converged,
        "peak_pressure": contact.peak_pressure if converged else None,
        "stick_share": strips(contact, Traction(load.traction, wheel.friction)).stick_share,
        "von_mises": float(stress[peak]) if converged else None,
        "von_mises_depth": float(field.depth[peak]) if converged else None,
        "von_mises_over_yield": use if converged and known else None,
        "von_mises_over_strength": use if converged and not known and not math.isnan(use) else None,
    }


def _table(state: str, names: list[str], records: list[dict[str, Any]]) -> Table:
    def row(label: str, key: str, scale: float = 1) -> list[Cell]:
        return [
            label,
            *("not converged" if record[key] is None else record[key] * scale for record in records),
        ]

    def has(key: str) -> bool:
        return any(record[key] for record in records)

    rows: list[list[Cell]] = [
        ["Model", *(record["model"] for record in records)],
        row("Load, kN", "load", 1e-3),
    ]
    if has("torque"):
        rows += [
            row("Torque, kNm", "torque", 1e-6),
            row("Stick zone, % of the contact area", "stick_share", 100),
        ]
    rows += [
        row("Half-width along the rail, mm", "half_width"),
        row("Half-length across the rail, mm", "half_length"),
        row("Peak pressure, MPa", "peak_pressure"),
        row("Peak von Mises stress in the wheel, MPa", "von_mises"),
        row("Depth of that peak, mm", "von_mises_depth"),
    ]
    note = ""
    if has("von_mises_over_yield"):
        rows.append(row("Von Mises stress / yield strength", "von_mises_over_yield"))
    elif has("von_mises"):
        note = "A material has no yield strength, so its tensile strength is used here, if it has one."
        if has("von_mises_over_strength"):
            rows.append(row("Von Mises stress / yield or tensile strength", "von_mises_over_strength"))
    return Table(
        f"Contact {state}",
        ["Quantity", *(names if names != ["Load"] else ["Value"])],
        rows,
        note,
        terminal=True,
    )


def _pressure_grid(wheel: Wheel, contact: Contact) -> tuple[Floats, Floats, Floats]:
    if isinstance(contact, GridContact):
        return contact.x, contact.y, contact.pressure
    x = np.linspace(-1.05, 1.05, 301) * contact.half_width
    if isinstance(contact, EllipticalContact):
        y = np.linspace(-1.05, 1.05, 301) * contact.half_length
        return x, y, contact.pressure_at(x, y[:, None])
    row = contact.peak_pressure * np.sqrt(np.maximum(1 - (x / contact.half_width) ** 2, 0))
    return x, np.linspace(-0.5, 0.5, 41) * wheel.geometry.effective_width, np.tile(row, (41, 1))


def _plots(wheel: Wheel, load: Load) -> Iterator[Exhibit]:
    contact = wheel.contact(load)
    x, y, pressure = _pressure_grid(wheel, contact)
    along, across = "Along the rail, mm", "Across the rail, mm"
    note = f"For '{load.name}'. " if len(wheel.loads) > 1 else ""
    note += (
        "" if is_converged(contact) else "The peak at the edge depends on the grid, so do not use its value."
    )
    blank = np.where(pressure > 0, pressure, np.nan)
    yield GridPlot("Contact pressure", across, along, "MPa", y, x, blank.T, note, file_name="pressure.png")
    if isinstance(contact, GridContact):
        curve = Curve("Largest pressure along the rail", y, contact.row_peaks)
        yield LinePlot("Pressure across the rail", across, "MPa", [curve], note)
    if load.traction:
        zones = strips(contact, Traction(abs(load.traction), wheel.friction))
        strip = int((zones.slopes * zones.half_widths).argmax())
        edges = np.linspace(-1, 1, 401) * zones.half_widths[strip]
        middles = (edges[1:] + edges[:-1]) / 2
        limit = zones.slopes[strip] * np.sqrt(edges[-1] ** 2 - middles**2)
        curves = [
            Curve("Traction", middles, zones.cell_means(edges)[strip]),
            Curve("Friction × pressure", middles, limit, "dashed"),
        ]
        note = (
            "The section passes through the highest pressure. The tread enters from the left and slips "
            "where the curves meet."
        )
        yield LinePlot("Traction along the rail", along, "MPa", curves, note)


def _warnings(wheel: Wheel) -> Iterator[str]:
    geometry = wheel.geometry
    for load in wheel.loads:
        contact = wheel.contact(load)
        if not is_converged(contact):
            yield (
                "The pressure at the edge of the contact has not converged: it changes with the grid, so no "
                "peak is quoted. The safety factor may be too high by an unknown amount. A crown that keeps "
                "the contact off the corners would resolve it, or smoothing for a measured profile. If the "
                "edges may yield and wear, as the codes assume, use --state run-in."
            )
        elif isinstance(contact, LineContact):
            yield (
                "Line contact spreads the load evenly over the effective width. The higher pressure at the "
                "edges has no converged elastic value and is left out, as if the edges had run in."
            )
        if not isinstance(contact, LineContact) and _clearance(wheel, contact) < contact.half_width:
            yield (
                "The contact comes within a half-width of the side of the tread or head. The half-space "
                "model does not include that free face, so the stresses there are approximate."
            )
        if contact.half_width > 0.1 * geometry.diameter / 2:
            yield "The contact is longer than a tenth of the diameter, so the stresses are approximate."


def _clearance(wheel: Wheel, contact: EllipticalContact | GridContact) -> float:
    start, stop = (
        contact.extent if isinstance(contact, GridContact) else (-contact.half_length, contact.half_length)
    )
    return min(start - wheel.geometry.span[0], wheel.geometry.span[1] - stop)
