"""The questions of a command line or a file, and their answers as they become known."""

from optbase.plugin.host import ERROR, TOO_LARGE, UNPROVED
from optbase.plugin.report import outcome
from optbase.questions.inquiry import Inquiry
from optbase.questions.naming import Projection, split_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.portfolio.options import Options
    from optbase.portfolio.shared import Shared, Tally


class Questions:
    """The host keeps each answer's text ready, as it does a solution's.

    needs_runs: whether the portfolio is to run, and `follow` after it.
    takes_any: whether that first run may stop at its first solution.
    """

    def __init__(self, host: "Host", shared: "Shared", goal: int | None) -> None:
        self._host, self._shared, statements = host, shared, shared.statements
        self._inquiry = inquiry = Inquiry()
        command, how_many = host.option("command"), host.option("solutions")
        inquiry.explains, inquiry.counts = bool(host.option("explain")), bool(host.option("count"))
        inquiry.lists, inquiry.optimal = bool(how_many), command != "all"
        inquiry.limit = int(how_many) if how_many.isdigit() else None
        inquiry.goal = None if goal is None else shared.as_read(goal)
        self._first_only, self._is_settled = command == "first", False
        if self._first_only and (inquiry.lists or inquiry.counts):
            self._refuse("--solutions and --count do not go with -first")
        if not self._first_only:
            inquiry.take_questions(statements)
        enumerates = inquiry.lists or inquiry.counts
        self._projection = self._read_projection(enumerates or not inquiry.optimal)
        has_later = inquiry.optimal and not inquiry.has_later_optimum
        self.needs_runs = bool(inquiry.explains or enumerates or has_later or self._projection)
        self.takes_any = self.needs_runs and not inquiry.optimal
        inquiry.lists |= not inquiry.optimal and not inquiry.counts
        self._check(enumerates)
        if host.option("json"):
            from optbase.plugin.document import Document as Form
        else:
            from optbase.plugin.comments import Comments as Form  # type: ignore[assignment]
        self._form = Form(host, shared, inquiry, self._projection)
        self.publish()

    @property
    def is_proved(self) -> bool:
        """In every objective."""
        return self._inquiry.is_proved(self._shared)

    def solution(self, model: bytes) -> None:
        """A new incumbent."""
        statements = self._shared.statements
        values = " ".join(map(statements.value_text, statements.objective_values(model)))
        details = self._form.details(model).encode()
        self._host.found_solution(values.encode(), statements.model_text(model), details)

    def publish(self, listed: bytes | None = None) -> None:
        """What is known now, with one more solution of the list."""
        item = "" if listed is None else self._form.listed(listed)
        so_far = outcome(self._shared, self.is_proved) if self._is_settled else UNPROVED
        self._host.keep_findings(so_far, item.encode(), self._form.findings().encode())

    def list_solution(self, model: bytes | None) -> None:
        """For a caller that lists them by itself. None ends the list."""
        self._inquiry.count += model is not None
        self._inquiry.is_complete = model is None
        self.publish(model)

    def follow(self, options: "Options", tallies: "dict[str, Tally]") -> None:
        """Goes on from the first run, and leaves it `stopped` unless all of it is proved."""
        from optbase.questions.runner import Runner

        shared, inquiry = self._shared, self._inquiry
        memory = min(int(self._host.option("memory_limit") or 0), 2**40) << 20
        runner = Runner(shared.listener, options, tallies, memory)
        is_cut_short = shared.incumbent is not None and (self._first_only or self.takes_any)
        if not is_cut_short:
            shared.stopped = False  # the gap is reached for one objective at a time
            inquiry.optimise(shared, runner)
        self._is_settled = inquiry.is_proved(shared) and not is_cut_short
        self.publish()
        for model in inquiry.answers(shared, runner):
            self.publish(model)
        shared.stopped = not self._is_settled

    def _read_projection(self, enumerates: bool) -> Projection | None:
        statements, text = self._shared.statements, self._host.option("project")
        if text and not enumerates:
            self._refuse('--project needs --solutions, --count, -A or a "models:" line')
        if not enumerates or (not text and statements.preserved is None):
            return None
        try:
            projection = Projection(statements, split_names(text) if text else None)
        except ValueError as error:
            self._refuse(f"--project: {error}")
        self._inquiry.chosen = projection.variables
        return projection

    def _check(self, enumerates: bool) -> None:
        host, inquiry = self._host, self._inquiry
        if enumerates and float(host.option("gap") or 0):
            self._refuse(
                "--gap proves no optimum, so optimal solutions cannot be listed or counted"
            )
        if host.option("proof"):
            try:
                inquiry.check_proof()
            except ValueError as error:
                self._refuse(f"--proof: {error}")
        if self.needs_runs and (host.option("encoding"), host.option("engine")) != _STRONGEST:
            causes = {
                "--explain": inquiry.explains,
                "--solutions": host.option("solutions"),
                "--count": host.option("count"),
                "--project": host.option("project"),
                '"models:"': enumerates,
                '"preserved:" under -A': self._projection,
                "a second objective": True,
            }
            cause = next(name for name, is_given in causes.items() if is_given)
            message = f"minisatp+: {cause} needs --encoding=compact and --sat=cadical"
            host.fail(ERROR if cause.startswith("--") else TOO_LARGE, message)

    def _refuse(self, cause: str) -> None:
        self._host.fail(ERROR, f"minisatp+: {cause}")


_STRONGEST = ("compact", "cadical")
