"""The first pass of --screen: it finds how bad the worst points are, and so which points are harmless."""

import heapq
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue.analysis.chunks.chunk import Arrays, Chunk, load_chunk, search_rows
from fatigue.analysis.chunks.screening import Groups, Harmless, bounds
from fatigue.analysis.hot_spots.regions import lowest_that_matters
from fatigue.analysis.inverse import Loading
from fatigue.analysis.job import Job
from fatigue.analysis.limits import Limits
from fatigue.analysis.verdict import deciding_criteria
from readers.field import Floats

# The points with the worst bounds are searched. Missing the very worst point costs time, and nothing else.
_CHUNKS, _POINTS = 8, 16
# So an even sample of about this many points is enough to rank a chunk.
_SAMPLE = 256
# A criterion that does not decide is searched from this share of its worst utilisation, or of the limit.
_NEAR = 0.9


def harmless_levels(job: Job) -> Groups:
    """Return the levels below which each criterion needs no search."""
    criteria, deciding = job.criteria, deciding_criteria(job.criteria, job.field, job.setup)
    ranks = job.run_and_report(partial(_rank, deciding), job.spans)
    worst = heapq.nsmallest(_CHUNKS, ((arrays["factor"], span.start, span) for span, arrays in ranks))
    found = [arrays for _, arrays in job.run(partial(_search_worst, deciding), [span for *_, span in worst])]
    factors = {name: min(arrays[f"{name}/safety_factor"].min() for arrays in found) for name in criteria}
    stresses = {name: max(arrays[f"{name}/equivalent_stress"].max() for arrays in found) for name in criteria}
    levels = {name: Harmless(max(factors[name], 1.0) / _NEAR, stresses[name]) for name in criteria}
    lowest = min(factors[name] for name in deciding)
    with np.errstate(divide="ignore"):
        hot = 1 / np.float64(lowest_that_matters(1 / lowest))
    judges = {name: replace(levels[name], factor=max(levels[name].factor, hot)) for name in deciding}
    others = {name: levels[name] for name in criteria if name not in deciding}
    return [group for group in (judges, others) if group]


def _lowest_factors(deciding: Sequence[str], loading: Loading, limits: Limits) -> Floats:
    return np.min([factor for _, factor in bounds(deciding, loading, limits.constants()).values()], axis=0)


def _rank(deciding: Sequence[str], chunk: Chunk) -> Arrays:
    # Odd, so that it does not fall in step with the layers of a mesh.
    rows = slice(None, None, len(chunk.ids) // _SAMPLE | 1)
    return {"factor": _lowest_factors(deciding, load_chunk(chunk)[0][rows], chunk.limits[rows]).min()}


def _search_worst(deciding: Sequence[str], chunk: Chunk) -> Arrays:
    loading, _ = load_chunk(chunk)
    rows = np.sort(np.argsort(_lowest_factors(deciding, loading, chunk.limits), kind="stable")[:_POINTS])
    return search_rows(chunk, loading, chunk.criteria, rows)
