"""The form's fields, checked and turned into a question."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from optbase.costs import COSTS
from optbase.web.constraint import TypedConstraint, read_constraint
from optbase.web.limits import MAX_BUDGET

FIELDS = ("input", "cost", "max_radix", "primes_only", "budget")
DEFAULT_COST = "sum_carry"


@dataclass(frozen=True)
class Question:
    constraint: TypedConstraint
    cost: str
    max_radix: int | None
    primes_only: bool
    budget: int


class FormError(ValueError):
    """`messages` holds what is wrong, by field."""

    def __init__(self, messages: dict[str, str]) -> None:
        super().__init__(messages)
        self.messages = messages


def read_question(form: Mapping[str, str]) -> Question:
    """A field that is missing or blank has its default. Raises FormError."""
    messages: dict[str, str] = {}

    def number(field: str, least: int, most: int | None = None) -> int | None:
        text = form.get(field, "").strip()
        if re.fullmatch(r"[0-9]{1,99}|[0-9]{1,3}(,[0-9]{3}){1,32}", text):
            value = int(text.replace(",", ""))
            if least <= value <= (most or value):
                return value
        if text:
            end = f"to {most:,}" if most else "up"
            messages[field] = f"expected a whole number from {least} {end}"
        return None

    try:
        constraint = read_constraint(form.get("input", ""))
    except ValueError as error:
        messages["input"] = str(error)
    cost = form.get("cost") or DEFAULT_COST
    if cost not in COSTS:  # Names only: FILE.py:CLASS would let a visitor run a file.
        messages["cost"] = f"unknown cost: choose from {', '.join(COSTS)}"
    max_radix = number("max_radix", 2)
    primes_only = form.get("primes_only", "")
    if primes_only not in ("", "on"):
        messages["primes_only"] = 'expected "on" or nothing'
    budget = number("budget", 1, MAX_BUDGET) or MAX_BUDGET
    if messages:
        raise FormError(messages)
    return Question(constraint, cost, max_radix, bool(primes_only), budget)
