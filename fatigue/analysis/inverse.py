"""A criterion solved backwards: for the load factor, or the life, at which it is just met."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fatigue.analysis.limits import Limits
from fatigue.criteria.table import compute
from fatigue.materials.constants import SHORTEST_LIFE
from readers.field import Floats, Integers

# A load that can grow this much without meeting the criterion counts as harmless.
_LARGEST_FACTOR = 1e9
# Of the limit: a hundredth of the searches' own tolerance, and 0.03 % of a life in torsion.
_TOLERANCE = 1e-5

Excess = Callable[[Floats, Integers], Floats]


@dataclass(frozen=True)
class Loading:
    service: Floats
    strain: Floats | None
    residual: Floats | None
    plane_step: float | None

    def __getitem__(self, rows: Integers | slice) -> "Loading":
        strain, residual = (None if each is None else each[rows] for each in (self.strain, self.residual))
        return Loading(self.service[rows], strain, residual, self.plane_step)

    def excess(
        self, criterion: str, points: Integers, limits: Limits, factor: Floats | None = None
    ) -> Floats:
        """Return equivalent stress / limit - 1 at `points`, with the service load times `factor`."""
        scale = 1.0 if factor is None else factor[:, None, None]
        stress = self.service[points] * scale
        if self.residual is not None:
            stress += self.residual[points, None]
        # The criteria remove the mean strain, so the residual strain is not needed.
        strain = None if self.strain is None else self.strain[points] * scale
        values = compute([criterion], stress, strain, limits.constants(), self.plane_step)[criterion]
        return values.equivalent_stress / limits.torsion - 1


def factor_on_service_load(criterion: str, loading: Loading, limits: Limits, equivalent: Floats) -> Floats:
    """Return the factor on the service load at which the criterion is just met.

    It is infinite where no factor meets it, and 0 where the residual stress alone does.
    """
    with np.errstate(divide="ignore", over="ignore"):
        factor = np.where(equivalent > 0, limits.torsion / equivalent, np.inf)
    if loading.residual is None:
        return factor

    def excess(scale: Floats, points: Integers) -> Floats:
        return loading.excess(criterion, points, limits[points], scale)

    points = np.flatnonzero(loading.residual.any(axis=1))
    if len(points):
        factor[points] = _search_factor(excess, points, equivalent[points] / limits.torsion[points] - 1)
    return factor


def _search_factor(excess: Excess, points: Integers, at_full_load: Floats) -> Floats:
    low, high = np.zeros(len(points)), np.ones(len(points))
    at_low, at_high = excess(low, points), at_full_load.copy()
    spent = at_low >= 0
    for attempt in itertools.count():
        rising = np.flatnonzero(~spent & (at_high < -_TOLERANCE) & (high < _LARGEST_FACTOR))
        if not len(rising):
            break
        # Most criteria are linear in the load, so the first step goes just where the last two values point.
        # Later ones go a little past that, or far if the values do not rise.
        slope = (at_high[rising] - at_low[rising]) / (high[rising] - low[rising])
        reach = high[rising] - at_high[rising] / np.maximum(slope, 1e-300)
        low[rising], at_low[rising] = high[rising], at_high[rising]
        high[rising] = (1.05 if attempt else 1.0) * np.minimum(reach, 30 * high[rising])
        at_high[rising] = excess(high[rising], points[rising])
    factor = np.where(spent, 0.0, np.where(np.abs(at_high) <= _TOLERANCE, high, np.inf))
    met = ~spent & (at_high > _TOLERANCE)
    factor[met] = _root(
        excess, points[met], np.array([low, high])[:, met], np.array([at_low, at_high])[:, met]
    )
    return factor


def cycles_to_limit(criterion: str, loading: Loading, limits: Limits, equivalent: Floats) -> Floats:
    """Return the cycles at which the criterion, with the strengths at that life, is just met.

    It is infinite below the fatigue limit, and 0 where the life is short of the high-cycle range.
    """

    def excess(log_cycles: Floats, points: Integers) -> Floats:
        return loading.excess(criterion, points, limits[points].at_life(log_cycles))

    life = np.where(equivalent > limits.torsion, 0.0, np.inf)
    points = np.flatnonzero(life == 0)
    if len(points):
        shortest = np.full(len(points), math.log10(SHORTEST_LIFE))
        longest = np.maximum(limits.bending_knee, limits.torsion_knee)[points]
        values = np.array([excess(shortest, points), equivalent[points] / limits.torsion[points] - 1])
        inside = values[0] <= 0
        ends = np.array([shortest, longest])[:, inside]
        life[points[inside]] = 10 ** _root(excess, points[inside], ends, values[:, inside])
    return life


def _root(excess: Excess, points: Integers, ends: Floats, values: Floats) -> Floats:
    """Return where `excess` crosses zero between `ends` (2, points), or the safe side of a jump across it.

    `values` at the ends are at most 0 and at least 0. This is Anderson and Björck's regula falsi, with every
    fifth step a bisection. The criteria are nearly linear, so it is quicker than scipy's find_root.
    """
    root, going = ends[0].copy(), np.flatnonzero(values[0] < 0)
    for step in itertools.count(1):
        if not len(going):
            break
        (low, high), (below, above) = ends[:, going], values[:, going]
        trial = low + (high - low) * (0.5 if step % 5 == 0 else below / (below - above))
        found = excess(trial, points[going])
        side = (found > 0).astype(int)
        # Lowering the value at the end that stays keeps the steps from all falling on one side.
        shrink = 1 - found / values[side, going]
        values[1 - side, going] *= np.where(shrink > 0, shrink, 0.5)
        ends[side, going], values[side, going] = trial, found
        met = np.abs(found) <= _TOLERANCE
        root[going] = np.where(met, trial, ends[0, going])
        going = going[~met & (ends[1, going] - ends[0, going] > _TOLERANCE * ends[1, going])]
    return root
