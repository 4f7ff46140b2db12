"""The CNF of a run under a proof: it notes where each clause is from, to derive it on demand."""

from array import array

from optbase.encoding import Encoder
from optbase.proof.sat.circuits import Sheet
from optbase.proof.sat.copies import Copy
from optbase.proof.sat.premises import Defined, Premises, Rows
from optbase.proof.sat.trace import Source, Trace
from optbase.sat.cadical import Cadical
from optbase.sat.cnf import Cnf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from optbase.encoding import ObjectivePlan, Plan
    from optbase.encoding.template import Template
    from optbase.portfolio.listener import Listener
    from optbase.portfolio.options import Options
    from optbase.problem.problem import Problem
    from optbase.problem.store import Store
    from optbase.proof.proof import Proof
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.objective import CertifiedObjective
    from optbase.proof.sat.trace import Clause
    from optbase.sat.cnf import GroupedRow
    from optbase.sat.engine import Engine
    from optbase.sat.groups import GroupedSum, Groups, Terms


class CertifiedCnf(Cnf):
    """Of one problem. An engine that is to solve must be a `Cadical` that has had no call yet."""

    def __init__(
        self,
        engine: "Engine",
        problem: "Problem",
        options: "Options",
        listener: "Listener",
        proof: "Proof",
    ) -> None:
        self.proof, self.trace = proof, Trace(proof, problem.variables)
        super().__init__(engine, problem.variables, options, listener)
        self._rows = Rows(proof, self.trace, problem)
        self._premises = Premises(self._rows, 0)  # of the row that is being encoded
        self._sheet: Sheet | None = None
        self._beside = 0  # clauses that did not pass through the encoder
        self._given: set[int] = set()
        self._objective: GroupedSum | None = None
        self._encoded: CertifiedObjective | None = None
        self._shifts: Links | None = None
        self._traced = engine if isinstance(engine, Cadical) else None  # or it is an export
        if self._traced:
            self._traced.start_trace()
        engine.add_clauses([], problem.variables)
        self.announce(Defined(self.trace, ([], [], 1)))  # a refuted problem has one variable

    def announce(self, source: Source) -> None:
        """The clauses and the variables that come next are from this source."""
        self.trace.announce(source, self._encoder.clauses + self._beside, self.variables)

    def new_sheet(self) -> Sheet:
        self._encoder.forget()
        return Sheet(self.trace, self._encoder.circuit)

    def add_clauses(self, literals: "bytes | list[int]", steps: "Sequence[int]" = ()) -> None:
        if steps:
            self.announce(_Steps(steps))
        if literals:
            self.flush()
            words = literals if isinstance(literals, bytes) else array("i", literals).tobytes()
            self._load(words)
            self._beside = len(self.trace) - self._encoder.clauses

    def add_units(self, literals: list[int]) -> None:
        """Each must follow by propagation in the proof."""
        if literals:
            self.announce(_Units(self.trace))
            self._given.update(literals)
            super().add_units(literals)

    def solve(
        self, assumptions: list[int], propagations: int, poll: "Callable[[], None]"
    ) -> bool | None:
        def read() -> None:
            self._read_trace()
            poll()

        result = super().solve(assumptions, propagations, read)
        self._read_trace()
        self.trace.relieve()
        return result

    def refutation(self) -> int:
        assert self.trace.refutation is not None
        return self.proof.clause((), [self.trace.step(self.trace.refutation)])

    def step_of(self, literals: list[int]) -> int | None:
        is_given = len(literals) == 1 and literals[0] in self._given
        return 0 if is_given else self.trace.short(literals)

    def forget_learned(self) -> None:
        self.trace.forget_short()

    def objective(self, problem: "Problem") -> "GroupedSum":
        self._objective = super().objective(problem)
        return self._objective

    def plan_objective(self, objective: "GroupedSum", upper: int) -> "ObjectivePlan":
        """A digit of the tare needs a variable for each value that the sum can leave there, which
        the proof cannot tell from the largest digits of groups."""
        plan = super().plan_objective(objective, upper)
        if objective.groups and any(stage.spare < stage.tare for stage in plan.stages):
            objective.groups = []
            return super().plan_objective(objective, upper)
        return plan

    def cutoff(self) -> int:
        """The step that the terms of `objective` and its constant are below the cutoff."""
        step, shifts = self.proof.cutoff(self._rows.problem), self._shift_links()
        return self.proof.combine([(step, 1), *shifts.items()]) if shifts else step

    def bound(self, links: "Links") -> int:
        """The step for `Shared.raise_bound`, from steps whose sum bounds those terms."""
        step = self.proof.combine([*links.items(), *self._shift_links().items()])
        bound = self.proof.bound(self._rows.problem, step)
        self.trace.proof.retire([step])
        return bound

    def above(self, bound: int, refutation: "Clause | None") -> int:
        """The same, once the encoded objective's assumption of `bound` is refuted."""
        assert self._encoded is not None and refutation is not None
        return self.bound(self._encoded.above(bound, refutation))

    def _shift_links(self) -> "Links":
        if self._shifts is None:
            assert self._objective is not None
            links = self._rows.links(self._objective.shifts)
            self._shifts = {self.proof.combine(links.items()): 1} if links else {}
        return self._shifts

    def _read_trace(self) -> None:
        if self._traced:
            self.trace.read(self._traced.take_trace())

    def _load(self, clauses: bytes) -> None:
        self.trace.record(clauses)
        super()._load(clauses)
        self._read_trace()

    def _new_encoder(self, *arguments: "Any", **options: "Any") -> Encoder:
        return _Encoder(*arguments, **options)

    def _emit_objective(self, plan: "ObjectivePlan") -> "CertifiedObjective":
        from optbase.proof.sat.objective import CertifiedObjective

        assert self._objective is not None
        self._encoded = CertifiedObjective(self, self._objective, plan)
        return self._encoded

    def _add_problem_clauses(self, clauses: bytes) -> None:
        self.announce(self._rows)
        self.add_clauses(clauses)

    def _grouped_row(self, store: "Store", row: int, groups: "Groups") -> "GroupedRow":
        self._premises = premises = Premises(self._rows, row)
        self.announce(premises)
        premises.stated = super()._grouped_row(store, row, groups)
        return premises.stated

    def _regroup(self, terms: "Terms", groups: "Groups") -> "GroupedSum":
        total = super()._regroup(terms, groups)
        self._premises.shifts = total.shifts
        return total

    def _none_of(self, literals: list[int]) -> int:
        row = [-literal for literal in literals], [1] * len(literals), len(literals)
        self.announce(meaning := Defined(self.trace, row))
        none = super()._none_of(literals)
        self._rows.nones[none] = meaning
        return none

    def _emit(self, plan: "Plan") -> None:
        from optbase.proof.sat.rows import RowClauses

        circuit, start = (
            self._encoder.circuit,
            (self._encoder.clauses + self._beside, self.variables),
        )
        if self._sheet is None or self._sheet.gates is not circuit.gates:
            self._sheet = Sheet(self.trace, circuit)
        self.trace.announce(RowClauses(self._premises, self._sheet, plan), *start)

    def _stamp(self, template: "Template", literals: list[int]) -> None:
        assert isinstance(self._encoder, _Encoder)
        plan = self._encoder.patterns[template]
        self.announce(Copy(self._premises, plan, self.variables, self._encoder.circuit))
        super()._stamp(template, literals)


class _Encoder(Encoder):
    """A claim speaks of one bound. So an interval is never one BDD, or one sum of adders."""

    _keeps_bounds_apart = True

    def __init__(self, *arguments: "Any", **options: "Any") -> None:
        super().__init__(*arguments, **options)
        self.patterns: dict[Template, Plan] = {}

    def template(self, plan: "Plan", literals: "list[int]") -> "Template":
        template = super().template(plan, literals)
        self.patterns[template] = plan
        return template


class _Steps(Source):
    def __init__(self, steps: "Sequence[int]") -> None:
        self._steps = steps

    def step(self, index: int, literals: "list[int]") -> int:
        return self._steps[index]


class _Units(Source):
    def __init__(self, trace: Trace) -> None:
        self._trace = trace

    def step(self, index: int, literals: "list[int]") -> int:
        return self._trace.proof.unit(self._trace.literal(literals[0]))
