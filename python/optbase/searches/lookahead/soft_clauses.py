"""A relaxation of a problem as weighted clauses over its few variables that are no selectors."""

from optbase.tuning import MOST_LOOKAHEAD_VARIABLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.problem.problem import Problem


class SoftClauses:
    """A selector is a costly literal that no clause negates, and that shares none with another.

    `clauses` are (payer, literals), without selectors. Payer 0 is hard, and payer i costs
    `weights[i]` once, however many of its clauses are false. Their variable v is the problem's
    `variables[v - 1]`. The first say that a costly literal is false, and the others are `sources`
    among the problem's rows. Rows that are no clauses are left out, which is likely to lose nothing
    if each negates a selector: such a row says that it is not true without need.
    """

    def __init__(self, problem: "Problem") -> None:
        store, (self.costly, costs) = problem.constraints, problem.objective
        payers = {literal: payer for payer, literal in enumerate(self.costly, 1)}
        rows = [store.row(row) for row in range(len(store))]
        self.sources = [place for place, row in enumerate(rows) if row[2:] == (1, None)]
        clauses = [rows[place][0] for place in self.sources]
        pure = payers.keys() - {-literal for clause in clauses for literal in clause}
        paying = [[literal for literal in clause if literal in pure] for clause in clauses]
        self.selectors = {each[0] for each in paying if len(each) == 1}
        self.selectors -= {literal for each in paying if len(each) > 1 for literal in each}
        negations = {-literal for literal in self.selectors}
        found = [(payers[each], [-each]) for each in self.costly if each not in self.selectors]
        for clause in clauses:
            payer = sum([payers[literal] for literal in clause if literal in self.selectors])
            found.append((payer, [each for each in clause if each not in self.selectors]))
        self.variables = sorted({abs(literal) for _, clause in found for literal in clause})
        numbers = {sign * v: sign * n for n, v in enumerate(self.variables, 1) for sign in (1, -1)}
        self.clauses = [(payer, [numbers[each] for each in clause]) for payer, clause in found]
        self.weights = [0, *costs]
        others = [row[0] for row in rows if row[2:] != (1, None)]
        self.is_promising = (
            len(self.variables) <= min(MOST_LOOKAHEAD_VARIABLES, len(self.selectors))
            and sum(costs) < 1 << 60
            and not any(map(negations.isdisjoint, others))
        )

    def literals(self, values: bytes) -> list[int]:
        """The problem's, for a byte for each of these variables."""
        false = [
            payer
            for payer, each in self.clauses
            if all([values[abs(x) - 1] != (x > 0) for x in each])
        ]
        paid = [self.costly[payer - 1] for payer in false if payer]
        return paid + [v if value else -v for v, value in zip(self.variables, values, strict=True)]
