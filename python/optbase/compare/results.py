"""Read a comparison back, one instance at a time."""

import json
import sqlite3
import weakref
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter, itemgetter
from pathlib import Path

from optbase.compare.conflicts import flag_conflicts
from optbase.compare.errors import CompareError
from optbase.compare.runs import Run
from optbase.compare.settings import Settings
from optbase.compare.store import DATABASE, columns_of, explaining_errors, to_run

_SNAPSHOT = """
CREATE TABLE snapshot AS
SELECT plan.known, plan.instance, {}
FROM stored.plan JOIN stored.runs USING (key) ORDER BY plan.position
"""


class Results:
    """The runs of the latest comparison in a folder, as they stood when this was made.

    They are copied to a temporary database, not to memory, and outlive the folder.
    """

    def __init__(self, folder: str | Path) -> None:
        folder = Path(folder)
        if not (folder / DATABASE).is_file():
            raise CompareError(f"{folder}: holds no {DATABASE}; `optbase compare --out` makes one")
        self._database = database = sqlite3.connect("", timeout=60, check_same_thread=False)
        weakref.finalize(self, database.close)
        with explaining_errors(folder):
            database.execute("PRAGMA cache_size = -512")
            database.execute("ATTACH ? AS stored", (bytes((folder / DATABASE).absolute()),))
            database.execute("PRAGMA stored.cache_size = -512")
            database.execute("BEGIN")
            version = database.execute("PRAGMA stored.user_version").fetchone()[0]
            columns = ", ".join(f"runs.{name}" for name in columns_of(version, folder)[1:])
            comparison = database.execute("SELECT * FROM stored.comparison").fetchall()
            planned = database.execute("SELECT count(*) FROM stored.plan").fetchone()[0]
            database.execute(_SNAPSHOT.format(columns))
            database.commit()
            database.execute("DETACH stored")
        if not comparison:
            raise CompareError(f"{folder}: no comparison has been started here")
        self.settings = Settings(**json.loads(comparison[0][0]))
        self.configs: dict[str, str] = json.loads(comparison[0][1])  # name -> command
        self.missing: int = planned - len(self)

    def __len__(self) -> int:
        return int(self._database.execute("SELECT count(*) FROM snapshot").fetchone()[0])

    def __iter__(self) -> Iterator[Run]:
        for _, runs in self.by_instance():
            yield from runs.values()

    def by_instance(self) -> Iterator[tuple[str, dict[str, Run]]]:
        """Each instance's name with its runs by configuration, checked against one another.

        Each shuffle of an instance comes as an instance of its own.
        """
        rows = self._database.execute("SELECT * FROM snapshot ORDER BY rowid")
        for (known, _), group in groupby(rows, itemgetter(0, 1)):
            runs = [to_run(row[1:]) for row in group]
            for run in runs:
                run.cpu_time = self.settings.cpu_time
            flag_conflicts(runs, known)
            for label, shuffle in groupby(runs, attrgetter("label")):
                yield label, {run.config: run for run in shuffle}

    def complete(self) -> Iterator[dict[str, Run]]:
        """The runs of `by_instance`, where no configuration's is missing."""
        return (runs for _, runs in self.by_instance() if len(runs) == len(self.configs))

    def conflicts(self) -> list[Run]:
        """The runs that are wrong, show a known answer to be wrong, or have a refused proof."""
        return [run for run in self if run.conflict]
