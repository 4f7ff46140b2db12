"""Experiments 1 and 3: what the base does to the size of the CNF and the time to solve it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from optbase.compare.experiments.study import (
    Findings,
    Study,
    average,
    geometric,
    ratio_table,
    setup_note,
    unproved_notes,
)
from optbase.compare.report.plots import cactus, figure, scatter
from optbase.compare.report.table import Table
from optbase.compare.results import Results
from optbase.compare.runs import Run
from optbase.compare.text import show_count, show_seconds

_SEARCH = "--base=hashbb --primes-only --max-radix=10000"
BASES = {
    "M17": "--base=stock",
    "binary": "--base=binary",
    "sum_digits": f"{_SEARCH} --cost=sum_digits",
    "sum_carry": f"{_SEARCH} --cost=sum_carry",
    "num_comp": f"{_SEARCH} --cost=num_comp",
}

_PAPER_HEADER = (
    *("base", "solved", "average s", "without search"),
    *("average clauses", "where all solve", "where none solves"),
)
_PAPER_ROWS = (
    ("M17", "431", "150", "140", "7,700,000", "1,000,000", "18,000,000"),
    ("binary", "435", "146", "146", "9,500,000", "1,200,000", "23,000,000"),
    ("sum_digits", "442", "122", "121", "8,400,000", "1,100,000", "20,000,000"),
    ("sum_carry", "442", "116", "115", "7,200,000", "800,000", "17,000,000"),
    ("num_comp", "445", "108", "107", "7,200,000", "800,000", "17,000,000"),
)
_PAPER_NOTE = "734 instances of the evaluations of 2006 to 2009, 30 minutes a run."


def binary_against_optimal(study: Study) -> Findings:
    results = _run(study, ("binary", "num_comp"))
    pairs = [(runs["binary"], runs["num_comp"]) for _, runs in results.by_instance()]

    def draw(stem: Path) -> None:
        def seconds(run: Run) -> float:
            return run.time if run.solved else study.timeout

        sizes = [(a.clauses or 0, b.clauses or 0) for a, b in pairs if a.has_size and b.has_size]
        times = [(seconds(a), seconds(b)) for a, b in pairs]
        unit = results.settings.unit
        with figure(stem, panels=2, size=(4, 4)) as (left, right):
            scatter(left, sizes, "binary, clauses", "num_comp, clauses")
            scatter(right, times, f"binary, {unit}", f"num_comp, {unit}", study.timeout)

    return Findings(table(results), _paper(results.configs), draw, results, ratios(results))


def five_bases(study: Study) -> Findings:
    results = _run(study, tuple(BASES))

    def draw(stem: Path) -> None:
        solved = {name: _solved(results, name) for name in BASES}
        unit = results.settings.unit
        with figure(stem, panels=2, size=(5, 4)) as (left, right):
            total = {name: [run.time for run in runs] for name, runs in solved.items()}
            cactus(left, total, "instances solved", f"{unit} in all")
            rest = {name: list(map(_without_search, runs)) for name, runs in solved.items()}
            cactus(right, rest, "instances solved", f"{unit} without the search for bases")
            right.set_ylim(left.get_ylim())

    return Findings(table(results), _paper(results.configs), draw, results, ratios(results))


def _run(study: Study, names: Sequence[str]) -> Results:
    paths = sorted(each.path for each in study.shuffled()[: study.sample])
    return study.run(paths, {name: study.classic(BASES[name]) for name in names}, study.answers)


def _solved(results: Results, name: str) -> list[Run]:
    return [runs[name] for runs in results.complete() if runs[name].solved]


def _without_search(run: Run) -> float:
    return run.time - (run.search_seconds or 0)


def ratios(results: Results) -> Table:
    """Each base against stock's search and against binary, if those ran."""
    instances, names = list(results.complete()), list(results.configs)
    rows = {
        (name, other): [(runs[name], runs[other]) for runs in instances]
        for at, other in enumerate(names)
        if other in ("M17", "binary")
        for name in names[at + 1 :]
    }
    return ratio_table(results, ["base", "against"], rows)


def table(results: Results) -> Table:
    """Over the instances that have all their runs."""
    instances = list(results.complete())
    sized = [runs for runs in instances if all(run.has_size for run in runs.values())]
    all_solve = [runs for runs in sized if all(run.solved for run in runs.values())]
    none_solves = [runs for runs in sized if not any(run.solved for run in runs.values())]
    rows = []
    for name in results.configs:
        solved = _solved(results, name)
        penalties = [2 * results.settings.timeout] * (len(instances) - len(solved))
        sizes = ([runs[name].clauses for runs in s] for s in (sized, all_solve, none_solves))
        rows.append(
            [
                name,
                show_count(len(solved)),
                show_seconds(average(run.time for run in solved)),
                show_seconds(average(map(_without_search, solved))),
                *(show_count(average(clauses)) for clauses in sizes),
                show_count(geometric(runs[name].clauses for runs in sized)),
                show_seconds(average([*(run.time for run in solved), *penalties])),
            ]
        )
    note = (
        f"{setup_note(results, len(instances))} Average times are over the "
        f"instances that each base solves. Clauses are over the {len(sized)} that all export in "
        f"time, objective bounded halfway: all solve {len(all_solve)} of these, "
        f"and none solves {len(none_solves)}."
    )
    return Table(
        [*_PAPER_HEADER, "geometric mean clauses", "PAR-2 s"],
        rows,
        [note, *unproved_notes(results)],
    )


def _paper(names: Iterable[str]) -> Table:
    return Table(_PAPER_HEADER, [row for row in _PAPER_ROWS if row[0] in names], [_PAPER_NOTE])
