"""Passes over a (steps, 6) float64 history, with a step a lane.

A pass goes through `range(0, len(history), WIDTH)`. Its last block repeats steps, which no extreme notices.
"""

from math import inf

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    doubles,
    if_above,
    lane_numbers,
    largest,
    minimum,
    smallest,
    top_lane,
)
from fatigue.kernels.compiler.shuffles import six_across
from fatigue.kernels.compiler.vectors import Array, Vector, pick, scaled
from fatigue.kernels.geometry.tensors import components


@inline
def block_start(history: Array, start: int) -> int:
    """The step in the first lane of the block for `start`."""
    return max(min(start, len(history) - WIDTH), 0)


@inline
def block_steps(history: Array, start: int) -> Lanes:
    """The step in each lane of the block for `start`."""
    return minimum(doubles(block_start(history, start)) + lane_numbers(), len(history) - 1)


@inner
def _short_block(history: Array) -> Vector:
    found = scaled(components(history, 0), doubles(1.0))
    for step in range(1, len(history)):
        found = pick(lane_numbers(), step - 1, components(history, step), found)
    return found


@inline
def block(history: Array, start: int) -> Vector:
    """The six components of the block for `start`."""
    return _short_block(history) if len(history) < WIDTH else six_across(history, block_start(history, start))


@inline
def midway(low: Lanes, high: Lanes) -> float:
    """Halfway between the smallest lane of `low` and the largest of `high`."""
    return 0.5 * (smallest(low) + largest(high))


@inline
def earliest_best(values: Lanes, steps: Lanes) -> int:
    """The lane of the largest value; among equals, that of the earliest step."""
    steps = if_above(largest(values), values, inf, steps)
    return top_lane(-1.0 * steps)
