"""Lists of integers as people type them and spreadsheets save them."""

import re

from optbase.opb.coefficients import multisets
from optbase.opb.errors import MAX_DIGITS, InputError, quote
from optbase.opb.integers import parse_integer
from optbase.opb.problem import Problem, parse_problem
from optbase.opb.text import read_text, source_name

_PROBLEM_NAME = re.compile(r"\.(opb|pb|wbo|w?cnf|lp|mps)(\.(gz|bz2|xz|lzma))?$", re.IGNORECASE)
_FIELD = re.compile(r"""[^\s,;|"'()\[\]{}\u2018\u2019\u201c\u201d\u200b\ufeff]+""")
_NUMBER = re.compile(r"(?:([-\u2212\u2013])|\+)?([0-9]+)(?:\.([0-9]+))?(?:[eE](\+?)([0-9]{1,9}))?")
# A spreadsheet's #REF! or #N/A is no comment: skipping it would drop the rest of its row.
_COMMENT = re.compile(r"(?:^|\s)#(?![A-Z/0]+[!?]|N/A).*")
_MARK = "[,'\u2019\u00a0\u202f]"
# Each of these finds what could be one number or several.
_GROUPED = re.compile(rf"(?<![0-9])[1-9][0-9]{{0,2}}(?:(?:{_MARK}| )[0-9]{{3}})+(?![0-9])")
_QUOTED_GROUPS = re.compile(r'(?<=")-?[0-9]+(?:[, ][0-9]+)+(?=")')
_TIGHT_MARK = re.compile(rf"(?<![0-9])[0-9]+(?:{_MARK}[0-9]+)+")
_OTHER_SEPARATOR = re.compile(r'[0-9"][ \t;|]+[-+0-9"]')


def parse_numbers(line: str) -> list[int]:
    """The magnitudes of the integers on a line. Anything else is a ValueError."""
    return [abs(number) for number in parse_signed_numbers(line)]


def parse_signed_numbers(line: str) -> list[int]:
    """The integers on a line. Anything else is a ValueError."""
    if doubtful := _doubtful(line):
        raise ValueError(
            f"{quote(doubtful.encode())} could be one number or several: write numbers without "
            "group marks or leading zeros, and with one kind of separator between them"
        )
    return [_integer(field) for field in _FIELD.findall(line)]


def _integer(field: str) -> int:
    shown = quote(field.encode(errors="replace"))
    match = _NUMBER.fullmatch(field)
    if not match:
        raise ValueError(f"expected an integer, found {shown}")
    minus, whole, fraction, plus, exponent = match.groups(default="")
    places = int(exponent or 0)
    if fraction[places:].strip("0") or (len(fraction) == 3 and not exponent):  # 1.000 is unclear.
        raise ValueError(f"expected an integer, found {shown}")
    if plus and len(fraction) < places:
        raise ValueError(f"{shown} may have been rounded: write all of its digits")
    if len(whole) + places > MAX_DIGITS:
        raise ValueError(f"{shown} has more than {MAX_DIGITS} digits")
    magnitude = parse_integer((whole + fraction[:places].ljust(places, "0")).encode())
    return -magnitude if minus else magnitude


def _doubtful(line: str) -> str | None:
    """Text that may be a number with grouped digits or a decimal comma, and not a list."""
    for match in _GROUPED.finditer(line):
        if re.search(r"[^0-9]0", match[0]):
            return match[0]
    if line.count('"') > 2 and (quoted := _QUOTED_GROUPS.search(line)):
        return quoted[0]
    for match in _TIGHT_MARK.finditer(line):
        grouped = _GROUPED.fullmatch(match[0])
        if grouped and (", " in line or "," not in match[0]):
            return match[0]
    if _OTHER_SEPARATOR.search(line) and (
        tight := re.search(r"(?<![0-9])[0-9]+(?:,[0-9]+)+", line)
    ):
        return tight[0]
    return None


def read_multisets(path: str) -> list[tuple[str, list[int]]]:
    """The lists in a file, or the distinct multisets of a problem, each with its place."""
    text, source = read_text(path), source_name(path)
    if _PROBLEM_NAME.search(source):
        return _of_problem(parse_problem(text, source), source)
    try:
        return _of_lines(text, source)
    except InputError as error:
        try:
            problem = parse_problem(text, source)
        except InputError:
            raise error from None
    return _of_problem(problem, source)


def _of_problem(problem: Problem, source: str) -> list[tuple[str, list[int]]]:
    found = dict.fromkeys(multisets(problem))
    if not found:
        raise InputError(f"{source}: no coefficients: no sum of the problem needs a base")
    return [(source, list(multiset)) for multiset in found]


def _of_lines(text: bytes, source: str) -> list[tuple[str, list[int]]]:
    """`#` starts a comment. A spreadsheet's first line `sep=;` is skipped."""
    found = []
    for number, line in enumerate(text.decode(errors="replace").split("\n"), 1):
        place = f"{source}:{number}"
        if number == 1 and re.fullmatch(r'"?sep=."?', line):
            continue
        try:
            numbers = parse_numbers(_COMMENT.sub("", line))
        except ValueError as error:
            raise InputError(f"{place}: {error}") from None
        if numbers and not any(numbers):
            raise InputError(f"{place}: no coefficients: every number on this line is zero")
        if numbers:
            found.append((place, numbers))
    if not found:
        raise InputError(f"{source}: no coefficients: write a list on each line")
    return found
