"""Warnings about the evaluation of a transient solution: its cycle, its yielding and its moving contact."""

from collections.abc import Iterator, Mapping

import numpy as np

from fatigue.analysis.result import Result, point_ids
from fatigue.analysis.shakedown import shakedown_warnings
from fatigue.loading.prepared import PreparedField
from fatigue.loading.section import MovingContact, RollingField

# In half-widths: below this, a contact's own stresses are a small share of their peak.
_CONTACT_ZONE = 8


def transient_warnings(result: Result) -> Iterator[str]:
    field = result.field
    yield from shakedown_warnings(field)
    if isinstance(field, PreparedField) and not field.is_last_cycle and result.setup.count is None:
        yield from _lead_in(field)
    if isinstance(field, MovingContact):
        yield from _hot_spot(result, field)
    if isinstance(field, RollingField) and isinstance(result.setup.material, Mapping):
        yield from _missed_parts([name for name in field.missed_parts if name in result.setup.material])
    if result.setup.key_depths and not isinstance(field, RollingField):
        yield (
            "Depth is measured from every free face of the mesh. A flat face that carries stress is taken "
            "as a cut or a plane of symmetry, and has no layer. Check that the hot spot does not benefit "
            "from a layer on a face that is not hardened in the real part."
        )


def _missed_parts(names: list[str]) -> Iterator[str]:
    if names:
        yield (
            f"A material is given for {', '.join(names)}, but the rolled section has no point there, so that "
            "material was not checked. Rolling takes the section under the contact to be the same all along "
            "the path. If such a part also passes through the contact, solve it in that position too."
        )


def _lead_in(field: PreparedField) -> Iterator[str]:
    cycle = field.cycle
    if cycle is None or not cycle.distorted:
        return
    option = (
        f"add --cycle last, which takes --steps {cycle.start + 1}-{cycle.stop} of the {field.step_count} "
        "steps that were read."
    )
    if cycle.undone:
        yield (
            f"A load is applied up to step {cycle.lead_in + 1} and removed after step {cycle.stop}, and a "
            "smaller cycle repeats in between. All the steps were evaluated as one cycle. That is correct if "
            "the load is applied and removed in every work cycle, as when a crane lifts and lowers it. To "
            "include the damage of the smaller cycles, add --count. Only if the load is applied once and "
            f"stays in service, {option}"
        )
        return
    found = []
    if cycle.lead_in:
        steps = "Step 1 looks" if cycle.lead_in == 1 else f"Steps 1 to {cycle.lead_in} look"
        found.append(f"{steps} like a lead-in, such as an assembly or the first plastic passes.")
    if cycle.stop < field.step_count:
        found.append(f"The steps after step {cycle.stop} do not belong to the cycle that repeats.")
    if not cycle.agrees:
        found.append(
            f"The last two cycles still differ by {100 * (cycle.difference or 0):.0f} % of their range."
        )
    yield (
        f"{' '.join(found)} All the steps were evaluated as one cycle, so those steps widen its stress "
        f"range. If they do not recur in service, evaluate the last cycle alone: {option}"
    )


def _hot_spot(result: Result, field: MovingContact) -> Iterator[str]:
    outcome = result[result.verdict.criterion]
    spot, factor = outcome.hot_spot, outcome.safety_factor
    near = field.depth <= _CONTACT_ZONE * (field.half_width or np.inf)
    best = float(factor[near & ~field.cut_off].min(initial=np.inf))
    if np.isinf(best) or factor[spot] > 0.97 * best:
        return
    place = f"The hot spot, point {point_ids(field)[spot]},"
    elsewhere = f"Where the contact passes over completely, the lowest safety factor is {best:.3g}."
    if near[spot]:
        yield (
            f"{place} has a cut-off history: the contact starts or ends near it, or does not reach it. Its "
            f"stresses may come from that, or from a coarse mesh. {elsewhere}"
        )
    else:
        yield (
            f"{place} is {field.depth[spot]:.3g} mm from the running surface, so it is not a place of "
            f"rolling contact fatigue. Check it with --loading general too. {elsewhere}"
        )
