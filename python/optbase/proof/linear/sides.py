"""The steps that say in a proof what the rows of a linear program say."""

from __future__ import annotations

from optbase.proof.origins import Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.lp.formulation import Formulation
    from optbase.lp.residual import Range
    from optbase.portfolio.shared import Inequality
    from optbase.problem.problem import Problem
    from optbase.proof.proof import Proof


def side_of(row: Range, side: int) -> Inequality:
    """Its lower bound for side 0, and its upper bound for side 1."""
    literals, weights, lower, upper = row
    if side:
        return [-each for each in literals], weights, sum(weights) - upper
    return literals, weights, lower


def divided(proof: Proof, step: int, row: Inequality, divisor: int) -> int:
    """A new step for the row, which follows from a step by weakening and then one division."""
    if divisor == 1:
        return proof.implied(row, step)
    literals, weights, degree = row
    multiple = literals, [divisor * each for each in weights], divisor * (degree - 1) + 1
    weakened = proof.implied(multiple, step)
    result = proof.combine([(weakened, 1)], (), divisor)
    proof.delete((weakened,))
    return result


class Sides(dict[int, int]):
    """The step of each side of the domain, derived when it is first used; 0 if it always holds.

    Each is exactly that side, but the objective's may be stronger. `given` has the steps of the
    cuts that the program started with, by their number and side, and `cuts` the number of each such
    row. Steps that are `owned` go with the program.
    """

    def __init__(self, proof: Proof, form: Formulation, given: Callable[[int, int], int]) -> None:
        self.proof, self.form, self.given = proof, form, given
        self.cuts: dict[int, int] = {}
        self.owned: list[int] = []

    def __missing__(self, side: int) -> int:
        row, which = divmod(side, 2)
        literals, weights, degree = self.read(side)
        if degree <= 0:
            step = 0
        elif row in self.cuts:
            step = self.given(self.cuts[row], which)
        elif row in self.form.narrow:
            step = self._narrowed(row, which)
        elif row:
            step = self.exact(row, which)
            if len(literals) < len(self.form.residual.constraints.row(self.form.sources[row])[0]):
                step = self.own(self.proof.implied((literals, weights, degree), step))
        else:
            step = self.objective()
            if (divisor := self.form.objective.divisor) > 1:
                step = self.own(divided(self.proof, step, (literals, weights, degree), divisor))
        self[side] = step
        return step

    def read(self, side: int) -> Inequality:
        codes, weights, lower, upper = self.form.rows.read(side >> 1)
        return side_of((self.form.decode(codes), weights, lower, upper), side & 1)

    def exact(self, row: int, which: int) -> int:
        """The step of the side of the residual problem that a row was made from."""
        return self.proof.row(self.form.residual.problem, self.form.sources[row], which)

    def objective(self) -> int:
        """The step that limits the costs as they were given, as of now."""
        if self.form.goal:
            return self.exact(0, 0)
        residual = self.form.residual
        step = self.proof.cutoff(residual.problem)
        if residual.step > 1:
            step = self.own(self.proof.combine([(step, 1)], (), residual.step))
        return step

    def own(self, step: int) -> int:
        self.owned.append(step)
        return step

    def _narrowed(self, row: int, which: int) -> int:
        narrow, divisor = self.form.narrow[row]
        is_empty = narrow[2] > narrow[3]
        steps = [
            self.own(divided(self.proof, self.exact(row, each), side_of(narrow, each), divisor))
            for each in ((0, 1) if is_empty else (which,))
        ]
        return self.own(self.proof.combine([(each, 1) for each in steps])) if is_empty else steps[0]

    def adopt(self, problem: Problem, rows: list[int]) -> None:
        """Makes copies of the steps of these rows, which the problem consists of, its origin."""
        steps = [self[2 * row + which] for row in rows for which in (0, 1)]
        copies = [step and self.proof.combine([(step, 1)]) for step in steps]
        problem.origin = _Listed(self.proof, problem, copies)


class _Listed(Origin):
    def __init__(self, proof: Proof, problem: Problem, steps: list[int]) -> None:
        super().__init__(proof, problem, None)
        self._listed = steps

    def step(self, row: int, side: int) -> int:
        return self._listed[2 * row + side]
