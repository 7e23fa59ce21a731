"""The banner, the table of proofs and --fail-below must never contradict one another."""

import json

import numpy as np
import pytest

import fatigue
from fatigue.analysis.duty import Life
from fatigue.analysis.proofs import Proof, RequiredLife, factor_proof, life_proof, limit_proof, unchecked
from fatigue.cli.fail_below import require
from fatigue.output import verdict
from fatigue.output.contents import leading_tables
from fatigue.output.files import vtu
from tests.loads import torsion

CODE_FAILS = Proof("Code", "at most 100 kN", "120 kN", np.float64(120) <= 100)
LIFE_HOLDS = life_proof(Life(2e6, False, 0), {}, RequiredLife(1e6, "cycles"))


@pytest.mark.parametrize(
    ("proofs", "fail_below", "status", "fails"),
    [
        ([limit_proof(1.2), unchecked("Rail", "Give its steel.")], 1, "good", False),
        ([limit_proof(1.2)], 1.5, "bad", True),
        ([limit_proof(0.95)], 0.9, "bad", False),
        ([limit_proof(1.2, is_upper_bound=True)], 1, "doubtful", True),
        ([limit_proof(1.2), CODE_FAILS], 1, "bad", True),
        ([limit_proof(1.2), factor_proof("Target", 1.2, 1.5)], 1, "bad", True),
        ([LIFE_HOLDS, limit_proof(0.7).as_information()], 1, "good", False),
    ],
)
def test_status(proofs, fail_below, status, fails):
    study = fatigue.Study(title="", proofs=proofs)
    assert bool(require(study, fail_below)) == fails
    assert verdict.status(study) == status
    outcomes = {row[-1] for row in verdict.proofs_table(study).rows}
    assert (status == "good") == outcomes.isdisjoint({"NOT MET", "NOT ESTABLISHED"})
    assert (status == "good") != any(word in verdict.banner(study) for word in ("NOT ", "EXCEEDED"))


@pytest.mark.parametrize(
    ("life", "required", "met"),
    [
        (Life(1e6, False, 0), RequiredLife(2000, "km"), True),
        (Life(1e6, False, 0), RequiredLife(2001, "km"), False),
        (Life(1e6, False, 0), RequiredLife(200_000, "turns"), False),
        (Life(1e4, True, 0), RequiredLife(5000, "cycles"), None),
        (Life(1e4, True, 0), RequiredLife(50_000, "cycles"), False),
    ],
)
def test_a_required_life_in_each_unit(life, required, met):
    assert life_proof(life, {"km": 0.002, "revolutions": 0.1}, required).met is met


def test_a_life_in_hours_needs_a_speed():
    with pytest.raises(fatigue.InputError, match="in hours"):
        life_proof(Life(1e6, False, 0), {}, RequiredLife(100, "hours"))


def test_a_failed_side_file_or_picture_costs_only_itself(tmp_path, monkeypatch):
    def fail(*arguments):
        raise KeyError("wedge15")

    monkeypatch.setattr(vtu, "write_results_vtu", fail)
    monkeypatch.setattr("fatigue.output.report.png", fail)
    fatigue.write(fatigue.evaluate(torsion([180]), fatigue.material("C60E-T")), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        "summary.json",
        "results.csv",
        "results.h5",
        "report.html",
    }
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["verdict"]["safety_factor"] == pytest.approx(2, rel=2e-3)
    assert [proof["met"] for proof in summary["proofs"]] == [True]
    assert any("results.vtu" in warning for warning in summary["warnings"])


def test_criteria_that_decide_nothing_are_not_called_those_of_the_verdict():
    result = fatigue.evaluate(torsion([400]), fatigue.material("C60E-T"))
    rating = Proof("Rating life", "500 h", "922 h", True)
    rated = fatigue.Study(title="", result=result, proofs=[rating, limit_proof(0.9).as_information()])
    table = next(leading_tables(rated))
    assert verdict.status(rated) == "good"
    assert table.title == "Fatigue criteria" and "below 1 means a finite life" in table.note
    table = next(leading_tables(fatigue.Study(title="", result=result)))
    assert table.title == "Criteria of the verdict" and "finite life" not in table.note
    assert "Where" not in table.columns
