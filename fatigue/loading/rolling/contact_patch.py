"""Measure the contact patch at a peak of compression, or say why there is none."""

from dataclasses import dataclass, replace

import numpy as np

from fatigue.loading.rolling.running_surface import outline
from fatigue.loading.rolling.unrolled_body import Body
from fatigue.loading.tensors import compressed_direction, compression
from readers.errors import InputError
from readers.field import Floats

# Hertz's pressure falls to half at this share of the half-width.
_HALF_HEIGHT = np.sqrt(3) / 2


class NoContactError(InputError):
    """The stress at a place is not that of a contact."""


@dataclass(frozen=True)
class Patch:
    """A contact and its axes: x along the path, y across it and z into the body.

    Attributes
    ----------
    node : where the pressure peaks.
    origin : (3,) the contact's centre in unrolled coordinates.
    normal : (2,) z in the (u, v) section.
    stretch : mm along the running surface per unit of unrolled travel.
    half_width, half_length : mm along and across the path.
    cell_size : mm along the path, within the contact.
    side : +1 or -1 if the model holds only that half of the pass, otherwise 0.
    headroom : mm above the contact beyond which material is an overhang, and not the running surface.
    """

    node: int
    origin: Floats
    normal: Floats
    stretch: float
    half_width: float
    half_length: float
    cell_size: float
    side: int
    headroom: float = np.inf

    @property
    def axes(self) -> Floats:
        u, v = self.normal
        return np.array([[1, 0, 0], [0, v, -u], [0, u, v]])

    @property
    def scale(self) -> float:
        """The length over which the stress changes with depth."""
        return min(self.half_width, self.half_length or np.inf)

    def local(self, body: Body) -> Floats:
        """Return the nodes in contact axes, mm."""
        offset = body.points - self.origin
        offset[:, 0] = self.stretch * (body.track.wrap(offset[:, 0]) if body.is_ring else offset[:, 0])
        return offset @ self.axes.T

    def section(self, across: Floats, below: Floats) -> Floats:
        """Return the (u, v) of places given in contact axes."""
        return self.origin[1:] + np.column_stack([across, below]) @ self.axes[1:, 1:]

    def profile(self, body: Body) -> tuple[Floats, Floats]:
        """Return y and z of the running surface, in order of y."""
        local = self.local(body)
        x, y, z = local[local[:, 2] > -self.headroom].T
        if body.track.plane:
            return np.zeros(1), z[abs(x) <= self.half_width].min(keepdims=True)
        # Under the contact only its own nodes count; the coarser mesh beside it needs a longer stretch.
        near = abs(x) <= self.half_width + 4 * np.maximum(abs(y) - self.half_length, 0)
        surface = outline(y[near], z[near], probe=min(self.half_length, 4 * self.half_width))
        return y[near][surface], z[near][surface]


def measure(body: Body, node: int) -> Patch:
    """Return the contact whose pressure peaks at this node."""
    patch = _along(body, node)
    patch = replace(patch, normal=_load_direction(body, patch))
    x, y, z = patch.local(body).T
    above = (z < -0.4 * patch.half_width) & (np.hypot(x, y) < (patch.cell_size - z) / 2)
    clearance = float(-z[above].max(initial=-np.inf))
    if clearance < 3 * patch.half_width:
        raise InputError(
            f"There is material on both sides of the contact at {body.place(node)}, so the file holds "
            "two bodies. Pick one with --part or --ids, or export the stresses of one body alone."
        )
    patch = replace(patch, headroom=clearance / 2)
    if not body.track.plane:
        # The stress gives the normal roughly, and the surface that this reveals gives it exactly.
        patch = _across(body, _squared(body, _across(body, _squared(body, patch))))
    return patch


def _along(body: Body, node: int) -> Patch:
    """Measure the contact along the path through its peak."""
    peak = body.points[node]
    stretch = body.track.stretch(peak[2])
    reach = min(float(np.ptp(body.points[:, 0])), body.track.period / 4)
    steps = np.append(0, np.geomspace(1e-6 * reach, reach, 500))
    ends = []
    for sign in (-1, 1):
        pressure = compression(body.sample(peak[0] + sign * steps, peak[None, 1:])[0])
        # Sampling forgives a near miss, which must not make a cut face look like the contact's edge.
        if not body.is_ring:
            pressure[steps > (sign * (body.points[:, 0] - peak[0])).max()] = np.nan
        ends.append(_fall(steps, pressure, body.pressure[node] / 2))
    (behind, fell_behind), (ahead, fell_ahead) = ends
    if not (fell_behind or fell_ahead):
        raise NoContactError("does not decrease along the path")
    side = int(fell_ahead) - int(fell_behind)
    start, end = peak[0] - behind, peak[0] + ahead
    if side:
        beside = np.linalg.norm(body.points[:, 1:] - peak[1:], axis=1) <= end - start
        offsets = side * (body.points[beside, 0] - peak[0])
        centre = peak[0] + side * _cut(offsets, behind if side > 0 else ahead, end - start)
    else:
        centre = (start + end) / 2
    half_width = max(end - centre, centre - start) / _HALF_HEIGHT * stretch
    cell_size = _cell_size(body, np.linspace(start, end, 14)[1:-1], peak[1:]) * stretch
    if not half_width > 1.5 * cell_size:
        raise NoContactError("is too narrow for its mesh, like a point load or a constraint")
    origin = np.array([centre, *peak[1:]])
    length = 0.0 if body.track.plane else half_width
    return Patch(node, origin, np.array([0.0, 1.0]), stretch, half_width, length, cell_size, side)


