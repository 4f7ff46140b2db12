# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Sorting of narrow integers in place. A caller packs what it sorts by into their high bits."""

from optbase.problem.store import Integers


def sort(keys: Integers) -> int:
    """Into rising order. Returns about how many entries it visited."""
    return _quicksort(keys, 0, keys.size - 1)


def _quicksort(keys: Integers, low: int, high: int) -> int:
    at, visits = keys.at, 0
    while high - low > 16:
        visits += high - low
        # A pivot that depends on the work so far is seldom poor, whatever the order.
        pivot, left, right = at[low + (visits * 40503 + high >> 3) % (high - low)], low, high
        while left <= right:
            while at[left] < pivot:
                left += 1
            while at[right] > pivot:
                right -= 1
            if left <= right:
                at[left], at[right] = at[right], at[left]
                left, right = left + 1, right - 1
        if right - low < high - left:
            visits += _quicksort(keys, low, right)
            low = left
        else:
            visits += _quicksort(keys, left, high)
            high = right
    for right in range(low + 1, high + 1):
        pivot, left = at[right], right
        while left > low and at[left - 1] > pivot:
            at[left] = at[left - 1]
            left -= 1
        at[left] = pivot
    return visits + 2 * (high + 1 - low)
