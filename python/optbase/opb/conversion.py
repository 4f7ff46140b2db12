"""A problem in another format, over x1 to xN, with its names and its optimum in the comments."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import cast

from optbase.opb.decimals import Number, format_decimal, format_fraction
from optbase.opb.numerals import Numerals
from optbase.portfolio.listener import Listener
from optbase.portfolio.options import Options
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.problem.problem import Problem
from optbase.problem.statements import Statements
from optbase.questions.naming import terms_text
from optbase.sat.cnf import Cnf
from optbase.sat.engine import Engine

COMMENTS = {"opb": "*", "wbo": "*", "wcnf": "c", "cnf": "c", "lp": "\\"}
_TERMS_IN_A_LINE = 8  # readers of LP limit its length

Terms = Sequence[tuple[int, Number]]  # literals and their coefficients


class Conversion:
    """The original's objective is `factor` times that of the result, plus `constant`."""

    def __init__(self, statements: Statements, target: str) -> None:
        """Raises ValueError if the target cannot hold an objective."""
        if target == "cnf" and statements.has_objective:
            raise ValueError(
                "CNF has no objective: write WCNF, or use `minisatp+ -goal=N -cnf=FILE`"
            )
        if statements.later_maximise and target != "opb":
            raise ValueError(f"{target.upper()} cannot hold several objectives: write OPB")
        self._statements, self._target = statements, target
        self.warning = None
        if statements.models:  # a variable that occurs nowhere doubles the count
            statements.grow(statements.variables)
        if (statements.models or statements.preserved is not None) and COMMENTS[target] != "*":
            self.warning = f'{target.upper()} has no "models:" or "preserved:": they are left out'
        problem = linearise(statements)
        self._problem = problem = normalise(problem) if target.endswith("cnf") else problem
        terms = list(zip(*problem.objective, strict=True))
        self._costs: Terms = [(x, cost) if cost > 0 else (-x, -cost) for x, cost in terms]
        offset = problem.offset + sum(cost for _, cost in terms if cost < 0)
        sign = -1 if statements.maximises else 1
        self.constant = statements.user_value(sign * offset)
        self.factor = statements.user_value(sign * (offset + 1)) - self.constant
        write = self._lp if target == "lp" else self._cnf if target.endswith("cnf") else self._opb
        self._body = list(write())

    @property
    def note(self) -> str | None:
        """How the two objectives are related, unless they are equal."""
        if (self.factor, self.constant) == (1, 0):
            return None
        factor, constant = format_fraction(self.factor), format_fraction(self.constant)
        return f"the original objective is {factor} times this one, plus {constant}"

    def lines(self) -> Iterator[str]:
        statements, mark = self._statements, COMMENTS[self._target]
        names = (f"var {v} {statements.name(v)}" for v in range(1, statements.used_variables + 1))
        header = self._target in ("opb", "wbo")
        yield from self._body[:header]
        comment = statements.notation.comment if statements.notation else None
        yield from (f"{mark} {line}" for line in filter(None, [comment, self.note, *names]))
        yield from self._body[header:]

    def _take_constant(self, least: int | None) -> int:
        """As much of it as the target can hold, in the target's scale."""
        whole = Fraction(self.constant) / self.factor
        if whole.denominator != 1 or (least is not None and whole < least):
            return 0
        self.constant = 0
        return int(whole)

    def _rows(self) -> Iterator[tuple[Terms, str, int]]:
        """Over variables, and not literals. An empty sum gets the last variable, which is true."""
        store, true = self._problem.constraints, self._problem.variables + 1
        yield [(true, 1)], ">=", 1
        for row in range(len(store)):
            literals, weights, lower, upper = store.row(row)
            terms, shift = _over_variables(list(zip(literals, weights, strict=True)))
            terms, shift = (terms, shift) if terms else ([(true, 1)], -1)
            if lower is not None:
                yield terms, "=" if lower == upper else ">=", lower - int(shift)
            elif upper is not None:
                yield [(v, -weight) for v, weight in terms], ">=", int(shift) - upper

    def _opb(self) -> Iterator[str]:
        true = self._problem.variables + 1
        rows = [
            f"{_sum(terms)} {sign} {format_decimal(side)} ;" for terms, sign, side in self._rows()
        ]
        if self._target == "wbo":
            costs = [*self._costs, (true, self._take_constant(0))]
            soft = [
                f"[{format_decimal(cost)}] {'-1' if x > 0 else '+1'} x{abs(x)} >= {int(x < 0)} ;"
                for x, cost in costs
                if cost
            ]
            rows = ["soft: ;", *soft, *rows]
        elif self._statements.has_objective:
            sign = 1 if self.factor > 0 else -1
            self.factor *= sign
            terms, shift = _over_variables([(x, sign * cost) for x, cost in self._costs])
            goal = _sum([*terms, (true, shift + self._take_constant(None))])
            rows.insert(0, f"{'min' if sign > 0 else 'max'}: {goal} ;")
        count = sum(not row.startswith(("soft", "min", "max")) for row in rows)
        rows[len(rows) - count : len(rows) - count] = self._questions()
        yield f"* #variable= {true} #constraint= {count}"
        yield from rows

    def _questions(self) -> Iterator[str]:
        """The later objectives, with their products, and the lines that ask for solutions."""
        statements = self._statements
        constant = int((statements.user_value(0) - self.constant) / Fraction(self.factor))
        for rank, maximises in enumerate(statements.later_maximise, 1):
            terms = terms_text(*statements.objective(rank) or ([], []), "x{}".format)
            terms += [_sum([(self._problem.variables + 1, constant)])] * bool(constant)
            yield " ".join(["max:" if maximises else "min:", *terms, ";"])
        if statements.preserved is not None:
            yield " ".join(["preserved:", *map("x{}".format, statements.preserved), ";"])
        if statements.models:
            yield f"models: {statements.models} ;"

    def _lp(self) -> Iterator[str]:
        true = self._problem.variables + 1
        sign = 1 if self.factor > 0 else -1
        terms, shift = _over_variables([(x, sign * cost) for x, cost in self._costs])
        self.factor *= sign
        scaled = [(v, self.factor * cost) for v, cost in terms]
        scaled.append((true, self.factor * shift + self.constant))
        yield "Minimize" if sign > 0 else "Maximize"
        if all(_reads_back(cost if cost > 0 else -cost) for _, cost in scaled):
            self.factor, self.constant = 1, 0
            yield " " + _sum(scaled, True)
        else:
            yield " " + _sum([*terms, (true, shift + self._take_constant(None))], True)
        yield "Subject To"
        for number, (left, relation, side) in enumerate(self._rows(), 1):
            yield f" c{number}: {_sum(left, True)} {relation} {format_decimal(side)}"
        yield "Binaries"
        yield from (f" x{variable}" for variable in range(1, true + 1))
        yield "End"

    def _cnf(self) -> Iterator[str]:
        variables, clauses = _clauses(self._problem)
        if self._target == "cnf":
            yield f"p cnf {variables} {len(clauses)}"
            yield from clauses
            return
        yield from ("h " + clause for clause in clauses)
        yield from (f"{format_decimal(cost)} {-x} 0" for x, cost in self._costs)
        constant = self._take_constant(0)
        yield f"h {variables + 1} 0"
        yield from [f"{format_decimal(constant)} {-variables - 1} 0"] * (constant > 0)


