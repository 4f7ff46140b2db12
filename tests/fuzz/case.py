"""What a subject is asked, what it answers, and what a judge finds wrong with that."""

from collections import Counter
from dataclasses import dataclass, field

from fuzz.problem import Problem

CLIFF = 3  # CPU seconds, which no easy case may take
GRACE = 10  # seconds after a time limit, for a busy machine
MEMORY = 2 << 30


@dataclass(frozen=True)
class Case:
    problem: Problem
    planted: frozenset  # an assignment, most often a solution
    task: str = "solve"  # or "first", "all", "cnf", "bases"
    flags: tuple = ()
    seconds: float = 1  # by the clock. A run also ends after CLIFF seconds of CPU time.
    twice: bool = False  # a second run must repeat the first

    @property
    def size(self):
        return f"{self.problem.variables} variables, {len(self.problem.constraints)} constraints"


@dataclass(frozen=True)
class Outcome:
    """Values and bounds are in the problem's own sign."""

    status: str = "UNKNOWN"  # as on an `s` line
    model: frozenset | None = None
    values: tuple = ()  # of the improving solutions
    bounds: tuple = ()  # on the optimum
    listed: tuple = ()  # solutions, each at most once
    listed_all: bool = False
    excluded: tuple = ()  # assignments that are said to be no solutions
    counters: dict = field(default_factory=dict)  # the statistics that are no times
    stopped: bool = False  # the time ran out
    refused: bool = False  # the flags ask for more than a documented limit allows

    @property
    def models(self):
        return self.listed if self.model is None else (self.model, *self.listed)


class Fault(Exception):
    """`kind` is what shrinking keeps. `witness` is a solution that shows a claim to be false."""

    def __init__(self, kind, detail, witness=None):
        super().__init__(kind, detail, witness)
        self.kind, self.detail, self.witness = kind, detail, witness

    def __str__(self):
        return f"{self.kind}: {self.detail}"


@dataclass
class Trial:
    counts: Counter = field(default_factory=Counter)
    case: object = None  # the last one looked at: with a fault, the one that shows it
    fault: Fault | None = None
