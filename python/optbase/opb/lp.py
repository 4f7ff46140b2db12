# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The reader of CPLEX's LP format, with what other tools add to it (docs/formats.md)."""

import re

from optbase.opb import lp_words
from optbase.opb.decimals import Number, ratio
from optbase.opb.errors import MAX_NAME_BYTES, InputError, quote
from optbase.opb.program import (
    BINARY,
    BINARY_BY_DEFAULT,
    HAS_UPPER,
    HUGE,
    INTEGER,
    Objective,
    Program,
)
from optbase.problem import poll
from optbase.problem.store import Integers

_END, _NUMBER, _NAME, _SIGN, _RELATION, _ARROW, _OTHER = 0, 1, 2, 3, 4, 5, 6
_INFINITIES = (b"inf", b"infinity")
_ATTRIBUTE = re.compile(rb"(?i)(priority|weight|abstol|reltol)[ \t]*=")
_LOST_CONSTANT = re.compile(rb"\\\* constant term = (\S+) \*\\")
_DECLARED = {
    lp_words.GENERALS: INTEGER,
    lp_words.INTEGERS: INTEGER | BINARY_BY_DEFAULT,
    lp_words.BINARIES: INTEGER | BINARY,
}


def parse_lp(text: bytes, source: str, snaps: bool) -> Program:
    """A list of variables that holds `a-b` fails at first, and shows that to be one name."""
    try:
        return _Parser(Program(text, source, snaps), set()).parse()
    except InputError:
        if not (names := lp_words.odd_names(text)):
            raise
    return _Parser(Program(text, source, snaps), names).parse()


def _is_blank(byte: int) -> bool:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")


class _Scanner:
    """One token at a time, from `start` to `end`. The program's numerals have a number's value."""

    def __init__(self, program: Program, odd_names: set[bytes]) -> None:
        self.program, self.odd_names = program, odd_names
        self.at, self.size = self.program.numerals.at, len(self.program.text)
        self.kind = _END
        self.value = 0  # Of a sign, 1 or -1. Of a relation, 1 for at most and -1 for at least.
        self.start = self.end = self.next_poll = 0
        self.line, self.starts_line = 1, True

    def word(self) -> bytes:
        return self.program.text[self.start : self.end]

    def advance(self) -> int:
        at = self.at
        self.start = start = self._skip_space(self.end)
        byte = at[start]
        if start == self.size:
            return self._take(_END, start, 0)
        if self.odd_names and self.program.text[start : self.word_end()] in self.odd_names:
            return self._take(_NAME, self.word_end(), 0)
        if byte == ord("-") and at[start + 1] == ord(">"):
            return self._take(_ARROW, start + 2, 0)
        if byte in b"+-":
            return self._take(_SIGN, start + 1, 1 if byte == ord("+") else -1)
        if byte in b"<=>":
            return self._relation()
        if byte in b"0123456789.":
            end = self.program.numerals.read(start, False)
            if at[end] in b",/_'" and at[end + 1] in b"0123456789":
                shown = quote(self.program.text[start : self.word_end()])
                raise self.program.error(start, f"expected a number such as 1234.5, found {shown}")
            return self._take(_NUMBER if end > start else _OTHER, max(end, start + 1), 0)
        if byte in b"*^:[]" or byte < ord(" "):
            return self._take(_OTHER, start + 1, 0)
        return self._take(_NAME, self._name_end(), 0)

    def _take(self, kind: int, end: int, value: int) -> int:
        self.kind, self.end, self.value = kind, end, value
        return 0

    def _skip_space(self, offset: int) -> int:
        at, in_comment = self.at, False
        self.starts_line = offset == 0
        while offset < self.size:
            if offset >= self.next_poll:
                self.next_poll = offset + (1 << 16)
                poll()
            if at[offset] == ord("\n"):
                self.line, self.starts_line, in_comment = self.line + 1, True, False
            elif at[offset] == ord("\\"):
                in_comment = True
            elif not (in_comment or _is_blank(at[offset])):
                break
            offset += 1
        return offset

    def _relation(self) -> int:
        """The strict signs mean the same as the others."""
        first, second = self.at[self.start], self.at[self.start + 1]
        if first == ord("<") and second == ord("-") and self.at[self.start + 2] == ord(">"):
            return self._take(_OTHER, self.start + 3, 0)
        is_pair = second == ord("=") or (first == ord("=") and second in b"<>")
        sign = second if is_pair and first == ord("=") else first
        return self._take(_RELATION, self.start + 1 + is_pair, ord("=") - sign)

    def _name_end(self) -> int:
        """Within brackets, only a blank ends it: Gurobi writes `x[-1,New-York]`."""
        at, end, depth = self.at, self.start, 0
        while at[end] > ord(" ") and at[end] != ord("\\"):
            if at[end] in b"([{":
                depth += 1
            elif depth:
                depth -= at[end] in b")]}"
            elif at[end] in b"+-*^<>=:":
                break
            end += 1
        return end

    def word_end(self) -> int:
        """The next blank or comment, within the length of a name."""
        at, end = self.at, self.start
        while at[end] > ord(" ") and at[end] != ord("\\") and end - self.start < MAX_NAME_BYTES:
            end += 1
        return end

    def label_end(self) -> int:
        """The offset after the colon, if a label starts here, or else 0."""
        at, end = self.at, self.word_end()
        if end > self.start + 1 and at[end - 1] == ord(":"):
            return end
        for offset in range(self.end, end):
            if at[offset] == ord(":") and (offset == self.end or self.kind == _NUMBER):
                return offset + 1
        if self.kind == _NAME:
            end = self.end
        while at[end] in b" \t":
            end += 1
        return end + 1 if end > self.start and at[end] == ord(":") else 0

    def skip_to(self, offset: int) -> int:
        self.end = offset
        return self.advance()

    def may_be_keyword(self) -> bool:
        """Most names have a digit or a bracket, and so are quick to rule out."""
        if self.kind != _NAME or (
            self.end > self.start + 4 and self.at[self.end - 1] in b"0123456789"
        ):
            return False
        return self.at[self.start] in b"bBdDeEgGiIlLmMpPsSuU" and self.at[self.start + 1] not in (
            b"0123456789_([{"
        )

    def is_column(self) -> bool:
        return self.program.table.find(self.start, self.end) >= 0

    def is_infinity(self) -> bool:
        return (
            self.kind == _NAME
            and self.at[self.start] in b"iI"
            and (self.word().lower() in _INFINITIES)
        )


