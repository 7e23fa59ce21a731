"""What is refused before an evaluation starts."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fatigue.analysis.limits import Limits
from fatigue.criteria.table import CRITERIA, DEFAULT
from readers.errors import InputError, suggest
from readers.field import StressField


def as_field(field: StressField | ArrayLike) -> StressField:
    if isinstance(field, StressField):
        return field
    if np.ma.is_masked(field):
        raise InputError("The stress array has masked values. Fill them in, or leave those points out.")
    try:
        stress = np.asarray(field)
    except ValueError:
        stress = np.empty(0, dtype=object)
    if stress.dtype.kind not in "fiu":
        raise InputError("The stress is not an array of real numbers. Give one, or use fatigue.read(path).")
    return StressField(stress=stress)


def check_history(field: StressField) -> None:
    name = ", ".join(map(str, field.sources[:3])) or "The stress array"
    shape = tuple(field.stress.shape)
    if len(shape) != 3 or shape[2] != 6 or 0 in shape:
        raise InputError(
            f"{name}: has shape {shape}. Give (points, steps, 6), ordered xx yy zz xy yz xz; "
            "for one point's history, add an axis with history[None]."
        )
    if field.strain is not None and tuple(field.strain.shape) != shape:
        raise InputError(
            f"{name}: strain has shape {field.strain.shape}, stress {shape}. Give both the same shape."
        )
    if field.modal:
        raise InputError(
            f"{name}: the input holds mode shapes, whose stresses have no scale and are not a load history. "
            "Export a static or transient solution."
        )
    if shape[1] == 1:
        raise InputError(
            f"{name}: the input has a single step, which is not a load cycle. For a static contact "
            "solution, add --roll-about or --roll-along (in Python, fatigue.roll). For a unit load case, "
            "add --channels. Otherwise, give every step of the cycle."
        )


def criterion_ids(criteria: str | Sequence[str] | None) -> list[str]:
    """Return the ids named by a list or by comma-separated text; "all" stays as it is."""
    if criteria is None:
        return list(DEFAULT)
    words = criteria.split(",") if isinstance(criteria, str) else criteria
    names = list(dict.fromkeys(word.strip().lower() for word in words if word.strip()))
    for name in names or [""]:
        if name not in CRITERIA and name != "all":
            raise InputError(f"Unknown criterion '{name}'. {suggest(name, [*CRITERIA, 'all'])}")
    return names


def choose_criteria(
    criteria: str | Sequence[str] | None, limits: Limits, verdict: str | Sequence[str] | None = None
) -> tuple[tuple[str, ...], list[str]]:
    """Return the ids to evaluate, those of `verdict` included, and a line for each that "all" leaves out."""
    names = criterion_ids(criteria)
    if verdict is not None:
        names += [name for name in criterion_ids(verdict) if name not in (*names, "all")]
    chosen, skipped = [], []
    for name in CRITERIA if "all" in names else names:
        obstacle = CRITERIA[name].applies(limits.constants())
        if obstacle is None:
            chosen.append(name)
        elif name in names:
            raise InputError(obstacle)
        else:
            skipped.append(f"{name} was left out. {obstacle}")
    return tuple(chosen), skipped
