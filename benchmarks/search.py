"""The base search against stock MiniSat+'s, on real, random and structured multisets.

Our times are whole calls from Python, the least of a few. Stock's is its C++ search alone, run
once in its own process. It minimises nearly `sum_carry`, over primes up to 17.
"""

import argparse
import os
import random
import resource
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean, median
from unittest.mock import patch

from optbase.base import SearchResult, base_cost, binary_base, optimal_base
from optbase.base.simd import available_widths
from optbase.compare.probes import stock_search
from optbase.compare.report.table import Table
from optbase.costs import COSTS, resolve_cost
from optbase.opb import multisets, read_problem

Multiset = tuple[int, ...]
SOLVER_BUDGET = 1_000_000
PROOF_BUDGET = 1_300_000_000  # about 13 s


def timed(
    numbers: Multiset, cost: str = "sum_carry", budget: int | None = None
) -> tuple[SearchResult, float]:
    price = resolve_cost(numbers, cost, None)
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.05:
        start = time.perf_counter()
        found = optimal_base(numbers, price, budget=budget)
        times.append(time.perf_counter() - start)
    return found, min(times)


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} us"
    return f"{seconds * 1e3:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def marked(found: SearchResult, seconds: float) -> str:
    return duration(seconds) + ("" if found.optimal else " (unproved)")


def stock_time(numbers: Multiset, limit: float) -> str:
    stock = stock_search(numbers, limit)
    return duration(stock[1]) if stock else f"> {limit:g} s"


def real_multisets(corpus: Path) -> list[Multiset]:
    paths = sorted(path for path in (corpus / "instances").rglob("*") if path.is_file())
    if not paths:
        sys.exit(f"{corpus / 'instances'}: no instances: set CORPUS to a folder that has them")
    return list(dict.fromkeys(each for path in paths for each in multisets(read_problem(path))))


def real_tables(sets: Sequence[Multiset], limit: float) -> Iterator[Table]:
    """All searches take turns on each multiset, so that a busy moment slows them alike."""
    large = [numbers for numbers in sets if numbers[-1] >= 1000]
    stock = {}
    runs: dict[str, dict[Multiset, tuple[SearchResult, float]]] = {cost: {} for cost in COSTS}
    by_width: dict[str, dict[Multiset, float]] = {width: {} for width in available_widths()[::-1]}
    for numbers in sets:
        if numbers in large:
            stock[numbers] = stock_search(numbers, limit)
            for width, seconds in by_width.items():
                with patch.dict(os.environ, OPTBASE_SIMD=width):
                    seconds[numbers] = timed(numbers)[1]
        for cost in COSTS:
            runs[cost][numbers] = timed(numbers, cost)
    stock_seconds = {numbers: run[1] if run else limit for numbers, run in stock.items()}

    def speed_up(cost: str, group: Sequence[Multiset]) -> str:
        ratios = [stock_seconds[numbers] / runs[cost][numbers][1] for numbers in group]
        return f"{geometric_mean(ratios):,.0f}" if ratios else "-"

    rows = []
    for cost in COSTS:
        proved = sum(found.optimal for found, _ in runs[cost].values())
        times = [seconds for _, seconds in runs[cost].values()]
        figures = [duration(median(times)), duration(max(times)), speed_up(cost, large)]
        rows.append([cost, f"{proved} of {len(sets)}", *figures])
    ours = runs["sum_carry"]
    better = sum(ours[each][0].cost < base_cost(each, run[0]) for each, run in stock.items() if run)
    late = sum(run is None for run in stock.values())
    note = (
        f"The last column is a geometric mean over the {len(large)} multisets that reach 1,000. "
        f"Stock passed its limit of {limit:g} s on {late} of them, which count at that limit; on "
        f"{better} of the others its base has a higher `sum_carry` than the optimum."
    )
    yield Table(["real", "proved", "median", "slowest", "times as fast as stock"], rows, [note])

    rows = []
    for low, high in ((10, 12), (13, 16), (17, 32), (33, sys.maxsize)):
        if group := [each for each in large if low <= each[-1].bit_length() <= high]:
            rows.append(
                [
                    f"{low} to {high}" if high < sys.maxsize else f"{low} or more",
                    str(len(group)),
                    str(sum(stock[each] is None for each in group)),
                    duration(geometric_mean(stock_seconds[each] for each in group)),
                    duration(geometric_mean(ours[each][1] for each in group)),
                    speed_up("sum_carry", group),
                ]
            )
    header = ["real, by bits", "multisets", "stock time-outs", "stock", "sum_carry", "ratio"]
    yield Table(header, rows)
    yield width_table(stock_seconds, by_width)


