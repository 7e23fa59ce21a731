"""Stress against depth, and the hot spot's history with its Dang Van diagram."""

import numpy as np
from matplotlib.axes import Axes
from PIL.Image import Image

from fatigue.analysis.result import Result
from fatigue.criteria.dang_van import dang_van_path
from fatigue.loading.section import MovingContact, RollingField
from fatigue.output.plots.exhibits import LEGEND_WIDTH
from fatigue.output.plots.sheet import COLOURS, Sheet
from fatigue.output.text import printable
from readers.field import COMPONENTS, Floats


def draw_depth_curves(result: Result, field: RollingField, deepest: float) -> Image:
    """Draw, for each depth, the largest equivalent stress across the section."""
    parts = field.part_names()
    sheet = Sheet(1, len(parts), 3.7, right=LEGEND_WIDTH - 0.6)
    for index, part in enumerate(parts):
        points = field.part_points(part)
        depths, limit = field.largest_by_depth(result.limits.torsion, points)
        axes = sheet.panel(index, printable(part), "Depth, mm", "Equivalent stress, MPa")
        if index:
            axes.sharey(sheet.figure.axes[0])
        highest = 0.0
        for order, (name, outcome) in enumerate(result.items()):
            largest = field.largest_by_depth(outcome.equivalent_stress, points)[1]
            if outcome.is_bound is not None:
                exact = np.where(outcome.is_bound, -np.inf, outcome.equivalent_stress)
                largest = np.where(field.largest_by_depth(exact, points)[1] < largest, np.nan, largest)
            judge = name in result.verdict.criteria
            style = "-" if judge else "--" if order < len(COLOURS) else ":"
            axes.plot(depths, largest, style, linewidth=1.7 if judge else 1.0, label=name)
            highest = np.nanmax(largest, initial=highest)
        if limit.min() < 2 * highest:
            axes.plot(depths, limit, "-.", color="#b00020", linewidth=1.4, label="limit")
        axes.set_xlim(0, min(1.3 * deepest, depths.max()) or 1)
        axes.grid(True)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
    return sheet.image()


def draw_hot_spot(result: Result, point: int) -> Image:
    """Draw the history, and beside it the Dang Van diagram if that criterion counts in the verdict."""
    names = [name for name in ("dang-van-mod", "dang-van") if name in result.verdict.criteria]
    sheet = Sheet(1, 2 if names else 1, 3.5 if names else 2.9)
    history = result.history(point)
    _history(sheet, result, history, point)
    if names:
        axes = sheet.panel(
            1, "Dang Van diagram", "Hydrostatic stress, MPa", "Shear stress minus its mean, MPa"
        )
        _dang_van(axes, result, names[0], history, point)
    return sheet.image()


def _history(sheet: Sheet, result: Result, history: Floats, point: int) -> None:
    field = result.field
    x: Floats = np.arange(1.0, field.step_count + 1)
    label = "Step"
    rolled = field if isinstance(field, RollingField) and not isinstance(field, MovingContact) else None
    if rolled:
        x, label = rolled.travel, "Distance from the contact's centre, mm"
    elif field.times is not None and np.all(np.diff(field.times) > 0):
        x, label = field.times, "Time"
    axes = sheet.panel(0, "Stress history", label, "Stress, MPa")
    if label == "Step":
        axes.locator_params("x", integer=True)
    for name, values in zip(COMPONENTS, history.T, strict=True):
        axes.plot(x[result.shown_steps], values, label=name, marker="o" if len(x) <= 24 else "", markersize=3)
    if rolled:
        size = np.abs(np.asarray(field.stress[point : point + 1])[0]).max(axis=1)
        reach = 1.2 * np.abs(x[size >= 0.05 * size.max()]).max()
        if reach:
            axes.set_xlim(max(-reach, x[0]), min(reach, x[-1]))
    _legend_inside(axes, 6)


def _dang_van(axes: Axes, result: Result, name: str, history: Floats, point: int) -> None:
    limits = result.limits[point : point + 1]
    normal, direction = np.asarray(result[name].normal)[point], np.asarray(result[name].direction)[point]
    pressure, shear = dang_van_path(history, normal, direction)
    limit = float(limits.torsion[0])
    slope = max(0.0, 3 * limit / float(limits.bending[0]) - 1.5)
    span = np.array([min(1.15 * pressure.min(), -0.2 * limit), 0.0, max(1.15 * pressure.max(), 0.3 * limit)])
    axes.plot(pressure, shear, marker="o" if len(shear) <= 24 else "", markersize=3, label="path")
    for sign, labels in ((1, ("dang-van limit", "dang-van-mod limit")), (-1, ("", ""))):
        axes.plot(span, sign * (limit - slope * span), "--", color=COLOURS[7], linewidth=1.1, label=labels[0])
        axes.plot(
            span,
            sign * (limit - slope * np.maximum(span, 0)),
            color="#b00020",
            linewidth=1.1,
            label=labels[1],
        )
    _legend_inside(axes, 3)


def _legend_inside(axes: Axes, columns: int) -> None:
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.12 * (high - low))
    axes.legend(loc="upper center", ncols=columns, handlelength=1.3, columnspacing=1.0, handletextpad=0.4)
    axes.grid(True)
