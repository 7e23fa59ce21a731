"""Which figures a result gets, with their captions and their places in the report."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from PIL.Image import Image

from fatigue.analysis.duty import Duty
from fatigue.analysis.places import has_places, where
from fatigue.analysis.result import Result
from fatigue.loading.section import MovingContact, RollingField
from fatigue.output.plots.atlas import ON_NODES, Atlas
from fatigue.output.plots.curves import draw_depth_curves, draw_hot_spot
from fatigue.output.plots.layers import Layer, Scale, criterion_layers, logarithmic, verdict_layer
from fatigue.output.plots.rankings import draw_comparison

_CLOSE_UPS = 3


@dataclass(frozen=True)
class Figure:
    """A picture that is drawn only when `draw` is called, and its place in the report."""

    title: str
    draw: Callable[[], list[Image]]
    note: str = ""
    file_name: str | None = None
    place: Literal["opening", "body", "appendix"] = "body"


def result_figures(result: Result, duty: Duty | None) -> Iterator[Figure]:
    """Yield the map of the verdict first."""
    field = result.field
    if field.point_count == 1:
        yield _single_point(result)
    else:
        atlas = Atlas(result)
        yield from _verdict_maps(result, atlas)
        if duty is not None and duty.damage[duty.governing].any():
            yield _damage(duty, atlas)
        if isinstance(field, RollingField):
            note = "The largest value at each depth is shown. The solid curves count in the verdict."
            if result.setup.screen:
                note += " A curve has a gap where the screening gave only a bound."
            yield Figure(
                "Equivalent stress against depth",
                lambda: [draw_depth_curves(result, field, atlas.window[2])],
                note,
            )
        if len(result) > 1:
            yield _criteria(result, atlas)
    yield _history(result)


def _single_point(result: Result) -> Figure:
    values = {name: float(outcome.equivalent_stress[0]) for name, outcome in result.items()}
    scale = Scale(max(*values.values(), 1e-9), "Equivalent stress, MPa", float(result.limits.torsion[0]))
    note = (
        "The black line marks the fatigue limit, where the utilisation is 1."
        if scale.limit and scale.limit < 4 * scale.top
        else ""
    )
    return Figure("Equivalent stress", lambda: [draw_comparison(values, scale)], note, "map.png")


def _verdict_maps(result: Result, atlas: Atlas) -> Iterator[Figure]:
    layer, scale = verdict_layer(result)
    notes = [
        "The colours show the utilisation, which is 1 divided by the safety factor.",
        atlas.legend,
        *_remarks(result, atlas, layer, scale),
    ]
    place: Literal["opening", "body"] = "opening" if atlas.stage else "body"
    yield Figure("Utilisation", lambda: [atlas.overview(layer, scale)], " ".join(notes), "map.png", place)
    if atlas.stage is None:
        return
    count = min(len(result.hot_spots), _CLOSE_UPS)
    # A solid needs a row for each hot spot, and only the first row opens the report.
    first = range(1 if atlas.stage.kind in ("solid", "cloud") else count)
    note = {
        "solid": "Both sections pass through the hot spot and are perpendicular to the surface.",
        "cloud": "Each panel shows the points that are near one plane through the hot spot.",
    }.get(atlas.stage.kind, "")
    note = f"{note} To rotate the model and view sections, open model.html.".strip()
    yield Figure("Close-up", lambda: [atlas.close_ups(layer, scale, first)], note, place="opening")
    if isinstance(result.field, MovingContact) and np.ptp(result.field.across):
        note = (
            "Each place shows the worst of the points that the contact passed over at that depth and offset."
        )
        yield Figure("Section across the track", lambda: [atlas.across_track(layer, scale)], note)
    if others := range(len(first), count):
        yield Figure("Further hot spots", lambda: [atlas.close_ups(layer, scale, others)])


def _remarks(result: Result, atlas: Atlas, layer: Layer, scale: Scale) -> Iterator[str]:
    if scale.limit is not None and scale.limit < scale.top:
        yield "The black line marks the fatigue limit, where the utilisation is 1."
    elif layer.values.max() <= 1 and not atlas.is_ranking:
        yield "Red marks the highest values, and all of them are within the limit of 1."
    if result.notch is not None:
        yield "The layer from the surface to the depth L/2 has the values of that depth."
    if atlas.shows_elements:
        yield ON_NODES
    elif result.field.faces is not None and atlas.stage:
        yield "Each node shows the worst of its shell faces."
    if result.model.kept is not None and atlas.stage:
        yield "Grey regions were left out."
    if layer.hatched is not None and layer.hatched.any():
        yield layer.hatched_means


def _criteria(result: Result, atlas: Atlas) -> Figure:
    note = (
        "Each title gives the value at that criterion's own worst point, which has a ring. A star marks the "
        "criteria of the verdict."
    )
    return Figure(
        "Each criterion", lambda: [atlas.side_by_side(*criterion_layers(result))], note, place="appendix"
    )


def _damage(duty: Duty, atlas: Atlas) -> Figure:
    name = duty.governing
    unit, times = ("pass", 1.0) if duty.counting else ("million cycles", 1e6)
    layer = Layer(name, duty.damage[name] * times, [duty.life(name).point], numbered=False)
    scale = Scale(float(layer.values.max()), f"Damage per {unit}")
    note = (
        f"This is Miner's sum for one {unit} by {name}, which governs the life. A ring marks its peak. "
        f"The life ends at a sum of {duty.allowed_damage:g}."
    )
    if not atlas.is_ranking:
        # Damage falls so steeply with stress that a linear scale would show a single point.
        layer, scale = logarithmic(layer, scale.label)
        note += " The scale is logarithmic, and its lowest colour includes the points without damage."
    if duty.bounded[name].any():
        note += " Where the life of a load is under 10,000 cycles, the damage is at least that shown."
    return Figure("Damage", lambda: [atlas.overview(layer, scale)], note, "damage.png")


def _history(result: Result) -> Figure:
    field = result.field
    spot = result[result.verdict.criterion].hot_spot
    worst = f"The history is that of the worst point by {result.verdict.criterion} ({where(field, spot)})."
    notes = [worst] if has_places(field) else []
    if isinstance(field, RollingField):
        notes.append("x runs along the rolling direction, y across it, and z into the body.")
    if result.notch is not None and result.notch.relieved[spot]:
        notes.append("It is taken at the depth L/2 below that point.")
    if "dang-van" in result.verdict.criteria or "dang-van-mod" in result.verdict.criteria:
        notes.append(
            "The diagram follows the shear stress on Dang Van's critical plane. That criterion is met while "
            "the path stays between its limit lines."
        )
    return Figure("The history at the worst point", lambda: [draw_hot_spot(result, spot)], " ".join(notes))
