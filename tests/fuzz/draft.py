"""A problem under construction, built around a planted assignment."""

from fuzz.magnitudes import draw_bits, draw_coefficients
from fuzz.problem import Constraint, total


class Draft:
    """`shared` are the variables that every generator may use. `objective` is minimised."""

    def __init__(self, rng, size):
        self.rng = rng
        self.planted = set()
        self.constraints = []
        self.objective = []
        self.shared = self.fresh(size)

    @property
    def variables(self):
        return len(self.planted)

    def fresh(self, count):
        new = list(range(self.variables + 1, self.variables + count + 1))
        density = self.rng.choice([0.1, 0.5, 0.5, 0.9])
        self.planted.update(each if self.rng.random() < density else -each for each in new)
        return new

    def true(self, variable):
        """The variable's literal in the planted assignment."""
        return variable if variable in self.planted else -variable

    def literals(self, count=None):
        """Of different shared variables; unless `count` is given, of half of them or more."""
        rng, size = self.rng, len(self.shared)
        chosen = rng.sample(self.shared, min(size, count or rng.randint(size // 2 + 1, size)))
        negated = rng.choice([0, 0, 0.5])
        return [-each if rng.random() < negated else each for each in chosen]

    def weighted(self, literals, bits=None):
        coefficients = draw_coefficients(self.rng, len(literals), bits or draw_bits(self.rng))
        return [(weight, (each,)) for weight, each in zip(coefficients, literals, strict=True)]

    def add(self, terms, relation, bound):
        self.constraints.append(Constraint(tuple(terms), relation, bound))

    def add_clause(self, literals):
        self.add([(1, (each,)) for each in literals], ">=", 1)

    def constrain(self, terms, relation=None):
        """Bound a sum so that the planted assignment satisfies it, often only just."""
        rng = self.rng
        relation = relation or rng.choices([">=", "<=", "=", ">", "<", "!="], [6, 6, 2, 1, 1, 1])[0]
        slack = rng.choice([0, 0, 1, rng.randint(0, abs(rng.choice(terms)[0]))])
        offsets = {">=": -slack, "<=": slack, "=": 0, ">": -slack - 1, "<": slack + 1, "!=": 1}
        self.add(terms, relation, total(terms, self.planted) + offsets[relation])
