"""How figures are rounded, wherever they are put into words."""

import math
import re

# The searches work in float32, so a load exactly at the limit can come out this much over it.
_ROUNDING = 1 + 1e-6
# A life is good to two or three figures: 0.1 % of stress is up to 3 % of life.
LIFE_FIGURES = 3


def number(value: float, figures: int = 4) -> str:
    """Return `value` to a few significant figures, without an exponent where that reads better."""
    if math.isinf(value):
        return "unlimited" if value > 0 else "-inf"
    if 10**figures <= abs(value) + 0.5 < 1e7:
        return f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value + 0.0:.{figures}g}")


def reaches(factor: float, wanted: float = 1.0) -> bool:
    """Tell whether a safety factor is at least `wanted`, rounding error aside."""
    return factor * _ROUNDING >= wanted


def factor_text(factor: float) -> str:
    """Return a safety factor rounded down, so that 0.999 never reads as 1.00."""
    return f"{math.floor(factor * _ROUNDING * 100) / 100:.2f}" if factor < 1000 else number(factor)


def figures_to_compare(value: float, limit: float, least: int = LIFE_FIGURES) -> int:
    """Return how many figures to show, so that the rounded numbers compare as the exact ones do."""
    for figures in range(least, 15):
        shown, rounded_limit = (float(f"{each:.{figures}g}") for each in (value, limit))
        if (shown >= limit) == (shown >= rounded_limit) == (value >= limit):
            return figures
    return 15


def life_text(value: float, is_upper_bound: bool = False, figures: int = LIFE_FIGURES) -> str:
    value = float(f"{value:.{figures}g}")
    return ("< " if is_upper_bound else "") + (
        f"{value:,.15g}" if 1e3 <= value < 1e10 else number(value, figures)
    )
