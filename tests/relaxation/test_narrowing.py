"""A narrow sum says nothing false of the wide one, and loses nothing across a gap."""

import itertools
import random

import pytest

from optbase.lp.narrowing import Narrowing


def sums(weights):
    return [sum(each) for each in itertools.product(*[(0, weight) for weight in weights])]


def layered(rng, layers):
    """Weights that are sums of small multiples of numbers of these widths."""
    factors = [rng.getrandbits(bits) | 1 << bits for bits in layers]
    return [max(1, sum(rng.randint(0, 5) * factor for factor in factors)) for _ in range(6)]


@pytest.mark.parametrize(
    "layers", [[0], [50, 0], [200, 0], [200, 100, 0], [200, 199, 198, 197], [300, 90, 89, 88, 87]]
)
def test_bounds_carry_over_both_ways(layers):
    rng = random.Random(sum(layers))
    for _ in range(30):
        weights = layered(rng, layers)
        narrow = Narrowing(weights)
        assert min(narrow.weights) >= 0 and sum(narrow.weights) < 2**52
        for wide, small in zip(sums(weights), sums(narrow.weights), strict=True):
            for play in (0, 1, rng.randrange(sum(weights))):
                assert narrow.at_least(wide - play) <= small <= narrow.at_most(wide + play)
                assert narrow.widen(small - play) <= wide
            if not narrow.lossy:
                assert narrow.at_most(wide - 1) < small < narrow.at_least(wide + 1)
                assert narrow.widen(small) == wide


@pytest.mark.parametrize("bits", [60, 100, 200, 2000])
def test_near_multiples_lose_nothing(bits):
    rng = random.Random(bits)
    factor = rng.getrandbits(bits) | 1 << bits
    weights = [rng.randint(1, 1000) * factor + rng.randint(-50, 50) for _ in range(200)]
    assert not Narrowing(weights).lossy
