"""Every search against the enumeration of all bases, and the kernel against the plain hashB&B."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optbase.base import COSTS, Price, base_cost, binary_base, optimal_base
from optbase.base.price import comparators, price_of
from optbase.base.search import plain_search

SEARCHES = {
    "kernel": optimal_base,
    **{
        name: lambda numbers, cost, name=name, **limits: plain_search(
            numbers, price_of(cost), name, **limits
        )
        for name in ("hashbb", "bb", "dfshp")
    },
}


class Awkward(Price):
    """A price that uses every argument, and favours no radix for long."""

    def __init__(self, bound):
        super().__init__(bound, counts_nonzero=True)

    def least(self, digits, carry, need):
        return digits + carry

    def step(self, digits, nonzero, carry, radix, first, need):
        return digits + carry + 2 * nonzero + (radix + first) % 3 + min(need, digits)

    def stop(self, digits, nonzero, carry, need):
        return digits + carry + 2 * nonzero + min(need, 5)

    def rest(self, live, carry, sorters, need):
        return 3 * live + carry


def all_bases(largest, radices):
    yield ()
    for radix in radices:
        if radix > largest:
            break
        for rest in all_bases(largest // radix, radices):
            yield (radix, *rest)


def is_prime(number):
    return all(number % factor for factor in range(2, number))


def small_multisets(count):
    rng = random.Random(1)
    for _ in range(count):
        top = rng.choice([3, 20, 60, 130])
        yield [rng.randint(1, top) for _ in range(rng.randint(1, 7))] * rng.choice([1, 1, 3])


@pytest.mark.parametrize("cost", [*COSTS, "awkward"])
@pytest.mark.parametrize(
    "limits", [{}, {"primes_only": True}, {"max_radix": 4}, {"max_radix": 11, "primes_only": True}]
)
def test_every_search_matches_enumeration(cost, limits):
    for numbers in small_multisets(25):
        price = Awkward(sum(numbers) // 3) if cost == "awkward" else cost
        radices = range(2, limits.get("max_radix", max(numbers)) + 1)
        radices = [radix for radix in radices if is_prime(radix) or "primes_only" not in limits]
        least = min(base_cost(numbers, base, price) for base in all_bases(max(numbers), radices))
        for name, search in SEARCHES.items():
            found = search(numbers, price, **limits)
            assert (found.cost, found.optimal) == (least, True), (name, numbers)
            assert base_cost(numbers, found.base, price) == least
            assert set(found.base) <= set(radices)


def assert_kernel_matches_plain(numbers, cost, **limits):
    price = Awkward(sum(numbers) // 2) if cost == "awkward" else cost
    found = optimal_base(numbers, price, **limits)
    plain = SEARCHES["hashbb"](numbers, price, **limits)
    assert found.optimal and plain.optimal
    assert found.cost == plain.cost == base_cost(numbers, found.base, price)


costs = st.sampled_from([*COSTS, "awkward"])


@settings(max_examples=60)
@given(st.lists(st.integers(1, 3000), min_size=1, max_size=30), costs, st.booleans())
def test_kernel_matches_plain_search(numbers, cost, primes_only):
    assert_kernel_matches_plain(numbers, cost, primes_only=primes_only)


@settings(max_examples=40)
@given(
    st.integers(265, 2500),
    st.lists(st.tuples(st.integers(1, 6), st.integers(0, 3)), min_size=1, max_size=4),
    costs,
    st.booleans(),
)
def test_kernel_finds_the_large_radices_that_a_walk_finds(factor, terms, cost, primes_only):
    numbers = [factor * multiple + noise for multiple, noise in terms]
    assert_kernel_matches_plain(numbers, cost, primes_only=primes_only)


class Unaided(Price):
    """One of the paper's costs, which the kernel cannot tell: it gets none of their bounds."""

    def __init__(self, cost):
        super().__init__()
        self.price = {
            "sum_digits": lambda digits, carry: digits,
            "sum_carry": lambda digits, carry: digits + carry,
            "num_comp": lambda digits, carry: comparators(digits + carry),
        }[cost]

    def least(self, digits, carry, need):
        return self.price(digits, carry)


