"""Each search that relaxes the problem, alone in the portfolio."""

import random

import pytest

from optbase.portfolio.listener import Listener
from optbase.portfolio.scheduler import Scheduler
from relaxation.problems import (
    enumerate_solutions,
    random_problem,
    shared_for,
    tight_problem,
    total,
)
from relaxation.test_larger_problems import covering


class Judge(Listener):
    """Holds each claim, when it is made, against the solutions that are still improving."""

    def __init__(self, improving):
        self.improving = improving

    def solution(self, model, value):
        assert self.improving[tuple(map(bool, model))] == value
        self.improving = {each: other for each, other in self.improving.items() if other < value}

    def bound(self, value, step):
        assert all(other >= value for other in self.improving.values())

    def fixing(self, literal, step):
        assert all(total([literal], [1], each) for each in self.improving)


@pytest.mark.parametrize("name", ["single_row", "parity", "branch_and_cut"])
def test_every_claim_under_assumptions_holds_by_enumeration(name):
    rng, bounds, fixed = random.Random(name), 0, 0
    for seed in range(120):
        problem = tight_problem(rng, 9, 50) if seed % 2 else random_problem(rng, 9, 3, [2, 9])
        assumed = [rng.choice((v, -v)) for v in rng.sample(range(1, 10), seed % 3)]
        solutions, ones = enumerate_solutions(*problem).items(), [1] * len(assumed)
        judge = Judge({x: cost for x, cost in solutions if total(assumed, ones, x) == len(ones)})
        shared = shared_for(problem, judge, seed)
        shared.assume(assumed)
        scheduler = Scheduler(shared, [name])
        scheduler.run()
        assert shared.exhausted or name != "branch_and_cut"
        bounds += scheduler.tallies[name].bounds
        fixed += scheduler.tallies[name].fixed
    assert bounds > 30 and fixed > 10


def work_to_finish(shared):
    scheduler = Scheduler(shared, ["branch_and_cut"])
    scheduler.run()
    return scheduler.tallies["branch_and_cut"].work


def test_the_seed_varies_branch_and_cut_and_nothing_else_does():
    variables, rows, (sets, _) = covering(random.Random(1))
    problem = variables, rows[:40], (sets, [1] * variables)
    works = [work_to_finish(shared_for(problem, seed=seed)) for seed in (0, 0, 1, 2)]
    assert works[0] == works[1] and len(set(works)) == 3


def test_branch_and_cut_uses_the_literals_that_others_fix():
    problem = covering(random.Random(0))
    alone, helped = shared_for(problem), shared_for(problem)
    work = work_to_finish(alone)
    scheduler = Scheduler(helped, ["branch_and_cut"])
    while not helped.hint:
        scheduler.turn(1000)
    before = scheduler.tallies["branch_and_cut"].work
    for variable in range(1, 191):
        helped.fix(variable if alone.incumbent[variable - 1] else -variable)
    scheduler.run()
    assert helped.cutoff == alone.cutoff
    assert scheduler.tallies["branch_and_cut"].work - before < (work - before) / 10


def test_a_hard_table_gives_up_its_turn():
    rng = random.Random(1)
    items, weights = list(range(1, 61)), [rng.getrandbits(70) for _ in range(60)]
    problem = 60, [(items, weights, sum(weights) // 2, sum(weights) // 2)], ([], [])
    scheduler = Scheduler(shared_for(problem), ["single_row"])
    turns = [scheduler.turn(100_000) for _ in range(50)]
    assert min(turns) >= 100_000 and max(turns) < 10_000_000 < sum(turns)
