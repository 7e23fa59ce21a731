"""results.vtu, for ParaView. It is written a slice at a time, so that memory stays flat."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO
from xml.sax.saxutils import quoteattr

import numpy as np

from fatigue.analysis.chunks.store import release
from fatigue.analysis.columns import POINTS, Groups
from readers.field import Floats, Integers, StressField
from readers.formats.cell_sense import right_way_out

# The rest is in results.h5.
_MAPPED = ("safety_factor", "normal", "life", "damage", "is_bound")
_ROWS_AT_ONCE = 2**16
_VTK_TYPES = {
    **{
        "vertex": 1,
        "line": 3,
        "line3": 21,
        "triangle": 5,
        "triangle6": 22,
        "quad": 9,
        "quad8": 23,
        "quad9": 28,
    },
    **{"tetra": 10, "tetra10": 24, "pyramid": 14, "wedge": 13, "wedge15": 26},
    **{"hexahedron": 12, "hexahedron20": 25, "hexahedron27": 29},
}
_NUMBER_TYPES = {"<f4": "Float32", "<f8": "Float64", "<i8": "Int64", "u1": "UInt8"}


@dataclass(frozen=True)
class _Array:
    """`slices` gives `size` numbers in all, and is only started when the array is written."""

    name: str
    kind: str
    size: int
    slices: Iterator[Any]
    width: int = 1

    @property
    def bytes(self) -> int:
        return self.size * np.dtype(self.kind).itemsize


def write_results_vtu(groups: Groups, field: StressField, path: Path) -> None:
    """Write the mesh, or loose points without one. Points with no coordinates are put in a row."""
    count = field.point_count
    coordinates = field.coordinates
    if coordinates is None:
        coordinates = np.column_stack([np.arange(count, dtype=float), np.zeros((count, 2))])
    cells = {} if field.mesh is None else {k: rows for k, rows in field.mesh.cells.items() if k in _VTK_TYPES}
    loose = np.ones(count, dtype=bool)
    for rows in cells.values():
        loose[rows] = False
    blocks = [*cells.items(), ("vertex", np.argwhere(loose))]
    sections = {
        "Points": [_array("Points", "<f8", coordinates)],
        "Cells": _cell_arrays(blocks, coordinates),
        "PointData": list(_point_arrays(groups)),
    }
    with path.open("wb") as file:
        _write(file, sections, count, sum(len(rows) for _, rows in blocks))


def _slices(values: Any, change: Callable[[Any], Any] = np.asarray) -> Iterator[Any]:
    for start in range(0, len(values), _ROWS_AT_ONCE):
        yield change(values[start : start + _ROWS_AT_ONCE])
        release([values])


def _array(name: str, kind: str, values: Any, change: Callable[[Any], Any] = np.asarray) -> _Array:
    return _Array(name, kind, values.size, _slices(values, change), values.shape[1] if values.ndim > 1 else 1)


def _cell_arrays(blocks: list[tuple[str, Integers]], coordinates: Floats) -> list[_Array]:
    """Every solid gets a positive volume, whichever way round the solver numbered it."""

    def offsets() -> Iterator[Integers]:
        end = 0
        for part in (part for _, rows in blocks for part in _slices(rows)):
            yield end + part.shape[1] * np.arange(1, len(part) + 1)
            end += part.size

    turn = partial(right_way_out, coordinates=coordinates)
    nodes = (turn(kind, part) for kind, rows in blocks for part in _slices(rows))
    types = (np.full(len(rows), _VTK_TYPES[kind], np.uint8) for kind, rows in blocks)
    count = sum(len(rows) for _, rows in blocks)
    return [
        _Array("connectivity", "<i8", sum(rows.size for _, rows in blocks), nodes),
        _Array("offsets", "<i8", count, offsets()),
        _Array("types", "u1", count, types),
    ]


def _point_arrays(groups: Groups) -> Iterator[_Array]:
    for key, values in groups[POINTS].items():
        if values.dtype.kind not in "fiub":
            # VTK point data is numeric, so parts and faces are numbered in the order of their names.
            names = np.unique(np.concatenate([values[:0], *_slices(values, np.unique)]))
            yield _array(key, "<i8", values, names.searchsorted)
        elif key != "coordinates":
            yield _array(key, "<f8" if values.dtype.kind == "f" else "<i8", values)
    for name, arrays in groups.items():
        if name != POINTS:
            yield _array(name, "<f4", arrays["equivalent_stress"], _finite)
            yield from (
                _array(f"{name}.{key}", "<f4", arrays[key], _finite) for key in _MAPPED if key in arrays
            )


def _finite(values: np.ndarray) -> np.ndarray:
    """ParaView cannot scale a colour map to infinity, so that is stored as 1e30."""
    return np.minimum(values, 1e30)


def _write(file: BinaryIO, sections: dict[str, list[_Array]], points: int, cells: int) -> None:
    # The data is stored in the reverse order of its tags. In the same order, meshio can mix up the offsets.
    stored = [array for arrays in sections.values() for array in arrays][::-1]
    offset = sum(8 + array.bytes for array in stored)
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{points}" NumberOfCells="{cells}">',
    ]
    for section, arrays in sections.items():
        lines.append(f"<{section}>")
        for array in arrays:
            offset -= 8 + array.bytes
            width = f' NumberOfComponents="{array.width}"' * (array.width > 1)
            heading = f'type="{_NUMBER_TYPES[array.kind]}" Name={quoteattr(array.name)}{width}'
            lines.append(f'<DataArray {heading} format="appended" offset="{offset}"/>')
        lines.append(f"</{section}>")
    file.write("\n".join([*lines, "</Piece></UnstructuredGrid>", '<AppendedData encoding="raw">_']).encode())
    for array in stored:
        file.write(array.bytes.to_bytes(8, "little"))
        for part in array.slices:
            file.write(np.ascontiguousarray(part, array.kind).data)
    file.write(b"\n</AppendedData>\n</VTKFile>\n")
