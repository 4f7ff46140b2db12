"""`PBEnc`, which stands in for `pysat.pb.PBEnc`: change the import and nothing else.

It needs python-sat, for the type of its results, but neither Pindakaas nor PBLib.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from pysat.formula import CNFPlus

from optbase.encoding.api import encode
from optbase.encoding.arguments import checked_literals, checked_number, checked_terms, listed

if TYPE_CHECKING:
    from optbase.encoding.numbering import Pool

try:
    from pysat.pb import NoSuchEncodingError
except (ImportError, AssertionError):  # pysat.pb asserts that its encoders are installed

    class NoSuchEncodingError(Exception):  # type: ignore[no-redef]
        """`encoding` is none of `EncType`."""


__all__ = ["EncType", "NoSuchEncodingError", "PBEnc"]


class EncType:
    """PySAT's numbers for its encodings. Each gets the nearest of optbase's forms."""

    best = 0
    bdd = 1
    seqcounter = 2
    sortnetwrk = 3
    adder = 4
    binmerge = 5
    native = 6
    watchdog = 7
    totalizer = 8
    mixedradix = 9


_FORMS = {
    EncType.best: None,
    EncType.bdd: "bdd",
    EncType.seqcounter: "bdd",  # A sequential weight counter is a BDD that is not reduced.
    EncType.sortnetwrk: "sorters",
    EncType.adder: "adders",
    EncType.binmerge: "sorters",
    EncType.native: None,  # Clauses are made only for conditionals, which `atmosts` cannot state.
    EncType.watchdog: "sorters",
    EncType.totalizer: "totalizer",
    EncType.mixedradix: "sorters",
}


class _Method:
    """The method of `PBEnc` for one relation."""

    def __init__(self, relation: str) -> None:
        self._relation = relation

    def __call__(
        self,
        lits: Iterable[Any],
        weights: Iterable[int] | None = None,
        bound: int = 1,
        top_id: int | None = None,
        vpool: "Pool | None" = None,
        encoding: int = EncType.best,
        conditionals: Iterable[int] | None = None,
    ) -> CNFPlus:
        """Without `weights`, `lits` has (literal, weight) pairs, or literals of weight 1.

        The constraint is to hold where all of `conditionals` are true.
        """
        if encoding not in _FORMS:
            raise NoSuchEncodingError(encoding)
        bound = checked_number(bound, "bound")
        if bound < 0:
            raise ValueError(f"bound must be at least 0, not {bound}; optbase.encode takes any")
        if top_id and vpool is not None:
            raise ValueError("give top_id or vpool, not both")
        literals, weights = _terms(lits, weights)
        conditions = checked_literals(() if conditionals is None else conditionals, "conditionals")
        floor = checked_number(top_id or 0, "top_id") if vpool is None else vpool.top
        formula = CNFPlus()
        formula.nv = max(floor, *map(abs, literals + conditions), 0)
        if encoding == EncType.native and literals and not conditions:
            if self._relation != ">=":
                formula.atmosts.append((literals, bound, weights))
            if self._relation != "<=":
                formula.atmosts.append(([-x for x in literals], sum(weights) - bound, weights))
            return formula
        cnf = encode(
            literals, weights, self._relation, bound, formula.nv if vpool is None else None,
            vpool=vpool, activation=conditions, form=_FORMS[encoding],
        )  # fmt: skip
        formula.clauses, formula.nv = cnf.clauses, cnf.top_id
        return formula


def _terms(lits: Iterable[Any], weights: Iterable[int] | None) -> tuple[list[int], list[int]]:
    items = listed(lits, "lits")
    if weights is not None and not (isinstance(weights, list | tuple) and not weights):
        return checked_terms(items, weights)
    if all(isinstance(item, list | tuple) and len(item) == 2 for item in items):
        return checked_terms([item[0] for item in items], [item[1] for item in items])
    return checked_terms(items, [1] * len(items))


class PBEnc:
    """Encodes a weighted sum that is at most, at least or exactly a bound, as a `CNFPlus`."""

    leq = atmost = _Method("<=")
    geq = atleast = _Method(">=")
    equals = _Method("=")
