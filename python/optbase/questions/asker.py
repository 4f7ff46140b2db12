"""The questions of a Python program, and their answers as parts of a `Result`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, Generic

from optbase.base.mixed_radix import whole_number
from optbase.portfolio.result import Citation, Result, Status, Variable
from optbase.portfolio.shared import Shared
from optbase.problem.statements import Statements
from optbase.questions.inquiry import Inquiry
from optbase.questions.naming import Projection, citation
from optbase.questions.race import GAVE_UP
from optbase.questions.runner import Runner


def checked_names(project: Iterable[str] | None) -> list[str] | None:
    if project is None:
        return None
    names = list(project) if isinstance(project, Iterable) else [project]
    if isinstance(project, str) or not all(isinstance(name, str) for name in names):
        raise TypeError(f"project must be a list of names, not {project!r}")
    return names


class Asker(Inquiry, Generic[Variable]):
    def __init__(self) -> None:
        self.project: list[Variable] | None = None
        self._gap = 0.0
        self._is_lazy = False  # whether the caller takes the solutions one at a time
        self._pending: Iterator[bytes | None] = iter(())
        self._listed: list[dict[Variable, bool]] = []
        self._citations: dict[int, Citation] = {}

    def ask(self, explain: bool, count: bool, project: list[Variable] | None, gap: float) -> None:
        self.explains, self.counts = bool(explain), bool(count)
        self.project, self._gap = project, gap

    def ask_for_list(
        self, limit: int | None, project: list[Variable] | None, optimal: bool
    ) -> None:
        self.lists = self._is_lazy = True
        self.limit = None if limit is None else whole_number(limit, "limit", 0)
        self.project, self.optimal = project, bool(optimal)

    def begin(
        self, statements: Statements, name: Callable[[Statements, int], Variable], proves: bool
    ) -> None:
        """`name` leads from the problem's numbers to the caller's variables."""
        self._statements = statements
        self._name: Callable[[Statements, int], Variable] = name
        self.take_questions(statements)
        if proves:
            self.check_proof()
        if not (self.lists or self.counts):
            if self.project is not None:
                raise ValueError('project needs count=True or a "models:" line')
            return
        if self._gap:
            raise ValueError("gap proves no optimum, so optimal solutions cannot be counted")
        project: list[Any] | None = self.project
        self._values: Callable[[bytes], dict[Any, bool]]
        if name is Statements.name and (project is not None or statements.preserved is not None):
            projection = Projection(statements, project)
            self.chosen, self._values = projection.variables, projection.values
        elif self.lists or project is not None:
            numbers = {name(statements, v): v for v in range(1, statements.variables + 1)}
            chosen = numbers if project is None else {each: numbers[each] for each in project}
            named: Callable[[Any], Any] = statements.notation.named if statements.notation else dict
            self.chosen = list(chosen.values())
            self._values = lambda model: named({x: model[v - 1] == 1 for x, v in chosen.items()})

    def follow(self, first: Shared, runner: Runner) -> None:
        """Goes on from the first run, unless its callback has ended it."""
        self._first = first
        if self.optimal:
            self.optimise(first, runner)
        if first.stopped:
            return
        self._pending = self.answers(first, runner)
        for model in () if self._is_lazy else self._pending:
            runner.listener.poll()
            if model is not None:
                self._listed.append(self._values(model))

    def next_solution(self) -> Result[Variable] | None:
        model = next(self._pending, None)
        if model is None:
            if self.is_complete:
                return None
            raise RuntimeError(GAVE_UP)
        status: Status = "OPTIMUM" if self.optimal else "FEASIBLE"
        found = self._with_values(Result(status, model=self._values(model)), model)
        if self._statements.soft:
            found = replace(found, violated=self.violated(model))
        if not found.objectives:
            return replace(found, status="SAT")
        bound = self._first.user_value(self._first.lower_bound)
        return replace(found, objective=found.objectives[0], bound=bound)

    def answered(self, result: Result[Variable], first: Shared) -> Result[Variable]:
        """The result of the first run, with the answers that are known."""
        if first.incumbent is not None:
            result = self._with_values(result, first.incumbent)
        if self.conflict is not None:
            result = replace(result, conflict=self._cited(self.conflict), complete=self.is_complete)
        if self.lists or self.counts:
            listed = list(self._listed) if self.lists else None
            count = self.count if listed is None else len(listed)
            result = replace(result, count=count, solutions=listed, complete=self.is_complete)
        return result

    def _with_values(self, result: Result[Variable], model: bytes) -> Result[Variable]:
        statements = self._statements
        values = tuple(map(statements.user_value, statements.objective_values(model)))
        return replace(result, objectives=values)

    def violated(self, model: bytes) -> list[Citation]:
        return self._cited(self._statements.violated(model))

    def _cited(self, rows: list[int]) -> list[Citation]:
        def spelled(variable: int) -> str:
            name = self._name(self._statements, variable)
            return name if isinstance(name, str) else f"x{name}"

        for row in rows:
            if row not in self._citations:
                self._citations[row] = Citation(*citation(self._statements, row, spelled))
        return [self._citations[row] for row in rows]
