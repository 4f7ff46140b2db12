"""Every way of solving agrees with enumeration. Set ROUNDS for a longer run."""

import itertools
import os
import zlib

import pytest

from solver.problems import SmallProblem
from solver.runs import INPUTS

ROUNDS = int(os.environ.get("ROUNDS", "1"))
ENGINES = ["--sat=cadical", "--sat=minisat", "--sat=satelite"]
FORMS = ["-cm", "-cs", "-cb", "-ca", "-cs -ga", "-ca -gs"]
SEARCHES = [
    "--encoding=classic",
    "--descent=both --relax=off",
    "--descent=bounds --relax=off",
    "--descent=cores --relax=off",
    "--relax=on",
]
COUNTED = ["restarts", "conflicts"]
BASES = ["hashbb", "bb", "dfshp", "binary", "stock", "2,3,5", "7,1000000", "6,4"]


def problems(flags, count, **options):
    first = zlib.crc32(flags.encode())
    return (SmallProblem(first + index, **options) for index in range(count * ROUNDS))


def check(problem, output, models=None):
    models = problem.models if models is None else models
    if not models:
        assert (output.status, output.code) == ("UNSATISFIABLE", 20), problem.text
        assert not output.values and not output.objectives
        return
    expected = ("OPTIMUM FOUND", 30) if problem.sense else ("SATISFIABLE", 10)
    assert (output.status, output.code) == expected, problem.text + output.stderr
    assert output.model in models
    if problem.sense:
        assert output.objectives[-1] == problem.value(output.model) == problem.values[0], (
            problem.text
        )
        assert output.objectives == sorted(set(output.objectives), reverse=problem.sense == "min")
    assert all(int(bound) <= problem.values[0] for bound in output.after("c lower bound "))
    assert all(int(bound) >= problem.values[0] for bound in output.after("c upper bound "))


@pytest.mark.parametrize("flags", [*map(" ".join, itertools.product(ENGINES, FORMS, SEARCHES))])
def test_every_engine_encoding_and_descent_matches_enumeration(solve, flags):
    for problem in problems(flags, 5):
        check(problem, solve(*flags.split(), text=problem.text))


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("mode", ["--classic", "--encoding=compact"])
def test_every_base_matches_enumeration(solve, mode, base):
    for problem in problems(mode + base, 6, largest=200):
        check(problem, solve(mode, "-cs", f"--base={base}", text=problem.text))


@pytest.mark.parametrize(
    "flags",
    [
        *(f"-cs --cost={cost}" for cost in ["sum_digits", "sum_carry", "num_comp"]),
        *(f"--classic -cs --cost={cost}" for cost in ["sum_digits", "clauses"]),
        *["-cs --max-radix=3", "-cs --primes-only", "-cs --budget=0", "-ps-", "-ps0"],
        *["-p", "-p -cs", "-p -S", "-p --classic", "-w", "-w -ca", "-w --classic -cs"],
        *["-ct", "-ca -gt", "--smallest", "--exact", "--exact -ca", "--seed=7", "-p -ca", "-p -cb"],
        *["-bdd-thres=0 -sort-thres=0 --relax=off", "-bdd-thres=100 -goal-bias=0 --relax=off"],
    ],
)
def test_other_flags_keep_the_answer(solve, flags):
    for problem in problems(flags, 5):
        check(problem, solve(*flags.split(), text=problem.text))


@pytest.mark.parametrize("flags", ["", "-cs", "-ca", "--classic -cs", "--relax=off"])
def test_coefficients_beyond_machine_words(solve, flags):
    for problem in problems(flags, 3, largest=2**70):
        check(problem, solve("--budget=100000", *flags.split(), text=problem.text))


@pytest.mark.parametrize("flags", ["", "-cs", "-ca", "-S", "--classic"])
def test_goal_admits_only_solutions_within_it(solve, flags):
    for index, problem in enumerate(problems(flags, 10)):
        if problem.sense and problem.models:
            goal = problem.values[0] + index % 3 - 1
            output = solve(f"-goal={goal}", *flags.split(), text=problem.text)
            check(problem, output, problem.models_within(goal))


@pytest.mark.parametrize("flags", ["-ca", "-ca -w", "-ca -gs", "-ca --classic"])
def test_adders_keep_a_clause_with_both_signs_of_a_literal_true(solve, flags):
    """Once x3 and x4 are fixed, 80 x1 + 911 x2 >= 79 is left. Stock finds two models of it."""
    text = "+80 x1 +911 x2 +300 x3 +665 x4 >= 1044 ;\n+1 x3 +1 x4 >= 2 ;\n"
    models = solve("-A", *flags.split(), text=text).listed_models
    assert sorted(model[:2] for model in models) == [(False, True), (True, False), (True, True)]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("form", ["-ga", "-gb"])
def test_bound_that_fixed_literals_already_refute_ends_the_descent(solve, engine, form):
    text = "min: +1 a +1 b ;\n+1 a >= 1 ;\n+2 c +3 d +4 e >= 5 ;\n"
    output = solve(engine, form, "--descent=bounds", text=text)
    assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", 1)


@pytest.mark.parametrize("form", ["-ga", "-gb", "-gs", "-gt"])
def test_branching_on_problem_variables_only_does_not_spin(solve, form):
    output = solve("-p", form, "--relax=off", INPUTS / "groups-with-adders.opb")
    assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", -28)
    restarts, conflicts = (int(output.after(f"c {c}")[0].split()[1]) for c in COUNTED)
    assert restarts <= conflicts + 2 * len(output.objectives) + 2


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("flags", ["-cm", "-cs", "-ca", "--classic"])
def test_all_solutions_are_listed_once(solve, engine, flags):
    for problem in problems(engine + flags, 3):
        output = solve("-A", engine, flags, text=problem.text)
        assert sorted(output.listed_models) == sorted(problem.models), problem.text
        assert output.status == ("SATISFIABLE" if problem.models else "UNSATISFIABLE")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("flags", ["-cm", "--classic"])
def test_first_stops_at_one_solution(solve, engine, flags):
    for problem in problems(engine + flags, 4):
        output = solve("-first", engine, flags, text=problem.text)
        assert output.code == (10 if problem.models else 20)
        assert not problem.models or output.model in problem.models
        assert len(output.objectives) == bool(problem.models and problem.sense)


@pytest.mark.parametrize("mode", ["-cm", "--classic"])
@pytest.mark.parametrize(
    ("name", "flags", "optimum"),
    [
        ("negated-objective", [], 4),
        ("repeated-variable", [], -1),
        ("old-star", [], 5),
        ("old-star", ["-of"], 5),
        ("windows-line-ends", [], 5),
        ("loose-spacing", [], 7),
        ("maximise", [], 8),
        ("product", [], -2),
        ("large-goal", ["-goal=6000000000"], 5000000000),
        ("nine-digit-coefficients", ["-cs"], 16),
    ],
)
def test_files_that_stock_gets_wrong(solve, mode, name, flags, optimum):
    output = solve(mode, *flags, INPUTS / f"{name}.opb")
    assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", optimum)


@pytest.mark.parametrize("mode", ["-cm", "--classic"])
def test_values_name_every_declared_variable_and_no_helper(solve, mode):
    assert len(solve(mode, INPUTS / "unused-variable.opb").model) == 4
    assert len(solve(mode, INPUTS / "product.opb").model) == 3
