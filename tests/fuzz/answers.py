"""The target that is a solver's answers to a problem and to rewritings of it.

The solver is a subject, such as `Executable`. It has:

    TASKS, GOALS                    how often each task is drawn, and a goal
    REWRITINGS                      how many are run for each problem
    BRIEF                           seconds, within which most runs are still going
    draw_flags(rng, problem, task)  in the form of minisatp+'s
    run(case)                       returns an `Outcome` or raises a `Fault`
    command(case, path)             how a person repeats that run on the problem saved at `path`
"""

from dataclasses import replace

from fuzz import enumeration, judges, reductions
from fuzz.case import Case
from fuzz.generators import generate
from fuzz.problem import model_text, renamed
from fuzz.rewritings import rewrite

MOST_LISTED = 300  # solutions, for the task "all"


def draw_goal(rng, problem, planted, solutions):
    best = min(solutions or [planted], key=problem.cost)
    return problem.value(rng.choice([best, planted])) + rng.randint(-1, 1)


def inverse(names):
    return {abs(new): old if new > 0 else -old for old, new in names.items()}


class Answers:
    REDUCTIONS = reductions.REDUCTIONS

    def __init__(self, subject):
        self.subject = subject

    def draw_case(self, rng, problem, planted, solutions):
        tasks = self.subject.TASKS
        (task,) = rng.choices(list(tasks), list(tasks.values()))
        if task == "all" and (solutions is None or len(solutions) > MOST_LISTED):
            task = "solve"
        flags = self.subject.draw_flags(rng, problem, task)
        case = Case(problem, planted, task, flags, twice=rng.random() < 0.08)
        interrupted = rng.random() < 0.04
        return replace(case, seconds=self.subject.BRIEF * rng.random()) if interrupted else case

    def attempt(self, rng, generators, trial):
        problem, planted = generate(rng, generators)
        solutions = enumeration.solutions(problem)
        trial.counts["enumerated"] = int(solutions is not None)
        if problem.sense and rng.random() < self.subject.GOALS:
            problem = replace(problem, goal=draw_goal(rng, problem, planted, solutions))
            solutions = solutions and list(filter(problem.within_limits, solutions))
        best = solutions and [min(solutions, key=problem.cost)]
        same = {each: each for each in range(1, problem.variables + 1)}
        variants = [(problem, same)]
        variants += (rewrite(rng, problem) for _ in range(self.subject.REWRITINGS))
        runs, found = [], set()
        for variant, names in variants:
            trial.case = case = self.draw_case(rng, variant, renamed(planted, names), solutions)
            known = solutions if case.task in ("all", "cnf") else best
            outcome = self.run(case, known and [renamed(each, names) for each in known])
            trial.counts.update(runs=1, stopped=int(outcome.stopped), refused=int(outcome.refused))
            runs.append((case, outcome, names))
            back = inverse(names)
            found.update(renamed(model, back) for model in outcome.models)
        for trial.case, outcome, names in runs:
            judges.judge_by_rewriting(trial.case, outcome, [renamed(each, names) for each in found])

    def run(self, case, solutions):
        """`solutions` are from an enumeration, or None."""
        outcome = judges.run_and_check(self.subject, case, enumerable=solutions is not None)
        judges.judge_by_planting(case, outcome)
        judges.judge_by_enumeration(case, outcome, solutions)
        return outcome

    def judge(self, case):
        self.run(case, enumeration.solutions(case.problem))

    def anchored(self, case, fault):
        return replace(case, planted=fault.witness or case.planted)

    def save(self, case, fault, stem):
        path = stem.with_suffix(".opb")
        patient = replace(case, seconds=judges.PATIENCE) if case.seconds >= 1 else case
        comments = [str(fault), command := self.subject.command(patient, path)]
        if fault.witness:
            comments.append(f"a solution: {model_text(fault.witness)}")
        path.write_text(case.problem.text(comments))
        return command
