"""`fatigue slewing`: a slewing ring from its dimensions and loads."""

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
    """Check a slewing ring: element loads, life, static safety, capacity and fatigue map.

    Example, after `fatigue example mobile-crane-ring`: fatigue slewing examples/mobile-crane-ring.toml
    """
    from fatigue.checks.slewing.check import check_slewing

    deliver(check_slewing(case, **strength.keys()), output.out, output.fail_below)
