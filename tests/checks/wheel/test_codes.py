"""Expected values are worked from the formulas in docs/wheel-codes.md."""

import math
import re

import pytest

from fatigue.checks.case.files import load_case
from fatigue.checks.wheel.building import build_wheel
from fatigue.checks.wheel.case import WheelCase
from fatigue.checks.wheel.codes.cmaa70 import cmaa70_findings
from fatigue.checks.wheel.codes.en13001 import en13001_findings
from fatigue.checks.wheel.codes.en13001_formulas import edge_factor, skew_factor
from fatigue.checks.wheel.codes.fem1001 import fem1001_findings, limiting_pressure
from readers.errors import InputError

WHEEL = {"diameter": 710, "load": 3e5, "rail": "A120", "material": "C60E-T", "speed": 0.71 * math.pi * 50}
GEOMETRY = math.pi * 710 * 100 * 0.91 / 210_000


def findings(**keys):
    case = load_case(None, WheelCase, {**WHEEL, **keys})
    if case.cmaa70:
        return cmaa70_findings(build_wheel(case), case.cmaa70, case)
    if case.fem1001:
        return fem1001_findings(build_wheel(case), case.fem1001, case.speed)
    return en13001_findings(build_wheel(case), case.en13001)


def test_en13001_takes_its_spectrum_factor_from_the_duty():
    duty = [{"load": 4e5, "share": 0.25}, {"load": 2e5, "share": 0.75}]
    given = {"wheel_hardness": 250, "contacts": 12.8e6, "f2": 0.9, "ff2": 0.8, "ff4": 0.95, "skew": 0.01}
    proofs = findings(load=None, duty=duty, en13001=given).summary["en13001"]
    history = 2 * (0.25 + 0.75 * 0.5 ** (10 / 3))
    limit = 750**2 * GEOMETRY * 0.8 * 0.95 * 0.5 ** (1 / 3) / (1.1 * history**0.3)
    assert proofs["wheel_fatigue"] == {"design_force": 4e5, "limit_force": pytest.approx(limit), "met": False}
    assert proofs["wheel_static"]["limit_force"] == pytest.approx(1750**2 * GEOMETRY * 0.9 / 1.1)


def test_en13001_edge_pressure_lowers_the_fatigue_limit_of_the_narrower_part():
    given = {"wheel_hardness": 250, "rail_hardness": 250, "contacts": 6.4e6, "rail_contacts": 6.4e6}
    found = findings(crown_radius="flat", tread_width=150, en13001=given)
    limits = {name: proof["limit_force"] for name, proof in found.summary["en13001"].items()}
    f1 = (0.58 + 0.15 * 10 / 25) / 0.7
    assert limits["wheel_static"] == limits["rail_static"] == pytest.approx(1750**2 * GEOMETRY * f1 / 1.1)
    assert limits["rail_fatigue"] == pytest.approx(f1 * limits["wheel_fatigue"])
    assert "no value is given for f2, ff2, ff4" in found.warnings[0]


def test_en13001_credits_a_hardened_layer_only_when_it_is_deep_enough():
    def static_limit(**given):
        proofs = findings(en13001={"wheel_hardness": 560, **given}).summary["en13001"]
        return proofs["wheel_static"]["limit_force"]

    assert static_limit(hardened_depth=6) == pytest.approx((4.2 * 900) ** 2 * GEOMETRY / 1.1)
    assert static_limit(hardened_depth=3, core_hardness=300) == pytest.approx(2100**2 * GEOMETRY / 1.1)
    with pytest.raises(InputError, match="core_hardness"):
        static_limit(hardened_depth=3)


def test_en13001_factors_at_the_ends_of_their_ranges():
    assert [edge_factor(radius, 10) for radius in (0, 1, 8, 30)] == pytest.approx([0.85, 0.85, 1, 1])
    assert [skew_factor(skew) for skew in (0, 0.005, 0.04)] == pytest.approx([1, 1, 0.5])


@pytest.mark.parametrize(("crown", "width"), [(None, 120 - 40 / 3), ("flat", 100)])
def test_fem1001(crown, width):
    found = findings(crown_radius=crown, fem1001={"group": "m6", "min_load": "90kN"}).summary["fem1001"]
    assert found["pressure"] == pytest.approx(230e3 / (width * 710))
    assert found["limit"] == pytest.approx(7.2 * 0.94 * 0.9)


def test_fem1001_limits():
    assert [limiting_pressure(1100, rail)[0] for rail in (400, None, 650, 900)] == [5.6, 7.2, 7.8, 8.5]
    large = findings(diameter=1400, fem1001={"group": "M5"})
    assert "up to 1250" in large.warnings[0] and large.proofs[0].met is None
    for keys, message in (
        ({"speed": None}, "speed"),
        ({"speed": 600}, "rpm"),
        ({"material": "C60E-N"}, "tensile"),
    ):
        with pytest.raises(InputError, match=message):
            findings(**keys, fem1001={"group": "M5"})


def test_cmaa70():
    keys = {"diameter": "18in", "rail": "ASCE 60", "load": "30kip", "speed": "200fpm"}
    given = {"service_class": "d", "wheel_hardness": 320, "load_factor": 0.78}
    found = findings(**keys, cmaa70=given).summary["cmaa70"]
    # The specification's tables give 43,900 lb for this wheel, Cs = 1.033 and Sm = 1.12.
    assert found["basic_load"] == pytest.approx(43_900 * 4.44822, rel=2e-3)
    assert found["equivalent_load"] == pytest.approx(30_000 * 4.44822 * 0.78 * 1.033 * 1.12, rel=1e-3)
    slow = findings(**keys | {"speed": "30fpm"}, cmaa70=given).summary["cmaa70"]
    assert slow["equivalent_load"] == pytest.approx(30_000 * 4.44822 * 0.85)


@pytest.mark.parametrize(
    "keys",
    [
        {"en13001": {"wheel_hardness": 250, "contacts": 2e6, "rail_hardness": 210, "rail_contacts": 9e6}},
        {"en13001": {"wheel_hardness": 560, "contacts": 2e6, "hardened_depth": 8, "skew": 0.01, "f2": 0.9}},
        {"fem1001": {"group": "M6", "min_load": "90kN"}},
        {"cmaa70": {"service_class": "E", "wheel_hardness": 240}},
    ],
)
def test_the_printed_numbers_give_the_printed_values(keys):
    """As a checker would: type each line into a calculator."""
    worked = 0
    for quantity, formula, value in findings(**keys).exhibits[0].rows:
        numbers = formula.rpartition(" = ")[2]
        if "×" in numbers and re.fullmatch(r"[-−+×/()^²π\d. e]+", numbers):
            symbols = {"×": "*", "−": "-", "²": "**2", "^": "**", "π": str(math.pi)}
            found = eval(numbers.translate(str.maketrans(symbols)))
            # The limit forces from a pressure come out in N.
            scale = 1e-3 if re.match(r"\(\S+ (HB|fy)\)²", formula) else 1
            assert found * scale == pytest.approx(float(value.split()[0]), rel=1e-3), quantity
            worked += 1
    assert worked >= 3
