"""What solver_scripts/odb_export.py writes. Values at the nodes of elements are averaged as for an .rst."""

import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from readers.field import COMPONENTS, Floats, Integers, Position
from readers.formats.abaqus.elements import describe, has_own_axes
from readers.formats.abaqus.odb_frames import chosen_frames
from readers.formats.abaqus.odb_model import Instance
from readers.formats.abaqus.variables import section_point
from readers.formats.axes import averaged, to_global
from readers.joining.key_index import KeyIndex
from readers.records import TENSORS, Block, Note, Quantity, Record, Skipped
from readers.source import Source
from readers.text.component_names import axes_of

_FORMAT, _FORMAT_VERSION = "fatigue-odb-export", 1
_QUANTITIES: dict[str, Quantity] = {
    **{"S": "stress", "EE": "elastic-strain", "E": "strain", "LE": "strain", "NE": "strain"},
    **{"PEEQ": "plastic-strain", "U": "displacement"},
}
_POSITIONS: dict[str, Position] = {
    "NODAL": "node",
    "ELEMENT_NODAL": "element-node",
    "INTEGRATION_POINT": "integration-point",
    "CENTROID": "element",
}
_AXES_REMARKS = {
    "unchecked": "The local axes are taken from Abaqus's quaternions, which the export could not check.",
    "columns": "The local axes follow Abaqus's direction cosines, as its quaternions give the inverse.",
}


def is_export(source: Source) -> bool:
    return source.head.startswith(b"PK\x03\x04") and _FORMAT.encode() in source.head[:100]


def read_export(path: Path, source: Source) -> Iterator[Record]:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            yield from _records(json.loads(arrays["manifest.json"]), arrays, source)
    except zipfile.BadZipFile as error:
        raise source.error(f"the export is cut off or damaged ({error}). Copy or export it again.") from None


def _records(manifest: Mapping[str, Any], arrays: Mapping[str, Any], source: Source) -> Iterator[Record]:
    if manifest["format_version"] > _FORMAT_VERSION:
        raise source.error("this export was written by the script of a newer release. Upgrade fatigue.")
    if manifest["axes_are"] == "neither":
        raise source.error(
            "Abaqus's two descriptions of the local axes do not agree. Export a field report instead."
        )
    if manifest["locked"] or re.search("ERROR|NOT|PROGRESS", manifest["status"]):
        yield Note("The Abaqus job is still running or did not complete, so steps may be missing.", True)
    frames, remarks = chosen_frames(manifest["steps"])
    yield from remarks
    yield from (Skipped(name) for name in manifest["fields"] if name not in _QUANTITIES or not frames)
    moves = all(any(entry["field"] == "U" for entry in entries) for _, entries in frames)
    values = _Values(manifest, arrays, source, in_first_axes=not moves)
    for instance in values.instances.values():
        yield from instance.geometries()
    for empty, entries in frames:
        yield from values.frame(empty, entries)


def rotation_matrices(quaternions: Floats) -> Floats:
    """Return (rows, 3, 3) from quaternions whose scalar is last. A plane model stores only the last two."""
    full = np.pad(quaternions.astype(float), ((0, 0), (4 - quaternions.shape[1], 0)))
    full /= np.linalg.norm(full, axis=1, keepdims=True)
    cross = np.cross(np.eye(3), full[:, None, :3])
    return np.eye(3) + 2 * full[:, 3, None, None] * cross + 2 * cross @ cross


