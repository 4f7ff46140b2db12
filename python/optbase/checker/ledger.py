"""Solutions, the core set, and what a proof may conclude from them.

The invariant of a proof: for each solution of the formula whose value is below `cutoff`, the
database has a solution that is no worse. Every rule keeps it, deletion too. Solutions are checked
against the formula as it was, so a deletion cannot let a false one in.
"""

from typing import NamedTuple

from optbase.checker.constraint import Constraint
from optbase.checker.database import Database
from optbase.checker.errors import StepError
from optbase.checker.formula import Formula
from optbase.checker.phrases import Phrases
from optbase.checker.sums import Sum
from optbase.checker.tokens import Tokens
from optbase.opb.integers import format_integer


class Conclusion(NamedTuple):
    """What a proof establishes. A field is None where it shows nothing.

    The bounds are on the least value of the formula's objective, which is negated for `max:`.
    """

    satisfiable: bool | None = None
    lower: int | None = None
    upper: int | None = None

    @property
    def unsatisfiable(self) -> bool:
        return self.satisfiable is False


class Ledger:
    def __init__(self, formula: Formula, database: Database) -> None:
        self.formula, self.database = formula, database
        self.core = set(range(1, len(formula.constraints)))
        self._goal = formula.objective or Sum().take()
        self._best: int | None = None  # the least value of a solution; 0 without an objective
        self._counted: int | None = None  # the same, of those that format 3.0 lets count
        self._is_whole = True  # whether each deletion from the core followed from the rest of it
        self._changes: list[tuple[int, Constraint | None]] = []  # unjudged; None joined the core
        self._cutoff: int | None = None  # the least that later solutions must improve on
        self._lower: int | None = None  # of the database's solutions
        self._is_refuted = False

    @property
    def has_cutoff(self) -> bool:
        """Whether the database may have lost solutions that are not improving."""
        return self._cutoff is not None

    def show(self, given: Constraint) -> int:
        """Take note of a solution that is stated in full."""
        self._value(given, extend=False)
        return 0

    def improve(self, given: Constraint) -> int:
        """Format 1.2 leaves no variable of the objective to propagation."""
        stated = {literal >> 1 for literal in given.terms()}
        if not stated.issuperset(literal >> 1 for literal in self._goal.terms()):
            raise StepError("the solution leaves a variable of the objective without a value")
        return self.log(given, True, None)

    def log(self, given: Constraint, improve: bool, stated: int | None) -> int:
        """Returns the id of the constraint that asks for a better solution, or 0."""
        if self.formula.objective is None and (improve or stated is not None):
            raise StepError("the problem has no objective")
        value = self._value(given, extend=True)
        if stated not in (None, value):
            raise StepError(f"the solution's value is {format_integer(value)}")
        if self.core_is_whole():
            self._counted = self._best
        if not improve:
            return 0
        self._cutoff = value if self._cutoff is None else min(self._cutoff, value)
        number: int = self.database.add(self.formula.at_least(value).negation())
        self.core.add(number)
        return number

    def _value(self, given: Constraint, extend: bool) -> int:
        total = self.database.evaluate(given, self.formula.constraints, self._goal, extend)
        value: int = total - self._goal.degree
        self._best = value if self._best is None else min(self._best, value)
        return value

    def move_to_core(self, numbers: list[int]) -> int:
        for number in numbers:
            self.database.get(number)
            if self._changes and number not in self.core:
                self._changes.append((number, None))
            self.core.add(number)
        return 0

    def note_core_deletion(self, number: int, constraint: Constraint) -> None:
        self.core.remove(number)
        self._changes.append((number, constraint))

    def core_is_whole(self) -> bool:
        """Whether each constraint that left the core followed from the core as it then was.

        Only a solution asks, so the changes are judged now, by undoing them one at a time.
        """
        database = self.database
        core = {number: database.get(number) for number in self.core} if self._changes else {}
        while self._changes and self._is_whole:
            number, deleted = self._changes.pop()
            if deleted is None:
                del core[number]
                continue
            self._is_whole = database.refutes([deleted.negation(), *core.values()]) or any(
                database.implies(each, deleted) for each in core.values()
            )
            core[number] = deleted
        self._changes.clear()
        return self._is_whole

    def note_contradiction(self) -> int:
        self._is_refuted = True
        return 0

    def note_implied(self, claim: Constraint) -> None:
        """Format 1.2 states a lower bound as a constraint on the objective."""
        if self.formula.objective is not None and claim.terms() == self._goal.terms():
            bound = claim.degree - self._goal.degree
            self._lower = bound if self._lower is None else max(self._lower, bound)

    def reached(self) -> Conclusion:
        """Format 1.2 has no conclusion, so it is all that was shown."""
        if self._is_refuted and self._cutoff is None:
            return Conclusion(False)
        satisfiable = True if self._best is not None else None
        if self.formula.objective is None:
            return Conclusion(satisfiable)
        lower = self._cutoff if self._is_refuted else self._lower
        if lower is not None and self._cutoff is not None:
            lower = min(lower, self._cutoff)
        return Conclusion(satisfiable, lower, self._best)

    def conclude(self, tokens: Tokens, phrases: Phrases) -> Conclusion:
        """Format 3.0, after the word `conclusion`."""
        if tokens.skip_word(b"NONE"):
            return Conclusion()
        if self.formula.objective is not None and tokens.word() in (b"SAT", b"UNSAT"):
            raise StepError("the problem has an objective, so the conclusion must be BOUNDS")
        if tokens.skip_word(b"SAT"):
            self._solution(tokens, phrases)
            return Conclusion(True)
        if tokens.skip_word(b"UNSAT"):
            self._require_lower(None, phrases.id() if tokens.skip_word(b":") else 0)
            return Conclusion(False)
        if not tokens.skip_word(b"BOUNDS"):
            raise tokens.unexpected("NONE, SAT, UNSAT or BOUNDS")
        if self.formula.objective is None:
            raise StepError("the problem has no objective")
        lower = None if tokens.skip_word(b"INF") else tokens.number()
        self._require_lower(lower, phrases.id() if tokens.skip_word(b":") else 0)
        if tokens.skip_word(b"INF"):
            return Conclusion(False) if lower is None else Conclusion(None, lower)
        upper = tokens.number()
        if (value := self._solution(tokens, phrases)) != upper:
            raise StepError(f"the best solution that counts has the value {format_integer(value)}")
        return Conclusion(True, lower, upper)

    def _solution(self, tokens: Tokens, phrases: Phrases) -> int:
        """The value of the one that the conclusion states, or else of the best that was logged."""
        if tokens.skip_word(b":") and tokens.word() != b";":
            return self._value(phrases.solution(), extend=False)
        if self._best is None:
            raise StepError("no solution was logged")
        if self._counted is None:
            raise StepError("no solution counts: the core had lost a constraint before it")
        return self._counted

    def _require_lower(self, lower: int | None, hint: int) -> None:
        """None stands for infinity: there is no solution."""
        database = self.database
        if self._best is not None and (lower is None or lower > self._best):
            raise StepError(f"a solution of value {format_integer(self._best)} was logged")
        if database.get(hint).is_contradiction() if hint else database.has_contradiction():
            return
        subject = f"constraint {hint} does not show" if hint else "no constraint shows"
        if lower is None:
            raise StepError(f"{subject} a contradiction")
        goal = self.formula.at_least(lower)
        if not (database.entails(database.get(hint), goal) if hint else database.find(goal, False)):
            raise StepError(f"{subject} the lower bound {format_integer(lower)}")
