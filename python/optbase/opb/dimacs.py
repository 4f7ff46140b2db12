# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The reader of DIMACS CNF, and of WCNF with or without its `p` line (docs/formats.md)."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.opb.errors import MAX_DIGITS, InputError, place, quote
from optbase.opb.integers import parse_integer
from optbase.opb.notation import ClauseNotation
from optbase.problem import ABOVE, EQUAL, MAX_VARIABLES, poll
from optbase.problem.statements import Statements


def parse_clauses(text: bytes, source: str, is_weighted: bool) -> Statements:
    """`is_weighted` says which of the two a file without a `p` line is."""
    return _Parser(text, source, is_weighted).parse()


class _Parser:
    """One word at a time, from `start` to `end`. They are equal at the end of the text."""

    def __init__(self, text: bytes, source: str, is_weighted: bool) -> None:
        self.text, self.source, self.size = text, source, len(text)
        if cython.compiled:
            self.at = text
        else:
            self.at = text + bytes(1)
        self.statements, self.is_weighted = Statements(), is_weighted
        self.start = self.end = self.previous_end = self.largest = 0
        self.line, self.starts_line = 1, True
        self.variables, self.clauses = -1, 0  # as the header declares
        self.top: int | None = None

    def parse(self) -> Statements:
        statements = self.statements
        self._advance()
        if self._word() == b"p":
            self._header()
        while self.start < self.end and self.at[self.start] != ord("%"):  # as SATLIB's files end
            self._clause()
        statements.soft = self.is_weighted
        statements.grow(self.largest)
        statements.variables = max(self.largest, self.variables)
        has_header = self.variables >= 0
        statements.notation = ClauseNotation(statements.variables, self.is_weighted, has_header)
        if len(statements) < self.clauses:
            statements.warning = (
                f"{place(self.source, self.text, self.previous_end)}: warning: the file ends after "
                f"{len(statements)} of the {self.clauses} clauses that its header declares"
            )
        return statements

    def _header(self) -> int:
        self._advance()
        if self._word() not in (b"cnf", b"wcnf"):
            raise self._expected('"cnf" or "wcnf" after "p"')
        self.is_weighted = self._word() == b"wcnf"
        self._advance()
        start, variables = self.start, self._count("the number of variables")
        if variables > MAX_VARIABLES:
            raise self._too_many(start)
        self.variables, self.clauses = variables, self._count("the number of clauses")
        if self.is_weighted and not self.starts_line and self.start < self.end:
            self.top = self._count("the weight of a hard clause")
        if not self.starts_line and self.start < self.end:
            raise self._expected('the end of the "p" line')
        return 0

    def _clause(self) -> int:
        store, line, weight = self.statements.constraints, self.line, None
        if self.is_weighted and self.end == self.start + 1 and self.at[self.start] == ord("h"):
            self._advance()
        elif self.is_weighted:
            weight = self._count('a weight, or "h" for a hard clause')
            weight = None if self.top is not None and weight >= self.top else weight
        while literal := self._literal(line):
            store.literals.push(literal)
            store.coefficients.push(1)
        return self.statements.close(ABOVE | EQUAL, 1, weight, line)

    def _literal(self, line: int) -> int:
        """A weighted clause keeps to its line, or a lost 0 would make a weight a literal."""
        if self.start == self.end or (self.is_weighted and self.line != line):
            raise self._error(self.previous_end, "expected 0 at the end of the clause")
        first, variable = self.start + (self.at[self.start] in b"+-"), 0
        for offset in range(first, max(self.end, first + 1)):
            if not ord("0") <= self.at[offset] <= ord("9"):
                raise self._expected("a literal, or 0 at the end of the clause")
            variable = min(10 * variable + self.at[offset] - ord("0"), MAX_VARIABLES + 1)
        if variable > MAX_VARIABLES:
            raise self._too_many(self.start)
        if 0 <= self.variables < variable:
            cause = f'variable {variable} is beyond the {self.variables} of the "p" line'
            raise self._error(self.start, cause)
        self.largest = max(self.largest, variable)
        literal = -variable if self.at[self.start] == ord("-") else variable
        self._advance()
        return literal

    def _count(self, what: str) -> int:
        word = self._word()
        if not word.isdigit():
            raise self._expected(what)
        if len(word) > MAX_DIGITS:
            cause = f"the number is longer than the limit of {MAX_DIGITS} digits"
            raise InputError(f"{place(self.source, self.text, self.start)}: {cause}", True)
        self._advance()
        return parse_integer(word)

    def _advance(self) -> int:
        at, offset = self.at, self.end
        self.previous_end, self.starts_line = offset, offset == 0
        in_comment = False
        while offset < self.size:
            if at[offset] == ord("\n"):
                self.line, self.starts_line, in_comment = self.line + 1, True, False
            elif at[offset] == ord("c") and self.starts_line:
                in_comment = True
            elif not in_comment and at[offset] not in b" \t\f\v":
                break
            offset += 1
            if offset & 0x3FFFF == 0:
                poll()
        self.start = offset
        while offset < self.size and at[offset] not in b" \t\f\v\n":
            offset += 1
            if offset & 0x3FFFF == 0:
                poll()
        self.end = offset
        return 0

    def _word(self) -> bytes:
        return self.text[self.start : self.end]

    def _error(self, offset: int, cause: str) -> InputError:
        return InputError(f"{place(self.source, self.text, offset)}: {cause}")

    def _expected(self, what: str) -> InputError:
        found = quote(self._word()) if self.start < self.end else "the end of the file"
        return self._error(self.start, f"expected {what}, found {found}")

    def _too_many(self, offset: int) -> InputError:
        cause = f"there are more variables than the limit of {MAX_VARIABLES}"
        return InputError(f"{place(self.source, self.text, offset)}: {cause}", True)
