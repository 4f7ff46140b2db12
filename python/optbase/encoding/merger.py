# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False
"""Merging sorted wires, of which only some outputs are wanted.

Output k of a merge is true when at least k inputs are. Each merge, and each smaller merge inside
it, takes the cheapest form, as Abío, Nieuwenhuis, Oliveras and Rodríguez-Carbonell do for the first
two of these:

direct      output k is the OR of (i of one side AND k - i of the other): a totalizer's node
odd-even    Batcher's: merge the odd wires, merge the even wires, compare neighbours
crossed     the same, with the odd wires of each side against the even wires of the other
by residue  for carries, every r-th output: the AND of r merges, each of every r-th wire
"""

from optbase.encoding.gates import ALWAYS, NEVER, Gates, Ints
from optbase.problem import poll
from optbase.problem.pacing import paced, paced_sorted

TYPE_CHECKING = False
if TYPE_CHECKING:
    Count = tuple[int, int, list[int]]
    """(size, floor, wires): a number up to `size`, of which wire i says "above floor + i"."""

_FALSE, _TRUE = NEVER, ALWAYS
DIRECT, ODD_EVEN, CROSSED, BY_RESIDUE = 0, 1, 2, 3
_DIRECT, _ODD_EVEN, _CROSSED, _BY_RESIDUE = DIRECT, ODD_EVEN, CROSSED, BY_RESIDUE
_SLOTS = 1 << 12


def _size(count: "Count") -> int:
    return count[0]


def _slot(a: int, b: int, first: int, stride: int, count: int) -> int:
    return 7 * ((a * 1237 + b * 389 + first * 2731 + stride * 977 + count * 61) & (_SLOTS - 1))


