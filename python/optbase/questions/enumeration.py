"""The solutions that differ on chosen variables, by a blocking clause for each."""

from optbase.questions.race import Race
from optbase.questions.variants import variant

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from optbase.problem.statements import Statements
    from optbase.questions.runner import Runner


class Enumeration:
    """Of the solutions of `statements`, one of which is `first`.

    bound: the chosen variables that constraints tie together.
    free: those that can have either value in every solution. They cost no search.
    `aimed` gives a variant an objective, of which no solution has a value beyond `worst`. That
    lets the searches that bound an objective prove that there are no more.
    """

    def __init__(
        self,
        runner: "Runner",
        statements: "Statements",
        chosen: "Sequence[int]",
        first: bytes,
        aimed: "Callable[[Statements], Statements]",
        worst: int | None,
    ) -> None:
        self.race = race = Race(runner, statements)
        self._statements, self._first, self._aimed, self._worst = statements, first, aimed, worst
        tied = set(map(abs, race.problem.constraints.buffers()[1]))
        fixed = set(map(abs, race.problem.fixed))
        used = statements.used_variables  # the numbers after it are the helpers' there
        self.bound = [v for v in chosen if v <= used and v in tied]
        self.free = [v for v in chosen if v > used or (v not in tied and v not in fixed)]

    def cubes(self) -> "Iterator[bytes]":
        """A solution for each assignment to the bound variables that has any."""
        blocked, found = variant(self._statements), list[bytes]()

        def rival() -> "Statements":
            while found:
                clause = self._blocking(found.pop())
                blocked.add(clause, [1] * len(clause), ">=", 1)
            return self._aimed(variant(blocked))

        model: bytes | list[int] = self._first
        self.race.follow(self._first)
        while isinstance(model, bytes):
            found.append(model[: self._statements.used_variables])
            yield found[-1]
            if not self.bound:
                return
            self.race.add_clause(self._blocking(model))
            model = self.race.decide([], rival, self._worst)

    def models(self, variables: int) -> "Iterator[bytes]":
        """With a value for so many variables."""
        for cube in self.cubes():
            model = bytearray(cube.ljust(variables, b"\0"))
            yield bytes(model)
            for step in range(1, 1 << len(self.free)):  # Gray code
                model[self.free[(step & -step).bit_length() - 1] - 1] ^= 1
                if fault := self._statements.violation(bytes(model)):
                    raise RuntimeError(f"internal error: a model failed its check: {fault}")
                yield bytes(model)

    def _blocking(self, model: bytes) -> list[int]:
        return [-v if model[v - 1] else v for v in self.bound]
