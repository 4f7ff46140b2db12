"""The tokens of OPB and WBO. Mirrors patches/src/reader/scanner.cpp, message for message."""

import re
from enum import Enum, auto

from optbase.opb.errors import MAX_DIGITS, MAX_NAME_BYTES, InputError, place, quote


class Kind(Enum):
    NUMBER = auto()
    NAME = auto()
    LABEL = auto()
    PLUS = auto()
    MINUS = auto()
    TILDE = auto()
    STAR = auto()
    RELATION = auto()
    SEMICOLON = auto()
    OPEN = auto()
    CLOSE = auto()
    END = auto()


RELATIONS = {
    **{text.encode(): text for text in (">=", "<=", "!=", "=", ">", "<")},
    b"==": "=",
    "\N{GREATER-THAN OR EQUAL TO}".encode(): ">=",
    "\N{LESS-THAN OR EQUAL TO}".encode(): "<=",
    "\N{NOT EQUAL TO}".encode(): "!=",
}
_SYMBOLS = {
    **dict.fromkeys(RELATIONS, Kind.RELATION),
    b"+": Kind.PLUS,
    b"-": Kind.MINUS,
    "\N{MINUS SIGN}".encode(): Kind.MINUS,
    b"~": Kind.TILDE,
    b"*": Kind.STAR,
    b";": Kind.SEMICOLON,
    b"[": Kind.OPEN,
    b"]": Kind.CLOSE,
}
_SYMBOL = re.compile(b"|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True))))

# Beyond ASCII: U+00A0, U+2000 to U+200B, U+202F, U+3000 and U+FEFF.
_BLANKS = re.compile(
    rb"[ \t\f\v]+|\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xe3\x80\x80|\xef\xbb\xbf",
)
_LETTER_RANGES = (
    (0xC0, 0xD6),
    (0xD8, 0xF6),
    (0xF8, 0x1FFF),
    (0x2080, 0x209C),
    (0x2C00, 0x2FFF),
    (0x3040, 0xFDFF),
    (0x10000, 0x10FFFF),
)
_ASCII_LETTER = re.compile(rb"[A-Za-z_$]")
_WORD = re.compile(rb"[\w$]+")
_JOINER = re.compile(rb"['@]|[.#](?=[\w$])|\^(?=[A-Za-z_$(\[{])")
_IN_BRACKETS = re.compile(rb"[^\x00-\x20\x7f-\xff;<>=]")
_LETTER_AND_INDEX = re.compile(rb"[A-Za-z][0-9]*")
_DIGITS = re.compile(rb"[0-9]+")
_ZERO_DECIMALS = re.compile(rb"\.(?!000(?![0-9]))0+(?![0-9])")
_NOT_INTEGER = re.compile(rb"\.|[,/_'][0-9]|[eE][+-]?[0-9]")
_NUMBER_LIKE = re.compile(rb"(?:[0-9.,/_']|[eE][+-]?[0-9]){1,50}")
_COLON = re.compile(rb"[ \t]*:")


def is_letter_and_index(name: bytes) -> bool:
    """Like `a` or `x12`: plainly a variable, not a word or a part of a longer name."""
    return _LETTER_AND_INDEX.fullmatch(name) is not None


class Scanner:
    """One token at a time: its `kind`, its `word` and what came before it."""

    def __init__(self, text: bytes, source: str) -> None:
        self.text = text
        self.source = source
        self.kind = Kind.END
        self.word = b""
        self.start = 0
        self.end = 0
        self.previous_end = 0
        self.starts_line = True

    def error(self, offset: int, cause: str, unsupported: bool = False) -> InputError:
        return InputError(f"{place(self.source, self.text, offset)}: {cause}", unsupported)

    def expected(self, what: str) -> InputError:
        if self.kind is Kind.END:
            return self.error(self.previous_end, f"expected {what}, found the end of the file")
        found = quote(self.text[self.start : self.end])
        return self.error(self.start, f"expected {what}, found {found}")

    @property
    def spaced(self) -> bool:
        return self.start > self.previous_end

    def resume_after_semicolon(self, offset: int) -> None:
        self.kind, self.end = Kind.SEMICOLON, offset
        self.advance()

    def advance(self) -> None:
        self.previous_end = self.end
        self.start = at = self._skip_space(self.end)
        text = self.text
        if at == len(text):
            self.kind, self.word, self.end = Kind.END, b"", at
        elif match := _SYMBOL.match(text, at):
            self.kind, self.word, self.end = _SYMBOLS[match[0]], match[0], match.end()
        elif match := _DIGITS.match(text, at):
            self._number(match[0])
        elif self._letter_length(at):
            self._name()
        elif text[at] == ord("@") and _WORD.match(text, at + 1):
            self.kind, self.word, self.end = Kind.LABEL, b"", self._name_end(at + 1)
        else:
            raise self._stray(at)

    def _skip_space(self, at: int) -> int:
        text = self.text
        self.starts_line = at == 0
        while True:
            if match := _BLANKS.match(text, at):
                at = match.end()
            elif text.startswith(b"\n", at):
                self.starts_line = True
                at += 1
            elif text.startswith(b"*", at) and (self.starts_line or self.kind is Kind.SEMICOLON):
                at = text.find(b"\n", at)
                if at < 0:
                    return len(text)
            else:
                return at

    def _number(self, digits: bytes) -> None:
        if len(digits) > MAX_DIGITS:
            cause = f"the number is longer than the limit of {MAX_DIGITS} digits"
            raise self.error(self.start, cause, unsupported=True)
        end = self.start + len(digits)
        if match := _ZERO_DECIMALS.match(self.text, end):
            end = match.end()
        if _NOT_INTEGER.match(self.text, end):
            raise self._not_integer()
        self.kind, self.word, self.end = Kind.NUMBER, digits, end

    def _not_integer(self) -> InputError:
        match = _NUMBER_LIKE.match(self.text, self.start)
        assert match
        cause = f"{quote(match[0])} is not a plain integer: scale it, and write digits only"
        return self.error(self.start, cause)

    def _name(self) -> None:
        text = self.text
        self.kind, self.end = Kind.NAME, self._name_end(self.start)
        self.word = text[self.start : self.end]
        if match := _COLON.match(text, self.end):
            self.kind, self.end = Kind.LABEL, match.end()
        elif text.startswith(b"-", self.end) and self._letter_length(self.end + 1):
            end = self._name_end(self.end + 1)
            if not (
                is_letter_and_index(self.word) and is_letter_and_index(text[self.end + 1 : end])
            ):
                both = quote(text[self.start : end])
                cause = f'{both} is ambiguous: put spaces around "-", or write "_" in a name'
                raise self.error(self.start, cause)

    def _name_end(self, start: int) -> int:
        text, at, depth = self.text, start, 0
        while at < len(text) and at - start <= MAX_NAME_BYTES:
            if match := _WORD.match(text, at):
                at = match.end()
            elif text[at] in b"([{":
                at, depth = at + 1, depth + 1
            elif depth and text[at] in b")]}":
                at, depth = at + 1, depth - 1
            elif (_IN_BRACKETS if depth else _JOINER).match(text, at):
                at += 1
            elif length := self._letter_length(at):
                at += length
            else:
                break
        if at - start > MAX_NAME_BYTES:
            cause = f"the name is longer than the limit of {MAX_NAME_BYTES} bytes"
            raise self.error(start, cause, unsupported=True)
        if depth:
            cause = f"the name {quote(text[start:at])} leaves a bracket open: names hold no spaces"
            raise self.error(start, cause)
        return at

    def _character(self, at: int) -> str:
        """The UTF-8 character that starts at this byte; empty if none does."""
        for length in range(1, 5):
            try:
                return self.text[at : at + length].decode()
            except UnicodeDecodeError:
                continue
        return ""

    def _letter_length(self, at: int) -> int:
        if _ASCII_LETTER.match(self.text, at):
            return 1
        character = self._character(at)
        code = ord(character) if character else 0
        if code > 0x7F and any(low <= code <= high for low, high in _LETTER_RANGES):
            return len(character.encode())
        return 0

    def _stray(self, at: int) -> InputError:
        character = self._character(at)
        if not character:
            byte = f"0x{self.text[at]:02X}"
            return self.error(at, f"the byte {byte} is not UTF-8: save the file as UTF-8")
        if character == "." and _DIGITS.match(self.text, at + 1):
            return self._not_integer()
        if character in "#%/":
            return self.error(at, f'unexpected "{character}": a comment starts with "*"')
        if "!" <= character <= "~":
            return self.error(at, f'unexpected "{character}"')
        return self.error(at, f"unexpected character U+{ord(character):04X}")
