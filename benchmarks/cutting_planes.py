"""The cutting-planes search beside Exact: counting problems, rates, and memory."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import click
import counting

from optbase.compare.instances import find_instances
from optbase.compare.report.table import Table
from optbase.opb.reader import read_statements
from optbase.portfolio.memory import resident_bytes
from optbase.portfolio.shared import Shared
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.searches.cutting_planes import CuttingPlanes
from optbase.tuning import TURN

SOLVER = Path(__file__).parents[1] / "build" / "bin" / "minisatp+"
COUNTING: dict[str, Callable[[], list[counting.Row]]] = {
    "pigeonhole, 100 holes, as cardinalities": lambda: counting.pigeonhole(100, False),
    "pigeonhole, 100 holes, as clauses": lambda: counting.pigeonhole(100, True),
    "subset cardinality, 100 by 100": lambda: counting.subset_cardinality(100),
    "even colouring, 6 by 50": lambda: counting.even_colouring(6, 50),
    "even colouring, 20 by 20": lambda: counting.even_colouring(20, 20),
}


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command("counting", help="Seconds to refute generated counting problems.")
def counting_command() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, make in COUNTING.items():
            (path := Path(folder, "problem.opb")).write_text(counting.opb(make()))
            rows.append([name])
            for flags in (["--search=cutting_planes"], []):
                start = time.monotonic()
                done = subprocess.run([SOLVER, "--timeout=10", *flags, path], capture_output=True)
                seconds = time.monotonic() - start
                rows[-1].append(f"{seconds:.2f}" if done.returncode == 20 else "timeout")
    print(Table(["problem", "cutting_planes", "default"], rows).markdown())


def started(path: str) -> CuttingPlanes:
    statements = read_statements(path)
    return CuttingPlanes(Shared(statements, normalise(linearise(statements))))


def run_for(search: CuttingPlanes, seconds: float) -> float:
    start = time.process_time()
    while time.process_time() - start < seconds and not search.shared.settled:
        search.run(TURN)
    return time.process_time() - start


def our_rates(path: str, seconds: float) -> tuple[float, float] | None:
    """Propagations and conflicts a second, once it is loaded. None if it ends too soon."""
    search = started(path)
    while not search.shared.settled and not (
        hasattr(search, "engine") and search.engine.counters()["propagations"]
    ):
        search.run(1)
    spent = run_for(search, seconds)
    if spent < seconds / 2:
        return None
    counters = search.engine.counters()
    return counters["propagations"] / spent, counters["conflicts"] / spent


def exact_rates(path: str, seconds: float) -> tuple[float, float] | None:
    import exact

    statements = read_statements(path)
    problem, solver = normalise(linearise(statements)), exact.Exact([("verbosity", "0")])
    for variable in range(1, problem.variables + 1):
        solver.addVariable(str(variable))

    def signed(literals: list[int], weights: list[int]) -> tuple[list[tuple[int, str]], int]:
        terms = [(w if x > 0 else -w, str(abs(x))) for x, w in zip(literals, weights, strict=True)]
        return terms, sum(min(0, weight) for weight, _ in terms)

    for row in range(len(problem.constraints)):
        literals, weights, lower, upper = problem.constraints.row(row)
        terms, shift = signed(literals, weights)
        solver.addConstraint(terms, True, (lower or 0) + shift, bool(upper), (upper or 0) + shift)
    solver.setObjective(signed(*problem.objective)[0])
    start = time.process_time()
    solver.runFull(statements.has_objective, seconds)
    spent, counters = time.process_time() - start, dict(solver.getStats())
    if spent < seconds / 2:
        return None
    return counters["propagations"] / spent, counters["conflicts"] / spent


@main.command(
    help="Propagations and conflicts a second, where both solvers search for long enough."
)
@click.argument("paths", nargs=-1, type=Path)
@click.option("--seconds", default=2.0, show_default=True)
def rates(paths: tuple[Path, ...], seconds: float) -> None:
    families: dict[str, list[float]] = {}
    for instance in find_instances(paths):
        family = Path(instance.path).parent.name
        if family not in families and Path(instance.path).stat().st_size < 1_000_000:
            ours = our_rates(instance.path, seconds)
            theirs = ours and exact_rates(instance.path, seconds)
            if ours and theirs and min(*ours, *theirs) > 0:
                families[family] = [ours[0], theirs[0], ours[1], theirs[1]]
    families["geometric mean"] = [*map(geometric_mean, zip(*families.values(), strict=True))]
    rows = [[name, *(f"{each:,.0f}" for each in found)] for name, found in families.items()]
    print(Table(["family", "propagations", "Exact's", "conflicts", "Exact's"], rows).markdown())


@main.command(help="Resident memory beyond the problem as read, at ten moments of one run.")
@click.argument("path")
@click.option("--seconds", default=600.0, show_default=True)
def memory(path: str, seconds: float) -> None:
    search = started(path)
    before, terms = resident_bytes(), search.problem.constraints.terms
    for step in range(1, 11):
        run_for(search, seconds / 10)
        used = resident_bytes() - before
        print(f"{step * seconds / 10:g} s: {used >> 20} MB, {used / terms:.0f} bytes a term")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
