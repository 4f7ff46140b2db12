"""The relaxation that reads the equalities modulo 2, solved by Gaussian elimination."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.relaxation.knowledge import Knowledge, Steps
    from optbase.relaxation.reduction import Reduced

MOST_WORK = 2_000_000


def add_parity_clauses(known: Knowledge, problem: Reduced) -> Steps[None]:
    """Refute the equalities, or add clauses that say which costs they make unavoidable.

    An equation is an integer: bit 0 is its right side, and each other bit a literal. The literals
    that cost come lowest, so they are the last to be eliminated.
    """
    equalities = [row for row in problem.rows if row[2] == row[3]]
    terms = sum([len(row[0]) for row in equalities])
    step = 8 + min(terms, known.variables) // 300
    if step * (len(equalities) ** 2 // 8 + 3 * terms) > MOST_WORK:
        return
    dear = list(problem.costs)
    places = {literal: place for place, literal in enumerate(dear, 1)}
    pivots: dict[int, int] = {}
    for literals, weights, target, _ in equalities:
        equation, steps = target & 1, 3 * len(literals)
        for literal, weight in zip(literals, weights, strict=True):
            if weight & 1 and -literal in places:
                equation ^= 1 << places[-literal] | 1
            elif weight & 1:
                equation ^= 1 << places.setdefault(literal, len(places) + 1)
        while equation.bit_length() in pivots:
            equation ^= pivots[equation.bit_length()]
            steps += 1
        if equation == 1:
            known.exhaust()
        if equation:
            pivots[equation.bit_length()] = equation
        yield 50 + step * steps
    for length, equation in pivots.items():
        if equation & 1 and 1 < length <= len(dear) + 1:
            digits = f"{equation >> 1:b}"[::-1]
            clause = [dear[place] for place, digit in enumerate(digits) if digit == "1"]
            problem.rows.append((clause, [1] * len(clause), 1, len(clause)))
            yield 5 * length
