"""One quick pass over a chunk before the criteria see it."""

import numpy as np

from fatigue.kernels.compiler.decorators import kernel
from fatigue.kernels.compiler.lanes import WIDTH, doubles, largest, maximum, root, total
from fatigue.kernels.compiler.vectors import Array, dot
from fatigue.kernels.geometry.histories import block
from fatigue.kernels.geometry.tensors import deviator
from readers.field import Floats


def peak_von_mises(stress: Floats) -> Floats:
    """Return the largest von Mises stress of each history.

    Parameters
    ----------
    stress : (points, steps, 6) MPa.

    Returns
    -------
    (points,) MPa; NaN where a number is not finite, or so large (1e154) that its square is not.
    """
    stress = np.require(stress, np.float64, ["C", "A", "E"]).view()
    if stress.ndim != 3 or stress.shape[2] != 6:
        raise ValueError(f"stress must be (points, steps, 6), not {stress.shape}")
    stress.flags.writeable = False
    peaks = np.empty(len(stress))
    _peak_von_mises(stress, peaks)
    return peaks


@kernel
def _peak_von_mises(stress: Array, peaks: Array) -> None:
    for point in range(len(stress)):
        history = stress[point]
        peak = everything = doubles(0.0)
        for start in range(0, len(history), WIDTH):
            tensor = deviator(block(history, start))
            square = dot(tensor, tensor)
            peak = maximum(square, peak)
            everything += square
        # A maximum can lose a NaN; a sum cannot.
        peaks[point] = root(3.0 * largest(peak)) if total(everything) < np.inf else np.nan
