"""Study: a finished check, with all that its report needs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from fatigue.analysis.counting.proofs import counted_proofs
from fatigue.analysis.display import Displayed
from fatigue.analysis.duty import Block, Duty, Life, add_damage
from fatigue.analysis.estimated_life import marked_if_estimated
from fatigue.analysis.exhibits import Exhibit
from fatigue.analysis.proofs import Proof, RequiredLife, life_proof, limit_proof
from fatigue.analysis.result import Result
from fatigue.analysis.shakedown_proof import report_shakedown, with_shakedown
from fatigue.loading.prepared import PreparedField


@dataclass(kw_only=True, eq=False)
class Study(Displayed):
    """What a check returns, and what `fatigue.write` takes.

    The materials, the field's notes, warnings and source files and the result's warnings reach the report
    by themselves; the lists here hold only what the check adds.

    Attributes
    ----------
    result : the criteria at every point; with a duty, those of its worst block.
    summary : the check's own figures, as they appear at the top level of summary.json.
    inputs : label and value, as the report shows them.
    options : the case's keys and values, for summary.json.
    files : further input files, to be listed with their hashes.
    proofs : every row of the table of proofs. If there are none, `strength_proofs()` stands in.
    heading : the project and revision, by label, for the head of the report.
    leads_with : a phrase that opens the verdict, such as a finite life where none was required.
    headline : a sentence beside the verdict, or in its place where there is no result.
    safety_factor : a further factor, such as static safety, that `headline` states and --fail-below heeds.
    unresolved : a stress has not converged, so the safety factor is only an upper bound.
    life_of : the part that a life is for, if other parts of the result are left out of it.
    per_cycle : a cycle in other units, such as {"km": 0.00223}, for a life without a duty.
    counted : the lives of a count, kept because their figures for the report take time.
    """

    title: str
    result: Result | None = None
    duty: Duty | None = None
    summary: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    exhibits: list[Exhibit] = field(default_factory=list)
    proofs: list[Proof] = field(default_factory=list)
    heading: dict[str, str] = field(default_factory=dict)
    leads_with: str = ""
    headline: str = ""
    safety_factor: float | None = None
    unresolved: bool = False
    life_of: str = ""
    per_cycle: dict[str, float] = field(default_factory=dict)
    counted: Duty | None = None
    _one_block: Duty | None = field(default=None, init=False, repr=False)

    @property
    def has_no_amplitude(self) -> bool:
        """Whether the stress is the same in every step, as in a shrink fit that only turns."""
        fields = [result.field for result in self.results]
        return bool(fields) and all(isinstance(one, PreparedField) and one.is_constant for one in fields)

    @property
    def results(self) -> Sequence[Result]:
        """The result of every block, or the only one."""
        return self.duty.results if self.duty else [self.result] if self.result else []

    @property
    def lives(self) -> Duty | None:
        """The duty; a life under one load is a duty of one block. None if no life was asked for."""
        if self.counted is not None:
            return self.counted
        if self.duty is not None or self.result is None or not self.result.setup.life:
            return self.duty
        kept = self._one_block
        # The sum runs over all points, so it is made again only if a caller has replaced its inputs.
        if kept is None or kept.results[0] is not self.result or kept.per_cycle is not self.per_cycle:
            self._one_block = add_damage(
                [Block("load", self.result.field, 1.0)], [self.result], self.per_cycle
            )
        return self._one_block

    def life(self, criterion: str | None = None) -> Life:
        """Return the life by a criterion, or the shortest. If a stress has not converged, it is a bound."""
        duty = self.lives
        assert duty is not None, "Only a study with `lives` has a life."
        life = duty.life(criterion or duty.governing)
        return replace(life, is_upper_bound=life.is_upper_bound or self.unresolved)

    @property
    def proof_rows(self) -> list[Proof]:
        return self.proofs or self.strength_proofs()

    @property
    def rests_on_criteria(self) -> bool:
        """Whether the fatigue criteria decide a proof. A rating life, say, can make them mere information."""
        return any(proof.role == "proof" and proof.by_criteria for proof in self.proof_rows)

    def strength_proofs(self, required_life: RequiredLife | None = None) -> list[Proof]:
        """Return the proof of the fatigue limit, or of a required life with the limit as information."""
        proofs = self._by_criteria(required_life)
        if required_life is not None and (duty := self.lives) is not None:
            terms = duty.life(duty.governing), duty.measures, required_life
            proofs[0] = marked_if_estimated(proofs[0], *terms, duty.worst.setup.material, duty.worst.verdict)
        return with_shakedown(proofs, self.results)

    def _by_criteria(self, required_life: RequiredLife | None) -> list[Proof]:
        if self.result is None:
            return []
        if self.result.setup.count is not None and (counted := self.lives) is not None:
            return counted_proofs(counted, required_life)
        limit = limit_proof(self.result.verdict.safety_factor, self.unresolved)
        if required_life is None:
            return [limit]
        duty = self.lives
        assert duty is not None, "A required life makes the setup ask for a life."
        return [life_proof(self.life(), duty.per_cycle, required_life), limit.as_information()]

    def __post_init__(self) -> None:
        if self.result is None and self.duty is not None:
            self.result = self.duty.worst
        self.exhibits, self.summary = report_shakedown(self.results, self.exhibits, self.summary)
        # A caller who reads `warnings` must get them all.
        self.warnings = list(dict.fromkeys([*self.warnings, *(self.result.warnings if self.result else [])]))
        # The other blocks mostly repeat the worst one's warnings with milder figures.
        kinds = set(map(_without_figures, self.warnings))
        for result in self.results:
            self.warnings += [text for text in result.warnings if _without_figures(text) not in kinds]
            kinds.update(map(_without_figures, result.warnings))


def _without_figures(text: str) -> str:
    return re.sub(r"[-+.\d]", "", text)
