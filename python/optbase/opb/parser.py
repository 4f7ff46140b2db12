"""The statements of OPB and WBO. Mirrors patches/src/reader/read.cpp, message for message."""

import os
import re

from optbase.opb.errors import MAX_VARIABLES, InputError, place, quote
from optbase.opb.integers import parse_integer
from optbase.opb.preamble import Header, other_format, read_header, too_many_variables
from optbase.opb.problem import Constraint, Names, Problem, Sum, Term
from optbase.opb.scanner import RELATIONS, Kind, Scanner, is_letter_and_index
from optbase.opb.text import read_text, source_name, to_text

_MINIMISE = (b"min", b"minimize", b"minimise")
_MAXIMISE = (b"max", b"maximize", b"maximise")
_KEYWORDS = (*_MINIMISE, *_MAXIMISE, b"soft")
_NOT_NUMBERS = (b"nan", b"inf")
_SIGNS = (Kind.PLUS, Kind.MINUS)
_LITERAL_STARTS = (Kind.NAME, Kind.TILDE)
_TERM_STARTS = (*_SIGNS, Kind.NUMBER, *_LITERAL_STARTS)

# The form that nearly all statements have, which is split in one go and not token by token.
_PLAIN_SUM = rb"((?:[+-]?[0-9]{1,200}(?: +|\*)~?[A-Za-z_]\w{0,200}(?: +|(?=[;<>=])))+)"
_PLAIN_OBJECTIVE = re.compile(_PLAIN_SUM + rb";")
_PLAIN_CONSTRAINT = re.compile(rb"[ \n]*" + _PLAIN_SUM + rb"(>=|<=|=) *([+-]?[0-9]{1,200}) *;")


def read_problem(path: str | os.PathLike[str]) -> Problem:
    """The problem in a file, or on standard input for `-`. Raises InputError."""
    return _parse(read_text(path), source_name(path))


def parse_problem(data: str | bytes, source: str = "<text>") -> Problem:
    """The problem in `data`, which errors call `source`. Raises InputError."""
    return _parse(to_text(data, source), source)


def _parse(text: bytes, source: str) -> Problem:
    scanner = Scanner(text, source)
    try:
        return _Parser(scanner).problem()
    except InputError as error:
        raise other_format(scanner) or error from None


class _Literals(dict[bytes, int]):
    """The literal of each `name` and `~name`, numbering variables as they appear."""

    def __init__(self) -> None:
        self.names: list[str] = []

    def __missing__(self, word: bytes) -> int:
        if word.startswith(b"~"):
            literal = -self[word[1:]]
        else:
            self.names.append(word.decode())
            literal = len(self.names)
        self[word] = literal
        return literal


