"""Whole runs on generated problems whose coefficients are stretched from 30 to 200 bits."""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from math import isfinite
from pathlib import Path

from optbase.builder.locate import find_binary

WIDTHS = (30, 60, 100, 200)
SMALL_BITS = 10  # of the numbers that are stretched
SOLVED = (10, 20, 30)

Stretch = Callable[[int], int]
Terms = dict[int, int]
Problem = tuple[Terms, list[tuple[Terms, str, int]]]


def stretches(rng: random.Random, bits: int) -> dict[str, Stretch]:
    """Ways to fill the low bits. Each draws the same numbers at every width."""
    shift = bits - SMALL_BITS
    factor = rng.getrandbits(200) >> 200 - shift | 1 << shift - 1
    fractions = [rng.getrandbits(200) >> 200 - shift for _ in range(1 << SMALL_BITS)]
    return {
        "random": lambda small: small << shift | rng.getrandbits(200) >> 200 - shift,
        "near ties": lambda small: small * factor + rng.randrange(100),
        "exact ties": lambda small: small << shift | fractions[small],
    }


def draw(rng: random.Random, wide: Stretch, variables: range, least: int, most: int) -> Terms:
    return {variable: wide(rng.randint(least, most)) for variable in variables}


def knapsack(rng: random.Random, wide: Stretch) -> Problem:
    """300 items, each worth its weight and a constant."""
    sizes = {item: rng.randint(1, 900) for item in range(1, 301)}
    weights = {item: wide(size) for item, size in sizes.items()}
    gains = {item: -wide(size + 100) for item, size in sizes.items()}
    return gains, [(weights, "<=", sum(weights.values()) // 3)]


def five_knapsacks(rng: random.Random, wide: Stretch) -> Problem:
    items = range(1, 51)
    rows = [draw(rng, wide, items, 1, 30) for _ in range(5)]
    gains = {item: -gain for item, gain in draw(rng, wide, items, 20, 30).items()}
    return gains, [(row, "<=", wide(200)) for row in rows]


def covering(rng: random.Random, wide: Stretch) -> Problem:
    sets = range(1, 151)
    rows = [(dict.fromkeys(rng.sample(sets, 8), 1), ">=", 1) for _ in range(100)]
    return draw(rng, wide, sets, 2, 4), rows


def matching(rng: random.Random, wide: Stretch) -> Problem:
    """A perfect matching of 30 by 30, with few different costs in the high bits."""
    lines = [range(first, first + 30) for first in range(1, 901, 30)]
    lines += [range(first, 901, 30) for first in range(1, 31)]
    rows = [(dict.fromkeys(line, 1), "=", 1) for line in lines]
    return draw(rng, wide, range(1, 901), 1, 3), rows


def assignment(rng: random.Random, wide: Stretch) -> Problem:
    """30 jobs for 5 agents of limited capacity."""
    rows = [(dict.fromkeys(range(job, 151, 30), 1), "=", 1) for job in range(1, 31)]
    for first in range(1, 151, 30):
        rows.append((draw(rng, wide, range(first, first + 30), 5, 25), "<=", wide(72)))
    return draw(rng, wide, range(1, 151), 10, 50), rows


def equalities(rng: random.Random, wide: Stretch) -> Problem:
    """Three over 36 variables, with a planted solution."""
    variables = range(1, 37)
    planted = rng.sample(variables, 18)
    rows = [draw(rng, wide, variables, 1, 1000) for _ in range(3)]
    return {}, [(row, "=", sum(row[variable] for variable in planted)) for row in rows]


KINDS = (knapsack, five_knapsacks, covering, matching, assignment, equalities)


def generate(kind: Callable[..., Problem], low_bits: str, bits: int, seed: int) -> str:
    def spell(terms: Terms) -> str:
        return " ".join(f"{weight:+} x{variable}" for variable, weight in terms.items())

    rng = random.Random(seed)
    objective, rows = kind(rng, stretches(rng, bits)[low_bits])
    lines = [f"min: {spell(objective)} ;\n"] if objective else []
    return "".join(lines + [f"{spell(terms)} {sign} {bound} ;\n" for terms, sign, bound in rows])


def seconds(solver: Path, problem: str, timeout: float) -> float:
    with tempfile.NamedTemporaryFile("w", suffix=".opb") as file:
        file.write(problem)
        file.flush()
        start = time.perf_counter()
        try:
            result = subprocess.run([solver, file.name], capture_output=True, timeout=timeout)
        except subprocess.TimeoutExpired:
            return float("inf")
    if result.returncode not in SOLVED:
        sys.exit(f"{solver} exited with {result.returncode}: {result.stderr.decode().strip()}")
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="problems in each cell (default: 3)")
    parser.add_argument("--timeout", type=float, default=5, help="seconds a run (default: 5)")
    parser.add_argument("--solver", type=Path, help="another build of minisatp+")
    options = parser.parse_args()
    solver = options.solver or find_binary("minisatp+")

    print("| problem | low bits |", *[f"{bits} bits |" for bits in WIDTHS], "worst ratio |")
    print("|---|---|" + "--:|" * (len(WIDTHS) + 1))
    for kind in KINDS:
        for low_bits in stretches(random.Random(0), WIDTHS[0]):
            times = []
            for bits in WIDTHS:
                problems = [generate(kind, low_bits, bits, seed) for seed in range(options.seeds)]
                times.append(sum(seconds(solver, each, options.timeout) for each in problems))
            cells = [f"{each:.2f}" if isfinite(each) else "timeout" for each in times]
            worst = f"{max(times[1:]) / times[0]:.1f}" if isfinite(times[0]) else "-"
            row = [kind.__name__.replace("_", " "), low_bits, *cells, worst]
            print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
