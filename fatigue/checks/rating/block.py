"""The life under one block of a duty, with a warning wherever a formula is outside its range."""

from dataclasses import dataclass, field
from math import inf

from fatigue.checks.raceway import oscillation
from fatigue.checks.raceway.keys import require_keys
from fatigue.checks.rating import factors
from fatigue.checks.rating.case import DutyBlock, RatingCase
from readers.errors import InputError

# The catalogue's rule for oscillation ends here, degrees.
SMALL_AMPLITUDE = 10.0
SLOW_SPEED = 10.0


@dataclass
class BlockLife:
    """Loads in N; `speed` in rpm, an oscillation counted as revolutions; lives in hours.

    `load_factors` are the X and Y that gave the load, if it was not given as it is.
    """

    load: float
    load_factors: tuple[float, float] | None
    static_load: float | None
    speed: float
    viscosity_ratio: float | None = None
    life_factor: float | None = None
    basic_hours: float = inf
    hours: float = inf
    warnings: list[str] = field(default_factory=list)


def block_life(case: RatingCase, block: DutyBlock) -> BlockLife:
    life = BlockLife(*_equivalent_load(case, block), _static_load(case, block), _speed(block))
    if life.speed == 0:
        return life
    if life.load < 1:
        raise InputError(
            "the load is under 1 N, which gives no life. Give the load, or speed = 0 for a standstill."
        )
    life.basic_hours = factors.basic_life(case.type, case.dynamic_rating, life.load) * 1e6 / (60 * life.speed)
    if (amplitude := block.oscillation_amplitude) is not None:
        has_balls = factors.has_balls(case.type)
        life.basic_hours *= oscillation.short_stroke_factor(amplitude, critical_amplitude(case), has_balls)
    if block.life_factor is not None:
        life.life_factor = block.life_factor
        life.viscosity_ratio = block.viscosity_ratio
    elif _lubrication_keys(block) or block.contamination_factor is not None:
        life.viscosity_ratio = _viscosity_ratio(case, block, life.speed)
        life.life_factor = _life_factor(case, block, life.load, life.viscosity_ratio)
    life.hours = factors.reliability_factor(case.reliability) * (life.life_factor or 1) * life.basic_hours
    life.warnings = _range_warnings(case, block, life)
    return life


def critical_amplitude(case: RatingCase) -> float:
    """Return the amplitude in degrees below which only a part of each raceway is rolled over."""
    return (
        SMALL_AMPLITUDE if case.element_count is None else oscillation.critical_amplitude(case.element_count)
    )


def _equivalent_load(case: RatingCase, block: DutyBlock) -> tuple[float, tuple[float, float] | None]:
    if (block.load is None) == (block.radial_load is None and block.axial_load is None):
        raise InputError("give either load (the equivalent load P), or radial_load and axial_load.")
    if block.load is not None:
        return block.load, None
    radial, axial = block.radial_load or 0.0, block.axial_load or 0.0
    return max((x * radial + y * axial, (x, y)) for x, y in _load_factors(case, radial, axial))


def _load_factors(case: RatingCase, radial: float, axial: float) -> list[tuple[float, float]]:
    """Return the pairs of X and Y that apply. P is never less than the bearing's main load alone."""
    is_radial = case.type.startswith("radial")
    main = (1.0, 0.0) if is_radial else (0.0, 1.0)
    if (axial if is_radial else radial) == 0:
        return [main]
    if case.factors is None:
        raise InputError(f"this load on a {case.type} bearing needs the catalogue's x and y. Add [factors].")
    if axial > case.factors.e * radial:
        return [main, (case.factors.x, case.factors.y)]
    if not is_radial:
        raise InputError(
            "the ratio of axial_load to radial_load does not exceed factors.e. Give the equivalent load as "
            "load."
        )
    return [(1.0, case.factors.y_below_e)]


def _static_load(case: RatingCase, block: DutyBlock) -> float | None:
    """Return P0, or None where the case does not say enough."""
    if block.static_load is not None or block.load is not None:
        return block.static_load
    radial, axial = block.radial_load or 0.0, block.axial_load or 0.0
    main, other = (radial, axial) if case.type.startswith("radial") else (axial, radial)
    if other == 0:
        return main
    if case.factors is None or case.factors.x0 is None or case.factors.y0 is None:
        return None
    return max(main, case.factors.x0 * radial + case.factors.y0 * axial)


