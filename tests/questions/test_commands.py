"""The questions on the command line, also of a run that is stopped."""

import json
import os
import signal
import subprocess
from decimal import Decimal

import pytest
from click.testing import CliRunner

import optbase
from optbase.cli import main
from solver.problems import SmallProblem, hard_problem, hard_refutation
from solver.runs import INPUTS, numbered_model, run

TWO_OBJECTIVES = "min: 2 a + 2 b + 2 c ;\nmax: 3 a + 5 b c + 2 b + 4 c ;\na + b + c >= 1 ;\n"
MANY = " ".join(f"+{2**number + 3**number % 1000} x{number}" for number in range(1, 61))


@pytest.fixture
def solve(binaries):
    return lambda text, *flags: run([binaries / "minisatp+", "-", "-v0", *flags], text)


def document(output):
    return json.loads(output.stdout, parse_float=Decimal)


def test_the_lines_of_a_file_are_answered(solve):
    preserved, counted = ((INPUTS / f"{x}.opb").read_text() for x in ("preserved", "count-models"))
    assert (solve(preserved).status, solve(preserved).after("c ")) == ("SATISFIABLE", [])
    assert (solve(counted).after("c models: "), solve(counted).code) == (["3"], 10)
    assert solve(counted, "-first").after("c ") == []
    assert sorted(solve(preserved, "-A").listed_models) == [(0, 1), (1, 0), (1, 1)]
    listed = solve(counted.replace("count;", "enumerate;"))
    assert sorted(listed.listed_models) == [(0, 1), (1, 0), (1, 1)]
    refuted = solve(counted + "+1 x1 >= 2 ;\n")
    assert (refuted.after("c models: "), refuted.code) == (["0"], 20)


@pytest.mark.parametrize("seed", range(6))
def test_each_value_comes_with_its_model_and_the_optima_are_listed(solve, seed):
    problem = SmallProblem(seed, largest=3)
    output = solve(problem.text, "--each-model", "--solutions=all")
    models = [numbered_model(line.split()) for line in output.after("v ")]
    assert list(map(problem.value, models[:-1])) == output.objectives
    optima = {model for model in problem.models if problem.value(model) == problem.values[0]}
    assert sorted(output.listed_models) == sorted(optima)
    assert len(solve(problem.text, "--solutions=1").listed_models) == min(1, len(optima))


def test_conflict_has_lines_and_the_limit(solve):
    text = "soft: 5 ;\n[3] +1 a >= 1 ;\n[1] +1 c >= 1 ;\n[2] +1 b >= 1 ;\n+1 ~a ~b >= 1 ;\n"
    assert solve(text, "--explain").after("c ") == [
        "conflict: 4 constraints, minimal",
        "line 2: [3] +1 a >= 1",
        "line 4: [2] +1 b >= 1",
        "line 5: +1 ~a ~b >= 1",
        "limit: cost < 5",
    ]
    assert solve(text.replace("5", "", 1), "--violated", "--classic").after("c ") == [
        "violated: 2 soft constraints, cost 5",
        "line 2: [3] +1 a >= 1",
        "line 4: [2] +1 b >= 1",
    ]


def test_projection_takes_names_as_the_file_spells_them(solve):
    output = solve('+1 y[1,2] +1 "a, b" +1 c >= 3 ;', "--solutions=all", '--project="a, b", y[1,2]')
    assert output.after("c MODEL# ") == ['1: "a, b" y[1,2]']
    output = solve("p cnf 3 2\n1 2 0\n-2 0\n", "--solutions=all", "--project=3,2")
    assert sorted(line[3:] for line in output.after("c MODEL# ")) == ["-3 -2", "3 -2"]


@pytest.mark.parametrize("flags", [(), ("--classic",), ("-A", "-M"), ("--threads=2", "-v2")])
def test_json_keeps_big_numbers_and_names(solve, flags):
    text = f'max: {10**40 + 1} "a\\ 100%s" -1 größe ;\n+1 größe +1 "a\\ 100%s" >= 2 ;'
    answer = document(solve(text, "--json", "--stats", "--each-model", *flags))
    solution = {"objective": 10**40, "model": {'"a\\ 100%s"': True, "größe": True}}
    assert answer.items() >= {**solution, "bound": 10**40, "history": [solution]}.items()
    assert answer["status"] == ("FEASIBLE" if "-A" in flags else "OPTIMUM")
    assert answer["statistics"]["solve_seconds"] >= 0


def test_json_has_exact_decimals_and_integer_values(solve):
    text = "Maximize\n 0.1000000000000000000001 n\nSubject To\n c: n <= 3\nGenerals\n n\nEnd\n"
    answer = document(solve(text, "--json"))
    assert (answer["objective"], answer["model"]) == (Decimal("0.3000000000000000000003"), {"n": 3})


