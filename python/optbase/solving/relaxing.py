"""The relaxations' turn, and how what they find reaches the SAT engine."""

from optbase.relaxation import Relaxation
from optbase.solving.cnf import Cnf
from optbase.solving.host import SOLVE_PHASE, Host, Problem, Row
from optbase.solving.standing import Standing

_TURN = 1_000_000


def _clause_rows(problem: Problem) -> list[Row]:
    rows: list[Row] = []
    clause: list[int] = []
    for literal in problem.clauses:
        if literal:
            clause.append(literal)
        else:
            rows.append((clause, [1] * len(clause), 1, None))
            clause = []
    return rows


class RelaxedSearch:
    """`promise`, from 0 to 1, is how much of the time the relaxations claim."""

    def __init__(self, host: Host, cnf: Cnf, standing: Standing, problem: Problem) -> None:
        self._host = host
        self._cnf = cnf
        self._standing = standing
        objective = (list(standing.terms), list(standing.terms.values()))
        rows = problem.rows + _clause_rows(problem)
        self._relaxation = Relaxation(problem.variables, rows, objective)
        self.promise = 0.5

    def take_turn(self) -> int:
        """Returns the work spent."""
        standing = self._standing
        self._host.enter_phase(SOLVE_PHASE)
        progress = self._relaxation.advance(_TURN, standing.cutoff)
        if progress.solution is not None:
            standing.offer(bytes(progress.solution))
        standing.raise_lower(standing.cutoff if progress.exhausted else progress.lower_bound)
        self._cnf.add_clauses([part for literal in progress.fixed for part in (literal, 0)])
        if progress.hint and standing.best is None:
            self._host.set_phases(progress.hint, forced=False)
        self.promise = progress.promise
        return progress.work
