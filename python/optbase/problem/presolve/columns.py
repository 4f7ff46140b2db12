# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Reductions by columns. They remove solutions, but keep an optimal one."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import WIDE
from optbase.problem.presolve.matrix import Matrix
from optbase.problem.store import Integers, Ints

if not cython.compiled:
    from optbase.problem.codes import code
    from optbase.problem.sorting import sort

ONE = 1  # as wide as a word
_LOW = (1 << 31) - 1


def fix_dually(matrix: Matrix) -> int:
    """A literal that costs nothing, and that no row needs false, may as well be true."""
    store, needs, pending = matrix.store, Ints(), Ints()
    needs.reserve(matrix.size)  # for each literal, the rows that may need it true
    for row in range(matrix.height):
        if not matrix.is_dropped.at[row]:
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                literal = code(store.literals.at[term])
                needs.at[literal] += 1
                needs.at[literal ^ 1] += matrix.sides.at[row] != 1
    matrix.visits += 3 * store.starts.at[matrix.height] + matrix.size
    for literal in range(2, matrix.size):
        if not needs.at[literal ^ 1]:
            pending.push(literal)
    while pending.size:
        pending.size -= 1
        literal = pending.at[pending.size]
        if matrix.costs.at[literal] or not matrix.is_free(literal):
            continue
        matrix.fix(literal)
        for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 1]):
            row = matrix.rows.at[entry]
            if matrix.is_dropped.at[row] or matrix.weights.at[entry] < store.lower.at[row]:
                continue
            matrix.drop(row)
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                other = code(store.literals.at[term])
                needs.at[other] -= 1
                if not needs.at[other]:
                    pending.push(other ^ 1)
    return 0


def fix_dominated_columns(matrix: Matrix) -> int:
    """If x costs no more than y and serves every row as well, y need not be true without x.

    If y is also of no use beside x, or cannot be true beside it, y is false.
    """
    helps, hashes = Integers(), Integers()
    helps.reserve(matrix.size)  # a signature of the rows that a literal may help to satisfy
    for literal in range(2, matrix.size):
        mixed = 0
        for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 1]):
            row = matrix.rows.at[entry]
            if not matrix.is_dropped.at[row]:
                helps.at[literal] |= ONE << row % 61
                helps.at[literal ^ 1] |= (ONE if matrix.sides.at[row] != 1 else 0) << row % 61
                mixed = (mixed * 1000003 + row + 1) & _LOW
        if mixed and matrix.is_free(literal):
            hashes.push(mixed << 31 | literal)
    matrix.visits += 4 * matrix.starts.at[matrix.size] + sort(hashes)
    best = 0
    for rank in range(hashes.size):  # parallel columns stand side by side
        literal = hashes.at[rank] & _LOW
        is_alike = rank > 0 and hashes.at[rank] >> 31 == hashes.at[rank - 1] >> 31
        if not (is_alike and _fix_if_dominated(matrix, best, literal)):
            if is_alike:
                _fix_if_dominated(matrix, literal, best)
            best = literal
    for literal in range(2, matrix.size):
        if matrix.visits > matrix.allowance:
            break
        if matrix.is_free(literal) and not matrix.costs.at[literal ^ 1]:
            _seek_better(matrix, literal, helps)
    return 0


def _seek_better(matrix: Matrix, literal: int, helps: Integers) -> int:
    """Among the literals of its shortest row."""
    store, shortest = matrix.store, -1
    for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 1]):
        row = matrix.rows.at[entry]
        if not matrix.is_dropped.at[row] and (
            shortest < 0 or matrix.length(row) < matrix.length(shortest)
        ):
            shortest = row
    if shortest < 0:
        return 0
    store.pace(shortest)
    matrix.visits += 2 * matrix.occurrences(literal) + 2 * matrix.length(shortest)
    for term in range(store.starts.at[shortest], store.starts.at[shortest + 1]):
        other = code(store.literals.at[term])
        if helps.at[literal] & ~helps.at[other] or helps.at[other ^ 1] & ~helps.at[literal ^ 1]:
            continue
        if _fix_if_dominated(matrix, other, literal):
            break
    return 0


def _fix_if_dominated(matrix: Matrix, better: int, worse: int) -> bool:
    if better >> 1 == worse >> 1 or not (matrix.is_free(better) and matrix.is_free(worse)):
        return False
    cost, own = matrix.cost(better), matrix.cost(worse)
    if WIDE in (cost, own) or cost > own:
        return False
    store, starts, rows, weights = matrix.store, matrix.starts.at, matrix.rows.at, matrix.weights.at
    are_exclusive, is_useless = False, own >= 0
    for flip in range(2):  # the rows that have them, and then those that have their negations
        heavy, light = (worse ^ 1 if flip else better), (better ^ 1 if flip else worse)
        entry, end = starts[light], starts[light + 1]
        for place in range(starts[heavy], starts[heavy + 1]):
            row, weight = rows[place], weights[place]
            matrix.visits += 2
            while entry < end and rows[entry] < row:
                if not matrix.is_dropped.at[rows[entry]]:
                    return False
                entry += 1
            lighter = weights[entry] if entry < end and rows[entry] == row else 0
            entry += lighter > 0
            if matrix.is_dropped.at[row]:
                continue
            sides, lower = matrix.sides.at[row], store.lower.at[row]
            if not sides or lighter > weight or (sides == 2 and lighter != weight):
                return False
            if flip:
                are_exclusive |= matrix.totals.at[row] - weight - lighter < lower
                is_useless &= sides == 1
            elif sides == 2:
                are_exclusive |= weight + lighter > store.upper.at[row]
                is_useless = False
            elif lighter:
                is_useless &= weight >= lower
        for place in range(entry, end):
            if not matrix.is_dropped.at[rows[place]]:
                return False
    if are_exclusive or is_useless:
        matrix.fix(worse ^ 1)
    return are_exclusive or is_useless
