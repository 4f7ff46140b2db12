"""Gaussian elimination on the equalities, read modulo 2."""

from __future__ import annotations

from optbase.lp.residual import equalities, read_range
from optbase.tuning import WORK_FOR_PARITY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.residual import Residual
    from optbase.searches.search import Steps


def odd_sums(residual: Residual) -> Steps[list[tuple[list[int], list[int]]]]:
    """Sets of literals that cost, of which an odd number is true. An empty one is a refutation.

    Each comes with the ids of the equalities whose sum shows it. An equation is an integer: the
    lowest bits say which equalities it sums, then comes its right side, then a bit for each
    literal. Those that cost come first, so they are the last to be eliminated.
    """
    store = residual.constraints
    if len(store) > WORK_FOR_PARITY // 8:
        return []
    ids = equalities(store)
    yield 8 * len(store) + 60 * len(ids)
    if len(ids) ** 2 > WORK_FOR_PARITY:
        return []
    rows = [read_range(store, each) for each in ids]
    terms = sum([len(row[0]) for row in rows])
    step = 8 + min(terms, residual.problem.variables) // 300
    yield 8 * terms
    if not rows or step * (len(rows) ** 2 // 8 + 3 * terms) > WORK_FOR_PARITY:
        return []
    dear, side = list(residual.costs), len(rows)
    places = {literal: place for place, literal in enumerate(dear, side + 1)}
    pivots: dict[int, int] = {}
    for index, (literals, weights, target, _) in enumerate(rows):
        equation, steps = (target & 1) << side | 1 << index, 3 * len(literals)
        for literal, weight in zip(literals, weights, strict=True):
            if weight & 1 and -literal in places:
                equation ^= 1 << places[-literal] | 1 << side
            elif weight & 1:
                equation ^= 1 << places.setdefault(literal, side + 1 + len(places))
        while equation.bit_length() in pivots:
            equation ^= pivots[equation.bit_length()]
            steps += 1
        if equation >> side:
            pivots[equation.bit_length()] = equation
        yield 50 + step * steps
    sums = []
    for length, equation in sorted(pivots.items()):
        if equation >> side & 1 and length <= side + 1 + len(dear):
            sums.append((_chosen(dear, equation >> side + 1), _chosen(ids, equation)))
            yield 5 * length
    return sums


def _chosen(items: list[int], bits: int) -> list[int]:
    return [item for item, bit in zip(items, f"{bits:b}"[::-1], strict=False) if bit == "1"]
