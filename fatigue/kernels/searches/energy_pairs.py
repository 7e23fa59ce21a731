"""The local maxima of the shear energy that belong to one pair of steps.

The pair is the instant of the largest energy and that of the smallest strain. Energies here are stress x
strain swing in radii of the paths, without the factor 1/2.
"""

from math import copysign, inf, pi
from typing import NamedTuple

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import WIDTH, lanes_above, largest, maximum, root, top_lane
from fatigue.kernels.compiler.vectors import Array, Vector, column, columns, dot, dot_plus, plus, put, scaled
from fatigue.kernels.geometry.paths import furthest
from fatigue.kernels.geometry.tensors import Frame, cross, lone_axis, probe, rotated, shear_frame
from fatigue.kernels.searches.energy import ENERGY, TIE, Loading, record_frame
from fatigue.kernels.searches.energy_estimate import Point, estimate
from fatigue.kernels.searches.pair_ascent import Space, ascend, frame_on_ring

# A ring of frames ties whole when it is level to this share.
_LEVEL = 1e-4
_RING_STARTS, _RING_FRAMES = 4, 48
# Energies closer than this factor are equal in float32.
_NOISE = 1.0 + 3e-7
# Climbs that end closer than this, in radians, have found the same maximum.
_SAME = 1e-4
# A frame whose energy may exceed the record by less than this share is left out, as most are mirror images.
_NO_WORSE = 1e-4


class Search(NamedTuple):
    """What the search of one point reads and writes.

    Pairs are made of the `candidates` (see `shortlist`), and wait in `batch` (see `energy_batches`).
    """

    point: Point
    loading: Loading
    space: Space
    record: Array
    candidates: Vector
    batch: Array


@inner
def score(point: Point, count: int, m: Vector) -> tuple[float, int, int]:
    """The largest energy on a probe, its step, and the step of the smallest strain."""
    high, step = furthest(point.strain, count, m, 0.0)
    depth, opposite = furthest(point.strain, count, scaled(m, -1.0), 0.0)
    mid, mean = 0.5 * (high - depth), dot(m, point.mean)
    if not point.elastic:
        best = 0.0
        for start in range(0, count, WIDTH):
            force = maximum(dot_plus(m, columns(point.stress, start), mean), 0.0)
            energy = force * dot_plus(m, columns(point.strain, start), -mid)
            if lanes_above(energy, best):
                best = largest(energy)
                step = start + top_lane(energy)
    force = maximum(dot_plus(m, column(point.stress, step), mean), 0.0)
    return force * (dot(m, column(point.strain, step)) - mid), step, opposite


@inline
def terms(point: Point, step: int, opposite: int) -> tuple[Vector, Vector, Vector]:
    """The pair, the load and the first cut, as `ascend` takes them."""
    now, load = column(point.strain, step), plus(point.mean, 1.0, column(point.stress, step))
    return plus(now, -0.5, column(point.strain, opposite)), load, now


@inner
def climb(point: Point, count: int, frame: Frame, space: Space) -> tuple[float, Frame, float]:
    """Solve pair after pair up to a local maximum. Also return the strain swing over the stress there."""
    value, step, opposite = score(point, count, probe(frame[0], frame[1]))
    for _ in range(count):
        pair, load, cut = terms(point, step, opposite)
        # Elastic strain peaks with the energy, so its pairs have no ridges.
        reached, frame, _, _ = ascend(
            point.strain, 0 if point.elastic else count, pair, load, cut, frame, 0.0, space
        )
        value, step, opposite = score(point, count, probe(frame[0], frame[1]))
        if value <= reached * _NOISE:
            break
    force = dot(probe(frame[0], frame[1]), terms(point, step, opposite)[1])
    return value, frame, value / (force * force + 1e-30)


@inline
def is_worse(search: Search, estimated: float) -> bool:
    """Whether an `estimate` beats the record."""
    energy = search.record[ENERGY, 0]
    unit = search.point.unit * search.loading.weights[2]
    return estimated * unit > energy * (1.0 + copysign(_NO_WORSE, energy))


