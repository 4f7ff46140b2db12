"""Which format a text has, if it is not OPB. Only a run that meets such a text imports this."""

import gc
import re
from io import BytesIO

from optbase.problem.statements import Statements

_SNIFFED_BYTES = 1 << 22
_SUFFIX = re.compile(r"\.(cnf|dimacs|wcnf|lp|mps)(?:\.(?:gz|bz2|xz|lzma))?$", re.IGNORECASE)
_MARKS = (  # what starts a comment, and the first other line
    ("cnf", b"c", rb"p\s+w?cnf\b"),
    ("wcnf", b"c", rb"(?:h|[0-9]+)(?:\s+-?[0-9]+)*\s+0\s*$"),
    ("lp", b"\\", rb"(?i)(?:min|max)(?:imi[sz]e|imum)?(?:\s*$|\s+[^\s:])"),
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


def parse_as(name: str, text: bytes, source: str) -> Statements:
    """Raises InputError."""
    text = text.replace("\N{NO-BREAK SPACE}".encode(), b" ")
    if name.endswith("cnf"):
        from optbase.opb.dimacs import parse_clauses

        return parse_clauses(text, source, name == "wcnf")
    from optbase.opb.digits import statements_of_program
    from optbase.opb.lp import parse_lp
    from optbase.opb.mps import parse_mps

    was_collecting = gc.isenabled()
    gc.disable()  # it would scan every row and column many times over, and find no garbage
    try:
        return statements_of_program((parse_lp if name == "lp" else parse_mps)(text, source))
    finally:
        if was_collecting:
            gc.enable()
