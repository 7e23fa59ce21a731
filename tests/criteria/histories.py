"""Seeded families of (points, steps, 6) stress histories, chosen to be hard for a plane search."""

import numpy as np
from scipy.spatial.transform import Rotation

from fatigue.criteria.values import Constants

MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]
ROWS, COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def constants(points=1, bending=549.0, torsion=370.0, modulus=217_000.0, poisson=0.3, beta=1.5):
    return Constants(*(np.full(points, value) for value in (bending, torsion, modulus, poisson, beta)))


def rotate(stress, random):
    """Turn each history by a random rotation of its own."""
    turn = Rotation.random(len(stress), random).as_matrix()[:, None]
    return np.ascontiguousarray((turn @ stress[..., MATRIX] @ turn.swapaxes(-1, -2))[..., ROWS, COLUMNS])


def specimen(sigma_a=0.0, tau_a=0.0, sigma_m=0.0, tau_m=0.0, phase=0.0, steps=360):
    angle = np.arange(steps) * 2 * np.pi / steps
    stress = np.zeros((1, steps, 6))
    stress[0, :, 0] = sigma_m + sigma_a * np.sin(angle)
    stress[0, :, 3] = tau_m + tau_a * np.sin(angle - np.radians(phase))
    return stress


def harmonics(random, points, steps=64, count=2):
    """A mean plus harmonics, with a random amplitude and phase for each component."""
    angle = np.arange(steps)[:, None] * 2 * np.pi / steps
    stress = np.repeat(random.normal(0, 50, (points, 1, 6)), steps, axis=1)
    for order in range(1, count + 1):
        phase = random.uniform(0, 2 * np.pi, (points, 1, 6))
        stress += random.normal(0, 100, (points, 1, 6)) * np.sin(order * angle + phase)
    return stress


def many_harmonics(random, points):
    return harmonics(random, points, count=9)


def long_harmonics(random, points):
    return harmonics(random, points, steps=1000)


def random_walk(random, points, steps=64):
    return random.normal(0, 30, (points, steps, 6)).cumsum(axis=1)


def few_steps(random, points):
    """Two to six states, padded to six by repeating the last."""
    last = random.integers(1, 6, (points, 1, 1))
    return np.take_along_axis(
        random.normal(0, 100, (points, 6, 6)), np.minimum(np.arange(6)[:, None], last), 1
    )


def near_ties(random, points):
    """Eight reversed shears on unrelated planes, within 1 % of each other."""
    shears = np.zeros((points * 8, 1, 6))
    shears[:, 0, 3] = random.uniform(99, 100, points * 8)
    shears = rotate(shears, random).reshape(points, 8, 6)
    pressure = random.normal(0, 1, (points, 16, 1)) * [1, 1, 1, 0, 0, 0]
    return np.concatenate([shears, -shears], axis=1) + pressure


def large_mean(random, points):
    """A mean 10 to 10,000 times the amplitude; half of the means are uniaxial."""
    mean = random.normal(0, 500, (points, 1, 6))
    mean[::2, :, 1:] = 0
    return rotate(mean, random) + harmonics(random, points) * 10 ** random.uniform(-3.5, -0.5, (points, 1, 1))


def nearly_uniaxial(random, points):
    """A uniaxial cycle, whose critical planes form a ring, disturbed by 0.3 to 30 %."""
    noise = harmonics(random, points) * 10 ** random.uniform(-2.5, -0.5, (points, 1, 1))
    return rotate(specimen(300, steps=64) + noise, random)


def swinging_pressure(random, points):
    """A hydrostatic swing larger than the shear, so that Dang Van's instant is far from the shear's peak."""
    return harmonics(random, points) + harmonics(random, points, count=3)[..., :1] * [4, 4, 4, 0, 0, 0]


def plane_stress(random, points):
    """As on a free surface; the symmetry puts saddles in the way."""
    return harmonics(random, points) * [1, 1, 0, 1, 0, 0]


