"""The height of the raceways round the ring: a flatness error, or a correction machined on purpose."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.interpolate import Akima1DInterpolator

from fatigue.checks.case.unit_tables import ANGLES, find_unit
from fatigue.checks.case.user_tables import find_columns, lengths
from readers.errors import InputError
from readers.field import Floats
from readers.text.small_table import SmallTable, read_table

_COLUMNS = {
    "angle": ("position",),
    "fixed": ("height", "fixed height", "fixed ring"),
    "turning": ("turning height", "turning ring"),
}
WIDEST_GAP = 90.0


@dataclass(frozen=True, eq=False)
class Height:
    """One ring's raceway: `heights` in mm towards the other ring, at rising `angles` in radians."""

    angles: Floats
    heights: Floats

    def at(self, angles: Floats) -> Floats:
        return self._curve(np.mod(angles, 2 * np.pi))

    def recurs(self, times: int) -> bool:
        """Tell whether the same heights come back that many times in a turn."""
        change = self.at(self.angles + 2 * np.pi / times) - self.heights
        return bool(np.abs(change).max() <= 1e-3 * np.ptp(self.heights))

    @cached_property
    def _curve(self) -> Akima1DInterpolator:
        # Straight lines would put a kink at each row, and a spline would ripple beside a step.
        angles = np.concatenate([self.angles + 2 * np.pi * turn for turn in (-1, 0, 1)])
        return Akima1DInterpolator(angles, np.tile(self.heights, 3))


def read_heights(path: Path, diameter: float) -> dict[str, Height]:
    """Return the raceways that are not flat, by "fixed" and "turning". `diameter` is that of an element."""
    table = read_table(path)
    names = find_columns(table, _COLUMNS, required=["angle"])
    angles = _angles(table, names.pop("angle"))
    if not names:
        raise InputError(f"{path}: there is no column of heights. Add 'fixed', 'turning' or both.")
    distinct, first, group = np.unique(angles, return_index=True, return_inverse=True)
    found = {}
    for ring, name in names.items():
        heights = np.array(lengths(table, name))
        for row in np.flatnonzero(heights != heights[first][group]):
            raise InputError(
                f"{path}, line {table.lines[row]}: '{name}' has a second height at {angles[row]:g}°, where "
                f"line {table.lines[first[group[row]]]} gives another. Keep one; 360° is the same as 0°."
            )
        if np.ptp(heights) > diameter / 20:
            raise InputError(
                f"{path}: '{name}' varies by {np.ptp(heights):g} mm, which is too much for elements of "
                f"{diameter:g} mm. If the numbers are micrometres, name the column '{name} [um]'."
            )
        if np.ptp(heights):
            found[ring] = Height(np.radians(distinct), heights[first] - heights.mean())
    return found


def _angles(table: SmallTable, name: str) -> Floats:
    """Return degrees from 0 up to 360."""
    unit = find_unit(table.unit(name) or "deg", ANGLES)
    if unit is None:
        raise InputError(f"{table.path}: '{name}' has the unknown unit '{table.unit(name)}'. Give degrees.")
    angles = np.mod(np.round(table.numbers(name) * ANGLES[unit], 6), 360)
    ordered = np.sort(angles)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps.max() > WIDEST_GAP + 1e-3:
        raise InputError(
            f"{table.path}: there is no height for {gaps.max():g}° after {ordered[gaps.argmax()]:g}°. Give "
            f"angles in degrees around the whole ring, at most {WIDEST_GAP:g}° apart."
        )
    return angles
