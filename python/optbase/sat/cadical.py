"""CaDiCaL, the SAT solver. Every call into it is here."""

from optbase import problem
from optbase.sat._cadical import ffi, lib

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from typing import Any

_SEEDS = 2_000_000_001  # CaDiCaL's range
_NO_LIMIT = 1 << 62
_UNITS_AT_ONCE = 1024
_COUNTERS = ("propagations", "conflicts", "decisions", "restarts", "ticks")


class Cadical:
    """An incremental solver over DIMACS literals. The same calls always give the same results.

    Other threads run while it works, and may use other instances. A call on an instance that is
    already in a call raises RuntimeError, except for `counters` and `take_trace`. Bad arguments
    raise ValueError and change nothing. After a MemoryError the clauses are lost, and every call
    raises it again.
    """

    can_pause = True
    """`solve` keeps to its limit, and a later call carries on."""

    def __init__(self, seed: int = 0, options: "Mapping[str, int] | None" = None) -> None:
        """`options` are CaDiCaL's. `lucky` and `preprocesslight` start off, and `factor` is off."""
        sat = lib.optbase_sat_new()
        if not sat:
            raise MemoryError("CaDiCaL ran out of memory")
        self._sat = ffi.gc(sat, lib.optbase_sat_delete)
        self._units = ffi.new("int[]", _UNITS_AT_ONCE)
        self._assumptions = 0
        for name, value in {"seed": seed % _SEEDS, **(options or {})}.items():
            self._checked(lib.optbase_sat_set_option(self._sat, name.encode(), value))

    def start_trace(self) -> None:
        """From now on `take_trace` tells how each clause came about. It must be the first call."""
        self._checked(lib.optbase_sat_start_trace(self._sat))

    def take_trace(self) -> bytes:
        """The events since the last call, as the native 64-bit words that sat_api.h describes."""
        words = ffi.new("const long long **")
        length = lib.optbase_sat_take_trace(self._sat, words)
        return bytes(ffi.buffer(words[0], 8 * length)) if length else b""

    def add_clauses(self, literals: "bytes | Sequence[int]", variables: int) -> None:
        """Declares the variables up to `variables`, and adds clauses, each ended by 0.

        Bytes hold native 32-bit integers. Signal handlers and `problem.poll` run about every
        20 ms: if one raises, the first clauses have been added, each of them whole.
        """
        array = _integers(literals)
        self._polling(problem.poll, lib.optbase_sat_add_clauses, array, len(array), variables)

    def set_phases(self, literals: "Sequence[int]", forced: bool) -> None:
        """Makes decisions prefer `literals`.

        A forced phase holds at every decision. Any other says only where the search starts, and
        ends a forced one. A variable that is eliminated at the time is passed over.
        """
        array = _integers(literals)
        self._checked(lib.optbase_sat_set_phases(self._sat, array, len(array), forced))

    def follow(self, model: bytes, forced: bool) -> None:
        """`set_phases`, for a byte for each variable from 1."""
        values = ffi.from_buffer(model)
        self._checked(lib.optbase_sat_follow(self._sat, values, len(values), forced))

    def solve(
        self,
        assumptions: "Sequence[int]",
        propagations: int | None,
        poll: "Callable[[], None] | None" = None,
    ) -> bool | None:
        """Whether the clauses have a model under `assumptions`; None if the limit came first.

        The limit is on the growth of `counters()["propagations"]`, and is tested every few
        decisions once the call has met a conflict, so that even the shortest calls make progress.
        A round of inprocessing may go on until that counter is twice what the limit allows, so
        charge a call by the counter. After None, the next call carries on with the same schedules
        of modes, rephasing and inprocessing.

        About every 20 ms, signal handlers and `poll` run. What they raise stops the search and is
        raised from here, and the solver stays usable.
        """
        array = _integers(assumptions)
        limit = -1 if propagations is None else min(max(propagations, 0), _NO_LIMIT)
        self._assumptions = max(self._assumptions, len(array))
        answer = self._polling(poll, lib.optbase_sat_solve, array, len(array), limit)
        return bool(answer == lib.OPTBASE_SAT_SATISFIABLE) if answer else None

    def model(self, variables: int) -> bytes:
        """0 or 1 for each of the first variables, in the model that the last `solve` found."""
        values = ffi.new("char[]", variables)
        self._checked(lib.optbase_sat_model(self._sat, values, variables))
        return bytes(ffi.buffer(values))

    def core(self) -> list[int]:
        """The assumptions that the last `solve` refuted together, in their order."""
        literals = ffi.new("int[]", self._assumptions)
        length = self._checked(lib.optbase_sat_core(self._sat, literals, len(literals)))
        core: list[int] = ffi.unpack(literals, length)
        return core

    def take_units(self, variables: int) -> list[int]:
        """Literals of the first variables that are now known to follow from the clauses.

        Each is given once. Those of later variables wait for a call that asks for them.
        """
        return self._take(lib.optbase_sat_take_units, variables)

    def take_binaries(self, variables: int) -> list[int]:
        """Two literals for each binary clause over the first variables learned since last time."""
        return self._take(lib.optbase_sat_take_binaries, variables)

    def _take(self, function: "Any", variables: int) -> list[int]:
        literals: list[int] = []
        while length := self._checked(function(self._sat, variables, self._units, _UNITS_AT_ONCE)):
            literals += ffi.unpack(self._units, length)
        return literals

    def counters(self) -> dict[str, int]:
        """Totals over all calls of `solve`; in a poll, up to that moment.

        `propagations` measures all the work. It counts the literals propagated in search, probing,
        vivification, backbones and transitive reduction. It adds, at about their cost in time, the
        steps of elimination, subsumption, sweeping, ternary resolution and local search, and the
        clauses that each round of inprocessing visits. Adding clauses, restoring eliminated ones
        and reducing learned ones are not counted.

        `ticks` is CaDiCaL's estimate of the cache lines that it read. It leaves out elimination,
        subsumption and congruence closure.
        """
        counters = lib.optbase_sat_count(self._sat)
        return {name: getattr(counters, name) for name in _COUNTERS}

    def _polling(
        self, poll: "Callable[[], None] | None", function: "Any", *arguments: "Any"
    ) -> int:
        call: list[Any] = [poll]  # see run_python in recipe.py
        result = function(self._sat, *arguments, lib.python_poll, ffi.cast("void *", id(call)))
        if result == lib.OPTBASE_SAT_INTERRUPTED:
            raise call.pop()
        return self._checked(result)

    def _checked(self, result: int) -> int:
        if result >= 0:
            return result
        if result == lib.OPTBASE_SAT_INVALID:
            complaint = ffi.string(lib.optbase_sat_complaint(self._sat))
            raise ValueError(complaint.decode(errors="replace"))
        if result == lib.OPTBASE_SAT_BUSY:
            raise RuntimeError("this SAT solver is in the middle of another call")
        raise MemoryError("CaDiCaL ran out of memory")


def _integers(literals: "Any") -> "Any":
    """A C array, which shares the memory of bytes and of any other buffer of C ints."""
    if isinstance(literals, bytes | bytearray):
        if len(literals) % 4:
            raise ValueError(f"{len(literals)} bytes are not a whole number of 32-bit literals")
        return ffi.from_buffer("int[]", literals)
    if not isinstance(literals, list | tuple):
        try:
            view = memoryview(literals)
        except TypeError:
            literals = list(literals)
        else:
            if view.format == "i" and view.c_contiguous:
                return ffi.from_buffer("int[]", view)
            literals = view.tolist()
    try:
        return ffi.new("int[]", literals)
    except OverflowError as error:
        raise ValueError(f"a literal is too large: {error}") from None
