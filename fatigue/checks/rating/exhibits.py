"""The tables and the sketch of a rating life."""

from collections.abc import Iterator, Mapping, Sequence
from math import isfinite

from fatigue.analysis.exhibits import Arrow, Cell, Exhibit, Outline, Sketch, Table
from fatigue.checks.raceway import working
from fatigue.checks.raceway.keys import named
from fatigue.checks.raceway.sketch import Item, Section
from fatigue.checks.raceway.working import Step, kilonewtons
from fatigue.checks.rating import factors
from fatigue.checks.rating.block import BlockLife, critical_amplitude
from fatigue.checks.rating.case import DutyBlock, RatingCase
from fatigue.rounding import number

_LABELS = {
    "life_hours": "Life, h",
    "life_million_revolutions": "Life, million revolutions",
    "life_million_oscillations": "Life, million oscillations",
    "life_kilometres": "Life, km",
    "basic_life_hours": "Basic life L10, h",
    "reliability_factor": "Reliability factor a1",
    "static_safety": "Static safety s0",
    "minimum_load": "Minimum load, N",
}
# The duty table has every block. More workings than these would only repeat the same steps.
MOST_WORKED_BLOCKS = 8


def exhibits(case: RatingCase, lives: Sequence[BlockLife], summary: Mapping[str, float]) -> list[Exhibit]:
    rows: list[list[Cell]] = [[label, summary[key]] for key, label in _LABELS.items() if key in summary]
    note = f"The calculation is shown only for the first {MOST_WORKED_BLOCKS} blocks." * (
        len(lives) > MOST_WORKED_BLOCKS
    )
    return [
        _sketch(case),
        _duty_table(case, lives),
        Table("Rating life", ["Quantity", "Value"], rows, terminal=True),
        working.working_table("Calculation: ISO 281 and ISO 76", list(_steps(case, lives, summary)), note),
    ]


def _duty_table(case: RatingCase, lives: Sequence[BlockLife]) -> Table:
    damage = [block.share / life.hours for block, life in zip(case.blocks, lives, strict=True)]
    rows: list[list[Cell]] = [
        [
            block.name or str(index),
            *(block.share, life.load / 1e3, life.speed, life.viscosity_ratio, life.life_factor),
            *(hours if isfinite(hours) else None for hours in (life.basic_hours, life.hours)),
            100 * part / sum(damage) if part else 0.0,
        ]
        for index, (block, life, part) in enumerate(zip(case.blocks, lives, damage, strict=True), 1)
    ]
    columns = ["Block", "Time share", "P, kN", "rpm", "κ", "Life factor", "L10, h", "Life, h", "Damage, %"]
    return Table("Duty", columns, rows, terminal=True, file_name="duty.csv")


def _steps(case: RatingCase, lives: Sequence[BlockLife], summary: Mapping[str, float]) -> Iterator[Step]:
    suffixes = working.block_suffixes(named(block.name for block in case.blocks))
    moving = [entry for entry in zip(case.blocks, lives, suffixes, strict=True) if entry[1].speed]
    if moving and case.reliability > 90:
        formula = f"a1 = 0.95 (ln R/ln 0.9)^(2/3) + 0.05, with R = {case.reliability / 100:g}"
        yield "Reliability factor", formula, number(summary["reliability_factor"])
    for block, life, suffix in moving[:MOST_WORKED_BLOCKS]:
        yield from (
            (name + suffix, formula, result) for name, formula, result in _block_steps(case, block, life)
        )
    if moving and case.duty:
        terms = " + ".join(
            f"{block.share:g}/{number(life.hours)}" for block, life, _ in moving[:MOST_WORKED_BLOCKS]
        )
        terms += " + …" * (len(moving) > MOST_WORKED_BLOCKS)
        yield "Life under the duty", f"1/Σ(share/life) = 1/({terms})", f"{number(summary['life_hours'])} h"
    if case.static_rating is not None and "static_safety" in summary:
        load = case.static_rating / summary["static_safety"]
        formula = f"s0 = C0/P0 = {kilonewtons(case.static_rating)}/{kilonewtons(load)}, with the highest P0"
        yield "Static safety", formula, number(summary["static_safety"])


