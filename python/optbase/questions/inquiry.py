"""The questions that follow a run, and what is known of their answers so far."""

from optbase.questions.variants import aim, require, senses, within

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from optbase.portfolio.result import Status
    from optbase.portfolio.shared import Shared
    from optbase.problem.statements import Statements
    from optbase.questions.runner import Runner

LIMIT = -1
"""In the place of a constraint: the goal or the top cost."""


class Inquiry:
    """The class holds the defaults."""

    explains = False
    lists = counts = False
    limit: int | None = None  # on the solutions that are listed
    optimal = True  # whether only optimal ones are listed or counted
    chosen: "Sequence[int] | None" = None  # the variables that tell them apart
    goal: int | None = None  # the worst value of the first objective, as read

    has_later_optimum = True  # whether the objectives after the first are proved optimal
    conflict: list[int] | None = None  # constraints that have no solution, perhaps with LIMIT
    count = 0  # of the solutions
    is_complete = False  # whether the conflict is minimal, and the count is that of all

    def take_questions(self, statements: "Statements") -> None:
        """Those of a file, unless the caller has asked for solutions in another way."""
        self.has_later_optimum = not statements.later_maximise
        if not (self.lists or self.counts):
            self.lists, self.counts = statements.models == "enumerate", statements.models == "count"

    def check_proof(self) -> None:
        """Raises ValueError if a proof of the first run would not establish the answer."""
        if self.lists or self.counts or not self.has_later_optimum:
            raise ValueError("a proof covers one objective, and no list or count of solutions")

    def verdict(self, first: "Shared") -> "Status":
        return first.verdict(self.has_later_optimum)

    def is_proved(self, first: "Shared") -> bool:
        """Whether the incumbent is optimal in every objective, or there is no solution."""
        return self.verdict(first) not in ("UNKNOWN", "FEASIBLE")

    def optimise(self, first: "Shared", runner: "Runner") -> None:
        """Each later objective in turn, with those before it held (lexicographic optimisation).

        A solution becomes the incumbent of the first run, whose listener may set `stopped`.
        Under a gap, such a solution may better an earlier objective too. What was found for the
        objectives after that one was then about another problem, so they start again.
        """
        statements = first.statements
        signs = [-1 if maximises else 1 for maximises in senses(statements)]

        def costs(model: bytes) -> list[int]:
            return [a * b for a, b in zip(signs, statements.objective_values(model), strict=True)]

        seen = None

        def ends(stage: "Shared") -> bool:
            nonlocal seen
            if stage.incumbent is not None and stage.incumbent is not seen:
                first.announce()
                if (new := costs(stage.incumbent)) < costs(first.incumbent or b""):
                    first.adopt(stage.incumbent, new[0])
                seen = stage.incumbent
            return first.stopped

        proved: list[bool] = []  # for each objective from the second on
        while (rank := len(proved) + 1) < len(signs):
            if first.incumbent is None or first.stopped:
                return
            values = statements.objective_values(first.incumbent)
            held = aim(within(statements, first.assumptions, values[:rank]), statements, rank)
            model = first.incumbent[: statements.used_variables]
            hint = [v if value else -v for v, value in enumerate(model, 1)]
            proved.append(runner.run(held, ends, values[rank], hint).exhausted)
            now = statements.objective_values(first.incumbent)
            del proved[next((at for at in range(rank) if now[at] != values[at]), rank) :]
        self.has_later_optimum = all(proved)

    def answers(self, first: "Shared", runner: "Runner") -> "Iterator[bytes | None]":
        """Yields each solution that is to be listed, and None after any other news."""
        if first.incumbent is None:
            if self.explains and first.exhausted:
                yield from self._explain(first, runner)
            self.is_complete = first.exhausted
        elif (self.lists or self.counts) and (self.is_proved(first) or not self.optimal):
            yield from self._enumerate(first, runner, first.incumbent)

    def _explain(self, first: "Shared", runner: "Runner") -> "Iterator[None]":
        """A limit on the objective joins the conflict only if the hard constraints have none."""
        from optbase.questions.explanation import Explanation

        statements = first.statements
        domains = set(statements.notation.domains(statements) if statements.notation else ())
        rows = [row for row in range(len(statements)) if row not in domains]
        soft = statements.soft_weights()
        hard = [row for row in rows if row not in soft]
        attempts = [(require(statements.selection(), first.assumptions), hard, list[int]())]
        if self.goal is not None or statements.top_cost is not None:
            limited = within(statements, first.assumptions, self._goals())
            attempts.append((limited, [row for row in rows if soft.get(row, 1) > 0], [LIMIT]))
        self.conflict = attempts[-1][1] + attempts[-1][2]
        yield None
        for problem, candidates, limit in attempts:
            conflict = None
            for conflict in Explanation(runner, problem, candidates).conflicts():
                self.conflict = conflict + limit
                yield None
            if conflict is not None:
                return
        raise RuntimeError("internal error: a refuted problem has a solution")

    def _goals(self) -> list[int]:
        return [] if self.goal is None else [self.goal]

    def _enumerate(
        self, first: "Shared", runner: "Runner", model: bytes
    ) -> "Iterator[bytes | None]":
        from optbase.questions.enumeration import Enumeration

        statements = first.statements
        values = statements.objective_values(model) if self.optimal else self._goals()
        solutions = within(statements, first.assumptions, values)
        chosen = range(1, statements.variables + 1) if self.chosen is None else self.chosen
        enumeration = Enumeration(
            runner,
            solutions,
            chosen,
            model,
            lambda other: aim(other, statements, len(values) - 1) if values else other,
            values[-1] if values else None,
        )
        if self.lists:
            for each in enumeration.models(statements.variables):
                self.count += 1
                yield each
                if self.count == self.limit:
                    return
        else:
            from optbase.questions.counting import counts

            for self.count in counts(runner, solutions, enumeration, model):
                yield None
        self.is_complete = True
