"""Causes for text that the reader cannot take. Only a run that fails imports this."""

import re

from optbase.opb.errors import InputError, place, quote

_NUMBER_LIKE = re.compile(rb"(?:[0-9.,/_']|[eE][+-]?[0-9]){1,50}")
_SNIFFED_BYTES = 1 << 16
_LP_SOLVE = re.compile(rb"(?m)^[ \t]*(?:/\*|(?:int|bin) +[A-Za-z_][^;<>=\n]*;)")
_FLATZINC = re.compile(
    rb"(?m)^[ \t]*(?:var +(?:bool|int|float|set|[-0-9{])[^;:\n]*:|array *\[[^]\n]*\] *of "
    rb"|predicate +\w+\(|solve +(?:satisfy|::))"
)


def not_integer(text: bytes, offset: int) -> str:
    match = _NUMBER_LIKE.match(text, offset)
    assert match
    return f"{quote(match[0])} is not a plain integer: scale it, and write digits only"


def stray(text: bytes, offset: int, code: int) -> str:
    """For a character that starts no token. Its code is -1 if the bytes are not UTF-8."""
    if code < 0:
        return f"the byte 0x{text[offset]:02X} is not UTF-8: save the file as UTF-8"
    character = chr(code)
    if character == "." and text[offset + 1 : offset + 2].isdigit():
        return not_integer(text, offset)
    if character in "#%/":
        return f'unexpected "{character}": a comment starts with "*"'
    if "!" <= character <= "~":
        return f'unexpected "{character}"'
    return f"unexpected character U+{code:04X}"


def other_format(source: str, text: bytes) -> InputError | None:
    """A better error for a file that failed to parse, if it shows the marks of another format."""
    if match := _FLATZINC.search(text, 0, _SNIFFED_BYTES):
        cause = "FlatZinc and MiniZinc are not supported: write the model as LP, MPS or OPB"
        return InputError(f"{place(source, text, match.start())}: {cause}", True)
    match = _LP_SOLVE.search(text, 0, _SNIFFED_BYTES)
    if not match:
        return None
    cause = "this looks like lp_solve's LP format: save it as MPS, or in CPLEX's LP format"
    return InputError(f"{place(source, text, match.start())}: {cause}")
