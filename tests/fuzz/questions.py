"""The target that is the questions of docs/questions.md, from Python and through `--json`.

A case's `--draw=N` seeds its later objectives and its `preserved:` line.
"""

import json
import random
import shlex
import subprocess
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from functools import partial
from unittest import mock

import optbase
from fuzz import enumeration, reductions
from fuzz.case import CLIFF, GRACE, Case, Fault
from fuzz.generators import generate, spoiled
from fuzz.isolation import isolated
from fuzz.problem import terms_text, total
from fuzz.stress import stressed
from optbase.opb import parse_problem
from optbase.questions import counting, race

MOST_SOLUTIONS = 400
SETTINGS = {  # of the library, under which a small problem meets what only large ones do
    "--racing": [(race, "RACE_HEAD_START", 1), (race, "RACE_HEAD_START_PER_TERM", 0)],
    "--portfolio-alone": [(race.Race, "_slice", lambda *_: None)],
    "--counter-alone": [(counting, "COUNT_HEAD_START", -(10**12))],
    "--counter-beside": [(counting, "COUNT_HEAD_START", 0), (counting, "TURN", 0)],
}
CHANCES = {"--executable": 0.1, "-A": 0.4, "--hurried": 0.2, **dict.fromkeys(SETTINGS, 0.25)}


class Question:
    """What is asked of a case's problem, and the true answers."""

    def __init__(self, case):
        self.problem = problem = case.problem
        rng = random.Random(next((each for each in case.flags if "--draw=" in each), ""))
        variables = range(1, problem.variables + 1)
        self.is_optimal = "-A" not in case.flags
        self.gap = sum(float(each[6:]) for each in case.flags if each.startswith("--gap="))
        self.later = []
        for _ in range(rng.choice([0, 1, 2]) if problem.sense in ("min", "max") else 0):
            sizes = rng.choices([1, 1, 1, 2], k=rng.randint(0, 4))
            products = [
                [v * rng.choice([1, -1]) for v in rng.choices(variables, k=k)] for k in sizes
            ]
            terms = [(rng.randint(-3, 3) * rng.choice([1, 1, 20]), each) for each in products]
            self.later.append((rng.choice(["min", "max"]), terms))
        lines = [f"{sense}: {terms_text(terms)};\n" for sense, terms in self.later]
        self.chosen = variables
        if rng.random() < 0.5:
            self.chosen = rng.sample(variables, rng.randint(0, problem.variables))
            lines.append(f"preserved: {' '.join(f'x{v}' for v in self.chosen)} ;\n")
        self.text = problem.text() + "".join(lines)
        self.solutions = enumeration.solutions(problem, 10**7)
        self.best = min(map(self.costs, self.solutions), default=None)
        self.wanted = [
            x for x in self.solutions if not self.is_optimal or self.costs(x) == self.best
        ]

    def values(self, assignment):
        first = [self.problem.value(assignment)] if self.problem.sense else []
        return first + [total(terms, assignment) for _, terms in self.later]

    def costs(self, assignment):
        senses = [self.problem.sense, *(sense for sense, _ in self.later)]
        pairs = zip(self.values(assignment), senses, strict=False)
        return [-value if sense == "max" else value for value, sense in pairs]

    def projected(self, assignment):
        return frozenset(v if v in assignment else -v for v in self.chosen)


def assignment(model):
    return frozenset(int(name[1:]) * (1 if true else -1) for name, true in model.items())


def expect(kind, found, wanted):
    if found != wanted:
        raise Fault(kind, f"{found}, and not {wanted}")


def ask_library(case):
    def fields(result):
        cited = {name: getattr(result, name) for name in ("violated", "conflict")}
        lists = {name: rows and [each._asdict() for each in rows] for name, rows in cited.items()}
        return {**vars(result), **lists}

    question = Question(case)
    problem = parse_problem(question.text)
    with stressed(case.flags), ExitStack() as stack:
        for setting in (each for flag in case.flags for each in SETTINGS.get(flag, ())):
            stack.enter_context(mock.patch.object(*setting))
        if question.gap:
            return fields(optbase.solve(problem, explain=True, gap=question.gap))
        listed = list(map(fields, optbase.solutions(problem, optimal=question.is_optimal)))
        answer = fields(optbase.solve(problem, explain=True, count=question.is_optimal))
    count = answer["count"] if question.is_optimal else len(listed)
    return {
        **answer,
        "solutions": listed,
        "count": count,
        "complete": answer["complete"] is not False,
    }


def check_solution(question, answer):
    model, constraints = assignment(answer["model"]), question.problem.constraints
    if model not in question.solutions:
        raise Fault("false model", answer["model"])
    values = answer.get("objectives") or [answer["objective"]] * bool(question.problem.sense)
    expect("false values", list(values), question.values(model))
    broken = [(row, x.weight) for row, x in enumerate(constraints) if not x.holds(model)]
    cited = [(each["position"], each["weight"]) for each in answer.get("violated") or ()]
    expect("false violations", cited, broken)
    return model


