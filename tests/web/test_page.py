import html
import itertools
import random
import re

import pytest

import optbase
from optbase.costs import COSTS
from optbase.encoding import FORMS
from optbase.opb.problem import HOLDS
from optbase.web import comparison, limits, verdict
from optbase.web.constraint import read_constraint


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def page(client, typed, status=200, **fields):
    response = client.get("/", query_string={"input": typed, **fields})
    assert response.status_code == status
    return response.text


def card(markup, rule):
    return re.search(rf'<article[^>]* id="{rule}">(.*?)</article>', markup, re.S)[1]


def base_and_cost(markup, rule):
    base, cost = re.search(r'⟨(.*?)⟩.*?class="cost">(.*?)<', card(markup, rule), re.S).groups()
    return tuple(map(int, re.findall(r"\d+", base))), int(cost.replace(",", ""))


def error_beside(markup, field):
    assert re.search(
        rf'name="{field}" aria-invalid="true" aria-describedby="{field}-error"', markup
    )
    return html.unescape(re.search(rf'id="{field}-error"[^>]*>(.*?)</p>', markup, re.S)[1])


def test_each_form_shows_the_size_of_its_download(client):
    typed = "16a + 30b + 54c + 60d + 21e + 9f >= 87"
    markup = page(client, typed)
    for form in ("sorters", "bdd", "adders", "totalizer"):
        cnf = client.get(f"/{form}.cnf", query_string={"input": typed}).text
        variables, clauses = re.search(r"p cnf (\d+) (\d+)", cnf).groups()
        assert f"Clauses {clauses} {variables} variables" in text_of(card(markup, f"form-{form}"))


def test_an_exponential_form_is_not_built(client):
    typed = " ".join(str(random.Random(seed).getrandbits(40)) for seed in range(60))
    markup = page(client, typed, budget=1000)
    for form in ("bdd", "totalizer"):
        assert "Not built: the " in text_of(card(markup, f"form-{form}"))
        assert client.get(f"/{form}.cnf", query_string={"input": typed}).status_code == 400
    assert "Download" in card(markup, "form-adders")


def test_first_visit_shows_nine_digits_against_thirteen_in_binary(client):
    markup = client.get("/").text
    assert base_and_cost(markup, "optimal")[1] == 9
    assert base_and_cost(markup, "binary") == ((2, 2, 2, 2, 2), 13)


@pytest.mark.parametrize(
    ("cost", "best", "binary"), [("sum_digits", 9, 9), ("sum_carry", 11, 14), ("num_comp", 10, 13)]
)
def test_costs_are_those_of_the_paper(client, cost, best, binary):
    markup = page(client, "1 3 4 8 18 18", cost=cost)
    assert base_and_cost(markup, "optimal")[1] == best
    assert base_and_cost(markup, "binary") == ((2, 2, 2, 2), binary)


def test_a_radix_that_is_not_prime_wins_unless_the_limits_forbid_it(client):
    typed = "2x1 + 2x2 + 2x3 + 2x4 + 5x5 + 18x6 >= 23"
    free = page(client, typed)
    assert base_and_cost(free, "optimal") == ((2, 9), 8)
    assert base_and_cost(free, "primes")[1] > 8
    assert "needs no base" in free
    for limit in ({"primes_only": "on"}, {"max_radix": "8"}):
        limited = page(client, typed, **limit)
        assert base_and_cost(limited, "optimal")[1] > 8
        assert "Optimal within the limits" in card(limited, "optimal")


def test_table_and_drawing_show_the_sorters_of_the_paper(client):
    markup = page(client, "1 3 4 8 18 18", cost="num_comp")
    assert base_and_cost(markup, "optimal")[0] == (3, 2, 3)
    assert text_of(re.search("<table>.*?</table>", markup, re.S)[0]) == (
        "weight 18 6 3 1 sum 1 0 0 0 1 1 3 0 0 1 0 1 4 0 0 1 1 2 8 0 1 0 2 3 "
        "18 \N{MULTIPLICATION SIGN}2 1 0 0 0 2 "
        "digits 2 1 2 4 9 carries 0 1 1 0 2 inputs 2 2 3 4 11 comparators 1 1 3 5 10"
    )
    drawing = re.search('<svg class="chain".*?</svg>', markup, re.S)[0]
    for kind, wires in (("digit", [4, 2, 1, 2]), ("carry", [1, 1])):
        paths = re.findall(rf'<path class="{kind}" d="(.*?)"', drawing)
        assert [path.count("M") for path in paths] == wires


