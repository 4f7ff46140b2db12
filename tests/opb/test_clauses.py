"""DIMACS CNF and WCNF, against enumeration and in their competitions' protocols."""

import itertools
import random
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

import optbase
from opb.test_damage import mutated
from optbase.cli import main
from optbase.opb import InputError, parse_problem
from solver.runs import INPUTS, run


def random_formula(rng):
    """Its text in one of the dialects, and its optimum; 0 or None without weights."""
    dialect, rows = rng.choice(["cnf", "old", "new", "soft"]), []
    for _ in range(rng.randint(1, 14)):
        clause = [
            rng.choice((1, -1)) * rng.randint(1, 5)
            for _ in range(rng.choice([0, 1, 2, 2, 3, 3, 3]))
        ]
        is_hard = dialect == "cnf" or (dialect != "soft" and rng.random() < 0.3)
        rows.append((None if is_hard else rng.choice([0, 1, 7, 2**70]), clause))
    hard = {"cnf": "", "old": str(2**80), "new": "h"}.get(dialect)
    header = {"cnf": "p cnf 6 {}\n", "old": f"p wcnf 6 {{}} {2**80}\n", "soft": "p wcnf 6 {}\n"}
    lines = [f"{hard if w is None else w} {' '.join(map(str, each))} 0\n" for w, each in rows]
    costs = []
    for model in itertools.product((False, True), repeat=5):
        paid = [w for w, each in rows if all(model[abs(x) - 1] != (x > 0) for x in each)]
        costs += [] if None in paid else [sum(paid)]
    text = "c a comment\n" + header.get(dialect, "").format(len(rows)) + "".join(lines)
    return text, min(costs, default=None)


def test_optimum_is_that_of_enumeration():
    for seed in range(300):
        text, best = random_formula(random.Random(seed))
        result = optbase.solve(parse_problem(text))
        assert (0 if result.status == "SAT" else result.objective) == best


def check_damaged(count):
    refused = 0
    for seed in range(count):
        rng = random.Random(seed)
        try:
            parse_problem(mutated(random_formula(rng)[0].encode(), rng), "f.wcnf")
        except InputError as error:
            assert re.match(r"f\.wcnf:\d+:\d+: \S", str(error))
            refused += 1
    return refused


def test_damaged_text_is_read_or_refused_with_its_place_compiled_or_not(uncompiled):
    script = "from opb.test_clauses import *; print(check_damaged(600))"
    refused = int(subprocess.check_output([sys.executable, "-c", script], env=uncompiled))
    assert 200 < refused == check_damaged(600) < 600


@pytest.mark.parametrize(
    ("text", "code", "ending"),
    [
        ("p cnf 3 2\n1 0 -2\n-1 0\n%\n0\n", 10, "s SATISFIABLE\nv 1 -2 -3 0\n"),
        ("p cnf 1 2\n1 0\n-1 0\n", 20, "s UNSATISFIABLE\n"),
        ("p wcnf 3 3 9\n9 1 2 0\n5 -1 0\n3 -2 0\n", 30, "o 3\ns OPTIMUM FOUND\nv 010\n"),
        ("h -1 0\n", 30, "o 0\ns OPTIMUM FOUND\nv 0\n"),
        ((INPUTS / "headerless.wcnf").read_text(), 30, "o 3\ns OPTIMUM FOUND\nv 10\n"),
    ],
)
def test_answer_is_in_the_competitions_protocol_and_passes_the_check(
    binaries, tmp_path, text, code, ending
):
    (path := tmp_path / "formula").write_text(text)
    output = run([binaries / "minisatp+", "-v0", path])
    assert output.code == code and output.stdout.endswith(ending)
    assert CliRunner().invoke(main, ["check", str(path), "-"], input=output.stdout).exit_code == 0


@pytest.mark.parametrize(
    ("output", "code"), [("o 3\nv 1 -2", 0), ("o 3\nv 01", 1), ("o 0\nv 00", 1)]
)
def test_check_holds_a_model_against_the_clauses(output, code):
    arguments = ["check", str(INPUTS / "headerless.wcnf"), "-"]
    assert CliRunner().invoke(main, arguments, input=output).exit_code == code


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 2 1\n1 3 0\n", '2:3: variable 3 is beyond the 2 of the "p" line'),
        ("p cnf 2 1\n1 2", "2:4: expected 0 at the end of the clause"),
        ("h 1 0\n3 -1\n2 1 0\n", "2:5: expected 0 at the end of the clause"),
        ("h 1 0\n2.5 -1 0\n", '2:1: expected a weight, or "h" for a hard clause, found "2.5"'),
        ("p cnf 2 1\n1 x 0\n", '2:3: expected a literal, or 0 at the end of the clause, found "x"'),
        ("p cnf 2\n", "2:1: expected the number of clauses"),
        ("p cnf 99999999999 1\n", "1:7: there are more variables than the limit"),
    ],
)
def test_an_error_names_its_place_and_cause(text, message):
    with pytest.raises(InputError, match=re.escape(f"f:{message}")):
        parse_problem(text, "f")


def test_a_name_tells_a_cnf_without_a_header():
    assert not parse_problem("1 2 0\n", "f.cnf.gz").has_objective
    assert parse_problem("1 2 0\n", "f").has_objective


@pytest.mark.parametrize("name", ["f.cnf", "f.wcnf", "f.lp", "f.mps"])
def test_an_empty_file_is_no_problem_of_any_format(name):
    with pytest.raises(InputError, match="the file is empty"):
        parse_problem("\n", name)


def test_a_no_break_space_is_a_space():
    assert len(parse_problem("p cnf 2 1\n1\u00a02 0\n").constraints[0][0].terms) == 2


def test_fewer_clauses_than_declared_give_a_warning():
    assert "after 1 of the 2 clauses" in parse_problem("p cnf 2 2\n1 2 0\n").warning
