"""The structures that problems are made of. Each function of `GENERATORS` adds one to a draft."""

from dataclasses import replace

from fuzz.draft import Draft
from fuzz.magnitudes import RADICES, draw_bits, draw_coefficients, draw_length
from fuzz.problem import Problem, scaled

GENERATORS = {}


def generator(function):
    GENERATORS[function.__name__] = function
    return function


def ones(literals):
    return [(1, (each,)) for each in literals]


def expansion(draft, length, factor=1):
    """A new integer variable in binary, times `factor`."""
    return [(factor << place, (bit,)) for place, bit in enumerate(draft.fresh(length))]


@generator
def clauses(draft):
    rng = draft.rng
    for _ in range(rng.randint(1, 4 * len(draft.shared))):
        literals = [rng.choice([each, -each]) for each in draft.literals(rng.randint(2, 4))]
        if not draft.planted.isdisjoint(literals):
            draft.add_clause(literals)


@generator
def cardinalities(draft):
    for _ in range(draft.rng.randint(1, 6)):
        draft.constrain(ones(draft.literals(draft.rng.randint(3, 12))))


@generator
def groups(draft):
    """At most one literal of each group, and weighted sums across the groups."""
    rng, literals, members = draft.rng, draft.literals(), []
    while literals:
        size = rng.randint(2, 6)
        group, literals = [-draft.true(abs(each)) for each in literals[:size]], literals[size:]
        exactly = rng.random() < 0.4
        if exactly or rng.random() < 0.7:
            group[0] = -group[0]
        if rng.random() < 0.2:
            for place, first in enumerate(group):
                for second in group[:place]:
                    draft.add_clause([-first, -second])
        else:
            draft.add(ones(group), "=" if exactly else "<=", 1)
        members += group
    for _ in range(rng.randint(1, 2)):
        draft.constrain(draft.weighted(members))
    draft.objective += scaled(draft.weighted(members), rng.choice([1, -1]))


@generator
def knapsacks(draft):
    """The profits are independent of the weights, or follow them closely."""
    rng, literals, bits = draft.rng, draft.literals(), draw_bits(draft.rng)
    relation, sign = rng.choice([("<=", -1), (">=", 1)])
    for _ in range(rng.choice([1, 1, 2, 3, 5])):
        weights = draft.weighted(literals, bits)
        draft.constrain(weights, relation)
    correlated = [(weight + rng.randint(0, 9), each) for weight, each in weights]
    draft.objective += scaled(rng.choice([correlated, draft.weighted(literals)]), sign)


@generator
def covering(draft):
    rng, bits = draft.rng, draft.rng.choice([1, draw_bits(draft.rng)])
    for _ in range(len(draft.shared)):
        draft.constrain(draft.weighted(list(map(abs, draft.literals(5))), bits), ">=")
    draft.objective += draft.weighted(rng.sample(draft.shared, len(draft.shared)))


@generator
def equalities(draft):
    bits = draw_bits(draft.rng)
    for _ in range(draft.rng.randint(1, 3)):
        draft.constrain(draft.weighted(draft.literals(), bits), "=")


@generator
def ranges(draft):
    terms = draft.weighted(draft.literals())
    draft.constrain(terms, ">=")
    draft.constrain(draft.rng.sample(terms, len(terms)), "<=")


@generator
def parities(draft):
    for _ in range(draft.rng.randint(1, 5)):
        draft.constrain(ones(draft.literals(4)) + expansion(draft, 1, -2), "=")


@generator
def slacks(draft):
    """An inequality as an equality, with a slack variable in binary."""
    bits = draw_bits(draft.rng)
    slack = expansion(draft, max(1, bits + draft.rng.randint(-2, 2)))
    draft.constrain(draft.weighted(draft.literals(), bits) + slack, "=")


@generator
def indicators(draft):
    """Sums that a large coefficient switches off."""
    rng = draft.rng
    for _ in range(rng.randint(1, 5)):
        switch, *literals = draft.literals(rng.randint(3, 7))
        terms = draft.weighted(literals, rng.randint(1, 8))
        draft.constrain(terms + draft.weighted([switch]), ">=")
        draft.objective += draft.weighted([switch], 6)


@generator
def products(draft):
    rng = draft.rng

    def polynomial():
        coefficients = draw_coefficients(rng, rng.randint(1, 8), draw_bits(rng))
        return [
            (rng.choice([each, -each]), (*draft.literals(rng.randint(1, 2)), *draft.literals(1)))
            for each in coefficients
        ]

    for _ in range(rng.randint(1, 3)):
        draft.constrain(polynomial())
    draft.objective += polynomial()


