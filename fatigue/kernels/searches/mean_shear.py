"""The mean square of the shear amplitude over all frames, by a fixed rule of 1920 frames.

A path with a fixed axis (see `paths.fixed_axis`) has only three components, and needs only 320 probes.
"""

import inspect
from functools import cache
from pathlib import Path

import numpy as np

from fatigue.kernels.compiler.decorators import inline, inner, kernel
from fatigue.kernels.compiler.lanes import WIDTH, Lanes, spread, total
from fatigue.kernels.compiler.twins import (
    PRODUCT,
    add,
    no_ends,
    pack,
    pack_all,
    products,
    subtract,
    unpack,
    widened,
)
from fatigue.kernels.compiler.vectors import Array, Vector, cells, column, columns, dot, plus, put
from fatigue.kernels.geometry.paths import RADIUS, Paths, fixed_axis, scratch
from fatigue.kernels.geometry.tensors import ZERO, parts_about, probe
from fatigue.kernels.geometry.thinning import thinned
from readers.field import Floats

ORBITS = Path(__file__).with_name("orbits.csv")
# In radii. Few frames lose that much amplitude, and their mean loses far less.
_THINNING = 4e-4
# The rule about an axis has rings of probes on either side, each with this many in a half turn.
_RINGS, _ON_RING = 10, 16


def mean_square_amplitude(paths: Paths) -> Floats:
    """Return the mean of tau_a^2 over all planes and directions, (points,) MPa^2."""
    means = np.empty(len(paths.counts))
    _integrate(
        paths.tables, paths.counts, _rule(), _rule_about_axis(), scratch(*paths.tables.shape[1:]), means
    )
    return means * paths.origins[:, RADIUS, 0] ** 2


def icosahedral_rotations() -> Floats:
    """Return the group as (4, 15, 3, 3); along the first axis they differ by half turns about x, y and z."""
    golden = (1 + 5**0.5) / 2
    fifth = np.array([[1, -golden, golden - 1], [golden, golden - 1, -1], [golden - 1, 1, golden]]) / 2
    third = np.roll(np.eye(3), 1, axis=0)
    power = np.linalg.matrix_power
    fifteen = np.array([power(third, i) @ power(fifth, j) for i in range(3) for j in range(5)])
    return np.array(
        [np.diag(signs) @ fifteen for signs in ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))]
    )


def probes_of(frames: Floats) -> Floats:
    """Return the (..., 5) probes of (..., 3, 2) frames."""
    normal, direction = np.moveaxis(frames, (-1, -2), (0, 1))
    return np.stack(inspect.unwrap(probe)(normal, direction), axis=-1)


@cache
def _rule() -> Array:
    """A table of probes, with weights in row 5. Each stands also for its half turns about x, y and z."""
    orbits = np.loadtxt(ORBITS, delimiter=",")
    probes = probes_of(icosahedral_rotations()[0] @ orbits[:, 1:].reshape(-1, 1, 3, 2)).reshape(-1, 5)
    return np.vstack([probes.T, np.repeat(orbits[:, 0] / 60, 15)]).astype(np.float32, order="C")


def _gauss_rule(places: Floats, weights: Floats, count: int) -> tuple[Floats, Floats]:
    """Return the places and weights of Gauss's rule for a distribution that is given by many samples."""
    powers = np.polynomial.legendre.legvander(2 * places - 1, count - 1)
    basis = np.linalg.qr(np.sqrt(weights)[:, None] * powers)[0]
    nodes, vectors = np.linalg.eigh(basis.T @ (places[:, None] * basis))
    return nodes, vectors[0] ** 2 * weights.sum()


