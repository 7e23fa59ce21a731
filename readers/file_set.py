"""Running each file through its format, and joining what they give into one lazy field."""

import struct
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from readers.errors import InputError
from readers.field import StressField, in_space
from readers.formats.hdf5.stored_field import OUR_HDF5
from readers.formats.table import detect
from readers.joining.companions import in_common_unit, still_expected, without_stress
from readers.joining.geometry import place_points
from readers.joining.histories import Assembly
from readers.joining.motion import add_motion
from readers.joining.points import describe_point
from readers.joining.selection import select
from readers.joining.shear_strain import settle_strain
from readers.joining.spool import Spooled
from readers.joining.stored_blocks import as_blocks
from readers.lazy import Lazy
from readers.limits import MOST_TENSORS, check_count
from readers.options import Options
from readers.records import TENSORS, Block, Format, Geometry, Note, Record, Skipped
from readers.source import Source
from readers.units import agreed_unit

# What parsers and libraries raise on bytes they did not expect.
_DAMAGE = (
    *(OSError, EOFError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError),
    *(RuntimeError, SyntaxError, MemoryError, struct.error, zlib.error),
)
_NO_UNIT = {
    "stress": "The input names no stress unit; MPa is assumed.",
    "length": "The input names no length unit; mm is assumed.",
}


def _listed(names: list[str], most: int = 15) -> str:
    names = [name if name.isprintable() else repr(name) for name in dict.fromkeys(names)]
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(name[:300] for name in names[:most]) + more


