# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: auto_pickle=False, binding=False
"""The cost `clauses`: an estimate of what the encoder emits for each sorter."""

from optbase.base.price import Price


def _log2(x: float) -> float:
    whole = 0.0
    while x >= 2:
        x, whole = x / 2, whole + 1
    return whole + x - 1


def _merge(a: float, b: float) -> float:
    return (a + b) * (1 + 1.1 * _log2(min(a, b))) if min(a, b) >= 1 else 0.0


def _sort(inputs: float, most: float) -> float:
    depth = _log2(max(1.0, min(inputs, 2 * most)))
    return inputs * depth * (0.5 * depth + 0.3)


class Clauses(Price):
    """The price of reaching `bound`."""

    def __init__(self, bound: int, total: int, adjustable: bool = False) -> None:
        Price.__init__(self, bound if adjustable else min(bound, total - bound + 1), True)
        self._adjustable = adjustable
        self.key = (self.bound, adjustable)

    def step(self, digits: int, nonzero: int, carry: int, radix: int, first: int, need: int) -> int:
        return self.least(digits, carry, need) + int(_merge(min(digits, need), min(carry, need)))

    def stop(self, digits: int, nonzero: int, carry: int, need: int) -> int:
        return self.least(digits, carry, need) + min(digits, carry)

    def least(self, digits: int, carry: int, need: int) -> int:
        return int(_sort(digits, need))

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        return 0
