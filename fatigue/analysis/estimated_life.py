"""What a life is worth if the S-N curves behind it are only estimated."""

import math
from collections.abc import Mapping
from dataclasses import replace

from fatigue.analysis.duty import Life
from fatigue.analysis.proofs import Proof, RequiredLife, life_proof
from fatigue.analysis.verdict import Verdict
from fatigue.materials.estimates import FAMILIES, SMOOTH_EXPONENTS
from fatigue.materials.layers import Materials, plain_materials


def marked_if_estimated(
    proof: Proof,
    life: Life,
    per_cycle: Mapping[str, float],
    required: RequiredLife,
    materials: Materials,
    verdict: Verdict,
) -> Proof:
    """Return the proof of a required life, marked if a finite life rests on estimated curves.

    The estimate is meant for notched parts, and can be far too long for a smooth one. So under general loads
    the life must also be reached on the flattest measured curve. In contact the estimate stands, because it
    is already shorter than the life to EN 13001-3-3.
    """
    steels = [steel for steel in plain_materials(materials) if steel.bending_curve is None]
    if not steels or math.isinf(life.cycles):
        return proof
    note = "This life is based on estimated S-N curves, and can be wrong by a factor of ten or more."
    # No cycle is further above the limit than the safety factor says, so this is a lower bound.
    flatter = max(SMOOTH_EXPONENTS) - min(FAMILIES[steel.family].exponents[1] for steel in steels)
    least = replace(life, cycles=life.cycles * min(verdict.safety_factor, 1) ** flatter)
    if proof.met and verdict.loading != "contact" and not life_proof(least, per_cycle, required).met:
        proof = replace(proof, met=None)
        note = (
            "The required life is reached on estimated S-N curves, but not with certainty on the flatter "
            "curve of a smooth specimen. To establish it, give bending_curve and torsion_curve in a "
            "material file."
        )
    return replace(proof, reached=f"{proof.reached} (estimated)", note=f"{proof.note} {note}".strip())
