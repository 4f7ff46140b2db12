# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The reader of OPB and WBO (docs/formats.md): text to tokens, and tokens to statements."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.opb.errors import MAX_DIGITS, MAX_NAME_BYTES, InputError, place, quote
from optbase.opb.integers import parse_integer
from optbase.opb.text import read_text, source_name
from optbase.problem import ABOVE, BELOW, EQUAL, MAX_VARIABLES, PRODUCT, WIDE, poll
from optbase.problem.statements import Statements
from optbase.problem.store import Integers, Ints, Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike

DECIMALS = ("snap", "exact")

# The kind of one of `+ - ~ * ; [ ]` is that character. These are the other kinds of token.
_END, _NUMBER, _NAME, _LABEL, _RELATION = 0, 1, 2, 3, 4
_NARROW_DIGITS = 18

_MAXIMISE = (b"max", b"maximize", b"maximise")
_KEYWORDS = (b"min", b"minimize", b"minimise", *_MAXIMISE, b"soft")
_TOO_MANY_VARIABLES = f"there are more variables than the limit of {MAX_VARIABLES}"


def read_statements(path: "str | PathLike[str]", decimals: str = "snap") -> Statements:
    """The problem in a file, or on standard input for `-`. Raises InputError."""
    return parse_statements(read_text(path), source_name(path), decimals)


def parse_statements(text: bytes, source: str, decimals: str = "snap") -> Statements:
    """The problem in a text from `optbase.opb.text`, which errors call `source`.

    What is OPB is read as OPB. No other format is, and each fails within its first statement.
    """
    if decimals not in DECIMALS:
        raise ValueError(f'decimals must be "snap" or "exact", not {decimals!r}')
    try:
        return _Parser(_Scanner(text, source)).parse()
    except InputError as error:
        fault = error
    from optbase.opb.formats import format_of, parse_as

    if name := format_of(text, source):
        return parse_as(name, text, source, decimals == "snap")
    from optbase.opb.diagnosis import other_format

    raise other_format(source, text) or fault


def _is_digit(byte: int) -> bool:
    return ord("0") <= byte <= ord("9")


def _is_alpha(byte: int) -> bool:
    return ord("a") <= byte | 0x20 <= ord("z")


def _is_letter(byte: int) -> bool:
    return _is_alpha(byte) or byte in b"_$"


def _is_word(byte: int) -> bool:
    return _is_digit(byte) or _is_letter(byte)


def _width(lead: int) -> int:
    """The bytes of the UTF-8 character that starts with this one."""
    return 1 if lead < 0xC0 else 2 if lead < 0xE0 else 3 if lead < 0xF0 else 4


