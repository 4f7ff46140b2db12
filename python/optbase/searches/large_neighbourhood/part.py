"""A neighbourhood as the portfolio sees it: a small problem, from which only solutions get out."""

from optbase.portfolio.shared import Shared
from optbase.problem import FREE
from optbase.problem.normalise import normalise
from optbase.problem.restriction import Restriction
from optbase.tuning import NEIGHBOURHOOD_CUT_ROUNDS


class Part(Shared):
    """The problem of `whole` where each variable has its byte of `values`, unless that is FREE.

    `overhead` is the work of making it and of checking its solutions, beside that of its searches.
    """

    cut_rounds = NEIGHBOURHOOD_CUT_ROUNDS

    def __init__(self, whole: Shared, values: bytes) -> None:
        self.whole = whole
        given, fixed, contrary = bytearray(values), whole.problem.fixed + whole.fixed, []
        for literal in fixed:  # one that changes must stay free, to bring its rows along
            if given[abs(literal) - 1] != (literal > 0):
                given[abs(literal) - 1] = FREE
                contrary.append(literal)
        self._outer = Restriction(whole.problem, bytes(given))
        problem = normalise(self._outer.problem, self._outer.numbered(contrary))
        self.overhead = (
            whole.problem.constraints.terms // 2 + 10 * self._outer.problem.constraints.terms
        )
        self.overhead += (
            3 * len(whole.problem.objective[0]) + whole.problem.variables + 10 * len(fixed) + 20_000
        )
        self._inner = None
        if problem.fixed and not problem.refuted:  # what propagation has fixed goes too
            rest = bytearray([FREE]) * problem.variables
            for literal in problem.fixed:
                rest[abs(literal) - 1] = literal > 0
            self.overhead += 10 * len(problem.fixed) + 3 * problem.constraints.terms
            self._inner = Restriction(problem, bytes(rest))
            problem = self._inner.problem
        super().__init__(whole.statements, problem, seed=whole.seed)
        self.cutoff = min(self.cutoff, whole.cutoff)
        if whole.incumbent:
            model = self._outer.part(whole.incumbent)
            model = self._inner.part(model) if self._inner else model
            self.hint = [v if value else -v for v, value in enumerate(model, 1)]
            self.overhead += 8 * len(model)

    def offer(self, model: bytes, guess: bool = False, whole: bool = False) -> bool:
        """A solution of the part need not satisfy the rows that it has left out."""
        full = self._outer.whole(self._inner.whole(model) if self._inner else model)
        if improved := self.whole.offer(full, guess=True):
            self.incumbent, self.cutoff = model, self.whole.cutoff
        elif not guess:
            self.stopped = True
        self.stopped |= self.whole.settled
        self.overhead += self.whole.problem.constraints.terms // 2
        return improved
