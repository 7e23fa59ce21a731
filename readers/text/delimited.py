"""Delimited text, however it was saved, as batches of columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from readers.field import Floats
from readers.limits import MOST_COLUMNS, check_count
from readers.source import Source
from readers.text.clean_rows import load_columns
from readers.text.component_names import split_unit
from readers.text.decimal_marks import Marks
from readers.text.header import (
    Header,
    find_header,
    header_cells,
    is_comment,
    is_empty,
    split_cells,
    trimmed,
)
from readers.text.numbers import parse_number, shown

_SWAP_MARKS = str.maketrans(",.", ".,")
_NO_VALUE = ("", "nan", "-nan", "novalue", "#n/a", "n/a", "na", "null")


@dataclass(frozen=True, eq=False)
class Batch:
    """Some rows: (rows, n) `numbers` and a (rows,) array per text column, starting near `line`."""

    numbers: Floats
    texts: list[NDArray[np.str_]]
    line: int


def _words(cells: list[str], swapped: bool) -> NDArray[np.str_]:
    tidy = {cell: (cell.translate(_SWAP_MARKS) if swapped else cell).strip(' \t"') for cell in set(cells)}
    return np.array([tidy[cell] for cell in cells], dtype=str)


def _form(number: str) -> str:
    """Return how a number is written from its decimal mark on, such as .000e+00."""
    return re.sub(r"\d", "0", re.sub(r"^[-+]?\d*", "", number)).replace("-", "+")


class Table:
    """The table in a source.

    Attributes
    ----------
    names, units : per column; a unit is None if neither the name nor a row below it gives one.
    headed : the columns have names.
    title : the lines above the header.
    remarks : lines of words among the rows, which were passed over.
    doubtful_end : the number of the last line, if nothing shows that it is whole.
    """

    def __init__(self, source: Source, header: Header | None = None) -> None:
        header = header or find_header(source.head_text)
        if header is None:
            raise source.error("no rows of numbers were found. Export the table again, with its header.")
        self.source, self.title, self.sample = source, header.title, header.sample
        self._header, self.delimiter = header, header.delimiter
        width = check_count(len(header.names or trimmed(header.sample)), MOST_COLUMNS, "columns", source.path)
        if source.columns and len(source.columns) != width:
            raise source.error(f"--columns names {len(source.columns)} columns, but the table has {width}.")
        self.headed = bool(source.columns or header.names)
        split = [split_unit(name) for name in source.columns or header.names or [""] * width]
        below = [unit.strip("()[] ") for unit in header.units] + [""] * width
        self.names = [name for name, _ in split]
        self.units = [unit or below[i] or None for i, (_, unit) in enumerate(split)]
        self.remarks: list[tuple[int, str]] = []
        self.doubtful_end: int | None = None
        self._marks = Marks(source, header.delimiter)

    def batches(
        self, numbers: Sequence[int], texts: Sequence[int] = (), optional: Sequence[Sequence[int]] = ()
    ) -> Iterator[Batch]:
        """Yield the columns at the indices `numbers` and `texts`, a few MB at a time.

        A row may have no value, which gives NaN, in all the columns of one of the groups `optional`.
        """
        for line, text in self._chunks():
            if self._marks.decimal is None:
                self._marks.check_whole_numbers(text, line, max(optional, key=len, default=()))
            self._marks.settle(text, line, numbers)
            if not text.endswith("\n"):
                self._check_end(text, line, numbers)
            batch = self._fast(text, line, numbers, texts, optional)
            if batch is None:
                self._marks.find_grouping(text)
                rows = list(self._rows(text, line))
                tidy = "\n".join(row for _, row in rows)
                batch = self._fast(
                    tidy if texts else tidy.upper().replace("D", "E"), line, numbers, texts, optional
                )
                batch = batch or self._slow(rows, line, numbers, texts, optional)
            if len(batch.numbers):
                yield batch

    def cells(self) -> Iterator[tuple[int, list[str]]]:
        """Yield (line number, cells) of each row, as text."""
        for line, text in self._chunks():
            self._marks.settle(text, line, range(len(self.names)))
            for number, row in self._rows(text, line):
                yield number, self._split(row, number)

    def number(self, cell: str, line: int, column: int) -> float:
        """Return a cell's number, by the table's decimal mark."""
        return parse_number(self._marks.plain(cell, line), self.source, line, self.names[column])

    def _chunks(self) -> Iterator[tuple[int, str]]:
        for line, text in self.source.chunks():
            skip = max(self._header.first_row - line, 0)
            parts = text.split("\n", skip)
            if len(parts) > skip and parts[-1] and not parts[-1].isspace():
                yield line + skip, parts[-1]

    def _check_end(self, text: str, line: int, numbers: Sequence[int]) -> None:
        """Look at a last line with no line end: typed so, or cut inside its last number?"""
        column, line = len(self.names) - 1, line + text.count("\n")
        rows = [split_cells(row, self.delimiter) for row in text.rsplit("\n", 30)[-30:]]
        if column not in numbers or len(rows[-1]) != column + 1:
            return
        *earlier, last = (_form(row[column]) for row in rows if len(row) > column)
        if len(earlier) < 3 or len(set(earlier)) > 1 or len(earlier[0]) < 4:
            self.doubtful_end = line
        elif last != earlier[0] and earlier[0].startswith(last):
            raise self.source.error(
                f"the file seems cut off inside {shown(rows[-1][column])}. Export it again, or add a line "
                "end if the row is complete.",
                line,
            )

    def _fast(
        self,
        text: str,
        line: int,
        numbers: Sequence[int],
        texts: Sequence[int],
        optional: Sequence[Sequence[int]],
    ) -> Batch | None:
        delimiter, swap = self.delimiter, self._marks.decimal == ","
        if "#" in text and any(map(is_comment, text.split("\n"))):
            return None
        if swap:
            text, delimiter = text.translate(_SWAP_MARKS), delimiter and delimiter.translate(_SWAP_MARKS)
        # Cells past the header, left by a trailing delimiter, are loaded to see that they are empty.
        width, wanted = len(self.names), set(numbers)
        kinds = ["f8" if i in wanted else "O" for i in range(max(width, len(self.sample)))]
        columns = load_columns(text, delimiter, kinds, self.source, optional)
        if columns is None or any("".join(spare).strip() for spare in columns[width:]):
            return None
        values = np.array([columns[i] for i in numbers]).T
        return Batch(values, [_words(columns[i].tolist(), swap) for i in texts], line)

    def _rows(self, text: str, line: int) -> Iterator[tuple[int, str]]:
        """Yield the lines that are rows: not empty, a comment, the header again or a caption."""
        delimiter = self.delimiter
        for number, row in enumerate(text.split("\n"), line):
            if row[:1].isdigit():
                yield number, row
            elif not (is_empty(row) or is_comment(row) or row in self.title):
                cells = header_cells(row, delimiter)
                if cells in (self._header.names, self._header.units):
                    continue
                words = [cell for cell in cells if cell]
                if len(self.names) > 3 and len(words) == 1 and re.match(r"[^\W\d]{2}", row.lstrip('" ')):
                    self.remarks.append((number, row))
                else:
                    yield number, row

    def _split(self, row: str, line: int) -> list[str]:
        cells = split_cells(row, self.delimiter)
        if not len(trimmed(cells)) <= len(self.names) <= len(cells):
            cause = (
                "The file may be cut off."
                if len(cells) < len(self.names)
                else "A comma may be both the delimiter and the decimal mark."
            )
            raise self.source.error(
                f"the row has {len(cells)} values but the table has {len(self.names)} columns. "
                f"{cause} Correct the row, or export again.",
                line,
            )
        return cells[: len(self.names)]

    def _slow(
        self,
        rows: list[tuple[int, str]],
        line: int,
        numbers: Sequence[int],
        texts: Sequence[int],
        optional: Sequence[Sequence[int]],
    ) -> Batch:
        values, words = [], []
        for number, row in rows:
            cells = self._split(row, number)
            blank = {
                i for group in optional if all(cells[j].lower() in _NO_VALUE for j in group) for i in group
            }
            values.append([np.nan if i in blank else self.number(cells[i], number, i) for i in numbers])
            words.append([cells[i] for i in texts])
        return Batch(np.array(values), [np.array(column) for column in zip(*words, strict=True)], line)
