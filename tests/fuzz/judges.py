"""Whether an outcome is right. Each function raises a `Fault` if it is not.

What a subject shows is checked by evaluation. What it only claims (no solution, no better one, no
other) is held against solutions known from elsewhere: the planted one, those of an enumeration,
and those found for a rewriting.
"""

from dataclasses import replace
from itertools import pairwise

from fuzz.case import CLIFF, Fault
from fuzz.flags import handicapped, may_give_up, searches_of
from fuzz.problem import model_text

TINY = 12  # variables: no search can be long, whatever the flags
PATIENCE = 60  # seconds by the clock: on a busy machine too, the CPU time runs out first


def run_and_check(subject, case, enumerable):
    """The outcome, with all checked that needs no known solution."""
    outcome = subject.run(case)
    check_outcome(case, outcome)
    is_parallel = any(flag.startswith("--threads=") for flag in case.flags)
    if case.twice and not outcome.stopped and not is_parallel:
        again = subject.run(case)
        if not again.stopped and again != outcome:
            differing = [key for key, value in vars(again).items() if value != vars(outcome)[key]]
            raise Fault("no repetition", f"a second run differs in {', '.join(differing)}")
    easy = case.problem.variables <= TINY or (enumerable and not handicapped(case.flags))
    if outcome.stopped and easy and case.seconds >= 1:
        outcome = subject.run(replace(case, seconds=PATIENCE))
        check_outcome(case, outcome)
        if outcome.stopped:
            raise Fault("cliff", f"over {CLIFF} s for a problem that enumeration solves at once")
    return outcome


def check_outcome(case, outcome):
    problem = case.problem
    for model in outcome.models:
        if len(model) != problem.variables or not problem.is_solution(model):
            raise Fault("false model", f"{model_text(model)} is no solution")
    if len(set(outcome.listed)) < len(outcome.listed):
        raise Fault("repeated model", "a solution is listed twice")
    if case.task in ("solve", "first", "all") and not outcome.refused:
        check_status(case, outcome)
        check_values(problem, outcome)
        check_counters(case, outcome)
    check_claims(case, outcome, outcome.models, "its own")


def check_status(case, outcome):
    optimises = case.problem.sense and case.task == "solve"
    if outcome.model is None:
        finished, unfinished = "UNSATISFIABLE", "UNKNOWN"
    else:
        finished, unfinished = "OPTIMUM FOUND" if optimises else "SATISFIABLE", "SATISFIABLE"
    excused = outcome.stopped or may_give_up(searches_of(case.flags))
    if outcome.status not in (finished, unfinished if excused else finished):
        raise Fault("false status", f"{outcome.status} in place of {finished}")


def check_values(problem, outcome):
    has_value = problem.sense and outcome.model is not None
    expected = (problem.value(outcome.model),) if has_value else ()
    if outcome.values[-1:] != expected:
        raise Fault("false value", f"{list(outcome.values[-1:])} in place of {list(expected)}")
    if any(problem.sign * (later - earlier) >= 0 for earlier, later in pairwise(outcome.values)):
        raise Fault("false value", "a solution is no better than the one before")


def check_counters(case, outcome):
    """Each search has the counters NAME_work and NAME_solutions."""
    counters = outcome.counters
    ran = {name.removesuffix("_work") for name in counters if name.endswith("_work")}
    ran.discard("presolve")
    if unwanted := ran - set(searches_of(case.flags) or ran):
        raise Fault("false statistic", f"{', '.join(sorted(unwanted))} ran unasked")
    found = sum(counters[f"{name}_solutions"] for name in ran)
    announced = len(outcome.values) or outcome.model is not None
    from_hint = "--hint" in case.flags and found == announced - 1
    if ran and not outcome.stopped and found != announced and not from_hint:
        raise Fault("false statistic", f"the searches count {found} of {announced:d} solutions")
    restarts, conflicts = counters.get("restarts", 0), counters.get("conflicts", 0)
    if restarts > 1000 + 20 * (conflicts + announced + case.problem.variables):
        raise Fault("spin", f"{restarts} restarts for {conflicts} conflicts")


def check_claims(case, outcome, solutions, source):
    """`source` says where these solutions come from."""
    if not solutions:
        return
    problem = case.problem
    best = min(solutions, key=problem.cost)
    known = f"{source} solution" + (f" of value {problem.value(best)}" if problem.sense else "")
    if outcome.status == "UNSATISFIABLE":
        raise Fault("false UNSATISFIABLE", f"against {known}", best)
    if outcome.status == "OPTIMUM FOUND" and problem.cost(best) < problem.cost(outcome.model):
        raise Fault("false optimum", f"{problem.value(outcome.model)}, against {known}", best)
    for bound in outcome.bounds:
        if problem.cost(best) < problem.sign * bound:
            raise Fault("false bound", f"{bound}, against {known}", best)
    listed = set(outcome.listed)
    for solution in solutions:
        if solution in outcome.excluded or (outcome.listed_all and solution not in listed):
            raise Fault("missing model", f"{source} solution is left out", solution)


def judge_by_planting(case, outcome):
    if case.problem.is_solution(case.planted):
        check_claims(case, outcome, [case.planted], "the planted")


def judge_by_enumeration(case, outcome, solutions):
    check_claims(case, outcome, solutions, "an enumerated")


def judge_by_rewriting(case, outcome, solutions):
    """`solutions` were found for equivalent problems."""
    check_claims(case, outcome, solutions, "a rewriting's")
