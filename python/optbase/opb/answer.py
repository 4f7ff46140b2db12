"""A solver's output in the competition's protocol: `s`, `o` and `v` lines."""

import os
import re
from dataclasses import dataclass, field
from itertools import takewhile

from optbase.opb.decimals import parse_decimal
from optbase.opb.errors import MAX_DIGITS, InputError, quote
from optbase.opb.integers import parse_integer
from optbase.opb.notation import Notation
from optbase.opb.text import read_text, source_name, to_text

_STATUSES = ("SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN", "UNSUPPORTED")
_COLOUR = re.compile(rb"\x1b\[[0-9;]*m")
_WORD = re.compile(rb'(?:"[^"]*"|\S)+')
_INTEGER = re.compile(rb"[+-]?[0-9]{1,%d}" % (3 * MAX_DIGITS))
_DECIMAL = re.compile(rb"[+-]?[0-9]+(?:\.[0-9]+)?")
# MiniSat writes a result file of one of these words, and its model on the next line.
_RESULT_FILE = {b"SAT": "SATISFIABLE", b"UNSAT": "UNSATISFIABLE", b"INDET": "UNKNOWN"}


@dataclass
class Answer:
    """`status` is the `s` line's text, if any. `models` has one entry unless several are listed."""

    status: str | None = None
    objectives: list[int] = field(default_factory=list)
    models: list[dict[str, bool]] = field(default_factory=list)
    later_values: list[int] = field(default_factory=list)  # after the first on the last `o` line

    @property
    def objective(self) -> int | None:
        """The value on the last `o` line."""
        return self.objectives[-1] if self.objectives else None

    @property
    def values(self) -> dict[str, bool] | None:
        """The last model, by name."""
        return self.models[-1] if self.models else None


def read_answer(path: str | os.PathLike[str], notation: Notation | None = None) -> Answer:
    """The answer in a file, or on standard input for `-`. Raises InputError.

    With the `notation` of a problem, its names and values become those of that problem.
    """
    return _parse(read_text(path), source_name(path), notation)


def parse_answer(
    data: str | bytes, source: str = "<output>", notation: Notation | None = None
) -> Answer:
    """The answer in `data`, which errors call `source`. Other lines are skipped."""
    return _parse(to_text(data, source), source, notation)


def _parse(text: bytes, source: str, notation: Notation | None) -> Answer:
    answer = Answer()
    lines = _COLOUR.sub(b"", text).split(b"\n")
    if status := _RESULT_FILE.get(lines[0].strip()):
        lines = [b"s " + status.encode()] + [b"v " + line for line in lines[1:] if line.strip()]
    for number, line in enumerate(lines, 1):
        tag, *words = (_WORD.findall(line) if b'"' in line else line.split()) or [b""]
        try:
            if tag == b"s":
                _set_status(answer, b" ".join(words))
            elif tag == b"o" and words and notation:
                answer.objectives.append(_value(words[0], notation))
                later = takewhile(_DECIMAL.fullmatch, words[1:])
                answer.later_values = [_value(word, notation) for word in later]
            elif tag == b"o":
                if not words or not _INTEGER.fullmatch(words[0]):
                    raise ValueError(f'expected an integer after "o", found {quote(line)}')
                answer.objectives.append(parse_integer(words[0]))
                later = takewhile(_INTEGER.fullmatch, words[1:])
                answer.later_values = list(map(parse_integer, later))
            elif tag == b"v":
                _add_values(answer.models, notation.standard_words(words) if notation else words)
        except ValueError as error:
            raise InputError(f"{source}:{number}:1: {error}") from None
    return answer


def _value(word: bytes, notation: Notation) -> int:
    value = notation.value_of(parse_decimal(word))
    if value.denominator != 1:
        raise ValueError(f"{quote(word)} is no value that the objective can have")
    return int(value)


def _set_status(answer: Answer, word: bytes) -> None:
    status = word.decode(errors="replace").upper()
    if status not in _STATUSES:
        raise ValueError(f"expected one of {', '.join(_STATUSES)}, found {quote(word)}")
    if answer.status not in (None, status):
        raise ValueError(f"a second status: {status} after {answer.status}")
    answer.status = status


def _add_values(models: list[dict[str, bool]], words: list[bytes]) -> None:
    """A `v` line goes on with the last model, unless it starts with the same variable."""
    values = [
        (word.lstrip(b"+-~").decode(errors="replace"), not word.startswith((b"-", b"~")))
        for word in words
        if word != b"0"
    ]
    if not models or (values and values[0][0] == next(iter(models[-1]), None)):
        models.append({})
    for name, value in values:
        if models[-1].setdefault(name, value) != value:
            raise ValueError(f"{quote(name.encode())} is both true and false")
