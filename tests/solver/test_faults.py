"""Faults that once gave a wrong answer. tests/fuzz/faults.py looks for more of their kinds."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest.mock import Mock

import pytest

import optbase
from fuzz.case import Fault
from fuzz.claims import checked_claims
from optbase.opb import parse_problem
from optbase.opb.reader import parse_statements
from optbase.portfolio import shared as shared_module
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.sat.cadical import Cadical
from optbase.searches.cutting_planes import CuttingPlanes
from solver.problems import hard_problem
from solver.runs import INPUTS, Output, limits

KNAPSACK = INPUTS.parents[1] / "examples" / "knapsack.opb"


@pytest.mark.parametrize("megabytes", [60, 80, 100, 130, 400])
def test_a_satisfiable_problem_is_never_unsatisfiable_for_lack_of_memory(solve, megabytes):
    output = solve(INPUTS / "many-variables.cnf", preexec_fn=limits(AS=megabytes << 20))
    if megabytes < 400 and output.status == "UNKNOWN":
        assert (output.stderr, output.code) == ("minisatp+: out of memory\n", 1)
    else:
        assert (output.status, output.values[0]) == ("SATISFIABLE", "1")


def test_a_solution_that_could_not_be_announced_is_announced_later():
    heard = []

    def callback(result):
        heard.append(result.objective)
        if len(heard) == 1:
            raise MemoryError

    assert optbase.solve(KNAPSACK, callback=callback).objective == heard[-1] == -21018
    assert heard[0] == heard[1]


def test_a_lack_of_memory_that_ends_the_run_keeps_the_best_solution():
    def callback(result):
        raise MemoryError

    with pytest.raises(MemoryError) as raised:
        optbase.solve(KNAPSACK, callback=callback, search="cutting_planes")
    assert raised.value.result.status == "FEASIBLE"


def test_a_model_is_completed_with_the_cheaper_values_after_a_failure(monkeypatch):
    statements = parse_statements(b"min: -1 x1 +1 x2 ;", "free.opb")
    shared = shared_module.Shared(statements, normalise(linearise(statements)))
    with monkeypatch.context() as patch, pytest.raises(MemoryError):
        patch.setattr(shared_module, "_assign", Mock(side_effect=MemoryError))
        shared.complete([])
    assert shared.complete([]) == b"\1\0"


def test_a_solver_replaces_an_engine_that_has_run_out_of_memory():
    solver = optbase.Solver()
    solver.add([1, 2, 3], [2, 3, 4], "=", 6)
    assert solver.solve(search="core_guided").status == "SAT"
    engine = solver._cnf.engine
    assert isinstance(engine, Cadical)
    engine.solve = Mock(side_effect=MemoryError)  # for good, as CaDiCaL does
    with pytest.raises(MemoryError):
        solver.solve(search="core_guided")
    assert solver.solve(search="core_guided").model == {1: True, 2: False, 3: True}


def test_a_constraint_that_could_not_be_added_leaves_no_trace():
    """Its relation once passed to the next constraint."""
    script = """if True:
        import _testcapi, optbase
        failures = 0
        for number in range(150):
            solver = optbase.Solver()
            _testcapi.set_nomemory(number, number + 1)
            try:
                solver.add([1, 2], [1, 1], "!=", 0)
            except Exception:
                failures += 1
            _testcapi.remove_mem_hooks()
            solver.add([1, 2], [1, 1], "=", 2)
            assert solver.solve().model == {1: True, 2: True}, number
        assert 10 < failures < 140
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_gap_that_betters_the_first_objective_starts_the_second_again(solve):
    path = INPUTS / "gap-two-objectives.opb"
    assert solve(path, "--gap=0.01").after("o ")[-1] == "1005 8"
    assert optbase.solve(path, gap=0.01).objectives == (1005, 8)


@pytest.mark.parametrize("flags", ["--explain", "--explain -A --count"])
def test_a_goal_that_no_objective_can_reach_is_a_conflict_by_itself(solve, flags):
    output = solve(INPUTS / "goal-no-objective.opb", "-goal=-1", *flags.split())
    assert (output.status, output.code) == ("UNSATISFIABLE", 20)
    assert output.after("c conflict: ") == ["1 constraint, minimal"]
    assert output.after("c limit: ") == ["objective <= -1"]
    assert solve(INPUTS / "goal-no-objective.opb", "-goal=0", "--count").after("c models: ") == [
        "3"
    ]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGABRT])
def test_the_rest_go_on_when_workers_die_behind_a_paused_reader(binaries, tmp_path, number):
    header = "* #variable= 30000 #constraint= 1\n"  # each `v` line fills the pipe
    (tmp_path / "hard.opb").write_text(header + hard_problem())
    flags = ["--threads=3", "--each-model", "--timeout=2"]
    command = [binaries / "minisatp+", *flags, "hard.opb", "best.txt"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=tmp_path) as solver:
        children = Path(f"/proc/{solver.pid}/task/{solver.pid}/children")
        while len(workers := children.read_text().split()) < 2:
            time.sleep(0.01)
        time.sleep(0.3)
        for worker in workers:
            os.kill(int(worker), number)
        time.sleep(0.1)
        assert not (tmp_path / "best.txt").exists()
        output = Output(solver.stdout.read())
    assert (output.status, solver.returncode) == ("SATISFIABLE", 10)
    assert Output((tmp_path / "best.txt").read_text()).objectives == output.objectives[-1:]


@pytest.mark.parametrize(
    "lie",
    [
        lambda shared: shared.fix(-18),
        lambda shared: shared.learn(None, ([1, 2], [1, 1], 1)),
        lambda shared: shared.raise_bound(-3),
    ],
)
def test_the_fuzzer_sees_a_false_claim(monkeypatch, lie):
    text = "min: -4 x18 -4 x17 ;\n+1 x17 +1 x18 <= 1 ;\n"
    text += "".join(f"+1 x{v} +1 ~x{v + 1} >= 1 ;\n" for v in range(1, 16))
    problem = parse_problem("* #variable= 18 #constraint= 16\n" + text)
    with checked_claims():
        assert optbase.solve(problem, search="cutting_planes").objective == -4
        monkeypatch.setattr(CuttingPlanes, "synchronise", lambda search: lie(search.shared))
        with pytest.raises(Fault, match="false claim"):
            optbase.solve(problem, search="cutting_planes")


def test_a_compiled_comprehension_survives_a_list_that_cannot_grow():
    """Its item was freed twice, which broke the heap for whatever came next."""
    script = """if True:
        import _testcapi
        from optbase.base.kernel import Kernel
        failures = 0
        for number in range(80):
            _testcapi.set_nomemory(number, number + 1)
            try:
                Kernel()
            except MemoryError:
                failures += 1
            _testcapi.remove_mem_hooks()
            assert len({id(each) for each in [bytearray() for _ in range(500)]}) == 500
        assert failures > 20
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_proof_of_searches_that_give_up_replaces_an_old_one(solve, tmp_path):
    proof = tmp_path / "proof.pbp"
    assert solve(KNAPSACK, f"--proof={proof}").status == "OPTIMUM FOUND"
    assert solve(KNAPSACK, f"--proof={proof}", "--search=parity").status == "UNKNOWN"
    assert "soli" not in proof.read_text()
