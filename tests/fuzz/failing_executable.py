"""The subject that is minisatp+, of any build, under failing.c."""

import os
import re
import subprocess
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import ClassVar

from fuzz.case import GRACE, Fault, Outcome
from fuzz.executable import EXIT_CODES, read_answer
from fuzz.faults import own_flags, setting
from fuzz.proofs import require_proof
from solver.runs import Output

BUILD = Path(__file__).resolve().parents[2] / "build" / "fuzz"
PADDED = 300  # variables: Python takes a shorter model's text from its own pools, unseen by malloc
# The interpreter may raise SystemError for a MemoryError, and the loader may not say why it failed.
CLEAR = re.compile(r"minisatp\+: (out of memory|cannot write|.*SystemError|.*shared object)")
SET_UPS = ("", "", "--base=hashbb", "--relax=off", "--classic", "--explain --violated")


@cache
def failing_library():
    BUILD.mkdir(parents=True, exist_ok=True)
    draft, source = BUILD / f"failing-{os.getpid()}.so", Path(__file__).with_name("failing.c")
    flags = ["-shared", "-fPIC", "-O1", "-Wall", "-Wextra", "-Werror"]
    subprocess.run([os.environ.get("CC", "cc"), *flags, source, "-o", draft], check=True)
    return draft.replace(BUILD / "failing.so")


def padded(problem):
    return replace(problem, variables=PADDED)


class FailingExecutable:
    KINDS: ClassVar = {"allocation": [1, 7, 7, 31, 31], "write": [1], "message": [1]}
    BATCH = 10

    def __init__(self, path):
        self.path = path

    def draw_flags(self, rng, kind):
        flags = rng.choice(SET_UPS[: 2 if kind == "message" else None]).split()
        if kind == "message" or rng.random() < 0.1:
            flags += ["--threads=3", "--presolve=off"]
        if "--classic" not in flags and rng.random() < (0.7 if kind == "write" else 0.3):
            flags.append("--proof=problem.pbp")
        return (*flags, *["result.txt"] * (rng.random() < 0.3))

    def run(self, case, numbers):
        outcomes = []
        for number in numbers:
            with tempfile.TemporaryDirectory() as name:
                output = self.execute(case, Path(name), number)
                if not Path(name, "failed").exists():
                    break
                try:
                    outcomes.append(self.outcome(case, output, Path(name)))
                except Fault as fault:
                    outcomes.append(fault)
                except (AssertionError, KeyError, ValueError) as error:
                    outcomes.append(Fault("malformed output", f"{error!r} in {output.stdout!r}"))
        return outcomes

    def execute(self, case, folder, number):
        (folder / "problem.opb").write_text(padded(case.problem).text())
        environment = {
            "LD_PRELOAD": str(failing_library()),
            "FAIL_KIND": setting(case, "fail"),
            "FAIL_AT": str(number),
            "FAIL_COUNT": setting(case, "in-a-row"),
            "FAIL_REPORT": "failed",
        }
        command = [self.path, "problem.opb", *own_flags(case), "--cpu-limit=2"]
        try:
            done = subprocess.run(
                command, cwd=folder, env=environment, capture_output=True, timeout=3 * GRACE
            )
        except subprocess.TimeoutExpired:
            raise Fault("hang", f"after call {number} has failed") from None
        return Output(done.stdout.decode(), done.stderr.decode(), done.returncode)

    def outcome(self, case, output, folder):
        if output.code not in EXIT_CODES.values():
            last = output.stderr.strip().rpartition("\n")[2]
            if last.endswith("thread-local data: ABORT"):  # the loader's, which nothing can catch
                return Outcome(refused=True)
            if output.code != 1 or not CLEAR.match(last) or "Traceback" in output.stderr:
                raise Fault("unclear error", f"exit code {output.code}: {last}")
            if "standard output" in output.stderr:
                return Outcome(refused=True)
            output.code = EXIT_CODES[output.status]
        if "--proof=problem.pbp" in case.flags and "cannot write the proof" not in output.stderr:
            if (folder / "problem.pbp").exists():
                require_proof(folder / "problem.opb", output.stdout.encode())
            elif output.status != "UNKNOWN":
                raise Fault("refused proof", "there is none")
        outcome = read_answer(output, case, stopped=True)
        model = outcome.model and frozenset(
            each for each in outcome.model if abs(each) <= case.problem.variables
        )
        return replace(outcome, model=model)
