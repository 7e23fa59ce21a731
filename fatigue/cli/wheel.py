"""`fatigue wheel`: a crane wheel from its dimensions and loads."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from fatigue.cli.options import CASE_HELP, OutputOptions, StrengthOptions
from fatigue.cli.terminal import deliver
from readers.errors import InputError

_LOADS, _RAIL, _TREAD, _DESIGN = "Wheel and load", "Rail", "Tread", "Design"
_CODES = "Code checks (a case file has more keys)"


def _flag(panel: str, metavar: str, text: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


@dataclass
class WheelOptions:
    """Flags named as their case keys. Sizes stay text, as they may carry a unit."""

    diameter: Annotated[str | None, _flag(_LOADS, "MM", "The diameter of the tread.")] = None
    load: Annotated[
        str | None,
        _flag(_LOADS, "FORCE", "The wheel load, such as 294.3kN or 30t; a number without a unit is in N."),
    ] = None
    torque: Annotated[
        str | None, _flag(_LOADS, "MOMENT", "The driving torque, such as 14.4kNm; negative when braking.")
    ] = None
    friction: Annotated[
        float | None, _flag(_LOADS, "NUMBER", "The coefficient of friction; 0.15 by default.")
    ] = None
    duty: Annotated[
        Path | None, _flag(_LOADS, "FILE", "Recorded load and torque against distance or time.")
    ] = None
    speed: Annotated[
        str | None, _flag(_LOADS, "M/MIN", "The travel speed, for a life in hours, FEM 1.001 and CMAA 70.")
    ] = None
    tilt: Annotated[str | None, _flag(_LOADS, "DEGREES", "The angle between tread and rail head.")] = None
    rail: Annotated[
        str | None,
        _flag(_RAIL, "NAME", "A45 to A150, 49E1, 54E1, 60E1, ASCE25 to ASCE100, or a flat bar: 50x30."),
    ] = None
    crown_radius: Annotated[str | None, _flag(_RAIL, "MM", "The radius of the rail's crown, or flat.")] = None
    head_width: Annotated[str | None, _flag(_RAIL, "MM", "The whole width of the rail head.")] = None
    corner_radius: Annotated[str | None, _flag(_RAIL, "MM", "The radius of the head's corners.")] = None
    rail_profile: Annotated[
        Path | None, _flag(_RAIL, "FILE", "A table with the columns across and height.")
    ] = None
    rail_material: Annotated[str | None, _flag(_RAIL, "NAME", "Check the rail too, in this material.")] = None
    tread_radius: Annotated[
        str | None, _flag(_TREAD, "MM", "The radius across the tread; negative if hollow. Flat by default.")
    ] = None
    tread_width: Annotated[
        str | None, _flag(_TREAD, "MM", "The width of the tread; by default wider than the head.")
    ] = None
    tread_corner_radius: Annotated[str | None, _flag(_TREAD, "MM", "The radius of the tread's corners.")] = (
        None
    )
    tread_profile: Annotated[
        Path | None, _flag(_TREAD, "FILE", "A table with the columns across and height.")
    ] = None
    smoothing: Annotated[str | None, _flag(_TREAD, "MM", "Average measured profiles over this length.")] = (
        None
    )
    state: Annotated[
        str | None,
        _flag(
            _DESIGN,
            "STATE",
            "The shape of the contact for the proof: as-drawn (new, the default) or run-in (the full "
            "width carries the load).",
        ),
    ] = None
    target: Annotated[
        float | None, _flag(_DESIGN, "FACTOR", "The required safety factor. It adds a proof.")
    ] = None
    smallest: Annotated[str | None, _flag(_DESIGN, "SIZE", "Find the smallest diameter or crown-radius.")] = (
        None
    )


@dataclass
class CodeOptions:
    wheel_hardness: Annotated[
        float | None,
        _flag(
            _CODES,
            "HB",
            "The Brinell hardness of the wheel. It adds the static proof of EN 13001-3-3, and CMAA 70 "
            "needs it.",
        ),
    ] = None
    contacts: Annotated[
        float | None,
        _flag(
            _CODES, "N", "The number of turns in the wheel's life. It adds the fatigue proof of EN 13001-3-3."
        ),
    ] = None
    group: Annotated[
        str | None,
        _flag(_CODES, "M1..M8", "The mechanism group. It adds the check of FEM 1.001, and needs --speed."),
    ] = None
    min_load: Annotated[str | None, _flag(_CODES, "FORCE", "The lightest wheel load, for FEM 1.001.")] = None
    service_class: Annotated[
        str | None,
        _flag(
            _CODES,
            "A..F",
            "The service class. It adds the check of CMAA 70, and needs --wheel-hardness and --speed.",
        ),
    ] = None

    def check_complete(self) -> None:
        """Without a case file, a flag that needs another one cannot get it from anywhere else."""
        for flag, needed in (
            ("contacts", "wheel_hardness"),
            ("service_class", "wheel_hardness"),
            ("min_load", "group"),
        ):
            if getattr(self, flag) is not None and getattr(self, needed) is None:
                raise InputError(f"--{flag} needs --{needed}. Add it.".replace("_", "-"))

    def keys(self) -> dict[str, Any]:
        for_cmaa = self.wheel_hardness if self.service_class else None
        for_en = self.wheel_hardness if self.contacts or not self.service_class else None
        return {
            "en13001": {"wheel_hardness": for_en, "contacts": self.contacts},
            "cmaa70": {"wheel_hardness": for_cmaa, "service_class": self.service_class},
            "fem1001": {"group": self.group, "min_load": self.min_load},
        }


_SWEEP_HELP = "crown-radius, diameter or load, as in diameter=630,710,800 or load=20t:40t:5 (from:to:count)."


def command(
    case: Annotated[Path | None, typer.Argument(metavar="CASE", help=CASE_HELP)] = None,
    *,
    wheel: WheelOptions,
    sweep: Annotated[list[str] | None, _flag(_DESIGN, "KEY=VALUES", _SWEEP_HELP)] = None,
    strength: StrengthOptions,
    codes: CodeOptions,
    output: OutputOptions,
) -> None:
    """Check a crane wheel from its dimensions and load, with no FE model.

    Example: fatigue wheel --diameter 710 --rail A120 --load 294.3kN --material 30CrNiMo8
    """
    from fatigue.checks.wheel.check import check_wheel

    if case is None:
        codes.check_complete()
    study = check_wheel(case, **vars(wheel), **strength.keys(), **codes.keys(), sweep=_sweeps(sweep or []))
    deliver(study, output.out, output.fail_below)


def _sweeps(texts: list[str]) -> dict[str, list[Any]]:
    sweeps = {}
    for text in texts:
        name, _, values = text.partition("=")
        key = name.strip().replace("-", "_")
        if not values or key in sweeps:
            raise InputError(f"--sweep {text}: give each key once, as in --sweep diameter=630,710,800.")
        sweeps[key] = _range(key, values) if ":" in values else _list(key, values)
    return sweeps


def _list(key: str, text: str) -> list[str]:
    """Semicolons separate values that have a decimal comma."""
    values = text.split(";" if ";" in text else ",")
    if key == "load" and len({value.strip()[-1:].isdigit() for value in values}) > 1:
        raise InputError(
            f"--sweep {key}={text}: give every load its unit, as in load=20t,30t. With decimal commas, "
            'separate the loads by semicolons: "load=20,5t;30t".'
        )
    return values


def _range(key: str, text: str) -> list[Any]:
    from fatigue.checks.case.quantities import force, length

    *ends, count = text.split(":")
    if len(ends) != 2 or not count.strip().isdecimal() or not 2 <= int(count) <= 50:
        raise InputError(
            f"--sweep {key}={text}: write from:to:count, with a count of 2 to 50, as in 400:800:5."
        )
    start, stop = map(force if key == "load" else length, ends)
    return [start + (stop - start) * index / (int(count) - 1) for index in range(int(count))]
