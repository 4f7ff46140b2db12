"""Every call into C. `solving.host.Host` says what each one means."""

from optbase.solving.host import Host, Problem, Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from optbase.solving.host import Row

ERROR, TOO_LARGE, OUT_OF_MEMORY = range(3)  # enum optbase_failure


def _parse_row(line: bytes) -> "Row":
    words = line.split()
    lower, upper = (None if word == b"-" else int(word) for word in words[:2])
    return list(map(int, words[3::2])), list(map(int, words[2::2])), lower, upper


def _row_text(row: "Row") -> bytes:
    literals, weights, lower, upper = row
    words = ["-" if bound is None else str(bound) for bound in (lower, upper)]
    words += [f"{weight} {literal}" for weight, literal in zip(weights, literals, strict=True)]
    return " ".join(words).encode()


class CHost(Host):
    """The solver that loaded the plugin."""

    def __init__(self, ffi: "Any", pointer: "Any") -> None:
        self._ffi = ffi
        self._c = pointer
        self._text: Any = None
        self._model: Any = None
        self.settings = Settings()
        for name in Settings.__annotations__:
            value = getattr(pointer.settings, name)
            if isinstance(value, ffi.CData):
                value = ffi.string(value).decode() if value else None
            setattr(self.settings, name, value)

    def read_numbers(self, text: "Any") -> list[int]:
        return list(map(int, self._ffi.string(text).split()))

    def read_problem(self, problem: "Any") -> Problem:
        ffi = self._ffi
        self._model = ffi.new("char[]", problem.variables)
        return Problem(
            problem.variables,
            memoryview(ffi.buffer(problem.clauses, 4 * problem.clauses_length)).cast("i"),
            [_parse_row(line) for line in ffi.string(problem.rows).splitlines()],
            _parse_row(ffi.string(problem.objective)),
        )

    def keep_text(self, text: str) -> "Any":
        """A C string that lives until the next one is asked for."""
        self._text = self._ffi.new("char[]", text.encode())
        return self._text

    def fail(self, failure: int, cause: str) -> None:
        self._c.fail(failure, cause.encode(errors="replace"))

    def enter_phase(self, phase: int) -> None:
        self._c.enter_phase(phase)

    def count_base(self, cached: bool, proved: bool) -> None:
        self._c.count_base(cached, proved)

    def fixed_base(self, coefficients: "Sequence[int]") -> tuple[int, ...]:
        text = " ".join(map(str, coefficients)).encode()
        return tuple(self.read_numbers(self._c.fixed_base(text)))

    def add_clauses(self, literals: bytes | list[int], variables: int) -> int:
        array = self._ffi.from_buffer("int[]", literals) if type(literals) is bytes else literals
        return int(self._c.add_clauses(array, len(array), variables))

    def add_row(self, row: "Row", form: int) -> int:
        return int(self._c.add_row(_row_text(row), form))

    def set_phases(self, literals: list[int], forced: bool) -> None:
        self._c.set_phases(literals, len(literals), forced)

    def solve(self, assumptions: list[int], propagations: int) -> tuple[bool | None, int]:
        work = self._ffi.new("long long *", propagations)
        result = self._c.solve(assumptions, len(assumptions), work, self._model)
        return (None if result == 0 else result > 0), work[0]

    def model(self) -> bytes:
        return bytes(self._ffi.buffer(self._model))

    def failed(self, assumption: int) -> bool:
        return bool(self._c.failed(assumption))

    def found_solution(self, model: bytes) -> None:
        self._c.found_solution(model)

    def found_bound(self, lower_bound: int) -> None:
        self._c.found_bound(str(lower_bound).encode())

    def comment(self, text: str) -> None:
        self._c.comment(text.encode())
