"""What the page shows of each base."""

from dataclasses import dataclass

from optbase.base import digits
from optbase.base.mixed_radix import multiset
from optbase.encoding import TooLargeError
from optbase.web.comparison import Contender
from optbase.web.drawing import Drawing, draw


@dataclass(frozen=True)
class Card:
    """`rows` holds each coefficient, how often it occurs, and its digits, highest first.

    `size` is the CNF's clauses and variables. Without it, `refusal` says why none was built.
    `cnf_base` is the base in that CNF, which need not be the one for the coefficients as typed.
    """

    contender: Contender
    title: str
    rows: list[tuple[int, int, tuple[int, ...]]]
    drawing: Drawing
    size: tuple[int, int] | None
    cnf_base: tuple[int, ...]
    refusal: str


def card_of(contender: Contender) -> Card:
    rows = [
        (value, count, digits(value, contender.choice.base)[::-1])
        for value, count in multiset(contender.typed.coefficients)
    ]
    try:
        encoding = contender.encode()
        size, base, refusal = (len(encoding), encoding.top_id), tuple(encoding.base), ""
    except TooLargeError as error:
        size, base, refusal = None, (), str(error)
    drawing = draw(contender.sorters, contender.tared_bound)
    return Card(contender, _title(contender), rows, drawing, size, base, refusal)


def _title(contender: Contender) -> str:
    if contender.rule != "optimal":
        return "Binary" if contender.rule == "binary" else "Primes up to 17"
    if not contender.choice.proved:
        return "Best found"
    limited = contender.question.max_radix or contender.question.primes_only
    return "Optimal within the limits" if limited else "Optimal"
