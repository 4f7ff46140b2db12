"""An integer program as statements over binary digits, and its answers in the user's terms."""

import re
from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from optbase.opb.decimals import Number, format_decimal, parse_decimal, simplest
from optbase.opb.errors import quote
from optbase.opb.notation import Notation
from optbase.opb.program import Column, Program
from optbase.problem import MAX_VARIABLES
from optbase.problem.statements import Statements

_PLAIN_NAME = re.compile(rb'[^\s"=+~0-9-][^\s"=]*')


def _spelled(name: bytes) -> bytes:
    """In quotes, if a `v` line could not hold it as it is."""
    return name if _PLAIN_NAME.fullmatch(name) else b'"%b"' % name.replace(b'"', b'""')


class _Integer:
    """`lower` plus the binary number whose digits are the variables from `first` on."""

    __slots__ = ("digits", "first", "is_binary", "lower", "name", "span", "spelled")

    def __init__(self, column: Column, first: int) -> None:
        assert column.lower is not None and column.upper is not None
        self.name, self.spelled, self.first = column.name.decode(), _spelled(column.name), first
        self.lower, self.span = column.lower, int(column.upper - column.lower)
        self.is_binary = self.span == 1 and not self.lower
        self.digits = [self.spelled]
        if not self.is_binary:  # no name of a column is both quoted and followed by more
            quoted = b'"%b"' % column.name.replace(b'"', b'""')
            self.digits = [b"%b#%d" % (quoted, k) for k in range(max(0, self.span).bit_length())]

    def value(self, bits: "bytes | list[bool]") -> Number:
        return self.lower + sum(bit << place for place, bit in enumerate(bits))


class ProgramNotation(Notation):
    has_integers = True

    def __init__(self, integers: list[_Integer], scale: int, constant: Number, rows: int) -> None:
        """`rows` is the number of statements that come from the program's rows."""
        self._rows, self._by_first = rows, {each.first: each for each in integers if each.digits}
        self._integers, self._scale, self._constant = integers, scale, constant
        self._by_spelling = {each.spelled: each for each in integers}

    def user_value(self, value: int) -> Number:
        return simplest(Fraction(value, self._scale) + self._constant)

    def value_of(self, user_value: Number) -> Number:
        return simplest((user_value - self._constant) * self._scale)

    def model_text(self, statements: Statements, model: bytes) -> bytes:
        words = [b""]
        for each in self._integers:
            if each.is_binary:
                words.append(each.spelled if model[each.first - 1] else b"-" + each.spelled)
            else:
                value = each.value(model[each.first - 1 : each.first - 1 + len(each.digits)])
                words.append(each.spelled + b"=" + format_decimal(value).encode())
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
            spelled = _spelled(name.encode())
            word = b"%b=%b" % (spelled, format_decimal(Fraction(value)).encode())
            for each in self.standard_words([word]) if spelled in self._by_spelling else [spelled]:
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
            number = parse_decimal(written) - each.lower
            if number.denominator != 1 or not 0 <= number <= each.span:
                raise ValueError(f"{quote(word)} is no value that the variable can have")
            digits = enumerate(each.digits)
            standard += [digit if int(number) >> k & 1 else b"-" + digit for k, digit in digits]
        return standard

    def variable(self, name: str) -> tuple[str, list[str]] | None:
        written = name.encode(errors="replace")
        each = self._by_spelling.get(_spelled(written)) or self._by_spelling.get(written)
        return (each.name, [digit.decode() for digit in each.digits]) if each else None

    def word(self, name: str, value: bool) -> str:
        each = self._by_spelling[_spelled(name.encode())]
        if each.is_binary:
            return super().word(each.spelled.decode(), value)
        return f"{each.spelled.decode()}={format_decimal(value)}"

    def constraint_text(self, statements: Statements, row: int) -> str:
        """Scaled to integers, and with the bounds that it takes as given."""
        literals, coefficients, relation, bound, _, _ = statements.statement(row)
        words, ranges, side = [], [], Fraction(bound)
        for literal, coefficient in zip(literals, coefficients, strict=True):
            if isinstance(literal, int) and (each := self._by_first.get(literal)):
                name, side = each.spelled.decode(), side + coefficient * each.lower
                words.append(f"{'+' * (coefficient > 0)}{format_decimal(coefficient)} {name}")
                lower, upper = format_decimal(each.lower), format_decimal(each.lower + each.span)
                ranges += [f"{lower} <= {name} <= {upper}"] * (not each.is_binary)
        text = f"{' '.join(words) or 0} {relation} {format_decimal(side)}"
        return f"{text}, where {', '.join(ranges)}" if ranges else text

    def domains(self, statements: Statements) -> list[int]:
        """An empty range is left out: it is a conflict by itself."""
        rows = range(self._rows, len(statements))
        return [row for row in rows if statements.statement(row)[0]]


