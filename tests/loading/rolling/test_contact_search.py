"""Finding the contact: other peaks, other bodies, and options that do not fit the model."""

from functools import cache

import numpy as np
import pytest

from readers.errors import InputError
from tests.loading.rolling import meshes
from tests.loading.rolling.closed_forms import PRESSURE, driven, line_contact
from tests.loading.rolling.models import RADIUS, error, joined, model


@cache
def wheel():
    return model(meshes.plane(), line_contact)


def rail_under_wheel(gap=0.0):
    """A rail with half the wheel's stress, so that the two cannot be confused."""
    rail = model(meshes.plane(seed=3), lambda *place: line_contact(*place) / 2, tilt=None)
    return rail.changed(
        coordinates=rail.field.coordinates * [1, -1, 1] - [0, RADIUS + gap, 0],
        stress=rail.field.stress * [1, 1, 1, -1, -1, 1],
    )


def test_wheel_and_rail_in_one_mesh_are_told_apart_by_their_paths():
    about = joined(wheel(), rail_under_wheel()).roll()
    along = joined(rail_under_wheel(), wheel()).roll()
    assert error(about, line_contact) < 0.003
    assert error(along, lambda *place: line_contact(*place) / 2) < 0.003
    assert "separate bodies" in about.warnings[0]


def test_wheel_and_rail_in_one_cloud_are_refused():
    with pytest.raises(InputError, match="two bodies"):
        joined(wheel(), rail_under_wheel()).cloud().roll()


def test_two_parts_are_refused_by_name():
    parts = np.repeat(["WHEEL", "RAIL"], wheel().field.point_count)
    with pytest.raises(InputError, match=r"RAIL, WHEEL.*--part"):
        joined(wheel(), rail_under_wheel(), parts=parts).roll()


def test_material_facing_the_surface_from_afar_is_not_the_surface():
    rolled = joined(wheel(), rail_under_wheel(gap=20)).cloud().roll()
    assert error(rolled, line_contact) < 0.01


@pytest.mark.parametrize("as_cloud", [False, True])
def test_constraint_is_not_mistaken_for_the_contact(as_cloud):
    mesh = meshes.plane("quad", size=0.1)
    solution = model(mesh, line_contact)
    hub = np.linalg.norm(mesh[0] - [8, 0, 15], axis=1).argmin()
    solution.field.stress[hub, 0, :2] = -3 * PRESSURE
    rolled = (solution.cloud() if as_cloud else solution).roll()
    assert error(rolled, line_contact) < 0.015
    assert all(f"node {solution.field.ids[hub]} " in warning for warning in rolled.warnings)
    assert len(rolled.warnings) == 2
    assert rolled.stress[-1, :, 2].min() == pytest.approx(-3 * PRESSURE, rel=0.01)


def test_second_contact_is_reported_and_can_be_picked():
    def two_rollers(x, y, z):
        return line_contact(x, y, z) + 0.8 * line_contact(x - 20, y, z)

    mesh = meshes.lattice("quad", np.arange(-15, 35, 0.15), None, meshes.graded(0.15, 10))
    solution = model(mesh, two_rollers, tilt=None)
    first, second = solution.roll(), solution.roll(contact_near=(19, 0, 0))
    assert (first.coordinates[0, 0], second.coordinates[0, 0]) == pytest.approx((0, 20), abs=0.02)
    assert "--contact-near" in first.warnings[0]
    assert first.stress[0, first.travel > 10, 2].min() == pytest.approx(-0.8 * PRESSURE, rel=0.02)


@pytest.mark.parametrize(
    "centre", [(0, -RADIUS, 0), (0, 20, 0), (0, -10, 0), (2, 0, 0), (0, -120, 0), (60, -60, 0)]
)
def test_wrong_centre_is_refused_with_the_right_one(centre):
    with pytest.raises(InputError, match=r"--centre.*with its centre at 0,0,0\."):
        wheel().cloud().roll(centre=centre)


def test_slightly_wrong_centre_is_warned_of():
    assert "leaves the rolling path" in wheel().roll(centre=(0.2, 0, 0)).warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"about": "x"}, "give --roll-about 0,0,1"),
        ({"along": "x"}, "leaves the rolling path"),
        ({"along": "y"}, "No contact was found"),
        ({"along": "z"}, "leaves the model's plane"),
    ],
)
def test_wrong_axis_in_a_plane(options, message):
    with pytest.raises(InputError, match=message):
        wheel().roll(**{"about": None, "centre": None, **options})


@pytest.mark.parametrize(
    "options", [{"about": "x"}, {"about": "y"}, {"along": "x"}, {"along": "y"}, {"along": "z"}]
)
def test_wrong_axis_in_a_solid(options):
    x = meshes.both_ways(meshes.graded(0.2, 20, growth=2))
    mesh = meshes.lattice("hexahedron", x, np.linspace(-20, 20, 21), meshes.graded(0.2, 8, growth=2), shake=0)
    with pytest.raises(InputError, match="--roll-a"):
        model(mesh, line_contact).roll(**{"about": None, "centre": None, **options})


def test_half_of_a_driven_wheel_is_refused():
    with pytest.raises(InputError, match="not on a plane of symmetry"):
        model(meshes.plane(half=True), driven).roll()


@pytest.mark.parametrize("start", [-0.5, -0.2, 0.3])
def test_cut_beside_the_centre_is_refused(start):
    mesh = meshes.lattice("quad", start + meshes.graded(0.1, 20, fine=2), None, meshes.graded(0.1, 10))
    with pytest.raises(InputError, match="part of the pass is missing"):
        model(mesh, line_contact).roll()


def test_unresolved_or_absent_contact_is_refused():
    with pytest.raises(InputError, match="too narrow for its mesh"):
        model(meshes.plane("quad", size=1.2), line_contact).roll()
    with pytest.raises(InputError, match="Nothing is in compression"):
        wheel().changed(stress=0 * wheel().field.stress).roll()
