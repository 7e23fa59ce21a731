"""Channels and counting from the command line. The loads are torsion, whose lives have a closed form."""

import json
import runpy
import shlex

import numpy as np
import pytest
from typer.testing import CliRunner

from fatigue.checks.model.channels import apply_channels
from fatigue.cli.app import build_app
from fatigue.examples import catalogue
from fatigue.loading.superposition import duration
from readers.errors import InputError
from readers.formats.channels.reading import open_recording
from readers.reading import open_field


def cycles(amplitude):
    return 10 ** ((2.791 - np.log10(amplitude)) / 0.034)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    header = "node,x,y,z,sxx,syy,szz,sxy,syz,sxz\n"
    (tmp_path / "twist.csv").write_text(header + "1,0,0,0,0,0,0,100,0,0\n2,1,0,0,0,0,0,10,0,0\n")
    (tmp_path / "pull.csv").write_text(header + "1,0,0,0,1,0,0,0,0,0\n2,1,0,0,1,0,0,0,0,0\n")
    rows = "".join(f"{500 * at},{torque},0,7\n" for at, torque in enumerate([8000, -8000, 7600, -7600]))
    (tmp_path / "rig.csv").write_text("time (ms),Drive (N m),pull (kN),spare\n" + rows)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def paired(folder, files, channels="rig.csv", **options):
    return apply_channels(
        files, folder / channels, lambda paths: open_field(paths, folder / "work"), **options
    )


@pytest.mark.parametrize("load", ["2kNm", "2000", "2000 N m"])
def test_channels_are_selected_by_name_and_scaled_to_the_unit_load(folder, load):
    field = paired(
        folder, ["twist.csv", "pull.csv"], chosen={"Twist.csv": "drive"}, unit_loads={"twist": load}
    )
    assert field.stress[0][:, 3] == pytest.approx([400, -400, 380, -380])
    assert duration(field) == 2 and not field.warnings
    assert "2000 N m of Drive" in field.assumptions[-1] and "1 kN of pull" in field.assumptions[-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, 'as in --channel "twist=Drive"'),
        ({"chosen": {"twits": "Drive"}}, "names the cases twits"),
        ({"chosen": {"twist": "Driv"}}, "Did you mean 'Drive'"),
        ({"chosen": {"twist": "Drive"}, "unit_loads": {"twist": "1kN"}}, "which is in N m"),
        ({"chosen": {"twist": "Drive"}, "unit_loads": {"twist": "0"}}, "not zero"),
        ({"chosen": {"twist": "Drive"}, "unit_loads": {"twit": "1"}}, "Did you mean 'twist'"),
    ],
)
def test_a_doubtful_pairing_is_refused(folder, options, message):
    with pytest.raises(InputError, match=message):
        paired(folder, ["twist.csv"], **options)


def test_a_unit_case_without_a_channel_is_not_dropped(folder):
    (folder / "other.csv").write_text((folder / "pull.csv").read_text())
    with pytest.raises(InputError):
        paired(folder, ["twist.csv", "other.csv"], chosen={"twist": "Drive"})


def test_a_file_named_after_a_recorded_channel_selects_it_with_a_warning(folder, root):
    (folder / "twist.csv").rename(folder / "torque.csv")
    field = paired(folder, ["torque.csv"], root / "examples/measured-shaft/shift.rsp")
    assert "Bending moment, Speed" in field.warnings[0] and duration(field) == pytest.approx(24576 * 0.05)


def test_a_counted_duty_against_a_required_life(folder):
    (folder / "duty.csv").write_text("share,scale\n0.25,1\n0.75,0.5\n")
    line = (
        "run twist.csv --channels rig.csv --channel twist=Drive --unit-load twist=2kNm --duty duty.csv "
        "--material 30CrNiMo8 --criteria dang-van-mod --count --allowed-damage 0.5 --cycle-length 4000 "
        "--required-life 1e6passes --fail-below 1"
    )
    outcome = CliRunner().invoke(build_app(), line.split(), catch_exceptions=False)
    summary = json.loads((folder / "fatigue-results/summary.json").read_text())
    passes = 0.5 / (0.25 * (1 / cycles(400) + 1 / cycles(380)))
    found = [summary["life"][unit] for unit in ("passes", "hours", "km")]
    assert found == pytest.approx([passes, passes * 2 / 3600, passes * 0.004], rel=1e-4)
    assert outcome.exit_code == 1 and summary["proofs"][0]["met"] is False and not summary["warnings"]


def test_the_example_runs_from_its_generated_recording_to_the_report(tmp_path, root, monkeypatch):
    runpy.run_path(root / "examples/measured-shaft/make_shift.py")["main"](tmp_path / "again.rsp")
    made, shipped = (
        open_recording(path).select(["#1", "#2"]).values
        for path in (tmp_path / "again.rsp", root / "examples/measured-shaft/shift.rsp")
    )
    assert np.abs(made - shipped).max() < 0.2
    monkeypatch.chdir(root)
    words = [*shlex.split(catalogue()["measured-shaft"].command), "--out", str(tmp_path / "out")]
    assert CliRunner().invoke(build_app(), words, catch_exceptions=False).exit_code == 0
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert all(
        text in page
        for text in ("Haibach", "40 %", "not against experiments", "Safety factor with the whole history")
    )
    for name in ("damage.png", "rainflow-matrix.png", "spectrum.png", "damage-in-time.png"):
        assert (tmp_path / "out" / name).exists(), name
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    loops = np.loadtxt(tmp_path / "out/loops.csv", delimiter=",", skiprows=1, encoding="utf-8-sig")
    assert loops[:, -1].sum() * summary["life"]["passes"] == pytest.approx(1)
    assert summary["counting"]["haibach_life"]["passes"] < summary["life"]["passes"]
