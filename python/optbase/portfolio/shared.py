"""What every search reads and improves: the incumbent, the lower bound and fixed literals.

A value is that of the objective as read, negated for `max:`, so less is better. A solution is
*improving* if its value is below the cutoff. Bounds and fixed literals speak of improving solutions
only; the cutoff only falls, so they stay true. The run is over when the bound meets the cutoff.

Under a proof, a conclusion comes with its `step`. With a step of 0, unit propagation must give it.

An exception, such as a failed allocation, may come anywhere. So a fact is recorded before anyone is
told of it, a solution stays unannounced until its listener has returned, and a record that was cut
short leaves `is_torn` set: no search may then go on. The incumbent and the bound are never torn.
"""

from optbase.portfolio.listener import Listener
from optbase.problem.store import Store
from optbase.tuning import CUT_ROUNDS, MOST_LEMMA_TERMS, REAL_PROGRESS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from fractions import Fraction

    from optbase.lp.multipliers import Underestimate
    from optbase.portfolio.result import Status
    from optbase.problem.presolve.substitution import Definitions
    from optbase.problem.problem import Problem
    from optbase.problem.statements import Statements
    from optbase.proof.proof import Proof
    from optbase.searches.oracle import Oracle

Inequality = tuple[list[int], list[int], int]
"""Literals, each variable once; their positive coefficients; and the least sum."""


COUNTERS = ("restarts", "conflicts", "decisions", "propagations")


class Tally:
    """What one search has spent and found."""

    __slots__ = ("bounds", "fixed", "lemmas", "solutions", "work", *COUNTERS)

    def __init__(self) -> None:
        self.work = self.solutions = self.bounds = self.fixed = self.lemmas = 0
        self.restarts = self.conflicts = self.decisions = self.propagations = 0

    def follow(self, counters: dict[str, int], seen: dict[str, int]) -> None:
        """Adds what an engine has counted beyond `seen`, and brings that up to date."""
        for name in COUNTERS:
            setattr(self, name, getattr(self, name) + counters.get(name, 0) - seen.get(name, 0))
        seen.update(counters)

    def counters(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in COUNTERS}


