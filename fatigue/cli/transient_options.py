"""The options for the histories of a transient solution: which cycle counts, and how the body turns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from readers.errors import InputError

if TYPE_CHECKING:
    from readers.field import StressField


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(
        flag, metavar=metavar, help=text, rich_help_panel="Transient results", show_default=False
    )


@dataclass
class TransientOptions:
    cycle: Annotated[
        str | None,
        _option("--cycle", "last", "Evaluate only the last cycle that repeats, without its lead-in."),
    ] = None
    turn_about: Annotated[
        str | None,
        _option("--turn-about", "AXIS", "The axis of a rotating body, if the file has no displacements."),
    ] = None
    turn_angles: Annotated[
        str | None,
        _option(
            "--turn-angles", "DEGREES", "The angle of that body at each step, as in 0,10,25 or FIRST:LAST."
        ),
    ] = None
    turn_speed: Annotated[
        float | None,
        _option("--turn-speed", "RPM", "The speed of that body, if the file gives the times in seconds."),
    ] = None
    turn_part: Annotated[
        list[str] | None,
        _option(
            "--turn-part", "NAME", "A part that rotates; repeat as needed. By default, all parts rotate."
        ),
    ] = None
    no_turn: Annotated[
        bool,
        _option(
            "--no-turn",
            "",
            "Ignore the displacements, because the stress axes already rotate with the material.",
        ),
    ] = False

    def apply(self, field: "StressField") -> "StressField":
        """Return the field with the rotation that the user states, if any."""
        from fatigue.loading.turning.material_axes import as_turned, turn

        stated = self.turn_angles is not None or self.turn_speed is not None or bool(self.turn_part)
        if self.no_turn and (stated or self.turn_about is not None):
            raise InputError("--no-turn contradicts the other --turn options. Leave out one or the other.")
        if self.turn_about is not None:
            angles = None if self.turn_angles is None else _angles(self.turn_angles, field.step_count)
            parts = self.turn_part or None
            return turn(field, about=self.turn_about, angles=angles, speed=self.turn_speed, parts=parts)
        if stated:
            raise InputError("A rotation needs its axis. Add --turn-about x, y, z or a direction X,Y,Z.")
        return as_turned(field) if self.no_turn else field


def _angles(text: str, steps: int) -> list[float]:
    try:
        if ":" not in text:
            return [float(word) for word in text.split(",")]
        first, last = map(float, text.split(":"))
    except ValueError:
        raise InputError(
            f"--turn-angles is '{text}'. Give degrees for every step separated by commas, or FIRST:LAST for "
            "equal steps, such as 0:90."
        ) from None
    return [first + (last - first) * step / max(steps - 1, 1) for step in range(steps)]