def width_table(stock: dict[Multiset, float], by_width: dict[str, dict[Multiset, float]]) -> Table:
    rows = []
    for width, ours in by_width.items():
        found = {numbers: seconds / ours[numbers] for numbers, seconds in stock.items()}
        wide = [ratio for numbers, ratio in found.items() if numbers[-1] >> 32]
        means = [f"{geometric_mean(each):,.0f}" if each else "-" for each in (found.values(), wide)]
        rows.append([width, *means])
    return Table(["sum_carry, times as fast as stock", "all", "above 32 bits"], rows)


def proof_table() -> Table:
    """Wider and wider, until the budget does not suffice."""
    rows = []
    for bits in range(40, 63, 4):
        found, seconds = timed(random_multiset(1000, bits), budget=PROOF_BUDGET)
        rows.append([str(bits), marked(found, seconds), f"{found.steps:,}", str(peak_megabytes())])
        if not found.optimal:
            break
    return Table(["sum_carry, bits of 1,000 random", "time", "steps", "peak MB so far"], rows)


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def random_multiset(size: int, bits: int) -> Multiset:
    rng = random.Random(f"{size} {bits}")
    return tuple(sorted(rng.randrange(1, 1 << bits) for _ in range(size)))


def exact_table(title: str, sets: dict[str, Multiset], limit: float) -> Table:
    rows = [
        [name, *(marked(*timed(numbers, cost)) for cost in COSTS), stock_time(numbers, limit)]
        for name, numbers in sets.items()
    ]
    return Table([title, *COSTS, "stock"], rows)


def structured_multisets() -> dict[str, Multiset]:
    rng = random.Random(0)

    def draw(size: int, top: int) -> list[int]:
        return [rng.randint(1, top) for _ in range(size)]

    distinct = draw(100, 10**6)
    sets = {
        "50 multiples of 1,000,003, plus 0 to 2": [
            1_000_003 * small + rng.randint(0, 2) for small in draw(50, 1000)
        ],
        "50 multiples of 2^61 - 1, plus 0 to 2": [
            (2**61 - 1) * small + rng.randint(0, 2) for small in draw(50, 1000)
        ],
        "100 powers of two to 2^50, times 1 to 20": [
            small << rng.randint(0, 50) for small in draw(100, 20)
        ],
        "100 powers of ten to 10^12, times 1 to 20": [
            small * 10 ** rng.randint(0, 12) for small in draw(100, 20)
        ],
        "100 of 20 bits, once each": distinct,
        "the same, 100 times each": distinct * 100,
    }
    return {name: tuple(sorted(numbers)) for name, numbers in sets.items()}


def budget_table(shapes: Sequence[tuple[int, int]]) -> Table:
    rows = []
    for size, bits in shapes:
        numbers = random_multiset(size, bits)
        row = [f"{size:,} of {bits} bits", str(base_cost(numbers, binary_base(numbers)))]
        primes = None
        if bits <= 64:
            primes = optimal_base(numbers, max_radix=17, primes_only=True)
        row.append(f"{primes.cost}{'' if primes.optimal else ' (unproved)'}" if primes else "-")
        for budget in (0, SOLVER_BUDGET, None):
            found, seconds = timed(numbers, budget=budget)
            row.append(f"{found.cost} in {duration(seconds)}{' (proved)' if found.optimal else ''}")
        rows.append(row)
    header = ["sum_carry, random", "binary", "primes to 17", "budget 0"]
    return Table([*header, f"budget {SOLVER_BUDGET:,}", "default budget"], rows)


def tables(corpus: Path, limit: float, quick: bool) -> Iterator[Table]:
    yield from real_tables(real_multisets(corpus)[:: 5 if quick else 1], limit)
    shapes = [(size, bits) for bits in (10, 20, 31) for size in (3, 10, 100, 1000, 10_000)]
    sets = {f"{size:,} of {bits} bits": random_multiset(size, bits) for size, bits in shapes}
    table = exact_table("random", dict(list(sets.items())[:: 4 if quick else 1]), limit)
    table.notes = [
        f"Peak memory of the benchmark so far, the corpus included: {peak_megabytes()} MB."
    ]
    yield table
    if not quick:
        yield exact_table("structured", structured_multisets(), limit)
        yield proof_table()
        shapes = [(size, bits) for bits in (40, 64, 256) for size in (3, 30, 1000)]
        yield budget_table([*shapes, (10_000, 256)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with instances/ in it")
    parser.add_argument("--timeout", type=float, default=1.5, help="seconds for a stock search")
    parser.add_argument("--quick", action="store_true", help="a sample of the multisets")
    arguments = parser.parse_args()
    for table in tables(arguments.corpus, arguments.timeout, arguments.quick):
        print(table.markdown(), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
