"""The proofs and headlines of bearings and slewing rings, on catalogue parts and under weaker input."""

from pathlib import Path

import numpy as np
import pytest

from fatigue import check_bearing, check_slewing, rating_life
from fatigue.checks.slewing.life import block_life
from fatigue.cli.fail_below import require
from fatigue.output.verdict import banner, status
from validation import rated_bearings, slewing
from validation.rated_bearings import BALLS, SIZE_6305, TAPERED
from validation.slewing_life import ring_case

CASES = Path(__file__).parent / "cases"
QUICK = {"criteria": "crossland"}
PAIR = {"arrangement": "face-to-face", "row_distance": 20, "preload": 500}
SKF = CASES / "skf-slewing.toml"


def outcomes(study):
    return {proof.name.split(" (")[0]: proof.met for proof in study.proofs if proof.role == "proof"}


def test_a_finite_life_leads():
    study = check_bearing(CASES / "nu213-0.2C.toml")
    assert study.result.verdict.safety_factor > 1
    assert study.summary["rating_life"]["million_revolutions"] == pytest.approx(5 ** (10 / 3))
    assert banner(study).startswith("Verdict: finite life of 214 million revolutions, 3,560 h.")
    assert outcomes(study) == {"Unlimited life": False, "Static safety": True}


@pytest.mark.parametrize(
    ("required", "met"), [("12000h", True), ("13000h", False), ("1.2e9turns", True), ("1.3e6km", False)]
)
def test_a_required_life_decides_and_the_fatigue_limit_informs(required, met):
    # (20/1.85)³ is 1263 million revolutions: 12,390 h, or 1.19 million km on a wheel of 300 mm.
    keys = {"radial_load": 1850, "dynamic_rating": 2e4, "speed": 1700, "wheel_diameter": 300}
    study = check_bearing(**SIZE_6305, **QUICK, **keys, material="100Cr6", required_life=required)
    assert outcomes(study) == {"Rating life L10": met, "Static safety": True}
    assert bool(require(study, 1)) != met


def test_a_life_that_is_missed_below_the_fatigue_limit_is_explained():
    keys = SIZE_6305 | QUICK | {"material": "100Cr6", "radial_load": "500N"}
    missed, met = (check_bearing(**keys, required_life=life) for life in ("1e12turns", "1e9turns"))
    assert status(missed) == "bad" and "no credit for that limit" in missed.headline
    assert "fatigue limit" not in met.headline


def working(study):
    tables = [one for one in study.exhibits if one.title.startswith("Calculation")]
    return {name: (formula, result) for table in tables for name, formula, result in table.rows}


def test_the_working_leads_to_the_life_in_the_required_unit():
    keys = {"radial_load": 1850, "dynamic_rating": 2e4, "speed": 1700, "wheel_diameter": 300}
    steps = working(check_bearing(**SIZE_6305, **QUICK, **keys, material="100Cr6"))
    assert steps["Life in hours"] == ("1263 × 10⁶/(60 × 1700)", "12,400 h")
    assert steps["Life in kilometres"] == ("1263 × 10⁶ × π × 300 mm", "1.19 million km")
    # 1.044 ((1 − γ)/(1 + γ))^1.72 (0.52 × 0.06/(0.53 × 0.04))^0.41, with γ = 11.5/43.5.
    assert float(steps["Ratio r of the raceways' capacities"][1]) == pytest.approx(0.4819, abs=1e-4)
    steps = working(check_slewing(SKF, **QUICK, oscillation_amplitude=45, speed=2))
    turns, swings = (float(steps[f"Life in {unit}"][0].split()[0]) for unit in ("oscillations", "hours"))
    assert swings == pytest.approx(2 * turns, rel=1e-3)


