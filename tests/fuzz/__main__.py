"""Runs the solver on structured random problems, and shrinks those that it gets wrong."""

import itertools
import random
import sys
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import click

from fuzz.campaign import run_trials
from fuzz.generators import GENERATORS
from fuzz.shrinker import shrink
from fuzz.targets import TARGETS, available

COUNTS = ("cases", "enumerated", "runs", "stopped", "refused")
PROGRAM = click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True)
OWN_SOLVER = Path(__file__).resolve().parents[2] / "build" / "bin" / "minisatp+"


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--target", "names", type=click.Choice(list(TARGETS)), multiple=True)
@click.option("--solver", type=PROGRAM, help="Test only this executable.")
@click.option("--baseline", type=PROGRAM, help="Another build, whose classic CNF must be ours.")
@click.option("--seconds", type=float, help="For all targets.  [default: 60 without --cases]")
@click.option("--cases", type=click.IntRange(1), help="For each target.")
@click.option("--faults", type=click.IntRange(1), default=1, help="End a target after this many.")
@click.option("--seed", type=int, help="[default: a random one]")
@click.option("--start", default=0, help="The number of the first case.")
@click.option("--jobs", type=click.IntRange(1), default=1, help="Cores to use.")
@click.option("--generator", "generators", type=click.Choice(list(GENERATORS)), multiple=True)
@click.option("--shrink", "shrink_seconds", default=600.0, help="Seconds to shrink each failure.")
@click.option("--out", type=Path, default="build/fuzz", help="The folder for failures.")
def main(names, solver, baseline, seconds, seed, **options):
    if "classic" in names and not baseline:
        raise click.UsageError("the target classic needs --baseline")
    names = names or available(solver, baseline)
    seed = random.randrange(10**6) if seed is None else seed
    if seconds is None:
        seconds = float("inf") if options["cases"] else 60
    click.echo(f"seed {seed}")
    targets = {name: TARGETS[name](solver or OWN_SOLVER, baseline) for name in names}
    faults = [fuzz(*each, seed, seconds / len(targets), **options) for each in targets.items()]
    sys.exit(any(faults))


def fuzz(name, target, seed, seconds, cases, faults, start, jobs, generators, shrink_seconds, out):
    """Returns the number of faults."""
    numbers = range(start, start + cases) if cases else itertools.count(start)
    counts, found, began = Counter(), 0, time.monotonic()
    with closing(run_trials(target, seed, numbers, seconds, jobs, generators)) as trials:
        for number, trial in trials:
            counts += trial.counts
            if not trial.fault:
                continue
            found += 1
            click.echo(f"{name}: case {number}, at {time.monotonic() - began:.0f} s: {trial.fault}")
            case, fault = shrink(target, trial.case, trial.fault, shrink_seconds)
            click.echo(f"  shrunk from {trial.case.size} to {case.size}")
            out.mkdir(parents=True, exist_ok=True)
            click.echo(f"  {target.save(case, fault, out / f'{name}-{seed}-{number}')}")
            if found == faults:
                break
    shown = ", ".join(f"{count} {counts[count]}" for count in COUNTS if counts[count])
    click.echo(f"{name}: {shown}, faults {found}")
    return found


if __name__ == "__main__":
    main()
