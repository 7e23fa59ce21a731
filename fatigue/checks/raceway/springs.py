"""Rolling elements as nonlinear springs that carry no tension (Smolnicki 2013, 5.63-5.72)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from readers.field import Floats, Integers

BALL_EXPONENT = 3 / 2
ROLLER_EXPONENT = 10 / 9


def roller_stiffness(length: float, youngs_modulus: float) -> float:
    """Return c in Q = c squeeze^(10/9), N and mm, for a roller between two raceways.

    Palmgren's law for one contact is Q = 78000 approach^(10/9) l^(8/9), as Chudzik and Warda use it for
    steel of 208 GPa (their eq. 9). The load at a given approach is in proportion to the modulus.
    """
    return 78_000 * youngs_modulus / 208_000 * length ** (8 / 9) / 2**ROLLER_EXPONENT


@dataclass(frozen=True)
class SpringState:
    """`load` (springs,) N, acting along `direction` (springs, 2).

    `along` and `across` are the (springs,) stiffnesses in that direction and normal to it, N/mm.
    """

    load: Floats
    direction: Floats
    along: Floats
    across: Floats

    @cached_property
    def tangent(self) -> Floats:
        """(springs, 2, 2) N/mm. It is made on demand, because the line search needs only the loads."""
        outer = self.direction[:, :, None] * self.direction[:, None, :]
        return (self.along - self.across)[:, None, None] * outer + self.across[:, None, None] * np.eye(2)


@dataclass(frozen=True)
class Springs:
    """One spring per pair of opposite contacts. Vectors are (radial outward, axial upward).

    Attributes
    ----------
    element : (springs,) the element it belongs to; a four-point ball has two springs.
    direction : (springs, 2) unit vector: the movement of the loaded ring that squeezes it.
    stiffness : (springs,) c in load = c squeeze^exponent, N and mm.
    clearance : mm to close before a spring carries load; negative for preload. One for all, or (springs,).
    centre_distance : (springs,) mm between the curvature centres of a ball's two grooves. The line
        through them turns as the rings move. None for rollers, whose direction is fixed.
    """

    element: Integers
    direction: Floats
    stiffness: Floats
    exponent: float
    clearance: float | Floats = 0.0
    centre_distance: Floats | None = None

    def state(self, movement: Floats) -> SpringState:
        """Return the loads when the loaded ring has moved by `movement` (elements, 2), mm."""
        approach, direction, turning = self._approach(movement[self.element])
        squeeze = np.maximum(approach - self.clearance, 0.0)
        secant = self.stiffness * squeeze ** (self.exponent - 1)
        load = secant * squeeze
        return SpringState(load, direction, self.exponent * secant, load * turning)

    def _approach(self, movement: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the approach of each spring's ends, its direction, and how fast that turns, per mm."""
        if self.centre_distance is None:
            return (movement * self.direction).sum(axis=1), self.direction, np.zeros(len(movement))
        line = self.centre_distance[:, None] * self.direction + movement
        # A ring that lifts off must not meet the far side of a groove that is not there.
        lifted = line[:, 1] * self.direction[:, 1] < 0
        line[lifted, 1] = 0.0
        length = np.maximum(np.hypot(line[:, 0], line[:, 1]), 1e-12)
        return length - self.centre_distance, line / length[:, None], ~lifted / length
