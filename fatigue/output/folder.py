"""The output folder: written aside, then swapped in, touching only files that we wrote."""

import json
import secrets
import shutil
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from os import PathLike
from pathlib import Path

from fatigue.analysis.counting.study import describe_count
from fatigue.analysis.exhibits import Table
from fatigue.analysis.result import Result
from fatigue.analysis.study import Study
from fatigue.output.files.csv_tables import write_results_csv, write_table_csv
from fatigue.output.files.summary import sha256, summary_text
from fatigue.output.side_files import dispensable
from readers.errors import InputError

SUMMARY = "summary.json"
STANDARD_FILES = (SUMMARY, "results.csv", "results.h5", "results.vtu", "map.png", "report.html")
_DRAFT = ".fatigue-draft-"


def write(study: Study | Result, folder: str | PathLike[str]) -> None:
    """Write summary.json, the results files, map.png and report.html to `folder`.

    Earlier results are replaced only once all the new ones are complete. Any other file is left alone,
    and one that is in the way is an error.
    """
    study = describe_count(Study(title="Fatigue check", result=study)) if isinstance(study, Result) else study
    folder = Path(folder)
    check_folder(folder, [SUMMARY])
    folder.mkdir(parents=True, exist_ok=True)
    # Not mkdtemp: on Windows its files stay readable by their owner alone, even after they are moved out.
    draft = folder / f"{_DRAFT}{secrets.token_hex(4)}"
    draft.mkdir()
    try:
        _write_files(study, draft)
        written = {path.name: sha256(path) for path in sorted(draft.iterdir())}
        (draft / SUMMARY).write_text(summary_text(study, written), encoding="utf-8")
        ours = check_folder(folder, [SUMMARY, *written])
        with _uninterrupted():
            for name in ours - {SUMMARY, *written}:
                (folder / name).unlink()
            for name in [*written, SUMMARY]:
                (draft / name).replace(folder / name)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    for abandoned in folder.glob(f"{_DRAFT}*"):
        shutil.rmtree(abandoned, ignore_errors=True)


def check_folder(folder: Path, names: Iterable[str] = STANDARD_FILES) -> set[str]:
    """Refuse a folder where one of `names` is someone else's file. Return the files that are ours."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give --out a folder.")
    ours = set()
    # A run killed during the swap has its list of files still in its draft.
    for summary in [folder / SUMMARY, *folder.glob(f"{_DRAFT}*/{SUMMARY}")]:
        listed = _listed(summary)
        if listed is not None:
            ours |= {SUMMARY} if summary.parent == folder else set()
            ours |= {path.name for path in folder.iterdir() if _is_unchanged(path, listed)}
    for name in names:
        path = folder / name
        if name in ours:
            # On Windows a file that is open in Excel cannot be replaced; find out before the swap starts.
            path.open("r+b").close()
        elif path.exists() or path.is_symlink():
            raise InputError(
                f"{path} would be overwritten, but fatigue did not write it, or it has been edited since. "
                "Move it, or choose another --out."
            )
    return ours


def _listed(summary: Path) -> dict[str, str] | None:
    with suppress(OSError, ValueError, LookupError, TypeError):
        content = json.loads(summary.read_text(encoding="utf-8"))
        if content["product"] == "fatigue":
            return dict(content["files"])
    return None


def _is_unchanged(path: Path, listed: dict[str, str]) -> bool:
    return (
        path.name in listed and path.is_file() and not path.is_symlink() and sha256(path) == listed[path.name]
    )


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the instant of the swap, after which the run is complete anyway."""
    stops = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {stop: signal.signal(stop, signal.SIG_IGN) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in before.items():
            signal.signal(stop, handler)


def _write_files(study: Study, draft: Path) -> None:
    from fatigue.output.files.hdf5 import write_results_hdf5
    from fatigue.output.files.vtu import write_results_vtu
    from fatigue.output.report import write_report
    from fatigue.output.viewer.page import write_viewer

    with ExitStack() as writing:
        if study.result is not None:
            duty = study.lives
            groups = study.result.groups(duty.damage if study.duty and duty else None)
            for name, writer in (("results.csv", write_results_csv), ("results.h5", write_results_hdf5)):
                writing.enter_context(_meanwhile(draft / name, partial(writer, groups)))
            with dispensable(study, "results.vtu", draft / "results.vtu"):
                write_results_vtu(groups, study.result.field, draft / "results.vtu")
                writing.enter_context(_meanwhile(draft / "results.vtu"))
            with dispensable(study, "model.html", draft / "model.html"):
                write_viewer(study.result, study.title, draft / "model.html")
        for exhibit in study.exhibits:
            if isinstance(exhibit, Table) and exhibit.file_name:
                with dispensable(study, exhibit.file_name, draft / exhibit.file_name):
                    write_table_csv(exhibit, draft / exhibit.file_name)
        with dispensable(study, "report.html", draft / "report.html"):
            write_report(study, draft)


@contextmanager
def _meanwhile(path: Path, writer: Callable[[Path, threading.Event], None] | None = None) -> Iterator[None]:
    """Hash a large file on another thread while the block runs, after `writer` has written it, if given.

    A failure in the block stops the work.
    """
    stopped = threading.Event()

    def work() -> None:
        if writer is not None:
            writer(path, stopped)
        if not stopped.is_set():
            sha256(path)

    with ThreadPoolExecutor(1) as pool:
        done = pool.submit(work)
        try:
            yield
            done.result()
        finally:
            stopped.set()
