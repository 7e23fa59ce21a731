"""The criteria from their definitions, slowly: 3 x 3 matrices, dense sampling and general optimisers.

Nothing here shares code or method with the kernels. A history is (steps, 6), `ratio` is t/f, and a frame is a
rotation matrix whose first two columns are the normal and the direction.
"""

from itertools import combinations

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from tests.criteria.histories import MATRIX

FRAMES = Rotation.random(12_000, np.random.default_rng(0)).as_matrix()


def resolve(history, left, right):
    """left . tensor . right for (..., 3) vectors, as (..., steps)."""
    outer = left[..., :, None] * right[..., None, :]
    return (outer.reshape(-1, 9) @ history[:, MATRIX].reshape(-1, 9).T).reshape(*left.shape[:-1], -1)


def shear(history, frames):
    return resolve(history, frames[..., 0], frames[..., 1])


def normal(history, frames):
    return resolve(history, frames[..., 0], frames[..., 0])


def about_mid(values):
    return values - (values.max(-1, keepdims=True) + values.min(-1, keepdims=True)) / 2


def pressure(history):
    return history[:, :3].mean(axis=1)


def deviators(history):
    """(steps, 9) vectors of length sqrt J2."""
    return (history[:, MATRIX] - pressure(history)[:, None, None] * np.eye(3)).reshape(-1, 9) / np.sqrt(2)


def nudged(frames, turns):
    return frames @ Rotation.from_rotvec(turns.reshape(-1, 3)).as_matrix().reshape(*turns.shape, 3)


def distinct(frames, heights, count, apart, planes_only):
    """The highest frames that are no nearer to each other than the cosine `apart`."""
    outer = frames[:, :, None, 0] * frames[:, None, :, 0 if planes_only else 1]
    keys = (outer + outer.swapaxes(1, 2)).reshape(-1, 9)
    keys /= np.linalg.norm(keys, axis=1, keepdims=True)
    chosen, heights = [], heights.copy()
    while len(chosen) < count and np.isfinite(heights.max()):
        chosen.append(heights.argmax())
        heights[np.abs(keys @ keys[chosen[-1]]) > apart] = -np.inf
    return frames[chosen]


def climb(height, frames, rounds, trials, radius=0.1):
    """Random search from each frame, with a radius that follows its success; returns frames and heights."""
    random, rows = np.random.default_rng(1), np.arange(len(frames))
    heights, radii, drift = height(frames), np.full(len(frames), radius), np.zeros((len(frames), 3))
    for _ in range(rounds):
        turns = radii[:, None, None] * random.normal(size=(len(frames), trials, 3))
        turns[:, ::2] = 0.3 * turns[:, ::2] + drift[:, None] * random.uniform(0, 2, turns[:, ::2, :1].shape)
        tried = nudged(frames[:, None], turns)
        found = height(tried.reshape(-1, 3, 3)).reshape(len(frames), trials)
        best = found.argmax(axis=1)
        better = found[rows, best] > heights
        frames = np.where(better[:, None, None], tried[rows, best], frames)
        drift = 0.6 * drift + better[:, None] * turns[rows, best]
        heights, radii = np.maximum(heights, found[rows, best]), radii * np.where(better, 0.85, 0.5)
    return frames, heights


def crossland_term(history, ratio):
    return max(0, 3 * ratio - np.sqrt(3)) * pressure(history).max()


def crossland(history, ratio):
    return np.linalg.norm(deviators(about_mid(history.T).T), axis=1).max() + crossland_term(history, ratio)


def sphere_centre(history):
    points = deviators(history)
    middle = points.mean(axis=0)
    size = np.abs(points - middle).max() or 1.0
    points = (points - middle) / size
    inside = {
        "type": "ineq",
        "fun": lambda x: x[9] + 2 * points @ x[:9] - (points**2).sum(axis=1),
        "jac": lambda x: np.column_stack([2 * points, np.ones(len(points))]),
    }
    start = np.append(np.zeros(9), 9.0)
    fit = minimize(
        lambda x: x[:9] @ x[:9] + x[9],
        start,
        jac=lambda x: np.append(2 * x[:9], 1),
        constraints=inside,
        tol=1e-13,
    )
    return middle + size * fit.x[:9]


def crossland_sphere(history, ratio):
    return np.linalg.norm(deviators(history) - sphere_centre(history), axis=1).max() + crossland_term(
        history, ratio
    )


def crossland_chord(history, ratio):
    return pdist(deviators(history)).max() / 2 + crossland_term(history, ratio)


def dang_van_term(history, ratio, floor=-np.inf):
    return max(0, 3 * ratio - 1.5) * np.maximum(pressure(history), floor)


