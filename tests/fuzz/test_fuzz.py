"""The fuzzer itself: it must catch what is wrong, and nothing else."""

import random
import shlex
import subprocess
from dataclasses import replace

import pytest
from click.testing import CliRunner

from fuzz import enumeration, executable, fakes, judges
from fuzz.__main__ import main
from fuzz.answers import Answers
from fuzz.campaign import run_trial
from fuzz.case import Case, Fault
from fuzz.executable import Classic, Executable
from fuzz.generators import GENERATORS, generate
from fuzz.problem import Constraint, Problem, renamed
from fuzz.rewritings import REWRITINGS, rewrite
from fuzz.shrinker import fault_of, shrink

# The solutions are {x1} of value 2, {x2} of value 3 and {x1, x2} of value 5.
EITHER = Constraint(((1, (1,)), (1, (2,))), ">=", 1)
COVER = Case(Problem(2, (EITHER,), "min", ((2, (1,)), (3, (2,)))), frozenset({1, -2}))
OPTIMUM = "o 2|s OPTIMUM FOUND|v x1 -x2"


@pytest.fixture(scope="module")
def small_problems():
    """Each with its solutions, from every assignment."""
    drawn = (generate(random.Random(seed))[0] for seed in range(150))
    small = [problem for problem in drawn if problem.variables <= 7]
    assert len(small) > 20
    return [(problem, fakes.Honest().solutions(problem)) for problem in small]


@pytest.fixture
def script(tmp_path):
    """Makes a solver of a shell script, which has its input in $input."""

    def script(body, name="fake solver"):
        path = tmp_path / name
        path.write_text(f'#!/bin/sh\n[ "$1" = --help ] && exit\nfor input; do :; done\n{body}\n')
        path.chmod(0o755)
        return path

    return script


def first_failure(subject, cases=300):
    trials = (run_trial(Answers(subject), 1, number) for number in range(cases))
    return next((trial for trial in trials if trial.fault), None)


@pytest.mark.parametrize("name", GENERATORS)
def test_most_problems_have_their_planted_solution(name):
    drawn = [generate(random.Random(seed), [name]) for seed in range(30)]
    assert sum(problem.is_solution(planted) for problem, planted in drawn) > 20


def test_enumeration_finds_what_trying_every_assignment_finds(small_problems):
    for problem, solutions in small_problems:
        assert enumeration.solutions(problem) == solutions
    assert enumeration.solutions(COVER.problem, steps=3) is None


@pytest.mark.parametrize("function", REWRITINGS, ids=lambda function: function.__name__)
def test_rewriting_keeps_the_solutions_and_their_order(small_problems, function):
    rng = random.Random(1)
    for problem, solutions in small_problems:
        if problem.sense and solutions:
            problem = replace(problem, goal=problem.value(rng.choice(solutions)))
        rewritten, names = rewrite(rng, function(rng, problem))
        expected = sorted(filter(problem.is_solution, solutions), key=problem.cost)
        moved = [renamed(each, names) for each in expected]
        assert {*enumeration.solutions(rewritten)} == {*moved}
        assert sorted(moved, key=rewritten.cost) == moved


def test_honest_subject_passes():
    assert first_failure(fakes.Honest(), 40) is None


@pytest.mark.parametrize(
    ("subject", "kinds", "variables"),
    [
        (fakes.Doubles(), {"false UNSATISFIABLE", "false optimum", "missing model"}, 2),
        (fakes.Careless(), {"false model"}, 1),
        (fakes.Hasty(), {"false optimum"}, 2),
        (fakes.Bold(), {"false bound"}, 1),
        (fakes.Forgetful(), {"missing model"}, 1),
        (fakes.Moody(), {"no repetition"}, 1),
        (fakes.Endless(), {"cliff"}, 1),
    ],
    ids=lambda value: type(value).__name__,
)
def test_wrong_subject_is_caught_and_its_case_shrunk(subject, kinds, variables):
    trial = first_failure(subject)
    assert trial.fault.kind in kinds
    case, _ = shrink(Answers(subject), trial.case, trial.fault, seconds=60)
    assert fault_of(Answers(subject), case).kind == trial.fault.kind
    assert case.problem.variables <= variables < trial.case.problem.variables
    assert len(case.problem.constraints) <= 1
    assert case.flags == ()


@pytest.mark.parametrize("judge", ["planting", "enumeration", "rewriting"])
def test_each_judge_alone_catches_a_false_optimum(monkeypatch, judge):
    for other in {"planting", "enumeration", "rewriting"} - {judge}:
        monkeypatch.setattr(judges, f"judge_by_{other}", lambda *arguments: None)
    trial = first_failure(fakes.Hasty())
    assert trial.fault.kind == "false optimum"
    problem, model = trial.case.problem, fakes.Hasty().run(trial.case).model
    assert problem.is_solution(trial.fault.witness)
    assert problem.cost(trial.fault.witness) < problem.cost(model)


