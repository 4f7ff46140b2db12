"""The store and the statements give back what they were given."""

import pickle
from array import array

import pytest

from optbase.problem import NONE, WIDE
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.problem.statements import Statements
from optbase.problem.store import Store

EDGES = [sign * (2**bits + step) for sign in (1, -1) for bits in (62, 63) for step in (-1, 0, 1)]
ROWS = [
    ([1, -2], [1, 1], 1, None),
    ([3, 4], [2**62, -5], None, -(2**63)),
    ([], [], 1, None),
    ([-5], [1], 1, 1),
]


def store_of(rows):
    store = Store()
    assert [store.append(*row) for row in rows] == list(range(len(rows)))
    return store


def test_numbers_at_the_edge_of_a_word_come_back_exactly():
    rows = [([1], [number], number, number) for number in EDGES] * 1000
    assert list(map(store_of(rows).row, range(len(rows)))) == rows


def test_clauses_are_told_from_the_other_constraints():
    store = store_of(ROWS)
    assert array("i", store.clauses()).tolist() == [1, -2, 0, 0]
    assert store.non_clauses() == [1, 3]


def test_buffers_mark_missing_bounds_and_wide_numbers():
    assert [buffer.tolist() for buffer in store_of(ROWS).buffers()] == [
        [0, 2, 4, 4, 5],
        [1, -2, 3, 4, -5],
        [1, 1, WIDE, -5, 1],
        [1, NONE, 1, 1],
        [NONE, WIDE, NONE, 1],
    ]


def test_a_copy_and_its_original_grow_apart():
    store = store_of(ROWS[:2])
    copy = store.copy()
    store.append(*ROWS[2])
    copy.append(*ROWS[3])
    assert [store.row(2), copy.row(2), copy.row(1)] == [ROWS[2], ROWS[3], ROWS[1]]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (([0], [1], ">=", 1), ValueError),
        (([2**40], [1], ">=", 1), ValueError),
        (([1, 2], [1], ">=", 1), ValueError),
        (([1], [1], "=>", 1), ValueError),
        (([1], [1.5], ">=", 1), TypeError),
        (([1], [1], ">=", 0.5), TypeError),
        (([1.0], [1], ">=", 1), TypeError),
    ],
)
def test_a_refused_statement_leaves_no_trace(arguments, error):
    statements = Statements()
    with pytest.raises(error):
        statements.add(*arguments)
    assert (len(statements), statements.variables) == (0, 0)
    statements.add([2], [3], "<", 1)
    assert statements.statement(0) == ([2], [3], "<", 1, None, -1)


def test_statements_judge_and_write_a_model():
    statements = Statements(4)
    statements.add([1, (2, -3)], [2, 10**20], ">", 2)
    statements.minimise([1, -2], [5, 7])
    assert statements.violation(bytes([0, 1, 0, 0])) is None
    message = "constraint 1 is violated: its left side is 2, not > 2"
    assert statements.violation(bytes([1, 1, 1, 0])) == message
    assert statements.objective_value(bytes([1, 0, 0, 0])) == 12
    assert statements.model_text(bytes([1, 0, 0, 1])) == b" x1 -x2 -x3 x4"
    with pytest.raises(ValueError, match="the model has 3 of 4 variables"):
        statements.violation(bytes(3))


def test_a_linear_problem_does_not_see_later_statements():
    statements = Statements()
    statements.add([1, 2], [1, 1], ">=", 1)
    before = linearise(statements)
    statements.add([1, 2], [1, 1], "!=", 1)
    after = linearise(statements, 7)
    assert (len(before.constraints), before.variables) == (1, 2)
    assert (len(after.constraints), after.variables) == (3, 8)


def test_statements_and_problems_survive_pickling():
    statements = Statements()
    statements.add([1, 2, (1, 3)], [2**70, 2**70 + 1, 2**71], ">=", 2**71)
    normal = normalise(linearise(statements))
    copied, problem = pickle.loads(pickle.dumps((statements, normal)))
    assert copied.statement(0) == statements.statement(0)
    assert (problem.constraints.row(3), problem.origins(3)) == (normal.constraints.row(3), [3])