class _Scanner:
    """One token at a time, from `start` to `end`. A zero after the text stops every look ahead."""

    def __init__(self, text: bytes, source: str) -> None:
        self.text, self.source, self.size = text, source, len(text)
        if cython.compiled:
            self.at = text
        else:
            self.at = text + bytes(1)
        self.kind = _END
        self.value = 0  # Of a number, or WIDE; of a relation, its bits.
        self.start = self.end = self.previous_end = 0
        self.word_end = 0  # Without a number's zero decimals, or a label's colon.
        self.line, self.starts_line = 1, True
        self.next_poll = 0

    def error(self, offset: int, cause: str, unsupported: bool = False) -> InputError:
        return InputError(f"{place(self.source, self.text, offset)}: {cause}", unsupported)

    def expected(self, what: str) -> InputError:
        if self.kind == _END:
            return self.error(self.previous_end, f"expected {what}, found the end of the file")
        return self.error(self.start, f"expected {what}, found {self.quoted(self.start, self.end)}")

    def quoted(self, start: int, end: int) -> str:
        return quote(self.text[start:end])

    def word(self) -> bytes:
        return self.text[self.start : self.word_end]

    def accept(self, kind: int) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def advance(self) -> int:
        self.previous_end = self.end
        self.start = start = self._skip_space(self.end)
        if start >= self.next_poll:
            self.next_poll = start + (1 << 18)
            poll()
        byte = self.at[start]
        if byte in b"+-~*;[]":
            return self._take(byte, 1, 0)
        if _is_digit(byte):
            return self._number()
        if self._letter_length(start):
            return self._name()
        if byte == ord('"'):
            return self._quoted_name()
        if start == self.size:
            return self._take(_END, 0, 0)
        or_equal = self.at[start + 1] == ord("=")
        if byte in b"<=>" or (byte == ord("!") and or_equal):
            side = BELOW if byte == ord("<") else ABOVE if byte == ord(">") else EQUAL
            relation = BELOW | ABOVE if byte == ord("!") else side | EQUAL * or_equal
            return self._take(_RELATION, 1 + or_equal, relation)
        if byte == ord("@") and _is_word(self.at[start + 1]):
            return self._take(_LABEL, self._name_end(start + 1) - start, 0)
        code = self._code(start)
        if code == ord("\N{MINUS SIGN}"):
            return self._take(ord("-"), 3, 0)
        if code == ord("\N{NOT EQUAL TO}"):
            return self._take(_RELATION, 3, BELOW | ABOVE)
        if code == ord("\N{LESS-THAN OR EQUAL TO}"):
            return self._take(_RELATION, 3, BELOW | EQUAL)
        if code == ord("\N{GREATER-THAN OR EQUAL TO}"):
            return self._take(_RELATION, 3, ABOVE | EQUAL)
        from optbase.opb.diagnosis import stray

        raise self.error(start, stray(self.text, start, code))

    def _take(self, kind: int, length: int, value: int) -> int:
        self.kind, self.value = kind, value
        self.end = self.word_end = self.start + length
        return 0

    def _skip_space(self, offset: int) -> int:
        self.starts_line = offset == 0
        while True:
            byte = self.at[offset]
            if offset & 0x3FFFFF == 0x3FFFFF:
                poll()
            if byte in b" \t\f\v":
                offset += 1
            elif byte == ord("\n"):
                self.starts_line = True
                self.line += 1
                offset += 1
                if self.line & 0xFFFF == 0:
                    poll()
            elif byte == ord("*") and (self.starts_line or self.kind == ord(";")):
                while offset < self.size and self.at[offset] != ord("\n"):
                    offset += 1
                    if offset & 0x3FFFFF == 0:
                        poll()
            elif byte >= 0x80 and self._is_blank(offset):
                offset += _width(byte)
            else:
                return offset

    def _code(self, offset: int) -> int:
        """The character that starts here, or -1 if the bytes are not UTF-8."""
        try:
            return ord(self.text[offset : offset + _width(self.at[offset])].decode())
        except UnicodeDecodeError:
            return -1

    def _is_blank(self, offset: int) -> bool:
        code = self._code(offset)
        return code in (0xA0, 0x202F, 0x3000, 0xFEFF) or 0x2000 <= code <= 0x200B

    def _letter_length(self, offset: int) -> int:
        """The bytes of the letter here, or 0. Blocks of punctuation and symbols hold none."""
        if self.at[offset] < 0x80:
            return _is_letter(self.at[offset])
        code = self._code(offset)
        is_letter = (
            (0xC0 <= code <= 0x1FFF and code not in (0xD7, 0xF7))
            or 0x2080 <= code <= 0x209C
            or 0x2C00 <= code <= 0x2FFF
            or 0x3040 <= code <= 0xFDFF
            or code >= 0x10000
        )
        return _width(self.at[offset]) if is_letter else 0

    def _number(self) -> int:
        at, start, length, value = self.at, self.start, 0, 0
        while _is_digit(at[start + length]) and length <= MAX_DIGITS:
            value = 10 * value + at[start + length] - ord("0") if length < _NARROW_DIGITS else WIDE
            length += 1
        if length > MAX_DIGITS:
            cause = f"the number is longer than the limit of {MAX_DIGITS} digits"
            raise self.error(start, cause, True)
        self._take(_NUMBER, length, value)
        end = self.end
        if at[end] == ord(" "):
            return 0
        if at[end] == ord("."):  # `.0` and `.00` change nothing, but `1.000` may mean a thousand.
            zeros = 0
            while at[end + 1 + zeros] == ord("0"):
                zeros += 1
            if zeros not in (0, 3) and not _is_digit(at[end + 1 + zeros]):
                self.end = end = end + 1 + zeros
        if (
            at[end] == ord(".")
            or (at[end] in b",/_'eE" and _is_digit(at[end + 1]))
            or (at[end] in b"eE" and at[end + 1] in b"+-" and _is_digit(at[end + 2]))
        ):
            from optbase.opb.diagnosis import not_integer

            raise self.error(start, not_integer(self.text, start))
        return 0

    def _name(self) -> int:
        start, end = self.start, self._name_end(self.start)
        self._take(_NAME, end - start, 0)
        following = end
        while self.at[following] in b" \t":
            following += 1
        if self.at[following] == ord(":"):
            self.kind, self.end = _LABEL, following + 1
        elif self.at[end] == ord("-") and self._letter_length(end + 1):
            following = self._name_end(end + 1)
            if not (self.is_indexed(start, end) and self.is_indexed(end + 1, following)):
                cause = 'is ambiguous: put spaces around "-", or write "_" in a name'
                raise self.error(start, f"{self.quoted(start, following)} {cause}")
        return 0

    def _quoted_name(self) -> int:
        """Its quotes are part of it, and hold anything but a quote or a line end."""
        start, end = self.start, self.start + 1
        while end < self.size and self.at[end] not in b'"\n' and end - start < MAX_NAME_BYTES:
            if self.at[end] < ord(" ") or (self.at[end] >= 0x80 and self._code(end) < 0):
                raise self.error(end, f"the byte 0x{self.at[end]:02X} cannot be part of a name")
            end += _width(self.at[end])
        if end - start >= MAX_NAME_BYTES:
            cause = f"the name is longer than the limit of {MAX_NAME_BYTES} bytes"
            raise self.error(start, cause, True)
        if self.at[end] != ord('"'):
            raise self.error(start, "the quote of this name is not closed on its line")
        return self._take(_NAME, end + 1 - start, 0)

    def is_indexed(self, start: int, end: int) -> bool:
        """Like `a` or `x12`: plainly a variable, not a word or a part of a longer name."""
        for offset in range(start + 1, end):
            if not _is_digit(self.at[offset]):
                return False
        return _is_alpha(self.at[start])

    def _name_end(self, start: int) -> int:
        end, depth = start, 0
        while end - start <= MAX_NAME_BYTES:
            byte = self.at[end]
            if _is_word(byte):
                end += 1
            elif byte == ord(" "):
                break
            elif byte in b"([{":
                end, depth = end + 1, depth + 1
            elif depth and byte in b")]}":
                end, depth = end + 1, depth - 1
            elif (ord(" ") < byte < 0x7F and byte not in b";<>=") if depth else self._joins(end):
                end += 1
            elif self._letter_length(end):
                end += _width(byte)
            else:
                break
        if end - start > MAX_NAME_BYTES:
            cause = f"the name is longer than the limit of {MAX_NAME_BYTES} bytes"
            raise self.error(start, cause, True)
        if depth:
            cause = "leaves a bracket open: names hold no spaces"
            raise self.error(start, f"the name {self.quoted(start, end)} {cause}")
        return end

    def _joins(self, offset: int) -> bool:
        if self.at[offset] in b".#":
            return _is_word(self.at[offset + 1])
        if self.at[offset] == ord("^"):
            return _is_letter(self.at[offset + 1]) or self.at[offset + 1] in b"([{"
        return self.at[offset] in b"'@"


