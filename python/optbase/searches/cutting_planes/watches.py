# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""For each literal, the constraints to visit when it becomes false, all in one pool of words."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Ints

if not cython.compiled:
    from optbase.searches.cutting_planes.layout import COUNTERS, HEAD, LARGEST_STORED, WATCHES


class Watches:
    """`heads[HEAD * literal + WATCHES or COUNTERS]` starts a list's start, end and limit.

    A watch is two words: (the other literal, ~constraint) for a binary clause, (a blocking literal,
    constraint) for a longer one, and (~index of the literal, constraint) for a cardinality.
    A counter is three: (slot, coefficient, term), or (~index, 0, term) for a wide constraint.
    """

    def __init__(self) -> None:
        self.heads, self.pool = Ints(), Ints()

    def grow(self, variables: int) -> int:
        self.heads.size = HEAD * (2 * variables + 2)
        return self.heads.reserve(self.heads.size)

    def widen(self, head: int) -> int:
        """Moves a full list to the end of the pool, which may itself move."""
        heads, first = self.heads.at, self.pool.size
        start, size = heads[head], heads[head + 1] - heads[head]
        self.pool.size += 2 * size or 6
        if self.pool.size > LARGEST_STORED:
            raise MemoryError("cutting planes has more than 8 GB of watches")
        self.pool.reserve(self.pool.size)
        pool = self.pool.at
        for word in range(size):
            pool[first + word] = pool[start + word]
        heads[head], heads[head + 1], heads[head + 2] = first, first + size, self.pool.size
        return 0

    def remove_counter(self, literal: int, slot: int) -> None:
        heads, pool, head = self.heads.at, self.pool.at, HEAD * literal + COUNTERS
        for word in range(heads[head], heads[head + 1], 3):
            if pool[word] == slot:
                heads[head + 1] -= 3
                last = heads[head + 1]
                pool[word], pool[word + 1] = pool[last], pool[last + 1]
                pool[word + 2] = pool[last + 2]
                return

    def keep(self, constraints: int, slots: int) -> int:
        """Keeps the entries below these, and those of wide constraints, in a pool without gaps."""
        heads, old, used = self.heads.at, self.pool.at, 0
        for head in range(0, self.heads.size, 3):
            used += _room(heads[head + 1] - heads[head])
        fresh = Ints()
        fresh.reserve(used)
        new, end = fresh.at, 0
        for head in range(0, self.heads.size, 3):
            first, room = end, _room(heads[head + 1] - heads[head])
            if head % HEAD == WATCHES:
                for word in range(heads[head], heads[head + 1], 2):
                    if max(old[word + 1], ~old[word + 1]) < constraints:
                        new[end], new[end + 1] = old[word], old[word + 1]
                        end += 2
            else:
                for word in range(heads[head], heads[head + 1], 3):
                    if old[word] < slots:
                        new[end], new[end + 1] = old[word], old[word + 1]
                        new[end + 2] = old[word + 2]
                        end += 3
            heads[head], heads[head + 1], heads[head + 2] = first, end, first + room
            end = first + room
        fresh.size = end
        self.pool = fresh
        return 0


def _room(size: int) -> int:
    return size + size // 24 * 6  # a multiple of both kinds of entry
