"""Changes to a problem that keep its solutions, and which of two is the better."""

from dataclasses import replace

from fuzz.magnitudes import draw_bits, draw_coefficients
from fuzz.problem import Constraint, scaled

MIRRORED = {">=": "<=", "<=": ">=", ">": "<", "<": ">", "=": "=", "!=": "!="}

REWRITINGS = []


def rewriting(function):
    REWRITINGS.append(function)
    return function


def of_constraints(function):
    """Registers a function from one constraint to those that replace it, for half of them."""

    def rewrite(rng, problem):
        parts = (function(rng, c) if rng.random() < 0.5 else [c] for c in problem.constraints)
        return replace(problem, constraints=tuple(each for part in parts for each in part))

    rewrite.__name__ = function.__name__
    return rewriting(rewrite)


def draw_factor(rng):
    return draw_coefficients(rng, 1, min(64, draw_bits(rng)))[0]


def times(constraint, factor):
    relation = constraint.relation if factor > 0 else MIRRORED[constraint.relation]
    terms, bound = scaled(constraint.terms, factor), constraint.bound * factor
    return replace(constraint, terms=terms, relation=relation, bound=bound)


@of_constraints
def scale(rng, constraint):
    return [times(constraint, draw_factor(rng))]


@of_constraints
def negate(rng, constraint):
    return [times(constraint, -1)]


@of_constraints
def stretch(rng, constraint):
    """Scale, and add so little to each coefficient that only the common divisor is lost."""
    if constraint.relation not in (">=", "<=") or len(constraint.terms) < 3:
        return [constraint]
    wide = times(constraint, draw_factor(rng) + 2 * len(constraint.terms))
    sign = 1 if constraint.relation == ">=" else -1
    terms = tuple((weight + sign * rng.randint(0, 2), each) for weight, each in wide.terms)
    return [replace(wide, terms=terms)]


@of_constraints
def restate_relation(rng, constraint):
    if constraint.relation == ">=":
        return [replace(constraint, relation=">", bound=constraint.bound - 1)]
    if constraint.relation == "=" and constraint.weight is None:
        return [replace(constraint, relation=side) for side in (">=", "<=")]
    return [constraint]


@rewriting
def add_implied(rng, problem):
    """The sum of two hard constraints."""
    hard = [each for each in problem.constraints if each.weight is None]
    rows = [times(c, -1) if "<" in c.relation else c for c in hard if c.relation != "!="]
    if not rows:
        return problem
    first, second = rng.choices(rows, k=2)
    implied = Constraint(first.terms + second.terms, ">=", first.bound + second.bound)
    return replace(problem, constraints=(*problem.constraints, implied))


@rewriting
def split_terms(rng, problem):
    """Write a * x as (a + b) * x + b * ~x - b. Where b = -a, that complements the literal."""

    def split(terms):
        result, constant = [], 0
        for weight, literals in terms:
            if len(literals) == 1 and rng.random() < 0.3:
                part = rng.choice([-weight, draw_factor(rng)])
                result += [(weight + part, literals), (part, (-literals[0],))]
                constant -= part
            else:
                result.append((weight, literals))
        return tuple(result), constant

    return problem.with_sums(split)


@rewriting
def scale_objective(rng, problem):
    if problem.sense not in ("min", "max"):
        return problem
    factor = rng.choice([1, -1]) * rng.choice([1, draw_factor(rng)])
    return replace(
        problem,
        sense="min" if factor * problem.sign > 0 else "max",
        objective=scaled(problem.objective, factor),
        goal=None if problem.goal is None else problem.goal * factor,
    )


@rewriting
def shuffle(rng, problem):
    problem = problem.with_sums(lambda terms: (tuple(rng.sample(terms, len(terms))), 0))
    constraints = rng.sample(problem.constraints, len(problem.constraints))
    return replace(problem, constraints=tuple(constraints))


def rewrite(rng, problem):
    """An equivalent problem, and for each variable the literal that stands for it there."""
    for function in rng.sample(REWRITINGS, rng.randint(1, 3)):
        problem = function(rng, problem)
    variables = range(1, problem.variables + 1)
    order = rng.choice([variables, rng.sample(variables, len(variables))])
    negated = rng.choice([0, 0.5])
    names = {old: -new if rng.random() < negated else new for old, new in enumerate(order, 1)}
    return problem.renamed(names), names
