"""Time and memory to read, linearise and normalise, and a race against stock MiniSat+.

Stock normalises each constraint as it parses it, so the fair race runs both solvers to a last
constraint that cannot hold.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator, Sequence
from itertools import islice
from math import ceil
from pathlib import Path

from optbase.builder.locate import find_binary
from optbase.opb.reader import read_statements
from optbase.opb.text import read_text
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise

BYTES_PER_VARIABLE = 200
UNSATISFIABLE_LINE = "+1 x1 >= 2 ;\n"
REPEATS = 3
PROGRAMS = ("LP", "LP, doubles", "LP, implied bounds", "LP, one row", "MPS", "MPS, doubles")


def statements(kind: str, variables: int) -> Iterator[str]:
    """An objective, then clauses, cardinality constraints and knapsacks without end."""
    rng = random.Random(0)
    name = "on[{}]" if kind == "named" else "x{}"

    def terms(coefficients: list[int]) -> str:
        chosen = map(name.format, rng.sample(range(1, variables + 1), len(coefficients)))
        return "".join(f"{c:+} {v} " for c, v in zip(coefficients, chosen, strict=True))

    costs = [rng.randint(1, 1000) for _ in range(variables // 10)]
    yield "soft: ;\n" if kind == "soft" else f"min: {terms(costs)};\n"
    while True:
        for _ in range(8):
            weight = f"[{rng.randint(1, 1000)}] " if kind == "soft" else ""
            yield f"{weight}{terms([1, 1, -1])}>= 0 ;\n"
        yield f"{terms([1] * 12)}>= 4 ;\n"
        weights = [rng.randint(1, 10**6) for _ in range(30)]
        yield f"{terms(weights)}>= {sum(weights) // 2} ;\n"


def program_rows(kind: str, variables: int) -> Iterator[list[tuple[str, int]]]:
    """Coefficients and columns: integers, or doubles of which a third stand for fractions."""
    rng = random.Random(0)

    def number() -> str:
        if "doubles" in kind:
            return repr(
                rng.choice([rng.random(), rng.randint(1, 9999) / 100, rng.randint(1, 99) / 7])
            )
        return str(rng.choice([1, rng.randint(2, 1000)]))

    while True:
        yield [
            (number(), column) for column in rng.sample(range(variables), rng.choice([3, 12, 30]))
        ]


def program_lines(kind: str, megabytes: int) -> Iterator[str]:
    """As LP or as MPS. With "implied" or "one row", the variables are integers that rows bound."""
    variables = megabytes * 10**6 // BYTES_PER_VARIABLE
    terms = (7 if "doubles" in kind else 14) * variables // (1 + ("MPS" in kind))
    rows = list(islice(program_rows(kind, variables), terms // 15))
    if "one row" in kind:
        rows = [[(str(2 + column % 7), column) for column in range(10 * variables)]]
    used = sorted({column for row in rows for _, column in row})
    if "LP" in kind:
        yield "Maximize\n obj: x0\nSubject To"
        for number, row in enumerate(rows):
            total = " + ".join(f"{value} x{column}" for value, column in row)
            yield f" c{number}: {total} <= {3 * max(ceil(float(value)) for value, _ in row)}"
        yield "Generals" if "implied" in kind or "one row" in kind else "Binaries"
        yield from (f" x{column}" for column in sorted({0, *used}))
        yield "End"
        return
    yield from ["NAME generated", "ROWS", " N  obj", *(f" L  c{k}" for k in range(len(rows)))]
    entries = [(column, k, value) for k, row in enumerate(rows) for value, column in row]
    yield "COLUMNS"
    yield from (f"    x{column:<8} c{k:<8} {value}" for column, k, value in sorted(entries))
    yield from ["RHS", *(f"    RHS       c{k:<8} 1000" for k in range(len(rows)))]
    yield from ["BOUNDS", *(f" BV BOUND     x{column}" for column in used), "ENDATA"]


def generate(path: Path, kind: str, megabytes: int) -> Path:
    if kind in PROGRAMS:
        path.write_text("\n".join([*program_lines(kind, megabytes), ""]))
        return path
    size = megabytes * 10**6
    with path.open("w") as file:
        for statement in statements(kind, size // BYTES_PER_VARIABLE):
            size -= file.write(statement)
            if size <= 0:
                break
    return path


def stage_seconds(path: Path) -> tuple[float, float]:
    start = time.process_time()
    stated = read_statements(path)
    middle = time.process_time()
    normalise(linearise(stated))
    return middle - start, time.process_time() - middle


def print_stages(name: str, paths: Sequence[Path]) -> None:
    """CPU times, the best of a few. Memory is all that reading leaves allocated, with names."""
    reading = normalising = size = held = terms = 0.0
    for path in paths:
        times = [stage_seconds(path) for _ in range(REPEATS)]
        reading += min(first for first, _ in times)
        normalising += min(second for _, second in times)
        size += len(read_text(path)) / 10**6
        tracemalloc.start()
        stated = read_statements(path)
        held += tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        terms += stated.terms
    figures = f"{reading:.2f} | {size / reading:.0f} | {held / terms:.1f} | {normalising:.2f}"
    print(f"| {name} | {size:.0f} | {figures} |", flush=True)


def print_race(path: Path) -> None:
    with path.open("a") as file:
        file.write(UNSATISFIABLE_LINE)
    print(f"| {path.stat().st_size / 10**6:.0f} MB, refuted | seconds | peak MB |\n|---|--:|--:|")
    for name in ("minisat+-stock", "minisatp+"):
        start = time.perf_counter()
        process = subprocess.Popen([find_binary(name), path], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 20:
            sys.exit(f"{name} exited with {process.returncode}, not 20")
        print(f"| `{name}` | {seconds:.2f} | {usage.ru_maxrss // 1024} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with instances/FAMILY/FILE")
    parser.add_argument("--quick", action="store_true", help="10 MB in place of 100 MB")
    arguments = parser.parse_args()
    megabytes = 10 if arguments.quick else 100
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "generated.opb"
        # First, since a child's peak memory starts at that of its parent.
        print_race(generate(path, "plain", megabytes // 10))
        print("\n| files | MB | reading, s | MB/s | bytes a term | linearising, normalising, s |")
        print("|---|--:|--:|--:|--:|--:|")
        if paths := sorted(arguments.corpus.glob("instances/*/*")):
            print_stages(f"the corpus, {len(paths)} files", paths)
        for kind in (*PROGRAMS, "named", "soft", "plain"):
            print_stages(kind, [generate(path, kind, megabytes // 10)])
        print_stages("plain", [generate(path, "plain", megabytes)])


if __name__ == "__main__":
    main()
