"""Figures and places must read as the evidence beneath them does."""

from pathlib import Path

import pytest

import fatigue
from fatigue.checks.wheel.codes.worksheet import Worksheet
from tests.loads import torsion, write_csv

pytestmark = pytest.mark.usefixtures("blank_pictures")


def amplitude_for(cycles):
    """In reversed torsion every criterion gives the life of the material's own S-N curve."""
    curve = fatigue.material("30CrNiMo8").torsion_curve
    return 10**curve.intercept / cycles**curve.slope


@pytest.mark.parametrize("option", ["--life", "--count"])
@pytest.mark.parametrize(
    ("cycles", "required", "shown", "status"),
    [(199_700, 200_000, "199,700", 1), (125_400, 125_200, "125,400", 0), (125_400, 100_000, "125,000", 0)],
)
def test_a_rounded_life_stays_on_its_side_of_the_required_one(
    command, option, cycles, required, shown, status
):
    write_csv(Path("shaft.csv"), torsion(amplitude_for(cycles)))
    line = f"run shaft.csv --material 30CrNiMo8 --criteria dang-van {option} --required-life {required}cycles"
    lines = command(f"{line} --fail-below 1", status).splitlines()
    assert f"ife by dang-van: {shown} " in lines[0]
    assert shown in next(line for line in lines if line.startswith("Required life"))


def test_a_force_just_above_its_limit_is_shown_above_it():
    sheet = Worksheet("Code", "")
    assert not sheet.prove("fatigue", "F", 116_010, 115_970, "kN")
    assert sheet.rows[-1][1] == "F = 116.01 kN > 115.97 kN"
    assert sheet.proofs[-1].reached == "116.01 kN (100.1 % of the limit)"


def test_one_history_has_no_place_and_no_count_of_points(command):
    rows = "".join(f"{step},{200 * sign}\n" for step, sign in enumerate([1, -1, 0.5, -1]))
    Path("gauge.csv").write_text("time,sxx,syy,sxy\n" + rows.replace(",", ",0,0,"))
    for line in ("specimen --tau-a 200 --life --out fatigue-results", "run gauge.csv --count"):
        text = command(f"{line} --material C45") + Path("fatigue-results/report.html").read_text("utf-8")
        assert "exceeds the yield strength. It reaches 346.4 MPa against a strength of 275 MPa. " in text
        assert "history 1" not in text and "Where" not in text.replace("Where f/t", "")


def test_a_life_beyond_the_curves_is_placed_at_the_hot_spot():
    study = fatigue.check_wheel(diameter=500, rail="A65", load="16t", material="42CrMo4", life=True)
    for name in study.result.verdict.criteria:
        assert study.life(name).is_upper_bound
        assert study.life(name).point == study.result[name].hot_spot
    assert any("exceeds the yield strength. It reaches" in warning for warning in study.warnings)
