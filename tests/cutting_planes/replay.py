"""Runs the search with a log, and holds each constraint against its derivation and enumeration."""

import random

from optbase.searches.cutting_planes import CuttingPlanes
from relaxation.problems import enumerate_solutions, shared_for, tight_problem, total

# Around 31 bits, the limit of conflict analysis, 62 bits, and beyond.
MAGNITUDES = [1, 3, 50, 2**28, 2**31, 2**33, 2**52, 2**56, 2**58, 2**61, 2**64, 2**200]


def added(left, right):
    terms, degree = dict(left[0]), left[1] + right[1]
    for literal, weight in right[0].items():
        opposite = terms.pop(-literal, 0)
        weight += terms.pop(literal, 0)
        degree -= min(weight, opposite)
        if weight != opposite:
            terms[literal if weight > opposite else -literal] = abs(weight - opposite)
    return terms, degree


def evaluate(steps, known):
    stack = []
    for rule, *arguments in steps:
        if rule == "constraint":
            stack.append(known[arguments[0]])
            continue
        terms, degree = stack.pop()
        if rule == "add":
            terms, degree = added(stack.pop(), (terms, degree))
        elif rule in ("axiom", "unit"):
            literal, times = arguments
            assert times >= 0
            terms, degree = added((terms, degree), ({literal: times}, times * (rule == "unit")))
        elif rule == "saturate":
            terms = {literal: min(weight, degree) for literal, weight in terms.items()}
        else:
            (number,) = arguments
            assert number > 0
            scale = (lambda x, k=number: x * k, lambda x, k=number: -(-x // k))[rule == "divide"]
            terms, degree = {literal: scale(x) for literal, x in terms.items()}, scale(degree)
        stack.append((terms, degree))
    (result,) = stack
    return result


def check_run(problem, seed=0):
    """Returns the engine's counters, and how often each rule was used."""
    solutions, shared = enumerate_solutions(*problem), shared_for(problem, seed=seed)
    known, rules, rng = {}, {}, random.Random(seed)

    def log(identity, row, reason):
        literals, weights, degree = row
        known[identity] = dict(zip(literals, weights, strict=True)), degree
        if reason[0] == "derivation":
            assert evaluate(reason[1], known) == known[identity]
            for rule, *_ in reason[1]:
                rules[rule] = rules.get(rule, 0) + 1
        if all(abs(literal) <= problem[0] for literal in literals):
            for solution, value in solutions.items():
                assert value >= shared.cutoff or total(literals, weights, solution) >= degree

    search = CuttingPlanes(shared, log)
    while not shared.settled:
        search.run(rng.choice((1, 10_000)))
    best = shared.cutoff if shared.incumbent is not None else None
    assert best == min(solutions.values(), default=None)
    return rules


def check_runs(seeds, variables):
    rules = {}
    for seed in seeds:
        problem = tight_problem(random.Random(seed), variables, MAGNITUDES[seed % 12] + 1)
        for rule, count in check_run(problem, seed % 3).items():
            rules[rule] = rules.get(rule, 0) + count
    return rules
