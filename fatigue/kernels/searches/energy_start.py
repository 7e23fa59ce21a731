"""A first maximum of the shear energy. The nearer it is to the largest, the fewer pairs are left to try."""

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import lane, maximum, root, top_lane
from fatigue.kernels.compiler.vectors import Vector, column, dot, plus, scaled
from fatigue.kernels.geometry.paths import columns_at, ends_along, even_sample
from fatigue.kernels.geometry.tensors import ANY_FRAME, Frame, frame_in_lane, probe, shear_frame
from fatigue.kernels.searches.chords import long_chord
from fatigue.kernels.searches.energy_estimate import Point
from fatigue.kernels.searches.energy_pairs import climb
from fatigue.kernels.searches.pair_ascent import Space


@inline
def _between(swing: Vector, load: Vector) -> Vector:
    """The tensor that halves the angle between the two factors of the energy."""
    return plus(swing, root(dot(swing, swing) / (dot(load, load) + 1e-20)), load)


@inner
def _pair_along(point: Point, m: Vector) -> tuple[Vector, Vector]:
    """For a direction a lane, the strain swing between its extremes, and the stress at the upper one."""
    steps, opposites = ends_along(point.strain, point.kept, m)
    chord = plus(
        columns_at(point.strain, point.kept, steps), -1.0, columns_at(point.strain, point.kept, opposites)
    )
    return scaled(chord, 0.5), plus(point.mean, 1.0, columns_at(point.stress, point.kept, steps))


@inner
def _leaps(point: Point) -> tuple[float, Frame, float]:
    """For elastic strain, leap from a step a lane to its pair, and on to the frame of the pair's bound."""
    swing = columns_at(point.strain, point.kept, even_sample(point.kept))
    swing, load = _pair_along(point, _between(swing, plus(point.mean, 1.0, swing)))
    frames = shear_frame(_between(swing, load))
    m = probe(frames[0], frames[1])
    swing, load = _pair_along(point, m)
    strain, force = dot(m, swing), maximum(dot(m, load), 1e-10)
    which = top_lane(strain * force)
    return lane(strain * dot(m, load), which), frame_in_lane(frames, which), lane(strain / force, which)


@inner
def first_maximum(point: Point, candidates: Vector, space: Space) -> tuple[float, Frame, float]:
    """Return an energy, positive if there is any, its frame and the strain swing over the stress there."""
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
