"""Pairing the unit load cases of an FE model with recorded channels."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fatigue.checks.case.quantities import force, length, moment, stress
from fatigue.checks.case.user_tables import is_remark
from fatigue.loading.matching import match_points
from fatigue.loading.superposition import superpose
from readers.errors import InputError, suggest
from readers.field import StressField
from readers.formats.channels.reading import open_recording
from readers.formats.channels.recording import Recording, Signals, is_clock
from readers.formats.channels.text import FORMAT as TEXT
from readers.text.component_names import plain

Reader = Callable[[Sequence[str]], StressField]


@dataclass(frozen=True)
class _Pair:
    """A unit case and its channel. `case` is its name in the options, and `label` its name in the report."""

    case: str
    label: str
    channel: str


def apply_channels(
    files: Sequence[str],
    channels: Path,
    read: Reader,
    chosen: Mapping[str, str] | None = None,
    unit_loads: Mapping[str, str] | None = None,
) -> StressField:
    """Return the unit cases in `files` times the channels of a recording.

    A channel belongs to the file that it is named after, or to the step of its number. The channels for a
    single file may instead simply follow its steps. `chosen` names the channel of a case, and `unit_loads`
    the load that it was solved for.
    """
    recording = open_recording(channels)
    by_stem = {plain(Path(file).stem): file for file in files}
    loads = [
        name
        for name in recording.names
        if plain(name) in by_stem or not (is_clock(name) or is_remark(name) or plain(name) == "step")
    ]
    if not loads:
        raise InputError(f"{channels}: there is no load channel. Add one for each unit load case.")
    pairs = _by_file(by_stem, recording, loads, chosen or {}) if len(by_stem) == len(files) else []
    if pairs:
        companions = [file for file in files if file not in [pair.label for pair in pairs]]
        cases = _stack([read([pair.label, *companions]) for pair in pairs], channels)
    else:
        cases = read(files)
        pairs = _by_step(cases.step_count, by_stem, recording, loads, chosen or {})
    signals = recording.select([pair.channel for pair in pairs])
    if len(signals.values) < 2:
        raise InputError(f"{channels}: there is only one sample. Give a row for each step of the history.")
    sizes, assumed = _unit_loads(pairs, signals, unit_loads or {})
    field = superpose(cases, signals.values / sizes, signals.clock.seconds if signals.clock else None)
    paired = "; ".join(f"{name} × {pair.label}" for name, pair in zip(signals.names, pairs, strict=True))
    unused = ", ".join(name for name in loads if name not in signals.names)
    unused = (
        unused and f"These channels of {channels.name} have no unit load case and were not used: {unused}."
    )
    notes = [f"Load channels: {paired}.", *assumed]
    notes += ["The time of the channels names no unit; seconds are assumed."] * _is_unitless(signals)
    return replace(
        field,
        sources=(*field.sources, channels),
        notes=[*field.notes, *notes, *([unused] if unused and chosen else [])],
        assumptions=[*field.assumptions, *assumed],
        warnings=[*field.warnings, *recording.warnings, *([unused] if unused and not chosen else [])],
    )


def _is_unitless(signals: Signals) -> bool:
    return signals.clock is not None and signals.clock.unit is None


def _key(case: str) -> str:
    """Return one spelling for "Bending.csv" and "bending", and for "case2", "step 2" and "2"."""
    return re.sub(r"^(case|step)(?=\d+$)", "", plain(case))


def _file_key(case: str, by_stem: Mapping[str, str]) -> str:
    return plain(case) if plain(case) in by_stem else plain(Path(case).stem)


def _by_file(
    by_stem: Mapping[str, str], recording: Recording, loads: list[str], chosen: Mapping[str, str]
) -> list[_Pair]:
    """Return the pairs if the cases are named by their files, and otherwise none."""
    given = {_file_key(case, by_stem): channel for case, channel in chosen.items()}
    named = {plain(name): name for name in loads if plain(name) in by_stem}
    # A spare column of a typed table is more likely a forgotten file than a spare sensor.
    has_spare = not chosen and recording.format == TEXT and any(plain(name) not in by_stem for name in loads)
    if has_spare or not set(given) <= set(by_stem):
        return []
    named |= given
    return [_Pair(Path(file).stem, file, named[stem]) for stem, file in by_stem.items() if stem in named]


def _by_step(
    steps: int, by_stem: Mapping[str, str], recording: Recording, loads: list[str], chosen: Mapping[str, str]
) -> list[_Pair]:
    numbers = [str(step + 1) for step in range(steps)]
    given = list(chosen.items()) or [(name, name) for name in loads]
    if sorted(_key(case) for case, _ in given) == sorted(numbers):
        numbered = {_key(case): channel for case, channel in given}
        loads = [numbered[number] for number in numbers]
    elif chosen:
        stems = ", ".join(Path(file).stem for file in by_stem.values())
        raise InputError(
            f"--channel names the cases {', '.join(chosen)}. Name each case by its file ({stems}), or name "
            f"all {steps} as case1, case2 and so on, by the steps that `fatigue info` lists."
        )
    elif len(by_stem) > 1 or len(loads) != steps:
        example = (
            f"{Path(next(iter(by_stem.values()))).stem if steps == len(by_stem) else 'case1'}={loads[0]}"
        )
        raise InputError(
            f"{recording.path}: the file has the channels {', '.join(loads)}, but there are {steps} unit "
            f'load cases. Select a channel for each case, as in --channel "{example}". Or name each channel '
            "after its file, or case1, case2 and so on by the steps that `fatigue info` lists."
        )
    return [
        _Pair(f"case{number}", f"step {number}", name) for number, name in zip(numbers, loads, strict=True)
    ]


def _unit_loads(
    pairs: list[_Pair], signals: Signals, given: Mapping[str, str]
) -> tuple[list[float], list[str]]:
    """Return each case's load in the unit of its channel, and sentences that state it."""
    by_key = {_key(pair.case): pair for pair in pairs}
    texts = {}
    for case, text in given.items():
        if (pair := by_key.get(_key(case)) or by_key.get(_key(Path(case).stem))) is None:
            raise InputError(
                f"--unit-load: there is no case '{case}'. {suggest(case, [p.case for p in pairs])}"
            )
        texts[pair] = text
    sizes, stated = [], []
    for pair, name, unit in zip(pairs, signals.names, signals.units, strict=True):
        sizes.append(_in_unit(texts[pair], unit, name) if pair in texts else 1.0)
        if pair in texts or unit not in (None, "-"):
            size = f"{sizes[-1]:g} {unit or ''}".strip()
            stated.append(f"{Path(pair.label).name} is the stress under {size} of {name}")
    advice = "" if len(texts) == len(stated) else " If a case was solved for another load, add --unit-load."
    return sizes, [f"Unit load cases: {'; '.join(stated)}.{advice}"] if stated else []


