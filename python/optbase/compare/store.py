"""The output folder: results.sqlite, the logs, and the lock that admits one driver at a time."""

import errno
import json
import sqlite3
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import fields
from fractions import Fraction
from pathlib import Path

from optbase.compare.errors import CompareError
from optbase.compare.runs import Run, Status
from optbase.opb.decimals import Number, format_decimal, simplest
from optbase.opb.integers import parse_integer

DATABASE = "results.sqlite"
SCHEMA_VERSION = 3

_RESERVE_BYTES = 1 << 20
_SCHEMA = """
BEGIN;
CREATE TABLE runs (
    key TEXT PRIMARY KEY, instance TEXT, config TEXT, status TEXT, objective TEXT,
    seconds REAL, cpu_seconds REAL, peak_bytes INTEGER,
    variables INTEGER, clauses INTEGER, literals INTEGER,
    detail TEXT, model_checked INTEGER, maximise INTEGER, exit_code INTEGER, stats TEXT,
    instance_hash TEXT, solver_hash TEXT, command TEXT, machine TEXT, finished_at TEXT, log TEXT,
    settings TEXT
);
CREATE TABLE plan (position INTEGER PRIMARY KEY, instance TEXT, key TEXT, known TEXT);
CREATE TABLE comparison (settings TEXT, configs TEXT);
PRAGMA user_version = 1;
COMMIT;
"""
_TO_VERSION_2 = """
BEGIN;
ALTER TABLE runs ADD proof TEXT DEFAULT '';
ALTER TABLE runs ADD proof_detail TEXT DEFAULT '';
ALTER TABLE runs ADD proof_bytes INTEGER;
ALTER TABLE runs ADD check_seconds REAL;
PRAGMA user_version = 2;
COMMIT;
"""
_TO_VERSION_3 = """
BEGIN;
ALTER TABLE runs ADD solved_by TEXT DEFAULT '';
ALTER TABLE runs ADD shuffle INTEGER DEFAULT 0;
PRAGMA user_version = 3;
COMMIT;
"""
RUN_COLUMNS = tuple(each.name for each in fields(Run) if each.name not in ("conflict", "cpu_time"))

_COLUMNS_BY_VERSION = {
    1: RUN_COLUMNS[: RUN_COLUMNS.index("proof")],
    2: RUN_COLUMNS[: RUN_COLUMNS.index("solved_by")],
    3: RUN_COLUMNS,
}


def to_run(row: Iterable[object]) -> Run:
    """From the values of RUN_COLUMNS, of which an earlier version has only the first."""
    run = Run(**dict(zip(RUN_COLUMNS, row, strict=False)))  # type: ignore[arg-type]
    run.status = Status(run.status)
    run.objective = None if run.objective is None else _parse_value(str(run.objective))
    run.model_checked, run.maximise = bool(run.model_checked), bool(run.maximise)
    run.stats = json.loads(str(run.stats))
    return run


def _parse_value(text: str) -> Number:
    """A decimal of any length."""
    whole, _, part = text.partition(".")
    return simplest(Fraction(parse_integer((whole + part).encode()), 10 ** len(part)))


def _to_row(run: Run) -> list[object]:
    row = {name: getattr(run, name) for name in RUN_COLUMNS}
    row["status"] = run.status.value
    row["objective"] = None if run.objective is None else format_decimal(run.objective)
    row["stats"] = json.dumps(run.stats)
    return list(row.values())


def columns_of(version: int, folder: Path) -> tuple[str, ...]:
    """Those of RUN_COLUMNS that this version of the schema has."""
    if version not in _COLUMNS_BY_VERSION:
        raise CompareError(
            f"{folder / DATABASE}: its schema has version {version}, and this optbase reads "
            f"versions 1 to {SCHEMA_VERSION}: use another folder"
        )
    return _COLUMNS_BY_VERSION[version]


