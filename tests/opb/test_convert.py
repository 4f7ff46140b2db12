"""`optbase convert` keeps the optimum, and its names lead back to a solution."""

import re
from fractions import Fraction

import highspy
import pytest
from click.testing import CliRunner
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import optbase
from optbase.cli import main
from solver.problems import SmallProblem
from solver.runs import INPUTS


def convert(source, out):
    """Returns a function from the result's objective to the original's."""
    result = CliRunner().invoke(main, ["convert", str(source), str(out)])
    assert result.exit_code == 0, result.output
    note = re.search(r"objective is (\S+) times this one, plus (\S+)", out.read_text())
    assert bool(note) == bool(result.stderr)
    factor, constant = map(Fraction, note.groups()) if note else (1, 0)
    return lambda value: factor * (value or 0) + constant


@pytest.mark.filterwarnings("ignore:.*a side of 1e20 or more")
@pytest.mark.parametrize("suffix", ["opb", "wbo", "wcnf", "cnf", "lp"])
def test_optimum_and_model_are_those_of_enumeration(tmp_path, suffix):
    source, out, checked = tmp_path / "in.txt", tmp_path / f"out.{suffix}", 0
    for seed in range(120):
        problem = SmallProblem(seed, largest=2**70 if seed % 10 == 0 else 50)
        if suffix == "cnf" and problem.sense:
            continue
        source.write_text(problem.text)
        original, result = convert(source, out), optbase.solve(out)
        assert (result.status == "UNSAT") == (not problem.models)
        if problem.models:
            pairs = re.findall(r"(?m)^\S var (\d+) (\S+)", out.read_text())
            named = {name: result.model.get(f"x{number}", False) for number, name in pairs}
            model = tuple(named.get(f"x{v}", False) for v in range(1, problem.size + 1))
            assert model in problem.models
            if problem.sense:
                assert original(result.objective) == problem.value(model) == problem.values[0]
            checked += 1
    assert checked > 10


def test_other_solvers_read_the_result(tmp_path):
    best = optbase.solve(INPUTS / "plan.mps").objective
    assert convert(INPUTS / "plan.mps", tmp_path / "out.lp")(best) == best
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "out.lp"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(best)
    original = convert(INPUTS / "plan.mps", tmp_path / "out.wcnf")
    with RC2(WCNF(from_file=str(tmp_path / "out.wcnf"))) as solver:
        solver.compute()
        assert original(solver.cost) == best


@pytest.mark.parametrize(
    ("out", "message"),
    [
        ("out.cnf", "CNF has no objective"),
        ("out.txt", "or give --to"),
        ("in.lp", "is the input"),
        ("absent/out.opb", "absent/out.opb: No such file"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, out, message):
    (source := tmp_path / "in.lp").write_bytes((INPUTS / "plan.lp").read_bytes())
    result = CliRunner().invoke(main, ["convert", str(source), str(tmp_path / out)])
    assert result.exit_code == 1 and message in result.stderr
    assert list(tmp_path.iterdir()) == [source]
    assert source.read_bytes() == (INPUTS / "plan.lp").read_bytes()
