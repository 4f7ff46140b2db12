"""The problem's rows as the encoder gets them: with the shifts that at-most-one groups allow."""

from optbase.proof.sat.counts import added
from optbase.proof.sat.trace import Source
from optbase.sat.groups import group_sign

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.threshold import Threshold
    from optbase.problem.problem import Problem
    from optbase.proof.proof import Proof
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.trace import Trace
    from optbase.sat.cnf import GroupedRow
    from optbase.sat.groups import Shift

_FEW_TERMS = 8


class Defined(Source):
    """One variable that equals a `row` of the CNF's literals, and clauses that say no more."""

    def __init__(self, trace: "Trace", row: "tuple[list[int], list[int], int]") -> None:
        self._trace, self._row = trace, row
        self._definition: tuple[int, int, int] | None = None

    @property
    def definition(self) -> "tuple[int, int, int]":
        """The proof's variable, and its steps forward and backward."""
        if self._definition is None:
            literals = [self._trace.literal(literal) for literal in self._row[0]]
            self._definition = self._trace.proof.define((literals, *self._row[1:]))
        return self._definition

    def define(self, variable: int) -> int:
        return self.definition[0]

    def step(self, index: int, literals: "list[int]") -> int:
        return self._trace.clause(literals, self.definition[1:])


class Rows(Source):
    """Of a problem. As a source it stands for those that are clauses."""

    def __init__(self, proof: "Proof", trace: "Trace", problem: "Problem") -> None:
        self.proof, self.trace, self.problem = proof, trace, problem
        self.nones: dict[int, Defined] = {}
        self._clauses: list[int] | None = None

    def step(self, index: int, literals: "list[int]") -> int:
        store = self.problem.constraints
        if self._clauses is None:
            others = set(store.non_clauses())
            self._clauses = [row for row in range(len(store)) if row not in others]
        return self.proof.row(self.problem, self._clauses[index], 0)

    def links(self, shifts: "list[Shift]") -> "Links":
        """That a sum is no less than it is with these shifts."""
        return added([{self._shift(*shift): abs(shift[2])} for shift in shifts])

    def _shift(self, row: int, members: "list[int]", least: int, none: int) -> int:
        proof = self.proof
        at_most_one = group_sign(self.problem.constraints, row) >= 0
        step = proof.row(self.problem, row, int(at_most_one == (least < 0)))
        if not none:
            return step
        literal, forward, _ = self.nones[none].definition
        literals = [-literal, *[-member for member in members]]
        negation = proof.suppose_not((literals, [1] * len(literals), len(members)))
        return proof.refute([proof.combine([(negation, 1), (step, 1)]), forward, negation])


class Premises(Source):
    """`stated` is the problem's `row` after `shifts`. As a source it gives a group's clause."""

    def __init__(self, rows: Rows, row: int) -> None:
        self.rows, self._row = rows, row
        self.stated: GroupedRow
        self.shifts: list[Shift] = []
        self._steps: dict[int, int] = {}

    def step(self, index: int, literals: "list[int]") -> int:
        rows = self.rows
        side = int(group_sign(rows.problem.constraints, self._row) < 0)
        return rows.proof.row(rows.problem, self._row, side)

    def is_small(self) -> bool:
        """Whether its encoding is of a few gates."""
        literals, weights = self.stated[:2]
        return len(literals) <= _FEW_TERMS and max(weights, default=1) == 1

    def implied(self, literals: "list[int]") -> int:
        """The step of a clause that has the problem's variables only, if one bound implies it."""
        rows, (_, weights, lower, upper, _) = self.rows, self.stated
        is_interval = lower is not None and upper is not None
        if max(map(abs, literals), default=0) > rows.trace.variables:
            return 0
        if is_interval and literals and max(weights) > 1:
            return 0
        steps = [self._step(side) for side in ((0, 1) if is_interval else (1,))]
        if is_interval and not literals:
            steps.append(rows.proof.combine([(step, 1) for step in steps]))
        return rows.proof.clause(literals, steps)

    def against(self, side: "Threshold") -> "tuple[int, int]":
        """The step that keeps a side from its bound, and what a unit of its terms weighs there."""
        weights = dict(zip(*self.stated[:2], strict=True))
        step = self._step(int(side.literals()[0] in weights))
        given = sorted([weights.get(x) or weights[-x] for _, x in side.terms])
        if not given:
            return step, 1
        if side.terms[-1][0] == 1:  # only their number matters
            return step, given[side.bound - 1]
        return step, given[0] // side.terms[0][0]

    def _step(self, side: int) -> int:
        """`side` matters only if the row is stated with two."""
        rows, store = self.rows, self.rows.problem.constraints
        if self.stated[2] is None or self.stated[3] is None:
            side = -1
        if side not in self._steps:
            own = side
            if side < 0:
                sign = group_sign(store, self._row)
                own = int(sign > 0 if sign else store.row(self._row)[3] is not None)
            step, links = rows.proof.row(rows.problem, self._row, own), rows.links(self.shifts)
            self._steps[side] = rows.proof.combine([(step, 1), *links.items()]) if links else step
        return self._steps[side]
