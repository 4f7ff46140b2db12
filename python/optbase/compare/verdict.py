"""From what a solver printed to a status. The `s` line decides, and every model is checked."""

import os
import re
import signal

from optbase.compare.process import Finished
from optbase.compare.runs import Run, Status
from optbase.compare.settings import Settings
from optbase.compare.subject import Subject
from optbase.compare.text import printable, show_value
from optbase.opb import Answer, InputError, parse_answer

_STAT = re.compile(rb"^c stat (\w{1,40}) ([0-9]{1,30}(?:\.[0-9]*)?(?:e[+-]?[0-9]{1,2})?)\s*$", re.M)
_NO_MEMORY = re.compile(rb"bad_alloc|out of memory|MemoryError|cannot allocate memory", re.I)
# The last form is `file:line:column: cause`, for the name of the file that the solver was given.
_REFUSAL = (
    rb"^s UNSUPPORTED.*|(?:parse|parsing|syntax) error.*|too large constants encountered.*"
    rb"|(?<=%b:)[0-9]+:[0-9]+: .*"
)
_SOLVED_BY = re.compile(rb"^c solved by (\w{1,40})\s*$", re.M)
_STOCK_PROGRESS = re.compile(rb"^c \| +[0-9]+ \| +([0-9]{1,18}) +[0-9]+ \|", re.M)
_TAIL_BYTES = 4096
_CLAIMS = ("SATISFIABLE", "OPTIMUM FOUND", "UNSATISFIABLE")


class _WrongAnswer(Exception):
    pass


def read_stats(output: bytes) -> dict[str, float]:
    """The values on `c stat NAME VALUE` lines."""
    pairs = _STAT.findall(output)
    return {name.decode(): int(value) if value.isdigit() else float(value) for name, value in pairs}


def read_stock_stats(output: bytes) -> dict[str, float]:
    """Stock counts no clauses as it builds them, but its progress table shows how many it holds."""
    held = [int(count) for count in _STOCK_PROGRESS.findall(output)]
    return {"clauses_held": max(held)} if held else {}


def limit_passed(finished: Finished, settings: Settings) -> Status | None:
    if finished.peak_bytes > settings.memory_bytes:
        return Status.MEMOUT
    if finished.stopped_by == "time" or finished.time(settings) > settings.timeout:
        return Status.TIMEOUT
    return None


def judge(run: Run, finished: Finished, subject: Subject, settings: Settings) -> None:
    """Set the run's status, objective and detail, and the search that solved it."""
    limit = limit_passed(finished, settings)
    # A solver that is stopped or dies may leave its answer half written, which is no fault.
    cut_short = limit is not None or finished.exit_code < 0 or finished.stopped_by == "output"
    output = finished.stdout[: finished.stdout.rfind(b"\n") + 1] if cut_short else finished.stdout
    try:
        status = _checked(run, _parse(output, subject, cut_short), subject, cut_short)
    except _WrongAnswer as error:
        run.status, run.detail = Status.WRONG, _one_line(str(error))
        return
    except InputError as error:
        status, run.detail = Status.UNCHECKED, _one_line(str(error))
    if limit:
        run.status = limit
    elif status:
        run.status = status
        if run.solved and (search := _SOLVED_BY.search(output)):
            run.solved_by = search[1].decode()
    else:
        run.status, run.detail = diagnose(finished, subject.file_name)


def _parse(output: bytes, subject: Subject, cut_short: bool) -> Answer:
    """Output that breaks the protocol is wrong if it claims something, and else no answer."""
    notation = subject.notation
    try:
        return parse_answer(output, notation=notation)
    except InputError as error:
        if cut_short or not any(f"s {claim}".encode() in output for claim in _CLAIMS):
            return Answer()
        raise _WrongAnswer(str(error)) from error


def _checked(run: Run, answer: Answer, subject: Subject, cut_short: bool) -> Status | None:
    """The status that the answer earns; None if it is no answer."""
    if answer.status not in _CLAIMS:
        return None
    problem = subject.problem
    run.maximise = problem.maximises
    if answer.status == "UNSATISFIABLE":
        return Status.UNSAT
    try:
        if cut_short and len(answer.values or ()) < problem.used_variable_count:
            return None
        if answer.values is None and problem.used_variable_count:
            raise ValueError(f"s {answer.status} comes with no model")
        models = [subject.model(values) for values in answer.models or [{}]]
    except ValueError as error:
        if cut_short:
            return None
        raise _WrongAnswer(str(error)) from error
    if violation := next(filter(None, map(problem.violation, models)), None):
        raise _WrongAnswer(violation)
    run.model_checked = True
    if not problem.has_objective:
        return Status.SAT
    value = problem.objective_value(models[-1])
    run.objective = subject.user_value(value)
    # A signal may fall between a solver's keeping a model and its printing the value.
    if answer.objective is not None and not cut_short:
        reported = subject.objective(answer.objective)
        if reported != value:
            raise _WrongAnswer(
                f"reports the value {show_value(reported)}, but its model has {show_value(value)}"
            )
    return Status.OPTIMUM if answer.status == "OPTIMUM FOUND" else Status.FEASIBLE


def diagnose(finished: Finished, file_name: str) -> tuple[Status, str]:
    """Why a solver ended within the limits and without an answer."""
    if finished.stopped_by == "output":
        return Status.CRASH, "stopped for printing without end"
    last_words = finished.stderr[-_TAIL_BYTES:] + b"\n" + finished.stdout[-_TAIL_BYTES:]
    if match := _NO_MEMORY.search(last_words):
        return Status.MEMOUT, match[0].decode()
    if match := re.search(_REFUSAL % re.escape(os.fsencode(file_name)), last_words, re.I | re.M):
        return Status.REFUSED, _one_line(match[0].decode(errors="replace"))
    code, message = finished.exit_code, finished.stderr.strip().rpartition(b"\n")[2]
    gave_up = not message and b"s UNKNOWN" in finished.stdout.splitlines()[-200:]
    if code == 0 or (code > 0 and gave_up):
        return Status.UNKNOWN, "ended without an answer"
    cause = f"exit code {code}" if code > 0 else signal.strsignal(-code) or f"signal {-code}"
    if message:
        cause += f": {message.decode(errors='replace')}"
    return Status.CRASH, _one_line(cause)


def _one_line(text: str) -> str:
    return printable(text.strip()[:300])
