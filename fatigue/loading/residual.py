"""Residual or assembly stress: a constant tensor at each point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatigue.loading.depth import skin_of
from fatigue.loading.matching import match_points
from fatigue.loading.section import MovingContact, RollingField
from fatigue.loading.tensors import rotated
from fatigue.loading.turning.material_axes import in_material_axes
from fatigue.mesh.surface import unit
from readers.errors import InputError, suggest
from readers.field import Floats, StressField


@dataclass(frozen=True, kw_only=True)
class ResidualProfile:
    """Residual normal stresses (MPa, tension positive) against `depth` (mm), in contact axes.

    Without a contact, depth is from the free surface. In a plane model `rolling` is then along its outline
    and `across` is out of its plane; in a solid the two must be equal.

    Values are linear between depths. The last row must be zero or lie below the whole section.
    """

    depth: Sequence[float]
    rolling: Sequence[float]
    across: Sequence[float]
    normal: Sequence[float] | None = None

    def __post_init__(self) -> None:
        columns = [self.depth, *self._stresses()]
        if len({len(column) for column in columns}) != 1 or len(self.depth) < 2:
            raise InputError("A residual profile needs each stress at each depth, at two depths or more.")
        if not np.isfinite(columns).all():
            raise InputError("The residual profile holds a NaN or infinity. Give a number in every row.")
        if self.depth[0] < 0 or np.any(np.diff(self.depth) <= 0):
            raise InputError("The residual profile's depths must increase from 0 or more. Sort the rows.")

    def _stresses(self) -> list[Sequence[float]]:
        return [self.rolling, self.across, [0.0] * len(self.depth) if self.normal is None else self.normal]

    def at(self, depth: Floats) -> Floats:
        """Return (points, 6) tensors."""
        stresses = self._stresses()
        if depth.max() > self.depth[-1] and any(column[-1] for column in stresses):
            raise InputError(
                f"The residual profile ends at {self.depth[-1]:g} mm with a stress that is not zero, but "
                f"the body is {depth.max():.4g} mm deep. Add a row of zeros at the depth where the stress "
                "has fallen to zero."
            )
        tensors = np.zeros((len(depth), 6))
        for component, column in enumerate(stresses):
            tensors[:, component] = np.interp(depth, self.depth, column)
        return tensors


Residual = ResidualProfile | Mapping[str, ResidualProfile] | StressField | ArrayLike


def profile_depths(residual: Residual | None) -> list[float]:
    profiles = residual.values() if isinstance(residual, Mapping) else [residual]
    return [float(depth) for one in profiles if isinstance(one, ResidualProfile) for depth in one.depth]


def residual_at_points(field: StressField, residual: Residual) -> Floats:
    """Return the residual stress (points, 6) at the field's points, in the axes of its histories."""
    tensors: Any
    if isinstance(residual, ResidualProfile | Mapping):
        return _from_profiles(field, residual)
    if isinstance(residual, StressField):
        tensors = _from_field(field, residual)
    else:
        tensors = np.asarray(residual, dtype=float)
    if tensors.shape not in ((6,), (field.point_count, 6)):
        raise InputError(f"residual has shape {tensors.shape}. Give (6,) or ({field.point_count}, 6).")
    if not np.isfinite(tensors).all():
        raise InputError("The residual stress holds a NaN or infinity. Give a number for every component.")
    return np.broadcast_to(tensors, (field.point_count, 6))


def carried_over(residual: Residual | None, given: StressField, prepared: StressField) -> Residual | None:
    """Return the residual stress for a prepared field. Bare tensors are in the axes of the given one."""
    if residual is None or isinstance(residual, ResidualProfile | Mapping | StressField):
        return residual
    if isinstance(given, MovingContact) or not isinstance(prepared, MovingContact):
        return residual
    return _in_contact_axes(prepared, residual_at_points(given, residual))


def _in_contact_axes(field: StressField, tensors: Floats) -> Floats:
    if isinstance(field, MovingContact) and not field.local_axes:
        return rotated(tensors, field.axes)
    return tensors


def _from_profiles(field: StressField, profiles: ResidualProfile | Mapping[str, ResidualProfile]) -> Floats:
    if field.local_axes:
        raise InputError(
            "A residual depth profile cannot be added to stresses in local axes. Export them in global axes, "
            "or give the residual stress as a field with point ids."
        )
    if isinstance(field, RollingField):
        return _by_depth(field, profiles, field.depth)
    if (skin := skin_of(field)) is None:
        raise InputError(
            "A residual depth profile needs each point's depth, which comes from a rolling section, a moving "
            "contact or a mesh of solid or plane elements. Add --roll-about or --roll-along, give the "
            "mesh, or give the residual stress as a field with point ids."
        )
    tensors = _by_depth(field, profiles, skin.depth)
    if not skin.axis.any() and (tensors[:, 0] != tensors[:, 1]).any():
        raise InputError(
            "The residual profile has different stresses along and across rolling, but no contact gives this "
            "model a rolling direction. Give both the same values, or give the residual stress as a field."
        )
    beside = skin.axis if skin.axis.any() else np.eye(3)[np.abs(skin.inward).argmin(axis=1)]
    along = unit(np.cross(beside, skin.inward))
    return rotated(tensors, np.stack([along, np.cross(skin.inward, along), skin.inward], axis=2))


def _by_depth(
    field: StressField, profiles: ResidualProfile | Mapping[str, ResidualProfile], depth: Floats
) -> Floats:
    if isinstance(profiles, ResidualProfile):
        return profiles.at(depth)
    present = [] if field.parts is None else [str(part) for part in np.unique(field.parts)]
    tensors = np.zeros((field.point_count, 6))
    for part, profile in profiles.items():
        if part not in present:
            raise InputError(
                f"A residual profile is given for unknown part '{part}'. {suggest(part, present)}"
            )
        inside = field.parts == part
        tensors[inside] = profile.at(depth[inside])
    return tensors


def _from_field(field: StressField, residual: StressField) -> Floats:
    name = ", ".join(map(str, residual.sources)) or "The residual field"
    if isinstance(field, RollingField) and not isinstance(field, MovingContact):
        return _from_rolled(field, residual, name)
    if residual.step_count != 1:
        raise InputError(
            f"{name}: it has {residual.step_count} steps, but a residual stress must be a single step. "
            "Keep the right one with `fatigue convert --steps`."
        )
    stress = np.asarray(in_material_axes(residual)[0].stress[:])
    return _in_contact_axes(field, stress[match_points(field, residual, name), 0])


def _from_rolled(field: RollingField, residual: StressField, name: str) -> Floats:
    if not isinstance(residual, RollingField) or not field.has_points_of(residual):
        raise InputError(
            f"{name}: it is not in the contact axes of this section. Give a depth profile, "
            "or pass an FE field through fatigue.roll(residual, like=section)."
        )
    return np.asarray(residual.stress[:])[:, np.argmin(np.abs(residual.travel))]
