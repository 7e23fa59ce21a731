from dataclasses import replace

import numpy as np
import pytest

import fatigue
from fatigue.analysis.hot_spots.severity import inverse_safety_factor
from fatigue.analysis.verdict_record import _record
from fatigue.criteria.table import VERDICTS
from tests.criteria import histories
from tests.criteria.histories import MATRIX, specimen
from tests.loads import torsion_section
from validation.scores import record_columns

STEEL = fatigue.material("30CrNiMo8")
SOFT = fatigue.Material(bending_limit=500, torsion_limit=210)  # f/t is outside the range of caim and pcr.
MEASURED = replace(STEEL, repeated_bending_limit=880, repeated_torsion_limit=660)


def factors(stress, steel, **options):
    """The verdict's safety factor at each point, as if it were alone."""
    loading = options.get("loading", "general")
    return 1 / inverse_safety_factor(fatigue.evaluate(stress, steel, VERDICTS[loading], **options))


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_the_standard_rules():
    general = fatigue.evaluate(specimen(300, 150, phase=90, steps=24), STEEL)
    assert (general.verdict.loading, general.verdict.criteria) == ("general", ("caim", "pcr"))
    assert general.verdict.safety_factor == min(general[name].safety_factor[0] for name in ("caim", "pcr"))
    assert "lower of caim and pcr. This is the standard rule" in general.verdict.basis
    section = torsion_section([0, 1], [50, 60])
    contact = fatigue.evaluate(section, STEEL).verdict
    assert contact.criteria == ("crossland", "dang-van-mod", "papadopoulos-2")
    assert "No specimen test" in contact.track_record and "axes of the contact" in contact.basis
    assert fatigue.evaluate(section, STEEL, loading="general").verdict.criteria == ("caim", "pcr")


@pytest.mark.parametrize(
    ("criteria", "verdict", "deciding"),
    [
        ("crossland,dang-van", None, ("crossland", "dang-van")),
        ("crossland,pcr", None, ("pcr",)),
        ("crossland,pcr", "all", ("crossland", "pcr")),
        ("crossland,pcr", "dang-van", ("dang-van",)),
    ],
)
def test_a_users_choice(criteria, verdict, deciding):
    found = fatigue.evaluate(specimen(300, steps=4), STEEL, criteria, verdict=verdict).verdict
    assert found.criteria == deciding and "The standard rule for general loads uses" in found.basis


def test_a_declared_contact_says_that_its_axes_are_unknown():
    result = fatigue.evaluate(specimen(300, steps=4), STEEL, loading="contact")
    assert result.verdict.criteria == VERDICTS["contact"] and warned(
        result, "axes of the contact are not known"
    )


@pytest.mark.parametrize(("steel", "loading"), [(STEEL, "general"), (SOFT, "general"), (STEEL, "contact")])
def test_the_verdict_is_continuous_in_the_load(steel, loading):
    """Along a path of loads, no step may stand out from its neighbours by more than the searches' error."""
    random, share = np.random.default_rng(31), np.linspace(0, 1, 151)[:, None, None]
    for family in (histories.harmonics, histories.plane_stress, histories.rolling_line):
        start, end = family(random, 2)[:, ::2]
        utilisation = 1 / factors(start + share * (end - start), steel, loading=loading)
        steps = np.diff(utilisation)
        neighbours = np.sort([steps[:-2], steps[2:]], axis=0)
        assert (np.abs(steps[1:-1] - np.clip(steps[1:-1], *neighbours)) < 0.003 * utilisation[2:-1]).all()


def test_a_little_more_braking_does_not_change_a_wheels_verdict():
    """Łagoda-Macha changes its plane between these two torques, which took 0.75 to 1.04."""
    wheel = {"diameter": 710, "rail": "A120", "material": STEEL, "load": "200kN", "friction": 0.15}
    less, more = (fatigue.check_wheel(**wheel, torque=torque).result for torque in ("-10.5kNm", "-10.6kNm"))
    assert more.verdict.safety_factor == pytest.approx(less.verdict.safety_factor, rel=0.01)


