from pathlib import Path

import numpy as np
import pytest

from fatigue.cli.transient_options import TransientOptions
from readers.errors import InputError
from readers.field import StressField
from tests.loading.transients import about_z, spun
from tests.loads import write_csv

HOOP = spun(np.broadcast_to([400.0, 0, 0, 0, 0, 0], (1, 10, 6)), about_z(np.linspace(0, 90, 10)))


def test_every_block_of_a_duty_is_turned_and_loses_its_lead_in(command, summary):
    load = np.r_[0, 300, np.tile([600, 700, 600, 500], 2)][None, :, None] * np.eye(6)[0]
    write_csv(Path("ring.csv"), spun(load, about_z(np.linspace(0, 90, 10))))
    Path("duty.csv").write_text("share,file,scale\n0.5,ring.csv,1\n0.5,,0.5\n")
    printed = command(
        "run ring.csv --material 30CrNiMo8 --criteria crossland --duty duty.csv --cycle last "
        "--turn-about z --turn-angles 0:90"
    )
    assert "steps 7 to 10 of 10" in printed
    assert "rotate about 0,0,1 from 0° to 90°" in printed
    # 100 / sqrt 3 + (3 * 370 / 549 - sqrt 3) 700 / 3 = 125.4 MPa
    assert summary()["verdict"]["safety_factor"] == pytest.approx(370 / 125.35, rel=1e-3)


def test_a_rail_that_ratchets_fails_its_proof(root, command, summary):
    path = root / "examples/rail/above.h5"
    printed = command(f"run '{path}' --material C60E-T --criteria crossland --cycle last --fail-below 0.1", 1)
    assert "A moving contact was recognised" in printed
    assert {proof["name"]: proof["met"] for proof in summary()["proofs"]}["Shakedown"] is False


def test_no_turn_ignores_the_displacements():
    field = StressField(stress=HOOP, displacement=np.ones((1, 10, 3)))
    assert TransientOptions(no_turn=True).apply(field).displacement is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"turn_speed": 10}, "needs its axis"),
        ({"turn_about": "z", "turn_speed": 10}, "time of each step"),
        ({"turn_about": "z", "turn_angles": "0-90"}, "FIRST:LAST"),
        ({"turn_about": "z", "turn_angles": "10"}, "each of the 10 steps"),
        ({"turn_about": "z", "no_turn": True}, "contradicts"),
    ],
)
def test_unusable_options(options, message):
    with pytest.raises(InputError, match=message):
        TransientOptions(**options).apply(StressField(stress=HOOP))


def test_a_shrink_fit_that_only_turns_is_said_to_have_no_amplitude(command):
    write_csv(Path("ring.csv"), HOOP)
    printed = command("run ring.csv --material C60E-T --turn-about z --turn-angles 0:90")
    assert "There is no stress amplitude" in printed
    assert "large cycles" not in printed
