"""The wheel as drawn beside the wheel run in, and which of the two is likely."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from fatigue.analysis.exhibits import Cell, Table
from fatigue.checks.wheel.design import rounded_down
from fatigue.checks.wheel.findings import Findings
from fatigue.checks.wheel.geometry import BROKEN_EDGE
from fatigue.checks.wheel.state import State
from fatigue.checks.wheel.yielding import YIELD_PER_TENSILE, Yielding, yielding
from fatigue.materials.layers import plain_materials
from fatigue.rounding import factor_text, life_text

AS_DRAWN, RUN_IN = "as drawn", "run in"


def state_findings(
    states: Mapping[str, State], chosen: State, target: float, per_cycle: Mapping[str, float]
) -> Findings:
    """`states` has the one as drawn, and the one run in where the width is known."""
    yields = {name: yielding(state) for name, state in states.items()}
    drawn, new = states[AS_DRAWN], yields[AS_DRAWN]
    likely = RUN_IN if new.flows else None if drawn.unresolved else AS_DRAWN
    records = {name: _record(state, yields[name], per_cycle) for name, state in states.items()}
    summary = {
        "target_safety_factor": target,
        **{key: records[chosen.name][key] for key in ("allowable_load", "allowable_load_is_lower_bound")},
        **({"part_safety_factors": chosen.factors} if "rail" in chosen.factors else {}),
        "state": chosen.name.replace(" ", "-"),
        "likely_state": likely and likely.replace(" ", "-"),
        "as_drawn": records[AS_DRAWN],
        "run_in": records.get(RUN_IN, dict.fromkeys(records[AS_DRAWN])),
    }
    columns = [f"{name.capitalize()}{' (the proof)' if name == chosen.name else ''}" for name in states]
    by_state = [_column(state, yields[name], target, per_cycle) for name, state in states.items()]
    rows = [[label, *(column[label] for column in by_state)] for label in by_state[0]]
    title = "As drawn and run in" if RUN_IN in states else "The wheel as drawn"
    table = Table(title, ["Quantity", *columns], rows, " ".join(_notes(states, new)), True)
    headline = _allowable_loads(states, chosen, target)
    if not drawn.wheel.geometry.is_line_contact:
        which = "The figures above are for the wheel after running in. " if chosen.name == RUN_IN else ""
        headline = f"{which}{_likely_state(drawn, new)} {headline}"
    return Findings([table], summary, list(_warnings(states, chosen, yields)), headline)


def _record(state: State, limits: Yielding, per_cycle: Mapping[str, float]) -> dict[str, Any]:
    found, life = state.allowable, state.life
    return {
        "safety_factor": state.safety_factor,
        "unresolved": state.unresolved,
        "allowable_load": found.value,
        "allowable_load_is_lower_bound": found.value is not None and found.stop != "target",
        "life": {
            **{unit: life.cycles * size for unit, size in {"cycles": 1.0, **per_cycle}.items()},
            "is_upper_bound": life.is_upper_bound,
        },
        "peak_pressure": None if state.unresolved else limits.peak_pressure,
        "first_yield_pressure": None if state.unresolved else limits.first_yield,
        "shakedown_pressure": None if state.unresolved else limits.shakedown,
    }


def _column(state: State, limits: Yielding, target: float, per_cycle: Mapping[str, float]) -> dict[str, Cell]:
    def resolved(value: float) -> Cell:
        return "not converged" if state.unresolved else value

    def life(size: float) -> str:
        unknown = state.unresolved and math.isinf(state.life.cycles)
        return (
            "not established" if unknown else life_text(state.life.cycles * size, state.life.is_upper_bound)
        )

    bound = "at most " if state.unresolved else ""
    return {
        **{
            f"Safety factor on stress of the {part}": bound + factor_text(factor)
            for part, factor in state.factors.items()
        },
        "Largest load in service, kN": state.wheel.heaviest.force / 1e3,
        f"Allowable load for a safety factor of {target:g}, kN": _load_text(state) or "none",
        **{f"Life of the wheel, {unit}": life(size) for unit, size in {"turns": 1.0, **per_cycle}.items()},
        "Peak pressure, MPa": resolved(limits.peak_pressure),
        "Peak pressure at first yield, MPa": resolved(limits.first_yield),
        "Peak pressure at the shakedown limit, MPa": resolved(limits.shakedown),
    }


def _load_text(state: State) -> str:
    found = state.allowable
    bound = "" if found.stop == "target" else "at least "
    return "" if found.value is None else f"{bound}{rounded_down(found.value / 1e3):g}"


def _allowable_loads(states: Mapping[str, State], chosen: State, target: float) -> str:
    def phrase(state: State) -> str:
        if state.allowable.value is not None:
            return f"{_load_text(state)} kN {state.name}"
        reason = (
            "the contact is not resolved" if state.allowable.stop == "unreliable" else "no load reaches it"
        )
        return f"none {state.name} ({reason})"

    others = [state for state in states.values() if state.wheel.geometry != chosen.wheel.geometry]
    margin = "" if target == 1 else f" with a safety factor of {target:g}"
    parts = " of wheel and rail" if "rail" in chosen.factors else ""
    loads = ", ".join(map(phrase, [chosen, *others]))
    return f"Allowable load for unlimited life{parts}{margin}, by the fatigue criteria: {loads}."


def _likely_state(drawn: State, limits: Yielding) -> str:
    if drawn.unresolved and drawn.wheel.geometry.is_flat:
        return (
            "As drawn, the pressure at the corners of this flat contact is not resolved. The figures for the "
            f"run-in contact leave it out, as they do for a flat bar with corners up to R {BROKEN_EDGE:g} mm."
        )
    if drawn.unresolved:
        outcome = "yields in every pass, so it is likely to run in" if limits.flows else "is not resolved"
        return f"The edge of the new contact {outcome}."
    several = len(drawn.wheel.loads) > 1
    pressure = f"its peak pressure of {limits.peak_pressure:.0f} MPa"
    pressure += f" under the load '{limits.load}'" if several else ""
    if limits.flows:
        return (
            f"The contact is likely to run in, because {pressure} exceeds the shakedown limit of "
            f"{limits.shakedown:.0f} MPa."
        )
    if limits.yields:
        reason = (
            f"{pressure} is below the shakedown limit of {limits.shakedown:.0f} MPa. The material yields "
            "only in the first passes"
        )
    elif several:
        reason = "no load of the duty makes the material yield"
    else:
        reason = f"{pressure} is below the {limits.first_yield:.0f} MPa at which yielding begins"
    return f"The contact is likely to stay as drawn, because {reason}."


def _notes(states: Mapping[str, State], limits: Yielding) -> Iterator[str]:
    wheel = states[AS_DRAWN].wheel
    if RUN_IN in states:
        yield (
            "'As drawn' is the new contact, with the shapes on the drawing. After running in, the load is "
            f"spread evenly over the effective width of {wheel.geometry.effective_width:.4g} mm, as the "
            "design codes assume. That is the best case: plastic flow starts the running-in, and wear has "
            "to complete it."
        )
    yield (
        "Stress grows more slowly than load, so the allowable load is not in proportion to the safety "
        "factor. Above the shakedown limit the material yields in every pass (K. L. Johnson, A graphical "
        "approach to shakedown in rolling contact, 1990)."
    )
    if len(wheel.loads) > 1:
        yield (
            "The pressures are for the load that is nearest to the shakedown limit. For the contact as "
            f"drawn, this is '{limits.load}'."
        )
    if wheel.setup_with_rail.residual is not None:
        yield "The pressures at first yield and at the shakedown limit do not include the residual stress."
    if limits.is_estimate:
        yield f"A yield strength that is not given is taken as {YIELD_PER_TENSILE:g} of the tensile strength."
    if any(steel.bending_curve is None for steel in plain_materials(wheel.body)):
        yield "A finite life is based on estimated S-N curves."


def _warnings(states: Mapping[str, State], chosen: State, yields: Mapping[str, Yielding]) -> Iterator[str]:
    drawn = states[AS_DRAWN]
    changes = not drawn.wheel.geometry.is_line_contact
    if chosen.name == RUN_IN and changes and not yields[AS_DRAWN].flows:
        yield (
            "The proof is for the run-in contact, but the new contact is not shown to exceed the shakedown "
            "limit, so running in depends on wear. Until then, the safety factor is that as drawn: "
            f"{drawn.factor_text}."
        )
    if chosen.name == RUN_IN and not drawn.wheel.geometry.is_symmetric:
        yield (
            "The proof is for the run-in contact, so the tilt and the measured profiles have no effect on "
            "it. They affect only the contact as drawn."
        )
    if RUN_IN in yields and yields[RUN_IN].flows:
        yield (
            "Even over the whole effective width, the pressure exceeds the shakedown limit. Plastic flow "
            "will not stop, and the elastic stresses of this report do not describe it."
        )
