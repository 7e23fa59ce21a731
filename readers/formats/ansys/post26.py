"""One node's history, as POST26 macros write it with *VWRITE: "Node, N", a header, then a row per time."""

import re
from collections.abc import Iterator

import numpy as np

from readers.formats.csv.columns import find_columns
from readers.formats.csv.names import POINT_ROLES, STEP_ROLES
from readers.formats.csv.rows import table_records
from readers.formats.csv.unknown_columns import settle_unknown
from readers.records import Block, Format, Record
from readers.source import Source
from readers.text.delimited import Table

_NODE = re.compile(r'^[ "]*node[",;:=\t ]+(\d{1,10})(?:[.,]0*)?[",;\t ]*$', re.IGNORECASE | re.MULTILINE)


def _read(source: Source) -> Iterator[Record]:
    node = int(_NODE.findall(source.head_text)[0])
    table = Table(source)
    columns = find_columns(table)
    if "time" in columns.roles:
        settle_unknown(table, columns)
    elif columns.roles.keys().isdisjoint((*POINT_ROLES, *STEP_ROLES)):
        raise source.error("no column is known to hold the time. Name it with --name time=COLUMN.")
    for record in table_records(table, columns):
        if isinstance(record, Block) and record.ids is None:
            record.ids, record.shear = np.full(len(record.values), node), "engineering"
        yield record


def _detect(source: Source) -> bool:
    start = source.head_text[:2000]
    return bool(_NODE.search(start) and re.search(r"(?i)\btime\b", start))


POST26 = Format(
    "ANSYS POST26 table",
    _detect,
    _read,
    "Store S,X S,Y S,Z S,XY S,YZ and S,XZ with ANSOL, and name their columns sx, sy, sz, sxy, syz, sxz.",
)
