"""The kinds of place that may hold a tarball. None is trusted: fetch.py checks what they give."""

import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from optbase.builder.errors import BuildError

_TIMEOUT_SECONDS = 600


class Place(NamedTuple):
    name: str
    read: Callable[[], bytes]
    """Raises BuildError with the cause."""


def run_client(command: Sequence[str], folder: Path) -> subprocess.CompletedProcess[str]:
    """Runs a package manager in `folder`, and keeps what it prints."""
    try:
        return subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIMEOUT_SECONDS,
        )
    except OSError as error:
        raise BuildError(f"cannot run {command[0]}: {error.strerror}") from error
    except subprocess.TimeoutExpired as error:
        raise BuildError(f"no answer in {_TIMEOUT_SECONDS} s") from error
