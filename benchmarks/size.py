"""The size of the CNF, and the time and memory to make it, against stock and other libraries."""

import random
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import click
import size_single

from optbase.compare import CompareError, Results, Run, compare
from optbase.compare.instances import read_list
from optbase.compare.report.table import Table

CONFIGS = {"stock": "minisat+-stock -cs", "compact": "-cs --encoding=compact"}
MEASURES: dict[str, Callable[[Run], float | None]] = {
    "clauses": lambda run: run.clauses,
    "variables": lambda run: run.variables,
    "literals": lambda run: run.literals,
    "CPU time": lambda run: run.cpu_seconds,
    "memory": lambda run: run.peak_bytes,
}
LARGE = 100_000
COLLAPSED = 0.05
SCALES = (100, 1_000, 10_000)


def ratio(run: Run, stock: Run, measure: str) -> float:
    """A count of 0, for an instance that simplification decides, is taken as 1."""
    return (MEASURES[measure](run) or 1) / (MEASURES[measure](stock) or 1)


def pairs(results: Results) -> dict[str, tuple[Run, Run]]:
    """Our run and stock's, for each instance that both encode."""
    return {
        name: (runs["compact"], runs["stock"])
        for name, runs in results.by_instance()
        if all(run.clauses is not None for run in runs.values())
    }


def against_stock(results: Results) -> Table:
    both = list(pairs(results).values())
    whole = [pair for pair in both if ratio(*pair, "clauses") >= COLLAPSED]
    groups = {
        "all": both,
        "not collapsed": whole,
        "not collapsed, large": [pair for pair in whole if (pair[1].clauses or 0) >= LARGE],
    }
    rows = []
    for label, group in groups.items():
        if group:
            means = [
                statistics.geometric_mean(ratio(*pair, measure) for pair in group)
                for measure in MEASURES
            ]
            ratios = [ratio(*pair, "clauses") for pair in group]
            figures = [f"{figure:.3f}" for figure in (*means, max(ratios))]
            rows.append([label, str(len(group)), *figures, str(sum(r > 1.02 for r in ratios))])
    encoded = {
        config: sum(runs[config].clauses is not None for _, runs in results.by_instance())
        for config in CONFIGS
    }
    notes = [
        "Geometric means of the ratio to stock, under -cs with any objective bounded halfway. Time "
        "and memory are the whole export's: start-up, reading, base search, encoding and writing.",
        f"Collapsed: under {COLLAPSED} of stock's clauses, as when at-most-one rows decide the "
        f"bound. Large: stock has {LARGE:,} clauses or more.",
        "Encoded in time: " + ", ".join(f"{config} {n}" for config, n in encoded.items()) + ".",
    ]
    header = ["", "instances", *MEASURES, "worst clauses", "over 2% above"]
    return Table(header, rows, notes)


def by_instance(results: Results) -> Table:
    both = pairs(results)
    rows = [
        [name, f"{stock.clauses:,}", *(f"{ratio(run, stock, m):.2f}" for m in MEASURES)]
        for name, (run, stock) in both.items()
    ]
    return Table(["instance", "stock's clauses", *MEASURES], rows)


def scaling(folder: Path) -> Table:
    """One random knapsack row, with ten times the terms at each step."""
    rng = random.Random(0)
    paths = []
    for terms in SCALES:
        weights = [rng.randint(1, 1000) for _ in range(terms)]
        left = " ".join(f"+{weight} x{index + 1}" for index, weight in enumerate(weights))
        paths.append(folder / f"terms-{terms:06}.opb")
        paths[-1].write_text(f"{left} >= {sum(weights) // 2} ;\n")
    results = compare(paths, {"compact": CONFIGS["compact"]}, timeout=30, solve=False)
    runs = [runs["compact"] for _, runs in results.by_instance()]
    rows = []
    for terms, run, before in zip(SCALES, runs, [None, *runs], strict=False):
        cells = [
            f"{run.clauses or 0:,}",
            f"{run.cpu_seconds:.2f} s",
            f"{(run.peak_bytes or 0) / 1e6:.0f} MB",
        ]
        for index, measure in enumerate(("clauses", "CPU time", "memory")):
            cells[index] += f" (x{ratio(run, before, measure):.1f})" if before else ""
        rows.append([f"{terms:,}", *(cells if run.clauses else [str(run.status), "", ""])])
    return Table(["terms", "clauses", "CPU time", "memory"], rows)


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
            section("Each instance, compact relative to stock", by_instance(results))
        with tempfile.TemporaryDirectory() as folder:
            section("Ten times the terms", scaling(Path(folder)))
    except CompareError as error:
        sys.exit(f"error: {error}")
    section("Single constraints", size_single.table(paths, peer_timeout))


if __name__ == "__main__":
    main()
