"""What a program passes for a constraint, checked. Each error names the argument."""

from collections.abc import Mapping

from optbase.base.mixed_radix import whole_number
from optbase.encoding.plan import MAX_VARIABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

RELATIONS = ("<", "<=", "=", ">=", ">", "!=")


def checked_number(value: "Any", what: str) -> int:
    """Any integer. A boolean, Python's or numpy's, is 0 or 1."""
    return whole_number(_plain(value), what)


def checked_literal(value: "Any", what: str) -> int:
    if isinstance(value, bool):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    literal = whole_number(value, what)
    if not 0 < abs(literal) <= MAX_VARIABLE:
        raise ValueError(f"{what} must be a variable from 1 to {MAX_VARIABLE:,} or its negation")
    return literal


def checked_literals(values: "Iterable[int]", what: str) -> "list[int]":
    items = listed(values, what)
    if _all_ints(items) and all(items) and max(map(abs, items)) <= MAX_VARIABLE:
        return items
    return [checked_literal(item, f"{what}[{index}]") for index, item in enumerate(items)]


def checked_terms(
    literals: "Iterable[int]", weights: "Iterable[int]"
) -> "tuple[list[int], list[int]]":
    if isinstance(weights, Mapping | set | frozenset):
        raise TypeError(
            f"weights must be a sequence in the order of the literals, not a "
            f"{type(weights).__name__}"
            + (": pass [weights[x] for x in literals]" if isinstance(weights, Mapping) else "")
        )
    checked, items = checked_literals(literals, "literals"), listed(weights, "weights")
    if len(checked) != len(items):
        raise ValueError(f"literals has {len(checked)} items but weights has {len(items)}")
    if not _all_ints(items):
        items = [checked_number(item, f"weights[{index}]") for index, item in enumerate(items)]
    return checked, items


def checked_relation(relation: object, known: "tuple[str, ...]" = RELATIONS) -> str:
    """One of `known`. "==" is "="."""
    if isinstance(relation, str) and relation in ("==", *known):
        return "=" if relation == "==" else relation
    raise ValueError(f"relation must be one of {', '.join(map(repr, known))}, not {relation!r}")


def checked_ends(relation: object, bound: "Any") -> "tuple[int | None, int | None, bool]":
    """(lower, upper, negated): the sum is to lie between the ends, or if `negated`, not to."""
    relation = checked_relation(relation, (*RELATIONS, "in", "not in"))
    if relation in ("in", "not in"):
        return *_range(bound), relation == "not in"
    number = checked_number(bound, "bound")
    lower = None if "<" in relation else number + (relation == ">")
    upper = None if ">" in relation else number - (relation == "<")
    return lower, upper, relation == "!="


def listed(values: "Any", what: str) -> "list[Any]":
    try:
        iterator = iter(_plain(values))
    except TypeError:
        raise TypeError(f"{what} must be a sequence of integers, not {values!r}") from None
    return list(iterator)


def _range(bound: "Any") -> "tuple[int | None, int | None]":
    if isinstance(bound, range):
        if bound.step != 1:
            raise ValueError(f"bound must be a range in steps of 1, not {bound}")
        return bound.start, bound.stop - 1
    ends = _plain(bound)
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise TypeError(f"bound must be (lower, upper) or a range for this relation, not {bound!r}")
    lower, upper = [None if end is None else checked_number(end, "bound") for end in ends]
    return lower, upper


def _plain(value: "Any") -> "Any":
    """numpy's arrays and scalars as Python's lists and numbers."""
    return value.tolist() if hasattr(value, "tolist") else value


def _all_ints(items: "list[Any]") -> bool:
    return set(map(type, items)) == {int}
