"""The one table of criteria. Importing it does not import numba."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from fatigue.criteria import crossland, dang_van, lagoda_macha, mean_stress, normal_stress, papadopoulos
from fatigue.criteria.shared_work import Chunk
from fatigue.criteria.values import Constants, Values
from readers.errors import InputError, suggest
from readers.field import Floats

SMALLEST_PLANE_STEP = 0.5
LARGEST_PLANE_STEP = 45.0


@dataclass(frozen=True)
class Criterion:
    """One row of the table.

    Attributes
    ----------
    id : the name users type.
    title : the name in reports.
    label : the short name, as in Romanowicz (2009) where he has one.
    description : the definition in one line.
    formula : computes the criterion for a chunk.
    uses_strain : whether strain from the input is used when there is any.
    part_names : what the two parts of the equivalent stress are, which are stored as `shear_part` and
        `hydrostatic_part`.
    note : a caution for reports, or "".
    applies : given constants, returns why the criterion cannot be used with them, or None if it can.
    """

    id: str
    title: str
    label: str
    description: str
    formula: Callable[[Chunk], Values]
    uses_strain: bool = False
    part_names: tuple[str, str] = ("shear stress", "hydrostatic stress")
    note: str = ""
    applies: Callable[[Constants], str | None] = lambda constants: None


_SOFT_STEEL = "Romanowicz (2009) finds it unsuited to steels with t/f below 0.6."
_CREDITS_COMPRESSION = "Compression lowers it; Romanowicz (2009) finds that unsafe in rolling contact."
_TOO_SEVERE = "Romanowicz (2009) finds it too severe in rolling contact."
_ENERGY = (
    "It is 0 where heavy compression keeps the energy at or below zero, and it jumps where the critical "
    "plane changes: do not judge rolling contact by it alone."
)
_ENERGIES = ("shear energy", "normal energy")
_ON_A_PLANE = ("shear stress", "normal stress")

_ROWS = (
    Criterion(
        "crossland",
        "Crossland",
        "C",
        "Largest √J2 about the mid value of each component, plus the peak hydrostatic stress",
        crossland.about_mid_components,
        note=f"It depends on the axes of the stress components. {_SOFT_STEEL}",
    ),
    Criterion(
        "crossland-sphere",
        "Crossland, smallest sphere",
        "Cs",
        "Radius of the smallest sphere around the deviatoric path, plus the peak hydrostatic stress",
        crossland.smallest_sphere,
    ),
    Criterion(
        "crossland-chord",
        "Crossland, longest chord",
        "Cc",
        "Half the longest chord of the deviatoric path, plus the peak hydrostatic stress",
        crossland.longest_chord,
    ),
    Criterion(
        "dang-van",
        "Dang Van",
        "DV1",
        "Worst instant of resolved shear about its mid value plus hydrostatic stress",
        dang_van.on_planes,
        note=_CREDITS_COMPRESSION,
    ),
    Criterion(
        "dang-van-mod",
        "Dang Van, modified",
        "DVmod",
        "Dang Van with no credit for hydrostatic compression",
        dang_van.without_compression,
    ),
    Criterion(
        "dang-van-tresca",
        "Dang Van, Tresca",
        "DV2",
        "Worst instant of Tresca shear, with no mean removed, plus hydrostatic stress",
        dang_van.tresca,
        note=_CREDITS_COMPRESSION,
    ),
    Criterion(
        "dang-van-tresca-mod",
        "Dang Van, Tresca, modified",
        "DV2mod",
        "Dang Van's Tresca form with no credit for hydrostatic compression",
        partial(dang_van.tresca, tension_only=True),
        note=_TOO_SEVERE,
    ),
    Criterion(
        "dang-van-sphere",
        "Dang Van, smallest sphere",
        "DVs",
        "Worst instant of Tresca shear about the centre of the smallest sphere plus hydrostatic stress",
        dang_van.about_sphere_centre,
        note="Compression lowers it, as it does the other unmodified Dang Van forms.",
    ),
    Criterion(
        "dang-van-desimone",
        "Dang Van, Desimone's limit",
        "DVD",
        "Dang Van, with the shear amplitude also limited to half the bending limit",
        dang_van.desimone,
        note="It is more severe than the torsion test for steels with t/f above 0.5.",
    ),
    Criterion(
        "papadopoulos-1",
        "Papadopoulos 1",
        "P1",
        "Root mean square of the shear amplitude over all planes, plus the peak hydrostatic stress",
        papadopoulos.over_all_planes,
        note=f"{_TOO_SEVERE} He also finds it unsuited to steels with t/f below 0.6.",
    ),
    Criterion(
        "papadopoulos-2",
        "Papadopoulos 2",
        "P2",
        "Root mean square of the shear amplitude on the worst plane, plus the peak hydrostatic stress",
        papadopoulos.on_worst_plane,
    ),
    Criterion(
        "lagoda-macha",
        "Łagoda-Macha",
        "E2",
        "Shear and normal strain energy density on the plane of the largest shear energy",
        lagoda_macha.on_shear_plane,
        uses_strain=True,
        part_names=_ENERGIES,
        note=_ENERGY,
    ),
    Criterion(
        "lagoda-macha-instant",
        "Łagoda-Macha, at the peak",
        "E2i",
        "Łagoda-Macha taken only at the instant of the largest shear energy",
        partial(lagoda_macha.on_shear_plane, at_peak=True),
        uses_strain=True,
        part_names=_ENERGIES,
        note=_ENERGY,
    ),
    Criterion(
        "lagoda-macha-normal",
        "Łagoda-Macha, normal plane",
        "E1",
        "Shear and normal strain energy density on the plane of the largest normal energy",
        lagoda_macha.on_normal_plane,
        uses_strain=True,
        part_names=_ENERGIES,
        note=f"It is meant for brittle materials and needs a measured beta. {_ENERGY}",
        applies=lagoda_macha.missing_beta,
    ),
    Criterion(
        "findley",
        "Findley",
        "F",
        "Largest sum of shear amplitude and peak normal stress on a plane, rescaled to the torsion limit",
        normal_stress.findley,
        part_names=_ON_A_PLANE,
        note="Above f/t = 2 the normal stress is given no weight.",
        applies=normal_stress.torsion_above_bending,
    ),
    Criterion(
        "matake",
        "Matake",
        "M",
        "Shear amplitude plus peak normal stress on the plane of the largest shear amplitude",
        normal_stress.matake,
        part_names=_ON_A_PLANE,
        note="It jumps where the critical plane changes. Above f/t = 2 the normal stress is given no weight.",
    ),
    Criterion(
        "caim",
        "CAIM (Böhme, Papuga and Lange)",
        "CAIM",
        "Shear and normal amplitudes on the worst plane, plus the effect of mean stress over all planes",
        mean_stress.caim,
        part_names=("stress amplitudes", "mean stress"),
        note="Compression lowers it without limit, so it must not be used for a contact.",
    ),
    Criterion(
        "pcr",
        "Papuga PCR",
        "PCR",
        "Shear amplitude with the amplitude and mean of the normal stress, on the worst plane",
        mean_stress.pcr,
        part_names=_ON_A_PLANE,
    ),
)

CRITERIA: dict[str, Criterion] = {row.id: row for row in _ROWS}
DEFAULT = (
    "crossland",
    "crossland-sphere",
    "dang-van",
    "dang-van-mod",
    "papadopoulos-1",
    "papadopoulos-2",
    "lagoda-macha",
    "caim",
    "pcr",
)
# The criteria that decide, by kind of loading. Romanowicz (2009) also trusts Łagoda-Macha in contact, but
# it jumps where its critical plane changes.
VERDICTS = {"general": ("caim", "pcr"), "contact": ("crossland", "dang-van-mod", "papadopoulos-2")}


def compute(
    ids: Iterable[str],
    stress: Floats,
    strain: Floats | None,
    constants: Constants,
    plane_step: float | None = None,
) -> dict[str, Values]:
    """Evaluate criteria on one chunk, on the calling thread. A point's result does not depend on its chunk.

    Parameters
    ----------
    ids : keys of `CRITERIA`.
    stress : (points, steps, 6) MPa, finite.
    strain : (points, steps, 6) tensor strain, finite; None for Hooke's law.
    constants : material constants of each point.
    plane_step : degrees; replaces the converged searches by a plain grid of angles.
    """
    names = list(ids)
    for name in names:
        if name not in CRITERIA:
            raise InputError(f"Unknown criterion '{name}'. {suggest(name, CRITERIA)}")
        if obstacle := CRITERIA[name].applies(constants):
            raise InputError(obstacle)
    if plane_step is not None and not SMALLEST_PLANE_STEP <= plane_step <= LARGEST_PLANE_STEP:
        raise InputError(
            f"The plane step is {plane_step:g} degrees. Give one from {SMALLEST_PLANE_STEP:g} to "
            f"{LARGEST_PLANE_STEP:g}, or leave it out for the converged search."
        )
    chunk = Chunk(stress, strain, constants, plane_step)
    return {name: CRITERIA[name].formula(chunk) for name in names}
