"""Run a command under limits of time and memory, through supervisor.py."""

import marshal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from optbase.compare.errors import CompareError
from optbase.compare.settings import MEBIBYTE, Settings

_GRACE_SECONDS = 1.0  # between SIGTERM and SIGKILL


@dataclass(frozen=True)
class Finished:
    """What a command printed and used. A negative exit code is the signal that ended it."""

    stdout: bytes
    stderr: bytes
    exit_code: int
    stopped_by: str  # "time", "memory", "output", "exit" (only leftovers were stopped) or ""
    seconds: float
    cpu_seconds: float
    peak_bytes: int

    def time(self, settings: Settings) -> float:
        """The seconds that count against the limit."""
        return self.cpu_seconds if settings.cpu_time else self.seconds


def require_linux() -> None:
    if sys.platform != "linux":
        raise CompareError("running solvers under limits needs Linux")


class _Supervisor:
    def __init__(self) -> None:
        script = Path(__file__).with_name("supervisor.py")
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", script],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the driver, which then closes the pipe
        )
        assert self._process.stdin and self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout

    def run(self, argv: Sequence[str], limits: Settings) -> Finished:
        request = (list(argv), limits.timeout, limits.cpu_time, limits.memory_bytes, _GRACE_SECONDS)
        try:
            marshal.dump(request, self._requests)
            self._requests.flush()
            return Finished(*marshal.load(self._replies))
        except (EOFError, OSError, ValueError) as error:
            raise CompareError(f"the run of {argv[0]} was stopped from outside") from error

    def close(self) -> None:
        """End the run in progress, if any, and return when its processes have gone."""
        with suppress(OSError):
            self._requests.close()
        self._process.terminate()
        self._process.wait()
        self._replies.close()


class Launcher:
    """Runs commands for any number of threads. Closing it ends the runs in progress."""

    def __init__(self) -> None:
        require_linux()
        self._lock = threading.Lock()
        self._all: set[_Supervisor] = set()
        self._idle: list[_Supervisor] = []
        self._closed = False

    def run(self, argv: Sequence[str], limits: Settings) -> Finished:
        with self._lock:
            if self._closed:
                raise CompareError("the comparison has been stopped")
            supervisor = self._idle.pop() if self._idle else _Supervisor()
            self._all.add(supervisor)
        finished = supervisor.run(argv, limits)
        # Much output leaves a supervisor large, which would count in its next child's peak.
        reusable = len(finished.stdout) + len(finished.stderr) < MEBIBYTE
        with self._lock:
            if reusable:
                self._idle.append(supervisor)
            else:
                self._all.discard(supervisor)
                supervisor.close()
        return finished

    def close(self) -> None:
        with self._lock:
            self._closed = True
            while self._all:
                self._all.pop().close()
