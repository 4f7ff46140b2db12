"""The tuned constants of the solver, each with its reason.

Work is counted, never timed, so that runs repeat exactly. A unit of work is about 10 ns:
benchmarks/work_units.py fits the prices to the clock. A priority is a search's share of the work
relative to the others; the searches that use the SAT solver have 1 between them.
"""

# The scheduler

TURN = 1_000_000  # long enough to hide the cost of switching, short enough to pass news on
RELAXATION_HEAD_START = 2_000_000  # SAT goes first: an easy problem need not even load the rest

# The SAT solver

WORK_PER_PROPAGATION = 25  # with its share of conflict analysis and inprocessing
WORK_PER_CLAUSE = 100  # to make it and to load it
WORK_PER_CALL = 2_000  # of the SAT solver, however little it has to do
WORK_TO_PLAN_A_TERM = 300
SHORTEST_SLICE = 1_000_000
SLICE_SHARE = 4  # each call starts CaDiCaL's schedules anew, so a slice is a quarter of all before
WORK_BEFORE_MINISAT = 50_000_000  # it cannot be paused, so the other searches get this much first

# Bases

BASE_ALLOWANCE = 15_000_000  # steps for all the base searches of a run: about 0.15 s
BASE_SHARE = 4  # each spends a quarter of what is left: none starves, and thousands cannot stall

# Solution-improving search

WORK_BEFORE_OBJECTIVE = 20_000_000  # cores close many easy problems sooner than it is encoded
WORK_FOR_A_LEAP = 2_500_000  # a solution that takes longer is taken to be near the optimum

# Core-guided search

WORK_TO_DROP_A_LITERAL = 250_000  # a smaller core is worth only a few conflicts for each literal
WORK_TO_SHRINK_A_CORE = 5_000_000  # or a long core would hold up the bound
LONGEST_CORE_TO_SHRINK = 50  # with MiniSat, whose trials cannot be cut short
