"""The driver's own time for each run, and its memory as the runs grow in number."""

import multiprocessing
import re
import shlex
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from optbase.compare import compare, write_report
from optbase.compare.report.table import Table

SOLVER = ["printf", r"s OPTIMUM FOUND\nv x1 -x2\n%.0s"]
CONFIGS = {name: shlex.join(SOLVER) for name in ("first", "second")}


def peak_mebibytes() -> str:
    kibibytes = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return f"{int(kibibytes) / 1024:.1f}"


def bare_seconds(repeats: int = 200) -> float:
    """What the solver takes with no driver."""
    started = time.perf_counter()
    for _ in range(repeats):
        subprocess.run([*SOLVER, "instance"], stdout=subprocess.DEVNULL, check=True)
    return (time.perf_counter() - started) / repeats


def measure(runs: int) -> list[str]:
    Path("build").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir="build") as folder:  # on a disk, as results would be
        instances, out = Path(folder, "instances"), Path(folder, "out")
        instances.mkdir()
        for number in range(runs // len(CONFIGS)):
            text = f"min: +1 x1 +{number + 2} x2 ;\n+1 x1 +1 x2 >= 1 ;\n"
            (instances / f"{number}.opb").write_text(text)

        started = time.perf_counter()
        results = compare([instances], CONFIGS, out=out)
        finished = time.perf_counter()
        running_peak = peak_mebibytes()
        compare([instances], CONFIGS, out=out)
        resumed = time.perf_counter()
        write_report(results, out)
        reported = time.perf_counter()
    solved = sum(run.solved for run in results)
    overhead = (finished - started) / len(results) - bare_seconds()
    return [
        f"{solved:,} of {len(results):,}",
        f"{1000 * overhead:.1f}",
        running_peak,
        f"{resumed - finished:.2f}",
        f"{reported - resumed:.2f}",
        peak_mebibytes(),
    ]


@click.command(help=__doc__)
@click.argument("runs", nargs=-1, type=click.IntRange(2))
def main(runs: tuple[int, ...]) -> None:
    rows = []
    for count in runs or (100, 1_000, 10_000):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh_process:
            rows.append(fresh_process.submit(measure, count).result())
    header = ["runs solved", "overhead, ms a run", "peak MiB"]
    header += ["again with all stored, s", "report, s", "peak MiB with the report"]
    note = (
        "One job. Overhead is all the time but the solver's own: hashing, supervising, "
        "checking the model, and storing the run and its log."
    )
    print(Table(header, rows, [note], labels=0).markdown())


if __name__ == "__main__":
    main()