class FileSet:
    """The records of all the files. Close it when the field's histories have been copied out."""

    def __init__(self, options: Options, scratch: Path | None) -> None:
        self._options, self._assembly = options, Assembly(options, scratch)
        self._formats: dict[int, Format] = {}
        self._sources: list[Source] = []
        self._geometries: list[Geometry] = []
        self._with_geometry: dict[Path, None] = {}
        self._with_values: set[Path] = set()
        self._with_tensors: set[Path] = set()
        self._companions: list[Geometry] = []
        self._of_results: list[Geometry] = []
        self._notes: list[Note] = []
        self._skipped: list[str] = []
        # A stored field is used where it lies, unless other values have to be joined to it.
        self._stored: tuple[StressField, Source] | None = None

    def close(self) -> None:
        self._assembly.spool.close()

    def add(self, source: Source) -> None:
        self._sources.append(source)
        skipped, geometries = len(self._skipped), len(self._geometries)
        try:
            kind = self._formats[id(source)] = detect(source)
            for record in kind.read(source):
                self._take(record, source)
        except InputError:
            raise
        except _DAMAGE as error:
            raise source.error(
                f"the file is damaged, cut off or of an unknown layout ({type(error).__name__}: "
                f"{str(error)[:200]}). Export it again."
            ) from error
        if source.path in self._with_tensors:
            self._of_results += self._geometries[geometries:]
            return
        self._companions += self._geometries[geometries:]
        unused, has_motion = self._skipped[skipped:], source.path in self._with_values
        if not has_motion and source.path not in self._with_geometry:
            raise self._refusal([source], unused)
        # It may have been meant as a step whose stresses were not recognised.
        if len(set(unused)) > 2 * has_motion:
            gave = "motion" if has_motion else "geometry"
            self._notes.append(Note(f"{source.path.name} gave only {gave}, and not {_listed(unused)}.", True))

    def _take(self, record: Record, source: Source) -> None:
        if isinstance(record, StressField) or (isinstance(record, Block) and record.quantity in TENSORS):
            self._with_tensors.add(source.path)
        if isinstance(record, Note):
            self._notes.append(record)
        elif isinstance(record, Skipped):
            self._skipped.append(record.name)
        elif isinstance(record, Geometry):
            stated = self._options.get("length_unit")
            unit, factor = agreed_unit(record.length_unit, stated, "length", source.path)
            scaled = in_space(record.coordinates) * factor
            self._geometries.append(replace(record, coordinates=scaled, length_unit=unit))
            self._with_geometry[source.path] = None
        elif isinstance(record, StressField) and not self._with_values:
            self._stored = record, source
            self._with_values.add(source.path)
        elif isinstance(record, StressField) or len(record.values):
            if self._stored:
                self._unpack(*self._stored)
                self._stored = None
            if isinstance(record, StressField):
                self._unpack(record, source)
            else:
                self._assembly.add(record, source)
            self._with_values.add(source.path)

    def _unpack(self, field: StressField, source: Source) -> None:
        ours = self._formats[id(source)] is OUR_HDF5
        # The stated convention is applied to every block, so undo it for what is tensor strain already.
        if ours and isinstance(field.strain, Lazy) and self._options.get("shear_strain") == "engineering":
            field.strain = field.strain.scaled(np.repeat([1.0, 2.0], 3))
        for block in as_blocks(field):
            block.shear = "tensor" if ours else None
            self._assembly.add(block, source)
        self._notes += [Note(text, assumption=text in field.assumptions) for text in field.notes]
        self._notes += [Note(text, warning=True) for text in field.warnings]
        if field.mesh or field.sets:
            self._notes.append(
                Note("Meshes and sets are not kept when HDF5 files are joined to other results.")
            )

    def _refusal(self, sources: list[Source], has: list[str]) -> InputError:
        kind, paths = self._formats[id(sources[0])], _listed([str(source.path) for source in sources], 3)
        return InputError(
            f"{paths}: there is no stress tensor in this {kind.name} input. It has "
            f"{_listed(has) if has else 'no results'}. {kind.export}"
        )

    def field(self) -> StressField:
        """Return the selected field in N, mm and MPa, with histories still lazy."""
        if not self._stored and not self._assembly.has_tensor():
            has = self._assembly.contents() + self._skipped + ["coordinates"] * bool(self._geometries)
            raise self._refusal(
                [s for s in self._sources if s.path in self._with_values] or self._sources, has
            )
        field = self._convert(*self._stored) if self._stored else self._assembly.field()
        check_count(field.point_count * field.step_count, MOST_TENSORS, "tensors", self._sources[0].path)
        if self._geometries:
            self._place(field)
        field = select(field, self._options)
        self._check_coordinates(field)
        if not self._stored:
            self._assembly.finish(field)
            add_motion(field, self._assembly, self._geometries)
        self._settle_strain(field)
        self._describe(field)
        return field

    def _place(self, field: StressField) -> None:
        self._geometries = in_common_unit(field, self._geometries)
        if field.coordinates is None:
            field.length_unit = self._geometries[0].length_unit
        place_points(field, self._geometries, _listed([str(path) for path in self._with_geometry], 3))
        beside = [path.name for path in self._with_geometry if path not in self._with_tensors]
        decks = [still_expected(deck, self._of_results) for deck in self._companions]
        field.warnings += without_stress(field, decks, self._options, _listed(beside, 3))

    def _convert(self, field: StressField, source: Source) -> StressField:
        options, position = self._options, self._options.get("position")
        if position and position != field.position:
            raise source.error(f"it holds stress at {field.position} only. Remove --position.")
        assert isinstance(field.stress, Lazy)
        field.stress_unit, factor = agreed_unit(
            field.stress_unit, options.get("stress_unit"), "stress", source.path
        )
        field.stress = field.stress.scaled(factor)
        if field.coordinates is not None or field.displacement is not None:
            field.length_unit, factor = agreed_unit(
                field.length_unit, options.get("length_unit"), "length", source.path
            )
            field.coordinates = None if field.coordinates is None else field.coordinates * factor
            if isinstance(field.displacement, Lazy):
                field.displacement = field.displacement.scaled(factor)
        return field

    def _settle_strain(self, field: StressField) -> None:
        stated = self._options.get("shear_strain")
        if isinstance(field.strain, Spooled):
            settle_strain(
                field, field.strain.quantity not in self._assembly.scales.unknown_shear, self._sources[0].path
            )
            if isinstance(field.strain, Spooled) and field.strain.quantity == "strain":
                field.assumptions.append(
                    "The strain is not marked as elastic, so it may include plastic or thermal strain."
                )
        elif self._stored and isinstance(field.strain, Lazy):
            ours = self._formats[id(self._stored[1])] is OUR_HDF5
            if stated == "engineering" and not ours:
                field.strain = field.strain.scaled(np.repeat([1.0, 0.5], 3))
            if not ours:
                settle_strain(field, bool(stated), self._stored[1].path)

    def _check_coordinates(self, field: StressField) -> None:
        if field.coordinates is None or not (unknown := ~np.isfinite(field.coordinates).all(axis=1)).any():
            return
        at = int(unknown.argmax())
        number = at + 1 if field.ids is None else field.ids[at]
        kind = "node" if field.position in ("node", "element-node") else "element"
        point = describe_point(kind, number, part="" if field.parts is None else str(field.parts[at]))
        text = (
            f"{unknown.sum():,} of {field.point_count:,} points have no coordinates, the first being {point}"
        )
        if companions := [str(path) for path in self._with_geometry if path not in self._with_values]:
            raise InputError(
                f"{_listed(companions, 3)}: {text}. Give the complete geometry of the same model."
            )
        field.coordinates = field.mesh = None
        field.warnings.append(f"{text}, so no coordinates are used.")

    def _describe(self, field: StressField) -> None:
        paths = (path for source in self._sources for path in (source.path, *source.others))
        field.sources = tuple(dict.fromkeys(paths))
        field.format = " + ".join(dict.fromkeys(kind.name for kind in self._formats.values()))
        # A stored field brings what was assumed of its units, which an option may have changed since.
        stale = set(_NO_UNIT.values())
        assumed = [note.text for note in self._notes if note.assumption] + field.assumptions
        notes = [note.text for note in self._notes if not note.warning] + field.notes + field.assumptions
        units = [_NO_UNIT["stress"]] * (not field.stress_unit)
        units += [_NO_UNIT["length"]] * (field.coordinates is not None and not field.length_unit)
        field.assumptions, field.notes = (
            [text for text in dict.fromkeys(texts) if text not in stale] + units for texts in (assumed, notes)
        )
        if self._skipped:
            field.notes.append(f"Not used: {_listed(self._skipped)}.")
        field.warnings = list(
            dict.fromkeys([note.text for note in self._notes if note.warning] + field.warnings)
        )
