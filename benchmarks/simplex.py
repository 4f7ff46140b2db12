"""Our dual simplex method beside HiGHS's, on the linear relaxation of each presolved instance."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import click

from optbase.compare.instances import find_instances
from optbase.compare.report.table import Table
from optbase.lp import OutOfRoomError
from optbase.lp.formulation import Formulation
from optbase.lp.highs import HighsRelaxation
from optbase.lp.multipliers import underestimate
from optbase.lp.program import LinearProgram
from optbase.lp.residual import Residual
from optbase.opb.reader import read_statements
from optbase.portfolio.shared import Shared
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.tuning import MOST_PRESOLVE_WORK

SIZES = (100, 1000, 10_000)  # rows


def ours(shared: Shared) -> Iterator[int]:
    form = Formulation(Residual(shared.problem))
    yield from form.load([])
    yield from LinearProgram(shared, form, []).solve(10**9)


def highs(shared: Shared) -> Iterator[int]:
    relaxation = HighsRelaxation(shared.problem)
    while (yield from relaxation.solve()):
        pass
    if not relaxation.is_infeasible:
        estimate = underestimate(shared.problem, relaxation.multipliers(), relaxation.unit)
        shared.raise_bound(-(-estimate.constant // estimate.scale))


def seconds(steps: Iterator[int], limit: float) -> tuple[float, int]:
    """Infinite if it gives up or takes too long. Also the work that it counted."""
    start, work = time.process_time(), 0
    try:
        for step in steps:
            work += step
            if time.process_time() - start > limit:
                return float("inf"), work
    except OutOfRoomError:
        return float("inf"), work
    return time.process_time() - start, work


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, type=Path)
@click.option("--timeout", default=2.0, show_default=True)
def main(paths: tuple[Path, ...], timeout: float) -> None:
    classes: list[list[tuple[float, ...]]] = [[] for _ in range(len(SIZES) + 1)]
    for instance in find_instances(paths):
        statements = read_statements(instance.path)
        first = Shared(statements, normalise(linearise(statements)))
        first.presolve(MOST_PRESOLVE_WORK)
        rows = len(first.problem.constraints)
        if first.settled or not rows or not first.problem.objective[0]:
            continue
        times, notes = [], []
        for method in (ours, highs):
            shared = Shared(statements, normalise(first.problem, first.fixed))
            shared.definitions = first.definitions
            spent, work = seconds(method(shared), timeout)
            times.append(spent)
            notes.append(f"{spent:.3f} s, work {work / 1e8:.3f}, bound {shared.lower_bound}")
        click.echo(f"{instance.name}: {rows} rows: {'; '.join(notes)}", err=True)
        classes[sum(rows > size for size in SIZES)].append(tuple(times))
    table = []
    for name, times_of in zip([*(f"up to {n:,}" for n in SIZES), "more"], classes, strict=True):
        ratios = [a / b for a, b in times_of if max(a, b) < timeout]
        solved = [sum(each[side] < timeout for each in times_of) for side in range(2)]
        ratio = f"{geometric_mean(ratios):.2f}" if ratios else "-"
        table.append([name, str(len(times_of)), *map(str, solved), ratio])
    print(
        Table(
            ["rows", "relaxations", "ours solves", "HiGHS solves", "time ratio"], table
        ).markdown()
    )


if __name__ == "__main__":
    main()
