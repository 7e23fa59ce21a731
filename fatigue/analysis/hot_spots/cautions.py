"""Warnings about hot spots whose peak may be an artefact of the model."""

from collections.abc import Iterator, Sequence

from fatigue.analysis.hot_spots.notch import Notch
from fatigue.analysis.hot_spots.spots import HotSpot
from fatigue.analysis.verdict import listed
from fatigue.rounding import number
from readers.field import StressField

_WORST = {
    "constraint": (
        "looks like a constraint or a point where a load is applied. The stress there may belong to the "
        "model and not to the part. If so, leave the region out with --exclude-set, --exclude-box or "
        "--exclude-ids. For the edge of a real contact, use --critical-distance."
    ),
    "singularity": (
        "looks like a singularity, where the stress rises without limit as the mesh is refined. Model the "
        "real radius, use --critical-distance, or leave the region out."
    ),
    "border": "is next to a region that was left out, so the stress is probably higher inside that region.",
    "coarse": (
        "has elements that are too coarse for its stress gradient, so the true peak may be higher. Refine "
        "the mesh there. If a nodal force or a constraint causes the peak, refining will only raise it."
    ),
}


def doubts_about_worst(spots: Sequence[HotSpot]) -> list[str]:
    """Return the main doubt, if any, about the hot spot that gives the verdict."""
    doubts = [text for flag, text in _WORST.items() if flag in spots[0].flags]
    return [f"Hot spot 1, which has the lowest safety factor, {text}" for text in doubts[:1]]


def below_the_surface(field: StressField) -> Iterator[str]:
    """The faces of a shell are on its surface, but no point inside a solid element is."""
    if field.element_meshes and field.faces is None:
        yield (
            "The stresses are from inside the elements. At a notch or in bending, the stress at the surface "
            "is higher, so the safety factor may be too high. If you can, export the stresses at the nodes."
        )


def _spots(numbers: Sequence[int]) -> str:
    return f"hot spot{'s' * (len(numbers) > 1)} {listed([str(one) for one in numbers])}"


def notch_cautions(spots: Sequence[HotSpot], notch: Notch) -> Iterator[str]:
    coarse, thin = [], []
    for place, spot in enumerate(spots, 1):
        half = notch.length[spot.index] / 2
        if notch.relieved[spot.index]:
            if spot.node_spacing is not None and spot.node_spacing > 1.001 * half:
                coarse.append((place, spot.node_spacing, half))
        elif spot.depth is not None and spot.depth < half:
            thin.append(place)
    if coarse:
        first, spacing, half = coarse[0]
        yield (
            f"The mesh is too coarse for the critical distance at {_spots([place for place, *_ in coarse])}. "
            f"Below hot spot {first}, the layers of nodes are {number(spacing, 2)} mm apart. Refine the mesh "
            f"until they are at most L/2 = {number(half, 2)} mm apart. Until then the stress at that depth "
            "may be too high or too low."
        )
    if thin:
        yield (
            f"The critical distance was not applied at {_spots(thin)}, because the material "
            "there is a shell or is thinner than L. The stress at the surface was used."
        )
