"""Delta debugging: make a failing case smaller for as long as it fails in the same way.

A reduction is two functions: how many places a case has, and the case reduced at a range of them.
"""

import time
from itertools import product

from fuzz.case import Fault


def without(items, places):
    return tuple(item for place, item in enumerate(items) if place not in places)


def shortened(number):
    """The upper half of its bits."""
    shorter = abs(number) >> abs(number).bit_length() // 2
    return shorter if number > 0 else -shorter


def fault_of(target, case):
    try:
        target.judge(case)
    except Fault as fault:
        return fault
    return None


def shrink(target, case, fault, seconds):
    """The smallest case found within `seconds`, and its fault.

    All reductions try their long ranges before any tries short ones, or one that never succeeds
    could use up the time.
    """
    deadline = time.monotonic() + seconds
    case, before = target.anchored(case, fault), None
    while case != before:
        before = case
        depth = max(count(case) for count, _ in target.REDUCTIONS).bit_length()
        for halvings, (count, reduce) in product(range(depth), target.REDUCTIONS):
            size = count(case) >> halvings
            for start in reversed(range(0, count(case), size) if size else ()):
                if time.monotonic() > deadline:
                    return case, fault
                smaller = reduce(case, range(start, start + size))
                found = smaller != case and fault_of(target, smaller)
                if found and found.kind == fault.kind:
                    case, fault = target.anchored(smaller, found), found
    return case, fault
