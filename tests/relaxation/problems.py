"""Random problems, and a run that holds each claim of a relaxation against enumeration."""

import itertools

from optbase.opb import parse_problem
from optbase.opb.problem import statements_of
from optbase.portfolio.shared import Shared
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.relaxation import Relaxation


def total(literals, weights, assignment):
    terms = zip(literals, weights, strict=True)
    return sum(weight for literal, weight in terms if assignment[abs(literal) - 1] == (literal > 0))


def satisfies(rows, assignment):
    return all(
        (lower is None or total(literals, weights, assignment) >= lower)
        and (upper is None or total(literals, weights, assignment) <= upper)
        for literals, weights, lower, upper in rows
    )


def random_terms(rng, variables, size, largest):
    literals = [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), size)]
    factor = rng.choice((1, 1, 1, 6))
    return literals, [factor * rng.randint(1, rng.choice((largest, largest, 3))) for _ in literals]


def random_problem(rng, variables, row_count, magnitudes):
    """Most rows hold at one planted assignment, so that most problems have solutions."""
    planted = [rng.random() < 0.5 for _ in range(variables)]
    rows = []
    for _ in range(row_count):
        size = rng.choice((variables, rng.randint(0, variables), min(3, variables)))
        literals, weights = random_terms(rng, variables, size, rng.choice(magnitudes))
        at = total(literals, weights, planted) + (rng.random() < 0.1) * rng.randint(-2, 2)
        play = rng.randint(0, max(weights, default=1))
        sides = (at - play, None), (None, at + play), (at, None), (at, at), (at - play, at + 1)
        rows.append((literals, weights, *rng.choice(sides)))
    size = rng.choice((0, variables, variables, rng.randint(0, variables)))
    return variables, rows, random_terms(rng, variables, size, rng.choice(magnitudes))


def tight_problem(rng, variables, largest):
    """Knapsacks and clauses that pull against the objective, so that the search has to work."""
    chosen = [rng.choice((v, -v)) for v in range(1, variables + 1)]
    rows = []
    for _ in range(rng.randint(2, 5)):
        weights = [rng.randint(1, largest) for _ in chosen]
        half = sum(weights) // 2
        rows.append((chosen, weights, half, rng.choice((None, None, half + largest // 4))))
    for _ in range(rng.randint(0, variables)):
        size = rng.choice((2, 2, 3))
        rows.append((rng.sample(chosen, size), [1] * size, 1, None))
    weights = [rng.randint(largest // 2, largest) for _ in chosen]
    if rng.random() < 0.3:
        return variables, [*rows, (chosen, weights, None, sum(weights) * 11 // 20)], ([], [])
    return variables, rows, (chosen, weights)


def problem_with_numbers(rng):
    """Five choices, a number of three bits, and two equalities with slack numbers of two bits."""
    rows = []
    for slack in ([9, 10], [11, 12]):
        literals, weights = random_terms(rng, 5, rng.randint(2, 5), 9)
        sign, factor = rng.choice((1, -1)), rng.randint(1, 3)
        literals += [6 * sign, 7 * sign, 8 * sign, *slack]
        weights += [factor, 2 * factor, 4 * factor, 1, rng.choice((1, 2, 2, 3))]
        target = rng.randint(sum(weights) // 4, sum(weights) * 3 // 4)
        rows.append((literals, weights, target, target))
    rows.append((*random_terms(rng, 5, 4, 5), 3, None))
    return 12, rows, random_terms(rng, 5, 5, 50)


def stretched(rng, problem, bits, low_bits):
    """The problem with `bits` more bits in each number, which decide ties in the others."""
    factor, fractions = rng.getrandbits(bits) | 1 << bits, {}

    def stretch(number):
        if low_bits == "near ties":
            return number * factor + rng.randint(0, 3)
        if low_bits == "random":
            return (number << bits) + rng.getrandbits(bits)
        return (number << bits) + fractions.setdefault(number, rng.getrandbits(bits))

    variables, rows, (literals, costs) = problem
    wide = []
    for terms, weights, lower, upper in rows:
        weights = list(map(stretch, weights))
        at = sum(rng.sample(weights, len(weights) // 2))
        sides = [
            side if side is None else rng.choice((at, stretch(side))) for side in (lower, upper)
        ]
        wide.append((terms, weights, *sides))
    return variables, wide, (literals, list(map(stretch, costs)))


def as_opb(variables, rows, objective):
    """A term of weight 0 for each variable comes first, so that they keep their numbers."""

    def spell(literals, weights):
        terms = zip([*range(1, variables + 1), *literals], [0] * variables + weights, strict=True)
        return " ".join(f"+{weight} {'~' * (each < 0)}x{abs(each)}" for each, weight in terms)

    lines = [f"min: {spell(*objective)} ;"]
    for literals, weights, *bounds in rows:
        for relation, bound in zip((">=", "<="), bounds, strict=True):
            lines += [f"{spell(literals, weights)} {relation} {bound} ;"] * (bound is not None)
    return parse_problem("\n".join(lines))


def shared_for(problem, listener=None, seed=0):
    statements = statements_of(as_opb(*problem))
    return Shared(statements, normalise(linearise(statements)), listener, seed)


def enumerate_solutions(variables, rows, objective):
    assignments = itertools.product((False, True), repeat=variables)
    return {each: total(*objective, each) for each in assignments if satisfies(rows, each)}


def optimum(variables, rows, objective):
    """What the relaxation alone proves to be the least value; None if there is no solution."""
    relaxation, best = Relaxation(variables, rows, objective), None
    while True:
        progress = relaxation.advance(10**7, best, [])
        if progress.solution is not None:
            assert satisfies(rows, progress.solution)
            best = total(*objective, progress.solution)
        if progress.exhausted:
            return best
        assert progress.promise > 0


def check_claims(rng, variables, rows, objective):
    """Run in random slices, with true news arriving midway. Returns whether it finished."""
    improving = enumerate_solutions(variables, rows, objective)
    relaxation = Relaxation(variables, rows, objective)
    cutoff = None
    while True:
        fixed = []
        if improving and rng.random() < 0.02:
            cutoff = rng.choice(list(improving.values()))
            improving = {each: value for each, value in improving.items() if value < cutoff}
        if variables and rng.random() < 0.1:
            literal = rng.choice((1, -1)) * rng.randint(1, variables)
            fixed = [literal] * all(total([literal], [1], each) for each in improving)
        progress = relaxation.advance(rng.choice((1, 300, 10_000, 10**6)), cutoff, fixed)
        assert all(value >= progress.lower_bound for value in improving.values())
        if progress.solution is not None:
            cutoff = improving[tuple(progress.solution)]
            improving = {each: value for each, value in improving.items() if value < cutoff}
        for literal in progress.fixed:
            assert all(total([literal], [1], each) for each in improving)
        assert 0 <= progress.promise <= 1
        if progress.exhausted:
            assert not improving
        if progress.exhausted or not progress.promise:
            return progress.exhausted
