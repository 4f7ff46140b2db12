"""Gives one build at a time the use of a checkout."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from optbase.builder.steps import BUILD


@contextmanager
def workspace(root: Path) -> Iterator[None]:
    """Works in `root`, once any other build there has finished. On Windows it does not wait."""
    (root / BUILD).mkdir(exist_ok=True)
    previous = Path.cwd()
    with (root / BUILD / "lock").open("w") as lock:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        os.chdir(root)
        try:
            yield
        finally:
            os.chdir(previous)
