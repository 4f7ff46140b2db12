"""Decimal numbers, read exactly, and written so if their digits end."""

import re
from fractions import Fraction

from optbase.opb.errors import MAX_DECIMAL_DIGITS, MAX_DIGITS, quote
from optbase.opb.integers import format_integer, parse_integer

Number = int | Fraction

_SPARE_PLACES = 15
_DECIMAL = re.compile(rb"([+-]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eEdD]([+-]?[0-9]+))?")


def parse_decimal(word: bytes) -> Number:
    """Raises ValueError."""
    if len(word) < 20 and word.isdigit():
        return int(word)
    match = _DECIMAL.fullmatch(word)
    if not match:
        raise ValueError(f"expected a number, found {quote(word)}")
    sign, whole, part, exponent = match.groups(b"0")
    if len(word) > MAX_DIGITS or abs(parse_integer(exponent)) > MAX_DECIMAL_DIGITS:
        raise ValueError(f"{quote(word)} has too many digits")
    digits, power = parse_integer(sign + whole + part), int(exponent) - len(part)
    return digits * 10**power if power >= 0 else ratio(digits, 10**-power)


def simplest(number: Number) -> Number:
    return number.numerator if number.denominator == 1 else number


def ratio(numerator: int, denominator: int) -> Number:
    return numerator if denominator == 1 else simplest(Fraction(numerator, denominator))


def terminates(number: Number) -> bool:
    """Whether its decimal digits end."""
    return pow(10, number.denominator.bit_length(), number.denominator) == 0


def format_decimal(number: Number, scale: int = 1) -> str:
    """Digits that do not end are rounded, far enough out to tell multiples of 1/`scale` apart."""
    if number.denominator == 1:
        return format_integer(number.numerator)
    places = number.denominator.bit_length()
    if not terminates(number):
        places = len(format_integer(max(scale, number.denominator))) + _SPARE_PLACES
    whole, part = divmod(round(abs(number) * 10**places), 10**places)
    decimals = format_integer(part).zfill(places).rstrip("0")
    return f"{'-' * (number < 0)}{format_integer(whole)}.{decimals}"


def format_fraction(number: Number) -> str:
    """Exact: `0.25`, but `1/3`."""
    if terminates(number):
        return format_decimal(number)
    return f"{format_integer(number.numerator)}/{format_integer(number.denominator)}"


def steps(printed: Number, scale: int, origin: Number) -> Number:
    """`(printed - origin) * scale`: a whole number also if the printing had to round one."""
    exact = simplest((printed - origin) * scale)
    if exact.denominator == 1 or printed.denominator == 1:
        return exact
    meant = origin + Fraction(round(exact), scale)
    is_rounded = not terminates(meant) and abs(printed - meant) * 10**11 <= abs(meant)
    return round(exact) if is_rounded else exact
