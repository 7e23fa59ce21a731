"""Abaqus and CalculiX input decks: coordinates, mesh and sets for the results read with them."""

import re
from collections.abc import Iterator

import numpy as np

from readers.formats.abaqus import odb
from readers.formats.abaqus.inp_keywords import Data, Deck, Keyword
from readers.formats.abaqus.inp_parts import Part, integers
from readers.formats.abaqus.inp_placement import instance_placement, nodal_system
from readers.records import Format, Note, Record
from readers.source import Source

_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")
_FIRST_KEYWORD = re.compile(r"(?im)^[ \t]*\*[ \t]*(head(?:ing)?|node|part|incl(?:ude)?|preprint)[ \t]*(,|$)")
_FROM_CALCULIX = re.compile(r"\A\s*1C|\) ?for set \S+ and time")
_ORIENTED = (
    "The deck gives solids an orientation, so their stress is taken to be in its axes, which Abaqus "
    "rotates with the material."
)
_CYLINDRICAL = (
    "The stress of CCL elements is in local axes: xx is radial, yy axial and zz hoop. For rolling about "
    "their own axis, add --stress-axes ccl. If you have already transformed the stress, state those axes."
)


class _Model:
    """Follows the nesting of parts, assembly and instances. `top` holds what is outside them."""

    def __init__(self) -> None:
        self.top = self.current = Part()
        self.parts: dict[str, Part] = {}
        self.instances: dict[str, Part] = {}
        self.unclosed: list[Keyword] = []

    def read(self, keyword: Keyword) -> None:
        name = keyword.name
        if name == "NODE":
            self.current.add_nodes(keyword)
        elif name == "ELEMENT":
            self.current.add_elements(keyword)
        elif name in ("NSET", "ELSET"):
            self._set(keyword)
        elif name == "SYSTEM":
            self.current.system = nodal_system(keyword)
        elif name in ("PART", "INSTANCE", "ASSEMBLY"):
            self._open(keyword)
        elif name in ("ENDPART", "ENDINSTANCE", "ENDASSEMBLY"):
            self.current, self.unclosed = self.top, self.unclosed[:-1]
        elif name == "SOLIDSECTION" and ("ORIENTATION" in keyword.options or "COMPOSITE" in keyword.options):
            self.current.oriented.append(keyword.label("ELSET"))
        elif name in _GENERATORS:
            raise keyword.error(
                f"*{name} is not supported. Import the deck into Abaqus/CAE and write it again, "
                "which lists every node, or add COORD to the results."
            )

    def _open(self, keyword: Keyword) -> None:
        self.unclosed.append(keyword)
        if keyword.name == "PART":
            self.current = self.parts[keyword.label("NAME")] = Part()
        elif keyword.name == "INSTANCE":
            if keyword.label("PART") not in self.parts:
                raise keyword.error(
                    f"the part {keyword.label('PART')!r} of this instance is not defined above it. "
                    "Give the deck that defines it, with the files it includes."
                )
            part = self.parts[keyword.label("PART")]
            self.current = self.instances[keyword.label("NAME")] = part.instance(instance_placement(keyword))

    def _set(self, keyword: Keyword) -> None:
        kind, name = keyword.name, keyword.label(keyword.name)
        owner = self.instances.get(keyword.label("INSTANCE"), self.current)
        if "GENERATE" in keyword.options:
            owner.add_members(kind, name, *_ranges(keyword))
        elif kind == "NSET" and "ELSET" in keyword.options:
            for part in self._holders(owner):
                if ("ELSET", keyword.label("ELSET")) in part.sets:
                    part.add_members(kind, name, part.nodes_of(keyword.label("ELSET")))
        else:
            for data in keyword.data:
                if re.search(r"[^\d,\s]", data.text):
                    self._named_members(kind, name, owner, data)
                else:
                    owner.add_members(kind, name, integers(data))

    def _holders(self, owner: Part) -> list[Part]:
        """Return where the members of `owner`'s sets are kept: an assembly's lie in its instances."""
        return [owner, *self.instances.values()] if owner is self.top else [owner]

    def _named_members(self, kind: str, name: str, owner: Part, data: Data) -> None:
        for word in (word.upper().replace('"', "") for _, words in data.rows() for word in words if word):
            instance, dot, rest = word.partition(".")
            part, member = (
                (self.instances[instance], rest) if dot and instance in self.instances else (owner, word)
            )
            if re.fullmatch(r"[0-9]{1,18}", member):
                part.add_members(kind, name, np.array([int(member)]))
                continue
            for holder in self._holders(part):
                if (kind, member) in holder.sets:
                    holder.add_members(kind, name, *holder.sets[kind, member].values())


def _ranges(keyword: Keyword) -> Iterator[range]:
    for source, line, words in keyword.rows():
        numbers = [*integers(Data(source, line, ",".join(words))).tolist(), 1]
        if len(numbers) not in (3, 4) or numbers[2] < 1:
            raise source.error("GENERATE takes a first number, a last number and a positive increment.", line)
        yield range(numbers[0], numbers[1] + 1, numbers[2])


def _detect(source: Source) -> bool:
    return _FIRST_KEYWORD.search(source.head_text) is not None


def _read(source: Source) -> Iterator[Record]:
    model, deck = _Model(), Deck(source)
    for keyword in deck:
        if keyword.name == "STEP":
            break
        model.read(keyword)
    if model.unclosed:
        raise model.unclosed[-1].error(f"this *{model.unclosed[-1].name} never ends, so the deck is cut off.")
    for name in deck.missing:
        yield Note(
            f"{source.path.name} includes {name!r}, which was not found: the mesh may lack parts.", True
        )
    # Beside instances, the assembly's own nodes are reference points, whose numbers would clash.
    placed = {name: part for name, part in (model.instances or {"": model.top}).items() if part.node_ids}
    if not placed:
        lacking = f" It includes {deck.missing[0]!r}, which was not found." if deck.missing else ""
        raise source.error(f"the deck defines no nodes.{lacking} Give the deck that holds the mesh.")
    # The results of CalculiX and of an .odb are in global axes, or say themselves that they are not.
    others = [Source(path) for path in source.companions]
    in_local_axes = not any(_FROM_CALCULIX.search(own.head_text) or odb.FORMAT.detect(own) for own in others)
    for name, part in placed.items():
        geometry = part.geometry(name)
        if in_local_axes:
            part.mark_oriented(geometry)
        if in_local_axes and any(cells.type.startswith("CCL") for cells in part.unmeshed):
            yield Note(_CYLINDRICAL, warning=True)
        elif len(geometry.oriented_nodes):
            yield Note(_ORIENTED, assumption=True)
        yield geometry


FORMAT = Format(
    "Abaqus/CalculiX .inp",
    _detect,
    _read,
    "A deck gives only coordinates, mesh and sets, so give its results (.rpt, .csv, .dat or .frd) too.",
)
