"""Statements that are derived from the user's, and keep their variables' numbers."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from optbase.problem.statements import Statements


def senses(statements: "Statements") -> list[bool]:
    """For each objective, whether it is maximised."""
    return [statements.maximises, *statements.later_maximise] if statements.has_objective else []


def variant(statements: "Statements", rows: "Iterable[int] | None" = None) -> "Statements":
    """Without an objective, unless a top cost makes the soft constraints matter."""
    other = statements.selection(rows)
    other.soft, other.top_cost = statements.top_cost is not None, statements.top_cost
    return other


def require(statements: "Statements", literals: "Iterable[int]") -> "Statements":
    for literal in literals:
        statements.add([literal], [1], ">=", 1)
    return statements


def within(
    statements: "Statements", given: "Iterable[int]", worst: "Sequence[int]"
) -> "Statements":
    """The solutions with the `given` literals, whose first objectives are no worse than these.

    Without an objective, every solution has the value 0.
    """
    other = require(variant(statements), given)
    for rank, (value, maximises) in enumerate(
        zip(worst, senses(statements) or [False], strict=False)
    ):
        if objective := statements.objective(rank):
            other.add(*objective, ">=" if maximises else "<=", value)
        elif other.top_cost is None or value < other.top_cost:
            other.soft, other.top_cost = True, value + 1
    return other


def aim(other: "Statements", statements: "Statements", rank: int) -> "Statements":
    """Makes one of the user's objectives that of a variant."""
    if objective := statements.objective(rank):
        other.add_objective(*objective, senses(statements)[rank])
    return other


def guarded(statements: "Statements", rows: list[int]) -> "tuple[Statements, dict[int, int]]":
    """A variant in which each of these constraints asks nothing unless its selector is true.

    Also the selector of each. Of the two sides of a soft one, at most one need be violated.
    """
    chosen = set(rows)
    other = variant(statements, [row for row in range(len(statements)) if row not in chosen])
    selectors = {row: number for number, row in enumerate(rows, statements.used_variables + 1)}
    other.grow(statements.used_variables + len(rows))
    for row, selector in selectors.items():
        terms, coefficients, relation, bound, weight, _ = statements.statement(row)
        above = below = [-selector]
        if relation == "!=":
            side = other.used_variables + 1
            other.grow(side)
            above, below = [-selector, side], [-selector, -side]
        for sign, excuses, free in ((1, above, ("<", "<=")), (-1, below, (">", ">="))):
            if relation in free:
                continue
            weights = [sign * each for each in coefficients]
            degree = sign * bound + (relation in ("<", ">", "!="))
            lack = degree - sum([each for each in weights if each < 0])
            if lack > 0:
                other.add(terms + excuses, weights + [lack] * len(excuses), ">=", degree, weight)
    return other, selectors
