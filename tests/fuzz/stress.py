"""Settings under which a small problem meets what only large ones do."""

import random
from contextlib import ExitStack, contextmanager
from unittest import mock

from optbase.portfolio import scheduler
from optbase.portfolio.options import Options
from optbase.portfolio.shared import Shared
from optbase.sat import bases
from optbase.searches import SEARCHES, cutting_planes, local_search, oracle


@contextmanager
def hurried():
    """Turns are so short that all searches mix, presolve comes midway, and HiGHS is called."""
    with ExitStack() as stack:
        for owner, name, value in [
            (scheduler.Scheduler.turn, "__defaults__", (200, None)),
            (scheduler, "TURN", 200),
            (scheduler, "PRESOLVE_WAIT", 0.02),
            (cutting_planes, "CUTTING_PLANES_SLICE", 20),
            (cutting_planes, "FIRST_DESCENT", 2000),
            (cutting_planes.CuttingPlanes, "share", lambda self: 0.1),
            (bases, "BASE_ALLOWANCE", 100_000),  # each of hundreds of runs may search
            (local_search, "TURN", 400),
            (Shared, "relaxation_is_slow", True),
            *((entry, "head_start", 0) for entry in SEARCHES.values()),
        ]:
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, value)
        stack.enter_context(mock.patch("optbase.searches.linear_relaxation.WORK_TO_LOAD_HIGHS", 0))
        yield


@contextmanager
def lying_highs(seed=0):
    """Its multipliers, its optimum and its verdict are wrong on purpose."""
    from optbase.lp.highs import HighsRelaxation

    rng, honest = random.Random(seed), HighsRelaxation.multipliers
    odd = [0.0, -1.0, 1e30, float("inf"), float("nan")]

    def multipliers(self):
        found = [(row, value * rng.choice([1, -1, 3, rng.random()])) for row, value in honest(self)]
        self.is_infeasible = rng.random() < 0.3
        return [*found, (rng.randint(-1, 9), rng.choice([*odd, rng.uniform(-9, 9)]))]

    def values(self):
        return [rng.choice([0.0, 1.0, 0.0, 1.0, *odd]) for _ in self.point]

    with mock.patch.multiple(HighsRelaxation, multipliers=multipliers, values=values):
        yield


@contextmanager
def led():
    """As with a named base, but SAT's lead ends after a few conflicts, so the rest must go on."""
    with mock.patch.object(Options, "lead", 30_000), mock.patch.object(oracle, "SHORTEST_SLICE", 1):
        yield


STRESSES = {"--hurried": hurried, "--lying-highs": lying_highs, "--led": led}


@contextmanager
def stressed(flags):
    with ExitStack() as stack:
        for flag, context in STRESSES.items():
            if flag in flags:
                stack.enter_context(context())
        yield
