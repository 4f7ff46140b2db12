"""Building the sorters of a chain."""

from optbase.encoding.gates import NEVER, Gates
from optbase.encoding.sharing import Block, share

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    from optbase.encoding.chain import Chain, Stage
    from optbase.encoding.merger import Count, Merger

    Wire = TypeVar("Wire")


class Network:
    """Each kind of input to a sorter has a method, so that a proof can follow the construction."""

    def __init__(self, merger: "Merger", gates: Gates) -> None:
        self.merger = merger
        self.gates = gates

    def build(self, chain: "Chain", tares: "list[list[int]]") -> "list[tuple[int, list[int]]]":
        """The outputs of each sorter, as (how many carries lie below the first one read, wires).

        `tares` has each sorter's tare variables, if any.
        """
        gates = self.gates
        counts, columns = self._sorted_digits(chain)
        groups = [
            [(weight, gates.any_of(gates.inputs(literals))) for weight, literals in group.items()]
            for group in chain.groups
        ]
        built: list[tuple[int, list[int]]] = []
        for index, stage in enumerate(chain.stages):
            outputs = stage.outputs
            if not outputs:
                built.append((0, []))
                continue
            parts = [self.repeated(counts[block], digit) for digit, block in columns[index]]
            parts += [self.largest_digit(stage, *pair) for pair in enumerate(groups)]
            if built:
                parts.append((stage.carries, *built[-1]))
            parts = [part for part in parts if part[0]]
            wires = self.sort(stage, parts, tares[index] if stage.spare else [])
            built.append(((outputs.start - 1) // outputs.step, wires))
        return built

    def singles(self, literals: "list[int]") -> "list[Count]":
        return [(1, 0, [wire]) for wire in self.gates.inputs(literals)]

    def repeated(self, count: "Count", times: int) -> "Count":
        size, floor, wires = count
        if times == 1:
            return count
        return size * times, floor * times, [wire for wire in wires for _ in range(times)]

    def largest_digit(self, stage: "Stage", index: int, group: "list[tuple[int, int]]") -> "Count":
        """The digit of whichever (weight, wire) is true in `group`, the chain's at `index`."""
        gates = self.gates
        by_digit: dict[int, list[int]] = {}
        for weight, wire in group:
            by_digit.setdefault(stage.digit(weight), []).append(wire)
        wires = [NEVER]
        for digit in range(max(by_digit), 0, -1):
            wires.append(gates.either(wires[-1], gates.any_of(by_digit.get(digit, []))))
        return len(wires) - 1, 0, wires[:0:-1]

    def sort(self, stage: "Stage", parts: "list[Count]", tare: "list[int]") -> "list[int]":
        """The wires of the outputs that are read."""
        outputs = stage.outputs
        if tare:
            parts.append((len(tare), 0, self.gates.inputs(tare)))
        return self.merger.outputs(parts, outputs.start, outputs.step, len(outputs))

    def _sorted_digits(
        self, chain: "Chain"
    ) -> "tuple[dict[int, Count], list[list[tuple[int, int]]]]":
        """The count of each block, and each sorter's (digit, block of the literals with it)."""
        blocks: list[Block] = []
        columns: list[list[tuple[int, int]]] = []
        for stage, members in zip(chain.stages, chain.members, strict=True):
            columns.append([])
            if not stage.outputs:
                continue
            most, slack = stage.outputs[-1], stage.inputs - stage.outputs[0] + 1
            for digit in sorted(members):
                columns[-1].append((digit, len(blocks)))
                blocks.append(Block(members[digit], -(-most // digit), -(-slack // digit)))
        singles = [self.singles(literals) for literals in chain.classes.values()]
        if len(chain.stages) > 1:
            share(blocks, list(map(len, singles)))
        counts: dict[int, Count] = {}
        for index in range(len(blocks) - 1, -1, -1):
            block = blocks[index]
            parts = [single for member in sorted(block.members) for single in singles[member]]
            parts += [counts[part] for part in block.parts]
            counts[index] = self.merger.total(parts, block.most, block.slack)
        return counts, columns


def excess(
    ours: "tuple[int, list[Wire]]", theirs: "tuple[int, list[Wire]]", most: int
) -> "list[tuple[Wire, Wire]]":
    """The pairs of wires by which two sorters give more than `most` carries between them."""
    (floor, wires), (their_floor, their_wires) = ours, theirs
    pairs = []
    for index, wire in enumerate(wires):
        other = most - 1 - floor - their_floor - index
        if 0 <= other < len(their_wires):
            pairs.append((wire, their_wires[other]))
    return pairs
