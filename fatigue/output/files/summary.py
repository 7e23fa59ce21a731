"""summary.json: the findings for programs."""

import dataclasses
import hashlib
import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from fatigue.analysis.duty import Duty, Life
from fatigue.analysis.result import Result, point_ids
from fatigue.analysis.study import Study
from fatigue.loading.section import RollingField
from fatigue.output.tables.criteria import surface_maxima
from fatigue.output.tables.hot_spots import hot_spot_entries
from fatigue.output.verdict import deciding
from fatigue.version import VERSION
from readers.field import StressField

FORMAT_VERSION = 1


def sha256(path: Path) -> str:
    status = path.stat()
    return _sha256(path.resolve(), status.st_size, status.st_mtime_ns, status.st_ctime_ns)


@cache
def _sha256(path: Path, *unchanged_while: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def input_files(study: Study) -> list[dict[str, str]]:
    paths = list(study.files)
    for result in study.results:
        paths += [*result.field.sources, *result.setup.files]
    return [{"path": str(path), "sha256": sha256(path)} for path in dict.fromkeys(map(Path, paths))]


def summary_text(study: Study, written: Mapping[str, str]) -> str:
    """Return the JSON. `written` holds the hash of each other file of the folder."""
    summary = {
        "format_version": FORMAT_VERSION,
        "product": "fatigue",
        "version": VERSION,
        "title": study.title,
        "inputs": input_files(study),
        "options": study.options,
        "unresolved": study.unresolved,
        "warnings": study.warnings,
        **{label.lower(): text for label, text in study.heading.items()},
        "proofs": [
            {"name": proof.name, "required": proof.required, "reached": proof.reached, "met": proof.met}
            for proof in deciding(study)
        ],
        "not_checked": [proof.name for proof in study.proof_rows if proof.role == "unchecked"],
        **({} if study.result is None else _result(study.result, study)),
        **study.summary,
        "files": written,
    }
    return json.dumps(_plain(summary), indent=2, allow_nan=False) + "\n"


def _result(result: Result, study: Study) -> dict[str, Any]:
    criteria = {name: _criterion(result, name) for name in result}
    found: dict[str, Any] = {
        "material": result.setup.material,
        "verdict": result.verdict,
        "criteria": criteria,
        **hot_spot_entries(result, _place),
    }
    if (duty := study.lives) is not None:
        for name, damage in duty.damage.items():
            criteria[name]["life"] = _life(duty, study.life(name))
            if duty.counting:
                criteria[name] |= {"damage": damage.max(), "damage_is_bound": duty.bounded[name].any()}
        found["life"] = {"criterion": duty.governing, **_life(duty, study.life())}
    return found


def _criterion(result: Result, name: str) -> dict[str, Any]:
    outcome, field = result[name], result.field
    spot = outcome.hot_spot
    entry = {"max": outcome.equivalent_stress.max(), "limit": outcome.limit[spot], **_place(field, spot)}
    entry |= {
        key: values[spot] for key, values in outcome.arrays().items() if key not in ("life", "is_bound")
    }
    if outcome.is_bound is not None:
        entry["bounded_points"] = np.count_nonzero(outcome.is_bound)
    if isinstance(field, RollingField):
        for key, point in surface_maxima(field, outcome).items():
            entry[key] = {"max": outcome.equivalent_stress[point], **_place(field, point)}
    result.release()
    return entry


def _place(field: StressField, point: int) -> dict[str, Any]:
    labels = {"part": field.parts, "face": field.faces, "element": field.elements}
    more: dict[str, Any] = {**labels, "integration_point": field.integration_points}
    if isinstance(field, RollingField):
        more |= {"depth": field.depth, "across": field.across}
    return {
        "point": point_ids(field)[point],
        "location": None if field.coordinates is None else field.coordinates[point],
        **{key: values[point] for key, values in more.items() if values is not None},
    }


def _life(duty: Duty, life: Life) -> dict[str, Any]:
    return {
        "cycles": life.cycles,
        **{unit: life.cycles * size for unit, size in duty.measures.items()},
        "is_upper_bound": life.is_upper_bound,
        **_place(duty.worst.field, life.point),
    }


def _plain(value: Any) -> Any:
    """Return `value` in JSON's types. Infinity, which JSON lacks, becomes null; a NaN stays an error."""
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = dataclasses.asdict(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and math.isinf(value):
        return None
    return str(value) if isinstance(value, Path) else value
