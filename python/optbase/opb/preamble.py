"""What a file's first lines tell: the header's counts, or that it is in another format.

Mirrors patches/src/reader/preamble.cpp.
"""

import re
from typing import NamedTuple

from optbase.opb.errors import MAX_VARIABLES, InputError
from optbase.opb.scanner import Scanner

_HEADER = re.compile(
    rb"^[ \t]*\*[ \t]*#variable[ \t]*=[ \t]*([0-9]*)(?:[ \t]*#constraint[ \t]*=[ \t]*([0-9]*))?",
    re.IGNORECASE | re.MULTILINE,
)
_LARGEST_COUNT = 10**18
_SNIFFED_BYTES = 1 << 16
_OTHER_FORMATS = re.compile(
    rb"^[ \t]*(?:(?P<DIMACS>p w?cnf )"
    rb"|(?P<LP>\\|/\*|(?:m(?:in|ax)imi[sz]e|subject to)[ \t]*$)"
    rb"|(?P<MPS>rows[ \t]*$))",
    re.IGNORECASE | re.MULTILINE,
)


class Header(NamedTuple):
    variables: int = 0
    constraints: int = 0


def read_header(scanner: Scanner) -> Header:
    """The counts in the comments before the scanner's token, which is the file's first."""
    match = _HEADER.search(scanner.text, 0, scanner.start)
    if not match:
        return Header()
    if not match[1]:
        raise scanner.error(match.start(1), 'expected a count after "#variable="')
    header = Header(_count(match[1]), _count(match[2] or b""))
    if header.variables > MAX_VARIABLES:
        raise too_many_variables(scanner, match.start(1))
    return header


def too_many_variables(scanner: Scanner, offset: int) -> InputError:
    cause = f"there are more variables than the limit of {MAX_VARIABLES}"
    return scanner.error(offset, cause, unsupported=True)


def other_format(scanner: Scanner) -> InputError | None:
    """A better error for a file that failed to parse, if it shows the marks of another format."""
    match = _OTHER_FORMATS.search(scanner.text, 0, _SNIFFED_BYTES)
    if not match:
        return None
    cause = f"this looks like the {match.lastgroup} format: convert it to OPB"
    return scanner.error(match.start(), cause)


def _count(digits: bytes) -> int:
    return min(int(digits.lstrip(b"0")[:19] or b"0"), _LARGEST_COUNT)
