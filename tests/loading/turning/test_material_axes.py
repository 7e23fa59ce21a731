"""A rigid motion changes no result. Expected values are those of the same history at rest."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fatigue
from fatigue.loading.superposition import portion
from fatigue.loading.transient import prepare
from tests.loading.rolling import meshes
from tests.loading.rolling.closed_forms import line_contact
from tests.loading.rolling.models import WHEEL, model
from tests.loading.transients import (
    STEEL,
    about_z,
    largest,
    moved,
    passing,
    printed,
    says,
    spun,
    strip,
)
from tests.mesh.grids import grid, joined

ANGLES = np.linspace(0, 360, 13)


def loaded(kind="hexahedron", counts=(3, 2, 2), steps=13, seed=0, shift=0.0):
    """Random stresses about a mean, with strains and elastic displacements."""
    random = np.random.default_rng(seed)
    field = grid(kind, counts, lambda places: places * [30, 10, 8] + shift)
    stress = random.normal(0, 80, (field.point_count, steps, 6)) + random.normal(0, 150, 6)
    strain = (1.3 * stress - 0.3 * stress[..., :3].sum(axis=2, keepdims=True) * (np.arange(6) < 3)) / 210e3
    displacement = np.einsum("sij,pj->psi", random.normal(0, 1e-3, (steps, 3, 3)), field.coordinates)
    return replace(field, stress=stress, strain=strain, displacement=displacement)


def tumbling(field, seed):
    random = np.random.default_rng(seed)
    turns = Rotation.from_rotvec(random.normal(0, 10.0 ** -(seed % 4), (field.step_count, 3)) * 2)
    return moved(field, turns.as_matrix(), random.normal(0, 50, (field.step_count, 3)))


@pytest.mark.parametrize("seed", range(8))
def test_any_rigid_motion_changes_no_result(seed):
    kind, counts = [("hexahedron", (3, 2, 2)), ("tetra10", (2, 1, 1)), ("quad8", (3, 2))][seed % 3]
    field = loaded(kind, counts, seed=seed)
    field = replace(field, mesh=None) if seed > 4 else field
    turned = tumbling(field, seed)
    turned = replace(turned, stress=printed(turned.stress), displacement=printed(turned.displacement))
    expected, found = fatigue.evaluate(field, STEEL), fatigue.evaluate(turned, STEEL)
    for name in expected:
        assert found[name].equivalent_stress == pytest.approx(expected[name].equivalent_stress, rel=2e-3), (
            name
        )
    unturned = fatigue.evaluate(replace(turned, displacement=None), STEEL, "crossland")["crossland"]
    assert unturned.equivalent_stress != pytest.approx(expected["crossland"].equivalent_stress, rel=2e-3)


def test_rounded_displacements_of_a_wheel_that_has_gone_far_do_no_harm():
    field = passing(strip(length=3), tilt=WHEEL, constant=np.array([300, 90, 0, 0, 0, 0]))
    far = moved(field, about_z(np.linspace(0, 200, field.step_count)), [3000, 0, 0])
    found = prepare(replace(far, displacement=printed(far.displacement)))
    assert abs(np.asarray(found.stress) - np.asarray(prepare(field).stress)).max() < 2


@pytest.mark.parametrize("name", ["turning_ring.frd", "turning_by_coordinates.csv"])
def test_a_shrink_fit_that_turns_has_no_amplitude(root, name):
    result = fatigue.evaluate(fatigue.read(root / "tests/loading/data" / name), STEEL, "crossland")
    assert result["crossland"].shear_part.max() < 0.01
    assert says(result.field.assumptions, "rotates by up to 90°")
    assert not says(result.warnings, "directions rotate")


def bent(kind, counts, curvatures):
    """A strip bent into arcs, with a constant stress along its fibres."""
    field = grid(kind, counts, lambda places: places * [100, 1, 1])
    x, y, z = field.coordinates.T[:, :, None]
    angle, radius = x * curvatures, 1 / curvatures
    now = np.stack(
        [(radius - y) * np.sin(angle), radius - (radius - y) * np.cos(angle), z + 0 * angle], axis=2
    )
    stress = np.broadcast_to([300.0, 0, 0, 0, 0, 0], (*angle.shape, 6))
    turns = about_z(np.degrees(angle)).reshape(*angle.shape, 3, 3)
    return replace(field, stress=spun(stress, turns), displacement=now - field.coordinates[:, None]), stress


@pytest.mark.parametrize(("kind", "counts"), [("quad8", (20, 1)), ("hexahedron20", (20, 1, 1))])
def test_a_body_that_bends_is_followed_point_by_point(kind, counts):
    field, stress = bent(kind, counts, np.linspace(1e-4, 0.015, 5))
    for variant in (field, tumbling(field, 4)):
        found = prepare(variant)
        assert np.asarray(found.stress) == pytest.approx(stress, abs=0.3)
        assert says(found.assumptions, "deformation gradient")
    assert says(prepare(replace(field, mesh=None)).warnings, "do not move as one rigid body")


@pytest.mark.parametrize("tip", [0.05, 30.0])
def test_displacements_of_a_linear_run_change_nothing(tip):
    """Bernoulli's cantilever, once with a real deflection and once under an enormous unit load."""
    field = grid("quad8", (10, 2), lambda places: places * [100, 4, 0] - [0, 2, 0])
    x, y, _ = field.coordinates.T / 100
    shape = np.column_stack([-y * (3 * x - 1.5 * x**2), 1.5 * x**2 - 0.5 * x**3, 0 * x])
    load = np.array([0, 1, 0, -0.5])[:, None]
    field = replace(field, stress=np.outer(1e4 * y * (x - 1), [1, 0, 0, 0, 0, 0])[:, None] * load)
    found = fatigue.evaluate(replace(field, displacement=tip * shape[:, None] * load), STEEL)
    assert largest(found) == pytest.approx(largest(fatigue.evaluate(field, STEEL)), rel=1e-4)


