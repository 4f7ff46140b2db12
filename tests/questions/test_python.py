"""The questions from Python. tests/fuzz/questions.py compares their answers with enumeration."""

import pickle
import random
from dataclasses import replace
from itertools import count, islice, product

import pytest

import optbase
from optbase.opb import parse_problem
from optbase.questions.race import Race
from solver.problems import SmallProblem
from solver.runs import INPUTS

TWO_OBJECTIVES = "min: a + b + c ;\nmax: 3 a + 2 b + 3 c ;\na + b + c >= 1 ;\n"


def pigeons(holes, more):
    """One constraint for each pigeon, then one for each hole."""
    grid = [[f"+1 p{i}_{j}" for j in range(holes)] for i in range(holes + more)]
    rows = [f"{' '.join(row)} >= 1 ;" for row in grid]
    return rows + [f"{' '.join(column)} <= 1 ;" for column in zip(*grid, strict=True)]


def test_the_lines_of_a_file_are_answered():
    assert optbase.solve(INPUTS / "preserved.opb").status == "SAT"
    counted = optbase.solve(INPUTS / "count-models.opb")
    assert (counted.status, counted.count, counted.complete) == ("SAT", 3, True)
    assert optbase.solve(INPUTS / "preserved.opb", count=True).count == 3
    assert optbase.solve(INPUTS / "preserved.opb", count=True, project=["x3"]).count == 2
    listed = optbase.solve(parse_problem("models: enumerate ; preserved: a ; a + b >= 1 ;"))
    assert sorted(each["a"] for each in listed.solutions) == [False, True]


def test_the_same_words_still_label_a_constraint():
    problem = parse_problem("models: count >= 1 ;\npreserved: a b + c >= 2 ;\nmodels:\n+1 d >= 1 ;")
    assert (len(problem.constraints), problem.models, problem.preserved) == (3, None, None)


def test_a_changed_problem_keeps_its_questions():
    problem = parse_problem(TWO_OBJECTIVES + "models: count ; preserved: b ;")
    changed = optbase.solve(replace(problem, constraints=list(problem.constraints)))
    assert (changed.objectives, changed.count) == ((1, 3), 1)
    assert optbase.solve(replace(problem, preserved=None)).count == 2
    assert optbase.solve(replace(problem, later_objectives=(), preserved=None)).count == 3


def test_a_count_that_no_enumeration_reaches():
    rng = random.Random(0)
    weights = [rng.randint(1, 9) for _ in range(45)]
    ways = [1] + [0] * 90
    for weight in weights:
        for total in range(90, weight - 1, -1):
            ways[total] += ways[total - weight]
    terms = " ".join(f"+{weight} x{number}" for number, weight in enumerate(weights, 1))
    pairs = "".join(f"+1 x{number} +1 x{number + 1} >= 1 ;\n" for number in range(46, 106, 2))
    problem = parse_problem(f"* #variable= 200\n{terms} <= 90 ;\n{pairs}")
    assert optbase.solve(problem, count=True).count == sum(ways) * 3**30 * 2**95


def test_a_conflict_that_clause_learning_cannot_refute():
    result = optbase.solve(parse_problem("\n".join(pigeons(14, 3)) + "\n"), explain=True)
    relations = [each.text.split()[-2] for each in result.conflict]
    assert (relations.count(">="), relations.count("<="), result.complete) == (15, 14, True)
    assert pickle.loads(pickle.dumps(result)).conflict == result.conflict


def test_an_interrupt_leaves_the_best_conflict_so_far(monkeypatch):
    decide, calls = Race.decide, count()

    def interrupted(*arguments):
        if next(calls) == 2:
            raise KeyboardInterrupt
        return decide(*arguments)

    monkeypatch.setattr(Race, "decide", interrupted)
    rows = pigeons(12, 1) + [f"+1 y{number} +1 z >= 1 ;" for number in range(40)]
    with pytest.raises(KeyboardInterrupt) as interrupt:
        optbase.solve(parse_problem("\n".join(rows)), explain=True)
    result = interrupt.value.result
    assert (result.status, result.complete) == ("UNSAT", False)
    assert set(range(25)) <= {each.position for each in result.conflict} < set(range(65))


def test_the_iterator_is_lazy_and_says_when_time_is_up():
    problem = parse_problem(" ".join(f"+1 x{number}" for number in range(1, 61)) + " >= 30 ;")
    models = [tuple(each.model.values()) for each in islice(optbase.solutions(problem), 50)]
    assert len(set(models)) == 50
    assert min(map(sum, models)) >= 30
    assert [len(list(optbase.solutions(problem, limit))) for limit in (0, 1, 7)] == [0, 1, 7]
    with pytest.raises(TimeoutError):
        list(optbase.solutions(problem, timeout=0.1))
    with pytest.raises(TimeoutError):
        list(optbase.solutions(problem, timeout=0))
    stopped = optbase.solve(replace(problem, models="enumerate"), 0.1)
    assert (stopped.status, stopped.complete) == ("SAT", False)


