"""The progress line: a live bar on a terminal, an occasional plain line in a log."""

import time
from datetime import timedelta
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

from fatigue.analysis.chunks.progress import progress_listener

_LOG_EVERY = 10.0  # seconds


class Display:
    def __init__(self, console: Console) -> None:
        self.console = console
        self.bar = Progress(
            SpinnerColumn(),
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TextColumn("{task.fields[state]}"),
            console=console,
            transient=True,
            refresh_per_second=5,
            disable=not console.is_terminal,
        )
        self.task = self.bar.add_task("", total=None, state="")
        self.logged_at = self.started_at = time.monotonic()
        self.started_with, self.last = 0, (0, 0)
        self.listener: Any = None
        self.compiling = self.missed = False

    def __enter__(self) -> "Display":
        self.token = progress_listener.set(self.advance)
        return self

    def __exit__(self, *exception: object) -> None:
        progress_listener.reset(self.token)
        self.finish()
        if self.listener is not None:
            from numba.core import event

            event.unregister("numba:compile", self.listener)

    def finish(self) -> None:
        if self.bar.live.is_started:
            self.bar.stop()

    def stage(self, description: str) -> None:
        self.bar.remove_task(self.task)
        self.task = self.bar.add_task(description, total=None, state="")
        self.bar.start()

    def advance(self, done: int, total: int) -> None:
        now = time.monotonic()
        if total != self.last[1] or done < self.last[0] or self.last[0] == total:
            self._begin(done, total)
        self.last = (done, total)
        state = f"{done:,} of {total:,} points"
        if done > self.started_with and now - self.started_at > 2:
            left = (total - done) * (now - self.started_at) / (done - self.started_with)
            state += f", {timedelta(seconds=round(left))} left"
        self.bar.update(self.task, completed=done, total=total, state=state)
        if self.bar.disable and now - self.logged_at > _LOG_EVERY:
            self.logged_at = now
            self.console.print(f"Evaluating: {state}")

    def _begin(self, done: int, total: int) -> None:
        self.logged_at = self.started_at = time.monotonic()
        self.started_with = done
        self.stage("Evaluating")
        if done:
            self.console.print(f"Resuming: {done:,} of {total:,} points were done by an earlier run.")
        if self.listener is None:
            self._watch_compiler()

    def _watch_compiler(self) -> None:
        from numba.core import event

        display = self

        class Listener(event.Listener):
            def on_start(self, happening: Any) -> None:
                if not display.compiling:
                    display.compiling = True
                    display.console.print(
                        "Compiling numerical routines for their first use. They are kept for later runs."
                    )

            def on_end(self, happening: Any) -> None:
                # Compiling is no guide to the time left.
                display.started_at, display.started_with = time.monotonic(), display.last[0]

        self.listener = Listener()
        event.register("numba:compile", self.listener)