@pytest.mark.parametrize(
    ("lines", "code", "kind"),
    [
        ("c lower bound 2|o 3|o 2|s OPTIMUM FOUND|v x1 -x2", 30, None),
        ("c lower bound 3|o 2|s OPTIMUM FOUND|v x1 -x2", 30, "false bound"),
        ("o 3|s OPTIMUM FOUND|v -x1 x2", 30, "false optimum"),
        ("o 0|s OPTIMUM FOUND|v -x1 -x2", 30, "false model"),
        ("o 1|s OPTIMUM FOUND|v x1 -x2", 30, "false value"),
        (f"o 2|{OPTIMUM}", 30, "false value"),
        (f"c restarts : 9000|c conflicts : 8|{OPTIMUM}", 30, "spin"),
        (f"c stat a_work 5|c stat a_solutions 1|{OPTIMUM}", 30, None),
        (f"c stat a_work 5|c stat a_solutions 2|{OPTIMUM}", 30, "false statistic"),
        ("o 2|s SATISFIABLE|v x1 -x2", 10, "false status"),
        ("s UNSATISFIABLE", 20, "false UNSATISFIABLE"),
        ("o 2|s OPTIMUM FOUND|v x1 -x2", 10, "malformed output"),
        ("o 2", 30, "malformed output"),
        ("s UNSUPPORTED", 1, "crash"),
    ],
)
def test_output_of_an_executable_is_judged(script, lines, code, kind):
    subject = Executable(script(f"echo '{lines}' | tr '|' '\\n'; exit {code}"))
    fault = fault_of(Answers(subject), replace(COVER, seconds=60))
    assert (fault and fault.kind) == kind


def exporting(variables, *clauses):
    lines = ["c var 1 x1", "c var 2 x2", f"p cnf {variables} {len(clauses)}"]
    words = shlex.join([*lines, *(f"{clause} 0" for clause in clauses)])
    return f'for f; do case $f in -cnf=*) printf "%s\\n" {words} > "${{f#*=}}";; esac; done'


@pytest.mark.parametrize(
    ("cnf", "flags", "kind"),
    [
        ((2, "1 2"), (), None),
        ((2, "1 2", "-1 -2"), (), "missing model"),
        ((2, "1 -2"), (), "false model"),
        ((3, "1 2", "-3 1"), (), None),
        ((3, "1 2", "-3 1"), ("--exact",), "repeated model"),
        ((3, "1 2"), ("--exact",), "repeated model"),
        ((3, "1 2", "-3 1", "3 -1"), ("--exact",), None),
    ],
)
def test_exported_cnf_is_judged(script, cnf, flags, kind):
    subject = Executable(script(exporting(*cnf)))
    fault = fault_of(Answers(subject), replace(COVER, task="cnf", flags=flags))
    assert (fault and fault.kind) == kind


@pytest.mark.parametrize(("clause", "kind"), [("1 2", None), ("2 1", "another CNF")])
def test_classic_cnf_is_held_against_another_builds(script, clause, kind):
    subject = Classic(script(exporting(2, "1 2")), script(exporting(2, clause), "baseline"))
    fault = fault_of(Answers(subject), replace(COVER, task="cnf", flags=("--classic",)))
    assert (fault and fault.kind) == kind


@pytest.mark.parametrize(("body", "kind"), [("kill -SEGV $$", "crash"), ("exec sleep 60", "hang")])
def test_executable_that_gives_no_answer_is_caught(script, monkeypatch, body, kind):
    subject = Executable(script(body))
    if kind == "hang":
        monkeypatch.setattr(executable, "GRACE", 0)
    with pytest.raises(Fault) as caught:
        subject.run(replace(COVER, seconds=0.1))
    assert caught.value.kind == kind


def test_failure_leaves_a_small_file_and_the_command_that_repeats_it(script, binaries, tmp_path):
    real = shlex.quote(str(binaries / "minisatp+"))
    solver = script(f'grep -q "~x" "$input" && exit 99; exec {real} "$@"')
    out = tmp_path / "the failures"
    options = ["--solver", solver, "--seed", 1, "--cases", 20, "--out", out]
    options += ["--target", "executable"]
    result = CliRunner().invoke(main, list(map(str, options)), catch_exceptions=False)
    assert result.exit_code == 1
    (path,) = out.iterdir()
    header, fault, command, *statements = path.read_text().splitlines()
    assert header.startswith("* #variable= 1 ")
    assert fault.startswith("* crash: exit code 99")
    assert len(statements) <= 2
    assert command[2:] in result.output
    assert subprocess.run(command[2:], shell=True).returncode == 99
