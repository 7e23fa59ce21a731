"""A run's working files. They outlive a stopped run, so that the next one resumes."""

import gc
import hashlib
import shutil
import traceback
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from fatigue.output.files.summary import sha256
from fatigue.output.folder import check_folder
from fatigue.version import VERSION
from readers.errors import InputError


@contextmanager
def workspace(out: Path) -> Iterator[Path]:
    """Yield a hidden folder inside `out`, removed once the run has written its results.

    By then the caller must hold no result whose arrays are stored there.
    """
    check_folder(out)
    is_new = not out.exists()
    folder = out.resolve() / ".fatigue-work"
    try:
        yield folder
    except KeyboardInterrupt:
        resume = " Run the same command to continue from here." if folder.exists() else ""
        raise KeyboardInterrupt(f"Earlier results are untouched.{resume}") from None
    except InputError as error:
        # A slip in the command that resumes must not cost the work done so far.
        if is_new:
            traceback.clear_frames(error.__traceback__)
            _remove(folder)
            with suppress(OSError):
                out.rmdir()
        raise
    _remove(folder)


def _remove(folder: Path) -> None:
    # Windows cannot delete a mapped file, and figures keep the results' arrays alive in reference cycles.
    gc.collect()
    shutil.rmtree(folder, ignore_errors=True)


def checkpoint_name(paths: Iterable[Path], options: Mapping[str, Any]) -> str:
    """Return a name that changes with any input's content, any option that matters, or the release."""
    bearing = {name: value for name, value in options.items() if name != "threads"}
    return hashlib.sha256(repr([VERSION, bearing, [sha256(path) for path in paths]]).encode()).hexdigest()[
        :32
    ]
