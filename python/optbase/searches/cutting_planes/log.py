# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The engine's side of a proof: its own variables, and rows that have no step yet."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Ints
from optbase.proof.derivation import Derivation

if not cython.compiled:
    from optbase.proof.operations import PUSH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.problem.problem import Problem
    from optbase.proof.proof import Proof


class Log:
    """The id of a constraint is its step, or `~(2 * row + side)` for a row of `problem`."""

    def __init__(self, proof: "Proof", problem: "Problem") -> None:
        self.proof, self.problem, self.variables = proof, problem, problem.variables
        self.helpers = Ints()  # the proof's variable for each of the engine's own
        self.row_steps = Ints()
        self.row_steps.reserve(2 * len(problem.constraints))

    def new_variable(self) -> int:
        """For the engine's next one."""
        variable = self.proof.fresh()
        self.helpers.push(variable)
        return variable

    def literal(self, literal: int) -> int:
        if abs(literal) <= self.variables:
            return literal
        variable: int = self.helpers.at[abs(literal) - self.variables - 1]
        return variable if literal > 0 else -variable

    def unit(self, literal: int) -> int:
        """One that the root has."""
        return self.proof.unit(self.literal(literal))

    def step(self, identity: int) -> int:
        if identity > 0:
            return identity
        if not self.row_steps.at[~identity]:
            step = self.proof.row(self.problem, ~identity >> 1, ~identity & 1)
            self.row_steps.at[~identity] = step
        found: int = self.row_steps.at[~identity]
        return found

    def derive(self, steps: Derivation) -> int:
        """It turns the ids and literals into the proof's, in their place."""
        words = steps.words.at
        for word in range(0, steps.words.size, 3):
            subject = words[word + 1]
            if words[word] != PUSH:
                words[word + 1] = self.literal(subject)
            elif subject < 0:
                words[word + 1] = self.step(subject)
        return self.proof.derive(steps)

    def copy(self, identity: int) -> int:
        """A step of its own, for another owner."""
        return self.derive(Derivation(identity))
