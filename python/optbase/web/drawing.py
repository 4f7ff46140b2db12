"""Where the boxes and wires of a chain of sorters go. templates/chain.html draws them.

The chain runs downwards from weight 1, so it is as narrow as a phone however long it is.
"""

from typing import NamedTuple

from optbase.base import Sorter

MAX_WIRES = 12

_PITCH = 7
_PADDING = 8
_LEAST_HEIGHT = 44
_GAP = 30


class Box(NamedTuple):
    """A sorter with its top edge at `y`. Wires are given by their offsets from an edge's middle."""

    sorter: Sorter
    tare: int
    y: int
    height: int
    digit_wires: list[float]
    carry_wires: list[float]


class Drawing(NamedTuple):
    boxes: list[Box]
    height: int
    gap: int = _GAP


def draw(chain: list[Sorter], bound: int) -> Drawing:
    """`bound` is the one whose tare the carries allow for, or 0."""
    boxes = []
    y = _PADDING
    for sorter in chain:
        tare = -bound // sorter.weight % sorter.radix if sorter.radix else 0
        wires = _wires(sorter.digits)
        height = max(_LEAST_HEIGHT, _PITCH * len(wires) + _PADDING)
        boxes.append(Box(sorter, tare, y, height, wires, _wires(sorter.carry)))
        y += height + _GAP
    return Drawing(boxes, y - _GAP + _PADDING)


def _wires(count: int) -> list[float]:
    shown = min(count, MAX_WIRES)
    return [(wire - (shown - 1) / 2) * _PITCH for wire in range(shown)]
