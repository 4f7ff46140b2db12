"""Have a run write a proof, and check it in a process of its own."""

import os
import re
import sys
from dataclasses import replace

from optbase.compare.configs import PACKAGE
from optbase.compare.process import Finished, Launcher
from optbase.compare.runs import PROOF_REFUSED, PROOF_VERIFIED, Run, Status
from optbase.compare.settings import Settings
from optbase.compare.text import printable
from optbase.compare.verdict import limit_passed, read_stats

_START = f"import sys; sys.path[0] = {str(PACKAGE.parent)!r}; from optbase.cli import main; main()"
CHECKER = (sys.executable, "-c", _START, "check")

_PATIENCE = 20  # times the run's limit
_LEAST_SECONDS = 60
_NO_ANSWER = (Status.CRASH, Status.REFUSED, Status.MEMOUT, Status.UNCHECKED, Status.WRONG)
_DECLINED = re.compile(rb"^minisatp\+: --proof: (.*)", re.M)


def why_declined(solved: Finished) -> str:
    """Why the solver would write no proof for this instance; "" if it would."""
    match = _DECLINED.search(solved.stderr) if solved.exit_code == 1 else None
    return printable(match[1].decode(errors="replace")[:300]) if match else ""


def check_limits(settings: Settings) -> Settings:
    return replace(settings, timeout=max(_PATIENCE * settings.timeout, _LEAST_SECONDS))


def certify(
    run: Run,
    solved: Finished,
    checker: tuple[str, ...],
    paths: tuple[str, str],
    settings: Settings,
    launcher: Launcher,
) -> bytes:
    """Set the verdict on the proof, and return the log of the check.

    `paths` are those of the problem and the proof. The answer is put beside the proof.
    """
    problem, proof = paths
    run.proof_bytes = os.path.getsize(proof) if os.path.exists(proof) else None
    if run.status in _NO_ANSWER or solved.exit_code < 0:
        run.proof = "unfinished"
        return b""
    with open(output := f"{proof}.out", "wb") as file:
        file.write(solved.stdout)
    limits = check_limits(settings)
    checked = launcher.run([*checker, problem, output, "--proof", proof], limits)
    run.check_seconds = checked.time(limits)
    run.stats |= read_stats(checked.stdout)
    message = checked.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    if limit := limit_passed(checked, limits):
        run.proof = limit.value.lower()
    elif message.endswith("out of memory"):
        run.proof = Status.MEMOUT.value.lower()
    elif checked.exit_code:
        message = message.replace(f"{os.path.dirname(proof)}/", "")[:300]
        run.proof = PROOF_REFUSED
        run.proof_detail = printable(message or f"exit code {checked.exit_code}")
    else:
        run.proof = PROOF_VERIFIED
    return b"\nc --- the check of the proof ---\n" + checked.stdout + checked.stderr
