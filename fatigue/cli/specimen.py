"""`fatigue specimen`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from fatigue.cli.options import (
    CRITERIA_HELP,
    FACTOR_HELP,
    LIFE_HELP,
    MATERIAL_HELP,
    PLANE_STEP_HELP,
    ROUGHNESS_HELP,
    VERDICT_HELP,
    FailBelow,
)
from fatigue.cli.terminal import deliver
from readers.errors import InputError


def _load(text: str, metavar: str = "MPA") -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Load", show_default=False)


def _as_made(text: str, metavar: str = "FACTOR") -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Surface and size", show_default=False)


def _heading(text: str) -> Any:
    return typer.Option(help=text, metavar="TEXT", rich_help_panel="Output", show_default=False)


def command(
    material: Annotated[str | None, typer.Option(help=MATERIAL_HELP, metavar="NAME")] = None,
    sigma_a: Annotated[float, _load("The amplitude of the bending stress.")] = 0.0,
    sigma_m: Annotated[float, _load("The mean bending stress.")] = 0.0,
    tau_a: Annotated[float, _load("The amplitude of the torsional stress.")] = 0.0,
    tau_m: Annotated[float, _load("The mean torsional stress.")] = 0.0,
    phase: Annotated[float, _load("The phase angle by which torsion lags behind bending.", "DEGREES")] = 0.0,
    tests: Annotated[
        Path | None, _load("In place of a load: a table of tests to score the criteria on.", "FILE")
    ] = None,
    criteria: Annotated[str | None, typer.Option(help=CRITERIA_HELP, metavar="IDS")] = None,
    verdict: Annotated[str | None, typer.Option(help=VERDICT_HELP, metavar="IDS")] = None,
    plane_step: Annotated[float | None, typer.Option(help=PLANE_STEP_HELP, metavar="DEGREES")] = None,
    life: Annotated[bool, typer.Option("--life", metavar="", help=LIFE_HELP)] = False,
    required_life: Annotated[
        str | None,
        typer.Option(
            help="The life to prove, such as 2e5cycles. By default, an unlimited life is required.",
            metavar="LIFE",
        ),
    ] = None,
    surface_factor: Annotated[float | None, _as_made(FACTOR_HELP)] = None,
    roughness: Annotated[float | None, _as_made(ROUGHNESS_HELP, "RZ")] = None,
    size_factor: Annotated[float | None, _as_made(FACTOR_HELP)] = None,
    title: Annotated[str | None, _heading("The title of the report.")] = None,
    project: Annotated[str | None, _heading("The project, for the head of the report.")] = None,
    revision: Annotated[str | None, _heading("The revision, for the head of the report.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            help="Also write the report and the results into this folder.",
            metavar="DIR",
            rich_help_panel="Output",
        ),
    ] = None,
    fail_below: FailBelow = None,
) -> None:
    """Check a specimen in bending with torsion, or score the criteria on your tests.

    Example: fatigue specimen --material 30CrNiMo8 --sigma-a 418 --tau-a 209
    """
    from fatigue.analysis.refusals import criterion_ids
    from fatigue.checks.case.files import load_case
    from fatigue.checks.case.strength import StrengthCase, TitledCase
    from fatigue.checks.specimen.check import check_specimen
    from fatigue.checks.specimen.limit_tests import read_limit_tests
    from fatigue.checks.specimen.scoring import score_tests
    from fatigue.materials import material as find_material

    load = {"sigma_a": sigma_a, "sigma_m": sigma_m, "tau_a": tau_a, "tau_m": tau_m, "phase": phase}
    keys = {"material": material, "criteria": criteria, "plane_step": plane_step, "life": life}
    keys |= {"verdict": verdict, "required_life": required_life}
    as_made = {"surface_factor": surface_factor, "roughness": roughness, "size_factor": size_factor}
    as_made = {name: value for name, value in as_made.items() if value is not None}
    heading = {"title": title, "project": project, "revision": revision}
    if tests is None:
        study = check_specimen(load, load_case(None, StrengthCase, keys | as_made | heading))
        study.options = keys | as_made | load
    elif any(load.values()) or life or required_life or as_made:
        raise InputError(
            "--tests takes its loads from the table. Leave out the options for load, life, surface and size."
        )
    else:
        table = read_limit_tests(tests, None if material is None else find_material(material))
        deciding = None if verdict is None else criterion_ids(verdict)
        study = score_tests(table, tests, criterion_ids(criteria or "all"), deciding, plane_step)
        load_case(None, TitledCase, heading).label(study)
        study.options = keys
    deliver(study, out, fail_below)