@pytest.mark.parametrize("told_by", ["mesh", "parts", "motion"])
def test_each_body_has_its_own_rotation(told_by):
    still, wheel = loaded(counts=(4, 3, 3)), loaded(counts=(4, 3, 3), seed=1, shift=[0, 10.5, 0])
    turning = moved(wheel, about_z(ANGLES / 4))
    both = replace(joined(still, turning), displacement=np.vstack([still.displacement, turning.displacement]))
    both = replace(
        both, mesh=both.mesh if told_by == "mesh" else None, parts=both.parts if told_by == "parts" else None
    )
    expected = np.vstack([prepare(still).stress, prepare(wheel).stress])
    assert np.asarray(prepare(both).stress) == pytest.approx(expected, abs=1e-6)


def test_points_on_one_radius_turn_in_their_plane():
    field = loaded()
    line = fatigue.StressField(stress=field.stress[:3], coordinates=np.outer([20, 25, 30], [1.0, 0, 0]))
    found = prepare(moved(line, about_z(ANGLES)))
    assert np.asarray(found.stress) == pytest.approx(line.stress, abs=1e-6)
    assert says(found.warnings, "on one line")


def test_nothing_is_turned_twice():
    rest = replace(loaded(), displacement=None)
    turning = moved(rest, about_z(ANGLES))
    every = np.ones(rest.point_count, dtype=bool)
    by_solver = prepare(replace(rest, displacement=turning.displacement, corotated=every))
    assert np.array_equal(by_solver.stress, rest.stress)
    assert says(by_solver.assumptions, "already rotate")
    # CalculiX: the stress is in fixed axes, and Green's strain in the material's.
    mixed = prepare(replace(turning, strain=rest.strain, strain_corotated=every))
    assert np.asarray(mixed.strain) == pytest.approx(rest.strain)
    assert np.asarray(prepare(prepare(turning)).stress) == pytest.approx(rest.stress)
    assert prepare(replace(turning, strain=rest.strain)).strain is None


def test_a_mix_of_oriented_and_plain_solids_is_turned_point_by_point():
    rest = replace(loaded(), displacement=None, strain=None)
    turning, oriented = moved(rest, about_z(ANGLES)), np.arange(rest.point_count) % 2 == 0
    stress = np.where(oriented[:, None, None], rest.stress, turning.stress)
    found = prepare(replace(turning, stress=stress, corotated=oriented, local_axes=True))
    assert np.asarray(found.stress) == pytest.approx(rest.stress)
    assert says(found.assumptions, f"At {oriented.sum()} points the solver's axes already rotate")


