"""`make bench-solve`, on a set of its own."""

import shlex
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

from optbase.compare import Status, compare

pytestmark = pytest.mark.usefixtures("no_matplotlib")

BENCHMARKS = Path(__file__).resolve().parents[2] / "benchmarks"
FALSE_OPTIMUM = "echo 's OPTIMUM FOUND'; echo 'v -x1 x2'"


@pytest.fixture(autouse=True)
def scripts(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)


@pytest.fixture
def race(bench):
    """Races mock solvers on three instances. Returns the exit code and the sections by title."""
    (bench.folder / "opb").mkdir()
    for name in ("bitvector/a.opb", "bitvector/b.opb", "bnn/c.opb"):
        bench.instance(f"opb/{name}")
    bench.instance("index.tsv", "path\tanswer\nopb/bnn/c.opb\t2\n")

    def race(*options, **bodies):
        configs = shlex.join(f"{name}={bench.solver(body, name)}" for name, body in bodies.items())
        arguments = [bench.root / "absent", bench.folder, "--out", bench.out, "--configs", configs]
        main = import_module("solve").main
        result = CliRunner().invoke(main, map(str, [*arguments, *options]), catch_exceptions=False)
        sections = (text.split("\n\n")[:2] for text in result.stdout.split("### ")[1:])
        return result.exit_code, dict(sections)

    return race


def cells(table):
    header, _, *rows = table.splitlines()
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in (header, *rows)]


def only_on(pattern, body, otherwise="echo 's UNKNOWN'"):
    return f'case "$1" in */{pattern}.opb) {body};; *) {otherwise};; esac'


def test_each_half_is_reported_beside_the_best_peer(bench, race):
    highs, scip = only_on("[ac]", bench.RIGHT), only_on("[ab]", bench.RIGHT)
    code, sections = race(default=only_on("c", bench.RIGHT), highs=highs, scip=scip)
    assert code == 0
    assert cells(sections["Solved within 10 s"]) == [
        ["half", "instances", "default", "highs", "scip", "best peer"],
        ["held-out", "1", "1", "1", "0", "1"],
        ["tuning", "2", "0", "1", "2", "2"],
        ["all", "3", "1", "2", "2", "3"],
    ]
    assert float(cells(sections["PAR-2, in seconds"])[2][2]) == 20


def test_one_half_runs_alone(bench, race):
    _, sections = race("--half=held-out", default=bench.RIGHT)
    assert cells(sections["Solved within 10 s, by family"])[1] == ["held-out: bnn", "1", "1"]
    assert not {"a.opb", "b.opb"} & set(bench.calls())


def test_wrong_answer_of_a_peer_is_listed_and_neither_counts_nor_fails(bench, race):
    code, sections = race(default=bench.RIGHT, highs=FALSE_OPTIMUM, scip="exit 9")
    assert code == 0
    assert cells(sections["Solved within 10 s"])[-1] == ["all", "3", "3", "0", "0", "0"]
    assert sections["Wrong answers and crashes: ours"] == "None."
    theirs = sections["Wrong answers and crashes: the peers'"]
    assert (theirs.count("WRONG"), theirs.count("CRASH")) == (3, 3)


def test_wrong_answer_of_ours_fails_though_a_peer_agrees(race):
    code, sections = race(default=FALSE_OPTIMUM, highs=FALSE_OPTIMUM)
    assert code == 1
    assert sections["Wrong answers and crashes: ours"] == (
        "- WRONG: bnn/c.opb: default: claims the optimum 3, but the known answer is 2"
    )


def test_what_another_build_solves_and_ours_does_not_is_listed(bench, race):
    (baseline,) = shlex.split(bench.solver(bench.RIGHT, "other build"))
    _, sections = race("--baseline", baseline, default=only_on("[ac]", bench.RIGHT))
    (_, lost) = cells(sections["Solved by baseline in under 10 s, and lost by the default"])
    assert (lost[0], lost[2]) == ("bitvector/b.opb", "unknown")


@pytest.mark.parametrize("peer", ["naps", "exact", "highs", "scip", "cpsat"])
def test_peer_wrapper_speaks_the_protocol(bench, peer):
    config = import_module("solve_configs").configuration(peer)
    if not config:
        pytest.skip(f"{peer} comes with the extra `bench`")
    bench.instance("1.opb", "max: +5 x1 +6 x2 +12 x3 ;\n+16 x1 +30 x2 +54 x3 <= 80 ;\n")
    bench.instance("2.opb", "+2 x1 +3 x2 = 3 ;\n")
    bench.instance("3.opb", "min: +1 x1 ;\n+2 x1 +3 x2 = 4 ;\n")
    results = compare([bench.folder], [config], plain=True)
    outcomes = [(run.status, run.objective) for run in results]
    assert outcomes == [(Status.OPTIMUM, 17), (Status.SAT, None), (Status.UNSAT, None)]


def test_wcnf_set_gives_rc2_and_the_default_the_files_as_they_are(bench, binaries):
    (bench.folder / "wcnf").mkdir()
    bench.instance("wcnf/a/new.wcnf", "h 1 2 0\n3 -1 0\n5 -2 0\n")
    bench.instance("wcnf/a/old.wcnf", "c three are unused\np wcnf 5 3 9\n9 1 2 0\n4 -1 0\n4 -2 0\n")
    bench.instance("wcnf/a/none.wcnf", "h 1 0\nh -1 0\n2 1 0\n")
    bench.instance("index.tsv", "path\tanswer\nwcnf/a/new.wcnf\t3\nwcnf/a/old.wcnf\t4\n")
    arguments = [bench.root / "absent", bench.folder, "--out", bench.out, "--set", "wcnf"]
    result = CliRunner().invoke(import_module("solve").main, map(str, arguments))
    assert result.exit_code == 0, result.output
    sections = dict(text.split("\n\n")[:2] for text in result.stdout.split("### ")[1:])
    header, *_, total = cells(sections["Solved within 10 s, by family"])
    assert (header[2:4], total[:4]) == (["default", "rc2"], ["all", "3", "3", "3"])
    assert sections["Wrong answers and crashes: the peers'"] == "None."
