from math import pi

import pytest

from fatigue.checks.rating import factors
from fatigue.checks.rating.check import rating_life
from readers.errors import InputError
from validation.slewing_life import counted_oscillations

# C/P = 10, so L10 is 1000 million revolutions, or 10,000 hours.
BALL = {"type": "radial-ball", "dynamic_rating": 1e5, "load": 1e4, "speed": 1e4 / 6}
LUBRICATED = {"fatigue_load_limit": 2e3, "contamination_factor": 0.5, "mean_diameter": 100}
FACTORS = {"e": 0.3, "x": 0.56, "y": 1.5, "x0": 0.6, "y0": 0.5}


def figures(**keys):
    return rating_life(**BALL | keys).summary


def test_basic_life_in_revolutions_hours_and_kilometres():
    found = figures(wheel_diameter="0.5m")
    assert (found["life_million_revolutions"], found["life_hours"]) == pytest.approx((1000, 1e4))
    assert found["life_kilometres"] == pytest.approx(1e9 * pi * 0.5e-3)
    assert figures(type="radial-roller")["life_million_revolutions"] == pytest.approx(10 ** (10 / 3))


@pytest.mark.parametrize(
    ("percent", "factor"), [(90, 1), (95, 0.64), (96, 0.55), (97, 0.47), (98, 0.37), (99, 0.25)]
)
def test_reliability_factors_of_iso_281(percent, factor):
    assert figures(reliability=percent)["life_hours"] == pytest.approx(1e4 * factor, abs=50)


@pytest.mark.parametrize(("contamination", "factor"), [(0.8, 5.52), (0.5, 2.74), (0.2, 1.02)])
def test_life_factor_against_an_independent_calculation(contamination, factor):
    keys = {"fatigue_load_limit": 1340, "contamination_factor": contamination, "viscosity_ratio": 2.45}
    assert figures(**keys)["life_hours"] == pytest.approx(1e4 * factor, abs=60)


@pytest.mark.parametrize("kind", ["radial-ball", "radial-roller", "thrust-ball", "thrust-roller"])
def test_the_life_factor_is_continuous_and_bounded(kind):
    for joint in (0.4, 1.0, 4.0):
        below, above = (factors.life_factor(kind, joint + step, 0.3) for step in (-1e-9, 1e-9))
        assert below == pytest.approx(above, rel=2e-3)
    assert factors.life_factor(kind, 0.1, 1.0) == pytest.approx(0.1, rel=5e-3)
    assert factors.life_factor(kind, 2.0, 0.0) == 0.1
    assert factors.life_factor(kind, 4.0, 100.0) == 50


@pytest.mark.parametrize(("element", "divisor"), [("ball", 3), ("roller", 2.5)])
def test_thrust_bearings_divide_the_load_ratio(element, divisor):
    radial = factors.life_factor(f"radial-{element}", 2, 0.1)
    assert factors.life_factor(f"thrust-{element}", 2, 0.1 * divisor) == pytest.approx(radial)


def test_viscosity_from_temperature():
    # The SKF catalogue's example: ISO VG 32 has 11 mm²/s at 70 °C.
    assert factors.viscosity_at(70, 32, 5.3) == pytest.approx(11.0, abs=0.06)
    rated = 4500 / (1e4 / 6 * 100) ** 0.5
    warm = figures(**LUBRICATED, temperature=100, lubricant={"viscosity_40": 200, "viscosity_100": 16})
    assert warm == pytest.approx(figures(**LUBRICATED, viscosity=16))
    assert warm == pytest.approx(figures(**LUBRICATED, viscosity_ratio=16 / rated))
    assert factors.rated_viscosity(50, 165) == pytest.approx(136, abs=0.5)


def test_ep_additives_count_a_thin_film_as_adequate_up_to_a_factor_of_three():
    thin = LUBRICATED | {"viscosity_ratio": 0.3, "lubricant": {"ep_additives": True}}
    assert figures(**thin) == pytest.approx(figures(**LUBRICATED, viscosity_ratio=1))
    assert figures(**thin | {"fatigue_load_limit": 1e4})["life_hours"] == pytest.approx(3e4)
    dirty = thin | {"contamination_factor": 0.1}
    assert figures(**dirty) == figures(**dirty | {"lubricant": None})


def test_a_duty_weights_by_revolutions_and_a_rest_does_no_damage():
    duty = [
        {"share": 0.2, "load": 2e4, "speed": 100},
        {"share": 0.5, "speed": 400},
        {"share": 0.3, "speed": 0},
    ]
    mean_cube = (20 * 2**3 + 200 * 1**3) / 220
    found = figures(duty=duty)
    assert found["life_million_revolutions"] == pytest.approx(1000 / mean_cube)
    assert found["life_hours"] == pytest.approx(1e9 / mean_cube / (60 * 220))


