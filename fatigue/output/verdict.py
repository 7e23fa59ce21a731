"""The verdict in words: the safety factor and its basis, the table of proofs, and the banner."""

import math
from collections.abc import Iterator

from fatigue.analysis.exhibits import Cell, Table
from fatigue.analysis.places import where
from fatigue.analysis.proofs import Proof
from fatigue.analysis.study import Study
from fatigue.output.tables.counted_life import count_lines
from fatigue.rounding import LIFE_FIGURES, factor_text, life_text

_OUTCOMES = {True: "met", False: "NOT MET", None: "NOT ESTABLISHED"}


def deciding(study: Study) -> list[Proof]:
    return [proof for proof in study.proof_rows if proof.role == "proof"]


def status(study: Study) -> str:
    """Return "good" only if every proof is met; else "bad" or "doubtful", or "neutral" without a proof."""
    outcomes = {proof.met for proof in deciding(study)}
    if not outcomes:
        return "neutral"
    return "bad" if False in outcomes else "doubtful" if None in outcomes else "good"


def banner(study: Study) -> str:
    """Return the verdict as one line, or "" if there is nothing to say."""
    summary = _summary(deciding(study), life_is_stated=bool(study.leads_with))
    if study.leads_with:
        summary = f"{study.leads_with}. {summary[:1].upper()}{summary[1:]}".strip()
    return summary and f"Verdict: {summary}"


def _summary(proofs: list[Proof], life_is_stated: bool) -> str:
    only_the_limit = all(proof.is_fatigue_limit for proof in proofs)
    if failed := [proof for proof in proofs if proof.met is False]:
        if only_the_limit and len(proofs) == 1:
            return "FATIGUE LIMIT EXCEEDED." + ("" if life_is_stated else " The life is not unlimited.")
        if only_the_limit:
            return f"FATIGUE LIMIT EXCEEDED. {_names(failed, 'This proof fails', 'These proofs fail')}"
        return f"NOT MET. {_names(failed, 'This proof fails', 'These proofs fail')}"
    if doubtful := [proof for proof in proofs if proof.met is None]:
        names = _names(doubtful, "This proof is inconclusive", "These proofs are inconclusive")
        return f"NOT ESTABLISHED. {names}"
    if not proofs:
        return ""
    if only_the_limit:
        return "unlimited life. The stresses are within the fatigue limit."
    if len(proofs) == 1:
        return f"the proof is met. {proofs[0].name}: {proofs[0].required}."
    unlimited = ", including unlimited life" if any(proof.is_fatigue_limit for proof in proofs) else ""
    return f"{'both' if len(proofs) == 2 else f'all {len(proofs)}'} proofs are met{unlimited}."


def _names(proofs: list[Proof], one: str, several: str) -> str:
    return f"{one if len(proofs) == 1 else several}: {'; '.join(proof.name for proof in proofs)}."


def leading_lines(study: Study) -> list[str]:
    """Return the few figures that the verdict rests on, the deciding one first."""
    own = [study.headline] if study.headline else []
    if study.counted is not None:
        return [*count_lines(study.counted, _life_figures(study)), *_factor_line(study), *own]
    if not study.rests_on_criteria:
        return own or list(_factor_line(study))
    by_limit = any(proof.is_fatigue_limit for proof in deciding(study))
    lines = [*_factor_line(study), *_life_line(study)]
    return [*(lines if by_limit else reversed(lines)), *own]


def basis_lines(study: Study) -> list[str]:
    """Return what the safety factor rests on, and how far that rule has been wrong in tests."""
    if study.result is None:
        return []
    verdict = study.result.verdict
    return [verdict.basis] if study.has_no_amplitude else [verdict.basis, verdict.track_record]


def _factor_line(study: Study) -> Iterator[str]:
    if (result := study.result) is None:
        return
    verdict = result.verdict
    if study.has_no_amplitude:
        yield (
            "There is no stress amplitude: the stress in the material is the same in every step. The safety "
            "factor reflects only the criteria's terms for mean stress, so check the static strength instead."
        )
    factor = f"{'at most ' if study.unresolved else ''}{factor_text(verdict.safety_factor)}"
    subject = (
        "Safety factor with the whole history taken as one cycle"
        if study.counted
        else "Safety factor on stress"
    )
    line = f"{subject}{',' if study.counted else ''} for unlimited life: {factor}, by {verdict.criterion}"
    if result.field.point_count > 1 and math.isfinite(verdict.safety_factor):
        line += f" ({where(result.field, result[verdict.criterion].hot_spot)})"
    yield f"{line}."


def _life_figures(study: Study) -> int:
    return max((proof.life_figures for proof in study.proof_rows), default=LIFE_FIGURES)


def _life_line(study: Study) -> Iterator[str]:
    if (duty := study.lives) is None:
        return
    life = study.life()
    label = f"Life of the {study.life_of}" if study.life_of else "Life"
    if math.isinf(life.cycles):
        outcome = "not established" if life.is_upper_bound else "unlimited. No load exceeds its fatigue limit"
        yield f"{label}: {outcome}."
        return
    sizes = {"cycles": 1.0, **duty.per_cycle}
    figures = _life_figures(study)
    measures = [
        f"{life_text(life.cycles * size, life.is_upper_bound, figures)} {unit}"
        for unit, size in sizes.items()
    ]
    yield f"{label} by {duty.governing}: {', '.join(measures)}."


def proofs_table(study: Study) -> Table | None:
    order = ("proof", "information", "unchecked")
    proofs = sorted(study.proof_rows, key=lambda proof: order.index(proof.role))
    if not proofs:
        return None
    rows: list[list[Cell]] = [
        [proof.name, proof.required or None, proof.reached or None, _outcome(proof)] for proof in proofs
    ]
    note = " ".join(dict.fromkeys(proof.note for proof in proofs if proof.note))
    return Table("Proofs", ["Proof", "Required", "Reached", "Outcome"], rows, note, terminal=True)


def _outcome(proof: Proof) -> str:
    if proof.role == "proof":
        return _OUTCOMES[proof.met]
    return "not checked" if proof.role == "unchecked" else "for information"
