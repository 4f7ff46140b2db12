"""How the rows of a problem follow from the formula. Each is derived when it is first used.

That is enough for unit propagation too: a normalised row forces just what its origin forces.
"""

from math import gcd

from optbase.proof.derivation import Derivation
from optbase.proof.writer import positive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from optbase.problem.problem import Problem
    from optbase.problem.store import Ints, Store
    from optbase.proof.writer import Writer

    Side = tuple[dict[int, int], int]  # a positive weight for each literal, and the least sum


class Origin:
    """The `origin` of a problem under a proof. It holds the rows, and not the problem itself."""

    def __init__(self, writer: "Writer", problem: "Problem", parent: "Origin | None") -> None:
        self.writer, self.rows, self.objective = writer, problem.constraints, problem.objective
        self.parent = parent or self
        self._steps: dict[int, int] = {}
        self._link: int | None = None

    def step(self, row: int, side: int) -> int:
        """Of a row's lower bound for side 0, and of its upper bound for side 1."""
        step = self._steps.get(2 * row + side)
        if step is None:
            step = self._derive(row, side)
            if not self.writer.depth:
                self._steps[2 * row + side] = step
        return step

    def link(self) -> int:
        """The formula's objective is at least this problem's with its offset; 0 if they are one."""
        if self._link is None:
            inherited = 0 if self.parent is self else self.parent.link()
            steps, axioms = self._objective_change()
            if steps or axioms:
                inherited = self.writer.combine([(inherited, inherited > 0), *steps], axioms)
            self._link = inherited
        return self._link

    def refute(self) -> None:
        """If the problem is refuted, derives what unit propagation needs to find a conflict."""

    def normalised(self, problem: "Problem") -> "Origin":
        return _Normalised(self.writer, problem, self)

    def with_cliques(self, problem: "Problem", sources: "Ints") -> "Origin":
        """`sources` has for each row the one that it copies, or -1 for a clique."""
        return _WithCliques(self.writer, problem, self, sources)

    def substituted(
        self, problem: "Problem", sources: "Ints", replace: "Callable[[list[int]], list[int]]"
    ) -> "Origin":
        """Each row is a source with its literals replaced by ones that propagation makes equal."""
        return _Substituted(self.writer, problem, self, sources, replace)

    def _derive(self, row: int, side: int) -> int:
        raise NotImplementedError

    def _objective_change(self) -> "tuple[list[tuple[int, int]], list[tuple[int, int]]]":
        """Multiples of steps and of axioms, which sum to the parent's objective less this one."""
        return [], []


class Stated(Origin):
    def __init__(self, writer: "Writer", problem: "Problem", first_steps: "Ints") -> None:
        super().__init__(writer, problem, None)
        self._first_steps = first_steps

    def step(self, row: int, side: int) -> int:
        return self._first_steps[row] + (side and self.rows.row(row)[2] is not None)


