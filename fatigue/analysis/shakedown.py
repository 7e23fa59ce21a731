"""What a result says of an elastic-plastic solution: shaken down, or not fit for the criteria."""

from collections.abc import Iterator

from fatigue.analysis.exhibits import Cell, Table
from fatigue.loading.cycles.settling import AGREEMENT, NO_GROWTH, Settling
from fatigue.loading.prepared import PreparedField
from readers.field import StressField


def settling_in(field: StressField) -> Settling | None:
    return field.settling if isinstance(field, PreparedField) else None


def has_shaken_down(field: StressField) -> bool:
    """Tell whether the solver has dealt with yielding, so that the cycle is elastic."""
    settling = settling_in(field)
    return settling is not None and settling.shaken_down is True


def shakedown_warnings(field: StressField) -> Iterator[str]:
    settling = settling_in(field)
    if settling is None or settling.shaken_down:
        return
    growth = f"the plastic strain of point {settling.point} changes by {100 * settling.growth:.3g} %"
    if settling.shaken_down is None:
        yield (
            f"The material yields: {growth}. No cycle repeats in these steps, so they cannot show whether it "
            "shakes down. The criteria hold only if it does. Solve three cycles or more, and add --cycle "
            "last."
        )
        return
    found = f"In the last cycle {growth}."
    if settling.growth <= NO_GROWTH:
        found = f"The stresses of the last two cycles differ by {100 * (settling.difference or 0):.3g} %."
    is_fading = settling.earlier_growth is None or settling.growth < 0.8 * settling.earlier_growth
    advice = (
        "It may still settle, so solve more cycles."
        if is_fading or settling.growth <= NO_GROWTH
        else "That is almost as much as in the cycle before: the material ratchets, or yields in each "
        "cycle. Lower the load, or use a method for low-cycle fatigue."
    )
    yield (
        "The material has not shaken down, so this solution is not suitable for these criteria, which "
        f"assume an elastic cycle. {found} {advice}"
    )


def shakedown_table(settling: Settling) -> Table:
    def percent(share: float | None) -> Cell:
        return None if share is None else f"{100 * share:.3g}"

    rows: list[list[Cell]] = [
        ["Largest equivalent plastic strain", percent(settling.plastic_strain), None],
        ["Growth of the plastic strain in the cycle before the last", percent(settling.earlier_growth), None],
        [
            f"Its growth in the {'last cycle' if settling.has_cycle else 'steps that were read'}",
            percent(settling.growth),
            percent(NO_GROWTH),
        ],
        [
            "Difference in stress between the last two cycles",
            percent(settling.difference),
            percent(AGREEMENT),
        ],
    ]
    note = {
        True: "The material has shaken down: the cycle is elastic, and it includes the residual stress.",
        False: "The material has not shaken down, so the solution is not suitable for these criteria.",
        None: "No cycle repeats, so shakedown is not established.",
    }[settling.shaken_down]
    if settling.earlier_growth is not None and settling.difference is None:
        note += " The last two cycles have different steps, so only their plastic strain is compared."
    shown = [row for row in rows if row[1] is not None]
    return Table("Shakedown", ["", "Found, %", "Allowed, %"], shown, note, terminal=True)
