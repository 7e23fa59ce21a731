"""Rates of the criteria through `fatigue.evaluate`, beside pyLife's Tresca stress, as Markdown.

    python -m benchmarks.speed [criterion ...]

pyLife and each criterion are timed alternately on the same array, and the ratio is the median of the pairs,
so that a busy or quiet moment favours neither.
Needs the `benchmark` extra.
"""

import cProfile
import platform
import pstats
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

import numpy as np
from pylife.stress import equistress

import fatigue
from benchmarks import speed_baselines as baselines
from fatigue.criteria.table import CRITERIA, DEFAULT, VERDICTS, compute
from tests.criteria import histories
from tests.criteria.comparison import RATIO, error

STEPS, POINTS, RUNS, COMPARED = 64, 8192, 9, 8
STEEL = fatigue.Material(
    bending_limit=549, torsion_limit=370, youngs_modulus=217_000, poisson_ratio=0.3, normal_energy_beta=1.5
)
SETS = {
    "A mean plus two harmonics": histories.harmonics,
    "Rolling, all six components": histories.rolling_point,
    "Rolling, plane strain": histories.rolling_line,
}
LONG = (1000, 10_000, 100_000)
LONG_SETS = {
    "cycles, noise in σxx and σxy": histories.noisy_cycles,
    "cycles, noise in all six": partial(histories.noisy_cycles, noise=0.5),
    "rolling passes, noise in all six": lambda random, points, steps: histories.repeated(
        random, histories.rolling_line(random, 1).repeat(points, axis=0), steps
    ),
    "shallow rolling passes, noise in all six": lambda random, points, steps: histories.repeated(
        random, histories.rolling_line(random, 1, depths=(0.05, 0.05)).repeat(points, axis=0), steps
    ),
    "one cycle of two harmonics": histories.harmonics,
    "random walk": histories.random_walk,
}
NINE, SEVEN = "the default nine", "the seven without caim and pcr"
GROUPS = {name: [name] for name in CRITERIA} | {
    SEVEN: [name for name in DEFAULT if name not in VERDICTS["general"]],
    NINE: list(DEFAULT),
}
# Multiples of pyLife's rate: for every set, or for each in turn.
AIMS = {
    "crossland": 40,
    "crossland-sphere": 10,
    "dang-van": 2,
    "dang-van-mod": 2,
    "papadopoulos-1": 2,
    "papadopoulos-2": 1,
    "lagoda-macha": 1,
    "findley": 1 / 3,
    "matake": 1,
    "caim": 0.5,
    "pcr": 0.5,
    SEVEN: (2, 1.5, 1),
    NINE: (1, 0, 0),
}
# The quick criteria get more points and the slow ones fewer, so that every run lasts long enough to time.
SHARES = {"crossland": 4, "crossland-sphere": 4, "matake": 1 / 2, "lagoda-macha-normal": 1 / 64}

Job = tuple[Callable[[], object], int]


def _rate(job: Job) -> float:
    start = time.perf_counter()
    job[0]()
    return job[1] / (time.perf_counter() - start)


def _rates(jobs: dict[str, Job], runs: int = RUNS) -> dict[str, float]:
    """Return the median count a second of each (work, count)."""
    rounds = [[_rate(job) for job in jobs.values()] for _ in range(runs)]
    return dict(zip(jobs, np.median(rounds, axis=0).tolist(), strict=True))


def _beside(job: Job, peer: Job) -> tuple[float, float]:
    """Return the median rate of a job, and the median of its ratios to the run of the peer just before."""
    peers, own = np.array([(_rate(peer), _rate(job)) for _ in range(RUNS)]).T
    return float(np.median(own)), float(np.median(own / peers))


def _evaluation(stress: np.ndarray, criteria: list[str], threads: int = 1) -> Job:
    return partial(fatigue.evaluate, stress, STEEL, criteria=criteria, threads=threads), len(stress)


