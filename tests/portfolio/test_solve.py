"""optbase.solve, on files and on problems, with each complete search on its own."""

import gzip
import os
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import optbase
from optbase.opb import Constraint, InputError, Problem, Sum, parse_problem
from optbase.searches import SEARCHES
from solver.problems import SmallProblem, hard_problem, hard_refutation, text_of
from solver.runs import INPUTS
from solver.test_larger_answers import grouped_problem, optimum_by_highs

COMPLETE_SEARCHES = ["core_guided", "solution_improving", "cutting_planes"]


def values(result, size):
    return tuple(result.model[f"x{number}"] for number in range(1, size + 1))


def larger_problem(seed):
    size, objective, rows = grouped_problem(seed)
    text = f"min: {text_of(objective)} ;\n"
    text += "".join(f"{text_of(left)} {relation} {bound} ;\n" for left, relation, bound in rows)
    return parse_problem(text), optimum_by_highs(size, objective, rows)


@pytest.mark.parametrize("search", [None, *COMPLETE_SEARCHES])
def test_answers_match_enumeration(search):
    for seed in range(150):
        problem = SmallProblem(seed, largest=2**70 if seed % 10 == 0 else 1000)
        result = optbase.solve(parse_problem(problem.text), search=search, seed=seed % 3)
        assert search is None or set(result.statistics) <= {search}
        if not problem.models:
            assert (result.status, result.model, result.core) == ("UNSAT", None, [])
            continue
        assert values(result, problem.size) in problem.models
        best = problem.values[0] if problem.sense else None
        status = "OPTIMUM" if problem.sense else "SAT"
        assert (result.status, result.objective, result.bound) == (status, best, best)


@pytest.mark.parametrize("search", COMPLETE_SEARCHES)
def test_a_search_alone_finds_and_proves_what_highs_does(search):
    found = {"work": 0, "solutions": 0, "bounds": 0}
    for seed in range(8):
        problem, optimum = larger_problem(seed)
        result = optbase.solve(problem, search=[search])
        assert (result.status, result.objective) == ("OPTIMUM", optimum)
        assert list(result.statistics) == [search]
        found = {name: count + result.statistics[search][name] for name, count in found.items()}
    assert min(found.values()) >= 8


def test_a_file_is_solved_under_its_own_names_and_sign(tmp_path):
    path = tmp_path / "a b.opb.gz"
    path.write_bytes(gzip.compress(b"max: +3 tea +5 cake ;\n+2 tea +4 cake <= 5 ;\n"))
    for given in (path, str(path)):
        result = optbase.solve(given)
        assert result == optbase.Result("OPTIMUM", 5, 5, {"tea": False, "cake": True})


def test_declared_variables_that_occur_nowhere_have_a_value():
    assert len(optbase.solve(INPUTS / "unused-variable.opb").model) == 4


def test_a_problem_built_by_hand_is_solved():
    row = Constraint(Sum([1, 1], [1, (2, 3)]), ">=", 1, None, 0)
    result = optbase.solve(Problem(["a", "b", "c"], 3, [row], Sum([5, 2, 2], [1, 2, 3])))
    assert (result.objective, result.model) == (4, {"a": False, "b": True, "c": True})


def test_callback_sees_each_improving_solution():
    problem, optimum = larger_problem(3)
    seen = []
    optbase.solve(problem, callback=seen.append, search="solution_improving")
    objectives = [result.objective for result in seen]
    assert len(seen) > 1
    assert objectives == sorted(set(objectives), reverse=True)
    assert objectives[-1] == optimum
    for result in seen:
        model = problem.model(result.model)
        assert problem.violation(model) is None
        assert result.bound <= optimum <= problem.objective_value(model) == result.objective


def test_callback_ends_the_run_by_returning_true():
    seen = []
    result = optbase.solve(parse_problem(hard_problem(20)), callback=lambda r: not seen.append(r))
    assert [result] == seen
    assert result.status == "FEASIBLE"


def test_what_the_callback_raises_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        optbase.solve(INPUTS / "maximise.opb", callback=lambda result: 1 / 0)


def test_timeout_leaves_the_best_solution_or_none():
    problem = parse_problem(hard_problem(30))
    seen = []

    def outlast(result):
        seen.append(result)
        threading.Event().wait(2 if len(seen) == 1 else 0)

    result = optbase.solve(problem, 2, callback=outlast)
    assert (result.status, result.model) == ("FEASIBLE", seen[-1].model)
    assert result.bound < result.objective
    assert optbase.solve(parse_problem(hard_refutation()), 0.1).status == "UNKNOWN"


@pytest.mark.parametrize("search", [None, *COMPLETE_SEARCHES])
def test_ctrl_c_ends_a_run_and_keeps_its_best_solution(search):
    timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])

    def start_once(result):
        if not timer.ident:
            timer.start()

    with pytest.raises(KeyboardInterrupt) as caught:
        optbase.solve(parse_problem(hard_problem(30)), 60, search=search, callback=start_once)
    assert caught.value.result.status == "FEASIBLE"


def history(problem, seed):
    seen = []

    def note(result):
        seen.append(result.model)
        return len(seen) == 6

    result = optbase.solve(problem, seed=seed, callback=note)
    return seen, result.statistics


def test_runs_repeat_exactly_and_the_seed_varies_them():
    problem = parse_problem(hard_problem(10))
    assert history(problem, 1) == history(problem, 1)
    assert len({str(history(problem, seed)) for seed in range(4)}) == 4


def test_runs_in_threads_give_what_they_give_alone():
    problems = [larger_problem(seed)[0] for seed in range(6)] * 3
    random.Random(0).shuffle(problems)
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(history, problems, [0] * len(problems)))
    assert together == [history(problem, 0) for problem in problems]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"timeout": "3"}, TypeError, "timeout"),
        ({"timeout": -1}, ValueError, "timeout"),
        ({"timeout": float("nan")}, ValueError, "timeout"),
        ({"threads": 0}, ValueError, "threads"),
        ({"seed": -1}, ValueError, "seed"),
        ({"callback": 3}, TypeError, "callback"),
        ({"search": "cores"}, ValueError, ", ".join(SEARCHES)),
        ({"search": []}, ValueError, "search"),
    ],
)
def test_bad_argument_is_named(arguments, error, words):
    with pytest.raises(error, match=words):
        optbase.solve(INPUTS / "maximise.opb", **arguments)


def test_bad_input_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.opb"):
        optbase.solve(tmp_path / "absent.opb")
    with pytest.raises(TypeError, match="a path or"):
        optbase.solve([[1, 2]])


def test_timeout_holds_while_a_file_is_read(tmp_path):
    """The mistake at its end is never reached."""
    (tmp_path / "long.opb").write_text("+1 x1 +1 x2 >= 1 ;\n" * 200_000 + "+3 >= 1 ;\n")
    assert optbase.solve(tmp_path / "long.opb", timeout=0) == optbase.Result("UNKNOWN")
