"""The paths that material points follow, and the coordinates in which those paths are straight.

Unrolled coordinates are (travel, u, v), right-handed. Travel runs along the path and (u, v) place the
path in the body's section: axial position and radius on a circle.
"""

from dataclasses import dataclass

import numpy as np

from fatigue.loading.vectors import spelt
from readers.errors import InputError
from readers.field import Floats

# A model thinner than this share of its size is plane. Solvers print coordinates to six digits.
_PLANE = 1e-4
# Within this share of the radius, a node's angle about the axis is mostly rounding.
AXIS_CORE = 0.01


@dataclass(frozen=True)
class Line:
    """Straight paths. The rows of `axes` are the directions of travel, u and v."""

    axes: Floats
    plane: bool

    def unroll(self, coordinates: Floats) -> Floats:
        return coordinates @ self.axes.T

    def to_model(self, unrolled: Floats) -> Floats:
        return unrolled @ self.axes

    def local_axes(self, unrolled: Floats) -> Floats:
        return self.axes

    def stretch(self, v: float) -> float:
        return 1.0

    def wrap(self, travel: Floats) -> Floats:
        return travel

    @property
    def period(self) -> float:
        return np.inf


@dataclass(frozen=True)
class Circle:
    """Circular paths, with travel measured at `radius`. `axes` are those of travel 0."""

    axes: Floats
    plane: bool
    centre: Floats
    radius: float

    def unroll(self, coordinates: Floats) -> Floats:
        ahead, axial, outward = ((coordinates - self.centre) @ self.axes.T).T
        return np.column_stack([np.arctan2(ahead, outward) * self.radius, axial, np.hypot(ahead, outward)])

    def to_model(self, unrolled: Floats) -> Floats:
        return self.centre + np.einsum("pi,pij->pj", unrolled[:, 1:], self.local_axes(unrolled)[:, 1:])

    def local_axes(self, unrolled: Floats) -> Floats:
        angle = unrolled[:, :1] / self.radius
        ahead, axial, outward = self.axes
        cos, sin = np.cos(angle), np.sin(angle)
        rows = (cos * ahead - sin * outward, np.ones_like(angle) * axial, sin * ahead + cos * outward)
        return np.stack(rows, axis=1)

    def stretch(self, v: float) -> float:
        """Return the mm covered at radius `v` per unit of travel."""
        return v / self.radius

    def wrap(self, travel: Floats) -> Floats:
        return (travel + self.period / 2) % self.period - self.period / 2

    @property
    def period(self) -> float:
        return 2 * np.pi * self.radius


Track = Line | Circle


def line(along: Floats, coordinates: Floats) -> Line:
    normal = _plane_normal(coordinates)
    if normal is not None and abs(normal @ along) > 1e-3:
        raise InputError(
            f"--roll-along {spelt(along)} leaves the model's plane, whose normal is {spelt(normal)}. "
            "Give the direction of the running surface."
        )
    u = _square_to(along, normal)
    return Line(np.array([along, u, np.cross(along, u)]), plane=normal is not None)


def circle(about: Floats, centre: Floats, coordinates: Floats, intensity: Floats) -> Circle:
    """Return circles cut open where there is no material, or else where `intensity` is least."""
    normal = _plane_normal(coordinates)
    if normal is not None and np.linalg.norm(np.cross(normal, about)) > 1e-3:
        raise InputError(
            "The model is plane, so it can only rotate about its normal: give --roll-about "
            f"{spelt(normal)}, not {spelt(about)}."
        )
    outward = _square_to(about)
    ahead = np.cross(about, outward)
    x, y = (coordinates - centre) @ outward, (coordinates - centre) @ ahead
    radius = float(np.median(np.hypot(x, y)))
    off_axis = np.hypot(x, y) >= AXIS_CORE * radius
    middle = _seam(np.arctan2(y, x)[off_axis], intensity[off_axis]) + np.pi
    outward = np.cos(middle) * outward + np.sin(middle) * ahead
    axes = np.array([np.cross(about, outward), about, outward])
    return Circle(axes, normal is not None, centre, radius)


def _seam(angles: Floats, intensity: Floats) -> float:
    ordered = np.sort(angles)
    gaps = np.diff(ordered, append=ordered[0] + 2 * np.pi)
    if gaps.max() > np.radians(35):
        return ordered[gaps.argmax()] + gaps.max() / 2
    sectors = np.zeros(12)
    np.maximum.at(sectors, ((angles + np.pi) / (np.pi / 6)).astype(int) % 12, intensity)
    return (int(sectors.argmin()) + 0.5) * np.pi / 6 - np.pi


def _plane_normal(coordinates: Floats) -> Floats | None:
    _, principal = np.linalg.eigh(np.cov(coordinates.T))
    thin, middle, long = np.ptp(coordinates @ principal, axis=0)
    if middle <= _PLANE * long:
        raise InputError("The points lie on one line. Export every node of the body around the contact.")
    normal = principal[:, 0]
    # A slice one element thick is thin beside the model, but not beside its own rounding.
    rounding = _PLANE * min(long, 0.2 * float(abs(coordinates).max()))
    return normal * np.sign(normal[abs(normal).argmax()]) if thin <= rounding else None


def _square_to(axis: Floats, near: Floats | None = None) -> Floats:
    if near is None:
        near = np.eye(3)[abs(axis).argmin()]
    square = near - (near @ axis) * axis
    return square / np.linalg.norm(square)
