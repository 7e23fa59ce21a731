"""Put a field into axes that turn with its material, by its displacements or by a stated rotation."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fatigue.loading.bodies import spread
from fatigue.loading.pointwise import Changed, rows
from fatigue.loading.remarks import remarked
from fatigue.loading.tensors import as_vectors, deviator
from fatigue.loading.turning.rigid_fit import degrees
from fatigue.loading.turning.rotations import Flags, Rotations, TurnBack, find_rotations
from fatigue.loading.vectors import Vector, direction, spelt
from readers.errors import InputError, suggest
from readers.field import Floats, Integers, StressField

# Degrees. A rotation below the first changes no stress by 0.04 %. Below the second it is hardly news.
_NEGLIGIBLE, _SLIGHT = 0.01, 1.0


def in_material_axes(field: StressField) -> tuple[StressField, Integers | None]:
    """Return the field in the axes of its undeformed model, and a label for each point's body if known.

    The result has no displacements, so it cannot be turned a second time.
    """
    if field.displacement is None or field.coordinates is None:
        return field, None
    if field.displacement.shape != (field.point_count, field.step_count, 3):
        raise InputError(
            f"The displacement has shape {field.displacement.shape}. Give x, y and z for every point and "
            f"step: {(field.point_count, field.step_count, 3)}."
        )
    rotations = find_rotations(field)
    if rotations.angle < _NEGLIGIBLE:
        return remarked(field, rotations.assumptions[:1], displacement=None), rotations.body
    wanted = _not_yet(field.corotated, field.point_count)
    # Where a reader marks the points whose axes turn, those are the ones in local axes.
    is_blocked = field.local_axes and field.corotated is None
    turned = _turned(field, rotations, wanted & (not is_blocked))
    turning = f"The model rotates by up to {rotations.angle:.3g}° from its undeformed position"
    if rotations.angle < _SLIGHT:
        note = f"{turning}. The stresses are in axes that rotate with the material."
        return replace(turned, notes=[*turned.notes, note]), rotations.body
    stated, doubts = rotations.assumptions[:1], rotations.warnings
    if not wanted.any():
        stated.append(
            f"{turning}. The solver's axes already rotate with the material, so those stresses were not "
            "transformed."
        )
    elif is_blocked:
        doubts.append(
            f"{turning}, but the stresses are in local axes, so they could not be transformed into axes "
            "that rotate with it. If those axes stay fixed in space, the result is wrong: export the "
            "stresses in global axes."
        )
    else:
        method = "the deformation gradient" if rotations.flexible.any() else "a rigid fit of each body"
        stated.append(
            f"{turning}. The stresses were transformed into axes that rotate with the material. The "
            f"rotation was found from the displacements by {method}."
        )
        if kept := np.count_nonzero(~wanted):
            stated.append(
                f"At {kept:,} points the solver's axes already rotate with the material, so those stresses "
                "were not transformed."
            )
    return remarked(turned, stated, doubts), rotations.body


def turn(
    field: StressField,
    *,
    about: Vector,
    angles: ArrayLike | None = None,
    speed: float | None = None,
    parts: str | Sequence[str] | None = None,
) -> StressField:
    """Return the histories of a turning body in axes that turn with it, for a file without displacements.

    Parameters
    ----------
    field : histories of material points, with components in fixed axes.
    about : the axis: "x", "y", "z" or a direction. Positive rotation follows the right-hand rule.
    angles : (steps,) degrees from the position that the coordinates describe.
    speed : revolutions per minute, in place of `angles`. The field's times are then seconds, and the
        angle is 0 at time 0.
    parts : the parts that turn; by default all.
    """
    from scipy.spatial.transform import Rotation

    axis, turned_by = direction(about, "--turn-about"), _angles(field, angles, speed)
    if field.local_axes:
        raise InputError("--turn-about needs stresses in global axes, and these are in local axes.")
    turning = _in_parts(field, parts)
    wanted = turning & _not_yet(field.corotated, field.point_count)
    if not wanted.any():
        raise InputError(
            "The stresses are already in axes that rotate with the material. Leave out --turn-about."
        )
    of_body = Rotation.from_rotvec(np.radians(turned_by)[:, None] * axis).as_matrix()
    bodies = np.array([np.broadcast_to(np.eye(3), of_body.shape), of_body])
    rotations = Rotations(turning.astype(np.int64), bodies, np.zeros(2, bool), float(degrees(of_body).max()))
    text = (
        f"The stresses were transformed into axes that rotate about {spelt(axis)} from {turned_by[0]:.4g}° "
        f"to {turned_by[-1]:.4g}°, as stated."
    )
    unused = "" if field.displacement is None else " The displacements in the file were not used."
    return remarked(_turned(field, rotations, wanted), [text + unused])


def as_turned(field: StressField) -> StressField:
    """Return the field, with the user's word that its components already turn with the material."""
    every = np.ones(field.point_count, dtype=bool)
    text = "As stated, the stresses are taken to be in axes that already rotate with the material."
    return remarked(field, [text], displacement=None, corotated=every, strain_corotated=every)


