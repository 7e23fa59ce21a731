"""Design questions: the allowable load, the smallest size, and sweeps."""

import math
from collections.abc import Sequence
from typing import Any

from fatigue.analysis.exhibits import Curve, Exhibit, LinePlot, Table
from fatigue.analysis.result import Result
from fatigue.checks.wheel.findings import Findings
from fatigue.checks.wheel.limit_search import Found, find_limit
from fatigue.checks.wheel.model import Wheel
from fatigue.contact.half_space import GridContact
from fatigue.contact.hertz import LineContact
from fatigue.criteria.table import CRITERIA
from fatigue.materials import Material

_LABELS = {"crown_radius": "Crown radius, mm", "diameter": "Diameter, mm", "load": "Load, kN"}


def _standing(wheel: Wheel, criteria: Sequence[str], target: float) -> float | None:
    """Return a figure that reaches `target` just where the safety factor does; None if it is unreliable."""
    if not wheel.is_reliable(wheel.governing_loads):
        return None
    return target * min(result.verdict.safety_factor for result in wheel.trial(criteria, target))


def allowable_load(wheel: Wheel, factor: float, criteria: Sequence[str], target: float) -> Found:
    """Return the heaviest load that has a safety factor of `target`, given that of the case's own load."""
    if not wheel.is_reliable(wheel.loads):
        return Found(None, "unreliable")
    if factor == 0:
        return Found(None, "range")
    force = wheel.heaviest.force
    power = 2 if isinstance(wheel.contact(wheel.heaviest), LineContact) else 3
    guess = force * min(factor / target, 1e6) ** power
    if _scales(wheel) and _scales(wheel.varied("load", guess)):
        return Found(guess, "target")

    def factor_at(load: float) -> float | None:
        return (
            factor if math.isclose(load, force) else _standing(wheel.varied("load", load), criteria, target)
        )

    return find_limit(factor_at, target, force, -1 / power, (min(force, 1), 1e10))


def _scales(wheel: Wheel) -> bool:
    """Say whether the stress field keeps its shape as the load changes, and meets the same strength."""
    if not isinstance(wheel.body, Material) or wheel.setup.residual is not None:
        return False
    return all(
        wheel.is_small(load) and not isinstance(wheel.contact(load), GridContact) for load in wheel.loads
    )


def smallest_findings(wheel: Wheel, key: str, criteria: Sequence[str], target: float) -> Findings:
    geometry = wheel.geometry
    if key == "diameter":
        start, bounds = geometry.diameter, (1.0, 20_000.0)
    else:
        # A flat head is no place to start from: its contact is already on the corners.
        start, bounds = geometry.diameter / 2, (0.501 * (geometry.head.width or 2), 100_000.0)
    found = find_limit(
        lambda size: _standing(wheel.varied(key, size), criteria, target),
        target,
        start,
        0.3,
        bounds,
        key == "crown_radius",
    )
    name = key.replace("_", " ")
    size = None if found.value is None else _up(found.value)
    notes = {
        "target": "The tangential force at the rail and all other inputs are unchanged.",
        "range": f"The search ends at {bounds[0]:.4g} mm; the target is still met there.",
        "unreliable": "The target is still met there, but the contact of a smaller one is not resolved.",
    }
    none = f"No {name} up to {bounds[1]:g} mm with a resolved contact reaches a safety factor of {target:g}."
    table = Table(
        f"Smallest {name}",
        ["Target safety factor", f"Smallest {name}, mm"],
        [[target, size or "no size is enough"]],
        notes[found.stop] if size else "",
        terminal=True,
    )
    headline = f"The smallest {name} with a safety factor of {target:g} is {size:g} mm." if size else none
    return Findings([table], {f"smallest_{key}": size}, headline=headline)


def rounded_down(value: float) -> float:
    """Round to four figures on the safe side."""
    unit = 10.0 ** (math.floor(math.log10(abs(value))) - 3)
    return float(f"{math.floor(value / unit) * unit:.4g}")


def _up(value: float) -> float:
    return -rounded_down(-value)


def sweep_findings(
    wheel: Wheel, key: str, values: Sequence[float], result: Result, target: float
) -> Findings:
    """Evaluate the criteria of `result` at each value."""
    records = [
        {key: value, **_sweep_point(wheel.varied(key, value), list(result))} for value in sorted(values)
    ]
    shown = [record[key] / (1e3 if key == "load" else 1) for record in records]
    rows = [
        [
            value,
            record["peak_pressure"] or "not resolved",
            record["von_mises"],
            *(record["criteria"].get(name, {}).get("max") for name in result),
            record["safety_factor"],
        ]
        for value, record in zip(shown, records, strict=True)
    ]
    name = key.replace("_", " ")
    labels = [f"{CRITERIA[criterion].label}, MPa" for criterion in result]
    columns = [_LABELS[key], "Peak pressure, MPa", "Von Mises, MPa", *labels, "Safety factor"]
    key_to_labels = ", ".join(f"{CRITERIA[criterion].label} is {criterion}" for criterion in result)
    note = f"{key_to_labels}; each at its hot spot. The tangential force keeps its ratio to the load."
    curves = [
        Curve(
            CRITERIA[criterion].title,
            shown,
            [record["criteria"].get(criterion, {}).get("safety_factor", math.nan) for record in records],
            "line-points",
        )
        for criterion in result.verdict.criteria
    ]
    curves.append(Curve("Target", [shown[0], shown[-1]], [target, target], "dashed"))
    stem = f"sweep-{key.replace('_', '-')}"
    exhibits: list[Exhibit] = [
        Table(f"Sweep of {name}", columns, rows, note, terminal=True, file_name=f"{stem}.csv"),
        LinePlot(
            f"Safety factor against {name}",
            _LABELS[key],
            "Safety factor on stress",
            curves,
            file_name=f"{stem}.png",
        ),
    ]
    return Findings(exhibits, {f"sweep_{key}": records})


def _sweep_point(wheel: Wheel, criteria: list[str]) -> dict[str, Any]:
    if not wheel.is_reliable(wheel.governing_loads):
        return {"peak_pressure": None, "von_mises": None, "criteria": {}, "safety_factor": None}
    results = wheel.trial(criteria)
    worst = {}
    for name in criteria:
        outcome = min((result[name] for result in results), key=lambda outcome: outcome.safety_factor.min())
        worst[name] = {
            "max": float(outcome.equivalent_stress[outcome.hot_spot]),
            "safety_factor": float(outcome.safety_factor[outcome.hot_spot]),
        }
    return {
        "peak_pressure": wheel.contact(wheel.heaviest).peak_pressure,
        "von_mises": max(float(result.peak_von_mises.max()) for result in results),
        "criteria": worst,
        "safety_factor": min(result.verdict.safety_factor for result in results),
    }
