"""Łagoda and Macha's criterion: beta W_ns + kappa W_n, the strain energy densities on a critical plane.

Equation numbers are those of Romanowicz (2009).
"""

from typing import TYPE_CHECKING

import numpy as np

from fatigue.criteria.shared_work import Chunk, added, plain_grid, shared, stress_paths
from fatigue.criteria.values import Constants, Values
from readers.field import Floats

if TYPE_CHECKING:
    from fatigue.kernels.geometry.paths import Paths
    from fatigue.kernels.searches.energy import Loading


def on_shear_plane(chunk: Chunk, at_peak: bool = False) -> Values:
    """E2, on the frame of the largest W_ns: the largest over time, or the value at that peak."""
    k, poisson = chunk.limit_ratio**-2, chunk.constants.poisson_ratio
    loading = _loading(chunk, k / (1 + poisson), (4 - k) / (1 - poisson), at_peak)  # eq. 3.4.8
    return _as_stress(chunk, _worst_shear_frames(chunk, loading))


def on_normal_plane(chunk: Chunk) -> Values:
    """E1, on the plane of the largest W_n and its direction of the largest W_ns; kappa is 1."""
    from fatigue.kernels.searches.energy import ENERGY
    from fatigue.kernels.searches.normal_planes import normal_energy_frames

    grid, paths = plain_grid(chunk) if chunk.plane_step else None, _paths(chunk)
    loading = _loading(chunk, np.asarray(chunk.constants.normal_energy_beta), 1.0)
    records = normal_energy_frames(
        paths, loading, *((grid.normals, len(grid.turns)) if grid else (None, None))
    )
    # Where W_n is positive on no plane, all planes tie, and those of the largest W_ns stand for them.
    all_tied = np.isinf(records[:, ENERGY, 0])
    if all_tied.any():
        records[all_tied] = _worst_shear_frames(chunk, loading)[all_tied]
    return _as_stress(chunk, records)


def missing_beta(constants: Constants) -> str | None:
    """Say why E1 cannot be used with these constants, if so."""
    if constants.normal_energy_beta is not None and np.isfinite(constants.normal_energy_beta).all():
        return None
    return (
        "lagoda-macha-normal needs beta, which is measured in out-of-phase tests. "
        "Give the material a normal_energy_beta, or choose lagoda-macha."
    )


def _worst_shear_frames(chunk: Chunk, loading: "Loading") -> Floats:
    if chunk.plane_step:
        from fatigue.kernels.searches.grid import energy_frames

        return energy_frames(_paths(chunk), loading, plain_grid(chunk))
    from fatigue.kernels.searches.energy_ties import worst_tied_frames

    return worst_tied_frames(_paths(chunk), loading)


@shared
def _paths(chunk: Chunk) -> "Paths":
    from fatigue.kernels.geometry.paths import make_paths

    return stress_paths(chunk) if chunk.strain is None else make_paths(chunk.stress, chunk.strain)


def _loading(chunk: Chunk, beta: Floats, kappa: Floats | float, at_peak: bool = False) -> "Loading":
    from fatigue.kernels.searches.energy import Loading

    modulus, poisson = chunk.constants.youngs_modulus, chunk.constants.poisson_ratio
    hooke = ((1 + poisson) / modulus, (1 - 2 * poisson) / modulus) if chunk.strain is None else (1.0, 1.0)
    weights = np.column_stack([chunk.per_point(weight) for weight in (beta, kappa, *hooke)])
    strain = chunk.stress if chunk.strain is None else chunk.strain
    return Loading(chunk.stress, strain, weights, chunk.strain is None, at_peak)


def _as_stress(chunk: Chunk, records: Floats) -> Values:
    """t sqrt(W / (f^2 / 2E)), eq. 3.4.7 and 3.4.13, shared between the parts as the energy is."""
    from fatigue.kernels.searches.energy import DIRECTION, ENERGY, NORMAL, SHEAR_ENERGY, STEP

    records = records[..., 0]
    energy = records[:, ENERGY]
    stress = chunk.limit_ratio * np.sqrt(2 * chunk.constants.youngs_modulus * np.maximum(energy, 0.0))
    shear = stress * records[:, SHEAR_ENERGY] / np.where(energy > 0, energy, 1.0)
    normal, direction = records[:, NORMAL:DIRECTION].copy(), records[:, DIRECTION:].copy()
    return added(shear, stress - shear, normal, direction, records[:, STEP])