def dang_van(history, ratio, floor=-np.inf):
    def height(frames):
        return (np.abs(about_mid(shear(history, frames))) + dang_van_term(history, ratio, floor)).max(axis=-1)

    return climb(height, distinct(FRAMES, height(FRAMES), 16, 0.97, False), 40, 24)[1].max()


def dang_van_tresca(history, ratio, floor=-np.inf, centre=0.0):
    principal = np.linalg.eigvalsh((np.sqrt(2) * (deviators(history) - centre)).reshape(-1, 3, 3))
    return (np.ptp(principal, axis=1) / 2 + dang_van_term(history, ratio, floor)).max()


def mean_square_on_planes(history, frames, directions):
    angles = np.arange(directions) * np.pi / directions
    both = np.stack([resolve(history, frames[..., 0], frames[..., axis]) for axis in (1, 2)], axis=1)
    both = np.ascontiguousarray(both.transpose(0, 2, 1))
    return ((np.ptp(both @ np.array([np.cos(angles), np.sin(angles)]), axis=1) / 2) ** 2).mean(axis=1)


def papadopoulos_1(history, ratio):
    heights, weights = np.polynomial.legendre.leggauss(56)
    total = 0.0
    for row, (height, weight) in enumerate(zip(heights[28:], weights[28:], strict=True)):
        # Staggered, and turned off the axes, so that the kinks of symmetric histories do not line up with it.
        around = np.arange(96)
        angles = [(around + 0.38 * row) * np.pi / 48, np.full(96, -np.arcsin(height)), 2.4 * around]
        frames = FRAMES[0] @ Rotation.from_euler("ZYX", np.column_stack(angles)).as_matrix()
        total += weight * mean_square_on_planes(history, frames, 16).mean()
    return np.sqrt(5 * total) + crossland_term(history, ratio)


def papadopoulos_2(history, ratio):
    frames = distinct(FRAMES[:1000], mean_square_on_planes(history, FRAMES[:1000], 24), 8, 0.95, True)
    frames, _ = climb(lambda frames: mean_square_on_planes(history, frames, 60), frames, 14, 8, 0.05)
    return (
        np.sqrt(2 * mean_square_on_planes(history, frames, 360).max()) + dang_van_term(history, ratio).max()
    )


def circle_radius(history, frames):
    return smallest_circles(history, frames)[0]


def smallest_circles(history, frames):
    """Try every circle on two or three of a few points, and add the worst outsider until there is none.

    Returns the radii, and the centres as complex numbers.
    """
    points = resolve(history, frames[..., 0], frames[..., 1]) + 1j * resolve(
        history, frames[..., 0], frames[..., 2]
    )
    middles = points.mean(axis=1)
    points, found = points - middles[:, None], 0 * middles
    radii, left = np.zeros(len(points)), np.arange(len(points))
    few, centre = points[:, :1], points[:, :1]
    while len(left):
        few = np.hstack([few, np.take_along_axis(points, np.abs(points - centre).argmax(axis=1)[:, None], 1)])
        centres = [(a + b) / 2 for a, b in combinations(few.T, 2)]
        for a, b, c in combinations(few.T, 3):
            u, v = b - a, c - a
            centres.append(a + (abs(u) ** 2 * v - abs(v) ** 2 * u) / (2j * (u.conj() * v).imag + 1e-200))
        centres = np.array(centres).T
        reach = np.abs(centres[:, :, None] - few[:, None]).max(axis=2)
        centre = np.take_along_axis(centres, reach.argmin(axis=1)[:, None], 1)
        radii[left], found[left] = reach.min(axis=1), centre[:, 0]
        outside = np.abs(points - centre).max(axis=1) > radii[left] * (1 + 1e-10)
        left, points, few, centre = left[outside], points[outside], few[outside], centre[outside]
    return radii, middles + found


def plane_peaks(height, rounds, closely=True):
    """Local maxima over planes; finer looks round the best find the small ones beside it."""
    frames, heights = climb(height, distinct(FRAMES[:2000], height(FRAMES[:2000]), 24, 0.97, True), 16, 12)
    best = distinct(frames, heights, 6, 0.999, True)
    near = nudged(best[:, None], np.random.default_rng(2).normal(0, 0.05, (len(best), 200, 3))).reshape(
        -1, 3, 3
    )
    frames = np.concatenate([best, distinct(near, height(near), 9, 0.9995, True)])
    frames, heights = climb(height, frames, rounds, 12, 0.005)
    if not closely:
        return frames, heights
    best = distinct(frames, heights, 2, 0.999, True)
    near = nudged(best[:, None], np.random.default_rng(3).normal(0, 0.015, (len(best), 300, 3))).reshape(
        -1, 3, 3
    )
    more = climb(height, distinct(near, height(near), 16, 0.99996, True), rounds, 12, 0.0015)
    return np.concatenate([frames, more[0]]), np.concatenate([heights, more[1]])


