"""VeriPB proofs of what the searches conclude (docs/proofs.md).

A *step* is the id of a constraint in the proof, and 0 is none. Literals are those of DIMACS, over
the formula's variables and then the fresh ones.
"""

FORMATS = ("3.0", "1.2")
