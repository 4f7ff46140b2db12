import itertools
import os
import random
import signal
import subprocess
import sys
import threading
from array import array
from concurrent.futures import ThreadPoolExecutor

import pytest
from pysat.solvers import Minisat22

from optbase.sat.cadical import Cadical

EAGER = {"elimint": 1, "inprobeint": 1, "compactint": 1, "compactmin": 1, "rephaseint": 5}
"""Brings on inprocessing within the few conflicts of a small formula."""


def flat(clauses):
    return [literal for clause in clauses for literal in (*clause, 0)]


def random_literals(rng, variables, length):
    return [x * rng.choice((1, -1)) for x in rng.sample(range(1, variables + 1), length)]


def pigeonhole(holes):
    """Clauses and their number of variables. They have no model."""
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [
        [-a, -b] for hole in zip(*pigeons, strict=True) for a, b in itertools.combinations(hole, 2)
    ]
    return pigeons + apart, holes * (holes + 1)


def loaded(clauses, variables, **settings):
    solver = Cadical(**settings)
    solver.add_clauses(flat(clauses), variables)
    return solver


def endless():
    """Under no assumption it has a model, and under 1 it would search for years."""
    clauses, variables = pigeonhole(20)
    shifted = [[-1, *(x + 1 if x > 0 else x - 1 for x in clause)] for clause in clauses]
    solver = loaded(shifted, variables + 1)
    solver.set_phases([-1], forced=True)
    return solver


def in_slices(solver, assumptions, propagations):
    for _ in range(10_000):
        if (answer := solver.solve(assumptions, propagations)) is not None:
            return answer
    pytest.fail("the slices make no progress")


def python(program, **environment):
    command = [sys.executable, "-c", "from optbase.sat.cadical import Cadical\n" + program]
    return subprocess.check_output(command, env=os.environ | environment, text=True, timeout=120)


@pytest.mark.parametrize("options", [{}, EAGER, {**EAGER, "ilb": 2}, {"preprocesslight": 1}])
@pytest.mark.parametrize("seed", range(10))
def test_incremental_answers_models_cores_and_units_agree_with_minisat(seed, options):
    rng = random.Random(seed)
    solver, clauses, units = Cadical(seed, options), [], []
    with Minisat22() as peer:
        for variables in range(60, 100):
            batch = 14 if clauses else 170
            more = [
                random_literals(rng, variables, rng.choice((2, 3, 3, 3, 3, 4, 4)))
                for _ in range(batch)
            ]
            clauses += more
            peer.append_formula(more)
            solver.add_clauses(flat(more), variables)
            solver.set_phases(random_literals(rng, variables, 5), rng.random() < 0.3)
            assumptions = random_literals(rng, variables, rng.randrange(5))
            answer = in_slices(solver, assumptions, rng.choice((20, 300, None)))
            assert answer == peer.solve(assumptions)
            if answer:
                true = {x if v else -x for x, v in enumerate(solver.model(variables), 1)}
                assert true.issuperset(assumptions)
                assert all(true.intersection(clause) for clause in clauses)
            else:
                core = solver.core()
                assert core == [literal for literal in assumptions if literal in core]
                assert not peer.solve(core)
            for unit in solver.take_units(variables):
                assert unit not in units
                assert not peer.solve([-unit])
                units.append(unit)


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        iter,
        lambda x: array("i", x),
        lambda x: array("q", x),
        lambda x: array("i", x).tobytes(),
    ],
)
def test_clauses_come_in_any_sequence_or_buffer(form):
    solver = Cadical()
    solver.add_clauses(form([1, 2, 0, -1, 0, -2, -3, 0]), 3)
    assert solver.solve([], None)
    assert solver.model(3) == b"\0\1\0"


def test_no_clause_is_satisfiable_and_the_empty_clause_is_not():
    solver = Cadical()
    assert solver.solve([], None)
    assert solver.model(0) == b""
    solver.add_clauses([0], 1)
    assert solver.solve([1], 0) is False
    assert solver.core() == []


def test_core_leaves_out_an_assumption_that_plays_no_part():
    solver = loaded([[-1, 2], [-2, -3]], 4)
    assert solver.solve([3, 4, 1], None) is False
    solver.add_clauses([5, 0], 5)
    assert solver.core() == [3, 1]


def test_units_of_later_variables_wait_until_they_are_asked_for():
    solver = loaded([[3000], *([-x - 1, x] for x in range(1, 3000))], 3000)
    assert solver.solve([], None)
    assert sorted(solver.take_units(2000)) == list(range(1, 2001))
    assert sorted(solver.take_units(3000)) == list(range(2001, 3001))
    assert solver.take_units(3000) == []


@pytest.mark.parametrize("forced", [False, True])
def test_phases_choose_among_models(forced):
    solver = loaded([[1, 2, 3, 4]], 4)
    solver.set_phases([-1, 2, -3, 4], forced)
    assert solver.solve([], None)
    assert solver.model(4) == b"\0\1\0\1"
    solver.follow(b"\1\0\0\0", forced)
    assert solver.solve([], None)
    assert solver.model(4) == b"\1\0\0\0"


