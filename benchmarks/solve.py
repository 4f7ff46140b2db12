"""Instances solved by stock, by our configurations and by other solvers, in one run."""

import csv
import os
import shlex
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import click

from optbase.compare import CompareError, Results, Run, compare, write_report
from optbase.compare.configs import BUILT_IN, Config, parse_option
from optbase.compare.errors import install_command
from optbase.compare.instances import read_list
from optbase.compare.report.summary import Summary
from optbase.compare.report.table import Table
from optbase.compare.report.terminal import problem_lines
from optbase.compare.text import show_seconds

OURS = BUILT_IN | {"no-relax": "--relax=off"}
PYTHON_PEERS = {"naps": "pynaps", "exact": "exact"}  # module -> package
ALL = (*OURS, *PYTHON_PEERS, "clasp")


def configuration(name: str) -> Config | None:
    """None, with a message, for a peer that is not installed."""
    if name in OURS:
        return Config.parse(name, OURS[name])
    if name in PYTHON_PEERS:
        if (module := find_spec(name)) and module.origin:
            script = Path(__file__).parent / "peers" / f"run_{name}.py"
            command = shlex.join([sys.executable, "-I", str(script)])
            return Config.parse(name, command, depends=[module.origin])
        cure = install_command(PYTHON_PEERS[name])
    elif name == "clasp":
        if shutil.which(name):
            return Config.parse(name, "clasp --quiet=1")  # print only the last model
        cure = "apt-get install clasp"
    else:
        return parse_option(name)
    print(f"Skipped {name}, which is not installed: `{cure}`.\n")
    return None


def by_family(results: Results) -> Table:
    sizes: Counter[str] = Counter()
    solved: Counter[tuple[str, str]] = Counter()
    for instance, runs in results.by_instance():
        family = os.path.dirname(instance) or "."
        sizes[family] += 1
        solved.update((family, name) for name, run in runs.items() if run.solved)
    rows = [
        [family, str(size), *(str(solved[family, name]) for name in results.configs)]
        for family, size in sorted(sizes.items())
    ]
    totals = (sum(solved[family, name] for family in sizes) for name in results.configs)
    rows.append(["all", str(sizes.total()), *map(str, totals)])
    return Table(["family", "instances", *results.configs], rows)


def outcome(run: Run) -> str:
    return show_seconds(run.seconds) if run.solved else str(run.status).lower()


def losses(results: Results) -> str:
    rows = [
        [instance, outcome(runs["stock"]), outcome(runs["default"])]
        for instance, runs in results.by_instance()
        if runs["stock"].solved and runs["stock"].seconds < 1 and not runs["default"].solved
    ]
    return Table(["instance", "stock, s", "default"], rows).markdown() if rows else "None."


def times(results: Results) -> Table:
    rows = [[name, *map(outcome, runs.values())] for name, runs in results.by_instance()]
    tallies = Summary(results).tallies.values()
    rows.append(["PAR-2", *(show_seconds(tally.penalised.arithmetic) for tally in tallies)])
    rows.append(["geometric mean", *(show_seconds(tally.seconds.geometric) for tally in tallies)])
    return Table(["instance", *(f"{name}, s" for name in results.configs)], rows)


def start_up(configs: Sequence[Config]) -> Table:
    """What each solver, with any wrapper, spends on a problem of two variables."""
    with tempfile.TemporaryDirectory() as folder:
        for copy in range(5):
            text = "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n"
            Path(folder, f"{copy}.opb").write_text(text)
        results = compare([folder], configs, sizes=False)
    least = (min(run.seconds for run in results if run.config == each.name) for each in configs)
    return Table(["", *results.configs], [["ms", *(f"{1000 * each:.0f}" for each in least)]])


def cardinality_only(corpus: Path) -> list[Path]:
    with open(corpus / "index.tsv", newline="") as file:
        return [
            corpus / row["path"]
            for row in csv.DictReader(file, delimiter="\t")
            if row["path"].startswith("instances/") and row["max_coefficient"] == "1"
        ]


def section(title: str, body: str) -> None:
    print(f"### {title}\n\n{body}\n", flush=True)


def benchmark(
    corpus: Path, paths: list[Path], configs: list[Config], out: Path, timeout: float, jobs: int
) -> bool:
    """Print the tables, and say whether every answer was right."""
    run = partial(
        compare,
        out=out,
        timeout=timeout,
        memory=4096,
        jobs=jobs,
        answers=corpus / "index.tsv",
        plain=True,
        sizes=False,
        progress=True,
    )
    pair = [config for config in configs if config.name in ("stock", "default")]
    unweighted = cardinality_only(corpus) if len(pair) == 2 else []
    cardinality = run(unweighted, pair) if unweighted else None
    results = run(paths, configs)
    write_report(results, out)
    section(f"Solved within {timeout:g} s", by_family(results).markdown())
    section("Summary", Summary(results).table().markdown())
    if len(pair) == 2:
        section("Solved by stock in under a second, and lost by the default", losses(results))
    if cardinality:
        section("Cardinality constraints only", times(cardinality).markdown())
    section("Start-up, which the times include", start_up(configs).markdown())
    checked = [results, *([cardinality] if cardinality else [])]
    problems = [f"- {line}" for each in checked for line in problem_lines(each) if line]
    section("Wrong answers and crashes", "\n".join(problems) or "None.")
    return not any(each.conflicts() for each in checked)


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--list", "listing", type=Path, help="The instances.  [default: CORPUS/weighted.txt]")
@click.option("--every", default=1, type=click.IntRange(1), help="Take only every Nth instance.")
@click.option("--configs", default=" ".join(ALL), show_default=True, help="Also NAME='FLAGS'.")
@click.option("--timeout", default=3.0, show_default=True)
@click.option("--jobs", default=2, show_default=True)
@click.option("--out", type=Path, default="build/bench/solve", help="Its stored runs are reused.")
def main(
    corpus: Path,
    listing: Path | None,
    every: int,
    configs: str,
    timeout: float,
    jobs: int,
    out: Path,
) -> None:
    try:
        chosen = [config for name in shlex.split(configs) if (config := configuration(name))]
        if not chosen:
            raise CompareError("no configuration is left to run")
        paths = read_list(listing or corpus / "weighted.txt")[::every]
        if not benchmark(corpus, paths, chosen, out, timeout, jobs):
            raise CompareError("some answers are wrong")
    except (CompareError, OSError) as error:
        raise click.ClickException(str(error)) from error


if __name__ == "__main__":
    main()