def test_an_oscillation_of_45_degrees_is_half_a_revolution():
    found = figures(oscillation_amplitude=45)
    assert (found["life_million_oscillations"], found["life_hours"]) == pytest.approx((2000, 2e4))


@pytest.mark.parametrize(("kind", "slope"), [("radial-ball", 10 / 9), ("radial-roller", 9 / 8)])
def test_a_small_oscillation_has_the_life_that_counting_the_passes_gives(kind, slope):
    turning = figures(type=kind)["life_million_revolutions"]
    found = figures(type=kind, oscillation_amplitude=2, element_count=15)["life_million_oscillations"]
    assert found == pytest.approx(turning * counted_oscillations(15, 2, slope))


def test_without_a_count_of_elements_the_life_has_no_jump_at_ten_degrees():
    below, above = (figures(oscillation_amplitude=10 + step)["life_hours"] for step in (-1e-6, 1e-6))
    assert below == pytest.approx(above, rel=1e-5)


@pytest.mark.parametrize(
    ("keys", "met"),
    [
        ({"required_life": "9000h"}, True),
        ({"required_life": "11000h", "required_hours": 9000}, False),
        ({"required_life": "1.1e9turns"}, False),
        ({"required_life": "1.5e6km", "wheel_diameter": 500}, True),
        ({"required_life": "1.9e9cycles", "oscillation_amplitude": 45}, True),
    ],
)
def test_a_required_life_in_any_unit(keys, met):
    assert [proof.met for proof in rating_life(**BALL, **keys).proofs if proof.role == "proof"] == [met]


def test_a_life_just_short_is_not_rounded_up_to_the_required_one():
    study = rating_life(**BALL | {"load": 10_001}, required_hours=1e4)
    assert study.proofs[0].reached == "9,997 h" and "9,997 h" in study.headline


@pytest.mark.parametrize(("axial", "dynamic", "static"), [(2e3, 1e4, 1e4), (1e4, 20_600, 11_000)])
def test_equivalent_loads(axial, dynamic, static):
    found = figures(load=None, radial_load=1e4, axial_load=axial, factors=FACTORS, static_rating=5e4)
    assert found["life_million_revolutions"] == pytest.approx((1e5 / dynamic) ** 3)
    assert found["static_safety"] == pytest.approx(5e4 / static)


def test_the_safety_factor_is_the_lower_margin_on_the_requirements():
    static = {"static_rating": 6e4, "static_load": 2e4}
    assert rating_life(**BALL).safety_factor is None
    assert rating_life(**BALL, **static).safety_factor == 3
    assert rating_life(**BALL, **static, required_static_safety=4).safety_factor == 0.75
    assert rating_life(**BALL, **static, required_hours=2e4).safety_factor == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"load": 900}, "may skid"),
        ({"load": 6e4}, "outside the life formula's range"),
        ({"oscillation_amplitude": 5}, "false brinelling"),
        ({"oscillation_amplitude": 5}, "Give element_count"),
        ({"load": 10}, 'write "10kN"'),
        ({"dynamic_rating": 100}, 'write "100kN"'),
        ({"speed": 2}, "static safety governs"),
        (LUBRICATED | {"viscosity_ratio": 6}, "4 was used"),
        ({"required_hours": 2e4}, "shorter than the required"),
        ({"static_rating": 5e4, "static_load": 4e4, "required_static_safety": 1.5}, "below 1.5"),
        ({"static_rating": 5e4}, "was not checked"),
    ],
)
def test_warnings(keys, message):
    assert rating_life(**BALL).warnings == []
    assert any(message in warning for warning in rating_life(**BALL | keys).warnings)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sped": 1}, "Did you mean 'speed'"),
        ({"reliability": 0.99}, "reliability"),
        ({"required_life": "5km"}, "Give wheel_diameter"),
        (LUBRICATED | {"viscosity_ratio": 0.05}, "not defined below 0.1"),
        (LUBRICATED | {"viscosity_ratio": 1, "viscosity": 20}, "not viscosity_ratio and viscosity"),
        ({"viscosity_ratio": 1}, "fatigue_load_limit is missing"),
        ({"radial_load": 1e4}, "either load"),
        ({"load": None, "radial_load": 1e4, "axial_load": 1e3}, r"Add \[factors\]"),
        ({"duty": [{"share": 40}, {"share": 60}]}, "share"),
        ({"duty": [{"share": 0.5}, {"share": 0.5, "load": 0}]}, r"duty\[2\]"),
        ({"speed": 0}, "never turns"),
        ({"required_static_safety": 2}, "cannot be checked"),
    ],
)
def test_bad_cases_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        figures(**keys)


def test_a_life_with_a_life_factor_is_not_called_l10():
    basic, modified = (rating_life(**BALL | keys).proofs[0] for keys in ({}, {"life_factor": 3}))
    assert (basic.name, basic.reached) == ("Rating life L10 (ISO 281)", "10,000 h")
    assert (modified.name, modified.reached) == ("Modified rating life L10m (ISO 281)", "30,000 h")