def check_conflict(problem, conflict):
    """Soft constraints that can only lower the cost are taken as given."""

    def has_solution(members):
        rows = enumerate(problem.constraints)
        kept = [x for row, x in rows if row in members or (x.weight is not None and x.weight <= 0)]
        limits = {} if None in members else {"top": None, "goal": None}
        return enumeration.solutions(replace(problem, constraints=tuple(kept), **limits), 10**7)

    members = {each["position"] for each in conflict}
    for each in conflict:
        if each["position"] is not None:
            expect("false line", each["line"], each["position"] + 2 + bool(problem.sense))
        if not has_solution(members - {each["position"]}):
            raise Fault("not minimal", f"{members} can do without {each}")
    if has_solution(members):
        raise Fault("false conflict", f"{members} has a solution")


def check_within_gap(question, answer):
    """Each objective is within the gap of its best, among solutions that are as good before it."""
    if not question.solutions:
        expect("false status", answer["status"], "UNSAT")
        check_conflict(question.problem, answer["conflict"])
        return
    costs, rivals = question.costs(check_solution(question, answer)), question.solutions
    if answer["status"] == "OPTIMUM":
        expect("false optimum", costs, question.best)
    for rank, cost in enumerate(costs):
        best = min(question.costs(each)[rank] for each in rivals)
        if cost - best > Fraction(question.gap) * abs(cost):
            raise Fault("false gap", f"objective {rank + 1} costs {cost}, and may cost {best}")
        rivals = [each for each in rivals if question.costs(each)[rank] <= cost]


class Questions:
    REDUCTIONS = reductions.REDUCTIONS

    def __init__(self, solver):
        self.solver = solver

    def attempt(self, rng, generators, trial):
        while True:
            problem, planted = generate(rng, generators)
            if (
                problem.variables <= 11
                and problem.constraints
                and all(reductions.sums(problem)[:-1])
            ):
                break
        flags = [flag for flag, chance in CHANCES.items() if rng.random() < chance]
        most = rng.choice([0, MOST_SOLUTIONS, MOST_SOLUTIONS])
        for _ in range(12):
            if len(enumeration.solutions(problem, 10**7)) <= most:
                break
            added = spoiled(rng, spoiled(rng, rng.choice(problem.constraints)))
            relation = rng.choice(["<=", ">=", ">", "<", "!=", "="])
            added = replace(added, terms=added.terms[: rng.randint(1, 9)], relation=relation)
            problem = replace(problem, constraints=(*problem.constraints, added))
        if "--executable" in flags and rng.random() < 0.5:
            problem = replace(problem, goal=problem.value(planted) + rng.randint(-3, 1))
        if rng.random() < 0.3:
            flags = [flag for flag in flags if flag != "-A"]
            flags.append(f"--gap={rng.choice([0.001, 0.02, 0.2, 0.6, 3])}")
        trial.case = Case(problem, planted, "questions", (*flags, f"--draw={rng.randrange(999)}"))
        self.judge(trial.case)
        trial.counts.update(enumerated=1, runs=2)

    def judge(self, case):
        is_executable = "--executable" in case.flags or case.problem.goal is not None
        question = Question(case)
        if question.gap:
            ask = partial(self.run, case, question, f"--gap={question.gap}")
            check_within_gap(
                question, ask() if is_executable else isolated(ask_library, case, CLIFF)
            )
            return
        answer = (
            self.ask(case, question) if is_executable else isolated(ask_library, case, 3 * CLIFF)
        )
        wanted = set(map(question.projected, question.wanted))
        listed = [assignment(each["model"]) for each in answer["solutions"]]
        expect("false list", sorted(map(sorted, listed)), sorted(map(sorted, wanted)))
        expect("false count", (answer["count"], answer["complete"]), (len(wanted), True))
        for each in answer["solutions"] if len(question.chosen) == case.problem.variables else ():
            check_solution(question, each)
        if not question.solutions:
            expect("false status", answer["status"], "UNSAT")
            check_conflict(case.problem, answer["conflict"])
            return
        model = check_solution(question, answer)
        if question.is_optimal or not is_executable:
            expect("false status", answer["status"], "OPTIMUM" if case.problem.sense else "SAT")
            expect("false optimum", question.costs(model), question.best)

    def ask(self, case, question):
        listed = self.run(case, question, "--solutions=all")["solutions"]
        return {**self.run(case, question, "--count"), "solutions": listed}

    def run(self, case, question, flag):
        command = self.command(case, "-", flag)
        done = subprocess.run(
            command, input=question.text, capture_output=True, text=True, timeout=CLIFF * GRACE
        )
        if done.returncode not in (10, 20, 30):
            raise Fault("crash", f"exit code {done.returncode}: {done.stderr}")
        return json.loads(done.stdout)

    def command(self, case, path, flag):
        goal = [] if case.problem.goal is None else [f"-goal={case.problem.goal}"]
        flags = [flag, "--json", "--explain", *goal, *["-A"] * ("-A" in case.flags)]
        return [str(self.solver), str(path), *flags]

    def anchored(self, case, fault):
        return case

    def save(self, case, fault, stem):
        path = stem.with_suffix(".opb")
        path.write_text(f"{Question(case).text}* {fault}\n* drawn with {' '.join(case.flags)}\n")
        flag = next((each for each in case.flags if "--gap=" in each), "--solutions=all")
        return shlex.join(self.command(case, path, flag))
