"""What the shaded views are made of: a model's skin, a section through it, or its bare points."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from operator import itemgetter

import numpy as np

from fatigue.mesh.cells import edges_of, known_cells
from fatigue.mesh.model import Model, any_in_row
from fatigue.mesh.sides import find_sides
from fatigue.mesh.surface import Mask, triangles_of, unit
from fatigue.output.plots.camera import Camera
from readers.field import Floats, Integers

_MOST_LINES = 40_000


def _no_lines() -> Floats:
    return np.empty((0, 2, 3))


@dataclass(frozen=True, eq=False)
class Patch:
    """Triangles to draw. Without `normals` they are not shaded.

    `sample` takes values at the model's points to the vertices. `edges` and the fainter `grid` of the
    elements are (lines, 2, 3).
    """

    places: Floats
    triangles: Integers
    sample: Callable[[Floats], Floats]
    normals: Floats | None = None
    edges: Floats = field(default_factory=_no_lines)
    grid: Floats = field(default_factory=_no_lines)
    outlined: bool = True


@dataclass(frozen=True, eq=False)
class Shot:
    """One panel.

    With `labels` it has axes in mm. The camera's centre lies at `origin` on them, and they run in the
    `sense` of the camera's axes. `body` marks the model's points if only one of its bodies is shown.
    """

    title: str
    patch: Patch
    camera: Camera
    labels: tuple[str, str] | None = None
    origin: tuple[float, float] = (0.0, 0.0)
    sense: tuple[int, int] = (1, 1)
    body: Mask | None = None

    def shows(self, point: int) -> bool:
        return self.body is None or bool(self.body[point])


def skin(model: Model, body: Mask | None = None) -> Patch:
    """Return the surface of a solid or a shell, or of the marked points; or the cells of a plane model."""
    surface = model.surface
    assert surface is not None
    places = surface.coordinates
    if surface.kind == "plane":
        triangles = triangles_of(list(known_cells(model.mesh, 2)))
        return Patch(places, triangles, itemgetter(slice(None)), edges=places[surface.facets], outlined=False)
    seams = model.seams
    sides = find_sides(surface, seams, seams.sharp) if seams.concave.any() else model.sides
    whole = Patch(places[sides.node], sides.site, itemgetter(sides.node), sides.normal, places[seams.lines])
    if body is None:
        return whole
    triangles = sides.site[body[surface.facets[:, 0]]]
    return replace(whole, triangles=triangles, edges=whole.edges[body[seams.lines[:, 0]]])


def cells_in_view(model: Model, centre: Floats, reach: float) -> list[tuple[str, Integers]]:
    """Return the cells that reach into a cube around a centre."""
    assert model.places is not None
    beyond = np.zeros(len(model.places), dtype=np.uint8)
    for axis, (column, middle) in enumerate(zip(model.places.T, centre, strict=True)):
        beyond |= (column > middle + reach).view(np.uint8) << axis
        beyond |= (column < middle - reach).view(np.uint8) << (axis + 3)
    found = []
    for kind, rows in model.cells():
        # A cell is out of view if all its nodes lie beyond one face.
        codes = beyond[rows]
        shared = codes[:, 0].copy()
        for column in codes.T[1:]:
            shared &= column
        found.append((kind, rows[shared == 0]))
    return found


def with_grid(patch: Patch, model: Model, cells: list[tuple[str, Integers]], shown: Mask | None) -> Patch:
    """Add the element edges between the points that are `shown`, or all, unless they would be a blur."""
    assert model.places is not None
    used, pairs = np.zeros(len(model.node), dtype=bool), [np.empty((0, 2), dtype=np.int64)]
    for _, rows in cells:
        used[model.node[rows]] = True
    # There are more edges than nodes, and the nodes are much quicker to count.
    if model.field.mesh is None or np.count_nonzero(used if shown is None else used & shown) > _MOST_LINES:
        return patch
    for kind, rows in cells:
        rows = rows if shown is None else rows[shown[rows].sum(axis=1) >= 2]
        edges = model.node[rows[:, edges_of(kind)]].reshape(-1, edges_of(kind).shape[1])
        edges = edges if shown is None else edges[shown[edges].all(axis=1)]
        pairs += [edges] if edges.shape[1] == 2 else [edges[:, [0, 2]], edges[:, [2, 1]]]
    ends = np.sort(np.vstack(pairs), axis=1)
    keys = np.unique(ends[:, 0] * len(model.node) + ends[:, 1])
    if len(keys) > _MOST_LINES:
        return patch
    return replace(patch, grid=model.places[np.column_stack(np.divmod(keys, len(model.node)))])


def section(model: Model, cells: list[tuple[str, Integers]], camera: Camera, point: int) -> Patch:
    """Return the cut through a point of the model, square to the camera's line of sight."""
    from fatigue.mesh.slices import cut_solids, cut_triangles

    assert model.surface is not None
    places = model.surface.coordinates
    height = places @ camera.axes[2] - places[point] @ camera.axes[2]
    # A plane along a face of the model would cut nothing, so it is moved a hair into the point's cells.
    side = sum(height[rows[(rows == point).any(axis=1)]].sum() for _, rows in cells)
    height -= np.copysign(1e-5 * camera.half.max(), side)
    weights = cut_solids(cells, height)
    below = (height < 0)[model.surface.facets]
    facets = model.surface.facets[any_in_row(below) & any_in_row(~below)]
    outline = cut_triangles(places[facets], height[facets])
    triangles = np.arange(weights.shape[0]).reshape(-1, 3)
    return Patch(weights @ places, triangles, weights.dot, edges=outline, outlined=False)


def dots(places: Floats, points: Integers, radius: Floats, camera: Camera) -> Patch:
    """Return small hexagons that face the camera and are shaded like balls."""
    angles = np.radians(np.arange(0, 360, 60))
    rim = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(6)])
    shape = np.vstack([[0, 0, 1], rim]) @ camera.axes
    fan = np.array([[0, 1 + corner, 1 + (corner + 1) % 6] for corner in range(6)])
    return Patch(
        (places[points, None] + radius[:, None, None] * shape).reshape(-1, 3),
        (7 * np.arange(len(points))[:, None, None] + fan).reshape(-1, 3),
        itemgetter(points.repeat(7)),
        np.tile(unit(shape + 0.7 * camera.axes[2]), (len(points), 1)),
        outlined=False,
    )
