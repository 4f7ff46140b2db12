"""What the tests of the encoder compare it with: enumeration and plain unit propagation."""

import itertools

from optbase.base import optimal_base


def assignments(variables):
    """Every full assignment of 1 to `variables`, as a list of true literals."""
    return map(list, itertools.product(*[(v, -v) for v in range(1, variables + 1)]))


def value(literals, weights, true):
    return sum(weight for literal, weight in zip(literals, weights, strict=True) if literal in true)


def propagation_fails(clauses, true):
    """Whether unit propagation from the literals `true` reaches a conflict."""
    true = set(true)
    while True:
        known = len(true)
        for clause in clauses:
            free = {literal for literal in clause if -literal not in true}
            if not free:
                return True
            if len(free) == 1:
                true |= free
        if len(true) == known:
            return False


def random_sum(rng, variables):
    """Literals and weights, at times with repeats, zeros, negative and huge weights."""
    count = rng.randint(1, variables)
    chosen = rng.sample(range(1, variables + 1), rng.choice([count, variables, variables]))
    chosen += rng.choices(chosen, k=rng.choice([0, 0, 0, 2]))
    largest = rng.choice([1, 3, 7, 20, 60, 300])
    smallest = rng.choice([0, 1, largest // 2, -largest])
    literals = [rng.choice([1, -1]) * variable for variable in chosen]
    return literals, [rng.randint(smallest, largest) for _ in literals]


def random_bound(rng, weights):
    least, greatest = sum(w for w in weights if w < 0), sum(w for w in weights if w > 0)
    return round(rng.triangular(least - 2, greatest + 2))


def random_base(rng):
    """Any base, the empty one and composite radices included, or None for the search's."""
    if rng.random() < 0.2:
        return None
    return rng.choices([2, 2, 2, 3, 3, 4, 5, 6, 7, 10, 12, 37], k=rng.randint(0, 7))


def searched(coefficients, price):
    return optimal_base(coefficients, price).base
