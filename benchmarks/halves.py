"""The two halves of the competition set. Constants are tuned on one, and both are reported.

The split looked at no result: the families were taken in the order of their names, and each went
to the half that had fewer instances so far. It is kept as a list so that it never moves. A family
that joins the set is held out.
"""

HALVES = TUNING, HELD_OUT = "tuning", "held-out"

_TUNING_FAMILIES = """
    bitvector clique-colouring cudf-paranoid facility-location fpga generated-notes golomb
    init-pp lion9 mcm-area-delay miplib-large miplib-neos mult-shg museum-ng pebbling-php
    pedigree radar routing ttp uclid user-inconsistency-nlc wcsp-wbo weighted-queens
"""


def half_of(family: str) -> str:
    return TUNING if family in _TUNING_FAMILIES.split() else HELD_OUT