def test_rotating_bending_keeps_its_amplitude_and_does_not_hide_a_press_fit():
    turns, around = about_z(np.arange(24) * 15), about_z(np.arange(12) * 30)
    places = around[:, :, 0] * 10
    stress = spun(np.tile([0.0, 200, 0, 0, 0, 0], (12, 24, 1)), around[:, None])
    stress[..., 2] = 20 * np.einsum("sij,pj->psi", turns, places)[..., 1]
    shaft = moved(fatigue.StressField(stress=stress, coordinates=places), turns)
    result = fatigue.evaluate(shaft, STEEL, "crossland")
    assert result["crossland"].shear_part == pytest.approx(200 / np.sqrt(3))
    assert not says(result.warnings, "directions rotate")
    assert says(prepare(replace(shaft, displacement=None)).warnings, "directions rotate")


def test_local_axes_are_not_turned_in_silence():
    found = prepare(replace(moved(loaded(), about_z(ANGLES)), local_axes=True))
    assert says(found.warnings, "could not be transformed")


def test_a_worker_gets_only_its_own_points():
    stress = prepare(moved(loaded(counts=(8, 8, 8)), about_z(ANGLES))).stress
    sent = pickle.dumps(portion(stress, slice(5, 9)))
    assert np.array_equal(pickle.loads(sent)(), np.asarray(stress)[5:9])
    assert len(sent) < np.asarray(stress).nbytes / 20


def hoop():
    at_rest = np.broadcast_to([400.0, 0, 0, 0, 0, 0], (1, len(ANGLES), 6))
    return fatigue.StressField(
        stress=spun(at_rest, about_z(ANGLES)), times=ANGLES / 720, parts=np.array(["A"])
    )


@pytest.mark.parametrize("motion", [{"angles": ANGLES}, {"speed": 120}, {"speed": 120, "parts": "A"}])
def test_a_stated_rotation_follows_the_advice_of_the_warning(motion):
    assert says(fatigue.evaluate(hoop(), STEEL).warnings, "--turn-about")
    result = fatigue.evaluate(fatigue.turn(hoop(), about="z", **motion), STEEL)
    assert result["crossland"].shear_part[0] < 1e-9
    assert not says(result.warnings, "directions rotate")
    assert says(
        fatigue.evaluate(fatigue.turn(hoop(), about="-z", **motion), STEEL).warnings, "Check the rotation"
    )


@pytest.mark.parametrize(
    "components",
    [
        lambda t: {3: np.sin(t)},
        lambda t: {3: np.cos(6 * t)},
        lambda t: {0: np.sin(t), 3: np.cos(t) / 2},
        lambda t: {0: 4 + 0 * t, 3: np.sin(t)},
    ],
    ids=["torsion", "torsion in two steps", "out of phase", "torsion with a mean"],
)
def test_specimen_loads_do_not_look_like_turning(components):
    history = np.zeros((1, len(ANGLES), 6))
    for index, values in components(np.radians(ANGLES)).items():
        history[0, :, index] = 100 * values
    assert prepare(fatigue.StressField(stress=history)).warnings == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "one of --turn-angles"),
        ({"angles": [0, 10]}, "each of the 13 steps"),
        ({"speed": float("nan")}, "finite angle"),
        ({"speed": 1, "parts": "B"}, "unknown part 'B'"),
    ],
)
def test_unusable_rotation(options, message):
    with pytest.raises(fatigue.InputError, match=message):
        fatigue.turn(hoop(), about="z", **options)


def test_a_displacement_that_is_no_number_is_refused():
    field = loaded()
    field.displacement[4, 2, 1] = np.nan
    with pytest.raises(fatigue.InputError, match="point 5"):
        prepare(field)


def test_one_step_of_a_wheel_that_has_turned_can_be_rolled():
    wheel = model(meshes.plane("quad"), line_contact)
    turned = replace(wheel, field=moved(wheel.field, about_z([70]), [500, 0, 0]))
    assert turned.roll().stress == pytest.approx(wheel.roll().stress, abs=1e-3)
