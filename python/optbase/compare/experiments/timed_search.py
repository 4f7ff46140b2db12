"""A script that times one search, apart from Python's start-up, for search_time.py.

Usage: timed_search.py ALGORITHM MAX_RADIX FILE, where FILE holds just an objective.
"""

import sys
import time

from optbase.base import optimal_base

_NO_BUDGET = 2**62


def main(algorithm: str, max_radix: str, path: str) -> None:
    def search(coefficients: list[int]) -> None:
        optimal_base(
            coefficients,
            cost="sum_carry",
            algorithm=algorithm,
            max_radix=int(max_radix),
            primes_only=True,
            budget=_NO_BUDGET,
        )

    with open(path) as file:
        coefficients = [int(word) for word in file.read().split()[1:-1:2]]
    search([2, 3, 12])  # loads the modules
    started = time.perf_counter()
    search(coefficients)
    print(f"c stat base_seconds {time.perf_counter() - started:.7f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
