"""The reader of CPLEX's LP format (docs/formats.md)."""

import re

from optbase.opb.decimals import UNSIGNED, Number
from optbase.opb.errors import InputError, quote
from optbase.opb.program import INFINITE, Column, Program, Row
from optbase.problem import poll

_SECTIONS = {
    "minimise": rb"minimi[sz]e|minimum|min",
    "maximise": rb"maximi[sz]e|maximum|max",
    "rows": rb"subject[ \t]+to:?|such[ \t]+that|s\.t\.|st\.?|lazy[ \t]+constraints|user[ \t]+cuts",
    "bounds": rb"bounds?",
    "integers": rb"generals?|gen|integers?",
    "binaries": rb"binary|binaries|bin",
    "other": rb"semi-continuous|semis?|sos|pwlobj|general[ \t]+constraints",
    "end": rb"end",
}
_ORDER = ("other", *(name for name in _SECTIONS if name != "other"))
_NAME = rb"[^\s+\-*^<>=:\\0-9.\[\]][^\s+\-*^<>=:\\]*"
_TOKEN = re.compile(
    rb"(?:^[ \t]*(?=[a-z])(?:"
    + b"|".join(b"(?P<%b>%b)" % (name.encode(), _SECTIONS[name]) for name in _ORDER)
    + rb")(?![^\s\\])(?![ \t]*[:<>=]))|[^\S\n]*(?:(?P<skip>(?:\\.*)?(?:\n|\Z))|(?P<arrow><?->)"
    + rb"|(?P<sign>[+-])|(?P<relation>[<>]=?|=[<>=]?)|(?P<label>[^\s+\-*^<>=:\\]+[ \t]*:)"
    + rb"|(?P<number>%b)|(?P<name>%b)|(?P<stray>.))" % (UNSIGNED, _NAME),
    re.IGNORECASE | re.MULTILINE,
)
# Most of a file is terms such as "+ 3 x" within a line, which are quicker to take whole.
_TERM = re.compile(rb"\s*([+-])[ \t]*(?:(%b)[ \t]+)?(%b)(?=[ \t]*[-+<>=\n])" % (UNSIGNED, _NAME))
_TYPESET = (("≤", b"<"), ("≥", b">"), ("\N{MINUS SIGN}", b"-"))
_INFINITIES = (b"inf", b"infinity")


def parse_lp(text: bytes, source: str) -> Program:
    for typeset, plain in () if text.isascii() else _TYPESET:
        text = text.replace(typeset.encode(), plain)
    return _Parser(Program(text, source)).parse()


