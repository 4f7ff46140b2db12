"""The paper's examples."""

from typing import NamedTuple


class Example(NamedTuple):
    title: str
    input: str
    cost: str


EXAMPLES = (
    Example("Nine digits, not 13", "16 30 54 60", "sum_digits"),
    Example("A constraint", "16x1 + 30x2 + 54x3 + 30x4 + 60x5 >= 87", "sum_carry"),
    Example("Fewest comparators", "1 3 4 8 18 18", "num_comp"),
    Example("A radix that is not prime", "2x1 + 2x2 + 2x3 + 2x4 + 5x5 + 18x6 >= 23", "sum_carry"),
)
