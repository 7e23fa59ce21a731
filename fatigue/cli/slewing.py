"""`fatigue slewing`: a slewing ring from its dimensions and loads."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue.cli.options import OutputOptions, StrengthOptions
from fatigue.cli.terminal import deliver


def command(
    case: Annotated[
        Path,
        typer.Argument(
            metavar="CASE", help="A case file in TOML. Options on the command line override its keys."
        ),
    ],
    *,
    strength: StrengthOptions,
    output: OutputOptions,
) -> None:
    """Check a slewing ring: element loads, life, static safety, capacity and fatigue map.

    Example, after `fatigue example mobile-crane-ring`: fatigue slewing examples/mobile-crane-ring.toml
    """
    from fatigue.checks.slewing.check import check_slewing

    deliver(check_slewing(case, **strength.keys()), output.out, output.fail_below)
