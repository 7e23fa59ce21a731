"""A point's place, in words."""

import numpy as np

from fatigue.analysis.result import point_ids
from fatigue.loading.section import MovingContact, RollingField
from fatigue.rounding import number
from readers.field import Floats, StressField


def where(field: StressField, point: int) -> str:
    """Return a point's place in the words an engineer would look it up by."""
    words = [
        str(labels[point]) for labels in (field.parts, field.faces) if labels is not None and labels[point]
    ]
    if isinstance(field, RollingField):
        depth = field.depth[point]
        words.append(f"{number(depth, 3)} mm deep" if depth else "surface")
        if np.ptp(field.across) and (across := round(field.across[point], 4)):
            words.append(f"{number(across, 3)} mm across")
        if not isinstance(field, MovingContact):
            return ", ".join(words)
    noun = "history" if field.ids is None else "node" if "node" in field.position else "element"
    words.append(f"{noun} {point_ids(field)[point]}")
    if field.elements is not None and noun == "node":
        words.append(f"element {field.elements[point]}")
    if field.integration_points is not None:
        words.append(f"integration point {field.integration_points[point]}")
    place = "" if field.coordinates is None else f" at {position(field.coordinates[point])}"
    if isinstance(field, MovingContact):
        place = ", cut off" if field.cut_off[point] else ""
    return ", ".join(words) + place


def has_places(field: StressField) -> bool:
    """A specimen or a measured signal is one history, and has no place to name."""
    return field.point_count > 1 or field.ids is not None


def in_brackets(field: StressField, point: int) -> str:
    """Return a point's place to follow a figure in a sentence, or nothing if it has none."""
    return f" ({where(field, point)})" if has_places(field) else ""


def at_how_many(field: StressField, count: int) -> str:
    """Return " at 3 of 80 points", or nothing if the points are not those of the user's own model."""
    is_section = isinstance(field, RollingField) and not isinstance(field, MovingContact)
    return "" if is_section or field.point_count == 1 else f" at {count:,} of {field.point_count:,} points"


def most_damaged(damage: Floats, safety_factor: Floats) -> int:
    """Beyond the S-N curves many points have the same damage. The lowest safety factor then decides."""
    tied = np.flatnonzero(damage == damage.max())
    return int(tied[np.argmin(safety_factor[tied])])


def position(coordinates: Floats) -> str:
    """Return "(x, y, z)" in mm, without the rounding noise that meshers leave in place of a zero."""
    return f"({', '.join(number(round(float(value), 5)) for value in coordinates)})"
