"""Worksheet: the steps of a code proof, each with its formula and its numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.proofs import Proof
from fatigue.checks.wheel.findings import Findings
from fatigue.rounding import figures_to_compare, number


@dataclass
class Worksheet:
    standard: str
    source: str
    rows: list[list[Cell]] = field(default_factory=list)
    proofs: list[Proof] = field(default_factory=list)
    load_margins: dict[str, float] = field(default_factory=dict)

    def step(self, quantity: str, formula: str, value: float, unit: str = "", *numbers: float) -> float:
        """Add a row, and return `value`. Each {} in `formula` takes one of `numbers`.

        A force is passed in N and shown in kN.
        """
        self.rows.append(
            [quantity, formula.format(*(number(one, 5) for one in numbers)), _shown(value, unit)]
        )
        return value

    def prove(self, name: str, symbol: str, demand: float, limit: float, unit: str) -> bool:
        """Add the proof that `demand` is at most `limit`, and return whether it is."""
        figures, share = figures_to_compare(limit, demand, 4), 100 * demand / limit
        actual, most = _shown(demand, unit, figures), _shown(limit, unit, figures)
        # A demand above the limit must not read as 100.0 %.
        reached = f"{actual} ({max(share, 100.1) if demand > limit else share:.1f} % of the limit)"
        required = f"{symbol} at most {most}"
        met = bool(demand <= limit)
        self.proofs.append(Proof(f"{self.standard}: {name}", required, reached, met))
        self.load_margins[self.proofs[-1].name] = limit / demand
        comparison = f"{symbol} = {actual} {'≤' if met else '>'} {most}"
        self.rows.append([f"Proof: {name}", comparison, "met" if met else "NOT MET"])
        return met

    def findings(self, summary: dict[str, Any], note: str, warnings: Iterable[str] = ()) -> Findings:
        credit = (
            f"The method is taken from {self.source}. It has not been checked against the text of the "
            "standard."
        )
        columns = ["Quantity", "Formula and numbers", "Value"]
        table = Table(f"Calculation to {self.standard}", columns, self.rows, f"{note} {credit}".strip())
        return Findings([table], summary, list(warnings), proofs=self.proofs, load_margins=self.load_margins)


def _shown(value: float, unit: str, figures: int = 4) -> str:
    return f"{number(value / 1e3 if unit == 'kN' else value, figures)} {unit}".strip()
