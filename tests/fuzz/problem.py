"""Problems, what an assignment makes of them, and their text.

A term is (coefficient, literals): the product of DIMACS literals. An assignment is the frozenset
of its true literals, one for each variable.
"""

import operator
from dataclasses import dataclass, replace

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
    "!=": operator.ne,
}


def total(terms, assignment):
    return sum(coefficient for coefficient, literals in terms if assignment.issuperset(literals))


def scaled(terms, factor):
    return tuple((coefficient * factor, literals) for coefficient, literals in terms)


def renamed(literals, names):
    """`names` gives a literal for each variable that stays."""
    kept = (each for each in literals if abs(each) in names)
    return type(literals)(names[each] if each > 0 else -names[-each] for each in kept)


def terms_text(terms):
    return "".join(
        f"{coefficient:+} " + "".join(f"{'~' * (each < 0)}x{abs(each)} " for each in literals)
        for coefficient, literals in terms
    )


def model_text(assignment):
    return " ".join(f"{'-' * (each < 0)}x{abs(each)}" for each in sorted(assignment, key=abs))


@dataclass(frozen=True)
class Constraint:
    terms: tuple
    relation: str
    bound: int
    weight: int | None = None  # of a soft constraint

    def holds(self, assignment):
        return RELATIONS[self.relation](total(self.terms, assignment), self.bound)

    def text(self):
        weight = "" if self.weight is None else f"[{self.weight}] "
        return f"{weight}{terms_text(self.terms)}{self.relation} {self.bound} ;"


@dataclass(frozen=True)
class Problem:
    variables: int
    constraints: tuple
    sense: str | None = None  # "min", "max" or "soft"
    objective: tuple = ()
    top: int | None = None  # the violated soft constraints must weigh less
    goal: int | None = None  # the worst value that a solution may have; no part of the text

    @property
    def sign(self):
        """A value times this is a cost: less is better."""
        return -1 if self.sense == "max" else 1

    def value(self, assignment):
        soft = (each for each in self.constraints if each.weight is not None)
        violated = sum(each.weight for each in soft if not each.holds(assignment))
        return total(self.objective, assignment) + violated

    def cost(self, assignment):
        return self.sign * self.value(assignment)

    def within_limits(self, assignment):
        if self.top is not None and self.value(assignment) >= self.top:
            return False
        return self.goal is None or self.cost(assignment) <= self.sign * self.goal

    def is_solution(self, assignment):
        hard = (each for each in self.constraints if each.weight is None)
        return all(each.holds(assignment) for each in hard) and self.within_limits(assignment)

    def with_sums(self, change):
        """`change` takes the terms of a sum and returns (terms, c), which sum to c less."""
        constraints = []
        for constraint in self.constraints:
            terms, constant = change(constraint.terms)
            constraints.append(replace(constraint, terms=terms, bound=constraint.bound - constant))
        objective, constant = change(self.objective)
        goal = None if self.goal is None else self.goal - constant
        return replace(self, constraints=tuple(constraints), objective=objective, goal=goal)

    def renamed(self, names):
        """A variable that `names` leaves out must not occur."""

        def rename(terms):
            return tuple((weight, renamed(literals, names)) for weight, literals in terms), 0

        return replace(self.with_sums(rename), variables=len(names))

    def text(self, comments=()):
        lines = [f"* #variable= {self.variables} #constraint= {len(self.constraints)}"]
        lines += [f"* {comment}" for comment in comments]
        if self.sense == "soft":
            lines.append("soft: ;" if self.top is None else f"soft: {self.top} ;")
        elif self.sense:
            lines.append(f"{self.sense}: {terms_text(self.objective)};")
        return "\n".join([*lines, *(each.text() for each in self.constraints), ""])
