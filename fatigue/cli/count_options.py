"""The options of `fatigue run` for load channels, a duty and cycle counting."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from readers.errors import InputError

_COUNTING = "Cycle counting"


def _option(text: str, metavar: str, panel: str = "Loads") -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


@dataclass
class LoadOptions:
    """The flags for the keys of `LoadKeys`."""

    channels: Annotated[
        Path | None,
        _option("Load histories for the unit load cases: a table, RPC III, UFF 58 or TDMS.", "FILE"),
    ] = None
    channel: Annotated[
        list[str] | None, _option("The channel of one unit load case; repeat as needed.", "CASE=NAME")
    ] = None
    unit_load: Annotated[
        list[str] | None, _option("The load that a case was solved for, such as bending=1kNm.", "CASE=LOAD")
    ] = None
    duty: Annotated[
        Path | None,
        _option("A table of load blocks for a life. Each has a share, and a scale or a file.", "FILE"),
    ] = None
    cycle_length: Annotated[float | None, _option("Travel in one cycle or pass, for a life in km.", "MM")] = (
        None
    )
    cycle_time: Annotated[
        float | None, _option("Duration of one cycle or pass, for a life in hours.", "SECONDS")
    ] = None
    count: Annotated[
        bool,
        typer.Option(
            "--count",
            metavar="",
            help="Count the cycles by the rainflow method. The life is given in passes (repetitions) of "
            "the history.",
            rich_help_panel=_COUNTING,
        ),
    ] = False
    miner: Annotated[
        str | None,
        _option(
            "The form of Miner's rule below the fatigue limit: original (the default), haibach or "
            "elementary.",
            "RULE",
            _COUNTING,
        ),
    ] = None
    allowed_damage: Annotated[
        float | None, _option("The damage sum at which the life ends; 1 by default.", "SUM", _COUNTING)
    ] = None

    def keys(self) -> dict[str, Any]:
        """Return the flags as case keys, for `load_case`."""
        return {
            **vars(self),
            "count": self.count or None,
            "channel": pairs(self.channel, "--channel", "CASE=NAME"),
            "unit_load": pairs(self.unit_load, "--unit-load", "CASE=LOAD"),
        }


def pairs(texts: list[str] | None, flag: str, form: str) -> dict[str, str]:
    """Return the values of a repeated option of the form KEY=VALUE."""
    found: dict[str, str] = {}
    for text in texts or []:
        key, _, value = text.partition("=")
        if not value or key in found:
            raise InputError(
                f"{flag} '{text}': write {form}, once for each {form.partition('=')[0].lower()}."
            )
        found[key] = value
    return found
