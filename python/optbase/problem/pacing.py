"""Loops and sorts that poll, for sequences of any length.

Neither a signal nor a time limit gets into a compiled loop, or into one call of a built-in.
"""

from optbase.problem import poll

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, TypeVar

    Item = TypeVar("Item")

_BLOCK = 1 << 15  # items between two polls: a few milliseconds of the simplest work


def blocks(items: "Sequence[Item]") -> "Iterator[Sequence[Item]]":
    """The items in slices, with a poll before each."""
    for start in range(0, len(items), _BLOCK):
        poll()
        yield items[start : start + _BLOCK]


def paced(items: "Sequence[Item]") -> "Iterable[Item]":
    """The same items. Whatever consumes many of them polls as it goes."""
    if len(items) <= _BLOCK:
        return items
    from itertools import chain

    return chain.from_iterable(blocks(items))


def paced_sorted(
    items: "Sequence[Item]", key: "Callable[[Item], Any] | None" = None
) -> "list[Item]":
    """What `sorted` gives. Many items are first dealt into buckets, by a sample of their keys."""
    if len(items) <= _BLOCK:
        return sorted(items, key=key)  # type: ignore[type-var, arg-type]
    from bisect import bisect_right

    keys: Sequence[Any] = list(map(key, paced(items))) if key else items
    splitters = sorted(keys[:: _BLOCK // 8])
    buckets: list[list[Item]] = [[] for _ in range(len(splitters) + 1)]
    for item, its_key in zip(paced(items), keys, strict=True):
        buckets[bisect_right(splitters, its_key)].append(item)
    result: list[Item] = []
    for bucket in buckets:
        poll()
        bucket.sort(key=key)
        result += bucket
        bucket.clear()
    return result
