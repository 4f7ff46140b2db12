import itertools
import re

import pytest

from optbase.searches import SEARCHES
from solver.runs import INPUTS, run

PAPER = "min: +16 x1 +30 x2 +54 x3 +60 x4 ;\n"


def test_help_covers_every_flag_of_stock(solve, binaries):
    flag = r"(?<=\s)-[\w-]+"
    stock = set(re.findall(flag, run([binaries / "minisat+-stock", "--help"]).stderr))
    ours = set(re.findall(flag, solve("--help").stdout))
    assert len(stock) > 25
    assert stock - ours == {"--", "-goal-xxx", "-ps"} - ours


def test_unknown_flag_lists_the_valid_ones(solve):
    output = solve("--bass=hashbb", INPUTS / "maximise.opb")
    assert output.code == 1
    assert all(word in output.stderr for word in ['"--bass"', "--base=", "-cs", "--stats"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--base=best", "hashbb, bb, dfshp, binary, stock"),
        ("--base=2,1", '"2,1"'),
        ("--base=2,,3", '"2,,3"'),
        ("--base=3000000000", "2147483647"),
        ("--base", "needs a value"),
        ("--cost=digits", "clauses, num_comp, sum_carry, sum_digits"),
        ("--sat=glucose", "cadical, minisat, satelite"),
        ("--encoding=", "compact, classic"),
        ("--max-radix=1", "at least 2"),
        ("--budget=-5", '"-5"'),
        ("--timeout=soon", '"soon"'),
        ("--timeout=0", "above 0"),
        ("-goal=1.5", "an integer"),
        ("-bdd-thres=nan", '"nan"'),
        ("--stats=yes", "takes no value"),
        ("-p --sat=cadical", "-p needs"),
        ("--classic --relax=on", "--encoding=compact"),
        ("--classic --search=core_guided", "--encoding=compact"),
        ("--classic -ct", "--encoding=compact"),
        ("--search=cores", "core_guided, solution_improving"),
        ("--seed=-1", "at least 0"),
        ("one two", "too many files"),
    ],
)
def test_bad_value_is_an_error_that_says_what_is_valid(solve, flags, cause):
    output = solve(INPUTS / "maximise.opb", *flags.split())
    assert (output.code, output.stdout) == (1, "")
    assert cause in output.stderr


def test_no_input_is_an_error(solve):
    output = solve()
    assert output.code == 1
    assert "usage" in output.stderr


def test_version_names_all_three(solve):
    assert re.fullmatch(
        r".*optbase.* [\d.]+\nMiniSat\+ 1\.0\nCaDiCaL [\d.]+\n", solve("--version").stdout
    )


def digit_sum(base):
    total = 0
    for number in [16, 30, 54, 60]:
        for radix in base:
            number, digit = divmod(number, radix)
            total += digit
        total += number
    return total


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--base=hashbb", 9),
        ("--base=bb", 9),
        ("--base=dfshp --primes-only", 9),
        ("--base=binary", 13),
        ("--max-radix=2", 13),
        ("--base=3,3,3", 12),
    ],
)
def test_bases_cost_what_the_paper_says(solve, flags, expected):
    (base,) = solve("--bases-only", "--cost=sum_digits", *flags.split(), text=PAPER).after(
        "c base "
    )
    assert digit_sum(list(map(int, base.split(",")))) == expected


@pytest.mark.parametrize("mode", ["--classic", "--encoding=compact"])
def test_a_multiset_is_searched_once(solve, mode):
    row = "+16 a{0} +30 b{0} +54 c{0} +61 d{0} +43 e{0} +25 f{0}"
    orders = itertools.islice(itertools.permutations(row.split("+")[1:]), 5)
    rows = [f"+{' +'.join(order)} >= 110 ;\n".format(n) for n, order in enumerate(orders)]
    stats = solve(mode, "-cs", "--presolve=off", "--stats", text="".join(rows)).stats
    assert (stats["bases_searched"], stats["bases_cached"], stats["bases_unproved"]) == (1, 4, 0)


def test_search_that_runs_out_of_budget_counts_as_unproved(solve):
    flags = ["-cs", "-first", "--budget=10", "--stats"]
    assert solve(*flags, INPUTS / "nine-digit-coefficients.opb").stats["bases_unproved"] == 1


def test_runs_repeat_exactly(solve):
    first, second = (solve("--stats", INPUTS / "nine-digit-coefficients.opb") for _ in range(2))
    assert (first.objectives, first.values) == (second.objectives, second.values)
    assert first.after("c conflicts") == second.after("c conflicts")


@pytest.mark.parametrize(
    ("flags", "search"),
    [
        ("--search=core_guided", "core_guided"),
        ("--search=solution_improving -M", "solution_improving"),
        ("--relax=off --descent=cores", "core_guided"),
        ("--relax=off --descent=bounds", "solution_improving"),
    ],
)
def test_statistics_name_the_searches_that_ran(solve, flags, search):
    output = solve("--stats", "--presolve=off", *flags.split(), INPUTS / "groups-with-adders.opb")
    assert [name for name in output.stats if name.endswith("_work")] == [f"{search}_work"]
    assert output.stats[f"{search}_solutions"] == len(output.objectives)
    assert output.stats[f"{search}_bounds"] > 0


def test_statistics_say_what_presolve_removed(solve):
    text = "min: +1 a +1 b +1 c ;\n+1 a -1 b = 0 ;\n+1 a +1 c >= 1 ;\n+1 b +1 c +1 d +1 a >= 1 ;\n"
    stats = solve("--stats", "--search=core_guided", text=text).stats
    assert (stats["presolve_variables"], stats["presolve_rows"]) == (4, 3)


def test_help_lists_every_search(solve):
    listed = solve("--help").stdout.partition("Searches:\n")[2].splitlines()
    assert [line.split()[0] for line in listed] == list(SEARCHES)


def test_bad_vector_width_is_an_error_even_without_a_base(solve):
    output = solve(text="+1 a >= 1 ;", env={"OPTBASE_SIMD": "mmx"})
    assert output.code == 1
    assert output.stderr.startswith("minisatp+: OPTBASE_SIMD=mmx: unknown vector width")


def test_flags_that_leave_no_search_are_an_error(solve):
    output = solve("--search=core_guided", "--descent=bounds", INPUTS / "maximise.opb")
    assert output.code == 1
    assert "leave no search" in output.stderr
