"""Answers over the binary digits of a program's integers, in the user's terms."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from optbase.opb.decimals import (
    Number,
    format_decimal,
    format_fraction,
    parse_decimal,
    ratio,
    simplest,
    steps,
)
from optbase.opb.errors import quote
from optbase.opb.notation import Notation
from optbase.opb.spelling import digit_names, spelled
from optbase.problem.pacing import paced
from optbase.problem.statements import Statements

Columns = tuple[list[bytes], list[Any], list[Any], dict[int, int]]
"""Names, lower and upper bounds as integers, and by column the steps to a unit, unless 1."""


class _Integer:
    """`lower` plus the binary number whose digits are the variables from `first` on, by `unit`."""

    __slots__ = ("digits", "first", "is_binary", "lower", "name", "span", "spelled", "unit")

    def __init__(self, name: bytes, lower: int, upper: int, unit: int, first: int) -> None:
        self.name, self.spelled, self.first = name.decode(), spelled(name), first
        self.lower, self.span, self.unit = lower, upper - lower, unit
        is_digit = self.span == 1 and not lower
        self.is_binary = is_digit and unit == 1
        self.digits = [self.spelled] if is_digit else digit_names(name, self.span)

    def value(self, bits: "bytes | list[bool]") -> Number:
        return ratio(self.lower + sum(bit << place for place, bit in enumerate(bits)), self.unit)

    def range_text(self) -> str:
        lower, upper = ratio(self.lower, self.unit), ratio(self.lower + self.span, self.unit)
        return f"{format_fraction(lower)} <= {self.spelled.decode()} <= {format_fraction(upper)}"

    def word(self, value: Number) -> bytes:
        return b"%b=%b" % (self.spelled, format_decimal(value, self.unit).encode())


class ProgramNotation(Notation):
    has_integers = True

    def __init__(self, columns: Columns, scale: int, constant: Number, rows: int) -> None:
        """`rows` is the number of statements that come from the program's rows."""
        self._columns, self._scale, self._constant, self._rows = columns, scale, constant, rows

    @cached_property
    def _integers(self) -> list[_Integer]:
        names, lower, upper, units = self._columns
        integers, first = [], 1
        for column, name in enumerate(paced(names)):
            unit = units.get(column, 1)
            integers.append(_Integer(name, lower[column], upper[column], unit, first))
            first += len(integers[-1].digits)
        return integers

    @cached_property
    def _by_spelling(self) -> dict[bytes, _Integer]:
        return {each.spelled: each for each in self._integers}

    @cached_property
    def _by_first(self) -> dict[int, _Integer]:
        return {each.first: each for each in self._integers if each.digits}

    def user_value(self, value: int) -> Number:
        return simplest(Fraction(value, self._scale) + self._constant)

    def value_text(self, value: int) -> str:
        return format_decimal(self.user_value(value), self._scale)

    def value_of(self, user_value: Number) -> Number:
        return steps(user_value, self._scale, self._constant)

    def model_text(self, statements: Statements, model: bytes) -> bytes:
        words = [b""]
        for each in paced(self._integers):
            if each.is_binary:
                words.append(each.spelled if model[each.first - 1] else b"-" + each.spelled)
            else:
                value = each.value(model[each.first - 1 : each.first - 1 + len(each.digits)])
                words.append(each.word(value))
        return b" ".join(words)

    def named(self, values: dict[str, bool]) -> dict[str, bool]:
        """An integer's value is no bool."""
        found: dict[str, object] = {}
        for each in self._integers:
            if each.digits and each.digits[0].decode() not in values:
                continue
            bits = [values[digit.decode()] for digit in each.digits]
            found[each.name] = bits[0] if each.is_binary else each.value(bits)
        return found  # type: ignore[return-value]

    def unnamed(self, values: Mapping[str, bool]) -> Mapping[str, bool]:
        found = {}
        for name, value in values.items():
            written = spelled(name.encode())
            known = self._by_spelling.get(written)
            for each in self.standard_words([known.word(Fraction(value))]) if known else [written]:
                found[each.removeprefix(b"-").decode()] = not each.startswith(b"-")
        return found

    def standard_words(self, words: list[bytes]) -> list[bytes]:
        standard = []
        for word in words:
            name, _, written = word.rpartition(b"=")
            if name not in self._by_spelling:
                standard.append(word)
                continue
            each = self._by_spelling[name]
            number = steps(parse_decimal(written), each.unit, 0) - each.lower
            if number.denominator != 1 or not 0 <= number <= each.span:
                raise ValueError(f"{quote(word)} is no value that the variable can have")
            digits = enumerate(each.digits)
            standard += [digit if int(number) >> k & 1 else b"-" + digit for k, digit in digits]
        return standard

    def variable(self, name: str) -> tuple[str, list[str]] | None:
        written = name.encode(errors="replace")
        each = self._by_spelling.get(spelled(written)) or self._by_spelling.get(written)
        return (each.name, [digit.decode() for digit in each.digits]) if each else None

    def word(self, name: str, value: bool) -> str:
        each = self._by_spelling[spelled(name.encode())]
        if each.is_binary:
            return super().word(each.spelled.decode(), value)
        return each.word(value).decode()

    def constraint_text(self, statements: Statements, row: int) -> str:
        """Scaled to integers, and with the bounds that it takes as given."""
        literals, coefficients, relation, bound, _, _ = statements.statement(row)
        words, ranges, side = [], [], Fraction(bound)
        if row >= self._rows and not literals:
            earlier = sum(not statements.statement(each)[0] for each in range(self._rows, row))
            return [each for each in self._integers if each.span < 0][earlier].range_text()
        for literal, coefficient in zip(literals, coefficients, strict=True):
            if isinstance(literal, int) and (each := self._by_first.get(literal)):
                name, side = each.spelled.decode(), side + coefficient * each.lower
                weight = format_decimal(coefficient * each.unit)
                words.append(f"{'+' * (coefficient > 0)}{weight} {name}")
                ranges += [each.range_text()] * (not each.is_binary)
        text = f"{' '.join(words) or 0} {relation} {format_decimal(side)}"
        return f"{text}, where {', '.join(ranges)}" if ranges else text

    def domains(self, statements: Statements) -> list[int]:
        """An empty range is left out: it is a conflict by itself."""
        rows = range(self._rows, len(statements))
        return [row for row in rows if statements.statement(row)[0]]