@generator
def expansions(draft):
    """A small integer program, its variables in binary."""
    rng, length = draft.rng, draw_length(draft.rng)
    numbers = [expansion(draft, length) for _ in range(rng.randint(1, 3 if length < 70 else 2))]

    def form():
        factors = [rng.choice([1, -1]) * rng.choice([1, 1, 2, 3, 7, 10]) for _ in numbers]
        return [term for pair in zip(numbers, factors, strict=True) for term in scaled(*pair)]

    for _ in range(rng.randint(1, 3)):
        draft.constrain(form() + draft.weighted(draft.literals(3), rng.choice([3, length])))
    draft.objective += form()


@generator
def limbs(draft):
    """A wide sum in two narrow ones: its quotients and its remainders by some radix."""
    rng, length, radix = draft.rng, draw_length(draft.rng), draft.rng.choice(RADICES)
    wide = expansion(draft, length) + draft.weighted(draft.literals(6), length)
    lift = rng.choice([0, radix - 1])  # rounds the quotients down or up
    quotients = [((weight + lift) // radix, each) for weight, each in wide]
    remainders = [((weight + lift) % radix - lift, each) for weight, each in wide]
    relation, sign = rng.choice([(">=", 1), ("<=", -1)])
    draft.constrain(quotients, relation)
    if rng.random() < 0.25:
        draft.constrain(remainders)
    else:
        draft.objective += scaled(remainders, sign)


def tie(draft):
    """Make the literals of each of a few classes equivalent, so that a wide problem is enumerable.

    Cycles of implications do that: two opposite ones would be joined into an equality at once.
    """
    rng = draft.rng
    classes = [[] for _ in range(rng.randint(1, 6))]
    for literal in map(draft.true, range(1, draft.variables + 1)):
        members = rng.choice(classes)
        if len(members) > 1:
            implied, implying = members if len(members) == 2 else rng.sample(members, 2)
            draft.add_clause([-implying, literal])
            draft.add_clause([-literal, implied])
        elif members:
            draft.add_clause([-members[0], literal])
        members.append(literal)


def spoiled(rng, constraint):
    """The planted assignment may no longer satisfy it."""
    step = rng.choice([1, abs(rng.choice(constraint.terms)[0])])
    return replace(constraint, bound=constraint.bound + rng.choice([step, -step]))


def softened(draft, count):
    """The first `count` constraints may turn soft, and each term of the objective does."""
    rng, constraints = draft.rng, list(draft.constraints)
    for place, weight in enumerate(draw_coefficients(rng, count, draw_bits(rng))):
        if rng.random() < 0.6:
            constraints[place] = replace(spoiled(rng, constraints[place]), weight=weight)
    for weight, literals in draft.objective[:20]:
        draft.add([(1, literals)], "=", int(weight < 0))
        constraints.append(replace(draft.constraints.pop(), weight=abs(weight) or 1))
    problem = Problem(draft.variables, tuple(constraints), "soft")
    top = max(1, problem.value(draft.planted) + rng.randint(0, 2))
    return replace(problem, top=rng.choice([None, top]))


def generate(rng, names=()):
    """A problem and its planted assignment, from the named generators or from all."""
    draft = Draft(rng, rng.choice([rng.randint(3, 10), rng.randint(3, 10), rng.randint(11, 36)]))
    for name in rng.choices(names or list(GENERATORS), k=rng.choice([1, 1, 2, 3])):
        GENERATORS[name](draft)
    if draft.constraints and rng.random() < 0.15:
        place = rng.randrange(len(draft.constraints))
        draft.constraints[place] = spoiled(rng, draft.constraints[place])
    count = len(draft.constraints)
    if draft.variables > 12 and rng.random() < (0.8 if draft.variables > 40 else 0.2):
        tie(draft)
    sense = rng.choices(["min", "max", "soft", None], [6, 2, 1, 1.5])[0]
    planted = frozenset(draft.planted)
    if sense == "soft":
        return softened(draft, count), planted
    terms = draft.objective or draft.weighted(draft.literals())
    objective = scaled(terms, -1 if sense == "max" else 1) if sense else ()
    return Problem(draft.variables, tuple(draft.constraints), sense, objective), planted
