"""The longest chord of a path, measured in sqrt J2 or in Tresca shear.

Half the longest Tresca chord is the largest shear amplitude over all frames, so that needs no search.
"""

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, lane, lanes_above, root, spread, top_lane
from fatigue.kernels.compiler.vectors import Array, Vector, column, columns, dot, plus
from fatigue.kernels.geometry.pairs import far_steps, within
from fatigue.kernels.geometry.paths import RADIUS, Paths, columns_at, ends_along, even_sample
from fatigue.kernels.geometry.tensors import put_frame, shear_frame, tresca, tresca_above
from fatigue.kernels.searches.shortlist import LEVEL, ROWS, longest_pair, shortlist, with_candidates
from readers.field import Floats, Integers


def longest_chords(paths: Paths, in_tresca: bool, least: Floats | float = 0.0) -> tuple[Floats, Floats]:
    """Return the (points,) lengths in MPa, and the (2, points, 3) frames of the chords' largest shear.

    Where no chord is longer than `least`, MPa, the length is `least` and the frame is that of some chord.
    """
    radii, frames = paths.origins[:, RADIUS, 0], np.empty((2, len(paths.counts), 3))
    lengths = least / np.where(radii > 0, radii, 1.0)

    def choose(own: Paths, points: Integers) -> Integers:
        bound = np.zeros((ROWS, len(points)))
        bound[LEVEL] = lengths[points]
        longest_pair(own, bound, in_tresca)
        return shortlist(own, bound, in_tresca)

    paths, candidates = with_candidates(paths, choose)
    listed = np.empty(paths.tables.shape[2], np.int64)
    _longest_chords(paths.tables, np.maximum(candidates[3], 1), in_tresca, listed, lengths, frames)
    return lengths * radii, frames


@inline
def _length(chord: Vector, in_tresca: bool) -> Lanes:
    return tresca(chord) if in_tresca else root(dot(chord, chord))


@inner
def long_chord(path: Array, count: int, in_tresca: bool) -> tuple[int, int]:
    """The ends of a chord that is a good first guess at the longest."""
    firsts, seconds = ends_along(path, count, columns_at(path, count, even_sample(count)))
    chords = plus(columns_at(path, count, firsts), -1.0, columns_at(path, count, seconds))
    which = top_lane(_length(chords, in_tresca))
    return int(lane(firsts, which)), int(lane(seconds, which))


@kernel
def _longest_chords(
    tables: Array, counts: Array, in_tresca: bool, listed: Array, lengths: Array, frames: Array
) -> None:
    for point in range(len(tables)):
        path, count = tables[point], counts[point]
        first, second = long_chord(path, count, in_tresca)
        longest = plus(column(path, first), -1.0, column(path, second))
        best = max(lengths[point], _length(longest, in_tresca))
        for start in range(0, count, WIDTH):
            ends, needed = columns(path, start), within(start, 0, count, spread(best))
            for index in range(far_steps(ends, needed, path, 0, min(start + WIDTH, count), listed)):
                chords = plus(ends, -1.0, column(path, listed[index]))
                if not in_tresca or tresca_above(chords, best):
                    length = _length(chords, in_tresca)
                    if lanes_above(length, best):
                        which = top_lane(length)
                        best = lane(length, which)
                        longest = plus(column(path, start + which), -1.0, column(path, listed[index]))
        lengths[point] = best
        put_frame(frames, point, shear_frame(longest))
