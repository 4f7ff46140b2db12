"""The comparison as text: a line for each run if there are few, else a line for each instance."""

import sys
from collections.abc import Callable, Container, Iterator
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple

from optbase.compare.report.summary import Summary, fastest
from optbase.compare.report.table import GAP, aligned, column_widths, wrapped
from optbase.compare.results import Results
from optbase.compare.runs import PROOF_VERIFIED, Run, Status
from optbase.compare.settings import MEBIBYTE
from optbase.compare.text import MISSING, shortened, show_count, show_integer, show_seconds

CLAUSES_NOTE = "Clauses: in the CNF that -cnf= exports, with any objective bounded halfway."
SEARCH_NOTE = "Search: for bases, as the solver reports it; stock does not."

_FEW_INSTANCES = 3
_SHORTEST_NAME = 20
_MOST_FAILURES = 10


class _Group(NamedTuple):
    """A column for each of some configurations, all of one measure."""

    title: str
    configs: list[str]
    show: Callable[[Run], str]


def terminal_lines(results: Results, width: int = sys.maxsize) -> Iterator[str]:
    """The side-by-side table, the summary, and what went wrong, for `width` columns."""
    instances = len(list(islice(results.by_instance(), _FEW_INSTANCES + 1)))
    sized = {run.config for run in results if run.clauses is not None}
    searching = {run.config for run in results if run.search_seconds is not None}
    wide = _wide(results, sized, searching, width) if instances > _FEW_INSTANCES else None
    yield from wide or _stacked(results)
    notes = [note for note, used in ((CLAUSES_NOTE, sized), (SEARCH_NOTE, searching)) if used]
    if instances > 1 or results.missing:
        summary = Summary(results).table()
        yield ""
        yield from summary.lines()
        notes += summary.notes
    elif not results.settings.plain and len({run.status is Status.REFUSED for run in results}) > 1:
        notes.append("--plain rewrites the instance in a syntax that every solver reads.")
    if notes:
        yield ""
        yield from wrapped(notes, min(width, 100))
    yield from problem_lines(results)


def show_answer(run: Run) -> str:
    if run.objective is None or run.status is Status.WRONG:
        return run.status.value
    return f"{run.status}{' ' if run.solved else ', best '}{show_integer(run.objective)}"


def show_proof_size(run: Run) -> str:
    """In MiB."""
    if run.proof_bytes is None:
        return MISSING
    return f"{run.proof_bytes / MEBIBYTE:,.2f}" if run.proof_bytes >= MEBIBYTE / 100 else "<0.01"


def _stacked(results: Results) -> Iterator[str]:
    proofs = ["proof", "check s", "proof MiB"] if any(run.proof for run in results) else []

    def cells(run: Run) -> list[str]:
        times = map(show_seconds, (run.search_seconds, run.seconds))
        row = [GAP + run.config, show_answer(run), show_count(run.clauses), *times]
        proof = [run.proof or MISSING, show_seconds(run.check_seconds), show_proof_size(run)]
        return row + proof[: len(proofs)]

    header = [GAP + "config", "answer", "clauses", "search s", "total s", *proofs]
    widths = column_widths([header])
    for run in results:
        widths = list(map(max, widths, map(len, cells(run))))
    for number, (instance, runs) in enumerate(results.by_instance()):
        if number:
            yield ""
        yield instance
        for row in (header, *map(cells, runs.values())):
            yield GAP.join(aligned(row, widths, 2))


def _time_or_status(run: Run) -> str:
    if run.solved:
        return show_seconds(run.seconds)
    return str(run.status) if run.status is Status.WRONG else str(run.status).lower()


def _check_time_or_verdict(run: Run) -> str:
    return show_seconds(run.check_seconds) if run.proof == PROOF_VERIFIED else run.proof or MISSING


