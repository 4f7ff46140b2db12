"""What the four experiments share: their inputs, their way of running, and their result."""

import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from statistics import fmean, geometric_mean

from optbase.compare.configs import Config
from optbase.compare.driver import compare
from optbase.compare.instances import Instance
from optbase.compare.progress import Progress
from optbase.compare.ratios import (
    INTERVAL_RULE,
    TIME_RULE,
    Pair,
    clause_ratio,
    mean_ratio,
    time_ratio,
)
from optbase.compare.report.files import text_file
from optbase.compare.report.table import Table
from optbase.compare.results import Results
from optbase.compare.store import explaining_errors
from optbase.compare.text import MISSING, plural, show_count
from optbase.opb import InputError, Problem, read_problem


@dataclass(frozen=True)
class Study:
    """The options of `optbase experiment`."""

    instances: Sequence[Instance]
    out: Path
    timeout: float = 60
    memory: int | None = None
    jobs: int = 1
    scheduler: str | None = None
    answers: Path | None = None
    sample: int | None = None
    flags: str = "-cs"
    progress: bool = False
    cpu_time: bool = False
    differing: bool = False

    def shuffled(self) -> list[Instance]:
        """By content, so a sample is the same everywhere and a larger one holds a smaller."""
        return sorted(self.instances, key=lambda instance: instance.sha256)

    def problems(self) -> Iterator[tuple[Instance, Problem]]:
        """The instances that can be read, in the order of sampling."""
        for instance in self.shuffled():
            try:
                yield instance, read_problem(instance.path)
            except InputError as error:
                Progress(enabled=self.progress).say(f"skipped {error}")

    def generate(self, name: str, text: str) -> Path:
        """Write an instance that the experiment has made."""
        path = self.out / "generated" / name
        with explaining_errors(self.out):
            path.parent.mkdir(parents=True, exist_ok=True)
        with text_file(path) as file:
            file.write(text)
        return path

    def run(
        self,
        paths: Iterable[str | Path],
        configs: Mapping[str, str] | Sequence[Config],
        answers: Path | None = None,
        sizes: bool = True,
    ) -> Results:
        return compare(
            paths,
            configs,
            out=self.out,
            timeout=self.timeout,
            memory=self.memory,
            jobs=self.jobs,
            answers=answers,
            sizes=sizes,
            scheduler=self.scheduler,
            progress=self.progress,
            cpu_time=self.cpu_time,
        )

    def classic(self, base_flags: str) -> str:
        """The paper's set-up: MiniSat+ 1.0 but for the base."""
        return f"--classic {self.flags} {base_flags}"


@dataclass(frozen=True)
class Findings:
    ours: Table
    paper: Table
    draw: Callable[[Path], None]  # saves the figure under the stem that it is given
    results: Results
    ratios: Table | None = None


def setup_note(results: Results, instances: int) -> str:
    words = shlex.split(next(iter(results.configs.values())))[1:]
    flags = shlex.join(takewhile(lambda word: not word.startswith("--base="), words))
    return f"{plural(instances, 'instance')}, {results.settings}, with `{flags}`."


def ratio_table(
    results: Results, labels: Sequence[str], rows: Mapping[tuple[str, str], Sequence[Pair]]
) -> Table:
    """`rows` has, under the labels of each row, a pair of runs for each instance."""

    def cells(ratios: Iterable[float | None]) -> list[str]:
        ratio = mean_ratio(ratios)
        return [str(ratio), show_count(ratio.instances)] if ratio else [MISSING, "0"]

    body = [
        [
            *names,
            *cells(clause_ratio([pair]) for pair in pairs),
            *cells(time_ratio([pair], results.settings.timeout) for pair in pairs),
        ]
        for names, pairs in rows.items()
    ]
    note = (
        f"{INTERVAL_RULE} Where an interval holds 1, the data shows no difference. Clauses are "
        f"those of the exported CNFs. Times include the search for bases. {TIME_RULE}"
    )
    header = [*labels, "ratio of clauses", "instances", "ratio of time", "instances"]
    return Table(header, body, [note], len(labels))


def unproved_notes(results: Results) -> list[str]:
    """Says where a base that the experiment treats as optimal may not be."""
    counts = Counter(
        run.config
        for run in results
        if run.stats.get("bases_unproved") and "--base=hashbb" in run.command
    )
    listed = "; ".join(f"{name}, {count}" for name, count in counts.items())
    return [f"Runs in which a search spent its budget before a proof: {listed}."] if counts else []


def average(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def geometric(counts: Iterable[int | None]) -> float | None:
    known = [max(count, 1) for count in counts if count is not None]
    return geometric_mean(known) if known else None
