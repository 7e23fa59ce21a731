import contextlib
import gc
import os
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

# The tests run in the conditions that the command sets for itself; see `fatigue.cli.app.main`.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)


def pytest_collection_modifyitems(items):
    """Start the longest tests first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: item.path.parent.name not in ("validation", "compiler"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party files beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def worked_example(tmp_path_factory):
    """Write an example, run the command that this prints, and return the folder. Do not change the folder.

    Each example takes seconds, so all tests and all worker processes share one run of it.
    """
    from typer.testing import CliRunner

    from fatigue.cli.app import build_app

    base = tmp_path_factory.getbasetemp()
    finished = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "examples"
    finished.mkdir(exist_ok=True)

    def printed(arguments):
        outcome = CliRunner().invoke(build_app(), arguments, catch_exceptions=False)
        assert outcome.exit_code == 0, outcome.output
        # A picture that fails is only a warning.
        assert "could not be made" not in outcome.output
        return outcome.output

    def run(name):
        if not (finished / name).exists():
            folder = tmp_path_factory.mktemp(name)
            with contextlib.chdir(folder):
                line = printed(["example", name, "--out", "my cases"]).splitlines()[-1]
                printed(shlex.split(line.removeprefix("fatigue ")))
            # Another worker may have finished the same example meanwhile.
            with contextlib.suppress(OSError):
                folder.rename(finished / name)
        return finished / name

    return run


@pytest.fixture
def blank_pictures(monkeypatch):
    """Save the seconds that a report takes to draw, in a test that does not look at its pictures."""
    from PIL import Image

    from fatigue.output import report

    section = report._section

    def blank(study, item, folder):
        if isinstance(item, report.Figure):
            item = replace(item, draw=lambda: [Image.new("RGB", (1, 1))])
        return section(study, item, folder)

    monkeypatch.setattr(report, "_section", blank)
