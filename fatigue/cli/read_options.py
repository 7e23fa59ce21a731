"""The flags that say what the input files hold, and which of it to use."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer

from readers.errors import InputError

# Text, not Path: a Workbench export is given as sxy@2=file.txt.
Files = Annotated[
    list[str],
    typer.Argument(
        help="FE results, and any file with their coordinates.", metavar="FILE", show_default=False
    ),
]


def _input(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Input", show_default=False)


def _selection(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Selection", show_default=False)


@dataclass
class ReadOptions:
    """The flags for the keywords of `fatigue.read`."""

    stress_unit: Annotated[
        str | None, _input("The stress unit of the file, such as Pa, kPa, MPa, GPa, psi or ksi.", "UNIT")
    ] = None
    length_unit: Annotated[
        str | None, _input("The length unit of the file: um, mm, cm, m, in or ft.", "UNIT")
    ] = None
    shear_strain: Annotated[
        str | None, _input("The kind of shear strain in the file: engineering or tensor.", "KIND")
    ] = None
    order: Annotated[
        str | None, _input("The order of components that have no names, such as xx,yy,zz,xy,xz,yz.", "LIST")
    ] = None
    columns: Annotated[str | None, _input("Names for all the columns of a table.", "LIST")] = None
    name: Annotated[
        list[str] | None,
        _input(
            "Say what a column or dataset holds, as in node=ID, stress=/results/S or unused=A,B.", "WHAT=NAME"
        ),
    ] = None
    abaqus: Annotated[str | None, _input("The command that starts Abaqus, for an .odb.", "COMMAND")] = None
    position: Annotated[
        str | None,
        _selection("Where the stresses are taken: node, element-node, integration-point or element.", "AT"),
    ] = None
    steps: Annotated[
        str | None, _selection("The steps to use, counted from 1, such as 2-5,last.", "LIST")
    ] = None
    part: Annotated[
        list[str] | None, _selection("Use only this part or instance. The option may be repeated.", "NAME")
    ] = None
    face: Annotated[
        list[str] | None, _selection("Use only this shell face. The option may be repeated.", "NAME")
    ] = None
    set: Annotated[
        list[str] | None, _selection("Use only this node or element set. The option may be repeated.", "NAME")
    ] = None
    ids: Annotated[
        str | None, _selection("Use only these node or element numbers, such as 1-100,205.", "LIST")
    ] = None
    box: Annotated[
        str | None,
        _selection("Use only the points in this box: xmin,xmax,ymin,ymax,zmin,zmax in mm.", "LIMITS"),
    ] = None

    def keywords(self) -> dict[str, Any]:
        """Return the flags that were given, as keywords for `read` and `open_field`."""
        keywords = {key: value for key, value in vars(self).items() if value not in (None, [], ())}
        for pair in keywords.pop("name", ()):
            what, _, name = pair.partition("=")
            if not (what and name):
                raise InputError(f"--name {pair}: write WHAT=NAME, as in stress=/results/S or sxx=Sigma1.")
            names = keywords.setdefault("names", {})
            names[what] = f"{names[what]},{name}" if what == "unused" and what in names else name
        return keywords
