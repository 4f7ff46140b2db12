import bz2
import gzip
import lzma

import pytest

from optbase.compare import Status, compare


def says(*lines):
    return "; ".join(f"echo '{line}'" for line in lines)


def only_run(bench, body, **options):
    (run,) = compare([bench.folder], {"mock": bench.solver(body)}, **options)
    return run


@pytest.mark.parametrize(
    ("body", "status", "objective", "detail"),
    [
        (says("o 2", "s OPTIMUM FOUND", "v x1 -x2") + "; exit 1", Status.OPTIMUM, 2, ""),
        (says("s OPTIMUM FOUND", "v x1", "v -x2"), Status.OPTIMUM, 2, ""),
        (says("s SATISFIABLE", "v x1 x2"), Status.FEASIBLE, 5, ""),
        (says("s UNSATISFIABLE"), Status.UNSAT, None, ""),
        (says("s UNKNOWN") + "; exit 1", Status.UNKNOWN, None, "without an answer"),
        (says("s UNKNOWN") + "; echo why >&2; exit 1", Status.CRASH, None, "exit code 1: why"),
        ("echo 'gates.cpp:2:7: overflow' >&2; exit 1", Status.CRASH, None, "gates.cpp"),
        (says("s TIMELIMIT"), Status.UNKNOWN, None, "without an answer"),
        ("exit 30", Status.CRASH, None, "exit code 30"),
        ("echo oops >&2; kill -ABRT $$", Status.CRASH, None, "Aborted: oops"),
        ("echo std::bad_alloc >&2; exit 134", Status.MEMOUT, None, "bad_alloc"),
        (says("c PARSE ERROR! [line 2] why", "s UNKNOWN"), Status.REFUSED, None, "[line 2] why"),
        (says("s UNSUPPORTED"), Status.REFUSED, None, "UNSUPPORTED"),
        ('echo "$1:2:7: expected a term" >&2; exit 1', Status.REFUSED, None, "2:7: expected"),
        (says("s OPTIMUM FOUND", "v -x1 -x2"), Status.WRONG, None, "line 3 is violated"),
        (says("s OPTIMUM FOUND", "v x1"), Status.WRONG, None, "no value to x2"),
        (says("s OPTIMUM FOUND"), Status.WRONG, None, "no model"),
        (says("s OPTIMUM FOUND", "v x2 x1 -x1"), Status.WRONG, None, "both true and false"),
        (says("o 1", "s OPTIMUM FOUND", "v x1 -x2"), Status.WRONG, 2, "reports the value 1"),
        (says("s UNSATISFIABLE", "s SATISFIABLE"), Status.WRONG, None, "a second status"),
        ("echo 's SATISFIABLE'; printf 'v -x1 -x'; kill -9 $$", Status.CRASH, None, "Killed"),
    ],
)
def test_status_follows_from_the_output(bench, body, status, objective, detail):
    bench.instance()
    run = only_run(bench, body)
    assert (run.status, run.objective) == (status, objective)
    assert detail in run.detail


def test_parse_error_is_a_refusal_whatever_the_file_is_called(bench):
    solver = bench.solver('echo "$1:2:7: expected a term" >&2; echo "s UNKNOWN"; exit 1')
    (run,) = compare([bench.instance("c++ (1).txt")], {"mock": solver})
    assert (run.status, run.detail) == (Status.REFUSED, "2:7: expected a term")


def test_model_of_a_decision_problem_solves_it(bench):
    bench.instance(text="+1 x1 +1 x2 >= 2 ;\n")
    run = only_run(bench, says("s SATISFIABLE", "v x1 x2"))
    assert (run.status, run.solved) == (Status.SAT, True)


def test_answer_to_an_unreadable_instance_does_not_count(bench):
    bench.instance(text="+1 x1 >= ;\n")
    run = only_run(bench, says("s UNSATISFIABLE"))
    assert (run.status, run.solved) == (Status.UNCHECKED, False)
    assert "cover.opb:1:" in run.detail


def test_objective_of_any_length_is_kept(bench):
    bench.instance(text=f"min: +1{'0' * 5000} x1 +1 x2 ;\n+1 x1 >= 1 ;\n")
    assert only_run(bench, bench.RIGHT).objective == 10**5000


