"""What proofs cost: the default without and with --proof on each instance, and then the check."""

import shlex
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

import click
from halves import HALVES, half_of
from solve import instances, section

from optbase.compare import CompareError, Run, compare, write_report
from optbase.compare.certify import CHECKER
from optbase.compare.configs import Config
from optbase.compare.instances import find_instances
from optbase.compare.report.table import Table
from optbase.compare.runs import PROOF_REFUSED, PROOF_VERIFIED

Pair = tuple[Run, Run]  # without a proof, and with one
SETS = ("corpus", "competition")
LONG_SECONDS = 1  # Below this, starting Python is much of a check.


def configurations(outside: str | None, timeout: float) -> list[Config]:
    proving = replace(Config.parse("proof", ""), checker=CHECKER)
    if outside:
        both = Path(__file__).with_name("two_checkers.py")
        checker = (sys.executable, str(both), outside, str(10 * timeout))
        proving = replace(Config.parse("proof", "--proof-format=1.2"), checker=checker)
    return [Config.parse("default", ""), proving]


def shown(summarise: Callable[[list[float]], float], values: list[float]) -> str:
    return f"{summarise(values):,.2f}" if values else "-"


def check_ratio(run: Run) -> float:
    """Beside an outside checker, ours reports its own time."""
    return run.stats.get("own_check_seconds", run.check_seconds or 0) / run.seconds


def figures(pairs: Sequence[Pair], outside: bool) -> dict[str, object]:
    proving = [run for _, run in pairs]
    verified = [run for run in proving if run.proof == PROOF_VERIFIED]
    refused = sum(run.proof == PROOF_REFUSED for run in proving)
    writing = [run.seconds / plain.seconds for plain, run in pairs if plain.solved and run.solved]
    checking = list(map(check_ratio, verified))
    long = [check_ratio(run) for run in verified if run.seconds >= LONG_SECONDS]
    verdicts = [run.stats.get("outside_accepts") for run in proving if run.check_seconds]
    second_opinion = {
        "outside checker: accepts": verdicts.count(1),
        "outside checker: refuses": verdicts.count(0),
        "outside checker: out of time or memory": verdicts.count(None),
    }
    return {
        "instances": len(pairs),
        "solved without a proof": sum(plain.solved for plain, _ in pairs),
        "solved with a proof": sum(run.solved for run in proving),
        "time with / without, geometric mean where both solve": shown(geometric_mean, writing),
        "checking / solving, geometric mean": shown(geometric_mean, checking),
        "checking / solving, worst": shown(max, checking),
        f"the same mean, of runs from {LONG_SECONDS} s": shown(geometric_mean, long),
        "largest proof, MiB": shown(max, [(run.proof_bytes or 0) / 2**20 for run in proving]),
        "proofs verified": len(verified),
        "proofs refused": refused,
        "proofs unfinished, or checks past a limit": len(pairs) - len(verified) - refused,
    } | (second_opinion if outside else {})


def faults(pairs: Sequence[Pair]) -> list[str]:
    lines = []
    for run in (run for pair in pairs for run in pair):
        if run.conflict:
            lines.append(f"- {run.instance}: {run.config}: {run.conflict}")
        if run.stats.get("outside_accepts") == 0:
            lines.append(f"- {run.instance}: the outside checker refuses: see {run.log}")
    return lines


def report(pairs: Sequence[Pair], halves: dict[str, str], timeout: float, outside: bool) -> None:
    groups = {half: [p for p in pairs if halves.get(p[0].instance) == half] for half in HALVES}
    groups = {half: group for half, group in groups.items() if group} | {"all": list(pairs)}
    columns = [figures(group, outside) for group in groups.values()]
    rows = [[name, *(str(column[name]) for column in columns)] for name in columns[0]]
    section(f"Within {timeout:g} s", Table(["", *groups], rows).markdown())
    runs = [run for _, run in pairs]
    slowest = sorted((run for run in runs if run.check_seconds), key=check_ratio, reverse=True)
    rows = [[run.instance, f"{run.seconds:.2f}", f"{check_ratio(run):.1f}"] for run in slowest[:5]]
    section("The dearest checks", Table(["instance", "solving s", "ratio"], rows).markdown())
    others = [run for run in runs if run.proof not in (PROOF_VERIFIED, PROOF_REFUSED)]
    lines = [f"- {run.instance}: {run.status}, and the proof: {run.proof}" for run in others]
    section("Proofs without a verdict", "\n".join(lines) or "None.")
    section("Wrong answers and refused proofs", "\n".join(faults(pairs)) or "None.")


@click.command(help=__doc__)
@click.argument("corpus", type=Path)
@click.argument("competition", type=Path)
@click.option("--set", "only", type=click.Choice(SETS), help="[default: both]")
@click.option("--half", type=click.Choice(HALVES), help="Only this half of the competition set.")
@click.option("--every", default=1, type=click.IntRange(1), help="Take only every Nth instance.")
@click.option("--timeout", default=10.0, show_default=True)
@click.option("--jobs", default=2, show_default=True)
@click.option("--outside", metavar="COMMAND", help="Write format 1.2, for this checker too.")
@click.option("--out", type=Path, default="build/bench/proofs", help="Its stored runs are reused.")
def main(
    corpus: Path,
    competition: Path,
    only: str | None,
    half: str | None,
    every: int,
    timeout: float,
    jobs: int,
    outside: str | None,
    out: Path,
) -> None:
    folders = dict(zip(SETS, (corpus, competition), strict=True))
    names = ["competition"] if half else [only] if only else list(SETS)
    names = [name for name in names if (folders[name] / "index.tsv").exists()]
    if not names:
        raise click.ClickException("no set was found: pass CORPUS=FOLDER or COMPETITION=FOLDER")
    if outside:
        outside = shlex.join(Config.parse("outside", outside).command)
    is_faulty = False
    for name in names:
        print(f"## The {name} set\n")
        try:
            if name == "corpus":
                paths = [Path(each.path) for each in find_instances([corpus / "instances"])]
            else:
                paths = instances(name, competition, None, half)
            paths = paths[::every]
            results = compare(
                paths,
                configurations(outside, timeout),
                out=out / name,
                timeout=timeout,
                memory=4096,
                jobs=jobs,
                answers=folders[name] / "index.tsv",
                sizes=False,
                progress=True,
            )
            write_report(results, out / name)
        except (CompareError, OSError) as error:
            raise click.ClickException(str(error)) from error
        pairs = [(runs["default"], runs["proof"]) for _, runs in results.by_instance()]
        halves = {each.name: half_of(Path(each.path).parent.name) for each in find_instances(paths)}
        report(pairs, halves if name == "competition" else {}, timeout, bool(outside))
        is_faulty |= bool(faults(pairs))
    if is_faulty:
        raise click.ClickException("an answer is wrong, or a proof is refused")


if __name__ == "__main__":
    main()
