"""From a bearing's loads to its rating life, its static safety and the fatigue map of its raceways."""

from collections.abc import Mapping, Sequence
from math import degrees
from os import PathLike
from typing import Any

import numpy as np

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.study import Study
from fatigue.checks.bearing import balls, description, exhibits, rollers
from fatigue.checks.bearing.assembly import Assembly, Loading
from fatigue.checks.bearing.case import BearingCase
from fatigue.checks.bearing.contact import RollerContact
from fatigue.checks.bearing.loads import roller_loads
from fatigue.checks.bearing.rated_life import add_rating
from fatigue.checks.bearing.sketch import sketch
from fatigue.checks.case.files import load_case
from fatigue.checks.raceway.fatigue_map import Passage, raceway_study
from fatigue.checks.raceway.geometry import INNER, RACEWAYS, passes_per_turn
from fatigue.contact.half_space import GridContact
from fatigue.contact.hertz import EllipticalContact

Contacts = Mapping[str, EllipticalContact | GridContact]


def check_bearing(case: str | PathLike[str] | None = None, **keys: Any) -> Study:
    """Check the raceways of a ball or roller bearing.

    Parameters
    ----------
    case : a TOML case file.
    **keys : the case's keys (docs/bearing.md), in place of the file or laid over it.

    Returns
    -------
    A Study whose `result` maps the criteria on both raceways under the worst element. Its `summary` has
    `element_loads` (N), `peak_pressure` (MPa), `static_safety` and `rating_life`.
    """
    bearing = load_case(case, BearingCase, keys)
    loadings = [] if bearing.row.is_thrust else list(map(Assembly(bearing).solve, bearing.blocks))
    if bearing.ball is not None:
        study = _ball_study(bearing, loadings)
    elif bearing.type == "tapered":
        study = _tapered_study(bearing, loadings)
    else:
        study = _straight_or_barrel_study(bearing)
    add_rating(study, bearing, loadings)
    description.describe(study, bearing, loadings)
    study.exhibits.insert(0, sketch(bearing))
    return bearing.label(study)


def _ball_study(case: BearingCase, loadings: Sequence[Loading]) -> Study:
    study, _ = _solved_study(case, loadings, [balls.worst_contacts(case, one) for one in loadings])
    balls.add_groove(study, case, loadings)
    return study


def _tapered_study(case: BearingCase, loadings: Sequence[Loading]) -> Study:
    contacts = [rollers.tapered_contacts(case, loading) for loading in loadings]
    study, worst = _solved_study(case, loadings, contacts)
    rollers.add_pressure(study, RollerContact(case), contacts, worst)
    return study


def _solved_study(
    case: BearingCase, loadings: Sequence[Loading], contacts: Sequence[Contacts]
) -> tuple[Study, int]:
    study, worst = _mapped(case, contacts)
    loading = loadings[worst]
    radial, axial, tilt = loading.movement.tolist()
    study.summary |= {
        "element_loads": loading.loads.ravel().tolist(),
        "contact_angle": degrees(loading.angles[loading.worst]),
        "radial_deflection": radial,
        "axial_deflection": axial,
        "tilt_arcmin": 60 * degrees(tilt),
        "axial_load": loading.axial_load,
        "moment": loading.moment,
    }
    note = f"{np.count_nonzero(loading.loads)} of {loading.loads.size} {description.noun(case)}s carry load."
    study.exhibits.append(_contact_table(case, worst, float(loading.loads[loading.worst]), contacts, note))
    study.exhibits += exhibits.loading_exhibits(loading, description.noun(case))
    return study, worst


def _straight_or_barrel_study(case: BearingCase) -> Study:
    contact = RollerContact(case)
    distributions = [roller_loads(case, block) for block in case.blocks]
    contacts = [{name: contact.solve(name, loads.peak) for name in RACEWAYS} for loads in distributions]
    study, worst = _mapped(case, contacts)
    loads = distributions[worst]
    study.summary |= {"element_loads": loads.loads.tolist(), "loaded_zone": degrees(loads.zone)}
    note = (
        f"{np.count_nonzero(loads.loads)} of {loads.count} rollers carry load, within "
        f"±{degrees(loads.zone):.1f}°."
    )
    study.exhibits += [
        _contact_table(case, worst, loads.peak, contacts, note),
        *exhibits.load_exhibits(loads),
    ]
    rollers.add_pressure(study, contact, contacts, worst)
    rollers.add_stress_life(study, contact, distributions)
    return study


def _mapped(case: BearingCase, contacts: Sequence[Contacts]) -> tuple[Study, int]:
    """Return the study of the raceways, and the index of the block with the highest pressure."""
    passages = [
        Passage(name, block.share, one)
        for name, block, one in zip(case.block_names, case.blocks, contacts, strict=True)
    ]
    row = case.row
    passes = passes_per_turn(INNER, row.count, row.diameter, row.pitch_diameter, row.angle)
    study = raceway_study(case, description.NAMES[case.type], passages, passes)
    pressures = [max(contact.peak_pressure for contact in one.values()) for one in contacts]
    study.summary["peak_pressure"] = max(pressures)
    return study, int(np.argmax(pressures))


def _contact_table(
    case: BearingCase, block: int, load: float, contacts: Sequence[Contacts], note: str
) -> Table:
    title = f"Worst {description.noun(case)}" + (
        f", in the duty block '{case.block_names[block]}'" if case.duty else ""
    )
    rows: list[list[Cell]] = [
        [name, load, one.peak_pressure, 2 * one.half_length, 2 * one.half_width]
        for name, one in contacts[block].items()
    ]
    columns = ["Contact", "Load, N", "Peak pressure, MPa", "Length, mm", "Width, mm"]
    return Table(title, columns, rows, note, terminal=True)
