"""Whether a new contact keeps its shape: its peak pressure against first yield and the shakedown limit.

Residual stress from the first passes can protect every component but the orthogonal shear, which no residual
stress of steady rolling can offset. So the material flows in every pass once that shear exceeds the yield
strength in shear, k (K. L. Johnson, "A graphical approach to shakedown in rolling contact", 1990). In free
rolling, that happens at a peak pressure of 4.0 k in line contact and 4.7 k in circular contact. Nor can any
residual stress keep a range of twice the yield strength elastic, which limits a narrow contact.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from fatigue.analysis.limits import limits_at_points
from fatigue.checks.wheel.state import State
from fatigue.materials import Material
from fatigue.materials.layers import Body, HardenedLayer, plain_materials

# Assumed where a material gives no yield strength. Steels lie between about 0.55 and 0.85.
YIELD_PER_TENSILE = 0.7


@dataclass(frozen=True)
class Yielding:
    """Pressures in MPa, for the load nearest to the shakedown limit and the weaker of wheel and rail.

    `load` is the name of that load. `yields` tells whether any load, with the residual stress, causes yield.
    """

    peak_pressure: float
    first_yield: float
    shakedown: float
    is_estimate: bool
    load: str
    yields: bool

    @property
    def flows(self) -> bool:
        return self.peak_pressure > self.shakedown


def yielding(state: State) -> Yielding:
    from fatigue.kernels.geometry.von_mises import peak_von_mises

    wheel = state.wheel
    materials: Body | dict[str, Body] = _with_yield(wheel.body)
    if wheel.rail_material is not None:
        materials = {"wheel": _with_yield(wheel.body), "rail": _with_yield(wheel.rail_material)}
    strength = limits_at_points(state.fields[0], materials, 1.0).static_strength
    is_estimate = not all(steel.yield_strength for steel in plain_materials(wheel.setup_with_rail.material))
    found = []
    for load, field in zip(wheel.loads, state.fields, strict=True):
        stress, pressure = np.ascontiguousarray(field.stress[:]), wheel.contact(load).peak_pressure
        use = float((peak_von_mises(stress) / strength).max())
        shear_use = math.sqrt(3) * float((np.abs(stress[..., 5]).max(axis=1) / strength).max())
        shakedown = pressure / max(shear_use, use / 2)
        found.append(Yielding(pressure, pressure / use, shakedown, is_estimate, load.name, use > 1))
    # Traction brings a load nearer to the shakedown limit, so another load may be the first to yield.
    yields = any(one.yields for one in found) or any(
        (result.peak_von_mises > strength).any() for result in state.results
    )
    return replace(max(found, key=lambda one: one.peak_pressure / one.shakedown), yields=yields)


def _with_yield(body: Body) -> Body:
    def filled(steel: Material) -> Material:
        return replace(
            steel, yield_strength=steel.yield_strength or YIELD_PER_TENSILE * steel.assumed_tensile_strength
        )

    if isinstance(body, Material):
        return filled(body)
    if isinstance(body, HardenedLayer):
        return replace(body, case=filled(body.case), core=filled(body.core))
    return replace(body, core=filled(body.core))
