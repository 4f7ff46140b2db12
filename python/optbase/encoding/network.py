"""Building the sorters of a chain."""

from optbase.encoding.at_most_one import any_of
from optbase.encoding.gates import NEVER, Gates
from optbase.encoding.merger import Merger
from optbase.encoding.sharing import Block, share

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.chain import Chain, Stage
    from optbase.encoding.merger import Count
    from optbase.encoding.threshold import Terms


def build(gates: Gates, merger: Merger, chain: "Chain", tares: "list[list[int]]") -> "list[int]":
    """The wires of the top sorter's outputs. `tares` has each sorter's tare variables, if any."""
    counts, columns = _sorted_digits(gates, merger, chain)
    wires: list[int] = []
    floor = 0
    for index, stage in enumerate(chain.stages):
        outputs = stage.outputs
        if not outputs:
            wires, floor = [], 0
            continue
        parts = [_repeated(counts[block], digit) for digit, block in columns[index]]
        parts += [_largest_digit(gates, stage, group) for group in chain.groups]
        parts.append((stage.carries, floor, wires))
        if stage.spare:
            parts.append((stage.spare, 0, [gates.input(literal) for literal in tares[index]]))
        parts = [part for part in parts if part[0]]
        wires = merger.outputs(parts, outputs.start, outputs.step, len(outputs))
        floor = (outputs.start - 1) // outputs.step
    return wires


def _sorted_digits(
    gates: Gates, merger: Merger, chain: "Chain"
) -> "tuple[dict[int, Count], list[list[tuple[int, int]]]]":
    """The count of each block, and for each sorter its (digit, block of the literals with it)."""
    blocks: list[Block] = []
    columns: list[list[tuple[int, int]]] = []
    for stage in chain.stages:
        columns.append([])
        if not stage.outputs:
            continue
        members: dict[int, list[int]] = {}
        for member, digit in enumerate(map(stage.digit, chain.classes)):
            if digit:
                members.setdefault(digit, []).append(member)
        most, slack = stage.outputs[-1], stage.inputs - stage.outputs[0] + 1
        for digit in sorted(members):
            columns[-1].append((digit, len(blocks)))
            blocks.append(Block(members[digit], -(-most // digit), -(-slack // digit)))
    singles: list[list[Count]] = [
        [(1, 0, [gates.input(literal)]) for literal in literals]
        for literals in chain.classes.values()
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


def _largest_digit(gates: Gates, stage: "Stage", group: "Terms") -> "Count":
    """The digit of whichever literal of `group` is true."""
    by_digit: dict[int, list[int]] = {}
    for weight, literal in group:
        by_digit.setdefault(stage.digit(weight), []).append(gates.input(literal))
    wires = [NEVER]
    for digit in range(max(by_digit), 0, -1):
        wires.append(gates.either(wires[-1], any_of(gates, by_digit.get(digit, []))))
    return len(wires) - 1, 0, wires[:0:-1]
