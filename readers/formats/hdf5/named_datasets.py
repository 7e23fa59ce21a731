"""Any HDF5 file, by the names of its datasets."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from readers.errors import suggest
from readers.field import COMPONENTS, StressField, in_space
from readers.formats.csv.names import is_other_result
from readers.formats.hdf5.named_motion import add_motion
from readers.formats.hdf5.slices import Hdf5Histories, check_stored, file_stamp, open_hdf5
from readers.formats.hdf5.stored_field import attribute, read_array
from readers.joining.tensors import missing_components
from readers.limits import MOST_POINTS, MOST_STEPS, check_count
from readers.records import Format, Note, Record, Skipped
from readers.source import Source
from readers.text.component_names import component, parse_order

_USUAL = {
    "stress": "stress|stresses|sigma",
    "strain": "strain|strains",
    "ids": "ids|node_ids|node|id",
    "coordinates": "coordinates|coords|xyz",
    "times": "times|time",
    "displacement": "u|disp|displacements?",
    "plastic_strain": "peeq|epeq|(equivalent_)?plastic_strain",
}
_MOTION = ("displacement", "plastic_strain")
_AXES = ("points,steps", "steps,points")


def _datasets(file: Any) -> dict[str, Any]:
    found: dict[str, Any] = {}
    file.visititems(lambda name, item: found.update({name: item}) if hasattr(item, "dtype") else None)
    return found


def _key(name: str) -> str | None:
    """Return what a name stands for: a key of _USUAL, or "stress xy" and its like."""
    if found := component(name):
        return f"{'stress' if found.quantity == 'stress' else 'strain'} {found.axes}"
    return next((key for key, pattern in _USUAL.items() if re.fullmatch(pattern, name.lower())), None)


def _choose(datasets: dict[str, Any], source: Source) -> dict[str, str]:
    """Return the dataset for each key: the one named by the user, or else the only one with a usual name."""
    chosen = {}
    for given, name in source.names.items():
        if given in ("axes", "unused"):
            continue
        if (key := _key(given)) is None:
            choices = suggest(given, [*_USUAL, "sxx", "axes"])
            raise source.error(f"--name {given}: this is not something that a dataset can hold. {choices}")
        if name.strip("/") not in datasets:
            raise source.error(f"there is no dataset {name!r}. {suggest(name, list(datasets)[:40])}")
        chosen[key] = name.strip("/")
    stated = {*chosen}
    # A usual name counts only beside the stress the user chose: elsewhere it may be another model's.
    folders = {name.rpartition("/")[0] for key, name in chosen.items() if key.startswith("stress")}
    for name in datasets:
        folder, _, leaf = name.rpartition("/")
        key = _key(leaf)
        # Motion is optional, so a second dataset with such a name is no reason to stop.
        if key in _MOTION and key in chosen:
            continue
        # A tensor comes whole or by components, whichever way the user named.
        if (
            key
            and not any(own.startswith(key) or key.startswith(own) for own in stated)
            and (not folders or folder in folders or not folder)
        ):
            if key in chosen:
                raise source.error(
                    f"{chosen[key]} and {name} could each be the {key}. Choose, as in --name {leaf}=/{name}."
                )
            chosen[key] = name
    return chosen


def _columns(file: Any, chosen: dict[str, str], quantity: str, source: Source) -> dict[str, list[int]]:
    """Return the tensor columns that each of the quantity's datasets fills."""
    if quantity not in chosen:
        return {
            chosen[key]: [i] for i, axes in enumerate(COMPONENTS) if (key := f"{quantity} {axes}") in chosen
        }
    dataset = file[chosen[quantity]]
    named = attribute(dataset, "components")
    order = source.order or (parse_order(named) if named else None)
    if not order or dataset.ndim < 2 or dataset.shape[-1] != len(order):
        raise source.error(
            f"{dataset.name} has the shape {dataset.shape}, and solvers order components differently. Its "
            "last axis must hold them; state their order, as in --order xx,yy,zz,xy,yz,xz."
        )
    return {chosen[quantity]: [COMPONENTS.index(axes) for axes in order]}


def _extent(file: Any, columns: dict[str, list[int]], source: Source) -> tuple[int, ...]:
    """Return the shape that the datasets share, without the component axis."""
    shapes = set()
    for name, filled in columns.items():
        dataset = check_stored(file[name], source.path)
        shape = dataset.shape[:-1] if len(filled) > 1 else dataset.shape
        if dataset.dtype.kind not in "fiu" or len(shape) not in (1, 2) or 0 in shape:
            raise source.error(
                f"{name} must hold numbers by point and step, but its shape is {dataset.shape}."
            )
        shapes.add(shape)
    if len(shapes) > 1:
        raise source.error(
            f"{', '.join(columns)} differ in shape. Name datasets of the same points and steps."
        )
    return shapes.pop()


