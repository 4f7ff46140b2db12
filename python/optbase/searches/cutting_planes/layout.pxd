cdef enum:
    NEVER = 1073741824
    NO_CONSTRAINT = -1

    ID = 0
    IS_LEARNED = 1
    USES = 2
    KIND = 3
    SIZE = 4
    DEGREE = 5
    CURSOR = 6
    LITERALS = 7
    SLOT = 5
    EPOCH = 7
    TERMS = 8
    CARDINALITY = 0
    GENERAL = 1
    LARGEST_STORED = 2147483647

    HEAD = 6
    WATCHES = 0
    COUNTERS = 3

    PAUSED = 0
    SATISFIED = 1
    CORE = 2
    REFUTED = 3
    LEARNED = 4
