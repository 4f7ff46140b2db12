"""Unsatisfiable counting problems, on which clause learning takes exponential time."""

import random
from itertools import combinations

Row = tuple[list[int], str, int]  # literals with coefficient 1, a relation and a bound


def pigeonhole(holes: int, as_clauses: bool) -> list[Row]:
    places = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    rows: list[Row] = [(pigeon, ">=", 1) for pigeon in places]
    for hole in zip(*places, strict=True):
        if as_clauses:
            rows += [([-first, -second], ">=", 1) for first, second in combinations(hole, 2)]
        else:
            rows.append((list(hole), "<=", 1))
    return rows


def subset_cardinality(size: int, seed: int = 0) -> list[Row]:
    """A matrix with four entries in each row and column, and one more (Spence 2010).

    Most of each row's entries are true, and most of each column's false.
    """
    shuffle = random.Random(seed)
    entries: set[tuple[int, int]] = set()
    while len(entries) < 4 * size:
        matching = set(enumerate(shuffle.sample(range(size), size)))
        entries |= set() if matching & entries else matching
    entries.add(next((0, column) for column in range(size) if (0, column) not in entries))
    rows: list[Row] = []
    for side, sign in enumerate((1, -1)):
        lines: list[list[int]] = [[] for _ in range(size)]
        for variable, entry in enumerate(sorted(entries), 1):
            lines[entry[side]].append(sign * variable)
        rows += [(line, ">=", (len(line) + 1) // 2) for line in lines]
    return rows


def even_colouring(height: int, width: int) -> list[Row]:
    """Half the edges at each vertex of a torus are true; one is split, so their number is odd.

    After Markström (2006).
    """
    edges: dict[tuple[int, int], list[int]] = {}
    count = 0
    for y in range(height):
        for x in range(width):
            for neighbour in (((y + 1) % height, x), (y, (x + 1) % width)):
                count += 1
                edges.setdefault((y, x), []).append(count)
                edges.setdefault(neighbour, []).append(count)
    edges[-1, -1] = [edges[0, 0][0], count + 1]
    edges[0, 0][0] = count + 1
    return [(each, "=", len(each) // 2) for each in edges.values()]


def opb(rows: list[Row]) -> str:
    def term(literal: int) -> str:
        return f"+1 x{literal}" if literal > 0 else f"+1 ~x{-literal}"

    return "".join(f"{' '.join(map(term, left))} {sign} {bound} ;\n" for left, sign, bound in rows)
