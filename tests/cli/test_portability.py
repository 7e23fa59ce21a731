"""The causes of faults on Windows, as far as Linux can show them, and the meaning of status 1."""

import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from fatigue.output import folder

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and POSIX permissions")


@pytest.fixture
def run(root, blank_pictures):
    return f"run {root}/examples/wheel.csv --material C60E-T --roll-about z --centre 0,200,0"


def test_results_are_written_in_a_folder_with_ordinary_permissions(command, run, monkeypatch):
    modes, write = [], folder._write_files

    def watched(study, draft):
        modes.append(draft.stat().st_mode)
        return write(study, draft)

    monkeypatch.setattr(folder, "_write_files", watched)
    command(run)
    Path("ordinary").mkdir()
    assert list(map(stat.S_IMODE, modes)) == [stat.S_IMODE(Path("ordinary").stat().st_mode)]


@pytest.mark.parametrize("status", [0, 2])
def test_no_file_is_open_or_mapped_when_its_folder_is_removed(command, run, monkeypatch, status):
    in_use, remove = {}, shutil.rmtree

    def watched(path, **options):
        names = [os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()]
        names += Path("/proc/self/maps").read_text().splitlines()
        in_use[Path(path).name] = [name for name in names if str(Path(path).resolve()) in name]
        remove(path, **options)

    def refuse(study, draft):
        raise folder.InputError("refused after the evaluation")

    monkeypatch.setattr(shutil, "rmtree", watched)
    if status:
        monkeypatch.setattr(folder, "_write_files", refuse)
    command(run, status)
    assert in_use[".fatigue-work"] == []


@pytest.mark.parametrize(("fault", "status"), [("EOFError", 3), ("SystemExit(1)", 3), ("None", 1)])
def test_only_a_missed_factor_gives_status_1(root, tmp_path, fault, status):
    script = f"""
from fatigue.cli import app
from fatigue.cli import terminal
def miss(message, miss=terminal._miss, fault={fault}):
    if fault:
        raise fault
    miss(message)
terminal._miss = miss
app.main()
"""
    line = f"rating-life examples/variable-duty.toml --fail-below 100 --out {tmp_path}".split()
    done = subprocess.run([sys.executable, "-c", script, *line], cwd=root, capture_output=True)
    assert done.returncode == status, done.stderr
