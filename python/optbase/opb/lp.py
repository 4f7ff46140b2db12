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
    rb"(?:^[ \t]*(?:"
    + b"|".join(b"(?P<%b>%b)" % (name.encode(), _SECTIONS[name]) for name in _ORDER)
    + rb")(?![^\s\\])(?![ \t]*[:<>=]))|(?P<skip>\\.*|[^\S\n]+|\n)|(?P<arrow><?->)|(?P<sign>[+-])"
    + rb"|(?P<relation>[<>]=?|=[<>=]?)|(?P<label>[^\s+\-*^<>=:\\]+[ \t]*:)"
    + rb"|(?P<number>%b)|(?P<name>%b)|(?P<stray>.)" % (UNSIGNED, _NAME),
    re.IGNORECASE | re.MULTILINE,
)


def parse_lp(text: bytes, source: str) -> Program:
    return _Parser(Program(text, source)).parse()


class _Parser:
    def __init__(self, program: Program) -> None:
        self.program, self.tokens = program, _TOKEN.finditer(program.text)
        self.kind, self.word, self.offset, self.line = "", b"", 0, 1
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
        terms, constant = self._sum(True)
        relation = self._relation()
        if terms:
            _bound(row, relation, self._side() - constant)
        else:  # a bound comes first, and perhaps another last
            terms, rest = self._sum(True, is_last=False)
            _bound(row, -relation, constant - rest)
            if self.kind == "relation":
                _bound(row, self._relation(), self._side() - rest)
        row.terms = terms
        self.program.rows.append(row)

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
            value: Number = self._sign()
            is_first, line, is_written = False, self.line, self.kind == "number"
            if is_written or (in_row and self._is_infinity()):
                value *= self._magnitude()
                if self.kind != "name" or (not is_last and self.line > line):
                    constant += value
                    continue
            column = self._column()
            terms[column] = terms.get(column, 0) + value
        if is_first and not is_last:
            raise self._expected("a number")
        return terms, constant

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
        return self.word.lower() in (b"inf", b"infinity")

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
        for match in self.tokens:
            self.kind, self.word = match.lastgroup or "", match[0]
            if self.kind != "skip":
                self.word, self.offset = self.word.lstrip(), match.start(self.kind)
                return
            self.line += self.word == b"\n"
            if not self.line & 0xFFF:
                poll()
        self.kind, self.word, self.offset = "", b"", len(self.program.text)

    def _expected(self, what: str) -> InputError:
        if self.kind == "arrow" or self.word in (b"[", b"^", b"*"):
            which = "indicator constraints" if self.kind == "arrow" else "products"
            return self.program.error(self.offset, f"{which} are not supported in LP files", True)
        found = quote(self.word) if self.kind else "the end of the file"
        return self.program.error(self.offset, f"expected {what}, found {found}")


def _bound(owner: Row | Column, relation: int, value: Number) -> None:
    """Half of what is infinite is too, so that a constant may have been moved across."""
    if relation >= 0:
        owner.lower = None if 2 * value <= -INFINITE else value
    if relation <= 0:
        owner.upper = None if 2 * value >= INFINITE else value
