"""The comparison as text: a line for each run if there are few, else a line for each instance."""

import sys
from collections.abc import Callable, Iterator
from itertools import groupby, islice

from optbase.compare.report.summary import Summary, fastest
from optbase.compare.report.table import GAP, aligned, column_widths, wrapped
from optbase.compare.results import Results
from optbase.compare.runs import Run, Status
from optbase.compare.text import MISSING, shortened, show_count, show_integer, show_seconds

CLAUSES_NOTE = "Clauses: in the CNF that -cnf= exports, with any objective bounded halfway."
SEARCH_NOTE = "Search: for bases, as the solver reports it; stock does not."

_FEW_INSTANCES = 3
_SHORTEST_NAME = 20
_MOST_FAILURES = 10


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
    if notes:
        yield ""
        yield from wrapped(notes, min(width, 100))
    yield from problem_lines(results)


def show_answer(run: Run) -> str:
    if run.objective is None or run.status is Status.WRONG:
        return run.status.value
    return f"{run.status}{' ' if run.solved else ', best '}{show_integer(run.objective)}"


def _stacked(results: Results) -> Iterator[str]:
    def cells(run: Run) -> list[str]:
        times = map(show_seconds, (run.search_seconds, run.seconds))
        return [GAP + run.config, show_answer(run), show_count(run.clauses), *times]

    header = [GAP + "config", "answer", "clauses", "search s", "total s"]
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
    """The columns grouped by what they measure; None if they do not fit."""
    groups: list[tuple[str, set[str], Callable[[Run], str]]] = [
        ("clauses", sized, lambda run: show_count(run.clauses)),
        ("search s", searching, lambda run: show_seconds(run.search_seconds)),
        ("total s", set(results.configs), _time_or_status),
    ]
    columns = [
        (title, name, show)
        for title, names, show in groups
        for name in results.configs
        if name in names
    ]

    def rows() -> Iterator[list[str]]:
        yield ["instance", "answer", *(name for _, name, _ in columns)]
        for instance, runs in results.by_instance():
            figures = (show(runs[name]) if name in runs else MISSING for _, name, show in columns)
            yield [instance, shortened(_best_answer(runs), 16), *figures]

    widths = column_widths(rows())
    spans = [list(span) for _, span in groupby(range(len(columns)), lambda at: columns[at][0])]
    titles = [(columns[span[0]][0], span[0] + 2, span[-1] + 3) for span in spans]
    for title, start, end in titles:
        widths[start] += max(0, len(title) - len(GAP.join(" " * w for w in widths[start:end])))

    def line(row: list[str]) -> str:
        cells = aligned([shortened(row[0], widths[0]), *row[1:]], widths, 1)
        parts = [cells[:2], *(cells[start:end] for _, start, end in titles)]
        return " | ".join(map(GAP.join, parts))

    def lines() -> Iterator[str]:
        parts = [("", 0, 2), *titles]
        sizes = [len(GAP.join(" " * w for w in widths[start:end])) for _, start, end in parts]
        yield " | ".join(p[0].center(size) for p, size in zip(parts, sizes, strict=True)).rstrip()
        body = map(line, rows())
        yield next(body)
        yield "-+-".join("-" * size for size in sizes)
        yield from body

    room = width - (len(line([""] * len(widths))) - widths[0])
    if room < min(widths[0], _SHORTEST_NAME):
        return None
    widths[0] = min(widths[0], room)
    return lines()


def problem_lines(results: Results) -> Iterator[str]:
    """Crashes, unchecked answers and conflicts, each kind after an empty line."""
    failed = (run for run in results if run.status in (Status.CRASH, Status.UNCHECKED))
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
