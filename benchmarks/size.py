"""The size of the CNF, and the time and memory to make it, against stock and other libraries."""

import statistics
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

import click
import size_single

from optbase.compare import CompareError, Results, Run, compare
from optbase.compare.instances import read_list
from optbase.compare.report.table import Table

OURS = {"sorters": "-cs", "smallest sorters": "-cs --smallest", "smallest": "--smallest"}
CONFIGS = {"stock": "minisat+-stock -cs", **OURS}
MEASURES: dict[str, Callable[[Run], float | None]] = {
    "clauses": lambda run: run.clauses,
    "variables": lambda run: run.variables,
    "literals": lambda run: run.literals,
    "CPU time": lambda run: run.cpu_seconds,
    "memory": lambda run: run.peak_bytes,
}
LARGE = 100_000
COLLAPSED = 0.05


def ratio(run: Run, stock: Run, measure: str) -> float:
    """A count of 0, for an instance that simplification decides, is taken as 1."""
    return (MEASURES[measure](run) or 1) / (MEASURES[measure](stock) or 1)


def exported(results: Results) -> dict[str, Mapping[str, Run]]:
    """The runs of each instance that all configurations encode."""
    return {
        name: runs
        for name, runs in results.by_instance()
        if all(run.clauses is not None for run in runs.values())
    }


def against_stock(results: Results) -> Table:
    every = list(exported(results).values())
    whole = [r for r in every if ratio(r["smallest sorters"], r["stock"], "clauses") >= COLLAPSED]
    groups = {
        "all": every,
        "not collapsed": whole,
        "not collapsed, large": [runs for runs in whole if (runs["stock"].clauses or 0) >= LARGE],
    }
    rows = []
    for label, group in groups.items():
        for config, flags in OURS.items() if group else ():
            ratios = {m: [ratio(r[config], r["stock"], m) for r in group] for m in MEASURES}
            figures = [*map(statistics.geometric_mean, ratios.values()), max(ratios["clauses"])]
            rows.append([label, flags, str(len(group)), *(f"{f:.3f}" for f in figures)])
    encoded = {
        config: sum(runs[config].clauses is not None for _, runs in results.by_instance())
        for config in CONFIGS
    }
    notes = [
        "Geometric means of the ratio to stock under -cs, with any objective bounded halfway. Time "
        "and memory are the whole export's: start-up, reading, base search, encoding and writing.",
        f"Collapsed: the smallest sorters have under {COLLAPSED} of stock's clauses, as when "
        f"at-most-one rows decide the bound. Large: stock has {LARGE:,} clauses or more.",
        "Encoded in time: " + ", ".join(f"{config} {n}" for config, n in encoded.items()) + ".",
    ]
    header = ["", "flags", "instances", *MEASURES, "worst clauses"]
    return Table(header, rows, notes)


def by_instance(results: Results) -> Table:
    both = {name: (runs["smallest"], runs["stock"]) for name, runs in exported(results).items()}
    rows = [
        [name, f"{stock.clauses:,}", *(f"{ratio(run, stock, m):.2f}" for m in MEASURES)]
        for name, (run, stock) in both.items()
    ]
    return Table(["instance", "stock's clauses", *MEASURES], rows)


def section(title: str, table: Table) -> None:
    print(f"### {title}\n\n{table.markdown()}\n", flush=True)


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--every", default=1, type=click.IntRange(1), help="Take only every Nth instance.")
@click.option("--timeout", default=3.0, show_default=True, help="For each export.")
@click.option("--peer-timeout", default=1.0, show_default=True, help="For each constraint.")
@click.option("--jobs", default=2, show_default=True)
@click.option("--each", is_flag=True, help="Also print a row for each instance.")
def main(
    corpus: Path, every: int, timeout: float, peer_timeout: float, jobs: int, each: bool
) -> None:
    try:
        paths = read_list(corpus / "weighted.txt")[::every]
        results = compare(
            paths, CONFIGS, timeout=timeout, memory=4096, jobs=jobs, solve=False, progress=True
        )
        section("Whole instances, relative to stock", against_stock(results))
        if each:
            section("Each instance, --smallest relative to stock", by_instance(results))
    except CompareError as error:
        sys.exit(f"error: {error}")
    section("Single constraints", size_single.table(paths, peer_timeout))


if __name__ == "__main__":
    main()
