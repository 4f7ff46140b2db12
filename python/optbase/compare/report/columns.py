"""What the terminal and the page show of a run."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from optbase.compare.configs import describe
from optbase.compare.results import Results
from optbase.compare.runs import Run, Status
from optbase.compare.settings import MEBIBYTE
from optbase.compare.text import MISSING, show_count, show_seconds, show_value


class Column(NamedTuple):
    title: str
    value: Callable[[Run], float | str | None]  # None if the run has none
    text: Callable[[Run], str]
    note: str = ""
    is_text: bool = False

    def show(self, run: Run) -> str:
        return MISSING if self.value(run) is None else self.text(run)


def show_answer(run: Run) -> str:
    if run.objective is None or run.status is Status.WRONG:
        return run.status.value
    return f"{run.status}{' ' if run.solved else ', best '}{show_value(run.objective)}"


def _words(title: str, value: Callable[[Run], str]) -> Column:
    return Column(title, lambda run: value(run) or None, value, is_text=True)


def _figure(
    title: str, value: Callable[[Run], float | None], show: Callable[[float], str], note: str = ""
) -> Column:
    return Column(title, value, lambda run: show(value(run) or 0), note)


def _clauses_used(run: Run) -> float | None:
    return run.stats.get("clauses", run.stats.get("clauses_held"))


def _show_mebibytes(size: float) -> str:
    return f"{size / MEBIBYTE:,.2f}" if size >= MEBIBYTE / 100 else "<0.01"


ANSWER = _words("answer", show_answer)
SOLVED_BY = _words("solved by", lambda run: run.solved_by)
BASES = _figure(
    "bases",
    lambda run: run.stats.get("bases_searched"),
    show_count,
    "Bases: how many the run searched for. Search s: the time that took. Stock reports neither.",
)
SEARCH = _figure("search s", lambda run: run.search_seconds, show_seconds)
USED = Column(
    "clauses used",
    _clauses_used,
    lambda run: ">=" * ("clauses" not in run.stats) + show_count(_clauses_used(run)),
    "Clauses used: what the timed run gave its SAT solver; for stock, the most that it showed.",
)
EXPORTED = _figure(
    "exported",
    lambda run: run.clauses,
    show_count,
    "Exported: the clauses that a separate run writes by -cnf=, any objective bounded halfway.",
)
TOTAL = _figure("total s", lambda run: run.seconds, show_seconds)
CPU = _figure("CPU s", lambda run: run.cpu_seconds, show_seconds)
MEMORY = _figure("MiB", lambda run: run.peak_bytes / MEBIBYTE, show_count)
PROOF = _words("proof", lambda run: run.proof)
CHECK = _figure("check s", lambda run: run.check_seconds, show_seconds)
PROOF_SIZE = _figure("proof MiB", lambda run: run.proof_bytes, _show_mebibytes)


def ranking(results: Results) -> Column:
    return CPU if results.settings.cpu_time else TOTAL


def columns(results: Results, resources: Iterable[Column]) -> dict[Column, list[str]]:
    """Those that some run fills, each with the configurations that do."""
    used = [USED] if results.settings.solve else []  # else the only run is the export
    offered = [ANSWER, SOLVED_BY, BASES, SEARCH, *used, *resources]
    offered += [PROOF, CHECK, PROOF_SIZE, EXPORTED]
    filled = {(c.title, r.config) for r in results for c in offered if c.value(r) is not None}
    names = {c: [name for name in results.configs if (c.title, name) in filled] for c in offered}
    return {column: configs for column, configs in names.items() if configs}


def descriptions(results: Results) -> Iterator[str]:
    """A line for each built-in configuration."""
    described = ((name, describe(command)) for name, command in results.configs.items())
    return (f"{name}: {description}." for name, description in described if description)
