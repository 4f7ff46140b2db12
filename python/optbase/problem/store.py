# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False
"""The one store of constraints, and the growing arrays that it is made of.

Compiled, an array's `at` is a pointer, which growth may move. Otherwise it is a memoryview, which
checks every index and stored value.
"""

from _operator import index

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import NARROW, NONE, PRODUCT, WIDE, poll

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

Row = tuple[list[int], list[int], int | None, int | None]
"""Literals, coefficients, lower bound and upper bound. Both are inclusive; None is no bound."""

_LEAST, _GREATEST = 1 - NARROW, NARROW - 1


class Array:
    """`size` entries of `width` bytes. `reserve(room)` extends `at` to `room`, with zeros."""

    def __init__(self, width: int, data: bytes) -> None:
        self.width = width
        self.buffer = bytearray(data)
        self.size = self.room = len(self.buffer) // width

    def __reduce__(self) -> "Any":
        return type(self), (self.contents(),)

    def _grow(self, room: int) -> int:
        if room > self.room:
            # Steps are small, since a bytearray keeps spare room itself, and leaves it untouched.
            more = max(room - self.room, min(self.room + 16, 8192))
            if more >> 18:  # Never for one more entry, so a constraint is not left half added.
                poll()
            if cython.compiled:
                self.buffer += bytes(more * self.width)
            else:
                self.buffer = self.buffer + bytes(more * self.width)
            self.room += more
        return 0

    def contents(self) -> bytes:
        """A copy of the entries, as bytes in native order."""
        return bytes(memoryview(self.buffer)[: self.size * self.width])


class Text(Array):
    def __init__(self, data: bytes = b"") -> None:
        Array.__init__(self, 1, data)
        self.reserve(0)

    def reserve(self, room: int) -> int:
        self._grow(room)
        if cython.compiled:
            self.at: Any = cython.cast(cython.p_uchar, self.buffer)
        else:
            self.at = memoryview(self.buffer)
        return 0

    def push(self, byte: int) -> int:
        if self.size == self.room:
            self.reserve(self.size + 1)
        self.at[self.size] = byte
        self.size += 1
        return 0

    def write(self, word: bytes) -> int:
        for byte in word:
            self.push(byte)
        return 0

    def write_digits(self, number: int) -> int:
        """Of a narrow number that is not negative."""
        self.reserve(self.size + 20)
        end, rest = self.size + 1, number // 10
        while rest:
            end, rest = end + 1, rest // 10
        for place in range(end - 1, self.size - 1, -1):
            self.at[place] = ord("0") + number % 10
            number //= 10
        self.size = end
        return 0


class Ints(Array):
    """32-bit integers."""

    def __init__(self, data: bytes = b"") -> None:
        Array.__init__(self, 4, data)
        self.reserve(0)

    def __getitem__(self, place: int) -> int:
        value: int = self.at[range(self.size)[place]]
        return value

    def __iter__(self) -> "Iterator[int]":
        return iter(memoryview(self.contents()).cast("i"))

    def reserve(self, room: int) -> int:
        self._grow(room)
        if cython.compiled:
            self.at: Any = cython.cast(cython.p_int, cython.cast(cython.p_char, self.buffer))
        else:
            self.at = memoryview(self.buffer).cast("i")
        return 0

    def push(self, value: int) -> int:
        if self.size == self.room:
            self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1
        return 0


class Reals(Array):
    def __init__(self, data: bytes = b"") -> None:
        Array.__init__(self, 8, data)
        self.reserve(0)

    def reserve(self, room: int) -> int:
        self._grow(room)
        if cython.compiled:
            self.at: Any = cython.cast(cython.p_double, cython.cast(cython.p_char, self.buffer))
        else:
            self.at = memoryview(self.buffer).cast("d")
        return 0


