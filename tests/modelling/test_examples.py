"""Each example, against an enumeration of its task."""

from fractions import Fraction
from itertools import combinations, product
from pathlib import Path
from runpy import run_path

import optbase

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def test_encoding_example_lists_every_portfolio():
    example = run_path(EXAMPLES / "encode_portfolios.py")
    projects = example["PROJECTS"]
    expected = [
        list(names)
        for size in range(len(projects) + 1)
        for names in combinations(projects, size)
        if sum(projects[name][0] for name in names) <= example["BUDGET"]
        and sum(projects[name][1] for name in names) >= example["WANTED"]
    ]
    assert len(expected) > 1
    assert sorted(example["portfolios"]) == sorted(expected)


def test_solver_example_finds_the_least_rents(capsys):
    example = run_path(EXAMPLES / "solve_assignment.py")
    services, servers = example["SERVICES"], example["SERVERS"]

    def rents(available):
        for hosts in product(available, repeat=len(services)):
            host = dict(zip(services, hosts, strict=True))
            loads = {each: sum(services[s] for s in host if host[s] == each) for each in hosts}
            if host["database"] != host["cache"] and all(loads[s] <= servers[s][0] for s in loads):
                yield sum(servers[each][1] for each in loads)

    usual, without = capsys.readouterr().out.splitlines()
    assert usual.startswith(f"as usual: rent {min(rents(servers))} for")
    assert without.startswith(f"without huge: rent {min(rents(set(servers) - {'huge'}))} for")


def test_cpmpy_example_finds_the_least_dislike():
    example = run_path(EXAMPLES / "cpmpy_roster.py")
    dislike = example["DISLIKE"].tolist()
    least = min(
        sum(dislike[nurse][night] for night, nurse in enumerate(week))
        for week in product(range(4), repeat=7)
        if all(len(set(week[k : k + 3])) == 3 for k in range(5)) and max(map(week.count, week)) <= 2
    )
    assert example["solver"].objective_value() == least


def test_wcnf_example_gives_up_spell_and_upgrades_the_viewer():
    result = optbase.solve(EXAMPLES / "upgrade.wcnf")
    installed = [name for name, value in result.model.items() if value]
    assert (result.objective, installed) == (10 + 2 + 2 + 1, ["x1", "x3", "x5", "x7"])


def test_lp_example_finds_the_most_profit():
    cents = max(
        1850 * bread + 2725 * cake + 1240 * rolls - 4500 * second
        for bread, cake, rolls, second in product(range(2, 21), range(9), range(13), (0, 1))
        if 12 * bread + 5 * cake + 8 * rolls <= 180
        and 2 * bread + 7 * cake + rolls <= 64
        and 15 * bread + 20 * cake + 8 * rolls - 160 * second <= 200
    )
    assert optbase.solve(EXAMPLES / "bakery.lp").objective == Fraction(cents, 100)
