"""The running surface as the nodes show it: its profile across, and whether the paths follow it."""

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from fatigue.loading.rolling.track import Circle
from fatigue.loading.rolling.unrolled_body import Body
from fatigue.loading.vectors import spelt
from readers.field import Floats, Integers


def outermost(position: Floats, depth: Floats, probe: float = np.inf) -> Integers:
    """Return, in order of position, the points that a probe of this tip radius touches from above.

    A parabola lowered on the points touches the lower convex hull of the points lifted by it.
    """
    span = max(float(np.ptp(position)), 1e-12)
    # Nodes of one column differ in position by rounding alone; the shallowest stands for them.
    column = np.rint((position - position.min()) / min(2e-4 * span, 2e-3 * probe))
    order = np.lexsort((depth, column))
    order = order[np.diff(column[order], prepend=-1) != 0]
    x = position[order].tolist()
    y = (depth[order] + position[order] ** 2 / (2 * probe)).tolist()
    hull: list[int] = []
    for new in range(len(order)):
        while len(hull) > 1:
            first, last = hull[-2:]
            if (y[last] - y[first]) * (x[new] - x[first]) < (y[new] - y[first]) * (x[last] - x[first]):
                break
            hull.pop()
        hull.append(new)
    return order[hull]


def outline(position: Floats, depth: Floats, probe: float) -> Integers:
    """Return the points on the surface, into the foot of a flange and without the body's side faces."""
    touched = outermost(position, depth, probe)
    steep = np.flatnonzero(abs(np.diff(depth[touched])) > np.diff(position[touched]) / 2)
    # A wide probe hangs on the top of a wall, so a sharper one goes over the steep stretches again.
    for first, last in zip(touched[steep], touched[steep + 1], strict=True):
        between = np.flatnonzero((position >= position[first]) & (position <= position[last]))
        touched = np.union1d(touched, between[outermost(position[between], depth[between], probe / 100)])
    # Points a rounding error apart would give the surface any slope at all.
    apart: list[int] = []
    for point in touched[np.argsort(depth[touched], kind="stable")]:
        if abs(position[apart] - position[point]).min(initial=np.inf) > probe / 100:
            apart.append(point)
    touched = np.array(apart)[np.argsort(position[apart])]
    gentle = np.flatnonzero(abs(np.diff(depth[touched])) < 3 * np.diff(position[touched]))
    return touched[gentle[0] : gentle[-1] + 2] if len(gentle) else touched


def departure(travel: Floats, depth: Floats) -> tuple[float, float]:
    """Return how far the surface of a strip of nodes leaves depth 0, and at what travel."""
    hull = outermost(travel, depth)
    # The hull's ends may be the sector's cut faces, so only its middle shows a surface falling away.
    at = np.array([travel.min() / 2, travel.max() / 2, travel[depth.argmin()]])
    off = abs(np.append(np.interp(at[:2], travel[hull], depth[hull]), depth.min()))
    return float(off.max()), float(at[off.argmax()])


def centre_hint(body: Body) -> str:
    """Return a sentence that names the centre of the model's round outline, if that is another one."""
    track = body.track
    if not isinstance(track, Circle):
        return ""
    axes = track.axes[::2]
    flat = (track.to_model(body.points) - track.centre) @ axes.T
    try:
        outline = flat[ConvexHull(flat).vertices]
    except QhullError:
        return ""
    circle = _best_circle(outline)
    if circle is None or np.linalg.norm(circle[0]) < 1e-4 * circle[1]:
        return ""
    centre = spelt(track.centre + circle[0] @ axes, 10 * circle[1])
    return f" The model's outline is a circle with its centre at {centre}."


def _best_circle(outline: Floats) -> tuple[Floats, float] | None:
    """Fit a circle to the outline, dropping the corners that are not on it."""
    fewest = max(8, len(outline) // 2)
    while len(outline) >= fewest:
        design = np.column_stack([2 * outline, np.ones(len(outline))])
        centre = np.linalg.lstsq(design, (outline**2).sum(axis=1))[0][:2]
        radii = np.linalg.norm(outline - centre, axis=1)
        miss = abs(radii - np.median(radii))
        if miss.max() < 2e-5 * radii.mean():
            return centre, float(radii.mean())
        outline = outline[miss < 0.8 * miss.max()]
    return None
