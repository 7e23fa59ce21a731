"""Inputs whose headline release 1.0 got wrong, and their relatives."""

import math

import pytest

from fatigue import check_wheel
from fatigue.output.verdict import status

W = {"diameter": 710, "rail": "A120", "material": "30CrNiMo8", "criteria": ["crossland"]}
VERDICT = {"criteria": ["crossland", "dang-van-mod", "papadopoulos-2"]}


def failed(study):
    return [proof.name for proof in study.proofs if proof.role == "proof" and not proof.met]


def factor(study):
    return study.result.verdict.safety_factor


def test_a_code_proof_that_is_not_met_decides_the_verdict():
    code = {
        "wheel_hardness": 300,
        "contacts": 5e7,
        "static_force": "200kN",
        "f2": 0.9,
        "ff2": 0.9,
        "ff4": 0.95,
    }
    keys = {"diameter": 400, "rail": None, "head_width": 60, "crown_radius": "flat", "load": "150kN"}
    study = check_wheel(**W | keys, en13001=code)
    by_hand = 900**2 * math.pi * 400 * 60 * 0.91 / 217_000 * 0.9 * 0.95 / (1.1 * (5e7 / 6.4e6) ** 0.3)
    assert study.summary["en13001"]["wheel_fatigue"]["limit_force"] == pytest.approx(by_hand)
    assert factor(study) > 1
    assert study.headline.endswith(f"fatigue of the wheel' allows only {by_hand // 100 / 10:g} kN.")
    assert (status(study), failed(study)) == ("bad", ["EN 13001-3-3: fatigue of the wheel"])


def test_the_verdict_does_not_jump_with_the_torque():
    first, second = (
        factor(check_wheel(**W | {"criteria": None}, load="200kN", friction=0.15, torque=torque))
        for torque in ("-10.5kNm", "-10.6kNm")
    )
    assert second == pytest.approx(first, rel=0.01)


def test_a_softer_core_carries_less_and_contradicts_the_steel(tmp_path):
    studies = []
    for core in (350, 200):
        path = tmp_path / f"core{core}.csv"
        path.write_text(f"depth (mm),hardness (HV)\n0,620\n4,600\n6,380\n9,{core}\n")
        studies.append(check_wheel(**W, load="30t", hardening={"hardness_profile": path}))
    assert studies[1].summary["allowable_load"] < studies[0].summary["allowable_load"]
    assert ["contradicts the steel" in " ".join(study.warnings) for study in studies] == [False, True]


def test_a_weak_rail_fails_with_or_without_a_life():
    keys = {**W, "load": "200kN", "rail_material": "Rm=690"}
    plain = check_wheel(**keys)
    duty = {"load": None, "duty": [{"load": "200kN", "share": 1}]}
    for more in ({"life": True}, {"required_life": "1e6turns"}, duty):
        study = check_wheel(**keys | more)
        assert failed(study) == failed(plain) == ["Unlimited life of the rail, as drawn (fatigue limit)"]
        assert factor(study) == pytest.approx(factor(plain))
        assert any("Rm 690" in text for text in study.warnings)
        assert math.isinf(study.lives.life("crossland").cycles)


def test_a_target_is_a_proof_and_the_rail_is_named_as_not_checked():
    study = check_wheel(**W, load="200kN", target=1.5)
    assert 1 < factor(study) < 1.5
    assert failed(study) == ["Target safety factor"]
    assert any(proof.role == "unchecked" and "rail" in proof.name for proof in study.proofs)


def test_a_required_life_replaces_the_fatigue_limit_in_any_unit():
    keys = {**W, "load": "400kN", "speed": 40}
    turns = check_wheel(**keys).summary["as_drawn"]["life"]["cycles"]
    for size, unit in ((1, "turns"), (math.pi * 710e-6, "km"), (math.pi * 0.71 / 2400, "h")):
        short, long = (
            check_wheel(**keys, required_life=f"{part * turns * size}{unit}") for part in (0.9, 1.1)
        )
        assert factor(short) < 1
        assert (failed(short), failed(long)) == ([], ["Required life of the wheel, as drawn"])


