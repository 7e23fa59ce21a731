"""The search of `plane_shear` for a path with a fixed axis (see `paths.fixed_axis`), in one angle.

The normals of a meridian lie in one plane with the axis. Their shear paths are all the same, but for a
stretch: along the meridian by height x breadth, and across it by the breadth, where the height is the
normal's component along the axis and the breadth is the rest. So the ranges on one plane give those on its
neighbours by interpolation. No peak has a height above sqrt 1/2, since both stretches fall from there on.
"""

from functools import cache

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, if_above, maximum, minimum, root, spread
from fatigue.kernels.compiler.vectors import Array, Vector, cell, cells, pick, put
from fatigue.kernels.geometry.tensors import HUGE, about_axis, unit
from fatigue.kernels.searches.beam import best_cell, keep_best, pad_cells
from fatigue.kernels.searches.shear_ranges import Ranges, pack_steps, rough_scores

# A column of the beam holds the direction of a meridian in the plane across the axis, a height, and a score.
_HEIGHT = 2
_MERIDIANS, _CHILDREN, _MOST_SPLIT = 32, 5, 9
_SPACING = np.pi / _MERIDIANS
# The directions on each plane at the two levels, and the relative errors that these and the thinning leave.
_DIRECTIONS, _ERRORS, _THINNING = (16, 32), (0.005, 0.0004), 1e-3
_MOST_LEFT = 3
# All meridians are first scored at one height. Each may have a peak below the divide, and one above it.
_FIRST_HEIGHT, _DIVIDE, _HIGHEST = 0.4, 0.33, 0.5**0.5
# The second level interpolates from no less than this height, and this far from its own.
_LOWEST, _REACH = 0.22, 0.3
_OFFSETS = np.array([0.015, 0.03, 0.05, 0.075, 0.1, 0.14, 0.19, 0.25, 0.33, 0.43, 0.55, 0.67, 0.79, 0.9, 1.0])
# The heights to which each level interpolates, over its own.
_RATIOS = (
    np.linspace(0, _HIGHEST / _FIRST_HEIGHT, 21),
    1 + np.concatenate([-_OFFSETS[::-1], [0], _OFFSETS]),
)
_FIRST_RATIOS, _ALL_RATIOS = len(_RATIOS[0]), sum(map(len, _RATIOS))
_BELOW_DIVIDE = int((_RATIOS[0] * _FIRST_HEIGHT < _DIVIDE).sum())
_ANGLES = _SPACING * np.arange(_MERIDIANS)
_TURNS = np.tan(_SPACING / _CHILDREN * (np.arange(_CHILDREN) - _CHILDREN // 2))


@cache
def meridian_rule() -> Array:
    """Return a row for each ratio, with the weights of `Ranges.squares`, and two rows of meridians."""
    rule, turn = np.zeros((_ALL_RATIOS + 2, _MERIDIANS)), np.pi / 2 * (np.arange(128) + 0.5) / 128
    rule[-2:] = np.cos(_ANGLES), np.sin(_ANGLES)
    for first, ratios, directions in zip((0, _FIRST_RATIOS), _RATIOS, _DIRECTIONS, strict=True):
        orders = 2 * np.arange(directions // 2)
        at_nodes = np.cos(np.outer(np.pi * (np.arange(directions // 2) + 0.5) / directions, orders))
        stretched = ratios[:, None] * np.cos(turn) + 1j * np.sin(turn)
        means = (np.abs(stretched[..., None]) ** 2 * np.cos(np.angle(stretched)[..., None] * orders)).mean(
            axis=1
        )
        weights = means @ np.linalg.inv(at_nodes) * (directions // 2)
        rule[first : first + len(ratios), : 1 + directions // 2] = np.column_stack([ratios, weights])
    return rule.astype(np.float32)


@inline
def _plane(x: Lanes, y: Lanes, height: Lanes, axis: int) -> Vector:
    breadth = root(1.0 - height * height)
    return about_axis((x * breadth, y * breadth, height), axis)


@inline
def meridian_normal(beam: Array, index: int, axis: int) -> Vector:
    """The normal of one cell."""
    return unit(_plane(cell(beam, 0, index), cell(beam, 1, index), cell(beam, _HEIGHT, index), axis))


@inner
def _score(ranges: Ranges, count: int, x: Lanes, y: Lanes, height: Lanes, axis: int, directions: int) -> None:
    along = about_axis((x * height, y * height, -1.0 * root(1.0 - height * height)), axis)
    sides = along, about_axis((-1.0 * y, x, spread(0.0)), axis)
    rough_scores(ranges, count, axis, _plane(x, y, height, axis), sides, directions)


@inline
def _peak(rule: Array, rows: Vector, terms: int, squares: Array, own: Lanes, reach: float) -> Vector:
    """The best height within `reach` of the one scored, among some rows of the rule, and its score."""
    best = own, spread(0.0)
    for row in range(rows[0], rows[1]):
        height, mean = own * cell(rule, row, 0), spread(0.0)
        for term in range(terms):
            mean += cell(rule, row, 1 + term) * cells(squares, term, 0)
        mean = if_above((height - own) * (height - own), reach * reach, 0.0, mean * (1.0 - height * height))
        best = pick(mean, best[1], (height, mean), best)
    return minimum(best[0], _HIGHEST), root(best[1] / (1.0 - own * own))


@inner
def narrow_meridians(path: Array, count: int, axis: int, rule: Array, beam: Array, ranges: Ranges) -> int:
    """Leave the best cells in the beam, and return their count."""
    half, first, squares = (
        pack_steps(path, count, axis, _THINNING, ranges),
        spread(_FIRST_HEIGHT),
        ranges.squares,
    )
    for start in range(0, _MERIDIANS, WIDTH):
        x, y = cells(rule, _ALL_RATIOS, start), cells(rule, _ALL_RATIOS + 1, start)
        _score(ranges, half, x, y, first, axis, _DIRECTIONS[0])
        low = _peak(rule, (0, _BELOW_DIVIDE), _DIRECTIONS[0] // 2, squares, first, 1.0)
        high = _peak(rule, (_BELOW_DIVIDE, _FIRST_RATIOS), _DIRECTIONS[0] // 2, squares, first, 1.0)
        better, worse = pick(low[1], high[1], low, high), pick(low[1], high[1], high, low)
        # Next to the divide, the worse of the two is only a slope of the better.
        apart = (worse[0] - _DIVIDE) * (worse[0] - _DIVIDE)
        put(beam, 0, start, (x, y, *better))
        put(beam, 0, _MERIDIANS + start, (x, y, worse[0], if_above(apart, 0.03**2, worse[1], -HUGE)))
    margin = best_cell(beam, 2 * _MERIDIANS)[0] * (0.5 * _SPACING**2 + _ERRORS[0])
    size = keep_best(beam, 2 * _MERIDIANS, margin, _MOST_SPLIT)
    pad_cells(beam, _CHILDREN * size)
    for parent in range(size - 1, -1, -1):
        a, b, height = cell(beam, 0, parent), cell(beam, 1, parent), cell(beam, _HEIGHT, parent)
        for child in range(_CHILDREN):
            put(beam, 0, _CHILDREN * parent + child, (a - _TURNS[child] * b, b + _TURNS[child] * a, height))
    for start in range(0, _CHILDREN * size, WIDTH):
        side, own = (
            unit((cells(beam, 0, start) + 1e-15, cells(beam, 1, start))),
            maximum(cells(beam, _HEIGHT, start), _LOWEST),
        )
        _score(ranges, half, side[0], side[1], own, axis, _DIRECTIONS[1])
        found = _peak(rule, (_FIRST_RATIOS, _ALL_RATIOS), _DIRECTIONS[1] // 2, squares, own, _REACH)
        put(beam, 0, start, side + found)
    return keep_best(beam, _CHILDREN * size, best_cell(beam, _CHILDREN * size)[0] * _ERRORS[1], _MOST_LEFT)