def findley(history, ratio):
    r = 1 / ratio
    k, limit_over_t = (2 - r) / (2 * np.sqrt(r - 1)), r / (2 * np.sqrt(r - 1))
    _, heights = plane_peaks(
        lambda f: circle_radius(history, f) + k * normal(history, f).max(axis=-1), 10, False
    )
    return heights.max() / limit_over_t


def tied_planes(frames, heights, strictness=1.0):
    """Peaks within 0.01 % of the highest, but for those with a higher one within 2 degrees."""
    close = np.abs(frames[..., 0] @ frames[..., 0].T) > np.cos(0.035 * strictness)
    topped = (close & (heights[:, None] < heights * (1 - 1e-6 / strictness))).any(axis=1)
    # Climbs that end on one peak differ by what they have left to converge.
    same = np.abs(frames[..., 0] @ frames[..., 0].T) > np.cos(1e-3)
    topped |= (same & (heights[:, None] < heights)).any(axis=1)
    return ~topped & (heights >= (1 - 1e-4 / strictness) * heights.max())


def chord_peaks(history, least):
    """The peaks whose circle has a chord as its diameter, and at least that radius: frames and radii.

    They are the planes of the chord's largest shear. A random search can overlook the smallest of them.
    """
    first, second = np.triu_indices(len(history), 1)
    long = pdist(deviators(history)) >= 2 * least
    values, axes = np.linalg.eigh((history[first[long]] - history[second[long]])[:, MATRIX])
    order = np.argsort(-np.ptp(values, axis=1))[:200]
    low, middle, high = axes[order].transpose(2, 0, 1)
    both = (high + low) / np.sqrt(2), (high - low) / np.sqrt(2)
    frames = np.concatenate([np.stack([*pair, middle], axis=-1) for pair in (both, both[::-1])])
    radii = np.tile(np.ptp(values[order], axis=1) / 4, 2)
    peaks = (radii >= least) & (circle_radius(history, frames) < radii * (1 + 1e-9)) if len(radii) else []
    return frames[peaks], radii[peaks]


def rests_on_a_sloping_ring(history, frame, radius):
    """Whether one chord holds the circle, and the planes of that chord's largest shear are no level ring."""
    traction = history[:, MATRIX] @ frame[:, 0]
    lengths = pdist(traction - np.outer(traction @ frame[:, 0], frame[:, 0]))
    first, second = (steps[lengths.argmax()] for steps in np.triu_indices(len(history), 1))
    values = np.linalg.eigvalsh((history[first] - history[second])[MATRIX])
    return lengths.max() > 2 * radius * (1 - 1e-9) and np.diff(values).min() > 1e-4 * np.ptp(values)


def matake(history, ratio):
    """The lowest and highest answers that the edge of the tie rule allows."""
    frames, radii = plane_peaks(lambda frames: circle_radius(history, frames), 50)
    more = chord_peaks(history, 0.9998 * radii.max())
    if len(more[1]):
        # A climb can stall on a chord's nearly level ring, whose only peaks are those just listed.
        kept = [not rests_on_a_sloping_ring(history, *peak) for peak in zip(frames, radii, strict=True)]
        frames, radii = frames[kept], radii[kept]
    frames, radii = np.concatenate([frames, more[0]]), np.concatenate([radii, more[1]])
    values = radii + (2 * ratio - 1) * normal(history, frames).max(axis=-1)
    return tuple(values[tied_planes(frames, radii, strictness)].max() for strictness in (1.1, 0.9))


STRESS_CRITERIA = {
    "crossland": crossland,
    "crossland-sphere": crossland_sphere,
    "crossland-chord": crossland_chord,
    "dang-van": dang_van,
    "dang-van-mod": lambda history, ratio: dang_van(history, ratio, 0.0),
    "dang-van-tresca": dang_van_tresca,
    "dang-van-tresca-mod": lambda history, ratio: dang_van_tresca(history, ratio, 0.0),
    "dang-van-sphere": lambda history, ratio: dang_van_tresca(history, ratio, centre=sphere_centre(history)),
    "dang-van-desimone": lambda history, ratio: max(
        dang_van(history, ratio), 2 * ratio * dang_van(history, 0.0)
    ),
    "papadopoulos-1": papadopoulos_1,
    "papadopoulos-2": papadopoulos_2,
    "findley": findley,
    "matake": matake,
}
