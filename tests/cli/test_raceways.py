"""The shipped bearing, slewing and rating life examples, from the command line."""

from pathlib import Path

import pytest


@pytest.fixture
def example(command, root, blank_pictures):
    def run(name, case, flags="", status=0):
        return command(f"{name} '{root / 'examples' / case}.toml' {flags}", status)

    return run


def test_nu213_gives_chudzik_and_wardas_loads(worked_example, summary):
    found = summary(worked_example("nu213") / "fatigue-results")
    assert found["element_loads"][:5] == pytest.approx([10673, 9353, 5706, 752, 0], abs=15)
    assert found["life_hours"] == pytest.approx(found["life_million_revolutions"] * 1e6 / 60_000)
    assert max(point["relative_life"] for point in found["clearance_sweep"]) == pytest.approx(1.1, abs=0.05)
    assert found["criteria"]["dang-van-mod"]["max"] == pytest.approx(found["peak_pressure"] / 4, rel=0.01)
    assert not found["edge_loading"] and not found["unresolved"]
    assert {"pressure.png", "clearance-sweep.png", "element-loads.csv"} <= set(found["files"])


def test_the_thrust_bearing_turns_to_edge_loading(worked_example, summary):
    found = summary(worked_example("thrust-bearing") / "fatigue-results")
    assert found["element_loads"] == pytest.approx([11.8e6 / 30 / 0.766044] * 30)
    assert [point["edge_loaded"] for point in found["profile_sweep"]] == [False, False, False, True, True]
    assert found["profile_sweep"][2]["sharp_end"]


def test_the_excavator_ring_gives_smolnickis_load_and_the_rigid_warning(example, summary):
    assert "taken as rigid" in example(
        "slewing", "excavator-ring", "--criteria crossland --fail-below 0.5", 1
    )
    found = summary()
    assert max(found["element_loads"]) == pytest.approx(352.3e3, rel=5e-3)
    assert sum(found["element_loads"]) == pytest.approx(105 * 111.1e3)
    assert found["static_safety"] < 0.5 < found["verdict"]["safety_factor"]


def test_the_crane_ring_peaks_within_the_range_measured_on_cranes(worked_example, summary):
    found = summary(worked_example("mobile-crane-ring") / "fatigue-results")
    assert 1.26 < found["peak_over_rigid"] < 2.49
    assert {"envelope.png", "capacity.png"} <= set(found["files"])


def test_the_hardened_rings_hot_spot_leaves_the_core_as_the_case_deepens(example, summary):
    example("slewing", "hardened-ring", "--criteria crossland")
    thin = summary()
    assert thin["criteria"]["crossland"]["depth"] == pytest.approx(1.2)
    assert thin["life_hours"] == thin["life"]["hours"] > 0
    example("slewing", "hardened-ring", f"--criteria crossland --case-depth {thin['smallest_case_depth']}")
    assert summary()["criteria"]["crossland"]["depth"] < 1
    assert summary()["life_hours"] is None


def test_variable_duty_gives_the_catalogues_life(example, summary):
    assert "Static safety 1.63" in example("rating-life", "variable-duty", "--fail-below 1")
    lives = [
        (540 / load) ** (10 / 3) * 1e6 / (60 * speed)
        for load, speed in [(200, 50), (125, 300), (75, 400), (50, 200)]
    ]
    damage = 0.05 / (1.2 * lives[0]) + 0.4 / (7.8 * lives[1]) + 0.45 / (43 * lives[2]) + 0.1 / (50 * lives[3])
    assert summary()["life_hours"] == pytest.approx(1 / damage)
    assert summary()["life_hours"] == pytest.approx(84_300, rel=0.01)


@pytest.mark.parametrize(
    ("name", "case", "life", "status"),
    [
        ("bearing", "deep-groove-bearing", "15000h --criteria crossland", 1),
        ("slewing", "oscillating-ring", "1e6cycles --criteria crossland", 0),
        ("rating-life", "variable-duty", "90000h", 1),
    ],
)
def test_flags_set_the_required_life_and_the_head_of_the_report(example, summary, name, case, life, status):
    example(
        name, case, f"--required-life {life} --title '<T>' --project P7 --revision C --fail-below 1", status
    )
    page = Path("fatigue-results/report.html").read_text(encoding="utf-8")
    assert "&lt;T&gt;" in page and "P7" in page and "Calculation: " in page and "and its loads" in page
    assert summary()["proofs"][0]["met"] == (status == 0)


def test_a_misspelt_key_is_status_2_with_the_right_key(command, root):
    text = (root / "examples/excavator-ring.toml").read_text(encoding="utf-8")
    Path("ring.toml").write_text(text.replace("conformity =", "conformaty ="), encoding="utf-8")
    assert "Did you mean 'conformity'" in command("slewing ring.toml", 2)
    assert not Path("fatigue-results").exists()
