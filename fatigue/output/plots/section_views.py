"""The section through one body in rolling contact, as triangles on which a map is painted."""

from dataclasses import dataclass

import numpy as np
from matplotlib.tri import Triangulation

from fatigue.loading.section import MovingContact, RollingField
from fatigue.mesh.cells import known_cells
from fatigue.mesh.surface import triangles_of
from readers.field import Floats, Integers

_ACROSS = ("Across, mm", "Depth, mm")


@dataclass(frozen=True)
class View:
    """Vertices at (n, 2) `places` with the values of `points`. Without `triangles` they are dots."""

    labels: tuple[str, str]
    places: Floats
    points: Integers
    triangles: Integers | None


def section_view(field: RollingField, part: str, values: Floats) -> View:
    points = field.section_points(values, field.part_points(part))
    if isinstance(field, MovingContact) and np.ptp(field.across[points]):
        places = np.column_stack([field.across, field.depth])[points]
        return View(_ACROSS, places, points, Triangulation(*places.T).triangles.astype(np.int64))
    if np.ptp(field.across[points]):
        renumber = np.full(field.point_count, -1)
        renumber[points] = np.arange(len(points))
        triangles = renumber[triangles_of(list(known_cells(field.mesh, 2)))]
        triangles = triangles[(triangles >= 0).all(axis=1)]
        places = np.column_stack([field.across, field.depth])[points]
        return View(_ACROSS, places, points, triangles if len(triangles) else None)
    # In a plane contact every point at one depth has the same history, so the map is bands.
    points = points[np.argsort(field.depth[points])]
    reach = field.depth[points].max() * 4
    places = np.column_stack([np.tile([-reach, reach], len(points)), np.repeat(field.depth[points], 2)])
    triangles = np.arange(len(places) - 2)[:, None] + np.arange(3)
    return View(
        ("Along the rolling direction, mm", "Depth, mm"),
        places,
        np.repeat(points, 2),
        triangles if len(triangles) else None,
    )
