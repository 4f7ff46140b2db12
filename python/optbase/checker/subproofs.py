# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""Redundance-based strengthening and proofs by contradiction, with their goals and scopes.

`red C` with a witness w holds if the database and the negation of C imply, under w: C, every
constraint of the database, and that the objective is no greater than before.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.checker.errors import StepError

if not cython.compiled:
    from optbase.checker.arrays import Ints
    from optbase.checker.constraint import Constraint
    from optbase.checker.database import Database
    from optbase.checker.sums import Sum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Goals = dict[int, Constraint]

_CLAIM, _OBJECTIVE = -1, -2  # The keys of goals #1 and #2. Any other has its constraint's id.


class Scope:
    """An open subproof, whose ids start at `first`. It ends by deriving `claim`, if it has one.

    That of `red` has the `goals` still to prove. Any other must end in a contradiction.
    """

    def __init__(self, name: bytes, first: int, claim: "Any", goals: "Any") -> None:
        self.name, self.first, self.claim, self.goals = name, first, claim, goals
        self.label: bytes | None = None


class Subproofs:
    def __init__(self, database: "Database", objective: "Constraint | None", is_old: bool) -> None:
        self.database, self.has_objective, self.is_old = database, objective is not None, is_old
        self.weights = {} if objective is None else objective.terms()
        self.scopes: list[Scope] = []
        self.sum, self.changes = Sum(), Ints()  # `changes` is all 0 between calls.

    def open(self, name: bytes, denied: "Constraint", claim: "Any", goals: "Any") -> int:
        first = self.database.add(denied.negation())
        self.scopes.append(Scope(name, first, claim, goals))
        return 0

    def open_goal(self, name: bytes, key: int) -> int:
        goals = self.innermost().goals if self.scopes else None
        if goals is None:
            raise StepError('a proof goal belongs directly in the subproof of "red"')
        if key not in goals:
            raise StepError(f"{name.decode()} is no proof goal that is still open")
        return self.open(name, goals.pop(key), None, None)

    def innermost(self) -> Scope:
        if not self.scopes:
            raise StepError("there is no subproof to end")
        scope: Scope = self.scopes[len(self.scopes) - 1]
        return scope

    def close(self, hint: int) -> int:
        """`hint` is the id of a contradiction, or 0. Returns the id of the claim, or 0."""
        scope, database = self.innermost(), self.database
        if hint and not database.get(hint).is_contradiction():
            raise StepError(f"constraint {hint} is no contradiction")
        if not hint and scope.goals is not None:
            self.autoprove(scope.claim, scope.goals)
        elif not hint and not database.has_contradiction():
            raise StepError("the subproof ends without a contradiction")
        database.delete_from(scope.first)
        self.scopes.pop()
        return 0 if scope.claim is None else database.add(scope.claim)

    def goals(self, claim: "Constraint", witness: dict[int, int]) -> "Goals":
        """The witness maps positive literals to literals, where 0 is true and 1 is false.

        A constraint is no goal if the witness only makes literals of it true.
        """
        self.changes.cover(self.database.names.count)
        for literal, image in witness.items():
            self.changes.at[literal >> 1] = literal ^ image
        goals = {_CLAIM: self._substituted(claim)}
        for literal, image in witness.items():
            for sign in range(2):
                if image ^ sign != 0 and image != literal:
                    for number in self.database.holding(literal ^ sign):
                        if number not in goals:
                            goals[number] = self._substituted(self.database.get(number))
        if self.has_objective:
            goals[_OBJECTIVE] = self._objective_goal(witness)
        for literal in witness:
            self.changes.at[literal >> 1] = 0
        return goals

    def _objective_goal(self, witness: dict[int, int]) -> "Constraint":
        """The objective less its image is at least 0. Only the changed terms are left of it."""
        for literal, image in witness.items():
            for sign in range(2):
                if weight := self.weights.get(literal ^ sign):
                    self.sum.add_term(literal ^ sign, weight)
                    self.sum.add_term(image ^ sign, -weight)
        self.sum.drop_constants()
        return self.sum.take()

    def _substituted(self, constraint: "Constraint") -> "Constraint":
        self.sum.add(constraint, 1, self.changes)
        self.sum.drop_constants()
        return self.sum.take()

    def autoprove(self, claim: "Constraint", goals: "Goals") -> int:
        """The cheap ways come first, so that a definition costs no more than its size."""
        database, premise, left = self.database, None, []
        for key, goal in goals.items():
            if goal.is_trivial():
                continue
            if premise is None:
                premise = claim.negation()
            if not (
                database.implies(premise, goal)
                or (key > 0 and database.implies(database.get(key), goal))
                or database.refutes([premise, goal.negation()])
            ):
                left.append(key)
        if premise is None or not left:
            return 0
        propagator = database.propagator
        root = propagator.settle(database.names.count)
        if not propagator.extend(premise, None):
            size = propagator.assignment.trail.size
            for key in left:
                goal = goals[key]
                conflict = propagator.extend(premise, goal.negation())
                propagator.backtrack(size)
                if not conflict and not self._is_implied(premise, goal):
                    name = str(key) if key > 0 else f"#{-key}"
                    raise StepError(f"proof goal {name} does not follow without a subproof")
        return propagator.backtrack(root)

    def _is_implied(self, premise: "Constraint", goal: "Constraint") -> bool:
        """Syntactically, by one constraint, once the propagated values are put in.

        Format 3.0 takes that one from the database, which has the premise only in a subproof.
        """
        database, trail = self.database, self.database.propagator.assignment.trail
        self.changes.cover(database.names.count)
        for place in range(trail.size):
            self.changes.at[trail.at[place] >> 1] = trail.at[place]
        goal = self._substituted(goal)
        found = self.is_old and database.implies(self._substituted(premise), goal)
        for place in range(goal.size):  # One that shares no literal would be a conflict.
            if not found:
                for number in database.holding(goal.literals[place]):
                    if database.implies(self._substituted(database.get(number)), goal):
                        found = True
                        break
        for place in range(trail.size):
            self.changes.at[trail.at[place] >> 1] = 0
        return found
