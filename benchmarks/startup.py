"""What the plugin adds to a run: whole runs on a problem so small that solving it is free."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from optbase.builder.locate import find_binary

PROBLEM = """\
min: +16 x1 +30 x2 +54 x3 +60 x4 ;
+21 x1 +34 x2 +55 x3 +89 x4 >= 100 ;
"""
OPTIMUM_FOUND = 30

WITHOUT_PLUGIN = "minisatp+ --classic --base=stock -cs"
COMMANDS = (
    "minisat+-stock -cs",
    WITHOUT_PLUGIN,
    "minisatp+ --classic --base=hashbb -cs",
    "minisatp+ --base=hashbb -cs",
    "minisatp+ --base=hashbb",
)


def milliseconds(command: str, problem: Path) -> float:
    name, *flags = command.split()
    binary = find_binary(name)
    start = time.perf_counter()
    result = subprocess.run([binary, *flags, problem], capture_output=True, text=True)
    elapsed = time.perf_counter() - start
    if result.returncode != OPTIMUM_FOUND:
        sys.exit(f"{command} exited with {result.returncode}: {result.stderr.strip()}")
    return 1000 * elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100, help="of each command (default: 100)")
    runs = parser.parse_args().runs
    if runs < 1:
        parser.error("--runs must be positive")

    times: dict[str, list[float]] = {command: [] for command in COMMANDS}
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "tiny.opb")
        problem.write_text(PROBLEM)
        for _ in range(runs):  # in turn, so that a busy moment slows all alike
            for command in COMMANDS:
                times[command].append(milliseconds(command, problem))

    baseline = statistics.median(times[WITHOUT_PLUGIN])
    print("| command | fastest (ms) | median (ms) | median over a run without the plugin (ms) |")
    print("|---|--:|--:|--:|")
    for command, samples in times.items():
        median = statistics.median(samples)
        print(f"| `{command}` | {min(samples):.1f} | {median:.1f} | {median - baseline:+.1f} |")


if __name__ == "__main__":
    main()
