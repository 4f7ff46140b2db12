"""Decimal integers of any length: `int` and `str` refuse more than a few thousand digits."""

_ALWAYS_ALLOWED_DIGITS = 640


def parse_integer(digits: bytes) -> int:
    if len(digits) <= _ALWAYS_ALLOWED_DIGITS:
        return int(digits)
    from decimal import Decimal

    return int(Decimal(digits.decode()))


def format_integer(value: int, signed: bool = False) -> str:
    try:
        return f"{value:+}" if signed else str(value)
    except ValueError:
        from decimal import Decimal

        return format(Decimal(value), "+f" if signed else "f")
