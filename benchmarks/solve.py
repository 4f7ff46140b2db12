"""Instances solved by stock, by our configurations and by other solvers, in one run."""

import csv
import shlex
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click
import solve_tables as tables
from halves import HALVES, half_of
from solve_configs import OURS, PEERS, configuration
from solve_primal import Primal

from optbase.compare import CompareError, Status, compare, write_report
from optbase.compare.configs import Config
from optbase.compare.instances import find_instances, read_list
from optbase.compare.report.summary import Summary
from optbase.compare.report.table import Table

SETS = {  # the time limit and the configurations of each
    "weighted": (3, [*OURS, "naps", "exact", "clasp"]),
    "competition": (10, ["default", "exact", "highs", "scip", "cpsat"]),
    "wcnf": (10, ["default", "rc2"]),
}
_FOLDERS = {"competition": "opb", "wcnf": "wcnf"}
_TINY = {
    "opb": "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n",
    "wcnf": "h 1 2 0\n1 -1 0\n",
}


def start_up(configs: Sequence[Config], cpu_time: bool) -> Table:
    """What each solver, with any wrapper, spends on a problem of two variables."""
    with tempfile.TemporaryDirectory() as folder:
        suffix = "wcnf" if any(config.wants_original for config in configs) else "opb"
        for copy in range(5):
            Path(folder, f"{copy}.{suffix}").write_text(_TINY[suffix])
        results = compare([folder], configs, sizes=False, cpu_time=cpu_time)
    least = (min(run.time for run in results if run.config == each.name) for each in configs)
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
    folder: Path,
    paths: list[Path],
    configs: list[Config],
    out: Path,
    timeout: float,
    jobs: int,
    cpu_time: bool,
) -> bool:
    """Print the tables for instances of the set in `folder`. False if one of ours is wrong."""
    run = partial(
        compare,
        out=out,
        timeout=timeout,
        memory=4096,
        jobs=jobs,
        answers=folder / "index.tsv",
        plain=True,
        cpu_time=cpu_time,
        sizes=False,
        progress=True,
    )
    names = [config.name for config in configs]
    pair = [config for config in configs if config.name in ("stock", "default")]
    unweighted = cardinality_only(folder) if len(pair) == 2 else []
    cardinality = run(unweighted, pair) if unweighted else None
    results = run(paths, configs)
    write_report(results, out)
    families = {each.name: Path(each.path).parent.name for each in find_instances(paths)}
    if (folder / "opb").is_dir() and not any(config.wants_original for config in configs):
        halves = {instance: half_of(family) for instance, family in families.items()}
        section(f"Solved within {timeout:g} s", tables.solved(results, "half", halves).markdown())
        section("PAR-2, in seconds", tables.penalised(results, "half", halves).markdown())
        primal = Primal(results, out)
        section("Solutions", primal.table(halves).markdown())
        primal.plot(out / "primal")
        families = {name: f"{halves[name]}: {family}" for name, family in families.items()}
    by_family = tables.solved(results, "family", families)
    section(f"Solved within {timeout:g} s, by family", by_family.markdown())
    section("Summary", Summary(results).table().markdown())
    if "default" in names:
        section("The default beside the others", tables.overlap(results).markdown())
    for other, within in (("stock", 1), ("baseline", timeout)):
        if {other, "default"} <= set(names):
            title = f"Solved by {other} in under {within:g} s, and lost by the default"
            section(title, tables.losses(results, other, within))
    if cardinality:
        section("Cardinality constraints only", tables.times(cardinality).markdown())
    section("Start-up, which the times include", start_up(configs, cpu_time).markdown())
    checked = [results, *([cardinality] if cardinality else [])]
    ours = set(names) - set(PEERS)
    for whose, group in (("ours", ours), ("the peers'", PEERS)):
        lines = tables.faults(checked, group)
        section(f"Wrong answers and crashes: {whose}", "\n".join(lines) or "None.")
    return not any(r.status is Status.WRONG and r.config in ours for each in checked for r in each)


def instances(name: str, folder: Path, listing: Path | None, half: str | None) -> list[Path]:
    if listing or name == "weighted":
        paths = read_list(listing or folder / "weighted.txt")
    else:
        paths = [Path(each.path) for each in find_instances([folder / _FOLDERS[name]])]
    return [path for path in paths if half in (None, half_of(path.parent.name))]


@click.command(help=__doc__)
@click.argument("corpus", type=Path)
@click.argument("competition", type=Path)
@click.option("--set", "only", type=click.Choice(list(SETS)), help="[default: the first two]")
@click.option("--half", type=click.Choice(HALVES), help="Only this half of the competition set.")
@click.option("--list", "listing", type=Path, help="Other instances of the set, or of the corpus.")
@click.option("--every", default=1, type=click.IntRange(1), help="Take only every Nth instance.")
@click.option("--configs", help="Names, or NAME='FLAGS'.  [default: those of the set]")
@click.option("--baseline", help="Also race this minisatp+, of another build.")
@click.option("--timeout", type=float, help="[default: that of the set]")
@click.option("--jobs", default=2, show_default=True)
@click.option("--cpu-time", is_flag=True, help="Limit and rank by CPU time, not the clock.")
@click.option("--out", type=Path, default="build/bench/solve", help="Its stored runs are reused.")
def main(
    corpus: Path,
    competition: Path,
    only: str | None,
    half: str | None,
    listing: Path | None,
    every: int,
    configs: str | None,
    baseline: str | None,
    timeout: float | None,
    jobs: int,
    cpu_time: bool,
    out: Path,
) -> None:
    if half and only not in (None, "competition"):
        raise click.UsageError("only the competition set has halves")
    only = "competition" if half else only or ("weighted" if listing else None)
    verdicts = []
    try:
        for name, folder in zip(SETS, (corpus, competition, competition), strict=True):
            if only != name and (only or name == "wcnf"):
                continue
            if not (folder / "index.tsv").exists():
                print(f"Skipped the {name} set: there is no {folder / 'index.tsv'}.\n")
                continue
            print(f"## The {name} set\n")
            limit, names = SETS[name]
            names = names if configs is None else shlex.split(configs)
            chosen = [Config.parse("baseline", shlex.quote(baseline))] if baseline else []
            chosen += filter(None, (configuration(each, name == "wcnf") for each in names))
            if not chosen:
                raise CompareError("no configuration is left to run")
            paths = instances(name, folder, listing, half)[::every]
            seconds = limit if timeout is None else timeout
            verdicts.append(benchmark(folder, paths, chosen, out / name, seconds, jobs, cpu_time))
    except (CompareError, OSError) as error:
        raise click.ClickException(str(error)) from error
    if not verdicts:
        raise click.ClickException("no set was found: pass CORPUS=FOLDER or COMPETITION=FOLDER")
    if not all(verdicts):
        raise click.ClickException("some of our answers are wrong")


if __name__ == "__main__":
    main()
