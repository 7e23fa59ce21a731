"""Recognise a moving contact in a transient solution, and give its histories in the contact's axes."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from fatigue.loading.bodies import bodies_of, members
from fatigue.loading.moving.loaded_zone import zone_around
from fatigue.loading.moving.one_section import at_one_section
from fatigue.loading.moving.raceway import in_cloud, on_mesh
from fatigue.loading.moving.signs import has_pulses, is_continuous, seeds_of
from fatigue.loading.moving.stations import follow
from fatigue.loading.moving.track import WHOLE, Placed, Track
from fatigue.loading.pointwise import Changed, IntoAxes
from fatigue.loading.prepared import PreparedField
from fatigue.loading.remarks import remarked
from fatigue.loading.section import MovingContact
from fatigue.loading.survey import Survey
from fatigue.loading.vectors import spelt
from fatigue.mesh.surface import Mask, free_surface
from readers.field import Integers, StressField

_MOST_SEEDS = 3
# In half-widths. With steps this far apart a point can miss 3 % of its shear peak.
_LONGEST_ADVANCE = 0.25
# With such steps, a point's pressure is above half its peak in about seven of them.
_FEWEST_STEPS = 4
# In half-widths. Points that are further apart in depth can miss the shear peak by several per cent.
_WIDEST_GAP = 0.4


def moving_contact(field: PreparedField, survey: Survey, bodies: Integers | None) -> MovingContact | None:
    """Return the field as a moving contact, or None if it is none or its surface cannot be found.

    A contact is a pressure on the surface that dies away within a short depth, and that reaches
    neighbouring places one after another. `bodies` labels the points, if that is known already.
    """
    seeds = seeds_of(survey)
    if field.coordinates is None or not seeds.any() or not np.isfinite(field.coordinates).all():
        return None
    if field.step_count < 3 or (field.local_axes and field.faces is not None):
        return None
    # These two tests are quick, and the geometry is not.
    if not (has_pulses(field, np.flatnonzero(seeds)) and is_continuous(field, np.flatnonzero(seeds))):
        return None
    groups = members(bodies_of(field) if bodies is None else bodies)
    tracks = dict(_tracks(field, survey, groups, seeds))
    if not tracks:
        return None
    main = max(tracks.values(), key=lambda track: track.peak.pressure)
    placed = _placed(field, groups, tracks, main)
    changes: dict[str, Any] = {entry.name: getattr(field, entry.name) for entry in fields(PreparedField)}
    if not field.local_axes:
        changes["stress"] = Changed.of(field.stress, IntoAxes(placed.axes))
        changes["strain"] = None if field.strain is None else Changed.of(field.strain, IntoAxes(placed.axes))
    contact = MovingContact(
        **changes,
        **vars(placed),
        travel=(np.arange(field.step_count) - main.peak.arrival) * main.advance,
        half_width=main.half_width,
        peak_across=float(placed.across[main.peak.point]),
    )
    return remarked(contact, _statements(contact, main, len(tracks)), _doubts(contact, main))


def _tracks(
    field: StressField, survey: Survey, groups: list[Integers], seeds: Mask
) -> Iterator[tuple[int, Track]]:
    """Yield the track on each body that has one. A constraint may be squeezed harder than the contact."""
    surface, squeeze = free_surface(field), survey.squeeze
    for index, body in enumerate(groups):
        left = body[seeds[body]]
        for _ in range(_MOST_SEEDS):
            zone = zone_around(field, survey, body, left[squeeze[left].argmax()]) if len(left) else None
            if zone is None:
                break
            raceway = in_cloud(zone) if surface is None or surface.kind == "shell" else on_mesh(zone, surface)
            passages = raceway and (follow(field, zone, raceway) or at_one_section(field, zone, raceway))
            if raceway and passages:
                yield index, Track(raceway, passages)
                break
            left = left[squeeze[left] < squeeze[left].max() / 2]


def _placed(field: StressField, groups: list[Integers], tracks: dict[int, Track], main: Track) -> Placed:
    """Place each body from its own track, and a body that has none from the strongest."""
    count, places = field.point_count, np.asarray(field.coordinates, dtype=float)
    placed = Placed(np.zeros(count), np.zeros(count), np.zeros((count, 3, 3)), np.zeros(count, dtype=bool))
    for index, body in enumerate(groups):
        own = tracks.get(index, main).place(places[body])
        # In a plane model, what there is of `across` is rounding.
        if np.ptp(own.across) < min(2e-3 * np.ptp(places[body], axis=0).max(), main.half_width / 2):
            own.across[:] = 0
        for name, values in vars(own).items():
            getattr(placed, name)[body] = values
    return placed


def _statements(field: MovingContact, track: Track, bodies: int) -> Iterator[str]:
    peak, size = track.peak, float(np.ptp(np.asarray(field.coordinates), axis=0).max())
    node = "" if field.ids is None or "node" not in field.position else f"node {field.ids[peak.point]} "
    yield (
        f"A moving contact was recognised{f' on {bodies} bodies' if bodies > 1 else ''}. At {node}"
        f"({spelt(peak.place, size)}) its pressure is about {peak.pressure:.4g} MPa, its half-width is about "
        f"{track.half_width:.3g} mm, and it advances {track.advance:.3g} mm in a step. If this is not a "
        "contact, give --loading general."
    )
    if track.raceway.surface is None:
        yield "There is no mesh, so depth is measured from the outermost points that the contact passes over."
    if field.cut_off.any():
        yield (
            f"The contact did not pass completely over {field.cut_off.sum():,} of the {field.point_count:,} "
            f"points: its centre did not travel {WHOLE:g} half-widths to both sides of them. Their "
            "histories are incomplete, and the results mark them as cut_off."
        )


def _doubts(field: MovingContact, track: Track) -> Iterator[str]:
    longest = _LONGEST_ADVANCE * track.half_width
    advice = (
        f"Write a result at least every {longest:.2g} mm of travel, or roll one step with --roll-about or "
        "--roll-along."
    )
    if track.advance > 1.1 * longest:
        yield (
            "The steps are too far apart to capture the peak of the shear stress: the contact advances "
            f"{track.advance:.3g} mm in a step, and its half-width is about {track.half_width:.3g} mm. The "
            f"equivalent stresses may be too low. {advice}"
        )
    elif track.fastest.duration < _FEWEST_STEPS:
        yield (
            f"The steps are uneven. Near ({spelt(track.fastest.place, 100 * track.half_width)}) they are "
            "too far apart to capture the peak of the shear stress, so the equivalent stresses may be too "
            f"low there. This matters if that part of the track differs from the rest. {advice}"
        )
    if field.cut_off[field.depth <= 2 * track.half_width].all():
        yield (
            "The contact does not pass completely over any point, so every history is cut off and the "
            f"equivalent stresses may be too low. Let it travel at least {6 * track.half_width:.3g} mm, or "
            "roll one step with --roll-about or --roll-along."
        )
    if field.depth.max() < 0.8 * track.half_width:
        yield (
            f"The points reach only {field.depth.max():.3g} mm below the running surface, so the worst place "
            f"may lie below them. Export the body to a depth of {2 * track.half_width:.3g} mm at least."
        )
    depths = field.largest_by_depth(field.depth, np.arange(field.point_count))[0]
    gap = np.diff(depths)[depths[:-1] < 0.7 * track.half_width].max(initial=0)
    if gap > _WIDEST_GAP * track.half_width:
        yield (
            f"The mesh is coarse below the contact: its points are {gap:.3g} mm apart in depth, and the "
            f"half-width is about {track.half_width:.3g} mm. The peak of the shear stress may lie between "
            "them, so the equivalent stresses may be too low. Use elements of a quarter of the half-width or "
            "less."
        )
    if "node" not in field.position:
        yield (
            f"The stresses are given per {field.position.replace('-', ' ')}, so they do not reach the "
            "running surface, and every depth is too small by that of the outermost points. Export nodal "
            "stresses."
        )
