"""`optbase check` accepts right answers and names what is wrong with the others."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from optbase.cli import main

KNAPSACK = "max: +5 a +3 b +4 c ;\n+4 a +2 b +3 c <= 6 ;\n"
CNF = "c var 3 a\nc var 1 b\nc var 2 c\np cnf 4 1\n-3 -2 0\n"


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("export.cnf").write_text(CNF)

    def run(output, *options, problem=KNAPSACK):
        Path("problem.opb").write_text(problem)
        result = CliRunner().invoke(main, ["check", "problem.opb", "-", *options], input=output)
        assert result.exception is None or isinstance(result.exception, SystemExit)
        return result.exit_code, result.output

    return run


@pytest.mark.parametrize(
    "output",
    [
        "c hello\no 7\no 8\ns OPTIMUM FOUND\nv a b -c\n",
        "\x1b[1ms SATISFIABLE\x1b[0m\r\nv a\r\nv b ~c\r\n",
        "v -a b c\no 7\nv a b -c\no 8\n",
    ],
)
def test_right_answer_is_verified_with_its_value(check, output):
    code, text = check(output)
    assert code == 0
    assert text.startswith("verified: ")
    assert "objective value 8" in text


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("s SATISFIABLE\nv a -b c\n", "line 2 is violated: its left side is 7, not <= 6"),
        ("v a b c\nv a b -c\n", "line 2 is violated"),
        ("o -8\ns SATISFIABLE\nv a b -c\n", 'value is 8, but the last "o" line says -8'),
        ("o 8\no 7\ns OPTIMUM FOUND\nv -a b c\n", 'an earlier "o" line is better'),
        ("s SATISFIABLE\nv a b\n", "gives no value to c"),
        ("s SATISFIABLE\nv a b -c d\n", 'no variable "d"'),
        ("s SATISFIABLE\nv a b -c -b\n", '<stdin>:2:1: "b" is both true and false'),
        ("s OPTIMUM FOUND\n", 'there is no "v" line'),
        ("s UNSATISFIABLE\nv a b -c\n", 'there is a "v" line'),
        ("o 7\ns UNSATISFIABLE\n", 'there is an "o" line'),
        ("s SATISFIABLE\ns UNKNOWN\n", "<stdin>:2:1: a second status"),
        ("s FINE\n", "<stdin>:1:1: expected one of"),
        ("o 7.5\n", '<stdin>:1:1: expected an integer after "o"'),
        ("Segmentation fault\n", "no answer"),
        ("s SATISFIABLE\nv 1 -2 3 0\n", "give the exported CNF with --cnf"),
    ],
)
def test_wrong_answer_exits_1_with_its_cause(check, output, cause):
    code, text = check(output)
    assert code == 1
    assert cause in text


def test_answer_without_a_model_is_not_called_verified(check):
    assert check("s UNSATISFIABLE\n") == (
        0,
        "not checked: the answer is UNSATISFIABLE, which has no model\n",
    )


def test_declared_but_unused_variables_are_optional(check):
    wide = "* #variable= 50000000 #constraint= 1\n+1 x2 >= 1 ;\n"
    assert check("v x2\n", problem=wide)[0] == 0
    assert check("v -x1 x2 x50000000\n", problem=wide)[0] == 0
    assert 'no variable "x50000001"' in check("v x2 x50000001\n", problem=wide)[1]


def test_top_cost_is_a_strict_bound(check):
    soft = "soft: 3 ;\n[2] +1 a >= 1 ;\n[3] -1 a >= 0 ;\n"
    assert "objective value 2" in check("v -a\n", problem=soft)[1]
    assert "cost 3, which is not below the top cost 3" in check("v a\n", problem=soft)[1]


@pytest.mark.parametrize("output", ["s SATISFIABLE\nv 1 -2\nv 3 4 0\n", "SAT\n1 -2 3 4 0\n"])
def test_model_of_an_exported_cnf_is_printed_in_the_problems_names(check, output):
    assert check(output, "--cnf", "export.cnf") == (
        0,
        "v a b -c\nverified: the model satisfies every constraint, objective value 8\n",
    )


def test_wrong_model_of_an_exported_cnf_is_refused(check):
    code, text = check("SAT\n-1 2 3 4 0\n", "--cnf", "export.cnf")
    assert code == 1
    assert "line 2 is violated" in text


def test_malformed_problem_is_reported_at_its_place(check):
    assert check("s UNKNOWN\n", problem="+3 >= 1 ;") == (
        1,
        'problem.opb:1:4: expected a variable after "+3", found ">="\n',
    )
