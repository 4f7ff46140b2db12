"""The encoder for Python programs, with PySAT's conventions but without PySAT."""

from optbase.base import optimal_base
from optbase.base.mixed_radix import whole_number
from optbase.encoding.encoder import Encoder
from optbase.encoding.plan import MAX_VARIABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Protocol

    from optbase.encoding.sorters import ChooseBase

    class Pool(Protocol):
        """What is used of `pysat.formula.IDPool`."""

        top: int

        def id(self) -> int: ...


_BUDGET = 5_000_000  # About 50 ms, since a program may encode thousands of constraints.


class Encoding:
    """A CNF: its `clauses`, the last variable in use (`top_id`) and the `base` of its sorters.

    It iterates over its clauses, so a PySAT solver takes it as it is.
    """

    def __init__(self, clauses: "list[list[int]]", top_id: int, base: "tuple[int, ...]") -> None:
        self.clauses = clauses
        self.top_id = top_id
        self.base = base

    @property
    def nv(self) -> int:
        """`top_id`, under its name in PySAT's `CNF`."""
        return self.top_id

    def __iter__(self) -> "Iterator[list[int]]":
        return iter(self.clauses)

    def __len__(self) -> int:
        return len(self.clauses)

    def __repr__(self) -> str:
        name = type(self).__name__
        return f"<{name}: {len(self)} clauses, top_id={self.top_id}, base={self.base}>"


def encode(
    literals: "Iterable[int]",
    weights: "Iterable[int]",
    relation: str,
    bound: int,
    top_id: "int | None" = None,
    *,
    vpool: "Pool | None" = None,
    activation: "int | None" = None,
    base: "Iterable[int] | None" = None,
    budget: "int | None" = None,
) -> Encoding:
    """Clauses for `sum of weights[i] * literals[i]  relation  bound`, with `>=`, `<=` or `=`.

    New variables follow `top_id` (by default the largest variable given) or come from `vpool`.
    With `activation`, the constraint holds only where that literal is true. Without `base`, a
    search of at most `budget` steps finds the one with the fewest predicted clauses.
    """
    literals, weights = _terms(literals, weights)
    if relation not in (">=", "<=", "="):
        raise ValueError(f"relation must be '>=', '<=' or '=', not {relation!r}")
    bound = whole_number(bound, "bound")
    guard = [] if activation is None else [_literal(activation, "activation")]
    first = _top_id(literals + guard, top_id, vpool)
    encoder = Encoder(first, _chooser(base, budget))
    plan = encoder.plan(
        literals, weights, None if relation == "<=" else bound, None if relation == ">=" else bound
    )
    encoder.add(plan, *guard)
    clauses = encoder.take_clauses()
    if clauses == [[]]:  # Not every solver or DIMACS reader takes an empty clause.
        encoder.top_id += 1
        clauses = [[encoder.top_id], [-encoder.top_id]]
    names = _Names(first, encoder.top_id, vpool)
    return Encoding(names.in_clauses(clauses), names.top_id, plan.base)


class Objective(Encoding):
    """A sum that is encoded once and then bounded, again and again, under assumptions.

    The clauses alone forbid nothing. `upper`, the largest bound that will be asked, makes them
    fewer. The other arguments are those of `encode`.
    """

    def __init__(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        top_id: "int | None" = None,
        *,
        vpool: "Pool | None" = None,
        upper: "int | None" = None,
        base: "Iterable[int] | None" = None,
        budget: "int | None" = None,
    ) -> None:
        self._literals, self._weights = _terms(literals, weights)
        upper = None if upper is None else whole_number(upper, "upper")
        first = _top_id(self._literals, top_id, vpool)
        encoder = Encoder(first, _chooser(base, budget))
        plan = encoder.plan_objective(self._literals, self._weights, upper)
        self._encoded = encoder.add_objective(plan)
        clauses = encoder.take_clauses()
        encoder.forget()
        self._names = _Names(first, encoder.top_id, vpool)
        super().__init__(self._names.in_clauses(clauses), self._names.top_id, plan.base)

    def at_most(self, bound: int) -> "list[int]":
        """Assumptions that hold the sum to `bound` or less. Added as units, they hold for good."""
        return self._names.in_clauses([self._encoded.at_most(whole_number(bound, "bound"))])[0]

    def value(self, model: "Iterable[int]") -> int:
        """The sum in `model`, a list of true literals. A variable that it lacks is false."""
        true = set(model)
        return sum(
            weight
            for literal, weight in zip(self._literals, self._weights, strict=True)
            if (abs(literal) in true) == (literal > 0)
        )


class _Names:
    """The caller's numbers for the variables after `first`, up to `last`."""

    def __init__(self, first: int, last: int, vpool: "Pool | None") -> None:
        self.top_id = last
        self._renamed: dict[int, int] = {}
        if vpool is not None:
            vpool.top = first
            for variable in range(first + 1, last + 1):
                name = vpool.id()  # It skips the pool's occupied ranges.
                if name != variable:
                    self._renamed[variable], self._renamed[-variable] = name, -name
            self.top_id = vpool.top

    def in_clauses(self, clauses: "list[list[int]]") -> "list[list[int]]":
        if not self._renamed:
            return clauses
        return [[self._renamed.get(literal, literal) for literal in clause] for clause in clauses]


def _literal(value: object, what: str) -> int:
    if isinstance(value, bool):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    literal = whole_number(value, what)
    if not 0 < abs(literal) <= MAX_VARIABLE:
        raise ValueError(f"{what} must be a variable from 1 to {MAX_VARIABLE:,} or its negation")
    return literal


def _listed(values: "Iterable[object]", what: str) -> "list[object]":
    try:
        iterator = iter(values)
    except TypeError:
        raise TypeError(f"{what} must be a sequence of integers, not {values!r}") from None
    return list(iterator)


def _terms(literals: "Iterable[int]", weights: "Iterable[int]") -> "tuple[list[int], list[int]]":
    listed, weighed = _listed(literals, "literals"), _listed(weights, "weights")
    if len(listed) != len(weighed):
        raise ValueError(f"literals has {len(listed)} items but weights has {len(weighed)}")
    return (
        [_literal(literal, f"literals[{index}]") for index, literal in enumerate(listed)],
        [whole_number(weight, f"weights[{index}]") for index, weight in enumerate(weighed)],
    )


def _top_id(literals: "list[int]", top_id: "int | None", vpool: "Pool | None") -> int:
    largest = max(map(abs, literals), default=0)
    if vpool is not None:
        if top_id is not None:
            raise ValueError("give top_id or vpool, not both")
        if not hasattr(vpool, "top"):
            raise TypeError(f"vpool must be an IDPool, not {vpool!r}")
        return max(largest, vpool.top)
    if top_id is None:
        return largest
    if hasattr(top_id, "top"):
        raise TypeError("top_id must be an integer: pass an IDPool as vpool")
    top_id = whole_number(top_id, "top_id", 0)
    if top_id < largest:
        raise ValueError(f"top_id is {top_id}, below variable {largest}, which is in use")
    if top_id > MAX_VARIABLE:
        raise ValueError(f"top_id must be at most {MAX_VARIABLE:,}")
    return top_id


def _chooser(base: "Iterable[int] | None", budget: "int | None") -> "ChooseBase":
    if base is None:
        steps = _BUDGET if budget is None else whole_number(budget, "budget", 0)
        return lambda coefficients, price: optimal_base(coefficients, price, budget=steps).base
    radices = [
        whole_number(radix, f"base[{i}]", 2) for i, radix in enumerate(_listed(base, "base"))
    ]
    return lambda coefficients, price: radices
