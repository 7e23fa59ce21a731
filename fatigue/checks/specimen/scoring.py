"""How well each criterion, and the verdict, predicts a table of fatigue-limit tests."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fatigue.analysis.evaluation import evaluate_field
from fatigue.analysis.exhibits import Cell, Curve, LinePlot, Table
from fatigue.analysis.setup import Setup
from fatigue.analysis.study import Study
from fatigue.analysis.verdict import chosen_by_rule, listed
from fatigue.analysis.verdict_record import character_of
from fatigue.checks.specimen.histories import history_of
from fatigue.checks.specimen.limit_tests import LimitTest
from readers.field import Floats, StressField

Groups = Mapping[str, NDArray[np.bool_]]


@dataclass(frozen=True)
class Score:
    """Statistics of the error index, in per cent. Scatter is the standard deviation over the tests."""

    tests: int
    mean: float
    scatter: float
    worst_unsafe: float

    def __str__(self) -> str:
        return f"{self.mean:+z.1f} ± {self.scatter:.1f}"


def error_indices(tests: Sequence[LimitTest], criteria: Sequence[str], **options: Any) -> dict[str, Floats]:
    """Return 100 (utilisation - 1) by criterion: the error in the limiting load. Below 0 is unsafe.

    `options` are further attributes of the Setup.
    """
    histories = [history_of(test.load) for test in tests]
    errors: dict[str, Floats] = defaultdict(lambda: np.empty(len(tests)))
    for steps in {len(history) for history in histories}:
        rows = [row for row, history in enumerate(histories) if len(history) == steps]
        field = StressField(
            stress=np.array([histories[row] for row in rows]), parts=np.array(rows).astype(str)
        )
        setup = Setup(material={str(row): tests[row].material for row in rows}, criteria=criteria, **options)
        for name, outcome in evaluate_field(field, setup).items():
            errors[name][rows] = 100 * (outcome.utilisation - 1)
    return dict(errors)


def kinds_of_load(tests: Sequence[LimitTest]) -> Groups:
    """Return which tests are of each kind. A load is out of phase if its stresses are not proportional."""
    turning, has_mean = np.array([character_of(history_of(test.load)) for test in tests]).T
    return {"all": turning | True, "in_phase": ~turning, "out_of_phase": turning, "mean_stress": has_mean}


def scores(errors: Floats, groups: Groups) -> dict[str, Score]:
    parts = {name: errors[chosen] for name, chosen in groups.items() if chosen.any()}
    return {
        name: Score(len(part), float(part.mean()), float(part.std()), min(float(part.min()), 0.0))
        for name, part in parts.items()
    }


def score_table(errors: Mapping[str, Floats], groups: Groups) -> Table:
    kinds = {"in_phase": "In phase", "out_of_phase": "Out of phase", "mean_stress": "With mean stress"}
    rows: list[list[Cell]] = []
    for name in sorted(errors, key=lambda name: float(np.mean(errors[name] ** 2))):
        found = scores(errors[name], groups)
        whole = found["all"]
        rows.append([name, f"{whole.mean:+z.1f}", f"{whole.scatter:.1f}", f"{whole.worst_unsafe:.1f}"])
        rows[-1] += [str(found[kind]) if kind in found else None for kind in kinds]
    note = (
        f"The table gives the error in the limiting load, in %, for {len(groups['all'])} tests, of which "
        f"{groups['out_of_phase'].sum()} are out of phase and {groups['mean_stress'].sum()} have a mean "
        "stress. The error is 100 × (equivalent stress / torsion limit - 1), and a negative error is "
        "unsafe. The scatter is the standard deviation. The rows are sorted by the root mean square of the "
        "error."
    )
    return Table(
        "Scores", ["Criterion", "Mean", "Scatter", "Worst unsafe", *kinds.values()], rows, note, True
    )


def score_plot(errors: Mapping[str, Floats]) -> LinePlot:
    count = len(next(iter(errors.values())))
    share = 100 * (np.arange(count) + 0.5) / count
    style: Any = "line" if count > 12 else "line-points"
    curves = [Curve(name, np.sort(values), share, style) for name, values in errors.items()]
    note = "The curve of a good criterion rises steeply, at zero or just to the right of it."
    return LinePlot(
        "Spread of the errors", "Error index, % (below 0 is unsafe)", "Share of tests, %", curves, note
    )


def score_tests(
    tests: Sequence[LimitTest],
    path: Path,
    criteria: Sequence[str],
    verdict: Sequence[str] | None = None,
    plane_step: float | None = None,
) -> Study:
    errors = error_indices(tests, criteria, verdict=verdict, plane_step=plane_step)
    groups = kinds_of_load(tests)
    deciding = chosen_by_rule(list(errors), "general", verdict)
    with_verdict = errors | {"verdict": np.max([errors[name] for name in deciding], axis=0)}
    table = score_table(with_verdict, groups)
    table = replace(table, note=f"{table.note} The verdict is the worst of {listed(deciding)}.")
    rows: list[list[Cell]] = [
        [test.label, *test.load.values(), *(round(float(values[row]), 2) for values in with_verdict.values())]
        for row, test in enumerate(tests)
    ]
    columns = ["Test", *tests[0].load, *with_verdict]
    materials = dict.fromkeys(test.material for test in tests)
    return Study(
        title="Criteria against fatigue-limit tests",
        inputs={f"Material {number}": steel.describe() for number, steel in enumerate(materials, 1)},
        files=[path],
        exhibits=[
            table,
            replace(score_plot(with_verdict), file_name="scores.png"),
            Table("Error index of each test, %", columns, rows, file_name="errors.csv"),
        ],
        summary={
            "scores": {name: scores(values, groups) for name, values in errors.items()},
            "verdict_scores": {"criteria": deciding, **scores(with_verdict["verdict"], groups)},
        },
    )
