"""What a study reports of an elastic-plastic solution: a proof, a table and figures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fatigue.analysis.exhibits import Exhibit, Table
from fatigue.analysis.proofs import Proof
from fatigue.analysis.result import Result
from fatigue.analysis.shakedown import settling_in, shakedown_table
from fatigue.loading.cycles.settling import Settling


def _worst(results: Sequence[Result]) -> Settling | None:
    found = [settling for result in results if (settling := settling_in(result.field))]
    return max(found, key=lambda one: ([True, None, False].index(one.shaken_down), one.growth), default=None)


def with_shakedown(proofs: list[Proof], results: Sequence[Result]) -> list[Proof]:
    """Add the proof of shakedown. Without it, no proof by the criteria can count as met."""
    if (worst := _worst(results)) is None:
        return proofs
    if not worst.shaken_down:
        proofs = [replace(one, met=None) if one.by_criteria and one.met else one for one in proofs]
    reached = {True: "shaken down", False: "not shaken down", None: "not established"}[worst.shaken_down]
    return [*proofs, Proof("Shakedown", "an elastic last cycle", reached, worst.shaken_down)]


def report_shakedown(
    results: Sequence[Result], exhibits: list[Exhibit], summary: dict[str, Any]
) -> tuple[list[Exhibit], dict[str, Any]]:
    """Return the exhibits and the summary with the shakedown of `results`, in place of any earlier one."""
    if (worst := _worst(results)) is None:
        return exhibits, summary
    table = shakedown_table(worst)
    others = [item for item in exhibits if not (isinstance(item, Table) and item.title == table.title)]
    figures = {
        "shaken_down": worst.shaken_down,
        "plastic_strain": worst.plastic_strain,
        "plastic_strain_growth": worst.growth,
        "cycle_difference": worst.difference,
    }
    return [*others, table], summary | {"shakedown": figures}
