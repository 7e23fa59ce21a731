"""A field in a few lines, for `fatigue info`."""

from collections.abc import Iterable

import numpy as np

from readers.field import HISTORIES, StressField
from readers.lazy import point_slices

_MOST_LISTED = 30
_TITLES = {
    "stress": "Stress {}, MPa",
    "strain": "Strain {}",
    "displacement": "Displacement {}, mm",
    "plastic_strain": "Plastic strain, {}",
}


def _counted(counts: Iterable[tuple[str, int]]) -> str:
    items = [f"{name or '(unnamed)'} ({count:,})" for name, count in counts]
    more = f" and {len(items) - _MOST_LISTED} more" if len(items) > _MOST_LISTED else ""
    return ", ".join(items[:_MOST_LISTED]) + more


def _unit(named: str | None, own: str, flag: str) -> str:
    if named is None:
        return f"not named, so taken as {own} (state another with {flag})"
    return own if named == own else f"{named}, converted to {own}"


def _axes(field: StressField) -> str:
    axes = "local" if field.local_axes else "global"
    if field.corotated is None or not field.corotated.any():
        return axes
    where = "" if field.corotated.all() else f" at {field.corotated.sum():,} points"
    return f"{axes}, and already rotating with the material{where}"


def facts(field: StressField) -> list[tuple[str, str]]:
    """Return (what, value) rows."""
    numbers = "" if field.ids is None else f", numbered {field.ids.min()} to {field.ids.max()}"
    rows = [
        ("Format", field.format or ""),
        ("Points", f"{field.point_count:,}{numbers}"),
        ("Position", field.position),
        ("Steps", f"{field.step_count:,}" + (": mode shapes, not a load history" if field.modal else "")),
        ("Strain", "none" if field.strain is None else "yes"),
        ("Motion", "none" if field.displacement is None else "displacement of every point in every step"),
        ("Plasticity", "none" if field.plastic_strain is None else "equivalent plastic strain"),
        ("Axes", _axes(field)),
        ("Stress unit", _unit(field.stress_unit, "MPa", "--stress-unit")),
    ]
    if field.coordinates is None:
        rows.append(("Coordinates", "none"))
    else:
        rows.append(("Length unit", _unit(field.length_unit, "mm", "--length-unit")))
    cells = field.mesh.cells if field.mesh else {}
    rows.append(("Mesh", _counted((name, len(block)) for name, block in cells.items()) or "none"))
    for title, names in (("Parts", field.parts), ("Faces", field.faces)):
        if names is not None:
            rows.append((title, _counted(zip(*np.unique(names, return_counts=True), strict=True))))
    if field.sets:
        rows.append(("Sets", _counted((name, len(members)) for name, members in field.sets.items())))
    return rows


def ranges(field: StressField) -> list[tuple[str, float, float]]:
    """Return (what, least, greatest) of each component and coordinate, reading every value once."""
    rows: list[tuple[str, float, float]] = []
    for name, components in HISTORIES.items():
        if (histories := getattr(field, name)) is not None:
            slices = (histories[points].reshape(-1, len(components)) for points in point_slices(histories))
            extremes = np.concatenate([[values.min(axis=0), values.max(axis=0)] for values in slices])
            rows += zip(
                map(_TITLES[name].format, components), extremes.min(axis=0), extremes.max(axis=0), strict=True
            )
    if field.coordinates is not None:
        rows += [
            (f"{axis}, mm", v.min(), v.max()) for axis, v in zip("xyz", field.coordinates.T, strict=True)
        ]
    return rows


def steps(field: StressField) -> list[tuple[str, str, str]]:
    """Return (number, name, time) of the steps, leaving out the middle of a long list."""
    count, half = field.step_count, _MOST_LISTED // 2
    rows = [
        (
            str(i + 1),
            field.step_names[i] if field.step_names else "",
            "" if field.times is None else f"{field.times[i]:.8g}",
        )
        for i in sorted({*range(min(half, count)), *range(max(count - half, 0), count)})
    ]
    return rows if len(rows) == count else [*rows[:half], ("...", "", ""), *rows[half:]]
