"""The wire "at least two of these", whose negation is at-most-one.

Three forms, of which each size takes the smallest: all pairs; three wires replaced by their OR
(Klieber and Kwon's commander); a grid in which two wires differ in row or in column (Chen's
product), which tends to two clauses for each wire.
"""

from math import isqrt

from optbase.encoding.gates import Gates

_known: "dict[int, tuple[int, int]]" = {}


def _form(wires: int) -> "tuple[int, int]":
    """The clauses for so many wires, and the columns of the grid or 0."""
    if wires <= 4:
        return wires * (wires - 1) // 2, 0
    if wires not in _known:
        forms = [(6 + _form(wires - 2)[0], 0)] if wires < 50 else []
        root = isqrt(wires)
        for columns in range(max(2, root - 3), root + 1):
            rows = -(-wires // columns)
            lone = wires % columns == 1  # A row of one wire needs no OR.
            lines = _form(rows)[0] + _form(columns)[0]
            forms.append((2 * wires - lone + lines, columns))
        _known[wires] = min(forms)
    return _known[wires]


def at_most_one_clauses(wires: int) -> int:
    """The clauses that forbid two of so many wires."""
    return _form(wires)[0]


def at_least_two(gates: Gates, wires: "list[int]") -> int:
    """The wire that is true when two or more of `wires` are."""
    columns = _form(len(wires))[1]
    if columns:
        by_row = [gates.any_of(wires[i : i + columns]) for i in range(0, len(wires), columns)]
        by_column = [gates.any_of(wires[i::columns]) for i in range(columns)]
        return gates.either(at_least_two(gates, by_row), at_least_two(gates, by_column))
    if len(wires) > 4:
        rest = [*wires[3:], gates.any_of(wires[:3])]
        return gates.either(at_least_two(gates, wires[:3]), at_least_two(gates, rest))
    return gates.any_of([gates.both(a, b) for i, a in enumerate(wires) for b in wires[:i]])