@contextmanager
def explaining_errors(folder: Path) -> Iterator[None]:
    """Turn a failure to read or write in `folder` into a CompareError."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise _disk_full(folder) from error
        raise CompareError(f"{error.filename or folder}: {error.strerror}") from error
    except sqlite3.Error as error:
        if "disk is full" in str(error):
            raise _disk_full(folder) from error
        raise CompareError(f"{folder / DATABASE}: {error}") from error


def _disk_full(folder: Path) -> CompareError:
    return CompareError(
        f"{folder}: the disk is full. The finished runs are stored: "
        "free some space, and the same command runs what is missing"
    )


class Store:
    """Writes runs as they arrive, each in a transaction of its own."""

    def __init__(self, folder: Path, database: sqlite3.Connection) -> None:
        self._folder, self._database = folder, database
        self._settings = ""
        self.failure: CompareError | None = None

    def plan(
        self,
        settings: Mapping[str, object],
        configs: Mapping[str, str],
        entries: Iterable[tuple[str, str, str | None]],
    ) -> None:
        """Record which runs make up the comparison: an instance, a key and a known answer each."""
        self._settings = json.dumps(settings)
        with explaining_errors(self._folder), self._database as database:
            database.execute("DELETE FROM plan")
            database.execute("DELETE FROM comparison")
            database.executemany("INSERT INTO plan VALUES (NULL, ?, ?, ?)", entries)
            database.execute(
                "INSERT INTO comparison VALUES (?, ?)", (self._settings, json.dumps(configs))
            )

    def count_missing(self) -> int:
        query = "SELECT count(DISTINCT key) FROM plan WHERE key NOT IN (SELECT key FROM runs)"
        with explaining_errors(self._folder):
            return int(self._database.execute(query).fetchone()[0])

    def __contains__(self, key: str) -> bool:
        with explaining_errors(self._folder):
            query = self._database.execute("SELECT 1 FROM runs WHERE key = ?", (key,))
            return bool(query.fetchall())

    def add(self, key: str, run: Run, log: bytes) -> None:
        """Store a run. If that takes the reserve, `failure` says why no more should be started."""
        run.log = f"logs/{key[:2]}/{key[2:24]}.log"
        try:
            self._write_log(run, log)
            self._insert(key, run)
        except CompareError as error:
            self.failure = error
            (self._folder / run.log).unlink(missing_ok=True)
            (self._folder / ".reserve").unlink(missing_ok=True)
            self._insert(key, run)
            with suppress(CompareError):  # the row matters more than a log that may not fit
                self._write_log(run, log[-_RESERVE_BYTES // 16 :])

    def _write_log(self, run: Run, log: bytes) -> None:
        path = self._folder / run.log
        with explaining_errors(self._folder):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(log)

    def _insert(self, key: str, run: Run) -> None:
        row = [key, *_to_row(run), self._settings]
        names, marks = ", ".join(["key", *RUN_COLUMNS, "settings"]), ", ".join("?" * len(row))
        with explaining_errors(self._folder), self._database as database:
            database.execute(f"INSERT OR IGNORE INTO runs ({names}) VALUES ({marks})", row)


@contextmanager
def locked(path: Path, on_wait: Callable[[], None] = lambda: None) -> Iterator[None]:
    """One process at a time. The system frees the lock of a process that dies."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "ab") as lock:
        if sys.platform != "win32":  # where only reports are made
            import fcntl

            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextmanager
def open_store(folder: Path, on_wait: Callable[[], None]) -> Iterator[Store]:
    """Take the folder, after any other driver has finished with it."""
    with ExitStack() as stack:
        with explaining_errors(folder):
            stack.enter_context(locked(folder / ".driver-lock", on_wait))
            database = stack.enter_context(closing(sqlite3.connect(folder / DATABASE, timeout=60)))
            _prepare(database, folder)
            # Room to store the runs that have already finished when the disk fills.
            stack.callback((folder / ".reserve").unlink, missing_ok=True)
            (folder / ".reserve").write_bytes(bytes(_RESERVE_BYTES))
        yield Store(folder, database)


def _prepare(database: sqlite3.Connection, folder: Path) -> None:
    if not database.execute("SELECT 1 FROM sqlite_master").fetchall():
        database.executescript(_SCHEMA)
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if columns_of(version, folder) != RUN_COLUMNS:
        database.executescript("".join((_TO_VERSION_2, _TO_VERSION_3)[version - 1 :]))
    # A rollback journal, since a write-ahead log does not work on a network file system.
    database.execute("PRAGMA journal_mode = PERSIST")
    database.execute("PRAGMA synchronous = NORMAL")
    database.execute("PRAGMA cache_size = -512")
