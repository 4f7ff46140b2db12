"""A price of the user's own gives the optimum, or an error that states the rule it breaks."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import optbase
from optbase.cli import main

NUMBERS = [16, 30, 54, 60, 97, 311]
DEPTH = f"{Path(__file__).resolve().parents[2] / 'examples' / 'depth_price.py'}:Depth"


def price(**methods):
    methods = {"least": lambda self, digits, carry, need: digits + carry} | methods
    return type("Mine", (optbase.Price,), methods)()


def all_bases(largest):
    yield ()
    for radix in range(2, largest + 1):
        yield from ((radix, *rest) for rest in all_bases(largest // radix))


@pytest.mark.parametrize("algorithm", ["hashbb", "bb", "dfshp"])
@pytest.mark.parametrize(
    ("methods", "rule"),
    [
        ({"least": lambda self, d, c, n: 0.1 * (d + c)}, "whole number"),
        ({"least": lambda self, d, c, n: d - 5}, "at least 0"),
        ({"least": lambda self, d, c, n: None}, "whole number"),
        ({"least": lambda self, d, c, n: abs(d - 7)}, "never fall"),
        ({"least": lambda self, d, c, n: 0 if d == 40 else 9 * d}, "never fall"),
        ({"least": lambda self, d, c, n: 1 << 70}, "below 2\\^55"),
        ({"step": lambda self, d, z, c, r, f, n: d // 2}, "lower bound on step"),
        ({"stop": lambda self, d, z, c, n: 0}, "lower bound on stop"),
        ({"rest": lambda self, live, c, s, n: 1000}, "rest must be a lower bound"),
        ({"__init__": lambda self: None}, "must call Price.__init__"),
    ],
)
def test_a_broken_rule_is_an_error_that_states_it(algorithm, methods, rule):
    with pytest.raises(ValueError, match=rule):
        optbase.optimal_base(NUMBERS, price(**methods), algorithm)


def test_a_fraction_is_not_truncated_in_the_cost_of_a_base():
    with pytest.raises(ValueError, match="whole number"):
        optbase.base_cost(NUMBERS, (2, 3), price(least=lambda self, d, c, n: 0.1 * d))


@pytest.mark.parametrize(
    "least", [lambda d, c: (d + c) ** 9, lambda d, c: 2.0 * d + c, lambda d, c: min(d + c, 9)]
)
def test_huge_flat_and_whole_float_prices_give_the_optimum(least):
    def cost(base):
        return sum(least(each.digits, each.carry) for each in optbase.sorters(NUMBERS, base))

    found = optbase.optimal_base(NUMBERS, price(least=lambda self, d, c, n: least(d, c)))
    assert found.optimal
    assert found.cost == cost(found.base) == min(map(cost, all_bases(max(NUMBERS))))


def test_the_command_takes_the_example():
    def layers(inputs):  # Batcher's network on 2^k inputs has k (k + 1) / 2
        return sum(k for k in range(1, 20) if inputs > 2 ** (k - 1))

    def depth(base):
        return sum(layers(each.inputs) for each in optbase.sorters(NUMBERS, base))

    done = CliRunner().invoke(main, ["base", *map(str, NUMBERS), "--json", f"--cost={DEPTH}"])
    found = json.loads(done.output)
    assert found["cost"] == depth(found["base"]) == min(map(depth, all_bases(max(NUMBERS))))
