"""Which criteria give the counted life, and what its reader must know."""

from collections.abc import Iterator, Sequence

import numpy as np

from fatigue.analysis.places import at_how_many, in_brackets, most_damaged
from fatigue.analysis.refusals import choose_criteria
from fatigue.analysis.result import Result
from fatigue.analysis.verdict import listed
from fatigue.loading.section import RollingField
from fatigue.materials.constants import SHORTEST_LIFE
from fatigue.rounding import factor_text, life_text, reaches
from readers.field import Floats

# Lives that differ by less than this differ by no more than the accuracy of the searches.
NOTICEABLE = 1.05
OUT_OF_PHASE = (
    "In published out-of-phase tests, Dang Van's criterion is on average more than 9 %, and at worst 40 %, "
    "on the unsafe side in stress."
)


def counted_criteria(results: Sequence[Result]) -> list[str]:
    return [
        name for name in results[0] if all(name in one and one[name].damage is not None for one in results)
    ]


def life_criteria(results: Sequence[Result]) -> tuple[str, ...]:
    """Return the criteria whose shortest life is the life.

    They are those of the verdict. Where one of these cannot count, dang-van-mod takes its place.
    """
    counted, verdict = counted_criteria(results), results[0].verdict.criteria
    wanted = set(verdict) if set(verdict) <= set(counted) else {*verdict, "dang-van-mod"}
    return tuple(name for name in counted if name in wanted) or tuple(counted)


def count_warnings(result: Result) -> Iterator[str]:
    if result.setup.count is None:
        yield from _uncounted_cycles(result)
        return
    judges, setup = life_criteria([result]), result.setup
    asked = choose_criteria(setup.criteria, result.limits, setup.verdict)[0]
    if dropped := [name for name in asked if name not in result]:
        yield (
            f"The run leaves out {listed(dropped)}, because a strain energy needs every sample of a long "
            "recording, which is slow. To evaluate such a criterion without counting, name it in --verdict."
        )
    uncounted = [name for name in result.verdict.criteria if name not in judges]
    if uncounted:
        record = "" if judges == ("findley",) else f" {OUT_OF_PHASE}"
        yield (
            f"The history is not proportional, so {listed(uncounted)} cannot count it. The life comes from "
            f"{listed(judges)} alone.{record}"
        )
    damage = np.max([np.asarray(result[name].damage) for name in judges], axis=0)
    yield from _beyond_the_curves(result, judges)
    yield from _missed_by_the_count(result, damage)
    if damage.any() and reaches(result.verdict.safety_factor):
        yield (
            f"The count by {listed(judges)} finds damage, although the whole history is within the fatigue "
            f"limit by {listed(result.verdict.criteria)}. The finite life is the result on the safe side."
        )


def _beyond_the_curves(result: Result, judges: Sequence[str]) -> Iterator[str]:
    bounded = np.flatnonzero(np.any([np.asarray(result[name].damage_is_bound) for name in judges], axis=0))
    if len(bounded):
        yield (
            f"Some loops{at_how_many(result.field, len(bounded))} are so large that their "
            f"life is under {SHORTEST_LIFE:,.0f} cycles, where the S-N curves end. Each was counted with "
            "that life, so the damage is a lower bound and the life is an upper bound. Check these loops "
            "with a method for low-cycle fatigue."
        )


def _missed_by_the_count(result: Result, damage: np.ndarray) -> Iterator[str]:
    """One pass holds at least one cycle, so it does at least the damage of the whole history as one cycle."""
    lives = {name: np.asarray(result[name].uncounted_life) for name in result.verdict.criteria}
    name = min(lives, key=lambda name: lives[name].min())
    point = most_damaged(-lives[name], result[name].safety_factor)
    shortest = max(float(lives[name][point]), SHORTEST_LIFE)
    if reaches(result.verdict.safety_factor) or NOTICEABLE * damage[point] * shortest >= 1:
        return
    counted = f"a life of {life_text(1 / damage[point])} passes" if damage[point] else "no damage"
    yield (
        "The verdict without cycle counting finds more damage than the count does. Taken as a single "
        "cycle, the whole history has a safety factor of "
        f"{factor_text(float(result[name].safety_factor[point]))} by {name}"
        f"{in_brackets(result.field, point)}, "
        f"and a life of {life_text(shortest, lives[name][point] == 0)} passes. The count finds {counted} "
        "there (both for a damage sum of 1). Do not rely on the counted life alone."
    )


def _uncounted_cycles(result: Result) -> Iterator[str]:
    point = result[result.verdict.criterion].hot_spot
    history = result.history(point)
    # Rounding noise on a constant stress is no cycle.
    if np.ptp(history, axis=0).max() <= 0.01 * result.limits.torsion[point]:
        return
    count = _contacts(history) if isinstance(result.field, RollingField) else large_cycles(history)
    if count >= 2:
        yield (
            f"The history of the hot spot holds about {count} large cycles, but it was taken as one cycle. "
            "The safety factor covers them all. A life in cycles can be too long by up to that factor: for a "
            "life, use `fatigue run` with --count (in Python, count=True)."
        )


def _contacts(history: Floats) -> int:
    """Count the contacts that pass. The shear stress can swing twice in each, but the pressure only once."""
    ranges = np.ptp(history, axis=0)
    return large_cycles(history[:, 2:3]) if ranges[2] > 0.2 * ranges.max() else large_cycles(history) // 2


def large_cycles(history: Floats) -> int:
    """Count swings through the middle half of the range, along the path's longest direction."""
    centred = history - history.mean(axis=0)
    signal = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]
    low, span = signal.min(), np.ptp(signal)
    side = (signal > low + 0.75 * span).astype(int) - (signal < low + 0.25 * span)
    side = side[side != 0]
    return int(np.count_nonzero(side != np.roll(side, 1)) // 2)