@pytest.mark.parametrize(("forced", "value"), [(False, b"\1"), (True, b"\0")])
def test_only_a_forced_phase_outlasts_a_model_against_it(forced, value):
    solver = loaded([], 1)
    solver.set_phases([-1], forced)
    assert solver.solve([1], None)
    assert solver.solve([], None)
    assert solver.model(1) == value


def test_limit_pauses_the_search_near_the_work_allowed():
    solver = endless()
    for _ in range(20):
        before = solver.counters()["propagations"]
        assert solver.solve([1], 10_000) is None
        assert 10_000 <= solver.counters()["propagations"] - before <= 2 * before + 30_000


def test_slice_too_short_to_assign_every_variable_still_finds_the_model():
    assert loaded([], 1000).solve(range(1, 500), 0)


def test_slices_cost_about_as_much_as_one_call():
    whole, sliced = loaded(*pigeonhole(7)), loaded(*pigeonhole(7))
    assert whole.solve([], None) is False
    assert in_slices(sliced, [], 2000) is False
    assert sliced.counters()["conflicts"] < 3 * whole.counters()["conflicts"]


def test_instances_in_threads_repeat_their_runs_alone():
    def run(seed):
        solver = loaded(*pigeonhole(7), seed=seed)
        return in_slices(solver, [], 5000), solver.counters()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(4))) == [run(seed) for seed in range(4)]


def test_other_threads_run_during_a_search_but_not_on_its_instance():
    solver, searching, finished = endless(), threading.Event(), threading.Event()

    def poll():
        searching.set()
        if finished.is_set():
            raise TimeoutError

    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, [1], None, poll)
        try:
            assert searching.wait(60)
            assert loaded(*pigeonhole(4)).solve([], None) is False
            with pytest.raises(RuntimeError, match="another call"):
                solver.add_clauses([1, 0], 1)
        finally:
            finished.set()
        assert isinstance(search.exception(), TimeoutError)
    assert solver.solve([], None)


def test_ctrl_c_stops_a_search_without_a_poll_and_the_solver_goes_on():
    solver = endless()
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
        solver.solve([1], None)
    assert solver.solve([], None)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.add_clauses([-1, 0, 2], 2), "lacks its 0"),
        (lambda s: s.add_clauses([-1, 0, 4, 0], 3), "4 is not a literal of the 3 variables"),
        (lambda s: s.add_clauses([-(2**31), 0], 2), "-2147483648 is not a literal"),
        (lambda s: s.add_clauses([2**31, 0], 2), "too large"),
        (lambda s: s.add_clauses(b"\0\0\0", 2), "3 bytes"),
        (lambda s: s.add_clauses([], -1), "found -1"),
        (lambda s: s.add_clauses([], 2**30), "found 1073741824"),
        (lambda s: s.solve([-1, 0], None), "0 is not a literal"),
        (lambda s: s.solve([3], None), "3 is not a literal"),
        (lambda s: s.set_phases([-3], True), "-3 is not a literal"),
        (lambda s: s.follow(b"\0\0\0", True), "3 values for 2 variables"),
        (lambda s: s.model(2), "no model"),
        (lambda s: s.core(), "no refutation"),
        (lambda _: Cadical(options={"speed": 1}), 'no option "speed"'),
        (lambda _: Cadical(options={"ilb": 3}), "ilb takes 0 to 2, not 3"),
        (lambda _: Cadical(options={"factor": 1}), "factor must stay 0"),
    ],
)
def test_bad_argument_is_named_and_changes_nothing(call, message):
    solver = loaded([[1], [-2]], 2)
    with pytest.raises(ValueError, match=message):
        call(solver)
    assert solver.solve([], None)
    assert solver.model(2) == b"\1\0"


def test_environment_changes_nothing(tmp_path):
    program = (
        "for solver in Cadical(), Cadical():\n"
        f"    solver.add_clauses({flat(pigeonhole(6)[0])}, 42)\n"
        "    print(solver.solve([], None), solver.counters())"
    )
    traces = dict.fromkeys(("CADICAL_API_TRACE", "CADICAL_LIDRUP_TRACE"), str(tmp_path / "trace"))
    assert python(program, CADICAL_PHASE="0", CADICAL_RESTART="0", **traces) == python(program)
    assert not list(tmp_path.iterdir())


def test_lack_of_memory_loses_one_solver_and_not_the_process():
    program = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (1 << 28, 1 << 28))
solver = Cadical()
for call in lambda: solver.add_clauses([], 10**9), lambda: solver.solve([], None):
    try:
        call()
    except MemoryError as error:
        print(error)
print(Cadical().solve([], None))
"""
    assert python(program).splitlines() == [*2 * ["CaDiCaL ran out of memory"], "True"]
