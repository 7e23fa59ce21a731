"""The work on one run of points. A thread and a cluster worker do exactly this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fatigue.analysis.chunks.screening import Groups, screened
from fatigue.analysis.inverse import Loading, cycles_to_limit, factor_on_service_load
from fatigue.analysis.limits import Limits
from fatigue.criteria.table import compute
from fatigue.version import VERSION
from readers.errors import InputError
from readers.field import COMPONENTS, Floats, Integers

# Arrays by "<criterion>/<attribute>", and PEAK.
Arrays = dict[str, NDArray[Any]]
PEAK = "peak_von_mises"

# No stress in any unit comes near this, and squares of it still fit a float.
_LARGEST = 1e15


@dataclass(frozen=True)
class Chunk:
    """Some points. `stress` and `strain` are calls, so that a worker reads or makes its own slice."""

    stress: Callable[[], Floats]
    strain: Callable[[], Floats] | None
    ids: Integers
    limits: Limits
    residual: Floats | None
    criteria: tuple[str, ...]
    plane_step: float | None
    life: bool
    harmless: Groups | None = None
    count: Callable[[Arrays], Arrays] | None = None
    version: str = VERSION


def evaluate_chunk(chunk: Chunk) -> Arrays:
    arrays = _judge_whole_histories(chunk)
    return arrays if chunk.count is None else arrays | chunk.count(arrays)


def _judge_whole_histories(chunk: Chunk) -> Arrays:
    loading, peak = load_chunk(chunk)
    if chunk.harmless is None:
        return {PEAK: peak} | search_rows(chunk, loading, chunk.criteria, slice(None))
    search = partial(search_rows, chunk, loading)
    return {PEAK: peak} | screened(chunk.harmless, loading, chunk.limits.constants(), search)


def load_chunk(chunk: Chunk) -> tuple[Loading, Floats]:
    """Return the histories, checked to be finite, and their peak von Mises stress."""
    from fatigue.kernels.geometry.von_mises import peak_von_mises

    if chunk.version != VERSION:
        raise InputError(
            f"A worker runs fatigue {VERSION}, the client {chunk.version}. Install the same one."
        )
    service = np.ascontiguousarray(chunk.stress(), dtype=float)
    total = service if chunk.residual is None else service + chunk.residual[:, None]
    peak = peak_von_mises(total)
    if not (peak < _LARGEST).all():
        _refuse_unusable("stress", total, chunk.ids, _LARGEST / 10)
    strain = None
    if chunk.strain is not None:
        strain = np.ascontiguousarray(chunk.strain(), dtype=float)
        _refuse_unusable("strain", strain, chunk.ids, _LARGEST)
    return Loading(service, strain, chunk.residual, chunk.plane_step), peak


def search_rows(chunk: Chunk, loading: Loading, criteria: Sequence[str], rows: Integers | slice) -> Arrays:
    """Return the full results of some criteria at some rows of a chunk."""
    loading = loading[rows]
    total = loading.service if loading.residual is None else loading.service + loading.residual[:, None]
    limits = chunk.limits[rows]
    arrays: Arrays = {}
    for name, values in compute(
        criteria, total, loading.strain, limits.constants(), chunk.plane_step
    ).items():
        equivalent = values.equivalent_stress
        if not np.isfinite(equivalent).all():
            point = chunk.ids[rows][np.argmin(np.isfinite(equivalent))]
            raise InputError(
                f"{name} has no finite value at point {point}. Check its stresses and their unit."
            )
        found = {**vars(values), "safety_factor": factor_on_service_load(name, loading, limits, equivalent)}
        if chunk.life:
            found["life"] = cycles_to_limit(name, loading, limits, equivalent)
        arrays |= {f"{name}/{key}": value for key, value in found.items() if value is not None}
    return arrays


def _refuse_unusable(quantity: str, histories: Floats, ids: Integers, largest: float) -> None:
    usable = np.abs(histories) < largest
    if not usable.all():
        point, step, component = np.argwhere(~usable)[0]
        raise InputError(
            f"The {quantity} {COMPONENTS[component]} of point {ids[point]} at step {step + 1} is "
            f"{histories[point, step, component]:g}. Correct the solution, or leave that point out."
        )
