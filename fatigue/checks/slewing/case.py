"""The keys of a slewing ring case."""

from collections.abc import Iterator
from math import radians
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from fatigue.analysis.proofs import RequiredLife
from fatigue.checks.case.files import CasePath, Strict
from fatigue.checks.case.quantities import Angle, Force, Length, Moment, Stress
from fatigue.checks.raceway.hardness import pressure_factor, surface_hardness
from fatigue.checks.raceway.keys import (
    Amplitude,
    Count,
    Degrees,
    Load,
    Positive,
    RacewayCase,
    Share,
    Size,
    check_clearance,
    check_duty,
    check_fit,
    named,
    rating_doubts,
    refuse_keys,
    require_keys,
)
from fatigue.checks.raceway.life_units import LifeUnits
from fatigue.checks.raceway.ratings import BALL_PRESSURE, ROLLER_PRESSURE, Row
from fatigue.checks.slewing.support_keys import Support
from readers.errors import InputError

AxialLoad = Annotated[Force, Field(ge=-1e12, le=1e12)]
TiltingMoment = Annotated[Moment, Field(ge=0, le=1e16)]
LOAD_KEYS = ("axial_load", "radial_load", "moment", "radial_direction")


class Elements(Strict):
    """A row. `conformity` is the ball's radius over the groove's; angles are from the ring's plane."""

    count: Count
    diameter: Size
    conformity: Annotated[float, Field(ge=0.5, le=0.995)] | None = None
    length: Size | None = None
    contact_angle: Annotated[Angle, Field(ge=15, le=90)] | None = None
    groove_edges: tuple[Degrees, Degrees] | None = None

    @field_validator("conformity", mode="before")
    @classmethod
    def _not_inverted(cls, value: Any) -> Any:
        if isinstance(value, float) and 1 < value < 2:
            raise InputError(
                f"{value:g} looks like the groove radius divided by the ball radius. Give its inverse, "
                f"{1 / value:.3f}."
            )
        return value

    def doubts(self) -> Iterator[str]:
        if self.conformity is not None and self.conformity < 0.65:
            meant = min(1 / (2 * self.conformity), 0.995)
            yield (
                f"conformity is {self.conformity:g}. Here it means the ball radius divided by the groove "
                f"radius, usually 0.90 to 0.97. If {self.conformity:g} is the groove radius divided by the "
                f"ball diameter (r/D), give {meant:.3f}. As it stands, the pressure is much too high."
            )


class RetainingRow(Elements):
    """`height` is above the supporting row; negative below it."""

    pitch_diameter: Size
    height: Length


class LoadBlock(Strict):
    """The moment presses down at 0°; `radial_direction` is where the radial load pushes, in degrees."""

    name: str | None = None
    share: Share
    axial_load: AxialLoad = 0.0
    radial_load: Load = 0.0
    moment: TiltingMoment = 0.0
    radial_direction: Degrees = 0.0


