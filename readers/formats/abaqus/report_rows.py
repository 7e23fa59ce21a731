"""Rows of a field report to blocks: what the .rpt and the CSV form have in common."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from readers.errors import InputError
from readers.field import Floats, Integers, Position
from readers.formats.abaqus.variables import Frame, motion_columns, tensors, unused
from readers.formats.csv.identity import rows_of
from readers.joining.repeated_nodes import Repeats
from readers.records import Block, Note, Record
from readers.units import stress_factor

EXPORT = (
    "In Abaqus/CAE choose Report > Field Output, set Position to Unique Nodal, "
    "and tick every component of S (S11, S22, S33, S12, S13, S23)."
)
# Stands for "No Value" while rows are parsed; a report's single-precision numbers never reach it.
GAP = 1e300
_REPEATED = Note(
    "Some nodes are listed more than once, as Abaqus does where it does not average across regions. "
    "Each listing is kept as a point of its own."
)
FIXED_AXES = Note(
    "An Abaqus report does not show which solid elements have an orientation, whose axes rotate with the "
    "material. Unless the input deck is given too and says so, solids are taken to have none.",
    assumption=True,
)


class Frames:
    """Remembers which frames had stress, since one without would be missing from the history unseen."""

    def __init__(self) -> None:
        self._stressed: dict[str, bool] = {}

    def add(self, label: str, names: Sequence[str]) -> None:
        stressed = any(tensor.quantity == "stress" for tensor in tensors(names))
        self._stressed[label] = stressed or self._stressed.get(label, False)

    def warnings(self) -> Iterator[Note]:
        without = [label for label, stressed in self._stressed.items() if not stressed]
        if 0 < len(without) < len(self._stressed):
            yield Note(
                f"{len(without)} frames have no stress and are left out, the first being {without[0]!r}.",
                True,
            )


def not_read(names: Sequence[str]) -> list[str]:
    """Return the names of the columns that `table_blocks` passes over."""
    motion = {names[column].strip() for own in motion_columns(names).values() for column in own.values()}
    return [name for name in unused(names) if name not in motion]


def mark_gaps(text: str) -> str:
    """Put `GAP` for each "No Value", which Abaqus writes where a variable does not apply."""
    return re.sub(r"(?i)\bno ?value\b", " 1E+300", text) if "alue" in text or "ALUE" in text else text


def template(frame: Frame, position: Position, labels: Integers, part: str, line: int) -> Block:
    """Return a block without values for rows whose (rows, 1 or 2) `labels` are in the report's order."""
    return Block(
        quantity="stress",
        components=(),
        values=np.empty((len(labels), 0)),
        ids=labels[:, 1 if position == "element-node" else 0],
        elements=labels[:, 0] if position == "element-node" else None,
        integration_points=labels[:, 1] if position == "integration-point" else None,
        position=position,
        part=part,
        step=frame.label,
        time=frame.time,
        modal=frame.modal,
        shear="engineering",
        line=line,
    )


def faces_of_repeats(repeats: Repeats, ids: Integers, face: str) -> str | NDArray[np.str_]:
    """Return `face`, or one for each row that tells a node's later listings from its first."""
    earlier = repeats.count(ids)
    if not earlier.any():
        return face
    later = [f"{face} listing {count + 1}".strip() for count in range(1, earlier.max() + 1)]
    return np.array([face, *later])[earlier]


def table_blocks(rows: Block, names: Sequence[str], values: Floats) -> Iterator[Record]:
    """Yield the results among (rows, names) `values`, in which NaN stands for Abaqus's "No Value"."""
    if not isinstance(rows.face, str):
        yield _REPEATED
    yield from _motion(rows, names, values)
    for tensor in tensors(names):
        block = replace(rows, quantity=tensor.quantity, components=tensor.components)
        block.values = values[:, tensor.columns]
        if tensor.quantity == "stress" and _is_unit(tensor.suffix):
            block.unit = tensor.suffix
        elif tensor.suffix:
            block.local_axes, block.corotated = True, False
        yield from _present(block) if np.isnan(block.values).any() else [block]


def _motion(rows: Block, names: Sequence[str], values: Floats) -> Iterator[Record]:
    transformed = rows.local_axes and not np.any(rows.corotated)
    for quantity, columns in motion_columns(names).items():
        if quantity == "displacement" and transformed:
            yield Note("The displacement is not used, because the report is transformed.", assumption=True)
            continue
        block = replace(rows, quantity=quantity, components=list(columns), coordinates=None)
        block.values = values[:, list(columns.values())]
        yield rows_of(block, ~np.isnan(block.values).any(axis=1))
        if quantity == "displacement":
            yield FIXED_AXES


def _is_unit(suffix: str) -> bool:
    try:
        stress_factor(suffix)
    except InputError:
        return False
    return True


def _present(block: Block) -> Iterator[Record]:
    """Split a block with gaps into one for each component, of the rows that have it."""
    if np.isnan(block.values).all(axis=1).any() and block.quantity == "stress":
        yield Note(
            "Rows of the report that have no value for any stress component are left out.", assumption=True
        )
    for column, name in enumerate(block.components):
        kept = ~np.isnan(block.values[:, column])
        if kept.any():
            yield rows_of(replace(block, components=[name], values=block.values[:, [column]]), kept)
