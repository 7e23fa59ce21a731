"""Databases for the stand-in odbAccess, and the interpreters that stand in for Abaqus's."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from tests.readers.solver_cube import CORNERS, ENGINEERING, NODES, STRESS, XZ_FIRST

STAND_IN = Path(__file__).with_name("stand_in")
SCRIPTS = Path(__file__).parents[2] / "readers" / "formats" / "solver_scripts"
MOVES = np.random.default_rng(0).integers(1, 99, (8, 2, 3)) / 3


@cache
def python27():
    """Return a Python 2.7 that has numpy, from the path or from pyenv."""
    for python in filter(
        None, [shutil.which("python2.7"), *Path.home().glob(".pyenv/versions/2.7*/bin/python")]
    ):
        # What is on the path may be a launcher script, which would not work once a test has changed the path.
        asked = [python, "-E", "-c", "import numpy, sys; print(sys.executable)"]
        if not (done := subprocess.run(asked, capture_output=True, text=True)).returncode:
            return done.stdout.strip()
    return None


def interpreter(version):
    return sys.executable if version == 3 else python27() or pytest.skip("there is no Python 2.7 with numpy")


def run_script(name, *arguments, version=3):
    command = [interpreter(version), "-B", SCRIPTS / name, *arguments]
    return subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(STAND_IN)}, capture_output=True, text=True
    )


def block(name, data, position="ELEMENT_NODAL", instance="CUBE-1", **more):
    """`data` is in our order of components, and is stored in Abaqus's."""
    data, labels = np.asarray(data), {"nodes": NODES, "elements": [7] * 8}
    if data.shape[1] == 6:
        data, labels["components"] = (
            data[:, XZ_FIRST],
            [name + ij for ij in ("11", "22", "33", "12", "13", "23")],
        )
    if position == "NODAL":
        del labels["elements"]
    return {"instance": instance, "position": position, "data": data} | labels | more


def cube_fields(step):
    return {
        "S": [block("S", STRESS[:, step])],
        "LE": [block("LE", 3 * ENGINEERING[:, step])],
        "EE": [block("EE", ENGINEERING[:, step])],
        "PEEQ": [block("PEEQ", np.full((8, 1), step / 4))],
        "U": [
            block("U", MOVES[::-1, step], "NODAL", nodes=NODES[::-1], double=True),
            block("U", [[9, 9, 9]], "NODAL", None, nodes=[11]),
        ],
        "RF": [block("RF", MOVES[:, step], "NODAL")],
    }


def instance(name="CUBE-1", kind="C3D8R", **more):
    nodes = [[node, *place] for node, place in zip(NODES.tolist(), CORNERS.tolist(), strict=True)]
    return {"name": name, "nodes": nodes, "elements": [[7, kind, "solid < STEEL >", NODES]]} | more


def step(fields, name="Step-1", start=0.0, domain="TIME", procedure="*STATIC"):
    frames = [{"value": index / max(len(fields) - 1, 1), "fields": own} for index, own in enumerate(fields)]
    return {"name": name, "start": start, "domain": domain, "procedure": procedure, "frames": frames}


def database(path, steps=None, instances=None, **more):
    steps = steps or [step([cube_fields(0), cube_fields(1)])]
    held = {"instances": instances or [instance(sets={"TOP": NODES[4:]})], "steps": steps} | more
    path.write_bytes(b"HKSRD0\0" + json.dumps(held, default=np.ndarray.tolist).encode())
    return path


def exported(path, *arguments, version=3):
    finished = run_script("odb_export.py", path, *arguments, version=version)
    assert not finished.returncode, finished.stderr
    return path.with_name(path.name + ".npz")
