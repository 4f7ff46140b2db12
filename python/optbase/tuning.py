"""The tuned constants of the encoder and the solver, each with its reason.

Work is counted, never timed, so that runs repeat exactly. A unit of work is about 10 ns:
benchmarks/work_units.py fits the prices to the clock. A priority is a search's share of the work
relative to the others; the searches that use the SAT solver have 1 between them.
"""

# The scheduler

TURN = 1_000_000  # long enough to hide the cost of switching, short enough to pass news on
SAT_HEAD_START = 1_000_000  # cutting planes go first: an easy problem need not even load the rest
RELAXATION_HEAD_START = 1_000_000
NAMED_BASE_LEAD = 50_000_000  # of SAT alone, once a base is named: half a second
MOST_LEAD_ENCODING = 0.8  # of that; a larger encoding is put off
LEAST_LEAD_SOLVING = 0.5  # of that, whatever the encoding took
SLICES_IN_A_LEAD = 16  # at least, so that the last one does not run far past its end
MOST_LEMMA_TERMS = 200_000  # in a run; it keeps the memory flat
LONGEST_LEMMA = 30  # a longer core or cut would seldom propagate
MEMORY_TO_RETIRE = 0.8  # of the limit, after a turn: the next may double a large array
MEMORY_TO_INTERRUPT = 0.92  # the same within a turn

# Presolve

PRESOLVE_WORK = 200_000  # and so much for each term: two rounds or three
PRESOLVE_WORK_PER_TERM = 45
MOST_PRESOLVE_WORK = 16_000_000  # the searches that wait for it would lose more than it gains
PRESOLVE_WAIT = 9  # times its allowance, so that it is at most a tenth of any run
PRESOLVE_RESTART = 0.8  # of the terms; if fewer are left, the early searches start anew
VISITS_PER_WORK = 3  # to entries of arrays, few of them in the cache
LEAST_PRESOLVE_WORK_PER_TERM = 15  # with less, not even one round would fit
LEAST_PRESOLVE_GAIN = 0.02  # of the terms; a round that removes fewer is the last
LARGEST_COMPONENT = 60  # variables, whose costs of 55 bits then sum within a word
VISITS_FOR_A_COMPONENT = 100_000  # a harder one is left to the searches

# The SAT solver

WORK_PER_PROPAGATION = 20  # with its share of conflict analysis and inprocessing
WORK_PER_CLAUSE = 100  # to make it and to load it
WORK_PER_CALL = 2_000  # of the SAT solver, however little it has to do
WORK_TO_PLAN_A_TERM = 300
WORK_PAID_BEFORE_PLANNING = 30 * TURN  # so long a plan waits: the others may make it needless
SHORTEST_SLICE = 1_000_000
SLICE_SHARE = 4  # each call starts CaDiCaL's schedules anew, so a slice is a quarter of all before
WORK_BEFORE_MINISAT = 50_000_000  # it cannot be paused, so the other searches get this much first
MOST_UNWRITTEN_WORDS = 1 << 26  # of derivations that wait until a proof needs them: 0.5 GB at most
MOST_CLAUSES_FOR_A_LEMMA = 300  # that a proof writes so as to share a unit or a binary clause
MOST_CLAUSES_TO_TIGHTEN = 20_000  # under a proof, where one use of such a unit derives them all
WORK_PER_SAT_PROOF_STEP = 100
PHASES_LEFT_TO_THE_SEED = 0.25  # of the objective's: runs differ, and first solutions stay cheap

# Bases

BASE_ALLOWANCE = 15_000_000  # steps for all the base searches of a run: about 0.15 s
BASE_SHARE = 4  # each spends a quarter of what is left: none starves, and thousands cannot stall
STOCK_ALLOWANCE = 2_000_000  # steps to work out stock's bases, which a run only reports: 20 ms

# The cost `clauses`. benchmarks/clause_price.py fits all but the last to the smallest sorters.