class Merger:
    """Adds up counts with `gates`, for clauses in one direction or, if `exact`, in both.

    In one direction, the clauses of a direct merge count `favour` times less than the others.
    """

    def __init__(self, gates: Gates, exact: bool = False, favour: int = 1) -> None:
        # Sizes are in eighths of a clause. In one direction, most ANDs are written into the
        # clauses that read them.
        self._term, self._or, self._and = (24, 24, 24) if exact else (8 // favour, 16, 2)
        self._gates = gates
        self._work = Ints()
        self._free = 0
        self._forms = Ints()  # A cache. Each slot: a, b, first, stride, count, form, size.
        self._forms.reserve(7 * _SLOTS)

    def total(self, parts: "list[Count]", most: int, slack: int) -> "Count":
        """The sum of `parts`, with wires up to `most` and for the highest `slack` values only."""
        size = sum([part[0] for part in paced(parts)])
        floor = max(0, size - slack)
        return size, floor, self.outputs(parts, floor + 1, 1, min(size, most) - floor)

    def outputs(self, parts: "list[Count]", first: int, stride: int, count: int) -> "list[int]":
        """`count` wires: the sum of `parts` is at least `first`, `first + stride`, and so on.

        The two smallest parts are merged first, as in a Huffman code.
        """
        if count <= 0:
            return []
        most = first + (count - 1) * stride
        slack = sum([part[0] for part in paced(parts)]) - first + 1
        given = paced_sorted([*parts, *[(0, 0, [])] * (2 - len(parts))], _size)
        made: list[Count] = []
        next_given = next_made = 0
        while True:
            if len(made) & 0xFFF == 0xFFF:  # A merge that finds all its gates pushes none.
                poll()
            pair = []
            for _ in range(2):
                if next_made == len(made) or (
                    next_given < len(given) and given[next_given][0] <= made[next_made][0]
                ):
                    pair.append(given[next_given])
                    next_given += 1
                else:
                    pair.append(made[next_made])
                    made[next_made] = given[0]  # Frees the wires.
                    next_made += 1
            (a, a_floor, left), (b, b_floor, right) = pair
            below = a_floor + b_floor
            if len(made) == len(given) - 2:
                return self._merged(left, right, first - below, stride if count > 1 else 1, count)
            floor = max(below, a + b - slack)
            wires = self._merged(left, right, floor + 1 - below, 1, min(a + b, most) - floor)
            made.append((a + b, floor, wires))

    def form(self, a: int, b: int, first: int, stride: int, count: int) -> int:
        """That of a merge of `a` wires with `b` or fewer, none of which can be dropped."""
        if count == 1 or a == 1:
            return _DIRECT
        self._merge(0, a, 0, b, 0, first, stride, count, -1)
        form: int = self._forms.at[_slot(a, b, first, stride, count) + 5]
        return form

    def _merged(
        self, left: "list[int]", right: "list[int]", first: int, stride: int, count: int
    ) -> "list[int]":
        work, a, b = self._work, len(left), len(right)
        work.reserve(a + b + 5 * count + 512)
        for index in range(a):
            work.at[index] = left[index]
        for index in range(b):
            work.at[a + index] = right[index]
        self._free = a + b + count
        self._merge(0, a, a, b, 1, first, stride, count, a + b)
        return [work.at[a + b + index] for index in range(count)]

    # In the methods below, the sides are `a` wires from `_work[a_at]` and `b` wires from
    # `_work[b_at]`, `step` apart. The outputs go to `_work[out]` and on. If `out` is negative,
    # nothing is built and the result is the size.

    def _merge(
        self, a_at: int, a: int, b_at: int, b: int, step: int,
        first: int, stride: int, count: int, out: int,
    ) -> int:  # fmt: skip
        work = self._work
        while count and first <= 0:
            if out >= 0:
                work.at[out] = _TRUE
                out += 1
            first, count = first + stride, count - 1
        while count and first + (count - 1) * stride > a + b:
            count -= 1
            if out >= 0:
                work.at[out + count] = _FALSE
        if not count:
            return 0

        # Drop the wires that no wanted output depends on.
        last = first + (count - 1) * stride
        a, b = min(a, last), min(b, last)
        skip = max(0, first - b - 1)
        a_at, a, first = a_at + skip * step, a - skip, first - skip
        skip = max(0, first - a - 1)
        b_at, b, first = b_at + skip * step, b - skip, first - skip
        if a < b:
            a_at, a, b_at, b = b_at, b, a_at, a
        if not b:
            if out >= 0:
                for index in range(count):
                    work.at[out + index] = work.at[a_at + (first - 1 + index * stride) * step]
            return 0
        if count == 1 or a == 1:
            return self._direct(a_at, a, b_at, b, step, first, stride, count, out)

        forms = self._forms
        slot = _slot(a, b, first, stride, count)
        if not (
            forms.at[slot] == a
            and forms.at[slot + 1] == b
            and forms.at[slot + 2] == first
            and forms.at[slot + 3] == stride
            and forms.at[slot + 4] == count
        ):
            form, least = _DIRECT, self._direct(0, a, 0, b, 0, first, stride, count, -1)
            if stride == 1:
                for other in range(_ODD_EVEN, _CROSSED + 1):
                    size = self._halves(0, a, 0, b, 0, first, other == _CROSSED, count, -1)
                    if size < least:
                        form, least = other, size
            elif stride <= a:
                size = self._by_residue(0, a, 0, b, 0, first, stride, count, -1)
                if size < least:
                    form, least = _BY_RESIDUE, size
            forms.at[slot], forms.at[slot + 1], forms.at[slot + 2] = a, b, first
            forms.at[slot + 3], forms.at[slot + 4] = stride, count
            forms.at[slot + 5], forms.at[slot + 6] = form, min(least, 0x7FFFFFFF)
        form = forms.at[slot + 5]
        best: int = forms.at[slot + 6]
        if out < 0:
            return best
        if form == _DIRECT:
            return self._direct(a_at, a, b_at, b, step, first, stride, count, out)
        if form == _BY_RESIDUE:
            return self._by_residue(a_at, a, b_at, b, step, first, stride, count, out)
        return self._halves(a_at, a, b_at, b, step, first, form == _CROSSED, count, out)

    def _direct(
        self, a_at: int, a: int, b_at: int, b: int, step: int,
        first: int, stride: int, count: int, out: int,
    ) -> int:  # fmt: skip
        work, gates = self._work, self._gates
        size = 0
        for index in range(count):
            k = first + index * stride
            low, high = max(0, k - b), min(a, k)
            size += self._term * (high - low + 1) if high > low else self._and
            if out < 0:
                continue
            wire, repeat = _FALSE, False
            for i in range(low, high + 1):
                x = work.at[a_at + (i - 1) * step] if i else _TRUE
                y = work.at[b_at + (k - i - 1) * step] if i < k else _TRUE
                # Where a wire repeats, a neighbouring term asks for less and covers this one.
                covered = i > low and not repeat and y == work.at[b_at + (k - i) * step]
                repeat = i < high and x == work.at[a_at + i * step]
                if not covered and not repeat:
                    wire = gates.either(wire, gates.both(x, y))
            work.at[out + index] = wire
        return size

    def _halves(
        self, a_at: int, a: int, b_at: int, b: int, step: int,
        first: int, crossed: int, count: int, out: int,
    ) -> int:  # fmt: skip
        """With x and y the two half merges, outputs 2i - crossed and the next are the OR and the
        AND of x[i + 1 - crossed] and y[i]."""
        work, gates = self._work, self._gates
        low = (first + crossed) >> 1
        pairs = ((first + count - 1 + crossed) >> 1) - low + 1
        x_at = y_at = -1
        if out >= 0:
            x_at, y_at = self._free, self._free + pairs
            self._free += 2 * pairs
        shift = 1 - crossed
        size = self._merge(
            a_at, (a + 1) >> 1, b_at + crossed * step, (b + shift) >> 1, 2 * step,
            low + shift, 1, pairs, x_at,
        ) + self._merge(
            a_at + step, a >> 1, b_at + shift * step, (b + crossed) >> 1, 2 * step,
            low, 1, pairs, y_at,
        )  # fmt: skip
        for index in range(count):
            k = first + index + crossed
            if out >= 0:
                x, y = work.at[x_at + (k >> 1) - low], work.at[y_at + (k >> 1) - low]
                work.at[out + index] = gates.both(x, y) if k & 1 else gates.either(x, y)
            elif 0 < k >> 1 <= (a >> 1) + ((b + crossed) >> 1) and (
                (k >> 1) + shift <= ((a + 1) >> 1) + ((b + shift) >> 1)
            ):
                size += self._and if k & 1 else self._or
        if out >= 0:
            self._free = x_at
        return size

    def _by_residue(
        self, a_at: int, a: int, b_at: int, b: int, step: int,
        first: int, stride: int, count: int, out: int,
    ) -> int:  # fmt: skip
        """(A + B) // r is the least of (A + s) // r + (B + r - 1 - s) // r for s below r."""
        work = self._work
        tare = (stride - first % stride) % stride
        size = 2 * self._and * count
        part = -1
        if out >= 0:
            part = self._free
            self._free += count
        for s in range(stride):
            t = (tare + stride - 1 - s) % stride
            low = (first + tare) // stride - (tare + stride - 1 - s) // stride
            size += self._merge(
                a_at + (stride - 1 - s) * step, (a + s) // stride,
                b_at + (stride - 1 - t) * step, (b + t) // stride,
                stride * step, low, 1, count, part,
            )  # fmt: skip
            if out >= 0:
                for index in range(count):
                    so_far = work.at[out + index] if s else _TRUE
                    work.at[out + index] = self._gates.both(so_far, work.at[part + index])
        if out >= 0:
            self._free = part
        return size
