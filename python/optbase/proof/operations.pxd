cdef enum:
    PUSH = 0
    ADD = 1
    DIVIDE = 2
    SATURATE = 3
    AXIOM = 4
    UNIT = 5
    WEAKEN = 6
