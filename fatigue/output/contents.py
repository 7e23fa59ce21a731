"""Which tables a study has, in the order of the terminal and the report."""

from collections.abc import Iterator

from fatigue.analysis.exhibits import Table
from fatigue.analysis.study import Study
from fatigue.loading.section import RollingField
from fatigue.output.tables.counted_life import count_comparison, count_table
from fatigue.output.tables.criteria import comparison_table, surface_table, verdict_table
from fatigue.output.tables.hot_spots import hot_spot_tables
from fatigue.output.tables.life import blocks_table, life_table


def leading_tables(study: Study) -> Iterator[Table]:
    """Yield the tables that the verdict rests on. What decides the check comes first."""
    own = [item for item in study.exhibits if isinstance(item, Table) and item.terminal]
    if not study.rests_on_criteria:
        yield from own
    if study.result is not None:
        yield verdict_table(study, study.result)
        if isinstance(study.result.field, RollingField):
            yield surface_table(study.result, study.result.field)
        yield from hot_spot_tables(study.result)
    if study.duty is not None:
        yield blocks_table(study.duty)
    if duty := study.lives:
        yield count_table(duty) if duty.counting else life_table(study, duty)
    if study.rests_on_criteria:
        yield from own


def comparisons(study: Study) -> list[Table]:
    table = None if study.result is None else comparison_table(study.result)
    return [*([] if table is None else [table]), *(count_comparison(study.counted) if study.counted else [])]
