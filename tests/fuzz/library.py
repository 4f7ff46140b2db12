"""The subject that is `optbase.solve`. With no process to start, it runs many times the cases."""

import random
import shlex
import sys
import tempfile
import time
from contextlib import nullcontext
from pathlib import Path
from typing import ClassVar

import optbase
from fuzz.case import CLIFF, Fault, Outcome
from fuzz.claims import checked_claims
from fuzz.flags import draw_searches, searches_of
from fuzz.isolation import isolated
from fuzz.stress import STRESSES, stressed
from optbase.opb import parse_problem
from optbase.searches import SEARCHES

STATUSES = {
    "OPTIMUM": "OPTIMUM FOUND",
    "SAT": "SATISFIABLE",
    "FEASIBLE": "SATISFIABLE",
    "UNSAT": "UNSATISFIABLE",
    "UNKNOWN": "UNKNOWN",
}


def random_hint(case):
    rng, names = random.Random(case.problem.variables), parse_problem(case.problem.text()).variables
    share = rng.choice([0.1, 0.9, 1])
    return {name: rng.random() < 0.5 for name in names if rng.random() < share}


def keywords(case):
    seeds = [int(flag.partition("=")[2]) for flag in case.flags if flag.startswith("--seed=")]
    return {
        "timeout": case.seconds,
        "search": searches_of(case.flags) or None,
        "seed": sum(seeds),
        "hint": random_hint(case) if "--hint" in case.flags else None,
        "threads": 3 if "--threads=3" in case.flags else 1,
        "presolve": "--presolve=off" not in case.flags,
    }


def assignment(result):
    return frozenset(int(name[1:]) * (1 if true else -1) for name, true in result.model.items())


def check_result(problem, result):
    fitting = {"FEASIBLE", "OPTIMUM"} if problem.sense else {"SAT"}
    if result.status not in ({"UNSAT", "UNKNOWN"} if result.model is None else fitting):
        raise Fault("false status", f"{result.status} with the model {result.model}")
    has_value = problem.sense and result.model is not None
    if result.objective != (problem.value(assignment(result)) if has_value else None):
        raise Fault("false value", f"{result.objective} is not the model's")
    if result.status == "OPTIMUM" and result.bound != result.objective:
        raise Fault("false bound", f"{result.bound} at the optimum {result.objective}")


def solve(case):
    with stressed(case.flags), checked_claims() if "--claims" in case.flags else nullcontext():
        return solve_plainly(case)


def solve_plainly(case):
    results = []

    def callback(result):
        results.append(result)
        return case.task == "first"

    start = time.monotonic()
    if "--from-file" in case.flags:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "problem.opb")).write_text(case.problem.text())
            last = optbase.solve(path, callback=callback, **keywords(case))
    else:
        problem = parse_problem(case.problem.text())
        last = optbase.solve(problem, callback=callback, **keywords(case))
    stopped = time.monotonic() - start >= case.seconds
    for result in (*results, last):
        check_result(case.problem, result)
    if case.task == "first" and len(results) > 1:
        raise Fault("false status", "the run went on after the callback had ended it")
    lucky = case.task == "first" and last.status == "OPTIMUM"  # the bound carries that claim
    tallies = last.statistics.items()
    return Outcome(
        status="SATISFIABLE" if lucky else STATUSES[last.status],
        model=None if last.model is None else assignment(last),
        values=tuple(each.objective for each in results if case.problem.sense),
        bounds=tuple(each.bound for each in (*results, last) if each.bound is not None),
        listed=tuple(map(assignment, results)),
        counters={f"{name}_{key}": n for name, tally in tallies for key, n in tally.items()},
        stopped=stopped,
    )


class Library:
    TASKS: ClassVar = {"solve": 12, "first": 1}
    GOALS, REWRITINGS, BRIEF = 0, 3, 0.003

    def draw_flags(self, rng, problem, task):
        flags = {
            "--search=" + ",".join(draw_searches(rng, list(SEARCHES))): 0.8,
            f"--seed={rng.randrange(100)}": 0.5,
            "--from-file": 0.1,
            "--presolve=off": 0.2,
            "--threads=3": 0.05,
            "--hint": 0.15,
            "--hurried": 0.4,
            "--lying-highs": 0.1,
            "--led": 0.25,
            "--claims": 0.6,
        }
        return tuple(flag for flag, chance in flags.items() if rng.random() < chance)

    def run(self, case):
        try:
            return isolated(solve, case, CLIFF)
        except Fault as fault:
            if fault.kind == "cliff" and case.seconds < CLIFF:
                raise Fault("hang", f"still running after {CLIFF} s of CPU time") from None
            raise

    def command(self, case, path):
        arguments = "".join(f", {name}={value!r}" for name, value in keywords(case).items())
        arguments += ", callback=lambda result: True" * (case.task == "first")
        program = f"import optbase; print(optbase.solve({str(path)!r}{arguments}))"
        if stresses := [flag for flag in case.flags if flag in STRESSES]:
            tests = str(Path(__file__).parents[1])
            setting = f"import sys; sys.path.append({tests!r}); from fuzz.stress import stressed"
            program = f"{setting}; (kept := stressed({stresses})).__enter__(); {program}"
        return shlex.join([sys.executable, "-c", program.replace("'", '"')])
