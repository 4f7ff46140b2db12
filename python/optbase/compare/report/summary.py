"""The figures that sum up a comparison: solved counts, PAR-2 and geometric means."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from optbase.compare.report.table import Table
from optbase.compare.results import Results
from optbase.compare.runs import PROOF_DECLINED, PROOF_VERIFIED, Run, Status
from optbase.compare.text import MISSING, plural, show_count, show_seconds

VIRTUAL_BEST = "virtual best"


class _Mean:
    """Running means. A value below `floor` counts as `floor` in the geometric one."""

    def __init__(self, floor: float) -> None:
        self.count, self._floor, self._sum, self._logs = 0, floor, 0.0, 0.0

    def add(self, value: float) -> None:
        self.count += 1
        self._sum += value
        self._logs += math.log(max(value, self._floor))

    @property
    def arithmetic(self) -> float | None:
        return self._sum / self.count if self.count else None

    @property
    def geometric(self) -> float | None:
        return math.exp(self._logs / self.count) if self.count else None


@dataclass
class Tally:
    """One configuration's totals."""

    solved: int = 0
    solved_of_read: int = 0
    failures: Counter[Status] = field(default_factory=Counter)
    penalised: _Mean = field(default_factory=lambda: _Mean(1e-6))
    seconds: _Mean = field(default_factory=lambda: _Mean(1e-6))
    clauses: _Mean = field(default_factory=lambda: _Mean(1))
    proofs: int = 0
    declined: int = 0
    checks: _Mean = field(default_factory=lambda: _Mean(1e-6))  # the seconds of the verified ones


def fastest(runs: Iterable[Run]) -> Run | None:
    return min((run for run in runs if run.solved), key=lambda run: run.time, default=None)


class Summary:
    """Over the instances that have a run of every configuration."""

    def __init__(self, results: Results) -> None:
        self.tallies = {name: Tally() for name in results.configs}
        self.best = Tally()
        self.instances = self.read_by_all = self.solved_by_all = self.sized_by_all = 0
        self._results = results
        self._sized = {run.config for run in results if run.clauses is not None}
        self._noun = "shuffle" if results.settings.shuffles else "instance"
        for runs in results.complete():
            self._add(runs)

    def _add(self, runs: dict[str, Run]) -> None:
        read = all(run.status is not Status.REFUSED for run in runs.values())
        solved = all(run.solved for run in runs.values())
        sized = solved and all(runs[name].has_size for name in self._sized)
        self.instances += 1
        self.read_by_all += read
        self.solved_by_all += solved
        self.sized_by_all += sized
        pairs = [(self.tallies[name], run) for name, run in runs.items()]
        for tally, run in (*pairs, (self.best, fastest(runs.values()))):
            penalised = 2 * self._results.settings.timeout
            if run and run.solved:
                tally.solved += 1
                tally.solved_of_read += read
                penalised = run.time
            elif run:
                tally.failures[run.status] += 1
            if run and run.proof and tally is not self.best:
                tally.declined += run.proof == PROOF_DECLINED
                tally.proofs += run.proof != PROOF_DECLINED
                if run.proof == PROOF_VERIFIED:
                    tally.checks.add(run.check_seconds or 0)
            if read:
                tally.penalised.add(penalised)
            if solved:
                tally.seconds.add(penalised)
            if sized and run and run.clauses is not None and tally is not self.best:
                tally.clauses.add(run.clauses)

    def table(self) -> Table:
        tallies = list(self.tallies.items())
        if len(tallies) > 1 and not self._results.settings.shuffles:
            tallies.append((VIRTUAL_BEST, self.best))
        done = "solved" if self._results.settings.solve else "encoded"
        columns = {
            "config": [name for name, _ in tallies],
            f"{done} of {self.instances:,}": [show_count(t.solved) for _, t in tallies],
        }
        if self.read_by_all < self.instances:
            header = f"of {self.read_by_all:,} read by all"
            columns[header] = [show_count(t.solved_of_read) for _, t in tallies]
        for status in Status:
            if any(t.failures[status] for _, t in tallies):
                columns["cannot read" if status is Status.REFUSED else status.value.lower()] = [
                    "" if t is self.best else show_count(t.failures[status]) for _, t in tallies
                ]
        columns["PAR-2 s"] = [show_seconds(t.penalised.arithmetic) for _, t in tallies]
        columns["mean s"] = [show_seconds(t.seconds.geometric) for _, t in tallies]
        if self._sized:
            columns["mean exported"] = [show_count(t.clauses.geometric) for _, t in tallies]
        if any(t.proofs for _, t in tallies):
            columns["proofs verified"] = [
                f"{t.checks.count:,} of {t.proofs:,}" if t.proofs else MISSING for _, t in tallies
            ]
            columns["mean check s"] = [show_seconds(t.checks.geometric) for _, t in tallies]
        return Table(list(columns), list(zip(*columns.values(), strict=True)), self._notes(done))

    def _notes(self, done: str) -> list[str]:
        means = f"Means are geometric, over the {plural(self.solved_by_all, self._noun)} all {done}"
        if self.sized_by_all < self.solved_by_all:
            means += f" (exported clauses: the {self.sized_by_all:,} of them with a size from all)"
        notes = [
            f"Limits: {self._results.settings}. PAR-2 is the average time, with twice the limit "
            f"for a run that fails. {means}."
        ]
        if any(tally.proofs for tally in self.tallies.values()):
            notes.append("The mean time of a check is over all of the verified proofs.")
        if declined := sum(tally.declined for tally in self.tallies.values()):
            notes.append(
                f"The solver declined a proof in {plural(declined, 'run')}, and ran without."
            )
        for name, tally in self.tallies.items():
            if unread := tally.failures[Status.REFUSED]:
                read = self.instances - unread
                notes.append(
                    f"{name} cannot read {plural(unread, self._noun)}. Of the {read:,} that it "
                    f"reads, it {done} {tally.solved:,} and failed on {read - tally.solved:,}."
                )
        if refused := self.instances - self.read_by_all:
            notes.append(
                f"PAR-2 leaves out {plural(refused, self._noun)} that a solver refused to read."
                + ("" if self._results.settings.plain else " --plain rewrites them for all alike.")
            )
        if self._results.missing:
            notes.append(
                f"Unfinished, with {plural(self._results.missing, 'run')} missing: "
                "only instances with all their runs are counted."
            )
        return notes
