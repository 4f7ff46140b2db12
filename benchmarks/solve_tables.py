"""The tables that solve.py prints."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from statistics import fmean

from solve_configs import PEERS

from optbase.compare import Results, Run, Status
from optbase.compare.report.summary import Summary, fastest
from optbase.compare.report.table import Table
from optbase.compare.text import show_seconds

BEST_PEER = "best peer"

Times = dict[str, float]
"""On one instance, the seconds of each column that solved it."""


def _columns(results: Results) -> list[str]:
    peers = sum(name in PEERS for name in results.configs)
    return [*results.configs, *[BEST_PEER] * (peers > 1)]


def _grouped(results: Results, groups: Mapping[str, str]) -> dict[str, list[Times]]:
    """`groups` has the group of each instance. A last group has them all."""
    members: dict[str, list[Times]] = defaultdict(list)
    for instance, runs in results.by_instance():
        best = fastest(run for name, run in runs.items() if name in PEERS)
        columns = {**runs, BEST_PEER: best}.items()
        solved = {name: run.time for name, run in columns if run and run.solved}
        members[groups[instance]].append(solved)
    return dict(sorted(members.items()), all=[each for group in members.values() for each in group])


def _table(
    results: Results, title: str, groups: Mapping[str, str], cell: Callable[[list[Times], str], str]
) -> Table:
    columns = _columns(results)
    rows = [
        [group, str(len(members)), *(cell(members, name) for name in columns)]
        for group, members in _grouped(results, groups).items()
    ]
    return Table([title, "instances", *columns], rows)


def solved(results: Results, title: str, groups: Mapping[str, str]) -> Table:
    return _table(results, title, groups, lambda group, name: str(sum(name in t for t in group)))


def penalised(results: Results, title: str, groups: Mapping[str, str]) -> Table:
    """PAR-2 over every instance: one that a peer refuses still counts for the others."""

    def average(group: list[Times], name: str) -> str:
        return show_seconds(fmean(each.get(name, 2 * results.settings.timeout) for each in group))

    return _table(results, title, groups, average)


def outcome(run: Run) -> str:
    return show_seconds(run.time) if run.solved else str(run.status).lower()


def losses(results: Results, other: str, within: float) -> str:
    """What `other` solves in under `within` seconds, and the default does not solve."""
    rows = [
        [instance, outcome(runs[other]), outcome(runs["default"])]
        for instance, runs in results.by_instance()
        if runs[other].solved and runs[other].time < within and not runs["default"].solved
    ]
    return Table(["instance", f"{other}, s", "default"], rows).markdown() if rows else "None."


def overlap(results: Results) -> Table:
    """How much of what each other solves the default solves: at all, and in 3t + 0.2 s."""
    solved = _grouped(results, {instance: "" for instance, _ in results.by_instance()})["all"]
    rows = []
    for name in _columns(results):
        if name != "default":
            both = [each for each in solved if name in each and "default" in each]
            soon = sum(each["default"] <= 3 * each[name] + 0.2 for each in both)
            rows.append([name, *map(str, (sum(name in each for each in solved), len(both), soon))])
    return Table(["other", "solves", "the default too", "within 3t + 0.2 s"], rows)


def times(results: Results) -> Table:
    rows = [[name, *map(outcome, runs.values())] for name, runs in results.by_instance()]
    tallies = Summary(results).tallies.values()
    rows.append(["PAR-2", *(show_seconds(tally.penalised.arithmetic) for tally in tallies)])
    rows.append(["geometric mean", *(show_seconds(tally.seconds.geometric) for tally in tallies)])
    return Table(["instance", *(f"{name}, s" for name in results.configs)], rows)


def faults(checked: Sequence[Results], configs: Collection[str]) -> Iterator[str]:
    """A line for each run of these that is wrong, crashed, or shows a known answer to be wrong."""
    for run in (run for results in checked for run in results if run.config in configs):
        if run.conflict or run.status in (Status.CRASH, Status.UNCHECKED):
            yield f"- {run.status}: {run.instance}: {run.config}: {run.conflict or run.detail}"