class Shared:
    """`problem` is what the searches see of `statements`, which decide what a solution is.

    incumbent: the best model so far, a byte for each variable of `problem`.
    fixed: literals that every improving solution has, oldest first, beyond `problem.fixed`.
    lemmas: constraints that every improving solution satisfies; `sources`, who found each; and
        their `lemma_steps`.
    core: the assumptions that the searches may have used.
    hint: literals that make good phases while there is no incumbent. Replace it to change it.
    """

    oracle: "Oracle"  # the SAT solver, which its searches share
    definitions: "Definitions | None" = None  # of the variables that presolve has substituted
    guide: list[int] | None = None  # true in a relaxation's optimum, by rising reduced cost
    underestimate: "Underestimate | None" = None  # of the objective, by that optimum's duals
    suggested: list[int] | None = None  # by the user, as part of a solution that is yet to find
    cut_rounds = CUT_ROUNDS
    relaxation_is_slow = False  # whether branch and cut has failed to solve its root in good time

    def __init__(
        self,
        statements: "Statements",
        problem: "Problem",
        listener: Listener | None = None,
        seed: int = 0,
        proof: "Proof | None" = None,
    ) -> None:
        self.proof = proof
        self.statements = statements
        self.problem = problem
        self.listener = listener or Listener()
        self.seed = seed
        _, coefficients = problem.objective
        total, span = sum(coefficients), sum(map(abs, coefficients))
        self.lower_bound = problem.offset + (total - span) // 2
        self.cutoff = self.lower_bound + (0 if problem.refuted else span + 1)
        self.incumbent: bytes | None = None
        self.fixed: list[int] = []
        self.lemmas = Store()
        self.sources: list[object] = []
        self.lemma_steps: list[int] = []
        self.hint: list[int] = []
        self.assumptions: list[int] = []
        self.core: list[int] = []
        self.stopped = False  # the caller has all that it wants
        self.leader: Tally | None = None  # of the search that has the best bound
        self.work = 0  # of all searches in this process
        self.work_at_progress = 0  # when the bound last closed a good part of the gap
        self._milestone = self.lower_bound
        self.tally = Tally()  # of the search that is running
        self._running = "normalisation"
        self.is_torn = self._is_unannounced = False
        self._true = set(problem.fixed)
        self._defaults: bytearray | None = None
        if proof:
            proof.start(problem, self.lower_bound, self.cutoff)

    @property
    def exhausted(self) -> bool:
        """Whether it is proved that no solution is improving."""
        return self.lower_bound >= self.cutoff

    @property
    def settled(self) -> bool:
        return self.stopped or self.exhausted

    def verdict(self, is_final: bool = True) -> "Status":
        """The one place where a status is derived. `is_final`: no later objective is still open."""
        if self.incumbent is None:
            return "UNSAT" if self.exhausted else "UNKNOWN"
        if not self.statements.has_objective:
            return "SAT"
        return "OPTIMUM" if self.exhausted and is_final else "FEASIBLE"

    @property
    def solved_by(self) -> str | None:
        """What was running when the bound met the cutoff."""
        return self._running if self.exhausted else None

    def hand_to(self, name: str, tally: Tally) -> None:
        """What is found from now on is the work of this search."""
        self.tally = tally
        if not self.exhausted:
            self._running = name

    def is_fixed(self, literal: int) -> bool:
        return literal in self._true

    def as_read(self, value: int) -> int:
        """Turns a value to the sign of the objective as read, or back."""
        return -value if self.statements.maximises else value

    def user_value(self, value: int) -> "int | Fraction":
        """In the sign and the scale of the file."""
        return self.statements.user_value(self.as_read(value))

    def gap(self) -> "tuple[int | Fraction, int | Fraction]":
        """The distance from the lower bound to the cutoff, and the cutoff's size, in that scale."""
        best, bound = self.user_value(self.cutoff), self.user_value(self.lower_bound)
        return max(best - bound, bound - best), max(best, -best)

    def presolve(self, allowance: int) -> "dict[str, int]":
        """Replaces `problem`, and returns the counts of that.

        From now on only the solutions that presolve keeps count as improving: an optimal one is
        among them. So a search may go on with the old problem, if it offers `whole` models.
        """
        from optbase.problem.presolve import Presolve

        result = Presolve(self.problem, self.fixed, allowance)
        problem = result.problem
        for literal in () if problem.refuted else problem.fixed:
            self.fix(literal)
        problem.fixed = self.problem.fixed
        self.problem, self.definitions, self._defaults = problem, result.definitions, None
        self.take_bound_of(problem)
        return result.counts

    def take_bound_of(self, problem: "Problem") -> None:
        """Of a normalised problem that every improving solution satisfies: its offset, or all."""
        if problem.refuted:
            if self.proof and not self.exhausted:
                self.proof.refute_problem(problem)
            self.exhaust()
        elif problem.offset > self.lower_bound:
            self.raise_bound(problem.offset, self.proof.offset_bound(problem) if self.proof else 0)

    def assume(self, literals: "Iterable[int]") -> None:
        """Only a model with these literals is a solution."""
        self.assumptions = list(literals)
        if self.exhausted:
            return
        self.core = self.assumptions
        for literal in self.assumptions:
            self.fix(literal)
            if self.exhausted:
                self.core = [-literal, literal] if -literal in self.fixed else [literal]
                return

    def start_from(self, literals: list[int]) -> None:
        """A hint, which may be partial or wrong. If it leads to a solution, that is offered."""
        from optbase.problem.normalise import normalise

        if literals and not self.settled:
            self.hand_to("hint", self.tally)
            rest = normalise(self.problem, [*self.fixed, *literals])
            self.hint = literals if rest.refuted else rest.fixed
            if not self.offer(self.complete(self.hint), guess=True) and not rest.refuted:
                self.suggested = self.hint

    def complete(self, literals: "Iterable[int]") -> bytes:
        """A model with these literals. Other variables take their fixed value, or the cheaper."""
        if self._defaults is None:
            defaults = bytearray(self.problem.variables)
            _assign(defaults, [-literal for literal in self.problem.objective[0]])
            _assign(defaults, [*self.problem.fixed, *self.fixed])
            self._defaults = defaults
        model = self._defaults.copy()
        _assign(model, literals)
        return bytes(model)

    def offer(self, model: bytes, guess: bool = False, whole: bool = False) -> bool:
        """Makes the model the incumbent if it is an improving solution, and says whether it was.

        A model that is no solution is an internal error, unless it is a `guess`. Unless it is
        `whole`, the variables that presolve has substituted get their values first.
        """
        if self.definitions and not whole:
            model = self.definitions.restore(model)
        value = self.as_read(self.statements.objective_value(model))
        if guess and value >= self.cutoff:
            return False
        fault = self.statements.violation(model)
        for literal in self.assumptions:
            if model[abs(literal) - 1] != (literal > 0):
                fault = f"the assumption {literal} is violated"
        if fault and not guess:
            raise RuntimeError(f"internal error: a model failed its check: {fault}")
        if fault or value >= self.cutoff:
            return False
        if value < self.lower_bound:
            raise RuntimeError(
                f"internal error: a solution of value {value} is below the bound {self.lower_bound}"
            )
        self.tally.solutions += 1
        if self.proof:
            model, self.is_torn = self.proof.formula.complete(model), True
            self.proof.solution(model, value)
            self.is_torn = False
        self.adopt(model, value)
        return True

    def adopt(self, model: bytes, value: int) -> None:
        """A better solution that has passed its check, here or in a later objective's run."""
        self.incumbent, self.cutoff, self._is_unannounced = model, value, True
        self.announce()

    def announce(self) -> None:
        """Tells the listener of the incumbent, unless it has heard all of that."""
        if self._is_unannounced and self.incumbent is not None:
            self.listener.solution(self.incumbent, self.cutoff)
            self._is_unannounced = False

    def raise_bound(self, value: int, step: int = 0) -> None:
        """No improving solution is below `value`. The step is from `Proof.bound`."""
        value = min(value, self.cutoff)
        if value <= self.lower_bound:
            if self.proof:
                self.proof.discard(step)
        else:
            if self.proof:
                self.is_torn = True
                self.proof.raise_bound(value, step)
                self.is_torn = False
            self.lower_bound = value
            self.tally.bounds += 1
            self.leader = self.tally
            if (value - self._milestone) * REAL_PROGRESS >= self.cutoff - self._milestone:
                self._milestone, self.work_at_progress = value, self.work
            self.listener.bound(value, step)

    def exhaust(self, step: int = 0) -> None:
        """No solution is improving."""
        self.raise_bound(self.cutoff, step)

    def fix(self, literal: int, step: int = 0) -> None:
        """Every improving solution has this literal."""
        if literal in self._true:
            return
        if self.proof:
            self.proof.know_unit(literal, step or self.proof.unit(literal))
        self.listener.fixing(literal, step)
        if -literal in self._true:
            self.exhaust()
            return
        self.is_torn = True
        self._true.add(literal)
        self.fixed.append(literal)
        self.tally.fixed += 1
        if self._defaults is not None:
            self._defaults[abs(literal) - 1] = literal > 0
        self.is_torn = False

    def learn(self, source: object, row: "Inequality", step: int = 0) -> None:
        """Every improving solution satisfies this constraint. The other searches may use it."""
        if self.lemmas.terms < MOST_LEMMA_TERMS:
            step = step or self.proof.rup(row) if self.proof else 0
            self.is_torn = True
            self.lemma_steps.append(step)
            self.lemmas.append(*row, None)
            self.sources.append(source)
            self.is_torn = False
            self.tally.lemmas += 1

    def lemmas_for(
        self, reader: object, first: int
    ) -> "list[tuple[list[int], list[int], int, int]]":
        """Those from `first` on that another has found, each with its step after the degree."""
        found = []
        for row in range(first, len(self.sources)):
            if self.sources[row] is not reader:
                literals, weights, degree, _ = self.lemmas.row(row)
                found.append((literals, weights, degree or 0, self.lemma_steps[row]))
        return found


def _assign(model: bytearray, literals: "Iterable[int]") -> None:
    for literal in literals:
        model[abs(literal) - 1] = literal > 0