def _best_answer(runs: dict[str, Run]) -> str:
    if run := fastest(runs.values()):
        return run.status.value if run.objective is None else show_integer(run.objective)
    values = [run.objective for run in runs.values() if run.objective is not None]
    if not values:
        return "?"
    if any(run.maximise for run in runs.values()):
        return f">={show_integer(max(values))}"
    return f"<={show_integer(min(values))}"


def _wide(
    results: Results, sized: set[str], searching: set[str], width: int
) -> Iterator[str] | None:
    """One table if it fits, else the total times in a second; None if even those do not fit."""

    def group(title: str, names: Container[str], show: Callable[[Run], str]) -> list[_Group]:
        present = [name for name in results.configs if name in names]
        return [_Group(title, present, show)] if present else []

    encoding = [
        *group("clauses", sized, lambda run: show_count(run.clauses)),
        *group("search s", searching, lambda run: show_seconds(run.search_seconds)),
    ]
    total = group("total s", results.configs, _time_or_status)
    proving = {run.config for run in results if run.proof}
    total += group("check s", proving, _check_time_or_verdict)
    total += group("proof MiB", proving, show_proof_size)
    if whole := _grouped(results, encoding + total, width, answers=True):
        return whole
    first = _grouped(results, encoding, width, answers=False)
    second = _grouped(results, total, width, answers=True)
    return chain(first, [""], second) if first and second else None


def _grouped(
    results: Results, groups: list[_Group], width: int, answers: bool
) -> Iterator[str] | None:
    """Each group's columns side by side under its title; None if they do not fit."""
    labels = ["instance", "answer"] if answers else ["instance"]

    def rows() -> Iterator[list[str]]:
        yield [*labels, *(name for group in groups for name in group.configs)]
        for instance, runs in results.by_instance():
            row = [instance, shortened(_best_answer(runs), 16)][: len(labels)]
            for group in groups:
                row += (group.show(runs[n]) if n in runs else MISSING for n in group.configs)
            yield row

    titles = ["", *(group.title for group in groups)]
    ends = accumulate((len(group.configs) for group in groups), initial=len(labels))
    spans = [slice(start, end) for start, end in pairwise([0, *ends])]
    widths = column_widths(rows())

    def size(span: slice) -> int:
        return sum(each + len(GAP) for each in widths[span]) - len(GAP)

    def line(row: list[str]) -> str:
        cells = aligned([shortened(row[0], widths[0]), *row[1:]], widths, 1)
        return " | ".join(GAP.join(cells[span]) for span in spans)

    for title, span in zip(titles, spans, strict=True):
        widths[span.start] += max(0, len(title) - size(span))
    room = width - (len(line([""] * len(widths))) - widths[0])
    if room < min(widths[0], _SHORTEST_NAME):
        return None
    widths[0] = min(widths[0], room)
    body = map(line, rows())
    heading = " | ".join(map(str.center, titles, map(size, spans))).rstrip()
    return chain([heading, next(body), "-+-".join("-" * size(span) for span in spans)], body)


def _failures(results: Results) -> Iterator[Run]:
    """Crashes, unchecked answers, and one run for each instance that no solver reads."""
    for _, runs in results.by_instance():
        if all(run.status is Status.REFUSED for run in runs.values()):
            yield list(runs.values())[-1]
        yield from (run for run in runs.values() if run.status in (Status.CRASH, Status.UNCHECKED))


def problem_lines(results: Results) -> Iterator[str]:
    """Failures and conflicts with their causes, each kind after an empty line."""
    failed = _failures(results)
    for number, run in enumerate(islice(failed, _MOST_FAILURES)):
        if not number:
            yield ""
        yield f"{run.status}: {run.instance}: {run.config}: {run.detail}"
    if more := sum(1 for _ in failed):
        yield f"and {more:,} more like them"
    for number, run in enumerate(results.conflicts()):
        if not number:
            yield ""
        label = "WRONG" if run.status is Status.WRONG else "CONFLICT"
        yield f"{label}: {run.instance}: {run.config}: {run.conflict}"