def _after(line: bytes, words: "tuple[bytes, ...]") -> "bytes | None":
    """What follows these words, with any blanks, if the line starts with them."""
    for word in words:
        line = line.lstrip(b" \t")
        if not line.startswith(word):
            return None
        line = line[len(word) :]
    return line.lstrip(b" \t")


def _count(text: bytes) -> "tuple[int, bytes]":
    """The count that a text starts with, up to 10^18, and the rest."""
    rest = text.lstrip(b"0123456789")
    return min(int(text[: len(text) - len(rest)].lstrip(b"0")[:19] or b"0"), 10**18), rest


class _Names:
    """A hash table of the names in the text, where a dict would miss the cache twice as often.

    A slot is two entries: `hash << 26 | variable`, and the first use, as `offset << 14 | length`.
    """

    def __init__(self, scanner: _Scanner) -> None:
        self.scanner = scanner
        self.slots = Integers(bytes(16 * 64))
        self.multiplier = (1 << 29) + hash(b"salt") % (1 << 29)  # So no file can plan collisions.

    def variable(self, statements: Statements) -> int:
        """That of the scanner's token."""
        scanner, slots, code = self.scanner, self.slots, 0
        at, start, length = scanner.at, scanner.start, scanner.end - scanner.start
        for offset in range(start, start + length):
            code = (code + at[offset]) * self.multiplier
            code = (code ^ code >> 29) & 0x7FFFFFFF
        slot = 2 * code & (slots.size - 1)
        while slots.at[slot]:
            if slots.at[slot] >> 26 == code and slots.at[slot + 1] & 0x3FFF == length:
                first, same = slots.at[slot + 1] >> 14, 0
                while same < length and at[first + same] == at[start + same]:
                    same += 1
                if same == length:
                    variable: int = slots.at[slot] & 0x3FFFFFF
                    return variable
            slot = (slot + 2) & (slots.size - 1)
        variable = statements.add_name(scanner.word())
        slots.at[slot], slots.at[slot + 1] = code << 26 | variable, start << 14 | length
        if 4 * variable > slots.size:
            self._grow()
        return variable

    def _grow(self) -> int:
        slots, larger = self.slots, Integers(bytes(16 * self.slots.size))
        for old in range(0, slots.size, 2):
            if old & 0xFFFFF == 0:
                poll()
            if slots.at[old]:
                slot = 2 * (slots.at[old] >> 26) & (larger.size - 1)
                while larger.at[slot]:
                    slot = (slot + 2) & (larger.size - 1)
                larger.at[slot], larger.at[slot + 1] = slots.at[old], slots.at[old + 1]
        self.slots = larger
        return 0


