"""`fatigue script`: list the scripts for Abaqus and ANSYS, or write those of one solver."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue.cli.terminal import console
from fatigue.output.text import printable


def command(
    solver: Annotated[
        str | None,
        typer.Argument(
            help="abaqus or ansys. Leave it out for a list.", metavar="SOLVER", show_default=False
        ),
    ] = None,
    out: Annotated[Path, typer.Option(help="Folder for the scripts.", metavar="DIR")] = Path(),
    results: Annotated[
        Path | None,
        typer.Option(help="For ANSYS: also write this result folder's values for the plot.", metavar="DIR"),
    ] = None,
) -> None:
    """Write the scripts that export stresses from Abaqus or ANSYS, and show fatigue results there."""
    from fatigue.analysis.exhibits import Table
    from fatigue.cli.table import print_table
    from fatigue.output.files.for_solvers import SCRIPTS, write_scripts

    screen = console()
    if solver is None:
        rows = [[name, *script] for name, scripts in SCRIPTS.items() for script in scripts.items()]
        print_table(Table("Scripts", ["Solver", "File", "What it does"], rows), screen)
        screen.print("To write a solver's scripts into this folder, run: fatigue script SOLVER")
        return
    written = ", ".join(path.as_posix() for path in write_scripts(solver, out, results))
    screen.print(printable(f"Wrote {written}."), soft_wrap=True)
    screen.print(
        "The first lines of each script say how to run it. We have not run them in the solver itself."
    )
