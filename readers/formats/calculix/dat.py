"""The tables that *EL PRINT and *NODE PRINT write to a CalculiX .dat file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from readers.records import COMPONENTS_OF, TENSORS, Block, Format, Note, Quantity, Record, Skipped
from readers.source import Source
from readers.text.component_names import axes_of
from readers.text.numbers import parse_number, parse_rows, runs, shown, whole_numbers

_HEADING = re.compile(r"(?im)^ ?([a-z][a-z ]{2,60}?) ?\(([^()\n]*)\) ?for (?:set (\S+) and )?time +(\S+)")
_QUANTITIES: dict[str, Quantity] = {
    "stresses": "stress",
    "strains": "strain",
    "displacements": "displacement",
    "equivalent plastic strain": "plastic-strain",
}
_LIKE_A_HEADING = re.compile(r"(?i)\(elem, *integ|\(vx,vy|for set \S+ and time")
_ORIENTATION = re.compile(r"(?m)(?<=\d) +[A-Za-z_]\S* *$")


@dataclass
class _Steps:
    """Names steps. Modes, and the two halves of a complex result, repeat a time."""

    mode: str = ""
    harmonic: bool = False
    count: int = 0
    time: float | None = None
    seen: set[tuple[str, str]] = field(default_factory=set)

    def heading(self, text: str) -> None:
        if match := re.search(r"E I G E N V A L U E +N U M B E R +(\d+)", text):
            self.mode, self.time = match[1], None
        elif re.search(r"F O R +F R E Q U E N C Y", text):
            self.harmonic, self.time = True, None

    def table(self, name: str, members: str, time: float) -> None:
        if time != self.time or (name, members) in self.seen:
            if self.time is not None:
                self.mode, self.harmonic = "", self.harmonic and time == self.time
            self.count, self.time, self.seen = self.count + 1, time, set()
        self.seen.add((name, members))


def _read(source: Source) -> Iterator[Record]:
    steps, table = _Steps(), None
    for line, text, is_rows in runs(source):
        if is_rows:
            if table:
                yield _rows(table, text, source, line)
        elif match := _HEADING.match(text):
            name = match[1].lower()
            steps.table(name, match[3], parse_number(match[4], source, line, "time"))
            table = _table(name, match[2], steps) if name in _QUANTITIES and not steps.harmonic else None
            if not table:
                yield Skipped(f"complex {name}" if steps.harmonic else name)
            if steps.harmonic:
                yield Note(
                    "Steady-state dynamics steps are left out, because they are not a load history.",
                    True,
                )
        elif _LIKE_A_HEADING.search(text) and any(name in text.lower() for name in _QUANTITIES):
            raise source.error(
                f"the heading {shown(text)} cannot be read, so its table would be lost. "
                "Correct the line, or run the job again.",
                line,
            )
        elif table and not re.match(r" *([A-Z] [A-Z] [A-Z]|[a-z][a-z ]+.*\btime\b|[A-Z]{4})", text):
            raise source.error(f"{shown(text)} is not a row of the table. Run the job again.", line)
        else:
            table = None
            steps.heading(text)


def _table(name: str, columns: str, steps: _Steps) -> Block:
    quantity = _QUANTITIES[name]
    # Unlike an .frd, this file has xz before yz.
    named = [axes_of(column.strip()[1:]) or column for column in columns.split(",")[2:]]
    return Block(
        quantity=quantity,
        components=named if quantity in TENSORS else COMPONENTS_OF[quantity],
        values=np.empty((0, 6)),
        ids=None,
        position="node" if quantity == "displacement" else "integration-point",
        step=f"output {steps.count}" + (f", mode {steps.mode}" if steps.mode else ""),
        time=steps.time,
        modal=bool(steps.mode),
        shear="tensor",
        # Lagrange's strain is in the axes of the material. An orientation's axes stay fixed.
        corotated=quantity == "strain",
    )


def _rows(table: Block, text: str, source: Source, line: int) -> Block | Skipped:
    # A row in local axes ends with the name of its orientation.
    named = re.search(r"[A-DF-Z_a-z]|\sE", text) and not re.search(r"(?i)\s[-+]?(nan|inf(inity)?)\s", text)
    text, oriented = _ORIENTATION.subn("", text) if named else (text, 0)
    label_count = 1 if table.position == "node" else 2
    if oriented and table.quantity == "displacement":
        return Skipped("displacements in local axes")
    rows = parse_rows(text, label_count + len(table.components), source, line)
    labels = whole_numbers(rows[:, :label_count], "label", source, line)
    return replace(
        table,
        values=rows[:, label_count:],
        ids=labels[:, 0],
        integration_points=labels[:, 1] if label_count == 2 else None,
        local_axes=oriented > 0,
        line=line,
    )


FORMAT = Format(
    "CalculiX .dat",
    lambda source: _HEADING.search(source.head_text) is not None,
    _read,
    "Request S under *EL FILE and give the .frd file, or request it under *EL PRINT.",
)