def _print_set(title: str, stress: np.ndarray, names: list[str]) -> None:
    peer = partial(equistress.tresca, *stress[: POINTS // 4].reshape(-1, 6).T), POINTS // 4
    worst = cache(lambda name: np.nanmax(np.abs([0, *(error(name, one) for one in stress[:COMPARED])])))
    print(f"\n## {title}\n\n| | Points/s | × pyLife | Aim | Worst error |\n|---|--:|--:|--:|--:|")
    for name in names:
        rate, ratio = _beside(_evaluation(stress[: int(POINTS * SHARES.get(name, 1))], GROUPS[name]), peer)
        least = np.broadcast_to(AIMS.get(name, 0), len(SETS))[list(SETS).index(title)]
        aim = f"{least:.2g}{'' if ratio >= least else ', missed'}" if least else ""
        print(f"| {name} | {rate:,.0f} | {ratio:.3g} | {aim} | {100 * max(map(worst, GROUPS[name])):.3f} % |")
    print(f"| pyLife, Tresca stress only | {_rates({'': peer})['']:,.0f} | 1 | | |")


def _print_plain_loops(stress: np.ndarray) -> None:
    plain = partial(baselines.plain_dang_van, stress[:8], 3 * RATIO - 1.5), 8
    exact = fatigue.evaluate(stress[:8], STEEL, criteria=["dang-van"])["dang-van"].equivalent_stress
    coarse = np.abs(plain[0]() / exact - 1).max()
    gain = _beside(_evaluation(stress[:POINTS], ["dang-van"]), plain)[1]
    print(
        f"\ndang-van is {gain:,.0f} times as fast as plain loops on the 5° grid (aim: 500"
        f"{'' if gain >= 500 else ', missed'}), whose error is {100 * coarse:.3f} %."
    )


def _print_profile(job: Job) -> None:
    profile = cProfile.Profile()
    profile.runcall(job[0])
    stats = pstats.Stats(profile)
    shares = Counter()
    for (file, _, _), (_, _, own_time, *_) in stats.stats.items():
        shares[Path(file).stem if "kernels" in Path(file).parts else "other"] += own_time / stats.total_tt
    parts = (f"{name} {100 * share:.0f} %" for name, share in shares.most_common() if share > 0.005)
    print(f"Time of the default set: {', '.join(parts)}.")


def _print_threads(stress: np.ndarray) -> None:
    jobs = {str(threads): _evaluation(stress, list(DEFAULT), threads) for threads in (1, 2)}
    rates, frames = _rates(jobs), [work().to_frame() for work, _ in jobs.values()]
    same = "identical" if frames[0].equals(frames[1]) else "DIFFERENT"
    print(f"- Two threads, default set: {rates['2'] / rates['1']:.2f} times one (aim: 1.8); results {same}.")


def _computation(stress: np.ndarray, criteria: list[str]) -> Job:
    return partial(compute, criteria, stress, None, histories.constants(len(stress))), len(stress)


def _print_growth(title: str, label: str, jobs: dict[str, Job]) -> None:
    costs = 1e6 / np.array(list(_rates(jobs, 3).values())) / LONG
    growth, cells = (costs[1:] / costs[:-1]).max(), " | ".join(f"{cost:.2f}" for cost in costs)
    print(f"| {title} | {label} | {cells} | {growth:.2f}{'' if growth <= 1.5 else ', missed'} |")


def _print_long_histories() -> None:
    """Time the criteria alone on equal numbers of steps in all, and then a whole evaluation of one point."""
    print(f"\n| µs a step | History | {' | '.join(f'{steps:,} steps' for steps in LONG)} | Largest growth |")
    print("|---|---|--:|--:|--:|--:|")
    for label, family in LONG_SETS.items():
        sets = {str(steps): family(np.random.default_rng(0), 200_000 // steps, steps) for steps in LONG}
        for name in ("crossland-chord", "dang-van", "lagoda-macha", NINE) if "noise" in label else (NINE,):
            _print_growth(name, label, {key: _computation(each, GROUPS[name]) for key, each in sets.items()})
    sets = {str(steps): histories.noisy_cycles(np.random.default_rng(0), 1, steps) for steps in LONG}
    jobs = {key: _evaluation(each, GROUPS[NINE]) for key, each in sets.items()}
    _print_growth("fatigue.evaluate, one point", next(iter(LONG_SETS)), jobs)


def _print_processor() -> None:
    rounds = 50_000_000
    work, count = (
        partial(baselines.multiply_adds, rounds, np.linspace(1e-9, 1, 7)),
        baselines.multiply_add_count(rounds),
    )
    with ThreadPoolExecutor(2) as pool:
        rates = _rates({"1": (work, count), "2": (lambda: list(pool.map(lambda _: work(), "12")), 2 * count)})
    print(f"- One core does {rates['1'] / 1e9:.0f}e9 float32 multiply-adds a second.")
    print(f"- Two threads of them do {rates['2'] / rates['1']:.2f} times that.")


def main(chosen: list[str]) -> None:
    print(f"# One thread, {STEPS} steps ({platform.machine()}, Python {platform.python_version()})")
    print(f"\nErrors: the worst of {COMPARED} histories; `python -m benchmarks.accuracy` looks harder.")
    for title, family in SETS.items():
        stress = np.ascontiguousarray(family(np.random.default_rng(0), 4 * POINTS, STEPS))
        _print_set(title, stress, chosen or list(GROUPS))
        if not chosen:
            _print_plain_loops(stress)
            _print_profile(_evaluation(stress[:POINTS], list(DEFAULT)))
    if chosen:
        return
    print("\n## Scaling and the processor\n")
    _print_threads(histories.harmonics(np.random.default_rng(0), 4 * POINTS, STEPS))
    _print_processor()
    _print_long_histories()


if __name__ == "__main__":
    main(sys.argv[1:])
