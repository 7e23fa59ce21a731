"""A measured profile of the tread or the rail head, from a table."""

from pathlib import Path

import numpy as np

from fatigue.checks.case.user_tables import lengths
from fatigue.checks.wheel.geometry import Measured
from readers.errors import InputError
from readers.field import Floats
from readers.text.small_table import SmallTable, read_table

_ACROSS = ("across", "y", "x")
# The sign that turns each into a height towards the other body.
_HEIGHTS = {"height": 1, "radius": 1, "drop": -1}
_FEWEST_POINTS = 5
_SAMPLES = 20_001


def read_measured(path: Path, smoothing: float | None = None) -> Measured:
    """Read the columns `across` and one of `height`, `radius` or `drop`, in mm unless they name a unit.

    `smoothing` (mm) is the standard deviation of a Gaussian average.
    """
    table = read_table(path)
    heights = [name for name in _HEIGHTS if name in table]
    positions = ["across"] if "across" in table else [name for name in _ACROSS if name in table]
    if len(heights) != 1 or len(positions) != 1:
        raise InputError(
            f"{path}: has the columns {', '.join(table.names)}. Name one 'across', and one either 'height' "
            "(larger towards the other body) or 'drop' (larger away from it)."
        )
    across = np.array(lengths(table, positions[0]))
    height = _HEIGHTS[heights[0]] * np.array(lengths(table, heights[0]))
    _check_order(table, across)
    order = np.argsort(across)
    across, height = _resampled(across[order], height[order])
    if smoothing:
        height = _smoothed(height, smoothing / (across[1] - across[0]), path)
    return Measured(across, height.max() - height)


def _check_order(table: SmallTable, across: Floats) -> None:
    if len(across) < _FEWEST_POINTS:
        raise InputError(f"{table.path}: has {len(across)} points. Give at least {_FEWEST_POINTS}.")
    steps = np.diff(across) * np.sign(across[-1] - across[0])
    if (steps <= 0).any():
        line = table.lines[int(np.argmax(steps <= 0)) + 1]
        raise InputError(
            f"{table.path}, line {line}: the position across repeats or turns back. Keep only the running "
            "surface, in order from one side to the other."
        )
    if np.ptp(across) < 2:
        raise InputError(
            f"{table.path}: the profile is {np.ptp(across):g} mm wide. If it is in metres, say so in the "
            "header, as in 'across (m)'."
        )


def _resampled(across: Floats, height: Floats) -> tuple[Floats, Floats]:
    """Straight lines would put a pressure spike on each point. Akima's curve also keeps flats flat."""
    from scipy.interpolate import Akima1DInterpolator

    fine = np.linspace(across[0], across[-1], _SAMPLES)
    return fine, Akima1DInterpolator(across, height)(fine)


def _smoothed(height: Floats, deviation: float, path: Path) -> Floats:
    if deviation > _SAMPLES / 10:
        raise InputError(
            f"{path}: the smoothing length is more than a tenth of the profile's width. Give a shorter "
            "length."
        )
    reach = int(5 * deviation) + 1
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / deviation) ** 2)
    # Odd reflection continues the slope, so the ends are not turned up.
    return np.convolve(np.pad(height, reach, "reflect", reflect_type="odd"), weights / weights.sum(), "valid")
