"""The paper's worked examples, and the library's handling of its arguments."""

import math
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import optbase
from optbase.base import ALGORITHMS, COSTS
from optbase.base.price import comparators, price_of
from optbase.base.primes import divisors, is_prime
from optbase.encoding import Clauses

INTRODUCTION = [16, 30, 54, 60]
FIGURE_1 = [1, 3, 4, 8, 18, 18]
SECTION_3 = [2, 2, 2, 2, 5, 18]


@pytest.mark.parametrize(
    ("base", "expected"), [((2,) * 5, 13), ((3,) * 3, 12), ((3, 5, 2, 2), 9), ((), 160)]
)
def test_sums_of_digits_are_those_of_the_paper(base, expected):
    assert optbase.base_cost(INTRODUCTION, base, "sum_digits") == expected


@pytest.mark.parametrize(
    ("base", "expected"),
    [((2, 3, 3), [9, 11, 12]), ((3, 2, 3), [9, 11, 10]), ((2, 2, 2, 2), [9, 14, 13])],
)
def test_the_three_costs_are_those_of_the_papers_figure(base, expected):
    assert [optbase.base_cost(FIGURE_1, base, cost) for cost in COSTS] == expected


def test_sorters_are_those_of_the_papers_figure():
    found = optbase.sorters(FIGURE_1, (2, 3, 3))
    assert [(each.weight, each.digits, each.carry, each.comparators) for each in found] == [
        (1, 2, 0, 1),
        (2, 4, 1, 9),
        (6, 1, 1, 1),
        (18, 2, 0, 1),
    ]
    assert optbase.digits(54, (3, 5, 2, 2)) == (0, 3, 1, 1, 0)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_searches_find_the_papers_optima(algorithm):
    assert optbase.optimal_base(INTRODUCTION, "sum_digits", algorithm).cost == 9
    assert [optbase.optimal_base(FIGURE_1, cost, algorithm).cost for cost in COSTS] == [9, 11, 10]
    found = optbase.optimal_base(SECTION_3, "sum_carry", algorithm)
    assert (found.base, found.cost) == ((2, 9), 8)
    assert optbase.optimal_base(SECTION_3, "sum_carry", algorithm, primes_only=True).cost > 8
    assert optbase.base_cost(SECTION_3, (2, 3, 3)) == 10


def test_the_kernels_comparator_count_is_the_papers():
    for inputs in [*range(300), 2**31 - 1, 2**31]:
        assert price_of("num_comp").least(inputs, 0, 0) == comparators(inputs)
    assert [comparators(inputs) for inputs in (9, 16)] == [35, 63]


@given(st.lists(st.integers(1, 10**30), min_size=1), st.lists(st.integers(2, 50)), st.integers(0))
def test_the_carry_depends_only_on_the_product(numbers, base, bound):
    product = math.prod(base)
    expected = (sum(numbers) + -bound % product) // product - sum(n // product for n in numbers)
    assert optbase.sorters(numbers, base, bound)[-1].carry == expected


def test_costs_are_exact_beyond_a_word():
    assert optbase.base_cost([2**64, 2**64], (), "sum_carry") == 2**65


def test_zeros_signs_order_and_containers_do_not_matter():
    expected = optbase.optimal_base(INTRODUCTION)
    for numbers in ([0, -16, 30, -54, 60], (60, 0, 16, 54, -30), iter(INTRODUCTION)):
        found = optbase.optimal_base(numbers)
        assert (found.base, found.cost) == (expected.base, expected.cost)


@pytest.mark.parametrize("bound", [None, 7, 150])
def test_the_cost_clauses_is_the_encoders_price(bound):
    price = Clauses(INTRODUCTION, bound or 81)
    found = optbase.optimal_base(INTRODUCTION, "clauses", bound=bound)
    assert found.cost == optbase.optimal_base(INTRODUCTION, price, "dfshp").cost
    assert found.cost == optbase.base_cost(INTRODUCTION, found.base, "clauses", bound=bound)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"coefficients": []}, ValueError, "no coefficients"),
        ({"coefficients": [0, 0]}, ValueError, "no coefficients"),
        ({"coefficients": [3, 2.5]}, TypeError, "not 2.5"),
        ({"coefficients": [3, "four"]}, TypeError, "not 'four'"),
        ({"max_radix": 1}, ValueError, "max_radix must be at least 2, not 1"),
        ({"budget": -4}, ValueError, "budget must be at least 0, not -4"),
        ({"cost": "gates"}, ValueError, "'gates': choose from .*num_comp, clauses"),
        ({"algorithm": "astar"}, ValueError, "'astar': choose from hashbb, bb, dfshp"),
        ({"bound": 3}, ValueError, "only to the cost clauses"),
        ({"cost": "clauses", "bound": 9}, ValueError, "bound 9 is above the sum"),
    ],
)
def test_bad_arguments_are_named(algorithm, arguments, error, message):
    with pytest.raises(error, match=message):
        optbase.optimal_base(**{"coefficients": [3, 5], "algorithm": algorithm, **arguments})


def test_primes_and_divisors_match_trial_division():
    for number in [*range(1, 2500), 43 * 47 * 47, 1009 * 1013 * 64]:
        small = [factor for factor in range(1, math.isqrt(number) + 1) if number % factor == 0]
        expected = sorted({*small, *(number // factor for factor in small)})
        assert divisors(number, 10**7)[:2] == (expected, True)
        assert is_prime(number) == (len(expected) == 2)


def test_divisors_says_when_its_budget_ran_out():
    number = (2**61 - 1) * (2**89 - 1)
    assert divisors(number, 10**5)[:2] == ([1, number], False)


def test_a_search_imports_nothing_slow():
    program = (
        "import sys; before = set(sys.modules); import optbase.base as base;"
        "base.optimal_base([5, 1000, 10**9]); base.optimal_base([3, 2**70], budget=1000);"
        "print(*set(sys.modules) - before)"
    )
    folder = optbase.__path__[0] + "/.."
    output = subprocess.check_output([sys.executable, "-S", "-c", program], cwd=folder, text=True)
    assert "optbase.base.kernel" in output.split()
    assert not {"typing", "collections", "re", "enum", "cython"} & set(output.split())