def test_json_carries_an_error(binaries, solve):
    command = [binaries / "minisatp+", "--json", os.fsdecode(b'no "\\\n\xff\xc3\xa9\xed\xa0\x80')]
    done = subprocess.run(command, capture_output=True, timeout=60)
    assert json.loads(done.stdout.decode())["error"].startswith('no "\\\n\ufffdé\ufffd')
    assert done.returncode == 1
    assert document(solve("soft: ; min: a ;", "--json"))["status"] == "UNSUPPORTED"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_a_list_with_whole_lines(binaries, tmp_path, number):
    (path := tmp_path / "many.opb").write_text(f"min: +1 y ;\n{MANY} >= {2**60} ;\n")
    command = [binaries / "minisatp+", path, "--solutions=all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as solver:
        next(line for line in solver.stdout if line.startswith("c MODEL# 5:"))
        solver.send_signal(number)
        *lines, count, status, _ = solver.stdout.read().splitlines()
    listed = [line for line in lines if line.startswith("c MODEL# ")]
    assert count == f"c models: at least {5 + len(listed)}"
    assert (status, solver.returncode) == ("s OPTIMUM FOUND", 30)


def test_a_stopped_run_gives_one_document_with_the_best_so_far(solve):
    def stopped(text, *flags):
        return document(solve(text, "--json", "--cpu-limit=0.5", *flags))

    answer = stopped(hard_problem())
    assert answer["status"] == "FEASIBLE"
    assert answer["bound"] < answer["objective"]
    answer = stopped("min: +1 y ;\n" + hard_problem())
    assert (answer["status"], answer["objectives"][0]) == ("FEASIBLE", 0)
    answer = stopped(hard_refutation())
    assert (answer.pop("status"), answer.pop("bases")["encoded"]) == ("UNKNOWN", 0)
    assert answer == dict.fromkeys(("objective", "model", "bound", "solved_by"))
    answer = stopped(f"{MANY} >= {2**60} ;\n", "--solutions=all")
    assert (answer["count"], answer["complete"]) == (len(answer["solutions"]), False)


def test_a_stopped_explanation_is_still_a_conflict(solve):
    holes = [[f"+1 p{i}_{j}" for j in range(90)] for i in range(99)]
    text = "".join(f"{' '.join(row)} >= 1 ;\n" for row in holes)
    text += "".join(f"{' '.join(column)} <= 1 ;\n" for column in zip(*holes, strict=True))
    output = solve(text, "--explain", "--cpu-limit=0.6")
    assert (output.status, output.code) == ("UNSATISFIABLE", 20)
    assert output.after("c conflict: ")[0].endswith("not shown to be minimal")
    relations = [line.split()[-2] for line in output.after("c line ")]
    assert relations.count(">=") > relations.count("<=") == 90


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("a >= 1 ;", "--explain --classic", "--explain needs --encoding=compact"),
        ("a >= 1 ;", "--count -M", "--count needs --encoding=compact and --sat=cadical"),
        ("models: count ; a >= 1 ;", "--classic", '"models:" needs'),
        (TWO_OBJECTIVES, "--classic", "a second objective needs"),
        (TWO_OBJECTIVES, "--proof=/dev/null", "a proof covers one objective"),
        ("a >= 1 ;", "--json -cnf=/dev/null", "answer no question"),
        ("a >= 1 ;", "--json -s", "does not go with -s"),
        ("a >= 1 ;", "--count -first", "do not go with -first"),
        ("a >= 1 ;", "--count --gap=0.1", "--gap proves no optimum"),
        ("a >= 1 ;", "--count --solutions=2", "not both"),
        ("a >= 1 ;", "--solutions=0", "expected all, or a number"),
        ("a >= 1 ;", "--project=a", "--project needs"),
        ("a >= 1 ;", "--count --project=b", 'no variable "b"'),
    ],
)
def test_what_cannot_work_is_refused(solve, text, flags, message):
    output = solve(text, *flags.split())
    assert output.code == 1
    assert message in output.stderr


def test_the_other_commands_take_several_objectives(solve, tmp_path):
    def command(*arguments, text=None):
        return CliRunner().invoke(main, list(map(str, arguments)), input=text)

    (path := tmp_path / "two.opb").write_text(TWO_OBJECTIVES + "preserved: c ;\nmodels: count ;\n")
    output = solve(path.read_text()).stdout
    assert "o 2 4\n" in output
    assert command("check", path, "-", text=output).exit_code == 0
    wrong = command("check", path, "-", text=output.replace("o 2 4", "o 2 5"))
    assert "values are 2 4" in wrong.stderr
    bases = command("base", "--file", "-", text="2 2 2\n2 3 4 5\n").stdout
    assert command("base", "--file", path).stdout == bases != ""
    assert command("base", "--file", "-", text=path.read_text()).stdout == bases
    assert "needs a base" in command("base", "--file", INPUTS / "preserved.opb").stderr
    assert command("convert", path, tmp_path / "out.opb").exit_code == 0
    result = optbase.solve(tmp_path / "out.opb")
    assert (result.objectives, result.count) == ((2, 4), 1)
    assert "several objectives" in command("convert", path, tmp_path / "out.lp").stderr
    assert "left out" in command("convert", INPUTS / "preserved.opb", tmp_path / "out.lp").stderr


def test_convert_keeps_a_count_and_compare_takes_the_lines(binaries, tmp_path):
    (path := tmp_path / "free.opb").write_text("* #variable= 4\nmodels: count ;\nx1 x2 != 1 ;\n")
    assert CliRunner().invoke(main, ["convert", str(path), str(tmp_path / "o.opb")]).exit_code == 0
    assert optbase.solve(tmp_path / "o.opb").count == 12
    files = [INPUTS / "preserved.opb", INPUTS / "count-models.opb"]
    output = run([binaries / "optbase", "compare", *files, "--config", "default"], cwd=tmp_path)
    assert output.stdout.count("SAT") >= 2
    assert output.code == 0
