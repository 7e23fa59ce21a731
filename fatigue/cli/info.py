"""`fatigue info`: what the input holds."""

from pathlib import Path

from fatigue.cli.read_options import Files, ReadOptions
from fatigue.cli.terminal import console, stage
from fatigue.output.text import printable


def command(files: Files, *, reading: ReadOptions) -> None:
    """Show what is found in FE results, and what is skipped."""
    from tempfile import gettempdir

    from fatigue.analysis.exhibits import Table
    from fatigue.cli.table import print_table
    from readers.overview import facts, ranges, steps
    from readers.reading import lazy_field

    stage("Reading")
    with lazy_field(files, Path(gettempdir()), reading.keywords()) as field:  # type: ignore[arg-type]
        extremes = ranges(field)
    screen = console()
    for what, found in facts(field):
        screen.print(printable(f"{what:<13}{found}"), soft_wrap=True)
    screen.print()
    print_table(Table("Ranges", ["", "Minimum", "Maximum"], extremes), screen)
    if field.step_count > 1 or field.times is not None:
        print_table(
            Table("Steps", ["Step", "Name", "Frequency" if field.modal else "Time"], steps(field)), screen
        )
    for note in field.notes:
        screen.print(f"{'Assumed' if note in field.assumptions else 'Note'}: {printable(note)}")
    for warning in field.warnings:
        screen.print(f"Warning: {printable(warning)}", style="yellow")