def test_a_radial_load_without_a_direction_is_also_tried_the_other_way():
    keys = QUICK | {"radial_load": "40kN", "axial_load": "300kN"}
    unsaid, forward, back = (
        check_slewing(SKF, **keys, **direction)
        for direction in ({}, {"radial_direction": 0}, {"radial_direction": 180})
    )
    lives = [one.summary["rating_life"]["million_revolutions"] for one in (back, forward)]
    loss = f"the rating life is {100 * (1 - lives[0] / lives[1]):.0f} % lower"
    assert any(loss in warning for warning in unsaid.warnings)
    assert not any("radial_direction" in warning for warning in forward.warnings + back.warnings)


def test_skfs_own_selection_is_suitable():
    study = check_slewing(SKF)
    assert study.summary["peak_pressure"] == pytest.approx(2179, abs=1)
    assert status(study) == "good" and require(study, 1) == []
    assert study.proofs[0].required == "30,000 turns"


def test_a_thin_case_or_a_longer_life_or_a_higher_static_safety_is_not_met():
    thin = check_slewing(SKF, **QUICK, hardening={"case_depth": 0.3})
    assert outcomes(thin)["Life of the core under the hardened layer"] is False
    assert thin.headline.startswith("Life of the core")
    harder = check_slewing(SKF, **QUICK, required_life="1e6turns", required_static_safety=8)
    assert list(outcomes(harder).values()) == [False, True, False]


def test_a_soft_raceway_gets_no_rating_life():
    study = check_bearing(
        **SIZE_6305, **QUICK, material="30CrNiMo8", radial_load="1kN", required_life="1e7turns"
    )
    assert "rating_life" not in study.summary and "life_million_revolutions" not in study.summary
    assert outcomes(study) == {"Life of the raceways": False, "Static safety": True}


@pytest.mark.parametrize(
    ("check", "name", "keys", "message"),
    [
        (check_bearing, "bearing-bare-load", {}, 'write "24.4kN"'),
        (check_slewing, "conformity-0526", {}, "give 0.951"),
        (check_slewing, "skf-slewing", {"axial_load": 1500}, 'write "1500kN"'),
        (check_slewing, "skf-slewing", {"moment": "120Nm"}, "whether kNm are meant"),
        (check_slewing, "skf-slewing", {"dynamic_rating": "2710kN"}, "the geometry gives 295 kN"),
        (
            check_slewing,
            "skf-slewing",
            {"hardening": {"case_material": "Rm=1200"}},
            "is permanently indented at",
        ),
    ],
)
def test_numbers_in_another_unit_or_convention_are_questioned(check, name, keys, message):
    assert any(message in warning for warning in check(CASES / f"{name}.toml", **QUICK, **keys).warnings)


def figures(study):
    """Return the safety factors, and the lives of the hardened layer and of the core."""
    summary = study.summary
    limit = next(proof for proof in study.proofs if proof.is_fatigue_limit)
    factors = study.result.verdict.safety_factor, limit.safety_factor, summary["static_safety"]
    return np.array(
        [*factors, summary["rating_life"]["million_revolutions"], summary["soft_steel_life"]["turns"]]
    )


RING = {"type": "crossed-roller", "pitch_diameter": 1000, "permissible_pressure": 3000}


@pytest.mark.parametrize(
    ("check", "keys", "loads", "depth"),
    [
        (check_bearing, SIZE_6305 | {"clearance": 0.01}, (3e3, 1e3, 5e3), 0.3),
        (check_slewing, RING | slewing.RING_TYPES["crossed-roller"], (2e4, 5e5, 1e8), 1.0),
    ],
)
def test_more_load_less_strength_or_a_thinner_case_never_helps(check, keys, loads, depth):
    random = np.random.default_rng(len(keys["type"]))
    radial, axial, moment = np.array(loads) * random.uniform(0.7, 1.3, 3)

    def run(load=1.0, case=2100.0, core=1000.0, thickness=1.0):
        hardening = {"case_material": f"Rm={case:.0f}", "case_depth": depth * thickness}
        forces = {"radial_load": load * radial, "axial_load": load * axial, "moment": f"{load * moment}Nmm"}
        return figures(check(**keys, **QUICK, **forces, material=f"Rm={core:.0f}", hardening=hardening))

    start = run()
    ranges = {"load": (1.05, 1.5), "case": (1500, 2000), "core": (700, 950), "thickness": (0.4, 0.9)}
    for name, (low, high) in ranges.items():
        found = run(**{name: random.uniform(low, high)})
        assert (found <= start).all() and (found < start).any(), name


