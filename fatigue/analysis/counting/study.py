"""What a count adds to a study: its verdict, exhibits and summary."""

import math
from typing import Any

import numpy as np

from fatigue.analysis.counting.exhibits import loop_exhibits
from fatigue.analysis.counting.options import GATE, RULES
from fatigue.analysis.counting.warnings import OUT_OF_PHASE
from fatigue.analysis.duty import Duty, Life
from fatigue.analysis.places import in_brackets
from fatigue.analysis.study import Study
from fatigue.loading.superposition import duration
from fatigue.rounding import life_text
from readers.field import Floats, Integers, StressField


def describe_count(study: Study) -> Study:
    """Add to a study whose proofs are set, and return it. One that was not counted stays as it is."""
    duty = study.lives
    if duty is None or (counting := duty.counting) is None:
        return study
    study.counted = duty
    life, name = duty.life(duty.governing), duty.governing
    by_limit = any(proof.role == "proof" and proof.is_fatigue_limit for proof in study.proof_rows)
    if by_limit and math.isfinite(life.cycles):
        study.leads_with = _opening(duty, life)
    study.assumptions += [
        "The history is repeated without end, and each repetition is called a pass. Its stress cycles "
        "(loops) are found by rainflow counting, with no classes and no residue. Loops whose shear "
        f"amplitude is under {100 * GATE:g} % of the torsion limit are taken as noise.",
        f"Damage is added by {RULES[counting.miner]}. A point where no loop exceeds the fatigue limit takes "
        f"no damage. The life ends at a damage sum of {counting.allowed_damage:g}. The order of the loads "
        "has no effect on the strength.",
        "The counting has been checked against other calculations, but not against experiments. "
        f"{OUT_OF_PHASE}",
    ]
    uncounted, whole = duty.uncounted_life
    study.summary["counting"] = {
        "miner": counting.miner,
        "allowed_damage": counting.allowed_damage,
        "criteria": duty.judges,
        "damage": duty.damage[name][life.point],
        "uncounted_life": {"criterion": uncounted, **_measures(duty, whole)},
    }
    if duty.haibach_lives:
        shortest = min(duty.haibach_lives.values(), key=lambda one: one.cycles)
        study.summary["counting"]["haibach_life"] = _measures(duty, shortest)
    _add_hot_spot(study, duty, name, life)
    return study


def _measures(duty: Duty, life: Life) -> dict[str, Any]:
    sizes = {unit: life.cycles * size for unit, size in duty.measures.items()}
    return {**sizes, "is_upper_bound": life.is_upper_bound}


def _add_hot_spot(study: Study, duty: Duty, name: str, life: Life) -> None:
    """Show the loops of the block that does the most damage, or else of the one nearest to the limit."""
    assert duty.counting is not None
    point, miner = life.point, duty.counting.miner
    outcomes = [result[name] for result in duty.results]
    weights = [
        (block.share * np.asarray(one.damage)[point], one.equivalent_stress[point])
        for block, one in zip(duty.blocks, outcomes, strict=True)
    ]
    at = weights.index(max(weights))
    block, field = duty.blocks[at], duty.results[at].field
    # Where nothing exceeds the limit, no rule gives any damage.
    miner = miner if weights[at][0] else "original"
    count, loops, samples = duty.recounters[at].count(name, point, miner)
    subject = f"The loops were counted by {name}{in_brackets(field, point)}"
    subject += f", in the block '{block.name}'" if len(duty.blocks) > 1 else ""
    if count.frame is None:
        subject += ", on the plane of the largest shear stress."
    else:
        normal, direction = (", ".join(f"{round(x, 3) + 0.0:g}" for x in vector) for vector in count.frame)
        subject += f", on the plane with the normal ({normal}) and in the direction ({direction})."
        study.summary["counting"] |= {"normal": count.frame[0], "direction": count.frame[1]}
    instants, label = _instants(field, samples)
    limits, passes = duty.results[at].limits[point], life.cycles * block.share
    study.exhibits += loop_exhibits(loops(), instants, label, limits, miner, passes, subject)


def _instants(field: StressField, samples: Integers) -> tuple[Floats, str]:
    if field.times is None or not (np.diff(field.times) > 0).all():
        return samples.astype(float) + 1, "Step"
    return field.times[samples], "Time" if duration(field) is None else "Time, s"


def _opening(duty: Duty, life: Life) -> str:
    """Return the phrase that opens the verdict. It never hides a shorter life by the uncounted verdict."""
    counted = f"{life_text(life.cycles, life.is_upper_bound)} passes"
    if not duty.is_doubted:
        return f"finite life of {counted}"
    name, whole = duty.uncounted_life
    shorter = f"at most {life_text(whole.cycles)} passes by {name} with the whole history taken as one cycle"
    return f"finite life of {counted} by cycle counting, but {shorter}"
