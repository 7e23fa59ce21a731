"""A bearing's tables and plots."""

from collections.abc import Mapping, Sequence

import numpy as np

from fatigue.analysis.exhibits import Cell, Curve, Exhibit, GridPlot, LinePlot, Table
from fatigue.checks.bearing.assembly import Loading
from fatigue.checks.bearing.loads import RollerLoads
from fatigue.checks.bearing.sweeps import ClearancePoint, ProfilePoint
from fatigue.checks.raceway.geometry import INNER
from fatigue.contact.half_space import GridContact

_FROM_STRESSES = "L10 is the life from the stresses, which serves to compare designs."


def load_exhibits(loads: RollerLoads) -> list[Exhibit]:
    around = np.linspace(0, 2 * np.pi, 361)
    curves = [
        Curve("Load during one orbit", np.degrees(around), loads.at(around) / 1e3),
        Curve("Rollers", np.degrees(loads.angles), loads.loads / 1e3, "points"),
    ]
    pairs = zip(np.degrees(loads.angles), loads.loads, strict=True)
    rows: list[list[Cell]] = [
        [number, float(angle), float(load)] for number, (angle, load) in enumerate(pairs, 1)
    ]
    return _element_exhibits("roller", curves, ["Roller", "Angle, °", "Load, N"], rows)


def loading_exhibits(loading: Loading, noun: str) -> list[Exhibit]:
    degrees, curves = np.degrees(loading.positions), []
    rows: list[list[Cell]] = []
    for row, (loads, angles) in enumerate(zip(loading.loads, np.degrees(loading.angles), strict=True), 1):
        closed = np.append(degrees, degrees[0] + 360), np.append(loads, loads[0]) / 1e3
        curves.append(Curve(f"Row {row}", *closed, "line-points"))
        rows += [
            [len(rows) + number, float(position), float(load), float(angle) if load else None, row]
            for number, (position, load, angle) in enumerate(zip(degrees, loads, angles, strict=True), 1)
        ]
    columns = [noun.capitalize(), "Angle, °", "Load, N", "Contact angle, °", "Row"]
    return [_movement_table(loading), *_element_exhibits(noun, curves, columns, rows)]


def _movement_table(loading: Loading) -> Table:
    radial, axial, tilt = loading.movement
    figures = {
        "Radial shift, µm": 1e3 * radial,
        "Axial shift, µm": 1e3 * axial,
        "Tilt, minutes of arc": 60 * np.degrees(tilt),
        "Axial load carried, kN": loading.axial_load / 1e3,
        "Moment carried, Nm": loading.moment / 1e3,
    }
    rows: list[list[Cell]] = [[name, round(float(value), 3)] for name, value in figures.items()]
    note = (
        "The figures are for the load that gives the highest pressure. The shifts are measured from the "
        "middle of any clearance."
    )
    return Table("The inner ring", ["Quantity", "Value"], rows, note)


def _element_exhibits(
    noun: str, curves: Sequence[Curve], columns: Sequence[str], rows: Sequence[Sequence[Cell]]
) -> list[Exhibit]:
    labels = f"{noun.capitalize()} loads", "from the load, °", "load, kN"
    return [
        LinePlot(*labels, curves, "Any radial load points to 0°.", polar=True, file_name="element-loads.png"),
        Table(f"Load on each {noun}", columns, rows, file_name="element-loads.csv"),
    ]


def pressure_exhibits(contacts: Mapping[str, GridContact], is_tapered: bool) -> list[Exhibit]:
    along = f"Along the roller{', towards its large end' if is_tapered else ''}, mm"
    curves = [Curve(name.capitalize(), contact.y, contact.row_peaks) for name, contact in contacts.items()]
    inner = contacts[INNER]
    pressure = np.where(inner.pressure > 0, inner.pressure, np.nan).T
    labels = along, "Along rolling, mm", "Pressure, MPa"
    return [
        LinePlot("Pressure along the worst roller", along, "Pressure, MPa", curves, file_name="pressure.png"),
        GridPlot("Pressure on the inner raceway", *labels, inner.y, inner.x, pressure),
    ]


def clearance_exhibits(points: Sequence[ClearancePoint]) -> list[Exhibit]:
    title, label = "Life against clearance", "Life / life at zero clearance"
    curve = Curve(
        "L10", [one.clearance for one in points], [one.relative_life for one in points], "line-points"
    )
    columns = ["Clearance, mm", "Peak load, N", "Loaded zone, ±°", "L10, million rev", "Relative life"]
    rows = [[one.clearance, one.peak_load, one.loaded_zone, one.life, one.relative_life] for one in points]
    return [
        LinePlot(
            title, "Radial clearance, mm (preload below 0)", label, [curve], file_name="clearance-sweep.png"
        ),
        Table(title, columns, rows, _FROM_STRESSES, terminal=True, file_name="clearance-sweep.csv"),
    ]


def profile_exhibits(points: Sequence[ProfilePoint]) -> list[Exhibit]:
    radii, label = [one.profile_radius for one in points], "Profile radius, mm"
    stresses = [
        Curve("Peak pressure", radii, [one.peak_pressure for one in points], "line-points"),
        Curve("Peak von Mises stress", radii, [one.peak_von_mises for one in points], "line-points"),
    ]
    note = ""
    if edge := [one for one in points if one.edge_loaded]:
        where = [one.profile_radius for one in edge], [one.peak_pressure for one in edge]
        stresses.append(Curve("Edge loading", *where, "points"))
    if ending := [f"{one.profile_radius:g}" for one in points if one.edge_loaded or one.sharp_end]:
        note = (
            f"At {', '.join(ending)} mm the ends of the roller carry load. Those figures depend on the grid, "
            "and the true ones may be worse."
        )
    life = Curve("L10", radii, [one.life for one in points], "line-points")
    columns = [label, "Peak pressure, MPa", "Von Mises, MPa", "Loading", "L10, million rev"]
    rows: list[list[Cell]] = [
        [
            one.profile_radius,
            one.peak_pressure,
            one.peak_von_mises,
            "edge" if one.edge_loaded else "reaches the ends" if one.sharp_end else "central",
            one.life,
        ]
        for one in points
    ]
    title = "Inner raceway against profile radius"
    return [
        LinePlot(title, label, "MPa", stresses, note, file_name="profile-sweep.png"),
        LinePlot("Life against profile radius", label, "L10, million revolutions", [life], note),
        Table(
            title,
            columns,
            rows,
            f"{_FROM_STRESSES} {note}".strip(),
            terminal=True,
            file_name="profile-sweep.csv",
        ),
    ]
