"""A minimal unsatisfiable subset of the constraints, by deletion.

A refutation's core drops all that it does not use (clause-set refinement). The number that is
deleted at once doubles while that succeeds and halves when it fails, for refutations without a
core. A model that violates one constraint alone shows that one to be needed, and flips of its
variables often show others to be (recursive model rotation).
"""

from optbase.problem import poll
from optbase.questions.race import Race
from optbase.questions.variants import guarded, variant

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from optbase.problem.statements import Statements
    from optbase.questions.runner import Runner


class Explanation:
    """Every constraint of `statements` that is not among `rows` is taken as given."""

    def __init__(self, runner: "Runner", statements: "Statements", rows: list[int]) -> None:
        self._statements = statements
        with_selectors, self._selectors = guarded(statements, rows)
        self._race = Race(runner, with_selectors)
        self._open = dict.fromkeys(rows)  # neither deleted nor known to be needed
        self._needed: list[int] = []
        idle = () if statements.soft else statements.soft_weights()
        self._kept = set(range(len(statements))).difference(idle)
        self._occurrences: dict[int, list[int]] = {}

    def conflicts(self) -> "Iterator[list[int]]":
        """Ever smaller sets that have no solution, the last of them minimal. Or none at all."""
        if self._try_without([]) is not None:
            return
        size = len(self._open) // 2
        yield list(self._open)
        while self._open:
            size = max(1, min(size, len(self._open)))
            deleted = list(self._open)[-size:]
            model = self._try_without(deleted)
            if model is None:
                size *= 2
                yield sorted([*self._needed, *self._open])
                continue
            size //= 2
            violated = self._statements.violated(model, deleted)
            if not violated:
                raise RuntimeError("internal error: a conflict has a solution")
            if len(violated) == 1:
                self._need(violated[0])
                if not self._statements.soft:
                    self._rotate(model, violated[0])

    def _try_without(self, deleted: list[int]) -> bytes | None:
        """A model of the others. If they have none, they take the place of the conflict."""
        gone, selectors = set(deleted), self._selectors
        answer = self._race.decide(
            [selectors[row] for row in self._open if row not in gone],
            lambda: variant(self._statements, sorted(self._kept - gone)),
        )
        if isinstance(answer, bytes):
            return answer
        core = set(answer)
        for row in [row for row in self._open if selectors[row] not in core]:
            del self._open[row]
            self._kept.remove(row)
            self._race.add_clause([-selectors[row]])
        return None

    def _need(self, row: int) -> None:
        del self._open[row]
        self._needed.append(row)
        self._race.add_clause([self._selectors[row]])

    def _rotate(self, model: bytes, row: int) -> None:
        """The model violates this constraint, and no other that is kept."""
        if not self._occurrences:
            for each in sorted(self._kept):
                for variable in self._variables(each):
                    self._occurrences.setdefault(variable, []).append(each)
        pending = [(model[: self._statements.used_variables], row)]
        while pending and self._open:
            model, row = pending.pop()
            for variable in self._variables(row):
                poll()
                flipped = (
                    model[: variable - 1] + bytes([not model[variable - 1]]) + model[variable:]
                )
                if self._statements.violated(flipped, [row]):
                    continue
                touched = [each for each in self._occurrences[variable] if each in self._kept]
                violated = self._statements.violated(flipped, touched)
                if len(violated) == 1 and violated[0] in self._open:
                    self._need(violated[0])
                    pending.append((flipped, violated[0]))

    def _variables(self, row: int) -> list[int]:
        poll()
        terms = self._statements.statement(row)[0]
        factors = [x for term in terms for x in (term if isinstance(term, tuple) else (term,))]
        return list(dict.fromkeys(map(abs, factors)))