PRICE_OF_SORTING = 0.39  # the literals that have a digit
PRICE_OF_A_CLASS = 0.42  # sorting those with one coefficient, once for all sorters
PRICE_OF_MIXING = 0.63  # merging literals whose digits differ
PRICE_OF_MERGING = 1.32  # the digits with the carries
PRICE_OF_THE_TOP = 2.35  # the same, for one output
LAST_MERGE_SAVING = 0.4  # where few outputs of the digits' last merge are read
SORTER_WINDOW = 1.17  # a sorter read up to output m is as deep as one of this many times m inputs
LEAST_DIGIT_SHARE = 0.4  # of as many literals, below which large digits would blunt the bounds

# The form of a constraint. benchmarks/encoding_race.py judges these.

DIRECT_FAVOUR = 4  # solves soonest: direct merges are shallower, and more favour gains nothing
MOST_QUICK_CLAUSES = 500_000  # beyond, making and loading more clauses is what takes the time
BDD_NODES_PER_BIT = 3.0  # as in MiniSat+; to explore more would take longer than the sorters do
FEW_BDD_NODES = 500  # explored whatever the bits: about a millisecond
SORTERS_OVER_ADDERS = 20.0  # as in MiniSat+: adders propagate so little that sorters may be larger
ADDER_CLAUSES_PER_BIT = 14  # a full adder for each bit that is set
MOST_SORTER_CLAUSES = 20_000_000  # some 2 GB in a SAT solver
PREDICTION_ERROR = 3  # predictions further apart than this factor need no count
MOST_COUNTED = 20_000  # counting builds the clauses, which for more would slow encoding down
MOST_COUNTED_FOR_SMALLEST = 200_000
TINY_SORTERS = 300  # clauses, up to which the price errs enough for binary to be counted too
RIVAL_BUDGET = 200_000  # steps for a base by one of the paper's costs: 2 ms
MOST_SHARED_GATES = 100_000  # kept for later constraints; more would not stay in the cache
MOST_GROUPS_OF_A_VARIABLE = 16  # it can use but one, and some lie in thousands

# Solution-improving search

WORK_BEFORE_OBJECTIVE = 20_000_000  # cores close many easy problems sooner than it is encoded
WORK_FOR_A_LEAP = 2_500_000  # a solution that takes longer is taken to be near the optimum

# Core-guided search

CORES_PRIORITY_WHEN_AHEAD = 10.0  # on MaxSAT it then mostly finishes first; 5 solved one fewer
IMPROVING_PRIORITY_BEHIND_CORES = 0.2  # its objective and its phases slow the cores in one engine
PATIENCE_WITH_CORES = 3  # they lose that priority once the work has tripled without progress
WORK_TO_DROP_A_LITERAL = 250_000  # a smaller core is worth only a few conflicts for each literal
WORK_TO_SHRINK_A_CORE = 5_000_000  # or a long core would hold up the bound
LONGEST_CORE_TO_SHRINK = 50  # with MiniSat, whose trials cannot be cut short

# Cutting planes

TICKS_PER_WORK = 4
CUTTING_PLANES_SLICE = 500_000  # between two trades of news
FIRST_DESCENT = 2_000_000  # work from below, then from above; each round is a quarter longer
PRIORITY_WHEN_BEHIND = 0.5  # once another search has the best bound, that one is likelier to finish
ACTIVITY_DECAY = 0.95  # as in MiniSat; 0.9 solved fewer
CONFLICTS_IN_A_RESTART = 100  # times the Luby sequence
ROUNDED_COEFFICIENT = 1 << 26  # leaves some additions' room below the 31 bits that are stored
FIRST_REDUCTION = 2000  # learned constraints; 600 solved fewer
REDUCTION_STEP = 200
MOST_LEARNED = 30_000  # these two keep the memory flat
MOST_LEARNED_WORDS = 2_000_000  # beyond as many as the problem has
UNDERESTIMATE_BITS = 50  # of the sum of the reduced costs, so that they count within a word
WORK_PER_PROVED_TERM = 50  # between two sums of all the cores, so that a checker keeps up
CLIQUE_VISITS = 2_000_000  # and so many for each binary clause: enough if the cliques are disjoint
CLIQUE_VISITS_PER_PAIR = 60

# What the relaxations take on

LARGEST_RELAXED_ROWS = 40_000  # beyond these two, a first linear optimum is minutes away
LARGEST_RELAXED_TERMS = 600_000
MIP_HEAD_START = 2_500_000  # a table that settles the problem saves loading the simplex method

# Single rows and parity

