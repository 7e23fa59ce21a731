import json
import re

import meshio
import numpy as np
import pandas
import pytest
from PIL import Image

import fatigue
from fatigue.analysis.exhibits import Curve, LinePlot, Table
from fatigue.output import report
from fatigue.output.folder import STANDARD_FILES
from tests.loads import torsion

STEEL = fatigue.material("C60E-T")
HOSTILE = '=<script>alert(1)</script> $\\frac$ [red] "ż",\x1b[2J'


def result(amplitudes=(90, 180, 0), **more):
    field = fatigue.StressField(stress=torsion(amplitudes), ids=np.array([5, 80, 13]), **more)
    return fatigue.evaluate(field, STEEL, ["crossland", "dang-van"])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_file_holds_the_result(tmp_path):
    found = result(coordinates=np.eye(3), parts=np.array(["a", "b", "a"]))
    fatigue.write(found, tmp_path)
    assert set(contents(tmp_path)) == set(STANDARD_FILES)

    summary = json.loads((tmp_path / "summary.json").read_text())
    entry = summary["criteria"]["crossland"]
    assert (summary["format_version"], summary["version"]) == (1, fatigue.__version__)
    assert (entry["max"], entry["safety_factor"]) == pytest.approx((180, 2), rel=1e-5)
    assert (entry["point"], entry["location"], entry["part"]) == (80, [0, 1, 0], "b")

    frame = found.to_frame()
    pandas.testing.assert_frame_equal(fatigue.read_results(tmp_path / "results.h5"), frame)
    pandas.testing.assert_frame_equal(
        pandas.read_csv(tmp_path / "results.csv"), frame, check_dtype=False, atol=1e-6
    )
    mesh = meshio.read(tmp_path / "results.vtu")
    assert mesh.point_data["dang-van"] == pytest.approx([90, 180, 0], rel=1e-3)
    assert mesh.points == pytest.approx(np.eye(3))
    assert Image.open(tmp_path / "map.png").width > 1000
    assert not re.search(
        r"https?:|<script|<link", re.sub('"data:[^"]*"', "", (tmp_path / "report.html").read_text("utf-8"))
    )


def test_users_text_stays_text(tmp_path):
    exhibits = [
        Table(HOSTILE, [HOSTILE], [[HOSTILE]], HOSTILE, file_name="own.csv"),
        LinePlot(HOSTILE, "x", "y", [Curve(HOSTILE, [0, 1], [0, 1])]),
    ]
    found = result(parts=np.array([HOSTILE] * 3))
    fatigue.write(fatigue.Study(title=HOSTILE, result=found, warnings=[HOSTILE], exhibits=exhibits), tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script>" not in page and "\x1b" not in page and "&lt;script&gt;" in page
    assert pandas.read_csv(tmp_path / "results.csv")["part"][0] == "'" + HOSTILE
    assert pandas.read_csv(tmp_path / "own.csv").iloc[0, 0] == "'" + HOSTILE


def test_interrupted_write_leaves_the_earlier_results_whole(tmp_path, monkeypatch):
    fatigue.write(result(), tmp_path)
    before = contents(tmp_path)

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(report, "write_report", interrupt)
    with pytest.raises(KeyboardInterrupt):
        fatigue.write(result((1, 2, 3)), tmp_path)
    assert contents(tmp_path) == before


def test_only_our_own_files_are_replaced_or_removed(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    fatigue.write(result(), tmp_path)
    (tmp_path / "results.csv").write_text("edited")
    fatigue.write(fatigue.Study(title="No result"), tmp_path)
    assert set(contents(tmp_path)) == {"notes.txt", "results.csv", "summary.json", "report.html"}

    before = contents(tmp_path)
    with pytest.raises(ValueError, match=r"results\.csv would be overwritten"):
        fatigue.write(result(), tmp_path)
    assert contents(tmp_path) == before


def test_someone_elses_summary_is_not_replaced(tmp_path):
    (tmp_path / "summary.json").write_text('{"files": {}}')
    with pytest.raises(ValueError, match="would be overwritten"):
        fatigue.write(fatigue.Study(title="x"), tmp_path)


def test_unloaded_model_gives_valid_json(tmp_path):
    fatigue.write(result((0, 0, 0)), tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text())["verdict"]["safety_factor"] is None
