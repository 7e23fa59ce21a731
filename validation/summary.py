"""The short validation page: counts by subject, a plot of all differences, and what is unexplained."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from fatigue.rounding import number
from validation.compare import Comparison, Row
from validation.page import anchor, markdown_table

TABLES = "validation-tables.md"
# Differences beyond this many per cent are drawn at the edge of the plot.
_EDGE = 30.0
_TEXT = Path(__file__).with_name("data") / "summary-page.md"

Subjects = Mapping[str, Sequence[Comparison]]


def _rows(comparisons: Sequence[Comparison]) -> list[Row]:
    return [row for comparison in comparisons for row in comparison.rows]


def _is_unexplained(row: Row) -> bool:
    return not row.agrees and row.known is not None and "unexplained" in row.known.reason.lower()


def _per_cent(rows: Sequence[Row]) -> list[float]:
    comparable = [row for row in rows if row.published and not row.quantity.endswith("%")]
    return [100 * (row.computed - row.published) / abs(row.published) for row in comparable]


def summary_text(subjects: Subjects) -> str:
    overview, unexplained = [], []
    for subject, comparisons in subjects.items():
        rows = _rows(comparisons)
        agreeing, open_ = sum(row.agrees for row in rows), sum(map(_is_unexplained, rows))
        counts = (len(rows), agreeing, len(rows) - agreeing - open_, open_)
        overview.append([f"[{subject}]({TABLES}#{anchor(subject)})", *map(str, counts)])
        for comparison in comparisons:
            if rows := list(filter(_is_unexplained, comparison.rows)):
                largest = max(_per_cent(rows), key=abs, default=None)
                link = f"[{comparison.title}]({TABLES}#{anchor(comparison.title)})"
                unexplained.append([link, str(len(rows)), "" if largest is None else f"{largest:+.1f} %"])
    return _TEXT.read_text(encoding="utf-8").format(
        count=sum(len(_rows(comparisons)) for comparisons in subjects.values()),
        tables=TABLES,
        edge=_EDGE,
        overview=markdown_table(
            ["Subject", "Figures", "Agree", "Differ, explained", "Unexplained"], overview
        ),
        unexplained=markdown_table(["Table", "Figures", "Largest difference"], unexplained),
    )


def draw_differences(subjects: Subjects, path: Path) -> None:
    from matplotlib.figure import Figure

    from fatigue.output.plots.sheet import DPI, WIDTH, house_style

    kinds = {
        "Agrees": lambda row: row.agrees,
        "Differs, explained": lambda row: not row.agrees and not _is_unexplained(row),
        "Unexplained": _is_unexplained,
    }
    subjects = {name: each for name, each in subjects.items() if _per_cent(_rows(each))}
    jitter = np.random.default_rng(0)
    with house_style():
        figure = Figure((WIDTH, 1 + 0.36 * len(subjects)), DPI, layout="constrained")
        axes = figure.add_subplot()
        for (label, belongs), colour in zip(kinds.items(), ("#0072b2", "#999999", "#d55e00"), strict=True):
            found = [_per_cent(list(filter(belongs, _rows(each)))) for each in subjects.values()]
            lines = np.repeat(np.arange(len(found)), list(map(len, found)))
            places = (
                np.clip(np.concatenate(found), -_EDGE, _EDGE),
                lines + jitter.uniform(-0.3, 0.3, len(lines)),
            )
            axes.scatter(*places, s=9, color=colour, label=label, linewidths=0)
        ticks = [-30, -10, -3, -1, 0, 1, 3, 10, 30]
        axes.set_xscale("symlog", linthresh=1)
        axes.set_xticks(ticks, list(map(number, ticks)))
        axes.set_yticks(range(len(subjects)), list(subjects))
        axes.set(
            xlabel="Our figure minus the reference, % of the reference", xlim=(-1.2 * _EDGE, 1.2 * _EDGE)
        )
        axes.invert_yaxis()
        axes.minorticks_off()
        axes.grid(axis="x")
        axes.set_axisbelow(True)
        figure.legend(loc="outside upper center", ncols=3, markerscale=2)
        figure.savefig(path)
