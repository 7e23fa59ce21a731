"""A pass in lanes must see every step, however the steps fall into blocks. The references are plain NumPy."""

import numpy as np
import pytest

from fatigue.criteria.bounds import Envelope
from fatigue.criteria.table import compute
from fatigue.kernels.geometry.von_mises import peak_von_mises
from tests.criteria.histories import MATRIX, constants

STEPS = [1, 2, 7, 8, 9, 15, 16, 17, 31, 33]


def root_j2(stress):
    tensors = stress[..., MATRIX] - stress[..., :3].mean(axis=-1)[..., None, None] * np.eye(3)
    return np.sqrt((tensors**2).sum(axis=(-1, -2)) / 2)


def with_a_peak_at_each_step(steps):
    stress = np.random.default_rng(steps).normal(size=(steps, steps, 6))
    stress[range(steps), range(steps)] += [90, 40, 20, 30, 10, -20]
    return stress


@pytest.mark.parametrize("steps", STEPS)
def test_extremes(steps):
    stress = with_a_peak_at_each_step(steps)
    swing = stress - (stress.max(axis=1, keepdims=True) + stress.min(axis=1, keepdims=True)) / 2
    envelope, pressure = Envelope.of(stress), stress[..., :3].mean(axis=2)
    assert peak_von_mises(stress) == pytest.approx(3**0.5 * root_j2(stress).max(axis=1))
    assert envelope.radius == pytest.approx(root_j2(swing).max(axis=1))
    assert envelope.high == pytest.approx(pressure.max(axis=1))
    assert envelope.low == pytest.approx(pressure.min(axis=1))


@pytest.mark.parametrize("steps", STEPS[1:])
@pytest.mark.parametrize("name", ["dang-van", "lagoda-macha", "lagoda-macha-instant"])
def test_the_critical_step_is_the_first_of_a_held_peak(name, steps):
    held = np.arange(steps) >= np.arange(1, steps)[:, None]
    stress = held[..., None] * np.array([90.0, 40, 20, 30, 10, -20])
    assert compute([name], stress, None, constants(steps - 1))[name].step.tolist() == list(range(1, steps))
