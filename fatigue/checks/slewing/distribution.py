"""The elements' loads at every slewing position."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, pi

import numpy as np

from fatigue.checks.raceway.equilibrium import solve
from fatigue.checks.raceway.geometry import RACEWAYS
from fatigue.checks.slewing.case import LoadBlock
from fatigue.checks.slewing.ring import Ring, Track
from fatigue.checks.slewing.supports import Supports
from fatigue.contact.traction import Contact
from readers.errors import InputError
from readers.field import Floats, Integers


@dataclass(frozen=True, eq=False)
class Distribution:
    """`loads` (N) and contact `angles` (radians) are (positions, springs); see `Supports` for the rest."""

    ring: Ring
    loads: Floats
    angles: Floats
    positions: Floats
    repeats: int

    @cached_property
    def pressures(self) -> Floats:
        return self.ring.pressure(self.loads, self.angles)

    @cached_property
    def worst(self) -> tuple[int, int]:
        """The position and the spring with the highest pressure."""
        position, spring = np.unravel_index(self.pressures.argmax(), self.pressures.shape)
        return int(position), int(spring)

    @property
    def peak_load(self) -> float:
        return float(self.loads[self.worst])

    @property
    def peak_pressure(self) -> float:
        return float(self.pressures[self.worst])

    @property
    def static_safety(self) -> float:
        """The element load that gives the permissible pressure, over the worst element's."""
        return (self.ring.case.permissible_pressure / self.peak_pressure) ** (3 if self.ring.has_balls else 2)

    def contacts(self) -> dict[str, Contact]:
        """Return the worst element's contact with each raceway.

        Two unlike rows each have their worst: the larger balls stress the ring deeper down, even at the
        lower pressure. A row with under a hundredth of the other's load is left out.
        """
        two_rows = self.ring.case.retaining_row is not None
        found: dict[str, Contact] = {}
        for span in self.ring.spans if two_rows else [slice(0, None)]:
            position, spring = np.unravel_index(
                self.pressures[:, span].argmax(), self.pressures[:, span].shape
            )
            spot = int(position), int(span.start + spring)
            track, load = self.ring.track_of(spot[1]), float(self.loads[spot])
            if spot == self.worst or load > self.loads.max() / 100:
                for raceway in RACEWAYS:
                    name = f"{track.name} row, {raceway}" if two_rows else raceway
                    found[name] = track.contact(raceway, load, float(self.angles[spot]))
        return found

    def governing_springs(self) -> Integers:
        """Return each element's spring at the worst position; of a four-point ball's two, the heavier."""
        element = self.ring.springs.element
        by_load = np.argsort(-self.loads[self.worst[0]], kind="stable")
        return by_load[np.unique(element[by_load], return_index=True)[1]]

    def element_loads(self) -> Floats:
        return self.loads[self.worst[0], self.governing_springs()]

    def on_fixed_ring(self, track: Track, span: slice) -> Floats:
        """Return (positions in a turn, points): the load that passes each of `fixed_points`."""
        angles, points = self.ring.angles[track.elements], self.fixed_points()
        return np.array(
            [
                np.interp(points - position - 2 * pi * repeat / self.repeats, angles, loads, period=2 * pi)
                for repeat in range(self.repeats)
                for position, loads in zip(self.positions, self.loads[:, span], strict=True)
            ]
        )

    def fixed_points(self) -> Floats:
        count = self.repeats * len(self.positions)
        return self.positions[0] + 2 * pi * np.arange(count) / count


def distribute(ring: Ring, supports: Supports, block: LoadBlock) -> Distribution:
    """Solve the ring under one load at each slewing position."""
    _refuse_tipping(ring, block)
    found = envelope(ring, supports, ring.load_vector(block))
    low, high = np.radians(ring.tracks[0].groove_edges)
    carrying = found.angles[found.loads > 0]
    if ring.case.type == "thrust-ball" and (carrying.min() < low or carrying.max() > high):
        raise InputError(
            f"A radial_load of {block.radial_load:g} N pushes the balls of this thrust ring out of their "
            "groove. Lower it, check elements.groove_edges, or choose a four-point ring."
        )
    return found


def envelope(ring: Ring, supports: Supports, load: Floats) -> Distribution:
    loads, angles, last = [], [], None
    for position in supports.positions:
        last = solve(ring.springs, ring.motion, load, supports.at(position), last, supports.offset(position))
        loads.append(last.load)
        angles.append(ring.contact_angles(last.direction))
    return Distribution(ring, np.array(loads), np.array(angles), supports.positions, supports.repeats)


def tipping_arm(ring: Ring) -> float:
    """Return the eccentricity, mm, at which a thrust ring tips over the chord between two balls."""
    return ring.radius * cos(pi / ring.case.elements.count)


def _refuse_tipping(ring: Ring, block: LoadBlock) -> None:
    if ring.case.type == "thrust-ball" and block.moment >= block.axial_load * tipping_arm(ring):
        raise InputError(
            "The ring tips over: a thrust ring cannot carry tension, and an axial_load of "
            f"{block.axial_load / 1e3:g} kN holds a moment of at most "
            f"{max(block.axial_load, 0) * tipping_arm(ring) / 1e6:.5g} kNm, not "
            f"{block.moment / 1e6:g} kNm. Check the loads, or choose a four-point or two-row ring."
        )