SINGLE_ROWS = 2  # a third can have no more than a third of the terms
LEAST_ROW_SHARE = 0.25  # of the terms; a shorter row says little of the problem
SINGLE_ROW_CHANCE = (
    0.9  # that a row with all the terms settles the problem; the priority is the odds
)
SINGLE_ROW_PATIENCE = 200_000_000  # work that halves the priority, so a hard table makes way
WORK_FOR_A_TABLE = 2_000_000_000  # for a row with all the terms: what fits in memory ends by then
LARGEST_SUBSET_SUM = 1_900_000_000  # these three keep a table within about 500 MB
MOST_STATES = 2_500_000
MOST_TABLE_WORDS = 12_000_000
MOST_PROVED_TERMS = 40_000_000  # in the proof of a table: some seconds to write, and to check
MOST_UNHINTED_TERMS = 500_000  # the same in format 1.2, where each step propagates on all before it
TERMS_PER_PROVED_STATE = 100  # what its short lines cost, beside its definitions
WORK_PER_STATE = 600  # of a decision diagram; to write it costs as much again for each definition
WORK_FOR_PARITY = 2_000_000  # elimination is cubic and seldom helps, so it must be cheap
PARITY_PRIORITY = 2.0  # it ends within two turns

# Look-ahead on soft clauses

MOST_LOOKAHEAD_VARIABLES = 150  # it learns nothing, so its tree grows exponentially in them
MOST_LOOKAHEAD_TERMS = 50_000  # each node passes over all of them
LOOKAHEAD_PRIORITY = 8.0  # where it applies, no other search is likely to finish
LOOKAHEAD_PATIENCE = 2_000_000_000  # expected work that halves it

# The simplex method. Five ticks are a unit of work.

PIVOTS_IN_A_STEP = 16  # hide the cost of returning to Python
TICKS_IN_A_STEP = 5_000_000  # end a step of slow pivots after 10 ms
TICKS_TO_FACTORISE = 25_000_000  # 50 ms; denser factors make pivots too slow to be of use
MOST_UPDATES = 100  # of the factors, before rounding errors add up
MOST_ACTIVE_ROWS = 6000  # each pivot passes over all of them
IDLE_SOLVES = 20  # after which a loose row leaves: fewer, and it soon has to come back

# HiGHS's simplex method

SLOW_ROOT = 20_000_000  # work of our own method after which loading HiGHS is the smaller cost
WORK_TO_LOAD_HIGHS = 15_000_000  # with numpy
HIGHS_WORK_PER_TERM = 3  # of each call, which factorises anew
HIGHS_PIVOTS = 1000  # in a call, or a quarter of all before
EAGER_ROWS = 20_000  # of more, most are never violated
HIGHS_PATIENCE = 100_000_000  # work that halves its priority,
MANY_TERMS = 1_000_000  # as so many terms do

# Wide coefficients

PLAIN_SUM_BITS = 36  # in a narrower sum, the simplex method's tolerances hide few units
NARROWING_MULTIPLE_BITS = 20  # greater multiples of a common factor leave too few bits for the rest
NARROWING_GAP_BITS = 6  # kept between multiples and rests, so that fractions seldom bridge them
TIE_BITS = 32  # of the sum of the costs, to which a bound from doubles can be trusted to be tight
REFINEMENT_PIVOTS = 2000  # it starts next to the optimum, so more would be cycling

# Cuts

CUT_ROUNDS = 30  # the bound stalls before that on nearly all problems
WORK_FOR_CUTS = 10_000_000  # beyond as much as the root took; after it, slow rounds end them
LEAST_CUT_DEPTH = 1e-3  # distance from the optimum; a shallower cut hardly moves it
GOMORY_ROWS = 20  # for each round, of the most fractional columns: each costs several pivots
GOMORY_TERMS = 15  # longer cuts slow the tree down by more than they prune
MOST_CUTS = 2000  # room is set aside for these two when the rows are loaded
MOST_CUT_TERMS = 400_000

# The chance that branch and cut ends a run. Its priority follows the odds.