def _scaled(values: list[Number]) -> tuple[list[int], int]:
    """The least multiples that are all integers, and their factor."""
    if Fraction not in map(type, values):
        return values, 1  # type: ignore[return-value]
    scale = lcm(*{value.denominator for value in values})
    return [value.numerator * (scale // value.denominator) for value in values], scale


def _unless(
    indicator: _Integer, value: Number, literals: list[int], weights: list[int], least: int
) -> tuple[list[int], list[int], str, int]:
    """`sum >= least`, with a term that satisfies it where the indicator has the other value."""
    lack = max(0, least - sum(weight for weight in weights if weight < 0))
    if not indicator.is_binary:  # it is fixed
        return literals, weights, ">=", least - lack * (indicator.lower != value)
    weight = -lack if value else lack
    return [*literals, indicator.first], [*weights, weight], ">=", least + min(0, weight)


def statements_of_program(program: Program) -> Statements:
    """Raises InputError for a column that is continuous or unbounded."""
    program.make_discrete()
    statements, integers, count = Statements(), dict[Column, _Integer](), 0
    for column in program.columns.values():
        integers[column] = each = _Integer(column, count + 1)
        count += len(each.digits)
        if count > MAX_VARIABLES:
            cause = f"there are more variables than the limit of {MAX_VARIABLES}"
            raise program.error(column.offset, cause, True)
        for digit in each.digits:
            statements.add_name(digit)
    statements.grow(count)
    binaries = {column: each.first for column, each in integers.items() if each.is_binary}

    def expanded(terms: dict[Column, Number]) -> tuple[list[int], list[int], int, Number]:
        """Literals, their coefficients times a scale, that scale, and a constant."""
        wholes, scale = _scaled([*terms.values()])
        if terms.keys() <= binaries.keys() and all(wholes):
            return [*map(binaries.__getitem__, terms)], wholes, scale, 0
        literals, coefficients, constant = [], [], 0
        for (column, value), whole in zip(terms.items(), wholes, strict=True):
            each = integers[column]
            constant += value * each.lower if each.lower else 0  # type: ignore[assignment]
            for place in range(len(each.digits) if whole else 0):
                literals.append(each.first + place)
                coefficients.append(whole << place)
        return literals, coefficients, scale, constant

    for row in program.rows:
        literals, coefficients, scale, constant = expanded(row.terms)
        lower = None if row.lower is None else -((constant - row.lower) * scale // 1)
        upper = None if row.upper is None else (row.upper - constant) * scale // 1
        if row.condition:
            column, value = row.condition
            for sign, bound in ((1, lower), (-1, upper)):
                if bound is not None:
                    weights = [sign * each for each in coefficients]
                    implied = _unless(integers[column], value, literals, weights, sign * int(bound))
                    statements.add(*implied, None, row.line)
            continue
        if lower is not None:
            relation = "=" if lower == upper else ">="
            statements.add(literals, coefficients, relation, int(lower), None, row.line)
        if upper is not None and upper != lower:
            statements.add(literals, coefficients, "<=", int(upper), None, row.line)
    line, counted, rows = 1, 0, len(statements)
    for column, each in integers.items():
        if not each.is_binary and each.span != (1 << len(each.digits)) - 1:
            line, counted = line + program.text.count(b"\n", counted, column.offset), column.offset
            statements.add(*expanded({column: 1})[:2], "<=", each.span, None, line)
    literals, coefficients, scale, constant = expanded(program.objective)
    if literals or constant + program.constant:
        statements.minimise(literals, coefficients)
        statements.maximises = program.maximises
    constant += program.constant
    statements.notation = ProgramNotation([*integers.values()], scale, constant, rows)
    return statements
