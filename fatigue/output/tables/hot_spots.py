"""The hot spots and the critical distance, as tables and as entries of summary.json."""

from collections.abc import Callable, Iterator
from typing import Any

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.hot_spots.notch import Notch
from fatigue.analysis.hot_spots.regions import LISTED
from fatigue.analysis.hot_spots.spots import HotSpot
from fatigue.analysis.places import where
from fatigue.analysis.result import Result
from fatigue.loading.section import RollingField
from fatigue.output.text import stress_text
from fatigue.rounding import factor_text, number
from readers.field import StressField

_FLAGS = {
    "singularity": ("singularity?", "it is at a sharp inner corner, or far above all its neighbours"),
    "constraint": ("constraint?", "the node seems to be constrained, or a force is applied there"),
    "coarse": ("coarse mesh", "the elements are too large for the stress gradient"),
    "border": ("border", "it is next to a region that was left out"),
}


def hot_spot_tables(result: Result) -> Iterator[Table]:
    if result.field.point_count == 1:
        return
    yield _spots_table(result)
    if result.notch is not None:
        yield _notch_table(result, result.notch)
    if any(map(_has_gradient, result.hot_spots)):
        yield _gradient_table(result)


def _spots_table(result: Result) -> Table:
    spots, field = result.hot_spots, result.field
    rolling = isinstance(field, RollingField)
    columns: dict[str, list[Cell]] = {
        "Hot spot": [f"{place}: {where(field, spot.index)}" for place, spot in enumerate(spots, 1)],
        "Safety factor": [factor_text(spot.safety_factor) for spot in spots],
        "At face value": [_factor(spot.peak_safety_factor) for spot in spots],
        "Criterion": [spot.criterion for spot in spots],
        "Depth": [None if rolling else _depth(spot) for spot in spots],
        "Region, mm": [_size(spot) for spot in spots],
        "Check": [", ".join(_FLAGS[flag][0] for flag in spot.flags) or None for spot in spots],
    }
    columns = {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
    notes = [
        f"A local peak is listed if its utilisation is at least {100 * LISTED:.0f} % of the highest, or "
        "if it exceeds the fatigue limit."
    ]
    if "Region, mm" in columns:
        notes.append(
            "The region is the size of the zone in which the utilisation is within 10 % of that peak."
        )
    elif result.model.places is None:
        notes.append("The input has no coordinates, so neighbouring points are listed separately.")
    if spots.unlisted:
        notes.append(f"The list leaves out {spots.unlisted:,} more.")
    present = {flag for spot in spots for flag in spot.flags}
    notes += [
        f"'{word}' means that {meaning}." for flag, (word, meaning) in _FLAGS.items() if flag in present
    ]
    rows = list(zip(*columns.values(), strict=True))
    # A check that is computed from dimensions has its own tables of where the peaks lie.
    return Table("Hot spots", list(columns), rows, " ".join(notes), terminal=bool(field.sources))


def _factor(factor: float | None) -> str | None:
    return None if factor is None else factor_text(factor)


def _depth(spot: HotSpot) -> str | None:
    return None if spot.depth is None else f"{number(spot.depth, 3)} mm" if spot.depth else "surface"


def _size(spot: HotSpot) -> str | None:
    if spot.extent is None:
        return None
    sides = [number(float(f"{side:.2g}")) for side in spot.extent if side > 1e-4 * spot.extent[0]]
    return " × ".join(sides) or "one point"


def _notch_table(result: Result, notch: Notch) -> Table:
    rows: list[list[Cell]] = []
    for name in result.verdict.criteria:
        outcome, (factor, stress) = result[name], notch.peaks[name]
        spot = outcome.hot_spot
        below = [stress_text(outcome.equivalent_stress[spot]), factor_text(outcome.safety_factor[spot])]
        rows.append([name, stress_text(stress), factor_text(factor), *below])
    columns = ["Criterion", "Peak, MPa", "Safety factor at the peak", "At L/2, MPa", "Safety factor at L/2"]
    note = (
        f"{notch.source}. Each point of the surface is judged by the stress history L/2 below it. "
        "Material nearer to the surface does not govern. The verdict and the maps use the values at L/2."
    )
    return Table("Critical distance", columns, rows, note, terminal=True)


def _has_gradient(spot: HotSpot) -> bool:
    """At a singularity or a constraint, the gradient tells only how fine the mesh is."""
    return spot.relative_gradient is not None and not {"singularity", "constraint"} & set(spot.flags)


def _gradient_table(result: Result) -> Table:
    rows: list[list[Cell]] = []
    for place, spot in enumerate(result.hot_spots, 1):
        if spot.relative_gradient is None or not _has_gradient(spot):
            continue
        factor = spot.safety_factor if spot.peak_safety_factor is None else spot.peak_safety_factor
        support = spot.support_factor
        crossed = [None, None] if support is None else [f"{support:.3f}", factor_text(factor * support)]
        rows.append([str(place), number(round(spot.relative_gradient, 4), 3), *crossed])
    columns = [
        "Hot spot",
        "Relative stress gradient, 1/mm",
        "Support factor n",
        "Safety factor at the peak × n",
    ]
    note = (
        "This is a cross-check, and the verdict does not use it. n is the FKM guideline's factor for steel, "
        "with constants taken from pyLife and not checked against the text of the guideline."
    )
    if any(row[2] is None for row in rows):
        note += " It needs a steel with a tensile strength, and a gradient of 100/mm at most."
    return Table("Stress gradient", columns, rows, note, terminal=result.notch is not None)


def hot_spot_entries(result: Result, place: Callable[[StressField, int], dict[str, Any]]) -> dict[str, Any]:
    """Return the entries of summary.json. `place` gives the keys that say where a point is."""
    entries: dict[str, Any] = {"hot_spots": [_entry(result, spot, place) for spot in result.hot_spots]}
    if result.notch is not None:
        entries["critical_distance"] = {
            "length": result.notch.length[result.hot_spots[0].index],
            "source": result.notch.source,
            "peak_safety_factor": result.notch.peak_safety_factor,
        }
    if result.model.kept is not None:
        entries["points_left_out"] = result.model.field.point_count - result.field.point_count
    return entries


def _entry(
    result: Result, spot: HotSpot, place: Callable[[StressField, int], dict[str, Any]]
) -> dict[str, Any]:
    entry = place(result.field, spot.index) | {
        "safety_factor": spot.safety_factor,
        "criterion": spot.criterion,
        "equivalent_stress": result[spot.criterion].equivalent_stress[spot.index],
        "depth": spot.depth,
        "size": None if spot.extent is None else spot.extent[0],
        "extent": spot.extent,
        "nodes": spot.nodes,
        "flags": spot.flags,
        "relative_gradient": spot.relative_gradient,
        "support_factor": spot.support_factor,
    }
    return entry if result.notch is None else entry | {"peak_safety_factor": spot.peak_safety_factor}
