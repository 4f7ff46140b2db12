"""One run of minisatp+: read the problem, then solve it or do what else the flags ask."""

from optbase.opb.errors import InputError
from optbase.opb.reader import read_statements
from optbase.plugin.engines import make_engine
from optbase.plugin.host import ERROR, MALFORMED, NO_ANSWER, TOO_LARGE
from optbase.plugin.report import outcome
from optbase.portfolio.listener import ENCODE_TIMER, OTHER_TIMER, SOLVE_TIMER
from optbase.portfolio.shared import Shared
from optbase.problem import watch
from optbase.problem.linearise import linearise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.plugin.report import Report
    from optbase.portfolio.options import Options
    from optbase.problem.statements import Statements
    from optbase.proof.output import Output
    from optbase.sat.cnf import Cnf
    from optbase.sat.engine import Engine


class Run:
    """Each method imports what it alone needs: start-up is most of a small run."""

    def __init__(self, host: "Host", options: "Options", report: "Report") -> None:
        self._host = host
        self._options = options
        self._report = report
        self._counted: dict[str, int] = {}  # of an engine that runs without the portfolio
        self._classic = host.option("encoding") == "classic" or bool(host.option("bases_only"))
        self._lists_all = host.option("command") == "all"
        if report.memory:
            watch.check = report.memory.check
            report.memory.watch_turns()
        if version := options.proof_format:  # all of it is an ending, so no file is opened yet
            _start_proof(host, version, lambda text, ending: host.write_proof(b"", text + ending))
        if version or host.option("result") or host.option("cnf"):
            from optbase.plugin.files import allow_outputs

            allow_outputs(host)
        statements, proof = _read(host), None
        self._named = statements.variables if self._lists_all else statements.used_variables
        self._hint = _read_hint(host, statements) if host.option("hint") else []
        if version:
            from optbase.proof.proof import Proof

            if host.option("exact") and host.option("cnf") and statements.soft_weights():
                cause = "--exact cannot keep the model count of soft constraints with --proof"
                host.fail(ERROR, f"minisatp+: {cause}: leave out one of the two")
            proof = Proof(statements, version, _start_proof(host, version, host.write_proof))
        problem = proof.problem if proof else linearise(statements, self._named)
        if not self._classic:
            from optbase.problem.normalise import normalise

            problem = normalise(problem)
        shared = Shared(statements, problem, report, options.seed, proof)
        report.shared = self._shared = shared
        self._goal = None
        if text := host.option("goal"):
            goal = statements.notation.value_of(int(text)) if statements.notation else int(text)
            self._goal = (-goal if statements.maximises else goal) // 1
            shared.cutoff = min(shared.cutoff, self._goal + 1)

    def finish(self) -> None:
        """Does not return."""
        host, shared = self._host, self._shared
        if host.option("bases_only"):
            self._hand_over()
            host.print_bases()
            host.finish(NO_ANSWER)
        if host.option("cnf"):
            self._export()
            self._report.conclude()
            host.finish(NO_ANSWER)
        statements = shared.statements
        projects = self._lists_all and statements.preserved is not None
        if host.option("asks") or statements.models or statements.later_maximise or projects:
            from optbase.plugin.questions import Questions

            self._report.questions = Questions(host, shared, self._goal)
        if self._report.questions and self._report.questions.needs_runs:
            self._run_portfolio()
        elif self._lists_all:
            self._list_solutions()
        elif self._classic:
            self._descend()
        else:
            self._run_portfolio()
        result = outcome(shared, not shared.stopped)
        self._report.conclude()
        host.finish(result)

    def _run_portfolio(self) -> None:
        from optbase.portfolio.scheduler import Scheduler, run_portfolio

        host, shared, options = self._host, self._shared, self._options
        shared.start_from(self._hint)
        names = options.searches(can_pause=host.option("engine") == "cadical")
        scheduler = Scheduler(shared, names, options.presolve)
        scheduler.memory = self._report.memory
        run_portfolio(scheduler, options, self._cnf)
        if self._report.questions and self._report.questions.needs_runs:
            scheduler.close()
            self._report.questions.follow(options, scheduler.tallies)

    def _start_engine(self) -> "Engine":
        variables = 0 if self._shared.proof else self._shared.problem.variables  # to be traced
        return make_engine(self._host, variables, self._options.seed)

    def _cnf(self) -> "Cnf":
        from optbase.sat.cnf import start_cnf

        problem, proof, listener = self._shared.problem, self._shared.proof, self._shared.listener
        return start_cnf(self._start_engine(), problem, self._options, listener, proof)

    def _hand_over(self) -> None:
        """To MiniSat+'s own normaliser."""
        from optbase.problem.store import Store

        problem, objective = self._shared.problem, Store()
        objective.append(*problem.objective, None, None)
        self._host.declare(problem.variables)
        self._host.normalise(problem.constraints, objective)

    def _encode(self) -> "tuple[Engine, int]":
        """Gives an engine all the constraints and the goal, and counts its variables."""
        host, problem = self._host, self._shared.problem
        self._shared.hand_to("classic" if self._classic else "enumeration", self._shared.tally)
        if self._classic:
            self._hand_over()
            host.switch_timer(ENCODE_TIMER)
            host.encode()
            self._report.constraints_encoded()
            engine = self._start_engine()
            variables = self._bound_classically(engine, self._goal)
        else:
            cnf = self._cnf()
            cnf.complete(problem, self._goal)
            engine, variables = cnf.engine, cnf.variables
        if not host.option("cnf"):
            engine.set_phases(self._options.first_phases(problem), forced=True)
        return engine, variables

    def _bound_classically(self, engine: "Engine", upper: int | None) -> int:
        host = self._host
        host.switch_timer(ENCODE_TIMER)
        if upper is not None:
            host.bound_objective(upper - self._shared.problem.offset)
        variables = host.declare(0)
        if host.option("engine") == "cadical":
            engine.add_clauses(host.take_clauses(), variables)
        return variables

    def _next_model(self, engine: "Engine") -> bytes | None:
        self._host.switch_timer(SOLVE_TIMER)
        shared = self._shared

        def poll() -> None:
            shared.tally.follow(engine.counters(), self._counted)
            self._report.poll()

        satisfiable = engine.solve([], None, poll)
        poll()
        if not satisfiable:
            return None
        model = engine.model(shared.problem.variables)
        shared.offer(model)
        return model

    def _descend(self) -> None:
        """As MiniSat+ does: each solution's value becomes one more constraint."""
        shared, (engine, _) = self._shared, self._encode()
        while not shared.settled:
            if self._next_model(engine) is None:
                shared.exhaust()
            elif not shared.settled:
                self._bound_classically(engine, shared.cutoff - 1)

    def _list_solutions(self) -> None:
        shared, (engine, variables), count = self._shared, self._encode(), 0
        questions = self._report.questions
        while (model := self._next_model(engine)) is not None:
            count += 1
            if questions:
                questions.list_solution(model)
            else:
                self._host.comment(f"MODEL# {count}:{shared.statements.model_text(model).decode()}")
            other = [-v if model[v - 1] else v for v in range(1, self._named + 1)]
            engine.add_clauses([*other, 0], variables)
        if questions:
            questions.list_solution(None)
        shared.stopped = count > 0
        shared.exhaust()

    def _export(self) -> None:
        """Variables that occur nowhere are numbered after the encoding's."""
        statements, named, helpers = self._shared.statements, self._named, b""
        if self._shared.proof:
            from optbase.proof.sat.translation import certify_translation

            cnf = self._cnf()
            cnf.complete(self._shared.problem, None)
            variables, helpers = cnf.variables, certify_translation(cnf, named)
        else:
            _, variables = self._encode()
        self._host.switch_timer(OTHER_TIMER)
        last = variables + statements.variables - named
        numbers = [*range(1, named + 1), *range(variables + 1, last + 1)]
        names = [f"c var {number} {statements.name(v)}\n" for v, number in enumerate(numbers, 1)]
        self._host.write_cnf("".join(names).encode() + helpers, last)


def _start_proof(host: "Host", version: str, write: "Output") -> "Output":
    from optbase.proof.output import compressing, compressor
    from optbase.proof.proof import start_output

    try:
        output = compressing(write, compressor(host.path("proof")))
    except ValueError as error:
        host.fail(ERROR, f"minisatp+: {error}")
    start_output(output, version)
    return output


def _read_hint(host: "Host", statements: "Statements") -> list[int]:
    from optbase.opb.hints import read_hint

    try:
        hint = read_hint(host.path("hint"), statements)
    except InputError as error:
        host.fail(ERROR, str(error))
    return hint


def _read(host: "Host") -> "Statements":
    try:
        statements = read_statements(host.path("input"), host.option("decimals") or "snap")
    except InputError as error:
        failure = TOO_LARGE if error.unsupported else ERROR
        host.fail(MALFORMED if host.option("try") else failure, str(error))
    if statements.warning:
        host.warn(statements.warning)
    if statements.notation and statements.notation.comment:
        host.comment(statements.notation.comment)
    return statements
