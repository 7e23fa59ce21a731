"""A life in turns, hours, kilometres or oscillations, and its proof against a required life."""

from dataclasses import dataclass
from math import isinf, pi

from fatigue.analysis.proofs import Proof, RequiredLife
from fatigue.checks.raceway.oscillation import revolutions_per_oscillation
from fatigue.rounding import figures_to_compare, life_text
from readers.errors import InputError

_TO_GET = {"hours": "Give speed", "km": "Give wheel_diameter", "cycles": "Give oscillation_amplitude"}
_SUMMARY_KEYS = {
    "turns": ("million_revolutions", 1e-6),
    "hours": ("hours", 1.0),
    "km": ("kilometres", 1.0),
    "cycles": ("million_oscillations", 1e-6),
}


@dataclass(frozen=True)
class LifeUnits:
    """What one full turn amounts to. An oscillating ring's turns are the angle it travels, over 360°.

    Attributes
    ----------
    turn : the word for turns that suits the part.
    speed : turns a minute, or full oscillations a minute if there is an `amplitude` (degrees).
    wheel_diameter : mm, of the wheel that the bearing carries.
    """

    turn: str
    speed: float | None = None
    amplitude: float | None = None
    wheel_diameter: float | None = None

    @property
    def per_turn(self) -> dict[str, float]:
        """By the units of `RequiredLife`, whose "cycles" are oscillations here."""
        sizes = {"turns": 1.0}
        if self.amplitude is not None:
            sizes["cycles"] = 1 / revolutions_per_oscillation(self.amplitude)
        if self.speed is not None:
            sizes["hours"] = sizes.get("cycles", 1.0) / (60 * self.speed)
        if self.wheel_diameter is not None:
            sizes["km"] = pi * self.wheel_diameter / 1e6
        return sizes

    def name(self, unit: str) -> str:
        return {"turns": self.turn, "cycles": "oscillations", "hours": "h"}.get(unit, unit)

    def text(self, turns: float, is_upper_bound: bool = False, required: RequiredLife | None = None) -> str:
        """Return a life in every unit that is known, such as "214 million revolutions, 3,560 h"."""
        if isinf(turns):
            return "unlimited"
        return ("at most " if is_upper_bound else "") + ", ".join(
            self.in_unit(turns, unit, required=required) for unit in self.per_turn
        )

    def inputs(self) -> dict[str, str]:
        found = {}
        if self.amplitude is not None:
            found["Oscillation"] = f"±{self.amplitude:g}° from the middle"
        if self.speed is not None:
            found["Mean speed"] = (
                f"{self.speed:g} {'full oscillations a minute' if self.amplitude else 'rpm'}"
            )
        if self.wheel_diameter is not None:
            found["Wheel diameter"] = f"{self.wheel_diameter:g} mm"
        return found

    def summary(self, turns: float) -> dict[str, float]:
        sizes = self.per_turn
        return {key: turns * sizes[unit] * by for unit, (key, by) in _SUMMARY_KEYS.items() if unit in sizes}

    def required_text(self, required: RequiredLife) -> str:
        return f"{required.amount:,.12g} {self.name(required.unit)}"

    def required_turns(self, required: RequiredLife) -> float:
        if required.unit not in self.per_turn:
            raise InputError(
                f"The required life is in {required.unit}, and this case cannot convert that to {self.turn}. "
                f"{_TO_GET[required.unit]} where it applies, or give the life in {self.turn}."
            )
        return required.amount / self.per_turn[required.unit]

    def proof(
        self, name: str, turns: float, required: RequiredLife | None, is_upper_bound: bool = False
    ) -> Proof:
        """Return the proof that a life of `turns` is long enough. With none required, it only informs."""
        if required is None:
            # One unit keeps the table narrow. The last is the one that the case added for its life.
            shown = self.in_unit(turns, list(self.per_turn)[-1], is_upper_bound)
            return Proof(name, "", shown, None, "information")
        enough = turns >= self.required_turns(required)
        shown = self.in_unit(turns, required.unit, is_upper_bound, required)
        return Proof(name, self.required_text(required), shown, None if enough and is_upper_bound else enough)

    def in_unit(
        self, turns: float, unit: str, is_upper_bound: bool = False, required: RequiredLife | None = None
    ) -> str:
        if isinf(turns):
            return "unlimited"
        needed = required.amount if required and required.unit == unit else 0.0
        amount = _amount(turns * self.per_turn[unit], needed)
        return f"{'at most ' if is_upper_bound else ''}{amount} {self.name(unit)}"


def _amount(value: float, required: float) -> str:
    size, word = (1e6, " million") if 1e6 <= value < 1e12 else (1.0, "")
    return life_text(value / size, figures=figures_to_compare(value, required)) + word
