"""The lane count depends on the processor, so the narrow build is run here whatever this machine has."""

import os
import subprocess
import sys

import numpy as np

from tests.criteria import histories
from tests.criteria.comparison import expected, tolerance

RUN = """
import sys
import numpy as np
from fatigue.criteria.table import compute
from fatigue.kernels.compiler.lanes import WIDTH
from tests.criteria.histories import constants
stress = np.load(sys.argv[1])
found = compute(sys.argv[2:], stress, None, constants(len(stress)))
print(WIDTH, *(x for v in found.values() for x in v.equivalent_stress))
"""


def test_a_processor_with_no_wide_registers_gives_the_slow_references_values(root, tmp_path):
    names = ["dang-van", "papadopoulos-1", "papadopoulos-2", "lagoda-macha"]
    random = np.random.default_rng(0)
    stress = np.concatenate([histories.harmonics(random, 1, steps=37), histories.plane_strain(random, 1)])
    np.save(tmp_path / "stress.npy", stress)
    done = subprocess.run(
        [sys.executable, "-c", RUN, tmp_path / "stress.npy", *names],
        cwd=root,
        env={**os.environ, "NUMBA_CPU_NAME": "generic"},
        capture_output=True,
        text=True,
        check=True,
    )
    width, *found = done.stdout.split()
    assert width == "8"
    for name, values in zip(names, np.array(found, float).reshape(-1, 2), strict=True):
        for value, history in zip(values, stress, strict=True):
            np.testing.assert_allclose(value, expected(name, history), rtol=tolerance(name))