@pytest.mark.parametrize(
    "typed",
    [
        "16, 30, 54, 60",
        "16\r\n30\r\n54\r\n60\r\n",
        "S = {16,30,54,60}",
        "S = 16, 30, 54, 60",
        "[16, -30, 0, 54, 60]",
        "16a + 30b + 54c + 60d >= 87",
        "16a+30b+54c+60d\N{GREATER-THAN OR EQUAL TO}87",
        r"16 x_1 + 30 x_2 + 54 x_3 + 60 x_4 \geq 87",
        "* #variable= 4 #constraint= 1\r\n+16 x1 +30 ~x2 -54 x3 +60 x4 >= 40 ;",
        "10*a + 30*b + 54*c + 60*d + 6*a < 87",
    ],
)
def test_every_way_of_typing_gives_the_same_costs(client, typed):
    markup = page(client, typed, cost="sum_digits")
    assert [base_and_cost(markup, rule)[1] for rule in ("optimal", "binary")] == [9, 13]


def test_clause_count_is_that_of_encode_and_of_the_linked_file(client):
    weights = [1023, 2047, 3071, 4119, 931, 1900, 77, 3333]
    markup = page(client, " ".join(map(str, weights)), cost="num_comp", max_radix="3")
    for rule in ("optimal", "primes", "binary"):
        base = base_and_cost(markup, rule)[0]
        emitted = optbase.encode(range(1, 9), weights, ">=", sum(weights) // 2 + 1, base=base)
        assert f'class="clauses">{len(emitted):,}<' in card(markup, rule)
        link = html.unescape(re.search('href="(.*?)"', card(markup, rule))[1])
        assert f"\np cnf {emitted.top_id} {len(emitted)}\n" in client.get(link).text


def test_a_common_factor_changes_no_clause_count(client):
    plain, scaled = page(client, "8 15 27 30 31"), page(client, "8000 15000 27000 30000 31000")
    counts = re.compile(r'class="clauses">(\d+)')
    assert len(counts.findall(plain)) == 3
    assert counts.findall(plain) == counts.findall(scaled)
    assert "simplifies the coefficients to 8, 15, 27, 30, 31," in scaled
    assert "simplifies" not in plain


def test_an_exhausted_budget_is_not_called_optimal(client):
    shown = card(page(client, "918273645 564738291 192837465", budget="1,000"), "optimal")
    assert "Best found" in shown
    assert "Not proved optimal in 1,000 steps" in shown


def test_the_largest_input_is_answered(client):
    numbers = random.Random(1).sample(range(10**limits.MAX_DIGITS), limits.MAX_TERMS)
    markup = page(client, " ".join(map(str, numbers)), cost="sum_digits", budget="10000")
    assert base_and_cost(markup, "binary")[1] == sum(number.bit_count() for number in numbers)


@pytest.mark.parametrize("limit", ["MAX_CLAUSES", "MAX_SORTER_INPUTS"])
def test_a_cnf_over_a_limit_is_not_built(client, monkeypatch, limit):
    monkeypatch.setattr(comparison, limit, 10)
    query = {"input": "1023 2047 3071 4119 931 1900 77 3333"}
    shown = card(client.get("/", query_string=query).text, "binary")
    assert "too large for this page" in shown
    assert "Download" not in shown
    refused = client.get("/binary.cnf", query_string=query)
    assert refused.status_code == 400
    assert "too large" in error_beside(refused.text, "input")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "no coefficients"),
        ("0 0", "no coefficients"),
        ("2a - 2a >= 1", "no coefficients"),
        ("1.5 2", 'found "1.5"'),
        ("1,000 2,000", "one number or several"),
        ("3a + >= 2", 'line 1, column 6: expected a variable after "+", found ">="'),
        ("3a + 2b", 'a relation such as ">=", found nothing more'),
        ("3a + 2b != 2", '"!=" is not one linear constraint'),
        ("3 a ~b + 2 c >= 2", '"a ~b" is a product of variables'),
        ("3 a a + 2 c >= 2", '"a a" is a product'),
        ("0x10 a + 3b >= 2", '"x10 a" is a product'),
        ("6O x1 + 3 x2 >= 4", 'In "6O", a letter that looks like a digit'),
        ("16 30 54 6O", 'expected an integer, found "6O"'),
        ("l6 -30 54", 'found "l6"'),
        ("16 3O -54", 'found "3O"'),
        ("S = {16, 3O}", 'found "3O"'),
        ("16 30 and 54", 'found "and": give only numbers, or a constraint with a relation'),
        ("16a + 30b >= 2O", 'on the right-hand side, found "2O"'),
        ("16 30 54 >= 87", "each coefficient needs a variable"),
        ("16a + 30b => 20", '"=>" is not a relation: write ">="'),
        ("16a + 30b =< 20", '"=<" is not a relation: write "<="'),
        ("models: count;\n2a + 3b >= 2;", "one constraint"),
        ("a + b >= 1;\nb + c >= 1;", "one constraint"),
        ("min: 2 a;\na + b >= 1;", "no objective"),
        pytest.param("1 " * 201, "the limit is 200", id="terms"),
        pytest.param("1" * 5001, "the limit is 5,000", id="characters"),
        pytest.param("1" * 4999, "limit of 18 digits", id="digits"),
        pytest.param("a >= " + "1" * 4900, "right-hand side", id="bound"),
    ],
)
def test_bad_input_is_explained_beside_its_field(client, typed, cause):
    assert cause in error_beside(page(client, typed, 400), "input")


