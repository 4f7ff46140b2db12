"""The subjects that are a minisatp+ executable."""

import re
import resource
import shlex
import subprocess
import tempfile
import time
from pathlib import Path
from typing import ClassVar

from fuzz.case import CLIFF, GRACE, MEMORY, Fault, Outcome
from fuzz.exported import read_export
from fuzz.flags import draw_flags, is_classic, may_pass_a_limit
from solver.runs import Output

TASK_FLAGS = {"solve": [], "first": ["-first"], "all": ["-A"], "bases": ["--bases-only"]}
EXIT_CODES = {"OPTIMUM FOUND": 30, "UNSATISFIABLE": 20, "SATISFIABLE": 10, "UNKNOWN": 0}
LIMITS = {"AS": (MEMORY, MEMORY), "CORE": (0, 0), "CPU": (CLIFF, CLIFF + 1)}
ENGINE_COUNTER = re.compile(r"^c (restarts|conflicts) +: (\d+)", re.MULTILINE)


def assignment(values):
    return frozenset(number if value else -number for number, value in enumerate(values, 1))


def flag_name(flag):
    return flag.partition("=")[0].lstrip("-")


def cpu_seconds_of_children():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


class Executable:
    TASKS: ClassVar = {"solve": 14, "first": 1, "all": 2, "cnf": 3, "bases": 0.3}
    GOALS, REWRITINGS, BRIEF = 0.15, 1, 0.04

    def __init__(self, path):
        self.path = Path(path)
        text = subprocess.run([path, "--help"], capture_output=True, text=True, check=True).stdout
        self.known = {flag_name(flag) for flag in re.findall(r"(?<!\S)-\S+", text)}
        self.searches = re.findall(r"(?m)^  (\w+)", text.partition("\nSearches:")[2])

    def draw_flags(self, rng, problem, task):
        flags = draw_flags(rng, problem, self.searches, eagerness=1 if task == "cnf" else None)
        if task == "cnf" and not is_classic(flags) and rng.random() < 0.3:
            flags += ("--exact",)
        return tuple(flag for flag in flags if flag_name(flag) in self.known)  # builds differ

    def arguments(self, case, path):
        task = TASK_FLAGS | {"cnf": [f"-cnf={path.with_suffix('.cnf')}"]}
        flags = [*case.flags, *task[case.task]]
        if case.problem.goal is not None:
            flags.append(f"-goal={case.problem.goal}")
        return [str(self.path), *flags, f"--timeout={max(case.seconds, 0.001):.3f}", str(path)]

    def command(self, case, path):
        return shlex.join(self.arguments(case, path))

    def run(self, case):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "problem.opb")
            path.write_text(case.problem.text())
            return self.run_on(case, path)

    def run_on(self, case, path):
        start, spent = time.monotonic(), cpu_seconds_of_children()
        output = self.execute(case, path)
        spent = cpu_seconds_of_children() - spent
        stopped = time.monotonic() - start >= case.seconds or spent > 0.9 * CLIFF
        if output.code == 1 and stopped and "stopped before the CNF" in output.stderr:
            return Outcome(stopped=True)
        refused = "s UNSUPPORTED" in output.stdout or re.search(
            "out of memory|too large", output.stderr
        )
        if output.code == 1 and refused and may_pass_a_limit(case.flags):
            return Outcome(refused=True)
        if output.code not in EXIT_CODES.values():
            cause = output.stderr.strip().rpartition("\n")[2]
            raise Fault("crash", f"exit code {output.code}: {cause}")
        try:
            if case.task == "cnf":
                return read_export(path.with_suffix(".cnf"), case, output.stats)
            if case.task == "bases":
                return Outcome(stopped=stopped)
            return read_answer(output, case, stopped)
        except (AssertionError, FileNotFoundError, KeyError, ValueError) as error:
            raise Fault("malformed output", repr(error)) from error

    def execute(self, case, path):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(self.arguments(case, path), text=True, **pipes) as solver:
            for name, limit in LIMITS.items():  # from outside, since a `preexec_fn` costs a fork
                resource.prlimit(solver.pid, getattr(resource, f"RLIMIT_{name}"), limit)
            try:
                return Output(*solver.communicate(timeout=case.seconds + GRACE), solver.returncode)
            except subprocess.TimeoutExpired:
                solver.kill()
                raise Fault("hang", f"still running {GRACE} s after its time limit") from None


class Classic(Executable):
    """Under --classic, it must also export the very CNF that another build does."""

    TASKS: ClassVar = {"cnf": 1}

    def __init__(self, path, baseline):
        super().__init__(path)
        self.baseline = Executable(baseline)
        self.known &= self.baseline.known

    def draw_flags(self, rng, problem, task):
        flags = draw_flags(rng, problem, (), ["--classic", "--encoding=classic"], eagerness=1)
        if "--base=hashbb" in flags or "base" not in map(flag_name, flags):
            # Builds may differ in which of two equally cheap bases hashbb finds, or in a budget.
            flags += (rng.choice(["--base=binary", "--base=3,5,2,11", "--base=bb"]),)
        return tuple(flag for flag in flags if flag_name(flag) in self.known)

    def run_on(self, case, path):
        theirs, cnf = self.baseline.execute(case, path), path.with_suffix(".cnf")
        expected = cnf.read_bytes() if theirs.code == 0 and is_classic(case.flags) else None
        cnf.unlink(missing_ok=True)
        outcome = super().run_on(case, path)
        if expected and not outcome.stopped and (outcome.refused or cnf.read_bytes() != expected):
            raise Fault("another CNF", f"than that of {self.baseline.path}")
        return outcome


def check_account(output, case):
    """`c solved by` comes with a proved answer, and names a search only if that has run."""
    solvers, stats = output.after("c solved by "), output.stats
    if not output.after("c bases: "):  # under -v0, or stopped early, or another build
        return
    is_proved = output.status in ("OPTIMUM FOUND", "UNSATISFIABLE")
    if len(solvers) != is_proved and output.status != "SATISFIABLE":
        raise Fault("false account", f"solved by {solvers} after {output.status}")
    if stats and solvers and "_" in solvers[0] and f"{solvers[0]}_work" not in stats:
        raise Fault("false account", f"solved by {solvers[0]}, which had no turn")
    if stats.get("bases_encoded") and output.after("c the base had no part"):
        raise Fault("false account", "a base was encoded, and is said to have had no part")


def read_answer(output, case, stopped):
    if EXIT_CODES[output.status] != output.code:
        raise ValueError(f"exit code {output.code} after s {output.status}")
    check_account(output, case)
    side = "upper" if case.problem.sense == "max" else "lower"
    counters = dict(ENGINE_COUNTER.findall(output.stdout)) | output.stats
    return Outcome(
        status=output.status,
        model=assignment(output.model) if output.after("v") else None,
        values=tuple(output.objectives),
        bounds=tuple(map(int, output.after(f"c {side} bound "))),
        listed=tuple(map(assignment, output.listed_models)),
        listed_all=case.task == "all" and not stopped,
        counters={name: int(value) for name, value in counters.items() if "seconds" not in name},
        stopped=stopped,
    )