def _speed(block: DutyBlock) -> float:
    if block.speed is None:
        raise InputError(
            "speed is missing. Give the number of revolutions, or of full oscillations, per minute."
        )
    if block.oscillation_amplitude is None:
        return block.speed
    return block.speed * oscillation.revolutions_per_oscillation(block.oscillation_amplitude)


def _lubrication_keys(block: DutyBlock) -> list[str]:
    return [key for key in ("viscosity_ratio", "viscosity", "temperature") if getattr(block, key) is not None]


def _viscosity_ratio(case: RatingCase, block: DutyBlock, speed: float) -> float:
    if len(given := _lubrication_keys(block)) != 1:
        found = f", not {' and '.join(given)}" if given else ""
        raise InputError(f"the life factor needs one of viscosity_ratio, viscosity or temperature{found}.")
    if block.viscosity_ratio is not None:
        return block.viscosity_ratio
    require_keys(case, ["mean_diameter"], "for the rated viscosity")
    viscosity = block.viscosity
    if block.temperature is not None:
        at_40, at_100 = case.lubricant.viscosity_40, case.lubricant.viscosity_100
        if at_40 is None or at_100 is None or at_40 <= at_100:
            raise InputError("temperature needs [lubricant] with viscosity_40, and a lower viscosity_100.")
        viscosity = factors.viscosity_at(block.temperature, at_40, at_100)
    assert viscosity is not None and case.mean_diameter is not None
    return viscosity / factors.rated_viscosity(speed, case.mean_diameter)


def _life_factor(case: RatingCase, block: DutyBlock, load: float, kappa: float) -> float:
    require_keys(case, ["fatigue_load_limit"], "for the life factor")
    require_keys(block, ["contamination_factor"], "for the life factor")
    assert case.fatigue_load_limit is not None and block.contamination_factor is not None
    if kappa < factors.VISCOSITY_RATIO_RANGE[0]:
        raise InputError(
            f"the viscosity ratio is {kappa:.3g}, and the life factor is not defined below 0.1. "
            "Use a thicker lubricant, or give life_factor and size the bearing by its static safety."
        )
    ratio = block.contamination_factor * case.fatigue_load_limit / load
    factor = factors.life_factor(case.type, kappa, ratio)
    if case.lubricant.ep_additives and kappa < 1 and block.contamination_factor >= 0.2:
        return max(factor, min(3.0, factors.life_factor(case.type, 1.0, ratio)))
    return factor


def minimum_load(case: RatingCase) -> float:
    """Return the catalogue's rule of thumb for the load below which elements may skid, N."""
    return (0.01 if factors.has_balls(case.type) else 0.02) * case.dynamic_rating


def _range_warnings(case: RatingCase, block: DutyBlock, life: BlockLife) -> list[str]:
    computed = block.life_factor is None
    is_short = (block.oscillation_amplitude or inf) < critical_amplitude(case)
    checks = [
        (is_short, oscillation.FRETTING[0].lower() + oscillation.FRETTING[1:]),
        (
            is_short and case.element_count is None,
            "element_count is not given, so the elements' tracks are taken to meet at "
            f"±{SMALL_AMPLITUDE:g}°, as they do with 36 elements. With 8 elements the life is about 15 % "
            "shorter. Give element_count.",
        ),
        (
            life.load < minimum_load(case),
            f"the load is below the minimum of {minimum_load(case):.0f} N, so the elements may skid.",
        ),
        (
            life.load > min(case.dynamic_rating / 2, case.static_rating or inf),
            "the load is above half the dynamic rating or above the static one, outside the life formula's "
            "range.",
        ),
        (
            life.speed < SLOW_SPEED,
            f"below {SLOW_SPEED:g} rpm the static safety governs. Check it as well as the life.",
        ),
        (
            computed and (life.viscosity_ratio or 0) > factors.VISCOSITY_RATIO_RANGE[1],
            "the viscosity ratio is above the formula's range, so 4 was used.",
        ),
        (
            computed and life.life_factor == factors.LARGEST_LIFE_FACTOR,
            "the life factor is held at its limit of 50.",
        ),
        (
            (block.temperature or 0) > 120,
            "above 120 °C a bearing needs heat stabilisation, and its ratings may fall. The calculation "
            "does not include this.",
        ),
    ]
    return [message for applies, message in checks if applies]
