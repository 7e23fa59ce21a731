"""The outcome of an evaluation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fatigue.analysis.chunks.chunk import Arrays
from fatigue.analysis.chunks.store import release
from fatigue.analysis.columns import POINTS, Groups, flat_columns
from fatigue.analysis.display import Displayed
from fatigue.analysis.hot_spots.notch import Notch
from fatigue.analysis.hot_spots.spots import HotSpots, find_hot_spots
from fatigue.analysis.limits import Limits
from fatigue.analysis.setup import Setup
from fatigue.analysis.verdict import Verdict, decide
from fatigue.loading.section import MovingContact, RollingField
from fatigue.loading.superposition import history_at
from fatigue.mesh.model import Model
from readers.field import Floats, Integers, StressField

if TYPE_CHECKING:
    import pandas


def point_ids(field: StressField) -> Integers:
    """Return the solver's ids, or the numbers from 1 where there are none."""
    return np.arange(1, field.point_count + 1) if field.ids is None else field.ids


@dataclass(frozen=True, eq=False, kw_only=True)
class CriterionResult:
    """One criterion at every point. What the criterion does not define is None.

    Attributes
    ----------
    equivalent_stress : (points,) MPa, to compare with `limit`.
    limit : (points,) the torsion limit at the point, after surface and size factors.
    safety_factor : (points,) the factor on the service stresses at which the criterion is just met;
        infinite where they do no harm.
    shear_part, hydrostatic_part : (points,) MPa; they add to the equivalent stress.
    normal, direction : (points, 3) the critical plane and the shear direction on it.
    step : (points,) index of the critical step, from 0.
    life : (points,) cycles, if asked for: infinite below the fatigue limit, 0 for "under 10,000".
        In a count it is in passes of the history: the allowed damage sum over `damage`.
    damage : (points,) in a count, the damage of one pass; None if the criterion cannot count every point.
    damage_is_bound : (points,) some loop is beyond the S-N curves, so the damage is at least that given.
    uncounted_life : (points,) in a count, the life with the whole history taken as one cycle.
    is_bound : (points,) with `screen`, true where no plane was searched. The equivalent stress is then an
        upper bound and the safety factor a lower one; the parts and the plane are NaN, and the step is -1.
    """

    equivalent_stress: Floats
    limit: Floats
    safety_factor: Floats
    shear_part: Floats
    hydrostatic_part: Floats
    normal: Floats | None = None
    direction: Floats | None = None
    step: Integers | None = None
    life: Floats | None = None
    damage: Floats | None = None
    damage_is_bound: NDArray[np.bool_] | None = None
    uncounted_life: Floats | None = None
    is_bound: NDArray[np.bool_] | None = None

    @classmethod
    def from_arrays(cls, name: str, arrays: Arrays, limit: Floats) -> "CriterionResult":
        prefix = f"{name}/"
        own: dict[str, Any] = {
            key.removeprefix(prefix): arrays[key] for key in arrays if key.startswith(prefix)
        }
        return cls(limit=limit, **own)

    @property
    def utilisation(self) -> Floats:
        """Equivalent stress over the limit; the criterion is met up to 1."""
        return self.equivalent_stress / self.limit

    @cached_property
    def hot_spot(self) -> int:
        """Index of the point with the lowest safety factor; among equals, the highest stress."""
        lowest = np.flatnonzero(self.safety_factor == self.safety_factor.min())
        return int(lowest[np.argmax(self.equivalent_stress[lowest])])

    def arrays(self) -> dict[str, NDArray[Any]]:
        found = {entry.name: getattr(self, entry.name) for entry in fields(self) if entry.name != "limit"}
        return {name: values for name, values in found.items() if values is not None}


class Result(Mapping[str, CriterionResult], Displayed):
    """A CriterionResult for each criterion id.

    Attributes
    ----------
    field : the histories that were evaluated.
    model : the whole body, with the regions that were left out.
    notch : what a critical distance did, if one was applied.
    warnings : what the reader of these numbers must know.
    """

    def __init__(
        self,
        criteria: dict[str, CriterionResult],
        field: StressField,
        setup: Setup,
        limits: Limits,
        residual: Floats | None,
        peak_von_mises: Floats,
    ) -> None:
        self._criteria = criteria
        self.field, self.setup, self.limits = field, setup, limits
        self.residual, self.peak_von_mises = residual, peak_von_mises
        self.model = Model(field)
        self.notch: Notch | None = None
        self.warnings: list[str] = []
        # The steps that `history` gives: of a very long counted history, only those with an extreme.
        self.shown_steps: Integers | slice = slice(None)

    def __getitem__(self, criterion: str) -> CriterionResult:
        if criterion not in self._criteria:
            raise KeyError(f"{criterion} was not evaluated; this result has {', '.join(self)}")
        return self._criteria[criterion]

    def __iter__(self) -> Iterator[str]:
        return iter(self._criteria)

    def __len__(self) -> int:
        return len(self._criteria)

    def __repr__(self) -> str:
        peaks = ", ".join(f"{name} {self[name].equivalent_stress.max():.4g}" for name in self)
        return f"<Result at {self.field.point_count} points; largest, MPa: {peaks}>"

    @cached_property
    def verdict(self) -> Verdict:
        """The one safety factor, from the criteria that decide for this kind of loading."""
        factors = {}
        for name, outcome in self.items():
            factors[name] = float(outcome.safety_factor[outcome.hot_spot])
            release(list(outcome.arrays().values()))
        return decide(
            factors, self.field, self.setup, self.limits, lambda name: self.history(self[name].hot_spot)
        )

    @cached_property
    def hot_spots(self) -> HotSpots:
        """The separate critical regions, worst first."""
        factors = {name: self[name].safety_factor for name in self.verdict.criteria}
        worst = self[self.verdict.criterion].hot_spot
        return find_hot_spots(self.model, factors, worst, self.setup.material, self.notch)

    def history(self, point: int) -> Floats:
        """Return the (steps, 6) stress that was evaluated at a point's index, residual stress included."""
        service = history_at(self.field.stress, point, self.shown_steps)
        return service if self.residual is None else service + self.residual[point]

    def release(self) -> None:
        """Free the memory that reading disk-backed arrays has taken."""
        release(
            [self.peak_von_mises, *(values for each in self.values() for values in each.arrays().values())]
        )

    def groups(self, damage: Mapping[str, Any] | None = None) -> Groups:
        """Return the arrays as results.h5 groups them."""
        field = self.field
        points: dict[str, Any] = {
            "id": point_ids(field),
            "part": field.parts,
            "face": field.faces,
            "element": field.elements,
            "integration_point": field.integration_points,
            "coordinates": field.coordinates,
        }
        if isinstance(field, RollingField):
            points |= {"depth": field.depth, "across": field.across}
        if isinstance(field, MovingContact):
            points["cut_off"] = field.cut_off.astype(np.int8)
        points |= {"limit": self.limits.torsion, "peak_von_mises": self.peak_von_mises}
        groups = {POINTS: {name: values for name, values in points.items() if values is not None}}
        for name, outcome in self.items():
            groups[name] = outcome.arrays() | ({"damage": damage[name]} if damage and name in damage else {})
        return groups

    def to_frame(self) -> "pandas.DataFrame":
        """Return a row per point, with the columns of results.csv."""
        import pandas

        return pandas.DataFrame(flat_columns(self.groups()))
