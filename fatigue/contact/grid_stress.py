"""The stress under a load given on a grid of cells, at any points of a section."""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from fatigue.contact.cell_stress import ODD_ACROSS, ODD_ALONG
from readers.field import Floats, Integers

Corner = Callable[[Floats, Floats, float, float], Floats]
Complexes = NDArray[np.complex128]

# Points within this many cells of the centre see the cells as they are. Further off, where the stress is
# smooth, cells are made three times as long, so the work does not grow with the distance.
_NEAR_CELLS = 24


def grid_stress(
    x: Floats,
    y: Floats,
    values: Floats,
    corner: Corner,
    points: tuple[Floats, Floats, Floats],
    poisson: float,
) -> Floats:
    """Return the stress (depths, across, travel, 6) under `values` (rows, columns) on cells at x, y.

    `points` holds the depths, the positions across and those along rolling. The stress is exact on the
    lattice of cell centres, by Fourier transform, and interpolated between them.
    """
    depths, across, travel = points
    stress = np.zeros((depths.size, across.size, travel.size, 6))
    todo = np.ones((depths.size, travel.size), dtype=bool)
    distance = np.maximum(depths[:, None], np.abs(travel - (x[0] + x[-1]) / 2))
    dy = y[1] - y[0]
    rows = cache(partial(_Axis, (across - y[0]) / dy, y.size, dy))
    for start, dx, merged in _merged_cells(x, values):
        near = todo & (distance <= max(_NEAR_CELLS, 0.8 * merged.shape[1]) * dx)
        # Depths that take the same steps, interpolated in the same way, share their transforms.
        kinds: dict[tuple[bytes, bool, bool], list[int]] = {}
        for index in np.flatnonzero(near.any(axis=1)).tolist():
            kind = near[index].tobytes(), bool(depths[index] >= dy), bool(depths[index] >= dx)
            kinds.setdefault(kind, []).append(index)
        for (_, smooth_across, smooth_along), levels in kinds.items():
            steps = np.flatnonzero(near[levels[0]])
            columns = _Axis((travel[steps] - start) / dx, merged.shape[1], dx, smooth_along)
            layers = _layers(merged, rows(smooth_across), columns, corner, depths[levels], poisson)
            for index, layer in zip(levels, layers, strict=True):
                stress[index][:, steps] = layer
        todo &= ~near
        if not todo.any():
            break
    return stress


def _merged_cells(x: Floats, values: Floats) -> Iterator[tuple[float, float, Floats]]:
    """Yield the first centre, the cell's length and the values, on ever longer cells.

    Each row keeps its force and its next three moments, which are all that a distant point feels.
    """
    start, dx, middle = x[0], x[1] - x[0], (x[0] + x[-1]) / 2
    while True:
        yield start, dx, values
        centres = start + dx * np.arange(values.shape[1])
        dx *= 3
        first, weights = interpolation((centres - middle) / dx, smooth=True)
        shared = np.pad(values @ weights / 3, ((0, 0), (2, 2)))
        # A longer cell has a larger second moment of its own; this takes it out again.
        start, values = middle + (first - 1) * dx, shared[:, 1:-1] - np.diff(shared, 2, axis=1) / 27


class _Axis:
    """The Fourier transforms of a convolution along one axis, as matrices.

    They beat an FFT here: a cell's influence is even or odd, so only half of it is computed, and the way
    back leads only to the few `positions` that are wanted (in cells from the first centre).
    """

    def __init__(self, positions: Floats, cells: int, size: float, smooth: bool) -> None:
        first, weights = interpolation(positions, smooth)
        nodes = first + np.arange(weights.shape[1])
        reach = max(nodes[-1], cells - 1 - first)
        period, orders = 2 * reach + 1, np.arange(reach + 1)
        roots = np.exp(2j * np.pi * np.arange(period) / period)

        def waves(at: Integers) -> Complexes:
            return roots[np.outer(orders, at) % period]

        # Everything in space is real, so each positive order stands for the negative one too.
        twice = np.where(orders > 0, 2, 1)
        half = waves(orders) * twice
        self.edges = (np.arange(reach + 2) - 0.5) * size
        # The spectrum of an odd influence is -i times what its real matrix gives.
        self.of_influence = {False: half.real.copy(), True: half.imag.copy()}
        self.of_values = waves(np.arange(cells)).conj()
        back = weights @ waves(nodes).T * twice / period
        self.back = np.hstack([back.real, -back.imag])

    def spectrum(self, values: Floats, odd: bool) -> Floats:
        """Transform along the first axis, with the factor of an odd influence; real over imaginary parts."""
        whole = self.of_values @ values * (-1j if odd else 1)
        return np.vstack([whole.real, whole.imag])


def _layers(
    values: Floats, rows: _Axis, columns: _Axis, corner: Corner, depths: Floats, poisson: float
) -> Iterator[Floats]:
    """Yield (across, travel, 6) at each depth."""
    parities = list(zip(ODD_ACROSS, ODD_ALONG[corner], strict=True))
    spectra = {
        (across, along): rows.spectrum(columns.spectrum(values.T, along).T, across)
        for across, along in set(parities)
    }
    for depth in depths:
        corners = corner(columns.edges, rows.edges[:, None], depth, poisson)
        influences = np.diff(np.diff(corners, axis=1), axis=2)
        components = []
        for influence, (across, along) in zip(influences, parities, strict=True):
            response = rows.of_influence[across] @ influence @ columns.of_influence[along].T
            spectrum = spectra[across, along]
            product = spectrum.reshape(2, len(response), 2, -1) * response[:, None]
            components.append(rows.back @ product.reshape(spectrum.shape) @ columns.back.T)
        yield np.stack(components, axis=-1)


def interpolation(positions: Floats, smooth: bool) -> tuple[int, Floats]:
    """Return the first node and the weights (positions, nodes) that interpolate between whole numbers.

    They are cubic where the field is smooth. Close under the surface it has kinks, at which a cubic would
    overshoot and invent a tension, so there they are linear.
    """
    below = np.floor(positions).astype(int)
    t = (positions - below)[:, None]
    if smooth:
        factors = np.hstack([t + 1, t, t - 1, t - 2])
        local = np.stack([np.delete(factors, k, axis=1).prod(axis=1) for k in range(4)], axis=1)
        local /= [-6, 2, -2, 6]
    else:
        local = np.hstack([0 * t, 1 - t, t, 0 * t])
    weights = np.zeros((positions.size, np.ptp(below) + 4))
    np.put_along_axis(weights, (below - below.min())[:, None] + np.arange(4), local, axis=1)
    return int(below.min()) - 1, weights
