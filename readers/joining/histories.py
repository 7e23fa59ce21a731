"""Blocks to histories: rows are matched by the identity of their point, never by their order."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from readers.errors import InputError, suggest
from readers.field import Floats, Integers, Position, StressField, in_space
from readers.joining.points import QUANTITIES, Points
from readers.joining.repeated_nodes import Repeats
from readers.joining.scales import Scales
from readers.joining.spool import Spool, Spooled
from readers.joining.steps import FileSteps, Step, join_steps
from readers.joining.tensors import WHOLE, WITH_NORMALS, spelt, state_zeros
from readers.joining.unnamed_part import UnnamedPart
from readers.options import Options
from readers.records import COMPONENTS_OF, TENSORS, Block, Quantity
from readers.source import Source


class Assembly:
    """Takes the blocks of each file in turn, then gives the field.

    Attributes
    ----------
    numbered : for each position, whether its blocks had point numbers; both answers if only some did.
    """

    def __init__(self, options: Options, scratch: Path | None) -> None:
        self.spool, self.points, self.scales = Spool(scratch), Points(), Scales(options)
        self._unnamed = UnnamedPart(self.points)
        self._options = options
        self._files: list[FileSteps] = []
        self._source: Source | None = None
        self._steps: list[Step] = []
        self._covered: dict[tuple[Position, str, FileSteps], set[int]] = {}
        self._touched = np.zeros(0, bool)
        self._row_counts: dict[Any, Repeats] = {}
        self.numbered: dict[Position, set[bool]] = {}
        self._stress_numbered: dict[Position, bool] = {}

    def add(self, block: Block, source: Source) -> None:
        if not len(block.values):
            return
        if source is not self._source:
            self._end_file()
            self._source = source
            self._files.append(FileSteps(source.path))
        file, block = self._files[-1], self._unnamed.settle(block, source)
        distinct, steps = file.add(block)
        points = self.points.add(block, self._ids(block, steps, source), source.place(block.line))
        named = [COMPONENTS_OF[block.quantity].index(name) for name in block.components]
        columns, quantity = sorted(named), QUANTITIES.index(block.quantity)
        bits = sum(1 << column for column in columns)
        self.points.rows["given"][points, quantity] |= bits
        self._touch(points, bits << 6 * quantity, block.quantity in TENSORS)
        values, places = np.asarray(block.values)[:, np.argsort(named)], block.coordinates
        if block.quantity == "stress":
            self.points.rows["valued"][points[~np.isnan(values).all(axis=1)]] = True
        if block.quantity == "coordinates":
            places = np.zeros((len(values), 3))
            places[:, columns] = values
        else:
            self._covered.setdefault((block.position, block.quantity, file), set()).update(distinct.tolist())
            values = values * self.scales.of_components(block, source)[columns]
            self.spool.add(block.quantity, columns, file, points, steps, values)
        if places is not None:
            self._covered.setdefault((block.position, "coordinates", file), set()).update(distinct.tolist())
            self._locate(
                points, steps, in_space(places) * self.scales.factor("length", block.length_unit, source)
            )

    def _touch(self, points: Integers, components: int, tensor: bool) -> None:
        """Record what the file covers. Its motion counts only if it has no tensor, as files repeat motion."""
        file = self._files[-1]
        if file.with_tensor and not tensor:
            return
        if tensor and file.components >> 6 * len(TENSORS):
            file.components, self._touched[:] = 0, False
        if len(self._touched) < len(self.points.rows):
            self._touched = np.pad(self._touched, (0, len(self.points.rows)))
        self._touched[points] = True
        file.components |= components

    def _locate(self, points: Integers, steps: Integers, places: Floats) -> None:
        shifts = self.points.locate(points, places)
        if shifts.any() and (moved := (np.abs(shifts) > 0).any(axis=1)).any():
            # Less than this comes from printing the same place with other digits.
            far = (np.abs(shifts) > 1e-4 * np.nanmax(np.abs(places))).any(axis=1)
            self.points.rows["moved"][points[far]] = True
            self.spool.add(
                "coordinates", [0, 1, 2], self._files[-1], points[moved], steps[moved], shifts[moved]
            )

    def _ids(self, block: Block, steps: Integers, source: Source) -> Integers:
        numbered = block.ids is not None
        self.numbered.setdefault(block.position, set()).add(numbered)
        if (
            block.quantity == "stress"
            and self._stress_numbered.setdefault(block.position, numbered) != numbered
        ):
            raise source.error(
                "only some of the input has point numbers, so its rows cannot be matched. Give every table a "
                "'node' column, or name the column that it has with --name node=COLUMN."
            )
        if block.ids is not None:
            return np.asarray(block.ids, np.int64)
        key = (block.quantity, tuple(block.components))
        return self._row_counts.setdefault(key, Repeats()).count(steps) + 1

    def _end_file(self) -> None:
        if self._files:
            self._files[-1].points = int.from_bytes(np.packbits(self._touched, bitorder="little"), "little")
        self._touched[:], self._row_counts = False, {}

    def steps_with(self, quantity: Quantity, position: Position | None = None) -> Integers:
        """Return the steps that have a quantity at one position, or at any."""
        found = [
            file.to_all[list(steps)]
            for (p, q, file), steps in self._covered.items()
            if q == quantity and position in (p, None)
        ]
        return np.unique(np.concatenate([np.zeros(0, np.int64), *found]))

    def has_tensor(self) -> bool:
        return bool(np.isin(self.points.rows["given"][:, 0], WHOLE).any())

    def contents(self) -> list[str]:
        """Say which components came, for the refusal of a file with no whole stress tensor."""
        given = zip(QUANTITIES, np.bitwise_or.reduce(self.points.rows["given"], axis=0), strict=True)
        return [f"{name} {spelt(bits, COMPONENTS_OF[name])}" for name, bits in given if bits]

    def _position(self, notes: list[str], warnings: list[str]) -> Position:
        offered = list(dict.fromkeys(position for position, name, _ in self._covered if name == "stress"))
        wanted = self._options.get("position") or offered[0]
        if wanted not in offered:
            raise InputError(f"--position: the input has no stress at '{wanted}'. {suggest(wanted, offered)}")
        if others := [position for position in offered if position != wanted]:
            notes.append(
                f"The stresses at the position '{wanted}' are used, and not those at {' or '.join(others)}. "
                "Choose with --position."
            )
        at_nodes = [position for position in others if "node" in position]
        if at_nodes and "node" not in wanted and not self._options.get("position"):
            warnings.append(
                f"The stresses at the position '{wanted}' miss the peaks on the surface. Try --position "
                f"{at_nodes[0]}."
            )
        return offered[offered.index(wanted)]

    def field(self) -> StressField:
        """Return the stress at one position, still in the spool. `finish` follows any selection."""
        self._end_file()
        self._steps = join_steps(self._files)
        notes: list[str] = []
        warnings: list[str] = []
        position, groups = self._position(notes, warnings), list(self.points.groups)
        here = np.array([group.position == position and not group.aside for group in groups])[
            self.points.rows["group"]
        ]
        stressed = here & (self.points.rows["given"][:, 0] > 0)
        chosen, numbered = self._with_values(stressed, warnings), self._stress_numbered[position]
        rows, steps = self.points.rows[chosen], self.steps_with("stress", position)
        parts, faces = (np.array([group[i] for group in groups])[rows["group"]] for i in (1, 2))
        times = np.array([self._steps[i].time for i in steps])
        if not numbered and len(chosen) > 1 and rows["moved"].any():
            raise InputError(
                f"{self._files[-1].path}: the rows have no point numbers and their coordinates differ "
                "between steps, so they cannot be matched. Add a 'node' column."
            )
        located = self.points.located(chosen)
        places = np.where(located[:, None] < 0, np.nan, self.points.rows["place"][located])
        return StressField(
            stress=Spooled(
                points=chosen,
                steps=steps,
                spool=self.spool,
                quantity="stress",
                known=self.points,
                all_steps=self._steps,
            ),
            ids=rows["id"].copy() if numbered else None,
            coordinates=None if np.isnan(places).all() else places,
            corotated=self._corotated(chosen, "stress"),
            times=None if np.isnan(times).any() else times,
            step_names=[self._steps[i].name for i in steps],
            parts=parts if (parts != "").any() else None,
            faces=faces if (faces != "").any() else None,
            elements=rows["inner"].copy() if position == "element-node" else None,
            integration_points=rows["inner"].copy() if position == "integration-point" else None,
            position=position,
            stress_unit=self.scales.unit("stress"),
            length_unit=self.scales.unit("length"),
            assumptions=notes,
            warnings=warnings + self._left_out(position, len(steps), int((here & ~stressed).sum())),
        )

    def _with_values(self, stressed: Any, warnings: list[str]) -> Integers:
        """Leave out points that are NaN in every step, as midside nodes are in some exports."""
        blank = stressed & ~self.points.rows["valued"]
        if not blank.any() or (blank == stressed).all():
            return np.flatnonzero(stressed)
        warnings.append(
            f"{blank.sum():,} of {stressed.sum():,} points are NaN in every step, as midside nodes may be, "
            f"and were left out. The first is {self.points.describe(int(blank.argmax()))}."
        )
        return np.flatnonzero(stressed & ~blank)

    def _corotated(self, points: Integers, quantity: Quantity) -> Any:
        flags = self.points.rows["corotated"][points, QUANTITIES.index(quantity)]
        return flags if flags.any() else None

    def _left_out(self, position: Position, steps: int, points: int) -> list[str]:
        warnings = []
        if others := sum(step.has_tensor for step in self._steps) - steps:
            warnings.append(f"{others} steps have no stress at {position} and were left out.")
        if points:
            warnings.append(f"{points} points have strain but no stress and were left out.")
        stressed = np.unique(self.points.rows["group"][self.points.rows["given"][:, 0] > 0])
        groups = [group for group, index in self.points.groups.items() if index in stressed]
        if lost := {g.part for g in groups} - {g.part for g in groups if g.position == position}:
            warnings.append(
                f"These have no stress at {position}, and are left out: {', '.join(sorted(lost))}. "
                "Another --position may include them."
            )
        return warnings

    def finish(self, field: StressField) -> None:
        """Add what depends on the points and steps selected: strain, flags and plane assumptions."""
        stress = field.stress
        assert isinstance(stress, Spooled)
        points = stress.stored(slice(None))
        given = self.points.rows["given"][points]
        if (partial := ~np.isin(given[:, 0], WHOLE)).any():
            at = int(partial.argmax())
            raise InputError(
                f"{self._files[0].path}: {self.points.describe(points[at])} has only the stress "
                f"{spelt(given[at, 0])}. Export all six components, or select the other points."
            )
        state_zeros(field, given[:, 0])
        field.local_axes |= bool(self.points.rows["local"][points].any())
        if name := self._unnamed.name:
            field.assumptions.append(f"Points of files that name no part are taken to be in {name!r}.")
        field.modal = any(self._steps[i].modal for i in stress.steps)
        for column, name in enumerate(TENSORS[1:], 1):
            whole = np.isin(given[:, column], WITH_NORMALS) & (given[:, 0] & ~given[:, column] == 0)
            if whole.all() and np.isin(stress.steps, self.steps_with(name, field.position)).all():
                field.strain = replace(stress, quantity=name)
                # A deck can show that the stress turns with the material, and then the strain does too.
                own = self._corotated(points, name)
                field.strain_corotated = field.corotated if own is None else own
                return
        if given[:, 1:].any():
            field.assumptions.append("The strain lacks components, points or steps, and was left out.")
