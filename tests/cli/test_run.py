import hashlib
import math
import shutil
from pathlib import Path

import numpy as np
import pandas
import pytest

import fatigue
from fatigue.output.folder import STANDARD_FILES
from tests.loads import random_histories, torsion, write_csv

WHEEL = "run wheel.csv --roll-about z --centre 0,200,0"
CROSSLAND_SLOPE = 3 * 360 / 560 - math.sqrt(3)


@pytest.fixture
def wheel(root, tmp_path):
    return Path(shutil.copy(root / "examples" / "wheel.csv", tmp_path))


@pytest.fixture
def twisted(tmp_path):
    return write_csv(tmp_path / "in.csv", torsion([100, 180]), [4, 9])


@pytest.mark.parametrize(
    ("amplitude", "option", "words"),
    [
        (0.18, "", "unusually low. The stresses were read in MPa"),
        (180, "--stress-unit Pa", "unusually low. The stresses were read in Pa"),
        (180, "--stress-unit GPa", "any steel. The stresses were read in GPa"),
        (1.8e8, "", "add --stress-unit Pa"),
        (0.18, "--stress-unit GPa", None),
    ],
)
def test_a_wrong_stress_unit_is_doubted_either_way(command, summary, tmp_path, amplitude, option, words):
    write_csv(tmp_path / "in.csv", torsion([amplitude]))
    command(f"run in.csv --material C60E-T --criteria crossland {option}")
    found = [text for text in summary()["warnings"] if "von Mises" in text]
    assert [words in text for text in found] == ([True] if words else [])


def test_main_job(command, summary, wheel):
    printed = command(f"{WHEEL} --material C60E-T")
    assert "within the fatigue limit" in printed
    assert {path.name for path in Path("fatigue-results").iterdir()} == set(STANDARD_FILES)
    found = summary()
    # A separate brute-force calculation on the same file.
    expected = {
        "crossland": 108.5,
        "dang-van": 60.1,
        "dang-van-mod": 100.2,
        "papadopoulos-1": 126.9,
        "papadopoulos-2": 100.9,
        "lagoda-macha": 102.6,
    }
    assert {name: found["criteria"][name]["max"] for name in expected} == pytest.approx(expected, rel=0.03)
    assert found["inputs"] == [
        {"path": "wheel.csv", "sha256": hashlib.sha256(wheel.read_bytes()).hexdigest()}
    ]
    assert found["options"]["centre"] == "0,200,0"


def test_fail_below_sets_the_status_and_still_writes(command, summary, twisted):
    command("run in.csv --material C60E-T --fail-below 1.9")
    assert "below 2.1" in command("run in.csv --material C60E-T --fail-below 2.1 --out missed", status=1)
    assert summary("missed")["criteria"]["crossland"]["point"] == 9


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "--material"),
        ("--material C60", "Unknown material"),
        ("--material C60E-T --criteria dangvan", "Did you mean 'dang-van'"),
        ("--material C60E-T --stress-unit furlong", "Unknown stress unit"),
        ("--material C60E-T --steps 2", "--roll-about"),
        ("--material C60E-T --case-depth 2", "case_material"),
        ("--material C60E-T --part-material rim", "PART=NAME"),
        ("--material C60E-T --out in.csv", "is a file"),
    ],
)
def test_bad_input_gives_status_2_and_leaves_nothing(command, twisted, options, words):
    printed = command(f"run in.csv {options}", status=2)
    assert words in printed and printed.count("Error") == 1
    assert not Path("fatigue-results").exists()


def test_failed_run_keeps_the_earlier_results(command, twisted):
    command("run in.csv --material C60E-T")
    before = {path: path.read_bytes() for path in Path("fatigue-results").iterdir()}
    twisted.write_text(twisted.read_text().replace("180.0", "*****"))
    assert "line" in command("run in.csv --material C60E-T", status=2)
    assert {path: path.read_bytes() for path in Path("fatigue-results").iterdir()} == before


