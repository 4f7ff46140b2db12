import itertools
import os
import random

import pytest

from solver.problems import SmallProblem, hard_problem
from solver.runs import INPUTS, Dimacs, limits, run


@pytest.fixture
def cnf(tmp_path):
    return tmp_path / "out.cnf"


@pytest.mark.parametrize("form", ["-cm", "-cs", "-cb", "-ca"])
@pytest.mark.parametrize("mode", ["--sat=cadical", "-S", "--classic", "--classic -S -w"])
def test_exported_cnf_has_the_models_of_the_problem(solve, cnf, mode, form):
    for seed in range(8):
        problem = SmallProblem(f"{mode}{form}{seed}")
        flags, models = [*mode.split(), form], problem.models
        if problem.sense and models and seed % 2:
            goal = problem.values[len(models) // 2]
            flags, models = [*flags, f"-goal={goal}"], problem.models_within(goal)
        output = solve(*flags, "--stats", f"-cnf={cnf}", text=problem.text)
        exported = Dimacs(cnf)
        assert output.code == 0
        assert exported.models() == models, problem.text
        assert len(exported.clauses) == exported.declared_clauses == output.stats["clauses"]
        used = [abs(literal) for clause in exported.clauses for literal in clause]
        assert max([*used, *exported.names.values()]) <= exported.variables


@pytest.mark.parametrize("flags", ["-cm", "-cs", "-ca", "--exact", "--smallest"])
def test_constraints_of_one_shape_keep_their_own_literals(solve, cnf, flags):
    rng = random.Random(flags)
    shapes = [([1] * 4, 1), ([1] * 5, 3), ([2, 3, 4, 5, 7], 15)]
    rows = [(weights, rng.sample(range(12), len(weights)), most) for weights, most in shapes * 4]
    rows += [([1], [variable], 1) for variable in range(12)]
    text = "".join(
        " ".join(f"+{w} x{v + 1}" for w, v in zip(weights, variables, strict=True))
        + f" <= {most} ;\n"
        for weights, variables, most in rows
    )
    solve(flags, f"-cnf={cnf}", text=text)
    assert Dimacs(cnf).models() == {
        values
        for values in itertools.product([False, True], repeat=12)
        if all(sum(w * values[v] for w, v in zip(*terms, strict=True)) <= k for *terms, k in rows)
    }


@pytest.mark.parametrize("form", ["-cm", "-cs", "-cb", "-ca"])
def test_classic_with_stock_bases_exports_the_clauses_of_stock(solve, binaries, tmp_path, form):
    source, ours, stock = (tmp_path / name for name in ["in.opb", "ours.cnf", "stock.cnf"])
    compared = 0
    for seed in range(25):
        problem = SmallProblem(seed, plain=True)
        if not problem.models:
            continue
        source.write_text(problem.text)
        flags = [form, source, *([f"-goal={problem.values[-1] - 1}"] if problem.sense else [])]
        if problem.sense and problem.values[0] == problem.values[-1]:
            flags.pop()
        solve("--classic", "--base=stock", f"-cnf={ours}", *flags)
        run([binaries / "minisat+-stock", f"-cnf={stock}", *flags])
        mine, theirs = Dimacs(ours).clauses, Dimacs(stock).clauses
        assert [c for c in mine if len(c) > 1] == [c for c in theirs if len(c) > 1]
        assert all(clause in mine for clause in theirs if len(clause) == 1)
        compared += len(theirs)
    assert compared > 500


@pytest.mark.parametrize("flags", ["-cs", "-S -ca", "--classic -cs", "--classic -S -ca"])
def test_implied_units_are_kept(solve, cnf, flags):
    solve(*flags.split(), f"-cnf={cnf}", INPUTS / "export-equality.opb")
    assert Dimacs(cnf).models() == {(False, False, True, True, False)}


def test_trivially_unsatisfiable_problem_gives_an_unsatisfiable_cnf(solve, cnf):
    solve(f"-cnf={cnf}", INPUTS / "export-trivially-unsatisfiable.opb")
    assert Dimacs(cnf).names == {"x1": 1, "x2": 2}
    assert Dimacs(cnf).models() == set()


def test_failed_write_keeps_the_old_file_and_leaves_no_other(solve, cnf):
    cnf.write_text("before")
    output = solve("-ca", f"-cnf={cnf}", text=hard_problem(20), preexec_fn=limits(FSIZE=4096))
    assert output.code == 1
    assert f"cannot write {cnf}" in output.stderr
    assert cnf.read_text() == "before"
    assert os.listdir(cnf.parent) == [cnf.name]


def test_stopped_export_is_an_error(solve, cnf, tmp_path):
    os.mkfifo(tmp_path / "silent")
    output = solve("--timeout=0.1", f"-cnf={cnf}", tmp_path / "silent")
    assert output.code == 1
    assert "stopped before the CNF was written" in output.stderr
    assert not cnf.exists()


def test_missing_folder_is_an_error(solve, tmp_path):
    output = solve(f"-cnf={tmp_path}/no/out.cnf", INPUTS / "product.opb")
    assert output.code == 1
    assert "No such file or directory" in output.stderr


def test_export_can_go_to_a_pipe(solve):
    output = solve("-v0", "-cnf=/dev/stdout", text="+1 a +1 b >= 1 ;")
    assert output.stdout == "c var 1 a\nc var 2 b\np cnf 2 1\n1 2 0\n"
