"""A copy of the kernels is run as an install. A file in a folder's place blocks it even for root."""

import os
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the folders differ elsewhere")

RUN = """
import numpy as np
from fatigue.kernels.compiler import cache
from fatigue.kernels.geometry import von_mises
peak = von_mises.peak_von_mises(np.array([[[7.0, 0, 0, 0, 0, 0]]]))[0]
print(round(peak, 6), len(von_mises._peak_von_mises.stats.cache_hits), cache.cache_folder())
"""


@pytest.fixture
def install(root, tmp_path):
    skipped = shutil.ignore_patterns("__pycache__")
    shutil.copytree(root / "fatigue" / "kernels", tmp_path / "fatigue" / "kernels", ignore=skipped)
    shutil.copytree(root / "readers", tmp_path / "readers", ignore=skipped)
    for package in ("fatigue", "readers"):
        (tmp_path / package / "__init__.py").write_text("")
    (tmp_path / "temporary").mkdir()
    return tmp_path


def run(install):
    environment = {"HOME": str(install / "home"), "TMPDIR": str(install / "temporary")}
    done = subprocess.run(
        [sys.executable, "-c", RUN], cwd=install, env=environment, capture_output=True, text=True
    )
    assert done.stderr == ""
    peak, hits, folder = done.stdout.strip().split(maxsplit=2)
    return float(peak), int(hits), folder.removeprefix(f"{install}/").split("/")[0]


def block(*paths):
    for path in paths:
        path.write_text("")


def test_a_change_to_a_callee_in_another_file_is_compiled(install):
    assert run(install) == (7.0, 0, "fatigue")
    tensors = install / "fatigue" / "kernels" / "geometry" / "tensors.py"
    tensors.write_text(tensors.read_text().replace("(_ROOT_THIRD / 2)", "(_ROOT_THIRD / 1)"))
    assert run(install) == (14.0, 0, "fatigue")


def test_a_read_only_install_caches_at_home(install):
    block(install / "fatigue" / "kernels" / "__pycache__")
    assert [run(install), run(install)] == [(7.0, 0, "home"), (7.0, 1, "home")]


def test_with_no_home_a_private_temporary_folder_serves_and_an_open_one_does_not(install):
    block(install / "fatigue" / "kernels" / "__pycache__", install / "home")
    assert [run(install), run(install)] == [(7.0, 0, "temporary"), (7.0, 1, "temporary")]
    (install / "temporary" / f"fatigue-{os.getuid()}").chmod(0o777)
    assert run(install) == (7.0, 0, "None")


def test_a_damaged_cache_is_compiled_and_saved_again(install):
    run(install)
    for pattern, kept in [("*.nbi", 0), ("*.nbi", 40), ("*.nbc", 0), ("*.nbc", 900)]:
        (file,) = install.rglob(pattern)
        file.write_bytes(file.read_bytes()[:kept])
        assert [run(install), run(install)] == [(7.0, 0, "fatigue"), (7.0, 1, "fatigue")], (pattern, kept)
