"""Where each criterion is worst, worded once for the terminal and the report."""

from collections.abc import Sequence

import numpy as np

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.places import has_places, where
from fatigue.analysis.result import CriterionResult, Result
from fatigue.analysis.study import Study
from fatigue.loading.section import RollingField
from fatigue.output.text import stress_text
from fatigue.rounding import factor_text, number, reaches


def surface_maxima(field: RollingField, outcome: CriterionResult) -> dict[str, int]:
    """Return the worst point on the surface, and the worst peak below it if there is one.

    Layers in which the stress is still falling from the surface belong to the surface's peak.
    """
    utilisation = outcome.utilisation
    below = np.zeros(field.point_count, dtype=bool)
    for part in field.part_names():
        points = field.part_points(part)
        depths, envelope = field.largest_by_depth(utilisation, points)
        rising = np.flatnonzero(np.diff(envelope) > 1e-4 * envelope.max())
        if depths[0] > 0:
            below[points] = True  # A part that lies under another has no surface peak.
        elif len(rising):
            below[points] = field.depth[points] > depths[rising[0]]
    found = {}
    for name, inside in (("surface", field.depth == 0), ("subsurface", below)):
        if len(points := np.flatnonzero(inside)):
            found[name] = int(points[np.argmax(utilisation[points])])
    return found


def verdict_table(study: Study, result: Result) -> Table:
    """Return the criteria that count, each at its own worst point."""
    notes = []
    if not result.limits.vary:
        limit = number(result.limits.torsion[0])
        notes.append(f"The equivalent stress is compared with the fatigue limit in torsion, {limit} MPa.")
    needs_limit = any(proof.role == "proof" and proof.is_fatigue_limit for proof in study.proof_rows)
    if not needs_limit and not reaches(result.verdict.safety_factor):
        notes.append("A safety factor below 1 means a finite life. The proofs show what life is required.")
    if result.limits.vary or result.residual is not None:
        notes.append("Each row shows the point with the lowest safety factor by that criterion.")
    if result.residual is not None:
        notes.append("The factor scales the service stress, not the residual stress.")
    if (bounded := result[result.verdict.criterion].is_bound) is not None:
        notes.append(
            f"{np.count_nonzero(bounded):,} of {len(bounded):,} points cannot govern, so their planes were "
            "not searched. Their values in the maps and files are conservative bounds."
        )
    title = "Criteria of the verdict" if study.rests_on_criteria else "Fatigue criteria"
    if (duty := study.duty) is not None and len(duty.blocks) > 1:
        block = next(block for block, own in zip(duty.blocks, duty.results, strict=True) if own is result)
        title += f" in the duty block '{block.name}'"
    return _criteria_table(title, result, result.verdict.criteria, " ".join(notes))


def comparison_table(result: Result) -> Table | None:
    """Return the criteria that were evaluated but do not count."""
    others = [name for name in result if name not in result.verdict.criteria]
    note = "These criteria do not count in the verdict. The manual's page on choosing criteria explains why."
    return _criteria_table("Other criteria, for comparison", result, others, note) if others else None


def _criteria_table(title: str, result: Result, names: Sequence[str], note: str) -> Table:
    rows: list[list[Cell]] = []
    placed = has_places(result.field)
    for name in names:
        outcome = result[name]
        spot = outcome.hot_spot
        limit = [stress_text(outcome.limit[spot])] if result.limits.vary else []
        stress = stress_text(outcome.equivalent_stress[spot])
        factor = factor_text(float(outcome.safety_factor[spot]))
        rows.append([name, stress, *limit, factor, *[where(result.field, spot)] * placed])
    columns = ["Criterion", "Equivalent stress, MPa", *(["Limit, MPa"] if result.limits.vary else [])]
    return Table(title, [*columns, "Safety factor on stress", *["Where"] * placed], rows, note, terminal=True)


def surface_table(result: Result, field: RollingField) -> Table:
    rows: list[list[Cell]] = []
    surface_governs = False
    for name in result.verdict.criteria:
        outcome = result[name]
        points = surface_maxima(field, outcome)
        surface, below = (
            stress_text(outcome.equivalent_stress[points[key]]) if key in points else None
            for key in ("surface", "subsurface")
        )
        rows.append([name, surface, below, where(field, points["subsurface"]) if below is not None else None])
        surface_governs |= field.depth[outcome.hot_spot] == 0
    columns = ["Criterion", "On the surface, MPa", "Subsurface peak, MPa", "Where"]
    # A check computed from dimensions always shows them; an FE run only when the surface matters.
    return Table(
        "Surface and subsurface maxima", columns, rows, terminal=surface_governs or not field.sources
    )
