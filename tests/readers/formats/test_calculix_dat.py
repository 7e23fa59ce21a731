"""The fixtures were written by CalculiX 2.20; see test_frd.py."""

import numpy as np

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
