"""Single real constraints, encoded by optbase and by other libraries. Part of size.py."""

import multiprocessing
import resource
import statistics
from collections.abc import Iterator
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

from bounded import Row, rows_of
from encoders import Encode, by_optbase, peers

from optbase.compare.report.table import Table
from optbase.opb.reader import read_statements
from optbase.problem.linearise import linearise

TERMS = range(10, 201)
MEMORY = 4 << 30
FAILURES = 8


def candidates(path: Path) -> Iterator[Row]:
    """The objective bounded halfway, and the longest inequality, as upper bounds on x1, x2, ..."""
    problem = linearise(read_statements(path))
    store, objective = problem.constraints, [abs(weight) for weight in problem.objective[1]]
    inequalities = [
        (weights, bound if relation == "<=" else sum(weights) - bound)
        for at in range(len(store))
        for _, weights, relation, bound in rows_of(*store.row(at))
        if relation != "="
    ]
    for sums in ([(objective, sum(objective) // 2)], inequalities):
        if usable := [each for each in sums if is_usable(*each)]:
            weights, bound = max(usable, key=lambda each: len(each[0]))
            yield Row(list(range(1, len(weights) + 1)), weights, "<=", bound)


def is_usable(weights: list[int], bound: int) -> bool:
    """Whether the row needs a network, of a size and with numbers that the peers take."""
    total = sum(weights)
    return (
        len(weights) in TERMS
        and len(set(weights)) > 2
        and total < 1 << 31
        and max(weights) <= bound < total - max(weights)
    )


def size_of(encode: Encode, row: Row) -> int:
    return len(encode(row, len(row.literals))[0])


def send_size(encode: Encode, row: Row, pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    pipe.send(size_of(encode, row))


def size_within(encode: Encode, row: Row, seconds: float) -> int | None:
    """A peer's size, or None if it fails or takes too long: some need gigabytes for a row."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=send_size, args=(encode, row, theirs)
    )
    child.start()
    theirs.close()
    try:
        return int(ours.recv()) if ours.poll(seconds) else None
    except EOFError:
        return None
    finally:
        child.kill()
        child.join()
        ours.close()


def table(paths: list[Path], seconds: float) -> Table:
    """optbase's sizes over each peer's."""
    rows = list({repr(row): row for path in paths for row in candidates(path)}.values())
    rows.sort(key=lambda row: sum(row.weights))
    ours = [size_of(by_optbase, row) for row in rows]
    smallest = [size_of(partial(by_optbase, smallest=True), row) for row in rows]
    lines = []
    for name, encode in peers().items():
        theirs: list[int | None] = []
        for row in rows:
            given_up = theirs.count(None) >= FAILURES
            theirs.append(None if given_up else size_within(encode, row, seconds))
        line = [name, str(len(theirs) - theirs.count(None))]
        for sizes in (ours, smallest):
            ratios = [a / b for a, b in zip(sizes, theirs, strict=True) if b]
            line.append(f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-")
            line.append(str(sum(ratio > 1 for ratio in ratios)))
        lines.append(line)
    note = (
        f"{len(rows)} constraints of {TERMS[0]} to {TERMS[-1]} terms: objectives bounded halfway, "
        "and each instance's longest inequality. Each ratio is our clauses over the peer's, in "
        f"geometric mean over the constraints that the peer encodes within {seconds:g} s. They "
        f"come in rising order of total weight, and a peer's turn ends after {FAILURES} failures."
    )
    header = ["peer", "encoded", "default", "peer has fewer", "smallest", "peer has fewer"]
    return Table(header, lines, [note])
