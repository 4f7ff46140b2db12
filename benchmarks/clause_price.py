"""Fits the constants of the cost `clauses` in optbase/tuning.py to what the sorters emit."""

import importlib.util
import math
import random
import statistics
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import click

import optbase
from optbase import encoding, tuning
from optbase.compare.report.table import Table
from optbase.encoding.chain import Chain
from optbase.encoding.sorters import SorterPlan, predicted
from optbase.encoding.threshold import Threshold

FITTED = (
    "PRICE_OF_SORTING",
    "PRICE_OF_A_CLASS",
    "PRICE_OF_MIXING",
    "PRICE_OF_MERGING",
    "PRICE_OF_THE_TOP",
    "LAST_MERGE_SAVING",
    "SORTER_WINDOW",
)
FEWEST_CLAUSES = 200  # in a smaller network, luck outweighs every term of the price


class Sample(NamedTuple):
    side: Threshold
    chain: Chain
    emitted: int


def draw(rng: random.Random) -> Sample | None:
    """A random constraint, in the base that the search picks or in binary."""
    pool = [rng.randint(1, rng.choice([20, 1000, 20_000])) for _ in range(rng.choice([6, 30, 200]))]
    weights = rng.choices(pool, k=rng.choice([20, 50, 150, 400]))
    choose = rng.choice(
        [lambda c, price: optbase.optimal_base(c, price).base, lambda c, _: optbase.binary_base(c)]
    )
    encoder = encoding.Encoder(len(weights), choose, smallest=True)
    bound = int(sum(weights) * rng.uniform(0.05, 0.95))
    plan = encoder.plan(range(1, len(weights) + 1), weights, None, bound)
    if isinstance(plan, SorterPlan) and plan.chains and encoder.count(plan) >= FEWEST_CLAUSES:
        return Sample(plan.sides[0], plan.chains[0], plan.clauses)
    return None


def price_from_source() -> ModuleType:
    """Compiled, the module keeps its constants where Python cannot change them."""
    path = Path(encoding.__file__).with_name("price.py")
    spec = importlib.util.spec_from_file_location("price", path)
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def errors(price: ModuleType, constants: dict[str, float], samples: list[Sample]) -> list[float]:
    """The logarithms of predicted over emitted."""
    vars(price).update(constants)
    return [
        math.log(predicted(chain, price.Clauses([w for w, _ in side.terms], side.bound)) / emitted)
        for side, chain, emitted in samples
    ]


def fit(price: ModuleType, start: dict[str, float], samples: list[Sample]) -> dict[str, float]:
    """Least squares, by coordinate descent."""

    def loss(constants: dict[str, float]) -> float:
        return sum(error * error for error in errors(price, constants, samples))

    best = start
    for step in (1.2, 1.2, 1.1, 1.1, 1.05, 1.05, 1.02, 1.02):
        for name in FITTED:
            trials = [best | {name: best[name] * factor} for factor in (1, step, 1 / step)]
            best = min(trials, key=loss)
    return best


@click.command(help=__doc__)
@click.option("--count", default=400, show_default=True, help="Half to fit, half to judge.")
def main(count: int) -> None:
    rng, price = random.Random(0), price_from_source()
    samples = [sample for _ in range(count) if (sample := draw(rng))]
    in_use = {name: getattr(tuning, name) for name in FITTED}
    both = in_use, fit(price, in_use, samples[::2])
    rows = [[name, *(f"{constants[name]:.2f}" for constants in both)] for name in FITTED]
    medians = [statistics.median(map(abs, errors(price, each, samples[1::2]))) for each in both]
    rows.append(["median error on the others", *(f"{math.expm1(each):.1%}" for each in medians)])
    print(Table(["constant", "in use", "fitted"], rows).markdown())


if __name__ == "__main__":
    main()
