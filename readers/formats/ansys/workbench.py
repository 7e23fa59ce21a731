"""Workbench text exports: one result a file, with a header that names neither axis nor time."""

import re
from collections.abc import Iterator

import numpy as np

from readers.formats.ansys.listing_rows import FIXED_AXES
from readers.formats.csv.columns import Columns, find_columns
from readers.formats.csv.names import meaning
from readers.formats.csv.rows import table_records
from readers.formats.csv.unknown_columns import refusal
from readers.joining.repeated_nodes import Repeats
from readers.records import Block, Format, Geometry, Note, Record
from readers.source import Source
from readers.text.component_names import Component, plain, variable
from readers.text.delimited import Table
from readers.text.header import find_header
from readers.units import LENGTH_UNITS, STRESS_UNITS, is_unit

# Pieces of the names of results, in the languages of Workbench and a few more.
_DERIVED = "quivalent|vergleich|mises|相当|等效|princip|haupt|主|m[aá](x|ss)im|m[ií]nim|intensi|total|gesamt"
_INELASTIC = "pl[aá]sti|塑性|therm|t[eé]rmic"
_NORMAL = "normal|垂直|法向|正应|수직|нормал"
_SHEAR = "shear|schub|scher|cisaill|cortante|taglio|cisalh|せん断|剪|전단|касат|сдвиг"
_STRAIN = "strain|dehnung|ひずみ|应变"
_STRESS = "stress|spannung|contrainte|応力|应力"
_MOVE = "directionaldeform|verform|verschieb"

_EXPORT = (
    "Export Normal Stress for X, Y and Z and Shear Stress for XY, YZ and XZ. Workbench does not write which "
    "is which, so name the files like sxy_1.txt, or label each with its component and step: sxy@1=file.txt."
)


def _columns(table: Table) -> Columns:
    """In any language, three columns after the first that name the axes are the node's location."""
    columns = find_columns(table)
    if len(table.names) == 5 and columns.roles.keys().isdisjoint("xyz"):
        names = zip("XYZ", table.names[1:4], table.units[1:4], strict=True)
        if all(axis in name.upper() and is_unit(unit or "", LENGTH_UNITS) for axis, name, unit in names):
            columns.roles |= {"x": 1, "y": 2, "z": 3}
    # The label says which component the result is, whatever its name.
    columns.quantities.pop("plastic-strain", None)
    return columns


def _detect(source: Source) -> bool:
    header = find_header(source.head_text)
    if not header or not header.names:
        return False
    if source.label:
        return True
    if len(header.names) not in (2, 4, 5) or source.columns:
        return False
    first, named = header.names[0], _from_file_name(source)
    is_numbered = meaning(first) in ("node", "element") and (len(plain(first)) > 7 or not first.isascii())
    if not (is_numbered or (named and header.delimiter == "\t")):
        return False
    table = Table(source)
    columns = _columns(table)
    return not columns.quantities and [i for i in columns.unused(table) if i] == [len(table.names) - 1]


def _from_file_name(source: Source) -> tuple[str, str] | None:
    """Return the component and step in a name such as sxy_2.txt: the step is the rest of the name."""
    words = re.split(r"[\W_]+", source.path.stem)
    named = [word for word in words if variable(word)]
    if len(named) != 1:
        return None
    return named[0], " ".join(word for word in words if word != named[0])


def _contradicts(name: str, unit: str, what: Component) -> bool:
    """Say whether the header shows the result to be something else than its label says."""
    is_stress, is_move = what.quantity == "stress", what.quantity == "displacement"
    if (is_unit(unit, STRESS_UNITS) and not is_stress) or (is_unit(unit, LENGTH_UNITS) and not is_move):
        return True
    if is_move:
        against = [_DERIVED, _STRESS, _STRAIN]
    elif what.quantity == "plastic-strain":
        against = [_STRESS, _NORMAL, _SHEAR, "[eé]l[aá]sti"]
    else:
        against = [
            _DERIVED.replace("|total|gesamt", ""),
            _INELASTIC,
            _MOVE,
            _STRAIN if is_stress else _STRESS,
        ]
        against.append(_NORMAL if what.axes[0] != what.axes[1] else _SHEAR)
    return re.search("|".join(against), plain(name)) is not None


def _labelled_columns(table: Table, label: tuple[str, str] | None) -> Columns:
    source, columns = table.source, _columns(table)
    unused = [index for index in columns.unused(table) if index not in columns.stated]
    if len(unused) == 2 and unused[0] == 0 and not columns.quantities:
        raise refusal(table, {0: ["node", "element"]})
    if columns.quantities or len(unused) != 1:
        raise source.error(
            "a label such as sxx= is for a file with one unnamed result column. Remove the label."
        )
    name, what = table.names[unused[0]], variable(label[0]) if label else None
    if not label or not what:
        raise source.error(
            f"there is no stress tensor in this Workbench export. It has only {name!r}. {_EXPORT}"
        )
    if _contradicts(name, table.units[unused[0]] or "", what):
        raise source.error(f"it is given as {label[0]}, but holds {name!r}. {_EXPORT}")
    is_elastic = what.quantity == "strain" and re.search("[eé]l[aá]sti|弾性|弹性", plain(name))
    columns.assign(Component("elastic-strain", what.axes) if is_elastic else what, unused[0])
    return columns


def _read(source: Source) -> Iterator[Record]:
    table, label = Table(source), source.label or _from_file_name(source)
    columns, repeats = _labelled_columns(table, label), Repeats()
    assert label is not None
    if not source.label:
        yield Note("Components and steps were taken from the file names.", assumption=True)
    for record in table_records(table, columns):
        if isinstance(record, Block) and record.ids is not None:
            # A node comes once for each body that it is in, in the same order in every file.
            earlier = repeats.count(
                record.ids if record.elements is None else record.elements << 32 | record.ids
            )
            record.face = np.array([f"repeat {n}" * bool(n) for n in range(earlier.max() + 1)])[earlier]
        if isinstance(record, Block):
            record.step = label[1] if isinstance(record.step, str) else record.step
            record.shear = "engineering"
        # The stress files give the locations. Those of other results would only repeat them.
        if not isinstance(record, Geometry):
            yield record
    yield Note(
        "Workbench does not write the result's coordinate system; the global one is assumed.", assumption=True
    )
    if "displacement" in columns.quantities:
        yield FIXED_AXES


WORKBENCH = Format("Workbench export", _detect, _read, _EXPORT)
