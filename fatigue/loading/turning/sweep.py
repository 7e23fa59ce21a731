"""Notice a constant stress that only seems to alternate, because its axes do not turn with the body."""

import numpy as np

from fatigue.loading.tensors import as_matrices, as_vectors, deviator
from fatigue.mesh import surface
from readers.field import Floats

# A step is a turn if the principal stresses change by under this share of what the tensor does.
_STEADY = 0.1
_LEAST_DEGREES = 15.0
# The share of the points that must go round.
_SOME = 0.05
# The whole tensor, and its part across each axis. In a shaft, bending would hide the sweep of a press fit.
_VIEWS = np.array([[1, 1, 1, 1, 1, 1], [0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1], [1, 1, 0, 1, 0, 0]])


def _sweeps(histories: Floats, least: float) -> bool:
    """Tell whether some points go round, over a range of more than `least` MPa."""
    vectors = as_vectors(histories)
    moves = np.diff(vectors, axis=1)
    lengths = surface.lengths(moves)
    # Principal stresses change by no less than the tensor's norm does, which clears most fields quickly.
    growth = np.abs(np.diff(surface.lengths(vectors), axis=1))
    if ((lengths * (growth < _STEADY * lengths)).sum(axis=1) > 0.5 * lengths.sum(axis=1)).mean() <= _SOME:
        return False
    principal = np.linalg.norm(np.diff(np.linalg.eigvalsh(as_matrices(histories)), axis=1), axis=2)
    steady = principal < _STEADY * lengths
    # Shear that flips back and forth keeps its principal stresses too, but it does not go on round.
    onward = (moves[:, 1:] * moves[:, :-1]).sum(axis=2) > -0.9 * lengths[:, 1:] * lengths[:, :-1]
    goes_round = (steady[:, 1:] & steady[:, :-1] & onward).any(axis=1)
    swept = (lengths * steady).sum(axis=1) * goes_round
    shear = np.linalg.norm(as_vectors(deviator(histories)), axis=2).max(axis=1)
    extent = np.linalg.norm(np.ptp(vectors, axis=1), axis=1)
    rolls = (swept > 0.5 * lengths.sum(axis=1)) & (extent > 2 * np.radians(_LEAST_DEGREES) * shear)
    return bool((rolls & (extent > least)).mean() > _SOME)


def sweep_warnings(histories: Floats, was_turned: bool) -> list[str]:
    """Return a warning if principal stresses stay put while their axes go round, in (points, steps, 6)."""
    least = 0.05 * np.linalg.norm(np.ptp(as_vectors(histories), axis=1), axis=1).max()
    if not any(_sweeps(histories * components, least) for components in _VIEWS):
        return []
    found = "At some points the principal stresses stay constant while their directions rotate."
    if was_turned:
        return [
            f"{found} This remains true after the stresses were transformed into axes that rotate with the "
            "material. Check the rotation. If the solver's axes already rotate with the material, add "
            "--no-turn."
        ]
    return [
        f"{found} If the body rotates and the stresses are in fixed axes, this is not a real load cycle and "
        "the result is wrong. Export the displacements and coordinates too, or state the rotation with "
        "--turn-about and --turn-angles or --turn-speed (in Python, fatigue.turn)."
    ]
