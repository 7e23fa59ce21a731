"""Release 1.0's interface, recorded from that release. A later one may add to it, and nothing else."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import fatigue
from fatigue.cli.app import build_app
from fatigue.criteria.table import CRITERIA
from fatigue.examples import catalogue
from tests.stored import interface

FROZEN = json.loads((Path(__file__).parent / "interface_1_0.json").read_text(encoding="utf-8"))


def test_names():
    assert set(FROZEN["names"]) <= set(fatigue.__all__)
    assert all(callable(getattr(fatigue, name)) for name in fatigue.__all__)


@pytest.mark.parametrize("name", FROZEN["arguments"])
def test_arguments(name):
    before, now = FROZEN["arguments"][name], interface.arguments(name)
    assert {key: now.get(key) for key in before} == before
    assert [key for key in now if key not in before and now[key][1] == "required"] == []


@pytest.mark.parametrize("command", FROZEN["flags"])
def test_flags(command):
    assert FROZEN["flags"][command].items() <= interface.flags()[command].items()


@pytest.mark.parametrize("command", FROZEN["case_keys"])
def test_case_keys(command):
    assert set(FROZEN["case_keys"][command]) <= set(interface.case_keys(interface.CASES[command]))


def test_reading_options_criteria_and_materials():
    assert set(FROZEN["read_options"]) <= set(interface.read_options())
    assert set(FROZEN["criteria"]) <= set(CRITERIA)
    for name, limits in FROZEN["materials"].items():
        steel = fatigue.material(name)
        assert [steel.bending_limit, steel.torsion_limit] == pytest.approx(limits, rel=1e-12)


def test_attributes(root):
    section = fatigue.roll(fatigue.read(root / "examples/wheel.csv"), about="z", centre=(0, 200, 0))
    result = fatigue.evaluate(np.arange(12.0).reshape(1, 2, 6), fatigue.material("C60E-T"))
    values = {
        "section": section,
        "result": result,
        "criterion": result["crossland"],
        "verdict": result.verdict,
        "study": fatigue.rating_life(root / "tests/stored/version_1/variable-duty.toml"),
        "Material": fatigue.Material,
    }
    for name, before in FROZEN["attributes"].items():
        assert set(before) <= interface.attributes(values[name]), name


@pytest.mark.parametrize("line", FROZEN["summary_keys"], ids=lambda line: line[:50])
def test_summary_keys(root, tmp_path, monkeypatch, worked_example, line):
    folder, examples = tmp_path, {example.command: name for name, example in catalogue().items()}
    # A specimen writes no results without --out.
    if line in examples and not line.startswith("specimen"):
        folder = worked_example(examples[line]) / "fatigue-results"
    else:
        monkeypatch.chdir(root)
        outcome = CliRunner().invoke(build_app(), [*shlex.split(line), "--out", str(folder)])
        assert outcome.exit_code == 0, outcome.output
    now = interface.key_paths(json.loads((folder / "summary.json").read_text(encoding="utf-8")))
    assert set(FROZEN["summary_keys"][line].split("|")) - now == set()
