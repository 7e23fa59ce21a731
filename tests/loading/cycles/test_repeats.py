"""Histories that are built from a known lead-in and a known cycle."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import fatigue
from fatigue.loading.superposition import scaled
from fatigue.loading.transient import prepare
from tests.loading.transients import PASS, STEEL, passing, says, strip

RAMP = np.linspace(0, 600, 5)


def signal(values, times=None, **more):
    return fatigue.StressField(stress=np.outer(values, [1, 0, 0, 0, 0, 0])[None], times=times, **more)


def sine(cycles, steps=8, amplitude=100):
    return 600 + amplitude * np.sin(2 * np.pi * np.arange(1, round(cycles * steps) + 1) / steps)


def amplitude(field, **options):
    return fatigue.evaluate(field, STEEL, "crossland", **options)["crossland"].shear_part.max() * np.sqrt(3)


def lead_in_warning(field):
    return next((text for text in fatigue.evaluate(field, STEEL).warnings if "--cycle last" in text), None)


def test_assembly_then_cycles_and_both_kinds_of_advice(root):
    """Crossland's stress of 100 MPa about a mean of 600: 100 / sqrt 3 + (3 * 370 / 549 - sqrt 3) 700 / 3."""
    path, steel = root / "tests/loading/data/preload_then_cycles.csv", fatigue.material("30CrNiMo8")
    warning = lead_in_warning(fatigue.read(path))
    assert "Steps 1 to 5" in warning
    for result in (
        fatigue.evaluate(fatigue.read(path), steel, cycle="last"),
        fatigue.evaluate(fatigue.read(path, steps=re.search(r"--steps (\S+)", warning)[1]), steel),
    ):
        assert result["crossland"].equivalent_stress[0] == pytest.approx(125.4, abs=0.05)
        assert not says(result.warnings, "lead-in")


def uneven():
    times = np.sort(np.random.default_rng(0).uniform(0, 3, 150))
    return signal(np.r_[RAMP, 600 + 100 * np.sin(2 * np.pi * times)], np.r_[-5:0, times])


@pytest.mark.parametrize(
    "field",
    [
        signal(np.r_[RAMP, sine(1)]),
        signal(np.r_[RAMP, sine(1.5)]),
        signal(np.r_[RAMP, sine(2.25)]),
        signal(np.r_[RAMP, sine(40, 500)]),
        signal(np.r_[RAMP, sine(4, 23.4)]),
        signal(np.r_[0, [700, 500] * 3]),
        signal(np.r_[np.linspace(0, 600, 60), sine(2)]),
        signal(np.r_[RAMP, 900, sine(3)]),
        signal(np.r_[RAMP, sine(3), 300, 0]),
        signal(np.r_[RAMP, sine(5, 16) + np.random.default_rng(0).normal(0, 0.3, 80)]),
        signal(np.r_[RAMP, np.tile(np.r_[sine(1), sine(4, amplitude=30)], 2)]),
        uneven(),
        signal(np.r_[RAMP, sine(3), [600] * 14]),
    ],
    ids=[
        *("one cycle", "one and a half", "ends at a peak", "long", "no whole number of steps", "two steps"),
        *("slow assembly", "proof load", "unloaded at the end", "noise", "a programme", "uneven times"),
        "held at the end",
    ],
)
def test_the_last_cycle_is_found(field):
    assert lead_in_warning(field)
    assert amplitude(field, cycle="last") == pytest.approx(100, rel=0.012)


@pytest.mark.parametrize(
    "values", [sine(1), sine(3), np.r_[0, sine(3) - 600], RAMP, np.r_[RAMP, RAMP[::-1]], [0, 0, 0, 0, 0]]
)
def test_no_warning_where_no_lead_in_changes_the_range(values):
    assert lead_in_warning(signal(values)) is None


@pytest.mark.parametrize("lift", [RAMP, RAMP[1:]])
def test_lifting_swinging_and_lowering_is_a_work_cycle(lift):
    field = signal(np.r_[lift, sine(3), RAMP[::-1]])
    warning = lead_in_warning(field)
    assert "correct if the load is applied and removed in every work cycle" in warning
    assert "lead-in" not in warning
    # The stress runs from 0 to 700 MPa.
    assert amplitude(field) == pytest.approx(350)
    assert "lead-in" in lead_in_warning(signal(np.r_[lift, sine(3), 450]))


@pytest.mark.parametrize("points", [1, 12])
def test_one_cycle_has_no_lead_in_wherever_it_starts(points):
    random = np.random.default_rng(0)
    for steps, mean, phase, closed in product([4, 5, 8, 16, 36], [0, 0.5, 1, 3], range(0, 360, 45), [0, 1]):
        angles = np.radians(phase) + 2 * np.pi * np.arange(steps + closed) / steps
        stress = random.normal(0, 100, (points, 1, 6)) * (mean + np.sin(angles))[:, None]
        assert getattr(prepare(fatigue.StressField(stress=stress)), "cycle", None) is None, (
            steps,
            mean,
            phase,
        )


@pytest.mark.parametrize("service", [[0, 1, 0], [0, 1, -1]])
def test_a_preload_and_one_service_load_in_few_steps(service):
    preload, load = np.random.default_rng(0).normal(0, 100, (2, 30, 1, 6))
    stress = np.concatenate([0 * preload, 2 * preload + load * np.reshape(service, (-1, 1))], axis=1)
    assert "--steps 2-4" in lead_in_warning(fatigue.StressField(stress=stress))


