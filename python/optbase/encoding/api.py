"""The encoder for Python programs, with PySAT's conventions but without PySAT."""

from optbase.base import optimal_base
from optbase.base.mixed_radix import whole_number
from optbase.encoding.arguments import (
    checked_ends,
    checked_literal,
    checked_literals,
    checked_number,
    checked_terms,
    listed,
)
from optbase.encoding.choice import Choice
from optbase.encoding.encoder import Encoder
from optbase.encoding.numbering import Numbering, last_in_use

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from optbase.encoding.numbering import Pool
    from optbase.encoding.sorters import ChooseBase

    Bound = int | range | tuple[int | None, int | None]

_BUDGET = 5_000_000  # About 50 ms, since a program may encode thousands of constraints.


class Encoding:
    """A CNF: its `clauses`, the last variable in use (`top_id`), its `form`, its sorters' `base`.

    It iterates over its clauses, so a PySAT solver takes it as it is.
    """

    def __init__(
        self,
        clauses: "list[list[int]]",
        top_id: int,
        base: "tuple[int, ...]",
        form: str = "sorters",
    ) -> None:
        self.clauses = clauses
        self.top_id = top_id
        self.base = base
        self.form = form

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
    bound: "Bound",
    top_id: "int | None" = None,
    *,
    vpool: "Pool | None" = None,
    activation: "int | Iterable[int] | None" = None,
    reify: "int | None" = None,
    form: "str | None" = None,
    exact: bool = False,
    smallest: bool = False,
    base: "Iterable[int] | None" = None,
    budget: "int | None" = None,
) -> Encoding:
    """Clauses for `sum of weights[i] * literals[i]  relation  bound`.

    The relations are `<`, `<=`, `=` or `==`, `>=`, `>` and `!=`, and for a bound (lower, upper),
    `in` and `not in`. New variables follow `top_id` (by default the largest variable given) or
    come from `vpool`. The literal `reify` is true exactly when the constraint holds. With
    `activation`, a literal or several, the clauses ask something only where all of those are true.

    `form` is "sorters", "bdd", "adders" or "totalizer"; by default it is chosen. If `exact`, the
    given variables determine the new ones. `smallest` asks for few clauses rather than for quick
    solving. `base` gives the sorters' radices; without it a search takes up to `budget` steps.
    """
    literals, weights = checked_terms(literals, weights)
    lower, upper, negated = checked_ends(relation, bound)
    conditions = _conditions(activation)
    reified = [] if reify is None else [checked_literal(reify, "reify")]
    first = last_in_use(literals + conditions + reified, top_id, vpool)
    choose = _chooser(form, base, budget)
    encoder = Encoder(first, choose, exact=exact, smallest=smallest, rival_bases=base is None)
    chosen = Choice() if base is None else "sorters"
    plan = encoder.plan(literals, weights, lower, upper, form=chosen if form is None else form)
    encoder.add(plan, conditions, reify=reified[0] if reified else None, negated=negated)
    clauses = encoder.take_clauses()
    if [] in clauses:  # Not every solver or DIMACS reader takes an empty clause.
        encoder.top_id += 1
        clauses = [[encoder.top_id], [-encoder.top_id]]
    numbering = Numbering(first, encoder.top_id, vpool)
    return Encoding(numbering.in_clauses(clauses), numbering.top_id, plan.base, plan.form)


class Objective(Encoding):
    """A sum that is encoded once and then bounded, again and again.

    The clauses alone forbid nothing. `upper`, the largest bound that will be asked, makes them
    fewer. `form` is "sorters" or "totalizer". The other arguments are those of `encode`.
    """

    def __init__(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        top_id: "int | None" = None,
        *,
        vpool: "Pool | None" = None,
        upper: "int | None" = None,
        form: str = "sorters",
        smallest: bool = False,
        base: "Iterable[int] | None" = None,
        budget: "int | None" = None,
    ) -> None:
        self._literals, self._weights = checked_terms(literals, weights)
        upper = None if upper is None else checked_number(upper, "upper")
        if form not in ("sorters", "totalizer"):
            raise ValueError(
                f"form must be 'sorters' or 'totalizer', not {form!r}: the others need new "
                "variables for each bound, which encode() can make"
            )
        first = last_in_use(self._literals, top_id, vpool)
        encoder = Encoder(first, _chooser(form, base, budget), smallest=smallest)
        plan = encoder.plan_objective(self._literals, self._weights, upper, form=form)
        self._encoded = encoder.add_objective(plan)
        self._tightest: int | None = None
        clauses = encoder.take_clauses()
        encoder.forget()
        self._numbering = numbering = Numbering(first, encoder.top_id, vpool)
        super().__init__(numbering.in_clauses(clauses), numbering.top_id, plan.base, form)

    def at_most(self, bound: int) -> "list[int]":
        """Assumptions that hold the sum to `bound` or less, and to any bound given to `tighten`.

        Added as units, they rule out later bounds. Add the clauses of `tighten` instead.
        """
        bound = checked_number(bound, "bound")
        if self._tightest is not None:
            bound = min(bound, self._tightest)
        return self._numbering.in_clauses([self._encoded.at_most(bound)])[0]

    def tighten(self, bound: int) -> "list[list[int]]":
        """Clauses that hold the sum to `bound` or less for good, and leave later bounds exact."""
        bound = checked_number(bound, "bound")
        clauses = self._numbering.in_clauses(self._encoded.for_good(bound))
        if self._tightest is None or bound < self._tightest:
            self._tightest = bound
        return clauses

    def value(self, model: "Iterable[int]") -> int:
        """The sum in `model`, a list of true literals. A variable that it lacks is false."""
        true = set(model)
        return sum(
            weight
            for literal, weight in zip(self._literals, self._weights, strict=True)
            if (abs(literal) in true) == (literal > 0)
        )


def _conditions(activation: "int | Iterable[int] | None") -> "list[int]":
    if activation is None:
        return []
    if isinstance(activation, int) or not hasattr(activation, "__iter__"):
        return [checked_literal(activation, "activation")]
    return checked_literals(activation, "activation")


def _chooser(
    form: "str | None", base: "Iterable[int] | None", budget: "int | None"
) -> "ChooseBase":
    if base is None:
        steps = _BUDGET if budget is None else whole_number(budget, "budget", 0)
        return lambda coefficients, price: optimal_base(coefficients, price, budget=steps).base
    if form not in (None, "sorters"):
        raise ValueError(f"base is for sorters, and form is {form!r}")
    radices = [whole_number(radix, f"base[{i}]", 2) for i, radix in enumerate(listed(base, "base"))]
    return lambda coefficients, price: radices
