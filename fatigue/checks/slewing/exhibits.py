"""A slewing ring's tables and plots."""

from collections.abc import Sequence

import numpy as np

from fatigue.analysis.exhibits import Cell, Curve, LinePlot, Table
from fatigue.checks.slewing.case import LoadBlock, SlewingCase
from fatigue.checks.slewing.cycles import Cycles
from fatigue.checks.slewing.distribution import Distribution
from readers.field import Floats


def _closed(angles: Floats, loads: Floats) -> tuple[Floats, Floats]:
    """Return degrees and kN of a curve that goes all the way round."""
    return np.degrees(np.append(angles, angles[0] + 2 * np.pi)), np.append(loads, loads[0]) / 1e3


def polar_plot(found: Distribution, rigid: Distribution | None) -> LinePlot:
    ring, curves = found.ring, []
    for track, span in zip(ring.tracks, ring.spans, strict=True):
        if found.loads[:, span].any():
            loads = found.loads[found.worst[0], span]
            curves.append(
                Curve(f"{track.name.capitalize()} raceways", *_closed(ring.angles[track.elements], loads))
            )
    if rigid is not None:
        for track, span in zip(ring.tracks, ring.spans, strict=True):
            if rigid.loads[0, span].any():
                points = _closed(ring.angles[track.elements], rigid.loads[0, span])
                curves.append(Curve(f"{track.name.capitalize()}, on rigid, flat supports", *points, "dashed"))
    note = "The first row is at 0°." if ring.case.element_loads_file else "The moment presses down at 0°."
    if len(found.positions) > 1:
        note += f" The ring is at its worst position, {np.degrees(found.positions[found.worst[0]]):.4g}°."
    return LinePlot(
        "Element loads",
        "on the turning ring, °",
        "load, kN",
        curves,
        note,
        polar=True,
        file_name="element-loads.png",
    )


def envelope_plot(found: Distribution) -> LinePlot:
    ring = found.ring
    curves = [
        Curve(f"{track.name.capitalize()} raceway", *_closed(found.fixed_points(), loads.max(axis=0)))
        for track, span in zip(ring.tracks, ring.spans, strict=True)
        if (loads := found.on_fixed_ring(track, span)).any()
    ]
    note = "The curves show the highest load that passes each point of the fixed ring in a full turn."
    labels = "on the fixed support, °", "load, kN"
    return LinePlot(
        "Envelope over slewing positions", *labels, curves, note, polar=True, file_name="envelope.png"
    )


def element_table(found: Distribution) -> Table:
    """Return a row per element, in the columns that `element_loads_file` reads."""
    ring, position, springs = found.ring, found.worst[0], found.governing_springs()
    sides = ring.per_spring([track.side for track in ring.tracks])
    columns = {
        "position [deg]": np.degrees(ring.angles),
        "load [N]": found.loads[position, springs],
        "contact_angle [deg]": (sides * np.degrees(found.angles[position]))[springs],
        "pressure [MPa]": found.pressures[position, springs],
    }
    if ring.case.type == "four-point":
        columns["other_diagonal [N]"] = found.loads[position].reshape(2, -1).min(axis=0)
    rows = [[number, *map(float, row)] for number, row in enumerate(zip(*columns.values(), strict=True), 1)]
    note = "The ring is at its worst slewing position. A negative contact angle is on the retaining raceways."
    return Table("Load on each element", ["element", *columns], rows, note, file_name="element-loads.csv")


def capacity_plot(case: SlewingCase, curve: Floats, rigid: Floats | None, held: LoadBlock) -> LinePlot:
    curves = [Curve("Capacity", curve[:, 0] / 1e3, curve[:, 1] / 1e6)]
    if rigid is not None:
        curves.append(Curve("On rigid, flat supports", rigid[:, 0] / 1e3, rigid[:, 1] / 1e6, "dashed"))
    if case.type == "thrust-ball":
        ends = np.array([0.0, max(curve[-1, 0], *(block.axial_load for block in case.blocks))])
        curves.append(Curve("Tipping", ends / 1e3, ends * case.pitch_diameter / 2e6, "dashed"))
    loads = np.array([(block.axial_load / 1e3, block.moment / 1e6) for block in case.blocks])
    curves.append(Curve("Load", loads[:, 0], loads[:, 1], "points"))
    note = (
        f"On the curve the worst element reaches {case.permissible_pressure:g} MPa, with a radial load of "
        f"{held.radial_load / 1e3:g} kN. The bolts and the groove's edges may set a lower limit."
    )
    labels = "Axial load, kN", "Tilting moment, kNm"
    return LinePlot("Capacity diagram", *labels, curves, note, file_name="capacity.png")


def cycles_table(cycles: Sequence[Cycles], turns: float) -> Table:
    rows: list[list[Cell]] = [
        [one.raceway, one.peak_load / 1e3, round(one.passes), one.factor, round(one.equivalent)]
        for one in cycles
    ]
    columns = ["Raceway", "Peak load, kN", "Passes", "Γ", "Cycles at the peak load"]
    note = (
        "The figures are for the worst point of each raceway. A pass is weighted by its load to the power "
        "3, or 10/3 for rollers. Γ is the number of cycles at the peak load, divided by the number of "
        "passes."
    )
    return Table(f"Load cycles in {turns:,.0f} turns", columns, rows, note, terminal=True)
