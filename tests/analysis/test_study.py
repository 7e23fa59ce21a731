"""What a study derives from its result."""

import json

import pytest

import fatigue
from fatigue.analysis.proofs import RequiredLife
from fatigue.output.contents import leading_tables
from fatigue.output.files.summary import summary_text
from fatigue.output.verdict import leading_lines
from tests.loads import torsion

STEEL = fatigue.material("30CrNiMo8")


def with_life(amplitude):
    return fatigue.evaluate(torsion([amplitude]), STEEL, "crossland", life=True)


def test_damage_is_summed_once_for_each_result():
    study = fatigue.Study(title="", result=with_life(400))
    first = study.lives
    assert study.lives is first
    study.result = with_life(420)
    assert study.lives.life("crossland").cycles < first.life("crossland").cycles


@pytest.mark.parametrize(("amplitude", "shown"), [(400, "< "), (200, "not established")])
def test_an_unconverged_life_is_a_bound_wherever_it_is_shown(amplitude, shown):
    """The steel's torsion limit is 370 MPa, so only the first load has a finite life."""
    study = fatigue.Study(title="", result=with_life(amplitude), unresolved=True)
    table = next(table for table in leading_tables(study) if table.title == "Life")
    assert table.rows[0][1].startswith(shown)
    assert any(line.startswith("Life") and shown in line for line in leading_lines(study))
    proof = study.strength_proofs(RequiredLife(1, "cycles"))[0]
    assert proof.reached.startswith(shown) and proof.met is None
    summary = json.loads(summary_text(study, {}))
    assert summary["life"]["is_upper_bound"] and summary["criteria"]["crossland"]["life"]["is_upper_bound"]
