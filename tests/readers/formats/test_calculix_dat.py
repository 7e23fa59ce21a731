"""The fixtures were written by CalculiX 2.20; see test_frd.py."""

import numpy as np
import pytest

from readers.errors import InputError
from readers.reading import read
from tests.readers.solver_cube import BASE_STRAIN, BASE_STRESS, CALCULIX


def test_integration_points_give_hookes_stress():
    field = read([CALCULIX / "patch.dat", CALCULIX / "patch.inp"])
    steps = np.array([[1], [2]])
    np.testing.assert_allclose(field.stress, np.tile(steps * BASE_STRESS, (50, 1, 1)), rtol=1e-6)
    np.testing.assert_allclose(field.strain, np.tile(steps * BASE_STRAIN, (50, 1, 1)), rtol=1e-6)
    assert field.coordinates[0].tolist() == [0.5, 0.5, 0.5]
    assert (field.position, field.local_axes) == ("integration-point", False)
    assert field.format == "CalculiX .dat + Abaqus/CalculiX .inp"


def test_an_orientation_is_flagged():
    # The section's axes are y, -x and z.
    xx, yy, zz, xy, yz, xz = BASE_STRESS
    field = read(CALCULIX / "oriented.dat")
    np.testing.assert_allclose(field.stress[0, 0], [yy, xx, zz, -xy, -xz, yz], rtol=1e-6)
    assert field.local_axes


def with_first_heading(tmp_path, form):
    text = (CALCULIX / "patch.dat").read_text()
    heading = next(line for line in text.splitlines() if "stresses" in line)
    (tmp_path / "job.dat").write_text(text.replace(heading, form.format(heading), 1))
    return tmp_path / "job.dat"


def test_colour_codes_cost_no_step(tmp_path):
    field = read(with_first_heading(tmp_path, "\x1b[1;31m{}\x1b[0m"))
    np.testing.assert_array_equal(field.stress, read(CALCULIX / "patch.dat").stress)


@pytest.mark.parametrize("form", ["> {}", "[31m{}", "   {}", "{:.30}"])
def test_a_damaged_heading_is_refused(tmp_path, form):
    with pytest.raises(InputError, match=r"line 2: the heading .* cannot be read"):
        read(with_first_heading(tmp_path, form))
