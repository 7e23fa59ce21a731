"""MSC Nastran HDF5 results: stress and strain at the centres and corners of elements, and displacement."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from readers.errors import InputError
from readers.field import COMPONENTS
from readers.formats.hdf5.guarded_access import has_groups, load, opened, text
from readers.formats.nastran.model import displacement_axes, geometry
from readers.joining.key_index import find
from readers.records import Block, Format, Geometry, Note, Quantity, Record, Skipped
from readers.source import Source

_SOLID = ("X", "Y", "Z", "TXY", "TYZ", "TZX")
_FIBRES = {"Z1": ("X1", "Y1", "TXY1"), "Z2": ("X2", "Y2", "TXY2")}
# The table of a four-node shell without corner output has these names.
_OTHER_NAMES = {"XY1": "TXY1", "XY2": "TXY2"}
# The ANALYSIS codes of real modes, frequency response, buckling modes and complex modes.
_NOT_HISTORIES = (2, 5, 8, 9)
_TRANSIENT, _NONLINEAR = 6, 10
_UNMARKED = (
    "The file does not say whether the stress axes of this nonlinear run rotate with the material. Solids "
    "with output in the basic system are taken to be in fixed axes, and all other elements in axes that "
    "rotate."
)


def _read(source: Source) -> Iterator[Record]:
    with opened(source) as file:
        results = file["NASTRAN"].get("RESULT", {})
        mesh = geometry(file["NASTRAN/INPUT"], source) if "INPUT/NODE/GRID" in file["NASTRAN"] else None
        yield from [mesh] if mesh else []
        moves = _displacements(file["NASTRAN"], mesh, source)
        yield from (
            Skipped(text(name))
            for name in results.get("NODAL", {})
            if name != "DISPLACEMENT" or moves is None
        )
        groups = results.get("ELEMENTAL", {})
        yield from (Skipped(text(name)) for name in groups if name not in ("STRESS", "STRAIN"))
        tables: list[tuple[Quantity, NDArray[Any]]] = []
        unread = []
        for name, dataset in groups.get("STRESS", {}).items():
            if _has(dataset, _SOLID) or _has(dataset, _FIBRES["Z1"] + _FIBRES["Z2"]):
                rows = load(dataset, source)
                rows.dtype.names = _names(rows)
                tables.append(("stress", rows))
            else:
                unread.append(text(name))
                yield Skipped(f"STRESS/{name}")
        # A shell's strain table holds membrane strain and curvature by default, which are not a fibre's.
        if all(_has(table, _SOLID) for _, table in tables):
            strains = groups.get("STRAIN", {}).values()
            tables += [("strain", load(dataset, source)) for dataset in strains if _has(dataset, _SOLID)]
        elif "STRAIN" in groups:
            yield Skipped("STRAIN (not read from a model with shells)")
        if unread and tables:
            yield Note(f"Only solids and plain shells are read. Left out: {', '.join(unread)}.", True)
        if not tables:
            return
        domains = load(results["DOMAINS"], source)
        if moves is not None:
            stressed = np.concatenate([table["DOMAIN_ID"] for _, table in tables])
            tables.append(("displacement", moves[np.isin(moves["DOMAIN_ID"], stressed)]))
            if (domains["ANALYSIS"] == _NONLINEAR).any():
                yield Note(_UNMARKED, assumption=True)
        yield from _steps(tables, domains, source)


def _displacements(root: Any, mesh: Geometry | None, source: Source) -> NDArray[Any] | None:
    """Return the grid points' rows of the DISPLACEMENT table in the basic system, if their axes are known."""
    if mesh is None or "RESULT/NODAL/DISPLACEMENT" not in root:
        return None
    try:
        axes = displacement_axes(root["INPUT"], mesh, source)
    except InputError:
        return None
    rows = load(root["RESULT/NODAL/DISPLACEMENT"], source)
    at = find(mesh.node_ids, rows["ID"])
    rows, local = rows[at >= 0], np.column_stack([rows[axis] for axis in "XYZ"])[at >= 0]
    rows["X"], rows["Y"], rows["Z"] = np.einsum("ni,nij->jn", local, axes[at[at >= 0]])
    return rows


