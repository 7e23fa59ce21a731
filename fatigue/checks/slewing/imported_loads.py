"""Element loads from the user's own FE model."""

from pathlib import Path

import numpy as np

from fatigue.checks.case.quantities import force
from fatigue.checks.slewing.distribution import Distribution
from fatigue.checks.slewing.ring import Ring
from readers.errors import InputError
from readers.field import Floats
from readers.text.component_names import plain
from readers.text.small_table import SmallTable, read_table


def read_element_loads(path: Path, ring: Ring) -> Distribution:
    """Read a row per element, in order round the ring: `load`, and optionally `contact_angle`.

    The angle's sign says which diagonal of a four-point ball bears that load; `other_diagonal` may give
    a load on the second.
    """
    table = read_table(path)
    if len(table) != len(ring.angles):
        raise InputError(
            f"{path}: has {len(table)} rows for {len(ring.angles)} elements. "
            "Give a row for each, with a load of 0 where it carries none."
        )
    element, loads = ring.springs.element, _loads(table, "load")
    if loads.max() < 1:
        raise InputError(f"{path}: no load reaches 1 N. Name the unit in the header, as in 'load [kN]'.")
    sides = ring.per_spring([track.side for track in ring.tracks])
    angles = ring.per_spring([track.angle for track in ring.tracks])
    given = _angles(table, loads)
    if given is not None:
        angles = np.abs(given)[element]
    spring_loads = loads[element]
    if ring.case.type == "four-point":
        bears = sides == (1 if given is None else np.where(given < 0, -1, 1)[element])
        other = _loads(table, "other_diagonal") if "other_diagonal" in table else np.zeros(len(table))
        spring_loads = np.where(bears, spring_loads, other[element])
    return Distribution(ring, spring_loads[None], angles[None], np.zeros(1), ring.case.elements.count)


def _loads(table: SmallTable, name: str) -> Floats:
    loads, unit = table.numbers(name), table.unit(name) or "N"
    for row in np.flatnonzero(loads < 0):
        place = f"{table.path}, line {table.lines[row]}"
        raise InputError(f"{place}: the {name} is negative. Give compression as positive.")
    try:
        return loads * force(f"1 {unit}")
    except InputError:
        raise InputError(f"{table.path}: {name} has the unknown unit '{unit}'. Give N or kN.") from None


def _angles(table: SmallTable, loads: Floats) -> Floats | None:
    """Return the signed contact angles in radians, if the table has them."""
    if "contact_angle" not in table:
        for name in table.names:
            if "angle" in plain(name):
                raise InputError(
                    f"{table.path}: the column '{name}' could be the contact angle or the position around "
                    "the ring. Name it contact_angle or position."
                )
        return None
    angles, unit = table.numbers("contact_angle"), table.unit("contact_angle") or "deg"
    in_degrees = unit.lower() in ("deg", "degree", "degrees", "°") and np.abs(angles[loads > 0]).max() > np.pi
    if not in_degrees or np.abs(angles).max() > 180:
        raise InputError(f"{table.path}: give contact_angle in degrees from the ring's plane, within ±180.")
    return np.radians(angles)