class _Values:
    """Turns the blocks of a frame into ours, with tensors in global axes.

    Local axes turn with the material. With displacements that turning can be taken out later, so each
    frame's own axes are used. Without them, the first frame's are, which leaves the stress co-rotated.
    """

    def __init__(
        self, manifest: Mapping[str, Any], arrays: Mapping[str, Any], source: Source, in_first_axes: bool
    ) -> None:
        self.instances = {entry["name"]: Instance(entry, arrays) for entry in manifest["instances"]}
        self._arrays, self._by_element = arrays, source.position == "element-node"
        self._axes_are, self._in_first_axes = manifest["axes_are"], in_first_axes
        self._first: dict[tuple[str, str], tuple[KeyIndex, Floats]] = {}

    def frame(self, empty: Block, entries: list[Mapping[str, Any]]) -> Iterator[Record]:
        to_average: dict[tuple[str, str, str], list[Block]] = {}
        stressed = dict.fromkeys(self.instances, np.zeros(0, np.int64))
        for entry in entries:
            if entry["field"] == "S" and "elementLabels" in entry:
                stressed[entry["instance"]] = np.union1d(
                    stressed[entry["instance"]], self._arrays[entry["elementLabels"]]
                )
            for record in self._blocks(empty, entry):
                if isinstance(record, Block) and record.position == "element-node" and not self._by_element:
                    to_average.setdefault((record.quantity, str(record.part), str(record.face)), []).append(
                        record
                    )
                else:
                    yield record
        yield from map(_at_nodes, to_average.values())
        for name, instance in self.instances.items() if any(map(len, stressed.values())) else ():
            meshed = [
                rows[:, 0] for rows, kept in zip(instance.groups, instance.is_continuum, strict=True) if kept
            ]
            if lacking := sum(int((~np.isin(labels, stressed[name])).sum()) for labels in meshed):
                yield Note(
                    f"{lacking:,} elements of {name} have no stress in the database, and are not checked.",
                    True,
                )

    def _blocks(self, empty: Block, entry: Mapping[str, Any]) -> Iterator[Record]:
        instance, block = self.instances[entry["instance"]], self._block(empty, entry)
        assert block.ids is not None
        if block.position == "node":
            own_axes = any(has_own_axes(name) for name in instance.types) and "axes" not in entry
            block.local_axes = own_axes and block.quantity in TENSORS
            for part, nodes in instance.nodes_by_part.items():
                yield _rows(block, np.isin(block.ids, nodes), part)
            return
        groups = instance.groups_of(self._arrays[entry["elementLabels"]])
        for group in np.unique(groups).tolist():
            kind, own = instance.types[group], _rows(block, groups == group, instance.parts[group])
            if not instance.is_continuum[group]:
                yield Note(f"Elements of type {kind} are not solids or shells, and are left out.", True)
            # Abaqus does not store the strain normal to a plane-stress element or a shell.
            elif own.quantity not in TENSORS[1:] or describe(kind)[0] not in ("plane-stress", "shell"):
                if has_own_axes(kind) and "axes" not in entry and own.quantity in TENSORS:
                    own.local_axes = own.corotated = True
                    yield Note(
                        f"The database lacks the axes of its {kind} elements, so their stress stays in them.",
                        True,
                    )
                yield own
        if "axes" in entry and self._axes_are in _AXES_REMARKS:
            yield Note(_AXES_REMARKS[self._axes_are], assumption=True)

    def _block(self, empty: Block, entry: Mapping[str, Any]) -> Block:
        nodes, elements, points = (
            self._arrays[entry[key]] if key in entry else None
            for key in ("nodeLabels", "elementLabels", "integrationPoints")
        )
        quantity, position = _QUANTITIES[entry["field"]], _POSITIONS[entry["position"]]
        block = replace(
            empty, quantity=quantity, position=position, values=self._arrays[entry["values"]].astype(float)
        )
        block.ids = nodes if "node" in position else elements
        block.elements = elements if position == "element-node" else None
        block.integration_points = points if position == "integration-point" else None
        if entry["section_point"]:
            block.face = (
                section_point(entry["section_point"][1]) or f"section point {entry['section_point'][0]}"
            )
        if quantity not in TENSORS:
            block.components = (
                ("x", "y", "z")[: block.values.shape[1]] if entry["field"] == "U" else ("equivalent",)
            )
            return block
        tensors = np.zeros((len(block.values), 6))
        tensors[:, [COMPONENTS.index(axes_of(label[-2:]) or label) for label in entry["components"]]] = (
            block.values
        )
        # Shear strains are engineering strains, and have to be halved before they are turned.
        tensors[:, 3:] /= 1 if quantity == "stress" else 2
        if "axes" in entry:
            tensors = to_global(tensors, self._axes(block, entry))
        block.components, block.values, block.shear = COMPONENTS, tensors, "tensor"
        return block

    def _axes(self, block: Block, entry: Mapping[str, Any]) -> Floats:
        axes = rotation_matrices(self._arrays[entry["axes"]])
        if self._in_first_axes:
            assert block.ids is not None
            inner = block.integration_points if block.elements is None else block.elements
            index, known = self._first.get((entry["instance"], str(block.face))) or (KeyIndex(), axes[:0])
            at = index.add(block.ids << 32 | (0 if inner is None else inner))
            if index.size > (before := len(known)):
                known = np.concatenate([known, np.zeros((index.size - before, 3, 3))])
                known[at[at >= before]] = axes[at >= before]
            self._first[entry["instance"], str(block.face)] = index, known
            block.corotated, axes = np.abs(axes - known[at]).max(axis=(1, 2)) > 1e-3, known[at]
        return axes.swapaxes(1, 2) if self._axes_are == "columns" else axes


def _rows(block: Block, chosen: Any, part: str) -> Block:
    arrays = {
        name: getattr(block, name)
        for name in ("values", "ids", "elements", "integration_points", "corotated")
    }
    return replace(block, part=part, **{k: v[chosen] for k, v in arrays.items() if isinstance(v, np.ndarray)})


def _at_nodes(blocks: list[Block]) -> Block:
    nodes: Integers = np.concatenate([block.ids for block in blocks if block.ids is not None])
    marked = [np.column_stack([b.values, np.broadcast_to(b.corotated, len(b.values))]) for b in blocks]
    ids, values = averaged(nodes, np.concatenate(marked))
    return replace(
        blocks[0],
        position="node",
        ids=ids,
        elements=None,
        values=values[:, :-1],
        corotated=values[:, -1] > 0,
        local_axes=any(block.local_axes for block in blocks),
    )
