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
from optbase.problem.store import Integers

_NARROW_DIGITS = 18
_PRINTED_DIGITS = 12  # at least, though up to two zeros at the end may have been left out
_DOUBLE_DIGITS = 17
_MOST_PLACES = 290  # within which doubles can guide the search
_DOUBLE_ERROR = 2.0**-51  # relative: what a few operations leave
# A random number is within e of a fraction with a denominator up to q about once in 1 / (q q e).
_CHANCE, _SMALL_CHANCE, _SMALL_DENOMINATOR = 1e-5, 1e-3, 100.0
_SHORT_CHANCE = 1e-6  # for fewer digits than a tool prints, which a person may have typed
_POWERS = [int("1" + "0" * zeros) for zeros in range(64)]


def _is_digit(byte: int) -> bool:
    return ord("0") <= byte <= ord("9")


def _power(exponent: int) -> int:
    power: int = _POWERS[exponent] if exponent < len(_POWERS) else _POWERS[1] ** exponent
    return power


def _is_simple(denominator: float, error: float) -> bool:
    """Whether a fraction of this denominator, within this error, is no coincidence."""
    chance = _SMALL_CHANCE if denominator <= _SMALL_DENOMINATOR else _CHANCE
    return denominator * denominator * error <= chance


def _real_power(exponent: int) -> float:
    """Those up to 10^22 are exact, and quicker to multiply out."""
    if exponent > 22:
        return 10.0**exponent
    power = 1.0
    for _ in range(exponent >> 2):
        power *= 1e4
    for _ in range(exponent & 3):
        power *= 10.0
    return power


class Numerals:
    """`read` leaves a numerator and a denominator in `parts`. They may have a common factor."""

    def __init__(self, text: bytes, source: str, snaps: bool) -> None:
        self.text, self.source, self.snaps = text, source, snaps
        if cython.compiled:
            self.at = text
        else:
            self.at = text + bytes(1)
        self.parts = Integers(bytes(16))
        self.snapped, self.example = 0, ""
        self.origin = 0.0  # see `width`

    def value(self, sign: int) -> Number:
        numerator: int = sign * self.parts.get(0)
        return numerator if self.parts.at[1] == 1 else ratio(numerator, self.parts.get(1))

    def width(self, start: int, value: Number, side: Number | None) -> Number:
        """The value that was read here, if it may be the width of a range from this side.

        That was found by subtracting doubles, and so has the error of the side.
        """
        if value.denominator < _POWERS[6] or not (side and -1e15 < side < 1e15):
            return value
        kept, self.parts, self.origin = self.parts, Integers(bytes(16)), abs(float(side))
        self.read(start + (self.at[start] in b"+-"), True)
        value, self.parts, self.origin = self.value(-1 if value < 0 else 1), kept, 0.0
        return value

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
        if count > _NARROW_DIGITS:
            self._read_long(start, last, end, count, places)
            return end
        zeros, unit = 0, 1
        while zeros < places and digits % 10 == 0:
            digits, zeros = digits // 10, zeros + 1
        if 0 <= places - zeros <= _NARROW_DIGITS:
            for _ in range(places - zeros):
                unit *= 10
            self.parts.at[0], self.parts.at[1] = digits, unit
        else:
            self._set(digits, places - zeros)
        if self.snaps and count - zeros >= _PRINTED_DIGITS - 2 and zeros < places < _MOST_PLACES:
            self._snap(start, end, digits / _real_power(places - zeros), count, places)
        return end

    def _read_long(self, start: int, last: int, end: int, count: int, places: int) -> int:
        self._set(int(self.text[start:last].replace(b".", b"")), places)
        numerator, denominator = self.parts.get(0), self.parts.get(1)
        if self.snaps and count - 16 < places < _MOST_PLACES and numerator % denominator:
            self._snap(start, end, numerator / denominator, count, places)
        return 0

    def _set(self, digits: int, places: int) -> int:
        self.parts.put(0, digits if places >= 0 else digits * _power(-places))
        return self.parts.put(1, _power(max(places, 0)))

    def _snap(self, start: int, end: int, number: float, count: int, places: int) -> int:
        """`count` digits are significant, and the last has this many places."""
        error = 0.5 / _real_power(places + max(_PRINTED_DIGITS - count, 0))
        if count <= _DOUBLE_DIGITS or self._is_double(places):
            error += (number + self.origin) * _DOUBLE_ERROR
        surplus = count - _PRINTED_DIGITS
        written = (self.parts.get(0), self.parts.get(1)) if surplus < 0 else None
        is_changed = self._take_fraction(number, error)
        if is_changed and written and self.parts.get(1) ** 2 * error > _SHORT_CHANCE:
            self.parts.put(0, written[0])
            return self.parts.put(1, written[1])
        if not is_changed and 0 < surplus <= places:
            is_changed = self._take_decimal(number, places - surplus, error)
        if is_changed and not self.snapped:
            self.example = f"{self.text[start:end].decode()} as {format_fraction(self.value(1))}"
        self.snapped += is_changed
        return 0

    def _is_double(self, places: int) -> bool:
        """Whether a double prints so. If none does, the long tail is meant."""
        written = self.value(1)
        return -1 <= 2 * (Fraction(float(written)) - written) * _power(places) <= 1

    def _take_fraction(self, number: float, error: float) -> bool:
        """A fraction so near and so simple is the last simple one of the continued fraction."""
        blur = max(error, number * _DOUBLE_ERROR)
        top, bottom, last_top, last_bottom, rest = 1.0, 0.0, 0.0, 1.0, number
        while rest < 1e15:
            whole = cython.cast(cython.longlong, rest)
            following = whole * bottom + last_bottom
            if not _is_simple(following, blur):
                break
            top, bottom, last_top, last_bottom = whole * top + last_top, following, top, bottom
            rest = 1.0 / max(rest - whole, 1e-16)
        if bottom == 0.0 or abs(top / bottom - number) > 3 * blur:
            return False
        return self._take(int(top), int(bottom), error)

    def _take_decimal(self, number: float, places: int, error: float) -> bool:
        """One of twelve digits, which another tool may have printed before."""
        unit = _real_power(places)
        digits = cython.cast(cython.longlong, number * unit + 0.5)
        if abs(digits / unit - number) > 3 * max(error, number * _DOUBLE_ERROR):
            return False
        if not self._take(digits, _power(places), error):
            return False
        self._take_fraction(digits / unit, 0.5 / unit)
        return True

    def _take(self, numerator: int, denominator: int, error: float) -> bool:
        """If it is another number, and within the error: doubles choose, and integers conclude."""
        gap = abs(numerator * self.parts.get(1) - self.parts.get(0) * denominator)
        if not gap or gap / (self.parts.get(1) * denominator) >= error:
            return False
        self.parts.put(0, numerator)
        self.parts.put(1, denominator)
        return True
