"""How soon one SAT solver answers whole problems, encoded by optbase, by stock and by PySAT."""

import gc
import json
import statistics
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

import click
from bounded import Bounded, bounded_problems
from encoders import by_binary, by_optbase, peers
from encoding_trial import SOLVER, EncodeAll, Trial, by_stock, row_by_row, run_trial
from halves import HALVES

from optbase.compare.report.table import Table

OURS: dict[str, EncodeAll] = {
    "optbase": partial(row_by_row, by_optbase),
    "binary base": partial(row_by_row, by_binary),
    "smallest": partial(row_by_row, partial(by_optbase, smallest=True)),
}
SECONDS_TO_ENCODE = 3.0
MEASURABLE = 0.1  # seconds, which one of two encoders must need for their ratio to count
SHORTEST = 0.001

Trials = dict[tuple[str, str], list[Trial]]  # for an encoder and a problem, one for each shuffle


def race(
    problems: Sequence[Bounded], encoders: dict[str, EncodeAll], shuffles: int, timeout: float,
    store: Path,
) -> Trials:  # fmt: skip
    """Shuffles that cannot change the picture are left out, and count as unsolved.

    Those are all but the first where encoding failed, or where no encoder solved the first.
    """
    stored = {}
    if store.exists():
        lines = map(json.loads, store.read_text().splitlines())
        stored = {tuple(key): Trial(*trial) for key, trial in lines}
    trials: Trials = {(name, each.name): [] for name in encoders for each in problems}
    with store.open("a", buffering=1) as file:
        for seed in range(shuffles):
            for problem in problems:
                firsts = {name: trials[name, problem.name][:1] for name in encoders}
                hopeless = seed and all(first.seconds is None for [first] in firsts.values())
                shuffled = problem.shuffled(seed)
                for name, encode in encoders.items():
                    key = (name, problem.name, seed, timeout)
                    twin = firsts[name] or trials.get((name, f"{problem.instance} at"), [])[:1]
                    if hopeless or twin == [Trial()]:
                        trial = Trial(twin[0].clauses)
                    elif key in stored and name not in OURS:
                        trial = stored[key]
                    else:
                        trial = run_trial(encode, shuffled, SECONDS_TO_ENCODE, timeout)
                        print(json.dumps([key, trial]), file=file)
                    trials[name, problem.name].append(trial)
    return trials


def solved(trials: Trials, name: str, problems: Iterable[Bounded]) -> str:
    """The mean over the shuffles."""
    runs = [trials[name, problem.name] for problem in problems]
    return f"{sum(statistics.mean(t.seconds is not None for t in each) for each in runs):.1f}"


def ratio(trials: Trials, name: str, problems: Iterable[Bounded]) -> str:
    """Our time over its own, on the shuffles that both solve. In brackets, on how many problems."""
    means = []
    for problem in problems:
        pairs = [
            (max(ours.seconds, SHORTEST), max(theirs.seconds, SHORTEST))
            for ours, theirs in zip(
                trials["optbase", problem.name], trials[name, problem.name], strict=True
            )
            if ours.seconds is not None and theirs.seconds is not None
        ]
        times = [statistics.geometric_mean(column) for column in zip(*pairs, strict=True)]
        if times and max(times) >= MEASURABLE:
            means.append(times[0] / times[1])
    return f"{statistics.geometric_mean(means):.2f} ({len(means)})" if means else "-"


def by_encoder(trials: Trials, names: Sequence[str], problems: Sequence[Bounded]) -> Table:
    groups = {"all": problems} | {h: [p for p in problems if p.half == h] for h in HALVES}
    header = ["encoder", *(f"solved, {label}: {len(group)}" for label, group in groups.items())]
    header += [f"our time over its own, {label}" for label in groups]
    measures: Sequence[Callable[[Trials, str, Iterable[Bounded]], str]] = (solved, ratio)
    rows = [
        [name, *(measure(trials, name, group) for measure in measures for group in groups.values())]
        for name in names
    ]
    return Table(header, rows)


def by_family(trials: Trials, names: Sequence[str], problems: Sequence[Bounded]) -> Table:
    rows = []
    for family in sorted({problem.family for problem in problems}):
        group = [problem for problem in problems if problem.family == family]
        rows.append([family, str(len(group)), *(solved(trials, name, group) for name in names)])
        rows[-1] += [ratio(trials, name, group) for name in names[1:]]
    header = ["family", "problems", *names, *(f"time over {name}" for name in names[1:])]
    return Table(header, rows)


def faults(trials: Trials, problems: Iterable[Bounded], names: Iterable[str]) -> list[str]:
    return [
        f"{name}: {problem.name}"
        for problem in problems
        for name in names
        if any(
            trial.wrong_model or {trial.satisfiable, problem.satisfiable} == {True, False}
            for trial in trials[name, problem.name]
        )
    ]


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--half", type=click.Choice(HALVES), help="[default: both]")
@click.option("--shuffles", default=3, type=click.IntRange(1), show_default=True)
@click.option("--timeout", default=2.0, show_default=True, help="For the SAT solver.")
@click.option("--out", type=Path, default="build/bench/encodings.jsonl", help="Peers' stored runs.")
def main(corpus: Path, half: str | None, shuffles: int, timeout: float, out: Path) -> None:
    problems = [each for each in bounded_problems(corpus) if half in (None, each.half)]
    others = {name: partial(row_by_row, encode) for name, encode in peers().items()}
    encoders: dict[str, EncodeAll] = {**OURS, "stock": by_stock, **others}
    out.parent.mkdir(parents=True, exist_ok=True)
    gc.disable()  # in the children too, where it would take longer than most encoders
    trials = race(problems, encoders, shuffles, timeout, out)
    print(f"### Solved by {SOLVER} within {timeout:g} s, in the mean of {shuffles} shuffles\n")
    print(by_encoder(trials, list(encoders), problems).markdown(), end="\n\n")
    best = max(["stock", *others], key=lambda name: float(solved(trials, name, problems)))
    print(by_family(trials, ["optbase", "binary base", best], problems).markdown(), end="\n\n")
    print("Wrong answers:", "; ".join(faults(trials, problems, encoders)) or "none.")
    if faults(trials, problems, OURS):
        raise click.ClickException("some of our answers are wrong")


if __name__ == "__main__":
    main()
