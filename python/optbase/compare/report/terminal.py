"""The comparison as text: a line for each run if there are few, else a line for each instance."""

import sys
from collections.abc import Callable, Iterator
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple

from optbase.compare.report import columns as shown
from optbase.compare.report.columns import Column
from optbase.compare.report.contrasts import conclusion, contrasts, method
from optbase.compare.report.summary import Summary, fastest
from optbase.compare.report.table import GAP, aligned, column_widths, wrapped
from optbase.compare.results import Results
from optbase.compare.runs import PROOF_VERIFIED, Run, Status
from optbase.compare.text import MISSING, shortened, show_seconds, show_value

_FEW_INSTANCES = 3
_SHORTEST_NAME = 20
_MOST_FAILURES = 10
_PROSE_WIDTH = 100


class _Group(NamedTuple):
    """A column for each of some configurations, all of one measure."""

    title: str
    configs: list[str]
    show: Callable[[Run], str]


def terminal_lines(results: Results, width: int = sys.maxsize) -> Iterator[str]:
    """The conclusion on bases or else the runs, the summary, and what went wrong."""
    instances = len(list(islice(results.by_instance(), _FEW_INSTANCES + 1)))
    if results.settings.shuffles:
        yield from _conclusion(results, min(width, _PROSE_WIDTH))
        notes = [method(results), shown.EXPORTED.note]
    else:
        columns = shown.columns(results, [shown.ranking(results)])
        wide = _wide(results, columns, width) if instances > _FEW_INSTANCES else None
        yield from wide or _stacked(results, list(columns))
        notes = [*shown.descriptions(results), *(column.note for column in columns)]
    if instances > 1 or results.missing or results.settings.shuffles:
        summary = Summary(results).table()
        yield ""
        yield from summary.lines()
        notes += summary.notes
    elif not results.settings.plain and len({run.status is Status.REFUSED for run in results}) > 1:
        notes.append("--plain rewrites the instance in a syntax that every solver reads.")
    if any(notes):
        yield ""
        yield from wrapped(notes, min(width, _PROSE_WIDTH))
    yield from problem_lines(results)


def _conclusion(results: Results, width: int) -> Iterator[str]:
    for number, (heading, findings) in enumerate(conclusion(contrasts(results))):
        if number:
            yield ""
        yield f"{heading}:"
        for finding, *details in findings:
            yield from wrapped([GAP + finding], width, 3 * GAP)
            yield from wrapped((2 * GAP + detail for detail in details), width, 3 * GAP)


def _stacked(results: Results, columns: list[Column]) -> Iterator[str]:
    def cells(run: Run) -> list[str]:
        return [GAP + run.config, *(column.show(run) for column in columns)]

    header = [GAP + "config", *(column.title for column in columns)]
    widths = column_widths(chain([header], map(cells, results)))
    for number, (instance, runs) in enumerate(results.by_instance()):
        if number:
            yield ""
        yield instance
        for row in (header, *map(cells, runs.values())):
            yield GAP.join(aligned(row, widths, 2 + (shown.SOLVED_BY in columns)))


def _time_or_status(run: Run) -> str:
    if run.solved:
        return show_seconds(run.time)
    return str(run.status) if run.status is Status.WRONG else str(run.status).lower()


def _check_time_or_verdict(run: Run) -> str:
    return show_seconds(run.check_seconds) if run.proof == PROOF_VERIFIED else run.proof or MISSING


def _best_answer(runs: dict[str, Run]) -> str:
    if run := fastest(runs.values()):
        return run.status.value if run.objective is None else show_value(run.objective)
    values = [run.objective for run in runs.values() if run.objective is not None]
    if not values:
        return "?"
    if any(run.maximise for run in runs.values()):
        return f">={show_value(max(values))}"
    return f"<={show_value(min(values))}"


def _wide(results: Results, columns: dict[Column, list[str]], width: int) -> list[str] | None:
    """As many measures in each table as fit; None if one does not fit even alone."""
    time = shown.ranking(results)
    special = {time: _time_or_status, shown.PROOF: _check_time_or_verdict}
    groups = [
        _Group(
            shown.CHECK.title if column is shown.PROOF else column.title,
            columns[column],
            special.get(column, column.show),
        )
        for column in sorted(columns, key=lambda column: column is not time)
        if column not in (shown.ANSWER, shown.CHECK)
    ]
    lines: list[str] = []
    while groups:
        for count in range(len(groups), 0, -1):
            if table := _grouped(results, groups[:count], width, answers=not lines):
                break
        else:
            return None
        lines += [*[""] * bool(lines), *table]
        del groups[:count]
    return lines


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
        yield f"{run.status}: {run.label}: {run.config}: {run.detail}"
    if more := sum(1 for _ in failed):
        yield f"and {more:,} more like them"
    for number, run in enumerate(results.conflicts()):
        if not number:
            yield ""
        label = "WRONG" if run.status is Status.WRONG else "CONFLICT"
        yield f"{label}: {run.label}: {run.config}: {run.conflict}"
