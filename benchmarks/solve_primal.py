"""How good each solver's solutions are, and how early, from its `c solution` lines."""

import re
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from statistics import fmean, median

from solve_configs import PEERS

from optbase.compare import Results, Run, Status
from optbase.compare.report.plots import figure, missing_matplotlib
from optbase.compare.report.table import Table

Trace = list[tuple[float, int]]  # seconds and value, of each improving solution

_SOLUTION = re.compile(rb"^c solution (-?[0-9]+) after ([0-9.]+) s$", re.M)


def trace(run: Run, out: Path, timeout: float) -> Trace:
    """A wrong run has none. A solver that reports no times has its answer at its end."""
    if run.status is Status.WRONG:
        return []
    log = (out / run.log).read_bytes() if run.log else b""
    found = [(run.as_time(float(seconds)), int(value)) for value, seconds in _SOLUTION.findall(log)]
    if run.status is Status.SAT:
        return [(run.time, 0)]
    return [each for each in found if each[0] <= timeout]


def primal_gap(steps: Trace, best: int, seconds: float) -> float:
    """Berthold's (2013): 1 without a solution, and 0 at the best value that any solver has."""
    value = min((value for time, value in steps if time <= seconds), default=None)
    if value is None or value * best < 0:
        return 1.0
    return abs(value - best) / max(abs(value), abs(best), 1)


def primal_integral(steps: Trace, best: int, timeout: float) -> float:
    """The mean gap over the whole time limit."""
    times = [0.0, *sorted(time for time, _ in steps), timeout]
    spans = pairwise(times)
    return sum(primal_gap(steps, best, start) * (end - start) for start, end in spans) / timeout


class Primal:
    """Over the instances for which some solver has a solution. Values are the plain problem's."""

    def __init__(self, results: Results, out: Path) -> None:
        self.configs, self.timeout = list(results.configs), results.settings.timeout
        self.traces: dict[str, dict[str, Trace]] = {}
        self.open: set[str] = set()  # that no solver proves
        for instance, runs in results.by_instance():
            traces = {name: trace(run, out, self.timeout) for name, run in runs.items()}
            if any(traces.values()):
                self.traces[instance] = traces
                if not any(run.solved for run in runs.values()):
                    self.open.add(instance)

    def best(self, instance: str) -> int:
        return min(value for steps in self.traces[instance].values() for _, value in steps)

    def table(self, groups: Mapping[str, str]) -> Table:
        rows = []
        for group in [*sorted(set(groups.values())), "all"]:
            members = [each for each in self.traces if group in (groups[each], "all")]
            rows += [[group, *row] for row in self._rows(members)] if members else []
        return Table(["half", "measure", "instances", *self.configs], rows)

    def _rows(self, members: list[str]) -> list[list[str]]:
        traces, limit = self.traces, self.timeout
        by_a_peer = [each for each in members if any(traces[each].get(name) for name in PEERS)]

        def has_best(instance: str, name: str) -> bool:
            return self.best(instance) in [value for _, value in traces[instance][name]]

        def first(instance: str, name: str) -> float:
            return min((time for time, _ in traces[instance][name]), default=limit)

        def integral(instance: str, name: str) -> float:
            return primal_integral(traces[instance][name], self.best(instance), limit)

        def row(measure: str, among: list[str], cells: list[str]) -> list[str]:
            return [measure, str(len(among)), *cells]

        names, unproved = self.configs, [each for each in members if each in self.open]
        solutions = [str(sum(bool(traces[each][n]) for each in by_a_peer)) for n in names]
        bests = [str(sum(has_best(each, n) for each in unproved)) for n in names]
        firsts = [f"{median(first(each, n) for each in members):.2f}" for n in names]
        integrals = [f"{fmean(integral(each, n) for each in members):.3f}" for n in names]
        return [
            row("a solution, where a peer has one", by_a_peer, solutions),
            row("best value, where none is proved", unproved, bests),
            row("median seconds to a solution", members, firsts),
            row("primal integral", members, integrals),
        ]

    def plot(self, stem: Path) -> None:
        if missing_matplotlib() or not self.traces:
            return
        times = [self.timeout * 10 ** (step / 20 - 2) for step in range(41)]
        with figure(stem) as (axes,):
            for name, marker in zip(self.configs, "os^Dv<>P" * len(self.configs), strict=False):
                steps = [(each[name], self.best(key)) for key, each in self.traces.items()]
                gaps = [fmean(primal_gap(*each, time) for each in steps) for time in times]
                axes.plot(times, gaps, label=name, marker=marker, markevery=5, markersize=4)
            axes.set(xscale="log", ylim=(0, 1), xlabel="seconds", ylabel="mean primal gap")
            axes.set_xticks(times[::20], [f"{time:g}" for time in times[::20]])
            axes.minorticks_off()
            axes.legend(frameon=False)
