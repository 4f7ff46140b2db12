"""The subject that is `optbase.solve`, while Python's allocator, a poll or a message fails."""

import _testcapi
import marshal
import os
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import ClassVar
from unittest import mock

import optbase
from fuzz.case import CLIFF, Fault, Outcome
from fuzz.faults import setting
from fuzz.flags import draw_searches, searches_of
from fuzz.isolation import isolated
from fuzz.library import STATUSES, assignment, check_result
from fuzz.problem import model_text
from fuzz.proofs import require_proof
from fuzz.stress import stressed
from optbase.portfolio import call, link
from optbase.portfolio.deadline import OutOfTime
from optbase.searches import SEARCHES

POLLS = {"poll": MemoryError, "interrupt": KeyboardInterrupt, "timeout": OutOfTime}


@contextmanager
def failing_calls(owner, name, numbers, fail, report):
    """Each process counts for itself. `fail` is called first, for the calls with these numbers."""
    function, calls = getattr(owner, name), 0

    def counted(*arguments):
        nonlocal calls
        calls += 1
        if calls in numbers:
            report.touch()
            fail()
        return function(*arguments)

    with mock.patch.object(owner, name, counted):
        yield


@contextmanager
def failing(kind, numbers, report):
    """But for "allocation". A "message" cannot be made, and a "worker" dies as it sends."""
    main, codec = os.getpid(), SimpleNamespace(dumps=marshal.dumps, loads=marshal.loads)

    def fail():
        if kind != "worker":
            raise POLLS.get(kind, MemoryError)
        if os.getpid() != main:
            os._exit(1)

    owner, name = (call.Call, "poll") if kind in POLLS else (codec, "dumps")
    with (
        mock.patch.object(link, "marshal", codec),
        failing_calls(owner, name, numbers, fail, report),
    ):
        yield


def solve_failing(kind, numbers, path, options):
    """The result or what was raised, and whether a failure was reached."""
    if kind != "allocation":
        with failing(kind, numbers, report := path.with_name("failed")):
            try:
                result = optbase.solve(path, **options)
            except (MemoryError, KeyboardInterrupt) as error:
                result = error
        return result, report.exists()
    _testcapi.set_nomemory(numbers.start, numbers.start + min(len(numbers), 3))
    try:
        result = optbase.solve(path, **options)
    except Exception as error:  # the interpreter and its library raise others than MemoryError
        result = error
    try:
        for _ in range(4 * max(FailingLibrary.KINDS[kind])):  # is the failure still to come?
            bytearray(1)
    except MemoryError:
        _testcapi.remove_mem_hooks()
        return result, False
    _testcapi.remove_mem_hooks()
    return result, True


def outcome_of(case, path, result):
    if isinstance(result, BaseException):
        if str(result).startswith("internal error"):
            raise Fault("internal error", str(result))
        result = getattr(result, "result", optbase.Result("UNKNOWN"))
    check_result(case.problem, result)
    model = None if result.model is None else assignment(result)
    if "--proof" in case.flags and result.status != "UNKNOWN":
        values = "" if model is None else f"v {model_text(model)}\n"
        require_proof(path, f"s {STATUSES[result.status]}\n{values}".encode())
    return Outcome(
        STATUSES[result.status],
        model,
        values=() if result.objective is None else (result.objective,),
        bounds=() if result.bound is None else (result.bound,),
        stopped=True,
    )


def run_failing(arguments):
    case, numbers = arguments
    kind, in_a_row, outcomes = setting(case, "fail"), int(setting(case, "in-a-row")), []
    with stressed(case.flags), mock.patch.object(sys, "unraisablehook", id):
        for number in numbers:
            with tempfile.TemporaryDirectory() as folder:
                (path := Path(folder, "problem.opb")).write_text(case.problem.text())
                options = {
                    "search": searches_of(case.flags) or None,
                    "threads": 3 if "--threads=3" in case.flags else 1,
                    "presolve": "--presolve=off" not in case.flags,
                    "proof": path.with_suffix(".pbp") if "--proof" in case.flags else None,
                }
                if number == numbers[0] and kind == "allocation":
                    optbase.solve(path, **options)  # or it is mostly imports that fail
                failed = range(number, number + in_a_row)
                result, is_reached = solve_failing(kind, failed, path, options)
                if not is_reached:
                    break
                try:
                    outcomes.append(outcome_of(case, path, result))
                except Fault as fault:
                    outcomes.append(fault)
    return outcomes


class FailingLibrary:
    KINDS: ClassVar = {"allocation": [1, 7, 31, 31]} | dict.fromkeys(
        (*POLLS, "message", "worker"), (1,)
    )
    BATCH = 50

    def draw_flags(self, rng, kind):
        names = draw_searches(rng, list(SEARCHES)) if rng.random() < 0.5 else SEARCHES
        if kind == "allocation":  # highspy crashes if Python cannot make one of its objects
            names = [name for name in names if name != "linear_relaxation"]
        chances = {
            "--search=" + ",".join(names or ["cutting_planes"]): 1,
            "--presolve=off": 0.4,
            "--threads=3": 1 if kind in ("message", "worker") else 0,
            "--proof": 0.4,
            "--hurried": 0.7,
            "--led": 0.2,
        }
        return tuple(flag for flag, chance in chances.items() if rng.random() < chance)

    def run(self, case, numbers):
        return isolated(run_failing, (case, numbers), 10 * CLIFF)
