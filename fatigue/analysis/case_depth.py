"""The smallest case depth at which the core holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fatigue.analysis.evaluation import evaluate_field
from fatigue.analysis.exhibits import Table
from fatigue.analysis.result import Result
from fatigue.loading.pointwise import Changed, Plus
from fatigue.loading.section import RollingField
from fatigue.loading.superposition import scaled
from fatigue.materials.layers import HardenedLayer, bodies
from readers.field import Floats


@dataclass(frozen=True)
class CaseDepth:
    """`depth` in mm, 0 if the core needs no case; None, with `reason`, if no depth is enough."""

    depth: float | None
    target: float
    reason: str = ""

    def table(self) -> Table:
        note = self.reason or (
            "Below this depth, the core material alone reaches that safety factor. The strength of the "
            "transition zone is not counted, and the residual stress is kept as given."
        )
        row = [self.target, "no depth is enough" if self.depth is None else self.depth]
        columns = ["Required safety factor", "Smallest case depth, mm"]
        return Table("Smallest adequate case depth", columns, [row], note, terminal=True)


def smallest_case_depth(results: Iterable[Result], target: float = 1.0) -> CaseDepth | None:
    """Return the case depth that gives the verdict criteria a safety factor of `target` under every load.

    Returns None unless the results are of a rolling contact with a HardenedLayer.
    """
    depths = [found for result in results if (found := _for_one_load(result, target))]
    return max(depths, key=lambda found: np.inf if found.depth is None else found.depth, default=None)


def _for_one_load(result: Result, target: float) -> CaseDepth | None:
    field, materials = result.field, result.setup.material
    if not isinstance(field, RollingField) or not any(
        isinstance(b, HardenedLayer) for b in bodies(materials)
    ):
        return None
    hardened = np.ones(field.point_count, dtype=bool)
    if isinstance(materials, Mapping):
        layered = [part for part, body in materials.items() if isinstance(body, HardenedLayer)]
        hardened = np.isin(np.asarray(field.parts), layered)
    core = _utilisation(result, "core", target)
    depth = 0.0
    for points in map(field.part_points, field.part_names()):
        if hardened[points[0]]:
            depth = max(depth, _last_crossing(*field.largest_by_depth(core, points)))
    if np.isinf(depth):
        return CaseDepth(None, target, "The core is too weak even at the bottom of the section.")
    if depth and _utilisation(result, "case", target)[hardened & (field.depth <= depth)].max() > 1:
        return CaseDepth(
            None, target, f"The core needs a case of {depth:.3g} mm, but the case itself is too weak."
        )
    return CaseDepth(depth, target)


def _utilisation(result: Result, layer: str, factor: float) -> Floats:
    """Return the verdict's utilisation at `factor` times the load, were the hardened parts all `layer`."""

    def throughout(body: Any) -> Any:
        return getattr(body, layer) if isinstance(body, HardenedLayer) else body

    given = result.setup.material
    materials = (
        {p: throughout(b) for p, b in given.items()} if isinstance(given, Mapping) else throughout(given)
    )
    setup = replace(
        result.setup,
        material=materials,
        criteria=result.verdict.criteria,
        life=False,
        count=None,
        residual=None,
    )
    field = scaled(result.field, factor)
    if result.residual is not None:
        # Added here, it spares the search for a safety factor at every point.
        field = replace(field, stress=Changed.of(field.stress, Plus(result.residual)))
    return np.max([outcome.utilisation for outcome in evaluate_field(field, setup).values()], axis=0)


def _last_crossing(depths: Floats, utilisation: Floats) -> float:
    """Return the greatest depth at which the utilisation falls through 1."""
    over = np.flatnonzero(utilisation > 1)
    if not len(over):
        return 0.0
    if over[-1] == len(depths) - 1:
        return np.inf
    pair = [over[-1] + 1, over[-1]]
    return float(np.interp(1, utilisation[pair], depths[pair]))