def test_a_required_life_gives_en13001_its_contacts():
    found = [
        check_wheel(**W, load="200kN", **keys).summary["en13001"]["wheel_fatigue"]["limit_force"]
        for keys in (
            {"en13001": {"wheel_hardness": 300, "contacts": 1e7 / math.pi / 0.71}},
            {"en13001": {"wheel_hardness": 300}, "required_life": "10000km"},
        )
    ]
    assert found[0] == pytest.approx(found[1])


def test_a_wheel_at_its_rated_load_is_reported_as_drawn_and_run_in():
    keys = {"diameter": 630, "rail": "A75", "load": "208kN", "material": "Rm=610", "speed": 63, **VERDICT}
    codes = {"fem1001": {"group": "M5"}, "en13001": {"wheel_hardness": 180, "contacts": 1e6}}
    drawn, run_in = check_wheel(**keys, **codes), check_wheel(**keys, state="run-in")
    assert failed(drawn) == ["Unlimited life of the wheel, as drawn (fatigue limit)"]
    assert drawn.summary["likely_state"] == "run-in"
    assert "143.9 kN run in" in drawn.headline
    # EN 13001-3-3's reference force, (3 HB)² π D b (1 - ν²)/E.
    reference = 540**2 * math.pi * 630 * 59 * 0.91 / 210_000
    assert drawn.summary["run_in"]["allowable_load"] == pytest.approx(reference, rel=0.04)
    assert run_in.summary["allowable_load"] == pytest.approx(drawn.summary["run_in"]["allowable_load"])
    assert factor(run_in) == pytest.approx(drawn.summary["run_in"]["safety_factor"])
    assert run_in.summary["as_drawn"]["safety_factor"] == pytest.approx(factor(drawn))


@pytest.mark.parametrize(
    ("shape", "first_yield", "shakedown"),
    [({"crown_radius": "flat", "head_width": 60}, 3.1, 4.0), ({"crown_radius": 355}, 2.8, 4.7)],
)
def test_first_yield_and_shakedown_match_the_classical_values(shape, first_yield, shakedown):
    """In line and circular contact, as multiples of the yield strength in shear, by von Mises."""
    found = check_wheel(**W | {"rail": None}, **shape, load="100kN").summary["as_drawn"]
    limits = [found[f"{name}_pressure"] / (1050 / 3**0.5) for name in ("first_yield", "shakedown")]
    assert limits == pytest.approx([first_yield, shakedown], rel=0.01)


def test_choosing_a_state_that_is_unlikely_gives_a_warning():
    study = check_wheel(**W, load="200kN", state="run-in")
    assert study.summary["likely_state"] == "as-drawn"
    assert any("depends on wear" in warning for warning in study.warnings)


def test_a_flat_bar_gets_one_answer():
    keys = {**W, "diameter": 315, "load": "7.314t", "material": "Rm=800"}
    bar = {"rail": None, "head_width": 50, "crown_radius": "flat"}
    named = check_wheel(**keys | {"rail": "50x30"}, speed=40, fem1001={"group": "M5"})
    assert factor(named) == named.summary["run_in"]["safety_factor"]
    for corner in (None, 0, 0.5, 2, 5):
        study = check_wheel(**keys | bar, corner_radius=corner)
        assert not study.unresolved
        assert factor(study) == pytest.approx(factor(named) * math.sqrt(1 - (corner or 0) / 25), rel=1e-4)


def test_a_duty_needs_no_measured_curves():
    duty = [{"load": "200kN", "share": 0.2}, {"load": "80kN", "share": 0.8}]
    keys = {**W, "diameter": 630, "rail": "A75", "material": "Rm=900"}
    study = check_wheel(**keys, duty=duty, en13001={"wheel_hardness": 260, "contacts": 5e6})
    assert factor(study) == pytest.approx(factor(check_wheel(**keys, load="200kN")), rel=3e-3)
    assert study.summary["en13001"]["wheel_fatigue"]["met"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"surface_factor": 1.25}, "give 0.8 instead"),
        ({"load": 294.3}, '"294.3kN"'),
        ({"load": 1200}, '"1200kN"'),
        ({"speed": 0.8}, '"0.8m/s"'),
        ({"diameter": 28, "load": "1kip"}, '"28in"'),
        ({"material": "Rm=600", "en13001": {"wheel_hardness": 300}}, "means about 178 HB"),
        ({"rail": "ASCE60"}, "crown radius of ASCE60 could not be checked"),
    ],
)
def test_a_doubtful_number_gives_a_warning(keys, words):
    assert any(words in warning for warning in check_wheel(**W | {"load": "10t"} | keys).warnings)