def _steps_first(file: Any, chosen: dict[str, str], extent: tuple[int, ...], source: Source) -> bool | None:
    """Say which axis is which, as stated or as the other datasets' lengths show; None if nothing does."""
    if stated := source.names.get("axes"):
        if stated not in _AXES:
            raise source.error(f"--name axes={stated}: write {' or '.join(_AXES)}.")
        return stated == _AXES[1]
    sizes = (*extent, 1)[:2]
    for key in ("ids", "coordinates", "times"):
        if (
            key in chosen
            and file[chosen[key]].ndim < 3
            and sizes[0] != sizes[1]
            and len(file[chosen[key]]) in sizes
        ):
            return (len(file[chosen[key]]) == sizes[0]) == (key == "times")
    return None


def _check_no_spare(
    datasets: dict[str, Any], chosen: dict[str, str], filled: list[int], source: Source
) -> None:
    """Refuse to take components as zero while datasets of their shape are not understood."""
    first = chosen.get("stress xx", "")
    unused = {name.strip("/") for name in source.names.get("unused", "").split(",")} | {*chosen.values()}
    beside = [name for name in datasets if name.rpartition("/")[0] == first.rpartition("/")[0]]
    spare = [
        name
        for name in beside
        if first
        and name not in unused
        and datasets[name].shape == datasets[first].shape
        and not is_other_result(name.rpartition("/")[2])
    ]
    if absent := missing_components([COMPONENTS[i] for i in filled], len(spare)):
        options = " or ".join(f"--name s{axes}=DATASET" for axes in absent)
        raise source.error(
            f"the stress lacks components, and {', '.join(spare)} could hold them. Add {options} for those "
            f"that do, or else --name unused={','.join(spare)}."
        )


def _read(source: Source) -> Iterator[Record]:
    with open_hdf5(source.path) as file:
        datasets = _datasets(file)
        chosen = _choose(datasets, source)
        yield from (
            Skipped(f"/{name} {item.shape}") for name, item in datasets.items() if name not in chosen.values()
        )
        stress = _columns(file, chosen, "stress", source)
        filled = sorted(i for columns in stress.values() for i in columns)
        if filled not in ([0, 1, 2, 3, 4, 5], [0, 1, 2, 3], [0, 1, 3]):
            yield from map(Skipped, stress)
            return
        if len(filled) < 6:
            _check_no_spare(datasets, chosen, filled, source)
            absent = ", ".join(axes for i, axes in enumerate(COMPONENTS) if i not in filled)
            yield Note(
                f"The stress components that the input lacks ({absent}) are taken as zero.",
                warning=len(filled) == 3,
                assumption=True,
            )
        strain = _columns(file, chosen, "strain", source)
        if strain and not {*filled, 2} <= {i for columns in strain.values() for i in columns}:
            strain = {}
            yield Note("The strain lacks components, and was left out.", assumption=True)
        extent = _extent(file, stress | strain, source)
        steps_first = _steps_first(file, chosen, extent, source)
        if steps_first is None and len(extent) == 2:
            text = (
                f"The stress is read as {extent[0]} points by {extent[1]} steps. "
                "If the steps come first, add --name axes=steps,points."
            )
            yield Note(text, warning=True)
        field = _field(file, chosen, (stress, strain), extent, bool(steps_first), source)
        add_motion(field, file, chosen, source)
        yield field


def _field(
    file: Any,
    chosen: dict[str, str],
    tensors: tuple[dict[str, list[int]], ...],
    extent: tuple[int, ...],
    steps_first: bool,
    source: Source,
) -> StressField:
    points, steps = (*extent, 1)[:2][:: -1 if steps_first else 1]
    stress, strain = (
        Hdf5Histories(
            points=range(check_count(points, MOST_POINTS, "points", source.path)),
            steps=np.arange(check_count(steps, MOST_STEPS, "steps", source.path)),
            path=source.path.resolve(),
            stamp=file_stamp(source.path),
            datasets=columns,
            steps_first=steps_first,
            one_point=steps_first and len(extent) == 1,
            ids=chosen.get("ids"),
        )
        for columns in tensors
    )
    field = StressField(stress=stress, strain=strain if strain.datasets else None)
    first = file[next(iter(stress.datasets))]
    field.stress_unit = attribute(first, "unit") or attribute(first, "units")
    if name := chosen.get("ids"):
        field.ids = read_array(file, name, (points,), "i8", source)
    if name := chosen.get("times"):
        field.times = read_array(file, name, (steps,), "f8", source)
    if (name := chosen.get("coordinates")) and file[name].ndim != 3:
        shape = (points, 2 if file[name].shape[-1] == 2 else 3)
        field.coordinates = in_space(read_array(file, name, shape, "f8", source))
        field.length_unit = attribute(file[name], "unit") or attribute(file[name], "units")
    return field


ANY_HDF5 = Format(
    "HDF5",
    lambda source: source.is_hdf5,
    _read,
    "Name the dataset and its components, as in --name stress=/results/S --order xx,yy,zz,xy,yz,xz.",
)
