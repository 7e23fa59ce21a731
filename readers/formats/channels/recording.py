"""Recording: the named channels of one file, which are loaded only when they are selected."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from types import ModuleType

import numpy as np

from readers.errors import InputError, suggest
from readers.field import Floats
from readers.source import Source
from readers.text.component_names import plain

_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "µs", "μs"), 1e-6),
    **dict.fromkeys(("min", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hour", "hours"), 3600.0),
}
_CLOCKS = ("time", "t", "timestamp", "datetime", "zeit", "czas", "temps", "tiempo", "tempo")


def is_clock(name: str) -> bool:
    """Tell whether a column or channel of this name holds the time."""
    return plain(name) in _CLOCKS


@dataclass(frozen=True, eq=False)
class Clock:
    """The instant of each sample, in `unit`. The unit is None if the file names none."""

    values: Floats
    unit: str | None

    @property
    def seconds(self) -> Floats | None:
        """The instants in seconds, which are assumed if no unit is named. None if the unit is not a time."""
        factor = _SECONDS.get((self.unit or "s").lower())
        return None if factor is None else self.values * factor


@dataclass(frozen=True, eq=False)
class Signals:
    """Selected channels: (samples, channels) finite `values`, each in its own unit."""

    names: list[str]
    units: list[str | None]
    values: Floats
    clock: Clock | None


Loaded = tuple[Floats, Clock | None]


@dataclass(frozen=True, eq=False)
class Recording:
    """The channels of a file. Names match in any letter case, with or without blanks and underscores.

    Attributes
    ----------
    load : given indices of `names`, returns the samples and the clock of each.
    warnings : what could make a result wrong. Selecting channels may add to them.
    """

    path: Path
    format: str
    names: list[str]
    units: list[str | None]
    load: Callable[[Sequence[int]], list[Loaded]]
    warnings: list[str] = field(default_factory=list)

    def unit(self, name: str) -> str | None:
        return self.units[self.index(name)]

    def index(self, name: str) -> int:
        """Return the place of a channel, given by its name or as "#3" for the third."""
        numbered = [f"#{number + 1}" for number in range(len(self.names))]
        if name in numbered and name not in self.names:
            return numbered.index(name)
        found = [at for at, own in enumerate(self.names) if own == name]
        found = found or [at for at, own in enumerate(self.names) if plain(own) == plain(name)]
        if not found:
            raise InputError(f"{self.path}: there is no channel '{name}'. {suggest(name, self.names)}")
        if len(found) > 1:
            raise InputError(
                f"{self.path}: {len(found)} channels are named '{name}'. Rename one, or select it by its "
                f"number: {' or '.join(numbered[at] for at in found)}."
            )
        return found[0]

    def select(self, names: Sequence[str]) -> Signals:
        """Load channels that were sampled together."""
        places = [self.index(name) for name in names]
        own = [self.names[at] for at in places]
        loaded = self.load(places)
        for name, channel in zip(own, loaded, strict=True):
            self._check_samples(name, channel[0])
            if not _sampled_together(loaded[0], channel):
                raise InputError(
                    f"{self.path}: the channels '{own[0]}' and '{name}' were not sampled at the same "
                    f"instants (they have {len(loaded[0][0]):,} and {len(channel[0]):,} samples). "
                    "Resample them to one rate and one length."
                )
        values = np.column_stack([samples for samples, _ in loaded])
        return Signals(own, [self.units[at] for at in places], values, loaded[0][1])

    def _check_samples(self, name: str, samples: Floats) -> None:
        if not len(samples):
            raise InputError(f"{self.path}: the channel '{name}' has no samples. Export it again.")
        if not np.isfinite(samples).all():
            at = int(np.argmin(np.isfinite(samples)))
            raise InputError(
                f"{self.path}: sample {at + 1:,} of the channel '{name}' is {samples[at]}. "
                "Repair the gap in the recording, or cut it out."
            )


def _sampled_together(first: Loaded, other: Loaded) -> bool:
    (samples, clock), (other_samples, other_clock) = first, other
    if len(samples) != len(other_samples):
        return False
    if clock is other_clock or clock is None or other_clock is None:
        return True
    times, other_times = (one.values if one.seconds is None else one.seconds for one in (clock, other_clock))
    return bool(np.abs(times - other_times).max() <= 0.1 * np.ptp(times) / len(times))


def library(module: str, extra: str, source: Source) -> ModuleType:
    """Import the optional library that reads a format."""
    try:
        return import_module(module)
    except ImportError:
        raise source.error(
            f"reading this format needs the library {module}. "
            f'Run: pip install {module} (or, in a clone: pip install ".[{extra}]")'
        ) from None
