"""A cost of one's own: minisatp+ --cost=examples/depth_price.py:Depth examples/knapsack.opb"""

import optbase


class Depth(optbase.Price):
    """The layers of comparators in the whole chain, which propagation has to pass in turn."""

    def least(self, digits: int, carry: int, need: int) -> int:
        rounds = max(digits + carry - 1, 0).bit_length()  # of merging, in an odd-even sorter
        return rounds * (rounds + 1) // 2
