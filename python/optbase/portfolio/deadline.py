"""The time limit of a call from Python."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from optbase.portfolio.interruption import may_interrupt

_SHORT_CALL = 0.05  # seconds: a call that ends sooner is not worth a thread
_GRACE = 0.02  # seconds that a computation gets to poll by itself


class OutOfTime(Exception):
    pass


class Deadline:
    """`poll` raises OutOfTime once it has passed.

    While it is `enforced`, a thread raises that in a computation that fails to poll. A signal would
    reach the main thread only, and the program may have its own use for it.
    """

    def __init__(self, seconds: float | None) -> None:
        self._end = monotonic() + (float("inf") if seconds is None else seconds)
        self._guard_due = float("inf")
        self._guard: threading.Thread | None = None
        self._root = ""

    def poll(self) -> None:
        now = monotonic()
        if now >= self._end:
            raise OutOfTime
        if now >= self._guard_due and not self._guard:
            self._start_guard()

    @contextmanager
    def enforced(self, root: str) -> Iterator[None]:
        """On what the module `root` calls."""
        if self._end - monotonic() < threading.TIMEOUT_MAX:
            self._root, self._guard_due = root, monotonic() + _SHORT_CALL
        try:
            yield
        finally:
            self._guard_due = float("inf")
            self.stop_guard()

    def stop_guard(self) -> None:
        """Until the next poll."""
        if guard := self._guard:
            self._dismissed.set()
            self._guard = _guarded.deadline = None
            guard.join()

    def _start_guard(self) -> None:
        from ctypes import c_ulong, py_object, pythonapi

        caller, dismissed = threading.get_ident(), threading.Event()

        def guard() -> None:
            while not dismissed.wait(max(0.0, self._end - monotonic()) + _GRACE):
                if may_interrupt(sys._current_frames().get(caller), self._root):
                    pythonapi.PyThreadState_SetAsyncExc(c_ulong(caller), py_object(OutOfTime))
                    return

        self._dismissed = dismissed
        thread = threading.Thread(target=guard, name="optbase-timeout", daemon=True)
        self._guard_due = float("inf")
        with suppress(RuntimeError):  # the system has no thread to spare: polls must do
            thread.start()
            self._guard, self._guard_due, _guarded.deadline = thread, 0.0, self


class _Guarded(threading.local):
    deadline: Deadline | None = None


def _before_fork() -> None:
    """Python warns of a fork in a program with threads."""
    if _guarded.deadline:
        _guarded.deadline.stop_guard()


_guarded = _Guarded()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork)
