"""The free surface of a mesh, and its outward normals."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from fatigue.mesh.cells import CORNERS, distinct_corners, faces_of, family, known_cells, pieces
from readers.field import Floats, Integers, StressField

Mask = NDArray[np.bool_]
Keys = NDArray[np.uint64]
Blocks = list[tuple[str, Integers]]


@dataclass(frozen=True, eq=False)
class Surface:
    """The faces that belong to one cell only. A symmetry plane or the cut of a selection is among them.

    Attributes
    ----------
    kind : "solid", which may have shells attached; "shell"; or "plane", whose surface is its outline.
    coordinates : (points, 3) of the whole field.
    facets : point indices of (facets, 3) triangles that turn anticlockwise as seen from outside, or of
        (facets, 2) segments in a plane model. A quadratic face is split at its midside nodes.
    sheet : (facets,) the facet is a shell, so either side of it is outside.
    node : (points,) the first point at the same node. See `shared_nodes`.
    axis : (3,) the normal of a plane model; otherwise zero.
    """

    kind: Literal["solid", "shell", "plane"]
    coordinates: Floats
    facets: Integers
    sheet: Mask
    node: Integers
    axis: Floats

    @cached_property
    def on_surface(self) -> Mask:
        """(points,)"""
        found = np.zeros(len(self.node), dtype=bool)
        found[self.node[self.facets]] = True
        return found[self.node]

    @cached_property
    def facet_vectors(self) -> Floats:
        """(facets, 3) outward, and as long as the facet is large: mm², or mm in a plane model."""
        return _vectors(self.coordinates, self.facets, self.axis)

    @cached_property
    def facet_normals(self) -> Floats:
        return unit(self.facet_vectors)

    @cached_property
    def normals(self) -> Floats:
        """(points, 3) outward unit normals, zero inside. On an edge it is the mean of the two sides."""
        return self.mean_normals(self.node[self.facets], len(self.node))[self.node]

    @cached_property
    def _corner_weights(self) -> Floats:
        """Weighted by angle, a mean normal does not depend on how the faces were split into triangles."""
        if self.kind == "plane":
            return np.ones(self.facets.shape)
        corners = [self.coordinates.take(corner, axis=0) for corner in self.facets.T]
        onward = [unit(corners[(index + 1) % 3] - corners[index]) for index in range(3)]
        cosines = [-np.einsum("ij,ij->i", onward[index], onward[index - 1]) for index in range(3)]
        return np.arccos(np.clip(np.column_stack(cosines), -1, 1))

    def mean_normals(self, groups: Integers, count: int) -> Floats:
        """Return a unit normal for each group, given the group of each corner of each facet."""
        sums = [
            np.bincount(groups.ravel(), (self._corner_weights * component[:, None]).ravel(), count)
            for component in self.facet_normals.T
        ]
        return unit(np.column_stack(sums))


def lengths(vectors: Floats) -> Floats:
    """Return the lengths along the last axis; numpy.linalg.norm is several times slower on so short a one."""
    return np.sqrt(np.einsum("...i,...i", vectors, vectors))


def unit(vectors: Floats) -> Floats:
    """Return the vectors with length 1; a zero vector stays zero."""
    return vectors / np.maximum(lengths(vectors), 1e-300)[..., None]


def free_surface(field: StressField) -> Surface | None:
    """Return the surface, or None if the field has no solid or flat cells with known coordinates."""
    places = field.coordinates
    solids, flats = list(known_cells(field.mesh, 3)), list(known_cells(field.mesh, 2))
    if places is None or not (solids or flats):
        return None
    places = np.asarray(places, dtype=float)
    if not np.isfinite(places).all():
        known = np.isfinite(places.sum(axis=1))
        if not all(known[rows].all() for _, rows in solids + flats):
            return None
    node = shared_nodes(field)
    keys = np.random.default_rng(0).integers(1, 2**64, len(node), dtype=np.uint64)[node]
    if (node != np.arange(len(node))).any():
        solids, flats = _once(solids, keys), _once(flats, keys)
    axis = np.zeros(3) if solids or field.faces is not None else _plane_axis(places, triangles_of(flats))
    if axis.any():
        outline = _free_facets(flats, places, keys, axis)[0]
        return Surface("plane", places, outline, np.zeros(len(outline), dtype=bool), node, axis)
    facets, taken = _free_facets(solids, places, keys, axis)
    # A flat cell on the face of a solid only marks a boundary, as the cells that Gmsh adds do.
    shells = triangles_of(
        [
            (kind, rows[~_among(_face_keys(rows, range(CORNERS[family(kind)]), keys), taken)])
            for kind, rows in flats
        ]
    )
    sheet = np.arange(len(facets) + len(shells)) >= len(facets)
    return Surface("solid" if solids else "shell", places, np.vstack([facets, shells]), sheet, node, axis)


def shared_nodes(field: StressField, across_faces: bool = False) -> Integers:
    """Return, for each point, the first point with the same node number at the same place.

    A node comes once for each part or element that shares it. Bodies that only touch have their own node
    numbers, and stay apart. The faces of a shell stay apart too, unless `across_faces`.
    """
    own = np.arange(field.point_count)
    ids, places = field.ids, field.coordinates
    if ids is None or places is None or (np.diff(ids) > 0).all():
        return own
    columns = [ids, *places.T]
    if field.faces is not None and not across_faces:
        columns.append(np.unique(field.faces, return_inverse=True)[1])
    mixed = np.zeros(len(own), dtype=np.uint64)
    for column in columns:
        mixed = (mixed ^ (column + 0.0).astype(float).view(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    _, first, group = np.unique(mixed, return_index=True, return_inverse=True)
    return first[group]


def triangles_of(flats: Blocks) -> Integers:
    split = [pieces(kind, rows).reshape(-1, 3) for kind, rows in flats]
    return distinct_corners(np.vstack([np.empty((0, 3), dtype=np.int64), *split]))


def _corners(kind: str, rows: Integers) -> Integers:
    return rows[:, : CORNERS[family(kind)]]


def _once(blocks: Blocks, keys: Keys) -> Blocks:
    """Drop the second copy of a cell, which comes when two parts each have all of its nodes."""
    return [
        (kind, rows[np.sort(np.unique(keys[_corners(kind, rows)].sum(axis=1), return_index=True)[1])])
        for kind, rows in blocks
    ]


def _plane_axis(places: Floats, triangles: Integers) -> Floats:
    """Return the normal of the plane that holds all the triangles, or zero if there is none."""
    vectors = _vectors(places, triangles, np.zeros(3))
    if not vectors.any():
        return np.zeros(3)
    axis = unit(np.sign(vectors @ vectors[np.abs(vectors).sum(axis=1).argmax()]) @ vectors)
    used = places[triangles.ravel()]
    flat = np.ptp(used @ axis) <= 1e-5 * np.ptp(used, axis=0).max()
    return axis * np.sign(axis[np.abs(axis).argmax()]) * flat


def _vectors(places: Floats, facets: Integers, axis: Floats) -> Floats:
    along = places[facets[:, 1]] - places[facets[:, 0]]
    other = axis if facets.shape[1] == 2 else (places[facets[:, 2]] - places[facets[:, 0]]) / 2
    return np.cross(along, other)


def _face_keys(cells: Integers, corners: Sequence[int], keys: Keys) -> Keys:
    """Return the sum of the random keys of one face's corners in each cell; 0 for a collapsed face.

    Sorting one such number for each face is several times faster than sorting rows of node numbers.
    """
    from fatigue.kernels.meshes.faces import face_keys

    found = np.zeros(len(cells), dtype=np.uint64)
    face_keys(cells, np.array(corners, dtype=np.int64), keys, found)
    return found


def _among(keys: Keys, ordered: Keys) -> Mask:
    if not len(ordered):
        return np.zeros(len(keys), dtype=bool)
    return np.asarray(ordered[np.searchsorted(ordered, keys).clip(max=len(ordered) - 1)] == keys)


def _free_facets(blocks: Blocks, places: Floats, keys: Keys, axis: Floats) -> tuple[Integers, Keys]:
    """Return the facets of the faces that come once, and the keys of all faces in rising order."""
    faces = []
    for kind, rows in blocks:
        for face, nodes in faces_of(kind):
            own = _face_keys(rows, nodes[: CORNERS[family(face)]], keys)
            faces.append((kind, rows, face, nodes, own))
    every = np.concatenate([keys[:0], *(face[-1] for face in faces)])
    every.sort()
    differs = np.concatenate([[True], every[1:] != every[:-1], [True]])[: len(every) + 1]
    single = every[differs[1:] & differs[:-1] & (every != 0)]
    # A small table of the keys' leading bits rules out most inner faces without a search.
    likely = np.zeros(1 << 22, dtype=bool)
    likely[single >> np.uint64(42)] = True
    found = [np.empty((0, 2 if axis.any() else 3), dtype=np.int64)]
    for kind, rows, face, nodes, own in faces:
        chosen = np.flatnonzero(likely[(own >> np.uint64(42)).view(np.int64)])
        cells = rows[chosen[_among(own[chosen], single)]]
        found.append(_outward(places, _corners(kind, cells), face, cells[:, nodes], axis))
    return distinct_corners(np.vstack(found)), every


def _outward(places: Floats, cells: Integers, face: str, nodes: Integers, axis: Floats) -> Integers:
    """Return the facets of faces, turned away from the middle of their cells. Solvers differ in winding."""
    corners, facets = _corners(face, nodes), pieces(face, nodes)
    normal = sum(_vectors(places, piece, axis) for piece in pieces(family(face), corners).swapaxes(0, 1))
    inward = (normal * (places[corners].mean(axis=1) - places[cells].mean(axis=1))).sum(axis=1) < 0
    facets[inward] = facets[inward, :, ::-1]
    return facets.reshape(-1, facets.shape[2])