def test_every_bad_field_is_reported_at_once(client):
    fields = {"cost": "cheap", "max_radix": "1", "budget": "50000001", "primes_only": "0"}
    markup = page(client, "16 30", 400, **fields)
    assert "sum_digits" in error_beside(markup, "cost")
    assert "from 2 up" in error_beside(markup, "max_radix")
    assert "to 50,000,000" in error_beside(markup, "budget")
    assert '"on"' in error_beside(markup, "primes_only")
    assert markup.count("autofocus") == 1


def reading(markup):
    """The constraint as the page shows it, and the remarks on it."""
    shown = re.search(r'<p class="constraint".*?</p>', markup, re.S)[0]
    remarks = re.findall(r'<p class="remark">(.*?)</p>', markup)
    return text_of(shown).replace("\N{MINUS SIGN}", "-"), list(map(html.unescape, remarks))


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("16 30 54 60", "16 x1 + 30 x2 + 54 x3 + 60 x4 ≥ 81"),
        ("16 -30 54", "16 x1 - 30 x2 + 54 x3 ≥ 21"),
        ("\N{MINUS SIGN}16, \N{EN DASH}30, +5", "- 16 x1 - 30 x2 + 5 x3 ≥ -20"),
        ("1e3 25", "1000 x1 + 25 x2 ≥ 513"),
        ("3a - 2 ~b + c < 2", "3 a - 2 ~b + 1 c ≤ 1"),
        ("3x[1:2] + 2y >= 3", "3 x[1:2] + 2 y ≥ 3"),
        ("3oil + 2 item_1 + y[1,-2] = 3", "3 oil + 2 item_1 + 1 y[1,-2] = 3"),
        ('* #variable= 2\n3 "x1x2" + 2 "<b>" >= 2;', '3 "x1x2" + 2 "<b>" ≥ 2'),
    ],
)
def test_the_constraint_is_shown_as_read_and_can_be_typed_again(client, typed, shown):
    assert reading(page(client, typed)) == (shown, [])
    assert reading(page(client, shown)) == (shown, [])


