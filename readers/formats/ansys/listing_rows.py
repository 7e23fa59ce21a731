"""The rows of ANSYS listings, gathered across pages and elements and parsed in bulk."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from readers.errors import InputError
from readers.field import Floats, Integers
from readers.joining.repeated_nodes import Repeats
from readers.records import TENSORS, Block, Geometry, Note, Record, Skipped
from readers.source import Source
from readers.text.component_names import Component, variable
from readers.text.numbers import parse_rows, whole_numbers

_CHARACTERS_AT_ONCE = 2**21
FIXED_AXES = Note(
    "The ANSYS export does not say whether its axes rotate with the material. They are taken as fixed, "
    "which holds for current element types with RSYS,0, but not with RSYS,SOLU.",
    assumption=True,
)


@lru_cache(maxsize=64)
def _known_columns(names: tuple[str, ...] | None) -> dict[int, Component]:
    found = {meaning: i for i, name in enumerate(names or ()) if (meaning := variable(name))}
    return {i: meaning for meaning, i in found.items()}


@lru_cache(maxsize=64)
def _has_tensor(names: tuple[str, ...] | None) -> bool:
    return any(meaning.quantity in TENSORS for meaning in _known_columns(names).values())


class Heading(NamedTuple):
    """What the banner and the column header say about the rows below."""

    names: tuple[str, ...] | None = None
    step: str = ""
    case: str = ""
    time: float | None = None
    modal: bool = False
    local: bool = False
    part: str = ""

    @property
    def known(self) -> dict[int, Component]:
        """The columns that are components of a tensor, displacements or plastic strain."""
        return _known_columns(self.names)

    @property
    def tensor(self) -> bool:
        return _has_tensor(self.names)

    @property
    def label(self) -> str:
        time = "" if self.time is None else f"at {self.time:.12g}"
        return f"{self.step}{self.case} {time}".strip()


def ends_whole(text: str) -> bool:
    """Say whether the last number has all its digits, and cannot have lost an exponent, which follows 0."""
    numbers = re.findall(r"(\d*)\.(\d*)", text.rpartition("\n")[2])
    digits = [len((whole + fraction).lstrip("0")) or len(fraction) + 1 for whole, fraction in numbers]
    if len(numbers) < 2 or not re.search(r"\.\d*$", text[-30:]) or digits[-1] < max(digits[:-1]):
        return False
    return bool(numbers[-1][0].strip("0")) or not numbers[-1][1].strip("0")


class Rows:
    """Holds runs of rows until their heading changes or there are enough."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._kind: tuple[Heading, bool, bool, bool] = (Heading(), False, False, False)
        self._runs: list[tuple[str, int, int]] = []
        self._size = 0
        self._repeats: dict[tuple[Heading, bool], Repeats] = {}

    def add(
        self, heading: Heading, text: str, line: int, element: int | None, shell: bool, power_graphics: bool
    ) -> Iterator[Record]:
        kind = (heading, element is not None, shell, power_graphics)
        if kind != self._kind or self._size > _CHARACTERS_AT_ONCE:
            yield from self.flush()
            self._kind = kind
        if not text.endswith("\n") and (ends_whole(text) or (heading.names or ("",))[-1] == "THZX"):
            text += "\n"
        self._runs.append((text, line, element or 0))
        self._size += len(text)

    def flush(self) -> Iterator[Record]:
        heading = self._kind[0]
        if self._runs and heading.names:
            if heading.tensor:
                yield from self._blocks(*self._parse(len(heading.names)))
            elif heading.known:
                yield from self._motion(heading)
            elif heading.names[:4] == ("NODE", "X", "Y", "Z"):
                rows, nodes, _ = self._parse(len(heading.names))
                yield Geometry(node_ids=nodes, coordinates=rows[:, 1:4])
            if heading.names[1] != "X":
                yield from (Skipped(n) for i, n in enumerate(heading.names) if i and i not in heading.known)
        self._runs, self._size = [], 0

    def _motion(self, heading: Heading) -> Iterator[Record]:
        """Motion that cannot be used does not stop the stresses from being read."""
        moves = any(meaning.quantity == "displacement" for meaning in heading.known.values())
        if moves and heading.local:
            text = "The displacement is not used, because it is not in the global axes. List it after RSYS,0."
            yield Note(text, assumption=True)
            return
        try:
            yield from self._blocks(*self._parse(len(heading.names or ())))
        except InputError as error:
            yield Note(f"Some displacement or plastic strain could not be read: {error}", assumption=True)
        if moves:
            yield FIXED_AXES

    def _parse(self, columns: int) -> tuple[Floats, Integers, Integers]:
        """Return the rows, their first column, and the element that each is under."""
        texts, lines, elements = zip(*self._runs, strict=True)
        counts = [text.strip().count("\n") + 1 for text in texts]
        try:
            rows = parse_rows("".join(texts), columns, self._source, lines[0])
        except InputError:
            rows = np.empty((0, columns))
        if len(rows) != sum(counts):
            # Run by run, so that an error names its true line.
            parts = [parse_rows(text, columns, self._source, line) for text, line, _ in self._runs]
            rows, counts = np.concatenate(parts), [len(part) for part in parts]
        return rows, whole_numbers(rows[:, 0], "node", self._source, lines[0]), np.repeat(elements, counts)

    def _blocks(self, rows: Floats, ids: Integers, elements: Integers) -> Iterator[Block]:
        heading, by_element, shell, power_graphics = self._kind
        faces = np.full(len(ids), "")
        if shell or (power_graphics and not by_element):
            faces = self._faces(elements << 32 | ids)
        of_elements = (heading.names or ("",))[0] == "ELEM"
        for quantity in dict.fromkeys(meaning.quantity for meaning in heading.known.values()):
            columns = {
                i: meaning.axes for i, meaning in heading.known.items() if meaning.quantity == quantity
            }
            yield Block(
                quantity=quantity,
                components=list(columns.values()),
                values=rows[:, list(columns)],
                ids=ids,
                step=heading.label,
                time=heading.time,
                position="element" if of_elements else "element-node" if by_element else "node",
                elements=elements if by_element else None,
                part=heading.part,
                face=faces,
                shear="engineering",
                local_axes=heading.local,
                modal=heading.modal,
                line=self._runs[0][1],
            )

    def _faces(self, keys: Integers) -> np.ndarray:
        """Name each row by how often its node has come: the listing does not say which face is which."""
        heading, by_element, shell, _ = self._kind
        # Only the current step's counts are kept, so that memory does not grow with the steps.
        self._repeats = {key: kept for key, kept in self._repeats.items() if key[0].label == heading.label}
        earlier = self._repeats.setdefault((heading, by_element), Repeats()).count(keys)
        names = [f"face {n + 1}" if shell else f"repeat {n}" * bool(n) for n in range(earlier.max() + 1)]
        return np.array(names)[earlier]
