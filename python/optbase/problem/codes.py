# cython: annotation_typing=False, infer_types=True, binding=False
"""Literals as indices of arrays: variable v is 2v, and its negation 2v + 1."""


def code(literal: int) -> int:
    return 2 * literal if literal > 0 else 1 - 2 * literal


def dimacs(coded: int) -> int:
    return -(coded >> 1) if coded & 1 else coded >> 1
