"""A bearing's rating life, by the catalogue method and from the element loads.

The catalogue method cannot see clearance, preload, tilt or a moment. The element loads can, but they may
promise more than the maker does. So the lower of the two lives counts, in each block of a duty.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.study import Study
from fatigue.checks.bearing import catalogue
from fatigue.checks.bearing.assembly import SLICES, Assembly, Loading
from fatigue.checks.bearing.case import BearingCase
from fatigue.checks.bearing.static_safety import add_static_safety
from fatigue.checks.raceway import working
from fatigue.checks.raceway.hardness import is_soft
from fatigue.checks.raceway.proofs import add_proofs
from fatigue.checks.raceway.ratings import RacewayLoad, miner, reference_life
from fatigue.checks.raceway.working import Step, kilonewtons
from fatigue.rounding import number
from readers.field import Floats

BASIC, REFERENCE = "ISO 281", "ISO/TS 16281"
BOTH = f"{BASIC} and {REFERENCE}"
_NAMES = {BASIC: "basic rating life", REFERENCE: "reference rating life", BOTH: "lower life in each block"}
_MEANS = {
    True: (
        "The equivalent element load Qe is a mean of the ball loads Q. It is (ΣQ³/Z)^(1/3) on the rotating "
        "ring, and (ΣQ^(10/3)/Z)^(3/10) on the other. Lives are in revolutions."
    ),
    False: (
        f"The rollers are cut into {SLICES} slices, whose loads follow the profile and the tilt. The "
        "equivalent element load Qe is a mean of these loads, with the power 4 on the rotating ring and 4.5 "
        "on the other. Lives are in revolutions."
    ),
}


def raceway_loads(case: BearingCase, loading: Loading, rating: float) -> list[RacewayLoad]:
    """Return the equivalent element load of each raceway that carries load; `rating` is of one row."""
    row, found = case.row, []
    exponent, slope = row.contact_exponents
    for index, slices in enumerate(loading.slices):
        loads = slices if row.has_balls else slices * _stress_risers() * SLICES ** (7 / 9)
        for raceway, capacity in row.capacities(rating).items():
            # A point of the rotating ring meets every load in turn. A point of the other keeps its own.
            power = exponent if raceway.startswith(case.rotating_ring) else exponent * slope
            risks = (loads**power).mean(axis=0) ** (exponent * slope / power)
            name = f"row {index + 1}, {raceway}" if case.is_pair else raceway
            found.append(RacewayLoad(name, float(risks.sum() ** (1 / (exponent * slope))), capacity))
    return [one for one in found if one.equivalent]


def _stress_risers() -> Floats:
    """Return the standard's estimate of how much the pressure rises towards the ends of a roller."""
    from_middle = np.abs(2 * np.arange(1, SLICES + 1) - SLICES - 1) / (2 * SLICES - 2)
    return 1 - 0.01 / np.log(1.985 * from_middle)


def add_rating(study: Study, case: BearingCase, loadings: Sequence[Loading]) -> None:
    """Add the lives, the static safety, their working and the proofs. A thrust bearing has no `loadings`."""
    rating = (case.dynamic_rating or case.row.dynamic_rating) * working.rating_factor(case)
    steps = [*working.rating_steps(case.row), working.used_rating_step(case, rating)]
    study.summary["dynamic_rating"] = rating
    workings, by_block = {BASIC: steps}, {BASIC: _basic_lives(case, rating, steps)}
    if loadings:
        workings[REFERENCE] = working.capacity_steps(case.row, rating)
        by_block[REFERENCE] = _reference_lives(case, loadings, rating, workings[REFERENCE])
    lower = [min(block) for block in zip(*by_block.values(), strict=True)]
    method = next((name for name, found in by_block.items() if found == lower), BOTH)
    by_block[method], shares = lower, [block.share for block in case.blocks]
    lives = {
        name: working.under_duty(shares, found, workings.setdefault(name, []))
        for name, found in by_block.items()
    }
    workings[method] += working.unit_steps(case.life_units, lives[method])
    if min(by_block[BASIC]) < 2**case.row.life_exponent:
        study.warnings.append(
            "The equivalent load is above half of C, which is outside the range of the life formula."
        )
    if loadings and not is_soft(case.body):
        study.warnings += _axial_relief(case, loadings, rating, lives[method])
    notes = {BASIC: working.NOT_CHECKED, REFERENCE: _MEANS[case.row.has_balls]}
    study.exhibits += [
        working.working_table(f"Calculation: {_NAMES[name]}, {name}", steps, notes.get(name, ""))
        for name, steps in workings.items()
    ]
    add_proofs(study, case, case.row, method, 1e6 * lives[method], add_static_safety(study, case))
    _add_lives(study, case, lives)


