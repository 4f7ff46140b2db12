"""One call of `solve`: its arguments, its time limit, its callback and its result."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any, Generic

from optbase.base.mixed_radix import whole_number
from optbase.portfolio.background import after_returning, waiting_for
from optbase.portfolio.base_account import Accountant, BaseAccount
from optbase.portfolio.deadline import Deadline, OutOfTime
from optbase.portfolio.installation import fit_to_installation
from optbase.portfolio.options import Options
from optbase.portfolio.result import Deferred, Result, Variable
from optbase.portfolio.scheduler import Scheduler, run_portfolio
from optbase.portfolio.shared import Shared, Tally
from optbase.problem import watch
from optbase.problem.problem import Problem
from optbase.problem.statements import Statements
from optbase.proof.proof import Proof
from optbase.questions.asker import Asker
from optbase.questions.runner import Runner
from optbase.sat.cnf import Cnf, start_cnf
from optbase.sat.engine import Engine
from optbase.searches import SEARCHES

_LARGE = 200_000  # variables or terms, from which naming a model or freeing a run takes a while


class Call(Accountant, Generic[Variable]):
    """The time limit counts from the moment that this is made."""

    def __init__(
        self,
        timeout: float | None,
        threads: int | str,
        search: str | Iterable[str] | None,
        seed: int,
        callback: Callable[[Result[Variable]], object] | None,
        gap: float,
    ) -> None:
        if timeout is not None and not isinstance(timeout, Real):
            raise TypeError(f"timeout must be a number of seconds or None, not {timeout!r}")
        if timeout is not None and not timeout >= 0:
            raise ValueError(f"timeout must be at least 0, not {timeout}")
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be a function, not {callback!r}")
        self.options: Options = Options()
        self.options.seed = whole_number(seed, "seed", 0)
        self.options.threads, self.options.gap = _thread_count(threads), _checked_gap(gap)
        self.options.search = _search_names(search)
        fit_to_installation(self.options)
        self.bases = BaseAccount(self.options)
        self._deadline: Deadline = Deadline(timeout)
        self._callback: Callable[[Result[Variable]], object] | None = callback
        self._tallies: dict[str, Tally] = {}
        self._shared: Shared | None = None
        self._names: list[Variable] = []
        self.proof: Proof | None = None  # `prepare` may start one
        self.has_finished = False  # by itself, with an answer or because its searches gave up
        self._is_ended = False  # by the callback
        self.lacked_memory = False  # whether that has ended a search, or the run
        self.asker: Asker[Variable] = Asker()

    def cnf(self, problem: Problem) -> Cnf:
        engine = _engine(self.options.seed, problem.variables)
        listener = self._shared.listener if self._shared else self  # in a worker, its own
        return start_cnf(engine, problem, self.options, listener, self.proof)

    def run(
        self,
        prepare: Callable[[], tuple[Statements, Problem]],
        name: Callable[[Statements, int], Variable],
        make_cnf: Callable[[Problem], Cnf],
        hint: list[int],
        assumptions: dict[int, int] | None = None,
    ) -> Result[Variable]:
        """`name` and `assumptions` lead from the problem's numbers to the caller's.

        `prepare` may add to `hint`.
        """
        self._name: Callable[[Statements, int], Variable] = name
        self._assumptions: dict[int, int] = assumptions or {}
        scheduler, garbage = None, list[object]()
        try:
            with _watched_by(self.poll), self._deadline.enforced(__name__):
                statements, problem = prepare()
                self.asker.begin(statements, name, self.proof is not None)
                self._shared = shared = Shared(
                    statements, problem, self, self.options.seed, self.proof
                )
                shared.assume(self._assumptions)
                shared.start_from(hint)
                scheduler = Scheduler(shared, self.options.searches(), self.options.presolve)
                self._tallies = scheduler.tallies
                run_portfolio(scheduler, self.options, lambda: make_cnf(shared.problem))
                scheduler.close()
                shared.stopped = self._is_ended
                self.asker.follow(shared, Runner(self, self.options, self._tallies))
            self.has_finished = True
            return self._result()
        except OutOfTime as stop:
            garbage.append(stop)  # its traceback holds all that was half built
            return self._result()
        except KeyboardInterrupt as interrupt:
            garbage.append(interrupt)
            vars(interrupt)["result"] = self._result()
            raise
        except MemoryError as error:
            self.lacked_memory = True
            if scheduler:
                scheduler.close()  # to make room for the result
            vars(error)["result"] = self._result()
            raise
        finally:
            if garbage and self._shared and _is_large(self._shared.statements):
                after_returning(partial(_release, scheduler, garbage))
            else:
                _release(scheduler, garbage)
            self._shared = None

    def listed(self) -> Iterator[Result[Variable]]:
        """After `run`, the solutions that the asker has put off. Raises TimeoutError."""
        try:
            while self.asker.count != self.asker.limit:
                with _watched_by(self.poll), self._deadline.enforced(__name__):
                    self.poll()
                    result = self.asker.next_solution()
                if result is None:
                    return
                yield result
        except OutOfTime:
            raise TimeoutError(f"out of time after {self.asker.count} solutions") from None

    def poll(self) -> None:
        self._deadline.poll()

    def out_of_memory(self, searches: list[str]) -> None:
        self.lacked_memory = True

    def solution(self, model: bytes, value: int) -> None:
        if self._callback and self._shared:
            with _watched_by(None):
                self._shared.stopped = self._is_ended = self._callback(self._result()) is True
        if self._shared and not self.asker.optimal:
            self._shared.stopped = True

    def _result(self) -> Result[Variable]:
        shared = self._shared
        if shared is None:
            return Result("UNKNOWN")
        solved_by = shared.solved_by if self.asker.is_proved(shared) else None
        result = self.asker.answered(self._plain_result(shared), shared)
        parts: dict[str, Any] = {"solved_by": solved_by, "bases": self.bases.as_dict(shared)}
        if (model := shared.incumbent) is not None:
            statements = shared.statements
            makers = {"model": self._model(statements, model)}
            if statements.soft:
                makers["violated"] = partial(self.asker.violated, model)
            for name, make in makers.items():
                parts[name] = Deferred(make) if _is_large(statements) else make()
        return replace(result, **parts)

    def _plain_result(self, shared: Shared) -> Result[Variable]:
        statistics = {
            name: {key: getattr(tally, key) for key in Tally.__slots__}
            for name, tally in self._tallies.items()
            if tally.work or tally.propagations or tally is shared.tally
        }
        status = self.asker.verdict(shared)
        if status == "UNSAT":
            used = set(shared.core)
            core = [given for literal, given in self._assumptions.items() if literal in used]
            return Result(status, core=core, statistics=statistics)
        optimises = shared.statements.has_objective
        bound = shared.user_value(shared.lower_bound) if optimises else None
        if shared.incumbent is None:
            return Result(status, bound=bound, statistics=statistics)
        if not optimises:
            return Result(status, statistics=statistics)
        return Result(status, shared.user_value(shared.cutoff), bound, statistics=statistics)

    def _model(self, statements: Statements, model: bytes) -> Callable[[], object]:
        """Variables that occur nowhere are false. A Solver may grow before this is called."""
        count, name, names = statements.variables, self._name, self._names
        values = model[: statements.used_variables].ljust(count, b"\0")

        def named() -> object:
            names[:] = names or [name(statements, v) for v in range(1, count + 1)]
            truth = {each: value == 1 for each, value in zip(names, values, strict=True)}
            return statements.notation.named(truth) if statements.notation else truth  # type: ignore

        return named


def _engine(seed: int, variables: int) -> Engine:
    from optbase.sat.cadical import Cadical  # the one part that needs a compiled build

    if variables <= _LARGE:
        return Cadical(seed)

    class LargeCadical(Cadical):
        declared = 0

        def add_clauses(self, literals: bytes | Sequence[int], variables: int) -> None:
            if variables > self.declared:  # CaDiCaL makes room for them in one long step
                waiting_for(partial(super().add_clauses, [], variables))
                self.declared = variables
            super().add_clauses(literals, variables)

    return LargeCadical(seed)


def _is_large(statements: Statements) -> bool:
    return max(statements.variables, statements.terms) > _LARGE


def _release(scheduler: Scheduler | None, garbage: list[object]) -> None:
    if scheduler:
        scheduler.close()
    garbage.clear()


@contextmanager
def _watched_by(check: Callable[[], None] | None) -> Iterator[None]:
    before, watch.check = watch.check, check
    try:
        yield
    finally:
        watch.check = before


def _checked_gap(gap: object) -> float:
    if not isinstance(gap, Real):
        raise TypeError(f"gap must be a number, not {gap!r}")
    if not 0 <= float(gap) < float("inf"):
        raise ValueError(f"gap must be finite and at least 0, not {gap}")
    return float(gap)


def _thread_count(threads: int | str) -> int:
    if threads == "auto":
        return 0
    if isinstance(threads, str) or whole_number(threads, "threads", 1) > 1024:
        raise ValueError(f'threads must be "auto" or from 1 to 1024, not {threads!r}')
    return int(threads)


def _search_names(search: str | Iterable[str] | None) -> list[str]:
    if search is None:
        return []
    names = search.split(",") if isinstance(search, str) else list(search)
    if not names or not set(names) <= set(SEARCHES):
        raise ValueError(f"search must name some of {', '.join(SEARCHES)}, not {search!r}")
    return names
