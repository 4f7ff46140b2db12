"""Which format a text has, if it is not OPB. Only a run that meets such a text imports this."""

import codecs
import re
from io import BytesIO

from optbase.opb.errors import InputError
from optbase.problem import poll
from optbase.problem.statements import Statements

_SNIFFED_BYTES = 1 << 22
_CHUNK_BYTES = 1 << 18
_TYPESET = {
    **dict.fromkeys([0xA0, 0x202F, 0x3000, 0xFEFF, *range(0x2000, 0x200C)], " "),
    **{ord("≤"): "<", ord("≥"): ">", ord("\N{MINUS SIGN}"): "-"},
}
_LATIN_1 = {0xDC00 + byte: _TYPESET.get(byte, chr(byte)) for byte in range(0x80, 0x100)}
_TO_MEND = re.compile("[" + "".join(map(chr, _TYPESET | _LATIN_1)) + "]")
_SUFFIX = re.compile(r"\.(cnf|dimacs|wcnf|lp|mps)(?:\.(?:gz|bz2|xz|lzma))?$", re.IGNORECASE)
_MARKS = (  # what starts a comment, and the first other line
    ("cnf", b"c", rb"p\s+w?cnf\b"),
    ("wcnf", b"c", rb"(?:h|[0-9]+)(?:\s+-?[0-9]+)*\s+0\s*$"),
    ("lp", b"\\", rb"(?i)(?:min|max)(?:imi[sz]e|imum)?(?:\s*$|\s+[^\s:]|\s*\\)|subject\s+to\b"),
    ("mps", b"*", rb"(?i)(?:NAME|OBJSENSE)(?:\s|$)|ROWS\s*$"),
)


def format_of(text: bytes, source: str) -> str | None:
    """By its content, or else by its name. None if neither tells."""
    suffix = _SUFFIX.search(source)
    named = suffix[1].lower().replace("dimacs", "cnf") if suffix else None
    start = text[:_SNIFFED_BYTES]
    for name, comment, mark in _MARKS:
        lines = map(bytes.strip, BytesIO(start))
        first = next((line for line in lines if line and not line.startswith(comment)), b"")
        if re.match(mark, first) and not first.endswith(b";") and (name, named) != ("wcnf", "cnf"):
            return name
    return named if start.strip() else None


def parse_as(name: str, text: bytes, source: str, snaps: bool) -> Statements:
    """Raises InputError."""
    if name.endswith("cnf"):
        from optbase.opb.dimacs import parse_clauses

        text = text.replace("\N{NO-BREAK SPACE}".encode(), b" ")
        return parse_clauses(text, source, name == "wcnf")
    from optbase.opb.expansion import statements_of_program

    if name == "lp":
        from optbase.opb.lp import parse_lp as parse
    else:
        from optbase.opb.mps import parse_mps as parse
    try:
        program = parse(text if text.isascii() else _plain(text), source, snaps)
    except InputError as error:
        from optbase.opb.diagnosis import other_format

        raise other_format(source, text) or error from None
    return statements_of_program(program)


def _plain(text: bytes) -> bytes:
    """With plain blanks and signs. A byte that is not UTF-8 is Latin-1, which CPLEX writes."""
    plain, table = BytesIO(), _TYPESET | _LATIN_1
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    for start in range(0, len(text), _CHUNK_BYTES):
        poll()
        end = start + _CHUNK_BYTES
        chunk = decoder.decode(text[start:end], end >= len(text))
        plain.write(_TO_MEND.sub(lambda match: table[ord(match[0])], chunk).encode())
    return plain.getvalue()
