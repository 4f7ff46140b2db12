"""The shared object and the scheduler, with searches that only pretend."""

import pytest

from optbase.opb.reader import parse_statements
from optbase.portfolio.listener import Listener
from optbase.portfolio.scheduler import Scheduler
from optbase.portfolio.shared import Shared
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.searches import SEARCHES, Entry
from optbase.searches.search import Search


class Recorder(Listener):
    def __init__(self):
        self.steps = []

    def bound(self, value, reason):
        self.steps.append((value, reason))

    fixing = bound


@pytest.fixture
def shared():
    statements = parse_statements(b"min: +2 a +3 b +4 c ;\n+1 a +1 b +1 c >= 1 ;\n", "three")
    return Shared(statements, normalise(linearise(statements)), Recorder())


def test_only_a_checked_and_improving_model_becomes_the_incumbent(shared):
    assert shared.offer(b"\0\1\0")
    assert not shared.offer(b"\0\0\1")
    assert not shared.offer(b"\0\0\0", guess=True)
    with pytest.raises(RuntimeError, match="line 2 is violated"):
        shared.offer(b"\0\0\0")
    assert (shared.incumbent, shared.cutoff) == (b"\0\1\0", 3)


def test_a_solution_below_a_claimed_bound_is_an_internal_error(shared):
    shared.raise_bound(3)
    with pytest.raises(RuntimeError, match="below the bound 3"):
        shared.offer(b"\1\0\0")


def test_each_new_bound_and_fixing_comes_with_its_step(shared):
    shared.raise_bound(2, 11)
    shared.raise_bound(1, 12)
    shared.fix(-3, 13)
    shared.fix(-3, 14)
    assert shared.listener.steps == [(2, 11), (-3, 13)]
    assert not shared.exhausted
    shared.fix(3, 15)
    assert shared.exhausted


def enter(monkeypatch, name, priority, cost=None):
    class Pretender(Search):
        def run(self, work):
            return work if cost is None else cost

        def priority(self):
            return priority

    entry = Entry(name, "", 0, "")
    entry.start = Pretender
    monkeypatch.setitem(SEARCHES, name, entry)


def test_work_is_shared_by_priority_and_zero_retires(shared, monkeypatch):
    for name, priority in {"much": 3, "little": 1, "retired": 0}.items():
        enter(monkeypatch, name, priority)
    scheduler = Scheduler(shared, ["much", "little", "retired"])
    for _ in range(401):
        scheduler.turn(3)
    assert [tally.work for tally in scheduler.tallies.values()] == [900, 300, 3]


def test_a_search_that_reports_no_work_cannot_starve_another(shared, monkeypatch):
    enter(monkeypatch, "idle", 1, cost=0)
    enter(monkeypatch, "busy", 1)
    scheduler = Scheduler(shared, ["idle", "busy"])
    for _ in range(30):
        scheduler.turn(2)
    assert scheduler.tallies["busy"].work == 20
