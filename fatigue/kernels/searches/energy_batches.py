"""WIDTH pairs of steps at once, which spares most of them the float64 search of `energy_pairs`.

With elastic strain, the maximum of a pair is a maximum of the history only if its two steps have the largest
and the smallest strain on its frame. Most pairs that come near the largest energy fail that test. The others
are ranked by an estimate, and only those that may be the worst are solved.
"""

from fatigue.kernels.compiler.decorators import inline, inner
from fatigue.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    first_lane,
    if_set,
    lane,
    lane_numbers,
    lanes_above,
    largest,
    maximum,
    minimum,
    root,
    spread,
    top_lane,
)
from fatigue.kernels.compiler.vectors import Array, Vector, cell, column, columns, dot, plus, put, scaled
from fatigue.kernels.geometry.paths import scratch
from fatigue.kernels.geometry.tensors import (
    HUGE,
    Frame,
    frame_in_lane,
    probe,
    shear_frame,
    shear_probe,
    squared_up,
)
from fatigue.kernels.searches.energy import ENERGY, TIE
from fatigue.kernels.searches.energy_estimate import Point, estimate
from fatigue.kernels.searches.energy_pairs import Search, enter, is_worse, terms, try_pair

# Rows of a batch, which has one pair a column: the stress, the two strains, and the two steps.
_TOP, _BOTTOM, _STEPS = 5, 10, 15
# In radii: more than float32 loses, and more than `energy_pairs` takes as equal.
_ROUNDING = 2e-6
# A probe this near to its limit gives an estimate that is good enough to rank the frames.
_CONVERGED = 1e-4
# This near, it has all the digits that the float32 paths give to a solved pair.
_SURE = 5e-6


def new_batch() -> Array:
    """Return an unfilled batch."""
    return scratch(_STEPS + 2, WIDTH)


@inline
def add_pair(batch: Array, slot: int, point: Point, step: int, opposite: int) -> None:
    """Write a pair to one column of a batch."""
    deviators = column(point.stress, step) + column(point.strain, step) + column(point.strain, opposite)
    put(batch, 0, slot, (*deviators, step, opposite))


@inline
def _pair_at(batch: Array, slot: int) -> tuple[int, int]:
    return int(cell(batch, _STEPS, slot)), int(cell(batch, _STEPS + 1, slot))


@inner
def _solve(search: Search, slot: int, ratio: float, best: float) -> float:
    step, opposite = _pair_at(search.batch, slot)
    return try_pair(search, step, opposite, ratio, best)


@inner
def _converge(swing: Vector, load: Vector, guess: float) -> tuple[Frame, Lanes, Lanes, int]:
    """Each pair's best frame, its probe's error, the ratio of its factors, and the lanes with one peak."""
    ratio = before = reached = gap = spread(guess)
    last = swing
    # The ratio alternates about its limit, so the last change of the probe bounds the probe's error.
    for attempt in range(3):
        last, gap = shear_probe(plus(swing, ratio, load))
        aim = dot(last, swing) / dot(last, load)
        secant = minimum((aim - reached) / (ratio - before), 0.0) if attempt == 1 else spread(0.0)
        before, reached, ratio = ratio, aim, ratio + (aim - ratio) / (1.0 - secant)
    tensor, unlike = plus(swing, ratio, load), plus(swing, -1.0 * ratio, load)
    # Near uniaxial stress this keeps more digits than `shear_probe`.
    frames = shear_frame(tensor)
    m = probe(frames[0], frames[1])
    change = plus(m, -1.0, last)
    # As in `try_pair`, a nearly uniaxial pair may have more peaks. A lane that holds NaN fails these tests.
    single = lanes_above((0.57 * gap - 2e-3) * root(dot(tensor, tensor)), 0.1 * root(dot(unlike, unlike)))
    single &= lanes_above(ratio, 0.0) & lanes_above(dot(m, swing), 0.0)
    return frames, 2.0 * root(dot(change, change)) + _ROUNDING * (1.0 + 0.5 / gap), ratio, single


@inner
def _overtaken(point: Point, m: Vector, floor: Lanes, ceiling: Lanes, tried: int) -> int:
    """Those of the `tried` lanes in which some step has a strain outside the two limits."""
    high, low, beaten = ceiling, floor, 0
    for start in range(0, point.kept, WIDTH):
        if beaten == tried:
            break
        for step in range(start, min(start + WIDTH, point.kept)):
            strain = dot(m, column(point.strain, step))
            high, low = maximum(high, strain), minimum(low, strain)
        beaten = tried & (lanes_above(high, ceiling) | lanes_above(floor, low))
    return beaten


@inner
def _enter_lane(search: Search, slot: int, frames: Frame, sure: int, ratios: Lanes, best: float) -> float:
    """Enter the frame of a lane as it is if it is `sure`, and else solve its pair."""
    if not sure >> slot & 1:
        return _solve(search, slot, lane(ratios, slot), best)
    step, opposite = _pair_at(search.batch, slot)
    (pair, load, cut), frame = terms(search.point, step, opposite), squared_up(frame_in_lane(frames, slot))
    m = probe(frame[0], frame[1])
    return enter(search, dot(m, load) * dot(m, plus(pair, -0.5, cut)), frame, best)


@inner
def _solve_worst(
    search: Search, waiting: int, frames: Frame, sure: int, values: Lanes, ratios: Lanes, best: float
) -> float:
    """Enter converged pairs from the highest estimate down, until none can beat the record."""
    estimates = spread(-HUGE)
    best = maximum(largest(if_set(waiting, values, 0.0)), best)
    waiting &= lanes_above(values, (1.0 - TIE) * best)
    if waiting and not waiting & (waiting - 1) and search.record[ENERGY, 0] < -HUGE:
        return _enter_lane(search, first_lane(waiting), frames, sure, ratios, best)
    while waiting:
        slot, waiting = first_lane(waiting), waiting & (waiting - 1)
        frame = frame_in_lane(frames, slot)
        found = estimate(search.point, search.loading, frame, lane(values, slot))
        estimates = if_set(1 << slot, found, estimates)
    while largest(estimates) > -0.5 * HUGE and is_worse(search, largest(estimates)):
        slot = top_lane(estimates)
        best = _enter_lane(search, slot, frames, sure, ratios, best)
        estimates = if_set(1 << slot, -HUGE, estimates)
    return best


@inner
def solve_batch(search: Search, size: int, guess: float, best: float) -> tuple[float, int]:
    """Return the new best, and the bits of the pairs that may hold a local maximum.

    `guess` is of their strain swing over their stress.
    """
    point, batch = search.point, search.batch
    waiting = promising = lanes_above(size, lane_numbers())
    if size > 1 and point.elastic:
        top, bottom = columns(batch[_TOP:], 0), columns(batch[_BOTTOM:], 0)
        swing, load = scaled(plus(top, -1.0, bottom), 0.5), plus(point.mean, 1.0, columns(batch, 0))
        frames, error, ratios, single = _converge(swing, load, guess)
        m = probe(frames[0], frames[1])
        promising &= ~_overtaken(point, m, dot(m, bottom) - error, dot(m, top) + error, single & waiting)
        converged = promising & single & lanes_above(_CONVERGED, error)
        if converged:
            values = dot(m, swing) * dot(m, load)
            best = _solve_worst(search, converged, frames, lanes_above(_SURE, error), values, ratios, best)
        waiting = promising & ~converged
    while waiting:
        best, waiting = _solve(search, first_lane(waiting), guess, best), waiting & (waiting - 1)
    return best, promising
