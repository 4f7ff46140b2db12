"""One problem, encoded and solved in a process of its own, under limits of time and memory."""

import multiprocessing
import os
import resource
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from bounded import Bounded
from encoders import Encode
from pysat.solvers import Solver

from optbase.builder.locate import find_binary

SOLVER = "cadical195"
MEMORY = 4 << 30

Clauses = list[list[int]]
EncodeAll = Callable[[Bounded], tuple[Clauses, bool]]
"""The CNF, and whether it keeps the problem's variable numbers."""


class Trial(NamedTuple):
    """`clauses` is None if the encoder failed or ran out of time, and `seconds` if either did."""

    clauses: int | None = None
    seconds: float | None = None
    satisfiable: bool | None = None
    wrong_model: bool = False


def row_by_row(encode: Encode, problem: Bounded) -> tuple[Clauses, bool]:
    """One call for each constraint that is not a clause already."""
    clauses, top = [], problem.variables
    for row in problem.rows:
        more, top = ([row.literals], top) if row.is_clause() else encode(row, top)
        clauses += more
    return clauses, True


def by_stock(problem: Bounded) -> tuple[Clauses, bool]:
    """Stock's clauses, through our export: its own drops units, and so changes answers."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "problem.opb"), Path(folder, "problem.cnf")
        source.write_text(problem.text())
        limit = signal.setitimer(signal.ITIMER_REAL, 0)[0]  # the solver keeps it instead
        flags = ["--classic", "--base=stock", f"--timeout={limit:.3f}", f"-cnf={target}"]
        subprocess.run([find_binary("minisatp+"), *flags, source], capture_output=True, check=True)
        lines = target.read_text().splitlines()
    return [[*map(int, line.split()[:-1])] for line in lines if line[0] not in "cp"], False


def _try(
    encode: EncodeAll, problem: Bounded, limits: tuple[float, float], pipe: Connection
) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # peers fail noisily on wide numbers
    signal.setitimer(signal.ITIMER_REAL, limits[0])
    clauses, numbered = encode(problem)
    signal.setitimer(signal.ITIMER_REAL, 0)
    pipe.send(Trial(len(clauses)))
    if [] in clauses:
        pipe.send(Trial(len(clauses), 0.0, False))
        return
    solver = Solver(name=SOLVER, bootstrap_with=clauses)
    signal.setitimer(signal.ITIMER_PROF, limits[1])
    start = time.thread_time()
    satisfiable = solver.solve()
    seconds = time.thread_time() - start
    signal.setitimer(signal.ITIMER_PROF, 0)
    wrong = False
    if satisfiable and numbered:
        model = solver.get_model()
        true = {*model, *range(-problem.variables, -len(model))}
        wrong = not all(row.holds(true) for row in problem.rows)
    pipe.send(Trial(len(clauses), seconds, satisfiable, wrong))
    os._exit(0)  # freeing the clauses would take a while


def run_trial(encode: EncodeAll, problem: Bounded, to_encode: float, to_solve: float) -> Trial:
    """The limits are in seconds. Only the SAT solver's search is timed."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=_try, args=(encode, problem, (to_encode, to_solve), theirs)
    )
    child.start()
    theirs.close()
    trial = Trial()
    try:
        while True:
            trial = ours.recv()
    except EOFError:
        return trial
    finally:
        child.kill()
        child.join()
        ours.close()
