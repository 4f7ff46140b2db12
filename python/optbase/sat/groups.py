# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: auto_pickle=False, binding=False
"""Literals of which at most one is true, and what that saves in a sum.

A sorter needs only the largest digit of such a group, not the sum of its digits. And if exactly one
is true, the group's least coefficient is a constant.
"""

from optbase.problem import poll
from optbase.problem.pacing import paced, paced_sorted
from optbase.problem.store import Ints, Store
from optbase.tuning import MOST_GROUPS_OF_A_VARIABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

Terms = dict[int, int]  # a positive coefficient for each literal
Shift = tuple[int, list[int], int, int]
"""A group's row; its members; what each of their coefficients has lost; its `none_of`, or 0."""


def group_sign(store: Store, row: int) -> int:
    """1 if the row allows at most one of its literals, -1 if of their negations, and else 0."""
    size = store.starts.at[row + 1] - store.starts.at[row]
    if size <= 2 or (store.upper.at[row] != 1 and store.lower.at[row] != size - 1):
        return 0
    for term in range(store.starts.at[row], store.starts.at[row + 1]):
        if store.coefficients.at[term] != 1:
            return 0
    return 1 if store.upper.at[row] == 1 else -1


class GroupedSum:
    """`terms` plus `constant`, with disjoint `groups` among the terms, after `shifts`."""

    def __init__(
        self, terms: Terms, constant: int, groups: list[list[int]], shifts: list[Shift]
    ) -> None:
        self.shifts = shifts
        self.terms = terms
        self.constant = constant
        self.groups = groups


class Groups:
    """Those that the rows of `store` state.

    `none_of(literals)` must give a new literal that is true whenever all of those are false.
    """

    def __init__(self, store: Store, none_of: "Callable[[list[int]], int]") -> None:
        self._store = store
        self._none_of = none_of
        self._indexed = False
        # A linked list for each variable: its last entry, and each entry's row and earlier one.
        self._last, self._counts, self._earlier, self._rows = Ints(), Ints(), Ints(), Ints()
        self._shared = Ints()  # for each row; zeros between calls

    def __bool__(self) -> bool:
        self._index()
        return self._rows.size > 1

    def _index(self) -> int:
        if self._indexed:
            return 0
        store = self._store
        self._rows.push(0)
        self._earlier.push(0)
        for row in range(len(store)):
            store.pace(row)
            if not group_sign(store, row):
                continue
            self._shared.reserve(row + 1)
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                variable = abs(store.literals.at[term])
                self._last.reserve(variable + 1)
                self._counts.reserve(variable + 1)
                if self._counts.at[variable] < MOST_GROUPS_OF_A_VARIABLE:
                    self._counts.at[variable] += 1
                    self._earlier.push(self._last.at[variable])
                    self._last.at[variable] = self._rows.size
                    self._rows.push(row)
        self._indexed = True
        return 0

    def regroup(self, terms: Terms) -> GroupedSum:
        """The same sum, with the least coefficient of each group moved into the constant.

        Where a `none_of` literal is true without need, the new sum is the larger. So it can stand
        in for the old one under an upper bound only.
        """
        terms, constant, chosen, shifts = dict(terms), 0, [], []
        taken: set[int] = set()
        for _, row in self._largest_first(terms):
            poll()
            literals, _, lower, upper = self._store.row(row)
            if upper != 1:
                literals = [-literal for literal in literals]
            exactly_one = lower == upper
            members = [literal for literal in paced(literals) if abs(literal) not in taken]
            if not (exactly_one and len(members) == len(literals)):
                exactly_one = False
                members = [each for each in paced(members) if each in terms or -each in terms]
            if len(members) < 2 or (len(members) == 2 and not exactly_one and -members[0] in terms):
                continue
            taken.update(map(abs, paced(members)))
            constant += sum([terms.get(-member, 0) for member in paced(members)])
            costs = {each: terms.pop(each, 0) - terms.pop(-each, 0) for each in paced(members)}
            least, none = min(costs.values()), 0
            if not exactly_one:
                least = min(least, 0)
                if least:
                    none = self._none_of(members)
                    costs[none] = 0
            if least:
                shifts.append((row, members, least, none))
            constant += least
            group = {
                each: costs[each] - least for each in paced(list(costs)) if costs[each] > least
            }
            terms.update(group)
            chosen.append(list(group))
        return GroupedSum(terms, constant, chosen, shifts)

    def _largest_first(self, terms: Terms) -> "list[tuple[int, int]]":
        """(-members, row) for the groups with two or more members among the terms, in order."""
        self._index()
        met = []
        for literal in terms:
            variable = abs(literal)
            entry = self._last.at[variable] if variable < self._last.room else 0
            while entry:
                row, entry = self._rows.at[entry], self._earlier.at[entry]
                if not self._shared.at[row]:
                    met.append(row)
                self._shared.at[row] += 1
        ranked = []
        for row in met:
            if self._shared.at[row] > 1:
                ranked.append((-self._shared.at[row], row))
            self._shared.at[row] = 0
        return paced_sorted(ranked)
