"""The caller's numbers for new variables: after a `top_id`, or from one of PySAT's pools."""

import sys
from bisect import bisect_right
from warnings import warn
from weakref import WeakKeyDictionary

from optbase.base.mixed_radix import whole_number
from optbase.encoding.plan import MAX_VARIABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Pool(Protocol):
        """What is needed of `pysat.formula.IDPool`."""

        top: int

        def id(self) -> int: ...


class _Helpers:
    """The variables that encodings took from a pool. Runs of them start and stop at `edges`."""

    def __init__(self, pool: "Pool") -> None:
        self.names = getattr(pool, "id2obj", None)  # A restart of the pool replaces it.
        self.edges: list[int] = []

    def __contains__(self, variable: int) -> bool:
        return bisect_right(self.edges, variable) % 2 == 1

    def add(self, variable: int) -> None:
        if self.edges and self.edges[-1] == variable:
            self.edges[-1] += 1
        else:
            self.edges += variable, variable + 1


_taken: "WeakKeyDictionary[Pool, _Helpers]" = WeakKeyDictionary()


def _helpers_of(pool: "Pool") -> _Helpers:
    try:
        known = _taken.get(pool)
    except TypeError:  # It cannot be a weak key, so it goes unwatched.
        return _Helpers(pool)
    if (
        known is None
        or known.names is not getattr(pool, "id2obj", None)
        or (known.edges and known.edges[-1] > pool.top + 1)
    ):
        known = _taken[pool] = _Helpers(pool)
    return known


def last_in_use(literals: "list[int]", top_id: "int | None", vpool: "Pool | None") -> int:
    """Warns if one of `literals` is a helper that an earlier encoding took from `vpool`."""
    largest = max(map(abs, literals), default=0)
    if vpool is not None:
        if top_id is not None:
            raise ValueError("give top_id or vpool, not both")
        if not hasattr(vpool, "top"):
            raise TypeError(f"vpool must be an IDPool, not {vpool!r}")
        helpers = _helpers_of(vpool)
        if helpers.edges and largest >= helpers.edges[0]:
            _warn_of([abs(literal) for literal in literals if abs(literal) in helpers])
        return max(largest, vpool.top)
    if top_id is None:
        return largest
    if hasattr(top_id, "top"):
        raise TypeError("top_id must be an integer: pass an IDPool as vpool")
    top_id = whole_number(top_id, "top_id", 0)
    if top_id < largest:
        raise ValueError(f"top_id is {top_id}, below variable {largest}, which is in use")
    if top_id > MAX_VARIABLE:
        raise ValueError(f"top_id must be at most {MAX_VARIABLE:,}")
    return top_id


def _warn_of(clashes: "list[int]") -> None:
    if clashes:
        level = 2
        while sys._getframe(level - 1).f_globals.get("__name__", "").startswith("optbase."):
            level += 1
        warn(
            f"variable {min(clashes)} is a helper of an earlier encoding from this pool, so the "
            "CNF will be wrong: take your variables from the pool with vpool.id(name), or reserve "
            "them first with IDPool(start_from=your last variable + 1)",
            stacklevel=level,
        )


class Numbering:
    """The caller's numbers for the variables after `first`, up to `last`."""

    def __init__(self, first: int, last: int, vpool: "Pool | None") -> None:
        self.top_id = last
        self._renamed: dict[int, int] = {}
        if vpool is not None:
            helpers = _helpers_of(vpool)
            vpool.top = first
            for variable in range(first + 1, last + 1):
                name = vpool.id()  # It skips the pool's occupied ranges.
                helpers.add(name)
                if name != variable:
                    self._renamed[variable], self._renamed[-variable] = name, -name
            self.top_id = vpool.top

    def in_clauses(self, clauses: "list[list[int]]") -> "list[list[int]]":
        if not self._renamed:
            return clauses
        return [[self._renamed.get(literal, literal) for literal in clause] for clause in clauses]
