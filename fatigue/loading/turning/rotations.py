"""How each point of a field has turned, from its displacements."""

from dataclasses import dataclass
from dataclasses import field as default
from functools import partial

import numpy as np
from numpy.typing import NDArray

from fatigue.loading.bodies import bodies_of, members, spread
from fatigue.loading.pointwise import Step, rows
from fatigue.loading.tensors import rotated, rotation_map
from fatigue.loading.turning.gradient import (
    Gradient,
    affine_gradient,
    is_flexible,
    is_linearised,
    local_rotation,
)
from fatigue.loading.turning.rigid_fit import (
    RIGID,
    Motion,
    best_motion,
    degrees,
    fit_motion,
    separate_motions,
    size_of,
)
from readers.errors import InputError
from readers.field import Floats, Integers, StressField
from readers.lazy import TENSORS_AT_ONCE

Flags = NDArray[np.bool_]
_FITTED_POINTS, _PROBED_STEPS = 1000, 8


@dataclass(eq=False)
class Rotations:
    """The rotation of every point at every step, without an array of that size.

    Attributes
    ----------
    body : (points,) an index into `of_body`, (bodies, steps, 3, 3).
    flexible : (bodies,) the rotation of each point comes from `gradient`.
    angle : the largest rotation that was seen, degrees.
    """

    body: Integers
    of_body: Floats
    flexible: Flags
    angle: float
    gradient: Gradient | None = None
    assumptions: list[str] = default(default_factory=list)
    warnings: list[str] = default(default_factory=list)


@dataclass(frozen=True, eq=False)
class TurnBack:
    """Take tensors from fixed axes to those of the material, at the points that `wanted` marks."""

    rotations: Rotations
    wanted: Flags

    def at(self, points: Integers) -> Step:
        turns, wanted = self.rotations, self.wanted[points]
        body = turns.body[points]
        flexing = np.flatnonzero(wanted & turns.flexible[body])
        own = None
        if len(flexing) and turns.gradient is not None:
            own = local_rotation(turns.gradient.at(points[flexing])[0], turns.of_body[body[flexing]])
        stiff = wanted & ~turns.flexible[body]
        shared = [
            (np.flatnonzero(stiff & (body == one)), turns.of_body[one]) for one in np.unique(body[stiff])
        ]
        return partial(_turned_back, shared, flexing, own)


def _turned_back(
    shared: list[tuple[Integers, Floats]], flexing: Integers, own: Floats | None, values: Floats
) -> Floats:
    turned = values.copy()
    # The columns of a rotation are the material's axes.
    for points, rotation in shared:
        turned[points] = np.einsum("psi,sij->psj", values[points], rotation_map(rotation.swapaxes(-1, -2)))
    if own is not None:
        turned[flexing] = rotated(values[flexing], own.swapaxes(-1, -2))
    return turned


def find_rotations(field: StressField) -> Rotations:
    """Fit each body with a rigid motion, and find those that bend or twist too much for that."""
    gradient = Gradient.of(field)
    found = Rotations(
        np.zeros(field.point_count, dtype=np.int64), np.empty(0), np.empty(0, bool), 0, gradient
    )
    of_body, flexible = list[Floats](), list[bool]()
    most = int(np.clip(TENSORS_AT_ONCE // (4 * field.step_count), 50, _FITTED_POINTS))
    for points in members(bodies_of(field)):
        sample = spread(points, most)
        start, moved = _places(field, sample)
        motions = separate_motions(start, moved) if gradient is None else [fit_motion(start, moved)]
        found.body[points] = len(of_body)
        if len(motions) > 1:
            for some in np.array_split(points, -(-len(points) // most)):
                found.body[some] += best_motion(motions, *_places(field, some))
        for motion in motions:
            own = found.body[sample] == len(of_body)
            rotation, flexes = _examined(found, motion, sample[own], start[own], moved[own])
            of_body.append(rotation)
            flexible.append(flexes)
    found.of_body, found.flexible = np.array(of_body), np.array(flexible)
    return found


def _places(field: StressField, points: Integers) -> tuple[Floats, Floats]:
    assert field.coordinates is not None and field.displacement is not None
    start = np.asarray(field.coordinates[points], dtype=float)
    moved = start[:, None] + rows(field.displacement, points)
    if len(bad := points[~np.isfinite(moved).all(axis=(1, 2))]):
        point = bad[0] + 1 if field.ids is None else field.ids[bad[0]]
        raise InputError(
            f"The position or the displacement of point {point} "
            "is not a finite number. Export the solution again, or leave that point out."
        )
    return start, moved


def _examined(
    found: Rotations, motion: Motion, sample: Integers, start: Floats, moved: Floats
) -> tuple[Floats, bool]:
    """Return one body's rotations and whether it is flexible, and note what the user must know of it."""
    gradient, rest = affine_gradient(start, moved) if found.gradient is None else found.gradient.at(sample)
    # The steps of the most deformation, and some others.
    strained = np.abs(motion.rotation.swapaxes(1, 2) @ gradient - rest).sum(axis=(0, 2, 3))
    steps = np.union1d(np.argsort(strained)[-_PROBED_STEPS:], spread(np.arange(len(strained)), _PROBED_STEPS))
    gradient, rotation = gradient[:, steps], motion.rotation[steps]
    if is_linearised(gradient, rest):
        found.assumptions.append(
            "The displacements are those of a geometrically linear solution, whose axes do not rotate. The "
            "stresses are used as they are."
        )
        return np.broadcast_to(np.eye(3), motion.rotation.shape), False
    flexes = found.gradient is not None and is_flexible(gradient, rest, rotation)
    angle = float(degrees(motion.rotation).max())
    found.angle = max(found.angle, angle, degrees(local_rotation(gradient, rotation)).max() * flexes)
    if motion.span == 1 and angle > 1:
        found.warnings.append(
            "The points of a rotating body lie on one line, so a rotation about that line cannot be seen. "
            "Export more of the body, or state the rotation with --turn-about."
        )
    if found.gradient is None and motion.misses(start, moved).mean() > 2 * RIGID * size_of(start) > 0:
        found.warnings.append(
            "Some points do not move as one rigid body, and there is no mesh from which to find the rotation "
            "of each. Their stresses may not follow the material. Give the mesh, or name each body as a part."
        )
    return motion.rotation, flexes
