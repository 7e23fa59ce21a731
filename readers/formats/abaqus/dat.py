"""The tables that *EL PRINT and *NODE PRINT write to an Abaqus .dat file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from readers.field import COMPONENTS
from readers.formats.abaqus.dat_tables import (
    MOTION,
    Increment,
    Numbering,
    Table,
    fill_motion,
    fill_zero_rows,
    open_table,
)
from readers.formats.abaqus.elements import NEEDED, has_own_axes
from readers.formats.abaqus.variables import Tensor, coordinate_columns, tensors, unused
from readers.records import Block, Format, Note, Record, Skipped
from readers.source import Source
from readers.text.numbers import runs, shown, to_number

_EXPORT = "Add *EL PRINT, POSITION=AVERAGED AT NODES with the line S to each step, and run the job again."
_STEP = re.compile(r"S T E P +(\d+)|STEP +(\d+) +INCREMENT +\d+$")
_INCREMENT = re.compile(r"INCREMENT +(\d+) SUMMARY|E I G E N V A L U E +N U M B E R +(\d+)")
_HARMONIC = re.compile(r"S T E A D Y +S T A T E +D Y N|R A N D O M +R E S|R E S P O N S E +S P E C")


@dataclass
class _Scan:
    """Collects the tables, since one may lack rows that another increment shows it should have."""

    source: Source
    tables: list[Table] = field(default_factory=list)
    numbering: Numbering = field(default_factory=Numbering)
    increment: Increment = field(default_factory=Increment)
    seen: set[tuple[str, ...]] = field(default_factory=set)
    step: str = "1"
    harmonic: bool = False
    title: str = ""
    table: Table | None = None
    complete: bool = False
    # Of the increment's last table of tensors, to recognise rows that were parted from it.
    last_width: int = 0

    def rows(self, text: str, line: int) -> None:
        if self.table:
            self.table.add(text, self.source, line)
            return
        self.numbering.add(text)
        first = text.lstrip().partition("\n")[0]
        continues = self.last_width == len(first.split())
        announced = "ELEMENT" in self.title and "EVERY" not in self.title
        if "." in first and (continues or announced):
            raise self.source.error("these rows have no column headings. Run the job again.", line)

    def words(self, text: str, line: int) -> None:
        if self.table:
            if not self.table.runs and re.search(r"\bNOTE$", text):
                return
            if not self.table.runs and self.last_width and "ZERO" not in text:
                raise self.source.error(
                    f"the table has {shown(text)} in place of rows. Run the job again.", line
                )
            if re.search(r"\d\.\d*(E|\s|$)", text) and not re.match(r"[A-Z]{2,}\b", text):
                raise self.source.error(f"{shown(text)} is not a row of the table. Run the job again.", line)
            self.table.closed, self.table = True, None
        if "THE FOLLOWING TABLE IS" in text:
            self.title = " ".join(text.split())
        elif "FOOT-" in text:
            self._open(text, line)
        elif self.title and not self.title.endswith(("POINTS", "NODES")) and "ELEMENT" in self.title:
            self.title = " ".join(f"{self.title} {text}".split())[:400]
        self._progress(text)
        self.numbering.heading(text)

    def _open(self, text: str, line: int) -> None:
        self.table = open_table(self.title, text, self.source, line)
        # A file cut down by hand may have lost its headings: a table that comes again is the next step.
        if self.table.key in self.seen and not self.increment.name:
            self.increment, self.seen = Increment(count=self.increment.count + 1), set()
        self.seen.add(self.table.key)
        self.table.increment, self.title = self.increment, ""
        self.tables.append(self.table)
        self.last_width = self.table.label_count + len(self.table.names) if tensors(self.table.names) else 0

    def _progress(self, text: str) -> None:
        if match := _STEP.search(text):
            step = match[1] or match[2]
            self.harmonic = bool(_HARMONIC.search(text)) or (self.harmonic and step == self.step)
            self.step, self.last_width = step, 0
        elif match := _INCREMENT.search(text):
            name = f"step {self.step}, " + (f"increment {match[1]}" if match[1] else f"mode {match[2]}")
            self.increment = Increment(name, modal=self.harmonic or not match[1])
        elif match := re.search(r"TOTAL TIME COMPLETED +(\S+)", text):
            self.increment.time = to_number(match[1])
        elif "THE ANALYSIS HAS BEEN COMPLETED" in text:
            self.complete = True


def _detect(source: Source) -> bool:
    head = source.head_text.upper()
    signs = r"ABAQUS\b.{0,99}\bDATE \d\d-|THE FOLLOWING TABLE IS PRINTED|(ELEMENT|NODE)\b.{0,20}FOOT-"
    return re.search(rf"(?m)^[ \t]*({signs})", head) is not None


def _read(source: Source) -> Iterator[Record]:
    scan = _Scan(source)
    for line, text, is_rows in runs(source):
        if is_rows:
            scan.rows(text, line)
        else:
            scan.words(text.strip().upper(), line)
    if not scan.complete:
        yield Note(
            f"{source.path.name} does not say that the analysis completed: steps may be missing.", True
        )
    wanted = []
    for table in scan.tables:
        if table.family == "other" and tensors(table.names):
            yield Note(f"Elements of type {table.element_type} have no stress tensor and are left out.", True)
        elif tensors(table.names) or table.has_motion:
            wanted.append(table)
        yield from (
            Skipped(name) for name in unused(table.names) if not any(name in c for c in MOTION.values())
        )
    _check_components(wanted, source)
    if fill_zero_rows(wanted) | fill_motion(wanted):
        yield Note("Abaqus prints no row that is all zero; such rows were filled in with zeros.")
    # Each element type and set has its own average at a node they share.
    regions = {table.region for table in wanted if table.position == "node" and tensors(table.names)}
    for table in wanted:
        yield from _blocks(
            table,
            scan.numbering,
            table.region if len(regions) > 1 and "U1" not in table.names else "",
            source,
        )


def _check_components(tables: list[Table], source: Source) -> None:
    printed: dict[tuple[str, str], set[str]] = {}
    for table in tables:
        for tensor in tensors(table.names):
            if tensor.quantity == "stress":
                printed.setdefault((table.element_type, table.position), set()).update(tensor.components)
    for table in tables:
        has = printed.get((table.element_type, table.position))
        if has and table.family and (lacking := NEEDED.get(table.family, frozenset()) - has):
            raise source.error(
                f"the stress of {table.element_type} elements lacks {', '.join(sorted(lacking))}. {_EXPORT}",
                table.line,
            )


def _blocks(table: Table, numbering: Numbering, region: str, source: Source) -> Iterator[Block]:
    labels, values = table.joined()
    if not len(labels):
        return
    at_node = table.position in ("node", "element-node")
    ids = labels[:, int(table.position == "element-node")]
    ids, parts = numbering.local("node" if at_node else "element", ids, source)
    local = np.isin(labels[:, 0], table.oriented) | has_own_axes(table.element_type)
    rows = Block(
        quantity="stress",
        components=(),
        values=values,
        ids=ids,
        part=parts,
        step=table.increment.label,
        time=table.increment.time,
        modal=table.increment.modal,
        position=table.position,
        face=region if table.position == "node" else "",
        shear="engineering",
        local_axes=bool(local.any()),
        corotated=local,
        line=table.line,
    )
    if table.position == "element-node":
        rows.elements = numbering.local("element", labels[:, 0], source)[0]
    if table.position == "integration-point":
        rows.integration_points = labels[:, 1]
    if table.has_section_points:
        rows.face = np.char.add(f"{rows.face} section point ".lstrip(), labels[:, -1].astype(str))
    if columns := coordinate_columns(table.names):
        rows.coordinates = values[:, columns]
    for tensor in tensors(table.names):
        yield _tensor(rows, tensor, table)
    for quantity, names in MOTION.items():
        if found := {table.names.index(name): axis for name, axis in names.items() if name in table.names}:
            yield replace(
                rows, quantity=quantity, components=list(found.values()), values=values[:, list(found)]
            )


def _tensor(rows: Block, tensor: Tensor, table: Table) -> Block:
    values = rows.values[:, tensor.columns]
    if table.element_type.startswith(("T2D", "T3D")) and tensor.quantity == "stress":
        # S11 is the whole tensor of a truss.
        return replace(rows, components=COMPONENTS, values=np.pad(values[:, :1], ((0, 0), (0, 5))))
    if (
        table.family == "plane-stress"
        and tensor.quantity == "stress"
        and tensor.components == ["xx", "yy", "xy"]
    ):
        return replace(rows, components=[*tensor.components, "zz"], values=np.pad(values, ((0, 0), (0, 1))))
    return replace(rows, quantity=tensor.quantity, components=tensor.components, values=values)


FORMAT = Format("Abaqus .dat", _detect, _read, _EXPORT)
