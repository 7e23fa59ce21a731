"""Counting through `evaluate`. Expected lives come from the S-N curves in closed form, or from life=True."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fatigue
from fatigue.analysis import job
from fatigue.analysis.counting.options import ON_PLANES, Counting
from fatigue.analysis.counting.study import describe_count
from fatigue.analysis.duty import Block, evaluate_duty
from fatigue.analysis.evaluation import evaluate_field
from fatigue.analysis.proofs import RequiredLife
from fatigue.analysis.setup import Setup
from fatigue.analysis.study import Study
from fatigue.loading.section import RollingField
from fatigue.loading.superposition import scaled
from fatigue.loading.tensors import rotated
from fatigue.output.verdict import banner, leading_lines, status
from validation.counting import CASES, bending_and_torsion

STEEL = fatigue.material("30CrNiMo8")
KNEE = 10 ** ((2.791 - math.log10(370)) / 0.034)
ANGLE = np.linspace(0, 2 * np.pi, 64, endpoint=False)


def torsion_life(amplitude, miner="original"):
    k = 1 / 0.034
    exponent = k if amplitude > 370 else {"original": np.inf, "elementary": k, "haibach": 2 * k - 1}[miner]
    return KNEE * (370 / amplitude) ** exponent


def blocks_of(amplitudes):
    return np.outer(amplitudes, [1, -1]).ravel()


def damage(history, criterion="dang-van-mod", **options):
    return fatigue.evaluate(history[None], STEEL, criterion, count=True, **options)[criterion].damage[0]


def notched_field(points=70, samples=700):
    random = np.random.default_rng(0)
    cases = random.normal(size=(points, 3, 6)) * np.linspace(5, 50, points)[:, None, None]
    return fatigue.superpose(fatigue.StressField(stress=cases), random.normal(size=(samples, 3)))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_values_of_an_independent_search_in_any_axes_and_from_any_start(case):
    moved = np.roll(rotated(case.history, Rotation.random(rng=1).as_matrix()), 3, axis=0)
    for (criterion, miner), expected in case.damages.items():
        for history in (case.history, moved):
            assert damage(history, criterion, miner=miner) == pytest.approx(expected, rel=1e-3)


def test_recorded_channel_with_a_delayed_copy(shared):
    from readers.formats.channels.reading import open_recording

    channel = open_recording(shared / "loads/test1.rsp").select(["#1"]).values[:, 0]
    history = bending_and_torsion(2.2 * channel, 1.6 * np.roll(channel, 700))
    # From an independent search. 0.1 % in stress is at least 1.1 % in damage.
    assert damage(history) == pytest.approx(1.252e-5, rel=0.011)
    assert damage(history, miner="haibach") == pytest.approx(1.343e-5, rel=0.011)


@pytest.mark.parametrize("miner", ["original", "haibach", "elementary"])
@pytest.mark.parametrize("criterion", ["dang-van", "crossland"])
def test_torsion_blocks_give_miners_sum(criterion, miner):
    # More loops than are judged one by one.
    amplitudes = np.append(np.random.default_rng(1).uniform(50, 385, 700), [400, 400])
    expected = sum(1 / torsion_life(amplitude, miner) for amplitude in amplitudes)
    history = bending_and_torsion(0, blocks_of(amplitudes))
    assert damage(history, criterion, miner=miner) == pytest.approx(expected, rel=1e-3)


def test_nothing_is_damaged_unless_some_loop_exceeds_the_limit():
    result = fatigue.evaluate(
        bending_and_torsion(0, blocks_of([369, 360]))[None], STEEL, count=True, miner="elementary"
    )
    assert all(outcome.damage[0] == 0 and outcome.life[0] == np.inf for outcome in result.values())


def test_noise_on_a_mean_stress_adds_nothing():
    noisy = np.concatenate([[-600], 600 + np.random.default_rng(0).uniform(-0.01, 0, 2000)])
    once = damage(bending_and_torsion(np.array([-600, 600]), 0))
    assert damage(bending_and_torsion(noisy, 0), miner="elementary") == pytest.approx(once, rel=1e-3)


@pytest.mark.parametrize(("phase", "criteria"), [(0, "all"), (np.pi / 2, ON_PLANES)])
def test_one_repeated_cycle_has_the_life_of_that_cycle(phase, criteria):
    size = 1.28 if phase else 1.0
    cycle = bending_and_torsion(466 * np.sin(ANGLE), 233 * np.sin(ANGLE - phase)) * size
    residual = np.array([30, -20, 0, 0, 10, 0.0])
    once = fatigue.evaluate(cycle[None], STEEL, criteria, residual=residual, life=True)
    thrice = fatigue.evaluate(np.tile(cycle, (1, 3, 1)), STEEL, criteria, residual=residual, count=True)
    assert 1e4 < once["dang-van"].life[0] < 1e7
    for name in once:
        assert 3 * thrice[name].life[0] == pytest.approx(max(once[name].life[0], 1e4), rel=0.01), name


def test_a_loop_beyond_the_curves_gives_a_bound():
    history = bending_and_torsion(0, blocks_of([520, 400]))[None]
    result = fatigue.evaluate(history, STEEL, ["dang-van", "crossland"], count=True, allowed_damage=0.3)
    for outcome in result.values():
        assert outcome.damage_is_bound[0]
        assert outcome.life[0] == pytest.approx(0.3 / (1e-4 + 1 / torsion_life(400)), rel=1e-4)
    assert any("upper bound" in text for text in result.warnings)


def test_other_criteria_are_refused_if_named_and_left_uncounted_by_default():
    history = bending_and_torsion(580 * np.sin(ANGLE), 280 * np.cos(ANGLE))[None]
    with pytest.raises(fatigue.InputError, match=r"crossland cannot count .* point 1, .* not proportional"):
        fatigue.evaluate(history, STEEL, ["crossland", "findley"], count=True)
    result = fatigue.evaluate(history, STEEL, count=True)
    assert {name for name in result if result[name].damage is not None} == set(ON_PLANES)
    assert result.verdict.safety_factor == fatigue.evaluate(history, STEEL).verdict.safety_factor
    assert any("40 %" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"miner": "haibach"}, "Add --count"),
        ({"count": True, "miner": "haibah"}, "Did you mean 'haibach'"),
        ({"count": True, "allowed_damage": 0}, "allowed_damage is 0"),
        ({"count": True, "plane_step": 5}, "--plane-step"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(fatigue.InputError, match=message):
        fatigue.evaluate(np.ones((1, 2, 6)), STEEL, **options)


def test_a_stress_that_is_not_a_number_is_refused():
    cases = np.ones((2, 1, 6))
    cases[1, 0, 2] = np.nan
    field = fatigue.superpose(fatigue.StressField(stress=cases), np.arange(600.0)[:, None])
    with pytest.raises(fatigue.InputError, match="zz of point 2"):
        fatigue.evaluate(field, STEEL, count=True)


def test_unit_cases_give_what_their_explicit_histories_give():
    field, criteria = notched_field(12), ["dang-van-mod"]
    residual = np.random.default_rng(2).normal(size=(12, 6)) * 20
    lazy, explicit = (
        fatigue.evaluate(one, STEEL, criteria, residual=residual, count=True)["dang-van-mod"]
        for one in (field, np.asarray(field.stress))
    )
    assert 0 < np.count_nonzero(explicit.damage) < 12
    assert lazy.damage == pytest.approx(explicit.damage, rel=0.01)
    assert lazy.safety_factor == pytest.approx(explicit.safety_factor, rel=1e-3)
    assert np.array_equal(lazy.step, explicit.step)


def test_each_part_is_counted_with_its_own_limits():
    stress = np.tile(bending_and_torsion(0, blocks_of([400, 380])), (2, 1, 1))
    field = fatigue.StressField(stress=stress, parts=np.array(["soft", "hard"]))
    steels = {"soft": STEEL, "hard": replace(STEEL, torsion_limit=390)}
    found = fatigue.evaluate(field, steels, "dang-van", count=True)["dang-van"].damage
    assert found == pytest.approx(
        [1 / torsion_life(400) + 1 / torsion_life(380), 1 / torsion_life(400)], rel=1e-4
    )


def test_a_point_does_not_depend_on_chunks_threads_screening_or_a_restart(tmp_path, monkeypatch):
    field = notched_field()
    setup = Setup(material=STEEL, criteria="dang-van-mod", count=Counting(), threads=1)
    expected = evaluate_field(field, setup)["dang-van-mod"].damage
    assert np.count_nonzero(expected[35:]) > 2
    rest = fatigue.superpose(fatigue.StressField(stress=field.stress.source[35:]), field.stress.factors)
    found = evaluate_field(rest, replace(setup, threads=2, screen=True))["dang-van-mod"].damage
    assert np.array_equal(found, expected[35:])

    work, done = job.evaluate_chunk, []

    def interrupted(chunk):
        done.append(chunk.ids[0])
        if len(done) == 3:
            raise KeyboardInterrupt
        return work(chunk)

    monkeypatch.setattr(job, "evaluate_chunk", interrupted)
    with pytest.raises(KeyboardInterrupt):
        evaluate_field(field, replace(setup, checkpoint=tmp_path))
    resumed = evaluate_field(field, replace(setup, checkpoint=tmp_path))["dang-van-mod"].damage
    assert np.array_equal(resumed, expected) and done == [1, 33, 65, 65]


def test_on_a_cluster():
    distributed = pytest.importorskip("distributed")
    field = notched_field(8)
    expected = fatigue.evaluate(field, STEEL, "findley", count=True)["findley"].damage
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        found = fatigue.evaluate(field, STEEL, "findley", count=True, client=client)["findley"].damage
    assert expected.any() and np.array_equal(found, expected)


def test_in_a_duty_a_block_below_the_limit_counts_once_another_exceeds_it():
    stress = np.array([bending_and_torsion(0, blocks_of([400, 360]) * size) for size in (1, 0.9)])
    field = fatigue.StressField(stress=stress)
    blocks = [Block("full", field, 0.01), Block("part", scaled(field, 0.92), 0.99)]
    setup = Setup(material=STEEL, criteria="dang-van-mod", count=Counting("haibach", 0.5))
    loads = ((0.01, 400), (0.01, 360), (0.99, 368), (0.99, 331.2))
    expected = sum(share / torsion_life(amplitude, "haibach") for share, amplitude in loads)
    assert evaluate_duty(blocks, setup).damage["dang-van-mod"] == pytest.approx([expected, 0], rel=1e-4)
    original = evaluate_duty(blocks, replace(setup, count=Counting("original", 0.5)))
    assert original.life("dang-van-mod").cycles == pytest.approx(50 * torsion_life(400), rel=1e-4)
    assert original.haibach_lives["dang-van-mod"].cycles == pytest.approx(0.5 / expected, rel=1e-4)


def study_of(history, required=None, **options):
    study = Study(title="", result=fatigue.evaluate(history[None], STEEL, count=True, **options))
    study.proofs = study.strength_proofs(required and RequiredLife(required, "passes"))
    return describe_count(study)


def test_damage_that_only_the_uncounted_verdict_sees_is_never_an_unlimited_life():
    history = bending_and_torsion(480 * np.sin(ANGLE), 300 * np.cos(ANGLE))
    study = study_of(history, 1000, verdict="papadopoulos-1")
    assert study.result["dang-van-mod"].damage[0] == 0 and study.result.verdict.safety_factor < 1
    assert status(study) == "doubtful" and "not established" in leading_lines(study)[0]
    assert any("finds more damage than the count does" in text for text in study.warnings)


def test_a_required_life_stays_open_if_the_whole_history_as_one_cycle_misses_it():
    history = bending_and_torsion(555 * np.sin(ANGLE), 280 * np.cos(ANGLE))
    result = study_of(history, verdict="papadopoulos-1").result
    uncounted, counted = result["papadopoulos-1"].uncounted_life[0], result["dang-van-mod"].life[0]
    assert 1e4 < uncounted < counted / 2
    for required, outcome in ((uncounted / 2, "good"), (counted * 0.9, "doubtful"), (counted * 1.1, "bad")):
        assert status(study_of(history, required, verdict="papadopoulos-1")) == outcome


def test_damage_that_only_the_count_sees_is_never_an_unlimited_life():
    history = bending_and_torsion(143 * np.sin(ANGLE), 345 * np.sin(4 * ANGLE))
    study = study_of(history, verdict="crossland-chord")
    assert study.result["dang-van-mod"].damage[0] > 0 and study.result.verdict.safety_factor > 1
    assert status(study) == "bad" and "finite life of" in banner(study)


@pytest.mark.parametrize("cycles", [1, 2])
def test_two_large_cycles_are_pointed_out_unless_they_are_counted(cycles):
    history = bending_and_torsion(300 * np.sin(cycles * ANGLE), 0)[None]
    for count in (False, True):
        warnings = fatigue.evaluate(history, STEEL, "dang-van", count=count).warnings
        assert any("--count" in text for text in warnings) == (cycles == 2 and not count)


@pytest.mark.parametrize("contacts", [1, 2])
def test_in_rolling_each_contact_is_one_large_cycle_however_often_the_shear_swings(contacts):
    pressure = np.tile(np.sin(ANGLE / 2) ** 2, contacts)
    stress = np.zeros((1, len(pressure), 6))
    stress[0, :, 2], stress[0, :, 5] = -200 * pressure, 300 * np.tile(np.sin(2 * ANGLE), contacts)
    field = RollingField(stress=stress, depth=np.ones(1), across=np.zeros(1), travel=np.arange(len(pressure)))
    warnings = fatigue.evaluate(field, STEEL, "dang-van").warnings
    assert [text[:54] for text in warnings if "--count" in text] == [
        "The history of the hot spot holds about 2 large cycles"
    ] * (contacts - 1)


@pytest.mark.parametrize("samples", [100, 700])
def test_a_criterion_that_a_long_recording_drops_is_named(samples):
    result = fatigue.evaluate(notched_field(2, samples), STEEL, count=True)
    is_named = any("leaves out lagoda-macha" in text for text in result.warnings)
    assert is_named == ("lagoda-macha" not in result) == (samples == 700)


def test_a_life_that_is_open_without_any_damage_gives_the_reason():
    history = bending_and_torsion(520 * np.sin(ANGLE), 280 * np.cos(ANGLE))
    study = study_of(history, 1e3, verdict="papadopoulos-1")
    assert not study.result["dang-van-mod"].damage.any()
    assert study.proofs[0].met is None and "The count finds no damage" in study.proofs[0].note


def test_a_proof_that_haibachs_rule_would_fail_says_so():
    history = bending_and_torsion(0, blocks_of([375, *[365] * 20]))
    proof = study_of(history, 0.9 * torsion_life(375), criteria="dang-van").proofs[0]
    assert proof.met and "--miner haibach" in proof.note
