"""What a study derives from its result."""

import fatigue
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
