"""Random problems whose meaning is known without a reader, written in random dialects."""

import operator
from dataclasses import dataclass
from itertools import product

RELATIONS = {
    ">=": operator.ge,
    "≥": operator.ge,
    "<=": operator.le,
    "≤": operator.le,
    "=": operator.eq,
    "==": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
    "≠": operator.ne,
}
NAMES = ("x1", "x2", "x7", "x01", "v3", "a", "on_duty", "y[1,-2]", "z_{3}^{4}", "größe", "min")
SCALES = (1, 1, 1, 2**31, 10**17, 2**62, 10**30)


@dataclass
class Generated:
    names: list
    keyword: str | None
    objective: list
    top: int | None
    constraints: list

    def solutions(self):
        """The objective value of each solution, which is the set of its true names."""
        found = {}
        for values in product((False, True), repeat=len(self.names)):
            true = frozenset(name for name, value in zip(self.names, values, strict=True) if value)
            broken = [
                weight
                for weight, terms, relation, bound in self.constraints
                if not RELATIONS[relation](total(terms, true), bound)
            ]
            if None not in broken and (self.top is None or sum(broken) < self.top):
                found[true] = sum(broken) + total(self.objective, true)
        return found


def total(terms, true):
    return sum(c for c, factors in terms if all((name in true) == sign for name, sign in factors))


def random_problem(rng):
    pool = rng.sample(NAMES, rng.randint(1, 4))
    scale = rng.choice(SCALES)

    def terms():
        return [
            (
                rng.randint(-5, 5) * rng.choice((1, scale)),
                [
                    (rng.choice(pool), rng.random() < 0.7)
                    for _ in range(rng.choice((1, 1, 1, 2, 3)))
                ],
            )
            for _ in range(rng.randint(0, 4))
        ]

    keyword = rng.choice((None, "min", "max", "soft"))
    objective = terms() if keyword in ("min", "max") else []
    top = rng.randint(0, 12) if keyword == "soft" and rng.random() < 0.6 else None
    constraints = []
    for _ in range(rng.randint(0, 3)):
        left = terms()
        weight = rng.randint(0, 5) if keyword == "soft" and rng.random() < 0.8 else None
        bound = sum(c for c, _ in left if rng.random() < 0.4) + rng.randint(-1, 1)
        constraints.append((weight, left, rng.choice(list(RELATIONS)), bound))
    sums = [objective, *(left for _, left, _, _ in constraints)]
    names = {name: None for terms in sums for _, factors in terms for name, _ in factors}
    return Generated(list(names), keyword, objective, top, constraints)


def written(problem, rng):
    def space():
        return rng.choice(("", " ", " ", " ", "\t", "  "))

    def sum_text(terms):
        text = ""
        for coefficient, factors in terms:
            text += "-" if coefficient < 0 else "+" if text or rng.random() < 0.7 else ""
            if abs(coefficient) != 1 or rng.random() < 0.5:
                text += space() + str(abs(coefficient)) + rng.choice((" ", " ", " ", "*", " * "))
            elif not text:
                text = "+"
            text += rng.choice(" *").join(name if sign else f"~{name}" for name, sign in factors)
            text += rng.choice((" ", " ", " ", " ", "\n", "\n* note >= 1 ;\n"))
        return text

    text = rng.choice(("* a comment\n", f"* #variable= {len(problem.names)} #constraint= 0\n"))
    if problem.keyword:
        text += rng.choice((str.lower, str.upper, str.title))(problem.keyword) + space() + ":"
        text += sum_text(problem.objective) if problem.top is None else f" {problem.top}"
        text += rng.choice((";\n", " ; ", "; * goal\n"))
    for number, (weight, left, relation, bound) in enumerate(problem.constraints):
        text += rng.choice(("", "", f"R{number}: ", f"@c{number} ")) if left else "empty: "
        text += "" if weight is None else f"[{space()}{weight}]{space()}"
        text += f"{sum_text(left)}{relation}{space()}{bound}"
        text += rng.choice((" ;\n", " ;\n", ";", "\n", " ;\n\n"))
    return text.replace("\n", rng.choice(("\n", "\n", "\r\n", "\r")))
