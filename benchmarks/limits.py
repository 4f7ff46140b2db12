"""How late `timeout=` and Ctrl-C take effect, and the peak under --memory-limit, on large inputs.

Delays are in CPU time of the calling thread, so a busy machine does not add to them.
"""

import gzip
import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from pathlib import Path
from random import Random

import click

import optbase
from optbase.builder.locate import find_binary
from optbase.compare.report.table import Table

MEMORY_LIMIT = 200
TICK = 0.01

Pick = Callable[[int], int]  # a random number from 1 to its argument


def terms_of(count: int, largest: int, pick: Pick) -> Iterator[str]:
    return (f"+{pick(largest)} x{variable} " for variable in range(1, count + 1))


def equality(terms: int, pick: Pick) -> Iterator[str]:
    yield from terms_of(terms, 10**6, pick)
    yield f"= {terms * 250_000} ;\n"


def cover(terms: int, pick: Pick) -> Iterator[str]:
    size = terms // 4
    yield from ("min: ", *terms_of(size, 1000, pick), ";\n")
    for _ in range(size):
        yield f"+1 x{pick(size)} +1 x{pick(size)} +1 x{pick(size)} >= 1 ;\n"


def soft_clauses(terms: int, pick: Pick) -> Iterator[str]:
    return (f"{pick(99)} {pick(terms // 20)} -{pick(terms // 20)} 0\n" for _ in range(terms // 2))


def unused_variables(terms: int, _: Pick) -> Iterator[str]:
    yield f"p cnf {terms} 1\n1 0\n"


SHAPES = {
    "one equality": equality,
    "a weighted cover": cover,
    "soft clauses": soft_clauses,
    "unused variables": unused_variables,
    "1 GB of comments, in gzip": None,
}


def write_input(shape: str, terms: int, path: Path) -> None:
    if words := SHAPES[shape]:
        random = Random(0).random
        with path.open("w") as file:
            file.writelines(words(terms, lambda most: 1 + int(random() * most)))
    else:
        path.write_bytes(gzip.compress(b"* comment\n" * 100_000) * 1000)


def delays(path: Path, timeouts: list[float]) -> tuple[float, float]:
    """The most that a call was late, and the longest wait of a signal for its handler."""
    ticks: list[tuple[float, float]] = []

    def tick(*_: object) -> None:
        ticks.append((time.monotonic(), time.thread_time()))

    signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
    late = wait = 0.0
    for timeout in timeouts:
        ticks.clear()
        tick()
        optbase.solve(path, timeout)
        tick()
        used = [cpu for _, cpu in ticks]
        on_time = [cpu for wall, cpu in ticks if wall <= ticks[0][0] + timeout]
        late = max(late, used[-1] - on_time[-1])
        wait = max(wait, *(after - before for before, after in pairwise(used)))
        time.sleep(1)  # for what the call has left to be freed
    signal.setitimer(signal.ITIMER_REAL, 0)
    return late, wait


def limited_run(path: Path) -> tuple[float, str]:
    """The peak in MiB, and how the run ended."""
    command = [find_binary("minisatp+"), f"--memory-limit={MEMORY_LIMIT}", "--cpu-limit=5", path]
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, used = os.wait4(process.pid, 0)
    endings = {0: "no solution", 1: "out of memory", 10: "a solution", 30: "the optimum"}
    return used.ru_maxrss / 1024, endings[os.waitstatus_to_exitcode(status)]


@click.command(help=__doc__)
@click.option("--terms", default=5_000_000, show_default=True)
@click.option("--timeouts", default="0.3,2,6,20", show_default=True)
@click.option("--shape", "shapes", type=click.Choice(list(SHAPES)), multiple=True)
def main(terms: int, timeouts: str, shapes: tuple[str, ...]) -> None:
    rows = []
    for shape in shapes or SHAPES:
        # In a process of its own: a child of this one would inherit its peak.
        with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as pool:
            path = Path(folder, "problem")
            pool.submit(write_input, shape, terms, path).result()
            late, wait = pool.submit(delays, path, list(map(float, timeouts.split(",")))).result()
            peak, ending = limited_run(path)
        rows.append([shape, f"{late:.2f}", f"{wait:.2f}", f"{peak:.0f}", ending])
    header = ["input", "timeout late, s", "Ctrl-C waits, s", "peak MiB", "that run ends with"]
    print(Table(header, rows).markdown())


if __name__ == "__main__":
    main()
