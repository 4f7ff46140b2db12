"""What a file holds, by its first lines. `optbase.outputs` asks this before it replaces one."""

from optbase.opb.errors import InputError
from optbase.opb.text import read_start

PROBLEM, EXPORT, CONVERSION, FORMULA = "problem", "export", "conversion", "formula"
SOLUTION, OTHER = "solution", "other"

FORMULA_MARK = "* written by optbase check --formula\n"

_SNIFFED_BYTES = 1 << 22
_SNIFFED_LINES = 20
_WITH_MODEL = (b"s SATISFIABLE", b"s OPTIMUM FOUND")
_MODEL_MARKS = (b"\nv ", b'"model": {')  # anywhere in the solver's whole output, or in its JSON
_WITHOUT_MODEL = (b"s UNSATISFIABLE", b"s UNKNOWN", b"s UNSUPPORTED")
_SUFFIX = r"(?i)\.(opb|wbo|wcnf|lp|mps)(\.(gz|bz2|xz|lzma))?$"
_OPB = (  # lines that tell even a file with an error in it
    rb"(?im)^[ \t]*(?:\*[ \t]*#variable[ \t]*="
    rb"|(?:min|max|soft)(?:imi[sz]e)?[ \t]*:[ \t]*(?:[-+;~\d]|$)"
    rb"|(?:[-+]\d+[ *]+~?[a-z_]\S*\s+){2}"
    rb"|[^*\n].*=[ \t]*[-+]?\d+[ \t]*;)"
)


def content_of(path: str) -> str:
    """One of the kinds above. The three after PROBLEM are problems that this package wrote."""
    try:
        text = read_start(path, _SNIFFED_BYTES)
    except OSError:
        return OTHER
    except InputError:  # an archive that we cannot look into, and so did not write
        return PROBLEM
    lines = text.split(b"\n", _SNIFFED_LINES)[:_SNIFFED_LINES]
    if any([line in _WITH_MODEL for line in lines]):
        return SOLUTION
    if lines[0] in _WITHOUT_MODEL or lines[0].startswith(b"pseudo-Boolean proof"):
        return OTHER
    is_named = lines[0].startswith(b"c") and _is_first_name(lines[0])
    if (is_named or lines[0].startswith(b"p cnf 0 0")) and b"\nh " not in text:
        return EXPORT
    if any(map(_is_first_name, lines[:5])):
        return CONVERSION
    if FORMULA_MARK.encode().strip() in lines[:2]:
        return FORMULA
    if _is_problem(text, lines, path):
        return PROBLEM
    return SOLUTION if any([mark in text for mark in _MODEL_MARKS]) else OTHER


def _is_first_name(line: bytes) -> bool:
    """Our comment `var 1 NAME`, and not a person's `var 1 is the first queen`."""
    start, _, name = line.partition(b" var 1 ")
    return start in (b"c", b"*", b"\\") and (len(name.split()) == 1 or name.startswith(b'"'))


def _is_problem(text: bytes, lines: list[bytes], path: str) -> bool:
    """As for the reader, the name counts only where the text does not tell."""
    import re

    from optbase.opb.formats import format_of
    from optbase.opb.reader import parse_statements

    if format_of(text, "") or re.search(_OPB, b"\n".join([line[:4096] for line in lines])):
        return True
    if re.search(_SUFFIX, path):
        return not re.search(rb"(?m)^s [A-Z ]+$", text)
    try:
        statements = parse_statements(text, path)
    except InputError:  # the start of a long problem may end anywhere
        return bool(re.search(rb"(?m)[<>]= ?[-+]?\d+ ?;$|^[-\d ]+ 0\n[-\d ]+ 0$", text))
    return len(statements) > 0 or statements.has_objective
