"""Decimal numbers, read and written exactly."""

import re
from fractions import Fraction

from optbase.opb.errors import MAX_DECIMAL_DIGITS, quote
from optbase.opb.integers import format_integer

Number = int | Fraction

UNSIGNED = rb"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_DECIMAL = re.compile(rb"([+-]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eEdD]([+-]?[0-9]+))?")


class TooLongError(ValueError):
    pass


def parse_decimal(word: bytes) -> Number:
    """Raises ValueError."""
    if len(word) < 20 and word.isdigit():
        return int(word)
    match = _DECIMAL.fullmatch(word)
    if not match:
        raise ValueError(f"expected a number, found {quote(word)}")
    sign, whole, part, exponent = match.groups(b"0")
    if len(word) > MAX_DECIMAL_DIGITS or abs(int(exponent)) > MAX_DECIMAL_DIGITS:
        raise TooLongError(f"{quote(word)} passes the limit of {MAX_DECIMAL_DIGITS} digits")
    digits, power = int(sign + whole + part), int(exponent) - len(part)
    return digits * 10**power if power >= 0 else simplest(Fraction(digits, 10**-power))


def simplest(number: Number) -> Number:
    return number.numerator if number.denominator == 1 else number


def format_decimal(number: Number) -> str:
    """Of a number whose denominator divides a power of ten."""
    places = number.denominator.bit_length()
    whole, part = divmod(abs(number.numerator) * 10**places // number.denominator, 10**places)
    decimals = format_integer(part).zfill(places).rstrip("0")
    return "-" * (number < 0) + format_integer(whole) + "." * bool(decimals) + decimals