class _Parser:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.kind, self.word, self.offset, self.end, self.line = "", b"", 0, 0, 1
        self._advance()

    def parse(self) -> Program:
        program = self.program
        if self.kind not in ("minimise", "maximise"):
            raise self._expected('"Minimize" or "Maximize"')
        program.maximises = self.kind == "maximise"
        self._advance()
        self._accept("label")
        program.objective, program.constant = self._sum()
        statements = {"rows": self._row, "bounds": self._bound}
        while self.kind != "end":
            section, word, offset = self.kind, self.word, self.offset
            if section not in _SECTIONS or section in ("minimise", "maximise"):
                raise self._expected('"End"' if not section else 'a section such as "Subject To"')
            self._advance()
            while self.kind and self.kind not in _SECTIONS:
                if section == "other":
                    raise program.error(offset, f"the section {quote(word)} is not supported", True)
                if section in statements:
                    statements[section]()
                else:
                    self._declare(section == "binaries")
        return program

    def _row(self) -> None:
        row = Row(self.line)
        self._accept("label")
        self._comparison(row)
        if self.word == b"->":
            if [*row.terms.values()] != [1] or row.lower != row.upper:
                raise self.program.error(self.offset, 'expected a test such as "b = 1" before "->"')
            self._advance()
            row = Row(row.line, condition=(next(iter(row.terms)), row.lower or 0))
            self._comparison(row)
        self.program.rows.append(row)

    def _comparison(self, row: Row) -> None:
        row.terms, constant = self._sum(True)
        relation = self._relation()
        if row.terms:
            _bound(row, relation, self._right_side() - constant)
        else:  # a bound comes first, and perhaps another last
            row.terms, rest = self._sum(True, is_last=False)
            _bound(row, -relation, constant - rest)
            if self.kind == "relation":
                _bound(row, self._relation(), self._right_side() - rest)

    def _right_side(self) -> Number:
        """What follows on its line would be taken for the start of the next row."""
        sign, line = self._sign(), self.line
        value = None if self.kind == "name" and not self._is_infinity() else self._magnitude()
        if value is None or (self.line == line and self.kind in ("sign", "number", "name")):
            cause = f"expected only a number on the right, found {quote(self.word)}"
            raise self.program.error(self.offset, f"{cause}: keep the variables on the left")
        return sign * value

    def _bound(self) -> None:
        if self.kind != "name" or self._is_infinity():
            value, relation = self._side(), self._relation()
            column = self._column()
            _bound(column, -relation, value)
            if self.kind != "relation":
                return
        else:
            column = self._column()
        if self.word.lower() == b"free":
            column.lower = column.upper = None
            self._advance()
        else:
            _bound(column, self._relation(), self._side())

    def _declare(self, is_binary: bool) -> None:
        column = self._column()
        column.is_integer = True
        if is_binary:
            column.lower = max(0, column.lower or 0)
            column.upper = 1 if column.upper is None else min(1, column.upper)

    def _sum(
        self, in_row: bool = False, is_last: bool = True
    ) -> tuple[dict[Column, Number], Number]:
        """Its terms and its constant. On the right of a relation, a new line may end it."""
        terms: dict[Column, Number] = {}
        constant: Number = 0
        is_first, line = True, self.line
        while self.kind == "sign" or (is_first and self.kind in ("number", "name")):
            if not (is_last or is_first or terms) and self.line > line:
                break
            if self.kind == "sign" and is_last and self._plain_terms(terms):
                is_first = False
                continue
            value: Number = self._sign()
            is_first, line, is_written = False, self.line, self.kind == "number"
            if is_written or (in_row and self._is_infinity()):
                value *= self._magnitude()
                if self.word == b"*":
                    self._advance()
                elif self.kind != "name" or (not is_last and self.line > line):
                    constant += value
                    continue
            column = self._column()
            terms[column] = terms.get(column, 0) + value
        if is_first and not is_last:
            raise self._expected("a number")
        return terms, constant

    def _plain_terms(self, terms: dict[Column, Number]) -> bool:
        """Adds those that follow, and says whether there were any."""
        program, start = self.program, self.offset
        text, columns, numbers, end = program.text, program.columns, program.numbers, start
        while match := _TERM.match(text, end):
            sign, word, name = match.groups()
            if len(name) in (3, 8) and name.lower() in _INFINITIES:
                break
            value = numbers.get(word) or program.number(word, match.start(2)) if word else 1
            value = -value if sign == b"-" else value
            column = columns.get(name) or program.column(name, match.start(3))
            terms[column] = terms[column] + value if column in terms else value
            end = match.end()
            if not len(terms) & 0xFFF:
                poll()
        if end > start:
            self.end, self.line = end, self.line + text.count(b"\n", start, end)
            self._advance()
        return end > start

    def _side(self) -> Number:
        return self._sign() * self._magnitude()

    def _sign(self) -> int:
        sign = 1
        while self.kind == "sign":
            sign = -sign if self.word == b"-" else sign
            self._advance()
        return sign

    def _magnitude(self) -> Number:
        if self.kind != "number" and not self._is_infinity():
            raise self._expected("a number")
        value = INFINITE if self.kind == "name" else self.program.number(self.word, self.offset)
        self._advance()
        return value

    def _is_infinity(self) -> bool:
        return self.word.lower() in _INFINITIES

    def _relation(self) -> int:
        """1 for at least, -1 for at most and 0 for equal. The strict signs mean the same."""
        word = self.word
        if not self._accept("relation"):
            raise self._expected('"+", "-" or a relation such as "<="')
        return (b">" in word) - (b"<" in word)

    def _column(self) -> Column:
        if self.kind != "name":
            raise self._expected("a variable")
        column = self.program.column(self.word, self.offset)
        self._advance()
        return column

    def _accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self._advance()
        return found

    def _advance(self) -> None:
        text = self.program.text
        while self.end < len(text) and (match := _TOKEN.match(text, self.end)):
            self.kind = kind = match.lastgroup or ""
            self.offset, self.end = match.span(kind)
            if kind != "skip":
                self.word = match[kind]
                return
            self.line += 1
            if not self.line & 0xFFF:
                poll()
        self.kind, self.word, self.offset = "", b"", len(text)

    def _expected(self, what: str) -> InputError:
        if self.word in (b"<->", b"[", b"^", b"*"):
            which = "equivalences" if self.kind == "arrow" else "products"
            return self.program.error(self.offset, f"{which} are not supported in LP files", True)
        found = quote(self.word) if self.kind else "the end of the file"
        return self.program.error(self.offset, f"expected {what}, found {found}")


def _bound(owner: Row | Column, relation: int, value: Number) -> None:
    """Half of what is infinite is too, so that a constant may have been moved across."""
    if relation >= 0:
        owner.lower = None if 2 * value <= -INFINITE else value
    if relation <= 0:
        owner.upper = None if 2 * value >= INFINITE else value
