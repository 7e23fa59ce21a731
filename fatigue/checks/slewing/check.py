"""From a slewing ring's loads to its rating life, static safety, capacity diagram and fatigue map."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

import numpy as np

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.study import Study
from fatigue.checks.case.files import load_case
from fatigue.checks.raceway.fatigue_map import Passage, raceway_study
from fatigue.checks.slewing import description, exhibits
from fatigue.checks.slewing.capacity import capacity_curve
from fatigue.checks.slewing.case import LoadBlock, SlewingCase
from fatigue.checks.slewing.correction import add_correction
from fatigue.checks.slewing.cycles import load_cycles
from fatigue.checks.slewing.distribution import Distribution, distribute, envelope
from fatigue.checks.slewing.groove import tightest_sweep
from fatigue.checks.slewing.heights import read_heights
from fatigue.checks.slewing.imported_loads import read_element_loads
from fatigue.checks.slewing.life import add_life
from fatigue.checks.slewing.radial_direction import direction_warnings
from fatigue.checks.slewing.ring import ASSUMED_GROOVE_REACH, Ring
from fatigue.checks.slewing.sketch import sketch
from fatigue.checks.slewing.supports import Supports


def check_slewing(case: str | PathLike[str] | None = None, **keys: Any) -> Study:
    """Check the raceways of a slewing ring.

    Parameters
    ----------
    case : a TOML case file.
    **keys : the case's keys (docs/slewing.md), in place of the file or laid over it.

    Returns
    -------
    A Study whose `result` maps the criteria under the worst element. Its `summary` has `element_loads` (N),
    `peak_pressure` (MPa), `static_safety` and, for a hardened raceway, `rating_life`.
    """
    slewing = load_case(case, SlewingCase, keys)
    ring = Ring(slewing)
    supports = Supports(ring, slewing.fixed_support, slewing.turning_support)
    if slewing.raceway_height_file is not None:
        supports = supports.with_heights(read_heights(slewing.raceway_height_file, slewing.elements.diameter))
    if slewing.element_loads_file is None:
        distributions = [distribute(ring, supports, block) for block in slewing.blocks]
    else:
        distributions = [read_element_loads(slewing.element_loads_file, ring)]
    study = _mapped(ring, distributions)
    study.warnings += supports.warnings
    study.exhibits.insert(0, sketch(ring))
    index = int(np.argmax([found.peak_pressure for found in distributions]))
    block, worst = slewing.blocks[index], distributions[index]
    rigid = None if supports.are_ideal else envelope(ring, Supports(ring), ring.load_vector(block))
    _add_worst_element(study, worst, rigid, slewing.block_names[index] if slewing.duty else None)
    if ring.has_balls:
        _add_groove(study, distributions)
    add_life(study, distributions)
    if slewing.element_loads_file is None:
        study.warnings += direction_warnings(supports, distributions)
        _add_capacity(study, supports, block, worst)
        add_correction(study, supports, block, worst)
    _add_cycles(study, slewing, distributions)
    study.exhibits.append(exhibits.element_table(worst))
    _add_life_hours(study)
    description.describe(study, slewing)
    return slewing.label(study)


def _mapped(ring: Ring, distributions: Sequence[Distribution]) -> Study:
    case = ring.case
    passages = [
        Passage(name, block.share, found.contacts())
        for name, block, found in zip(case.block_names, case.blocks, distributions, strict=True)
    ]
    # However short an oscillation is, an element passes some points twice in it.
    passes = max(2 * case.life_units.per_turn.get("cycles", 0), *(one.passes_per_turn for one in ring.tracks))
    return raceway_study(case, description.NAMES[case.type], passages, passes)


def _add_cycles(study: Study, case: SlewingCase, distributions: Sequence[Distribution]) -> None:
    """Add the load cycles in the ring's life. They are for slewing that is spread round the whole circle."""
    if case.required is not None and case.oscillation_amplitude is None:
        turns = case.life_units.required_turns(case.required)
        cycles = load_cycles(distributions, [block.share for block in case.blocks], turns)
        study.summary["load_cycles"] = {one.raceway: one.equivalent for one in cycles}
        study.exhibits.append(exhibits.cycles_table(cycles, turns))


