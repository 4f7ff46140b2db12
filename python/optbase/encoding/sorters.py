"""A constraint as chains of sorters over a mixed-radix base."""

from optbase.base.price import MAX_DIGITS, MAX_WORD
from optbase.encoding.at_most_one import at_least_two, at_most_one_clauses
from optbase.encoding.chain import Chain
from optbase.encoding.network import Network, excess
from optbase.encoding.plan import Plan
from optbase.encoding.price import Clauses
from optbase.encoding.threshold import grouped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from optbase.encoding.circuit import Circuit
    from optbase.encoding.threshold import Constraint, Terms, Threshold

    ChooseBase = Callable[[list[int], Clauses], Iterable[int]]


class SorterPlan(Plan):
    """`chains` has the chain of each side that needs one; `base` and `stages` are the first's.

    `links` has (index, most) for the sorters of an interval whose carries add up to `most`.
    """

    form = "sorters"

    def __init__(self, constraint: "Constraint", choose_base: "ChooseBase") -> None:
        super().__init__(constraint, constraint.sides)
        self.chains: dict[int, Chain] = {}
        searched: list[int] = []
        base: tuple[int, ...] = ()
        for index, side in enumerate(self.sides):
            coefficients = [weight for weight, _ in side.terms]
            if not coefficients:
                continue
            if coefficients[-1] == 1 and side.bound == 2:
                self.clauses += at_most_one_clauses(len(coefficients))
                continue
            groups = grouped(side.terms, constraint.groups)
            price = Clauses(coefficients, side.bound, False, units(side.terms, groups))
            if coefficients != searched:  # The two sides of an equality take one search.
                searched, base = coefficients, chosen_base(coefficients, price, choose_base)
            chain = self.chains[index] = Chain(side.terms, side.bound, base, groups)
            self.clauses += predicted(chain, price)
            self.inputs += sum([stage.inputs for stage in chain.stages])
            if not self.stages:
                self.base, self.stages = chain.base, chain.stages
                self.priced = coefficients, price
        self.links = []
        if len(self.chains) == 2:
            self.links = _links(self.sides[-2], self.sides[-1], *self.chains.values())
        self.clauses += sum([len(self.stages[index].outputs) for index, _ in self.links])
        self.predicted = self.clauses  # A count must not change the merges.

    def violated(self, circuit: "Circuit") -> int:
        gates = circuit.gates
        built = {
            index: Network(circuit.merger(self.predicted), gates).build(chain, [])
            for index, chain in self.chains.items()
        }

        def reached(index: int) -> int:
            if index in built:
                return gates.any_of(built[index][-1][1])
            return at_least_two(gates, gates.inputs([lit for _, lit in self.sides[index].terms]))

        wire = self._any_side(gates, reached)
        for index, most in self.links:
            over, under = built.values()
            pairs = [gates.both(a, b) for a, b in excess(over[index], under[index], most)]
            wire = gates.either(wire, gates.any_of(pairs))
        return wire


def chosen_base(
    coefficients: "list[int]", price: Clauses, choose: "ChooseBase"
) -> "tuple[int, ...]":
    base = () if coefficients[-1] == 1 else tuple(choose(coefficients, price))
    if base and min(base) < 2:
        raise ValueError(f"a radix must be at least 2, not {min(base)}")
    return base


def units(terms: "Terms", groups: "list[Terms]") -> "int | None":
    """How many of `terms` can be true at once, if not all."""
    return len(terms) - sum(map(len, groups)) + len(groups) if groups else None


def predicted(chain: Chain, price: Clauses) -> int:
    classes = [len(literals) for group in chain.groups for literals in group.values()]
    clauses = sum([size for size in classes if size > 1]) + len(classes) * len(chain.stages) // 2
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


def _links(
    upper: "Threshold", lower: "Threshold", over: Chain, under: Chain
) -> "list[tuple[int, int]]":
    """One side counts the true literals and the other the false ones. Once the product is above
    the width of the interval, the carries of the two add up to one number in every solution."""
    if over.groups or under.groups or upper.peeled or lower.peeled:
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
