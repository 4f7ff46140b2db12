"""What minisatp+ prints and counts as a run goes on."""

from posix import isatty
from time import monotonic, process_time

from optbase.plugin.host import OPTIMAL, REFUTED, UNPROVED
from optbase.portfolio.base_account import Accountant, BaseAccount
from optbase.portfolio.shared import COUNTERS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.plugin.questions import Questions
    from optbase.portfolio.listener import Sorters
    from optbase.portfolio.memory import MemoryLimit
    from optbase.portfolio.options import Options
    from optbase.portfolio.shared import Shared, Tally


def outcome(shared: "Shared", is_final: bool) -> int:
    """The verdict as the host takes it, once the host has the solution that it speaks of."""
    shared.announce()
    return {"OPTIMUM": OPTIMAL, "UNSAT": REFUTED}.get(shared.verdict(is_final), UNPROVED)


class Report(Accountant):
    shared: "Shared"
    questions: "Questions | None" = None

    def __init__(self, host: "Host", options: "Options") -> None:
        self._host, self._options = host, options
        self._verbosity = int(host.option("verbosity"))
        self._first_only = host.option("command") == "first"
        self._counts = bool(host.option("stats"))
        self._as_json = bool(host.option("json"))
        self._mark = "" if host.option("comments_only") else "c "
        self._explains = self._as_json or (self._verbosity >= 1 and not host.option("bases_only"))
        self.bases = BaseAccount(options, self._verbosity >= 2, self._explains)
        self._published: object = None  # what the host's account was made from
        self._classic_objective: Sorters | None = None  # as it was last bounded
        self._tallies: dict[str, Tally] = {}
        self._cells = {name: host.statistic(name.encode()) for name in COUNTERS}
        self._kept: bytes | None = None  # the solution that the host has
        self._bound: int | None = None  # not yet shown
        self._start, self._has_improved = monotonic() - process_time(), False
        self._progress = None
        if self._verbosity >= 1 and isatty(2):
            from optbase.plugin.progress import Progress

            self._progress = Progress(host, self._start)
        self.memory: MemoryLimit | None = None
        if megabytes := host.option("memory_limit"):
            from optbase.portfolio import memory

            self.memory = memory.MemoryLimit(min(int(megabytes), 2**40) << 20)

    def solution(self, model: bytes, value: int) -> None:
        statements = self.shared.statements
        objective = (
            statements.value_text(self.shared.as_read(value)) if statements.has_objective else ""
        )
        if model is not self._kept:  # a failure further down has it announced again
            if self.questions:
                self.questions.solution(model)
            else:
                self._host.found_solution(objective.encode(), statements.model_text(model), b"")
            self._kept = model
        if objective and self._counts:
            self._host.comment(f"solution {objective} after {monotonic() - self._start:.3f} s")
        self.shared.stopped = self._first_only or bool(self.questions and self.questions.takes_any)
        self._has_improved = True
        self.publish()

    def bound(self, value: int, step: int) -> None:
        self._bound, self._has_improved = value, True

    def turn(self, search: str, tally: "Tally") -> None:
        shared = self.shared
        if self._bound is not None and self._verbosity >= 1 and not shared.exhausted:
            side = "upper" if shared.statements.maximises else "lower"
            bound = shared.statements.value_text(shared.as_read(self._bound))
            self._host.comment(f"{side} bound {bound}")
        if self._bound is not None and self.questions:
            self.questions.publish()
        if self._progress and self._has_improved:
            self._progress.leader = search
        self._bound, self._has_improved = None, False
        self._tallies[search] = tally
        self.publish()
        for name in tally.__slots__ if self._counts else ():
            self._host.statistic(f"{search}_{name}".encode())[0] = min(getattr(tally, name), 2**62)

    def presolved(self, counts: dict[str, int]) -> None:
        for name, count in counts.items() if self._counts else ():
            self._host.statistic(f"presolve_{name}".encode())[0] = count

    def poll(self) -> None:
        self.publish()
        if self._progress:
            self._progress.show(self.shared)
        if self.memory:
            self.memory.check()

    def working(self, processes: int) -> None:
        """What is left of the limit on CPU time is spent so many times as fast."""
        from signal import ITIMER_PROF, getitimer, setitimer

        setitimer(ITIMER_PROF, getitimer(ITIMER_PROF)[0] / processes)

    def out_of_memory(self, searches: list[str]) -> None:
        self._host.comment(f"memory is short: going on without {', '.join(searches)}")

    def switch_timer(self, timer: int) -> None:
        self._host.switch_timer(timer)

    def encoded(self, role: str, form: str, sorters: "Sorters | None") -> None:
        if (shown := self.bases.add_sum(role, form, sorters)) and self._verbosity >= 1:
            radices = "".join([f" {radix}" for radix in shown["base"]])
            self._host.comment(
                f"{role} of {shown['terms']} terms as sorters, "
                f"Sorter-cost: {shown['cost']}, Base:{radices}"
            )
            self.publish()

    def classic_sum(self, form: str, coefficients: list[int], base: list[int]) -> None:
        """A weighted one. MiniSat+ prints its own line for it.

        It converts the objective anew for each bound, but then finds its sorters already built.
        """
        sorters = (tuple(coefficients), tuple(base), None) if form == "sorters" else None
        if not self.bases.has_constraints:
            self.bases.add_sum("constraint", form, sorters)
        elif sorters is None or sorters != self._classic_objective:
            self._classic_objective = sorters
            self.bases.add_sum("objective", form, sorters)
        self.publish()

    def encoding_put_off(self) -> None:
        if self._verbosity >= 1:
            self._host.comment(
                "the encoding is too large to start with, so it is put off while the other "
                "searches run; --relax=off builds it now"
            )

    def publish(self) -> None:
        """Keeps the host's counts and account current, since a signal may end the run."""
        shared, bases = self.shared, self.bases
        tallies = {shared.tally, *self._tallies.values()}
        for name, cell in self._cells.items():
            cell[0] = sum([getattr(tally, name) for tally in tallies])
        is_proved = self.questions.is_proved if self.questions else True
        solved_by = shared.solved_by if is_proved else None
        if (state := (solved_by, bases.state())) == self._published:
            return
        for name in ("searched", "cached", "unproved", "encoded", "cost", "checksum"):
            self._host.statistic(f"bases_{name}".encode())[0] = min(getattr(bases, name), 2**62)
        self._host.statistic(b"bases_cost_binary")[0] = min(bases.binary_cost, 2**62)
        if self._explains:
            self._host.keep_account(self._account(solved_by).encode(errors="replace"))
        self._published = state

    def _account(self, solved_by: str | None) -> str:
        if self._as_json:
            from optbase.plugin.document import json_members

            return json_members({"solved_by": solved_by, "bases": self.bases.as_dict(self.shared)})
        lines = [f"bases: {self.bases.summary(self.shared)}"]
        if self._options.lead:
            lines.append(self.bases.advice(self.shared, bool(self._host.option("cnf"))))
        lines.append(f"solved by {solved_by}" if solved_by else "")
        return "".join([f"{self._mark}{line}\n" for line in lines if line])

    def conclude(self) -> None:
        if self.questions:
            self.questions.publish()
        self.publish()
