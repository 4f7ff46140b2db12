"""The one error of this package, and the limits past which input is refused."""

MAX_DIGITS = 100_000
MAX_DECIMAL_DIGITS = 1000  # in LP and MPS, for the exponent too
MAX_NAME_BYTES = 10_000
MAX_TEXT_GIB = 8

_QUOTED_BYTES = 40
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))


class InputError(ValueError):
    """Input that cannot be read. The message is `file:line:column: cause`.

    `unsupported` tells input that may be valid, but passes a limit or is not handled.
    """

    def __init__(self, message: str, unsupported: bool = False) -> None:
        super().__init__(message)
        self.unsupported = unsupported


def place(source: str, text: bytes, offset: int) -> str:
    """`file:line:column` of a byte of `text`. Columns count characters, from 1."""
    line = text.count(b"\n", 0, offset) + 1
    before = text[text.rfind(b"\n", 0, offset) + 1 : offset]
    return f"{source}:{line}:{len(before.translate(None, _CONTINUATION_BYTES)) + 1}"


def quote(text: bytes) -> str:
    """UTF-8 text as a message shows it: in quotes, and cut short if long."""
    shown = text[:_QUOTED_BYTES].decode(errors="ignore")
    return f'"{shown}..."' if len(text) > _QUOTED_BYTES else f'"{shown}"'
