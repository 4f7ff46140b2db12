"""Long calls that cannot poll, in a thread, so that a limit or Ctrl-C need not wait for them."""

import threading
from collections.abc import Callable

from optbase.problem import poll

_PAUSE = 0.02  # seconds


def waiting_for(action: Callable[[], object]) -> None:
    """Polls until the action, which must release the interpreter's lock, has returned."""
    failures: list[Exception] = []

    def attempt() -> None:
        try:
            action()
        except Exception as error:
            failures.append(error)

    thread = threading.Thread(target=attempt, daemon=True)
    _start(thread)
    while thread.is_alive():
        poll()
        thread.join(_PAUSE)
    if failures:
        raise failures.pop()


def after_returning(action: Callable[[], object]) -> None:
    """It starts after a pause, since it may keep the interpreter's lock from the caller."""
    timer = threading.Timer(5 * _PAUSE, action)
    timer.daemon = True
    _start(timer)


def _start(thread: threading.Thread) -> None:
    try:
        thread.start()
    except RuntimeError:  # the system has no thread to spare
        thread.run()
