"""The keys of a rating life case."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from fatigue.analysis.duty import check_shares
from fatigue.analysis.proofs import RequiredLife
from fatigue.checks.case.files import Strict
from fatigue.checks.case.quantities import LifeToReach
from fatigue.checks.case.strength import TitledCase
from fatigue.checks.raceway.keys import Amplitude, Count, Load, Positive, Rating, Share, Size
from fatigue.checks.rating.factors import Kind

Factor = Annotated[float, Field(ge=0, le=100)]
Viscosity = Annotated[float, Field(ge=1, le=1e5)]


class Conditions(Strict):
    """How the bearing runs. At the top of a case, a key holds for every duty block that lacks it."""

    load: Load | None = None
    radial_load: Load | None = None
    axial_load: Load | None = None
    static_load: Load | None = None
    speed: Annotated[float, Field(ge=0, le=1e6)] | None = None
    oscillation_amplitude: Amplitude | None = None
    life_factor: Annotated[Positive, Field(le=50)] | None = None
    contamination_factor: Annotated[float, Field(ge=0, le=1)] | None = None
    viscosity_ratio: Positive | None = None
    viscosity: Viscosity | None = None
    temperature: Annotated[float, Field(ge=-50, le=350)] | None = None


class DutyBlock(Conditions):
    """`share` is of the time."""

    name: str | None = None
    share: Share


class LoadFactors(Strict):
    """The catalogue's factors. `x` and `y` hold above the ratio `e` of axial to radial load."""

    e: Factor = 0.0
    x: Factor
    y: Factor
    y_below_e: Factor = 0.0
    x0: Factor | None = None
    y0: Factor | None = None


class Lubricant(Strict):
    viscosity_40: Viscosity | None = None
    viscosity_100: Viscosity | None = None
    ep_additives: bool = False


class RatingCase(Conditions, TitledCase):
    type: Kind
    dynamic_rating: Rating
    static_rating: Rating | None = None
    fatigue_load_limit: Rating | None = None
    mean_diameter: Size | None = None
    element_count: Count | None = None
    reliability: Annotated[float, Field(ge=90, le=99.95)] = 90.0
    wheel_diameter: Size | None = None
    required_life: LifeToReach | None = None
    required_hours: Positive | None = None
    required_static_safety: Positive | None = None
    factors: LoadFactors | None = None
    lubricant: Lubricant = Field(default_factory=Lubricant)
    duty: list[DutyBlock] = Field(default_factory=list)

    @model_validator(mode="after")
    def _shares_add_up(self) -> Self:
        if self.duty:
            check_shares([block.share for block in self.duty])
        return self

    @property
    def required(self) -> RequiredLife | None:
        """The life that is to be proved."""
        return self.required_life or (
            RequiredLife(self.required_hours, "hours") if self.required_hours else None
        )

    @property
    def smallest_likely_force(self) -> float:
        # Few bearings are rated under 1 kN. For the others, it is half of the minimum load of balls.
        return 1000.0 if self.dynamic_rating < 1000 else 0.005 * self.dynamic_rating

    def doubts(self) -> Iterator[str]:
        for key in ("load", "radial_load", "axial_load"):
            if any((getattr(block, key) or 0) > 20 * self.dynamic_rating for block in self.blocks):
                yield (
                    f"{key} is more than 20 times dynamic_rating. Check the units of both; a bare number is "
                    "in N."
                )
        if self.fatigue_load_limit and self.fatigue_load_limit > self.dynamic_rating / 2:
            yield (
                "fatigue_load_limit is more than half of dynamic_rating, which is unusual. Check that it "
                "is Pu, not C0."
            )

    @property
    def blocks(self) -> list[DutyBlock]:
        """The duty with the case's own conditions filled in; without a duty, one block."""
        common = {key: getattr(self, key) for key in Conditions.model_fields}
        return [
            block.model_copy(
                update={key: value for key, value in common.items() if getattr(block, key) is None}
            )
            for block in self.duty or [DutyBlock(share=1)]
        ]
