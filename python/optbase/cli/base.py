"""`optbase base`: search for the optimal base of a list of coefficients."""

import json
import re
import sys
import time
from collections.abc import Iterator
from itertools import zip_longest

import click

from optbase.base import (
    ALGORITHMS,
    DEFAULT_BUDGET,
    Price,
    SearchResult,
    base_cost,
    binary_base,
    digits,
    optimal_base,
    sorters,
)
from optbase.base.mixed_radix import multiset
from optbase.base.simd import WIDTHS, current_width
from optbase.costs import COSTS, find_price, resolve_cost
from optbase.opb.number_lists import parse_numbers, read_multisets

_SHOWN_COEFFICIENTS = 20
_SORTER_HEADER = ["weight", "radix", "digits", "carries", "inputs", "comparators"]


# A negative coefficient looks like an option, so unknown options arrive among the coefficients.
@click.command("base", context_settings={"ignore_unknown_options": True})
@click.argument("coefficients", nargs=-1)
@click.option(
    "--file", "path", metavar="FILE", help="A list on each line, or a problem; - is standard input."
)
@click.option(
    "--cost",
    default="sum_carry",
    show_default=True,
    metavar="COST",
    help=f"{', '.join(COSTS)}, or a Price of your own: FILE.py:CLASS or MODULE:CLASS.",
)
@click.option(
    "--bound",
    type=click.IntRange(min=1),
    metavar="K",
    help="For --cost clauses: the sum must reach K.  [default: just over half the sum]",
)
@click.option("--algorithm", type=click.Choice(ALGORITHMS), default="hashbb", show_default=True)
@click.option("--max-radix", type=click.IntRange(min=2), metavar="N", help="No radix above N.")
@click.option("--primes-only", is_flag=True, help="Only prime radices.")
@click.option(
    "--budget",
    type=click.IntRange(min=0),
    default=DEFAULT_BUDGET,
    show_default=True,
    metavar="N",
    help="Stop after N steps, of about 10 ns each.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each list.")
def command(
    coefficients: tuple[str, ...],
    path: str | None,
    cost: str,
    bound: int | None,
    algorithm: str,
    max_radix: int | None,
    primes_only: bool,
    budget: int,
    as_json: bool,
) -> None:
    """Find the optimal base for a list of coefficients.

    Shows its sorters and digits beside those of binary. Zeros are ignored and signs dropped.
    OPTBASE_SIMD=avx512, avx2 or plain forces the width of the search's vectors.
    """
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        simd, chosen = WIDTHS[current_width()], find_price(cost)
        lists = [
            (numbers, _cost_at(place, numbers, chosen, bound))
            for place, numbers in _lists(coefficients, path)
        ]
        for index, (numbers, price) in enumerate(lists):
            start = time.perf_counter()
            found = optimal_base(numbers, price, algorithm, max_radix, primes_only, budget)
            seconds = time.perf_counter() - start
            if as_json:
                fields = {"base": found.base, "cost": found.cost, "optimal": found.optimal}
                click.echo(json.dumps({**fields, "seconds": round(seconds, 9), "simd": simd}))
                continue
            limited = max_radix is not None or primes_only
            lines = _describe(numbers, cost.rpartition(":")[2], price, found, limited)
            click.echo("\n" * (index > 0) + "\n".join(lines))
    except ValueError as error:
        raise click.ClickException(str(error)) from None
    except MemoryError:
        raise click.ClickException("out of memory: try a smaller --budget") from None


def _lists(words: tuple[str, ...], path: str | None) -> list[tuple[str, list[int]]]:
    for word in words:
        if re.match("--?[a-zA-Z]", word):
            known = [name for option in command.params for name in option.opts if name[0] == "-"]
            raise ValueError(f"unknown option {word}: choose from {', '.join(known)}")
    if path is None:
        return [("", parse_numbers(" ".join(words)))]
    if words:
        raise ValueError("give coefficients or --file, not both")
    return read_multisets(path)


def _cost_at(place: str, numbers: list[int], cost: str | Price, bound: int | None) -> str | Price:
    try:
        return resolve_cost(numbers, cost, bound)
    except ValueError as error:
        raise ValueError(f"{place}: {error}" if place else str(error)) from None


def _describe(
    numbers: list[int], cost: str, price: str | Price, found: SearchResult, limited: bool
) -> Iterator[str]:
    binary = binary_base(numbers)
    verdict = "optimal within the limits" if limited else "optimal"
    if not found.optimal:
        verdict = "not proved optimal within the budget"
    yield f"base <{','.join(map(str, found.base))}>: {verdict}"
    yield f"{cost} {found.cost}, against {base_cost(numbers, binary, price)} in binary"
    yield ""
    bound = price.bound if isinstance(price, Price) else 0
    ours = ["this base", *_aligned(_sorter_rows(numbers, found.base, bound))]
    theirs = ["binary", *_aligned(_sorter_rows(numbers, binary, bound))]
    for left, right in zip_longest(ours, theirs, fillvalue=""):
        yield f"{left:{len(ours[1])}}  |  {right}".rstrip()
    yield ""
    counts = multiset(numbers)
    rows = [["coefficient", "times", "digits, highest first", "binary"]]
    for value, count in counts[:_SHOWN_COEFFICIENTS]:
        written = " ".join(map(str, reversed(digits(value, found.base))))
        rows.append([str(value), str(count), written, f"{value:0{len(binary) + 1}b}"])
    yield from _aligned(rows)
    if len(counts) > _SHOWN_COEFFICIENTS:
        yield f"and {len(counts) - _SHOWN_COEFFICIENTS} more"


def _sorter_rows(numbers: list[int], base: tuple[int, ...], bound: int) -> list[list[str]]:
    chain = sorters(numbers, base, bound)
    sizes = [(each.digits, each.carry, each.inputs, each.comparators) for each in chain]
    rows = [
        [str(each.weight), str(each.radix or "-"), *map(str, size)]
        for each, size in zip(chain, sizes, strict=True)
    ]
    totals = [str(sum(column)) for column in zip(*sizes, strict=True)]
    return [_SORTER_HEADER, *rows, ["total", "", *totals]]


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
