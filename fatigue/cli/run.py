"""`fatigue run`"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from fatigue.cli.count_options import LoadOptions, pairs
from fatigue.cli.notch_options import NotchOptions
from fatigue.cli.options import OutputOptions, StrengthOptions
from fatigue.cli.read_options import Files, ReadOptions
from fatigue.cli.roll_options import RollOptions
from fatigue.cli.terminal import deliver, stage
from fatigue.cli.transient_options import TransientOptions
from readers.errors import InputError


def _option(text: str, metavar: str, panel: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


def command(
    files: Files,
    *,
    strength: StrengthOptions,
    part_material: Annotated[
        list[str] | None,
        _option("Another material for one part; repeat as needed.", "PART=NAME", "Material and criteria"),
    ] = None,
    notches: NotchOptions,
    transient: TransientOptions,
    rolling: RollOptions,
    loads: LoadOptions,
    screen: Annotated[
        bool,
        typer.Option(
            "--screen",
            metavar="",
            help="Save time by searching only the points that could govern. The others get conservative "
            "bounds.",
            rich_help_panel="Material and criteria",
        ),
    ] = False,
    reading: ReadOptions,
    output: OutputOptions,
    scheduler: Annotated[
        str | None, _option("Evaluate on this dask.distributed cluster.", "ADDRESS", "Output")
    ] = None,
) -> None:
    """Evaluate FE results for fatigue, and write a report with maps.

    Example: fatigue run wheel.csv --material C60E-T --roll-about z --centre 0,200,0
    """
    from fatigue.checks.case.files import load_case
    from fatigue.checks.model.check import ModelCase, ModelSource, check_model
    from fatigue.output.workspace import checkpoint_name, workspace

    keys = (
        strength.keys() | vars(notches) | loads.keys() | {"screen": screen or None, "cycle": transient.cycle}
    )
    part_materials = pairs(part_material, "--part-material", "PART=NAME")
    case = load_case(None, ModelCase, keys | {"part_materials": part_materials})
    given = {
        name: value
        for name, value in (vars(reading) | vars(transient) | vars(rolling)).items()
        if value not in (None, False, [])
    }
    options = case.options() | given

    def check(folder: Path, client: Any) -> None:
        stage("Reading")
        roll = rolling.apply if rolling.requested else None
        source = ModelSource(files, folder / "input", reading.keywords(), roll, transient.apply)
        study = check_model(case, source, client, lambda paths: folder / checkpoint_name(paths, options))
        study.options = options
        if given:
            study.inputs["Options"] = " ".join(_flag(name, value) for name, value in given.items())
        deliver(study, output.out, output.fail_below)

    # The study lives only inside `check`, so its files are closed before the workspace is removed.
    with workspace(output.out) as folder, _cluster(scheduler) as client:
        check(folder, client)


def _flag(name: str, value: Any) -> str:
    flag = f"--{name.replace('_', '-')}"
    return (
        flag
        if value is True
        else " ".join(f"{flag} {one}" for one in (value if isinstance(value, list) else [value]))
    )


@contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs dask. Run: pip install "dask[distributed]" '
            '(or, in a clone: pip install ".[cluster]")'
        ) from None
    stage("Connecting to the scheduler")
    try:
        client = Client(address, timeout=15, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: {error}. Give the address that `dask scheduler` prints."
        ) from None
    with client:
        stage("Waiting for a worker")
        client.wait_for_workers(1)
        yield client
