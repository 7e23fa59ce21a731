"""Seeded non-proportional histories against the slow references."""

import numpy as np
import pytest

from fatigue.criteria.table import CRITERIA, compute
from tests.criteria import histories, reference
from tests.criteria.comparison import RATIO, STEEL, error, plastic_strain, scale, tolerance
from tests.criteria.histories import FAMILIES, constants

ENERGY = [name for name, criterion in CRITERIA.items() if criterion.uses_strain]


@pytest.mark.parametrize("name", CRITERIA)
@pytest.mark.parametrize("family", ["harmonics", "random_walk", "few_steps", "near_ties", "large_mean"])
def test_every_criterion(name, family):
    assert abs(error(name, FAMILIES[family](np.random.default_rng(11), 2)[1])) < tolerance(name)


@pytest.mark.parametrize("name", ["dang-van", "papadopoulos-1", "papadopoulos-2", "lagoda-macha", "findley"])
@pytest.mark.parametrize(
    "family",
    [
        "nearly_uniaxial",
        "swinging_pressure",
        "plane_stress",
        "plane_strain",
        "plane_few_steps",
        "rolling_line",
    ],
)
def test_searches_on_rings_ridges_and_saddles(name, family):
    for history in FAMILIES[family](np.random.default_rng(12), 2):
        assert abs(error(name, history)) < tolerance(name)


@pytest.mark.parametrize("name", ["dang-van", "papadopoulos-1", "papadopoulos-2", "lagoda-macha"])
def test_histories_with_redundant_steps(name):
    assert abs(error(name, histories.rolling_point(np.random.default_rng(13), 1)[0])) < tolerance(name)


@pytest.mark.parametrize("name", ENERGY)
def test_strain_that_is_not_elastic(name):
    for history in histories.harmonics(np.random.default_rng(14), 3, steps=24):
        assert abs(error(name, history, plastic_strain(history))) < tolerance(name)


@pytest.mark.parametrize(
    ("name", "family", "seed", "points", "row"),
    [
        # Peaks differ by parts in a million.
        ("matake", "rolling_point", 2009, 250, 136),
        ("matake", "plane_stress", 5, 600, 151),
        ("matake", "large_mean", 5, 600, 400),
        ("matake", "plane_few_steps", 2009, 1000, 427),
        ("lagoda-macha-normal", "large_mean", 2009, 500, 28),
        # Every start on the ring misses the peak.
        ("dang-van", "plane_few_steps", 2009, 2000, 46),
        # A climb jumps between two slopes.
        ("lagoda-macha", "plane_few_steps", 2009, 2000, 704),
        # A climb starts next to a saddle.
        ("lagoda-macha", "plane_few_steps", 7, 200_000, 175_179),
        # A part of the ring is level, but not all of it.
        ("lagoda-macha", "plane_few_steps", 7, 100_000, 73_302),
    ],
)
def test_histories_that_can_mislead_a_search(name, family, seed, points, row):
    stress = FAMILIES[family](np.random.default_rng(seed), points)
    for history in (stress[row], histories.rotate(stress, np.random.default_rng(1))[row]):
        assert abs(error(name, history)) < tolerance(name)


@pytest.mark.parametrize("name", ["dang-van", "lagoda-macha"])
def test_many_short_plane_histories_do_not_depend_on_their_axes(name):
    """A search that fails on one history in 10,000 passes every comparison with the slow references."""
    stress = histories.plane_few_steps(np.random.default_rng(7), 100_000)
    given, rotated = (
        compute([name], each, None, histories.constants(len(stress)))[name]
        for each in (stress, histories.rotate(stress, np.random.default_rng(1)))
    )
    assert (np.abs(rotated.equivalent_stress - given.equivalent_stress) / scale(given)).max() < tolerance(
        name
    )


@pytest.mark.parametrize("shear", [3, 4, 5])
def test_a_fixed_principal_axis_gives_the_result_of_the_whole_search(shear):
    stress = histories.harmonics(np.random.default_rng(17), 20) * np.isin(range(6), [0, 1, 2, shear])
    names = ["dang-van", "papadopoulos-1", "papadopoulos-2", "findley", "matake", "caim", "pcr"]
    turned = compute(names, histories.rotate(stress, np.random.default_rng(18)), None, constants(20))
    for name, values in compute(names, stress, None, constants(20)).items():
        difference = abs(values.equivalent_stress - turned[name].equivalent_stress)
        assert (difference < tolerance(name) * scale(values)).all(), name


@pytest.mark.parametrize("turn", range(3))
def test_dang_van_where_a_plane_model_is_nearly_uniaxial_along_its_fixed_axis(turn):
    # No cut proves these. Six starts on the ring of frames left the last of them 0.03 % short.
    walk = (histories.random_walk(np.random.default_rng(5), 3000, 37) * [1, 1, 1, 1, 0, 0])[1949]
    shallow = histories.rolling_line(np.random.default_rng(20), 3, depths=(0.005, 0.04))
    order = [*np.roll([0, 1, 2], turn), *np.roll([3, 4, 5], turn)]
    for history in (*shallow, walk):
        assert abs(error("dang-van", history[:, order])) < 1.5e-4


def test_matake_takes_the_worst_plane_of_a_level_ring():
    # A uniaxial deviator with a pressure out of phase, so that the path keeps all its steps.
    angle = np.arange(32)[:, None] * np.pi / 16
    history = (
        np.sin(angle) * [200, 0, 0, 0, 0, 0] + np.cos(angle) * [30, 30, 30, 0, 0, 0] + [0, 0, 0, 0, 80, 0]
    )
    # On the ring at 45 degrees to x, the mean shear yz adds up to half of itself to the normal stress.
    tension = (100 * np.sin(angle) + 30 * np.cos(angle)).max() + 40
    stress = np.concatenate(
        [history[None], histories.rotate(np.tile(history, (5, 1, 1)), np.random.default_rng(2))]
    )
    found = compute(["matake"], stress, None, constants(6))["matake"].equivalent_stress
    assert found == pytest.approx(100 + (2 * RATIO - 1) * tension, rel=2e-4)


def test_the_reported_frame_and_step_give_the_dang_van_value():
    stress = histories.swinging_pressure(np.random.default_rng(15), 20)
    values = compute(["dang-van"], stress, None, constants(20))["dang-van"]
    for point, history in enumerate(stress):
        shear = reference.about_mid(reference.resolve(history, values.normal[point], values.direction[point]))
        step = values.step[point]
        assert values.shear_part[point] == pytest.approx(abs(shear[step]))
        assert values.hydrostatic_part[point] == pytest.approx(reference.dang_van_term(history, RATIO)[step])


def test_a_fine_plain_grid_approaches_the_search():
    stress = histories.harmonics(np.random.default_rng(16), 1, steps=8)
    searched, gridded = (compute(CRITERIA, stress, None, STEEL, step) for step in (None, 2.0))
    for name, values in searched.items():
        # These take one quantity on the plane where another peaks, so they are first order in the angle.
        limit = 0.04 if name in (*ENERGY, "matake") else 0.003
        assert abs(gridded[name].equivalent_stress - values.equivalent_stress) < limit * scale(values), name


@pytest.mark.parametrize("name", ["caim", "pcr"])
@pytest.mark.parametrize("second_harmonic", [0.0, 30.0])
def test_one_frequency_with_and_without_a_mirrored_pressure(name, second_harmonic):
    history = histories.harmonics(np.random.default_rng(19), 1, steps=32, count=1)[0]
    history[:, :3] += second_harmonic * np.cos(np.arange(32) * np.pi / 8)[:, None]
    assert abs(error(name, history)) < tolerance(name)
