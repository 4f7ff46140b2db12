"""What the peers' wrappers share: reading the plain rewriting, and printing an answer.

It reads only that form, with no check, so as to add as little as it can to a peer's time.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence

_START = time.monotonic() - time.process_time()

Statement = tuple[list[int], list[int], bytes, int]
"""Coefficients, variables counted from 1, a relation (`min:` for the objective) and a bound."""


def read(path: str) -> tuple[int, Iterator[Statement]]:
    """The number of variables, and the statements."""
    with open(path, "rb") as file:
        header, *lines = file.read().replace(b"x", b"").splitlines()
    return int(header.split()[2]), map(_statement, lines)


def _statement(line: bytes) -> Statement:
    words = line.split()
    if words[0] == b"min:":
        terms, relation, bound = words[1:-1], words[0], 0
    else:
        terms, relation, bound = words[:-3], words[-3], int(words[-2])
    numbers = list(map(int, terms))
    return numbers[::2], numbers[1::2], relation, bound


class Incumbent:
    """Prints the time of each solution as `minisatp+ --stats` does, and the last one on SIGTERM.

    Make it before the solver starts a thread. The solver must let other threads run as it works.
    """

    def __init__(self) -> None:
        self._values: Sequence[float] | None = None
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        threading.Thread(target=self._wait, daemon=True).start()

    def improve(self, objective: float, values: Sequence[float]) -> None:
        self._values = values
        seconds = time.monotonic() - _START
        os.write(1, f"c solution {round(objective)} after {seconds:.3f} s\n".encode())

    def _wait(self) -> None:
        signal.sigwait([signal.SIGTERM])
        if self._values is None:
            answer("UNKNOWN")
        else:
            answer("SATISFIABLE", [value > 0.5 for value in self._values])


def answer(status: str, values: Iterable[bool] | None = None) -> None:
    """Ends the process."""
    text = f"s {status}\n"
    if values is not None:
        text += " ".join(["v", *(f"x{v}" if x else f"-x{v}" for v, x in enumerate(values, 1))])
    sys.stdout.write(text + "\n")
    finish()


def finish() -> None:
    """Freeing a solver is no part of solving."""
    sys.stdout.flush()
    os._exit(0)