def _add_life_hours(study: Study) -> None:
    """Repeat the life by the criteria at the top of the summary, unless it is only a bound."""
    if study.duty is not None and "hours" in study.per_cycle:
        life = study.life()
        if not life.is_upper_bound:
            study.summary["life_hours"] = life.cycles * study.per_cycle["hours"]


def _add_worst_element(
    study: Study, found: Distribution, rigid: Distribution | None, block: str | None
) -> None:
    case, load = found.ring.case, found.peak_load
    angle = float(np.degrees(found.angles[found.worst]))
    rows: list[list[Cell]] = [
        ["Load, kN", load / 1e3],
        ["Contact angle, °", angle],
        ["Peak pressure, MPa", found.peak_pressure],
        ["Permissible pressure, MPa", case.permissible_pressure],
        ["Static safety, on the element's load", found.static_safety],
    ]
    study.summary |= {
        "element_loads": found.element_loads().tolist(),
        "contact_angle": angle,
        "peak_pressure": found.peak_pressure,
    }
    if rigid is not None:
        study.summary["peak_over_rigid"] = load / rigid.peak_load
        rows.append(["Ratio to the load on rigid, flat supports", study.summary["peak_over_rigid"]])
    title = f"Worst element, on the {found.ring.track_of(found.worst[1]).name} raceways"
    study.exhibits.append(
        Table(
            f"{title}, in the duty block '{block}'" if block else title,
            ["Quantity", "Value"],
            rows,
            terminal=True,
        )
    )
    study.exhibits.append(exhibits.polar_plot(found, rigid))
    if len(found.positions) > 1:
        study.exhibits.append(exhibits.envelope_plot(found))


def _add_groove(study: Study, distributions: Sequence[Distribution]) -> None:
    sweep = min(map(tightest_sweep, distributions), key=lambda one: one.margin)
    study.summary["groove_margin"] = sweep.margin
    low, high = sweep.track.groove_edges
    text = (
        f"contact ellipses of the {sweep.track.name} raceways reach from {sweep.low:.1f}° to "
        f"{sweep.high:.1f}°, and the groove from {low:g}° to {high:g}°."
    )
    if sweep.track.row.groove_edges is None:
        text += f" Its edges are assumed to be {ASSUMED_GROOVE_REACH:g}° from the contact angle."
    if sweep.margin < 0:
        study.unresolved = True
        study.warnings.append(
            f"The contact runs over the groove's edge, so the true pressure is higher than shown. The {text}"
        )
    else:
        study.assumptions.append(f"The {text}")
    if any((track.row.conformity or 0) > 0.97 for track in distributions[0].ring.tracks):
        study.warnings.append(
            "Above a conformity of 0.97, Hertz's theory understates a heavily loaded ball's pressure: "
            "by about 6 % at 0.98 and 11 % at 0.99, against Smolnicki's FE results."
        )


def _add_capacity(study: Study, supports: Supports, block: LoadBlock, found: Distribution) -> None:
    ring = found.ring
    curve = capacity_curve(ring, supports, block, float(found.positions[found.worst[0]]))
    if len(curve) < 2:
        study.warnings.append(
            "There is no capacity diagram: the radial load, the preload or the uneven raceways use up the "
            "whole capacity."
        )
        return
    rigid = None if supports.are_ideal else capacity_curve(ring, Supports(ring), block, 0.0)
    study.summary["capacity"] = {"axial_load": curve[:, 0].tolist(), "moment": curve[:, 1].tolist()}
    study.exhibits.append(exhibits.capacity_plot(ring.case, curve, rigid, block))
