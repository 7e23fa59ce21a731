"""Calculations written out with their numbers, so that a checker can repeat them by hand."""

from collections.abc import Sequence
from math import degrees

from fatigue.analysis.exhibits import Table
from fatigue.checks.raceway.hardness import dynamic_factor, is_soft, rockwell, surface_hardness
from fatigue.checks.raceway.keys import RacewayCase
from fatigue.checks.raceway.life_units import LifeUnits
from fatigue.checks.raceway.oscillation import revolutions_per_oscillation, short_stroke_factor
from fatigue.checks.raceway.ratings import LARGE_BALL, RacewayLoad, Row, miner
from fatigue.rounding import number

# What is found, its formula with the numbers put in, and the result with its unit.
Step = tuple[str, str, str]

NOT_CHECKED = (
    "The formulas are taken from catalogues, textbooks and public implementations. They were not checked "
    "against the text of the standards."
)


def working_table(title: str, steps: Sequence[Step], note: str = "") -> Table:
    return Table(title, ["Step", "Formula and numbers", "Result"], steps, note)


def kilonewtons(force: float) -> str:
    return f"{number(force / 1e3)} kN"


def shared_inputs(case: RacewayCase) -> dict[str, str]:
    units, found = case.life_units, {}
    if case.dynamic_rating is not None:
        found["Dynamic load rating C of one row"] = f"{case.dynamic_rating / 1e3:g} kN"
    found |= units.inputs()
    if case.required is not None:
        found["Required life"] = units.required_text(case.required)
    return found | {"Required static safety": f"{case.required_static_safety:g}"}


def rating_factor(case: RacewayCase) -> float:
    """Return the factor for hardness on C. A maker's rating already holds for the maker's hardened steel."""
    return dynamic_factor(case.body) if case.dynamic_rating is None or is_soft(case.body) else 1.0


def rating_steps(row: Row, label: str = "") -> list[Step]:
    """Return the steps from the geometry to the dynamic load rating of ISO 281."""
    angle, size = f"{degrees(row.angle):.4g}°", f"{row.diameter:g}"
    terms = [("bm", f"{row.material_factor:g}"), ("fc", number(row.geometry_factor))]
    if row.length is not None:
        terms.append(("(Lwe cos α)^(7/9)", f"({row.length:g} cos {angle})^(7/9)"))
    elif not row.is_flat:
        terms.append(("(cos α)^0.7", f"(cos {angle})^0.7"))
    if row.is_thrust and not row.is_flat:
        terms.append(("tan α", f"tan {angle}"))
    if row.length is not None:
        terms += [("Z^(3/4)", f"{row.count}^(3/4)"), ("Dw^(29/27)", f"{size}^(29/27)")]
    else:
        power = "{}^1.8" if row.diameter <= LARGE_BALL else "3.647 × {}^1.4"
        terms += [("Z^(2/3)", f"{row.count}^(2/3)"), (power.format("Dw"), power.format(size))]
    symbols, numbers = zip(*terms, strict=True)
    ratio = f"Dw/Dpw = {row.diameter / row.pitch_diameter:.4f}"
    ratio = ratio if row.is_flat else f"Dw cos α/Dpw = {row.gamma:.4f}"
    if row.has_balls:
        ratio += f", with groove radii of {row.grooves[0]:.4g} Dw and {row.grooves[1]:.4g} Dw"
    formula = f"{'Ca' if row.is_thrust else 'Cr'} = {' '.join(symbols)} = {' × '.join(numbers)}"
    return [
        (
            f"Factor fc{label}",
            f"By the formula behind the table of ISO 281, at {ratio}",
            number(row.geometry_factor),
        ),
        (f"Dynamic load rating from the geometry{label}", formula, kilonewtons(row.dynamic_rating)),
    ]


def used_rating_step(case: RacewayCase, rating: float) -> Step:
    """Return the step to the `rating` that the life is computed with."""
    body, source = case.body, "From the geometry" if case.dynamic_rating is None else "As given"
    if rating_factor(case) < 1:
        source += f", times (HRC/58)^3.6 = ({rockwell(body):.1f}/58)^3.6"
        source += f" for a raceway of {surface_hardness(body):.0f} HV (Smolnicki 2013, eq. 6.6)"
    if is_soft(body):
        source += ". The steel is softer than the 45 HRC used in the formula, so this is an upper bound"
    return "Dynamic load rating used, C", source, kilonewtons(rating)


