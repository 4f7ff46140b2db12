# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Rows that another row implies, and pairs of literals that two rows or one make equivalent."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.presolve.matrix import Matrix
from optbase.problem.store import Integers, Ints

if not cython.compiled:
    from optbase.problem.codes import code

ONE = 1  # as wide as a word


def find_doubletons(matrix: Matrix) -> int:
    """An equality of two literals, or the two binary clauses that say the same."""
    store, marks = matrix.store, Ints()
    marks.reserve(matrix.size)
    for literal in range(2, matrix.size):
        if not literal & 1 and not (matrix.occurrences(literal) + matrix.occurrences(literal ^ 1)):
            continue
        for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 1]):
            row = matrix.rows.at[entry]
            if matrix.length(row) != 2 or matrix.totals.at[row] != 2:
                continue
            term = store.starts.at[row]
            other = code(store.literals.at[term]) ^ code(store.literals.at[term + 1]) ^ literal
            if matrix.sides.at[row] == 2 or marks.at[other ^ 1] == literal ^ 1:
                matrix.identify(literal, other ^ 1)
            elif not literal & 1:
                marks.at[other] = literal
        matrix.visits += 3 * matrix.occurrences(literal)
    return 0


def drop_dominated_rows(matrix: Matrix) -> int:
    """A clause implies a row in which each of its literals is enough.

    And an at-most-one constraint, a binary clause too, follows from one over more literals.
    """
    store, signatures, marks = matrix.store, Integers(), Ints()
    marks.reserve(matrix.size)
    for row in range(matrix.height):
        signature = 0
        for term in range(store.starts.at[row], store.starts.at[row + 1]):
            signature |= ONE << abs(store.literals.at[term]) % 61
        signatures.push(signature)
    matrix.visits += 2 * store.starts.at[matrix.height]
    for row in range(matrix.height):
        store.pace(row)
        if matrix.visits > matrix.allowance:
            break
        size = matrix.length(row)
        if matrix.is_dropped.at[row] or matrix.totals.at[row] != size:
            continue
        is_clause = store.lower.at[row] == 1
        is_packing = store.lower.at[row] == size - 1 and matrix.sides.at[row] == 1
        if not (is_clause or is_packing):
            continue
        rarest = code(store.literals.at[store.starts.at[row]])
        for term in range(store.starts.at[row], store.starts.at[row + 1]):
            literal = code(store.literals.at[term])
            marks.at[literal] = row + 1
            if matrix.occurrences(literal) < matrix.occurrences(rarest):
                rarest = literal
        matrix.visits += 10 + 3 * size
        for flip in range(2 if is_packing else 1):
            literal = rarest ^ flip
            matrix.visits += matrix.occurrences(literal)
            for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 1]):
                other = matrix.rows.at[entry]
                if signatures.at[row] & ~signatures.at[other] or other == row:
                    continue
                if not matrix.is_dropped.at[other] and not matrix.is_dropped.at[row]:
                    _compare(matrix, row, other, flip, marks)
    return 0


def _compare(matrix: Matrix, row: int, other: int, flip: int, marks: Ints) -> None:
    """`other` may have all the marked literals of `row`, or with `flip` their negations."""
    store, size, length = matrix.store, matrix.length(row), matrix.length(other)
    shared, least = 0, matrix.totals.at[other]
    if length < size or not matrix.sides.at[other]:
        return
    for term in range(store.starts.at[other], store.starts.at[other + 1]):
        if marks.at[code(store.literals.at[term]) ^ flip] == row + 1:
            shared, least = shared + 1, min(least, store.coefficients.at[term])
    matrix.visits += 5 + length
    if shared < size:
        return
    lower, is_one_sided = store.lower.at[other], matrix.sides.at[other] == 1
    room = matrix.totals.at[other] - lower  # for the literals of the row that are false
    if flip:
        room = matrix.totals.at[other] if is_one_sided else store.upper.at[other]
    if not flip and is_one_sided and store.lower.at[row] == 1 and least >= lower:
        matrix.drop(other)
    elif matrix.sides.at[row] == 1 and store.lower.at[row] == size - 1 and 2 * least > room:
        matrix.drop(row)
