"""Find the cycle that repeats at the end of a history, and the steps that only lead up to it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fatigue.loading.tensors import as_vectors
from readers.field import Floats, Integers

# As shares of a cycle's range: two cycles are the same, and they are still one load acting again.
SAME, _ALIKE = 0.03, 0.35
_MANY_POINTS, _PROBES, _MOST_LAGS, _LONGEST_END = 10, 12, 12, 10
# About this many steps of a very long cycle are enough to choose between its trial periods.
_COMPARED = 2000


@dataclass(frozen=True)
class Cycle:
    """The last cycle is the steps from `start` up to `stop`, which is left out. All count from 0.

    Attributes
    ----------
    lead_in : the steps before the history starts to repeat, or before its only cycle.
    difference : between the last two cycles, as a share of their range; None if there is only one.
    aligned : those two cycles have their steps at the same instants.
    distorted : the steps outside the repeating part widen the range of stress.
    undone : the steps after the cycle undo the lead-in, so the whole history may be one work cycle.
    """

    start: int
    stop: int
    lead_in: int
    difference: float | None = None
    aligned: bool = False
    distorted: bool = False
    undone: bool = False

    @property
    def agrees(self) -> bool:
        """Whether the last two cycles are the same. Interpolating between steps costs some accuracy."""
        return (self.difference or 0) <= (SAME if self.aligned else 3 * SAME)


def find_cycle(histories: Floats, times: Floats | None) -> Cycle | None:
    """Return the last cycle of (points, steps, 6) histories, or None if nothing sets one apart."""
    states = as_vectors(histories).swapaxes(0, 1).reshape(histories.shape[1], -1)
    if len(states) < 4 or not np.ptp(states, axis=0).max() > 1e-4 * np.abs(states).max():
        return None
    rising = times is not None and len(times) == len(states) and (np.diff(times) > 0).all()
    clock = np.asarray(times if rising else range(len(states)), dtype=float)
    path = _condensed(states)
    cycle = _repeating(path, clock) or _before_unloading(path, clock) or _after_assembly(states, path)
    if cycle is None:
        return None
    settled = np.ptp(states[cycle.lead_in : cycle.stop], axis=0)
    widened = (np.ptp(states, axis=0) - settled).max() > SAME * settled.max()
    # One signal may be loosely like itself by chance. A whole field is not.
    certain = cycle.agrees or len(histories) >= _MANY_POINTS
    undone = cycle.lead_in > 0 and cycle.stop < len(path) and _closes(path)
    return replace(cycle, distorted=bool(widened and certain), undone=undone)


def _closes(path: Floats) -> bool:
    """Tell whether the path ends where it began. A solver often leaves out the unloaded first step."""
    gap, first, last = np.linalg.norm(path[[0, 1, -1]] - path[[-1, 0, -2]], axis=1)
    return bool(gap <= SAME * _extent(path) + max(first, last))


def _condensed(states: Floats) -> Floats:
    """Return the states in the few directions in which they vary most."""
    centred = states - states.mean(axis=0)
    left, sizes, _ = np.linalg.svd(centred[:, centred.any(axis=0)], full_matrices=False)
    return (left * sizes)[:, sizes > 1e-4 * sizes[0]][:, :16]


def _extent(path: Floats) -> float:
    """Return about the longest distance between two states."""
    far = path[np.linalg.norm(path - path.mean(axis=0), axis=1).argmax()]
    return float(np.linalg.norm(path - far, axis=1).max())


def _length(path: Floats) -> float:
    return float(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())


def _is_direct(path: Floats) -> bool:
    """Tell whether the states lead from one to another without swinging to and fro."""
    return len(path) < 2 or _length(path) <= 2.5 * _extent(path)


def _at(path: Floats, clock: Floats, instants: Floats) -> Floats:
    place = np.interp(instants, clock, np.arange(len(clock)))
    before = np.minimum(place.astype(int), len(clock) - 2)
    return path[before] + (place - before)[..., None] * (path[before + 1] - path[before])


def _repeating(path: Floats, clock: Floats) -> Cycle | None:
    """Return the best of the cycles that repeat up to the last step, step for step or in time."""
    steps = np.arange(len(path), dtype=float)
    clocks = [steps] if np.ptp(np.diff(clock)) < 1e-3 * np.diff(clock).min() else [steps, clock]
    cycles = [
        one for ticks in clocks for lag in _likely_lags(path, ticks) if (one := _tried(path, ticks, int(lag)))
    ]

    def rank(cycle: Cycle) -> tuple[float, int, int]:
        # A programme of several small cycles repeats further back than one of those cycles does.
        return (0, cycle.lead_in, -cycle.start) if cycle.agrees else (cycle.difference or 0, 0, 0)

    return min(cycles, key=rank, default=None)


def _likely_lags(path: Floats, clock: Floats) -> Integers:
    """Return the numbers of steps after which the end of the path looks like itself, from a few probes."""
    path, lags = path[:, :6], np.arange(2, len(path) - 1)
    periods = clock[-1] - clock[-1 - lags]
    fits = clock[-1] - 2 * periods >= clock[0] - 1.01 * (clock[1] - clock[0])
    lags, periods = lags[fits], periods[fits]
    instants = clock[-1 - np.outer(np.arange(_PROBES) / _PROBES, lags).astype(int)]
    now = _at(path, clock, instants)
    gaps = ((now - _at(path, clock, instants - periods)) ** 2).sum(axis=2)
    score = np.mean(gaps, axis=0) / (np.var(now, axis=0).sum(axis=1) + 1e-300)
    if not (score < 1).any():
        return lags[:0]
    around = np.concatenate([[np.inf], score, [np.inf]])
    best = np.flatnonzero(
        (score < 1) & (score <= around[:-2]) & (score <= around[2:]) & np.any(np.ptp(now, axis=0), axis=1)
    )
    ranked = best[np.argsort(score[best], kind="stable")]
    return lags[np.unique([*best[:_MOST_LAGS], *best[-2:], *ranked[:_MOST_LAGS]]).astype(int)]


def _tried(path: Floats, clock: Floats, lag: int) -> Cycle | None:
    """Return the cycle of about `lag` steps, if the history mostly consists of its repeats."""
    extent, count = _extent(path[-lag:]), len(path)
    if extent < 1e-3 * _extent(path):
        return None

    def gaps(period: float, last: int, every: int = 1) -> Floats:
        instants = clock[-last::every] - period
        return np.linalg.norm(path[-last::every] - _at(path, clock, instants), axis=1) / extent

    period = whole = clock[-1] - clock[-1 - lag]
    if gaps(whole, lag).max() > SAME / 10:
        # The period need not be a whole number of steps.
        trials = whole + np.linspace(-0.5, 0.5, 21) * whole / lag
        shifted = min(trials, key=lambda trial: gaps(trial, lag, lag // _COMPARED | 1).max())
        period = shifted if gaps(shifted, lag).max() < gaps(whole, lag).max() / 2 else whole
    apart = gaps(period, count)[clock - period > clock[0] - 1e-3 * period / lag]
    difference = float(apart[-lag:].max(initial=0))

    def first(tolerance: float) -> int:
        beyond = np.flatnonzero(apart > tolerance)
        instant = clock[count - len(apart) + beyond[-1]] - period if len(beyond) else -np.inf
        return int(np.searchsorted(clock, instant + 1e-3 * period / lag))

    alike = first(_ALIKE)
    if difference > _ALIKE or not (
        alike <= count / 2 or (difference <= SAME and _is_direct(path[: alike + 1]))
    ):
        return None
    aligned = 2 * lag <= count and np.allclose(
        clock[-lag:] - period, clock[-2 * lag : -lag], 0, period / lag / 50
    )
    start = count - lag - int(period > whole)
    cycle = Cycle(start, count, start, difference, bool(aligned))
    return replace(cycle, lead_in=first(SAME if aligned else 3 * SAME)) if cycle.agrees else cycle


def _before_unloading(path: Floats, clock: Floats) -> Cycle | None:
    """Return a cycle that repeats until a few last steps take the load away."""
    for stop in _possible_ends(path):
        cycle = _repeating(path[:stop], clock[:stop])
        if cycle is not None and cycle.agrees:
            return cycle
    return None


def _possible_ends(path: Floats) -> Iterator[int]:
    # The load may be held for any number of steps at the end.
    moves = np.flatnonzero(np.linalg.norm(path - path[-1], axis=1) > SAME / 10 * _extent(path))
    end = min(int(moves[-1]) + 3, len(path))
    for stop in range(end - 1, max(end - 1 - _LONGEST_END, 6) - 1, -1):
        before = path[stop // 2 : stop - 2]
        returns = np.linalg.norm(before - path[stop - 1], axis=1).min() <= SAME * _extent(before)
        if returns and _is_direct(path[stop - 1 :]):
            yield stop


def _builds_up(states: Floats, path: Floats, start: int) -> bool:
    """Tell whether the first steps build up the stress at `start`, and are not just a part of one cycle."""
    size = np.linalg.norm(states[start])
    grows = max(np.linalg.norm(states[0]) / 0.8, _extent(path[start:]) / 4) < size
    one_way = (states[:start] @ states[start]).min(initial=0) > -0.1 * size**2 and _is_direct(
        path[: start + 1]
    )
    # One cycle with its last sample left out ends about a step away from its beginning.
    longest = np.linalg.norm(np.diff(path[start:], axis=0), axis=1).max()
    stays_away = np.linalg.norm(path[-1] - path[0]) > 2.5 * longest
    return bool(grows and one_way and (stays_away or _is_another_load(states, start)))


def _is_another_load(states: Floats, start: int) -> bool:
    """Tell whether one load is applied up to `start`, and a different one acts on top of it afterwards."""
    before, after = (
        np.linalg.svd(part - states[start], full_matrices=False)[1:]
        for part in (states[:start], states[start:])
    )
    is_one_load = [sizes[1:].sum() < SAME * sizes[0] for sizes, _ in (before, after)]
    return all(is_one_load) and bool(abs(before[1][0] @ after[1][0]) < 0.9)


def _after_assembly(states: Floats, path: Floats) -> Cycle | None:
    """Return the only cycle of a history that starts by building up a stress which then stays."""
    sizes, count = np.linalg.norm(states, axis=1), len(states)
    many = states.shape[1] >= 6 * _MANY_POINTS
    to_end = np.linalg.norm(path - path[-1], axis=1)
    for start in np.flatnonzero(to_end[:-2] <= SAME * _extent(path))[:50].tolist():
        extent = _extent(path[start:])
        if extent and to_end[start] <= min(SAME * extent, to_end[start + 1]):
            single = many or _length(path[start:]) <= 5 * extent
            if single and _builds_up(states, path, start):
                return Cycle(start, count, start)
            break
    # One pass of a contact does not end where it began. Then the assembly is what grows in proportion.
    parallel = (states[1:] * states[:-1]).sum(axis=1) >= 0.9995 * sizes[1:] * sizes[:-1]
    start = int(np.argmin(np.append(parallel & (sizes[1:] > sizes[:-1]), False)))
    if not many or not 0 < start < count - 2 or sizes[0] > 0.8 * sizes[start]:
        return None
    gained = (states[start:] - states[0]).reshape(count - start, -1, 6)
    squares = (gained**2).sum(axis=2)
    still_there = squares[0, (gained[-1] * gained[0]).sum(axis=1) > 0.8 * squares[0]].sum()
    stays = min(still_there, squares.sum(axis=1).min()) > 0.5 * squares[0].sum()
    return Cycle(start, count, start) if stays else None
