"""An evaluation that leaves regions out, and judges the surface by the stress below it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from fatigue.analysis.counting.plan import plan_count
from fatigue.analysis.hot_spots.cautions import below_the_surface, notch_cautions
from fatigue.analysis.hot_spots.notch import Notch
from fatigue.analysis.hot_spots.severity import inverse_safety_factor
from fatigue.analysis.notches.distance import distances, unused_distances
from fatigue.analysis.notches.layers import Places, is_profile, layer_depth, residual_at
from fatigue.analysis.notches.left_out import kept_points
from fatigue.analysis.places import where
from fatigue.analysis.refusals import criterion_ids
from fatigue.analysis.result import Result
from fatigue.analysis.setup import Setup
from fatigue.analysis.verdict import deciding_criteria
from fatigue.loading.section import RollingField
from fatigue.mesh.model import Model
from readers.errors import InputError
from readers.field import Floats, StressField

# The last argument is the depth at which a hardened layer is read, if the field's own mesh cannot tell it.
Evaluate = Callable[[StressField, Setup, Floats | None], Result]


def judge(field: StressField, setup: Setup, evaluate: Evaluate) -> Result:
    """Return the result that the setup asks for. `evaluate` takes every point at face value."""
    length, source = distances(field, setup)
    kept, remarks = kept_points(field, setup.exclude) if setup.exclude else (None, [])
    model = Model(field, kept)
    obstacle = _obstacle(model) if length.any() else ""
    if obstacle and setup.critical_distance:
        raise InputError(f"--critical-distance cannot be applied. {obstacle}")
    # A variant that is made from the result's field and setup must not apply either of them again.
    plain = replace(setup, critical_distance=0, exclude=None) if length.any() or setup.exclude else setup
    if length.any() and not obstacle:
        result = _below_surface(model, plain, evaluate, length, source)
    else:
        result = _at_face_value(model, plain, evaluate)
    # A specimen or a computed contact has no notch, so there is nothing to miss.
    if not isinstance(field, RollingField) and (field.sources or field.mesh):
        if obstacle:
            result.warnings.append(f"The material's critical distance was not applied. {obstacle}")
        result.warnings += [*unused_distances(setup), *below_the_surface(field)]
    result.warnings += remarks
    return result


def _obstacle(model: Model) -> str:
    """Return why a critical distance cannot be applied, and what to do about it; or nothing."""
    if isinstance(model.field, RollingField):
        return "It is meant for notches and fretting edges, and not for rolling contact."
    if model.field.mesh is None or model.surface is None:
        return (
            "It needs stresses at nodes together with the elements. Use a results file that holds the mesh, "
            "or give the solver's input deck as a further file."
        )
    if model.surface.kind == "shell":
        return (
            "A shell model has no stresses below its surface. Model the notch with solid or plane elements."
        )
    return ""


def _at_face_value(model: Model, setup: Setup, evaluate: Evaluate) -> Result:
    if model.kept is None:
        return evaluate(model.field, setup, None)
    return _at_places(model, setup, evaluate, Places.unmoved(model.field.point_count))


def _below_surface(model: Model, setup: Setup, evaluate: Evaluate, length: Floats, source: str) -> Result:
    from fatigue.analysis.notches.probes import probe_places

    peak = _peaks(model, setup, evaluate)
    # The probes are ranked by the load alone. A surface layer must not draw them along another face.
    loaded = (
        _peaks(model, replace(setup, residual=None, checkpoint=None), evaluate)
        if is_profile(setup.residual)
        else peak
    )
    stress = inverse_safety_factor(loaded) * loaded.limits.torsion / loaded.limits.torsion.max()
    places = probe_places(model, length, model.spread(stress))
    result = _at_places(model, setup, evaluate, places)
    kept = slice(None) if model.kept is None else model.kept
    result.notch = Notch(
        length=length[kept],
        source=source,
        relieved=places.below[kept] >= 0,
        peak_utilisation=inverse_safety_factor(peak),
        peaks={
            name: (float(each.safety_factor[each.hot_spot]), float(each.equivalent_stress[each.hot_spot]))
            for name, each in peak.items()
        },
        peak_safety_factor=peak.verdict.safety_factor,
    )
    result.warnings += [*_yielding(peak), *notch_cautions(result.hot_spots, result.notch)]
    return result


def _peaks(model: Model, setup: Setup, evaluate: Evaluate) -> Result:
    """Return the verdict at face value. It is not screened, because a bound could choose the wrong probe."""
    named = [*criterion_ids(setup.criteria), *criterion_ids(setup.verdict or setup.criteria)]
    if "all" not in named:
        setup = replace(setup, criteria=deciding_criteria(list(dict.fromkeys(named)), model.field, setup))
    if setup.count is not None:
        # Of a long recording, only the few steps that can be an extreme are needed.
        model = Model(
            plan_count(model.field, setup, tuple(criterion_ids(setup.criteria))).outline, model.kept
        )
    checkpoint = setup.checkpoint and setup.checkpoint / "face-value"
    setup = replace(setup, life=False, count=None, screen=False, checkpoint=checkpoint)
    return _at_face_value(model, setup, evaluate)


def _yielding(peak: Result) -> Iterator[str]:
    """The result's own test of yielding sees only the lower stresses at L/2."""
    share = np.nan_to_num(peak.peak_von_mises / peak.limits.static_strength)
    if share[worst := int(share.argmax())] > 1:
        yield (
            f"Without the critical distance, the von Mises stress reaches {peak.peak_von_mises[worst]:.4g} "
            f"MPa against a static strength of {peak.limits.static_strength[worst]:.4g} MPa "
            f"({where(peak.field, worst)}). The critical distance gives no allowance for yielding, so check "
            "the static strength separately."
        )


def _at_places(model: Model, setup: Setup, evaluate: Evaluate, places: Places) -> Result:
    """Evaluate the kept points. Depths are measured in the whole model, because a cut is not a surface."""
    from fatigue.analysis.notches.mixing import mixed_field

    whole, kept = model.field, slice(None) if model.kept is None else model.kept
    depth = layer_depth(whole, setup.material, places)
    if setup.residual is not None:
        setup = replace(setup, residual=residual_at(whole, setup.residual, places)[kept])
    field = mixed_field(whole, model.kept, places.weights[kept])
    if isinstance(setup.material, Mapping) and whole.parts is not None:
        gone = set(np.unique(whole.parts)) - set(np.unique(np.asarray(field.parts)))
        setup = replace(
            setup, material={part: own for part, own in setup.material.items() if part not in gone}
        )
    result = evaluate(field, setup, None if depth is None else depth[kept])
    result.model = model
    return result
