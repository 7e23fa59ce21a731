"""Abaqus/CAE field output reports saved as CSV, with a header above each table."""

import re
from collections.abc import Iterator

import numpy as np

from readers.formats.abaqus.report_rows import (
    EXPORT,
    GAP,
    Frames,
    faces_of_repeats,
    mark_gaps,
    not_read,
    table_blocks,
    template,
)
from readers.formats.abaqus.variables import (
    Frame,
    is_structural,
    motion_columns,
    position_of,
    section_point,
    tensors,
)
from readers.joining.repeated_nodes import Repeats
from readers.records import Format, Note, Record, Skipped
from readers.source import Source
from readers.text.component_names import plain
from readers.text.delimited import Batch, Table
from readers.text.header import is_empty
from readers.text.numbers import whole_numbers

_HEADER = re.compile(r'(?i)\n([ \t"]*ODB[^\n/\\.]{0,40}(?:Step|分析步)[^\n]{0,30}(?:Frame|帧)[^\n]*)')
# The same names in any order, as after a spreadsheet. This is slower to look for, so it comes second.
_REORDERED = re.compile(
    r"(?i)\n("
    + "".join(
        rf'(?=(?:[^\n]*[,;\t])?[ "]*(?:{name})[ "]*(?:[,;\t\n]|$))'
        for name in (
            "ODB ?(?:Name|名称)",
            "Step(?: ?Name)?|分析步",
            "Frame|帧",
            "(?:Part ?)?Instance(?: ?Name)?|部件实例名称",
        )
    )
    + r"[^\n]*)"
)
_ROW = re.compile(r"""(?:[,;\t][ "]*[-+]?\d[^,;\t\n]*){4}""")
# Column names as `plain` spells them, in English and Chinese.
_WORDS = ("odb.*", "step(name)?|分析步", "frame|帧", "(part)?instance(name)?|部件.*")
_ELEMENT, _NODE, _POINT = "element(label)?|单元.*", "node(label)?|[结节]点.*", "intpt|积分.*"
_SECTION_POINT = "sectionpoint|截面点"
_DESCRIPTIONS = "(section|material)name|截面.*|材料.*|"


class _Rows(Source):
    """Some rows of a report under their header, as a table of their own with the file's line numbers."""

    def __init__(self, whole: Source, header: str, line: int, text: str) -> None:
        super().__init__(whole.path, columns=whole.columns)
        self._line, self._text = line, mark_gaps(text)
        self.head_text = f"{header}\n{self._text.lstrip()[:5000]}"

    def chunks(self) -> Iterator[tuple[int, str]]:
        yield self._line, self._text


def _header_pattern(source: Source) -> re.Pattern[str] | None:
    head = "\n" + source.head_text[:20_000]
    return next((pattern for pattern in (_HEADER, _REORDERED) if pattern.search(head)), None)


def _detect(source: Source) -> bool:
    return _header_pattern(source) is not None


def _tables(source: Source) -> Iterator[Table]:
    """Yield the rows in the file's order. Tables of different variables have different headers."""
    header, pattern = None, _header_pattern(source) or _HEADER
    for line, chunk in source.chunks():
        text, start = "\n" + chunk, 1
        for match in [*pattern.finditer(text), None]:
            rows = text[start : match.start() + 1 if match else None]
            if header and not is_empty(rows):
                yield Table(_Rows(source, header, line, rows))
            elif row := _ROW.search(rows):
                line += rows.count("\n", 0, row.start())
                raise source.error("this row has no header above it. Export the report again.", line)
            if match:
                header, start, line = match[1], match.end() + 1, line + rows.count("\n") + 1


def _read(source: Source) -> Iterator[Record]:
    layouts: dict[tuple[str, ...], _Columns] = {}
    frames = Frames()
    for table in _tables(source):
        names = tuple(map(str, [*table.names, *table.units]))
        if names not in layouts:
            layouts[names] = _Columns(table, frames)
        yield from layouts[names].records(table)
        if table.remarks:
            raise source.error("this line is not a row of the table. Export again.", table.remarks[0][0])
        if table.doubtful_end:
            yield Note(f"The last line of {source.path.name} has no line end, so it may be cut off.", True)
    yield from frames.warnings()


class _Columns:
    """A report has ODB, step, frame and instance, then labels, X Y Z, the section, and values."""

    def __init__(self, table: Table, frames: Frames) -> None:
        def find(*patterns: str) -> list[int]:
            return [
                at for pattern in patterns for at, name in enumerate(names) if re.fullmatch(pattern, name)
            ]

        self._source, names = table.source, [plain(name) for name in table.names]
        self._labels = find(_ELEMENT, _NODE, _POINT)
        position = position_of(" ".join(names[at] for at in self._labels))
        whole = all(len(find(pattern)) == 1 for pattern in _WORDS)
        if not (position and whole and len(self._labels) == (1 if position in ("node", "element") else 2)):
            raise table.source.error(
                "the report needs one column each for ODB Name, Step, Frame, Part Instance Name, "
                f"and the node or element labels. {EXPORT}"
            )
        self._position, self._texts = position, find(*_WORDS, _SECTION_POINT)
        self._places = find("x", "y", "z") if {"x", "y"} <= set(names) else []
        self._length_unit = table.units[self._places[0]] if self._places else None
        rest = sorted(
            set(range(len(names))) - {*self._labels, *self._texts, *self._places, *find(_DESCRIPTIONS)}
        )
        titles = [f"{table.names[at]} {table.units[at] or ''}".strip() for at in rest]
        self._unused = not_read(titles)
        read = [column for tensor in tensors(titles) for column in tensor.columns]
        read += [column for own in motion_columns(titles).values() for column in own.values()]
        self._values, self._names = [rest[at] for at in read], [titles[at] for at in read]
        self._frames = frames
        self._repeats: dict[tuple[str, ...], Repeats] = {}

    def records(self, table: Table) -> Iterator[Record]:
        yield from map(Skipped, self._unused)
        for batch in table.batches(self._labels + self._places + self._values, self._texts):
            # Rows that agree in all their words form a block; blocks keep the file's order.
            keys = list(zip(*(column.tolist() for column in batch.texts), strict=True))
            groups = {key: number for number, key in enumerate(dict.fromkeys(keys))}
            numbers = np.array([groups[key] for key in keys])
            rows = np.split(np.argsort(numbers, kind="stable"), np.bincount(numbers).cumsum()[:-1])
            for key, chosen in zip(groups, rows, strict=True):
                yield from self._blocks(key, batch, chosen)

    def _blocks(self, key: tuple[str, ...], batch: Batch, rows: np.ndarray) -> Iterator[Record]:
        source, first = self._source, len(self._labels)
        numbers = np.where(batch.numbers[rows] == GAP, np.nan, batch.numbers[rows])
        labels = whole_numbers(numbers[:, :first], "label", source, batch.line)
        block = template(Frame(*key[:3]), self._position, labels, key[3], batch.line)
        self._frames.add(Frame(*key[:3]).label, self._names)
        description = key[4] if len(key) > 4 else ""
        block.face = face = section_point(description) if description.lower() not in ("none", "-") else ""
        block.local_axes = block.corotated = is_structural(description)
        if self._position == "node":
            block.face = faces_of_repeats(
                self._repeats.setdefault((*key[:4], face), Repeats()), labels[:, 0], face
            )
        if self._places:
            block.coordinates = numbers[:, first : first + len(self._places)]
            block.length_unit = self._length_unit
        yield from table_blocks(block, self._names, numbers[:, first + len(self._places) :])


FORMAT = Format("Abaqus CSV field report", _detect, _read, EXPORT)
