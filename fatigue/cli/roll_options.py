"""The options that turn one static contact solution into rolling histories."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from fatigue.loading.section import RollingField
    from readers.field import StressField


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Rolling", show_default=False)


@dataclass
class RollOptions:
    roll_about: Annotated[
        str | None,
        _option(
            "--roll-about",
            "AXIS",
            "Roll a static contact solution about this axis of the wheel or ring: x, y, z or a "
            "direction X,Y,Z.",
        ),
    ] = None
    centre: Annotated[
        str | None, _option("--centre", "X,Y,Z", "A point on that axis, in mm. The default is the origin.")
    ] = None
    roll_along: Annotated[
        str | None,
        _option(
            "--roll-along",
            "AXIS",
            "Roll a static contact solution along this direction of the rail: x, y, z or X,Y,Z.",
        ),
    ] = None
    stress_axes: Annotated[
        str | None,
        _option(
            "--stress-axes",
            "AXES",
            "The axes of the stresses: global, cylindrical (radial, hoop, axial) or ccl (radial, "
            "axial, hoop).",
        ),
    ] = None
    contact_near: Annotated[
        str | None,
        _option(
            "--contact-near",
            "X,Y,Z",
            "A point near the contact to evaluate, in mm. By default, the strongest contact is taken.",
        ),
    ] = None

    @property
    def requested(self) -> bool:
        """Whether any of the options is given, so that none is ever ignored."""
        return any(value is not None for value in astuple(self))

    def apply(
        self, field: "StressField", like: "RollingField | None" = None, depths: Sequence[float] = ()
    ) -> "RollingField":
        from fatigue.loading.rolling import roll

        return roll(
            field,
            about=self.roll_about,
            centre=self.centre,
            along=self.roll_along,
            stress_axes=self.stress_axes,
            contact_near=self.contact_near,
            depths=depths,
            like=like,
        )
