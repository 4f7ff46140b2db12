"""The words of LP that may be keywords or names. Tools let a variable be called `end` or `2b`."""

import re

from optbase.problem import poll

MINIMISE, MAXIMISE, ROWS, GENERAL_ROWS = "minimise", "maximise", "rows", "general_rows"
BOUNDS, GENERALS, INTEGERS, BINARIES, END = "bounds", "generals", "integers", "binaries", "end"
LISTS = (GENERALS, INTEGERS, BINARIES)
UNSUPPORTED = {
    "sos": "special ordered sets (SOS)",
    "semis": "semi-continuous variables",
    "partials": "partial integers",
    "pieces": "piecewise linear objectives",
    "scenario": "scenarios",
}

_SPELLINGS = {
    MINIMISE: r"min(?:imi[sz]e|imum)?(?: multi-objectives?)?",
    MAXIMISE: r"max(?:imi[sz]e|imum)?(?: multi-objectives?)?",
    ROWS: r"subject(?: )?to|such(?: )?that|s\.t\.?|st\.?|(?:user|model) cuts|delayed rows"
    r"|lazy constraints(?: -?[0-9](?=[ \t]*\n))?",
    GENERAL_ROWS: r"general constraints?|gencons",
    BOUNDS: r"bounds?",
    GENERALS: r"generals?|gens?",
    INTEGERS: r"integers?|ints?",
    BINARIES: r"binary|binaries|bins?",
    "sos": r"sos[12]?",
    "semis": r"semi(?:-| )(?:continuous|integers?)|semis?|s\.[ci]\.",
    "partials": r"partial integers?|p\.i\.",
    "pieces": r"pwl(?:obj)?",
    "scenario": r"scenario",
    END: r"end",
}
_ANY = "|".join(f"(?P<{kind}>{words})" for kind, words in _SPELLINGS.items())
_KEYWORD = re.compile(rb"(?i)(?:%b)(?![^\s\\:])" % re.sub(r" (?!\\)", "[ \t]+", _ANY).encode())
_NEXT = re.compile(
    rb"(?i)[ \t]*(?:(?P<colon>:[ \t]*(?=[\n\\]))|(?P<label>:)|(?P<relation>[<>=])|(?P<sign>[+-])"
    rb"|(?P<free>free(?!\S)))?"
)
_SURE_ROWS = re.compile(rb"(?i)(?:subject[ \t]+to|such[ \t]+that|s\.t\.)\s")
_NOTHING = re.compile(rb"(?:\s*\\.*)*\s*")
_LIST = re.compile(rb"(?im)^[ \t]*(?:generals?|gens?|integers?|ints?|binary|binaries|bins?)\s")
_ODD_NAME = re.compile(
    rb"(?i)(?![0-9.]+(?:e[+-]?[0-9]+)?$)(?=.*[a-z_])(?:[0-9.]|[^+\-]+[-+*^])[^<>=:]*"
)
_CHUNK_BYTES = 1 << 18
_LISTED_WORD = re.compile(rb"\\.*|([^\s\\]+)")


def keyword(text: bytes, start: int, section: str, is_column: bool) -> tuple[str, int]:
    """The section that starts here, or "", and where its keyword ends. `section` is the open one.

    In a list of variables, `is_listed` has the last word on the name of a column.
    """
    match = _KEYWORD.match(text, start)
    if not match:
        return "", start
    kind, following = match.lastgroup or "", _NEXT.match(text, match.end())
    assert following
    after, is_one_word = following.lastgroup, len(match[0].split()) == 1
    if after in ("colon", "label"):
        starts_rows = kind == ROWS and section in (MINIMISE, MAXIMISE)
        is_sure = not section or starts_rows or not is_one_word
        is_keyword = is_sure or (after == "colon" and kind in (BOUNDS, *LISTS))
        return kind * is_keyword, following.end()
    if section and after == "sign":
        is_new = kind != section or not is_one_word
        return kind * (kind in (ROWS, BOUNDS) and is_new and not is_column), match.end()
    may_be_term = is_one_word and section in (MINIMISE, MAXIMISE)
    if may_be_term and _SURE_ROWS.match(text, rest_start(text, match.end())):
        return "", match.end()  # the objective's last variable
    is_name = after == "relation" or (after == "free" and section == BOUNDS)
    return kind * (not is_name), match.end()


def is_listed(text: bytes, start: int, end: int, first: int) -> bool | None:
    """Whether a keyword in a list is the column of that name, by the layout. None if it may be.

    `first` is the offset of the file's first keyword, which shows how keywords are written.
    """
    if text[start:end].lower() == b"end":
        return rest_start(text, end) < len(text)
    margin, line = first - text.rfind(b"\n", 0, first) - 1, text.rfind(b"\n", 0, start) + 1
    if start - line > margin:
        return True
    neighbours = text.rfind(b"\n", 0, line - 1) + 1, text.find(b"\n", end) + 1
    if any(text[each : each + margin + 1].strip(b" \t") == b"" for each in neighbours):
        return False
    return (text[first : first + 1].isupper() and text[start:end].islower()) or None


def is_misspelt(word: bytes) -> bool:
    """Whether it is nearly the keyword of a section that may follow a list."""
    if not 5 <= len(word) <= 16 or word[0] not in b"bBgGiIsS":
        return False
    from difflib import get_close_matches

    keywords = ("bounds", "binaries", "binary", "generals", "integers", "semicontinuous")
    return bool(get_close_matches(word.decode().lower(), keywords, cutoff=0.8))


def rest_start(text: bytes, start: int) -> int:
    """The offset of what follows any blanks and comments."""
    match = _NOTHING.match(text, start)
    assert match
    return match.end()


def odd_names(text: bytes) -> set[bytes]:
    """The listed variables that read as a sum or a term, such as `a-b` and `2b`."""
    found, first = set[bytes](), None
    for start in range(0, len(text), _CHUNK_BYTES):
        poll()
        first = first or _LIST.search(text, start, start + _CHUNK_BYTES + 100)
    for count, match in enumerate(_LISTED_WORD.finditer(text, first.end()) if first else ()):
        if not count & 0xFFF:
            poll()
        if match[1] and _ODD_NAME.fullmatch(match[1]) and not _KEYWORD.match(match[1]):
            found.add(match[1])
    return found
