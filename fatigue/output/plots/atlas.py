"""Atlas: the kind of map that suits a result's points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL.Image import Image

from fatigue.analysis.result import Result
from fatigue.loading.section import RollingField
from fatigue.materials.layers import boundary_depths
from fatigue.output.plots.layers import Layer, Scale
from fatigue.output.plots.maps import Window, draw_maps, section_window
from fatigue.output.plots.part_views import draw_close_ups, draw_side_by_side, draw_whole
from fatigue.output.plots.rankings import draw_rankings
from fatigue.output.plots.stage import Stage, Target, stage_of

ON_NODES = (
    "The stresses are from inside the elements, and each node shows the highest value of the elements around "
    "it. The true stress at the surface can be higher."
)


@dataclass(frozen=True, eq=False)
class Atlas:
    """Shaded views for a model, flat maps for a rolling section, and bars for points without a place."""

    result: Result

    @cached_property
    def stage(self) -> Stage | None:
        return stage_of(self.result)

    @property
    def section(self) -> RollingField | None:
        field = self.result.field
        return field if isinstance(field, RollingField) and self.stage is None else None

    @cached_property
    def window(self) -> Window:
        result = self.result
        assert isinstance(result.field, RollingField)
        boundary = max(boundary_depths(result.setup.material), default=0.0)
        return section_window(
            result.field, (outcome.utilisation for outcome in result.values()), 1.2 * boundary
        )

    @property
    def shows_elements(self) -> bool:
        return self.stage is not None and self.stage.model is not self.result.model

    @property
    def is_ranking(self) -> bool:
        return self.stage is None and self.section is None

    @property
    def legend(self) -> str:
        if self.is_ranking:
            return (
                "The points span no area or have no coordinates, so the points with the highest values are "
                "shown in order."
            )
        text = "The numbers are those of the hot spots."
        if self.section is not None and not np.ptp(self.section.across):
            text += (
                " All points at one depth have the same history, so the map has bands. The thin lines show "
                "the von Mises stress that they roll through, at 50, 70 and 90 % of its peak."
            )
        if self.stage is not None and self.stage.kind in ("solid", "shell"):
            text += " A number on white marks a hot spot that is hidden behind the material or inside it."
        return text

    @cached_property
    def _targets(self) -> dict[int, Target]:
        return {}

    def target(self, rank: int) -> Target:
        if rank not in self._targets:
            assert self.stage is not None
            spot = self.result.hot_spots[rank]
            # A node that stands in for a point inside an element has a depth of its own.
            normal = None if self.shows_elements else spot.normal
            point = self.stage.model.index(spot.index)
            self._targets[rank] = self.stage.target(point, normal, spot.depth, spot.extent)
        return self._targets[rank]

    def overview(self, layer: Layer, scale: Scale) -> Image:
        if self.stage is not None:
            return draw_whole(self.stage, layer, scale, self.target(0))
        if self.section is not None:
            return self.across_track(layer, scale)
        return draw_rankings(self.result.field, [layer], scale)

    def across_track(self, layer: Layer, scale: Scale) -> Image:
        field = self.result.field
        assert isinstance(field, RollingField)
        return draw_maps(field, [(layer, part) for part in field.part_names()], scale, self.window)

    def close_ups(self, layer: Layer, scale: Scale, ranks: Sequence[int]) -> Image:
        assert self.stage is not None
        return draw_close_ups(self.stage, layer, scale, {rank + 1: self.target(rank) for rank in ranks})

    def side_by_side(self, layers: Sequence[Layer], scale: Scale) -> Image:
        if self.stage is not None:
            return draw_side_by_side(self.stage, layers, scale, self.target(0))
        if self.section is not None:
            parts = self.section.parts
            panels = [(layer, "" if parts is None else str(parts[layer.spots[0]])) for layer in layers]
            return draw_maps(self.section, panels, scale, self.window)
        return draw_rankings(self.result.field, layers, scale)
