"""All searches in very short turns, with presolve in their midst, against enumeration."""

import random
import subprocess
import sys
from collections import Counter

import pytest

import optbase
from fuzz.stress import hurried, lying_highs
from optbase.lp import highs
from optbase.portfolio.scheduler import Scheduler
from problem.test_presolve import sparse_problem
from relaxation.problems import as_opb, enumerate_solutions, shared_for, tight_problem
from relaxation.test_larger_problems import covering
from relaxation.test_searches import Judge
from solver.runs import INPUTS


def problems(count):
    for seed in range(count):
        rng = random.Random(seed)
        largest = rng.choice([3, 100, 2**70])
        yield tight_problem(rng, 10, largest) if seed % 2 else sparse_problem(rng, 10)


@pytest.mark.parametrize(
    "search",
    [None, "local_search,large_neighbourhood,linear_relaxation,core_guided,cutting_planes"],
)
def test_the_optimum_is_that_of_enumeration(search):
    found = Counter()
    with hurried():
        for problem in problems(120):
            result = optbase.solve(as_opb(*problem), search=search)
            assert result.status in ("OPTIMUM", "UNSAT")
            assert result.objective == min(enumerate_solutions(*problem).values(), default=None)
            found.update(name for name, tally in result.statistics.items() if tally["work"])
    assert len(found) >= 5 and min(found.values()) > 10


@pytest.mark.parametrize("lies", [False, True])
def test_every_claim_from_highs_holds_whatever_it_returns(lies):
    claims = 0
    with hurried(), lying_highs() if lies else hurried():
        for problem in problems(150):
            judge = Judge(enumerate_solutions(*problem))
            scheduler = Scheduler(shared_for(problem, judge), ["linear_relaxation"])
            scheduler.run()
            claims += scheduler.tallies["linear_relaxation"].bounds > 0
    assert claims > (3 if lies else 60)


def test_highs_proves_the_bound_of_an_odd_ring():
    ring = [([v, v % 9 + 1], [1, 1], 1, None) for v in range(1, 10)]
    with hurried():
        problem = as_opb(9, ring, (list(range(1, 10)), [2] * 9))
        assert optbase.solve(problem, search="linear_relaxation", presolve=False).bound == 9


def test_what_a_poll_raises_ends_highs_before_its_optimum(monkeypatch):
    def poll():
        raise KeyboardInterrupt

    problem = shared_for(covering(random.Random(0))).problem
    whole, stopped = highs.HighsRelaxation(problem), highs.HighsRelaxation(problem)
    list(whole.solve())
    monkeypatch.setattr(highs, "poll", poll)
    with pytest.raises(KeyboardInterrupt):
        list(stopped.solve())
    monkeypatch.undo()
    list(stopped.solve())
    assert 0 < stopped.pivots <= 2 * whole.pivots


def test_an_easy_run_loads_neither_highs_nor_numpy():
    script = "import optbase, sys; optbase.solve(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, INPUTS / "nine-digit-coefficients.opb"]
    loaded = subprocess.check_output(command, text=True).split()
    assert "optbase.searches.cutting_planes" in loaded and not {"highspy", "numpy"} & set(loaded)