def test_a_duty_cannot_scale_a_solution_that_has_yielded():
    field = signal(sine(3), plastic_strain=np.full((1, 24, 1), 0.01))
    with pytest.raises(fatigue.InputError, match="has yielded"):
        prepare(scaled(field, 0.5))


@pytest.mark.parametrize(
    ("mean", "size", "is_constant"), [(600, 0.002, True), (600, 2, False), (6e4, 20, False)]
)
def test_only_rounding_counts_as_no_amplitude(mean, size, is_constant):
    field = prepare(signal(mean - 600 + sine(3, amplitude=size)))
    assert getattr(field, "is_constant", False) == is_constant


def test_measured_signals_have_no_lead_in():
    random = np.random.default_rng(0)
    for length in [12, 30, 100, 1000] * 10:
        noise = np.convolve(random.normal(0, 40, length), np.sin(np.arange(random.integers(2, 40)) * 0.6))
        found = prepare(signal(np.rint(noise + random.choice([0, 300]))))
        assert getattr(found, "cycle", None) is None or not found.cycle.distorted, length


def test_a_shrink_fit_before_one_pass():
    fit = np.array([300.0, 90, 0, 0, 0, 0])
    field = passing(strip(length=3), PASS * 2, constant=fit)
    assert lead_in_warning(field) is None
    ramp = np.broadcast_to(np.outer([0, 0.5, 1], fit[[0, 2, 1, 3, 4, 5]]), (field.point_count, 3, 6))
    assembled = replace(field, stress=np.concatenate([ramp, field.stress], axis=1))
    assert "Steps 1 to 2" in lead_in_warning(assembled)
    assert prepare(assembled, cycle="last").step_count == field.step_count + 1


def test_an_unloaded_first_step_belongs_to_a_pass():
    field = passing(strip(length=3))
    assert lead_in_warning(replace(field, stress=np.pad(field.stress, ((0, 0), (1, 0), (0, 0))))) is None


def test_load_channels_are_taken_as_they_are_unless_asked():
    field = fatigue.superpose(signal([1.0]), np.r_[RAMP, sine(3)][:, None])
    assert prepare(field) is field
    assert amplitude(field, cycle="last") == pytest.approx(100)


def test_preparing_again_changes_nothing():
    once = prepare(signal(np.r_[RAMP, sine(3)], np.arange(29.0)), cycle="last")
    assert prepare(once, cycle="last") is once
    assert once.times.tolist() == list(range(21, 29))


def test_last_cycle_of_a_history_that_has_none():
    assert says(prepare(signal(sine(1)), cycle="last").warnings, "leaves none out")
    with pytest.raises(fatigue.InputError, match="no cycle repeats"):
        prepare(signal(RAMP), cycle="last")
    with pytest.raises(fatigue.InputError, match="Did you mean 'last'"):
        prepare(signal(RAMP), cycle="lst")


def plastic(growth):
    """Cycles about a mean above the yield strength, in each of which the plastic strain grows so much."""
    strain = np.r_[np.linspace(0, 0.01, 5), 0.01 + np.cumsum(np.repeat(growth, 8)) / 8]
    return signal(np.r_[RAMP, sine(len(growth))] * 1.5, plastic_strain=strain[None, :, None])


@pytest.mark.parametrize(
    ("growth", "settled", "words"),
    [
        ([1e-3, 1e-4, 0], True, None),
        ([4e-3, 2e-3, 1e-3], False, "may still"),
        ([1e-3] * 3, False, "ratchets"),
    ],
)
def test_shakedown(growth, settled, words):
    result = fatigue.evaluate(plastic(growth), STEEL, cycle="last")
    study = fatigue.Study(title="", result=result)
    assert study.summary["shakedown"]["shaken_down"] is settled
    assert study.summary["shakedown"]["plastic_strain_growth"] == pytest.approx(growth[-1])
    assert says(result.warnings, "exceeds the yield") is not settled
    assert says(result.warnings, words or "not suitable for these criteria") is not settled
    assert [proof.met for proof in study.proof_rows] == [True if settled else None, settled]


def test_a_copy_of_a_study_has_one_table_of_shakedown_and_it_is_its_own():
    settled, growing = (
        fatigue.evaluate(plastic([1e-3, 1e-4, last]), STEEL, cycle="last") for last in (0, 1e-3)
    )
    study = fatigue.Study(title="", result=settled)
    assert [item.title for item in replace(study, summary={}).exhibits] == ["Shakedown"]
    other = replace(study, result=growing)
    (table,) = other.exhibits
    assert "has not shaken down" in table.note and other.summary["shakedown"]["shaken_down"] is False
    assert len(study.exhibits) == 1 and study.summary["shakedown"]["shaken_down"] is True


def test_one_plastic_loading_cannot_show_shakedown():
    field = signal(RAMP, plastic_strain=np.linspace(0, 0.01, 5)[None, :, None])
    assert says(fatigue.evaluate(field, STEEL).warnings, "cannot show whether it shakes down")
    elastic = fatigue.evaluate(replace(field, plastic_strain=np.zeros((1, 5, 1))), STEEL)
    assert "shakedown" not in fatigue.Study(title="", result=elastic).summary
