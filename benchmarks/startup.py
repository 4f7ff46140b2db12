"""The time of an easy run: whole runs on problems so small that solving them is free."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from optbase.builder.locate import find_binary
from optbase.compare.report.table import Table

PROBLEMS = {
    "clauses": "+1 x1 +1 x2 >= 1 ;\n-1 x1 +1 x3 >= 0 ;\n",
    "knapsack": "min: +16 x1 +30 x2 +54 x3 +60 x4 ;\n+21 x1 +34 x2 +55 x3 +89 x4 >= 100 ;\n",
}
SOLVED = (10, 30)
FLAGS = ("", "--base=hashbb", "--classic --base=hashbb -cs")


def milliseconds(command: list[str], problem: Path) -> float:
    start = time.perf_counter()
    result = subprocess.run([*command, problem], capture_output=True, text=True)
    elapsed = time.perf_counter() - start
    if result.returncode not in SOLVED:
        sys.exit(f"{command[0]} exited with {result.returncode}: {result.stderr.strip()}")
    return 1000 * elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100, help="of each command (default: 100)")
    parser.add_argument("--baseline", help="also time this minisatp+, of another build")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be positive")

    commands = {"minisat+-stock": [str(find_binary("minisat+-stock"))]}
    for flags in FLAGS:
        commands[f"minisatp+ {flags}"] = [str(find_binary("minisatp+")), *flags.split()]
        if arguments.baseline:
            commands[f"baseline, {flags}"] = [arguments.baseline, *flags.split()]
    times: dict[tuple[str, str], list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for name, text in PROBLEMS.items():
            problem = Path(folder, f"{name}.opb")
            problem.write_text(text)
            for _ in range(arguments.runs):  # in turn, so that a busy moment slows all alike
                for label, command in commands.items():
                    times[label, name].append(milliseconds(command, problem))
    rows = [
        [label, *(f"{statistics.median(times[label, name]):.1f}" for name in PROBLEMS)]
        for label in commands
    ]
    print(Table(["median, ms", *PROBLEMS], rows).markdown())


if __name__ == "__main__":
    main()
