"""Cutting planes and unit propagation in the plainest way, on DIMACS literals."""

from typing import NamedTuple


def spelled(literal):
    return f"{'~' * (literal < 0)}x{abs(literal)}"


class Row(NamedTuple):
    """`terms` has a positive coefficient for each of its literals."""

    terms: dict
    degree: int

    @classmethod
    def of(cls, terms, degree):
        """From any pairs of a literal and a coefficient."""
        weights = {}
        for literal, weight in terms:
            weights[abs(literal)] = weights.get(abs(literal), 0) + weight * (literal > 0 or -1)
            degree -= weight * (literal < 0)
        degree -= sum(weight for weight in weights.values() if weight < 0)
        return cls({v if w > 0 else -v: abs(w) for v, w in weights.items() if w}, degree)

    def plus(self, other):
        return Row.of([*self.terms.items(), *other.terms.items()], self.degree + other.degree)

    def scaled(self, change):
        return Row({each: change(w) for each, w in self.terms.items()}, change(self.degree))

    def saturated(self):
        return Row.of(
            [(x, min(w, max(self.degree, 0))) for x, w in self.terms.items()], self.degree
        )

    def weakened(self, variable):
        kept = {each: w for each, w in self.terms.items() if abs(each) != variable}
        return Row(kept, self.degree - sum(self.terms.values()) + sum(kept.values()))

    def negated(self):
        return Row.of([(each, -w) for each, w in self.terms.items()], 1 - self.degree)

    def guarded(self, literal):
        return Row.of([*self.terms.items(), (-literal, max(self.degree, 0))], self.degree)

    def __str__(self):
        return "".join(f"{w} {spelled(x)} " for x, w in self.terms.items()) + f">= {self.degree}"


def clause(literals):
    return Row(dict.fromkeys(literals, 1), 1)


def propagate(rows, true=()):
    """The literals that unit propagation makes true, or None after a conflict."""
    true, size = set(true), -1
    while size < len(true):
        size = len(true)
        for terms, degree in rows:
            slack = sum(w for each, w in terms.items() if -each not in true) - degree
            if slack < 0:
                return None
            true.update([each for each, w in terms.items() if w > slack and -each not in true])
    return true


def draw_number(rng, bits):
    """Often next to a power of two, where an overflow would show."""
    if rng.random() < 0.5:
        return rng.randint(1, 1 << bits)
    return max(1, (1 << rng.randint(max(bits - 3, 0), bits)) + rng.randint(-1, 1))


def draw_row(rng, variables, bits=2):
    chosen = rng.sample(range(1, variables + 1), min(variables, rng.choice([1, 2, 2, 3, 3, 4, 6])))
    literals = [rng.choice([each, -each]) for each in chosen]
    if rng.random() < 0.5:
        return clause(literals)
    terms = {each: draw_number(rng, bits) for each in literals}
    return Row(terms, rng.randint(0, sum(terms.values()) * 2 // 3))


def draw_derivation(rng, rows, variables, widths, depth):
    """Reverse Polish notation on the rows, which are by id, and its result."""
    if depth == 0:
        if not rows or rng.random() < 0.2:
            literal = rng.choice([1, -1]) * rng.randint(1, variables)
            return spelled(literal), Row({literal: 1}, 0)
        number = rng.choice(list(rows))
        return str(number), rows[number]
    text, row = draw_derivation(rng, rows, variables, widths, depth - 1)
    number, variable = draw_number(rng, rng.choice(widths)), rng.randint(1, variables)
    match rng.choice("+++**dsw"):
        case "+":
            more, other = draw_derivation(rng, rows, variables, widths, rng.randrange(depth))
            return rng.choice([f"{text} {more} +", f"{more} {text} +"]), row.plus(other)
        case "*":
            return f"{text} {number} *", row.scaled(lambda each: each * number)
        case "d":
            return f"{text} {number} d", row.scaled(lambda each: -(-each // number))
        case "s":
            return f"{text} s", row.saturated()
    return f"{text} x{variable} w", row.weakened(variable)
