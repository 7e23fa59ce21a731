"""`fatigue rating-life`: a bearing's life from its catalogue ratings."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fatigue.cli.options import CASE_HELP, OutputOptions
from fatigue.cli.terminal import deliver


def _text(help: str, metavar: str = "TEXT", panel: str | None = "Output") -> Any:
    return typer.Option(help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


def command(
    case: Annotated[Path, typer.Argument(metavar="CASE", help=CASE_HELP)],
    *,
    required_life: Annotated[
        str | None, _text("The life to prove: 12500h, 2e6turns, 5000km or 1e6oscillations.", "LIFE", None)
    ] = None,
    title: Annotated[str | None, _text("The title of the report.")] = None,
    project: Annotated[str | None, _text("The project, for the head of the report.")] = None,
    revision: Annotated[str | None, _text("The revision, for the head of the report.")] = None,
    output: OutputOptions,
) -> None:
    """Find a bearing's rating life and static safety from its catalogue ratings.

    Example, after `fatigue example variable-duty`: fatigue rating-life examples/variable-duty.toml

    --fail-below 1 fails if the life or the static safety is less than the case requires.
    """
    from fatigue.checks.rating.check import rating_life

    study = rating_life(case, required_life=required_life, title=title, project=project, revision=revision)
    deliver(study, output.out, output.fail_below)
