"""What a SAT engine offers: CaDiCaL, or inside minisatp+ also MiniSat and SatELite.

Only type checkers import this. `cadical.Cadical` documents the methods.
"""

from collections.abc import Callable, Sequence
from typing import Protocol


class Engine(Protocol):
    can_pause: bool
    """Otherwise `solve` ignores its limit."""

    def add_clauses(self, literals: bytes | Sequence[int], variables: int) -> None: ...

    def set_phases(self, literals: Sequence[int], forced: bool) -> None: ...

    def follow(self, model: bytes, forced: bool) -> None: ...

    def solve(
        self,
        assumptions: Sequence[int],
        propagations: int | None,
        poll: Callable[[], None] | None = None,
    ) -> bool | None: ...

    def model(self, variables: int) -> bytes: ...

    def core(self) -> list[int]: ...

    def take_units(self, variables: int) -> list[int]: ...

    def take_binaries(self, variables: int) -> list[int]: ...

    def counters(self) -> dict[str, int]: ...
