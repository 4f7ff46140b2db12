"""Zero-half cuts (Caprara and Fischetti 1996): half the sum of some rows, rounded up.

The rows are chosen by elimination modulo 2 (Koster, Zymolka and Kutschka 2009), so that they have
little slack, even coefficients on the fractional columns, and an odd bound.
"""

from __future__ import annotations

from optbase.tuning import ZERO_HALF_ROWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from optbase.lp.cuts import Cut

_WHOLE = 1e-6


def halved(rows: list[Cut], values: list[float]) -> Cut:
    """Valid for any rows. An odd coefficient is rounded the way that loses less at `values`."""
    sums: dict[int, int] = {}  # for the literal 2 * column + 1
    bound = 0
    for terms, least in rows:
        bound += least
        for weight, literal in terms:
            sums[literal | 1] = sums.get(literal | 1, 0) + (weight if literal & 1 else -weight)
            bound -= 0 if literal & 1 else weight
    cut = []
    for literal, weight in sums.items():
        if weight < 0:
            bound, literal, weight = bound - weight, literal ^ 1, -weight
        if weight & 1 and values[literal] > 0.5:
            bound, weight = bound - 1, weight - 1
        if weight:
            cut.append(((weight + 1) // 2, literal))
    return cut, (bound + 1) // 2


def odd_sets(rows: list[Cut], values: list[float]) -> Iterator[tuple[list[Cut], int]]:
    """Sets of rows whose half may be violated, each with the ticks spent since the last."""
    entries = []  # [slack, odd fractional columns as bits, whether the bound is odd, members]
    bits: dict[int, int] = {}
    ticks = 0
    for index, (terms, least) in enumerate(rows):
        slack = sum([weight * values[literal] for weight, literal in terms]) - least
        ticks += 100 + 40 * len(terms)
        if slack < 0.9:
            columns, parity = 0, least
            for weight, literal in terms:
                if weight & 1:
                    parity += values[literal] > 0.5 or (values[literal] == 0.5 and not literal & 1)
                    if _WHOLE < values[literal] < 1 - _WHOLE:
                        columns ^= bits.setdefault(literal >> 1, 1 << len(bits))
            if columns:
                entries.append((round(max(0.0, slack), 6), columns.bit_count(), columns, parity & 1, index))
    entries.sort()
    pivots: dict[int, tuple[int, int, int]] = {}
    del entries[ZERO_HALF_ROWS:]
    for place, (_, _, columns, parity, _) in enumerate(entries):
        members = 1 << place
        while columns and (pivot := pivots.get(columns.bit_length())):
            columns, parity, members = columns ^ pivot[0], parity ^ pivot[1], members ^ pivot[2]
            ticks += 80
        if columns:
            pivots[columns.bit_length()] = columns, parity, members
        elif parity:
            chosen = []
            while members:
                chosen.append(entries[members.bit_length() - 1])
                members ^= 1 << members.bit_length() - 1
            ticks += 100 * len(chosen)
            if sum([entry[0] for entry in chosen]) < 0.9:
                yield [rows[entry[4]] for entry in chosen], ticks
                ticks = 0
    yield [], ticks
