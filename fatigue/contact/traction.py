"""Traction in steady rolling: Carter's partial slip, strip by strip, up to full slip.

Each strip along rolling is taken as a line contact, and all share one creepage. A strip sticks from its
leading edge and slips behind that. The traction is assumed not to change the pressure, which is exact
for bodies of like elastic constants.
"""

from dataclasses import dataclass

import numpy as np

from fatigue.contact.cell_stress import traction_corner
from fatigue.contact.grid_stress import grid_stress
from fatigue.contact.half_space import GridContact
from fatigue.contact.hertz import EllipticalContact, LineContact
from fatigue.contact.hertz_stress import line_stress
from fatigue.contact.sharpening import sharpen, traction_end
from readers.errors import InputError
from readers.field import Floats

Contact = LineContact | EllipticalContact | GridContact

_ELLIPSE_STRIPS = 41
_COLUMNS = 45


@dataclass(frozen=True)
class Traction:
    """The tangential force on the body over the normal load, and the coefficient of friction.

    `ratio` is positive along +x, the way material passes through the contact. So it is negative on a
    driving wheel, and positive on its rail and on a braked wheel.
    """

    ratio: float
    friction: float

    def __post_init__(self) -> None:
        if not abs(self.ratio) <= self.friction * (1 + 1e-9):
            raise InputError(
                f"The tangential force is {abs(self.ratio):.4g} of the load, which exceeds the friction "
                f"limit of {self.friction:g}. Lower the force or raise the friction."
            )


@dataclass(frozen=True, eq=False)
class Strips:
    """The traction of each strip: that of full slip, less a like one over the stick zone.

    Attributes
    ----------
    y : (strips,) centres, mm.
    half_widths, stick_half_widths : (strips,) mm.
    slopes : (strips,) the peak of the full-slip traction over the half-width, MPa/mm, signed.
    """

    y: Floats
    half_widths: Floats
    stick_half_widths: Floats
    slopes: Floats

    @property
    def stick_share(self) -> float:
        """The share of the contact's area that sticks."""
        return float(self.stick_half_widths.sum() / self.half_widths.sum())

    def parts(self) -> list[tuple[Floats, Floats, Floats]]:
        """Return the centres, half-widths and peaks, each (strips, 1), of the two semi-ellipses."""
        whole, stick, slope = (v[:, None] for v in (self.half_widths, self.stick_half_widths, self.slopes))
        tiny = 1e-12 * whole.max()
        return [
            (0 * whole, np.maximum(whole, tiny), slope * whole),
            (stick - whole, np.maximum(stick, tiny), -slope * stick),
        ]

    def cell_means(self, edges: Floats) -> Floats:
        """Return the mean traction (strips, cells) between `edges` along rolling, MPa."""
        total = np.zeros((self.y.size, edges.size))
        for centre, half_width, peak in self.parts():
            t = np.clip((edges - centre) / half_width, -1, 1)
            total += peak * half_width * (t * np.sqrt(1 - t * t) + np.arcsin(t)) / 2
        return np.diff(total, axis=1) / np.diff(edges)

    def plane_stress(self, x: Floats, z: float, poisson: float) -> Floats:
        """Return (strips, x, 6): the stress under each strip if it went on for ever across."""
        slip, stick = (line_stress(x - at, z, size, 0, peak, poisson) for at, size, peak in self.parts())
        return slip + stick


def strips(contact: Contact, traction: Traction) -> Strips:
    """Find the stick zones at which the strips together carry the tangential force."""
    y, half_widths, peaks = semi_ellipses(contact)
    touching = peaks > 0
    slopes = np.divide(peaks, half_widths, out=np.zeros_like(peaks), where=touching)
    carried = min(abs(traction.ratio) / traction.friction, 1) if traction.ratio else 0

    def stick(creep: float) -> Floats:
        return half_widths * np.maximum(1 - creep / np.where(touching, peaks, 1), 0)

    low, high = 0.0, float(peaks.max())
    for _ in range(50):
        creep = (low + high) / 2
        share = 1 - (slopes @ stick(creep) ** 2) / (slopes @ half_widths**2)
        low, high = (creep, high) if share < carried else (low, creep)
    return Strips(y, half_widths, stick(high), np.sign(traction.ratio) * traction.friction * slopes)


def semi_ellipses(contact: Contact) -> tuple[Floats, Floats, Floats]:
    """Return each strip's centre, half-width and peak pressure."""
    if isinstance(contact, LineContact):
        return np.zeros(1), np.array([contact.half_width]), np.array([contact.peak_pressure])
    if isinstance(contact, EllipticalContact):
        y = (2 * np.arange(_ELLIPSE_STRIPS) + 1) / _ELLIPSE_STRIPS - 1
        scale = np.sqrt(1 - y * y)
        return y * contact.half_length, scale * contact.half_width, scale * contact.peak_pressure
    half_widths = contact.row_half_widths
    return (
        contact.y,
        half_widths,
        2 * contact.line_loads / (np.pi * np.where(half_widths > 0, half_widths, 1)),
    )


def traction_stress(
    contact: Contact, traction: Traction, points: tuple[Floats, Floats, Floats], poisson: float
) -> Floats:
    """Return the stress (depths, across, travel, 6) from the traction alone."""
    depths, across, travel = points
    zones = strips(contact, traction)
    if isinstance(contact, LineContact):
        layers = np.stack([zones.plane_stress(travel, depth, poisson) for depth in depths])
        return np.repeat(layers, across.size, axis=1)
    edges = np.linspace(-1, 1, _COLUMNS + 1) * zones.half_widths.max()
    cells = (edges[1:] + edges[:-1]) / 2, zones.y, zones.cell_means(edges)
    stress = grid_stress(*cells, traction_corner, points, poisson)
    return sharpen(stress, cells, traction_end, zones.plane_stress, points, poisson)
