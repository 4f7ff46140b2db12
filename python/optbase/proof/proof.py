"""The proof of one run: its solutions, its bound, and the conclusion that they allow so far."""

from optbase.opb.integers import format_integer
from optbase.proof.formula import Formula
from optbase.proof.origins import Origin, Stated
from optbase.proof.writer import Renumbering, Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.problem.problem import Problem
    from optbase.problem.statements import Statements
    from optbase.proof.output import Output

KNOWN = -1
"""In a worker, the step of a bound that the main process has in its proof."""


def start_output(output: "Output", version: str) -> None:
    """A run that is stopped right after this leaves a proof of nothing."""
    output(b"pseudo-Boolean proof version %s\n" % version.encode(), _ending(version == "1.2"))


class Proof(Writer):
    """`problem` is the formula. Values are those of its objective, with the offset.

    All steps hold for every solution below the cutoff, which each logged solution lowers.
    """

    def __init__(self, statements: "Statements", version: str, output: "Output") -> None:
        self.formula = formula = Formula(statements, version == "1.2")
        super().__init__(formula.names, formula.prefix, formula.steps, version == "1.2")
        self.problem: Problem = formula.problem
        self.problem.origin = Stated(self, self.problem, formula.first_steps)
        self.is_translation = False  # whether it derives an exported CNF, and concludes nothing
        self._output: Output | None = output
        self._optimises = statements.has_objective
        self._has_solution = self._has_news = False
        self._cutoff = self._lower = 0
        self._cutoff_step = self._lower_step = self._contradiction = 0
        self._cutoffs: dict[Origin, int] = {}
        self._objective_text: bytes | None = None
        self._steps_sent = 0
        self.line(b"f %d%s" % (formula.steps, b"" if self.is_old else b" ;"))

    def row(self, problem: "Problem", row: int, side: int) -> int:
        """The step of that row's lower bound for side 0, and of its upper bound for side 1."""
        return _origin(problem).step(row, side)

    def cutoff(self, problem: "Problem") -> int:
        """The step that says that the problem's objective, with its offset, is below the cutoff."""
        origin = _origin(problem)
        if origin not in self._cutoffs:
            if not self._has_solution:
                step = self.rup(_at_most(problem, self._cutoff - 1))
            else:
                if not self._cutoff_step:
                    self._cutoff_step = self.implied(_at_most(self.problem, self._cutoff - 1), 0)
                step, link = self._cutoff_step, origin.link()
                step = self.combine([(step, 1), (link, 1)]) if link else step
            self._cutoffs[origin] = step
        return self._cutoffs[origin]

    def bound(self, problem: "Problem", step: int) -> int:
        """From a step that bounds the problem's objective, one that bounds the formula's."""
        link = _origin(problem).link()
        return self.combine([(step, 1), (link, link > 0)])

    def offset_bound(self, problem: "Problem") -> int:
        """The step for the bound that is a normalised problem's offset, or 0 if that is plain."""
        link = _origin(problem).link()
        return link and self.combine([(link, 1)])

    def start(self, problem: "Problem", lower: int, cutoff: int) -> None:
        """The searches begin on this normalised problem."""
        self._lower, self._cutoff = lower, cutoff
        if problem.refuted:
            self.refute_problem(problem)
            self.settle()
        else:
            self._lower_step = self.offset_bound(problem)
        self.commit()

    def refute_problem(self, problem: "Problem") -> None:
        _origin(problem).refute()

    def solution(self, model: bytes, value: int) -> None:
        """An improving one, with the values of `formula.complete`."""
        step = 0
        if self._output and self._optimises:
            step = self.assignment(b"o " if self.is_old else b"soli ", model, 1)
        elif self._output:
            self.assignment(b"ov " if self.is_old else b"sol ", model, 0)
        self._has_solution, self._cutoff, self._cutoff_step = True, value, step
        self._cutoffs.clear()
        if value <= self._lower:
            self.settle()
        self.commit()

    def raise_bound(self, value: int, step: int) -> None:
        """It owns the step from now on. With 0, unit propagation proves the bound."""
        if step == KNOWN:
            return
        if not step and value < self._cutoff:
            literals, costs = self.problem.objective
            step = self.rup((literals, costs, value - self.problem.offset))
        before, self._lower, self._lower_step = self._lower_step, value, step or self.clause(())
        self._has_news = True
        self.discard(before)
        if value >= self._cutoff:
            self.settle()
            self.commit()

    def discard(self, step: int) -> None:
        """That of a bound which is of no use."""
        if step > 0:
            self.retire((step,))

    def settle(self) -> None:
        """Derives that no solution is improving, once the bound has met the cutoff."""
        if not self._output or (self._has_solution and not self._optimises):
            return
        if self._lower_step and self._cutoff_step:
            self.combine([(self._lower_step, 1), (self._cutoff_step, 1)])
        step = self.clause(())
        if self._has_solution:  # so strong that it implies the bound by weakening alone
            step = self.combine([(step, sum(map(abs, self.problem.objective[1])) + 1)])
        self._contradiction = step

    def publish(self) -> None:
        """Before a bound is shown to the user."""
        if self._has_news:
            self.commit()

    def commit(self) -> None:
        if self._output:
            ending = self._old_ending() if self.is_old else self._new_ending()
            self._output(self.take(), ending)
            self._has_news = False

    def become_worker(self, number: int) -> None:
        self.fork(number)
        self._output, self._steps_sent, self._lower_step = None, self.last, 0

    def news(self) -> tuple[bytes, int, int]:
        """Of a worker: its text and how many steps that has, and the step of its best bound."""
        data = self.take()
        steps, self._steps_sent = self.last - self._steps_sent, self.last
        return data, steps, self._lower_step

    def hear(self, data: bytes, steps: int, own: Renumbering) -> None:
        """A worker's text, after the solutions that it rests on."""
        self.merge(data, steps, own, self._cutoff_step)

    def _new_ending(self) -> bytes:
        conclusion = "NONE"
        if self.is_translation:
            return _ending(False)
        if self._optimises and (self._contradiction or self._lower < self._cutoff):
            upper = format_integer(self._cutoff) if self._has_solution else "INF"
            lower = upper if self._contradiction else format_integer(self._lower)
            step = self._contradiction or self._lower_step
            if step or self._has_solution or self.formula.steps:  # A constraint must imply it.
                conclusion = f"BOUNDS {lower}{f' : {step}' if step else ''} {upper}"
        elif self._contradiction:
            conclusion = f"UNSAT : {self._contradiction}"
        elif self._has_solution and not self._optimises:
            conclusion = "SAT"
        return _ending(False, conclusion)

    def _old_ending(self) -> bytes:
        if self._contradiction:
            return b"c %d\n" % self._contradiction
        if not (self._optimises and self._lower_step and self._lower < self._cutoff):
            return b""
        if self._objective_text is None:
            self._objective_text = self.row_text((*self.problem.objective, 0))[: -len("0 ")]
        bound = format_integer(self._lower - self.problem.offset).encode()
        return b"i %d %s%s ;\n" % (self._lower_step, self._objective_text, bound)


def _ending(is_old: bool, conclusion: str = "NONE") -> bytes:
    text = f"output NONE ;\nconclusion {conclusion} ;\nend pseudo-Boolean proof ;\n"
    return b"" if is_old else text.encode()


def _origin(problem: "Problem") -> Origin:
    assert problem.origin is not None
    return problem.origin


def _at_most(problem: "Problem", value: int) -> tuple[list[int], list[int], int]:
    """By negated literals: the public checker of format 1.2 misreads a wide negative number."""
    literals, costs = problem.objective
    return [-each for each in literals], costs, sum(costs) + problem.offset - value