@cache
def _rule_about_axis() -> Array:
    """A table of probes for `parts_about`, with weights in row 4. Each stands also for its mirror image.

    With n and s the components of normal and direction along the axis, a frame takes n s times the axial
    stress difference, and sqrt((1 - n^2)(1 - s^2)) times a shear across the axis, at any angle alike.
    """
    nodes, weights = np.polynomial.legendre.leggauss(32)
    n = (nodes[:, None] + 1) / 2
    s = np.sqrt(1 - n**2) * np.cos(np.pi / 4 * (nodes + 1))
    across = np.sqrt((1 - n**2) * (1 - s**2))
    slopes, shares = _gauss_rule(
        (n * s / across).ravel(), (np.outer(weights, weights) / 4 * across**2).ravel(), _RINGS
    )
    # Each ring is turned by another share of its spacing, so that a kink does not meet them all alike.
    angles = np.pi / _ON_RING * (np.arange(_ON_RING) + (2**0.5 * np.arange(_RINGS)[:, None] + 0.2) % 1)
    slopes, shares = np.repeat(3**0.5 * slopes, _ON_RING), np.repeat(shares / (2 * _ON_RING), _ON_RING)
    probes = np.array([np.cos(angles).ravel(), np.sin(angles).ravel(), slopes]) / np.sqrt(1 + slopes**2)
    return np.vstack([probes, 0 * slopes, shares * (1 + slopes**2)]).astype(np.float32, order="C")


@inline
def _squares(ends: Vector) -> Vector:
    """The sum of the two squared ranges, for the first and the second frame of each lane."""
    (a, b), (c, d), (e, f), (g, h) = unpack(ends[0]), unpack(ends[1]), unpack(ends[2]), unpack(ends[3])
    return dot((a - c, e - g), (a - c, e - g)), dot((b - d, f - h), (b - d, f - h))


@inner
def _four_turns(m: Vector, path: Array, count: int) -> Vector:
    """A half turn only changes the signs of two shear components, so four frames share their terms."""
    ends = others = no_ends()
    for step in range(count):
        a, b, xy, yz, xz = products(m, path, step)
        ends = widened(ends, add(add(a, b), xy), add(yz, xz))
        others = widened(others, subtract(add(a, b), xy), subtract(yz, xz))
    return plus(_squares(ends), 1.0, _squares(others))


@inner
def _in_space(path: Array, count: int, rule: Array, spare: Array) -> Lanes:
    for start in range(0, count, WIDTH):
        put(spare, 0, start, pack_all(columns(path, start), columns(path, start)))
    weighted = spread(0.0)
    for start in range(0, rule.shape[1], 2 * WIDTH):
        squares = _four_turns(pack_all(columns(rule, start), columns(rule, start + WIDTH)), spare, count)
        weighted += dot((cells(rule, 5, start), cells(rule, 5, start + WIDTH)), squares)
    return weighted


@inner
def _about_axis(path: Array, count: int, axis: int, rule: Array, spare: Array) -> Lanes:
    for start in range(0, count, WIDTH):
        a, b, c = parts_about(columns(path, start), axis)
        put(spare, 0, start, (pack(a, a), pack(b, b), pack(c, c)))
    weighted = spread(0.0)
    for start in range(0, rule.shape[1], 2 * WIDTH):
        m, ends = pack_all(columns(rule, start), columns(rule, start + WIDTH)), no_ends()
        for step in range(count):
            a, b, c = products(m, spare, step)[:3]
            ends = widened(ends, add(a, b), c)
        weighted += dot((cells(rule, 4, start), cells(rule, 4, start + WIDTH)), _squares(ends))
    return weighted


@kernel
def _integrate(
    tables: Array, counts: Array, rule: Array, axial_rule: Array, spare: Array, means: Array
) -> None:
    for point in range(len(tables)):
        path, count = thinned(tables[point], counts[point], _THINNING, spare)
        if count <= 2:
            chord = plus(column(path, 0), -1.0, column(path, count - 1))
            means[point] = dot(chord, chord) / 20
            continue
        axis = fixed_axis(tables[point], counts[point], ZERO)
        weighted = (
            _in_space(path, count, rule, spare)
            if axis < 0
            else _about_axis(path, count, axis, axial_rule, spare)
        )
        means[point] = total(weighted) / (4 * PRODUCT**2)