def _block_steps(case: RatingCase, block: DutyBlock, life: BlockLife) -> Iterator[Step]:
    has_balls, amplitude = factors.has_balls(case.type), block.oscillation_amplitude
    if life.load_factors is not None:
        parts = zip(life.load_factors, (block.radial_load, block.axial_load), strict=True)
        terms = " + ".join(f"{factor:g} × {kilonewtons(force or 0.0)}" for factor, force in parts)
        yield "Equivalent load", f"P = X Fr + Y Fa = {terms}", kilonewtons(life.load)
    power = "3" if has_balls else "(10/3)"
    ratio = f"({number(case.dynamic_rating / 1e3)}/{number(life.load / 1e3)})^{power}"
    formula = f"L10h = (C/P)^{power} × 10⁶/(60 n) = {ratio} × 10⁶/(60 × {number(life.speed)})"
    if amplitude is not None:
        yield from working.oscillation_steps(amplitude, critical_amplitude(case), has_balls)
        formula += ", times the factor for a short stroke" * (amplitude < critical_amplitude(case))
    yield "Basic life", formula, f"{number(life.basic_hours)} h"
    if block.life_factor is None and life.life_factor is not None:
        yield from _life_factor_steps(case, block, life)
    if life.hours != life.basic_hours:
        terms = f"{number(factors.reliability_factor(case.reliability))} × {number(life.life_factor or 1)}"
        yield (
            "Modified life",
            f"a1 × life factor × L10h = {terms} × {number(life.basic_hours)} h",
            f"{number(life.hours)} h",
        )


def _life_factor_steps(case: RatingCase, block: DutyBlock, life: BlockLife) -> Iterator[Step]:
    assert life.viscosity_ratio and life.life_factor and case.fatigue_load_limit
    kappa = life.viscosity_ratio
    if block.viscosity_ratio is None and case.mean_diameter is not None:
        rated = factors.rated_viscosity(life.speed, case.mean_diameter)
        rule = "45000 n^−0.83 dm^−0.5" if life.speed < 1000 else "4500 (n dm)^−0.5"
        yield (
            "Viscosity ratio",
            f"κ = ν/ν1 = {number(kappa * rated)}/{number(rated)}, with ν1 = {rule}",
            number(kappa),
        )
    ratio = (block.contamination_factor or 0.0) * case.fatigue_load_limit / life.load
    numbers = (
        f"{block.contamination_factor:g} × {kilonewtons(case.fatigue_load_limit)}/{kilonewtons(life.load)}"
    )
    yield "Load ratio", f"x = ec Pu/P = {numbers}", number(ratio)
    formula = f"{factors.life_factor_formula(case.type, kappa)}, at most 50"
    if life.life_factor > factors.life_factor(case.type, kappa, ratio):
        formula = f"With EP additives: {factors.life_factor_formula(case.type, 1.0)}, at most 3"
    yield "Life factor", formula, number(life.life_factor)


def _sketch(case: RatingCase) -> Sketch:
    is_thrust = case.type.startswith("thrust")
    section = Section((1.0, 0.0), 0.35, None if factors.has_balls(case.type) else 0.4, [1.5708 * is_thrust])
    items: list[Item] = [
        *section.both_sides(is_thrust, upright=False),
        Outline([-0.8, 0.8], [0, 0], "axis"),
        Arrow((0, -0.35), (0, 0), "Fr"),
        Arrow((-0.9, 0), (0, 0), "Fa"),
    ]
    note = "Not to scale. The loads have no sign, and the equivalent load P stands for both."
    return Sketch("The bearing and its loads", {"Section": items}, note)
