"""--fail-below: a further proof, and the reasons for status 1."""

from fatigue.analysis.proofs import Proof, factor_proof
from fatigue.analysis.study import Study
from fatigue.output.verdict import deciding
from readers.errors import InputError

_NAME = "Safety factor required by --fail-below"


def require(study: Study, wanted: float) -> list[str]:
    """Add the requirement to the study's proofs, and return a sentence for each reason to fail."""
    proofs = deciding(study)
    factors = [proof.safety_factor for proof in proofs if proof.safety_factor is not None]
    factors += [] if study.safety_factor is None else [study.safety_factor]
    if not proofs and not factors:
        raise InputError(
            "--fail-below needs a safety factor or a proof, and this case has none. Leave it out."
        )
    # The option replaces the factor of 1 that the fatigue limit requires, and no other proof.
    reasons = [
        f"The proof '{proof.name}' is not {'established' if proof.met is None else 'met'}."
        for proof in proofs
        if not proof.met and not proof.is_fatigue_limit
    ]
    if not factors:
        if wanted != 1:
            note = (
                "No proof of this case is a safety factor, so --fail-below tests only whether they are met."
            )
            study.proofs = [*study.proof_rows, Proof(_NAME, "", "", None, "unchecked", note)]
        return reasons
    is_open = any(proof.met is None and proof.safety_factor is not None for proof in proofs)
    asked = factor_proof(_NAME, min(factors), wanted, is_open)
    # Where another row already fails for the same reason, this one would only repeat it.
    if wanted > 1 or (not asked.met and all(proof.met for proof in proofs)):
        study.proofs = [*study.proof_rows, asked]
    if asked.met is None:
        reasons.insert(0, f"The safety factor is not established, and may be below {wanted:g}.")
    elif not asked.met:
        reasons.insert(0, f"The safety factor {min(factors):.7g} is below {wanted:g}.")
    return reasons