@inner
def _is_new_summit(point: Point, value: float, frame: Frame, entered: Array) -> bool:
    """Whether the maximum of one pair is a local maximum of the history, and not among those `entered`."""
    n, s = frame
    height, step, opposite = score(point, point.kept, probe(n, s))
    slot = (step + 7 * opposite) % point.kept
    moved = plus(probe(n, s), -1.0, column(entered, slot))
    if height > value * _NOISE or dot(moved, moved) < _SAME**2:
        return False
    # A pair can peak on a ridge just where another step takes over and carries the energy higher.
    for index in range(0 if point.elastic else 6):
        turn = scaled((n, s, cross(n, s))[index // 2], 6e-5 * (index % 2 - 0.5))
        if score(point, point.kept, probe(rotated(n, turn), rotated(s, turn)))[0] > value * _NOISE:
            return False
    put(entered, 0, slot, probe(n, s))
    return True


@inner
def enter(search: Search, value: float, frame: Frame, best: float) -> float:
    """Record the maximum of a pair if it is a tied maximum of the history; return the new best."""
    point, steps = search.point, search.point.strain.shape[1]
    if value < (1.0 - TIE) * best or not _is_new_summit(point, value, frame, search.space.solved):
        return best
    # A step left out as redundant moves the energy very little, but it can move the angle.
    if point.kept + WIDTH <= steps and score(point, steps, probe(frame[0], frame[1]))[0] > value * _NOISE:
        value, frame, _ = climb(point, steps, frame, search.space)
    if search.record[ENERGY, 0] == -inf or is_worse(search, estimate(point, search.loading, frame, value)):
        record_frame(search.loading, frame, True, value, search.record)
    return maximum(best, value)


@inner
def _try_ring(search: Search, step: int, opposite: int, tensor: Vector, level: float, best: float) -> float:
    """Enter the maxima on the ring of a nearly uniaxial tensor: all of it, if it stays at `level`."""
    point, ridges = search.point, 0 if search.point.elastic else search.point.kept
    (pair, load, cut), (axis, sign) = terms(point, step, opposite), lone_axis(tensor)
    # No frame is entered before a first round has shown that the whole ring is level.
    for index in range(2 * _RING_FRAMES):
        frame = frame_on_ring(axis, sign, index % _RING_FRAMES * (pi / _RING_FRAMES))
        m = probe(frame[0], frame[1])
        top = furthest(point.strain, ridges, m, 0.0)[0] if ridges else dot(m, cut)
        value = dot(m, load) * (dot(m, pair) - 0.5 * top)
        if value < level * (1.0 - _LEVEL):
            break
        if index >= _RING_FRAMES:
            best = enter(search, value, frame, best)
    else:
        return best
    for index in range(_RING_STARTS):
        # The odd angle keeps starts off planes of symmetry, where a climb would rest on a saddle.
        frame, needed = frame_on_ring(axis, sign, 0.3 + index * (pi / _RING_STARTS)), (1.0 - TIE) * best
        value, frame, _, _ = ascend(point.strain, ridges, pair, load, cut, frame, needed, search.space)
        best = enter(search, value, frame, best)
    return best


@inner
def try_pair(search: Search, step: int, opposite: int, ratio: float, best: float) -> float:
    """Enter every local maximum of one pair; `ratio` is a guess of its strain swing over its stress.

    Returns the new best.
    """
    point, ridges = search.point, 0 if search.point.elastic else search.point.kept
    pair, load, cut = terms(point, step, opposite)
    needed, frame = (1.0 - TIE) * best, shear_frame(plus(plus(pair, -0.5, cut), ratio, load))
    value, frame, bound, cut = ascend(point.strain, ridges, pair, load, cut, frame, needed, search.space)
    m, third = probe(frame[0], frame[1]), cross(frame[0], frame[1])
    if bound <= needed:
        return best
    swing, ratio = plus(pair, -0.5, cut), value / (dot(m, load) * dot(m, load)) if value > 0.0 else ratio
    tensor, unlike = plus(swing, ratio, load), plus(swing, -ratio, load)
    shear = dot(m, tensor)
    curvature = shear - 1.5 * abs(dot(probe(third, third), tensor))
    # A second peak on the ring needs ridges, or a curvature that is small beside the factors' difference.
    doubtful = 0.1 * shear if ridges else 1e-3 * shear + 0.1 * root(dot(unlike, unlike))
    if curvature > doubtful and bound < value * (1.0 + 1e-3):
        return enter(search, value, frame, best)
    level = value if abs(curvature) < _LEVEL * shear else inf
    return _try_ring(search, step, opposite, tensor, level, best)