def _names(table: Any) -> tuple[str, ...]:
    return tuple(_OTHER_NAMES.get(name, name) for name in table.dtype.names or ())


def _has(table: Any, columns: tuple[str, ...]) -> bool:
    return {"EID", "DOMAIN_ID", *columns} <= set(_names(table))


def _steps(
    tables: list[tuple[Quantity, NDArray[Any]]], domains: NDArray[Any], source: Source
) -> Iterator[Block]:
    grouped = []
    for quantity, table in tables:
        if not np.isin(table["DOMAIN_ID"], domains["ID"]).all():
            raise source.error("a result belongs to no subcase in RESULT/DOMAINS. Run the job again.")
        order = np.argsort(table["DOMAIN_ID"], kind="stable")
        grouped.append((quantity, table, order, table["DOMAIN_ID"][order]))
    for domain in domains:
        for quantity, table, order, numbers in grouped:
            first, last = np.searchsorted(numbers, [domain["ID"], domain["ID"] + 1])
            if last > first:
                yield from _blocks(quantity, table[order[first:last]], domain)


def _step(domain: Any) -> Block:
    """Return an empty block with all that a row of DOMAINS tells."""
    named = {name: domain[name].item() for name in domain.dtype.names}
    counters = [name for name in ("SUBCASE", "STEP", "MODE", "DESIGN_CYCLE") if named.get(name)]
    label = [f"{name.lower().replace('_', ' ')} {named[name]}" for name in counters]
    timed = named["ANALYSIS"] in (_TRANSIENT, _NONLINEAR)
    return Block(
        quantity="stress",
        components=(),
        values=np.empty((0, 0)),
        ids=None,
        step=", ".join([*label, f"at {named['TIME_FREQ_EIGR']!r}"]),
        time=named["TIME_FREQ_EIGR"] if timed else None,
        part=" ".join(f"{name} {named[name]}" for name in ("SE", "MODULE") if named.get(name)),
        modal=named["ANALYSIS"] in _NOT_HISTORIES,
        shear="engineering",
    )


def _blocks(quantity: Quantity, rows: NDArray[Any], domain: Any) -> Iterator[Block]:
    if quantity == "displacement":
        values = np.column_stack([rows[axis] for axis in "XYZ"])
        yield replace(
            _step(domain), quantity=quantity, components=("x", "y", "z"), values=values, ids=rows["ID"]
        )
        return
    solid = _has(rows, _SOLID)
    # CID 0 is the basic system; shells are always in element axes.
    local = rows["CID"] != 0 if solid else np.ones(len(rows), bool)
    turns = local & (domain["ANALYSIS"] == _NONLINEAR)
    step = replace(_step(domain), quantity=quantity, local_axes=bool(local.any()))
    step.components = COMPONENTS if solid else ("xx", "yy", "xy")
    for face, columns in {"": _SOLID}.items() if solid else _FIBRES.items():
        # Along the middle axis: the centre, then the corners if they were asked for.
        values = np.stack([rows[name].reshape(len(rows), -1) for name in columns], axis=-1).astype(float)
        yield replace(
            step, values=values[:, 0], ids=rows["EID"], position="element", face=face, corotated=turns
        )
        if values.shape[1] > 1 and (used := rows["GRID"][:, 1:] > 0).any():
            elements = np.broadcast_to(rows["EID"][:, None], used.shape)
            yield replace(
                step,
                values=values[:, 1:][used],
                ids=rows["GRID"][:, 1:][used],
                elements=elements[used],
                position="element-node",
                corotated=np.broadcast_to(turns[:, None], used.shape)[used],
                face=face,
            )


FORMAT = Format(
    "MSC Nastran HDF5",
    lambda source: has_groups(source, "NASTRAN"),
    _read,
    "Put STRESS(PLOT,CORNER) = ALL in the case control of a static or transient run on solids or shells.",
)
