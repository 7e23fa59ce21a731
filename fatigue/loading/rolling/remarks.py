"""What rolling assumed, and what could make its result wrong."""

from collections.abc import Iterator

import numpy as np

from fatigue.loading.rolling.contact_patch import Patch
from fatigue.loading.rolling.passes import Passes
from fatigue.loading.rolling.stations import in_zone, other_peaks
from fatigue.loading.rolling.track import Circle
from fatigue.loading.rolling.unrolled_body import Body
from fatigue.loading.tensors import von_mises
from fatigue.loading.vectors import spelt
from readers.field import Floats


def is_full_turn(body: Body, patch: Patch) -> bool:
    """Tell whether the pass is a whole revolution, once a half model is mirrored."""
    return bool(np.ptp(body.points[:, 0]) * (2 if patch.side else 1) >= 0.9 * body.track.period)


def notes(body: Body, patch: Patch) -> Iterator[str]:
    track = body.track
    if isinstance(track, Circle):
        radius = patch.origin[2]
        yield (
            f"Steady rolling about the axis {spelt(track.axes[1])} through {spelt(track.centre)}, with the "
            f"running surface at radius {radius:.5g} mm."
        )
    else:
        yield f"Steady rolling along {spelt(track.axes[0])}."
    yield (
        f"The contact pressure peaks at {body.place(patch.node)}, at about "
        f"{body.pressure[patch.node]:.4g} MPa, and the half-width along the path is about "
        f"{patch.half_width:.3g} mm."
    )
    if body.blocks:
        yield "Stresses are interpolated with the shape functions of the model's own elements."
    else:
        yield "Stresses are interpolated linearly between the nodes, as there is no mesh to use."
    if patch.side:
        yield "The model is cut on a plane of symmetry across the path; the other half is its mirror image."
    if is_full_turn(body, patch):
        yield "The model covers the whole circumference, so one revolution is the cycle."
    else:
        yield "Beyond the ends of the model the material is taken as unloaded, as a part of the cycle."


def warnings(body: Body, patch: Patch, passes: Passes, depth: Floats) -> Iterator[str]:
    # The half-width is an estimate, so a mesh made to the rule is given a little room.
    if patch.cell_size > 1.1 * patch.half_width / 4:
        yield (
            f"The mesh is coarse at the contact: {patch.cell_size:.3g} mm along the path, for a half-width "
            f"of {patch.half_width:.3g} mm. With elements longer than a quarter of the half-width, the "
            "error is over 1 %."
        )
    if depth.max() < 1.5 * patch.scale:
        yield (
            f"The model ends {depth.max():.3g} mm below the surface, so the worst point may lie below it. "
            f"Export the body to a depth of {2 * patch.scale:.3g} mm at least."
        )
    near = depth <= 2 * patch.scale
    intensity = von_mises(passes.stress[near])
    left = intensity[:, [0, -1]].max() / intensity.max()
    if left > 0.08 and not is_full_turn(body, patch):
        yield (
            f"Where the model ends, the stress near the surface is still {left:.0%} of its peak. What lies "
            "beyond is taken as unloaded. Model a longer part of the body, and give any assembly or residual "
            "stress separately."
        )
    loaded = intensity.max(axis=1) > 0.5 * intensity.max()
    if not passes.inside[near][loaded][:, abs(passes.travel) <= 1.5 * patch.half_width].all():
        yield (
            "Some paths leave the material within the contact zone, so their histories have gaps. Check "
            "that no nodes or elements are missing there, and that the section is the same all along."
        )
    yield from _missed_peak(body, patch, passes, depth)
    yield from _other_peak(body, patch)


def _missed_peak(body: Body, patch: Patch, passes: Passes, depth: Floats) -> Iterator[str]:
    """Check the section against the nodes, in case the surface or its normal was misjudged."""
    on_surface = -passes.stress[depth == 0, :, 2].min(initial=0) / body.pressure[patch.node]
    in_contact = body.intensity[in_zone(patch.local(body), patch)].max()
    if (share := min(on_surface, von_mises(passes.stress).max() / in_contact)) < 0.85:
        yield (
            f"The section shows only {share:.0%} of the peak stress at the nodes around "
            f"{body.place(patch.node)}, so the result may be too low. Check that the running surface is "
            "smooth there and that its nodes were exported."
        )


def _other_peak(body: Body, patch: Patch) -> Iterator[str]:
    peaks, local = other_peaks(body, patch), patch.local(body)
    if not len(peaks):
        return
    covered = local[peaks[0], 2] > -patch.headroom
    fate = (
        "It is evaluated too, on a coarser grid, and may govern the result"
        if covered
        else "It is not evaluated"
    )
    yield (
        f"The stress also peaks away from the contact, at {body.place(peaks[0])}: its von Mises stress is "
        f"{body.intensity[peaks[0]]:.4g} MPa, against {body.intensity[in_zone(local, patch)].max():.4g} MPa "
        f"under the contact at {body.place(patch.node)}. {fate}. If it comes from a constraint, leave it "
        "out with --box. If it is a contact, map it with --contact-near."
    )
