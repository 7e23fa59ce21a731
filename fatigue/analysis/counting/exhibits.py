"""The plots and the table of the loops at the most damaged point."""

from collections.abc import Iterator

import numpy as np

from fatigue.analysis.counting.loops import Loops
from fatigue.analysis.counting.options import GATE
from fatigue.analysis.counting.strengths import SHORTEST, strengths_at
from fatigue.analysis.exhibits import Cell, Curve, Exhibit, GridPlot, LinePlot, Table
from fatigue.analysis.limits import Limits
from readers.field import Floats

_CLASSES = 32
_MOST_LISTED, _MOST_DRAWN = 1000, 1500


def loop_exhibits(
    loops: Loops, instants: Floats, time_label: str, limits: Limits, miner: str, passes: float, subject: str
) -> Iterator[Exhibit]:
    """`instants` has one entry for each sample, and `passes` is the life. `subject` opens the first note."""
    yield _matrix(loops, subject)
    yield _spectrum(loops, limits, miner, passes)
    if loops.damage.any():
        yield _progress(loops, instants, time_label)
    yield _listing(loops, instants, time_label)


def _means_and_amplitudes(loops: Loops) -> tuple[Floats, Floats]:
    first, second = loops.shear[loops.first], loops.shear[loops.second]
    return (first + second) / 2, np.abs(first - second) / 2


def _matrix(loops: Loops, subject: str) -> GridPlot:
    means, amplitudes = _means_and_amplitudes(loops)
    largest = amplitudes.argmax()
    reach = 1.02 * max(amplitudes[largest], 1.0)
    ranges = [(means[largest] - reach, means[largest] + reach), (0, reach)]
    # An odd number of classes puts the mean of the largest loop in the middle of one.
    counts, across, up = np.histogram2d(means, amplitudes, (2 * _CLASSES + 1, _CLASSES), ranges)
    return GridPlot(
        "Rainflow matrix",
        "Mean shear stress, MPa",
        "Shear stress amplitude, MPa",
        "Loops in one pass",
        (across[1:] + across[:-1]) / 2,
        (up[1:] + up[:-1]) / 2,
        np.where(counts > 0, counts, np.nan).T,
        f"{subject} Loops with an amplitude under {100 * GATE:g} % of the torsion limit are left out as "
        "noise. The classes are only for this picture: each loop is judged by its own stresses.",
        "rainflow-matrix.png",
        log_values=True,
    )


def _spectrum(loops: Loops, limits: Limits, miner: str, passes: float) -> LinePlot:
    with np.errstate(divide="ignore"):
        at_life = strengths_at(limits, -np.log10(loops.damage), miner).torsion
    at_limit = loops.utilisation * limits.torsion
    beyond = loops.damage >= 0.999999 * 10**-SHORTEST
    stresses = np.where(beyond, np.maximum(at_life, at_limit), np.where(loops.damage > 0, at_life, at_limit))
    stresses = np.sort(stresses)[::-1]
    ranks = np.unique(np.geomspace(1, len(stresses), _MOST_DRAWN).round().astype(int))
    # Steps: each stress holds from the rank before it to its own.
    counts, levels = np.repeat(np.concatenate([[0.5], ranks]), 2)[1:-1], np.repeat(stresses[ranks - 1], 2)
    curves = [Curve("Loops of one pass", counts, levels)]
    if np.isfinite(passes):
        curves.append(Curve("Loops of the whole life", counts * passes, levels))
    knees = [float(limits.bending_knee), float(limits.torsion_knee)]
    last = max(np.log10(np.max(curves[-1].x)), max(knees) + 1)
    lives = np.sort([*np.linspace(SHORTEST, last, 50), *knees])
    curves.append(
        Curve("S-N curve in torsion", 10**lives, strengths_at(limits, lives, miner).torsion, "dashed")
    )
    return LinePlot(
        "Spectrum against the S-N curve",
        "Number of loops with at least this stress",
        "Equivalent stress, MPa",
        curves,
        "The equivalent stress of a loop is the amplitude in reversed torsion that has the same "
        "life, or the same utilisation if the loop does no damage.",
        log_x=True,
        file_name="spectrum.png",
    )


def _progress(loops: Loops, instants: Floats, time_label: str) -> LinePlot:
    damage = sum(np.bincount(ends, loops.damage, len(instants)) for ends in (loops.first, loops.second))
    done = np.cumsum(damage) * 100 / np.sum(damage)
    rises = np.unique(np.searchsorted(done, np.linspace(1e-9, 100 - 1e-6, _MOST_DRAWN)))
    times = np.concatenate([instants[:1], np.repeat(instants[rises], 2), instants[-1:]])
    return LinePlot(
        "Damage against time",
        time_label,
        "Share of the damage so far, %",
        [Curve("Damage", times, np.repeat(np.concatenate([[0], done[rises]]), 2))],
        "Half of each loop's damage is shown at each of its two reversals.",
        file_name="damage-in-time.png",
    )


def _listing(loops: Loops, instants: Floats, time_label: str) -> Table:
    worst = np.lexsort((-loops.utilisation, -loops.damage))[:_MOST_LISTED]
    ends = instants[loops.first], instants[loops.second]
    columns = [*ends, *_means_and_amplitudes(loops), loops.utilisation, loops.damage]
    rows: list[list[Cell]] = [
        list(row) for row in zip(*(one[worst].tolist() for one in columns), strict=True)
    ]
    unit = time_label.rpartition(" ")[2].lower()
    return Table(
        "The loops, worst first",
        [
            f"First reversal, {unit}",
            f"Second reversal, {unit}",
            "Mean shear, MPa",
            "Shear amplitude, MPa",
            "Utilisation",
            "Damage",
        ],
        rows,
        f"One pass has {len(loops.damage):,} loops at this point.",
        file_name="loops.csv",
    )
