"""The `fatigue` program: its commands, shared options and exit statuses."""

import atexit
import dataclasses
import gc
import inspect
import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from fatigue.cli.terminal import Missed, print_error, working
from fatigue.version import VERSION
from readers.errors import InputError

COMMANDS = (
    "run",
    "info",
    "convert",
    "wheel",
    "bearing",
    "slewing",
    "rating-life",
    "specimen",
    "materials",
    "example",
    "script",
)
BAD_INPUT = 2
FAULT = 3
INTERRUPTED = 130


def _as_switch(option: Any) -> Any:
    # Some Typer releases print "--help <bool>", as if it took a value.
    if option is not None:
        option.metavar = ""
    return option


class _Command(TyperCommand):
    def get_help_option(self, ctx: Any) -> Any:
        return _as_switch(super().get_help_option(ctx))


class _Group(TyperGroup):
    def get_help_option(self, ctx: Any) -> Any:
        return _as_switch(super().get_help_option(ctx))


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"fatigue {VERSION}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option(
            "--version", metavar="", callback=_show_version, is_eager=True, help="Show the version."
        ),
    ] = False,
) -> None:
    """Multiaxial fatigue checks of FE results, crane wheels and bearings, in N, mm and MPa.

    Exit status: 0 if the run completed, 1 if --fail-below is not met, 2 for bad input, 3 for a program error.
    """


def _as_command(function: Callable[..., None]) -> Callable[..., None]:
    """Expand each dataclass parameter into its options, and turn failures into exit statuses."""
    parameters: list[inspect.Parameter] = []
    groups = {}
    for name, parameter in inspect.signature(function, eval_str=True).parameters.items():
        if isinstance(parameter.annotation, type) and dataclasses.is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(parameter.annotation, eval_str=True).parameters.values()
        else:
            parameters.append(parameter)

    def command(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(
                **{field.name: values.pop(field.name) for field in dataclasses.fields(group)}
            )
        try:
            with working():
                function(**values)
        except InputError as error:
            print_error(str(error))
            raise typer.Exit(BAD_INPUT) from None
        except OSError as error:
            print_error(f"{error}. Check the path, its permissions and the free space.")
            raise typer.Exit(BAD_INPUT) from None
        except EOFError as error:
            # Typer would take it for an answer to a prompt, and print only "Aborted."
            raise RuntimeError("A file ended too early.") from error
        except KeyboardInterrupt as stop:
            print_error(str(stop) or "Earlier results are untouched.", "Stopped")
            raise typer.Exit(INTERRUPTED) from None

    keywords = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    command.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__doc__ = function.__doc__
    return command


def build_app() -> typer.Typer:
    app = typer.Typer(
        cls=_Group,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_program)
    for name in COMMANDS:
        module = import_module(f"fatigue.cli.{name.replace('-', '_')}")
        app.command(name, cls=_Command)(_as_command(module.command))
    return app


def main() -> None:
    # Our threads use every core; BLAS threads on top of them spin, and stall a busy machine for seconds.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make a million lasting objects; sweeping them, then and at exit, costs a fifth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page has no Ł; a question mark beats a crash after the work is done.
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        build_app()(prog_name="fatigue")
    except SystemExit as stop:
        # Libraries also exit with 1, as Rich does on a closed pipe.
        if stop.code == 1 and not isinstance(stop.__context__, Missed):
            sys.exit(FAULT)
        raise
    except Exception:
        # Python's own status for a crash is 1, which here means a missed safety factor.
        sys.excepthook(*sys.exc_info())
        sys.exit(FAULT)
