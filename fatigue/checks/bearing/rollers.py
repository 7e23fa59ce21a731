"""What a roller bearing adds to its study: the pressure along the worst roller, and the stress-based life."""

from collections.abc import Mapping, Sequence
from math import degrees, pi

from fatigue.analysis.study import Study
from fatigue.checks.bearing import exhibits
from fatigue.checks.bearing.assembly import Loading
from fatigue.checks.bearing.case import BearingCase
from fatigue.checks.bearing.contact import RollerContact
from fatigue.checks.bearing.life import combined_life, lives
from fatigue.checks.bearing.loads import RollerLoads
from fatigue.checks.bearing.sweeps import sweep_clearance, sweep_profile_radius
from fatigue.checks.raceway.geometry import RACEWAYS
from fatigue.contact.half_space import GridContact


def tapered_contacts(case: BearingCase, loading: Loading) -> dict[str, GridContact]:
    """Return the worst roller's contacts, tilted as the rings are. Positive positions are its large end."""
    row, element = loading.worst
    tilted = case.model_copy(update={"misalignment_arcmin": 60 * degrees(loading.movement[2])})
    # The second row is the mirror image of the first, so the same tilt loads the other end of its rollers.
    angle = float(loading.positions[element]) + pi * row
    return {
        name: RollerContact(tilted).solve(name, float(loading.loads[row, element]), angle)
        for name in RACEWAYS
    }


def add_pressure(
    study: Study, contact: RollerContact, blocks: Sequence[Mapping[str, GridContact]], worst: int
) -> None:
    solutions = [solution for block in blocks for solution in block.values()]
    study.summary["edge_loading"] = any(map(contact.is_edge_loaded, solutions))
    study.exhibits += exhibits.pressure_exhibits(blocks[worst], contact.case.type == "tapered")
    if study.summary["edge_loading"]:
        study.warnings.append(
            "Edge loading: the highest pressure is at an end of the roller. Increase the crowning, or "
            "lower the load or the misalignment."
        )
    if not all(map(contact.is_resolved, solutions)):
        study.unresolved = True
        study.warnings.append(
            "The pressure rises into a sharp end or corner of the roller, where it does not converge with "
            "the grid. Do not quote the stresses there. The safety factors and the life may be too high."
        )


def add_stress_life(study: Study, contact: RollerContact, distributions: Sequence[RollerLoads]) -> None:
    case = contact.case
    study.summary["life_million_revolutions"] = combined_life(case, lives(case, contact, distributions))
    if case.sweep.clearance:
        by_clearance = sweep_clearance(contact, case.sweep.clearance)
        study.summary["clearance_sweep"] = [vars(point) for point in by_clearance]
        study.exhibits += exhibits.clearance_exhibits(by_clearance)
    if case.sweep.profile_radius:
        by_radius = sweep_profile_radius(case, case.sweep.profile_radius)
        study.summary["profile_sweep"] = [vars(point) for point in by_radius]
        study.exhibits += exhibits.profile_exhibits(by_radius)
