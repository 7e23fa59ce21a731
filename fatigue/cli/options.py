"""Options that several commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

MATERIAL_HELP = "A grade such as 42CrMo4 (see `fatigue materials`), a TOML file, Rm=1100 or HB=300."
CRITERIA_HELP = (
    "The criteria to evaluate, such as crossland,dang-van-mod, or all. By default, nine are evaluated."
)
CASE_HELP = "A case file in TOML. Options on the command line override its keys."
FACTOR_HELP = "Both fatigue limits are multiplied by this factor, so a value below 1 lowers them."
ROUGHNESS_HELP = "The roughness Rz in µm, from which the surface factor is estimated."
LIFE_HELP = "Also calculate the number of cycles to failure."
VERDICT_HELP = "The criteria that decide the verdict, in place of the standard rule."
PLANE_STEP_HELP = (
    "Search the planes on a fixed grid with this step, to reproduce published tables. The default search "
    "is more accurate."
)


def _criteria(text: str, metavar: str) -> Any:
    return typer.Option(
        help=text, metavar=metavar, rich_help_panel="Material and criteria", show_default=False
    )


def _as_made(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="The part as made", show_default=False)


def _heading(text: str) -> Any:
    return typer.Option(help=text, metavar="TEXT", rich_help_panel="Output", show_default=False)


@dataclass
class StrengthOptions:
    """The flags for the keys of `StrengthCase`."""

    material: Annotated[str | None, _criteria(MATERIAL_HELP, "NAME")] = None
    criteria: Annotated[str | None, _criteria(CRITERIA_HELP, "IDS")] = None
    verdict: Annotated[str | None, _criteria(VERDICT_HELP, "IDS")] = None
    loading: Annotated[
        str | None, _criteria("The kind of loading: contact or general. By default, it is detected.", "KIND")
    ] = None
    plane_step: Annotated[float | None, _criteria(PLANE_STEP_HELP, "DEGREES")] = None
    life: Annotated[
        bool,
        typer.Option(
            "--life",
            metavar="",
            help=LIFE_HELP,
            rich_help_panel="Material and criteria",
        ),
    ] = False
    required_life: Annotated[
        str | None,
        _criteria(
            "The life to prove, such as 2e6turns, 5000km or 12500h. By default, an unlimited life is "
            "required.",
            "LIFE",
        ),
    ] = None
    threads: Annotated[
        int | None, _criteria("The number of threads. By default, there is one for each processor core.", "N")
    ] = None
    surface_factor: Annotated[float | None, _as_made(FACTOR_HELP, "FACTOR")] = None
    roughness: Annotated[float | None, _as_made(ROUGHNESS_HELP, "RZ")] = None
    size_factor: Annotated[float | None, _as_made(FACTOR_HELP, "FACTOR")] = None
    case_material: Annotated[
        str | None,
        _as_made("The material of the hardened layer. --material is then that of the core.", "NAME"),
    ] = None
    case_depth: Annotated[float | None, _as_made("The depth of the hardened layer.", "MM")] = None
    transition: Annotated[
        float | None,
        _as_made("The thickness of the transition zone between the hardened layer and the core.", "MM"),
    ] = None
    hardness_profile: Annotated[
        Path | None,
        _as_made(
            "A table of hardness (HV) against depth, in place of --case-material and --case-depth.", "FILE"
        ),
    ] = None
    residual: Annotated[
        Path | None, _as_made("The residual stress, as a table against depth or as FE results.", "FILE")
    ] = None
    residual_unit: Annotated[
        str | None, _as_made("The unit of the stresses in the --residual file.", "UNIT")
    ] = None
    title: Annotated[str | None, _heading("The title of the report.")] = None
    project: Annotated[str | None, _heading("The project, for the head of the report.")] = None
    revision: Annotated[str | None, _heading("The revision, for the head of the report.")] = None

    def keys(self) -> dict[str, Any]:
        """Return the flags as case keys, for `load_case`."""
        keys = {**vars(self), "life": self.life or None}
        layer = ("case_material", "case_depth", "transition", "hardness_profile")
        keys["hardening"] = {name: keys.pop(name) for name in layer}
        keys["residual"] = {"file": keys["residual"], "unit": keys.pop("residual_unit")}
        return keys


def _positive(value: float | None) -> float | None:
    if value is not None and not value > 0:
        raise typer.BadParameter("give a safety factor above 0, such as 1.2.")
    return value


FailBelow = Annotated[
    float | None,
    typer.Option(
        help="Exit with status 1 if the safety factor is below this value, or if another proof is not met.",
        metavar="FACTOR",
        callback=_positive,
        rich_help_panel="Output",
    ),
]


@dataclass
class OutputOptions:
    out: Annotated[
        Path, typer.Option(help="Folder for the results.", metavar="DIR", rich_help_panel="Output")
    ] = Path("fatigue-results")
    fail_below: FailBelow = None