def _axial_relief(case: BearingCase, loadings: Sequence[Loading], rating: float, life: float) -> list[str]:
    """Warn if the `life` depends on an axial load that spreads the other loads over more elements."""
    assembly = Assembly(case)
    without = [
        assembly.solve(block.model_copy(update={"axial_load": 0.0}))
        if block.axial_load and (block.radial_load or block.moment)
        else loading
        for block, loading in zip(case.blocks, loadings, strict=True)
    ]
    shorter = miner([block.share for block in case.blocks], _reference_lives(case, without, rating, []))
    if shorter > 0.99 * life:
        return []
    return [
        "The axial load lengthens the life, because it spreads the other loads over more elements. Without "
        f"it the reference life is {case.life_units.text(1e6 * shorter)}. If the axial load can be absent, "
        "add a [[duty]] block without it."
    ]


def _basic_lives(case: BearingCase, rating: float, steps: list[Step]) -> list[float]:
    row, lives = case.row, []
    power, pair = ("3", 0.7) if row.has_balls else ("(10/3)", 7 / 9)
    if case.is_pair:
        rating *= 2**pair
        steps.append(("C of the pair", f"2^{pair:.3g} C", kilonewtons(rating)))
    for block, suffix in zip(case.blocks, working.block_suffixes(case.block_names), strict=True):
        equivalent = catalogue.dynamic_load(case, block)
        load = equivalent.load
        lives.append((rating / load) ** row.life_exponent if load else inf)
        terms = equivalent.numbers() + catalogue.how_factors_are_read(case, block)
        formula = f"L10 = (C/P)^{power} = ({number(rating / 1e3)}/{number(load / 1e3)})^{power}"
        formula += ". This method neglects the moment" * bool(block.moment)
        steps += [
            (f"Equivalent load{suffix}", f"P = X Fr + Y Fa = {terms}", kilonewtons(load)),
            (f"Basic life{suffix}", formula, f"{number(lives[-1])} million" if load else "unlimited"),
        ]
    return lives


def _reference_lives(
    case: BearingCase, loadings: Sequence[Loading], rating: float, steps: list[Step]
) -> list[float]:
    lives = []
    for loading, suffix in zip(loadings, working.block_suffixes(case.block_names), strict=True):
        raceways = raceway_loads(case, loading, rating)
        lives.append(reference_life(raceways, case.row))
        own = working.reference_life_steps(raceways, case.row, lives[-1])
        steps += [(name + suffix, formula, result) for name, formula, result in own]
    return lives


def _add_lives(study: Study, case: BearingCase, lives: dict[str, float]) -> None:
    """Put every method's life side by side, ahead of the other tables."""
    rows = {f"{_NAMES[method].capitalize()}, {method}": life for method, life in lives.items() if life < inf}
    note = "The proof uses the lowest rating life." if len(rows) > 1 else ""
    if is_soft(case.body):
        note += " The raceway is not hardened, so these lives are only upper bounds."
    else:
        keys = {BASIC: "basic_million_revolutions", REFERENCE: "reference_million_revolutions"}
        study.summary["rating_life"] |= {
            key: lives[method] for method, key in keys.items() if method in lives
        }
    if "life_million_revolutions" in study.summary:
        rows["From the stresses, to compare designs"] = study.summary["life_million_revolutions"]
        note += (
            " The life from the stresses is Lundberg and Palmgren's, with life_constant = "
            f"{case.life_constant:g}. That constant was fitted to one bearing, so this life is not a proof."
        )
    elif not is_soft(case.body):
        study.summary["life_million_revolutions"] = min(lives.values())
    sizes = {"Million revolutions": 1.0}
    if (hours := case.life_units.per_turn.get("hours")) is not None:
        sizes["Hours"] = 1e6 * hours
        if "life_million_revolutions" in study.summary:
            study.summary["life_hours"] = study.summary["life_million_revolutions"] * sizes["Hours"]
    cells: list[list[Cell]] = [
        [name, *(life * size for size in sizes.values())] for name, life in rows.items()
    ]
    table = Table("Life at 90 % reliability, L10", ["Method", *sizes], cells, note.strip(), terminal=True)
    study.exhibits.insert(0, table)
