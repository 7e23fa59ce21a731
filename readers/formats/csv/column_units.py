"""The units of a table's columns, from their names or from the title."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from readers.field import Floats
from readers.records import Note, Quantity
from readers.text.component_names import split_unit
from readers.text.delimited import Table
from readers.text.header import split_cells
from readers.units import LENGTH_UNITS, STRESS_UNITS, agreed_unit, is_unit

_STRAIN_UNITS = {"%": 1e-2, "mm/m": 1e-3, "‰": 1e-3} | dict.fromkeys(
    ("um/m", "µm/m", "μm/m", "µε", "με", "ue", "microstrain", "ustrain"), 1e-6
)
_UNIT_LINE = re.compile(r"""(?i)[#%!"\s]*(?:(stress|length)\s+)?units?\b[\s:=,;"]+(.+?)[\s,;"]*""")
_UNIT_SYSTEMS = {"SI": "Pa", "MKS": "Pa", "BIN": "psi", "IPS": "psi"}


def title_unit(table: Table, kind: str) -> str | None:
    """Return the "stress" or "length" unit of a line such as "Length unit, m" or "Units: Pa" in the title."""
    known = STRESS_UNITS if kind == "stress" else LENGTH_UNITS
    lines = [line[:200] for line in table.title]
    # Reordering the columns in a spreadsheet can put the unit before its label.
    lines += [
        " ".join(reversed(split_cells(line, table.delimiter))) for line in table.title if table.delimiter
    ]
    for match in filter(None, (_UNIT_LINE.fullmatch(line.strip()[:200]) for line in lines)):
        unit, named = split_unit(match[2])[0], (match[1] or "").lower()
        # A bare "Units: mm" may be that of a displacement.
        if named == kind or (not named and kind == "stress" and is_unit(unit, known)):
            return unit
    return None


def unit_warnings(table: Table, stress_columns: list[int]) -> Iterator[Note]:
    """Warn of a stress unit that stands in the title or in a column of its own, where it is not applied."""
    if title_unit(table, "stress") or any(table.units[i] for i in stress_columns):
        return
    others = {unit: factor for unit, factor in STRESS_UNITS.items() if factor != 1}
    for place, words in (
        ("title", re.findall(r"[\w/²^]+", " ".join(table.title))),
        ("first row", table.sample),
    ):
        for word in words:
            if is_unit(unit := _UNIT_SYSTEMS.get(word, word), others):
                yield Note(
                    f"{table.source.path.name}: the {place} mentions {word}. If the stresses are in {unit}, "
                    f"that must be stated with --stress-unit {unit}.",
                    warning=True,
                )


def in_one_unit(
    table: Table, quantity: Quantity, indices: list[int], values: dict[int, Any]
) -> tuple[dict[str, Any], Floats]:
    """Return the Block argument that names the unit of some columns, and the columns side by side in it."""
    if "strain" in quantity:
        return {}, np.stack([values[i] * _strain_factor(table, i) for i in indices], axis=1)
    kind, key = ("stress", "unit") if quantity == "stress" else ("length", "length_unit")
    usual = title_unit(table, kind)
    units = [usual if (table.units[i] or "0").isdigit() else table.units[i] for i in indices]
    stacked = np.stack([values[i] for i in indices], axis=1)
    if len(set(units)) == 1:
        return {key: units[0]}, stacked
    if None in units:
        bare = table.names[indices[units.index(None)]]
        raise table.source.error(
            f"column {bare!r} has no unit, but others of its kind do. Give each its unit."
        )
    factors = np.array([agreed_unit(unit, None, kind, table.source.path)[1] for unit in units])
    return {key: units[0]}, stacked * (factors / factors[0])


def _strain_factor(table: Table, index: int) -> float:
    unit = (table.units[index] or "-").lower().replace(" ", "")
    top, _, bottom = unit.partition("/")
    if unit in _STRAIN_UNITS or unit in ("-", "strain") or unit.isdigit() or top == bottom:
        return _STRAIN_UNITS.get(unit, 1.0)
    raise table.source.error(
        f"unknown strain unit {unit!r} in column {table.names[index]!r}. Use mm/mm, %, mm/m or um/m."
    )