@pytest.mark.parametrize("keys", [SIZE_6305, BALLS, TAPERED, BALLS | PAIR, TAPERED | PAIR])
def test_more_load_never_lowers_a_bearings_peak_load_or_lengthens_its_life(keys):
    random = np.random.default_rng(7)
    for radial, axial, moment in 10 ** random.uniform(2, 4, (5, 3)):
        solved = [
            rated_bearings.solved(
                **keys, radial_load=by * radial, axial_load=by * axial, moment=f"{by * moment}Nmm"
            )
            for by in (1, random.uniform(1.05, 2))
        ]
        assert solved[1][1].loads.max() > solved[0][1].loads.max()
        assert rated_bearings.reference_life(*solved[1]) < rated_bearings.reference_life(*solved[0])


@pytest.mark.parametrize("kind", slewing.RING_TYPES)
def test_more_load_never_raises_a_rings_static_safety_or_its_life(kind):
    random = np.random.default_rng(8)
    for axial, arm in zip(10 ** random.uniform(4, 6, 4), random.uniform(0, 400, 4), strict=True):
        light, heavy = (
            slewing.solved(ring_case(kind, axial_load=by * axial, moment=f"{by * axial * arm}Nmm"))
            for by in (1, random.uniform(1.05, 2))
        )
        assert heavy.static_safety < light.static_safety
        assert block_life(heavy).life < block_life(light).life


def test_a_softer_steel_never_meets_a_life_that_a_harder_one_misses():
    # 45 HRC, where the rating life ends, is about Rm 1430. At this load no steel here exceeds its limit.
    keys = SIZE_6305 | QUICK | {"radial_load": "150N", "required_life": "3e11turns"}
    found = [status(check_bearing(**keys, material=f"Rm={strength}")) for strength in (2200, 1450, 1400)]
    assert found == ["good", "bad", "bad"]


def test_more_load_a_lower_rating_or_worse_oil_never_lengthens_a_rating_life():
    random = np.random.default_rng(2)
    for _ in range(40):
        keys = {
            "dynamic_rating": 1e5,
            "fatigue_load_limit": 3e3,
            "contamination_factor": random.uniform(0.1, 1),
            "viscosity_ratio": random.uniform(0.2, 5),
            "radial_load": 10 ** random.uniform(3, 4.5),
            "axial_load": 10 ** random.uniform(3, 4),
        }
        fixed = {
            "type": random.choice(["radial-ball", "radial-roller"]),
            "speed": 20,
            "oscillation_amplitude": 10 ** random.uniform(-1, 2),
            "factors": {"e": 0.3, "x": 0.56, "y": 1.45},
            "lubricant": {"ep_additives": bool(random.integers(2))},
        }
        start = rating_life(**fixed, **keys).summary["life_hours"]
        for name, value in keys.items():
            worse = value * random.uniform(1.01, 1.5) ** (1 if name.endswith("_load") else -1)
            assert rating_life(**fixed, **keys | {name: worse}).summary["life_hours"] <= start * (1 + 1e-9), (
                name
            )


def test_no_note_says_that_the_rating_life_decides_where_the_core_fails(root):
    study = check_slewing(root / "examples/hardened-ring.toml", **QUICK)
    assert (
        outcomes(study)["Rating life L10"]
        and not outcomes(study)["Life of the core under the hardened layer"]
    )
    core, whole = (proof for proof in study.proofs if "fatigue criteria" in proof.name)
    assert whole.role == "information" and whole.reached == core.reached
    assert "the criteria decide there" in whole.note
