"""Small seeded problems whose answers come from trying every assignment."""

import itertools
import operator
import random

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}


def total(terms, model):
    return sum(
        weight
        for weight, literals in terms
        if all(model[abs(literal) - 1] == (literal > 0) for literal in literals)
    )


def text_of(terms):
    return " ".join(
        f"{weight:+} " + " ".join(f"~x{-lit}" if lit < 0 else f"x{lit}" for lit in literals)
        for weight, literals in terms
    )


class SmallProblem:
    """With `plain`, only what MiniSat+ 1.0 reads. Coefficients stay below `largest`."""

    def __init__(self, seed, largest=1000, plain=False):
        self._random = rng = random.Random(seed)
        self._largest, self._plain = largest, plain
        self.size = rng.randint(4, 9)
        self.sense = rng.choice(["min", "min", None] if plain else ["min", "min", "max", None])
        self.objective = self._terms(self.size) if self.sense else []
        planted = [rng.random() < 0.5 for _ in range(self.size)]
        self.constraints = [self._constraint(planted) for _ in range(rng.randint(1, 5))]
        self.models = {
            model
            for model in itertools.product([False, True], repeat=self.size)
            if all(RELATIONS[r](total(terms, model), k) for terms, r, k in self.constraints)
        }
        self.values = sorted(map(self.value, self.models), reverse=self.sense == "max")

    def value(self, model):
        return total(self.objective, model)

    def models_within(self, goal):
        sign = -1 if self.sense == "max" else 1
        return {model for model in self.models if sign * self.value(model) <= sign * goal}

    @property
    def text(self):
        lines = [f"* #variable= {self.size} #constraint= {len(self.constraints)}"]
        if self.sense:
            lines.append(f"{self.sense}: {text_of(self.objective)} ;")
        lines += [f"{text_of(terms)} {r} {k} ;" for terms, r, k in self.constraints]
        return "\n".join(lines) + "\n"

    def _terms(self, count):
        rng = self._random
        largest = rng.choice([1, 4, 30, self._largest, self._largest])
        terms = []
        for variable in rng.sample(range(1, self.size + 1), count):
            literals = [variable]
            if not self._plain:
                if rng.random() < 0.1:
                    literals.append(rng.randint(1, self.size))
                literals = [literal * rng.choice([1, 1, -1]) for literal in literals]
            terms.append((rng.randint(1, largest) * rng.choice([1, 1, -1]), literals))
        return terms

    def _constraint(self, planted):
        """Mostly one that the planted assignment just meets."""
        rng = self._random
        terms = self._terms(rng.randint(2, self.size))
        if rng.random() < 0.2:
            group = [(1, literals) for _, literals in terms]
            return group, rng.choice(["<=", "="]), 1
        relation = rng.choice([">=", ">=", "<=", "=", *([] if self._plain else [">", "<", "!="])])
        shift = {">": -1, "<": 1, "!=": 1}.get(relation, 0) + (rng.random() < 0.1)
        return terms, relation, total(terms, planted) + shift


def hard_problem(size=60, seed=0):
    """Easy to satisfy, and far too hard to solve to optimality: many sparse knapsacks."""
    rng = random.Random(seed)
    lines = ["min: " + " ".join(f"-{rng.randint(1, 9)} x{i + 1}" for i in range(size * 5)) + " ;"]
    for _ in range(size):
        weights = [rng.randint(1, 99) for _ in range(size)]
        chosen = rng.sample(range(size * 5), size)
        left = " ".join(f"+{weight} x{i + 1}" for weight, i in zip(weights, chosen, strict=True))
        lines.append(f"{left} <= {sum(weights) // 2} ;")
    return "\n".join(lines) + "\n"


def random_clauses(variables=600):
    """So many of three literals that they have no model, and far too hard to refute."""
    rng = random.Random(0)
    triples = (rng.sample(range(1, variables + 1), 3) for _ in range(6 * variables))
    return [[rng.choice((v, -v)) for v in triple] for triple in triples]


def hard_refutation():
    terms = ([(1, [literal]) for literal in clause] for clause in random_clauses())
    return "".join(f"{text_of(each)} >= 1 ;\n" for each in terms)