class _Collector:
    """As much of an engine as encoding needs."""

    def __init__(self) -> None:
        self.words: list[int] = []

    def add_clauses(self, literals: bytes | Sequence[int], variables: int) -> None:
        self.words += memoryview(literals).cast("i") if isinstance(literals, bytes) else literals


def _clauses(problem: Problem) -> tuple[int, list[str]]:
    collector = _Collector()
    cnf = Cnf(cast(Engine, collector), problem.variables, Options(), Listener())
    cnf.require(problem)
    cnf.complete(problem, None)
    return cnf.variables, "".join(f"{x} " if x else "0\n" for x in collector.words).splitlines()


def _reads_back(number: Number) -> bool:
    """Whether it is what its decimals stand for in an LP file."""
    if number.denominator == 1:
        return True
    numerals = Numerals(format_decimal(number).encode(), "", True)
    numerals.read(0, False)
    return numerals.value(1) == number


def _over_variables(terms: Terms) -> tuple[Terms, Number]:
    """The same sum without a negation, and its constant."""
    constant = sum(weight for literal, weight in terms if literal < 0)
    return [(abs(x), weight if x > 0 else -weight) for x, weight in terms], constant


def _sum(terms: Terms, wraps: bool = False) -> str:
    words = [f"{'+' * (weight >= 0)}{format_decimal(weight)} x{v}" for v, weight in terms]
    if wraps:
        words[_TERMS_IN_A_LINE::_TERMS_IN_A_LINE] = [
            "\n " + word for word in words[_TERMS_IN_A_LINE::_TERMS_IN_A_LINE]
        ]
    return " ".join(words)
