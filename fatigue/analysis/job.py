"""Job: one evaluation, cut into chunks that are run and stored."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

from fatigue.analysis.chunks.chunk import Arrays, Chunk, evaluate_chunk
from fatigue.analysis.chunks.progress import progress_listener
from fatigue.analysis.chunks.scheduling import Work, available_threads, finished_chunks
from fatigue.analysis.chunks.screening import Groups
from fatigue.analysis.chunks.store import FolderStore, Store
from fatigue.analysis.counting.plan import MOST_POINTS, CountPlan
from fatigue.analysis.limits import Limits
from fatigue.analysis.result import point_ids
from fatigue.analysis.setup import Setup
from fatigue.criteria.table import CRITERIA
from fatigue.loading.superposition import portion
from readers.field import Floats, Integers, StressField

# Point-steps in a chunk: enough to hide Python's overhead, few enough to stop promptly.
_CHUNK_SAMPLES = 1 << 17


@dataclass(frozen=True)
class Job:
    field: StressField
    setup: Setup
    criteria: tuple[str, ...]
    limits: Limits
    residual: Floats | None
    harmless: Groups | None = None
    count: CountPlan | None = None

    @cached_property
    def chunk_size(self) -> int:
        field, setup = self.field, self.setup
        effort = (4 if setup.life or setup.residual is not None else 1) * (
            1 if setup.plane_step is None else 32
        )
        # A small model is still cut up, so that every thread has some of it. The chunks of a checkpoint and
        # of screening must not depend on the threads, or a run with others would not resume or agree.
        alone = setup.threads == 1 and setup.client is None and setup.checkpoint is None and not setup.screen
        share = max(32, -(-field.point_count // (4 if alone else 16)))
        return max(
            1, min(_CHUNK_SAMPLES // (field.step_count * effort), share, MOST_POINTS if self.count else 8192)
        )

    @property
    def spans(self) -> list[slice]:
        count, size = self.field.point_count, self.chunk_size
        return [slice(start, min(start + size, count)) for start in range(0, count, size)]

    def finish(self) -> Store:
        """Evaluate every chunk that the checkpoint does not hold yet."""
        count, folder = self.field.point_count, self.setup.checkpoint
        store = (
            Store(count) if folder is None else FolderStore(count, folder / f"chunks-of-{self.chunk_size}")
        )
        spans = [span for span in self.spans if span.start not in store.done]
        try:
            with closing(self.run_and_report(evaluate_chunk, spans)) as finished:
                for span, arrays in finished:
                    store.put(span, arrays)
        finally:
            store.save()
        return store

    def run(self, work: Work, spans: Sequence[slice]) -> Generator[tuple[slice, Arrays], None, None]:
        """Yield each span with the arrays that `work` makes of its chunk, in any order."""
        threads = min(self.setup.threads or available_threads(), max(len(spans), 1))
        tasks = ((span, self._chunk(span)) for span in spans)
        return finished_chunks(work, tasks, threads, self.setup.client)

    def run_and_report(
        self, work: Work, spans: Sequence[slice]
    ) -> Generator[tuple[slice, Arrays], None, None]:
        """Like `run`, with a report of progress in which the points outside `spans` count as done."""
        report, count = progress_listener.get() or (lambda done, total: None), self.field.point_count
        done = count - sum(span.stop - span.start for span in spans)
        report(done, count)
        with closing(self.run(work, spans)) as finished:
            for span, arrays in finished:
                yield span, arrays
                done += span.stop - span.start
                report(done, count)

    @cached_property
    def _ids(self) -> Integers:
        return point_ids(self.field)

    def _chunk(self, span: slice) -> Chunk:
        strain = self.field.strain if any(CRITERIA[name].uses_strain for name in self.criteria) else None
        return Chunk(
            stress=portion(self.field.stress, span),
            strain=None if strain is None else portion(strain, span),
            ids=self._ids[span],
            limits=self.limits[span],
            residual=None if self.residual is None else self.residual[span],
            criteria=self.criteria,
            plane_step=self.setup.plane_step,
            life=self.setup.life,
            harmless=self.harmless,
            count=self.count.job(span, self._ids, self.limits, self.residual) if self.count else None,
        )
