"""results.h5: /points/<name> and /criteria/<id>/<name>, a row per point."""

from os import PathLike
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

import h5py

from fatigue.analysis.columns import POINTS, Groups, flat_columns
from fatigue.output.files.csv_tables import row_spans
from fatigue.version import VERSION
from readers.errors import InputError
from readers.formats.hdf5.guarded_access import load
from readers.formats.hdf5.trial_reading import check_survivable
from readers.source import Source

if TYPE_CHECKING:
    import pandas

FORMAT = "fatigue-results"
FORMAT_VERSION = 1
_ROWS_AT_ONCE = 2**16


def write_results_hdf5(groups: Groups, path: PathLike[str], stop: Event | None = None) -> None:
    with h5py.File(path, "w") as file:
        file.attrs.update(format=FORMAT, format_version=FORMAT_VERSION, version=VERSION, units="N, mm, MPa")
        criteria = file.create_group("criteria", track_order=True)
        pairs = []
        for name, arrays in groups.items():
            group = (file if name == POINTS else criteria).create_group(name, track_order=True)
            for key, values in arrays.items():
                dtype = values.dtype if values.dtype.kind in "bfiu" else h5py.string_dtype()
                pairs.append((group.create_dataset(key, values.shape, dtype), values))
        for span in row_spans(groups, _ROWS_AT_ONCE, stop):
            for dataset, values in pairs:
                dataset[span] = values[span].astype(dataset.dtype, copy=False)


def _values(dataset: h5py.Dataset, path: str | PathLike[str]) -> Any:
    values = load(dataset, Source(Path(path)))
    return dataset.asstr()[()] if dataset.dtype.kind == "O" else values


def read_results(path: str | PathLike[str]) -> "pandas.DataFrame":
    """Return a results.h5 as the table that `Result.to_frame` gives."""
    import pandas

    check_survivable(path)
    try:
        with h5py.File(path, "r") as file:
            if file.attrs.get("format") != FORMAT:
                raise InputError(
                    f"{path}: is not a results.h5 that fatigue wrote. For stresses, use fatigue.read."
                )
            if (version := file.attrs["format_version"]) > FORMAT_VERSION:
                raise InputError(
                    f"{path}: has format version {version}, newer than this release. Upgrade fatigue."
                )
            groups = {
                name: {key: _values(data, path) for key, data in group.items()}
                for name, group in [(POINTS, file[POINTS]), *file["criteria"].items()]
            }
            return pandas.DataFrame(flat_columns(groups))
    except InputError:
        raise
    except (OSError, RuntimeError, LookupError, TypeError, ValueError, AttributeError, MemoryError) as error:
        raise InputError(
            f"{path}: cannot be read ({error}). Check the path, or run the check again."
        ) from None
