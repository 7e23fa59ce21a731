"""From a contact solution to the histories of a section through the body."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from fatigue.contact.cell_stress import pressure_corner
from fatigue.contact.grid_stress import grid_stress
from fatigue.contact.half_space import GridContact
from fatigue.contact.hertz import EllipticalContact, LineContact
from fatigue.contact.hertz_stress import ellipse_stress, line_stress
from fatigue.contact.sampling import Section, section_for
from fatigue.contact.sharpening import pressure_end, sharpen
from fatigue.contact.traction import Contact, Traction, semi_ellipses, traction_stress
from fatigue.loading.section import RollingField
from readers.field import Floats, Mesh

_MIRROR_ALONG = np.array([1, 1, 1, -1, 1, -1])


def contact_stress(
    contact: Contact, points: tuple[Floats, Floats, Floats], poisson: float, traction: Traction | None = None
) -> Floats:
    """Return the stress (depths, across, travel, 6) at `points`: depths, y across and x along rolling."""
    if traction is None or not traction.ratio:
        return _under_pressure(contact, points, poisson)
    with ThreadPoolExecutor(1) as pool:
        sheared = pool.submit(traction_stress, contact, traction, points, poisson)
        return _under_pressure(contact, points, poisson) + sheared.result()


def _under_pressure(contact: Contact, points: tuple[Floats, Floats, Floats], poisson: float) -> Floats:
    depths, across, travel = points
    if isinstance(contact, LineContact):
        plane = line_stress(travel, depths[:, None], contact.half_width, contact.peak_pressure, 0, poisson)
        return np.repeat(plane[:, None], across.size, axis=1)
    if isinstance(contact, EllipticalContact):
        return _mirrored_ellipse(contact, points, poisson)
    return _under_grid(contact, points, poisson)


def _under_grid(contact: GridContact, points: tuple[Floats, Floats, Floats], poisson: float) -> Floats:
    _, half_widths, peaks = semi_ellipses(contact)

    def exact(x: Floats, z: float, poisson: float) -> Floats:
        return line_stress(x, z, np.where(peaks > 0, half_widths, 1)[:, None], peaks[:, None], 0, poisson)

    cells = contact.x, contact.y, contact.pressure
    return sharpen(
        grid_stress(*cells, pressure_corner, points, poisson), cells, pressure_end, exact, points, poisson
    )


def _mirrored_ellipse(
    contact: EllipticalContact, points: tuple[Floats, Floats, Floats], poisson: float
) -> Floats:
    depths, across, travel = points
    y, rows = np.unique(np.abs(across), return_inverse=True)
    x, columns = np.unique(np.abs(travel), return_inverse=True)
    stress = ellipse_stress(contact, x, y[:, None], depths[:, None, None], poisson)[:, rows][:, :, columns]
    stress[:, across < 0] *= [1, 1, 1, -1, -1, 1]
    stress[:, :, travel < 0] *= _MIRROR_ALONG
    return stress


def rolling_field(
    contact: Contact, poisson: float, section: Section | None = None, traction: Traction | None = None
) -> RollingField:
    """Return one pass through the contact for each point of the section, depth by depth.

    `poisson` is the ratio of the body looked at; `section` defaults to `section_for(contact)`.
    """
    section = section or section_for(contact)
    loaded = contact_stress(contact, (section.depth, section.across, section.travel[1:-1]), poisson, traction)
    depth, across = (grid.ravel() for grid in np.meshgrid(section.depth, section.across, indexing="ij"))
    return RollingField(
        stress=np.pad(loaded.reshape(depth.size, -1, 6), ((0, 0), (1, 1), (0, 0))),
        ids=np.arange(1, depth.size + 1),
        coordinates=np.column_stack([np.zeros(depth.size), across, depth]),
        mesh=_mesh(section),
        depth=depth,
        across=across,
        travel=section.travel,
        half_width=contact.half_width,
        stress_unit="MPa",
        length_unit="mm",
    )


def _mesh(section: Section) -> Mesh:
    index = np.arange(section.depth.size * section.across.size).reshape(section.depth.size, -1)
    if 1 in index.shape:
        return Mesh({"line": np.column_stack([index.ravel()[:-1], index.ravel()[1:]])})
    corners = [index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]]
    return Mesh({"quad": np.stack(corners, axis=-1).reshape(-1, 4)})


def join_passes(passes: Sequence[tuple[RollingField, bool]]) -> RollingField:
    """Return one history of several passes over the same points, each with whether it rolls backwards.

    `travel` runs on from one pass to the next.
    """
    stress: list[Floats] = []
    travel: list[Floats] = []
    for field, backwards in passes:
        stress.append(field.stress[:] * _MIRROR_ALONG if backwards else field.stress[:])
        start = travel[-1][-1] + field.travel[1] - 2 * field.travel[0] if travel else 0
        travel.append(start + field.travel)
    return replace(passes[0][0], stress=np.concatenate(stress, axis=1), travel=np.concatenate(travel))


def join_bodies(bodies: Mapping[str, RollingField]) -> RollingField:
    """Return one field with a part for each body. They must share their steps.

    The coordinates of every second body are mirrored in z, so that a pair faces each other in results.vtu.
    """
    fields = list(bodies.values())
    if any(not np.array_equal(field.travel, fields[0].travel) for field in fields):
        raise ValueError("Bodies must share their steps: make them on one section_for(all the contacts).")
    counts = [field.point_count for field in fields]
    cells: dict[str, list[np.ndarray]] = {}
    for field, offset in zip(fields, np.cumsum([0, *counts]), strict=False):
        for kind, nodes in (field.mesh.cells if field.mesh else {}).items():
            cells.setdefault(kind, []).append(nodes + offset)
    depth = np.concatenate([field.depth for field in fields])
    across = np.concatenate([field.across for field in fields])
    side = np.repeat((-1.0) ** np.arange(len(fields)), counts)
    return RollingField(
        stress=np.concatenate([field.stress[:] for field in fields]),
        ids=np.arange(1, depth.size + 1),
        coordinates=np.column_stack([np.zeros(depth.size), across, side * depth]),
        parts=np.repeat(list(bodies), counts),
        mesh=Mesh({kind: np.concatenate(blocks) for kind, blocks in cells.items()}),
        depth=depth,
        across=across,
        travel=fields[0].travel,
        half_width=max(field.half_width or 0 for field in fields) or None,
        stress_unit="MPa",
        length_unit="mm",
        warnings=[warning for field in fields for warning in field.warnings],
        notes=[note for field in fields for note in field.notes],
    )
