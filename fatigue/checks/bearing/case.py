"""The keys of a bearing case."""

from collections.abc import Iterator
from math import radians
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fatigue.checks.bearing.elements import Ball, Roller
from fatigue.checks.case.files import Strict
from fatigue.checks.case.quantities import Angle, Length, Moment
from fatigue.checks.raceway.keys import (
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
from fatigue.checks.raceway.ratings import Row
from readers.errors import InputError

TiltingMoment = Annotated[Moment, Field(ge=-1e16, le=1e16)]
LOAD_KEYS = ("radial_load", "axial_load", "moment")
_PAIR_KEYS = ("row_distance", "axial_clearance", "preload")
_ANGULAR_KEYS = ("contact_angle", "misalignment_arcmin", "moment", "arrangement", *_PAIR_KEYS)
# The keys that only some types take. Those among `_NEEDED` must then be given.
_TYPE_KEYS = {
    "cylindrical": ("roller", "clearance", "misalignment_arcmin", "life_constant", "sweep"),
    "spherical-thrust": ("roller", "contact_angle", "raceway_radius", "life_constant", "sweep"),
    "deep-groove": ("ball", "clearance", "misalignment_arcmin", "moment"),
    "angular-contact": ("ball", *_ANGULAR_KEYS),
    "tapered": ("roller", *_ANGULAR_KEYS),
}
_NEEDED = ("ball", "roller", "contact_angle", "raceway_radius")
_CONTACT_ANGLES = {"spherical-thrust": (10, 85), "angular-contact": (10, 45), "tapered": (5, 45)}


class Sweep(Strict):
    clearance: Annotated[list[Length], Field(max_length=200)] | None = None
    profile_radius: Annotated[list[Size], Field(max_length=200)] | None = None


class LoadBlock(Strict):
    """With a `moment`, even of 0, the inner ring tilts freely. Without one, the shaft holds its tilt."""

    name: str | None = None
    share: Share
    radial_load: Load = 0.0
    axial_load: Load = 0.0
    moment: TiltingMoment | None = None


class BearingCase(RacewayCase):
    """`clearance` is diametral; the misalignment is the tilt of ring against ring."""

    type: Literal["deep-groove", "angular-contact", "cylindrical", "tapered", "spherical-thrust"]
    pitch_diameter: Size
    roller: Roller | None = None
    ball: Ball | None = None
    radial_load: Load = 0.0
    axial_load: Load = 0.0
    moment: TiltingMoment | None = None
    clearance: Length = 0.0
    misalignment_arcmin: Annotated[float, Field(ge=-60, le=60)] = 0.0
    contact_angle: Angle | None = None
    raceway_radius: Size | None = None
    arrangement: Literal["single", "back-to-back", "face-to-face"] = "single"
    row_distance: Size | None = None
    axial_clearance: Length = 0.0
    preload: Load = 0.0
    rotating_ring: Literal["inner", "outer"] = "inner"
    static_rating: Annotated[Load, Field(ge=1)] | None = None
    wheel_diameter: Size | None = None
    life_constant: Annotated[Positive, Field(ge=1e-50, le=1e-30)] = 4.5e-40
    sweep: Sweep = Field(default_factory=Sweep)
    duty: list[LoadBlock] = Field(default_factory=list)

    @property
    def angle(self) -> float:
        """The contact angle in radians from the bearing's plane."""
        return radians(self.contact_angle or 0.0)

    @property
    def blocks(self) -> list[LoadBlock]:
        """The duty, or the one load as a duty of one block."""
        loads = {key: getattr(self, key) for key in LOAD_KEYS}
        return self.duty or [LoadBlock.model_construct(share=1, **loads)]

    @property
    def block_names(self) -> list[str]:
        return named(block.name for block in self.blocks)

    @property
    def rollers(self) -> Roller:
        assert self.roller is not None
        return self.roller

    @property
    def is_pair(self) -> bool:
        return self.arrangement != "single"

    @property
    def row(self) -> Row:
        """One row, as ISO 281 rates it."""
        if (ball := self.ball) is not None:
            inner, outer = (radius / ball.diameter for radius in ball.groove_radii)
            return Row(
                ball.count, ball.diameter, self.pitch_diameter, self.angle, 1.3, grooves=(inner, outer)
            )
        roller, is_thrust = self.rollers, self.type == "spherical-thrust"
        geometry = roller.count, roller.diameter, self.pitch_diameter, self.angle
        return Row(*geometry, 1.15 if is_thrust else 1.1, roller.length, is_thrust=is_thrust)

    @property
    def life_units(self) -> LifeUnits:
        return LifeUnits("revolutions", self.speed, wheel_diameter=self.wheel_diameter)

    @property
    def smallest_likely_force(self) -> float:
        # Half of the least load at which balls roll without skidding.
        return 0.005 * self.row.dynamic_rating

    def doubts(self) -> Iterator[str]:
        yield from rating_doubts(self, self.row)
        if self.type == "spherical-thrust" and self.angle < radians(45):
            yield (
                f"contact_angle is {self.contact_angle:g}°, which is small for a thrust bearing. It is "
                "measured from the bearing's plane. If yours is from the axis, subtract it from 90°."
            )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        own, kind = _TYPE_KEYS[self.type], f"a bearing of the type '{self.type}'"
        require_keys(self, [key for key in own if key in _NEEDED], f"for {kind}")
        others = [key for keys in _TYPE_KEYS.values() for key in keys if key not in own]
        refuse_keys(self, others, f"to {kind}")
        check_fit(self.row.count, self.row.diameter, self.pitch_diameter)
        for clearance in [self.clearance, self.axial_clearance, *(self.sweep.clearance or [])]:
            check_clearance(clearance, self.row.diameter)
        check_duty(self, [block.share for block in self.duty], LOAD_KEYS)
        for number, block in enumerate(self.blocks, 1):
            self._check_load(block, f"duty[{number}]." if self.duty else "")
        self._check_angle()
        self._check_pair()
        if self.roller is not None:
            self._check_rollers(self.roller)
        elif self.ball is not None and self.clearance >= sum(self.ball.groove_radii) - self.ball.diameter:
            raise InputError(
                'clearance is too large for these grooves. For micrometres, write it like "15um".'
            )
        return self

    def _check_load(self, block: LoadBlock, place: str) -> None:
        if "moment" not in _TYPE_KEYS[self.type]:
            main = "radial_load" if self.type == "cylindrical" else "axial_load"
            if getattr(block, main) < 1:
                raise InputError(f'{place}{main} is missing or under 1 N. Give the load, such as "36.6kN".')
            refuse_keys(block, ["moment"] if self.duty else [], f"to a bearing of the type '{self.type}'")
        elif max(block.radial_load, block.axial_load, abs(block.moment or 0) / self.pitch_diameter) < 1:
            where = place[:-1] or "the bearing"
            raise InputError(f"{where} has no load. Give radial_load, axial_load or moment, with units.")
        if self.type == "cylindrical" and block.axial_load:
            raise InputError(f"{place}axial_load: these raceways carry radial load only. Remove it.")
        if block.moment is not None and self.misalignment_arcmin:
            raise InputError(
                f"{place}moment and misalignment_arcmin are both given, but each follows from the other. "
                "Remove one of them."
            )

    def _check_angle(self) -> None:
        low, high = _CONTACT_ANGLES.get(self.type, (0, 0))
        if not low <= (self.contact_angle or 0) <= high:
            raise InputError(
                f"contact_angle is {self.contact_angle:g}. Give {low} to {high} degrees for this type, "
                "measured from the bearing's plane."
            )

    def _check_pair(self) -> None:
        if not self.is_pair:
            refuse_keys(self, _PAIR_KEYS, "unless arrangement is 'back-to-back' or 'face-to-face'")
            return
        require_keys(self, ["row_distance"], "for a pair, as the distance between the centres of its rows")
        if self.preload and self.axial_clearance:
            raise InputError("preload and axial_clearance are both given. Remove one of them.")
        if (self.row_distance or 0) < (self.row.length or self.row.diameter) / 2:
            raise InputError(f"row_distance is {self.row_distance:g} mm, so the rows overlap. Give it in mm.")

    def _check_rollers(self, roller: Roller) -> None:
        if self.type == "spherical-thrust":
            refuse_keys(self.sweep, ("clearance",), "in [sweep] to a thrust bearing, which has no clearance")
            if roller.profile not in ("crowned", "table") or roller.flat_length:
                raise InputError("a barrel roller's profile is 'crowned', with no flat_length, or 'table'.")
        radii = [roller.profile_radius, *(self.sweep.profile_radius or [])]
        for radius in filter(None, radii):
            if self.raceway_radius is not None and radius > self.raceway_radius:
                raise InputError(f"profile_radius {radius:g} mm is above raceway_radius. Give at most that.")
        for radius in filter(None, [*radii, self.raceway_radius]):
            if radius < roller.length:
                raise InputError(
                    f"a profile radius of {radius:g} mm is less than the roller's length. Give it in mm."
                )
