"""A counted life in words and tables."""

import math
from collections.abc import Iterator, Sequence

from fatigue.analysis.counting.options import RULES
from fatigue.analysis.counting.warnings import OUT_OF_PHASE
from fatigue.analysis.duty import Duty, Life
from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.places import has_places, where
from fatigue.rounding import LIFE_FIGURES, life_text, number


def count_lines(duty: Duty, figures: int) -> Iterator[str]:
    """Yield the life, and beside it the two figures that show how far it can be trusted."""
    name = duty.governing
    life = duty.life(name)
    if math.isfinite(life.cycles):
        yield f"Counted life by {name}: {_in_all_units(duty, life, figures)}."
    elif life.is_upper_bound:
        yield (
            f"Life: not established. Cycle counting by {name} finds no damage, but the whole history, taken "
            "as one cycle, exceeds the fatigue limit."
        )
    else:
        yield "Life: unlimited. No loop exceeds the fatigue limit."
    if math.isfinite(life.cycles) and duty.haibach_lives:
        shortest = min(duty.haibach_lives.values(), key=lambda one: one.cycles)
        yield f"By Haibach's rule, which also counts loops below the limit: {_in_all_units(duty, shortest)}."
    if duty.is_doubted:
        other, whole = duty.uncounted_life
        shorter = _in_all_units(duty, whole)
        yield f"With the whole history taken as one cycle, {other} gives a shorter life: {shorter}."


def _in_all_units(duty: Duty, life: Life, figures: int = LIFE_FIGURES) -> str:
    return ", ".join(f"{_text(life, size, figures)} {unit}" for unit, size in duty.measures.items())


def _text(life: Life, size: float = 1.0, figures: int = LIFE_FIGURES) -> str:
    if math.isinf(life.cycles) and life.is_upper_bound:
        return "no damage"
    return life_text(life.cycles * size, life.is_upper_bound, figures)


def count_table(duty: Duty) -> Table:
    assert duty.counting is not None
    columns, rows = _lives(duty, duty.judges)
    if duty.haibach_lives:
        after_lives = 2 + len(duty.measures)
        columns.insert(after_lives, "By Haibach, passes")
        for name, row in zip(duty.judges, rows, strict=True):
            row.insert(after_lives, _text(duty.haibach_lives[name]))
    notes = [
        f"{RULES[duty.counting.miner]}. The life ends at a damage sum of {duty.counting.allowed_damage:g}."
    ]
    if "hours" in duty.per_cycle:
        average = " on average" if len(duty.blocks) > 1 else ""
        notes.append(f"One pass lasts {number(3600 * duty.per_cycle['hours'])} s{average}.")
    if any(duty.bounded[name].any() for name in duty.judges):
        notes.append("The sign < marks an upper bound: some loops are beyond the S-N curves.")
    notes.append("The counting has not been checked against experiments.")
    return Table("Counted life", columns, rows, " ".join(notes), terminal=True)


def count_comparison(duty: Duty) -> Iterator[Table]:
    if others := [name for name in duty.damage if name not in duty.judges]:
        note = (
            f"These criteria do not decide the life. To let one decide, name it in --verdict. {OUT_OF_PHASE}"
        )
        yield Table("Counted life by other criteria, for comparison", *_lives(duty, others), note)


def _lives(duty: Duty, names: Sequence[str]) -> tuple[list[str], list[list[Cell]]]:
    rows: list[list[Cell]] = []
    placed = has_places(duty.worst.field)
    for name in names:
        life = duty.life(name)
        damage = float(duty.damage[name][life.point])
        shown = f"{'> ' if damage and life.is_upper_bound else ''}{number(damage, 3)}"
        place = where(duty.worst.field, life.point) if damage else None
        rows.append([name, shown, *(_text(life, size) for size in duty.measures.values()), *[place] * placed])
    lives = [f"Life, {unit}" for unit in duty.measures]
    return ["Criterion", "Damage of one pass", *lives, *["Where"] * placed], rows
