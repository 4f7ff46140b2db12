"""`timeout=` and Ctrl-C get into every phase. benchmarks/limits.py measures how soon."""

import copy
import gzip
import pickle
import random
import threading
import time
from functools import partial
from operator import itemgetter

import pytest

import optbase
from optbase.encoding import Choice, Encoder
from optbase.opb.reader import parse_statements
from optbase.opb.text import to_text
from optbase.portfolio.background import waiting_for
from optbase.problem import watch
from optbase.problem.pacing import paced_sorted
from optbase.searches.local_search import LocalSearch
from solver.problems import hard_problem

SIZE = 70_000


def polls(action):
    """How often it polls."""
    calls = []
    watch.check = lambda: calls.append(None)
    try:
        action()
    finally:
        watch.check = None
    return len(calls)


@pytest.mark.parametrize(
    ("text", "source"),
    [
        (b"p cnf 9 1\n" + b"1 " * (5 << 20) + b"0\n", "one-line.cnf"),
        (b"p cnf 1 1\nc " + b"-" * (10 << 20) + b"\n1 0\n", "comment.cnf"),
        (b"+1 x1 " + b" " * (20 << 20) + b">= 1 ;", "blanks.opb"),
        (b"+1 x1 >= 1 ;\n*" + b"-" * (20 << 20), "comment.opb"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_reading_polls_within_a_line(text, source):
    assert polls(lambda: parse_statements(text, source)) >= max(4, len(text) >> 22)


def test_unpacking_polls():
    archive = gzip.compress(b"* a comment\n" * 500_000, 1)
    assert polls(lambda: to_text(archive, "large.gz")) >= 50


def test_a_header_is_found_after_many_comments():
    text = b"* a comment, #1\n" + b"* words\n" * (1 << 20) + b"* #Variable= 7\n+1 x1 >= 1 ;"
    assert parse_statements(text, "late.opb").variables == 7


def test_the_search_for_a_base_polls():
    rng = random.Random(0)
    weights = [rng.randrange(1, 10**12) for _ in range(2000)]
    assert polls(lambda: optbase.optimal_base(weights, budget=10**7)) >= 1


@pytest.mark.parametrize(("max_radix", "more"), [(9, 6), (None, 100)])
def test_the_search_for_a_base_of_wide_coefficients_polls_after_its_dive(max_radix, more):
    """With large radices, it must also poll within a node."""
    rng = random.Random(0)
    weights = [rng.getrandbits(400) for _ in range(1000)]
    search = partial(optbase.optimal_base, weights, max_radix=max_radix)
    assert polls(partial(search, budget=10**6)) >= polls(partial(search, budget=0)) + more


def test_the_text_of_a_model_polls():
    statements, texts = parse_statements(b"p cnf 200000 1\n2 0\n", "wide.cnf"), []
    assert polls(lambda: texts.append(statements.model_text(b"\0\1"))) >= 4
    assert list(map(int, texts[0].split())) == [-1, 2, *range(-3, -200_001, -1), 0]


@pytest.mark.parametrize("form", [Choice(), "adders"], ids=["mixed", "adders"])
def test_planning_and_building_a_long_row_poll(form):
    encoder, weights, plans = Encoder(SIZE, lambda *_: (2,)), [1, 2] * (SIZE // 2), []
    literals = range(1, SIZE + 1)
    assert polls(lambda: plans.append(encoder.plan(literals, weights, None, 3, form=form))) >= 10
    assert polls(lambda: encoder.add(plans[0])) >= 10


@pytest.mark.parametrize("keys", [2, 1000, 10**9])
def test_a_paced_sort_is_stable(keys):
    rng = random.Random(0)
    items = [(rng.randrange(keys), rng.random()) for _ in range(SIZE)]
    assert paced_sorted(items, itemgetter(0)) == sorted(items, key=itemgetter(0))
    assert paced_sorted(items) == sorted(items)


@pytest.mark.parametrize("in_main_thread", [True, False])
def test_a_search_that_never_polls_is_stopped(monkeypatch, in_main_thread):
    """Its code must be in one of the searches' modules: the user's own is never interrupted."""
    problem, results, ends = optbase.opb.parse_problem(hard_problem(10)), [], []
    names = {"__name__": "optbase.searches.stuck", "time": time, "ends": ends}
    exec(
        "def run(search, work):\n"
        "    time.sleep(0.06)\n"
        "    search.shared.listener.poll()\n"
        "    for _ in range(2000): time.sleep(0.005)\n"
        "    ends.append(work)\n"
        "    return work",
        names,
    )
    monkeypatch.setattr(LocalSearch, "run", names["run"])
    thread = threading.Thread(
        target=lambda: results.append(optbase.solve(problem, 0.4, search="local_search"))
    )
    thread.run() if in_main_thread else (thread.start(), thread.join())
    assert (results[0].status, ends) == ("UNKNOWN", [])
    assert "optbase-timeout" not in [each.name for each in threading.enumerate()]


def test_a_slow_callback_is_not_interrupted():
    begun, ended, start = [], [], time.monotonic()

    def callback(result):
        begun.append(result.objective)
        time.sleep(0.06)
        while len(begun) > 1 and time.monotonic() < start + 1.2:
            time.sleep(0.005)
        ended.append(result.objective)

    result = optbase.solve(optbase.opb.parse_problem(hard_problem()), 1, callback=callback)
    assert begun == ended and result.objective == ended[-1]


def test_a_wait_for_a_long_call_polls_and_passes_on_its_error():
    assert polls(lambda: waiting_for(lambda: time.sleep(0.2))) >= 1
    with pytest.raises(ZeroDivisionError):
        waiting_for(lambda: 1 // 0)


def test_a_large_model_is_named_when_it_is_read(tmp_path):
    (path := tmp_path / "wide.wcnf").write_text("p wcnf 250000 2 9\n9 2 0\n1 -2 0\n")
    result = optbase.solve(path)
    assert not isinstance(vars(result)["model"], dict)
    twins = [copy.deepcopy(result).violated, pickle.loads(pickle.dumps(result)).violated]
    assert twins == [result.violated] * 2 and result.violated[0].text == "-2 0"
    assert type(result.model) is dict and result.model is result.model
    assert (len(result.model), result.model["x2"], sum(result.model.values())) == (250_000, True, 1)