def plane_strain(random, points):
    """A walk with a fixed principal axis, whose stress is from a third to ten times as large as the rest."""
    stress = random_walk(random, points, 37) * [1, 1, 1, 1, 0, 0]
    stress[..., 2] *= 10 ** random.uniform(-0.5, 1, (points, 1))
    return stress


def plane_few_steps(random, points):
    """Sharp corners, with y as a fixed principal axis."""
    return few_steps(random, points) * [1, 1, 1, 0, 0, 1]


def rolling_line(random, points, steps=64, depths=(0.02, 2.0)):
    """A Hertz line contact with sliding friction passing over points at random depths (McEwen's formulas)."""
    x = np.sinh(np.linspace(-3.5, 3.5, steps) + random.uniform(-0.05, 0.05, (points, 1)))
    z = random.uniform(*depths, (points, 1))
    friction = random.uniform(0, 0.3, (points, 1)) * random.integers(0, 2, (points, 1))
    root = np.sqrt(1 + (z + 1j * x) ** 2)
    m, n = root.real, root.imag
    ratio, twist = (z**2 + n**2) / (m**2 + n**2), (m**2 - z**2) / (m**2 + n**2)
    along, down, shear = 2 * z - m * (1 + ratio), -m * (1 - ratio), -n * twist
    stress = np.zeros((points, steps, 6))
    stress[..., 0] = along + friction * (n * (2 + twist) - 2 * x)
    stress[..., 2] = down + friction * shear
    stress[..., 5] = shear + friction * along
    stress[..., 1] = 0.3 * (stress[..., 0] + stress[..., 2])
    return 1000 * stress


def rolling_point(random, points, steps=200):
    """A point load passing beside and above each point (Boussinesq), which stirs all six components."""
    x = np.sinh(np.linspace(-3.5, 3.5, steps)) + np.zeros((points, 1))
    y, z = random.uniform(0, 1.5, (points, 1)) + 0 * x, random.uniform(0.3, 1.5, (points, 1)) + 0 * x
    place = np.stack([x, y, z], axis=-1)
    distance = np.linalg.norm(place, axis=-1)
    stress = -3 * (z / distance**5)[..., None] * place[..., ROWS] * place[..., COLUMNS]
    radial, hoop = 1 / (distance * (distance + z)), z / distance**3 - 1 / (distance * (distance + z))
    share = 0.4 * (radial - hoop) / (x**2 + y**2)
    stress[..., 0] += 0.4 * hoop + share * x**2
    stress[..., 1] += 0.4 * hoop + share * y**2
    stress[..., 3] += share * x * y
    return 300 * stress


def noisy_cycles(random, points, steps=1000, noise=(0.5, 0, 0, 0.5, 0, 0)):
    """Bending and torsion a quarter period apart, as measured: 36.3 steps a cycle, and noise in MPa."""
    angle = np.arange(steps)[:, None] * 2 * np.pi / 36.3
    stress = np.sin(angle) * [300, 0, 0, 0, 0, 0] + np.cos(angle) * [0, 0, 0, 150, 0, 0]
    return stress + random.normal(size=(points, steps, 6)) * noise


def repeated(random, cycles, steps, noise=0.5):
    """The given cycles over and over, with noise in all six components."""
    return cycles[:, np.arange(steps) % cycles.shape[1]] + random.normal(0, noise, (len(cycles), steps, 6))


def long_noisy(random, points):
    """Eleven noisy cycles of two harmonics, which is long enough for the searches to shortlist its steps."""
    return repeated(random, harmonics(random, points), 704)


FAMILIES = {
    family.__name__: family
    for family in (
        harmonics,
        many_harmonics,
        long_harmonics,
        random_walk,
        few_steps,
        near_ties,
        large_mean,
        nearly_uniaxial,
        swinging_pressure,
        plane_stress,
        plane_strain,
        plane_few_steps,
        rolling_line,
        rolling_point,
        long_noisy,
    )
}
