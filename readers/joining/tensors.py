"""Which sets of components make a whole tensor, and what is assumed of the others."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from readers.field import COMPONENTS, StressField

# Bit sets over xx yy zz xy yz xz: everything; a plane model in xy, yz or xz; the same in plane stress.
WITH_NORMALS = (0b111111, 0b001111, 0b010111, 0b100111)
PLANE_STRESS = (0b001011, 0b010110, 0b100101)
WHOLE = WITH_NORMALS + PLANE_STRESS


def spelt(bits: int, names: tuple[str, ...] = COMPONENTS) -> str:
    return ", ".join(name for i, name in enumerate(names) if bits >> i & 1)


def missing_components(given: Iterable[str], spare: int) -> list[str]:
    """Return the components with which `spare` more columns would make a tensor whole, or larger."""
    bits = sum(1 << COMPONENTS.index(axes) for axes in given)
    reached = [whole for whole in WHOLE if whole & bits == bits and (whole ^ bits).bit_count() <= spare]
    return [axes for i, axes in enumerate(COMPONENTS) if any((whole ^ bits) >> i & 1 for whole in reached)]


def state_zeros(field: StressField, given: Any) -> None:
    """Say which stress components are taken as zero. `given` has the bit set of each point."""
    solid = np.ones(len(given), bool) if field.faces is None else field.faces == ""
    spatial = field.coordinates is not None and bool((np.ptp(field.coordinates, axis=0) > 0).all())
    for bits in np.unique(given[given != 0b111111]).tolist():
        text = f"The stress components that the input lacks ({spelt(~bits)}) are taken as zero"
        if bits in PLANE_STRESS:
            text += ", as in plane stress. Plane strain needs the third normal stress too"
        doubtful = (spatial or bits in PLANE_STRESS) and solid[given == bits].any()
        (field.warnings if doubtful else field.assumptions).append(text + ".")
