"""A screened evaluation is compared with the full one of the same field."""

import numpy as np
import pytest

import fatigue
from tests.criteria import histories

STEEL = fatigue.material("30CrNiMo8")


def notched(peak):
    """Histories along a bar, with two raised places."""
    x = np.linspace(0, 100, 400)
    scale = 0.1 + np.exp(-((x - 30) ** 2) / 4) + 0.8 * np.exp(-((x - 70) ** 2) / 4)
    shape = histories.harmonics(np.random.default_rng(0), 1, 16) + 0.2 * histories.harmonics(
        np.random.default_rng(1), 400, 16
    )
    return fatigue.StressField(stress=peak * scale[:, None, None] * shape, coordinates=np.outer(x, [1, 0, 0]))


@pytest.mark.parametrize(
    ("peak", "options"),
    [(0.4, {}), (2.0, {"life": True}), (1.0, {"residual": np.array([80.0, 0, -40, 20, 0, 0])})],
)
def test_searched_points_are_the_same_and_the_others_are_safe(peak, options):
    full = fatigue.evaluate(notched(peak), STEEL, **options)
    quick = fatigue.evaluate(notched(peak), STEEL, screen=True, **options)
    assert (quick.verdict, quick.warnings) == (full.verdict, full.warnings)
    assert [(spot.index, spot.safety_factor) for spot in quick.hot_spots] == [
        (spot.index, spot.safety_factor) for spot in full.hot_spots
    ]
    for name in full:
        exact, found, bound = full[name], quick[name], quick[name].is_bound
        assert bound.mean() > 0.5
        assert found.hot_spot == exact.hot_spot
        assert found.equivalent_stress.max() == exact.equivalent_stress.max()
        for key, values in exact.arrays().items():
            np.testing.assert_array_equal(found.arrays()[key][~bound], values[~bound])
        assert (found.equivalent_stress[bound] >= exact.equivalent_stress[bound]).all()
        assert (found.safety_factor[bound] > 1).all()
        assert (found.safety_factor[bound] <= exact.safety_factor[bound]).all()
        np.testing.assert_array_equal(found.life, exact.life)


def test_bounds_are_marked_in_the_files(tmp_path):
    import meshio
    import pandas

    result = fatigue.evaluate(notched(1.0), STEEL, "dang-van", screen=True)
    fatigue.write(result, tmp_path)
    for table in (
        pandas.read_csv(tmp_path / "results.csv"),
        fatigue.read_results(tmp_path / "results.h5"),
        meshio.read(tmp_path / "results.vtu").point_data,
    ):
        assert np.array_equal(table["dang-van.is_bound"], result["dang-van"].is_bound)
    assert "points cannot govern" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_value_that_is_not_a_number_is_never_screened_out():
    field = notched(1.0)
    field.stress[5, 3, 0] = np.nan
    with pytest.raises(fatigue.InputError, match="point 6"):
        fatigue.evaluate(field, STEEL, screen=True)
