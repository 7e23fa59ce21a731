"""The shipped CalculiX solutions, beside one rolled step, Hertz's field and Johnson's shakedown limit."""

import runpy
from dataclasses import replace

import numpy as np
import pytest

import fatigue
from fatigue.loading.transient import prepare
from tests.loading.rolling.closed_forms import PRESSURE, line_contact
from tests.loading.transients import CONTACT_RULE, STEEL, largest, says


@pytest.fixture(scope="module")
def roller(root):
    return fatigue.read(root / "examples/roller/roller.h5")


@pytest.mark.parametrize("meshed", [True, False])
def test_the_roller_agrees_with_one_rolled_step(root, roller, meshed):
    step = fatigue.read(root / "examples/roller/roller.h5", steps=19)
    rolled = fatigue.evaluate(fatigue.roll(step, about="z"), STEEL, CONTACT_RULE)
    result = fatigue.evaluate(replace(roller, mesh=roller.mesh if meshed else None), STEEL, CONTACT_RULE)
    assert largest(result) == pytest.approx(largest(rolled), rel=0.03)
    assert result.verdict.loading == "contact"
    assert result.warnings == []
    assert (
        abs(result.field.depth - 50 + np.hypot(*roller.coordinates[:, :2].T))[~result.field.cut_off].max()
        < 0.02
    )


def test_the_roller_without_its_displacements_is_warned_of(roller):
    assert says(prepare(replace(roller, displacement=None)).warnings, "directions rotate")


def test_below_the_limit_the_last_pass_is_elastic_about_a_residual_stress(root):
    field = fatigue.read(root / "examples/rail/below.h5")
    assert says(prepare(field).assumptions, "moving contact")
    result = fatigue.evaluate(field, STEEL, "crossland", cycle="last")
    last = result.field
    assert last.settling.shaken_down is True
    assert last.step_count == field.step_count / 4
    assert not says(result.warnings, "yield")
    below = np.flatnonzero((last.coordinates[:, 0] == 0) & (last.depth > 0.7) & (last.depth < 2.1))
    stress = last.stress[below]
    residual, centred = stress[:, -1], stress[:, 15]
    # Equilibrium leaves only the normal stresses along and across the track, and both are compressive.
    assert (residual[:, :2] < -20).all()
    assert abs(residual[:, [2, 5]]).max() < 10
    pressure = 3.6 * 900 / np.sqrt(3)
    hertz = line_contact(0 * below, 0, last.depth[below] / 2) * pressure / PRESSURE
    assert abs(centred - residual - hertz).max() < 0.03 * pressure


def test_well_above_the_limit_the_rail_ratchets(root):
    result = fatigue.evaluate(fatigue.read(root / "examples/rail/above.h5"), STEEL, "crossland")
    assert result.field.settling.shaken_down is False
    assert says(result.warnings, "not suitable for these criteria")


@pytest.mark.parametrize(
    ("deck", "arguments"), [("roller/roller", ()), ("rail/below", (3.6,)), ("rail/above", (5,))]
)
def test_the_decks_are_what_their_scripts_write(root, deck, arguments):
    path = root / "examples" / f"{deck}.inp"
    written = "\n".join(runpy.run_path(str(path.with_name("make_deck.py")))["deck"](*arguments)) + "\n"
    assert written.replace("-0.000", "0.000") == path.read_text().replace("-0.000", "0.000")