MIP_FAVOUR = 2  # the odds are against SAT, and the other searches take about as much again
ROOT_CHANCE = 0.4  # while nothing is known: about as good as SAT's, less the cost of loading
TIGHT_CHANCE = 0.6  # if its bound is the best and near the cutoff: SAT seldom closes what is left
ASSUMED_TIGHTNESS = 0.8  # of a bound without an incumbent; 1 would starve the search for one
GREATEST_CHANCE = 0.7  # for a tree that is nearly closed; an estimate must not starve SAT
LEAST_CHANCE = 0.02  # costs SAT nothing that shows, and lets a misjudged tree end some day
MIP_PATIENCE = 200_000_000  # expected further work that halves it
MANY_ROWS = 10_000  # halve it: reading them takes long, and each pivot too
FLAT_CHANCE = 0.3  # without costs it can only refute at the root, or hit upon a solution,
FLAT_PATIENCE = 20_000_000  # and does so within about this much work or not at all

# Branch and cut

ROOT_PIVOTS = 200_000  # these three only end cycling: an unfinished solve still gives a bound
NODE_PIVOTS = 5000
DIVE_PIVOTS = 1000
RESTART_AT_ROOT = 0.2  # share of fixed columns at which a smaller problem repays loading it
RESTART_IN_TREE = 0.5  # more, since the tree is lost
RELIABLE = 2  # observations of a pseudo-cost: trials are dear beside a node
LOOKAHEAD = 6  # trials in a row without a better column, after which one is unlikely
TRIAL_PIVOTS = 20  # most of a trial's rise comes in its first pivots
TRIAL_SHARE = 0.5  # of the work, or wide problems would never leave the top of the tree
PLUNGE_GAP = 0.3  # of the gap, by which a warm basis makes up for a worse node
WORK_FOR_A_DIVE = (
    2_000_000  # beyond as much as all before it, so that small problems can finish one
)
DIVE_SHARE = 0.1  # of the work: dives find solutions, but prove nothing
MOST_OPEN_NODES = 300_000  # about 150 MB; beyond it a plunge finishes its subtree
MOST_SAVED_ROWS = 20_000_000  # in the bases of all nodes: about 100 MB

# Searches for solutions only

HEURISTIC_PATIENCE = 20_000_000  # work without a solution that leaves a quarter of the priority
LEAST_HEURISTIC_SHARE = 0.05  # costs the other searches nothing that shows
REAL_PROGRESS = 8  # a bound stalls until it has closed one part in so many of the gap
WORK_OF_A_LONG_STALL = 600_000_000  # would raise that floor to 1, but it stops at these two
LOCAL_SEARCH_SHARE = 0.3
NEIGHBOURHOOD_SHARE = 0.3
IDLE_WORK_PER_TERM = 30_000  # after which it retires: thousands of passes over the problem

# Local search

WALK_TICKS_PER_WORK = 6
LOCAL_SEARCH_RESTART = 30_000_000  # work without a solution, after which the weights start anew
MOVES_SAMPLED = 60  # 25 found worse solutions
COSTS_SAMPLED = 200  # 1000 found no better ones
WALK_NOISE = 300  # one repair in so many is random, or small problems could cycle

# Large neighbourhood search

LNS_HEAD_START = 5_000_000  # until then, local search improves faster
WORK_FOR_A_NEIGHBOURHOOD = 600_000  # at first, beyond loading it; it grows with each that fails
RELAXED_PATIENCE = 5  # times that, for a part that a relaxation suggests: it needs a tree
HINT_PATIENCE = 20  # the same for what a hint leaves open
NEIGHBOURHOOD_CUT_ROUNDS = 3  # its bound matters less than reaching its tree
FIRST_NEIGHBOURHOOD = 0.1  # of the variables
FIRST_RENS = 40  # columns beside the fractional ones: solved in a few turns

# Questions

RACE_HEAD_START = 1_000_000  # of the SAT engine that is kept, before a portfolio is set up
RACE_HEAD_START_PER_TERM = 200  # more, as that set-up grows with the problem
RACE_HALVINGS = 4  # of that, while the portfolio wins: it then costs less than the set-up
COUNT_HEAD_START = 1_000_000  # of enumeration, which needs no more for some hundred solutions
WORK_TO_COUNT_A_TERM = 100  # at each node of the counter, which is not compiled
MOST_COUNTED_TERMS = 4_000_000  # in its cache: some 200 MB
