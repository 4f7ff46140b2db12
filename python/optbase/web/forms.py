"""The constraint in each form that the encoder has."""

from typing import NamedTuple

from optbase.encoding import FORMS, Encoding, TooLargeError, encode
from optbase.encoding.bdd import BddPlan
from optbase.encoding.threshold import Constraint
from optbase.encoding.totalizer import TotalizerPlan
from optbase.web.comparison import Contender
from optbase.web.limits import MAX_DIAGRAM_NODES, MAX_TOTALIZER_STEPS

_ABOUT = {
    "sorters": ("Sorters", "Finds every conflict of one bound; sets some implied literals."),
    "bdd": ("BDD", "Sets every literal that one bound implies."),
    "adders": ("Adders", "Propagates little until most literals are set."),
    "totalizer": ("Totalizer", "Sets every literal that one bound implies."),
}


class FormCard(NamedTuple):
    """`size` is the CNF's clauses and variables. Without it, `refusal` says why none was built."""

    form: str
    title: str
    propagation: str
    size: tuple[int, int] | None
    refusal: str


def encode_as(form: str, optimal: Contender) -> Encoding:
    """Sorters take the base of `optimal`. Raises TooLargeError if that would take long."""
    if form == "sorters":
        return optimal.encode()
    typed = optimal.question.constraint
    constraint = Constraint(typed.literals, typed.weights, *typed.ends)
    if form == "bdd":
        BddPlan(constraint, MAX_DIAGRAM_NODES)
    if form == "totalizer":
        TotalizerPlan(constraint, MAX_TOTALIZER_STEPS)
    return encode(
        typed.literals, typed.weights, typed.relation, typed.bound, len(typed.names), form=form
    )


def form_cards(optimal: Contender) -> list[FormCard]:
    cards = []
    for form in FORMS:
        try:
            encoding = encode_as(form, optimal)
            size, refusal = (len(encoding), encoding.top_id), ""
        except TooLargeError as error:
            size, refusal = None, str(error).partition(":")[0]
        cards.append(FormCard(form, *_ABOUT[form], size, refusal))
    return cards
