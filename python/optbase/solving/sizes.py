"""The sizes of MiniSat+'s adders and BDD for a row, predicted without building them."""

from optbase.solving.host import Row

CLAUSES_PER_ADDER = 14
CLAUSES_PER_BDD_NODE = 3


def adder_count(weights: list[int]) -> int:
    """Full adders: about one for each bit that is set in a weight."""
    return sum(map(int.bit_count, weights))


def bdd_nodes(row: Row, limit: float) -> int | None:
    """The partial sums that leave the row undecided, level by level; None if over `limit`.

    MiniSat+ visits each of them, largest weight first, and makes at most one node for it.
    """
    _, weights, lower, upper = row
    rest = sum(weights)
    lower = 0 if lower is None else lower
    upper = rest if upper is None else upper
    sums, nodes = {0}, 0
    for weight in sorted(weights, reverse=True):
        nodes += len(sums)
        if nodes > limit:
            return None
        rest -= weight
        sums = {
            total
            for total in sums.union([before + weight for before in sums])
            if lower - rest <= total <= upper and not lower <= total <= upper - rest
        }
    return nodes
