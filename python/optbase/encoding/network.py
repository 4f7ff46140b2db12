"""Building the sorters of a chain."""

from optbase.encoding.gates import NEVER, Gates
from optbase.encoding.sharing import Block, share

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.chain import Chain, Stage
    from optbase.encoding.merger import Count, Merger


def build(
    merger: "Merger", gates: Gates, chain: "Chain", tares: "list[list[int]]"
) -> "list[tuple[int, list[int]]]":
    """The outputs of each sorter, as (how many carries lie below the first one read, wires).

    `tares` has each sorter's tare variables, if any.
    """
    counts, columns = _sorted_digits(gates, merger, chain)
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
        parts = [_repeated(counts[block], digit) for digit, block in columns[index]]
        parts += [_largest_digit(gates, stage, group) for group in groups]
        if built:
            parts.append((stage.carries, *built[-1]))
        if stage.spare:
            parts.append((stage.spare, 0, gates.inputs(tares[index])))
        parts = [part for part in parts if part[0]]
        wires = merger.outputs(parts, outputs.start, outputs.step, len(outputs))
        built.append(((outputs.start - 1) // outputs.step, wires))
    return built


def too_many(
    gates: Gates, ours: "tuple[int, list[int]]", theirs: "tuple[int, list[int]]", most: int
) -> int:
    """The wire that is true when two sorters give more than `most` carries between them."""
    (floor, wires), (their_floor, their_wires) = ours, theirs
    pairs = []
    for index, wire in enumerate(wires):
        other = most - 1 - floor - their_floor - index
        if 0 <= other < len(their_wires):
            pairs.append(gates.both(wire, their_wires[other]))
    return gates.any_of(pairs)


def _sorted_digits(
    gates: Gates, merger: "Merger", chain: "Chain"
) -> "tuple[dict[int, Count], list[list[tuple[int, int]]]]":
    """The count of each block, and for each sorter its (digit, block of the literals with it)."""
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
    singles: list[list[Count]] = [
        [(1, 0, [wire]) for wire in gates.inputs(literals)] for literals in chain.classes.values()
    ]
    if len(chain.stages) > 1:
        share(blocks, list(map(len, singles)))
    counts: dict[int, Count] = {}
    for index in range(len(blocks) - 1, -1, -1):
        block = blocks[index]
        parts = [single for member in sorted(block.members) for single in singles[member]]
        parts += [counts[part] for part in block.parts]
        counts[index] = merger.total(parts, block.most, block.slack)
    return counts, columns


def _repeated(count: "Count", times: int) -> "Count":
    size, floor, wires = count
    if times == 1:
        return count
    return size * times, floor * times, [wire for wire in wires for _ in range(times)]


def _largest_digit(gates: Gates, stage: "Stage", group: "list[tuple[int, int]]") -> "Count":
    """The digit of whichever (weight, wire) of `group` is true."""
    by_digit: dict[int, list[int]] = {}
    for weight, wire in group:
        by_digit.setdefault(stage.digit(weight), []).append(wire)
    wires = [NEVER]
    for digit in range(max(by_digit), 0, -1):
        wires.append(gates.either(wires[-1], gates.any_of(by_digit.get(digit, []))))
    return len(wires) - 1, 0, wires[:0:-1]
