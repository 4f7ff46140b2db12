"""`optbase experiment`: the paper's experiments."""

import sys
from pathlib import Path
from typing import Any

import click

from optbase.cli import _comparing as shared
from optbase.compare.experiments import EXPERIMENTS, run_experiment
from optbase.compare.experiments.study import Study
from optbase.compare.instances import find_instances
from optbase.compare.report.terminal import problem_lines


@click.command("experiment")
@click.argument("name", type=click.Choice(list(EXPERIMENTS)))
@click.option(
    "--out",
    type=shared.PATH,
    default="experiments",
    show_default=True,
    metavar="DIR",
    help="For runs, tables and figures. Experiments in one folder share their runs.",
)
@click.option(
    "--sample",
    type=click.IntRange(min=1),
    metavar="N",
    help="Only N instances (search-time: N multisets), the same ones every time.",
)
@click.option(
    "--differing",
    is_flag=True,
    help="Only the instances on which an optimal base is not binary; --sample draws from those.",
)
@click.option(
    "--flags",
    default=Study.flags,
    show_default=True,
    metavar="FLAGS",
    help="For every configuration that solves; '' lets MiniSat+ choose BDDs and adders too.",
)
@shared.running_options
def command(
    name: str, paths: tuple[Path, ...], lists: tuple[Path, ...], out: Path, **options: Any
) -> None:
    """Run one of the paper's four experiments on the instances in PATHS.

    \b
    binary       1. size and time with the binary base and with an optimal one
    search-time  2. the time of six searches, by the largest coefficient
    cactus       3. five choices of base, with and without the search time
    scaling      4. coefficients times 31^i, at limits 17 and 31 and with none
    """
    with shared.plain_errors(out):
        instances = find_instances(shared.all_paths(paths, lists))
        text, results = run_experiment(name, Study(instances, out, progress=True, **options))
        click.echo("\n".join([text, *problem_lines(results)]))
        if results.conflicts():
            sys.exit(shared.EXIT_CONFLICT)
