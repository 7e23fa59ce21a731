"""Load blocks added by Miner's rule."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fatigue.analysis.counting.options import Counting
from fatigue.analysis.counting.recount import Recounter
from fatigue.analysis.counting.warnings import NOTICEABLE, counted_criteria, life_criteria
from fatigue.analysis.evaluation import evaluate_field
from fatigue.analysis.places import most_damaged
from fatigue.analysis.result import Result
from fatigue.analysis.setup import Setup
from fatigue.loading.section import RollingField
from fatigue.materials.constants import SHORTEST_LIFE
from fatigue.rounding import reaches
from readers.errors import InputError
from readers.field import Floats, StressField

# Haibach's life is sought at the worst few points: fewer, the longer the history.
_MOST_RECOUNTED, _RECOUNTED_SAMPLES = 4, 400_000


@dataclass(frozen=True)
class Block:
    """A history and its share of all cycles, as a fraction."""

    name: str
    field: StressField
    share: float


@dataclass(frozen=True)
class Life:
    """Cycles until a criterion is met at `point` (an index); with `is_upper_bound`, fewer than that."""

    cycles: float
    is_upper_bound: bool
    point: int


@dataclass(frozen=True)
class Duty:
    """Blocks with their results.

    `per_cycle` gives other measures of life, by unit: {"km": 0.00223, "hours": 5.6e-4} for one cycle.
    `damage` is per cycle of the mixed duty, by criterion. Where `bounded`, some block's life is short of
    the high-cycle range and the damage is at least that. In a count, a cycle is one pass of a history, and
    `damage` has only the criteria that could count every block.
    """

    blocks: Sequence[Block]
    results: Sequence[Result]
    damage: dict[str, Floats]
    bounded: dict[str, NDArray[np.bool_]]
    per_cycle: Mapping[str, float]

    @property
    def worst(self) -> Result:
        """The result of the block with the lowest safety factor."""
        return min(self.results, key=lambda result: result.verdict.safety_factor)

    @property
    def counting(self) -> Counting | None:
        return self.results[0].setup.count

    @property
    def unit(self) -> str:
        return "passes" if self.counting else "cycles"

    @property
    def measures(self) -> dict[str, float]:
        """One cycle in each unit that a life is given in."""
        return {self.unit: 1.0, **self.per_cycle}

    @property
    def allowed_damage(self) -> float:
        return self.counting.allowed_damage if self.counting else 1.0

    @property
    def judges(self) -> tuple[str, ...]:
        """The criteria whose shortest life is the life."""
        return life_criteria(self.results) if self.counting else self.worst.verdict.criteria

    def life(self, criterion: str) -> Life:
        if self.damage[criterion].any():
            return self._life(criterion, self.damage[criterion], self.bounded[criterion])
        # A count that finds nothing does not establish an unlimited life against the uncounted verdict.
        doubted = self.counting is not None and not reaches(self.worst.verdict.safety_factor)
        return Life(np.inf, doubted, self.worst[criterion].hot_spot)

    def _life(self, criterion: str, damage: Floats, bounded: NDArray[np.bool_]) -> Life:
        point = most_damaged(damage, self.worst[criterion].safety_factor)
        cycles = self.allowed_damage / float(damage[point]) if damage[point] else np.inf
        return Life(cycles, bool(bounded.any()), point)

    @property
    def governing(self) -> str:
        """The judge with the shortest life."""
        lives = {name: self.life(name) for name in self.judges}
        return min(lives, key=lambda name: (lives[name].cycles, not lives[name].is_upper_bound))

    @cached_property
    def uncounted_life(self) -> tuple[str, Life]:
        """Beside a count: the verdict's shortest life with each history as one cycle, and its criterion."""
        lives = {
            name: self._life(
                name, *_miners_sum(self.blocks, [one[name].uncounted_life for one in self.results])
            )
            for name in self.worst.verdict.criteria
        }
        return min(lives.items(), key=lambda entry: entry[1].cycles)

    @property
    def is_doubted(self) -> bool:
        """Whether the uncounted verdict gives a shorter life than the count."""
        return self.uncounted_life[1].cycles * NOTICEABLE < self.life(self.governing).cycles

    @cached_property
    def recounters(self) -> list[Recounter]:
        return [Recounter(result) for result in self.results]

    @cached_property
    def haibach_lives(self) -> dict[str, Life]:
        """Beside a count by Miner's original rule: each judge's life by Haibach's rule."""
        if self.counting is None or self.counting.miner != "original":
            return {}
        return {name: self._haibach_life(name) for name in self.judges}

    def _haibach_life(self, name: str) -> Life:
        if not len(damaged := np.flatnonzero(self.damage[name])):
            return self.life(name)
        samples = sum(block.field.step_count for block in self.blocks)
        most = int(np.clip(_RECOUNTED_SAMPLES // samples, 1, _MOST_RECOUNTED))
        damage = self.damage[name].copy()
        rankings = (damage[damaged], self.worst[name].utilisation[damaged])
        for point in np.unique([damaged[np.argsort(-values, kind="stable")[:most]] for values in rankings]):
            counts = (one.count(name, int(point), "haibach")[0] for one in self.recounters)
            total = sum(block.share * count.damage for block, count in zip(self.blocks, counts, strict=True))
            damage[point] = max(damage[point], total)
        return self._life(name, damage, self.bounded[name])


def evaluate_duty(
    blocks: Sequence[Block], setup: Setup, per_cycle: Mapping[str, float] | None = None
) -> Duty:
    """Evaluate blocks on the same points and add their damage."""
    check_shares([block.share for block in blocks])
    for block in blocks[1:]:
        if not _same_points(blocks[0].field, block.field):
            raise InputError(
                f"Duty block '{block.name}' has other points than '{blocks[0].name}'. "
                "Export every block for the same points."
            )

    def evaluate(index: int, count: Counting | None, label: str) -> Result:
        checkpoint = setup.checkpoint and setup.checkpoint / f"{label}-{index}"
        return evaluate_field(
            blocks[index].field, replace(setup, life=True, count=count, checkpoint=checkpoint)
        )

    results = [evaluate(index, setup.count, "block") for index in range(len(blocks))]
    if setup.count is not None and setup.count.miner != "original":
        # Where one block exceeds the limit, the blocks that stay below it do damage too.
        started = {name: damage > 0 for name, damage in add_damage(blocks, results, {}).damage.items()}
        for index, result in enumerate(results):
            if any((points & (result[name].damage == 0)).any() for name, points in started.items()):
                results[index] = evaluate(index, replace(setup.count, started=started), "block-again")
    return add_damage(blocks, results, per_cycle or {})


def add_damage(blocks: Sequence[Block], results: Sequence[Result], per_cycle: Mapping[str, float]) -> Duty:
    damage, bounded = {}, {}
    if results[0].setup.count is None:
        for name in results[0]:
            damage[name], bounded[name] = _miners_sum(blocks, [result[name].life for result in results])
    for name in counted_criteria(results):
        damage[name] = _shares(blocks) @ np.array([result[name].damage for result in results])
        bounded[name] = np.logical_or.reduce([np.asarray(result[name].damage_is_bound) for result in results])
    return Duty(blocks, results, damage, bounded, per_cycle)


def _shares(blocks: Sequence[Block]) -> Floats:
    return np.array([block.share for block in blocks])


def _miners_sum(blocks: Sequence[Block], lives: Sequence[Floats | None]) -> tuple[Floats, NDArray[np.bool_]]:
    """Return the damage of one cycle at each point, and where it is only a lower bound."""
    cycles = np.array(lives)
    return (_shares(blocks)[:, None] / np.maximum(cycles, SHORTEST_LIFE)).sum(axis=0), (cycles == 0).any(
        axis=0
    )


def check_shares(shares: Sequence[float]) -> None:
    if not all(share > 0 for share in shares) or not abs(sum(shares) - 1) <= 1.5e-3:
        raise InputError(
            f"The duty's shares are {', '.join(f'{share:g}' for share in shares) or 'missing'} and add to "
            f"{sum(shares):g}. Give positive fractions that add to 1."
        )


def _same_points(first: StressField, other: StressField) -> bool:
    if isinstance(first, RollingField) and isinstance(other, RollingField):
        return first.has_points_of(other)
    keys = ("ids", "parts", "faces", "elements", "integration_points")
    return first.point_count == other.point_count and all(
        np.array_equal(getattr(first, key), getattr(other, key)) for key in keys
    )