def _not_yet(corotated: Flags | None, count: int) -> Flags:
    return np.ones(count, dtype=bool) if corotated is None else ~corotated


def _turned(field: StressField, rotations: Rotations, wanted: Flags) -> StressField:
    stress = Changed.of(field.stress, TurnBack(rotations, wanted)) if wanted.any() else field.stress
    strain, strain_wanted = field.strain, _not_yet(field.strain_corotated, field.point_count) & wanted
    if strain is not None and strain_wanted.any():
        strain = Changed.of(strain, TurnBack(rotations, strain_wanted))
    turned = replace(field, stress=stress, strain=strain, displacement=None)
    if rotations.angle < _SLIGHT or _strain_fits(turned):
        return turned
    text = (
        "The strain in the file does not follow the stress when the body rotates, which is typical of a "
        "linearised strain. It is not used, and strain comes from Hooke’s law."
    )
    return remarked(turned, [text], strain=None)


def _strain_fits(field: StressField) -> bool:
    """Tell whether strain and stress are in proportion, as they are in any elastic, isotropic material."""
    if field.strain is None or field.plastic_strain is not None:
        return True
    points = spread(np.arange(field.point_count), 100)
    stress, strain = (as_vectors(deviator(rows(one, points))) for one in (field.stress, field.strain))
    if not np.isfinite(strain).all():
        return True  # The evaluation names the place.
    together = (stress * strain).sum(axis=(1, 2))
    apart = np.linalg.norm(stress, axis=(1, 2)) * np.linalg.norm(strain, axis=(1, 2))
    volume = np.abs(rows(field.strain, points)[..., :3].sum(axis=2))
    return bool(together.sum() >= 0.95 * apart.sum() and np.median(volume.max(axis=1)) < 0.03)


def _angles(field: StressField, angles: ArrayLike | None, speed: float | None) -> Floats:
    if (angles is None) == (speed is None):
        raise InputError("With --turn-about, give one of --turn-angles and --turn-speed.")
    if speed is not None and field.times is None:
        raise InputError("--turn-speed needs the time of each step, and there is none. Give --turn-angles.")
    values = np.atleast_1d(
        np.asarray(angles if speed is None else 6 * speed * np.asarray(field.times), float)
    )
    if values.shape != (field.step_count,) or not np.isfinite(values).all():
        raise InputError(
            f"The rotation needs a finite angle for each of the {field.step_count} steps, and "
            f"{np.isfinite(values).sum()} are given. For equal steps write --turn-angles FIRST:LAST."
        )
    return values


def _in_parts(field: StressField, parts: str | Sequence[str] | None) -> Flags:
    present = [] if field.parts is None else np.unique(field.parts).tolist()
    if parts is None:
        return np.ones(field.point_count, dtype=bool)
    names = [parts] if isinstance(parts, str) else list(parts)
    for name in names:
        if name not in present:
            hint = suggest(name, present) if present else "The input names no parts."
            raise InputError(f"--turn-part names the unknown part '{name}'. {hint}")
    return np.isin(np.asarray(field.parts), names)
