# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The assignment, in the order in which it was made."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Ints

if not cython.compiled:
    from optbase.searches.cutting_planes.layout import NEVER


class Trail:
    """`when[literal]` is the position at which it became true, or NEVER.

    So `when[literal ^ 1] < position` says that it was false before that position, and conflict
    analysis need undo nothing. `literals`, `reasons` and `levels` go by position, and level k ends
    before `starts[k]`. `ticks` counts the work of the whole engine, in visits to an array entry.
    """

    def __init__(self) -> None:
        self.when, self.starts = Ints(), Ints()
        self.literals, self.reasons, self.levels = Ints(), Ints(), Ints()
        self.variables = self.size = self.level = self.ticks = 0

    def grow(self, variables: int) -> int:
        self.variables = variables
        while self.when.size < 2 * variables + 2:
            self.when.push(NEVER)
        self.starts.reserve(variables + 2)
        self.literals.reserve(variables + 1)
        self.reasons.reserve(variables + 1)
        self.levels.reserve(variables + 1)
        return 0

    def root_size(self) -> int:
        size: int = self.starts.at[0] if self.level else self.size
        return size

    def is_fixed(self, literal: int) -> bool:
        """Whether it has a value at the root."""
        return bool(min(self.when.at[literal], self.when.at[literal ^ 1]) < self.root_size())

    def open_level(self) -> None:
        self.starts.at[self.level] = self.size
        self.level += 1
