"""Projected model counting: branching, with independent components and a cache of their counts.

The normaliser propagates, and gives equal residual constraints one form, so a sum with small
coefficients is counted as dynamic programming would. A SAT oracle cuts off every branch that has
no solution, so a component without chosen variables counts 1. Enumeration runs beside it, and
wins where solutions are few and constraints many.
"""

from optbase.problem import poll
from optbase.problem.normalise import normalise
from optbase.problem.problem import Problem
from optbase.problem.store import Store
from optbase.questions.race import Race
from optbase.questions.variants import require, variant
from optbase.tuning import (
    COUNT_HEAD_START,
    MOST_COUNTED_TERMS,
    TURN,
    WORK_PER_CALL,
    WORK_TO_COUNT_A_TERM,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

    from optbase.problem.statements import Statements
    from optbase.questions.enumeration import Enumeration
    from optbase.questions.runner import Runner

    Row = tuple[tuple[int, ...], tuple[int, ...], int | None, int | None]
    Component = tuple[Row, ...]
    Steps = Generator[tuple[Component, bytes], int, int]


def counts(
    runner: "Runner", statements: "Statements", enumeration: "Enumeration", first: bytes
) -> "Iterator[int]":
    """Rising lower bounds. The last one is the count."""
    counter, best, work = None, 0, 0
    for found, _ in enumerate(enumeration.cubes(), 1):
        if found > best:
            best = found
            yield best << len(enumeration.free)
        work += WORK_PER_CALL + statements.terms + WORK_PER_CALL * found // 1000
        credit = work + enumeration.race.work - COUNT_HEAD_START
        if counter is None and credit > 0:
            counter = _Counter(runner, statements, enumeration.bound, first)
        if counter and counter.work + TURN < credit:
            is_done = counter.run(credit)
            best = max(best, counter.lower_bound())
            yield best << len(enumeration.free)
            if is_done:
                return


class _Frame:
    """A component whose count is `done`, plus `product` times the rest of its present branch."""

    __slots__ = ("done", "product", "steps")
    steps: "Steps"

    def __init__(self) -> None:
        self.done = self.product = 0


class _Counter:
    def __init__(
        self, runner: "Runner", statements: "Statements", chosen: list[int], model: bytes
    ) -> None:
        self._statements, self._chosen = statements, set(chosen)
        self._race = Race(runner, statements)
        self._cache: dict[Component, int] = {}
        self._cached_terms = self._work = 0
        self._decisions: list[int] = []
        self._stack = [root := _Frame()]
        root.steps = self._branch(root, self._race.problem, self._chosen, model)
        self._count: int | None = None  # of the component that was finished last

    @property
    def work(self) -> int:
        return self._work + self._race.work

    def lower_bound(self) -> int:
        count = self._count or 1
        for frame in reversed(self._stack):
            count = frame.done + frame.product * count
        return count

    def run(self, limit: int) -> bool:
        """Until its work is that much. True once the lower bound is the count."""
        stack = self._stack
        while stack and self.work < limit:
            poll()
            count, self._count = self._count, None
            try:
                part = stack[-1].steps.send(count) if count else next(stack[-1].steps)
            except StopIteration as end:
                self._count = end.value
                stack.pop()
            else:
                stack.append(frame := _Frame())
                frame.steps = self._component(frame, *part)
        return not stack

    def _component(self, frame: _Frame, rows: "Component", model: bytes) -> "Steps":
        """`model` satisfies it."""
        store, scores = Store(), dict[int, tuple[int, int]]()
        for row in rows:
            store.append(*row)
            for literal, coefficient in zip(row[0], row[1], strict=True):
                if abs(literal) in self._chosen:
                    uses, largest = scores.get(abs(literal), (0, 0))
                    scores[abs(literal)] = uses + 1, max(largest, coefficient)
        if not scores:
            return 1
        variable = max(scores, key=scores.__getitem__)
        first = variable if model[variable - 1] else -variable
        for literal in (first, -first):
            self._work += WORK_PER_CALL + WORK_TO_COUNT_A_TERM * store.terms
            self._decisions.append(literal)
            rest = normalise(Problem(self._race.problem.variables, store), [literal])
            answer = [] if rest.refuted else model if literal == first else self._decide()
            if isinstance(answer, bytes):
                count = yield from self._branch(frame, rest, set(scores), answer)
                frame.done, frame.product = frame.done + count, 0
            self._decisions.pop()
        if self._cached_terms > MOST_COUNTED_TERMS:
            self._cache, self._cached_terms = {}, 0
        self._cache[rows] = frame.done
        self._cached_terms += store.terms
        return frame.done

    def _decide(self) -> bytes | list[int]:
        decisions = self._decisions
        return self._race.decide(decisions, lambda: require(variant(self._statements), decisions))

    def _branch(self, frame: _Frame, problem: Problem, chosen: set[int], model: bytes) -> "Steps":
        """The count of a problem that has a solution, over these variables."""
        parts, tied = _components(problem.constraints)
        frame.product = 1 << len(chosen.difference(tied, map(abs, problem.fixed)))
        for rows in parts:
            count = self._cache.get(rows) or (yield rows, model)
            frame.product *= count
        return frame.product


def _components(store: Store) -> "tuple[list[Component], dict[int, list[int]]]":
    """The sets of constraints that share no variable, and the constraints of each variable."""
    rows: list[Row] = []
    users: dict[int, list[int]] = {}
    for number in range(len(store)):
        literals, coefficients, lower, upper = store.row(number)
        rows.append((tuple(literals), tuple(coefficients), lower, upper))
        for literal in literals:
            users.setdefault(abs(literal), []).append(number)
    parts, unseen, seen = [], dict(users), set[int]()
    for start in range(len(rows)):
        if start not in seen:
            seen.add(start)
            members = [start]
            for member in members:
                for literal in rows[member][0]:
                    fresh = [each for each in unseen.pop(abs(literal), ()) if each not in seen]
                    seen.update(fresh)
                    members += fresh
            parts.append(tuple([rows[member] for member in sorted(members)]))
    return parts, users
