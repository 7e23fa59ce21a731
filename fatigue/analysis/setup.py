"""Setup: everything about an evaluation but the histories."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fatigue.analysis.counting.options import Counting
from fatigue.loading.residual import Residual, profile_depths
from fatigue.materials.constants import check_range
from fatigue.materials.layers import Materials, boundary_depths
from readers.errors import InputError, suggest

LOADINGS = ("contact", "general")


@dataclass(frozen=True, kw_only=True)
class Setup:
    """The arguments of `fatigue.evaluate`. Vary one with `dataclasses.replace`.

    `residual` may map part names to profiles. `files` are those the setup was read from.
    `checkpoint` is a folder for finished chunks; its name must change with any input or option.
    """

    material: Materials
    criteria: str | Sequence[str] | None = None
    verdict: str | Sequence[str] | None = None
    loading: str | None = None
    cycle: str | None = None
    screen: bool = False
    plane_step: float | None = None
    residual: Residual | None = None
    surface_factor: float = 1.0
    roughness: float | None = None
    size_factor: float = 1.0
    critical_distance: float | None = None
    exclude: Mapping[str, Any] | None = None
    life: bool = False
    count: Counting | None = None
    threads: int | None = None
    client: Any = None
    files: tuple[Path, ...] = ()
    checkpoint: Path | None = None

    def __post_init__(self) -> None:
        if self.count is not None:
            object.__setattr__(self, "life", True)
        check_range("surface_factor", self.surface_factor, 0.05, 2)
        check_range("size_factor", self.size_factor, 0.05, 2)
        if self.roughness is not None:
            check_range("roughness", self.roughness, 0.05, 200, "µm (Rz)")
            if self.surface_factor != 1:
                raise InputError(
                    "The roughness and the surface factor describe the same effect. Give only one of them."
                )
        if self.critical_distance not in (None, 0):
            check_range("critical_distance", self.critical_distance, 0.001, 50, "mm")
        if self.plane_step is not None:
            check_range("plane_step", self.plane_step, 0.5, 45, "degrees")
        if self.loading not in (None, *LOADINGS):
            raise InputError(
                f"Unknown kind of loading '{self.loading}'. {suggest(str(self.loading), LOADINGS)}"
            )
        if self.threads is not None and (not isinstance(self.threads, int) or self.threads < 1):
            raise InputError(f"threads is {self.threads!r}. Give a whole number, 1 or more.")

    @property
    def key_depths(self) -> list[float]:
        """Depths (mm) at which a section needs points: the limits or the residual stress bend there."""
        return sorted({*boundary_depths(self.material), *profile_depths(self.residual)})
