# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The numbers of an LP or MPS text, and the fractions behind those that were doubles.

A modelling tool prints 1/3 as 0.333333333333, and three of those are less than 1. Snapping
undoes the printing where chance is a poor explanation (docs/formats.md).
"""

from fractions import Fraction

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.opb.decimals import Number, format_fraction, ratio
from optbase.opb.errors import MAX_DECIMAL_DIGITS, InputError, place, quote

_NARROW_DIGITS = 18
_PRINTED_DIGITS = 12  # at least, though up to two zeros at the end may have been left out
_DOUBLE_DIGITS = 17
_DOUBLE_ERROR = 2.0**-51  # relative: what a few operations leave
# A random number is within e of a fraction with a denominator up to q about once in 1 / (q q e).
_CHANCE, _SMALL_CHANCE, _SMALL_DENOMINATOR = 1e-5, 1e-3, 100.0
_POWERS = [int("1" + "0" * zeros) for zeros in range(64)]


def _is_digit(byte: int) -> bool:
    return ord("0") <= byte <= ord("9")


def _power(exponent: int) -> int:
    power: int = _POWERS[exponent] if exponent < len(_POWERS) else _POWERS[1] ** exponent
    return power


class Numerals:
    """`read` leaves a `numerator` and a `denominator`, which may have a common factor."""

    def __init__(self, text: bytes, source: str, snaps: bool) -> None:
        self.text, self.source, self.snaps = text, source, snaps
        if cython.compiled:
            self.at = text
        else:
            self.at = text + bytes(1)
        self.numerator, self.denominator = 0, 1
        self.snapped, self.example = 0, ""
        self.origin = 0.0

    def value(self, sign: int) -> Number:
        if self.denominator == 1:
            return sign * self.numerator
        return ratio(sign * self.numerator, self.denominator)

    def measure_from(self, side: Number | None) -> int:
        """A range's width was subtracted in doubles, and so has the error of the row's sides."""
        self.origin = min(abs(side or 0), 1e15)
        return 0

    def comment(self) -> str | None:
        if not self.snapped:
            return None
        more = f", and {self.snapped - 1} more likewise" if self.snapped > 1 else ""
        return f"read {self.example}{more}: --decimals=exact keeps every digit"

    def read(self, start: int, is_fortran: bool) -> int:
        """The end of the unsigned number here, or `start`. Fortran has `D` for an exponent too."""
        at, end, digits, count, places, has_point = self.at, start, 0, 0, 0, False
        while _is_digit(at[end]) or (at[end] == ord(".") and not has_point):
            if at[end] == ord("."):
                has_point = True
            else:
                count += count > 0 or at[end] != ord("0")
                places += has_point
                if count <= _NARROW_DIGITS:
                    digits = 10 * digits + at[end] - ord("0")
            end += 1
        if end == start + has_point:
            return start
        last, exponent = end, 0
        if at[end] in b"eE" or (is_fortran and at[end] in b"dD"):
            first = end + 1 + (at[end + 1] in b"+-")
            end = first if _is_digit(at[first]) else end
            while _is_digit(at[end]):
                exponent = min(10 * exponent + at[end] - ord("0"), MAX_DECIMAL_DIGITS + 1)
                end += 1
            places += exponent if at[last + 1] == ord("-") else -exponent
        if end - start > MAX_DECIMAL_DIGITS or exponent > MAX_DECIMAL_DIGITS:
            cause = f"{quote(self.text[start:end])} passes the limit of {MAX_DECIMAL_DIGITS} digits"
            raise InputError(f"{place(self.source, self.text, start)}: {cause}", True)
        zeros = 0
        if count > _NARROW_DIGITS:
            self.numerator = int(self.text[start:last].replace(b".", b""))
        else:
            while zeros < places and digits % 10 == 0:
                digits, zeros = digits // 10, zeros + 1
            self.numerator = digits
        self.denominator = _power(max(places - zeros, 0))
        if places < 0:
            self.numerator *= _power(-places)
        elif self.snaps and count - zeros >= _PRINTED_DIGITS - 2 and places > zeros:
            self._snap(start, end, count, places)
        return end

    def _snap(self, start: int, end: int, count: int, places: int) -> int:
        """`count` digits are significant, and the last has this many places."""
        numerator, denominator = self.numerator, self.denominator
        if numerator % denominator == 0 or not -290 < count - places < 16:
            return 0
        written = numerator * (_power(places) // denominator)
        number = numerator / denominator
        error = 0.5 * 10.0 ** -(places + max(_PRINTED_DIGITS - count, 0))
        if count <= _DOUBLE_DIGITS or round(Fraction(number) * _power(places)) == written:
            error += (number + self.origin) * _DOUBLE_ERROR
        if not self._take_fraction(number, error) and count > _PRINTED_DIGITS:
            self._take_decimal(written, count - _PRINTED_DIGITS, places, error)
        if self.numerator * denominator != numerator * self.denominator:
            if not self.snapped:
                word = self.text[start:end].decode()
                self.example = f"{word} as {format_fraction(self.value(1))}"
            self.snapped += 1
        return 0

    def _take_fraction(self, number: float, error: float) -> bool:
        """A fraction so near and so simple is the last simple one of the continued fraction."""
        blur = max(error, number * _DOUBLE_ERROR)
        top, bottom, last_top, last_bottom, rest = 1.0, 0.0, 0.0, 1.0, number
        while rest < 1e15:
            whole = cython.cast(cython.longlong, rest)
            following = whole * bottom + last_bottom
            chance = _SMALL_CHANCE if following <= _SMALL_DENOMINATOR else _CHANCE
            if following * following * blur > chance:
                break
            top, bottom, last_top, last_bottom = whole * top + last_top, following, top, bottom
            rest = 1.0 / max(rest - whole, 1e-15)
        if bottom == 0.0 or abs(top / bottom - number) > 2 * blur:
            return False
        numerator, denominator = int(top), int(bottom)
        gap = abs(numerator * self.denominator - self.numerator * denominator)
        if gap and gap / (self.denominator * denominator) >= error:
            return False
        self.numerator, self.denominator = numerator, denominator
        return True

    def _take_decimal(self, written: int, surplus: int, places: int, error: float) -> int:
        """One of twelve digits, which another tool may have printed before."""
        unit = _power(surplus)
        shorter = (written + unit // 2) // unit
        gap = abs(shorter * unit - written)
        if gap and surplus <= places and gap / _power(places) < error:
            self.numerator, self.denominator = shorter, _power(places - surplus)
            self._take_fraction(shorter / self.denominator, 0.5 * 10.0 ** (surplus - places))
        return 0
