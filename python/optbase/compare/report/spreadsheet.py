"""results.csv: a row for each run."""

import csv
from collections.abc import Iterable
from fractions import Fraction
from typing import TextIO

from optbase.compare.results import Results
from optbase.compare.store import SCHEMA_VERSION
from optbase.opb.decimals import format_decimal

_COLUMNS = (
    *("instance", "config", "status", "objective", "seconds", "cpu_seconds", "peak_bytes"),
    *("search_seconds", "variables", "clauses", "literals", "detail", "conflict", "model_checked"),
    *("exit_code", "log", "command", "instance_hash", "solver_hash", "machine", "finished_at"),
)
_LATER_COLUMNS = (
    "proof",
    "check_seconds",
    "proof_bytes",
    "proof_detail",
    "solved_by",
    "shuffle",
    "cpu_time",
)


def write_rows(file: TextIO, rows: Iterable[Iterable[object]]) -> None:
    csv.writer(file).writerows(map(_cell, row) for row in rows)


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return format_decimal(value) if isinstance(value, int | Fraction) else value


def write_csv(results: Results, file: TextIO) -> None:
    stats = sorted({name for run in results for name in run.stats})
    settings = results.settings
    shared = {
        "timeout": settings.timeout,
        "memory": settings.memory,
        "plain": settings.plain,
        "schema_version": SCHEMA_VERSION,
    }
    write_rows(file, [[*_COLUMNS, *shared, *_LATER_COLUMNS, *(f"stat_{name}" for name in stats)]])
    write_rows(
        file,
        (
            [
                *(getattr(run, name) for name in _COLUMNS),
                *shared.values(),
                *(getattr(run, name) for name in _LATER_COLUMNS),
                *map(run.stats.get, stats),
            ]
            for run in results
        ),
    )
