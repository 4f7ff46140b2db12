"""Experiment 2: the time to find an optimal base, by the size of the largest coefficient."""

import math
import shlex
import sys
from collections import defaultdict
from itertools import zip_longest
from pathlib import Path

from optbase.compare.configs import PACKAGE, Config
from optbase.compare.errors import CompareError
from optbase.compare.experiments.study import Findings, Study, average
from optbase.compare.hashing import hash_values
from optbase.compare.probes import STOCK_SEARCH, objective_only
from optbase.compare.report.plots import figure, lines
from optbase.compare.report.table import Table
from optbase.compare.runs import Run, Status
from optbase.compare.text import plural, show_count
from optbase.opb import multisets

Multiset = tuple[int, ...]

_CLUSTER_RATIO = 1.9745
_LARGEST = 2**31 - 1  # as in the paper
_SEARCHES = {
    "dfsHP17": ("dfshp", 17),
    "B&B17": ("bb", 17),
    "hashB&B1,000,000": ("hashbb", 1_000_000),
    "hashB&B10,000": ("hashbb", 10_000),
    "hashB&B17": ("hashbb", 17),
}
_PAPER = Table(
    ["", "M17", *_SEARCHES],
    [
        ["slowest, ms", "over 600,000", "200,000", "over 600,000", "350,000", "14,000", "160"],
        ["unfinished", "28", "0", "1", "0", "0", "0"],
    ],
    ["115,891 multisets from the evaluations of 2006 to 2009, 10 minutes a search."],
)


def cluster_of(largest: int) -> int:
    return math.ceil(math.log(largest, _CLUSTER_RATIO))


def search_time(study: Study) -> Findings:
    found = {multiset for _, problem in study.problems() for multiset in multisets(problem)}
    chosen = _spread_sample(study, {multiset for multiset in found if multiset[-1] <= _LARGEST})
    if not chosen:
        raise CompareError(f"no instance has a constraint with coefficients from 2 to {_LARGEST}")
    files = {f"multiset-{hash_values(multiset)[:16]}.opb": multiset for multiset in chosen}
    paths = [study.generate(name, objective_only(multiset)) for name, multiset in files.items()]
    results = study.run(paths, _configs(), sizes=False)

    times: dict[int, list[dict[str, float | None]]] = defaultdict(list)
    for instance, runs in results.by_instance():
        times[cluster_of(files[instance][-1])].append({n: _seconds(r) for n, r in runs.items()})
    names, everything = list(results.configs), [each for c in times.values() for each in c]

    def mean_ms(searches: list[dict[str, float | None]], name: str) -> float:
        spent = (study.timeout if each[name] is None else each[name] for each in searches)
        return 1000 * (average(spent) or 0)

    def slowest(name: str) -> str:
        if any(each[name] is None for each in everything):
            return f"over {show_count(1000 * study.timeout)}"
        return _show_ms(1000 * max(each[name] or 0 for each in everything))

    rows = [
        [
            f"{cluster}: up to {math.floor(_CLUSTER_RATIO**cluster):,}",
            show_count(len(searches)),
            *(_show_ms(mean_ms(searches, name)) for name in names),
        ]
        for cluster, searches in sorted(times.items())
    ]
    rows += [
        ["all", show_count(len(chosen)), *(_show_ms(mean_ms(everything, n)) for n in names)],
        ["slowest, ms", "", *map(slowest, names)],
        ["unfinished", "", *(show_count(sum(e[n] is None for e in everything)) for n in names)],
    ]
    note = (
        f"Average milliseconds for {len(chosen):,} of {plural(len(found), 'different multiset')}, "
        f"by sum_carry over primes; an unfinished search counts as the limit, {study.timeout:g} s. "
        "M17 is stock's C++, hashB&B is compiled, and dfsHP and B&B are interpreted Python."
    )

    def draw(stem: Path) -> None:
        series = {n: [(c, mean_ms(times[c], n)) for c in sorted(times)] for n in names}
        with figure(stem, size=(7, 4.5)) as (axes,):
            x_label = f"largest coefficient, logarithm to base {_CLUSTER_RATIO}"
            lines(axes, series, x_label, "average milliseconds")

    return Findings(Table(["cluster", "multisets", *names], rows, [note]), _PAPER, draw, results)


def _spread_sample(study: Study, candidates: set[Multiset]) -> list[Multiset]:
    """Takes from each cluster in turn, since the small coefficients far outnumber the large."""
    clusters: dict[int, list[Multiset]] = defaultdict(list)
    for multiset in sorted(candidates, key=hash_values):
        clusters[cluster_of(multiset[-1])].append(multiset)
    turns = zip_longest(*(clusters[cluster] for cluster in sorted(clusters)))
    return [multiset for turn in turns for multiset in turn if multiset][: study.sample]


def _configs() -> list[Config]:
    script = str(Path(__file__).with_name("timed_search.py"))
    return [
        Config.parse("M17", STOCK_SEARCH),
        *(
            Config.parse(
                name,
                shlex.join([sys.executable, script, algorithm, str(max_radix)]),
                depends=[PACKAGE / "base"],
            )
            for name, (algorithm, max_radix) in _SEARCHES.items()
        ),
    ]


def _seconds(run: Run) -> float | None:
    if run.status in (Status.TIMEOUT, Status.MEMOUT):
        return None
    if run.exit_code or run.search_seconds is None:
        raise CompareError(f"{run.config} failed on {run.instance}: {run.detail}")
    return run.search_seconds


def _show_ms(milliseconds: float) -> str:
    return f"{milliseconds:,.0f}" if milliseconds >= 100 else f"{milliseconds:.3g}"