def _in_unit(text: str, unit: str | None, channel: str) -> float:
    """Return a load such as "1kN" in the unit of its channel. A bare number is in that unit already."""
    size = None
    if re.fullmatch(r"[-+\d.,eE ]+", bare := text.strip().removesuffix(unit or "")):
        size = force(bare)
    for quantity in (force, moment, length, stress) if unit and size is None else ():
        with suppress(InputError):
            size = quantity(text) / quantity(f"1 {unit}")
    if not size:
        own = f"is in {unit}" if unit else "names no unit"
        raise InputError(
            f"--unit-load '{text}' does not fit the channel '{channel}', which {own}. Give a load of the "
            "same kind that is not zero, or a bare number in the unit of the channel."
        )
    return size


def _stack(cases: list[StressField], channels: Path) -> StressField:
    """Return one field whose steps are the cases, on the points of the first."""
    first = cases[0]
    for case in cases:
        if case.step_count != 1 or case.point_count != first.point_count:
            raise InputError(
                f"{', '.join(map(str, case.sources))}: there are {case.step_count} steps at "
                f"{case.point_count} points. Each unit load case must be one step at the same "
                f"{first.point_count} points, and must have a channel in {channels}."
            )
    rows = [match_points(first, case, str(case.sources[0])) for case in cases]

    def joined(arrays: list) -> np.ndarray:
        return np.concatenate(
            [np.asarray(array)[order] for array, order in zip(arrays, rows, strict=True)], axis=1
        )

    has_strain = [case.strain is not None for case in cases]
    mixed = ["Only some unit cases hold strain, so none of it is used."] if len(set(has_strain)) > 1 else []
    return replace(
        first,
        stress=joined([case.stress for case in cases]),
        strain=joined([case.strain for case in cases]) if all(has_strain) else None,
        modal=any(case.modal for case in cases),
        sources=tuple(dict.fromkeys(path for case in cases for path in case.sources)),
        warnings=[*(warning for case in cases for warning in case.warnings), *mixed],
    )
