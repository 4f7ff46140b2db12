"""The two addresses: the page, and a CNF. Both are functions of the query string alone."""

from threading import Lock

from flask import Flask, Response, abort, render_template, request

from optbase.costs import COSTS
from optbase.encoding import FORMS, TooLargeError
from optbase.web import limits
from optbase.web.cards import card_of
from optbase.web.comparison import RULES, Contender
from optbase.web.dimacs import dimacs
from optbase.web.drawing import MAX_WIRES
from optbase.web.examples import EXAMPLES
from optbase.web.forms import encode_as, form_cards
from optbase.web.question import DEFAULT_COST, FIELDS, FormError, read_question
from optbase.web.verdict import verdict_on

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
}

_one_at_a_time = Lock()  # More at once would take more memory, and be no faster.


def create_app() -> Flask:
    """The page as a WSGI application."""
    app = Flask(__name__)
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.add_template_filter("{:,}".format, "grouped")
    app.jinja_env.globals.update(
        costs=COSTS,
        default_cost=DEFAULT_COST,
        examples=EXAMPLES,
        limits=limits,
        max_wires=MAX_WIRES,
    )
    app.add_url_rule("/", "page", _page)
    app.add_url_rule("/<rule>.cnf", "cnf", _cnf)
    app.register_error_handler(FormError, _page_with_errors)
    app.after_request(_with_headers)
    return app


def _form() -> dict[str, str]:
    """The fields in the address. Without an input, those of the first example fill in."""
    form = {field: request.args[field] for field in FIELDS if field in request.args}
    if "input" in form:
        return form
    return {"input": EXAMPLES[0].input, "cost": EXAMPLES[0].cost, **form}


def _page() -> str:
    form = _form()
    question = read_question(form)
    with _one_at_a_time:
        cards = [card_of(Contender(question, rule)) for rule in RULES]
        forms = form_cards(cards[0].contender)
        verdict = verdict_on(question.constraint)
    return render_template(
        "page.html",
        form=form,
        errors={},
        question=question,
        verdict=verdict,
        cards=cards,
        forms=forms,
    )


def _cnf(rule: str) -> Response:
    if rule not in RULES + FORMS:
        abort(404)
    question = read_question(_form())
    try:
        with _one_at_a_time:
            if rule in FORMS:
                encoding = encode_as(rule, Contender(question, "optimal"))
            else:
                encoding = Contender(question, rule).encode()
    except TooLargeError as error:
        raise FormError({"input": f"the CNF is too large for this page: {error}"}) from None
    return Response(
        dimacs(question.constraint, encoding),
        mimetype="text/plain",
        headers={"Content-Disposition": f"attachment; filename={rule}.cnf"},
    )


def _page_with_errors(error: FormError) -> tuple[str, int]:
    return render_template("page.html", form=_form(), errors=error.messages), 400


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
