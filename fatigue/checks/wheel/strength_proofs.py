"""The rows of the table of proofs that come from the fatigue criteria."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from fatigue.analysis.estimated_life import marked_if_estimated
from fatigue.analysis.proofs import Proof, factor_proof, life_proof, limit_proof, unchecked
from fatigue.checks.wheel.case import WheelCase
from fatigue.checks.wheel.state import State
from fatigue.checks.wheel.state_findings import AS_DRAWN, RUN_IN


def strength_proofs(
    case: WheelCase, states: Mapping[str, State], chosen: State, per_cycle: Mapping[str, float]
) -> Iterator[Proof]:
    others = [state for state in states.values() if state.wheel.geometry != chosen.wheel.geometry]
    first, *rest = _of_state(case, chosen, per_cycle, is_named=bool(others))
    if others and chosen.name == RUN_IN:
        until = f"Until the wheel has run in, the safety factor is {states[AS_DRAWN].factor_text}."
        first = replace(first, note=f"{first.note} {until}".strip())
    yield from (first, *rest)
    if case.required_life is not None:
        name = f"wheel, {chosen.name}" if others else "wheel"
        yield limit_proof(chosen.factors["wheel"], chosen.unresolved, name).as_information()
    if case.target != 1:
        target = factor_proof("Target safety factor", chosen.safety_factor, case.target, chosen.unresolved)
        yield replace(target, by_criteria=True)
    for state in others:
        note = f"To base the proof on the state '{state.name}', add --state {state.name.replace(' ', '-')}."
        for proof in _of_state(case, state, per_cycle, is_named=True):
            yield replace(proof.as_information(), note=note)
    if RUN_IN not in states:
        yield unchecked(
            "The wheel run in", "To check the wheel after running in, name the rail or give --head-width."
        )
    if "rail" not in chosen.factors:
        yield unchecked("The rail, by the fatigue criteria", "To check the rail, give --rail-material.")


def _of_state(
    case: WheelCase, state: State, per_cycle: Mapping[str, float], is_named: bool
) -> Iterator[Proof]:
    for part, factor in state.factors.items():
        name = f"{part}, {state.name}" if is_named else part
        if part == "wheel" and case.required_life is not None:
            terms = state.life, per_cycle, case.required_life
            yield marked_if_estimated(life_proof(*terms, name), *terms, state.wheel.body, state.worst.verdict)
        else:
            yield limit_proof(factor, state.unresolved, name)
