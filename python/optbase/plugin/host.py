"""Every call into the solver that loaded the plugin. cstub/plugin_api.h says what each one does."""

import sys

from optbase.portfolio.shared import COUNTERS
from optbase.problem import WIDE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from optbase.outputs import Destination
    from optbase.problem.store import Store

ERROR, TOO_LARGE, MALFORMED = range(3)  # enum optbase_failure
UNPROVED, OPTIMAL, REFUTED, NO_ANSWER = range(4)  # enum optbase_outcome


def to_text(numbers: "Sequence[int]") -> bytes:
    return " ".join(map(str, numbers)).encode()


class Host:
    def __init__(self, ffi: "Any", pointer: "Any") -> None:
        self._ffi = ffi
        self._c = pointer
        self.switch_timer: Callable[[int], None] = pointer.switch_timer
        self.statistic: Callable[[bytes], list[int]] = pointer.statistic  # a cell, at index 0
        self.found_solution: Callable[[bytes, bytes, bytes], None] = pointer.found_solution
        self.keep_findings: Callable[[int, bytes, bytes], None] = pointer.keep_findings
        self.keep_account: Callable[[bytes], None] = pointer.keep_account
        self.progress: Callable[[bytes], None] = pointer.progress
        self.finish: Callable[[int], None] = pointer.finish
        self.declare: Callable[[int], int] = pointer.declare
        self.write_cnf: Callable[[bytes, int], None] = pointer.write_cnf
        self.print_bases: Callable[[], None] = pointer.print_bases
        self.encode: Callable[[], None] = pointer.encode

    def raw_option(self, name: str) -> bytes:
        return bytes(self._ffi.string(self._c.option(name.encode())))

    def option(self, name: str) -> str:
        return self.raw_option(name).decode(errors="replace")

    def path(self, name: str) -> str:
        return self.raw_option(name).decode(sys.getfilesystemencoding(), "surrogateescape")

    def comment(self, text: str) -> None:
        self._c.comment(text.encode())

    def warn(self, message: str) -> None:
        self._c.warn(message.encode(errors="surrogateescape"))

    def fail(self, failure: int, message: str) -> None:
        self._c.fail(failure, message.encode(errors="surrogateescape"))

    def allow_output(self, option: str, stream: int, where: "Destination", needs: int) -> None:
        from os import fsencode

        paths = [self._ffi.new("char[]", fsencode(x)) for x in (where.path, where.draft or "")]
        fields = [stream, where.mode, *paths, needs]
        self._c.allow_output(option.encode(), self._ffi.new("optbase_destination *", fields))

    def write_proof(self, text: bytes, ending: bytes) -> None:
        self._c.write_proof(text, len(text), ending, len(ending))

    def count_clauses(self, literals: "bytes | Sequence[int]") -> None:
        self._c.count_clauses(*self._array(literals))

    def add_clauses(self, literals: "bytes | Sequence[int]", variables: int) -> None:
        self._c.add_clauses(*self._array(literals), variables)

    def set_phases(self, literals: "Sequence[int]") -> None:
        self._c.set_phases(*self._array(literals))

    def solve(self, assumptions: "Sequence[int]") -> tuple[bool, dict[str, int]]:
        counters = self._ffi.new("long long[]", len(COUNTERS))
        satisfiable = self._c.solve(*self._array(assumptions), counters)
        return bool(satisfiable), dict(zip(COUNTERS, counters, strict=True))

    def model(self, variables: int) -> bytes:
        values = self._ffi.new("char[]", variables)
        self._c.model(values, variables)
        return bytes(self._ffi.buffer(values))

    def take_clauses(self) -> bytes:
        length = self._ffi.new("size_t *")
        literals = self._c.take_clauses(length)
        return bytes(self._ffi.buffer(literals, 4 * length[0])) if length[0] else b""

    def stock_base(self, coefficients: "Sequence[int]") -> tuple[int, ...]:
        return tuple(map(int, self._ffi.string(self._c.stock_base(to_text(coefficients))).split()))

    def normalise(self, constraints: "Store", objective: "Store") -> None:
        kept: list[object] = []
        self._c.normalise(self._rows(constraints, kept), self._rows(objective, kept))

    def bound_objective(self, upper: int) -> None:
        self._c.bound_objective(to_text([upper]))

    def _array(self, literals: "bytes | Sequence[int]") -> "tuple[Any, int]":
        array = self._ffi.from_buffer("int[]", literals) if type(literals) is bytes else literals
        return array, len(array)

    def _rows(self, store: "Store", kept: list[object]) -> "Any":
        """An optbase_rows, which lives as long as `kept`."""
        ffi = self._ffi
        starts, literals, coefficients, lower, upper = store.buffers()
        wide: list[int] = []
        for row in range(len(store) if any(WIDE in a for a in (coefficients, lower, upper)) else 0):
            _, exact, *bounds = store.row(row)
            held = [lower[row], upper[row], *coefficients[starts[row] : starts[row + 1]]]
            pairs = zip([*bounds, *exact], held, strict=True)
            wide += [number or 0 for number, entry in pairs if entry == WIDE]
        fields = [ffi.from_buffer("int64_t[]", a) for a in (starts, coefficients, lower, upper)]
        fields += [ffi.from_buffer("int[]", literals), ffi.new("char[]", to_text(wide))]
        kept += fields
        return ffi.new("optbase_rows *", [len(store), *fields])