def test_general_3d_cloud_gets_a_report(command, tmp_path):
    write_csv(
        tmp_path / "[b]in.csv", random_histories(60, 4), coordinates=np.random.default_rng(0).random((60, 3))
    )
    command("run [b]in.csv --material C60E-T --criteria crossland")
    assert "Fatigue check of [b]in.csv" in Path("fatigue-results/report.html").read_text("utf-8")


def test_channels_go_to_the_files_they_are_named_after(command, tmp_path):
    cases = random_histories(3, 2)
    write_csv(tmp_path / "pull.csv", cases[:, :1], [1, 2, 3])
    write_csv(tmp_path / "twist.csv", cases[::-1, 1:], [3, 2, 1])
    Path("loads.csv").write_text("time,twist,pull\n0,0,1\n1,2,0\n2,-1,-1\n")
    command("run pull.csv twist.csv --channels loads.csv --material C60E-T --criteria dang-van")
    explicit = np.stack([cases[:, 0], 2 * cases[:, 1], -cases[:, 0] - cases[:, 1]], axis=1)
    expected = fatigue.evaluate(explicit, fatigue.material("C60E-T"), "dang-van")[
        "dang-van"
    ].equivalent_stress
    assert list(pandas.read_csv("fatigue-results/results.csv")["dang-van"]) == pytest.approx(
        expected, rel=1e-5
    )

    Path("loads.csv").write_text("a,b\n0,1\n2,0\n")
    assert "after its file" in command(
        "run pull.csv twist.csv --channels loads.csv --material C60E-T", status=2
    )


def test_residual_field_has_its_own_unit(command, summary, twisted):
    Path("fit.csv").write_text("node,sxx,syy,szz,sxy,syz,sxz\n9,3e8,0,0,0,0,0\n4,0,0,0,0,0,0\n")
    command("run in.csv --material C60E-T --criteria crossland --residual fit.csv --residual-unit Pa")
    factor = summary()["criteria"]["crossland"]["safety_factor"]
    assert factor == pytest.approx((360 - 100 * CROSSLAND_SLOPE) / 180, rel=1e-4)


def test_residual_profile_and_field_agree_on_a_wheel(command, summary, wheel):
    base = f"{WHEEL} --material C60E-T --criteria crossland"
    command(base)
    plain = summary()["criteria"]["crossland"]["max"]
    Path("profile.csv").write_text("depth (mm);hoop (MPa);axial (MPa)\n0;0;-300\n500;0;-300\n")
    nodes = pandas.read_csv(wheel)[["node"]].assign(sxx=0, syy=0, szz=-300, sxy=0, syz=0, sxz=0)
    nodes.to_csv("field.csv", index=False)
    for file in ("profile.csv", "field.csv"):
        command(f"{base} --residual {file}")
        assert summary()["criteria"]["crossland"]["max"] == pytest.approx(
            plain - 100 * CROSSLAND_SLOPE, rel=1e-4
        )


def test_hardened_wheel_is_weakest_at_the_boundary(command, summary, wheel):
    base = f"{WHEEL} --material Rm=300 --case-material C60E-T --criteria dang-van-mod --case-depth"
    command(f"{base} 1.37")
    assert summary()["criteria"]["dang-van-mod"]["depth"] == 1.37
    command(f"{base} {summary()['smallest_case_depth']}")
    assert summary()["verdict"]["safety_factor"] == pytest.approx(1, abs=0.01)


def test_duty_gives_a_life_in_kilometres(command, summary, twisted):
    Path("duty.csv").write_text("name,share (%),scale\nfull,20,2.25\nempty,80,1\n")
    command("run in.csv --material 30CrNiMo8 --criteria crossland --duty duty.csv --cycle-length 2000")
    cycles = 10 ** ((2.791 - math.log10(405)) / 0.034) / 0.2
    life = summary()["life"]
    assert (life["cycles"], life["km"]) == pytest.approx((cycles, cycles * 0.002), rel=1e-3)
    assert Path("fatigue-results/damage.png").exists()
