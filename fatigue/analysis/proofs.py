"""Proofs: what a check requires, what is reached, and whether that is enough."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from fatigue.analysis.duty import Life
from fatigue.rounding import LIFE_FIGURES, factor_text, figures_to_compare, life_text, reaches
from readers.errors import InputError


@dataclass(frozen=True)
class Proof:
    """One row of the table of proofs.

    Attributes
    ----------
    required, reached : as they are shown, with their units.
    met : None if the calculation does not establish it.
    role : only a "proof" decides the verdict. The other rows inform, or name what was not checked.
    note : a sentence to show below the table.
    safety_factor : the factor that --fail-below is compared with, if this proof has one.
    is_fatigue_limit : it requires a safety factor of 1, which --fail-below replaces with its own.
    by_criteria : it comes from the fatigue criteria, and not from a code or a rating.
    life_figures : how many figures a life needs, so that its rounding does not contradict this proof.
    """

    name: str
    required: str
    reached: str
    met: bool | None
    role: Literal["proof", "information", "unchecked"] = "proof"
    note: str = ""
    safety_factor: float | None = None
    is_fatigue_limit: bool = False
    by_criteria: bool = False
    life_figures: int = LIFE_FIGURES

    def __post_init__(self) -> None:
        # Comparisons of arrays give numpy's own booleans, which `is False` would not find.
        object.__setattr__(self, "met", None if self.met is None else bool(self.met))

    def as_information(self) -> "Proof":
        return replace(self, role="information")


@dataclass(frozen=True)
class RequiredLife:
    """`unit` is "cycles", "turns", "km" or "hours"."""

    amount: float
    unit: str

    def __str__(self) -> str:
        return f"{self.amount:,.10g} {self.unit}"


def unchecked(name: str, how: str) -> Proof:
    """Return the row for something that was not checked. `how` says, in a sentence, how to check it."""
    return Proof(name, "", "", None, "unchecked", how)


def factor_proof(name: str, factor: float, required: float, is_upper_bound: bool = False) -> Proof:
    """Return the proof that a safety factor reaches `required`."""
    enough = reaches(factor, required)
    return Proof(
        name,
        f"safety factor {required:g}",
        f"{'at most ' if is_upper_bound else ''}{factor_text(factor)}",
        None if enough and is_upper_bound else enough,
        safety_factor=factor,
    )


def limit_proof(factor: float, is_upper_bound: bool = False, part: str = "") -> Proof:
    """Return the proof of unlimited life: the equivalent stress stays within the fatigue limit."""
    name = f"Unlimited life{f' of the {part}' if part else ''} (fatigue limit)"
    return replace(factor_proof(name, factor, 1.0, is_upper_bound), is_fatigue_limit=True, by_criteria=True)


def life_proof(life: Life, per_cycle: Mapping[str, float], required: RequiredLife, part: str = "") -> Proof:
    """Return the proof that `life` is at least `required`. `per_cycle` gives one cycle in other units."""
    sizes = {"cycles": 1.0, "turns": per_cycle.get("revolutions", 1.0), **per_cycle}
    if required.unit not in sizes:
        raise InputError(
            f"The required life is in {required.unit}, but this case does not say how many load cycles that "
            f"is. Give the speed, or the time or length of a cycle; or give the life in {' or '.join(sizes)}."
        )
    reached = life.cycles * sizes[required.unit]
    enough = reached >= required.amount
    figures = figures_to_compare(reached, required.amount)
    amount = life_text(reached, life.is_upper_bound, figures)
    shown = "unlimited" if math.isinf(reached) else f"{amount} {required.unit}"
    return Proof(
        f"Required life{f' of the {part}' if part else ''}",
        str(required),
        "not established" if math.isinf(reached) and life.is_upper_bound else shown,
        None if enough and life.is_upper_bound else enough,
        by_criteria=True,
        life_figures=figures,
    )
