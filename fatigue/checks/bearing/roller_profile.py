"""Roller profiles: how far the surface drops below a straight line, against the distance from the middle."""

from pathlib import Path

import numpy as np
from scipy.interpolate import Akima1DInterpolator

from fatigue.checks.bearing.case import BearingCase
from fatigue.checks.case.user_tables import lengths
from fatigue.contact.half_space import Profile
from readers.errors import InputError
from readers.field import Floats
from readers.text.small_table import read_table


def arc_drop(distance: Floats, radius: float) -> Floats:
    return distance**2 / (radius + np.sqrt(radius**2 - distance**2))


def logarithmic_coefficient(case: BearingCase) -> float:
    """Return K in K ln(1/(1 - (2y/l)²)), mm. The default is the reference profile of ISO/TS 16281."""
    roller = case.rollers
    return roller.profile_coefficient or (0.00045 if case.type == "tapered" else 0.00035) * roller.diameter


def roller_profile(case: BearingCase) -> Profile:
    """Return the drop in mm as a function of the position along the roller."""
    roller = case.rollers
    if roller.profile_file is not None and roller.profile == "table":
        return _tabulated(roller.profile_file, roller.length)
    if roller.profile == "logarithmic":
        return lambda y: -logarithmic_coefficient(case) * np.log1p(-((2 * y / roller.length) ** 2))
    if (radius := roller.profile_radius) is not None:
        # The arc has its centre under the roller's middle, and a flat is ground across its top.
        flat = float(arc_drop(np.array(roller.flat_length / 2), radius))
        return lambda y: np.maximum(arc_drop(y, radius) - flat, 0)
    return np.zeros_like


def _tabulated(path: Path, length: float) -> Profile:
    table = read_table(path)
    position, drop = (np.array(lengths(table, name)) for name in ("position", "drop"))
    if len(table) < 5:
        raise InputError(f"{path}: has {len(table)} rows. Give the profile at 5 positions or more.")
    for row in np.flatnonzero(np.diff(position) <= 0):
        raise InputError(f"{path}, line {table.lines[row + 1]}: positions must increase. Sort the rows.")
    if max(position[0], -position[-1]) > -0.499 * length:
        raise InputError(
            f"{path}: runs from {position[0]:g} to {position[-1]:g} mm. Measure positions from the roller's "
            f"middle, and cover {-length / 2:g} to {length / 2:g} mm."
        )
    if np.ptp(drop) > length / 10:
        raise InputError(
            f"{path}: a drop of {np.ptp(drop):g} mm is too large for this roller. If the numbers are "
            "micrometres, name the column 'drop [um]'."
        )
    # Straight lines would put a pressure spike at each row, and a spline would ripple beside a flat.
    curve = Akima1DInterpolator(position, drop)
    return lambda y: curve(y, extrapolate=True)
