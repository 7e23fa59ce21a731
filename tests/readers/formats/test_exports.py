"""Every real export either reads or is refused with what to do instead."""

import re

import numpy as np
from numpy.testing import assert_allclose

from readers.reading import read
from tests.readers.samples import refusal

NO_TENSOR = r".*\.inp|abapy_S11.*|.*_prin\.txt|shell_stress_.*|two_cubes_.*\.txt"


def test_every_file(shared):
    # odb_access holds what Abaqus's Python returns, for the tests of the export script.
    paths = sorted(path for path in (shared / "exports").glob("*/*") if path.parent.name != "odb_access")
    assert len(paths) > 50
    for path in paths:
        if re.fullmatch(NO_TENSOR, path.name):
            assert re.search(rf"{path.name}: there is no stress tensor .* It has .+\. \w+ ", refusal(path))
        else:
            field = read(path)
            assert field.stress.shape[2] == 6 and np.isfinite(field.stress).all(), path
            assert not any("Shear strains" in warning for warning in field.warnings), path


def test_paraview_csv(shared):
    field = read(shared / "exports/paraview_csv/Hertzian_fem.excerpt.csv", ids=498)
    # As the file spells that row.
    assert_allclose(field.stress[0, 0], [-0.164797, -2.94546, 0, 0.405489, 0, 0])
