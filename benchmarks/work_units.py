"""Fits the prices of work in optbase/tuning.py to the clock, and shows the longest turns."""

import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from optbase import tuning
from optbase.compare.instances import read_list
from optbase.compare.report.table import Table
from optbase.opb.reader import read_statements
from optbase.portfolio.listener import ENCODE_TIMER, OTHER_TIMER, Listener
from optbase.portfolio.options import Options
from optbase.portfolio.scheduler import Scheduler, run_portfolio
from optbase.portfolio.shared import Shared, Tally
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.sat.cadical import Cadical
from optbase.sat.cnf import Cnf

UNIT = 10e-9  # seconds
SHORTEST = 0.02  # seconds; a part that took less says more of its start-up than of its price


class OutOfTimeError(Exception):
    pass


class Stopwatch(Listener):
    """The seconds of each search and each timer, and the longest stretch without a poll."""

    def __init__(self, timeout: float) -> None:
        self.seconds: dict[str | int, float] = defaultdict(float)
        self.longest = 0.0
        self._polled = self._turned = self._switched = time.perf_counter()
        self._deadline = self._polled + timeout
        self._timer = OTHER_TIMER

    def poll(self) -> None:
        now = time.perf_counter()
        self.longest, self._polled = max(self.longest, now - self._polled), now
        if now > self._deadline:
            raise OutOfTimeError

    def turn(self, search: str, tally: Tally) -> None:
        now = time.perf_counter()
        self.seconds[search] += now - self._turned
        self._turned = now

    def switch_timer(self, timer: int) -> None:
        now = time.perf_counter()
        self.seconds[self._timer] += now - self._switched
        self._switched, self._timer = now, timer


class TimedCadical(Cadical):
    seconds = 0.0
    clauses = 0

    def add_clauses(self, literals: bytes | Sequence[int], variables: int) -> None:
        super().add_clauses(literals, variables)
        words = memoryview(literals).cast("i") if isinstance(literals, bytes) else literals
        self.clauses += len(words) // 4  # as Cnf.flush counts them

    def solve(
        self,
        assumptions: Sequence[int],
        propagations: int | None,
        poll: Callable[[], None] | None = None,
    ) -> bool | None:
        started = time.perf_counter()
        try:
            return super().solve(assumptions, propagations, poll)
        finally:
            self.seconds += time.perf_counter() - started


def measure(path: Path, timeout: float) -> tuple[dict[str, float], float]:
    """What one of each thing took, in units; and the longest stretch without a poll."""
    statements = read_statements(path)
    problem = normalise(linearise(statements))
    watch, engine, options = Stopwatch(timeout), TimedCadical(), Options()
    cnf = Cnf(engine, problem.variables, options, watch)
    cnf.require(problem)
    scheduler = Scheduler(Shared(statements, problem, watch), options.searches())
    try:
        run_portfolio(scheduler, options, lambda: cnf)
    except OutOfTimeError:
        scheduler.close()
    parts = {
        "WORK_PER_PROPAGATION": (engine.seconds, engine.counters()["propagations"]),
        "WORK_PER_CLAUSE": (watch.seconds[ENCODE_TIMER], engine.clauses),
    }
    options.relax = False
    for name, tally in scheduler.tallies.items():
        if name not in options.searches():
            parts[f"a unit of {name}"] = watch.seconds[name], tally.work
    timed = {name: part for name, part in parts.items() if part[0] > SHORTEST and part[1]}
    return {name: s / UNIT / count for name, (s, count) in timed.items()}, watch.longest


@click.command(help=__doc__)
@click.argument("listing", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--every", default=1, type=click.IntRange(1), help="Take only every Nth instance.")
@click.option("--timeout", default=2.0, show_default=True)
def main(listing: Path, every: int, timeout: float) -> None:
    prices, stretches = defaultdict(list), []
    for path in read_list(listing)[::every]:
        measured, longest = measure(path, timeout)
        stretches.append((longest, path.name))
        for name, price in measured.items():
            prices[name].append(price)
    rows = []
    for name, values in sorted(prices.items()):
        shown = (min(values), statistics.median(values), max(values))
        now = getattr(tuning, name, 1)
        rows.append([name, str(len(values)), str(now), *(f"{value:.3g}" for value in shown)])
    print(Table(["price", "instances", "in use", "least", "median", "most"], rows).markdown())
    rows = [[name, f"{seconds:.2f}"] for seconds, name in sorted(stretches, reverse=True)[:5]]
    print("\n" + Table(["instance", "longest turn without a poll, s"], rows).markdown())


if __name__ == "__main__":
    main()
