import numpy as np
import pytest

from fatigue.criteria.shared_work import Chunk, stress_paths
from fatigue.kernels.compiler.decorators import kernel
from fatigue.kernels.geometry.thinning import REDUNDANT, thinned
from tests.criteria import histories


def paths_of(stress):
    return stress_paths(Chunk(stress, None, histories.constants(len(stress)), None))


def unit_directions(random, count, size):
    directions = random.normal(size=(count, size))
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)


def test_a_proportional_history_keeps_its_two_ends():
    random = np.random.default_rng(0)
    stress = random.normal(size=(5, 500, 1)) * random.normal(size=(5, 1, 6)) + random.normal(size=(5, 1, 6))
    assert paths_of(stress).counts.tolist() == [2] * 5


def test_repeated_cycles_are_dropped():
    assert paths_of(np.tile(histories.harmonics(np.random.default_rng(0), 5), (1, 50, 1))).counts.max() < 200


def test_dropped_steps_move_no_extreme_by_more_than_the_tolerance():
    random = np.random.default_rng(0)
    paths = paths_of(
        np.concatenate([histories.harmonics(random, 3, 3000), histories.rolling_line(random, 3, 3000)])
    )
    directions = unit_directions(random, 300, 6)
    for table, count in zip(paths.tables, paths.counts, strict=True):
        reach = directions @ table
        assert count < 1000
        assert (reach.max(axis=1) - reach[:, :count].max(axis=1)).max() <= 2 * REDUNDANT


@kernel
def thin(table, count, tolerance, spare):
    return thinned(table, count, tolerance, spare)[1]


@pytest.mark.parametrize("tolerance", [4e-4, 8e-3])
def test_a_thinned_path_is_shorter_and_moves_no_extreme_by_more_than_its_tolerance(tolerance):
    random = np.random.default_rng(1)
    paths = paths_of(
        np.concatenate([histories.harmonics(random, 5, 900), histories.rolling_line(random, 5, 900)])
    )
    directions = unit_directions(random, 2000, 5)
    for table, count in zip(paths.tables, paths.counts, strict=True):
        fewer = np.empty_like(table)
        kept = thin(table, count, tolerance, fewer)
        assert kept < 0.7 * count
        loss = (directions @ table[:5, :count]).max(axis=1) - (directions @ fewer[:5, :kept]).max(axis=1)
        assert loss.max() <= tolerance
