"""`fatigue bearing`: a ball or roller bearing from its dimensions and loads."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue.cli.options import CASE_HELP, OutputOptions, StrengthOptions
from fatigue.cli.terminal import deliver


def command(
    case: Annotated[Path, typer.Argument(metavar="CASE", help=CASE_HELP)],
    *,
    strength: StrengthOptions,
    output: OutputOptions,
) -> None:
    """Check a ball or roller bearing: element loads, life, static safety and fatigue map.

    Example, after `fatigue example nu213`: fatigue bearing examples/nu213.toml
    """
    from fatigue.checks.bearing.check import check_bearing

    deliver(check_bearing(case, **strength.keys()), output.out, output.fail_below)
