"""CAIM's mean over all planes, with an estimate of its error."""

from functools import cache
from itertools import permutations, product
from pathlib import Path

import numpy as np

from fatigue.kernels.compiler.decorators import kernel
from fatigue.kernels.compiler.lanes import WIDTH, root, spread, total
from fatigue.kernels.compiler.vectors import Array, cell, cells, columns, plus, put, scaled
from fatigue.kernels.geometry.paths import Paths, scratch
from fatigue.kernels.searches.mean_stress_planes import cycle_at, on_planes
from readers.field import Floats, Integers

# The degrees of the rules, with 151 to 22,500 planes. The error falls with the square of the degree.
ORDERS = np.array([29, 41, 59, 89, 131, 299])
_LAST_OF_LEBEDEV = 131
LEBEDEV = Path(__file__).with_name("lebedev.csv")
# Rows of a rule, after the five of its null rules.
_NORMAL, _WEIGHT = 5, 8


def plane_mean(paths: Paths, frames: Floats, points: Integers, weights: Floats, order: int) -> Floats:
    """Return the mean of c Ca Cm + d Na Nm at `points` and its likely error, (2, points), in each one's unit.

    `weights` is (2, all points): c and d.
    """
    means = np.empty((2, len(points)))
    work = scratch(6, 2), scratch(paths.tables.shape[2], 2 * WIDTH)
    # Where two steps hold a circle, its centre may be off by the root of the tolerance of Ca^2.
    tolerance = max(1e-4 * (ORDERS[0] / order) ** 4, 1e-6)
    _integrate(paths.tables, frames, points, weights, _rule(order), tolerance, *work, means)
    return means


@cache
def _lebedev() -> Floats:
    return np.loadtxt(LEBEDEV, delimiter=",")


def _on_sphere(order: int) -> tuple[Floats, Floats]:
    """Return (3, n) normals and their weights: Lebedev's rule, or beyond it Gauss's rule on rings."""
    if order <= _LAST_OF_LEBEDEV:
        rows = _lebedev()[_lebedev()[:, 0] == order]
        signs = np.array(list(product((1, -1), repeat=3)))
        places = rows[:, 2:][:, list(permutations(range(3)))].reshape(-1, 6, 1, 3) * signs + 0.0
        normals, first = np.unique(places.reshape(-1, 3), axis=0, return_index=True)
        return normals.T, rows[first // 48, 1]
    heights, weights = np.polynomial.legendre.leggauss((order + 1) // 2)
    height, angle = np.meshgrid(heights, np.linspace(0, 2 * np.pi, order + 1, endpoint=False))
    normals = np.array(
        [np.sqrt(1 - height**2) * np.cos(angle), np.sqrt(1 - height**2) * np.sin(angle), height]
    )
    return normals.reshape(3, -1), np.tile(weights * 2 * np.pi / (order + 1), order + 1)


def _rotation(turn: Floats) -> Floats:
    """The matrix that turns about a vector by its length in radians. SciPy's would take long to import."""
    angle = np.linalg.norm(turn)
    swing = np.cross(np.eye(3), turn / angle)
    return np.eye(3) + np.sin(angle) * swing + (1 - np.cos(angle)) * swing @ swing


@cache
def _rule(order: int) -> Array:
    """A table with one plane a column.

    A null rule measures the integrand's ripple at half the rule's degree, which foretells the error.
    """
    normals, weights = _on_sphere(order)
    # Turned off the axes, so that the kinks of a plane stress do not follow the rule's own symmetries.
    normals = _rotation(np.array([0.3, 0.5, 0.7])) @ normals
    normals, weights = normals[:, normals[2] > 0], weights[normals[2] > 0]
    axes = np.array(
        [_rotation(turns * np.array([0.9, -0.7, 0.2])) @ [0.6, 0.0, 0.8] for turns in range(1, 6)]
    )
    degree = order // 4 * 2
    null = np.sqrt(2 * degree + 1) * np.polynomial.Legendre.basis(degree)(axes @ normals) * weights
    half = np.vstack([null / (2 * np.pi), normals, weights / (2 * np.pi)])
    padding = np.zeros((len(half), -half.shape[1] % WIDTH))
    padding[_NORMAL] = 1.0
    return np.hstack([half, padding]).astype(np.float32, order="C")


@kernel
def _integrate(
    tables: Array,
    frames: Array,
    points: Array,
    weights: Array,
    rule: Array,
    tolerance: float,
    spare: Array,
    shear: Array,
    means: Array,
) -> None:
    for index in range(len(points)):
        point = points[index]
        cycle = cycle_at(tables, frames, point, spare)
        mean, ripples = spread(0.0), scaled(columns(rule, 0), 0.0)
        for start in range(0, rule.shape[1], WIDTH):
            square, centre, amplitude, mid = on_planes(
                cycle, columns(rule[_NORMAL - 2 :], start)[2:], tolerance, shear
            )
            term = cell(weights, 0, point) * root(square * centre) + cell(weights, 1, point) * amplitude * mid
            mean, ripples = (
                mean + cells(rule, _WEIGHT, start) * term,
                plus(ripples, term, columns(rule, start)),
            )
        ripple = 0.0
        for sums in ripples:
            ripple += total(sums) ** 2
        put(means, 0, index, (total(mean), root(ripple / 5.0)))
