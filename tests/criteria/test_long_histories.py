"""Long histories, whose steps are shortlisted before they are tried in pairs."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from fatigue.criteria.table import compute
from fatigue.kernels.geometry.paths import make_paths
from fatigue.kernels.searches import shortlist
from tests.criteria import histories
from tests.criteria.comparison import error, plastic_strain, scale, tolerance
from tests.criteria.histories import constants

PAIRED = ["crossland-chord", "dang-van", "dang-van-mod", "lagoda-macha", "lagoda-macha-instant"]


def noisy(steps):
    random = np.random.default_rng(21)
    cycles = [histories.swinging_pressure, histories.nearly_uniaxial, histories.rolling_line]
    repeats = histories.repeated(random, np.concatenate([cycle(random, 3) for cycle in cycles]), steps)
    measured = [histories.noisy_cycles(random, 2, steps), histories.noisy_cycles(random, 2, steps, 0.5)]
    return np.concatenate([*measured, repeats])


@pytest.mark.parametrize("name", ["crossland-chord", "dang-van-mod", "lagoda-macha"])
def test_against_the_reference(name):
    assert abs(error(name, histories.long_noisy(np.random.default_rng(20), 1)[0])) < tolerance(name)


@pytest.mark.parametrize("plastic", [False, True])
def test_a_shortlist_gives_the_result_of_trying_every_pair(monkeypatch, plastic):
    stress = noisy(900)
    arguments = PAIRED, stress, plastic_strain(stress) if plastic else None, constants(len(stress))
    found = compute(*arguments)
    monkeypatch.setattr(shortlist, "_LONG", 10**6)
    for name, values in compute(*arguments).items():
        # Dang Van's search ends within 0.01 % of the path's radius.
        assert (abs(found[name].equivalent_stress - values.equivalent_stress) < 2e-4 * scale(values)).all()


@pytest.mark.parametrize("noise", [0.5, (0.5, 0.5, 0.5, 0, 0, 0.5)])
def test_dang_van_on_noisy_passes_just_below_the_surface(noise):
    """No cut proves these pairs, so boxes of rotations take over, or cells where an axis stays fixed."""
    random = np.random.default_rng(0)
    one_pass = histories.rolling_line(random, 1, depths=(0.05, 0.05))
    history = histories.repeated(random, one_pass, 1200, noise)[0]
    assert abs(error("dang-van", history)) < 2e-4


def test_a_long_path_does_not_depend_on_its_chunk():
    stress = np.concatenate([noisy(700)[::3], histories.specimen(100, 50, steps=700)])
    together = compute(PAIRED, stress, None, constants(len(stress)))
    for point, history in enumerate(stress):
        for name, values in compute(PAIRED, history[None], None, constants()).items():
            assert values.equivalent_stress[0] == together[name].equivalent_stress[point]


def test_the_shortlist_holds_every_long_pair_and_little_else():
    stress = histories.noisy_cycles(np.random.default_rng(22), 1, 3000, 0.5)
    stress.flags.writeable = False
    paths, bound = make_paths(stress), np.zeros((shortlist.ROWS, 1))
    bound[shortlist.LEVEL] = 1.985
    _, rows, first, stop = shortlist.shortlist(paths, bound, in_tresca=False)[:, 0]
    places = paths.tables[0, :5, : paths.counts[0]].T.astype(float)
    steps, opposites = np.nonzero(cdist(places, places) > 1.985)
    assert steps.max() < rows < 2 * len(set(steps))
    assert first <= opposites.min() <= opposites.max() < stop
