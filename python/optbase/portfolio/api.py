"""`optbase.solve` and `optbase.Solver` (docs/api.md)."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from optbase.base.mixed_radix import whole_number
from optbase.encoding.arguments import checked_literals, checked_relation, checked_terms
from optbase.opb.hints import hint_literals
from optbase.opb.problem import Problem as WrittenProblem
from optbase.opb.problem import statements_of
from optbase.opb.reader import read_statements
from optbase.portfolio.call import Call
from optbase.portfolio.result import Result
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.problem.problem import Problem
from optbase.problem.statements import Statements
from optbase.proof.file import ProofFile
from optbase.proof.proof import Proof
from optbase.questions.asker import checked_names
from optbase.sat.cnf import Cnf


def solve(
    path_or_problem: str | os.PathLike[str] | WrittenProblem,
    timeout: float | None = None,
    threads: int | str = 1,
    *,
    callback: Callable[[Result[str]], object] | None = None,
    search: str | Iterable[str] | None = None,
    seed: int = 0,
    presolve: bool = True,
    hint: Mapping[str, bool] | None = None,
    gap: float = 0.0,
    proof: str | os.PathLike[str] | None = None,
    proof_format: str = "3.0",
    explain: bool = False,
    count: bool = False,
    project: Iterable[str] | None = None,
    decimals: str = "snap",
) -> Result[str]:
    """Solves a file, or an `optbase.opb.Problem`, within `timeout` seconds.

    `callback` gets a result for each improving solution, and ends the run by returning True.
    `search` names the searches to run. Runs repeat exactly, and `seed` varies them.
    `hint` is a model to start from, in whole or part. The run stops within `gap` of the optimum.
    `proof` names the file for a VeriPB proof of the result, in `proof_format` "3.0" or "1.2".
    `explain` asks for a minimal conflict, and `count` for the number of optimal solutions that
    differ on the variables of `project` (docs/questions.md).
    With `decimals="exact"`, the numbers of an LP or MPS file keep every digit.
    """
    call = Call(timeout, threads, search, seed, callback, gap)
    call.options.presolve = presolve
    call.asker.ask(explain, count, checked_names(project), gap)
    return _run(call, path_or_problem, decimals, hint, proof, proof_format)


def solutions(
    path_or_problem: str | os.PathLike[str] | WrittenProblem,
    limit: int | None = None,
    *,
    project: Iterable[str] | None = None,
    optimal: bool = True,
    timeout: float | None = None,
    threads: int | str = 1,
    search: str | Iterable[str] | None = None,
    seed: int = 0,
    decimals: str = "snap",
) -> Iterator[Result[str]]:
    """The optimal solutions, or all, that differ on the variables of `project`, up to `limit`.

    The call finds the first, and each step of the iterator one more. Raises TimeoutError there.
    """
    call = Call[str](timeout, threads, search, seed, None, 0.0)
    call.asker.ask_for_list(limit, checked_names(project), optimal)
    _run(call, path_or_problem, decimals, None)
    return call.listed()


def _run(
    call: Call[str],
    path_or_problem: str | os.PathLike[str] | WrittenProblem,
    decimals: str,
    hint: Mapping[str, bool] | None,
    proof: str | os.PathLike[str] | None = None,
    proof_format: str = "3.0",
) -> Result[str]:
    if hint is not None and not isinstance(hint, Mapping):
        raise TypeError(f"hint must map names to truth values, as a model does, not {hint!r}")
    if not isinstance(path_or_problem, str | os.PathLike | WrittenProblem):
        raise TypeError(f"expected a path or an optbase.opb.Problem, not {path_or_problem!r}")

    def prepare() -> tuple[Statements, Problem]:
        if isinstance(path_or_problem, WrittenProblem):
            statements = statements_of(path_or_problem)
        else:
            statements = read_statements(path_or_problem, decimals)
            if statements.warning:
                warnings.warn(statements.warning, stacklevel=5)
        if hint:
            hinted.extend(hint_literals(hint, statements))
        if file:
            file.start()
            call.proof = Proof(statements, proof_format, file.write)
        return statements, normalise(call.proof.problem if call.proof else linearise(statements))

    hinted: list[int] = []
    if proof is None:
        file = None
        return call.run(prepare, Statements.name, call.cnf, hinted)
    call.options.proof_format = proof_format
    if not call.options.searches():
        raise ValueError(f"no search of {call.options.search!r} can write a proof")
    file = ProofFile(proof, proof_format, path_or_problem)
    try:
        result = call.run(prepare, Statements.name, call.cnf, hinted)
    except BaseException as error:  # Ctrl-C has a result
        file.close(getattr(vars(error).get("result"), "status", None))
        raise
    file.close(result.status, call.has_finished)
    if file.error:
        vars(file.error)["result"] = result
        raise file.error
    return result


class Solver:
    """A problem over DIMACS literals, which may grow between solves.

    Without an objective, the SAT solver keeps its clauses and what it has learned from one solve
    to the next. With one it starts anew, since what it learns holds for improving solutions only.
    """

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}  # for each variable of the caller, in order of first use
        self._statements = Statements()
        self._objectives: dict[int, tuple[list[int], list[int]]] = {}  # by priority
        self._problem: Problem | None = None
        self._room = 0  # the variables that are kept for the caller: helpers come after them
        self._cnf: Cnf | None = None
        self._cnf_suits = (0, 0, 0)  # the room, the problem's variables, and the seed
        self._required = 0  # the statements that the CNF has
        self._lock = threading.Lock()

    def add(
        self, literals: Iterable[int], weights: Iterable[int], relation: str, bound: int
    ) -> None:
        """Requires `sum of weights[i] * literals[i]  relation  bound`."""
        literals, weights = checked_terms(literals, weights)
        relation, bound = checked_relation(relation), whole_number(bound, "bound")
        with self._alone():
            self._problem = None
            self._statements.add(self._numbered(literals), weights, relation, bound)

    def add_clause(self, literals: Iterable[int]) -> None:
        """Requires one of the literals."""
        literals = checked_literals(literals, "literals")
        self.add(literals, [1] * len(literals), ">=", 1)

    def minimize(
        self, literals: Iterable[int], weights: Iterable[int], *, priority: int = 0
    ) -> None:
        """Makes this sum an objective, in place of any of that priority. The highest goes first."""
        literals, weights = checked_terms(literals, weights)
        priority = whole_number(priority, "priority")
        with self._alone():
            self._problem = None
            self._objectives[priority] = self._numbered(literals), weights

    def solve(
        self,
        assumptions: Iterable[int] = (),
        timeout: float | None = None,
        threads: int | str = 1,
        *,
        callback: Callable[[Result[int]], object] | None = None,
        search: str | Iterable[str] | None = None,
        seed: int = 0,
        presolve: bool = True,
        hint: Mapping[int, bool] | Iterable[int] = (),
        gap: float = 0.0,
        explain: bool = False,
        count: bool = False,
        project: Iterable[int] | None = None,
    ) -> Result[int]:
        """As `optbase.solve`, with `assumptions` true for this call only."""
        call = Call(timeout, threads, search, seed, callback, gap)
        call.asker.ask(explain, count, _checked_variables(project), gap)
        return self._run(call, assumptions, presolve, hint)

    def solutions(
        self,
        limit: int | None = None,
        *,
        assumptions: Iterable[int] = (),
        project: Iterable[int] | None = None,
        optimal: bool = True,
        timeout: float | None = None,
        threads: int | str = 1,
        search: str | Iterable[str] | None = None,
        seed: int = 0,
    ) -> Iterator[Result[int]]:
        """As `optbase.solutions`, of the problem as it is now. It may grow in the meantime."""
        call, twin = Call[int](timeout, threads, search, seed, None, 0.0), Solver()
        call.asker.ask_for_list(limit, _checked_variables(project), optimal)
        with self._alone():
            twin._numbers, twin._statements = dict(self._numbers), self._statements.selection()
            twin._objectives = dict(self._objectives)
        twin._run(call, assumptions, True, ())
        return call.listed()

    def _run(
        self,
        call: Call[int],
        assumptions: Iterable[int],
        presolve: bool,
        hint: Mapping[int, bool] | Iterable[int],
    ) -> Result[int]:
        given = checked_literals(assumptions, "assumptions")
        if isinstance(hint, Mapping):
            hint = [variable if value else -variable for variable, value in hint.items()]
        hinted = checked_literals(hint, "hint")
        with self._alone():
            hinted = self._numbered([each for each in hinted if abs(each) in self._numbers])
            assumed = dict(zip(self._numbered(given), given, strict=True))
            self._numbered(list(call.asker.project or ()))
            names = list(self._numbers)
            # It removes solutions, which assumptions or a CNF that is kept may need.
            call.options.presolve = presolve and bool(self._objectives) and not given
            try:
                return call.run(
                    self._prepared,
                    lambda _, v: names[v - 1],
                    partial(self._kept, call),
                    hinted,
                    assumed,
                )
            finally:
                if self._cnf and (call.lacked_memory or not self._cnf.is_complete):
                    self._cnf = None  # it may have lost its clauses, or hold half of a constraint

    @contextmanager
    def _alone(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("this Solver is in another call: give each thread its own")
        try:
            yield
        finally:
            self._lock.release()

    def _aim(self) -> None:
        for rank, priority in enumerate(sorted(self._objectives, reverse=True)):
            if rank:
                self._statements.add_objective(*self._objectives[priority], False)
            else:
                self._statements.minimise(*self._objectives[priority])

    def _numbered(self, literals: list[int]) -> list[int]:
        numbers = self._numbers
        for literal in literals:
            numbers.setdefault(abs(literal), len(numbers) + 1)
        self._statements.grow(len(numbers))
        return [numbers[literal] if literal > 0 else -numbers[-literal] for literal in literals]

    def _prepared(self) -> tuple[Statements, Problem]:
        used = self._statements.used_variables
        if used > self._room:  # a problem that has grown once will grow again
            self._room, self._problem = used + (used // 2 if self._cnf else 0), None
        if self._problem is None:
            self._aim()
            self._problem = normalise(linearise(self._statements, self._room))
        return self._statements, self._problem

    def _kept(self, call: Call[int], problem: Problem) -> Cnf:
        """The CNF of the last solve with the statements since, where that one will do."""
        statements, suits = self._statements, (self._room, problem.variables, call.options.seed)
        cnf, self._cnf = self._cnf, None
        if cnf is None or suits != self._cnf_suits:
            cnf = call.cnf(problem)
        else:
            cnf.report_to(call)
            call.bases.is_inherited = True
            if self._required < len(statements):
                added = Statements()
                for row in range(self._required, len(statements)):
                    added.add(*statements.statement(row))
                cnf.require(normalise(linearise(added, self._room)))
        self._cnf_suits, self._required = suits, len(statements)
        self._cnf = None if statements.has_objective else cnf
        return cnf


def _checked_variables(project: Iterable[int] | None) -> list[int] | None:
    return None if project is None else list(map(abs, checked_literals(project, "project")))