class Integers(Array):
    """Integers of any size, or None. `at` has 64 bits for each: a narrow one, WIDE or NONE."""

    def __init__(self, data: bytes = b"", wide: "Any" = ()) -> None:
        Array.__init__(self, 8, data)
        self.reserve(0)
        self.wide: dict[int, int] = dict(wide)

    def __reduce__(self) -> "Any":
        return Integers, (self.contents(), self.wide)

    def reserve(self, room: int) -> int:
        self._grow(room)
        if cython.compiled:
            self.at: Any = cython.cast(cython.p_longlong, cython.cast(cython.p_char, self.buffer))
        else:
            self.at = memoryview(self.buffer).cast("q")
        return 0

    def get(self, place: int) -> "Any":
        if self.at[place] == WIDE:
            poll()
            return self.wide[place]
        if self.at[place] == NONE:
            return None
        return self.at[place]

    def put(self, place: int, value: "int | None") -> int:
        if value is None:
            self.at[place] = NONE
        elif _LEAST <= value <= _GREATEST:
            self.at[place] = value
        else:
            self.wide[place] = value
            self.at[place] = WIDE
        return 0

    def push(self, entry: int) -> int:
        """Add an entry of `at`."""
        if self.size == self.room:
            self.reserve(self.size + 1)
        self.at[self.size] = entry
        self.size += 1
        return 0

    def append(self, value: "int | None") -> int:
        self.push(0)
        return self.put(self.size - 1, value)

    def total(self, start: int, end: int, sign: int) -> int:
        """The sum of the entries in this range that have this sign."""
        word = 0
        spilled: int = 0
        for place in range(start, end):
            entry = self.at[place]
            if entry == WIDE:
                if self.get(place) * sign > 0:
                    spilled += self.get(place)
            elif entry * sign > 0:
                word += entry
                if word * sign >= NARROW:
                    spilled, word = spilled + word, 0
        return spilled + word if spilled else word

    def gcd(self, start: int, end: int) -> int:
        divisor = 0
        for place in range(start, end):
            rest = self.at[place]
            if rest == WIDE:
                from math import gcd

                wide = 0
                for each in range(start, end):
                    wide = gcd(wide, self.get(each))
                return wide
            rest = abs(rest)
            while rest:
                divisor, rest = rest, divisor % rest
            if divisor == 1:
                break
        return divisor