def _fall(steps: Floats, pressure: Floats, level: float) -> tuple[float, bool]:
    """Return where the pressure falls to `level` and True, or where the material ends and False."""
    steps, pressure = steps[~np.isnan(pressure)], pressure[~np.isnan(pressure)]
    stops = np.flatnonzero(pressure <= level)
    if not len(stops):
        return float(steps.max(initial=0)), False
    stop = stops[0]
    if stop == 0 or steps[stop] > 1.5 * steps[stop - 1] > 0:
        return float(steps[:stop].max(initial=0)), False
    return float(np.interp(level, pressure[[stop, stop - 1]], steps[[stop, stop - 1]])), True


def _cut(offsets: Floats, distance: float, width: float) -> float:
    """Return the offset of the cut face that sampling met `distance` behind the peak, from its nodes."""
    return float(offsets[offsets >= -distance - 0.05 * width].min())


def _cell_size(body: Body, travel: Floats, section: Floats) -> float:
    weights = body.weights(travel, section[None])
    rows = [row for row in np.split(weights.indices, weights.indptr[1:-1]) if len(row)]
    return float(np.median([np.ptp(body.points[row, 0]) for row in rows])) if rows else np.inf


def _load_direction(body: Body, patch: Patch) -> Floats:
    """Return the direction into the body, from the place where the shear under the contact peaks."""
    angles = np.arange(24) * np.pi / 12
    around = np.array([[0, 1], [0, -1]]) if body.track.plane else np.c_[np.cos(angles), np.sin(angles)]
    offsets = np.concatenate([around * share * patch.half_width for share in (0.1, 0.2, 0.4, 0.8)])
    stress = body.sample(patch.origin[:1] + patch.side * 0.01 * patch.cell_size, patch.origin[1:] + offsets)[
        :, 0
    ]
    # Under a contact the compression along the load outlasts the compression along the surface.
    excess = np.nan_to_num(compression(stress) + stress[:, 0], nan=-np.inf)
    best = excess.argmax()
    if excess[best] < 0.2 * body.pressure[patch.node]:
        raise NoContactError("has no peak of shear beneath it")
    normal = np.array([0.0, 1.0]) if body.track.plane else compressed_direction(stress[best])
    return normal * (1 if normal @ offsets[best] > 0 else -1)


def _across(body: Body, patch: Patch) -> Patch:
    """Centre the patch across the path and measure it that way."""
    y, z = patch.profile(body)
    steps = np.geomspace(1e-2 * patch.half_width, max(np.ptp(y), patch.half_width), 300)
    across = np.unique(np.concatenate([y, -steps, steps]).clip(y[0], y[-1]))
    section = patch.section(across, np.interp(across, y, z) + 0.02 * patch.scale)
    pressure = compression(body.sample(patch.origin[:1] + patch.side * 0.01 * patch.cell_size, section)[:, 0])
    # Every loaded stretch counts: a roller may bear on both its ends, and a wheel on two bands.
    loaded = across[pressure > body.pressure[patch.node] / 3]
    if len(loaded) < 2:
        raise NoContactError("is not on a surface that runs along the path")
    middle, half_length = (loaded[0] + loaded[-1]) / 2, np.ptp(loaded) / 2 / np.sqrt(8 / 9)
    cut = [end for end in (0, -1) if abs(loaded[end] - y[end]) < 0.05 * half_length]
    peak = patch.local(body)[patch.node, 1]
    if len(cut) == 1 and abs(peak - y[cut[0]]) < half_length:
        # The pressure peaks at the model's side, as on a plane of symmetry.
        middle, half_length = y[cut[0]], 2 * half_length
    if len(cut) == 2:
        # A slice of a line contact, however thin, has the line contact's depth.
        half_length = max(half_length, patch.half_width)
    centre = patch.section(np.array([middle]), np.interp([middle], y, z))[0]
    return replace(patch, origin=np.array([patch.origin[0], *centre]), half_length=float(half_length))


def _squared(body: Body, patch: Patch) -> Patch:
    """Turn z square to the surface at the contact's centre."""
    y, z = patch.profile(body)
    slopes, lengths = np.diff(z) / np.diff(y), np.diff(y)
    middles = (y[1:] + y[:-1]) / 2
    if not len(slopes):
        return patch
    near = abs(middles) <= max(0.7 * patch.half_length, abs(middles).min())
    # Where the model is cut or has an edge, its side face may show in the profile.
    near &= abs(slopes) < 1
    if not near.any():
        return patch
    degree = int(near.sum() > 1)
    tilt = np.polyfit(middles[near], np.arctan(slopes[near]), degree, w=np.sqrt(lengths[near]))[-1]
    normal = np.array([-np.sin(tilt), np.cos(tilt)]) @ patch.axes[1:, 1:]
    square = np.rint(normal)
    return replace(patch, normal=square if np.linalg.norm(normal - square) < np.radians(0.5) else normal)
