"""Three rules for choosing a base, each applied to a question.

The paper prices the coefficients as they are typed. The encoder simplifies a constraint first, and
a base for the typed coefficients may not suit those that are left. So each rule is applied to
both, as the solver would apply it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from optbase.base import Price, Sorter, base_cost, binary_base, optimal_base, sorters
from optbase.encoding import Clauses, Encoder, Encoding, Plan, TooLargeError, encode
from optbase.encoding.threshold import positive_terms
from optbase.web.constraint import TypedConstraint
from optbase.web.limits import MAX_CLAUSES, MAX_SORTER_INPUTS
from optbase.web.question import Question

RULES = ("optimal", "primes", "binary")

_STOCK_MAX_RADIX = 17


class Summands(NamedTuple):
    """Positive coefficients in rising order, and the cost `clauses` for their sum."""

    coefficients: list[int]
    price: Clauses


class Choice(NamedTuple):
    """`proved` is false if the budget ended the search."""

    base: tuple[int, ...]
    cost: int
    proved: bool


@dataclass
class Contender:
    """What one of RULES makes of a question. Each part is worked out when first read."""

    question: Question
    rule: str

    @cached_property
    def typed(self) -> Summands:
        return _typed(self.question.constraint)

    @cached_property
    def simplified(self) -> Summands | None:
        """What the encoder needs a base for, if anything; of an equality, the first side."""
        asked: list[Summands] = []

        def record(coefficients: list[int], price: Clauses) -> tuple[int, ...]:
            asked.append(Summands(coefficients, price))
            return binary_base(coefficients)

        _plan(self.question.constraint, record)
        return asked[0] if asked else None

    @cached_property
    def choice(self) -> Choice:
        """The base for the typed coefficients."""
        return self._choose(self.typed)

    @property
    def tared_bound(self) -> int:
        """The bound whose tare enters the sorters. The paper's costs know none."""
        return self.typed.price.bound if self.question.cost == "clauses" else 0

    @cached_property
    def sorters(self) -> list[Sorter]:
        return sorters(self.typed.coefficients, self.choice.base, self.tared_bound)

    @cached_property
    def encoded_base(self) -> tuple[int, ...]:
        """The base for the simplified coefficients."""
        if self.simplified is None:
            return ()
        if self.simplified.coefficients == self.typed.coefficients:
            return self.choice.base
        return self._choose(self.simplified).base

    def encode(self) -> Encoding:
        """Raises TooLargeError, before building anything, if that would take long."""
        typed, base = self.question.constraint, self.encoded_base
        plan = _plan(typed, lambda coefficients, price: base)
        if plan.inputs > MAX_SORTER_INPUTS:
            raise TooLargeError(f"{plan.inputs:,} sorter inputs, over {MAX_SORTER_INPUTS:,}")
        if plan.clauses > MAX_CLAUSES:
            raise TooLargeError(f"an estimated {plan.clauses:,} clauses, over {MAX_CLAUSES:,}")
        return encode(
            typed.literals, typed.weights, typed.relation, typed.bound, len(typed.names), base=base
        )

    def _choose(self, summands: Summands) -> Choice:
        question, coefficients = self.question, summands.coefficients
        cost: str | Price = summands.price if question.cost == "clauses" else question.cost
        if self.rule == "binary":
            base = binary_base(coefficients)
            return Choice(base, base_cost(coefficients, base, cost), True)
        stock = self.rule == "primes"
        found = optimal_base(
            coefficients,
            cost,
            max_radix=_STOCK_MAX_RADIX if stock else question.max_radix,
            primes_only=stock or question.primes_only,
            budget=question.budget,
        )
        return Choice(found.base, found.cost, found.optimal)


def _typed(constraint: TypedConstraint) -> Summands:
    terms, constant = positive_terms(constraint.literals, constraint.weights)
    coefficients = [weight for weight, _ in terms]
    total = sum(coefficients)
    bound = constraint.bound - constant + (constraint.relation != ">=")
    return Summands(coefficients, Clauses(coefficients, min(max(bound, 1), total)))


def _plan(
    constraint: TypedConstraint, choose_base: Callable[[list[int], Clauses], tuple[int, ...]]
) -> Plan:
    encoder = Encoder(len(constraint.names), choose_base)
    return encoder.plan(constraint.literals, constraint.weights, *constraint.ends)
