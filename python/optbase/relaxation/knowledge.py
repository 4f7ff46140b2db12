"""What is known of a problem so far. Every relaxation reads it and adds to it.

A solution is *wanted* if its value is below the cutoff. Bounds and fixed literals speak of wanted
solutions only; the cutoff only falls, so they stay true.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterable, Sequence
    from typing import TypeAlias, TypeVar

    Result = TypeVar("Result")
    Steps: TypeAlias = Generator[int, None, Result]  # yields the work done since the last yield
    Terms: TypeAlias = tuple[Sequence[int], Sequence[int]]
    Row: TypeAlias = tuple[Sequence[int], Sequence[int], int | None, int | None]


class TooLargeError(Exception):
    """A relaxation would pass its limit of memory or work, and gives up."""


class Knowledge:
    def __init__(self, variables: int, rows: Sequence[Row], objective: Terms) -> None:
        self.variables = variables
        self.rows = rows
        self.objective = objective
        self.cutoff = sum(objective[1]) + 1
        self.lower_bound = 0
        self.true: set[int] = set()
        self.best: list[bool] | None = None  # the last solution kept, indexed by literal
        self.work = 0  # of checking solutions, not yet reported
        # News for the caller, who clears it.
        self.solution: list[bool] | None = None
        self.fixed: list[int] = []
        self.hint: list[int] = []

    @property
    def exhausted(self) -> bool:
        return self.lower_bound >= self.cutoff

    def exhaust(self) -> None:
        """Record that no solution is wanted."""
        self.raise_bound(self.cutoff)

    def raise_bound(self, bound: int) -> None:
        self.lower_bound = max(self.lower_bound, bound)

    def fix(self, literal: int) -> None:
        """Record that `literal` holds in every wanted solution."""
        if -literal in self.true:
            self.exhaust()
        elif literal not in self.true:
            self.true.add(literal)
            self.fixed.append(literal)

    def offer(self, literals: Iterable[int]) -> bool:
        """Keep an assignment if it is a wanted solution of the rows as they were given.

        A variable that `literals` leaves out takes its fixed value, or else its cheaper one.
        """
        # Indexed by literal: the negative ones count from the end.
        holds = [False] * (self.variables + 1) + [True] * self.variables
        for group in ([-literal for literal in self.objective[0]], self.true, literals):
            for literal in group:
                holds[literal], holds[-literal] = True, False
        self.work += 15 * self.variables

        def total(terms: Sequence[int], weights: Sequence[int]) -> int:
            self.work += 100 + 4 * len(terms)
            return sum([w for literal, w in zip(terms, weights, strict=True) if holds[literal]])

        value = total(*self.objective)
        if value >= self.cutoff:
            return False
        for terms, weights, lower, upper in self.rows:
            activity = total(terms, weights)
            if (lower is not None and activity < lower) or (upper is not None and activity > upper):
                return False
        self.solution = holds[1 : self.variables + 1]
        self.best, self.cutoff = holds, value
        return True
