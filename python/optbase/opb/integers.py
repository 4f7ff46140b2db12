"""Decimal integers of any length.

`int` and `str` refuse more than a few thousand digits, since their time is quadratic. Long
numbers are split in halves.
"""

_ALWAYS_ALLOWED_DIGITS = 640
_ALWAYS_ALLOWED = 10**_ALWAYS_ALLOWED_DIGITS


def parse_integer(digits: bytes) -> int:
    if len(digits) <= _ALWAYS_ALLOWED_DIGITS:
        return int(digits)
    if digits.startswith(b"-"):
        return -parse_integer(digits[1:])
    low = len(digits) // 2
    scale: int = 5**low
    return (parse_integer(digits[:-low]) * scale << low) + parse_integer(digits[-low:])


def format_integer(value: int, signed: bool = False) -> str:
    if abs(value) < _ALWAYS_ALLOWED:
        return f"{value:+}" if signed else str(value)
    low = value.bit_length() // 7
    head, tail = divmod(abs(value), 10**low)
    return format_integer(-head if value < 0 else head, signed) + format_integer(tail).zfill(low)
