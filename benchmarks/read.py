"""Time to read a generated file and a tenth of it, against stock MiniSat+.

Stock normalises each constraint as it parses it, so the fair race runs both solvers to a last
constraint that cannot hold. With a malformed last line in its place, minisatp+ only reads.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from optbase.builder.locate import find_binary
from optbase.opb import read_problem

BYTES_PER_VARIABLE = 200
UNSATISFIABLE_LINE = "+1 x1 >= 2 ;\n"
MALFORMED_LINE = "+1 x1 >= ;\n"
PYTHON_READER = "import sys, optbase.opb; optbase.opb.read_problem(sys.argv[1])"


def statements(variables: int) -> Iterator[str]:
    """An objective, then clauses, cardinality constraints and knapsacks without end."""
    rng = random.Random(0)

    def terms(coefficients: list[int]) -> str:
        chosen = rng.sample(range(1, variables + 1), len(coefficients))
        return "".join(f"{c:+} x{v} " for c, v in zip(coefficients, chosen, strict=True))

    yield f"min: {terms([rng.randint(1, 1000) for _ in range(variables // 10)])};\n"
    while True:
        for _ in range(8):
            yield f"{terms([1, 1, -1])}>= 0 ;\n"
        yield f"{terms([1] * 12)}>= 4 ;\n"
        weights = [rng.randint(1, 10**6) for _ in range(30)]
        yield f"{terms(weights)}>= {sum(weights) // 2} ;\n"


def generate(path: Path, size: int) -> None:
    with path.open("w") as file:
        for statement in statements(size // BYTES_PER_VARIABLE):
            size -= file.write(statement)
            if size <= 0:
                return


def measure(program: list[str], path: Path, last_line: str, exit_code: int) -> tuple[float, int]:
    """Seconds and peak megabytes of the program on the file with one more line."""
    size = path.stat().st_size
    with path.open("a") as file:
        file.write(last_line)
    start = time.perf_counter()
    process = subprocess.Popen(
        [*program, path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    os.truncate(path, size)
    if process.returncode != exit_code:
        sys.exit(f"{program[0]} exited with {process.returncode}, not {exit_code}")
    return seconds, usage.ru_maxrss // 1024


def time_generated(megabytes: int) -> None:
    stock, patched = str(find_binary("minisat+-stock")), str(find_binary("minisatp+"))
    runs = (
        ("minisat+-stock, reading and normalising", [stock], UNSATISFIABLE_LINE, 20),
        ("minisatp+, reading and normalising", [patched], UNSATISFIABLE_LINE, 20),
        ("minisatp+, reading", [patched], MALFORMED_LINE, 1),
        ("optbase.opb, reading", [sys.executable, "-c", PYTHON_READER], "", 0),
    )
    print("| file | program | seconds | MB/s | peak MB |\n|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "generated.opb"
        for size in (megabytes / 10, megabytes):
            generate(path, int(size * 10**6))
            for name, program, last_line, exit_code in runs:
                seconds, peak = measure(program, path, last_line, exit_code)
                row = f"| {size:g} MB | {name} | {seconds:.2f} | {size / seconds:.1f} | {peak} |"
                print(row, flush=True)


def time_corpus(corpus: Path) -> None:
    paths = sorted(corpus.glob("instances/*/*"))
    if not paths:
        print(f"\nNo instances under {corpus}: the corpus is not timed.")
        return
    start = time.perf_counter()
    for path in paths:
        read_problem(path)
    seconds = time.perf_counter() - start
    megabytes = sum(path.stat().st_size for path in paths) / 10**6
    print("\n| corpus files | MB | optbase.opb, seconds |\n|--:|--:|--:|")
    print(f"| {len(paths)} | {megabytes:.1f} | {seconds:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with instances/FAMILY/FILE")
    parser.add_argument("--quick", action="store_true", help="10 MB in place of 100 MB")
    arguments = parser.parse_args()
    time_generated(10 if arguments.quick else 100)
    time_corpus(arguments.corpus)


if __name__ == "__main__":
    main()
