"""The small process that stands between the driver and a solver. Linux only.

It runs as a script, reads requests from standard input and runs one command at a time. Being a
process of its own gives three guarantees:

- It adopts orphans, so the limits and the CPU time cover all that a solver starts.
- When its input closes it kills the run, so even a driver that gets SIGKILL leaves nothing.
- A child's peak memory starts from its parent's, and this parent is small. Keep its imports few.
"""

import ctypes
import marshal
import os
import select
import signal
import sys
import time

OUTPUT_LIMIT = 256 << 20
CLOCK_PATIENCE = 10  # times a limit on CPU time: it ends a solver that only waits
_POLL_SECONDS = 0.02
_TICKS_PER_SECOND = os.sysconf("SC_CLK_TCK")
_PAGE_BYTES = os.sysconf("SC_PAGE_SIZE")
_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36

_prctl = ctypes.CDLL(None).prctl


def _read(path: str) -> bytes:
    """A file under /proc; empty if its process has just gone."""
    try:
        with open(path, "rb", buffering=0) as file:
            return file.readall()
    except OSError:
        return b""


def _list(folder: str) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []


def _descendants() -> list[int]:
    family = [os.getpid()]
    if os.path.exists(f"/proc/self/task/{family[0]}/children"):
        for pid in family:
            for thread in _list(f"/proc/{pid}/task"):
                family += map(int, _read(f"/proc/{pid}/task/{thread}/children").split())
    else:  # a kernel built without those lists
        children: dict[int, list[int]] = {}
        for name in filter(str.isdigit, _list("/proc")):
            if fields := _read(f"/proc/{name}/stat").rpartition(b")")[2].split():
                children.setdefault(int(fields[1]), []).append(int(name))
        for pid in family:
            family += children.get(pid, ())
    return family[1:]


def _resident_bytes() -> int:
    sizes = (_read(f"/proc/{pid}/statm").split() for pid in _descendants())
    return _PAGE_BYTES * sum(int(fields[1]) for fields in sizes if fields)


def _living_cpu_seconds() -> float:
    """With that of the children which they have waited for."""
    lines = (_read(f"/proc/{pid}/stat").rpartition(b")")[2].split() for pid in _descendants())
    return sum(sum(map(int, fields[11:15])) for fields in lines) / _TICKS_PER_SECOND


def _signal_all(number: int) -> None:
    for pid in _descendants():
        try:
            os.kill(pid, number)
        except ProcessLookupError:
            continue


def _start(argv: list[str], stdout: int, stderr: int) -> int:
    if pid := os.fork():
        return pid
    try:
        os.setsid()
        _prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored_by_python, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(stdout, 1)
        os.dup2(stderr, 2)
        os.execv(argv[0], argv)
    except OSError as error:
        os.write(2, os.fsencode(f"cannot run {argv[0]}: {error.strerror}\n"))
    finally:
        os._exit(127)


class _Run:
    """One command, from its start until nothing is left of its process tree."""

    def __init__(
        self, argv: list[str], timeout: float, by_cpu: bool, memory: float, grace: float
    ) -> None:
        self.memory, self.grace = memory, grace
        self.cpu_limit = timeout if by_cpu else None
        self.samples = 0  # a clock that stands still while the comparison is suspended
        (stdout, stdout_end), (stderr, stderr_end) = os.pipe(), os.pipe()
        self.output = {stdout: bytearray(), stderr: bytearray()}
        self.open_pipes = [stdout, stderr]
        self.exit_code: int | None = None
        self.seconds = self.cpu_seconds = 0.0
        self.peak_bytes = 0
        self.stopped_by = ""
        self.started = time.monotonic()
        self.deadline = self.started + (float("inf") if by_cpu else timeout)
        self.next_sample = self.started + _POLL_SECONDS
        self.pid = _start(argv, stdout_end, stderr_end)
        os.close(stdout_end)
        os.close(stderr_end)

    def watch(self, wakeups: int) -> None:
        while self._reap():
            self._enforce_limits()
            pause = min(_POLL_SECONDS, max(self.deadline - time.monotonic(), 0.001))
            for ready in select.select([0, wakeups, *self.open_pipes], [], [], pause)[0]:
                if ready == 0:
                    raise EOFError("the driver has gone")
                if ready == wakeups:
                    os.read(wakeups, 4096)
                else:
                    self._collect(ready)
        while ready_pipes := select.select(self.open_pipes, [], [], 0)[0]:
            self._collect(ready_pipes[0])
        for pipe in self.output:
            os.close(pipe)

    def _reap(self) -> bool:
        """Account for the processes that have ended, and say whether any is left."""
        while True:
            try:
                pid, status, usage = os.wait4(-1, os.WNOHANG)
            except ChildProcessError:
                return False
            if pid == 0:
                return True
            self.cpu_seconds += usage.ru_utime + usage.ru_stime
            self.peak_bytes = max(self.peak_bytes, usage.ru_maxrss * 1024)
            if pid == self.pid:
                self.seconds = time.monotonic() - self.started
                self.exit_code = os.waitstatus_to_exitcode(status)

    def _collect(self, pipe: int) -> None:
        chunk = os.read(pipe, 1 << 16)
        if not chunk:
            self.open_pipes.remove(pipe)
        elif len(self.output[pipe]) < OUTPUT_LIMIT:
            self.output[pipe] += chunk
        else:
            self._stop("output")

    def _enforce_limits(self) -> None:
        now = time.monotonic()
        if now >= self.next_sample:
            self.next_sample = now + _POLL_SECONDS
            self.peak_bytes = max(self.peak_bytes, _resident_bytes())
            self.samples += 1
            if self.cpu_limit and not self.stopped_by and self._is_out_of_time(self.cpu_limit):
                self.deadline = now
        if self.stopped_by:
            if now >= self.deadline:
                _signal_all(signal.SIGKILL)
        elif self.exit_code is not None:
            self._stop("exit")  # the solver has left processes behind
        elif self.peak_bytes > self.memory:
            self._stop("memory")
        elif now >= self.deadline:
            self._stop("time")

    def _is_out_of_time(self, cpu_limit: float) -> bool:
        if self.samples * _POLL_SECONDS >= CLOCK_PATIENCE * cpu_limit:
            return True
        return self.cpu_seconds + _living_cpu_seconds() >= cpu_limit

    def _stop(self, reason: str) -> None:
        if not self.stopped_by:
            self.stopped_by = reason
            # A solver that outgrows its memory is not given long to go on growing.
            grace = self.grace if reason == "time" else min(self.grace, 0.1)
            self.deadline = time.monotonic() + grace
            _signal_all(signal.SIGTERM)


def _quit(*_: object) -> None:
    """Kill whatever is left, and exit once it has gone."""
    while True:
        _signal_all(signal.SIGKILL)
        try:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                time.sleep(0.001)
        except ChildProcessError:
            os._exit(0)


def _serve_one(wakeups: int) -> None:
    run = _Run(*marshal.load(sys.stdin.buffer))
    run.watch(wakeups)
    figures = (run.exit_code, run.stopped_by, run.seconds, run.cpu_seconds, run.peak_bytes)
    marshal.dump((*run.output.values(), *figures), sys.stdout.buffer)
    sys.stdout.buffer.flush()


def main() -> None:
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)
    wakeups, wakeups_end = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
    signal.set_wakeup_fd(wakeups_end, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.signal(signal.SIGTERM, _quit)
    try:
        while True:
            _serve_one(wakeups)
    except (EOFError, BrokenPipeError):
        pass  # the driver has gone
    except Exception:
        sys.excepthook(*sys.exc_info())
    _quit()


if __name__ == "__main__":
    main()
