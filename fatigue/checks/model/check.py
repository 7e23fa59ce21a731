"""The check of an FE model: read it, make histories of it, evaluate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from fatigue.analysis.case_depth import smallest_case_depth
from fatigue.analysis.counting.study import describe_count
from fatigue.analysis.duty import Block, evaluate_duty
from fatigue.analysis.evaluation import evaluate_field
from fatigue.analysis.hot_spots.cautions import doubts_about_worst
from fatigue.analysis.setup import Setup
from fatigue.analysis.study import Study
from fatigue.checks.case.strength import MaterialName
from fatigue.checks.model.channel_keys import LoadKeys
from fatigue.checks.model.load_tables import read_duty
from fatigue.checks.model.notch_case import NotchCase
from fatigue.loading.residual import residual_at_points
from fatigue.loading.section import RollingField
from fatigue.loading.superposition import scaled
from readers.errors import InputError
from readers.field import StressField
from readers.reading import open_field

# In MPa. The stresses of a steel part stay below this if GPa are read as MPa, or MPa as Pa.
_HARDLY_LOADED = 2.0


class ModelCase(NotchCase, LoadKeys):
    part_materials: dict[str, MaterialName] | None = None
    screen: bool | None = None
    cycle: str | None = None


@dataclass(frozen=True)
class ModelSource:
    """The files, how to read them, and `roll(field, like=, depths=)` if they hold a static contact.

    `turn` applies the rotation that the user states.
    """

    files: Sequence[str]
    scratch: Path
    options: dict[str, Any]
    roll: Callable[..., RollingField] | None
    turn: Callable[[StressField], StressField] = lambda field: field

    def read(self, files: Sequence[str]) -> StressField:
        return open_field(files, self.scratch, **self.options)


def check_model(
    case: ModelCase, source: ModelSource, client: Any, checkpoint: Callable[[list[Path]], Path]
) -> Study:
    """Return the study. `checkpoint` names the folder for finished chunks, given every input file."""
    if case.channels and source.roll:
        raise InputError(
            "--channels adds linear load cases, and contact is not linear. Leave out one of the two."
        )
    setup = replace(case.setup(), screen=bool(case.screen), cycle=case.cycle)
    model = source.turn(
        case.loaded(source.files, case.channels, source.read) if case.channels else source.read(source.files)
    )
    field = source.roll(model, depths=setup.key_depths) if source.roll else model
    blocks = None if case.duty is None else _blocks(case, source, field)
    residual_warnings = _check_residual_unit(setup, model)
    setup = _fitted(setup, case, source, model, field)

    fields = [field, *(block.field for block in blocks or [])]
    paths = [*setup.files, *(path for each in fields for path in each.sources)]
    per_cycle = case.per_cycle(blocks or [Block("load", field, 1.0)])
    setup = replace(setup, client=client, life=setup.life or bool(per_cycle), checkpoint=checkpoint(paths))
    names = ", ".join(path.name for path in model.sources[:2]) + (
        " and more" if len(model.sources) > 2 else ""
    )
    study = Study(
        title=f"Fatigue check of {names}",
        result=None if blocks else evaluate_field(field, setup),
        duty=evaluate_duty(blocks, setup, per_cycle) if blocks else None,
        per_cycle=per_cycle,
        warnings=residual_warnings,
        files=list(model.sources),
    )
    if case.hardening and (depth := smallest_case_depth(study.results, case.hardening.safety_factor)):
        study.exhibits.append(depth.table())
        study.summary["smallest_case_depth"] = depth.depth
    assert study.result is not None
    if not study.has_no_amplitude:
        study.warnings += doubts_about_worst(study.result.hot_spots)
    study.warnings += _doubt_about_low_stress(study, model)
    study.proofs = study.strength_proofs(case.required_life)
    return case.label(describe_count(study))


def _doubt_about_low_stress(study: Study, model: StressField) -> list[str]:
    """A unit that is too small passes every proof. One light block of a duty is no sign of it."""
    peak = max(float(result.peak_von_mises.max()) for result in study.results)
    if not 0 < peak < _HARDLY_LOADED:
        return []
    return [
        f"The von Mises stress is nowhere above {peak:.3g} MPa, which is unusually low. The stresses were "
        f"read in {model.stress_unit or 'MPa'}. Check that unit (--stress-unit) and the size of the loads."
    ]


def _check_residual_unit(setup: Setup, model: StressField) -> list[str]:
    """Return the residual field's warnings, refusing one whose unit could be the model's or MPa."""
    if not isinstance(setup.residual, StressField):
        return []
    if setup.residual.stress_unit is None and (model.stress_unit or "MPa").lower() != "mpa":
        raise InputError(
            f"{setup.residual.sources[0]}: names no unit, and the model is in {model.stress_unit}. "
            "Add --residual-unit."
        )
    return list(setup.residual.warnings)


def _fitted(
    setup: Setup, case: ModelCase, source: ModelSource, model: StressField, field: StressField
) -> Setup:
    """Return the setup with its materials spread over the parts, and a residual field on the section."""
    if case.part_materials:
        parts = [] if field.parts is None else np.unique(field.parts).tolist()
        others: dict[str, Any] = dict.fromkeys(parts, setup.material)
        setup = replace(setup, material=others | case.part_materials)
    if source.roll and isinstance(setup.residual, StressField):
        stress = np.array(residual_at_points(model, setup.residual))[:, None]
        at_rest = replace(model, stress=stress, strain=None, displacement=None)
        setup = replace(setup, residual=source.roll(at_rest, like=field))
    return replace(setup, count=case.counting())


def _blocks(case: ModelCase, source: ModelSource, field: StressField) -> list[Block]:
    assert case.duty is not None
    blocks = []
    for row in read_duty(case.duty):
        own = field
        if row.file is not None and case.channels:
            own = source.turn(case.loaded(source.files, row.file, source.read))
        elif row.file is not None:
            own = source.turn(source.read([str(row.file)]))
            own = source.roll(own, like=field) if source.roll else own
        if source.roll and row.scale != 1:
            raise InputError(
                f"{case.duty}: block '{row.name}' has a scale, but contact stress does not scale with load. "
                "Solve each load, and name its results in the file column."
            )
        blocks.append(Block(row.name, scaled(own, row.scale), row.share))
    return blocks
