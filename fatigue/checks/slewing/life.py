"""The rating life L10 of a slewing ring from its element loads, by the method of ISO/TS 16281.

Each pair of raceways is rated as a thrust bearing by ISO 281. Every point of a raceway adds up the damage
of the loads that pass it while the ring slews, and the risks of all points add. So the life follows the
moment, the clearance, the supports and the raceway heights.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, radians

import numpy as np

from fatigue.analysis.study import Study
from fatigue.checks.raceway import working
from fatigue.checks.raceway.oscillation import FRETTING, critical_amplitude, short_stroke_factor
from fatigue.checks.raceway.proofs import add_proofs, static_proof
from fatigue.checks.raceway.ratings import RacewayLoad, reference_life
from fatigue.checks.raceway.working import Step
from fatigue.checks.slewing.case import SlewingCase
from fatigue.checks.slewing.distribution import Distribution
from fatigue.checks.slewing.ring import Ring
from fatigue.rounding import number
from readers.field import Floats

METHOD = "ISO/TS 16281"
SHORT_RULE = (
    "The simplified rule P = Fa + 2 M/Dpw gives a longer life, because it ignores that a moment loads the "
    "elements unevenly. "
)


@dataclass(frozen=True)
class BlockLife:
    """The raceways' loads, and the life in millions of turns: by their formula, and as it is used."""

    raceways: list[RacewayLoad]
    reference: float
    life: float


def dynamic_ratings(ring: Ring) -> list[float]:
    """Return Ca of each track, N. A given rating is that of the first; the others follow in proportion."""
    own = [track.rated.dynamic_rating for track in ring.tracks]
    scale = (ring.case.dynamic_rating or own[0]) / own[0] * working.rating_factor(ring.case)
    return [scale * rating for rating in own]


def block_life(found: Distribution) -> BlockLife:
    """Return the life under one load. An oscillation is taken about the worst slewing position."""
    ring, row = found.ring, found.ring.tracks[0].rated
    exponent, slope = row.contact_exponents
    stays = _stays(found.repeats * len(found.positions), ring.case.oscillation_amplitude)
    names, risks, capacities = [], [], []
    for track, span, rating in zip(ring.tracks, ring.spans, dynamic_ratings(ring), strict=True):
        for raceway, capacity in track.rated.capacities(rating).items():
            turns = raceway.startswith(ring.case.turning_ring)
            loads = (
                np.tile(found.loads[:, span], (found.repeats, 1))
                if turns
                else found.on_fixed_ring(track, span)
            )
            risks.append(((stays @ (loads / capacity) ** exponent) ** slope).mean(axis=1))
            names.append(f"{track.name} raceway of the {'turning' if turns else 'fixed'} ring")
            capacities.append(capacity)
    worst = np.sum(risks, axis=0).argmax()
    raceways = [
        RacewayLoad(name, capacity * float(risk[worst]) ** (1 / (exponent * slope)), capacity)
        for name, risk, capacity in zip(names, risks, capacities, strict=True)
        if risk[worst]
    ]
    reference = reference_life(raceways, row)
    # A roller's slices are not followed here, so its life keeps the exponent 10/3 of ISO 281 in place of 4.
    return BlockLife(raceways, reference, reference ** (row.life_exponent / exponent))


def _stays(count: int, amplitude: float | None) -> Floats:
    """Return (middles, positions): the share of its travel that the ring spends at each slewing position."""
    if amplitude is None:
        return np.full((1, count), 1 / count)
    step = 2 * pi / count
    reach = round(radians(amplitude) / step) + 1
    offsets = np.arange(-reach, reach + 1)
    covered = np.diff(
        np.clip(step * (np.append(offsets, reach + 1) - 0.5), -radians(amplitude), radians(amplitude))
    )
    shares = np.bincount(offsets % count, covered / covered.sum(), count)
    return np.array([np.roll(shares, middle) for middle in range(count)], dtype=float)


def add_life(study: Study, distributions: Sequence[Distribution]) -> None:
    """Add the rating life, the static safety, their working and the proofs."""
    ring, case = distributions[0].ring, distributions[0].ring.case
    rating = dynamic_ratings(ring)[0]
    study.summary["dynamic_rating"] = rating
    steps = working.rating_steps(ring.tracks[0].rated)
    if case.retaining_row is not None:
        steps += working.rating_steps(ring.tracks[1].rated, ", retaining row")
    steps += [working.used_rating_step(case, rating), *working.capacity_steps(ring.tracks[0].rated, rating)]
    life = _turning_life(case, distributions, steps) * _short_stroke(study, ring, steps)
    steps += working.unit_steps(case.life_units, life)
    note = (
        "Ca is the rating of one pair of raceways as a thrust bearing. Qe is the even element load that "
        "gives a raceway the same risk of failure as its real loads. Lives are in turns. "
    )
    if any(block.moment for block in case.blocks) and case.type != "thrust-ball":
        note += SHORT_RULE
    worst = max(distributions, key=lambda found: found.peak_pressure)
    static = working.pressure_safety_step(
        case.permissible_pressure, worst.peak_pressure, 3 if ring.has_balls else 2
    )
    study.exhibits += [
        working.working_table(
            f"Calculation: rating life, ISO 281 and {METHOD}", steps, note + working.NOT_CHECKED
        ),
        working.working_table(
            "Calculation: static safety", [static], "The permissible pressure is an input."
        ),
    ]
    name = f"Static safety against {case.permissible_pressure:g} MPa"
    proof = static_proof(study, case, name, worst.static_safety)
    add_proofs(study, case, ring.tracks[0].rated, METHOD, 1e6 * life, proof)


def _turning_life(case: SlewingCase, distributions: Sequence[Distribution], steps: list[Step]) -> float:
    row, lives = distributions[0].ring.tracks[0].rated, []
    for found, suffix in zip(distributions, working.block_suffixes(case.block_names), strict=True):
        block = block_life(found)
        own = working.reference_life_steps(block.raceways, row, block.reference)
        if not row.has_balls:
            formula = f"L10r^((10/3)/4) = {number(block.reference)}^(5/6)"
            own.append(("With the life exponent of ISO 281", formula, f"{number(block.life)} million"))
        steps += [(name + suffix, formula, result) for name, formula, result in own]
        lives.append(block.life)
    return working.under_duty([block.share for block in case.blocks], lives, steps)


def _short_stroke(study: Study, ring: Ring, steps: list[Step]) -> float:
    """Return the factor for an oscillation too small for the elements' tracks to meet."""
    if (amplitude := ring.case.oscillation_amplitude) is None:
        return 1.0
    row = min((track.rated for track in ring.tracks), key=lambda row: row.count)
    critical = critical_amplitude(row.count, row.gamma)
    factor = short_stroke_factor(amplitude, critical, row.has_balls)
    formula = f"360°/(Z (1 − Dw cos α/Dpw)) = 360°/({row.count} × {1 - row.gamma:.4f})"
    steps.append(("Critical amplitude", formula, f"{critical:.3g}°"))
    steps += working.oscillation_steps(amplitude, critical, row.has_balls)
    study.assumptions.append("The ring always oscillates about the same slewing position, the worst one.")
    if factor < 1:
        study.warnings.append(FRETTING)
    return factor
