"""The pairs of steps that lie far enough apart to matter, found for WIDTH first steps at once."""

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import Lanes, if_above, lane_numbers, lanes_above, maximum, root
from fatigue.kernels.compiler.vectors import Array, Vector, column, dot, plus

# A distance that no pair has, and whose square fits float32.
NEVER = 1e18


@inline
def within(start: int, first: int, stop: int, needed: Lanes) -> Lanes:
    """`needed` in the lanes of the block at `start` that hold steps from `first` to `stop`; else NEVER."""
    steps = lane_numbers()
    return if_above(first - start, steps, NEVER, if_above(stop - start, steps, needed, NEVER))


@inner
def far_steps(places: Vector, needed: Lanes, path: Array, first: int, stop: int, found: Array) -> int:
    """List in `found` the steps that lie further than `needed` from any lane's place; return their count.

    The distance is sqrt J2, which Tresca shear never exceeds. No branch in the loop depends on the data.
    """
    # No step is further than 1 from the centre.
    if not lanes_above(root(dot(places, places)) + 1.000001, needed):
        return 0
    size, square = 0, needed * maximum(needed, -1.0 * needed)
    for step in range(first, stop):
        apart = plus(places, -1.0, column(path, step))
        found[size] = step
        size += lanes_above(dot(apart, apart), square) != 0
    return size
