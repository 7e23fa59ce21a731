"""Rows of numbers as CSV text. Python's own formatting takes longer than the criteria do."""

from math import inf

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.vectors import Array

# What a column holds, in place of a number of significant figures.
WHOLE, LABEL = 0, -1
_WIDEST = 22
_LOWEST_POWER = -307
_POWERS = 10.0 ** np.arange(_LOWEST_POWER, 309)
_COMMA, _NEWLINE, _MINUS, _PLUS, _POINT, _ZERO, _E = b",\n-+.0e"
_I, _N, _F = b"inf"
_PAIRS = np.array([list(b"%02d" % number) for number in range(100)], np.uint8)


def csv_rows(columns: list[Array], kinds: list[int], labels: list[bytes]) -> memoryview:
    """Return the lines of a table, with floats as printf's %g writes them and NaN as an empty cell.

    `kinds` gives each column's significant figures (15 at most), WHOLE, or LABEL for indices into `labels`.
    """
    table = np.empty((len(columns), len(columns[0])))
    for row, values, kind in zip(table, columns, kinds, strict=True):
        (row if kind > WHOLE else row.view(np.int64))[:] = values
    longest = max(map(len, labels), default=0)
    text = np.empty(table.shape[1] * (len(kinds) * _WIDEST + kinds.count(LABEL) * longest), np.uint8)
    starts = np.cumsum([0, *map(len, labels)], dtype=np.int64)
    letters = np.frombuffer(b"".join(labels), np.uint8)
    end = _write(table, table.view(np.int64), np.array(kinds, np.int64), letters, starts, _POWERS, text)
    return text[:end].data


@inline
def _digits(text: Array, at: int, value: int, count: int, gap: int) -> None:
    """Write `count` digits, leaving one place free after the first `gap` of them."""
    # Unsigned numbers spare the tests for a negative index or remainder.
    rest, hundred, index = np.uint64(value), np.uint64(100), count - 1
    while index > 0:
        pair, rest = _PAIRS[rest % hundred], rest // hundred
        text[np.uint64(at + index + (index >= gap))] = pair[1]
        text[np.uint64(at + index - 1 + (index > gap))] = pair[0]
        index -= 2
    if index == 0:
        text[np.uint64(at)] = np.uint64(_ZERO) + rest


@inner
def _whole(text: Array, at: int, value: int) -> int:
    text[at] = _MINUS
    count, rest = 1, abs(value)
    while rest >= 10:
        count, rest = count + 1, rest // 10
    _digits(text, at + (value < 0), abs(value), count, count)
    return at + (value < 0) + count


@inline
def _float(text: Array, at: int, value: float, bits: int, figures: int, powers: Array) -> int:
    if value != value:
        return at
    text[at] = _MINUS
    at, size = at + (value < 0), abs(value)
    if size == inf:
        text[at], text[at + 1], text[at + 2] = _I, _N, _F
        return at + 3
    if size < 1e-290:
        return _whole(text, at - (value < 0), 0)
    # The binary exponent times log10(2) is the decimal exponent, or one less.
    exponent = ((bits >> 52 & 2047) - 1023) * 78913 >> 18
    exponent += size >= powers[exponent + 1 - _LOWEST_POWER]
    digits = int(size * powers[figures - 1 - exponent - _LOWEST_POWER] + 0.5)
    if digits >= powers[figures - _LOWEST_POWER]:
        digits, exponent = digits // 10, exponent + 1
    is_plain = -5 < exponent < figures
    count, gap = (figures + max(-exponent, 0), max(exponent, 0) + 1) if is_plain else (figures, 1)
    _digits(text, at, digits, count, gap)
    text[at + gap], last = _POINT, at + count
    while text[last] == _ZERO:
        last -= 1
    at = last + (last > at + gap)
    if is_plain:
        return at
    text[at], text[at + 1], count = _E, _MINUS if exponent < 0 else _PLUS, 2 + (abs(exponent) > 99)
    _digits(text, at + 2, abs(exponent), count, count)
    return at + 2 + count


@kernel
def _write(
    floats: Array, wholes: Array, kinds: Array, letters: Array, starts: Array, powers: Array, text: Array
) -> int:
    at = 0
    for row in range(floats.shape[1]):
        for column in range(len(kinds)):
            if kinds[column] > WHOLE:
                at = _float(text, at, floats[column, row], wholes[column, row], kinds[column], powers)
            elif kinds[column] == WHOLE:
                at = _whole(text, at, wholes[column, row])
            else:
                for letter in range(starts[wholes[column, row]], starts[wholes[column, row] + 1]):
                    text[at] = letters[letter]
                    at += 1
            text[at] = _COMMA
            at += 1
        text[at - 1] = _NEWLINE
    return at