class _Normalised(Origin):
    def __init__(self, writer: "Writer", problem: "Problem", parent: Origin) -> None:
        super().__init__(writer, problem, parent)
        self._first, self._others = problem.first_origins, problem.other_origins
        self._fixed, self._true = problem.fixed, set[int]()

    def _derive(self, row: int, side: int) -> int:
        first, wanted = self._first[row], _side(self.rows, row, side)
        for source in (first, *self._others.get(first, ())):
            for which in (side, 1 - side):
                for found, derivation in self._stages(source, which):
                    if found == wanted:
                        return self._write(source, which, derivation)
        raise RuntimeError(f"internal error: normalised row {row} has no derivation")

    def refute(self) -> None:
        """Two bounds on one sum may leave it no value."""
        strongest: dict[frozenset[tuple[int, int]], tuple[int, int]] = {}
        for source in self._first:
            for which in (0, 1):
                for (terms, degree), derivation in self._stages(source, which):
                    key, found = frozenset(terms.items()), self._write(source, which, derivation)
                    strongest[key] = max((degree, found), strongest.get(key, (0, 0)))
        for key, (degree, step) in strongest.items():
            other, opposite = strongest.get(frozenset([(-x, w) for x, w in key]), (0, 0))
            if step and opposite and degree + other > sum([weight for _, weight in key]):
                self.writer.combine([(step, 1), (opposite, 1)])
                return

    def _write(self, source: int, side: int, derivation: Derivation) -> int:
        step = self.parent.step(source, side)
        if not len(derivation):
            return step
        whole = Derivation(step)
        whole.extend(derivation)
        return self.writer.derive(whole)

    def _stages(self, source: int, side: int) -> "Iterator[tuple[Side, Derivation]]":
        """What the normaliser makes of a side: without fixed literals and divided; saturated."""
        found, derivation = _side(self.parent.rows, source, side), Derivation()
        if found is None:
            return
        terms, degree = found
        for literal in [each for each in terms if self._is_fixed(each)] if self._fixed else ():
            if literal in self._true:
                degree -= terms[literal]
                derivation.axiom(-literal, terms.pop(literal))
            else:
                derivation.unit(-literal, terms.pop(literal))
        while degree > 0:
            if (divisor := gcd(*terms.values())) > 1:
                terms = {literal: weight // divisor for literal, weight in terms.items()}
                degree = -(-degree // divisor)
                derivation.divide(divisor)
            yield (terms, degree), derivation
            if max(terms.values(), default=0) <= degree:
                return
            terms = {literal: min(weight, degree) for literal, weight in terms.items()}
            derivation.saturate()

    def _is_fixed(self, literal: int) -> bool:
        self._true = self._true or set(self._fixed)
        return literal in self._true or -literal in self._true

    def _objective_change(self) -> "tuple[list[tuple[int, int]], list[tuple[int, int]]]":
        literals, costs, _ = positive((*self.parent.objective, 0))
        fixed = [term for term in zip(literals, costs, strict=True) if self._is_fixed(term[0])]
        units = [(self.writer.unit(each), cost) for each, cost in fixed if each in self._true]
        return units, [term for term in fixed if term[0] not in self._true]


class _WithCliques(Origin):
    def __init__(
        self, writer: "Writer", problem: "Problem", parent: Origin, sources: "Ints"
    ) -> None:
        super().__init__(writer, problem, parent)
        self._sources = sources

    def _derive(self, row: int, side: int) -> int:
        if self._sources[row] >= 0:
            return self.parent.step(self._sources[row], side)
        return derive_clique(self.writer, self.rows.row(row)[0])


class _Substituted(Origin):
    """A row in which two variables become one may force more, so it is derived at once."""

    def __init__(
        self,
        writer: "Writer",
        problem: "Problem",
        parent: Origin,
        sources: "Ints",
        replace: "Callable[[list[int]], list[int]]",
    ) -> None:
        super().__init__(writer, problem, parent)
        self._sources, self._replace = sources, replace
        self._implications: dict[int, int] = {}
        for row in self.rows.with_repeats():
            for side, bound in enumerate(self.rows.row(row)[2:]):
                if bound is not None:
                    self.step(row, side)

    def _derive(self, row: int, side: int) -> int:
        source = self._sources[row]
        literals, weights, _, _ = self.parent.rows.row(source)
        steps = self._implied([-each for each in literals] if side else literals, weights)
        step = self.parent.step(source, side)
        return self.writer.combine([(step, 1), *steps]) if steps else step

    def _objective_change(self) -> "tuple[list[tuple[int, int]], list[tuple[int, int]]]":
        literals, costs = self.parent.objective
        return self._implied([-each for each in literals], costs), []

    def _implied(self, literals: list[int], weights: list[int]) -> list[tuple[int, int]]:
        """Multiples of the clauses that say that each literal implies its replacement."""
        steps = []
        for literal, other, weight in zip(literals, self._replace(literals), weights, strict=True):
            if other != literal:
                step = self._implications.get(literal) or self.writer.clause((-literal, other))
                if not self.writer.depth:
                    self._implications[literal] = step
                steps.append((step, weight))
        return steps


def derive_clique(writer: "Writer", literals: list[int]) -> int:
    """All but one are true, given that propagation makes the others true if one is false."""
    steps = [writer.clause(literals[:2])]
    derivation = Derivation(steps[0])
    for known in range(2, len(literals)):
        steps.append(writer.rup((literals[: known + 1], [*[1] * known, known], known)))
        derivation.multiply(known - 1)
        derivation.add_step(steps[-1], 1)
        derivation.divide(known)
    step = writer.derive(derivation)
    writer.delete(steps)
    return step


def _side(rows: "Store", row: int, side: int) -> "Side | None":
    literals, weights, lower, upper = rows.row(row)
    bound = upper if side else lower
    if bound is None:
        return None
    if side:
        weights, bound = [-each for each in weights], -bound
    literals, weights, degree = positive((literals, weights, bound))
    return dict(zip(literals, weights, strict=True)), degree
