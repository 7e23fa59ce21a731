"""What the terminal shows: progress, the closing tables, and errors."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from fatigue.output.text import printable

if TYPE_CHECKING:
    from rich.console import Console

    from fatigue.analysis.study import Study
    from fatigue.cli.progress import Display

_STYLES = {"neutral": "bold", "good": "bold green", "doubtful": "bold yellow", "bad": "bold red"}
_display: ContextVar["Display"] = ContextVar("display")


class Missed(typer.Exit):
    """The only way to status 1: the design does not meet --fail-below."""


def console(errors: bool = False) -> "Console":
    """Return a console that prints users' text as it is."""
    from rich.console import Console

    plain = Console(stderr=errors, markup=False, highlight=False, emoji=False)
    if not plain.is_terminal:
        # In a log, a message stays one line.
        plain.width, plain.soft_wrap = 160, True
    return plain


def print_error(message: str, label: str = "Error") -> None:
    from rich.text import Text

    console(errors=True).print(Text.assemble((f"{label}: ", "bold red"), printable(message)), soft_wrap=True)


@contextmanager
def working() -> Iterator[None]:
    """Show the progress of any evaluation made inside, and give status 1 once all is tidied, if it is due."""
    from fatigue.cli.progress import Display

    with Display(console(errors=True)) as display:
        _display.set(display)
        yield
    if display.missed:
        raise Missed(1)


def stage(description: str) -> None:
    """Say what the command is busy with."""
    _display.get().stage(printable(description))


def deliver(study: "Study", out: Path | None, fail_below: float | None = None) -> None:
    """Write the output folder and print the findings. The command exits with 1 if `fail_below` is missed."""
    from fatigue.cli.fail_below import require
    from fatigue.output.folder import write

    reasons = [] if fail_below is None else require(study, fail_below)
    if out is not None:
        stage("Writing the results")
        write(study, out)
    _display.get().finish()
    _print_findings(study, out)
    for reason in reasons:
        _miss(reason)


def _print_findings(study: "Study", out: Path | None) -> None:
    from fatigue.cli.table import print_table
    from fatigue.output.contents import comparisons, leading_tables
    from fatigue.output.verdict import banner, basis_lines, leading_lines, proofs_table, status

    screen = console()

    def paragraph(lines: Sequence[str], style: str) -> None:
        for line in lines:
            screen.print(printable(line), style=style)

    paragraph(lead := leading_lines(study), "bold")
    paragraph(basis_lines(study) if study.rests_on_criteria else [], "")
    paragraph([""] if lead else [], "")
    for table in [*leading_tables(study), *comparisons(study)]:
        if table.terminal:
            print_table(table, screen)
    assumed = dict.fromkeys(text for result in study.results for text in result.field.assumptions)
    paragraph([f"Assumed: {text}" for text in assumed], "")
    paragraph(remarks := [f"Warning: {warning}" for warning in study.warnings], "yellow")
    for label, name in (("Report", "report.html"), ("Interactive 3D view", "model.html")):
        if out is not None and (out / name).exists():
            screen.print(printable(f"{label}: {out / name}"), soft_wrap=True)
    if proofs := proofs_table(study):
        paragraph([""] if assumed or remarks or out else [], "")
        print_table(proofs, screen)
    paragraph([banner(study)] if banner(study) else [], _STYLES[status(study)])


def _miss(message: str) -> None:
    print_error(message, "Not met")
    _display.get().missed = True