def test_stat_lines_are_kept(bench):
    bench.instance()
    run = only_run(bench, says("c stat base_seconds 1.5e-05", "c stat clauses 12", "c stat x nan"))
    assert run.stats == {"base_seconds": 1.5e-05, "clauses": 12}


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_solver_gets_a_compressed_instance_unpacked(bench, suffix, module):
    text = (path := bench.instance()).read_bytes()
    path.unlink()
    (bench.folder / f"cover.opb.{suffix}").write_bytes(module.compress(text))
    run = only_run(bench, f'cp "$1" seen; {bench.RIGHT}')
    assert run.status is Status.OPTIMUM
    assert (bench.root / "seen").read_bytes() == text


def test_damaged_archive_is_refused_for_all_and_the_rest_runs(bench):
    (bench.folder / "cut.opb.gz").write_bytes(gzip.compress(bench.instance().read_bytes())[:30])
    results = compare([bench.folder], {"mock": bench.solver()})
    assert [run.status for run in results] == [Status.OPTIMUM, Status.REFUSED]
    assert bench.calls() == ["cover.opb"]


def test_plain_answers_are_read_in_the_instances_own_terms(bench):
    bench.instance(text="max: 4 ~a + 3 b ;\na + b <= 1 ;\n")
    body = 'cp "$1" seen; ' + says("o -3", "s OPTIMUM FOUND", "v -x1 x2")
    run = only_run(bench, body, plain=True)
    assert (run.status, run.objective) == (Status.OPTIMUM, 7)
    assert bench.lines("seen")[1] == "min: +4 x1 -3 x2 ;"


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (says("s UNSATISFIABLE"), "claims UNSAT, but honest found a model of value 2"),
        (says("s OPTIMUM FOUND", "v -x1 x2"), "claims the optimum 3, but honest found"),
    ],
)
def test_checked_model_refutes_another_configuration(bench, no_matplotlib, claim, cause):
    bench.instance()
    honest = bench.solver(says("s SATISFIABLE", "v x1 -x2"), "honest")
    result = bench.compare(f"--config=honest={honest}", f"--config=liar={bench.solver(claim)}")
    assert result.exit_code == 3
    assert f"WRONG: cover.opb: liar: {cause}" in result.output
    assert [row["status"] for row in bench.rows()] == ["FEASIBLE", "WRONG"]
    assert bench.invoke("report", bench.out).exit_code == 3


def test_larger_value_refutes_an_optimum_of_a_maximisation(bench):
    bench.instance(text="max: +2 x1 +3 x2 ;\n+1 x1 +1 x2 <= 1 ;\n")
    best = bench.solver(says("s OPTIMUM FOUND", "v -x1 x2"), "best")
    results = compare([bench.folder], {"lower": bench.solver(), "best": best})
    assert [run.status for run in results] == [Status.WRONG, Status.OPTIMUM]


@pytest.mark.parametrize(
    ("body", "known", "status", "conflict"),
    [
        (says("s OPTIMUM FOUND", "v x1 -x2"), "2", Status.OPTIMUM, ""),
        (says("s OPTIMUM FOUND", "v -x1 x2"), "2", Status.WRONG, "the known answer is 2"),
        (says("s UNSATISFIABLE"), "SAT", Status.WRONG, "the known answer is SAT"),
        (says("s UNSATISFIABLE"), "1.75", Status.WRONG, "the known answer is SAT"),
        (says("s OPTIMUM FOUND", "v x1 -x2"), "3", Status.OPTIMUM, "known answer 3 is wrong"),
        (says("s SATISFIABLE", "v x1 x2"), "UNSAT", Status.FEASIBLE, "answer UNSAT is wrong"),
    ],
)
def test_runs_are_held_against_the_known_answer(bench, body, known, status, conflict):
    bench.instance()
    (bench.root / "index.tsv").write_text(f"path\tanswer\ninstances/cover.opb\t{known}\n")
    run = only_run(bench, body, answers=bench.root / "index.tsv")
    assert run.status is status
    assert conflict in run.conflict
    assert bool(run.conflict) == bool(conflict)
