# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Variables that others determine: taking them out of a problem, and putting them into a model."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.presolve.matrix import Matrix
from optbase.problem.store import Ints, Store, Text

if not cython.compiled:
    from optbase.problem.codes import dimacs


class Definitions:
    """Literal i is true exactly if the sum of row i is below its lower bound.

    A row reads only variables that are defined later, or not at all. Its sum fits in 62 bits.
    """

    def __init__(self) -> None:
        self.literals, self.rows = Ints(), Store()

    def __len__(self) -> int:
        return len(self.rows)

    def define(self, literal: int, literals: list[int], weights: list[int], lower: int) -> int:
        self.rows.append(literals, weights, lower, None)
        return self.literals.push(literal)

    def restore(self, model: bytes) -> bytes:
        values, rows = Text(model), self.rows
        for row in range(self.literals.size - 1, -1, -1):
            total = 0
            for term in range(rows.starts.at[row], rows.starts.at[row + 1]):
                literal = rows.literals.at[term]
                total += rows.coefficients.at[term] * (values.at[abs(literal) - 1] == (literal > 0))
            literal = self.literals.at[row]
            values.at[abs(literal) - 1] = (total < rows.lower.at[row]) == (literal > 0)
        return values.contents()


def absorb_singletons(matrix: Matrix, definitions: Definitions, widened: Store) -> list[int]:
    """A variable without cost whose one row has two bounds only widens them, if it leaves no gap.

    Such rows move to `widened`. Returns the literals that are gone. It must end its round.
    """
    slacks: dict[int, list[tuple[int, int]]] = {}
    for literal in range(2, matrix.size):
        if matrix.occurrences(literal) == 1 and not matrix.occurrences(literal ^ 1):
            entry = matrix.starts.at[literal]
            row = matrix.rows.at[entry]
            if matrix.sides.at[row] == 2 and not matrix.cost(literal) and matrix.is_free(literal):
                slacks.setdefault(row, []).append((matrix.weights.at[entry], dimacs(literal)))
    gone: list[int] = []
    for row, candidates in slacks.items():
        if matrix.is_dropped.at[row] or matrix.visits > matrix.allowance:
            continue
        literals, weights, lower, upper = matrix.store.row(row)
        assert lower is not None and upper is not None
        count = len(gone)
        for weight, slack in sorted(candidates):
            if weight > upper - lower + 1 or lower <= 0:
                break
            matrix.visits += 200 + 40 * len(literals)
            del weights[literals.index(slack)]
            literals.remove(slack)
            definitions.define(slack, literals, weights, lower)
            lower -= weight
            gone.append(slack)
        if len(gone) > count:
            matrix.drop(row)
            widened.append(literals, weights, lower, upper)
    return gone
