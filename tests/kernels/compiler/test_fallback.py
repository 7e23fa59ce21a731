"""A later numba may rename its private parts. Each is removed here, in a process of its own."""

import json
import subprocess
import sys

import numpy as np
import pytest

import fatigue

START = """
import json, numpy, numba
from numba.core import caching, codegen
{rename}
import fatigue
from fatigue.kernels.compiler import decorators
"""
# Together these use every kind of operation of `kernels.compiler`: lanes, doubles, shuffles and twins.
CRITERIA = ["crossland-sphere", "crossland-chord", "papadopoulos-2"]
EVALUATE = f"""
stress = numpy.random.default_rng(1).normal(0, 100, (3, 9, 6))
result = fatigue.evaluate(stress, fatigue.material("30CrNiMo8"), {CRITERIA})
print(json.dumps({{name: result[name].equivalent_stress.tolist() for name in result}}))
"""


def printed(root, rename, code):
    script = START.format(rename=rename) + code
    return subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, check=True).stdout


@pytest.mark.parametrize(
    ("rename", "used"),
    [("", True), ("del caching._CacheLocator", False), ("del caching.Cache._load_overload", False)],
)
def test_a_missing_name_is_noticed_before_anything_is_compiled(root, rename, used):
    assert printed(root, rename, "print(decorators.USES_INTERNALS)").strip() == str(used).encode()


def test_plain_njit_gives_the_same_numbers(root):
    plain = json.loads(printed(root, "del caching._SourceFileBackedLocatorMixin", EVALUATE))
    stress = np.random.default_rng(1).normal(0, 100, (3, 9, 6))
    usual = fatigue.evaluate(stress, fatigue.material("30CrNiMo8"), CRITERIA)
    assert list(plain) == list(usual)
    for name in usual:
        # The lanes may be narrower, so the two agree within the searches' accuracy and not to the bit.
        assert plain[name] == pytest.approx(usual[name].equivalent_stress, rel=1e-3), name
