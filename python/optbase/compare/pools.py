"""Where tasks run: in threads of the driver, or on the workers of a Dask cluster."""

import threading
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Protocol

from optbase.compare.errors import CompareError, import_extra
from optbase.compare.process import Launcher
from optbase.compare.task import Outcome, Task


class Pending(Protocol):
    """What the futures of both pools have in common."""

    def add_done_callback(self, fn: Callable[[Any], None], /) -> None: ...
    def result(self) -> Outcome: ...


class Pool(Protocol):
    capacity: int  # how many tasks to keep submitted

    def submit(self, task: Task) -> Pending: ...
    def result(self, pending: Pending) -> Outcome: ...
    def close(self) -> None: ...


class LocalPool:
    """A thread for each job. The clock and the limits are the supervisors', not the threads'."""

    def __init__(self, jobs: int) -> None:
        if jobs < 1:
            raise CompareError(f"the number of jobs must be at least 1, not {jobs}")
        self.capacity = jobs
        self._launcher = Launcher()
        self._threads = ThreadPoolExecutor(jobs)

    def submit(self, task: Task) -> Pending:
        return self._threads.submit(task.execute, self._launcher)

    def result(self, pending: Pending) -> Outcome:
        return pending.result()

    def close(self) -> None:
        self._launcher.close()
        self._threads.shutdown(cancel_futures=True)


class ClusterPool:
    """The scheduler gives a lost worker's tasks to another; only the driver writes results."""

    capacity = 1000

    def __init__(self, address: str) -> None:
        self._dask = import_extra("distributed", "dask", "--scheduler")
        self._address = address
        self._comparison = uuid.uuid4().hex
        try:
            self._client = self._dask.Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CompareError(f"cannot reach a Dask scheduler at {address}: {error}") from error

    def submit(self, task: Task) -> Pending:
        key = f"optbase-{self._comparison}{task.key}"
        pending: Pending = self._client.submit(_execute, task, self._comparison, key=key)
        return pending

    def result(self, pending: Pending) -> Outcome:
        try:
            return pending.result()
        except (self._dask.KilledWorker, CancelledError, OSError, ImportError) as error:
            raise CompareError(
                f"the cluster at {self._address} lost a run ({error}); "
                "the same command runs what is missing"
            ) from error

    def close(self) -> None:
        with suppress(OSError):
            if self._client.status == "running":
                self._client.run(_stop, self._comparison, on_error="ignore")
        self._client.close()


# On a worker: the launcher of each comparison. A closed one stays, to turn away late tasks.
_launchers: dict[str, Launcher] = {}
_launchers_lock = threading.Lock()


def _launcher(comparison: str) -> Launcher:
    with _launchers_lock:
        return _launchers.setdefault(comparison, Launcher())


def _execute(task: Task, comparison: str) -> Outcome:
    return task.execute(_launcher(comparison))


def _stop(comparison: str) -> None:
    _launcher(comparison).close()
