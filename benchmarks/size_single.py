"""Single real constraints, encoded by optbase and by other libraries. Part of size.py."""

import multiprocessing
import resource
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

import optbase
from optbase.compare.errors import install_command
from optbase.compare.report.table import Table
from optbase.opb.reader import read_statements
from optbase.problem.linearise import linearise

TERMS = range(10, 201)
MEMORY = 4 << 30
FAILURES = 8


class Row(NamedTuple):
    """The weights of x1, x2, ... add up to at most `bound`."""

    weights: tuple[int, ...]
    bound: int


class Size(NamedTuple):
    clauses: int
    variables: int
    literals: int


Encode = Callable[[Row], list[list[int]]]


def rows_of(path: Path) -> Iterator[Row]:
    """The objective bounded halfway, and the longest inequality, if their weights differ."""
    problem = linearise(read_statements(path))
    objective = [abs(weight) for weight in problem.objective[1]]
    inequalities = []
    for _, weights, lower, upper in map(problem.constraints.row, range(len(problem.constraints))):
        if lower != upper:
            signed = [weight if lower is None else -weight for weight in weights]
            least = sum(weight for weight in signed if weight < 0)
            room = (upper or 0) - (lower or 0) - least
            inequalities.append(Row(tuple(map(abs, signed)), room))
    for rows in ([Row(tuple(objective), sum(objective) // 2)], inequalities):
        if usable := list(filter(is_usable, rows)):
            yield max(usable, key=lambda row: len(row.weights))


def is_usable(row: Row) -> bool:
    """Whether the row needs a network, of a size and with numbers that the peers take."""
    weights, total = row.weights, sum(row.weights)
    return (
        len(weights) in TERMS
        and len(set(weights)) > 2
        and total < 1 << 31
        and max(weights) <= row.bound < total - max(weights)
    )


def by_optbase(row: Row) -> list[list[int]]:
    return optbase.encode(range(1, len(row.weights) + 1), row.weights, "<=", row.bound).clauses


def by_pbenc(kind: str, row: Row) -> list[list[int]]:
    pb = import_module("pysat.pb")
    literals = list(range(1, len(row.weights) + 1))
    cnf = pb.PBEnc.leq(literals, list(row.weights), row.bound, encoding=getattr(pb.EncType, kind))
    return list(cnf.clauses)


def by_pindakaas(kind: str, row: Row, **options: bool) -> list[list[int]]:
    pindakaas = import_module("pindakaas")
    cnf = pindakaas.CNF()
    terms = [cnf.new_var() * weight for weight in row.weights]
    constraint = sum(terms[1:], terms[0]) <= row.bound
    cnf.add_encoding(constraint, getattr(pindakaas.Encoder, kind), **options)
    return [[int(literal) for literal in clause] for clause in cnf.clauses()]


PEERS: dict[tuple[str, ...], dict[str, Encode]] = {
    ("pysat", "pypblib"): {
        "PBEnc sorting network": partial(by_pbenc, "sortnetwrk"),
        "PBEnc binary merge": partial(by_pbenc, "binmerge"),
        "PBEnc BDD": partial(by_pbenc, "bdd"),
        "PBEnc adder": partial(by_pbenc, "adder"),
    },
    ("pindakaas",): {
        "pindakaas totalizer": partial(by_pindakaas, "TOTALIZER"),
        "pindakaas mixed radix": partial(by_pindakaas, "MIXED_RADIX"),
        "pindakaas watchdog": partial(by_pindakaas, "WATCHDOG"),
        "pindakaas watchdog, sorters": partial(by_pindakaas, "WATCHDOG", sorting_networks=True),
        "pindakaas adder": partial(by_pindakaas, "ADDER"),
    },
}
PACKAGES = {"pysat": "python-sat"}


def size_of(encode: Encode, row: Row) -> Size:
    clauses = encode(row)
    variables = {abs(literal) for clause in clauses for literal in clause}
    return Size(len(clauses), len(variables), sum(map(len, clauses)))


def send_size(encode: Encode, row: Row, pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    pipe.send(size_of(encode, row))


def size_within(encode: Encode, row: Row, seconds: float) -> Size | None:
    """A peer's size, or None if it fails or takes too long: some need gigabytes for a row."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=send_size, args=(encode, row, theirs)
    )
    child.start()
    theirs.close()
    try:
        return Size(*ours.recv()) if ours.poll(seconds) else None
    except EOFError:
        return None
    finally:
        child.kill()
        child.join()
        ours.close()


def table(paths: list[Path], seconds: float) -> Table:
    """optbase's sizes over each peer's."""
    rows = list(dict.fromkeys(row for path in paths for row in rows_of(path)))
    rows.sort(key=lambda row: sum(row.weights))
    ours = [size_of(by_optbase, row) for row in rows]
    lines = []
    notes = [
        f"{len(rows)} constraints of {TERMS[0]} to {TERMS[-1]} terms: objectives bounded halfway, "
        "and each instance's longest inequality. Each figure is optbase's over the peer's, in "
        f"geometric mean over the constraints that the peer encodes within {seconds:g} s. They "
        f"come in rising order of total weight, and a peer's turn ends after {FAILURES} failures."
    ]
    for modules, encoders in PEERS.items():
        if missing := [module for module in modules if not find_spec(module)]:
            package = PACKAGES.get(missing[0], missing[0])
            notes.append(
                f"Skipped {package}, which is not installed: `{install_command(package)}`."
            )
            continue
        for name, encode in encoders.items():
            size_of(encode, Row((1, 2, 3, 4), 5))  # Imports the peer outside the time limit.
            theirs: list[Size | None] = []
            for row in rows:
                given_up = theirs.count(None) >= FAILURES
                theirs.append(None if given_up else size_within(encode, row, seconds))
            pairs = [(a, b) for a, b in zip(ours, theirs, strict=True) if b]
            means = [
                f"{statistics.geometric_mean(a[i] / b[i] for a, b in pairs):.2f}" if pairs else "-"
                for i in range(3)
            ]
            losses = sum(a.clauses > b.clauses for a, b in pairs)
            lines.append([name, str(len(pairs)), *means, str(losses)])
    header = ["peer", "encoded", "clauses", "variables", "literals", "peer has fewer clauses"]
    return Table(header, lines, notes)
