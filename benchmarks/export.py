"""The time and memory of -cnf=: on the largest problems beside gzip, and as a constraint grows."""

import os
import random
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from optbase.builder.locate import find_binary
from optbase.compare.report.table import Table

SCALES = (100, 1_000, 10_000, 100_000)
LIMITED = ("sh", "-c", 'ulimit -v 8000000; ulimit -t 120; exec "$@"', "sh")
UNPACK = {".xz": "xz -dc", ".gz": "gzip -dc", ".bz2": "bzip2 -dc"}


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def usage(command: Sequence[str | Path]) -> Usage:
    start = time.perf_counter()
    process = subprocess.Popen([*LIMITED, *command], stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    if status:
        raise click.ClickException(f"{' '.join(map(str, command))} failed")
    return Usage(time.perf_counter() - start, used.ru_maxrss / 1024)


def clauses_in(cnf: Path) -> int:
    with cnf.open() as file:
        return int(next(line for line in file if line.startswith("p")).split()[3])


def largest(competition: Path, folder: Path, count: int) -> list[Path]:
    """Unpacked into `folder`, by their size there."""
    for path in competition.glob("opb/*/*"):
        name = path.stem if path.suffix in UNPACK else path.name
        with (folder / name).open("w") as file:
            subprocess.run([*UNPACK.get(path.suffix, "cat").split(), path], stdout=file, check=True)
    return sorted(folder.iterdir(), key=lambda path: -path.stat().st_size)[:count]


def files_table(paths: list[Path], cnf: Path, baseline: str | None) -> Table:
    rows = []
    for path in paths:
        ours = usage([find_binary("minisatp+"), f"-cnf={cnf}", path])
        gzip = usage(["gzip", "-1", "-c", path, cnf]).seconds
        row = [path.name[:40], f"{path.stat().st_size / 1e6:.0f}", f"{clauses_in(cnf):,}"]
        row += [f"{ours.seconds:.2f}", f"{ours.seconds / gzip:.1f}", f"{ours.megabytes:.0f}"]
        if baseline:
            theirs = usage([baseline, f"-cnf={cnf}", path])
            row += [f"{a / b:.2f}" for a, b in zip(ours, theirs, strict=True)]
        rows.append(row)
    header = ["file", "MB", "clauses", "seconds", "over gzip -1", "peak MB"]
    return Table(header + ["time over baseline", "memory over baseline"] * bool(baseline), rows)


def growth_table(folder: Path, cnf: Path) -> Table:
    """One random knapsack constraint."""
    rng, path, rows = random.Random(0), folder / "knapsack.opb", []
    for terms in SCALES:
        weights = [rng.randint(1, 1000) for _ in range(terms)]
        left = " ".join(f"+{weight} x{index}" for index, weight in enumerate(weights, 1))
        path.write_text(f"{left} >= {sum(weights) // 2} ;\n")
        seconds, megabytes = usage([find_binary("minisatp+"), f"-cnf={cnf}", path])
        clauses = clauses_in(cnf)
        each = f"{seconds / clauses * 1e9:.0f}"
        rows.append([f"{terms:,}", f"{clauses:,}", f"{seconds:.2f}", each, f"{megabytes:.0f}"])
    return Table(["terms", "clauses", "seconds", "ns a clause", "peak MB"], rows)


@click.command(help=__doc__)
@click.argument("competition", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--baseline", help="Also run this minisatp+, of another build.")
@click.option("--count", default=10, show_default=True)
def main(competition: Path, baseline: str | None, count: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, cnf = Path(name), Path(name, "out.cnf")
        print(files_table(largest(competition, folder, count), cnf, baseline).markdown())
        print("\n" + growth_table(folder, cnf).markdown())


if __name__ == "__main__":
    main()
