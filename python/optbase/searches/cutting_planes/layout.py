"""Constants for the engine when it runs from source. Compiled, it has those of layout.pxd.

Inside the engine, literals are coded as in problem/codes.py.
"""

NEVER = 1 << 30  # the position on the trail of a literal that is not true
NO_CONSTRAINT = -1  # the reason of a decision. Below it are the wide constraints.

# The words of a stored constraint.
ID, IS_LEARNED, USES, KIND, SIZE, DEGREE, CURSOR, LITERALS = range(8)
# A general constraint has its slot in place of the degree, and pairs of literal and coefficient.
SLOT, EPOCH, TERMS = 5, 7, 8
CARDINALITY, GENERAL = range(2)  # a clause is the first, with a degree of 1
LARGEST_STORED = (1 << 31) - 1

# A literal has two lists of watches, each with a start, an end and a limit in the pool.
HEAD, WATCHES, COUNTERS = 6, 0, 3

PAUSED, SATISFIED, CORE, REFUTED, LEARNED = range(5)
