"""Whether a constraint can never hold, or always holds."""

from math import gcd

from optbase.encoding.threshold import positive_terms
from optbase.web.constraint import TypedConstraint
from optbase.web.limits import MAX_EQUALITY_SUM, MAX_EQUALITY_TERMS


def verdict_on(constraint: TypedConstraint) -> str:
    """A sentence for the visitor, or nothing if some assignments satisfy it and some do not."""
    terms, least = positive_terms(constraint.literals, constraint.weights)
    weights = [weight for weight, _ in terms]
    most = least + sum(weights)
    lower, upper = constraint.ends
    if lower is not None and lower > most:
        return f"This constraint can never hold: the sum is at most {most}."
    if upper is not None and upper < least:
        return f"This constraint can never hold: the sum is at least {least}."
    if upper is None and constraint.bound <= least:
        return f"This constraint always holds: the sum is at least {least}."
    if lower is None and constraint.bound >= most:
        return f"This constraint always holds: the sum is at most {most}."
    if lower != upper:
        return ""
    reached = _is_subset_sum(weights, constraint.bound - least)
    if reached is None:
        return "This equality is too large for the page to tell whether it can hold."
    return "" if reached else f"This constraint can never hold: the sum is never {lower}."


def _is_subset_sum(weights: list[int], target: int) -> bool | None:
    """For positive weights and a target from 0 to their total. None if it would take long."""
    divisor = gcd(*weights)
    if target % divisor:
        return False
    target = min(target, sum(weights) - target) // divisor  # The other terms make up the rest.
    weights = [weight // divisor for weight in weights if weight // divisor <= target]
    if target <= MAX_EQUALITY_SUM:
        reached, mask = 1, (2 << target) - 1  # Bit s tells that some terms add up to s.
        for weight in weights:
            reached |= reached << weight & mask
        return bool(reached >> target)
    if len(weights) > MAX_EQUALITY_TERMS:
        return None
    return not _sums(weights[::2]).isdisjoint(target - each for each in _sums(weights[1::2]))


def _sums(weights: list[int]) -> set[int]:
    sums = {0}
    for weight in weights:
        sums |= {each + weight for each in sums}
    return sums
