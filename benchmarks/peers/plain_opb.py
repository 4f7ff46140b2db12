"""What the peers' wrappers share: reading the plain rewriting, and printing an answer.

It reads only that form, with no check, so as to add as little as it can to a peer's time.
"""

import os
import sys
from collections.abc import Iterable, Iterator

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


def answer(status: str, values: Iterable[bool] | None = None) -> None:
    """Ends the process."""
    print("s", status)
    if values is not None:
        print("v", *(f"x{v}" if value else f"-x{v}" for v, value in enumerate(values, 1)))
    finish()


def finish() -> None:
    """Freeing a solver is no part of solving."""
    sys.stdout.flush()
    os._exit(0)