class SlewingCase(RacewayCase):
    """Loads act on the turning ring and turn with it. `clearance` is along the line of contact.

    With an `oscillation_amplitude`, `speed` counts full oscillations, and `turns` the angle travelled.
    """

    type: Literal["thrust-ball", "four-point", "two-row-ball", "crossed-roller"]
    pitch_diameter: Size
    elements: Elements
    retaining_row: RetainingRow | None = None
    clearance: Length = 0.0
    turning_ring: Literal["inner", "outer"] = "inner"
    permissible_pressure: Annotated[Stress, Field(ge=100, le=10_000)]
    axial_load: AxialLoad = 0.0
    radial_load: Load = 0.0
    moment: TiltingMoment = 0.0
    radial_direction: Degrees = 0.0
    element_loads_file: CasePath | None = None
    fixed_support: Support | None = None
    turning_support: Support | None = None
    raceway_height_file: CasePath | None = None
    turns: Positive | None = None
    oscillation_amplitude: Amplitude | None = None
    duty: list[LoadBlock] = Field(default_factory=list)

    @property
    def blocks(self) -> list[LoadBlock]:
        """The duty, or the one load as a duty of one block."""
        return self.duty or [
            LoadBlock.model_construct(share=1, **{key: getattr(self, key) for key in LOAD_KEYS})
        ]

    @property
    def block_names(self) -> list[str]:
        return named(block.name for block in self.blocks)

    @property
    def required(self) -> RequiredLife | None:
        return self.required_life or (RequiredLife(self.turns, "turns") if self.turns else None)

    @property
    def life_units(self) -> LifeUnits:
        return LifeUnits("turns", self.speed, self.oscillation_amplitude)

    def rated(self, row: Elements, pitch_diameter: float) -> Row:
        """Return the elements that bear on one pair of raceways, as a thrust bearing of ISO 281."""
        geometry = row.diameter, pitch_diameter, radians(self.contact_angle(row))
        if row.conformity is None:
            return Row(row.count // 2, *geometry, 1.0, row.length, is_thrust=True)
        groove = 1 / (2 * row.conformity)
        return Row(row.count, *geometry, 1.3, grooves=(groove, groove), is_thrust=True)

    @property
    def smallest_likely_force(self) -> float:
        return 0.01 * self.rated(self.elements, self.pitch_diameter).dynamic_rating

    def doubts(self) -> Iterator[str]:
        row = self.rated(self.elements, self.pitch_diameter)
        yield from rating_doubts(self, row)
        moment = max(block.moment for block in self.blocks)
        if 0 < moment < self.smallest_likely_force * self.pitch_diameter / 4:
            yield (
                f"The moment of {moment / 1e3:g} Nm is very small for this ring. Check whether kNm are meant."
            )
        limit = (BALL_PRESSURE if row.has_balls else ROLLER_PRESSURE) * pressure_factor(self.body)
        if self.permissible_pressure > 1.15 * limit:
            yield (
                f"permissible_pressure is {self.permissible_pressure:g} MPa, but a raceway of about "
                f"{surface_hardness(self.body):.0f} HV is permanently indented at about "
                f"{round(limit, -1):.0f} MPa. If the raceway is hardened, describe the layer in "
                "[hardening]. If not, lower the pressure."
            )

    @property
    def is_rigid(self) -> bool:
        return self.element_loads_file is None and self.fixed_support is None and self.turning_support is None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.type == "two-row-ball":
            require_keys(self, ["retaining_row"], "for a two-row ring")
        else:
            refuse_keys(self, ["retaining_row"], f"to a {self.type} ring")
        if self.type == "thrust-ball":
            refuse_keys(self, ["clearance"], "to a thrust ring, which has no clearance")
            if self.elements.contact_angle not in (None, 90):
                raise InputError("elements.contact_angle of a thrust ring is 90. Remove it.")
        self._check_row("elements", self.elements, self.pitch_diameter)
        if self.retaining_row is not None:
            self._check_row("retaining_row", self.retaining_row, self.retaining_row.pitch_diameter)
        check_clearance(self.clearance, self.elements.diameter)
        self._check_loads()
        return self

    def _check_row(self, name: str, row: Elements, pitch_diameter: float) -> None:
        try:
            check_fit(row.count, row.diameter, pitch_diameter)
            if self.type == "crossed-roller":
                require_keys(row, ["length"], "for rollers")
                refuse_keys(row, ["conformity", "groove_edges"], "to rollers")
                if row.count % 2 or row.count < 6:
                    raise InputError("crossed rollers alternate. Give an even count, 6 or more.")
            else:
                require_keys(
                    row, ["conformity"], "for balls, as the ball radius divided by the groove radius"
                )
                refuse_keys(row, ["length"], "to balls")
            if self.type == "two-row-ball":
                require_keys(row, ["contact_angle"], "for a two-row ring")
            if row.groove_edges and not row.groove_edges[0] < self.contact_angle(row) < row.groove_edges[1]:
                raise InputError("groove_edges must lie below and above the contact angle, in that order.")
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    def contact_angle(self, row: Elements) -> float:
        """Return the row's nominal contact angle, degrees."""
        return row.contact_angle or (90.0 if self.type == "thrust-ball" else 45.0)

    def _check_loads(self) -> None:
        if self.element_loads_file is not None:
            unused = [
                *LOAD_KEYS,
                "duty",
                "clearance",
                "fixed_support",
                "turning_support",
                "raceway_height_file",
            ]
            refuse_keys(self, unused, "beside element_loads_file, which holds the distribution")
            return
        check_duty(self, [block.share for block in self.duty], LOAD_KEYS)
        for number, block in enumerate(self.blocks, 1):
            if max(abs(block.axial_load), block.radial_load, block.moment / self.pitch_diameter) < 1:
                place = f"duty[{number}]" if self.duty else "the ring"
                raise InputError(f"{place} has no load. Give axial_load, radial_load or moment.")
