"""The raceway height that evens out the load on flexible supports (Smolnicki 2013, section 10.2).

Each raceway is raised by as much as its support would give way if the elements carried their loads as on
rigid supports. The turning support always meets the load in the same way, so it is corrected for the whole
load. The fixed one meets the moment from every side, so it is corrected for the axial load alone.
"""

from dataclasses import dataclass

import numpy as np

from fatigue.analysis.exhibits import Cell, Curve, Exhibit, LinePlot, Table
from fatigue.analysis.study import Study
from fatigue.checks.raceway.equilibrium import solve
from fatigue.checks.slewing.case import LoadBlock
from fatigue.checks.slewing.distribution import Distribution, envelope
from fatigue.checks.slewing.heights import Height
from fatigue.checks.slewing.ring import Ring
from fatigue.checks.slewing.supports import Supports
from readers.field import Floats


@dataclass(frozen=True)
class Correction:
    """The heights of the raceways that need one, and the distribution that they give."""

    heights: dict[str, Height]
    corrected: Distribution


def correction(ring: Ring, supports: Supports, block: LoadBlock) -> Correction | None:
    """Return the correction for one load, or None if no support gives way under what it is corrected for."""
    load = ring.load_vector(block)
    loads = {"fixed": load * [0, 0, 1, 0, 0], "turning": load}
    heights = {
        name: _sag(ring, flexibility(ring.angles), loads[name])
        for name, flexibility in supports.flexibilities.items()
        if loads[name].any()
    }
    return Correction(heights, envelope(ring, supports.with_heights(heights), load)) if heights else None


def _sag(ring: Ring, flexibility: Floats, load: Floats) -> Height:
    """Return how far a support gives way at the main row, without its movement as a rigid body."""
    rigid = solve(ring.springs, ring.motion, load)
    forces = np.zeros((len(ring.angles), 2))
    np.add.at(forces, ring.springs.element, rigid.load[:, None] * rigid.direction)
    main = slice(ring.case.elements.count)
    angles, sag = ring.angles[main], -np.einsum("ijd,jd->i", flexibility[main, 1], forces)
    plane = np.column_stack([np.ones_like(angles), np.cos(angles), np.sin(angles)])
    sag -= plane @ np.linalg.lstsq(plane, sag, rcond=None)[0]
    return Height(angles, sag - sag.min())


def add_correction(study: Study, supports: Supports, block: LoadBlock, found: Distribution) -> None:
    if (advice := correction(found.ring, supports, block)) is None:
        return
    angles = np.degrees(found.ring.angles[: found.ring.case.elements.count])
    heights = {name: height.heights for name, height in advice.heights.items()}
    study.summary["correction"] = {
        "angle": angles.tolist(),
        **{name: values.tolist() for name, values in heights.items()},
        "peak_load": advice.corrected.peak_load,
        "peak_pressure": advice.corrected.peak_pressure,
    }
    study.exhibits += [_effect_table(found, advice), *_height_exhibits(angles, heights)]


def _effect_table(found: Distribution, advice: Correction) -> Table:
    rows: list[list[Cell]] = [
        [name, one.peak_load / 1e3, one.peak_pressure, one.static_safety]
        for name, one in (("As given", found), ("With the correction", advice.corrected))
    ]
    largest = ", and ".join(
        f"up to {height.heights.max():.3g} mm on the {name} ring" for name, height in advice.heights.items()
    )
    note = f"The correction raises the raceway by {largest}. The proofs are for the ring as given."
    if advice.corrected.peak_pressure > 0.9 * found.peak_pressure:
        note += " The benefit is small here. A fixed support cannot be corrected for a moment that turns."
    columns = ["Raceways", "Peak load, kN", "Peak pressure, MPa", "Static safety"]
    return Table("Correction of the raceway height", columns, rows, note, terminal=True)


def _height_exhibits(angles: Floats, heights: dict[str, Floats]) -> list[Exhibit]:
    title = "Raceway height that evens out the load"
    note = (
        "Heights are towards the other ring, measured from a flat raceway (Smolnicki 2013, eq. 10.5, with "
        "λ = 1). To check the corrected ring, give a copy of raceway-correction.csv as "
        "raceway_height_file."
    )
    curves = [Curve(f"{name.capitalize()} ring", angles, values) for name, values in heights.items()]
    columns = ["angle [deg]", *(f"{name} [mm]" for name in heights)]
    rows = np.column_stack([angles, *heights.values()]).tolist()
    return [
        LinePlot(
            title, "Angle on that ring, °", "Height, mm", curves, note, file_name="raceway-correction.png"
        ),
        Table("Correction at each element", columns, rows, file_name="raceway-correction.csv"),
    ]
