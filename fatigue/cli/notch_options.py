"""The options that allow for notches, and that leave regions out."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer


def _option(metavar: str, text: str) -> Any:
    return typer.Option(
        metavar=metavar, help=text, rich_help_panel="Hot spots and notches", show_default=False
    )


@dataclass
class NotchOptions:
    critical_distance: Annotated[
        str | None,
        _option(
            "MM",
            "The critical distance L. The surface is judged by the stress at the depth L/2. Give 0 to "
            "ignore the material's own L.",
        ),
    ] = None
    exclude_set: Annotated[
        list[str] | None, _option("NAME", "Leave out a node or element set; repeat as needed.")
    ] = None
    exclude_box: Annotated[
        list[str] | None, _option("BOX", "Leave out xmin,xmax,ymin,ymax[,zmin,zmax] in mm; repeat as needed.")
    ] = None
    exclude_ids: Annotated[
        list[str] | None, _option("IDS", "Leave out these node or element numbers, as in 1-5,8.")
    ] = None
