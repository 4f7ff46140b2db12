"""The corpus as decision problems: each objective is bounded at its optimum, and just below."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from halves import HALVES

import optbase
from optbase.compare.instances import read_answers
from optbase.opb.reader import read_statements
from optbase.problem.linearise import linearise

SECONDS_FOR_AN_OPTIMUM = 3


class Row(NamedTuple):
    """Its weights are positive, and its relation is `<=`, `>=` or `=`."""

    literals: list[int]
    weights: list[int]
    relation: str
    bound: int

    def is_clause(self) -> bool:
        return self.relation == ">=" and 0 < self.bound <= min(self.weights, default=1)

    def holds(self, true: set[int]) -> bool:
        terms = zip(self.literals, self.weights, strict=True)
        excess = sum(weight for literal, weight in terms if literal in true) - self.bound
        return {"<=": excess <= 0, ">=": excess >= 0, "=": excess == 0}[self.relation]


@dataclass(frozen=True)
class Bounded:
    """`satisfiable` is None where the answer is not known."""

    instance: str
    goal: str
    half: str
    variables: int
    rows: list[Row]
    satisfiable: bool | None

    @property
    def name(self) -> str:
        return f"{self.instance} {self.goal}".strip()

    @property
    def family(self) -> str:
        return self.instance.partition("/")[0]

    def shuffled(self, seed: int) -> "Bounded":
        """With other variable numbers, and the constraints in another order. Seed 0 changes none.

        Terms keep their order, which is part of what a modeller gives an encoder.
        """
        if not seed:
            return self
        rng = random.Random(seed)
        names = [0, *rng.sample(range(1, self.variables + 1), self.variables)]
        rows = [
            row._replace(literals=[names[x] if x > 0 else -names[-x] for x in row.literals])
            for row in rng.sample(self.rows, len(self.rows))
        ]
        return replace(self, rows=rows)

    def text(self) -> str:
        """In the OPB that stock reads."""
        lines = [f"* #variable= {self.variables} #constraint= {len(self.rows)}"]
        for literals, weights, relation, bound in self.rows:
            terms = list(zip(literals, weights, strict=True))
            left = " ".join(f"{w if x > 0 else -w:+} x{abs(x)}" for x, w in terms)
            right = bound - sum(w for x, w in terms if x < 0)
            lines.append(f"{left or '+0 x1'} {relation} {right} ;")
        return "\n".join(lines) + "\n"


def rows_of(
    literals: list[int], weights: list[int], lower: int | None, upper: int | None
) -> Iterator[Row]:
    terms = [(x if w > 0 else -x, abs(w)) for x, w in zip(literals, weights, strict=True) if w]
    least = sum(weight for weight in weights if weight < 0)
    for relation, bound in [("=", lower)] if lower == upper else [(">=", lower), ("<=", upper)]:
        if bound is not None and (relation != ">=" or bound > least):
            yield Row([x for x, _ in terms], [w for _, w in terms], relation, bound - least)


def bounded_problems(corpus: Path) -> Iterator[Bounded]:
    """The instances go to the two halves in turn. One whose optimum is out of reach is left out."""
    answers = read_answers(corpus / "index.tsv")
    for index, path in enumerate(sorted(corpus.glob("instances/*/*"))):
        statements = read_statements(path)
        problem = linearise(statements)
        store = problem.constraints
        rows = [row for at in range(len(store)) for row in rows_of(*store.row(at))]
        instance, answer = f"{path.parent.name}/{path.name}", answers.get(str(path.resolve()))
        whole = Bounded(instance, "", HALVES[index % 2], problem.variables, rows, None)
        if answer in ("SAT", "UNSAT") or not statements.has_objective:
            yield replace(whole, satisfiable=answer == "SAT" if answer else None)
            continue
        if not answer:
            result = optbase.solve(path, SECONDS_FOR_AN_OPTIMUM)
            answer = str(result.objective) if result.status == "OPTIMUM" else None
        if answer:
            optimum = (-1 if statements.maximises else 1) * int(answer) - problem.offset
            for goal, upper in (("at", optimum), ("below", optimum - 1)):
                bounded = [*rows, *rows_of(*problem.objective, None, upper)]
                yield replace(whole, goal=goal, rows=bounded, satisfiable=goal == "at")