@pytest.mark.parametrize("cost", COSTS)
@pytest.mark.parametrize("size", [2, 8, 60, 500])
def test_the_lower_bounds_prune_no_optimal_base(cost, size):
    rng = random.Random(size)
    for bits in (9, 13, 17):
        factor = rng.randint(2, 1 << bits // 2)
        for numbers in (
            [rng.getrandbits(bits) + 1 for _ in range(size)],
            [rng.randint(1, 5) << rng.randrange(bits) for _ in range(size)],
            [factor * rng.randint(1, 1 << bits // 2) + rng.randint(0, 1) for _ in range(size)],
        ):
            found, unaided = optimal_base(numbers, cost), optimal_base(numbers, Unaided(cost))
            assert found.optimal and unaided.optimal
            assert found.cost == unaided.cost == base_cost(numbers, found.base, cost), numbers


@pytest.mark.parametrize("bits", [31, 32, 49, 53, 62, 63, 64])
@settings(max_examples=6)
@given(st.lists(st.integers(-3, 3), min_size=1, max_size=4), costs)
def test_kernel_matches_plain_search_around_word_sizes(bits, offsets, cost):
    assert_kernel_matches_plain([2**bits + offset for offset in offsets], cost, max_radix=4)


@pytest.mark.parametrize("bits", [50, 63, 70])
@pytest.mark.parametrize("cost", COSTS)
def test_wide_quotients_take_radices_beyond_the_vector_loop(bits, cost):
    powers = [41**exponent for exponent in range(bits // 5 + 1)]
    assert_kernel_matches_plain(powers * 2, cost)


@pytest.mark.parametrize("prime", [1_000_003, 2**31 - 1, 2**61 - 1, 2**89 - 1, 2**127 - 1])
def test_a_prime_that_the_coefficients_nearly_share_is_the_first_radix(prime):
    numbers = [prime * 1, prime * 2 + 1, prime * 4, prime * 8 + 2]
    found = optimal_base(numbers, "sum_digits", budget=300_000)
    assert found.cost <= base_cost(numbers, (prime, 2, 2, 2), "sum_digits") == 7
    assert found.cost == base_cost(numbers, found.base, "sum_digits")


@pytest.mark.parametrize(
    ("numbers", "cost", "budget", "rival"),
    [
        ([2**30 - 3, 2**30 - 2, 2**30 - 1], "num_comp", 3000, (2**30 - 3,)),
        ([2**28 + each for each in (1, -1, 1, -2, 1)], "num_comp", 150_000, (2, 2**27 - 1)),
    ],
)
def test_a_small_budget_finds_a_large_radix_near_the_root(numbers, cost, budget, rival):
    assert optimal_base(numbers, cost, budget=budget).cost <= base_cost(numbers, rival, cost)


def test_sums_past_a_word_do_not_wrap():
    numbers = [2**61] * 4000 + [2**61 + 1] * 4000
    found = optimal_base(numbers, "sum_digits", max_radix=3)
    assert (found.cost, found.optimal) == (12000, True)


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize("budget", [0, 1000, 100_000])
@pytest.mark.parametrize("bits", [40, 200])
def test_a_spent_budget_gives_an_unproved_base_no_worse_than_binary(name, budget, bits):
    rng = random.Random(bits)
    numbers = [rng.getrandbits(bits) for _ in range(8)]
    found = SEARCHES[name](numbers, "sum_carry", budget=budget)
    assert not found.optimal
    assert found.steps <= budget
    assert found.cost == base_cost(numbers, found.base) <= base_cost(numbers, binary_base(numbers))


def test_a_search_does_not_depend_on_the_one_before():
    rng = random.Random(2)
    sets = [[rng.getrandbits(24) for _ in range(size)] for size in (3, 100, 5)]
    first = [repr(optimal_base(numbers, budget=30_000)) for numbers in sets]
    again = [repr(optimal_base(numbers, budget=30_000)) for numbers in reversed(sets)]
    assert first == again[::-1]


def test_duplicates_and_order_take_no_steps():
    numbers = [9973, 120, 4444, 871]
    once = optimal_base(numbers, "sum_digits", max_radix=200)
    often = optimal_base(sorted(numbers * 1000), "sum_digits", max_radix=200)
    assert often.cost == 1000 * once.cost
    assert often.steps <= 1.5 * once.steps