class _Parser:
    def __init__(self, scanner: _Scanner) -> None:
        self.scanner = scanner
        self.statements = Statements()
        self.by_index = Ints()  # The variable named xk at k, while k is small beside the text.
        self.by_name = _Names(scanner)
        self.declared_variables = self.declared_constraints = 0
        self.ending = 0  # What the last constraint ended in: ";", "\n", or 0 before the first.

    def parse(self) -> Statements:
        scanner, statements = self.scanner, self.statements
        scanner.advance()
        if scanner.kind == _END and b"*" not in scanner.text:
            raise scanner.error(0, "the file is empty")
        self._header()
        while scanner.kind != _END:
            if scanner.accept(ord(";")):
                continue
            if self._at_keyword():
                self._goal()
            elif scanner.kind == _LABEL and self._at_question():
                self._question()
            else:
                self._constraint()
        statements.grow(statements.indices.size)
        statements.declare(self.declared_variables)
        if len(statements) < self.declared_constraints:
            statements.warning = (
                f"{place(scanner.source, scanner.text, scanner.previous_end)}: warning: the file "
                f"ends after {len(statements)} of the {self.declared_constraints} constraints "
                "that its header declares"
            )
        return statements

    def _header(self) -> int:
        """The counts in the comments before the first token."""
        scanner, end = self.scanner, 0
        text, size = scanner.text, scanner.start
        while end < size:
            poll()
            stop = min(size, end + (1 << 22))
            found = text.find(b"#", end, stop)
            if found < 0:
                end = stop
                continue
            end = text.find(b"\n", found, size)
            end = size if end < 0 else end
            line = text[text.rfind(b"\n", 0, found) + 1 : end].lower()
            if (digits := _after(line, (b"*", b"#variable", b"="))) is not None:
                self.declared_variables, rest = _count(digits)
                if rest == digits:
                    raise scanner.error(end - len(digits), 'expected a count after "#variable="')
                if self.declared_variables > MAX_VARIABLES:
                    raise scanner.error(end - len(digits), _TOO_MANY_VARIABLES, True)
                self.declared_constraints, _ = _count(_after(rest, (b"#constraint", b"=")) or b"")
                break
        return 0

    def _at_keyword(self) -> bool:
        return self.scanner.kind == _LABEL and self.scanner.word().lower() in _KEYWORDS

    def _at_sign(self) -> bool:
        return self.scanner.kind == ord("+") or self.scanner.kind == ord("-")

    def _at_literal(self) -> bool:
        return self.scanner.kind == _NAME or self.scanner.kind == ord("~")

    def _ends_line(self) -> bool:
        return self.scanner.starts_line or self.scanner.kind == _END

    def _goal(self) -> int:
        scanner, statements = self.scanner, self.statements
        keyword = scanner.word().lower()
        if statements.soft or (statements.has_objective and keyword == b"soft"):
            cause = 'a second objective: a file with "soft:" has no other'
            raise scanner.error(scanner.start, cause, True)
        scanner.advance()
        if keyword == b"soft":
            statements.soft = True
            if not scanner.accept(ord(";")):
                statements.top_cost = self._cost('a top cost or ";"')
                if not self._ends_line() and not scanner.accept(ord(";")):
                    raise scanner.expected('";" after the top cost')
            return 0
        self._sum(statements.goal, False)
        statements.close_objective(keyword in _MAXIMISE)
        if scanner.kind == _RELATION:
            cause = 'the objective runs into a constraint: end the objective with ";"'
            raise scanner.error(scanner.start, cause)
        if not scanner.accept(ord(";")):
            raise scanner.expected('";" after the objective')
        return 0

    def _at_question(self) -> bool:
        """Whether the label is `preserved:` or `models:`, and no constraint follows it."""
        if self.scanner.word().lower() not in (b"preserved", b"models"):
            return False
        ahead, names = _Scanner(self.scanner.text, self.scanner.source), 0
        ahead.end = self.scanner.end
        ahead.advance()
        while ahead.accept(_NAME):
            names += 1
        if names and ahead.starts_line:
            return True
        while ahead.kind != ord(";") and ahead.kind != _END and ahead.kind != _RELATION:
            ahead.advance()
        return ahead.kind != _RELATION

    def _question(self) -> int:
        scanner, statements = self.scanner, self.statements
        keyword = scanner.word().lower()
        scanner.advance()
        if keyword == b"preserved":
            statements.preserved = statements.preserved or []
            while scanner.kind == _NAME:
                statements.preserved.append(self._literal())
        elif scanner.word().lower() in (b"count", b"enumerate"):
            statements.models = scanner.word().lower().decode()
            scanner.advance()
        else:
            raise scanner.expected('"count" or "enumerate" after "models:"')
        if not scanner.accept(ord(";")):
            more = "a variable or " if keyword == b"preserved" else ""
            raise scanner.expected(f'{more}";" after "{keyword.decode()}:"')
        return 0

    def _cost(self, what: str) -> int:
        self.scanner.accept(ord("+"))
        if self.scanner.kind != _NUMBER:
            raise self.scanner.expected(what)
        return self._number(1)

    def _number(self, sign: int) -> int:
        scanner = self.scanner
        if scanner.value == WIDE:
            value = sign * parse_integer(scanner.word())
        else:
            value = sign * scanner.value
        scanner.advance()
        return value

    def _constraint(self) -> int:
        scanner, statements = self.scanner, self.statements
        start, line = scanner.start, scanner.line
        labelled = scanner.accept(_LABEL)
        weight = self._weight() if scanner.kind == ord("[") else None
        if not labelled and not self._at_keyword():
            scanner.accept(_LABEL)
        if scanner.kind == _RELATION and scanner.start == start and self.ending == ord("\n"):
            cause = f'{quote(scanner.word())} may continue the line above: end that line with ";"'
            raise scanner.error(start, cause)
        self._sum(statements.constraints, True)
        if scanner.kind != _RELATION:
            raise scanner.expected('a term or a relation such as ">="')
        relation, start, end = scanner.value, scanner.start, scanner.end
        scanner.advance()
        negative = scanner.accept(ord("-"))
        if not negative:
            scanner.accept(ord("+"))
        if scanner.kind != _NUMBER:
            raise scanner.expected(f"an integer after {scanner.quoted(start, end)}")
        statements.close(relation, self._number(-1 if negative else 1), weight, line)
        self.ending = ord(";") if scanner.accept(ord(";")) else self._line_end()
        return 0

    def _line_end(self) -> int:
        scanner = self.scanner
        if not self._ends_line():
            raise scanner.expected('";" after the right-hand side')
        if not scanner.starts_line and (
            self.ending == ord(";") or len(self.statements) < self.declared_constraints
        ):
            cause = 'the file seems truncated: if it is whole, end it with ";"'
            raise scanner.error(scanner.previous_end, cause)
        return ord("\n")

    def _weight(self) -> int:
        scanner = self.scanner
        if not self.statements.soft:
            raise scanner.error(scanner.start, 'a soft constraint needs a "soft:" line before it')
        scanner.advance()
        weight = (-1 if scanner.accept(ord("-")) else 1) * self._cost("a weight")
        if not scanner.accept(ord("]")):
            raise scanner.expected('"]" after the weight')
        return weight

    def _sum(self, store: Store, in_constraint: bool) -> int:
        scanner, first = self.scanner, store.literals.size
        start, end = scanner.start, scanner.word_end
        may_be_prose = in_constraint and scanner.kind == _NAME
        written = True
        while self._at_sign() or scanner.kind == _NUMBER or self._at_literal():
            if not written and not self._at_sign():
                raise scanner.expected('"+" or "-" before the next term')
            written = self._term(store)
            if may_be_prose and scanner.starts_line:
                if store.literals.at[first] >= PRODUCT or (
                    store.literals.size == first + 1 and not scanner.is_indexed(start, end)
                ):
                    cause = (
                        f"{scanner.quoted(start, end)} may start text or a term: "
                        'put "*" before a comment, or "+1" before a term'
                    )
                    raise scanner.error(start, cause)
                may_be_prose = False
        return 0

    def _term(self, store: Store) -> bool:
        """Stores a term, and tells whether its coefficient was written out."""
        scanner = self.scanner
        first = second = 0  # Up to two signs.
        if self._at_sign():
            first = scanner.kind
            scanner.advance()
            if self._at_sign():
                second = scanner.kind
                scanner.advance()
        sign = 1 - 2 * ((first == ord("-")) ^ (second == ord("-")))
        written, start, end = scanner.kind == _NUMBER, scanner.start, scanner.word_end
        if not written:
            store.coefficients.push(sign)
        elif scanner.value == WIDE:
            store.coefficients.append(self._number(sign))
        else:
            store.coefficients.push(sign * scanner.value)
            scanner.advance()
        spaced_stars = False
        if written and scanner.kind == ord("*"):
            spaced_stars = scanner.start > scanner.previous_end
            scanner.advance()
        if not self._at_literal():
            shown = bytes([first, second]).rstrip(b"\0") + scanner.text[start:end] * written
            raise scanner.expected(f"a variable after {quote(shown)}")
        start, end = scanner.start, scanner.word_end
        term = self._literal()
        if self._product_goes_on(written, spaced_stars):
            if not written and scanner.text[start:end].lower() in (b"nan", b"inf"):
                raise scanner.error(start, f"{scanner.quoted(start, end)} is not an integer")
            term = self._product(term, written, spaced_stars)
        store.literals.push(term)
        return written

    def _product(self, first: int, written: bool, spaced_stars: bool) -> int:
        term, factors = self.statements.open_product(), self.statements.factors
        factors.push(first)
        factors.push(self._literal())
        while self._product_goes_on(written, spaced_stars):
            factors.push(self._literal())
        factors.push(0)
        return term

    def _product_goes_on(self, written: bool, spaced_stars: bool) -> bool:
        scanner = self.scanner
        if scanner.kind != ord("*"):
            return self._at_literal() and (written or not scanner.starts_line)
        if not spaced_stars and (
            scanner.start > scanner.previous_end or scanner.at[scanner.end] == ord(" ")
        ):
            cause = '"*" is ambiguous here: write a product as x*y, and a comment on its own line'
            raise scanner.error(scanner.start, cause)
        scanner.advance()
        return True

    def _literal(self) -> int:
        scanner = self.scanner
        negated = scanner.accept(ord("~"))
        if scanner.kind != _NAME:
            raise scanner.expected('a variable after "~"' if negated else 'a variable after "*"')
        variable = self._variable()
        if variable > MAX_VARIABLES:
            raise scanner.error(scanner.start, _TOO_MANY_VARIABLES, True)
        scanner.advance()
        return -variable if negated else variable

    def _variable(self) -> int:
        """Variables are numbered as they first appear."""
        scanner, by_index = self.scanner, self.by_index
        index = self.statements.standard_index(scanner.at, scanner.start, scanner.end)
        if 0 < index <= scanner.size:
            if index >= by_index.room:
                by_index.reserve(index + 1)
            if by_index.at[index] == 0:
                self.statements.indices.push(index)
                by_index.at[index] = self.statements.indices.size
            variable: int = by_index.at[index]
            return variable
        return self.by_name.variable(self.statements)
