"""Positions and directions as options give them."""

from collections.abc import Sequence

import numpy as np

from readers.errors import InputError
from readers.field import Floats

Vector = str | Sequence[float] | Floats

_AXES = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


def position(value: Vector, option: str) -> Floats:
    """Return three numbers given as a sequence or as "X,Y,Z"."""
    try:
        numbers = np.array(value.split(",") if isinstance(value, str) else value, dtype=float)
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if numbers.shape != (3,) or not np.isfinite(numbers).all():
        raise InputError(f"{option} is {value!r}. Give three numbers separated by commas, such as 0,200,0.")
    return numbers


def direction(value: Vector, option: str) -> Floats:
    """Return the unit vector named by x, y, z or three numbers."""
    if isinstance(value, str) and "," not in value:
        name = value.strip().lower()
        if name.removeprefix("-") not in _AXES:
            raise InputError(f"{option} is {value!r}. Give x, y, z or a direction such as 0,1,1.")
        return np.array(_AXES[name[-1]]) * (-1 if name[0] == "-" else 1)
    vector = position(value, option)
    if not vector.any():
        raise InputError(f"{option} is 0,0,0, which has no direction. Give x, y, z or three numbers.")
    return vector / np.linalg.norm(vector)


def spelt(vector: Floats, size: float = 0.0) -> str:
    """Return a vector as the options take it, without digits that are noise beside `size`."""
    size = max(size, float(abs(vector).max()), 1e-12)
    return ",".join(f"{number:g}" for number in np.round(vector, 4 - int(np.log10(size))) + 0.0)