class _Parser:
    def __init__(self, program: Program, odd_names: set[bytes]) -> None:
        self.program, self.scanner = program, _Scanner(program, odd_names)
        self.section, self.first = "", 0  # the open one; the offset of the first
        self.keyword_end = self.row_start = self.side_start = 0
        self.parts = Integers()  # 1 over 1, then the last coefficient: the scanner is past it
        self.parts.push(1)
        self.parts.push(1)
        self.constant: Number = 0  # of the last sum
        self.infinity = 0  # the sign of the last side, if that is infinite

    def parse(self) -> Program:
        program, scanner = self.program, self.scanner
        scanner.advance()
        self.first, self.section = scanner.start, self._keyword()
        if self.section in (lp_words.MINIMISE, lp_words.MAXIMISE):
            program.maximises = self.section == lp_words.MAXIMISE
            scanner.skip_to(self.keyword_end)
            self._objectives()
        elif self.section == lp_words.ROWS:
            self.section = ""  # until its keyword is read again
        else:
            raise self._expected('"Minimize" or "Maximize"')
        while (section := self._keyword()) != lp_words.END:
            if section in ("", lp_words.MINIMISE, lp_words.MAXIMISE):
                raise self._expected('a section such as "Subject To"' if scanner.kind else '"End"')
            self._read_section(section)
        if (rest := lp_words.rest_start(program.text, self.keyword_end)) < scanner.size:
            program.warn(rest, 'the text after "End" is not read', program.word(rest))
        for column in range(program.flags.size):
            if program.flags.at[column] & (BINARY_BY_DEFAULT | BINARY | HAS_UPPER) == (
                BINARY_BY_DEFAULT
            ):
                cause = 'read without an upper bound; CPLEX and Xpress give 1 under "Integers"'
                program.warn(program.offsets.at[column], cause, program.names[column])
        return program

    def _read_section(self, section: str) -> int:
        program, scanner = self.program, self.scanner
        start, heading = scanner.start, quote(program.text[scanner.start : self.keyword_end])
        self.section, flags = section, _DECLARED.get(section, 0)
        scanner.skip_to(self.keyword_end)
        while scanner.kind != _END and not self._keyword():
            if flags:
                self._declare(flags)
            elif section == lp_words.ROWS:
                self._row()
            elif section == lp_words.BOUNDS:
                self._bound()
            elif section != lp_words.GENERAL_ROWS or not self._is_indicator():
                what = lp_words.UNSUPPORTED.get(section, "constraints other than indicators")
                cause = f"the section {heading} is not supported: it holds {what}"
                raise program.error(start, cause, True)
        return 0

    def _keyword(self) -> str:
        """The section that starts here, or ""."""
        program, scanner = self.program, self.scanner
        if not scanner.may_be_keyword():
            return ""
        is_column = scanner.is_column()
        kind, end = lp_words.keyword(program.text, scanner.start, self.section, is_column)
        self.keyword_end = end
        if not (kind and is_column and end == scanner.end and self.section in lp_words.LISTS):
            return kind
        is_listed = lp_words.is_listed(program.text, scanner.start, scanner.end, self.first)
        if is_listed is None:
            cause = "may be a variable or start a section: indent the variables, and no keyword"
            raise program.error(scanner.start, f"{quote(scanner.word())} {cause}")
        return "" if is_listed else kind

    def _objectives(self) -> int:
        program, scanner = self.program, self.scanner
        start = scanner.start
        while not program.objectives or (scanner.label_end() and not self._keyword()):
            objective, line = Objective(scanner.start), scanner.line
            if scanner.label_end() and self._keyword() != lp_words.ROWS:
                scanner.skip_to(scanner.label_end())
            has_attributes = b"multi-" in program.text[self.first : start].lower()
            while match := _ATTRIBUTE.match(program.text, scanner.start):
                scanner.skip_to(match.end())
                setattr(objective, match[1].lower().decode(), self._finite(self._side()))
                has_attributes = True
            if program.objectives and not has_attributes:
                cause = 'expected "Subject To" before a row, or "Priority=" for another objective'
                raise program.error(objective.offset, cause)
            self.constant = 0
            if self._has_terms():
                self._sum(0, False)
            objective.constant = self.constant
            objective.row = program.close_row(None, None, line, objective.offset)
            program.objectives.append(objective)
        if match := _LOST_CONSTANT.search(program.text, start, scanner.start):
            cause = "GLPK left the objective's constant in a comment, and values are without it"
            program.warn(match.start(1), cause, match[1])
        return 0

    def _has_terms(self) -> bool:
        """Whether the objective has. One that is only a variable `bin` is not at the margin."""
        scanner, kind = self.scanner, self._keyword()
        if not kind:
            return not scanner.label_end()
        if not scanner.starts_line:
            return self.keyword_end == scanner.end
        if kind == lp_words.ROWS or kind == lp_words.END:
            return False
        return bool(lp_words.is_listed(self.program.text, scanner.start, scanner.end, self.first))

    def _is_indicator(self) -> bool:
        """Reads the row, if it is one."""
        try:
            return self._row() in self.program.conditions
        except InputError:
            return False

    def _row(self) -> int:
        program, scanner = self.program, self.scanner
        self.row_start, line = scanner.start, scanner.line
        if end := scanner.label_end():
            scanner.skip_to(end)
        if scanner.at[scanner.end] == ord(":") and scanner.word().upper() in (b"S1", b"S2"):
            raise program.error(scanner.start, "special ordered sets (SOS) are not supported", True)
        row = self._comparison(line)
        if scanner.kind != _ARROW:
            return row
        first, value = program.starts.at[row], program.least[row]
        is_plain = program.columns.size == first + 1 and program.values.at[first] == 1
        if not is_plain or program.scales[row] != 1 or value is None or value != program.most[row]:
            raise program.error(scanner.start, 'expected a test such as "b = 1" before "->"')
        program.least[row] = program.most[row] = None  # the test stays, as a row without sides
        scanner.advance()
        row = self._comparison(line)
        program.conditions[row] = program.columns.at[first], value
        return row

    def _comparison(self, line: int) -> int:
        program, scanner = self.program, self.scanner
        terms, sign = program.columns.size, self._sign()
        left: Number | None = None
        if scanner.is_infinity() and not scanner.is_column():
            self._magnitude(sign or 1)
        else:
            self._sum(sign, False)
            left, self.infinity = self.constant, 0
        sides: list[Number | None] = [None, None]
        if program.columns.size > terms:
            self._limit(sides, self._relation(), self._right_side())
        else:  # a side comes first, and perhaps another last
            relation = self._relation()
            if scanner.kind != _NUMBER and scanner.kind != _NAME and scanner.kind != _SIGN:
                raise self._expected("a number")
            infinity, sign = self.infinity, self._sign()
            if left is not None and scanner.is_infinity():
                self._limit(sides, relation, self._magnitude(sign or 1))
            else:
                self._sum(sign, True)
                self.infinity = infinity
                self._limit(sides, -relation, left)
                if scanner.kind == _RELATION:
                    self._limit(sides, self._second_relation(relation), self._right_side())
        return program.close_row(sides[0], sides[1], line, self.row_start)

    def _limit(self, sides: "list[Number | None]", side: int, value: Number | None) -> int:
        """Moves the constant of the sum across."""
        if value is None:
            return self._check_infinity(side)
        if side and side * value >= HUGE:
            self.program.huge[self.program.lines.size, side] = self.row_start
        if self.constant:
            value -= self.constant
        if side <= 0:
            sides[0] = value
        if side >= 0:
            sides[1] = value
        return 0

    def _right_side(self) -> Number | None:
        """What follows on its line would be taken for the start of the next row."""
        scanner, sign = self.scanner, self._sign() or 1
        if scanner.kind != _NAME or scanner.is_infinity():
            value = self._magnitude(sign)
            if scanner.starts_line or scanner.kind not in (_SIGN, _NUMBER, _NAME):
                return value
            if scanner.label_end() or self._keyword():
                return value
        cause = f"expected only a number on the right, found {quote(scanner.word())}"
        raise self.program.error(scanner.start, f"{cause}: keep the variables on the left")

    def _bound(self) -> int:
        scanner = self.scanner
        if scanner.kind != _NAME or (scanner.is_infinity() and not scanner.is_column()):
            value, relation = self._side(), self._relation()
            column = self._column()
            self._set_bound(column, -relation, value)
            if scanner.kind == _RELATION:
                self._set_bound(column, self._second_relation(relation), self._side())
            return 0
        column = self._column()
        if scanner.kind == _NAME and scanner.word().lower() == b"free":
            if self.program.upper[column] is not None:
                cause = '"free" removes the upper bound before it; SCIP keeps that'
                self.program.warn(scanner.start, cause, self.program.names[column])
            self.program.bound(column, 0, None)
            return scanner.advance()
        return self._set_bound(column, self._relation(), self._side())

    def _set_bound(self, column: int, side: int, value: Number | None) -> int:
        """GLPK, CPLEX and Gurobi state a range as an equality with a slack, and bound that."""
        program = self.program
        if value is None:
            self._check_infinity(side)
        elif not isinstance(value, int) and program.last_terms.at[column] >= 0:
            row = program.last_row(column)
            if program.least[row] == program.most[row]:
                value = program.numerals.width(self.side_start, value, program.least[row])
        return program.bound(column, side, value)

    def _check_infinity(self, side: int) -> int:
        if side != self.infinity:
            raise self.program.error(self.side_start, "no value reaches infinity: check the signs")
        return 0

    def _declare(self, flags: int) -> int:
        program, scanner = self.program, self.scanner
        count, start, starts_line = program.flags.size, scanner.start, scanner.starts_line
        if scanner.kind == _NAME and scanner.end < scanner.word_end():
            raise program.error(scanner.end, "expected a blank after a variable")
        column = self._column()
        program.flags.at[column] |= flags
        name = program.names[column]
        if column == count and starts_line and name.isalpha() and lp_words.is_misspelt(name):
            cause = "is neither a section nor a variable of the rows: check its spelling"
            raise program.error(start, f"{quote(name)} {cause}")
        return 0

    def _sum(self, sign: int, is_right: bool) -> int:
        """Adds terms to the open row. `sign` is what came before the first, or 0.

        A number alone on the right of a relation ends with its line.
        """
        program, scanner, numerals = self.program, self.scanner, self.program.numerals
        terms, self.constant = program.columns.size, 0
        sign = sign or self._sign()
        if not sign and scanner.kind != _NUMBER and scanner.kind != _NAME:
            return 0
        while True:
            if scanner.kind != _NUMBER:
                program.add_term(self._column(), sign or 1, self.parts, 0)
            else:
                self.parts.size = 2
                program.copy(numerals.parts, 0, sign or 1, self.parts)
                program.copy(numerals.parts, 1, 1, self.parts)
                scanner.advance()
                ends = is_right and scanner.starts_line and program.columns.size == terms
                if not ends and self._has_variable():
                    program.add_term(self._column(), 1, self.parts, 2)
                else:
                    self.constant += ratio(self.parts.get(2), self.parts.get(3))
                    if ends:
                        return 0
            if scanner.kind != _SIGN:
                return 0
            sign = self._sign()

    def _has_variable(self) -> bool:
        """Whether the number before was a coefficient."""
        scanner = self.scanner
        if scanner.kind == _OTHER and scanner.at[scanner.start] == ord("*"):
            scanner.advance()
            return True
        if scanner.kind != _NAME:
            return False
        if scanner.starts_line:
            return not (scanner.label_end() or self._keyword())
        return not (scanner.may_be_keyword() and self._keyword() and self.keyword_end > scanner.end)

    def _side(self) -> Number | None:
        return self._magnitude(self._sign() or 1)

    def _sign(self) -> int:
        """That of any signs here, or 0."""
        sign = 0
        while self.scanner.kind == _SIGN:
            sign = (sign or 1) * self.scanner.value
            self.scanner.advance()
        return sign

    def _magnitude(self, sign: int) -> Number | None:
        value, self.infinity, self.side_start = None, sign, self.scanner.start
        if self.scanner.kind == _NUMBER:
            value = self.program.numerals.value(sign)
        elif not self.scanner.is_infinity():
            raise self._expected("a number")
        self.scanner.advance()
        return value

    def _finite(self, value: Number | None) -> Number | None:
        if value is None:
            self._check_infinity(0)
        return value

    def _relation(self) -> int:
        side = self.scanner.value
        if self.scanner.kind != _RELATION:
            raise self._expected('"+", "-" or a relation such as "<="')
        before = self.scanner.start - 1
        if side == 0 and self.scanner.at[before] == ord("!"):  # which may end a name
            cause = 'LP has no "!=": write it in OPB, or put a blank after a name that ends in "!"'
            raise self.program.error(before, cause)
        self.scanner.advance()
        return side

    def _second_relation(self, first: int) -> int:
        if self.scanner.value != first or not first:
            cause = 'the relations of a range must both be "<=", or both ">="'
            raise self.program.error(self.scanner.start, cause)
        return self._relation()

    def _column(self) -> int:
        if self.scanner.kind != _NAME:
            raise self._expected("a variable")
        column = self.program.column(self.scanner.start, self.scanner.end)
        self.scanner.advance()
        return column

    def _expected(self, what: str) -> InputError:
        word, start = self.scanner.word(), self.scanner.start
        if word == b"<->":
            return self.program.error(start, "equivalences are not supported in LP files", True)
        if word in (b"[", b"^", b"*") and self.section:
            cause = "products are not supported in LP files: write quadratic terms in OPB"
            return self.program.error(start, cause, True)
        found = quote(word) if self.scanner.kind else "the end of the file"
        return self.program.error(start, f"expected {what}, found {found}")