def capacity_steps(row: Row, rating: float) -> list[Step]:
    """Return the steps from the load rating to each raceway's capacity, ISO/TS 16281."""
    function = "sin" if row.is_thrust else "cos"
    power, root = ("10/3", "3/10") if row.has_balls else ("9/2", "2/9")
    steps = [("Ratio r of the raceways' capacities", _capacity_ratio(row), number(row.capacity_ratio))]
    for sign, (raceway, (share, bracket)) in zip(("", "−"), row.capacity_terms().items(), strict=True):
        factor = "" if share == 1 else f"{share:.4g} × "
        formula = (
            f"Qc = (1 + r^({sign}{power}))^({root}) C/({factor}Z {function} α) = "
            f"{bracket:.4g} × {number(rating)} N/({factor}{row.count} × {function} {degrees(row.angle):.4g}°)"
        )
        steps.append((f"Capacity of the {raceway}", formula, f"{number(row.capacities(rating)[raceway])} N"))
    return steps


def _capacity_ratio(row: Row) -> str:
    factor = "" if row.is_thrust else "1.044 × " if row.has_balls else "1.038 × "
    formula = f"r = {factor}((1 − γ)/(1 + γ))^{'1.72' if row.has_balls else '(143/108)'}"
    values = f"γ = Dw cos α/Dpw = {row.gamma:.4f}"
    if row.has_balls and row.grooves[0] != row.grooves[1]:
        formula += " × (fi (2 fe − 1)/(fe (2 fi − 1)))^0.41"
        values += f" and groove radii of fi = {row.grooves[0]:.4g} and fe = {row.grooves[1]:.4g} times Dw"
    return f"{formula}, with {values}"


def reference_life_steps(raceways: Sequence[RacewayLoad], row: Row, life: float) -> list[Step]:
    """Return the steps from the raceways' loads to the life of ISO/TS 16281, in millions of revolutions."""
    inside, outside = ("(10/3)", "(−9/10)") if row.has_balls else ("(9/2)", "(−8/9)")
    steps = [
        (
            one.name.capitalize(),
            f"Qe/Qc = {number(one.equivalent)} N/{number(one.capacity)} N",
            number(one.equivalent / one.capacity),
        )
        for one in raceways
    ]
    total = " + ".join(f"{ratio}^{inside}" for _, _, ratio in steps)
    formula = f"L10r = [Σ (Qe/Qc)^{inside}]^{outside} = [{total}]^{outside}"
    return [*steps, ("Reference life", formula, f"{number(life)} million")]


def block_suffixes(names: Sequence[str]) -> list[str]:
    """Return what is added to the name of a step to say which block of a duty it is for."""
    return [f", {name}" for name in names] if len(names) > 1 else [""]


def under_duty(shares: Sequence[float], lives: Sequence[float], steps: list[Step]) -> float:
    """Return the life under all blocks, and add its step if there are several."""
    life = miner(shares, lives)
    if len(lives) > 1:
        terms = " + ".join(f"{share:g}/{number(one)}" for share, one in zip(shares, lives, strict=True))
        steps.append(("Life under the duty", f"1/Σ(share/life) = 1/({terms})", f"{number(life)} million"))
    return life


def unit_steps(units: LifeUnits, life: float) -> list[Step]:
    """Return the steps from a `life` in millions of turns to oscillations, hours and kilometres."""
    per_turn, counted = units.per_turn, f"{number(life)} × 10⁶"
    formulas = {}
    if units.amplitude is not None:
        formulas["cycles"] = "oscillations", f"{counted}/{number(1 / per_turn['cycles'])}"
        counted = f"{number(life * per_turn['cycles'])} × 10⁶"
    if units.speed is not None:
        formulas["hours"] = "hours", f"{counted}/(60 × {units.speed:g})"
    if units.wheel_diameter is not None:
        formulas["km"] = "kilometres", f"{counted} × π × {units.wheel_diameter:g} mm"
    return [
        (f"Life in {name}", formula, units.in_unit(1e6 * life, unit))
        for unit, (name, formula) in formulas.items()
    ]


def oscillation_steps(amplitude: float, critical: float, has_balls: bool, suffix: str = "") -> list[Step]:
    travel = number(revolutions_per_oscillation(amplitude))
    steps = [(f"Turns in one oscillation{suffix}", f"4 × amplitude/360° = 4 × {amplitude:g}°/360°", travel)]
    if amplitude < critical:
        power = "(1/10)" if has_balls else "(1/9)"
        formula = f"(amplitude/critical amplitude)^{power} = ({amplitude:g}°/{critical:.3g}°)^{power}"
        factor = number(short_stroke_factor(amplitude, critical, has_balls))
        steps.append((f"Factor on the life for a short stroke{suffix}", formula, factor))
    return steps


def pressure_safety_step(limit: float, pressure: float, exponent: int) -> Step:
    formula = f"(permissible pressure/peak pressure)^{exponent} = ({limit:.0f}/{pressure:.0f})^{exponent}"
    return "Static safety on the load of the worst element", formula, number((limit / pressure) ** exponent)