class _Parser:
    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.header = Header()
        self.literals = _Literals()
        self.constraints: list[Constraint] = []
        self.objective: Sum | None = None
        self.maximises = False
        self.soft = False
        self.top_cost: int | None = None
        self.had_semicolon: bool | None = None  # Whether the last constraint ended in one.
        self.line = 1
        self.line_offset = 0

    def problem(self) -> Problem:
        scanner = self.scanner
        scanner.advance()
        if scanner.kind is Kind.END and b"*" not in scanner.text:
            raise scanner.error(0, "the file is empty")
        self.header = read_header(scanner)
        while scanner.kind is not Kind.END:
            self._statement()
        names = self.literals.names
        return Problem(
            Names(names, self.header.variables),
            len(names),
            self.constraints,
            self.objective,
            self.maximises,
            self.soft,
            self.top_cost,
            self._warning(),
        )

    def _warning(self) -> str | None:
        if len(self.constraints) >= self.header.constraints:
            return None
        scanner = self.scanner
        return (
            f"{place(scanner.source, scanner.text, scanner.previous_end)}: warning: the file ends "
            f"after {len(self.constraints)} of the {self.header.constraints} constraints "
            "that its header declares"
        )

    def _statement(self) -> None:
        if self._accept(Kind.SEMICOLON):
            return
        if self._at_keyword():
            self._goal()
        elif not self._plain_constraints():
            self._constraint()

    def _at_keyword(self) -> bool:
        return self.scanner.kind is Kind.LABEL and self.scanner.word.lower() in _KEYWORDS

    def _accept(self, kind: Kind) -> bool:
        if self.scanner.kind is not kind:
            return False
        self.scanner.advance()
        return True

    def _line_of(self, offset: int) -> int:
        self.line += self.scanner.text.count(b"\n", self.line_offset, offset)
        self.line_offset = offset
        return self.line

    def _goal(self) -> None:
        scanner = self.scanner
        keyword = scanner.word.lower()
        if self.soft or self.objective is not None:
            cause = 'a second objective: a file has one "min:", "max:" or "soft:"'
            raise scanner.error(scanner.start, cause, unsupported=True)
        scanner.advance()
        if keyword == b"soft":
            self.soft = True
            if not self._accept(Kind.SEMICOLON):
                self.top_cost = self._cost('a top cost or ";"')
                if not self._ends_line() and not self._accept(Kind.SEMICOLON):
                    raise scanner.expected('";" after the top cost')
            return
        self.maximises = keyword in _MAXIMISE
        match = _PLAIN_OBJECTIVE.match(scanner.text, scanner.start)
        if match and (objective := self._plain_sum(match[1])):
            self.objective = objective
            scanner.resume_after_semicolon(match.end())
            return
        self.objective = self._sum()
        if scanner.kind is Kind.RELATION:
            cause = 'the objective runs into a constraint: end the objective with ";"'
            raise scanner.error(scanner.start, cause)
        if not self._accept(Kind.SEMICOLON):
            raise scanner.expected('";" after the objective')

    def _ends_line(self) -> bool:
        return self.scanner.starts_line or self.scanner.kind is Kind.END

    def _cost(self, what: str) -> int:
        self._accept(Kind.PLUS)
        return self._number(what)

    def _number(self, what: str) -> int:
        if self.scanner.kind is not Kind.NUMBER:
            raise self.scanner.expected(what)
        value = parse_integer(self.scanner.word)
        self.scanner.advance()
        return value

    def _plain_sum(self, text: bytes) -> Sum | None:
        """None near the limit of variables, where only the scanner can place the error."""
        literals, words = self.literals, text.replace(b"*", b" ").split()
        if len(literals.names) + len(words) > MAX_VARIABLES:
            return None
        return Sum(list(map(int, words[::2])), list(map(literals.__getitem__, words[1::2])))

    def _plain_constraints(self) -> bool:
        scanner = self.scanner
        at = scanner.start
        while (match := _PLAIN_CONSTRAINT.match(scanner.text, at)) and (
            left := self._plain_sum(match[1])
        ):
            line = self._line_of(match.start(1))
            self.constraints.append(
                Constraint(left, RELATIONS[match[2]], int(match[3]), None, line)
            )
            at = match.end()
        if at == scanner.start:
            return False
        self.had_semicolon = True
        scanner.resume_after_semicolon(at)
        return True

    def _constraint(self) -> None:
        scanner = self.scanner
        start = scanner.start
        labelled = self._accept(Kind.LABEL)
        weight = self._weight()
        if not labelled and not self._at_keyword():
            self._accept(Kind.LABEL)
        if scanner.kind is Kind.RELATION and scanner.start == start and self.had_semicolon is False:
            cause = f'{quote(scanner.word)} may continue the line above: end that line with ";"'
            raise scanner.error(start, cause)
        left = self._sum(in_constraint=True)
        if scanner.kind is not Kind.RELATION:
            raise scanner.expected('a term or a relation such as ">="')
        word = scanner.word
        scanner.advance()
        negative = self._accept(Kind.MINUS)
        if not negative:
            self._accept(Kind.PLUS)
        bound = self._number(f"an integer after {quote(word)}")
        self.constraints.append(
            Constraint(
                left, RELATIONS[word], -bound if negative else bound, weight, self._line_of(start)
            )
        )
        self._end_constraint()

    def _end_constraint(self) -> None:
        scanner = self.scanner
        if self._accept(Kind.SEMICOLON):
            self.had_semicolon = True
            return
        if not self._ends_line():
            raise scanner.expected('";" after the right-hand side')
        if not scanner.starts_line and (
            self.had_semicolon or len(self.constraints) < self.header.constraints
        ):
            cause = 'the file seems truncated: if it is whole, end it with ";"'
            raise scanner.error(scanner.previous_end, cause)
        self.had_semicolon = False

    def _weight(self) -> int | None:
        scanner = self.scanner
        if scanner.kind is not Kind.OPEN:
            return None
        if not self.soft:
            raise scanner.error(scanner.start, 'a soft constraint needs a "soft:" line before it')
        scanner.advance()
        weight = self._cost("a weight of 0 or more")
        if not self._accept(Kind.CLOSE):
            raise scanner.expected('"]" after the weight')
        return weight

    def _sum(self, in_constraint: bool = False) -> Sum:
        scanner = self.scanner
        coefficients: list[int] = []
        terms: list[Term] = []
        start, first_word = scanner.start, scanner.word
        may_be_prose = in_constraint and scanner.kind is Kind.NAME
        needs_sign = False
        while scanner.kind in _TERM_STARTS:
            if needs_sign and scanner.kind not in _SIGNS:
                raise scanner.expected('"+" or "-" before the next term')
            coefficient, term, written = self._term()
            coefficients.append(coefficient)
            terms.append(term)
            needs_sign = not written
            if may_be_prose and scanner.starts_line:
                if isinstance(terms[0], tuple) or (
                    len(terms) == 1 and not is_letter_and_index(first_word)
                ):
                    cause = (
                        f"{quote(first_word)} may start text or a term: "
                        'put "*" before a comment, or "+1" before a term'
                    )
                    raise scanner.error(start, cause)
                may_be_prose = False
        return Sum(coefficients, terms)

    def _term(self) -> tuple[int, Term, bool]:
        """A coefficient, what it multiplies, and whether the coefficient was written out."""
        scanner = self.scanner
        coefficient, shown = 1, b""
        while scanner.kind in _SIGNS and len(shown) < 2:
            if scanner.kind is Kind.MINUS:
                coefficient = -coefficient
            shown += b"-" if scanner.kind is Kind.MINUS else b"+"
            scanner.advance()
        written = scanner.kind is Kind.NUMBER
        spaced_stars = False
        if written:
            shown += scanner.word
            coefficient *= self._number("a coefficient")
            if scanner.kind is Kind.STAR:
                spaced_stars = scanner.spaced
                scanner.advance()
        if scanner.kind not in _LITERAL_STARTS:
            raise scanner.expected(f"a variable after {quote(shown)}")
        start, first_word = scanner.start, scanner.word
        factors = [self._literal()]
        while self._product_goes_on(written, spaced_stars):
            if not written and first_word.lower() in _NOT_NUMBERS:
                raise scanner.error(start, f"{quote(first_word)} is not an integer")
            factors.append(self._literal())
        return coefficient, factors[0] if len(factors) == 1 else tuple(factors), written

    def _product_goes_on(self, written: bool, spaced_stars: bool) -> bool:
        scanner = self.scanner
        if scanner.kind is not Kind.STAR:
            return scanner.kind in _LITERAL_STARTS and (written or not scanner.starts_line)
        if not spaced_stars and (scanner.spaced or scanner.text.startswith(b" ", scanner.end)):
            cause = '"*" is ambiguous here: write a product as x*y, and a comment on its own line'
            raise scanner.error(scanner.start, cause)
        scanner.advance()
        return True

    def _literal(self) -> int:
        scanner = self.scanner
        negated = self._accept(Kind.TILDE)
        if scanner.kind is not Kind.NAME:
            raise scanner.expected('a variable after "~"' if negated else 'a variable after "*"')
        variable = self.literals[scanner.word]
        if variable > MAX_VARIABLES:
            raise too_many_variables(scanner, scanner.start)
        scanner.advance()
        return -variable if negated else variable