def test_no_solution_is_called_optimal_before_the_last_objective():
    seen = []
    text = "min: 0 a ;\nmax: " + " ".join(f"+1 x{number}" for number in range(1, 9)) + " ;"
    result = optbase.solve(parse_problem(text), callback=seen.append)
    assert (result.status, result.objectives) == ("OPTIMUM", (0, 8))
    assert {each.status for each in seen} == {"FEASIBLE"}
    assert [each.objectives[1] for each in seen] == sorted({each.objectives[1] for each in seen})
    assert optbase.solve(parse_problem(text), callback=lambda _: True).status == "FEASIBLE"


def test_every_earlier_objective_is_held():
    problem = parse_problem("min: a ; min: b ; max: 9 a + 9 b + c + d ; a + b + c + d <= 3 ;")
    assert optbase.solve(problem, hint=dict.fromkeys("abcd", False)).objectives == (0, 0, 2)


@pytest.mark.parametrize("seed", range(25))
def test_solver_matches_enumeration(seed):
    rng, solver, names = random.Random(seed), optbase.Solver(), [3, 10, 11, 40, 41, 99]
    rows = [([rng.randint(-4, 4) for _ in names], rng.randint(-3, 4)) for _ in range(4)]
    goals = [[rng.randint(-1, 1) for _ in names] for _ in range(3)]
    assumed, chosen = rng.choice(names) * rng.choice([1, -1]), rng.sample(names, 3)

    def total(weights, model):
        return sum(weight for weight, name in zip(weights, names, strict=True) if model[name])

    def models(positions):
        every = [dict(zip(names, x, strict=True)) for x in product([False, True], repeat=6)]
        every = [model for model in every if model[abs(assumed)] == (assumed > 0)]
        return [x for x in every if all(total(rows[k][0], x) >= rows[k][1] for k in positions)]

    for weights, bound in rows:
        solver.add(names, weights, ">=", bound)
    solver.minimize(names, [1] * 6, priority=5)
    for priority, weights in ((-2, goals[2]), (5, goals[0]), (0, goals[1])):
        solver.minimize(names, weights, priority=priority)
    result = solver.solve([assumed], explain=True, count=True, project=chosen)
    listed = solver.solutions(assumptions=[assumed], project=chosen)
    solver.add_clause([])  # the iterator has the problem as it was
    values = [(tuple(total(goal, x) for goal in goals), x) for x in models(range(4))]
    best = min((value for value, _ in values), default=())
    wanted = {tuple(x[name] for name in chosen) for value, x in values if value == best}
    assert (result.objectives, result.count) == (best, len(wanted))
    assert sorted(tuple(each.model.values()) for each in listed) == sorted(wanted)
    if not values:
        conflict = {each.position for each in result.conflict}
        assert not models(conflict)
        assert all(models(conflict - {each}) for each in conflict)


def test_later_objectives_with_workers_and_a_gap():
    problem = SmallProblem(3)
    later = " ".join(f"+{number} x{number}" for number in range(1, problem.size + 1))
    parsed = parse_problem(f"min: ;\nmax: {later} ;\n{problem.text.split(';', 1)[1]}")
    assert problem.sense
    best = max(sum(k for k, true in enumerate(x, 1) if true) for x in problem.models)
    assert optbase.solve(parsed, threads=2).objectives == (0, best)
    assert optbase.solve(parsed, gap=1e-9).objectives == (0, best)


def test_integers_are_projected_and_cited_whole(tmp_path):
    path = tmp_path / "plan.lp"
    text = "Minimize\n 0 n\nSubject To\n c: 0.5 n + m >= {}\nBounds\n 2 <= n <= 6\n m <= 2\n"
    path.write_text(text.format(4) + "Generals\n n m\nEnd\n")
    found = [each.model for each in optbase.solutions(path, project=["n"])]
    assert sorted(found, key=str) == [{"n": 4}, {"n": 5}, {"n": 6}]
    path.write_text(text.format(5.5) + "Generals\n n m\nEnd\n")
    (cited,) = optbase.solve(path, explain=True).conflict
    assert (cited.line, cited.text) == (4, "+1 n +2 m >= 11, where 2 <= n <= 6, 0 <= m <= 2")


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"project": ["x1"]}, ValueError, "project needs count"),
        ({"project": "x1", "count": True}, TypeError, "list of names"),
        ({"project": ["y"], "count": True}, ValueError, 'no variable "y"'),
        ({"gap": 0.1, "count": True}, ValueError, "gap proves no optimum"),
        ({"proof": "proof.pbp", "count": True}, ValueError, "a proof covers one objective"),
    ],
)
def test_what_cannot_work_is_refused(keywords, error, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=message):
        optbase.solve(INPUTS / "maximise.opb", **keywords)
