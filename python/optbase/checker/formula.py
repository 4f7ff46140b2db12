# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""The linear formula that a proof starts from, made from the statements (docs/checking.md)."""

import re

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.opb.integers import format_integer
from optbase.opb.notation import ClauseNotation

if not cython.compiled:
    from optbase.checker.constraint import Constraint
    from optbase.checker.sums import Sum
    from optbase.checker.tokens import Names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from optbase.problem.statements import Statements

_KEPT = {
    "3.0": re.compile(r"[A-Za-z_][A-Za-z0-9\[\]{}_^-]+"),
    "1.2": re.compile(r"[A-Za-z][A-Za-z0-9\[\]{}_^-]+"),
}
_NEGATED = {">=": "<", "<": ">=", "<=": ">", ">": "<=", "=": "!=", "!=": "="}


class Formula:
    """`constraints` has them by id, after a None. Variable v is named `spelled[v]`.

    The objective, which is minimised, is the left side of `objective` less its degree.
    """

    def __init__(self, statements: "Statements", version: str) -> None:
        self.version, self.names, self.sum = version, Names(), Sum()
        self.spelled = [""]
        self.constraints: list[Any] = [None]
        self.products: dict[frozenset[int], int] = {}
        self._name_variables(statements, version)
        costs = Sum()
        if (stated := statements.objective()) is not None:
            for literal, cost in zip(self._literals(stated[0]), stated[1], strict=True):
                costs.add_term(literal, -cost if statements.maximises else cost)
        notation = statements.notation
        are_clauses = isinstance(notation, ClauseNotation)
        is_veripb = isinstance(notation, ClauseNotation) and not notation.has_header
        for row in range(len(statements)):
            terms, coefficients, relation, bound, weight, _ = statements.statement(row)
            if is_veripb and version == "3.0" and weight is not None and statements.soft:
                self._add_soft_clause(self._literals(terms), weight, row, costs)
                continue
            if are_clauses and len(set(terms)) < len(terms):
                terms = list(dict.fromkeys(terms))
                coefficients = [1] * len(terms)
            if weight is None:
                self._add(self._literals(terms), coefficients, relation, bound, row, 0)
            elif not statements.soft:
                continue
            elif (coefficients, relation, bound) == ([1], ">=", 1) and isinstance(terms[0], int):
                costs.add_term(self._literals(terms)[0] ^ 1, weight)
            else:
                literals, guard = self._literals(terms), self._fresh("b", row + 1)
                costs.add_term(guard ^ 1, weight)
                if weight < 0:
                    relation, guard = _NEGATED[relation], guard ^ 1
                self._add(literals, coefficients, relation, bound, row, guard)
        self.objective = costs.take() if statements.has_objective else None
        if statements.top_cost is not None:
            self.constraints.append(self.at_least(statements.top_cost).negation())
        for factors, product in self.products.items():
            literals, count = sorted(factors), len(factors)
            self._add([product ^ 1, *literals], [count] + [1] * count, ">=", count, 0, 0)
            literals = [product, *[literal ^ 1 for literal in literals]]
            self._add(literals, [1] * (count + 1), ">=", 1, 0, 0)

    def _name_variables(self, statements: "Statements", version: str) -> int:
        given = [statements.name(v) for v in range(1, statements.used_variables + 1)]
        kept = list(map(bool, map(_KEPT[version].fullmatch, given)))
        self.prefix = "_" if version == "3.0" else "z_"
        for name, is_kept in zip(given, kept, strict=True):
            while is_kept and name.startswith(self.prefix):
                self.prefix += "_"
        for name, is_kept in zip(given, kept, strict=True):
            self._define(name if is_kept else f"{self.prefix}v{len(self.spelled)}")
        return 0

    def _define(self, name: str) -> int:
        variable = self.names.define(name.encode())
        if variable != len(self.spelled):
            raise ValueError(f"two variables are named {name}")
        self.spelled.append(name)
        return 2 * variable

    def _fresh(self, letter: str, number: int) -> int:
        return self._define(f"{self.prefix}{letter}{number}")

    def _literals(self, terms: "list[Any]") -> list[int]:
        literals = []
        for term in terms:
            if isinstance(term, tuple):
                factors = frozenset(self._literals(list(term)))
                if factors not in self.products:
                    self.products[factors] = self._fresh("p", len(self.products) + 1)
                literals.append(self.products[factors])
            else:
                dimacs = term
                literals.append(2 * dimacs if dimacs > 0 else 1 - 2 * dimacs)
        return literals

    def _add_soft_clause(self, literals: list[int], weight: int, row: int, costs: "Sum") -> int:
        """As VeriPB 3 loads it, which counts the literals before it drops the repeated ones."""
        if not literals:
            return costs.add_degree(-weight)
        if len(literals) == 1:
            return costs.add_term(literals[0] ^ 1, weight)
        violated = self._fresh("b", row + 1) ^ 1
        clause = [*dict.fromkeys(literals), violated]
        self.constraints.append(self._at_least(clause, [1] * len(clause), 1))
        return costs.add_term(violated, weight)

    def _add(
        self, literals: list[int], weights: list[int], relation: str, bound: int, row: int, on: int
    ) -> int:
        """The forms of a statement, under the guard `on` unless that is 0."""
        side = self._fresh("n", row + 1) if relation == "!=" else 0
        if relation not in ("<=", "<"):
            form = self._at_least(literals, weights, bound + (relation in (">", "!=")))
            self.constraints.append(self._guarded(on, self._guarded(side, form)))
        if relation not in (">=", ">"):
            form = self._at_least(literals, weights, bound + (relation in ("<=", "="))).negation()
            self.constraints.append(self._guarded(on, self._guarded(side and side ^ 1, form)))
        return 0

    def _at_least(self, literals: list[int], weights: list[int], bound: int) -> "Constraint":
        for place in range(len(literals)):
            self.sum.add_term(literals[place], weights[place])
        self.sum.add_degree(bound)
        return self.sum.take()

    def _guarded(self, guard: int, constraint: "Constraint") -> "Constraint":
        if not guard:
            return constraint
        self.sum.add(constraint, 1, None)
        self.sum.add_term(guard ^ 1, max(constraint.degree, 0))
        return self.sum.take()

    def at_least(self, value: int) -> "Constraint":
        """The constraint that the objective is."""
        if self.objective is not None:
            self.sum.add(self.objective, 1, None)
        self.sum.add_degree(value)
        return self.sum.take()

    def lines(self) -> "Iterator[str]":
        """As plain OPB."""
        yield f"* #variable= {len(self.spelled) - 1} #constraint= {len(self.constraints) - 1}\n"
        if self.objective is not None:
            yield f"min: {self._objective_text()};\n"
        for constraint in self.constraints[1:]:
            left = self._text(constraint.terms().items())
            yield f"{left}>= {format_integer(constraint.degree)} ;\n"

    def _objective_text(self) -> str:
        """OPB has no constants, so the objective's stands on both literals of a variable.

        A formula without variables gets one for that.
        Format 1.2 never names a value, and its public checker takes no negation there.
        """
        assert self.objective is not None
        constant, terms = -self.objective.degree, []
        for literal, weight in self.objective.terms().items():
            if literal & 1:
                literal, weight, constant = literal ^ 1, -weight, constant + weight
            terms.append((literal, weight))
        if constant and self.version == "3.0":
            literal, weight = terms.pop() if terms else (2, 0)
            terms += [(literal, weight + constant), (literal ^ 1, constant)]
        return self._text(terms)

    def _text(self, terms: "Any") -> str:
        words = []
        for literal, weight in terms:
            name = self.spelled[literal >> 1] if len(self.spelled) > 1 else f"{self.prefix}v1"
            words.append(f"{format_integer(weight, True)} {'~' if literal & 1 else ''}{name} ")
        return "".join(words)
