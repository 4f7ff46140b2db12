# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""What rules are made of: ids, constraints, witnesses, solutions and reverse Polish notation."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.checker.errors import StepError

if not cython.compiled:
    from optbase.checker.constraint import Constraint
    from optbase.checker.database import Database
    from optbase.checker.sums import Sum
    from optbase.checker.tokens import NAME, NUMBER, OTHER, Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_SUMS = 8  # Each has a table of all variables, so a deeper stack holds constraints.


class Phrases:
    def __init__(self, tokens: "Tokens", database: "Database") -> None:
        self.tokens, self.database, self.sum = tokens, database, Sum()
        self.labels: dict[bytes, int] = {}
        self.spare = [Sum() for _ in range(_MAX_SUMS)]
        self.operands: list[Any] = []  # each a Sum, or a Constraint still to be multiplied
        self.factors: list[int] = []

    def at_label(self) -> bool:
        tokens = self.tokens
        return tokens.kind == OTHER and tokens.at[tokens.start] == ord("@") and not tokens.by_lines

    def at_id(self) -> bool:
        return self.tokens.kind == NUMBER or self.at_label()

    def id(self) -> int:
        tokens = self.tokens
        tokens.refuse_needless_sign()
        if tokens.kind == NUMBER and tokens.is_small:
            number = self._absolute(tokens.value)
        elif self.at_label() and tokens.word() in self.labels:
            number = self.labels[tokens.word()]
        else:
            raise tokens.unexpected("the id of a constraint")
        tokens.advance()
        return number

    def _absolute(self, number: int) -> int:
        found = number + len(self.database.constraints) if number < 0 else number
        if found <= 0:
            raise StepError(f"there is no constraint {number}")
        return found

    def constraint(self) -> "Constraint":
        tokens, total = self.tokens, self.sum
        if tokens.kind == NAME and not tokens.by_lines:
            return self._reified()
        while tokens.kind == NUMBER:
            if tokens.is_small:
                small = tokens.value
                tokens.advance()
                total.add_small(tokens.literal(), small)
            else:
                coefficient = tokens.number()
                total.add_term(tokens.literal(), coefficient)
        if tokens.skip_word(b">="):
            total.add_degree(tokens.number())
            return total.take()
        if tokens.by_lines or not tokens.skip_word(b"<="):
            raise tokens.unexpected('a term or ">="')
        total.add_degree(tokens.number() + 1)
        return total.take().negation()

    def _reified(self) -> "Constraint":
        """`literals ==> constraint` or `literal <== constraint`."""
        tokens, guards = self.tokens, []
        while tokens.kind == NAME:
            guards.append(tokens.literal())
        is_reversed = len(guards) == 1 and tokens.skip_word(b"<==")
        if not is_reversed:
            tokens.expect(b"==>")
        if tokens.kind == NAME:
            raise tokens.unexpected('a term or ">="')
        constraint = self.constraint().negation() if is_reversed else self.constraint()
        self.sum.add(constraint, 1, None)
        for guard in guards:
            self.sum.add_term(guard if is_reversed else guard ^ 1, max(constraint.degree, 0))
        return self.sum.take()

    def witness(self) -> dict[int, int]:
        tokens, witness = self.tokens, {}
        while tokens.kind == NAME:
            literal = tokens.literal()
            if literal & 1 or literal in witness:
                raise StepError("a witness maps variables, not negations, and each of them once")
            tokens.skip_word(b"->")
            if tokens.skip_word(b"1"):
                witness[literal] = 0
            else:
                witness[literal] = 1 if tokens.skip_word(b"0") else tokens.literal()
        return witness

    def solution(self) -> "Constraint":
        """The constraint that all of the listed literals are true."""
        count = 0
        while self.tokens.kind == NAME:
            self.sum.add_small(self.tokens.literal(), 1)
            count += 1
        self.sum.add_degree(count)
        return self.sum.take()

    def polish(self) -> "Constraint":
        tokens = self.tokens
        while tokens.kind != ord(";") and tokens.kind != ord("\n"):
            if tokens.kind == NUMBER:
                self._after_number()
            elif tokens.kind == NAME:
                self._after_literal(tokens.literal())
            elif tokens.skip(ord("+")):
                self._add()
            elif tokens.skip(ord("s")):
                self._top().saturate()
            elif self.at_label():
                self._push(self.database.get(self.id()))
            else:
                raise tokens.unexpected("an id, a literal or one of + * d s w")
        if len(self.operands) != 1:
            raise StepError(f"the derivation leaves {len(self.operands)} constraints, not one")
        total = self._top()
        self.spare.append(self.operands.pop())
        self.factors.pop()
        return total.take()

    def _after_number(self) -> int:
        """The word after it tells whether it is an id."""
        tokens = self.tokens
        tokens.refuse_needless_sign()
        is_small, small = tokens.is_small, tokens.value
        number = tokens.number()
        if tokens.skip(ord("*")):
            if number < (1 if tokens.by_lines else 0):
                raise StepError("the factor is not positive")
            last = self._last()
            if isinstance(self.operands[last], Sum):
                self._top().multiply(number)
            else:
                self.factors[last] *= number
        elif tokens.skip(ord("d")):
            if number <= 0:
                raise StepError("the divisor is not positive")
            self._top().divide(number)
        elif not tokens.by_lines and tokens.skip(ord("-")):
            if number < 0:
                raise StepError("the amount to subtract is negative")
            self._top().add_degree(-number)
        elif tokens.kind in (ord("c"), ord("m"), ord("n")):
            raise StepError(f'the operation "{tokens.word().decode()}" is not supported')
        elif not is_small:
            raise StepError("a number that is no id must be followed by * or d")
        elif small != 0 or tokens.kind != ord("\n"):  # Format 1.0 ends the line with 0.
            self._push(self.database.get(self._absolute(small)))
        return 0

    def _after_literal(self, literal: int) -> int:
        if not self.tokens.skip(ord("w")):
            self.sum.add_small(literal, 1)
            return self._push(self.sum.take())
        if literal & 1:
            raise StepError("weakening takes a variable, not its negation")
        return self._top().weaken(literal >> 1)

    def _push(self, constraint: "Constraint") -> int:
        self.operands.append(constraint)
        self.factors.append(1)
        return 0

    def _last(self) -> int:
        if not self.operands:
            raise StepError("an operation lacks a constraint to work on")
        return len(self.operands) - 1

    def _top(self) -> "Sum":
        """The last operand, as a sum."""
        last = self._last()
        if not isinstance(self.operands[last], Sum):
            place = last
            while not self.spare:
                place -= 1
                if isinstance(self.operands[place], Sum):
                    total = self.operands[place]
                    self.operands[place] = total.take()
                    self.spare.append(total)
            total = self.spare.pop()
            total.add(self.operands[last], self.factors[last], None)
            self.operands[last], self.factors[last] = total, 1
        top: Sum = self.operands[last]
        return top

    def _add(self) -> int:
        last = self._last()
        if last and isinstance(self.operands[last], Sum):
            if isinstance(self.operands[last - 1], Sum):
                total = self.operands[last]
                self.operands[last] = total.take()
                self.spare.append(total)
            else:
                last -= 1
        operand, factor = self.operands.pop(last), self.factors.pop(last)
        return self._top().add(operand, factor, None)
