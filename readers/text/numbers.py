"""Text to numbers: a fast path for clean rows, and a slow one that names the line at fault."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from readers.field import Floats, Integers
from readers.source import Source
from readers.text.clean_rows import load_columns

_NUMBER = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eEdD]([-+]?\d+))?", re.ASCII)
# Fortran drops the E of a three-digit exponent: 0.12345-100.
_BARE_EXPONENT = re.compile(r"([-+]?\d*\.\d+)([-+]\d{3})", re.ASCII)
_RUN_TOGETHER = re.compile(r"(?<=[\d.*])(?=-\d*\.)")
_WORDY_LINE = re.compile(r"\n(?![ \t]*+(?:\d|\n|[-+]?\.?\d|\Z))[^\n]*+")


def shown(text: str) -> str:
    """Return a short, printable quotation of a piece of a file."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:40] + "...")


def to_number(word: str) -> float | None:
    """Return the finite number that `word` spells, Fortran exponents included, or None."""
    word = word.strip()
    match = _NUMBER.fullmatch(word) or _BARE_EXPONENT.fullmatch(word)
    if not match:
        return None
    value = float(f"{match[1]}e{match[2] or 0}")
    return value if math.isfinite(value) else None


def parse_number(word: str, source: Source, line: int | None, column: str = "") -> float:
    """Return the number that `word` spells, or raise an error that says why it is none."""
    value = to_number(word)
    if value is not None:
        return value
    where = f" in column {shown(column)}" if column else ""
    if not word.strip():
        raise source.error(f"the value{where} is empty. Fill it in, or remove the point.", line)
    if "**" in word:
        advice = "The solver's format overflowed: export again with a wider number format."
    elif re.search(r"(?i)nan|inf|#|e\+?\d{3}", word):
        advice = "Check that the solution converged, or leave this point out of the export."
    else:
        advice = "Correct it, or export the file again."
    raise source.error(f"{shown(word)}{where} is not a finite number. {advice}", line)


def load_rows(lines: list[str], delimiter: str | None, columns: Sequence[int] | None = None) -> Floats | None:
    """Return (rows, columns) finite numbers by the fast path, or None if any line needs a closer look."""
    try:
        rows = np.loadtxt(lines, delimiter=delimiter, usecols=columns, comments=None, ndmin=2, quotechar='"')
    except ValueError:
        return None
    return rows if np.isfinite(rows).all() else None


def parse_rows(
    text: str, columns: int, source: Source, line: int, widths: Sequence[int] | None = None
) -> Floats:
    """Return the (rows, columns) numbers of lines of blank-separated values; empty lines are passed over.

    Negative numbers may run together, and exponents may be Fortran's. Values that touch in other ways
    need the `widths` of their columns. `line` is the number of the first line. Text that does not end
    in LF is the end of a file, and is checked for being cut off.
    """
    if not text or text.isspace():
        return np.empty((0, columns))
    if not text.endswith("\n"):
        _check_last_row(text, source, line)
    if found := load_columns(_spaced(text), None, ["f8"] * columns, source):
        return np.array(found).T
    numbered = enumerate(text.split("\n"), line)
    return np.array([_parse_row(row, columns, source, n, widths) for n, row in numbered if row.strip()])


def _spaced(text: str) -> str:
    """Put a blank before each minus that touches the number before it, and spell exponents with E."""
    codes = np.frombuffer(text.replace("D", "E").encode(), np.uint8)
    minuses = np.flatnonzero(codes[1:] == ord("-"))
    touching = minuses[(codes[minuses] >= ord(".")) & (codes[minuses] <= ord("9"))]
    return np.insert(codes, touching + 1, ord(" ")).tobytes().decode()


def _check_last_row(text: str, source: Source, line: int) -> None:
    # A solver ends every line. An editor may drop the last LF, but then the row has its full form.
    last = text.rpartition("\n")[2]
    if last.strip() and not last.endswith(" ") and not re.search(r"[EeDd][-+]\d\d+$", last):
        raise source.error(
            "the file seems cut off inside a row. Export it again, or add a line end if the row is complete.",
            line + text.count("\n"),
        )
    exponents = re.findall(r"[EeDd][-+](\d+)", last)
    if len(exponents) > 1 and len(exponents[-1]) < min(map(len, exponents[:-1])):
        raise source.error("the file is cut off inside a number. Export it again.", line + text.count("\n"))


def _parse_row(
    row: str, columns: int, source: Source, line: int, widths: Sequence[int] | None
) -> list[float]:
    words = _RUN_TOGETHER.sub(" ", row).split()
    if len(words) != columns and widths and len(row.rstrip()) == sum(widths):
        ends = np.cumsum(widths)
        words = [row[end - width : end] for end, width in zip(ends, widths, strict=True)]
    values = [parse_number(word, source, line) for word in words]
    if len(values) != columns:
        raise source.error(
            f"expected {columns} numbers but found {len(values)}. The file may be cut off. Export it again.",
            line,
        )
    return values


def runs(source: Source) -> Iterator[tuple[int, str, bool]]:
    """Split a listing into (line number, text, is_rows) without visiting each row in Python.

    Rows are a run of lines that begin with a number, ready for `parse_rows`; a long table comes as
    several runs. Any other line that is not empty comes alone, without its line end.
    """
    for line, chunk in source.chunks():
        text, start = "\n" + chunk.replace("\f", " "), 1
        for match in _WORDY_LINE.finditer(text):
            rows = text[start : match.start() + 1]
            if rows and not rows.isspace():
                yield line, rows, True
            line += rows.count("\n")
            if not match[0].isspace():
                yield line, match[0][1:], False
            line, start = line + 1, match.end() + 1
        if text[start:].strip():
            yield line, text[start:], True


def whole_numbers(values: Floats, what: str, source: Source, line: int | None = None) -> Integers:
    """Return a column of node or element numbers as integers, refusing any that is not one."""
    bad = ~((values == np.rint(values)) & (np.abs(values) < 2.0**53))
    if bad.any():
        after = f" in the rows from line {line}" if line else ""
        raise source.error(f"{what} {values[bad][0]:g}{after} is not a whole number. Check the columns.")
    return values.astype(np.int64)