class Store:
    """Linear constraints, each with its index as its id.

    Constraint i has the terms from `starts.at[i]` to `starts.at[i + 1]`. Compiled code may read
    the arrays of any store, but write only to those of one that it made.
    """

    def __init__(self) -> None:
        self.starts, self.lower, self.upper = Integers(bytes(8)), Integers(), Integers()
        self.literals, self.coefficients = Ints(), Integers()
        self.shared = False

    def __len__(self) -> int:
        return self.starts.size - 1

    @property
    def terms(self) -> int:
        count: int = self.starts.at[self.starts.size - 1]
        return count

    def row(self, row: int) -> Row:
        if not 0 <= row < self.starts.size - 1:
            raise IndexError(f"there is no constraint {row}")
        start, end = self.starts.at[row], self.starts.at[row + 1]
        literals, coefficients = [], []
        for term in range(start, end):
            if term & 0xFFFF == 0xFFFF:
                poll()
            literals.append(self.literals.at[term])
            coefficients.append(self.coefficients.get(term))
        return literals, coefficients, self.lower.get(row), self.upper.get(row)

    def append(
        self,
        literals: "Iterable[int]",
        coefficients: "Iterable[int]",
        lower: "int | None",
        upper: "int | None",
    ) -> int:
        """Add a constraint, and return its id."""
        self.open([checked(literal, PRODUCT - 1) for literal in literals], list(coefficients))
        return self.close(
            None if lower is None else index(lower), None if upper is None else index(upper)
        )

    def open(self, literals: "list[int]", coefficients: "list[int]") -> int:
        """Start a constraint with these terms, in the place of one that was never closed."""
        if len(coefficients) != len(literals):
            raise ValueError(f"{len(literals)} literals have {len(coefficients)} coefficients")
        self.own()
        self.literals.size = self.coefficients.size = self.starts.at[self.starts.size - 1]
        for term in range(len(literals)):
            self.literals.push(literals[term])
            self.coefficients.append(index(coefficients[term]))
            if term & 0xFFFF == 0xFFFF:
                poll()
        return 0

    def push_term(self, source: "Store", term: int, sign: int) -> int:
        """Add a term of another store to the open constraint, with its literal times `sign`."""
        self.literals.push(sign * source.literals.at[term])
        if source.coefficients.at[term] == WIDE:
            return self.coefficients.append(source.coefficients.get(term))
        return self.coefficients.push(source.coefficients.at[term])

    def close(self, lower: "int | None", upper: "int | None") -> int:
        """Make a constraint of the terms since the last one, and return its id."""
        row = self.lower.size = self.upper.size = self.starts.size - 1
        self.lower.append(lower)
        self.upper.append(upper)
        self.starts.push(self.literals.size)
        self.pace(row)
        return row

    def push_row(self, source: "Store", row: int) -> int:
        for term in range(source.starts.at[row], source.starts.at[row + 1]):
            self.push_term(source, term, 1)
        return self.close(source.lower.get(row), source.upper.get(row))

    def copy(self) -> "Store":
        """An equal store. The two share their arrays until one of them grows."""
        other = Store()
        other.starts, other.lower, other.upper = self.starts, self.lower, self.upper
        other.literals, other.coefficients = self.literals, self.coefficients
        other.shared = self.shared = True
        return other

    def own(self) -> int:
        """Stop sharing the arrays."""
        if self.shared:
            self.starts, self.lower = _copied(self.starts), _copied(self.lower)
            self.upper, self.literals = _copied(self.upper), _copied(self.literals)
            self.coefficients = _copied(self.coefficients)
            self.shared = False
        return 0

    def pace(self, row: int) -> int:
        """A loop over the constraints calls this for each, and so polls every 65,536 entries."""
        if (self.starts.at[row] + row) >> 16 != (self.starts.at[row + 1] + row + 1) >> 16:
            poll()
        return 0

    def is_plain(self, row: int, seen: Ints) -> bool:
        """Whether it has no zero, no product and no variable twice. `seen` serves one loop."""
        self.pace(row)
        for term in range(self.starts.at[row], self.starts.at[row + 1]):
            variable = abs(self.literals.at[term])
            if variable >= PRODUCT or self.coefficients.at[term] == 0:
                return False
            if variable >= seen.room:
                seen.reserve(variable + 1)
            if seen.at[variable] == row + 1:
                return False
            seen.at[variable] = row + 1
        return True

    def is_clause(self, row: int) -> bool:
        """Whether it is a clause in normal form: coefficients of 1, and at least 1."""
        self.pace(row)
        if self.lower.at[row] != 1 or self.upper.at[row] != NONE:
            return False
        for term in range(self.starts.at[row], self.starts.at[row + 1]):
            if self.coefficients.at[term] != 1:
                return False
        return True

    def clauses(self) -> bytes:
        """The clauses in normal form, as native 32-bit integers with a 0 after each clause."""
        found = Ints()
        for row in range(self.starts.size - 1):
            if self.is_clause(row):
                for term in range(self.starts.at[row], self.starts.at[row + 1]):
                    found.push(self.literals.at[term])
                found.push(0)
        return found.contents()

    def non_clauses(self) -> "list[int]":
        """The ids of the constraints that `clauses` leaves out."""
        return [row for row in range(self.starts.size - 1) if not self.is_clause(row)]

    def with_repeats(self) -> "list[int]":
        """The ids of the constraints that are not plain."""
        seen = Ints()
        return [row for row in range(self.starts.size - 1) if not self.is_plain(row, seen)]

    def weighted(self) -> "list[int]":
        """The ids of the constraints that may have coefficients of different magnitudes."""
        found = []
        for row in range(self.starts.size - 1):
            self.pace(row)
            for term in range(self.starts.at[row] + 1, self.starts.at[row + 1]):
                entry = self.coefficients.at[term]
                if entry == WIDE or abs(entry) != abs(self.coefficients.at[term - 1]):
                    found.append(row)
                    break
        return found

    def buffers(self) -> "tuple[memoryview, memoryview, memoryview, memoryview, memoryview]":
        """Copies of the starts, literals, coefficients, lower bounds and upper bounds."""
        return (
            memoryview(self.starts.contents()).cast("q"),
            memoryview(self.literals.contents()).cast("i"),
            memoryview(self.coefficients.contents()).cast("q"),
            memoryview(self.lower.contents()).cast("q"),
            memoryview(self.upper.contents()).cast("q"),
        )


def _copied(array: Array) -> "Any":
    poll()
    entries: Any = memoryview(array.buffer)[: array.size * array.width]
    return Integers(entries, array.wide) if isinstance(array, Integers) else Ints(entries)


def checked(literal: int, variables: int) -> int:
    """The literal as an `int`, if it is one of so many variables."""
    literal = index(literal)
    if not 0 < abs(literal) <= variables:
        raise ValueError(f"{literal} is no literal: variables go from 1 to {variables}")
    return literal


def merged(literals: "list[int]", coefficients: "list[int]") -> "tuple[list[int], list[int], int]":
    """The sum with each variable once, in the polarity that it first had, and a constant.

    The literal 0 is false. No coefficient of the result is zero.
    """
    terms: dict[int, int] = {}
    constant = 0
    for term in range(len(literals)):
        if term & 0xFFFF == 0xFFFF:
            poll()
        literal, coefficient = literals[term], coefficients[term]
        if -literal in terms:
            constant += coefficient
            terms[-literal] -= coefficient
        elif literal:
            terms[literal] = terms.get(literal, 0) + coefficient
    kept = [literal for literal, coefficient in terms.items() if coefficient]
    return kept, [coefficient for coefficient in terms.values() if coefficient], constant
