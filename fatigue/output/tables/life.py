"""The tables of a life: by criterion, and by block of the duty."""

import math
from collections.abc import Mapping

from fatigue.analysis.duty import Duty, Life, add_damage
from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.places import has_places, in_brackets, where
from fatigue.analysis.study import Study
from fatigue.rounding import factor_text, life_text


def blocks_table(duty: Duty) -> Table:
    name = duty.governing
    point = duty.life(name).point
    total = duty.damage[name][point]
    rows: list[list[Cell]] = []
    for block, result in zip(duty.blocks, duty.results, strict=True):
        alone = add_damage([block], [result], {})
        # Where the duty does no damage, its point may lie in a part that has no share in the life.
        damage = alone.damage[name][point] if total else 0.0
        life = Life(
            duty.allowed_damage * block.share / damage if damage else math.inf,
            bool(total and alone.bounded[name][point]),
            point,
        )
        part = float(100 * damage / total) if total else None
        rows.append(
            [block.name, 100 * block.share, factor_text(result.verdict.safety_factor), _life_text(life), part]
        )
    columns = [
        "Block",
        f"Share of {duty.unit}, %",
        "Safety factor on stress",
        f"Life under this block alone, {duty.unit}",
        "Share of damage, %",
    ]
    note = (
        f"Life and damage are calculated by {name}, at the point with the shortest life"
        f"{in_brackets(duty.worst.field, point)}. Each safety factor is that of the block's own worst point."
        if total
        else ""
    )
    return Table("Duty", columns, rows, note, terminal=True)


def life_table(study: Study, duty: Duty) -> Table:
    measures: Mapping[str, float] = {"cycles": 1.0, **duty.per_cycle}
    placed = has_places(duty.worst.field)
    rows: list[list[Cell]] = []
    for name in duty.worst.verdict.criteria:
        life = study.life(name)
        place = None if math.isinf(life.cycles) else where(duty.worst.field, life.point)
        rows.append([name, *(_life_text(life, size) for size in measures.values()), *[place] * placed])
    note = "One history counts as one cycle. Loads below the fatigue limit do no damage."
    if study.unresolved:
        note += " The stresses have not converged, so each life is only an upper bound."
    elif any(duty.life(name).is_upper_bound for name in duty.worst.verdict.criteria):
        note += (
            " The sign < marks an upper bound: a load has a life under 10,000 cycles, outside the S-N curves."
        )
    columns = ["Criterion", *(f"Life, {unit}" for unit in measures), *["Where"] * placed]
    return Table("Life", columns, rows, note, terminal=True)


def _life_text(life: Life, size: float = 1.0) -> str:
    if math.isinf(life.cycles) and life.is_upper_bound:
        return "not established"
    return life_text(life.cycles * size, life.is_upper_bound)