@pytest.mark.parametrize("steel", [STEEL, SOFT])
def test_the_general_verdict_does_not_depend_on_the_axes(steel):
    random = np.random.default_rng(32)
    families = ("harmonics", "random_walk", "nearly_uniaxial", "plane_stress", "large_mean")
    stress = np.concatenate([histories.FAMILIES[family](random, 12) for family in families])
    assert factors(histories.rotate(stress, random), steel) == pytest.approx(factors(stress, steel), rel=2e-3)


def test_the_contact_verdict_does_not_depend_on_the_axes(root):
    field = fatigue.read(root / "examples/wheel.csv")
    cosine, sine = np.cos(0.6), np.sin(0.6)
    turn, centre = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]]), np.array([0, 200.0, 0])
    tensors = turn @ np.asarray(field.stress)[..., MATRIX] @ turn.T
    turned = replace(
        field, stress=tensors[..., histories.ROWS, histories.COLUMNS], coordinates=field.coordinates @ turn.T
    )
    before, after = (
        fatigue.evaluate(fatigue.roll(one, about="z", centre=tuple(place)), STEEL, VERDICTS["contact"])
        for one, place in ((field, centre), (turned, turn @ centre))
    )
    assert after.verdict.safety_factor == pytest.approx(before.verdict.safety_factor, rel=2e-3)


def test_the_fall_back_is_stated_and_safe():
    result = fatigue.evaluate(specimen(420, steps=4), SOFT)
    assert result.verdict.safety_factor == pytest.approx(1, rel=1e-5)  # At 2 t, not at f = 500.
    assert "lowered to 2 t" in result.verdict.basis and warned(result, "reaches 2.38")
    assert not warned(
        fatigue.evaluate(specimen(420, steps=4), replace(SOFT, torsion_limit=250)), "hold only from"
    )


def test_the_fall_back_is_also_stated_where_only_the_finite_life_needs_it():
    result = fatigue.evaluate(specimen(600, steps=4), fatigue.material("Rm=800"), life=True)
    assert warned(result, "At the calculated life")


@pytest.mark.parametrize(
    ("load", "steel", "key"),
    [
        ({"sigma_a": 300, "sigma_m": 300}, STEEL, "repeated_bending_limit"),
        (
            {"tau_a": 200, "tau_m": 400},
            replace(MEASURED, repeated_torsion_limit=None),
            "repeated_torsion_limit",
        ),
        ({"sigma_a": 300, "sigma_m": 300}, MEASURED, None),
        ({"sigma_a": 300, "sigma_m": 20}, STEEL, None),
    ],
)
def test_a_warning_only_where_an_estimated_repeated_limit_matters(load, steel, key):
    result = fatigue.evaluate(specimen(**load, steps=4), steel)
    assert warned(result, f"no measured {key or ''}") == bool(key)


def test_that_warning_on_a_long_history():
    assert warned(
        fatigue.evaluate(specimen(300, 100, 300, phase=60, steps=5000), STEEL, "caim"), "mean stress matters"
    )


def test_that_warning_also_looks_beyond_the_hot_spot():
    stress = np.vstack([specimen(410, steps=4), specimen(200, sigma_m=700, steps=4)])
    result = fatigue.evaluate(stress, STEEL)
    assert result[result.verdict.criterion].hot_spot == 0 and warned(result, "mean stress matters")


def test_the_track_record_is_that_of_the_rule_and_of_the_kind_of_load():
    # The figures are those of a separate brute-force calculation.
    record = fatigue.evaluate(specimen(300, 150, 100, phase=90, steps=8), STEEL).verdict.track_record
    assert "237" in record and "+2.9 ± 6.3 %, from -14 to +27 %" in record
    assert "out of phase, with mean stress" in record
    record = fatigue.evaluate(specimen(300, steps=4), STEEL, "papadopoulos-1").verdict.track_record
    assert "-0.6 ± 8.6 %" in record and "in phase, without mean stress" in record


def test_the_bundled_record_is_up_to_date():
    for name, column in record_columns(("caim", "pcr", "crossland")).items():
        assert _record()[name] == pytest.approx(column, abs=0.2), "Run python -m validation.scores"
