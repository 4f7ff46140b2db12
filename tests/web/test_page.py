import html
import random
import re

import pytest

import optbase
from optbase.web import comparison, limits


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
        ("3 a b + 2 c >= 2", "a product of variables"),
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
