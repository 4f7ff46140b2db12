"""Literals of which at most one is true, and what that saves in a sum.

A sorter needs only the largest digit of such a group, not the sum of its digits. And if exactly one
is true, the group's least coefficient is a constant.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from optbase.problem.store import Row

Terms = dict[int, int]  # a positive coefficient for each literal


def group_of(row: "Row") -> tuple[list[int], bool] | None:
    """The literals of which the row allows at most one, and whether it demands one."""
    literals, coefficients, lower, upper = row
    if len(literals) > 2 and max(coefficients) == 1:
        if upper == 1:
            return literals, lower == 1
        if lower == len(literals) - 1:
            return [-literal for literal in literals], upper == lower
    return None


class GroupedSum:
    """`terms` plus `constant`, with disjoint `groups` among the terms."""

    def __init__(self, terms: Terms, constant: int, groups: list[list[int]]) -> None:
        self.terms = terms
        self.constant = constant
        self.groups = groups


class Groups:
    """`none_of(literals)` must give a new literal that is true whenever all of those are false."""

    def __init__(self, rows: "Iterable[Row]", none_of: "Callable[[list[int]], int]") -> None:
        self._groups = [group for group in map(group_of, rows) if group]
        self._none_of = none_of
        self._by_variable: dict[int, list[int]] | None = None

    def __bool__(self) -> bool:
        return bool(self._groups)

    def regroup(self, terms: Terms) -> GroupedSum:
        """The same sum, with the least coefficient of each group moved into the constant.

        Where a `none_of` literal is true without need, the new sum is the larger. So it can stand
        in for the old one under an upper bound only.
        """
        terms, constant, chosen = dict(terms), 0, []
        taken: set[int] = set()
        for literals, exactly_one in self._largest_first(terms):
            members = [literal for literal in literals if abs(literal) not in taken]
            if not (exactly_one and len(members) == len(literals)):
                exactly_one = False
                members = [member for member in members if member in terms or -member in terms]
            if len(members) < 2 or (len(members) == 2 and not exactly_one and -members[0] in terms):
                continue
            taken.update(map(abs, members))
            constant += sum([terms.get(-member, 0) for member in members])
            costs = {member: terms.pop(member, 0) - terms.pop(-member, 0) for member in members}
            least = min(costs.values())
            if not exactly_one:
                least = min(least, 0)
                if least:
                    costs[self._none_of(members)] = 0
            constant += least
            group = {member: cost - least for member, cost in costs.items() if cost > least}
            terms.update(group)
            chosen.append(list(group))
        return GroupedSum(terms, constant, chosen)

    def _largest_first(self, terms: Terms) -> list[tuple[list[int], bool]]:
        """The groups with two or more members among the terms, by how many."""
        if self._by_variable is None:
            self._by_variable = {}
            for index, (literals, _) in enumerate(self._groups):
                for literal in literals:
                    self._by_variable.setdefault(abs(literal), []).append(index)
        shared: dict[int, int] = {}
        for literal in terms:
            for index in self._by_variable.get(abs(literal), ()):
                shared[index] = shared.get(index, 0) + 1
        ranked = sorted([(-count, index) for index, count in shared.items() if count > 1])
        return [self._groups[index] for _, index in ranked]
