"""A problem in flat arrays: as it was stated, as linear constraints, and normalised.

Literals are those of DIMACS. A model is `bytes`, with a 0 or a 1 for each variable from 1.
The constants are here because each compiled module imports them into C variables of its own.
"""

from _thread import _local

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

MAX_VARIABLES = 50_000_000

NARROW = 1 << 62
"""An integer of smaller magnitude stands in an array as it is, so a sum of two cannot overflow."""
WIDE = (1 << 63) - 1
"""In an array, stands for an integer of either sign that is kept aside."""
NONE = -(1 << 63)
"""In an array, stands for None."""
PRODUCT = 1 << 30
"""Literals lie below this. In statements, a term from here on is a product of literals."""

FREE = 2
"""In a partial model, the byte of a variable without a value."""

# A relation is the set of the places, seen from its bound, in which the left side may be.
BELOW, EQUAL, ABOVE = 1, 2, 4
UNEQUAL = BELOW | ABOVE
RELATIONS = ("", "<", "=", "<=", ">", "!=", ">=")


class _Watch(_local):
    check: "Callable[[], None] | None" = None


watch = _Watch()
"""Each thread may set its own `check`, which ends long work by raising an exception."""


def poll() -> None:
    """Long loops call this: on entering it, Python runs signal handlers and other threads."""
    if watch.check:
        watch.check()
