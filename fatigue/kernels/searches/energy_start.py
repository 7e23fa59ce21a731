"""A first maximum of the shear energy. The nearer it is to the largest, the fewer pairs are left to try."""

from fatigue.kernels.compiler.decorators import inner
from fatigue.kernels.compiler.lanes import if_above, lane, maximum, root, top_lane
from fatigue.kernels.compiler.vectors import Vector, column, dot, plus, scaled
from fatigue.kernels.geometry.paths import columns_at, ends_along, even_sample
from fatigue.kernels.geometry.tensors import ANY_FRAME, Frame, frame_in_lane, probe, shear_frame
from fatigue.kernels.searches.chords import long_chord
from fatigue.kernels.searches.energy_estimate import Point
from fatigue.kernels.searches.energy_pairs import climb
from fatigue.kernels.searches.pair_ascent import Space

_LEAPS = 3


@inner
def _leaps(point: Point) -> tuple[float, Frame, float]:
    """For elastic strain, leap from a step a lane to the frame of its pair's bound, and so on."""
    path, count = point.strain, point.kept
    swing = columns_at(path, count, even_sample(count))
    load = plus(point.mean, 1.0, swing)
    ratio, best = root(dot(swing, swing) / (dot(load, load) + 1e-20)), (0.0, ANY_FRAME, 0.0)
    for _ in range(_LEAPS):
        frames = shear_frame(plus(swing, ratio, load))
        m = probe(frames[0], frames[1])
        steps, opposites = ends_along(path, count, m)
        top = columns_at(path, count, steps)
        swing = scaled(plus(top, -1.0, columns_at(path, count, opposites)), 0.5)
        load = plus(point.mean, 1.0, top if len(point.stress) == 6 else columns_at(point.stress, count, steps))
        force = dot(m, load)
        values, which = dot(m, swing) * maximum(force, 0.0), top_lane(dot(m, swing) * force)
        ratio = if_above(force, 1e-3, dot(m, swing) / force, 1.0)
        if lane(values, which) > best[0]:
            best = lane(values, which), frame_in_lane(frames, which), lane(ratio, which)
    return best


@inner
def first_maximum(point: Point, candidates: Vector, space: Space) -> tuple[float, Frame, float]:
    """Return an energy, its frame and the strain swing over the stress there; or an energy of 0."""
    best, (first, stop, _, second) = _leaps(point) if point.elastic else (0.0, ANY_FRAME, 0.0), candidates
    # Leaps overshoot where the mean is large, and the ratio then differs much from 1.
    if 0.3 < best[2] < 3.0 and stop != first + 1:
        return best
    # A lone candidate is the longest pair, which is the best start.
    first, second = (first, second - 1) if stop == first + 1 else long_chord(point.strain, point.kept, True)
    n, s = shear_frame(plus(column(point.strain, first), -1.0, column(point.strain, second)))
    for side in (1.0, -1.0):
        found = climb(point, point.kept, (n, scaled(s, side)), space)
        best = found if found[0] > best[0] else best
    return best
