"""The class that CPMpy calls. CPMpy's own transformations make each constraint linear."""

import time
from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.utils import flatlist
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.solvers.utils import SolverLookup
from cpmpy.transformations import flatten_model, linearize, negation, reification, safening
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import simplify_boolean, toplevel_list

from optbase.cpmpy.sums import Sum, Sums
from optbase.portfolio.api import Solver
from optbase.portfolio.result import Result

_NAME = "optbase"
_LINEAR = frozenset({"sum", "wsum", "->", "or"})
_STATUSES = {
    "OPTIMUM": ExitStatus.OPTIMAL,
    "SAT": ExitStatus.FEASIBLE,
    "FEASIBLE": ExitStatus.FEASIBLE,
    "UNSAT": ExitStatus.UNSATISFIABLE,
    "UNKNOWN": ExitStatus.UNKNOWN,
}


class CPM_optbase(SolverInterface):  # type: ignore[misc]
    """Incremental: constraints and a new objective may follow a solve."""

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        if subsolver is not None:
            raise ValueError(f"optbase has no subsolver {subsolver!r}: give solve() `search`")
        self._solver = Solver()
        self._sums = Sums(self._solver)
        self._goal: Sum | None = None
        self._hint: list[int] = []
        self._core: list[Any] | None = None
        super().__init__(name=_NAME, cpm_model=cpm_model)

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return version(_NAME)

    @property
    def native_model(self) -> Solver:
        return self._solver

    def solver_var(self, cpm_var: Any) -> Sum:
        """Its literals in `native_model`, their weights, and a constant."""
        return self._sums.of(cpm_var)

    def transform(self, cpm_expr: Any) -> list[Any]:
        known = {"csemap": self._csemap}
        parts = negation.push_down_negation(safening.no_partial_functions(toplevel_list(cpm_expr)))
        parts = simplify_boolean(linearize.decompose_linear(parts, **known))
        parts = flatten_model.flatten_constraint(parts, **known)
        parts = linearize.linearize_reified_variables(parts, min_values=2, **known)
        parts = reification.only_implies(reification.only_bv_reifies(parts, **known), **known)
        return list(linearize.linearize_constraint(parts, supported=_LINEAR, **known))

    def add(self, cpm_expr: Any) -> "CPM_optbase":
        get_variables(cpm_expr, collect=self.user_vars)
        self._require(cpm_expr)
        return self

    def _require(self, constraints: Any) -> None:
        for constraint in self.transform(constraints):
            self._sums.require(constraint)

    def objective(self, expr: Any, minimize: bool) -> None:
        if getattr(expr, "name", None) == "floatsum" and not isinstance(expr, Expression):
            raise NotSupportedError("optbase does not support float sums: scale them to integers")
        get_variables(expr, collect=self.user_vars)
        expr, guards = safening.safen_objective(expr)
        expr = negation.push_down_negation_objective(expr)
        expr, parts = linearize.decompose_linear_objective(expr, csemap=self._csemap)
        expr, definitions = flatten_model.flatten_objective(expr, csemap=self._csemap)
        self._require([*guards, *parts, *definitions])
        self._goal = goal = self._sums.of(expr)
        self._solver.minimize(goal.literals, [w if minimize else -w for w in goal.weights])

    def has_objective(self) -> bool:
        return self._goal is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """It replaces the hint before. A value outside its variable's domain is passed over."""
        self._hint = []
        for variable, value in zip(flatlist(cpm_vars), flatlist(vals), strict=True):
            if variable.lb <= value <= variable.ub:
                literals, weights, lower = self._sums.of_variable(variable)
                digits = zip(literals, weights, strict=True)
                self._hint += [x if (int(value) - lower) & weight else -x for x, weight in digits]

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: Any,
    ) -> bool:
        """`display` is shown at each improving solution. `options` go to `optbase.Solver.solve`."""
        if time_limit is not None and time_limit <= 0:
            raise ValueError(f"time_limit must be positive, not {time_limit}")
        given = [] if assumptions is None else flatlist(list(assumptions))
        assumed = {self._sums.literal(each): each for each in given}
        get_variables(given, collect=self.user_vars)
        for variable in self.user_vars:
            self._sums.of_variable(variable)

        def show(result: Result[int]) -> None:
            self._take_values(result)
            self.print_display(display)

        options = {"hint": self._hint, "callback": None if display is None else show} | options
        start = time.perf_counter()
        result = self._solver.solve(assumed, time_limit, **options)
        self.cpm_status = SolverStatus(_NAME)
        self.cpm_status.solve_time = time.perf_counter() - start
        self.cpm_status.exitstatus = _STATUSES[result.status]
        self._core = None if result.core is None else [assumed[each] for each in result.core]
        self._take_values(result)
        return result.model is not None

    def _take_values(self, result: Result[int]) -> None:
        model, goal = result.model, self._goal
        for variable in self.user_vars:
            kind = bool if variable.is_bool() else int
            digits = self._sums.of_variable(variable)
            variable._value = None if model is None else kind(digits.value(model))
        self.objective_value_ = None if model is None or goal is None else goal.value(model)

    def get_core(self) -> list[Any]:
        if self._core is None:
            raise ValueError("there is a core only after a solve that was unsatisfiable")
        return self._core


def register() -> None:
    """Adds the name "optbase" to CPMpy's table of solvers, which has no call for that."""
    solvers = SolverLookup.base_solvers()
    if _NAME not in dict(solvers):
        SolverLookup.base_solvers = classmethod(lambda _: [*solvers, (_NAME, CPM_optbase)])
