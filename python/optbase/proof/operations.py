"""The kinds of operation in a derivation. Compiled code has those of operations.pxd.

PUSH puts a multiple of a step on the stack; with the step 0, it multiplies what is on top.
"""

PUSH, ADD, DIVIDE, SATURATE, AXIOM, UNIT, WEAKEN = range(7)