def test_a_case_file_in_cp1252_with_a_title_and_other_units(tmp_path):
    text = (
        'title = "Laufrad Ø710"\nrevision = 2\ndiameter = "0,71 m"\nload = "29430 daN"\nspeed = "0.5 m/s"\n'
    )
    (tmp_path / "case.toml").write_bytes(text.encode("cp1252"))
    study = check_wheel(tmp_path / "case.toml", rail="A120", material="HB=300", criteria="crossland")
    assert (study.title, study.heading) == ("Laufrad Ø710", {"Revision": "2"})
    assert (study.inputs["Wheel load"], study.inputs["Travel speed"]) == (
        "294.3 kN, rolling freely",
        "30 m/min",
    )


def test_a_narrow_contact_shakes_down_only_to_twice_first_yield():
    found = check_wheel(**W | {"rail": None}, crown_radius=25, load="20kN").summary["as_drawn"]
    assert found["shakedown_pressure"] == pytest.approx(2 * found["first_yield_pressure"])


def test_a_run_in_proof_says_what_holds_until_then_and_what_it_leaves_out():
    study = check_wheel(**W, load="400kN", state="run-in", tilt=0.1)
    drawn = math.floor(100 * study.summary["as_drawn"]["safety_factor"]) / 100
    assert study.proofs[0].note == f"Until the wheel has run in, the safety factor is {drawn:.2f}."
    assert study.headline.startswith("The figures above are for the wheel after running in.")
    assert any("the tilt and the measured profiles have no effect" in text for text in study.warnings)


def test_only_the_wheels_curves_make_its_life_an_estimate():
    keys = {**W, "load": "400kN", "required_life": "1e4turns"}
    measured = check_wheel(**keys, rail_material="R260")
    assert "estimated" not in measured.proofs[0].reached
    assert not any("The life is an estimate" in text for text in measured.warnings)
    estimated = check_wheel(**keys | {"material": "Rm=1250"}, rail_material="Rm=1250")
    assert estimated.proofs[0].met and estimated.proofs[0].reached.endswith("turns (estimated)")
    assert any("The life is an estimate" in text for text in estimated.warnings)


def test_a_code_proof_for_fewer_turns_than_are_required_gives_a_warning_and_ends_its_worksheet():
    code = {"wheel_hardness": 330, "contacts": 1e6}
    study = check_wheel(**W, load="200kN", en13001=code, required_life="5e6turns")
    assert any("the required life is 5,000,000 turns" in text for text in study.warnings)
    sheet = next(table for table in study.exhibits if table.title == "Calculation to EN 13001-3-3")
    limit = 990**2 * math.pi * 710 * 100 * 0.91 / 217_000 / 1.1 / (1 / 6.4) ** 0.3
    assert sheet.rows[0][1].endswith("120 − 2 × 10")
    assert sheet.rows[-1][1:] == [f"F_Sd,f = 200 kN ≤ {limit / 1e3:.0f} kN", "met"]


def test_the_headline_on_yield_holds_for_every_load_of_a_duty():
    """By Hertz, 450 kN give 1812 MPa, above the 1701 MPa of first yield. Traction governs the shakedown."""
    duty = [
        {"name": "Heavy", "load": "450kN", "share": 0.5},
        {"name": "Starting", "load": "300kN", "torque": "20kNm", "share": 0.5},
    ]
    study = check_wheel(**W, duty=duty, friction=0.2)
    drawn = study.summary["as_drawn"]
    assert drawn["peak_pressure"] < drawn["first_yield_pressure"]
    assert any("exceeds the yield strength" in text for text in study.warnings)
    assert "yields only in the first passes" in study.headline and "'Starting'" in study.headline