@pytest.mark.parametrize(
    ("typed", "remark"),
    [
        ("16x1x2 + 30x3 >= 20", '"x1x2" is read as the name of one variable, not as a product'),
        ("2x_1x_2 + 3x_{1}x_{2} >= 3", '"x_1x_2", "x_{1}x_{2}" are each read as the name of one'),
        ("2x₁x₂ + 3x₃ >= 3", '"x₁x₂" is read as the name'),
        ("2xy + 3z >= 3", '"xy" is read as the name'),
        ("2abc + a + b + c >= 3", '"abc" is read as the name'),
        ("3a(b+c) + 2d >= 3", '"a(b+c)" is read as the name'),
        ("ab + cd + ef + gh + ij >= 3", '"ab", "cd", "ef" and 2 more are each'),
        ("6Ox1 + 3x2 >= 4", 'In "6Ox1", a letter that looks like a digit'),
        ("16a + 6O >= 7", 'In "6O", a letter that looks like a digit'),
        ("2x1 + 3X1 >= 3", 'Case matters: "x1", "X1" are different'),
        ("2a + 3b + 4a >= 5", 'added up: "a"'),
        ("0x10 + 3b >= 2", 'coefficient of zero: "x10"'),
        ("2a + 3b\r\n* 4c\r\n>= 3", 'as a comment: "* 4c"'),
        ("a: 2b + 3c >= 3", 'as a label: "a:"'),
        ("16 0 30", "Zeros are left out"),
        ("1,234", 'A comma separates numbers, also in "1,234"'),
        ("16a + 30b >= 47", "can never hold: the sum is at most 46."),
        ("16a - 30b < -30", "can never hold: the sum is at least -30."),
        ("16a + 30b + 7c = 24", "can never hold: the sum is never 24."),
        ("16a - 30~b >= -30", "always holds: the sum is at least -30."),
        ("16a + 30b <= 46", "always holds: the sum is at most 46."),
    ],
)
def test_what_may_surprise_gets_one_remark(client, typed, remark):
    [found] = reading(page(client, typed))[1]
    assert remark in found


@pytest.mark.parametrize("largest_sum", [0, limits.MAX_EQUALITY_SUM])
def test_never_and_always_agree_with_enumeration(monkeypatch, largest_sum):
    monkeypatch.setattr(verdict, "MAX_EQUALITY_SUM", largest_sum)
    draw = random.Random(1)
    for relation in [">=", "<=", "=", "=", ">", "<"] * 60:
        weights = [draw.choice([-1, 1]) * draw.randint(1, 12) for _ in range(draw.randint(1, 5))]
        bound = draw.randint(-20, 20)
        terms = [f"{weight:+} {draw.choice(['', '~'])}x{v}" for v, weight in enumerate(weights)]
        typed = f"{' '.join(terms)} {relation} {bound}"
        sums = map(sum, itertools.product(*[(0, weight) for weight in weights]))
        holds = [HOLDS[relation](each, bound) for each in sums]
        said = verdict.verdict_on(read_constraint(typed))
        assert ("never hold" in said, "always" in said) == (not any(holds), all(holds)), typed
        assert not said or len(set(holds)) == 1


def test_an_equality_past_the_limits_is_said_to_be_undecided():
    terms = " ".join(f"+{10**12 + v**3} x{v}" for v in range(limits.MAX_EQUALITY_TERMS + 1))
    assert "too large" in verdict.verdict_on(read_constraint(f"{terms} = {10**13}"))


@pytest.mark.parametrize("cost", COSTS)
@pytest.mark.parametrize(
    "typed", ["16 30 54 60", "8 15 27 30 31", "16a + 30b + 54c + 60d + 21e + 9f + 200g = 100"]
)
def test_notes_name_the_base_of_the_download(client, typed, cost):
    def downloaded(rule):
        cnf = client.get(f"/{rule}.cnf", query_string={"input": typed, "cost": cost}).text
        return re.search(r"(?m)^c base ?(.*)", cnf)[1].replace(",", ", ")

    markup = page(client, typed, cost=cost)
    note = re.search(r'id="about-forms">(.*?)</p>', markup, re.S)[1]
    assert f"The sorters have the base ⟨{downloaded('sorters')}⟩" in note
    for rule in comparison.RULES:
        assert re.findall("⟨(.*?)⟩", card(markup, rule))[-1] == downloaded(rule)


def test_no_note_names_a_base_where_the_encoder_needs_none(client):
    markup = page(client, "16a + 30b >= 47")
    assert "The sorters need no base here." in markup
    assert "CNF base" not in markup


@pytest.mark.parametrize("path", ["/", *(f"/{rule}.cnf" for rule in comparison.RULES + FORMS)])
def test_a_request_never_loads_a_cost_from_a_file(client, tmp_path, path):
    file, trace = tmp_path / "mine.py", tmp_path / "loaded"
    file.write_text(f"open({str(trace)!r}, 'w').close()\n")
    for query in ({}, {"input": "16 30 54 60"}):
        response = client.get(path, query_string={**query, "cost": f"{file}:Mine"})
        assert response.status_code == 400
        assert error_beside(response.text, "cost") == (
            "unknown cost: choose from sum_digits, sum_carry, num_comp, clauses"
        )
    assert not trace.exists()
