"""What a constraint or an objective will become, worked out before anything is built."""

from math import gcd

from optbase.base.price import MAX_DIGITS, MAX_WORD
from optbase.encoding.at_most_one import at_most_one_clauses
from optbase.encoding.chain import Chain, Stage
from optbase.encoding.price import Clauses
from optbase.encoding.threshold import Threshold, positive_terms, thresholds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

    from optbase.encoding.threshold import Terms

    ChooseBase = Callable[[list[int], Clauses], Iterable[int]]
    Groups = Sequence[Sequence[int]]


class Plan:
    """The encoding of `lower <= sum <= upper`.

    `sides` pairs each threshold that a solution must stay under with its chain, if it needs one.
    `links` has (index, most) for the sorters of an interval whose carries add up to `most`.
    `base` and `stages` are those of the first chain. `clauses` is the predicted size.
    """

    __slots__ = ("base", "clauses", "inputs", "links", "sides", "stages")

    def __init__(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        lower: "int | None",
        upper: "int | None",
        choose_base: "ChooseBase",
        groups: "Groups" = (),
    ) -> None:
        terms, constant = positive_terms(literals, weights)
        lower = None if lower is None else lower - constant
        upper = None if upper is None else upper - constant
        self.sides: list[tuple[Threshold, Chain | None]] = []
        self.base: tuple[int, ...] = ()
        self.stages: list[Stage] = []
        self.clauses = self.inputs = 0
        searched: list[int] = []
        base: tuple[int, ...] = ()
        for side in thresholds(terms, lower, upper):
            chain = None
            self.clauses += sum([is_or for is_or, _ in side.peeled])
            coefficients = [weight for weight, _ in side.terms]
            if not coefficients:
                self.clauses += not side.bound
            elif coefficients[-1] == 1 and side.bound == 2:
                self.clauses += at_most_one_clauses(len(coefficients))
            else:
                grouped = _grouped(side.terms, groups)
                price = Clauses(coefficients, side.bound, False, _units(side.terms, grouped))
                if coefficients != searched:  # The two sides of an equality take one search.
                    searched, base = coefficients, _base(coefficients, price, choose_base)
                chain = Chain(side.terms, side.bound, base, grouped)
                self.clauses += _predicted(chain, price)
                self.inputs += sum([stage.inputs for stage in chain.stages])
                if not self.stages:
                    self.base, self.stages = chain.base, chain.stages
            self.sides.append((side, chain))
        self.links = _links(*self.sides[-2], *self.sides[-1]) if len(self.sides) > 1 else []
        self.clauses += sum([len(self.stages[index].outputs) for index, _ in self.links])


class ObjectivePlan:
    """The encoding of a sum that is to be bounded many times, never above `upper`.

    The sum is `least` plus `unit` times the sum in `chain`, unless one of the `heavy` literals is
    true, which takes it past `upper`. It is never above `greatest`.
    """

    __slots__ = (
        "base", "chain", "clauses", "greatest", "heavy", "inputs", "least", "stages", "terms",
        "unit", "upper",
    )  # fmt: skip

    def __init__(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        upper: "int | None",
        choose_base: "ChooseBase",
        groups: "Groups" = (),
    ) -> None:
        terms, self.least = positive_terms(literals, weights)
        self.greatest = self.least + sum([weight for weight, _ in terms])
        self.upper = self.greatest if upper is None else min(upper, self.greatest)
        room = self.upper - self.least
        self.heavy = [literal for weight, literal in terms if weight > room]
        del terms[len(terms) - len(self.heavy) :]
        self.unit = gcd(*[weight for weight, _ in terms]) or 1
        self.terms = [(weight // self.unit, literal) for weight, literal in terms]
        self.chain: Chain | None = None
        self.base: tuple[int, ...] = ()
        self.stages: list[Stage] = []
        self.clauses, self.inputs = len(self.heavy) + 1, 0
        if terms:
            coefficients = [weight for weight, _ in self.terms]
            bound = min(room // self.unit + 1, sum(coefficients))
            grouped = _grouped(self.terms, groups)
            price = Clauses(coefficients, bound, True, _units(self.terms, grouped))
            base = _base(coefficients, price, choose_base)
            self.chain = Chain(self.terms, bound, base, grouped, True)
            self.base, self.stages = self.chain.base, self.chain.stages
            self.clauses += _predicted(self.chain, price)
            self.inputs = sum([stage.inputs for stage in self.stages])


def _base(coefficients: "list[int]", price: Clauses, choose: "ChooseBase") -> "tuple[int, ...]":
    base = () if coefficients[-1] == 1 else tuple(choose(coefficients, price))
    if base and min(base) < 2:
        raise ValueError(f"a radix must be at least 2, not {min(base)}")
    return base


def _links(
    upper: Threshold, over: "Chain | None", lower: Threshold, under: "Chain | None"
) -> "list[tuple[int, int]]":
    """One side counts the true literals and the other the false ones. Once the product is above
    the width of the interval, the carries of the two add up to one number in every solution."""
    if not over or not under or over.groups or under.groups or upper.peeled or lower.peeled:
        return []
    if upper.terms != [(weight, -literal) for weight, literal in lower.terms]:
        return []
    width = upper.bound + lower.bound - 2 - sum([weight for weight, _ in upper.terms])
    links = []
    below = width + 2
    for index, stage in enumerate(over.stages[:-1]):
        below += (stage.digits + stage.tare + under.stages[index].tare) * stage.weight
        product = over.stages[index + 1].weight
        if product > width:
            links.append((index, below // product - 2))
    return links


def _grouped(terms: "Terms", groups: "Groups") -> "list[Terms]":
    """The terms of each group that has two or more. A literal counts in its first group only."""
    if not groups:
        return []
    weights = {literal: weight for weight, literal in terms}
    found = [
        [(weights.pop(literal), literal) for literal in group if literal in weights]
        for group in groups
    ]
    return [group for group in found if len(group) > 1]


def _units(terms: "Terms", grouped: "list[Terms]") -> "int | None":
    """How many of `terms` can be true at once, if not all."""
    return len(terms) - sum(map(len, grouped)) + len(grouped) if grouped else None


def _predicted(chain: Chain, price: Clauses) -> int:
    clauses = sum([len(group) for group in chain.groups]) * len(chain.stages) // 2
    for stage in chain.stages:
        need = min(-(-price.bound // stage.weight), MAX_WORD)
        if not stage.outputs:
            continue
        if stage.inputs > MAX_DIGITS:
            clauses += stage.inputs
        elif stage.radix is None:
            clauses += price.stop(stage.digits, stage.nonzero, stage.carries, need)
        else:
            first = min(stage.radix - -price.bound // stage.weight % stage.radix, MAX_WORD)
            radix = min(stage.radix, MAX_WORD)
            clauses += price.step(stage.digits, stage.nonzero, stage.carries, radix, first, need)
    return clauses
